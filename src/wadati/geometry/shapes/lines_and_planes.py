"""Lines and planes."""

from dataclasses import dataclass
from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import floats
from wadati._core.scalars import (
    RELATIVE_TOLERANCE,
    as_exact,
    is_exact,
    is_zero,
    show,
    tolerance_for,
)
from wadati._core.types import Array, Geometry, Scalar, SympyShape
from wadati.errors import CoincidentError, InputError
from wadati.geometry.formulas.cycles import Cycle, cycle, line_along
from wadati.geometry.formulas.forms import vector
from wadati.geometry.formulas.terms import ZERO
from wadati.geometry.kernels import cross, norm
from wadati.geometry.shapes import thumbnail
from wadati.geometry.shapes.base import Bounds, Shape
from wadati.geometry.shapes.performing import perform
from wadati.geometry.shapes.points import Point, PointLike, as_point, point_in, vectors
from wadati.geometry.shapes.recording import recorded_as


def unit_vector(vector: Point, name: str) -> tuple[Scalar, ...]:
    (array,) = vectors(vector)
    if is_zero(array).all():
        raise CoincidentError(f"The {name} is zero, so it points nowhere. Give a non-zero vector.")
    return tuple(array) if is_exact(array) else tuple(Point(*array / norm(array)))


def quarter_turn(vector: ArrayLike) -> Array:
    """A plane vector turned anticlockwise by a right angle."""
    x, y = np.asarray(vector)
    return np.array([-y, x])


def require_distinct(a: PointLike, b: PointLike, purpose: str) -> None:
    start, end = vectors(a, b)
    if is_zero(end - start, tolerance_for(0, start, end)).all():
        raise CoincidentError(
            f"Both points are at {as_point(a)!r}, but {purpose} needs two different points."
        )


@dataclass(frozen=True, init=False, repr=False)
class Line(Shape):
    """An endless line in the plane.

    Parameters
    ----------
    point : point-like
        Any point of the line.
    direction : point-like
        A vector along it. One of floats is scaled to length 1.

    Raises
    ------
    CoincidentError
        If the direction is zero.

    Examples
    --------
    >>> Line.through((0, 0), (4, 0)).distance((1, 3))
    3.0
    """

    _operation = "line"
    point: Point
    direction: tuple[Scalar, ...]

    def __init__(self, point: PointLike, *, direction: PointLike) -> None:
        object.__setattr__(self, "point", point_in(2, point, "A line"))
        object.__setattr__(
            self, "direction", unit_vector(point_in(2, direction, "A line"), "direction")
        )

    @classmethod
    @recorded_as("line_through")
    def through(cls, a: PointLike, b: PointLike) -> "Line":
        """The line through two points.

        Parameters
        ----------
        a, b : point-like
            Points of the plane.

        Returns
        -------
        Line
            Directed from ``a`` to ``b``.

        Raises
        ------
        CoincidentError
            If the points are the same.
        """
        require_distinct(a, b, "a line")
        start, end = vectors(a, b)
        return cls(start, direction=end - start)

    def __repr__(self) -> str:
        return f"Line({self.point!r}, direction=({', '.join(map(show, self.direction))}))"

    @property
    def normal(self) -> tuple[Scalar, ...]:
        """The direction, turned anticlockwise by a right angle."""
        return -self.direction[1], self.direction[0]

    def foot(self, point: PointLike) -> Point:
        """The foot of the perpendicular from a point.

        Parameters
        ----------
        point : point-like
            With two coordinates.

        Returns
        -------
        Point
            The nearest point of the line.
        """
        return cast("Point", perform("foot", point, self))

    @recorded_as("distance")
    def distance(self, point: PointLike) -> Scalar:
        """Distance from a point to the line.

        Parameters
        ----------
        point : point-like
            With two coordinates.

        Returns
        -------
        float or exact number
            Never negative, in the unit of the coordinates.
        """
        return self.foot(point).distance(point)

    def _form(self) -> Cycle:
        return line_along(self.point._form(), vector(*self.direction))

    def _is_same(self, other: Shape) -> bool:
        if not isinstance(other, Line):
            return False
        a, b, u, v = vectors(self.point, other.point, self.direction, other.direction)
        tolerance = 0 if is_exact(a) else tolerance_for(norm(b - a), a, b)
        return bool(
            is_zero(cross(u, v), RELATIVE_TOLERANCE) and is_zero(cross(u, b - a), tolerance)
        )

    def _thumbnail(self) -> str:
        return thumbnail.diameter(*thumbnail.towards(self.direction))

    def _shapely(self, tolerance: float | None, bounds: Bounds | None) -> Geometry:
        import shapely

        if bounds is None:
            raise InputError("A line is endless. Give bounds=(left, bottom, right, top) to cut it.")
        low, high = floats(bounds).reshape(2, 2)
        middle, along = floats(self.foot((low + high) / 2)), floats(self.direction)
        half = along * np.linalg.norm(high - low) / np.linalg.norm(along)
        return shapely.LineString([middle - half, middle + half])

    def _sympy(self) -> SympyShape:
        import sympy

        start = self.point.to_sympy()
        return sympy.Line(start, start + sympy.Point(*map(as_exact, self.direction)))


@dataclass(frozen=True, init=False, repr=False)
class Plane(Shape):
    """A plane in space.

    Parameters
    ----------
    point : point-like
        Any point of the plane, with three coordinates.
    normal : point-like
        A vector at right angles to it. One of floats is scaled to length 1.

    Raises
    ------
    CoincidentError
        If the normal is zero.

    Examples
    --------
    >>> Plane((0, 0, 0), normal=(0, 0, 1)).distance((3, 4, 12))
    12.0
    """

    point: Point
    normal: tuple[Scalar, ...]

    def __init__(self, point: PointLike, *, normal: PointLike) -> None:
        object.__setattr__(self, "point", point_in(3, point, "A plane"))
        object.__setattr__(self, "normal", unit_vector(point_in(3, normal, "A plane"), "normal"))

    def __repr__(self) -> str:
        return f"Plane({self.point!r}, normal=({', '.join(map(show, self.normal))}))"

    def foot(self, point: PointLike) -> Point:
        """The foot of the perpendicular from a point.

        Parameters
        ----------
        point : point-like
            With three coordinates.

        Returns
        -------
        Point
            The nearest point of the plane.
        """
        return cast("Point", perform("foot", point, self))

    def distance(self, point: PointLike) -> Scalar:
        """Distance from a point to the plane.

        Parameters
        ----------
        point : point-like
            With three coordinates.

        Returns
        -------
        float or exact number
            Never negative, in the unit of the coordinates.
        """
        return self.foot(point).distance(point)

    def _form(self) -> Cycle:
        return cycle(self.point._form(), ZERO, -vector(*self.normal))

    def _thumbnail(self) -> str:
        x, y = thumbnail.towards(self.normal)
        return f'<path d="M-46 20l28-40h64l-28 40zM0 0L{x:.1f} {-y:.1f}"/>{thumbnail.dot()}'

    def _sympy(self) -> SympyShape:
        import sympy

        return sympy.Plane(self.point.to_sympy(), normal_vector=list(map(as_exact, self.normal)))
