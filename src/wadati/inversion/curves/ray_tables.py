"""Curves through precise rays. They may double back, if taken in ray order (Slichter 1932)."""

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers
from wadati._core.types import FloatArray, IntArray
from wadati.errors import InputError
from wadati.inversion.curves.base import RayTable, TravelTimeCurve
from wadati.inversion.curves.readings import checked_readings, rounding_step
from wadati.inversion.curves.sampled import SampledCurve, joined, with_midpoints
from wadati.inversion.curves.stops import KINK_FALL, kink_warning, low_velocity_zone

_FEWEST_IN_BRANCH = 3
"""Fewer steps in one direction may be rows out of order, and no branch."""
_DELAY_WITH_SLOPES, _DELAY_WITHOUT_SLOPES = 1e-5, 1e-3
"""A delay by a smaller fraction of the time may be the table's own error, and no shadow zone."""
_CUSP_ALLOWANCE = 1.5
"""Between two rays of a triplication, an unsampled cusp may lie this many times as far out."""
_LONG_STEP = 3
"""A step this many times as long as its neighbours may cross a shadow zone."""


def ray_curve(
    distance_km: ArrayLike, time_s: ArrayLike, slowness_s_km: ArrayLike | None = None
) -> TravelTimeCurve:
    """The curve through precise points listed in ray order, from the flattest ray to the steepest.

    For scattered readings of first arrivals, use :func:`fit_curve`.

    Parameters
    ----------
    distance_km : array_like
        Where each ray emerges, in km. In a triplication, distance runs out, back along the
        retrograde branch, and out again.
    time_s : array_like
        Its travel time, in s.
    slowness_s_km : array_like, optional
        Its slope dT/dΔ, in s/km. By default slopes are found from neighbouring times.

    Returns
    -------
    TravelTimeCurve
        The curve, which ends at the first shadow zone. It has no errors.

    Examples
    --------
    >>> fold = ray_curve([0, 100, 60, 200], [0, 19, 12, 33], [0.2, 0.18, 0.17, 0.13])
    >>> print(fold.slowness_s_km(50).round(3))
    0.19
    """
    distance, time = checked_readings(distance_km, time_s, 3)
    if slowness_s_km is None:
        return _from_times(distance, time)
    slowness = numbers(slowness_s_km, "slowness_s_km")
    if slowness.shape != distance.shape:
        raise InputError(f"There are {slowness.size} slopes for {len(distance)} distances.")
    first = int(np.argmax(distance > 0))
    # Unless it is given, the slope at the origin is the one that yields the first time.
    start = slowness[first - 1] if first else 2 * time[0] / distance[0] - slowness[0]
    origin = 0, time[first - 1] if first else 0, max(start, slowness[first])
    rays = joined(origin, RayTable(distance, time, slowness).rows(slice(first, None)))
    distance, time, slowness = rays
    monotonic, slack, stop = bool((np.diff(distance) >= 0).all()), 2 * rounding_step(time), None
    # The delay time τ = T - pΔ obeys dτ = -Δ dp, so it can grow only so much between two rays.
    allowed = np.abs(np.diff(slowness)) * np.maximum(distance[1:], distance[:-1])
    growth = np.diff(time - slowness * distance)
    excess = growth - allowed * (1 if monotonic else _CUSP_ALLOWANCE)
    for at in np.flatnonzero(excess > slack + _DELAY_WITH_SLOPES * time[1:])[:1]:
        evidence = f"the next ray is {(growth - allowed)[at]:.2g} s or more late"
        stop, rays = low_velocity_zone(distance[at], evidence), rays.rows(slice(at + 1))
    curve = with_midpoints(rays, slack, monotonic=monotonic)
    curve._stop, curve._given = stop, slice(None, None, 2)
    if monotonic:
        fall = np.r_[np.inf, -np.diff(rays.slowness), 0]
        abrupt = fall[1:-1] > np.maximum(KINK_FALL * rays.slowness[1:], 2 * (fall[:-2] + fall[2:]))
        curve._warnings = tuple(
            kink_warning(distance[at + 1], *slowness[at : at + 2]) for at in np.flatnonzero(abrupt)
        )
    return curve


def _from_times(distance: FloatArray, time: FloatArray) -> SampledCurve:
    """Slopes from the chords on either side of each point, once those are made to fall."""
    from scipy.optimize import isotonic_regression

    if distance[0] > 0:
        distance, time = np.r_[0, distance], np.r_[0, time]
    moved = np.r_[True, np.diff(distance) != 0]
    distance, time, stop = distance[moved], time[moved], None
    steps = np.diff(distance)
    chords, lengths = np.diff(time) / steps, np.abs(steps)
    is_long = lengths[2:-1] > _LONG_STEP * np.maximum(lengths[1:-2], lengths[3:])
    for at in 2 + np.flatnonzero(is_long):
        late = ((chords[at] - chords[[at - 1, at + 1]]) * steps[at]).min()
        slack = 2 * rounding_step(time) * lengths[at] / min(lengths[at - 1], lengths[at + 1])
        if late > slack + _DELAY_WITHOUT_SLOPES * time[at]:
            stop = low_velocity_zone(distance[at], f"the next ray is about {late:.2g} s late")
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


def in_ray_order(distance: FloatArray, time: FloatArray) -> bool:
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
    slack = 2 * rounding_step(time) / np.abs(steps).mean()
    falling = bool(back) and (ends[:, 1] <= 1.01 * ends[:, 0] + slack).all()
    return bool(falling and (np.diff(slopes) < 0).all())


def ray_order(distance: FloatArray, time: FloatArray) -> IntArray | None:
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
            signed_lead = np.where(past, -lead, lead)
            past[nearest] = np.interp(x[nearest], x[others], signed_lead[others]) < 0
        parts += [np.where(past, late, early), order[run + 2][::-1], np.where(past, early, late)]
    order = np.concatenate(parts)
    steps, rises = np.diff(distance[order]), np.diff(time[order])
    steps, rises = steps[steps != 0], rises[steps != 0]
    slack = rounding_step(time) / np.abs(steps) + 1e-4 * np.abs(rises / steps)
    falling = (np.diff(rises / steps) <= slack[1:] + slack[:-1]).all()
    return order if falling and in_ray_order(distance[order], time[order]) else None
