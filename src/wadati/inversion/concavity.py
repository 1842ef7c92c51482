"""Test whether readings can lie on a concave curve, and find where they stop doing so.

The nearest concave curve in absolute deviations is a linear programme. Scattered outliers leave
scattered residuals; a delay that lasts leaves a run of them.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.polynomial import Polynomial

from wadati._core.types import Array

_MOST_READINGS = 200
MAD_TO_SIGMA = 1.4826
_CHANCE = 1e-3
"""Noise should fail each test about this often."""


def rounding(time: Array) -> float:
    """The last decimal place that the times are given to; 0 if there are more than six."""
    for step in 10.0 ** -np.arange(7):
        if np.abs(time / step - np.round(time / step)).max() < 1e-4:
            return float(step)
    return 0.0


def _roughness(distance: Array, time: Array, errors: Array, order: int) -> Array:
    """The local size of divided differences, scaled to be that of the noise."""
    from scipy.ndimage import median_filter

    x, t, e = (sliding_window_view(row, order + 1) for row in (distance, time, errors))
    weights = 1 / (x[:, :, None] - x[:, None, :] + np.eye(order + 1)).prod(axis=2)
    off = MAD_TO_SIGMA * np.abs((weights * t).sum(axis=1)) / np.linalg.norm(weights * e, axis=1)
    local = np.maximum(median_filter(off, 21, mode="mirror"), np.median(off))
    return np.pad(local, (1, order - 1), "edge")


def scatter(distance: Array, time: Array, errors: Array) -> Array:
    """The noise in each sorted reading, from how far readings stand off their neighbours."""
    kept = np.unique(distance, return_index=True)[1]
    # Along a precise table, second differences show curvature, and third ones the noise.
    second, third = (_roughness(distance[kept], time[kept], errors[kept], n) for n in (2, 3))
    noise = errors * np.interp(distance, distance[kept], np.minimum(second, 2 * third))
    return np.maximum(noise, max(min(rounding(time), 0.1) / 2, 1e-5 * np.ptp(time), 1e-12))


def _scores(distance: Array, time: Array, noise: Array, free_after: int | None = None) -> Array:
    """Residuals, over the noise, from the nearest concave curve. It may break after one reading."""
    from scipy import sparse
    from scipy.optimize import linprog

    before, after = np.diff(distance)[:-1], np.diff(distance)[1:]
    share, count = after / (before + after), len(time)
    bend = sparse.diags([share, -np.ones(count - 2), 1 - share], [0, 1, 2], (count - 2, count))
    bend = bend.tocsr()
    if free_after is not None:
        bend = bend[~np.isin(np.arange(count - 2), [free_after - 1, free_after])]
    cost = np.tile(np.minimum(np.median(noise) / noise, 1), 2)
    found = linprog(cost, A_ub=sparse.hstack([-bend, bend]), b_ub=-(bend @ time))
    return (found.x[:count] - found.x[count:]) / noise


def _run(score: Array) -> tuple[int, int] | None:
    """The first stretch of residuals too one-sided for chance, given the outliers elsewhere."""
    count, found = len(score), []
    # Stretches that are all early, all late, or early and then late, as on either side of a step.
    for half in (4, 6, 10, 16):
        for signs in ((-1, -1), (1, 1), (-1, 1)) if 2 * half <= count else ():
            sums = np.correlate(np.clip(score, -1.75, 1.75), np.repeat(signs, half))
            limit = (4.6 if signs == (1, 1) else 3.8) * np.sqrt(2 * half)
            found += [(at, at + 2 * half) for at in np.flatnonzero(sums > limit)[:1]]
    side = np.sign(score) * (np.abs(score) > 4)
    for run in np.split(np.arange(count), np.flatnonzero(np.diff(side)) + 1):
        apart = np.abs(np.arange(count) - run.mean()) > len(run) / 2 + 6
        rate = (np.sum(side[apart] == side[run[0]]) + 0.5) / (apart.sum() + 1)
        if side[run[0]] and count * rate ** len(run) < _CHANCE and len(run) > 2:
            found.append((run[0], run[-1] + 1))
    return min(found, default=None)


def concave_until(distance: Array, time: Array, noise: Array) -> tuple[float, float] | None:
    """The last distance before sorted readings leave every concave curve, and their delay."""
    kept = np.unique(distance, return_index=True)[1]
    kept = kept[np.unique(np.linspace(0, len(kept) - 1, _MOST_READINGS).round().astype(int))]
    rows = np.array([distance, time, noise])[:, kept]
    if found := min(filter(None, (_late_after_gap(*rows), _past_tangent(*rows))), default=None):
        rows = rows[:, rows[0] <= found[0]]
    while rows.shape[1] > 5 and (run := _run(_scores(*rows))):
        x, t, sigma = rows
        last = _best_break(rows, max(run[0] - 20, 1), min(run[1] + 20, len(x) - 2))
        fitted = t - sigma * _scores(x, t, sigma, last)
        back, on = max(last - 4, 0), min(last + 5, len(x) - 1)
        late = fitted - (fitted[last] - fitted[back]) / (x[last] - x[back]) * x
        past = min(last + 2, on)  # The break may be one reading out.
        delay, growth = late[past] - late[last], late[on] - late[past]
        found = float(x[last]), float(delay if delay > max(2 * growth, 2 * sigma[last]) else 0)
        rows = rows[:, : last + 1]
    return (float(rows[0, 0]), 0.0) if _bends_up(*rows) else found


def _bends_up(distance: Array, time: Array, noise: Array) -> bool:
    """Whether a parabola through the readings opens upwards, beyond doubt by Student's test."""
    from scipy.special import stdtrit

    if len(time) < 4:
        return False
    design = np.vander(distance / distance[-1], 3) / noise[:, None]
    solver = np.linalg.pinv(design)
    fit, spare = solver @ (time / noise), len(time) - 3
    spread = max(np.linalg.norm(time / noise - design @ fit) / np.sqrt(spare), 0.3)
    return bool(fit[0] > stdtrit(spare, 1 - _CHANCE / 10) * spread * np.linalg.norm(solver[0]))


