"""Test whether readings can lie on a concave curve, and find where they stop doing so.

The nearest concave curve in absolute deviations is a linear programme. Scattered outliers leave
scattered residuals; a delay that lasts leaves a run of them.
"""

import numpy as np

from wadati.geometry.scalars import Array

_MOST_READINGS = 200
_MAD_TO_SIGMA = 1.4826


def scatter(distance: Array, time: Array) -> Array:
    """The noise near each sorted reading, from how far readings lie off their neighbours' chord."""
    from scipy.ndimage import median_filter

    span = distance[2:] - distance[:-2]
    share = np.divide(
        distance[1:-1] - distance[:-2], span, out=np.full(len(span), 0.5), where=span > 0
    )
    off = np.abs(time[1:-1] - (1 - share) * time[:-2] - share * time[2:])
    off = _MAD_TO_SIGMA * off / np.sqrt(1 + share**2 + (1 - share) ** 2)
    local = np.maximum(median_filter(off, 21, mode="mirror"), np.median(off))
    return np.maximum(np.pad(local, 1, "edge"), max(rounding(time) / 2, 1e-5 * np.ptp(time), 1e-12))


def rounding(time: Array) -> float:
    """The last decimal place that the times are given to; 0 if there are more than six."""
    for step in 10.0 ** -np.arange(7):
        if np.abs(time / step - np.round(time / step)).max() < 1e-4:
            return float(step)
    return 0.0


def _residuals(distance: Array, time: Array, free_after: int | None = None) -> Array:
    """Residuals from the nearest concave curve, which may break after one reading."""
    from scipy import sparse
    from scipy.optimize import linprog

    before, after = np.diff(distance)[:-1], np.diff(distance)[1:]
    share, count = after / (before + after), len(time)
    bend = sparse.diags(
        [share, -np.ones(count - 2), 1 - share], [0, 1, 2], (count - 2, count)
    ).tocsr()
    if free_after is not None:
        bend = bend[~np.isin(np.arange(count - 2), [free_after - 1, free_after])]
    found = linprog(np.ones(2 * count), A_ub=sparse.hstack([-bend, bend]), b_ub=-(bend @ time))
    return found.x[:count] - found.x[count:]


def _run(score: Array) -> tuple[int, int] | None:
    """The first stretch of residuals, in standard deviations, that is too one-sided for chance."""
    count, found = len(score), []
    for width in (8, 16):
        if width <= count:
            sums = np.convolve(np.clip(score, -2.5, 2.5), np.ones(width), "valid")
            found += [(at, at + width) for at in np.flatnonzero(np.abs(sums) > 5 * width**0.5)[:1]]
    side = np.sign(score) * (np.abs(score) > 4)
    for run in np.split(np.arange(count), np.flatnonzero(np.diff(side)) + 1):
        apart = np.abs(np.arange(count) - run.mean()) > len(run) / 2 + 6
        rate = (np.abs(side[apart]).sum() + 0.5) / (apart.sum() + 1)
        if side[run[0]] and count * rate ** len(run) < 1e-3 and len(run) > 2:
            found.append((run[0], run[-1] + 1))
    return min(found, default=None)


def concave_until(distance: Array, time: Array) -> tuple[float, float] | None:
    """The last distance before sorted readings leave every concave curve, and their delay."""
    noise = scatter(distance, time)
    kept = np.unique(distance, return_index=True)[1]
    kept = kept[np.unique(np.linspace(0, len(kept) - 1, _MOST_READINGS).round().astype(int))]
    x, t, noise, found = distance[kept], time[kept], noise[kept], None
    while len(x) > 5 and (run := _run(_residuals(x, t) / noise[: len(x)])):
        last = _best_break(x, t, max(run[0] - 20, 1), min(run[1] + 20, len(x) - 2))
        fitted = t - _residuals(x, t, last)
        back = max(last - 4, 0)
        slope = (fitted[last] - fitted[back]) / (x[last] - x[back])
        delay = fitted[last + 1] - fitted[last] - slope * (x[last + 1] - x[last])
        onward = fitted[min(last + 5, len(x) - 1)] - fitted[last + 1]
        onward -= slope * (x[min(last + 5, len(x) - 1)] - x[last + 1])
        found = float(x[last]), float(delay if delay > max(onward, 2 * noise[last]) else 0)
        x, t = x[: last + 1], t[: last + 1]
    return found


def _best_break(distance: Array, time: Array, low: int, high: int) -> int:
    """The earliest place, of those where a break does most good, searched coarsely then finely."""
    while True:
        stride = max(1, (high - low) // 12)
        places = range(low, high + 1, stride)
        costs = np.array([np.abs(_residuals(distance, time, at)).sum() for at in places])
        best = places[np.argmax(costs <= costs.min() + 1e-9 * np.ptp(time))]
        if stride == 1:
            return best
        low, high = max(low, best - stride), min(high, best + stride)
