"""Points and lines from points and lines."""

from wadati.errors import CoincidentError, GeometryError, ParallelError
from wadati.geometry.formulas.cycles import Cycle, Piece, cycle, line_along
from wadati.geometry.formulas.failures import fail_if
from wadati.geometry.formulas.forms import Path, Vector, choose, require_apart, tolerance_near
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.segments import SegmentForm
from wadati.geometry.formulas.terms import (
    ZERO,
    Term,
    atan2_deg,
    if_exact,
    is_negative,
    is_zero,
    sign,
    where,
)
from wadati.geometry.kernels import EQUAL_RATIO


def straight(piece: Piece) -> Cycle:
    """The line of a line, half-line or segment."""
    line = piece.carrier
    fail_if(~line.is_straight, GeometryError, "It is a circle, but a line is needed.")
    return line


@rule()
def line(point: Vector, direction: Vector) -> Cycle:
    message = "The direction is zero, so it points nowhere. Give a non-zero vector."
    fail_if(direction.is_zero(), CoincidentError, message)
    return line_along(point, direction)


@rule()
def line_through(a: Vector, b: Vector) -> Cycle:
    require_apart(a, b, "a line")
    return line_along(a, b - a)


@rule(member=True)
def direction(line: Piece) -> Vector:
    carrier = straight(line)
    return carrier.direction / carrier.scale


@rule()
def midpoint(a: Vector, b: Vector) -> Vector:
    return (a + b) / 2


@rule("midpoint", member=True)
def midpoint_of_segment(segment: SegmentForm) -> Vector:
    return midpoint(segment.start, segment.end)


@rule()
def divide(a: Vector, b: Vector, ratio: Term) -> Vector:
    message = "The ratio makes the distances equal on one side, so the point is at infinity."
    fail_if(is_zero(1 + ratio, EQUAL_RATIO), ParallelError, message)
    return a + (b - a) * (ratio / (1 + ratio))


@rule()
def divide_externally(a: Vector, b: Vector, ratio: Term) -> Vector:
    return divide(a, b, -ratio)


@rule()
def point_on(path: Path, position: Term) -> Vector:
    return path.point_at(position)


@rule()
def position(path: Path, point: Vector) -> Term:
    return path.position_of(point)


def _require_off_centre(shape: Cycle, point: Vector) -> None:
    if shape.bend is ZERO:
        return
    at_centre = shape.normal_at(point).is_zero(abs(shape.bend) * shape.tolerance_at(point))
    message = "The point is the circle's centre, so every radius will do. Choose another point."
    fail_if(at_centre, CoincidentError, message)


@rule()
def foot(point: Vector, shape: Piece) -> Vector:
    carrier = shape.carrier
    _require_off_centre(carrier, point)
    return carrier.foot(point)


@rule(member=True)
def distance(a: Vector, b: Vector) -> Term:
    return (b - a).length


@rule("distance")
def distance_from_cycle(shape: Cycle, point: Vector) -> Term:
    return abs(shape.offset_of(point))


@rule()
def perpendicular(point: Vector, shape: Piece) -> Cycle:
    carrier = shape.carrier
    _require_off_centre(carrier, point)
    return line_along(point, carrier.normal_at(point))


@rule()
def parallel(point: Vector, line: Piece) -> Cycle:
    return line_along(point, straight(line).direction)


@rule()
def perpendicular_bisector(a: Vector, b: Vector) -> Cycle:
    require_apart(a, b, "a bisector")
    return cycle(midpoint(a, b), ZERO, a - b)


@rule("perpendicular_bisector")
def bisector_of_segment(segment: SegmentForm) -> Cycle:
    return perpendicular_bisector(segment.start, segment.end)


def _arms(a: Vector, vertex: Vector, b: Vector) -> tuple[Vector, Vector]:
    for end in (a, b):
        require_apart(vertex, end, "the arm of an angle")
    return a - vertex, b - vertex


@rule()
def angle_bisector(a: Vector, vertex: Vector, b: Vector) -> Cycle:
    """Directed into the angle."""
    u, v = _arms(a, vertex, b)
    u, v = u * v.length, v * u.length
    # The diagonals of a rhombus. As the angle opens out the first vanishes, and the second serves.
    between, across = u + v, (u - v).turned() * sign(u.cross(v))
    is_wide = if_exact(between.is_zero(), is_negative(u.dot(v)))
    return line_along(vertex, choose(is_wide, across, between))


@rule()
def external_angle_bisector(a: Vector, vertex: Vector, b: Vector) -> Cycle:
    return line_along(vertex, angle_bisector(a, vertex, b).normal)


@rule()
def angle_deg(a: Vector, vertex: Vector, b: Vector) -> Term:
    u, v = _arms(a, vertex, b)
    return atan2_deg(abs(u.cross(v)), u.dot(v))


def are_collinear(a: Vector, b: Vector, c: Vector) -> Term:
    """Whether a triangle's height is within tolerance of zero."""
    u, v = b - a, c - a
    size = where(is_negative(u.squared - v.squared), v.length, u.length)
    return is_zero(u.cross(v), size * tolerance_near(size, a, b, c))
