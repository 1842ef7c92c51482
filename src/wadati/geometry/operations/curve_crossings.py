"""Where a sampled curve or a spiral meets any line or curve of the plane.

A line, circle or conic has an equation, whose roots are sought along the curve. Two sampled curves
have none, so the crossings of their chords are refined by Newton's method.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from wadati._core.scalars import RELATIVE_TOLERANCE, ROUNDING
from wadati._core.types import BoolArray, ComplexArray, FloatArray
from wadati.errors import CoincidentError
from wadati.geometry.formulas.conics import ConicForm
from wadati.geometry.formulas.cycles import Piece
from wadati.geometry.formulas.failures import gathering_failures
from wadati.geometry.formulas.forms import Vector
from wadati.geometry.formulas.polygons import PolygonForm
from wadati.geometry.formulas.program import Program
from wadati.geometry.formulas.registry import NotApplicable, rule
from wadati.geometry.formulas.terms import TRUE, Term
from wadati.geometry.operations.curves import least_between
from wadati.geometry.operations.parametrising import parametrise
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.circles_and_spheres import Circle
from wadati.geometry.shapes.complex_points import as_complex
from wadati.geometry.shapes.curves import Curve, paths_through, true_paths
from wadati.geometry.shapes.points import Point, as_point
from wadati.geometry.shapes.sampling import RELATIVE_TOLERANCE as SAMPLING_TOLERANCE
from wadati.geometry.shapes.sampling import Parametric, extent
from wadati.geometry.shapes.spirals import Spiral, spiral_path

_LEAST_STEPS = 2000
"""A path is searched in at least so many steps of like length, however long its sides are."""
_SHARED_STRETCH = 0.05
"""Smooth curves overlap if they agree along this share of one's knots. A mere touch is shorter."""
_NEWTON_STEPS = 40
"""A crossing needs a few. At a touch, each only halves the distance."""
_SAME_POINT = 1e-6
"""Points within this fraction of the curve's size are one: a touch is found to about 1e-8."""
_OVERLAP = "They share a stretch, so they have infinitely many common points."
_POINT = Vector((Term("input", value="x"), Term("input", value="y")))


class _Equation(NamedTuple):
    """A signed distance from a whole curve, and which of its points belong to the shape."""

    offset: Callable[[ComplexArray], FloatArray]
    holds: Callable[[ComplexArray], FloatArray]


def _on_arrays(term: Term) -> Callable[[ComplexArray], FloatArray]:
    program = Program()
    place = program.add(term)

    def evaluate(points: ComplexArray) -> FloatArray:
        inputs = {"x": points.real.ravel(), "y": points.imag.ravel()}
        return program.run(inputs, [place], points.size)[place].reshape(points.shape)

    return evaluate


def _conic_offset(conic: ConicForm, side: int) -> Term:
    """The equation over its gradient, which near the conic is the distance from it."""
    radial = _POINT - conic.focus
    value = conic.weight * side * radial.length - conic.level - conic.axis.dot(radial)
    return value / (radial * (conic.weight * side / radial.length) - conic.axis).length


def _equations(shape: Shape) -> list[_Equation]:
    form = shape._form()
    with gathering_failures():  # A segment of no length gives no number, and so no root.
        if isinstance(form, ConicForm):
            pairs = [(_conic_offset(form, side), TRUE) for side in (1, -1)[: 1 + form.whole]]
        elif isinstance(form, Piece | PolygonForm) and parametrise(shape):
            pieces = form.sides if isinstance(form, PolygonForm) else [form]
            pairs = [(piece.carrier.offset_of(_POINT), piece.holds(_POINT)) for piece in pieces]
        else:
            raise NotApplicable
    return [_Equation(*map(_on_arrays, pair)) for pair in pairs]


