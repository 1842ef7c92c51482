"""Sample a moving point's locus to its very ends, and join what only rounding has parted."""

from collections.abc import Callable
from functools import partial

import numpy as np

from wadati._core.types import ComplexArray, FloatArray
from wadati.errors import GeometryError
from wadati.geometry.shapes.curves import Curve, curve_along
from wadati.geometry.shapes.sampling import RELATIVE_TOLERANCE, Extent, Parametric, extent, sample

_Points = Callable[[FloatArray], ComplexArray]

_SCAN_STEPS = 32
"""A point that is quick to find is looked for in steps that are this many times finer."""
_NOISE = 1e-11
"""A point that moves by less than this fraction of the figure's coordinates stands still."""
_NOWHERE = "The point exists nowhere in that range, or only at single values."
_TRISECTIONS = 17
"""These narrow a step to 3e-11 of the range. Nearer a degenerate case, a point is mostly noise."""
_PROBES = np.geomspace(1e-11, 1e-6, 11)
"""The fractions of the range beyond a part's end at which the point is looked for."""
_HALVINGS = 40
"""These narrow the largest probe to rounding, so that a square root is 0 to eight digits."""
_NARROW_BREAK, _SMALL_JUMP = 1e-4, 1e-3
"""A break is bridged if it is within these fractions of the range and of the locus's size.

Circles count as touching while they miss by 1e-9, so their crossing jumps by the root of that.
"""


def _to_its_end(path: Parametric, last: float, span: float) -> float:
    """The last parameter at which the point exists, if it ceases to just beyond ``last``.

    ``span`` is the length of the range, and is negative to look backwards.
    """
    probes = (last + span * _PROBES).clip(path.knots[0], path.knots[-1])
    exists = np.isfinite(path.at(probes))
    if exists[-1]:
        return last
    inside, outside = np.r_[last, probes[exists]][-1], probes[-1]
    for _ in range(_HALVINGS):
        middle = (inside + outside) / 2
        if np.isfinite(path.at(np.array([middle]))[0]):
            inside = middle
        else:
            outside = middle
    return float(inside)


def _reaching_ends(path: Parametric, knots: FloatArray, size: float) -> FloatArray:
    span = float(np.ptp(path.knots))
    for side, way in ((0, -1), (-1, 1)):
        end = _to_its_end(path, knots[side], way * span)
        here, there = path.at(np.array([knots[side], end]))
        if abs(there - here) < 10 * _SMALL_JUMP * size:  # Or else it runs off to infinity.
            knots = np.union1d(knots, [end])
    return knots


def _wrapped(source: _Points, low: float, high: float, parameters: FloatArray) -> ComplexArray:
    return source(np.where(parameters > high, parameters - (high - low), parameters))


def _mended(
    source: _Points, knots: FloatArray, points: ComplexArray, parameters: FloatArray
) -> ComplexArray:
    """The source's points, but the curve's own at its last knot and across a bridged break."""
    found = source(parameters)
    is_kept = np.isfinite(found) & (parameters < knots[-1])
    return np.where(is_kept, found, np.interp(parameters, knots, points))


def _with_short_stretches(path: Parametric) -> Parametric:
    """More knots for each stretch, with points or with none, that the knots all but miss."""
    scan = np.linspace(path.knots[0], path.knots[-1], _SCAN_STEPS * (len(path.knots) - 1) + 1)
    is_knot = np.arange(len(scan)) % _SCAN_STEPS == 0
    changes = np.flatnonzero(np.diff(np.isfinite(path.at(scan)))) + 1
    for stretch in np.split(np.arange(len(scan)), changes):
        is_knot[stretch] |= len(stretch) < 4 * _SCAN_STEPS
    return path._replace(knots=scan[is_knot])


def _bulk(path: Parametric, reach: float) -> Extent:
    """Of the places that the point visits, however long it rests at one."""
    points = path.points[np.isfinite(path.points)]
    if len(points) < 2:
        raise GeometryError(_NOWHERE)
    has_moved = np.abs(np.diff(points)) > _NOISE * (reach + np.abs(points[1:]))
    if not has_moved.any():
        raise GeometryError("The point stands still, so its locus is no curve.")
    return extent(points[np.r_[True, has_moved]])


def locus(path: Parametric, reach: float, *, is_quick: bool) -> Curve:
    """The curve of a path that may have no point for some parameters.

    ``reach`` is the size of the figure's coordinates. A path that is quick to follow is searched
    more closely, and the curve keeps it to find true points between its own.
    """
    path = _with_short_stretches(path) if is_quick else path
    (low, high), bulk = path.knots[[0, -1]], _bulk(path, reach)
    size, narrow = bulk.size, _NARROW_BREAK * (high - low)

    def distance(first: float, second: float) -> float:
        return float(abs(np.diff(path.at(np.array([first, second])))[0]))

    runs: list[FloatArray] = []
    for part in sample([path], bulk=bulk, trisections=_TRISECTIONS):
        ends = (runs[-1][-1], part.knots[0]) if runs else None
        if ends and ends[1] - ends[0] < narrow and distance(*ends) < _SMALL_JUMP * size:
            runs[-1] = np.r_[runs[-1], part.knots]
        else:
            runs.append(part.knots)
    if not runs:
        raise GeometryError(_NOWHERE)
    runs = [_reaching_ends(path, knots, size) for knots in runs]
    pieces = [path.at(knots) for knots in runs]

    source, tolerance = path.at, RELATIVE_TOLERANCE * size
    spans_range = runs[0][0] - low < narrow and high - runs[-1][-1] < narrow
    if spans_range and abs(pieces[-1][-1] - pieces[0][0]) < tolerance:  # The driver comes round.
        if len(runs) == 1:
            pieces[0][-1] = pieces[0][0]
        else:
            source = partial(_wrapped, path.at, low, high)
            runs[0] = np.r_[runs.pop(), runs[0][1:] + (high - low)]
            pieces[0] = np.r_[pieces.pop(), pieces[0][1:]]
    if not is_quick:
        return Curve(pieces)
    paths = [
        Parametric(partial(_mended, source, knots, points), knots)
        for knots, points in zip(runs, pieces, strict=True)
    ]
    return curve_along(paths, pieces)