def _late_after_gap(distance: Array, time: Array, noise: Array) -> tuple[float, float] | None:
    """A gap in the readings that is a shadow: those after it lie above the line of those before."""
    gaps = np.diff(distance)
    for at in range(4, len(gaps) - 1):
        if gaps[at] < 2.5 * gaps[at - 4 : at].max():
            continue
        for count in (3, 5, 9, 17, 33):
            window = np.arange(max(at + 1 - count, 0), at + 1)
            # The verdict must survive the loss of any one reading, which may be an outlier.
            tests = (_lateness(distance, time, window[window != lost], at + 1) for lost in window)
            if not all(late > 4 * noise[at] * spread for late, spread in tests):
                continue
            # Several outliers would stand off a cubic through a few more readings.
            x, t = (row[: at + 1][-count - 6 :] for row in (distance, time))
            if np.abs(t - Polynomial.fit(x, t, 3)(x)).max() < 4 * noise[at]:
                return float(distance[at]), _lateness(distance, time, window, at + 1)[0]
    return None


def holes(distance: Array, ratio: float) -> Array:
    """Which steps between sorted, distinct distances are ``ratio`` times the four on each side."""
    gaps = np.diff(distance)
    around = sliding_window_view(np.pad(gaps, 4), 9)[:, [0, 1, 2, 3, 5, 6, 7, 8]]
    return np.flatnonzero(gaps > ratio * around.max(axis=1))


def _past_tangent(distance: Array, time: Array, noise: Array) -> tuple[float, float] | None:
    """A plain hole in the readings, beyond which they lie above the tangent at its near edge.

    A chord is steeper than that tangent, and over a long shadow the difference hides the delay.
    """
    for at in holes(distance, 3.5):
        after = np.arange(at + 1, min(at + 3, len(time)))
        for count in (6, 9, 13, 20, 33, 60) if at >= 5 and len(after) == 2 else ():
            window = np.arange(max(at + 1 - count, 0), at + 1)
            x = (distance - distance[at]) / np.ptp(distance[window])
            scores, lags = [], []
            for terms in (3, 4):
                design = np.vander(x[window], terms, increasing=True) / noise[window, None]
                solver = np.linalg.pinv(design)
                fit = solver @ (time / noise)[window]
                miss = (time / noise)[window] - design @ fit
                spare = len(window) - terms
                tangent = solver[0] + x[after, None] * solver[1]
                lags.append(time[after] - fit[0] - x[after] * fit[1])
                spread = np.hypot(np.linalg.norm(tangent, axis=1), noise[after])
                fits = miss @ miss < spare + 2 * np.sqrt(2 * spare)
                scores.append((lags[-1] / spread).min() if fits else 0)
            # A corner near the edge would mislead one of the two polynomials more than the other.
            if max(scores) > 4 and min(scores) > 2 and lags[1][0] < 2 * lags[0][0]:
                return float(distance[at]), float(lags[np.argmax(scores)][0])
    return None


def _lateness(distance: Array, time: Array, window: Array, after: int) -> tuple[float, float]:
    """The least lag of three readings behind the line through a window, and its relative error."""
    x, t = distance - distance[window].mean(), time - time[window].mean()
    moment = x[window] @ x[window]
    late = (t - x * (x[window] @ t[window]) / moment)[after : after + 3].min()
    return float(late), float(np.sqrt(1 + x[after] ** 2 / moment))


def _best_break(rows: Array, low: int, high: int) -> int:
    """The earliest place, of those where a break does most good, searched coarsely then finely."""
    while True:
        stride = max(1, (high - low) // 12)
        places = range(low, high + 1, stride)
        costs = np.array([np.abs(_scores(rows[0], rows[1], rows[2], at)).sum() for at in places])
        best = places[np.argmax(costs <= costs.min() + 1e-3)]
        if stride == 1:
            return best
        low, high = max(low, best - stride), min(high, best + stride)
