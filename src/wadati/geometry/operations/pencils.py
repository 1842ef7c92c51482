"""Coaxal circles, and the circles that cut them all at right angles."""

from typing import cast

from wadati.geometry.formulas.pencils import checked_count
from wadati.geometry.formulas.registry import Setting
from wadati.geometry.shapes.circles_and_spheres import Circle
from wadati.geometry.shapes.lines_and_planes import Line
from wadati.geometry.shapes.performing import perform
from wadati.geometry.shapes.points import PointLike


def coaxal_circle(
    first: Circle | Line | PointLike, second: Circle | Line | PointLike, through: PointLike
) -> Circle | Line:
    """The circle through a point that has the same radical axis as two given circles.

    Parameters
    ----------
    first, second : Circle, Line or point-like
        Two members of the pencil. A point is a circle of radius 0, so two points give their
        Apollonius circles.
    through : point-like
        A point of the plane.

    Returns
    -------
    Circle or Line
        A Line if that is the member through the point, as on the radical axis.

    Raises
    ------
    CoincidentError
        If the two are the same, or the point is a limiting point: a member of radius 0.
    UndeterminedError
        If the point is on both, and so on every member.

    Examples
    --------
    >>> coaxal_circle((0, 0), (6, 0), through=(4, 0))
    Circle(Point(8, 0), radius=4)
    """
    return cast("Circle | Line", perform("coaxal_circle", first, second, through))


def orthogonal_circle(
    first: Circle | Line | PointLike, second: Circle | Line | PointLike, through: PointLike
) -> Circle | Line:
    """The circle through a point that cuts two given circles at right angles.

    Parameters
    ----------
    first, second : Circle, Line or point-like
        A point is a circle of radius 0, and the result passes through it.
    through : point-like
        A point of the plane.

    Returns
    -------
    Circle or Line
        A Line if that is the answer, as on the line of centres.

    Raises
    ------
    CoincidentError
        If the two are the same, or cross at the point, where the circle has a radius of 0.
    UndeterminedError
        If every orthogonal circle passes through the point: it is a limiting point of the two, or
        their point of contact.

    Examples
    --------
    >>> orthogonal_circle(Circle((-5, 3), 4), Circle((5, 3), 4), through=(0, 12))
    Circle(Point(0, 7), radius=5)
    """
    return cast("Circle | Line", perform("orthogonal_circle", first, second, through))


def coaxal_pencil(
    first: Circle | Line | PointLike, second: Circle | Line | PointLike, count: int
) -> tuple[Circle | Line, ...]:
    """Well-spread members of the pencil that two circles span.

    Parameters
    ----------
    first, second : Circle, Line or point-like
        Two members, which may cross, touch or miss. A point is a circle of radius 0, so two points
        give their Apollonius circles.
    count : int
        How many members, from 1 to 200.

    Returns
    -------
    tuple of Circle or Line
        In order, and symmetrical about the radical axis. If ``count`` is odd, the middle one is
        that axis, a Line. Concentric circles give circles at equal steps, and two lines give lines
        at equal angles or steps.

    Raises
    ------
    CoincidentError
        If the two are the same.

    Notes
    -----
    With :func:`orthogonal_pencil`, the members are the meridians and parallels of a stereographic
    net, at equal steps of angle. For circles that nearly touch or are nearly concentric, that net
    would be tiny or huge, so the members are kept to about the size of the given circles.

    Examples
    --------
    >>> [type(member).__name__ for member in coaxal_pencil((-1, 0), (1, 0), 3)]
    ['Circle', 'Line', 'Circle']
    """
    members = perform("coaxal_pencil", first, second, Setting(checked_count(count)))
    return cast("tuple[Circle | Line, ...]", members)


def orthogonal_pencil(
    first: Circle | Line | PointLike, second: Circle | Line | PointLike, count: int
) -> tuple[Circle | Line, ...]:
    """Well-spread circles that cut two circles, and so their whole pencil, at right angles.

    Parameters
    ----------
    first, second : Circle, Line or point-like
        They may cross, touch or miss. Two points give the circles through both.
    count : int
        How many members, from 1 to 200.

    Returns
    -------
    tuple of Circle or Line
        In order, and spread as by :func:`coaxal_pencil`. If ``count`` is odd, the middle one is the
        line of centres. Concentric circles give diameters, crossing lines give circles about their
        crossing, and parallel lines give perpendiculars.

    Raises
    ------
    CoincidentError
        If the two are the same.

    Examples
    --------
    >>> [round(circle.centre.y, 9) for circle in orthogonal_pencil((-1, 0), (1, 0), 2)]
    [-1.0, 1.0]
    """
    members = perform("orthogonal_pencil", first, second, Setting(checked_count(count)))
    return cast("tuple[Circle | Line, ...]", members)