def _subdivided(path: Parametric) -> Parametric:
    """The path with each step cut in two or more."""
    lengths = np.abs(np.diff(path.points))
    counts = np.maximum(2, np.ceil(_LEAST_STEPS * lengths / (lengths.sum() or 1))).astype(int)
    places = np.r_[0, counts.cumsum()]
    return path._replace(knots=np.interp(np.arange(places[-1] + 1), places, path.knots))


def _runs(flags: BoolArray) -> Iterator[tuple[int, int]]:
    """The start and stop of each run of true values."""
    edges = np.flatnonzero(np.diff(np.r_[False, flags, False]))
    return zip(edges[::2], edges[1::2], strict=True)


def _roots(path: Parametric, equation: _Equation, tolerance: float, overlap: float) -> FloatArray:
    """The parameters at which a path crosses or touches. ``overlap`` knots in a row must not."""

    def offset_at(parameters: FloatArray) -> FloatArray:
        return equation.offset(path.at(parameters))

    knots, points = path.knots, path.points
    offsets = equation.offset(points)
    is_on = np.abs(offsets) <= tolerance
    low, high, at_ends = [], [], []
    for start, stop in _runs(is_on):
        stretch = points[start:stop]
        if len(np.unique(stretch)) < overlap:
            low.append(knots[max(start - 1, 0)])
            high.append(knots[min(stop, len(knots) - 1)])
        elif len(np.unique(stretch[equation.holds(stretch) > 0])) > 1:
            raise CoincidentError(_OVERLAP)
        else:  # It runs along the shape's extension, and may reach the shape's end.
            at_ends += list(knots[start:stop])

    sides = np.where(is_on, 0, np.sign(offsets))
    changes = np.flatnonzero(sides[:-1] * sides[1:] < 0)
    low, high = [*low, *knots[changes]], [*high, *knots[changes + 1]]

    # Between knots on one side, the path may still dip to the other, or touch.
    index = np.arange(len(knots))
    before, after = np.maximum(index - 1, 0), np.minimum(index + 1, index[-1])
    gaps = np.abs(offsets)
    is_dip = (gaps <= gaps[before]) & (gaps <= gaps[after]) & (sides[before] * sides[after] > 0)
    reach = np.abs(points[after] - points) + np.abs(points - points[before])
    dips = np.flatnonzero(is_dip & (sides * sides[before] > 0) & (gaps <= reach))
    starts, stops = knots[before[dips]], knots[after[dips]]
    deepest = least_between(lambda t: sides[dips, None] * offset_at(t), starts, stops)
    crosses = sides[dips] * offset_at(deepest) < -tolerance
    low += [*starts[crosses], *deepest[crosses]]
    high += [*deepest[crosses], *stops[crosses]]

    roots = least_between(lambda t: np.abs(offset_at(t)), np.array(low), np.array(high))
    found: FloatArray = np.r_[roots, deepest[~crosses], at_ends]
    points = path.at(found)
    return found[(np.abs(equation.offset(points)) <= tolerance) & (equation.holds(points) > 0)]


def _cross(first: ComplexArray, second: ComplexArray) -> FloatArray:
    return np.asarray((first.conj() * second).imag)


def _near_steps(path: Parametric, other: Parametric, reach: float) -> list[FloatArray]:
    """For each pair of steps that come within reach, the parameters at the ends of both."""
    import shapely

    def chords(points: ComplexArray) -> FloatArray:
        xy = np.c_[points.real, points.imag]
        return np.stack([xy[:-1], xy[1:]], axis=1)

    mine, theirs = (shapely.linestrings(chords(one.points)) for one in (path, other))
    i, j = shapely.STRtree(theirs).query(mine, "dwithin", reach)
    return [path.knots[i], path.knots[i + 1], other.knots[j], other.knots[j + 1]]


def _velocity(path: Parametric, at: FloatArray, low: FloatArray, high: FloatArray) -> ComplexArray:
    """By a short difference within one step, since the next may turn a corner."""
    nudge = 1e-4 * (high - low)
    before, after = np.maximum(at - nudge, low), np.minimum(at + nudge, high)
    return np.asarray((path.at(after) - path.at(before)) / (after - before))


