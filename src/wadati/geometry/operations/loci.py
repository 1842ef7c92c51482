"""The Apollonius locus, radical axes and centres, and inversion."""

from typing import TypeVar, cast, overload

from wadati._core.types import Scalar
from wadati.geometry.shapes.base import Shape, require_kinds
from wadati.geometry.shapes.circles_and_spheres import Circle, Round, Sphere
from wadati.geometry.shapes.lines_and_planes import Line, Plane
from wadati.geometry.shapes.performing import perform
from wadati.geometry.shapes.points import Point, PointLike, vectors
from wadati.geometry.shapes.recording import item_among

Locus = Circle | Line | Sphere | Plane
"""A circle or sphere, or the line or plane that it becomes as its radius grows without end."""
AnyShape = TypeVar("AnyShape", bound=Shape)


def apollonius(a: PointLike, b: PointLike, ratio: Scalar) -> Locus:
    """The locus of points P with PA / PB = ratio (Wadati 1925, appendix 1).

    Parameters
    ----------
    a, b : point-like
        Two different points, both in the plane or both in space.
    ratio : float or exact number
        Distance from ``a`` over distance from ``b``; for stations, the ratio of their S-P times.

    Returns
    -------
    Circle, Sphere, Line or Plane
        A circle for points of the plane, and a sphere for points of space. Within 1e-11 of a
        ratio of 1, the bisecting line or plane.

    Raises
    ------
    CoincidentError
        If the points are the same.

    Examples
    --------
    >>> apollonius((0, 0), (31, 0), 4.4 / 6.6)
    Circle(Point(-24.8, 0), radius=37.2)
    >>> apollonius((0, 0), (30, 0), 1)
    Line(Point(15, 0), direction=(0, 1))
    """
    return cast("Locus", perform("apollonius", a, b, ratio))


def by_size(*shapes: AnyShape) -> list[AnyShape]:
    """Smallest first, lines and planes last: the order in which rounding hurts least."""

    def size(shape: Shape) -> tuple[bool, float]:
        if not isinstance(shape, Round):
            return True, 0.0
        return False, 0.0 if getattr(shape.radius, "free_symbols", None) else float(shape.radius)

    return sorted(shapes, key=size)


@overload
def radical_axis(first: Circle | Line, second: Circle | Line) -> Line: ...
@overload
def radical_axis(first: Sphere | Plane, second: Sphere | Plane) -> Plane: ...
def radical_axis(first: Locus, second: Locus) -> Line | Plane:
    """The points of equal power to two circles, or to two spheres.

    Parameters
    ----------
    first, second : Circle or Line, or Sphere or Plane
        A line counts as a circle of endless radius: with any circle, it is itself the axis.

    Returns
    -------
    Line or Plane
        It holds the common chord or circle, if the shapes meet.

    Raises
    ------
    ConcentricError
        If they share a centre.
    GeometryError
        For two lines or two planes.

    Examples
    --------
    >>> radical_axis(Circle((0, 0), 5), Circle((6, 0), 5))
    Line(Point(3, 0), direction=(0, 1))
    """
    if item_among((first, second)) is None:  # The smaller sets the axis's direction.
        first, second = by_size(first, second)
        if isinstance(first, Round) and isinstance(second, Line | Plane):
            vectors(first.centre, second.point)
            return second
    return cast("Line | Plane", perform("radical_axis", first, second))


def radical_centre(first: Circle | Line, second: Circle | Line, third: Circle | Line) -> Point:
    """The point of equal power to three circles, where their common chords meet.

    Parameters
    ----------
    first, second, third : Circle or Line
        At least one must be a circle.

    Returns
    -------
    Point
        In Wadati's construction, the epicentre.

    Raises
    ------
    CollinearError
        If the centres lie on one line.
    ConcentricError
        If two circles share a centre.
    GeometryError
        For three lines.

    Examples
    --------
    >>> radical_centre(Circle((0, 0), 5), Circle((6, 0), 5), Circle((0, 8), 5))
    Point(3, 4)
    """
    return cast("Point", perform("radical_centre", first, second, third))


# To mypy, a line or a plane is point-like too, for it has a `point`.
@overload
def invert(shape: Circle | Line, mirror: Circle) -> Circle | Line: ...  # type: ignore[overload-overlap]
@overload
def invert(shape: Sphere | Plane, mirror: Sphere) -> Sphere | Plane: ...  # type: ignore[overload-overlap]
@overload
def invert(shape: PointLike, mirror: Circle | Sphere) -> Point: ...
@overload
def invert(shape: Shape, mirror: Circle) -> Shape: ...
def invert(shape: Shape | PointLike, mirror: Circle | Sphere) -> Shape:
    """The inverse of a shape in a circle or sphere.

    Parameters
    ----------
    shape : shape or point-like
        In the plane or in space, as the mirror is.
    mirror : Circle or Sphere
        Its own points stay where they are.

    Returns
    -------
    shape
        A circle or sphere through the mirror's centre becomes a line or plane, and the reverse.
        An image that is no other shape is a sampled :class:`Curve`.

    Raises
    ------
    CoincidentError
        For the point at the mirror's centre.

    Examples
    --------
    >>> invert(Line((2, 0), direction=(0, 1)), Circle((0, 0), 2))
    Circle(Point(1, 0), radius=1)
    """
    if item_among([mirror]) is None:
        require_kinds([mirror], (Circle, Sphere), "The mirror of invert")
    image: Shape = perform("invert", shape, mirror)
    return shape if isinstance(shape, Line | Plane) and type(image) is type(shape) else image
