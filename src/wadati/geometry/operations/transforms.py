"""Reflection, rotation, translation and homothety, of any shape."""

from typing import TypeVar, cast

from wadati._core.types import Scalar
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.performing import perform
from wadati.geometry.shapes.points import PointLike

_Shape = TypeVar("_Shape", bound=Shape)


def translate(shape: _Shape, shift: PointLike) -> _Shape:
    """Move a shape without turning it.

    Parameters
    ----------
    shape : shape or point-like
        In the plane or in space.
    shift : point-like
        The vector by which every point moves, such as ``b - a``.

    Returns
    -------
    shape
        Its image.

    Examples
    --------
    >>> from wadati.geometry import Circle
    >>> translate(Circle((0, 0), 2), (3, 1))
    Circle(Point(3, 1), radius=2)
    """
    return cast("_Shape", perform("translate", shape, shift))


def rotate(shape: _Shape, angle_deg: Scalar, about: PointLike = (0, 0)) -> _Shape:
    """Turn a shape about a point.

    Parameters
    ----------
    shape : shape or point-like
        In the plane.
    angle_deg : float or exact number
        Anticlockwise, in degrees.
    about : point-like, default (0, 0)
        The point that stays where it is.

    Returns
    -------
    shape
        Its image.

    Examples
    --------
    >>> rotate((3, 1), 90, about=(1, 1))
    Point(1, 3)
    """
    return cast("_Shape", perform("rotate", shape, angle_deg, about))


def reflect(shape: _Shape, mirror: Shape | PointLike) -> _Shape:
    """Reflect a shape in a line, a plane or a point. For a circle, see :func:`invert`.

    Parameters
    ----------
    shape : shape or point-like
        In the plane or in space, as the mirror is.
    mirror : Line, Segment, HalfLine, Plane or point-like
        Its own points stay where they are.

    Returns
    -------
    shape
        Its image.

    Examples
    --------
    >>> from wadati.geometry import Line
    >>> reflect((3, 1), Line.through((0, 0), (0, 1)))
    Point(-3, 1)
    """
    return cast("_Shape", perform("reflect", shape, mirror))


def homothety(shape: _Shape, ratio: Scalar, about: PointLike = (0, 0)) -> _Shape:
    """Enlarge or shrink a shape from a point.

    Parameters
    ----------
    shape : shape or point-like
        In the plane or in space, as ``about`` is.
    ratio : float or exact number
        By which every distance from that point is multiplied. A negative ratio carries the shape
        to the other side.
    about : point-like, default (0, 0)
        The point that stays where it is.

    Returns
    -------
    shape
        Its image.

    Raises
    ------
    InputError
        If the ratio is 0.

    Examples
    --------
    >>> from wadati.geometry import Circle
    >>> homothety(Circle((1, 0), 2), -3)
    Circle(Point(-3, 0), radius=6)
    """
    return cast("_Shape", perform("homothety", shape, ratio, about))
