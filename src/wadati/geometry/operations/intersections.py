"""Where circles, lines and spheres meet, with every case named."""

from dataclasses import dataclass
from itertools import combinations
from typing import Literal

import numpy as np

from wadati._core.checks import scalar
from wadati._core.scalars import (
    RELATIVE_TOLERANCE,
    arrays,
    is_exact,
    is_zero,
    show,
    sign,
    sqrt,
    tolerance_for,
)
from wadati._core.types import Scalar
from wadati.errors import CoincidentError, InputError, NoCommonPointError
from wadati.geometry.kernels import dot, foot, half_chord_from_power, norm
from wadati.geometry.operations.loci import Locus, by_size, crossing, radical_axis
from wadati.geometry.shapes.base import require_kinds
from wadati.geometry.shapes.circles_and_spheres import Circle, Round, Sphere
from wadati.geometry.shapes.lines_and_planes import Line, Plane
from wadati.geometry.shapes.points import Point, PointLike, vectors
from wadati.geometry.shapes.recording import recorded_as
from wadati.geometry.shapes.segments import Segment

IntersectionKind = Literal["crossing", "tangent", "disjoint", "nested", "coincident", "parallel"]


@dataclass(frozen=True)
class Intersection:
    """How shapes meet.

    Attributes
    ----------
    kind : {"crossing", "tangent", "disjoint", "nested", "coincident", "parallel"}
        ``coincident`` means infinitely many common points. With symbols, a case that cannot be
        decided is taken to be ``crossing``.
    points : tuple of Point
        The common points: none, one or two.
    gap : float or exact number
        By how much the shapes miss, in the unit of the coordinates; 0 if they meet.
    """

    kind: IntersectionKind
    points: tuple[Point, ...] = ()
    gap: Scalar = 0.0


def _with_line(shape: Round, origin: PointLike, direction: PointLike) -> Intersection:
    """A circle or sphere against the line ``origin + t direction``."""
    start, along, centre = vectors(origin, direction, shape.centre)
    nearest = foot(centre, start, along)
    side = shape._side(nearest)
    if side > 0:
        return Intersection("disjoint", gap=scalar(shape._clearance(nearest), "The gap"))
    if side == 0:
        return Intersection("tangent", (Point(*nearest),))
    if is_exact(power := shape.power(nearest)):
        nearest, along = arrays(Point(*nearest), along, power)[:2]
        half = along * half_chord_from_power(power, dot(along, along))
        return Intersection("crossing", (Point(*nearest - half), Point(*nearest + half)))
    start, along, centre, power = arrays(start, along, centre, shape.power(start))
    square, middle = dot(along, along), dot(along, centre - start)
    half = sqrt(-square * shape.power(nearest))
    steps = [(middle - half) / square, (middle + half) / square]
    near = 0 if middle > 0 else 1  # The nearer root, without cancellation.
    steps[near] = power / (square * steps[1 - near])
    return Intersection("crossing", tuple(Point(*start + along * step) for step in steps))


def _apart(small: Locus, large: Locus) -> Intersection | None:
    """The result for two shapes that miss or coincide; None if they touch or cross."""
    if not isinstance(small, Round):
        return None
    if isinstance(large, Round) and any(
        map(is_exact, (*small.centre, small.radius, *large.centre, large.radius))
    ):
        return _exactly_apart(small, large)
    tolerance = tolerance_for(small.radius, small.centre)
    if isinstance(large, Round):
        clearance = large._clearance(small.centre)
        tolerance = max(tolerance, large._tolerance(small.centre) / 1e3)
        same = small.centre.distance(large.centre), large.radius - small.radius
        if all(sign(difference, tolerance) == 0 for difference in same):
            return Intersection("coincident")
    else:
        clearance = large.distance(small.centre)
    distance, radius = arrays(abs(clearance), small.radius)
    if sign(distance - radius, tolerance, unknown=-1) <= 0:
        return None
    kind: IntersectionKind = "disjoint" if sign(clearance) > 0 else "nested"
    return Intersection(kind, gap=scalar(distance - radius, "The gap"))


def _exactly_apart(first: Round, second: Round) -> Intersection | None:
    """The same from squares alone, which needs no roots, nor to know which shape is larger."""
    a, b, r, s = arrays(first.centre, second.centre, first.radius, second.radius)
    excess, concentric = dot(a - b, a - b) - r * r - s * s, is_zero(a - b).all()
    if concentric and sign(r - s) == 0:
        return Intersection("coincident")
    if not concentric and sign(excess**2 - 4 * (r * r) * (s * s), unknown=-1) <= 0:
        return None
    if sign(excess) > 0:
        return Intersection("disjoint", gap=scalar(norm(a - b) - r - s, "The gap"))
    return Intersection("nested", gap=scalar(abs(r - s) - norm(a - b), "The gap"))


