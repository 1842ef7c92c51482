"""How any two shapes of the plane meet, from the rules of the operation ``intersect``."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from wadati._core.checks import floats
from wadati._core.scalars import as_exact, is_zero, tolerance_for
from wadati._core.types import FloatArray
from wadati.errors import (
    CoincidentError,
    InputError,
    NoCommonPointError,
    ParallelError,
    WadatiError,
)
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.polygon_crossings import listing_order
from wadati.geometry.operations.meetings.cycles import meeting_of_cycles
from wadati.geometry.operations.meetings.misses import are_nested, gap_of, parts_of, paths_of
from wadati.geometry.operations.meetings.nearest import direction_at
from wadati.geometry.operations.meetings.result import Intersection, IntersectionKind
from wadati.geometry.shapes.arcs import Arc
from wadati.geometry.shapes.base import Shape, holds_exact
from wadati.geometry.shapes.circles_and_spheres import Circle
from wadati.geometry.shapes.complex_points import as_complex
from wadati.geometry.shapes.half_lines import HalfLine
from wadati.geometry.shapes.lines_and_planes import Line
from wadati.geometry.shapes.performing import distinct_solutions, outcomes
from wadati.geometry.shapes.points import Point
from wadati.geometry.shapes.polygons import Polygon
from wadati.geometry.shapes.segments import Segment

_ABSENCES = NoCommonPointError, ParallelError
"""The failures of a branch that merely has no point."""
_ROUNDINGS_APART = 64
"""One point found on two sides may differ by this many times the rounding of their ends."""
_TANGENT_SINE = 1e-4
"""A circle cuts a line at about this angle when they overlap by the tolerance, 1e-9 of its size."""


def _carrier(shape: Shape) -> Circle | Line | None:
    """The line or circle of which a shape is a part."""
    match shape:
        case Circle() | Line():
            return shape
        case Arc():
            return shape.circle
        case HalfLine():
            return Line(shape.start, direction=shape.direction)
        case Segment():
            return Line.through(shape.start, shape.end)
    return None


def _run_alike(first: Shape, second: Shape, point: Point) -> bool:
    """Whether two shapes have one direction at a common point. A sampled curve gives it once."""
    if isinstance(first, Point) or isinstance(second, Point):
        return False
    u, v = (direction_at(paths_of(shape, point), as_complex(point)) for shape in (first, second))
    return abs((u.conjugate() * v).imag) < _TANGENT_SINE * abs(u * v)


def _by_rules(first: Shape, second: Shape) -> Intersection:
    """The kind and the points, without the gap. A solution that comes twice is a tangency."""
    found = outcomes("intersect", [first, second])
    for outcome in found:
        if isinstance(outcome, CoincidentError):
            return Intersection("coincident")
        if isinstance(outcome, WadatiError) and not isinstance(outcome, _ABSENCES):
            raise outcome
    number = Calculator({}, exact=holds_exact([first, second]))
    order = listing_order(first._form(), second._form(), len(found), number)
    solutions = [point for branch in order if isinstance(point := found[branch], Point)]
    points = _each_once(solutions)
    one, other = _carrier(first), _carrier(second)
    if not points:
        is_parallel = one and other and isinstance(found[0], ParallelError)
        return Intersection("parallel" if is_parallel else "disjoint")
    if one and other:  # Parts of one line or circle that share an end have no double solution.
        touch = meeting_of_cycles(one, other).kind in ("tangent", "coincident")
    elif first._form() is None or second._form() is None:
        touch = all(_run_alike(first, second, point) for point in points)
    else:
        touch = all(sum(map(point._is_same, solutions)) > 1 for point in points)
    return Intersection("tangent" if touch else "crossing", points)


def _each_once(points: list[Point]) -> tuple[Point, ...]:
    return tuple(points[index] for index in distinct_solutions(points))


def _box_of(part: Shape) -> FloatArray:
    """A rectangle that holds a part with room for its tolerance: the low corner, then the high."""
    try:
        if isinstance(part, Segment):
            ends = floats([tuple(part.start), tuple(part.end)])
            margin = tolerance_for(np.ptp(ends, axis=0).sum(), ends)
            return np.array([ends.min(axis=0) - 2 * margin, ends.max(axis=0) + 2 * margin])
    except InputError:  # Symbols may put it anywhere.
        pass
    return np.array([[-np.inf, -np.inf], [np.inf, np.inf]])


def _pairs_that_may_meet(first: Shape, second: Shape) -> Iterator[tuple[Shape, Shape]]:
    """Of two large polygons, few pairs of sides come near each other."""
    boxed = ([(part, _box_of(part)) for part in parts_of(shape)] for shape in (first, second))
    for (one, box), (other, other_box) in product(*boxed):
        if (box[0] <= other_box[1]).all() and (other_box[0] <= box[1]).all():
            yield one, other


def _side_by_side(first: Shape, second: Shape) -> Intersection:
    meetings = [_by_rules(*pair) for pair in _pairs_that_may_meet(first, second)]
    kinds: list[IntersectionKind] = ["coincident", "crossing", "tangent"]
    kind = next((k for k in kinds if any(meeting.kind == k for meeting in meetings)), None)
    # Sides that cross or overlap each other can give one point twice, to within their rounding.
    boxes = [_box_of(side) for shape in (first, second) for side in parts_of(shape)]
    tolerance = tolerance_for(0, *(_ROUNDINGS_APART * b for b in boxes if np.isfinite(b).all()))
    points: list[Point] = []
    for point in _each_once([point for meeting in meetings for point in meeting.points]):
        if holds_exact(point) or all(point.distance(kept) > tolerance for kept in points):
            points.append(point)
    return Intersection(kind or "disjoint", tuple(points))


def _shrunk(shape: Shape) -> Shape:
    """A segment, arc or polygon of no length is a point."""
    if isinstance(shape, Arc):
        return shape.start if is_zero(shape.sweep_deg) else shape
    return parts[0] if isinstance((parts := parts_of(shape))[0], Point) else shape


def _exactly(shape: Shape) -> Shape:
    """A polygon with every vertex exact, so that none of its sides is left to floats."""
    if not isinstance(shape, Polygon):
        return shape
    return Polygon(Point(*map(as_exact, vertex)) for vertex in shape.vertices)


def meeting_in_plane(first: Shape, second: Shape) -> Intersection:
    if isinstance(first, Circle | Line) and isinstance(second, Circle | Line):
        return meeting_of_cycles(first, second)
    if holds_exact([first, second]):
        first, second = _exactly(first), _exactly(second)
    pair = _shrunk(first), _shrunk(second)
    has_sides = any(isinstance(shape, Polygon) for shape in pair)
    if has_sides and all(shape._form() is not None for shape in pair):
        meeting = _side_by_side(*pair)
    else:
        meeting = _by_rules(*pair)
    if meeting.kind in ("disjoint", "parallel"):
        return Intersection("nested" if are_nested(*pair) else meeting.kind, gap=gap_of(*pair))
    if all(isinstance(shape, Point) for shape in pair):
        return Intersection("coincident", meeting.points)
    return meeting
