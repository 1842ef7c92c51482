"""Where shapes meet, with every case named."""

from typing import cast

from wadati._core.scalars import show
from wadati.errors import CoincidentError, InputError, NoCommonPointError
from wadati.geometry.operations.loci import by_size
from wadati.geometry.operations.meetings.cycles import meeting_of_cycles
from wadati.geometry.operations.meetings.plane import meeting_in_plane
from wadati.geometry.operations.meetings.result import Intersection, IntersectionKind
from wadati.geometry.operations.meetings.spheres import meeting_in_space
from wadati.geometry.shapes.base import Shape, require_kinds
from wadati.geometry.shapes.circles_and_spheres import Circle, Sphere
from wadati.geometry.shapes.lines_and_planes import Line, Plane
from wadati.geometry.shapes.points import Point, PointLike, as_point
from wadati.geometry.shapes.recording import recorded_as
from wadati.geometry.shapes.segments import Segment

__all__ = ["Intersection", "IntersectionKind", "common_chord", "intersect"]


def _plane_shape(given: Shape | PointLike) -> Shape:
    shape = given if isinstance(given, Shape) else as_point(given)
    point = shape.start if isinstance(shape, Segment) else shape
    if isinstance(shape, Sphere | Plane) or (isinstance(point, Point) and len(point) == 3):
        raise InputError(
            f"intersect, given two shapes, takes shapes of the plane, not {shape!r}. In space, "
            "give three spheres, of which two may be planes."
        )
    return shape


@recorded_as("intersect")
def intersect(*shapes: Shape | PointLike) -> Intersection:
    """Find how shapes meet. No degenerate case raises an error: read ``kind``.

    Parameters
    ----------
    *shapes : shape or point-like
        Any two shapes of the plane; or three spheres, of which two may be planes. A circle,
        ellipse or polygon is its outline, without its inside.

    Returns
    -------
    Intersection
        Points on a polygon are listed side by side. Of two points in space, the shallower is first.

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
    >>> from wadati.geometry import Triangle
    >>> intersect(Triangle((0, 0), (4, 0), (0, 4)), Segment((-1, -1), (9, 9))).points
    (Point(0, 0), Point(2, 2))
    """
    if len(shapes) == 2:
        return meeting_in_plane(*map(_plane_shape, shapes))
    if len(shapes) != 3:
        raise InputError(f"intersect takes two or three shapes, not {len(shapes)}.")
    require_kinds(shapes, (Sphere, Plane), "intersect, given three shapes,")
    smallest, *larger = by_size(*cast("tuple[Sphere | Plane, ...]", shapes))
    if isinstance(smallest, Plane):
        raise InputError("intersect takes three planes only with a sphere in place of one.")
    return meeting_in_space(smallest, *larger)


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
    require_kinds((first, second), (Circle, Line), "common_chord")
    result = meeting_of_cycles(first, second)
    if result.kind == "coincident":
        raise CoincidentError(f"Both circles are {first!r}, so every chord is common.")
    if not result.points:
        raise NoCommonPointError(
            f"{first!r} and {second!r} are {result.kind} and miss by {show(result.gap, 4)}, so "
            "they have no common chord. radical_axis gives the line that takes its place."
        )
    return Segment(result.points[0], result.points[-1])