def _parallel(first: Line | Plane, second: Line | Plane, size: Scalar) -> Intersection:
    gap = first.distance(second.point)
    if sign(gap, tolerance_for(size, first.point, second.point)) == 0:
        return Intersection("coincident")
    return Intersection("parallel", gap=gap)


def _two_lines(first: Line, second: Line) -> Intersection:
    if point := crossing(first, second):
        return Intersection("crossing", (point,))
    return _parallel(first, second, first.point.distance(second.point))


def _with_circle(small: Circle, large: Circle | Line) -> Intersection:
    if apart := _apart(small, large):
        return apart
    axis = radical_axis(small, large)
    result = _with_line(small, axis.point, axis.direction)
    if result.kind == "disjoint":  # Touching within tolerance, with the axis just outside.
        return Intersection("tangent", (axis.foot(small.centre),))
    return result


def _with_sphere(sphere: Sphere, *larger: Sphere | Plane) -> Intersection:
    shapes: tuple[Locus, ...] = sphere, *larger
    apart = [result for pair in combinations(shapes, 2) if (result := _apart(*pair))]
    if apart:
        return next((result for result in apart if result.kind != "coincident"), apart[0])
    first, second = (radical_axis(sphere, other) for other in larger)
    origin, other, u, v = vectors(first.point, second.point, first.normal, second.normal)
    along = np.cross(u, v)
    if is_zero(norm(along), RELATIVE_TOLERANCE):
        result = _parallel(first, second, sphere.radius)
        if result.kind == "parallel":
            return Intersection("disjoint", gap=result.gap)
        nearest = first.foot(sphere.centre)
        touching = sign(sphere._clearance(nearest), sphere._tolerance(nearest)) == 0
        return Intersection("tangent", (nearest,)) if touching else result
    start = origin + np.cross(along, u) * (dot(v, other - origin) / dot(along, along))
    return _with_line(sphere, start, along if sign(along[2]) >= 0 else -along)


@recorded_as("intersect")
def intersect(*shapes: Circle | Line | Sphere | Plane) -> Intersection:
    """Find how shapes meet. No degenerate case raises an error: read ``kind``.

    Parameters
    ----------
    *shapes : Circle or Line, or Sphere or Plane
        Two circles or lines; or three spheres, of which two may be planes.

    Returns
    -------
    Intersection
        Of two points in space, the shallower is first.

    Raises
    ------
    InputError
        For any other set of shapes.

    Examples
    --------
    >>> intersect(Circle((0, 0), 30), Circle((60, 0), 30))
    Intersection(kind='tangent', points=(Point(30, 0),), gap=0.0)
    >>> intersect(Circle((0, 0), 10), Circle((30, 0), 12))
    Intersection(kind='disjoint', points=(), gap=8.0)
    """
    if len(shapes) not in (2, 3):
        raise InputError(f"intersect takes two or three shapes, not {len(shapes)}.")
    match by_size(*shapes):
        case [Line() as first, Line() as second]:
            return _two_lines(first, second)
        case [Circle() as small, Circle() | Line() as large]:
            return _with_circle(small, large)
        case [Sphere() as sphere, Sphere() | Plane() as middle, Sphere() | Plane() as last]:
            return _with_sphere(sphere, middle, last)
    if len(shapes) == 2:
        require_kinds(shapes, (Circle, Line), "intersect, given two shapes,")
    require_kinds(shapes, (Sphere, Plane), "intersect, given three shapes,")
    raise InputError("intersect takes three planes only with a sphere in place of one.")


@recorded_as("common_chord")
def common_chord(first: Circle | Line, second: Circle | Line) -> Segment:
    """The segment between the crossings of two circles.

    Parameters
    ----------
    first, second : Circle or Line
        At least one must be a circle.

    Returns
    -------
    Segment
        Of length 0 if they touch.

    Raises
    ------
    NoCommonPointError
        If they miss.
    CoincidentError
        If they are one circle.
    InputError
        If both are lines.

    Examples
    --------
    >>> common_chord(Circle((0, 0), 5), Circle((6, 0), 5))
    Segment(Point(3, -4), Point(3, 4))
    """
    if isinstance(first, Line) and isinstance(second, Line):
        raise InputError("Two lines have no common chord. At least one shape must be a circle.")
    result = intersect(first, second)
    if result.kind == "coincident":
        raise CoincidentError(f"Both circles are {first!r}, so every chord is common.")
    if not result.points:
        raise NoCommonPointError(
            f"{first!r} and {second!r} are {result.kind} and miss by {show(result.gap, 4)}, so "
            "they have no common chord. radical_axis gives the line that takes its place."
        )
    return Segment(result.points[0], result.points[-1])
