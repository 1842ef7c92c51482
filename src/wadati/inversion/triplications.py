"""Curves that double back, taken in ray order as Slichter (1932) showed they may be."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers
from wadati._core.types import Array
from wadati.errors import InputError
from wadati.inversion.concavity import rounding
from wadati.inversion.curve import TravelTimeCurve, delayed, kink_note, paired
from wadati.inversion.sampled import SampledCurve
from wadati.rays import Branch

_SAME = 1e-6
_FEWEST_IN_BRANCH = 3


def ray_curve(
    distance_km: ArrayLike, time_s: ArrayLike, slowness_s_km: ArrayLike | None = None
) -> TravelTimeCurve:
    """The curve through precise points listed in ray order, from the flattest ray to the steepest.

    Distance runs out, back along the retrograde branch of a triplication, and out again. Slopes
    that are not given are found from neighbouring times. For scattered readings of first
    arrivals, use :func:`fit_curve`.

    >>> fold = ray_curve([0, 100, 60, 200], [0, 19, 12, 33], [0.2, 0.18, 0.17, 0.13])
    >>> print(fold.slowness_s_km(50).round(3))
    0.19
    """
    distance, time = paired(distance_km, time_s, 3)
    if slowness_s_km is None:
        return _from_times(distance, time)
    slowness = numbers(slowness_s_km, "slowness_s_km")
    if slowness.shape != distance.shape:
        raise InputError(f"There are {slowness.size} slopes for {len(distance)} distances.")
    first = int(np.argmax(distance > 0))
    # Unless it is given, the slope at the origin is the one that yields the first time.
    start = slowness[first - 1] if first else 2 * time[0] / distance[0] - slowness[0]
    origin = [0, time[first - 1] if first else 0, max(start, slowness[first])]
    chain = np.c_[origin, np.array([distance, time, slowness])[:, first:]]
    distance, time, slowness = chain
    lag = np.diff(time - slowness * distance)  # Of the delay time τ, for which dτ = -Δ dp.
    allowed = np.abs(np.diff(slowness)) * np.maximum(distance[1:], distance[:-1])
    onward = bool((np.diff(distance) >= 0).all())
    slack, stop = 2 * rounding(time) + 1e-5 * time[1:], None
    for at in np.flatnonzero(lag - allowed * (1 if onward else 1.5) > slack)[:1]:
        stop = delayed(distance[at], f"the next ray is {(lag - allowed)[at]:.2g} s or more late")
        chain = chain[:, : at + 1]
    curve = SampledCurve(*_true_to_times(chain, 2 * rounding(time), within=onward))
    curve._stop, curve._given = stop, slice(None, None, 2)
    if onward:
        fall = np.r_[np.inf, -np.diff(chain[2]), 0]
        sharp = fall[1:-1] > np.maximum(0.03 * chain[2, 1:], 2 * (fall[:-2] + fall[2:]))
        curve._notes = tuple(
            kink_note(distance[at + 1], *slowness[at : at + 2]) for at in np.flatnonzero(sharp)
        )
    return curve


def _from_times(distance: Array, time: Array) -> SampledCurve:
    """Slopes from the chords on either side of each point, once those are made to fall."""
    from scipy.optimize import isotonic_regression

    if distance[0] > 0:
        distance, time = np.r_[0, distance], np.r_[0, time]
    moved = np.r_[True, np.diff(distance) != 0]
    distance, time, stop = distance[moved], time[moved], None
    steps = np.diff(distance)
    chords, lengths = np.diff(time) / steps, np.abs(steps)
    # Where one step is far longer than its neighbours, see whether it joins them or jumps a shadow.
    for at in 2 + np.flatnonzero(lengths[2:-1] > 3 * np.maximum(lengths[1:-2], lengths[3:])):
        late = ((chords[at] - chords[[at - 1, at + 1]]) * steps[at]).min()
        slack = 2 * rounding(time) * lengths[at] / min(lengths[at - 1], lengths[at + 1])
        if late > slack + 1e-3 * time[at]:
            stop = delayed(distance[at], f"the next ray is about {late:.2g} s late")
            distance, time = distance[: at + 1], time[: at + 1]
            chords, lengths = chords[:at], lengths[:at]
            break
    chords = isotonic_regression(chords, weights=lengths**2, increasing=False).x
    along = np.r_[0, np.cumsum(lengths)]
    slope = np.interp(along, along[1:] - lengths / 2, chords)
    slope[0], slope[-1] = 2 * chords[0] - slope[1], 2 * chords[-1] - slope[-2]
    curve = SampledCurve(distance, time, slope)
    curve._stop = stop
    return curve


def in_ray_order(distance: Array, time: Array) -> bool:
    """Whether rows run out, back and out again with a falling slope, as a triplication does."""
    moved = np.r_[True, np.diff(distance) != 0]
    steps, rises = np.diff(distance[moved]), np.diff(time[moved])
    runs = np.split(np.arange(len(steps)), np.flatnonzero(np.diff(np.sign(steps))) + 1)
    runs = [run for run in runs if len(run) >= _FEWEST_IN_BRANCH]
    if len(runs) < 2 or steps[0] < 0 or sum(map(len, runs)) < 0.9 * len(steps):
        return False
    slopes = [rises[run].sum() / steps[run].sum() for run in runs]
    # A survey that goes out and comes back retraces one curve, so its slope rises on the way back.
    back = [np.array_split(run, 2) for run in runs if steps[run[0]] < 0]
    ends = np.array([[rises[half].sum() / steps[half].sum() for half in run] for run in back])
    slack = 2 * rounding(time) / np.abs(steps).mean()
    falling = bool(back) and (ends[:, 1] <= 1.01 * ends[:, 0] + slack).all()
    return bool(falling and (np.diff(slopes) < 0).all())


def ray_order(distance: Array, time: Array) -> Array | None:
    """The ray order of a table with three times at each distance within a triplication.

    The latest of three is on the retrograde branch, and the other two branches cross once.
    ``None`` if the table is not of that kind, as when its repeats are merely noisy.
    """
    order = np.lexsort((time, distance))
    _, first, counts = np.unique(distance[order], return_index=True, return_counts=True)
    if set(counts) != {1, 3} or counts[0] == 3 or counts[-1] == 3:
        return None
    parts = []
    for run in np.split(first, np.flatnonzero(np.diff(counts)) + 1):
        if counts[first == run[0]] == 1:
            parts.append(order[run])
            continue
        early, late = order[run], order[run + 1]
        # The second branch gains on the first all the way, so their signed difference is smooth.
        x, lead = distance[early], time[late] - time[early]
        nearest = int(np.argmin(lead))
        past, others = x > x[nearest], x != x[nearest]
        if len(run) > 1:
            past[nearest] = (
                np.interp(x[nearest], x[others], np.where(past, -lead, lead)[others]) < 0
            )
        parts += [np.where(past, late, early), order[run + 2][::-1], np.where(past, early, late)]
    order = np.concatenate(parts)
    steps, rises = np.diff(distance[order]), np.diff(time[order])
    steps, rises = steps[steps != 0], rises[steps != 0]
    slack = rounding(time) / np.abs(steps) + 1e-4 * np.abs(rises / steps)
    falling = (np.diff(rises / steps) <= slack[1:] + slack[:-1]).all()
    return order if falling and in_ray_order(distance[order], time[order]) else None


def branch_curve(branches: Iterable[Branch]) -> TravelTimeCurve:
    """The whole curve from the branches of a surface source, as ``Model.branches`` gives them.

    Only their distances, times and slopes are used. Total reflections close the loop of a
    discontinuity; partial reflections are left out. The curve ends at the first shadow.
    """
    given = list(branches)
    rows = [(b.kind, np.array([b.distance_km, b.time_s, b.slowness_s_km])) for b in given]
    mirrors = [points for kind, points in rows if kind == "reflected"]
    # A head wave that leaves where a diving wave starts adds nothing: it runs out and back.
    diving = [points[2, 0] for kind, points in rows if kind == "turning"]
    parts = [
        points
        for kind, points in rows
        if kind != "reflected"
        and not (kind == "head" and np.isclose(points[2, 0], diving, 1e-6).any())
    ]
    parts.sort(key=lambda points: -points[2].mean())
    if len({b.phase for b in given}) != 1 or not parts or parts[0][:2, 0].max() > _SAME:
        raise InputError(
            "The branches must be of one phase and start at distance 0 and time 0. Take them for "
            "a source and a receiver on the surface."
        )
    chain, stop, notes = parts[0], None, []
    reach = max(points[0].max() for _, points in rows)
    for part in parts[1:]:
        link = _reflection(mirrors, chain[2, -1], part[:, 0])
        part = part if link is None else np.c_[link, part]
        last, first = chain[:, -1], part[:, 0]
        if abs(first[0] - last[0]) > _SAME * reach or (
            first[1] - last[1] > _SAME * last[1] and last[0] < (1 - _SAME) * reach
        ):
            stop = delayed(last[0], "the branch ends there, and the next does not join it")
            break
        if last[2] - first[2] > _SAME * last[2] and last[0] > (1 - _SAME) * reach:
            notes.append(
                f"A loop of the curve runs on beyond {reach:.5g} km, and was closed from its times "
                "alone. That is approximate, and would hide a low-velocity zone: trace further."
            )
            if chain[2, -2] - last[2] < 1e-9 * last[2]:
                part = np.c_[_endless_loop(last, first), part]
        chain = np.c_[chain, part]
    curve = SampledCurve(*_true_to_times(chain, 0, within=False))
    curve._stop, curve._notes = stop, tuple(dict.fromkeys(notes))
    curve._given = 2 * np.flatnonzero(chain[0] <= reach * (1 + _SAME))
    return curve


def _reflection(mirrors: list[Array], slowness: float, critical: Array) -> Array | None:
    """The total reflection that runs from one slowness down to the ray ``critical``."""
    distance, time, least = critical
    for points in mirrors:
        rising = points[:, np.argsort(points[0])]
        miss = np.interp(distance, rising[0], rising[1], left=np.inf, right=np.inf) - time
        between = (points[2] <= slowness * (1 + 1e-9)) & (points[2] >= least)
        if abs(miss) < 1e-3 * time and between.any() and least < slowness * (1 - 1e-9):
            return points[:, between]
    return None


def _endless_loop(last: Array, first: Array) -> Array:
    """The reflections that come back from infinity beneath a uniform layer, as far as ``first``.

    With u the share of the fall in slowness, distance is taken as a power of u: the one that
    gives the right time. It is -1/2 for a single layer.
    """
    fall, delay = last[2] - first[2], last[1] - last[2] * last[0]
    gain = first[1] - first[2] * first[0] - delay
    power = np.clip(first[0] * fall / gain, 0.4, 1 - 1e-3)
    share = np.geomspace(1e-4, 1, 60)[:-1]
    distance, slowness = first[0] * share ** (power - 1), last[2] - fall * share
    return np.array([distance, delay + gain * share**power + slowness * distance, slowness])


def _true_to_times(chain: Array, slack: float, *, within: bool) -> Array:
    """Put a point between each two rays, placed so that ∫ p dΔ is the time between them.

    A miss below ``slack`` is taken for rounding. ``within`` keeps distance from going back.
    """
    start, end = chain[:, :-1], chain[:, 1:]
    middle, (step, rise, fall) = (start + end) / 2, (end - start) * [[1], [1], [-1]]
    miss = rise - middle[2] * step
    clear = (fall > 1e-9 * start[2]) & (np.abs(miss) > slack)
    shift = np.where(clear, 2 * miss / np.where(clear, fall, 1), 0)
    middle[0] += np.clip(shift, -0.49 * step, 0.49 * step) if within else shift
    middle[1] = start[1] + (middle[0] - start[0]) * (start[2] + middle[2]) / 2
    return np.c_[np.stack([start, middle], axis=2).reshape(3, -1), chain[:, -1]]
