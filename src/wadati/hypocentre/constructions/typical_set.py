"""Choose the stations for the one construction that is drawn and reported."""

from itertools import combinations

import numpy as np

from wadati._core.types import Array
from wadati.hypocentre.constructions.closed_form import Solved, Status, solve

_NEAREST = 8


def median_of(values: Array, used: Array) -> Array:
    """The median along axis 0 of the values in use; infinity where there are none."""
    ranked, count = np.sort(np.where(used, values, np.inf), axis=0), used.sum(axis=0)
    middle = np.take_along_axis(ranked, np.array([np.maximum(count - 1, 0) // 2, count // 2]), 0)
    return middle.mean(axis=0)


def _typical(x: Array, y: Array, sp_s: Array, k: float | None, sets: Array) -> tuple[Array, Solved]:
    found = solve(x[sets], y[sets], sp_s[sets], k)
    read = ~np.isnan(sp_s[sets]).any(axis=0)
    ok = read & (found.status == Status.OK)
    place = np.where(ok, [found.x_km, found.y_km, np.sqrt(np.abs(found.depth_squared))], 0)
    spread = sum((part - np.where(ok.any(axis=0), median_of(part, ok), 0)) ** 2 for part in place)
    # Failing that, a set whose circles miss shows more than one whose layout is degenerate.
    rank = np.where(found.status == Status.NO_COMMON_POINT, 1e20, 1e30)
    spread = spread / (1e-9 * (place**2).sum(axis=0).max(axis=0) + 1e-300)
    best = np.where(ok, np.round(spread), np.where(read, rank, np.inf)).argmin(axis=0)
    events = np.arange(len(best))
    return sets[:, best], Solved(*(value[best, events] for value in vars(found).values()))


def typical_set(x: Array, y: Array, sp_s: Array, k: float | None) -> tuple[Array, Solved]:
    """Rows and answer of each event's most typical set. Arrays are (station, event), nearest first.

    The sets tried hold the nearest station and others from the nearest eight, or if none of
    those solves, any of the nearest twelve. The one closest to their median is taken, so that
    one bad reading or one poor layout does not decide the answer.
    """
    size = 4 if k is None else 3
    near = [(0, *rest) for rest in combinations(range(1, min(len(x), _NEAREST)), size - 1)]
    rows, found = _typical(x, y, sp_s, k, np.array(near).T)
    failed = np.flatnonzero(found.status != Status.OK)
    if len(x) > size and len(failed):
        wider = np.array(list(combinations(range(min(len(x), 12)), size))).T
        for part in np.array_split(failed, 1 + len(failed) // 200):
            rows[:, part], again = _typical(x[:, part], y[:, part], sp_s[:, part], k, wider)
            for name, value in vars(again).items():
                getattr(found, name)[part] = value
    return rows, found
