"""Tangent lines and tangent circles, and poles and polars."""

from typing import cast

from wadati.geometry.formulas.tangent_circles import EXTERNALLY
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.circles_and_spheres import Circle
from wadati.geometry.shapes.lines_and_planes import Line
from wadati.geometry.shapes.performing import perform
from wadati.geometry.shapes.points import Point, PointLike


def tangents(point: PointLike, circle: Circle) -> tuple[Line, ...]:
    """The tangents from a point to a circle.

    Parameters
    ----------
    point : point-like
        A point of the plane.
    circle : Circle
        The circle to touch.

    Returns
    -------
    tuple of Line
        Two from a point outside, one at a point of the circle, and none from inside. Each line's
        ``point`` is its point of contact. They are directed away from the given point, and the
        first has the circle on its left.

    Examples
    --------
    >>> [line.point for line in tangents((0, 0), Circle((25, 0), 15))]
    [Point(16, -12), Point(16, 12)]
    """
    return cast("tuple[Line, ...]", perform("tangents", point, circle))


def common_tangents(first: Circle, second: Circle) -> tuple[Line, ...]:
    """The lines that touch two circles: the outer ones, then the inner ones.

    Parameters
    ----------
    first, second : Circle
        Two different circles.

    Returns
    -------
    tuple of Line
        Four if the circles are apart, three if they touch externally, two if they cross, one if
        they touch internally, and none if one is inside the other. Each line's ``point`` is its
        point of contact with ``first``, and it is directed from there towards ``second``. Of each
        pair, the one with ``first`` on its left comes first.

    Raises
    ------
    CoincidentError
        If the circles are the same.

    Examples
    --------
    >>> [line.point for line in common_tangents(Circle((0, 0), 3), Circle((10, 0), 3))]
    [Point(0, -3), Point(0, 3), Point(1.8, -2.4), Point(1.8, 2.4)]
    """
    return cast("tuple[Line, ...]", perform("common_tangents", first, second))


def tangent_circles(
    first: Shape | PointLike,
    second: Shape | PointLike,
    third: Shape | PointLike,
    *,
    external: bool = False,
) -> tuple[Circle | Line, ...]:
    """Every circle that touches three points, lines or circles: Apollonius' problem.

    Parameters
    ----------
    first, second, third : point-like, Line or Circle
        In the plane, and in any order. To touch a point is to pass through it. A segment, half-line
        or arc is extended to its whole line or circle.
    external : bool, default False
        Whether to keep only the circles that touch every given circle externally.

    Returns
    -------
    tuple of Circle or Line
        From none to eight, each once. **A solution that is straight is a Line**, such as a common
        tangent of three circles, or the line through three collinear points. These are not
        solutions: a given shape itself, a point that all three pass through, and a line that is
        parallel to a given line.

    Raises
    ------
    CoincidentError
        If two of the three are the same.
    UndeterminedError
        If all three touch at one point, so that there is no end of solutions.

    Notes
    -----
    In floats, shapes within 1e-9 of the figure's size of touching count as touching, and a solution
    whose radius is above about 1e9 times that size is a Line. If a line is given, a solution above
    about 1e12 times that size counts as parallel to it, and is left out.

    Examples
    --------
    >>> circles = Circle((0, 0), 1), Circle((3, 0), 2), Circle((0, 4), 3)
    >>> sorted(round(23 * circle.radius, 9) for circle in tangent_circles(*circles))
    [6.0, 138.0]
    >>> len(tangent_circles(Circle((0, 0), 1), Circle((6, 0), 2), Circle((2, 5), 1)))
    8
    >>> tangent_circles((0, 0), Circle((9, 4), 1), Circle((3, 11), 2), external=True)
    (Circle(Point(3, 4), radius=5),)
    """
    contact = [EXTERNALLY] if external else []
    return cast(
        "tuple[Circle | Line, ...]", perform("tangent_circles", first, second, third, *contact)
    )


def polar(point: PointLike, circle: Circle) -> Line:
    """The polar of a point. For a point outside, it joins the contacts of the two tangents.

    Parameters
    ----------
    point : point-like
        The pole.
    circle : Circle
        With a sphere and a point of space, the polar is a plane.

    Returns
    -------
    Line
        It starts from the inverse of the point, and has the centre on its left.

    Raises
    ------
    CoincidentError
        If the point is the centre, whose polar is at infinity.

    Examples
    --------
    >>> polar((8, 0), Circle((0, 0), 4))
    Line(Point(2, 0), direction=(0, 1))
    """
    return cast("Line", perform("polar", point, circle))


def pole(line: Shape, circle: Circle) -> Point:
    """The pole of a line: the point whose polar it is.

    Parameters
    ----------
    line : Line, Segment or HalfLine
        The polar.
    circle : Circle
        With a sphere, the polar is a plane.

    Returns
    -------
    Point
        The inverse of the line's nearest point to the centre.

    Raises
    ------
    ParallelError
        If the line passes through the centre. The tangents at its crossings are then parallel, and
        the pole is at infinity.

    Examples
    --------
    >>> pole(Line.through((2, 0), (2, 1)), Circle((0, 0), 4))
    Point(8, 0)
    """
    return cast("Point", perform("pole", line, circle))