def _meetings(
    path: Parametric, other: Parametric, tolerance: float, reach: float, overlap: float
) -> FloatArray:
    """The parameters of a path at which another meets it."""
    low, high, other_low, other_high = _near_steps(path, other, reach)
    if not len(low):
        return low
    mine, theirs = (low + high) / 2, (other_low + other_high) / 2
    with np.errstate(all="ignore"):
        for _ in range(_NEWTON_STEPS):
            u, v = _velocity(path, mine, low, high), _velocity(other, theirs, other_low, other_high)
            gap, turn = other.at(theirs) - path.at(mine), _cross(u, v)
            is_parallel = np.abs(turn) <= RELATIVE_TOLERANCE * np.abs(u * v)
            step = np.where(is_parallel, (gap / u).real, _cross(gap, v) / turn)
            mine = (mine + np.nan_to_num(step)).clip(low, high)
            # The other takes its nearest point, which is right too when one is held at an end.
            step = ((path.at(mine) - other.at(theirs)) / v).real
            theirs = (theirs + np.nan_to_num(step)).clip(other_low, other_high)
        meet = np.abs(other.at(theirs) - path.at(mine)) <= tolerance
        is_along = meet & (np.abs(turn) < _SAME_POINT * np.abs(u * v))
    if any(stop - start >= overlap for start, stop in _runs(np.isin(path.knots, low[is_along]))):
        raise CoincidentError(_OVERLAP)
    return mine[meet]


def _paths_towards(curve: Curve | Spiral, other: Shape) -> list[Parametric]:
    """A curve's paths. A spiral is followed as far in and out as the other shape's bulk lies."""
    if isinstance(curve, Curve):
        return paths_through(curve)
    paths = parametrise(other, seen_from=Circle(curve.centre, curve.radius)) or []
    points = np.hstack([[], *(path.points for path in paths)])
    distances = np.abs(points - as_complex(curve.centre))
    if not len(distances):
        return []
    nearest, usual, furthest = np.quantile(distances, [0, 0.75, 1])
    furthest = furthest if furthest < 1e3 * usual else 3 * nearest  # The shape is endless.
    return [spiral_path(curve, max(nearest / 2, 1e-3 * min(usual, furthest)), 2 * furthest)]


def _is_smooth(curve: Shape) -> bool:
    return not isinstance(curve, Curve) or bool(true_paths(curve))


@rule(kind="numerical", branches=0)
def intersect(curve: Curve | Spiral, other: Shape) -> list[Point]:
    """The common points, in their order along the curve. Their number has no bound."""
    is_sampled = isinstance(other, Curve | Spiral)
    equations = [] if is_sampled else _equations(other)
    others = _paths_towards(other, curve) if isinstance(other, Curve | Spiral) else []
    kept: list[complex] = []
    for path in map(_subdivided, _paths_towards(curve, other)):
        middle, size = extent(path.points)
        rounding = ROUNDING * (abs(middle) + size)
        tolerance = RELATIVE_TOLERANCE * size + rounding
        overlap = _SHARED_STRETCH * len(path.knots) if _is_smooth(curve) else 3
        found = [_roots(path, equation, tolerance, overlap) for equation in equations]
        for second in map(_subdivided, others):
            reach = SAMPLING_TOLERANCE * (size + extent(second.points).size)
            found.append(_meetings(path, second, tolerance, reach, overlap))
        for point in path.at(np.sort(np.hstack([[], *found]))):
            local = size
            if isinstance(curve, Spiral):  # Its turns shrink without limit.
                local = min(size, abs(point - as_complex(curve.centre)))
            if not (np.abs(np.array(kept) - point) <= _SAME_POINT * local + rounding).any():
                kept.append(complex(point))
    return [as_point(point) for point in kept]


@rule("intersect", kind="numerical", branches=0)
def intersect_with_curve(other: Shape, curve: Curve | Spiral) -> list[Point]:
    return intersect(curve, other)
