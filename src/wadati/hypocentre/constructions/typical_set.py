"""Choose the stations for the one construction that is drawn and reported."""

from itertools import combinations

import numpy as np

from wadati._core.types import FloatArray, IntArray
from wadati.hypocentre.batches import masked_median
from wadati.hypocentre.constructions.closed_form import ClosedForm, solve
from wadati.hypocentre.status import Status

_FIRST_STATIONS, _MOST_STATIONS = 8, 12
"""The sets come from this many of the nearest stations: at first, and if none of those solves."""
_EVENTS_AT_ONCE = 200
"""The second search has 495 sets for each event, so it takes few events at a time."""


def _most_typical(
    x: FloatArray, y: FloatArray, sp_s: FloatArray, k: float | None, sets: IntArray
) -> tuple[IntArray, ClosedForm]:
    found = solve(x[sets], y[sets], sp_s[sets], k)
    read = ~np.isnan(sp_s[sets]).any(axis=0)
    ok = read & (found.status == Status.OK)
    source = np.where(ok, [found.x_km, found.y_km, np.sqrt(np.abs(found.depth_squared))], 0)
    offset2 = sum((axis - np.where(ok.any(0), masked_median(axis, ok), 0)) ** 2 for axis in source)
    # Sets that differ only by rounding error rank alike, and the first of them is taken.
    rank = np.round(offset2 / (1e-9 * (source**2).sum(axis=0).max(axis=0) + 1e-300))
    # If none solves, a set whose circles miss shows more than one that is degenerate.
    failure = np.where(found.status == Status.NO_COMMON_POINT, 1e20, 1e30)
    best, events = np.select([ok, read], [rank, failure], np.inf).argmin(0), np.arange(x.shape[1])
    return sets[:, best], ClosedForm(*(values[best, events] for values in vars(found).values()))


def typical_set(
    x: FloatArray, y: FloatArray, sp_s: FloatArray, k: float | None
) -> tuple[IntArray, ClosedForm]:
    """Rows and answer of each event's most typical set. Arrays are (station, event).

    The first sets tried all hold the nearest station. The one whose answer is closest to their
    median is taken, so that one outlier or one nearly degenerate set does not decide it.
    """
    order = np.argsort(sp_s, axis=0, kind="stable")[:_MOST_STATIONS]
    x, y, sp_s = (np.take_along_axis(part, order, 0) for part in (x, y, sp_s))
    size = 4 if k is None else 3
    others = combinations(range(1, min(len(x), _FIRST_STATIONS)), size - 1)
    rows, found = _most_typical(x, y, sp_s, k, np.array([(0, *rest) for rest in others]).T)
    failed = np.flatnonzero(found.status != Status.OK)
    if len(x) > size and len(failed):
        sets = np.array(list(combinations(range(len(x)), size))).T
        for part in np.array_split(failed, 1 + len(failed) // _EVENTS_AT_ONCE):
            rows[:, part], again = _most_typical(x[:, part], y[:, part], sp_s[:, part], k, sets)
            found.put(part, again)
    return np.take_along_axis(order, rows, 0), found
