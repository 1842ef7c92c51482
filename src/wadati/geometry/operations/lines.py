"""The constructions of ruler and set square: midpoints, feet, perpendiculars and bisectors."""

from typing import cast

from wadati._core.types import Scalar
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.lines_and_planes import Line
from wadati.geometry.shapes.performing import perform
from wadati.geometry.shapes.points import Point, PointLike
from wadati.geometry.shapes.segments import Segment


def midpoint(a: PointLike | Segment, b: PointLike | None = None) -> Point:
    """The point halfway between two points.

    Parameters
    ----------
    a, b : point-like
        Both in the plane, or both in space. A segment may stand for the two.

    Returns
    -------
    Point
        The midpoint.

    Examples
    --------
    >>> midpoint((0, 0), (6, 1))
    Point(3, 0.5)
    """
    return cast("Point", perform("midpoint", *([a] if b is None else [a, b])))


def divide(a: PointLike, b: PointLike, ratio: Scalar, *, external: bool = False) -> Point:
    """The point P of the line AB with PA / PB = ratio.

    Parameters
    ----------
    a, b : point-like
        Both in the plane, or both in space.
    ratio : float or exact number
        For division in m : n, it is m / n. A negative ratio swaps internal and external.
    external : bool, default False
        Whether P lies outside the segment.

    Returns
    -------
    Point
        The internal or the external point of division.

    Raises
    ------
    ParallelError
        For external division in a ratio of 1, whose point is at infinity.

    Examples
    --------
    >>> divide((0, 0), (6, 0), 2), divide((0, 0), (6, 0), 2, external=True)
    (Point(4, 0), Point(12, 0))
    """
    return cast("Point", perform("divide_externally" if external else "divide", a, b, ratio))


def point_on(shape: Shape, position: Scalar) -> Point:
    """A point of a shape. In a sketch, a plain number as its position leaves it free to slide.

    Parameters
    ----------
    shape : shape
        Any line or curve of the plane.
    position : float or exact number
        On a circle, degrees anticlockwise from the x axis. On an ellipse, the t of
        (a cos t, b sin t), in degrees from the vertex beyond its second focus. On a hyperbola or
        parabola, degrees at its first focus, anticlockwise from the nearest vertex. On a line or
        half-line, the distance from its ``point`` or ``start``. On a segment, arc, polygon or
        sampled curve, the share of the way along, from 0 to 1.

    Returns
    -------
    Point
        The point there.

    Examples
    --------
    >>> from wadati.geometry import Circle
    >>> point_on(Circle((0, 0), 2), 90), point_on(Segment((0, 0), (8, 0)), 0.25)
    (Point(0, 2), Point(2, 0))
    """
    return cast("Point", perform("point_on", shape, position))


def foot(point: PointLike, shape: Shape) -> Point:
    """The foot of the perpendicular from a point.

    Parameters
    ----------
    point : point-like
        With as many coordinates as the shape.
    shape : Line, Circle, Plane or Sphere
        A segment, half-line or arc is extended to its whole line or circle.

    Returns
    -------
    Point
        The nearest point of the shape.

    Raises
    ------
    CoincidentError
        If the point is the circle's centre.

    Examples
    --------
    >>> foot((2, 5), Segment((0, 0), (1, 0)))
    Point(2, 0)
    """
    return cast("Point", perform("foot", point, shape))


def perpendicular(point: PointLike, shape: Shape) -> Line:
    """The line through a point that meets a line or circle at right angles.

    Parameters
    ----------
    point : point-like
        On the shape or off it.
    shape : Line or Circle
        A segment, half-line or arc is extended to its whole line or circle.

    Returns
    -------
    Line
        It starts from ``point``, and is directed to the shape's left: into a circle that runs
        anticlockwise, as every plain one does.

    Raises
    ------
    CoincidentError
        If the point is the circle's centre.

    Examples
    --------
    >>> perpendicular((2, 5), Line.through((0, 0), (1, 0)))
    Line(Point(2, 5), direction=(0, 1))
    """
    return cast("Line", perform("perpendicular", point, shape))


def parallel(point: PointLike, line: Shape) -> Line:
    """The line through a point that is parallel to a line.

    Parameters
    ----------
    point : point-like
        A point of the plane.
    line : Line, Segment or HalfLine
        It gives the direction.

    Returns
    -------
    Line
        It starts from ``point``.

    Examples
    --------
    >>> parallel((2, 5), Segment((0, 0), (3, 0)))
    Line(Point(2, 5), direction=(1, 0))
    """
    return cast("Line", perform("parallel", point, line))


def perpendicular_bisector(a: PointLike | Segment, b: PointLike | None = None) -> Line:
    """The points that are as far from one point as from another.

    Parameters
    ----------
    a, b : point-like
        Two different points. A segment may stand for the two.

    Returns
    -------
    Line
        It starts from the midpoint, and has ``a`` on its left. For points of space it is a plane.

    Raises
    ------
    CoincidentError
        If the points are the same.

    Examples
    --------
    >>> perpendicular_bisector((0, 0), (4, 0))
    Line(Point(2, 0), direction=(0, 1))
    """
    return cast("Line", perform("perpendicular_bisector", *([a] if b is None else [a, b])))


def angle_bisector(
    a: PointLike, vertex: PointLike, b: PointLike, *, external: bool = False
) -> Line:
    """The line that halves an angle.

    Parameters
    ----------
    a, vertex, b : point-like
        A point of one arm, the vertex, and a point of the other arm.
    external : bool, default False
        Whether to halve the angle between one arm and the extension of the other.

    Returns
    -------
    Line
        It starts from the vertex. The internal bisector is directed into the angle.

    Raises
    ------
    CoincidentError
        If an arm has no length.

    Examples
    --------
    >>> angle_bisector((3, 4), (0, 0), (6, -8))
    Line(Point(0, 0), direction=(1, 0))
    """
    name = "external_angle_bisector" if external else "angle_bisector"
    return cast("Line", perform(name, a, vertex, b))


def angle_deg(a: PointLike, vertex: PointLike, b: PointLike) -> Scalar:
    """The size of an angle.

    Parameters
    ----------
    a, vertex, b : point-like
        A point of one arm, the vertex, and a point of the other arm, in the plane.

    Returns
    -------
    float or exact number
        In degrees, from 0 to 180.

    Raises
    ------
    CoincidentError
        If an arm has no length.

    Examples
    --------
    >>> angle_deg((1, 0), (0, 0), (2, 2))
    45.0
    """
    return cast("Scalar", perform("angle_deg", a, vertex, b))
