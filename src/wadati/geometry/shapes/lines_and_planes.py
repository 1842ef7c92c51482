"""Lines and planes."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wadati._core.scalars import is_exact, is_zero, show, tolerance_for
from wadati._core.types import Array, Scalar
from wadati.errors import CoincidentError
from wadati.geometry.kernels import foot, norm
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.points import Point, PointLike, as_point, point_in, vectors


def unit_vector(vector: Point, name: str) -> tuple[Scalar, ...]:
    (array,) = vectors(vector)
    if is_zero(array).all():
        raise CoincidentError(f"The {name} is zero, so it points nowhere. Give a non-zero vector.")
    return tuple(array) if is_exact(array) else tuple(Point(*array / norm(array)))


def quarter_turn(vector: Any) -> Array:
    """A plane vector turned anticlockwise by a right angle."""
    x, y = vector
    return np.array([-y, x])


def require_distinct(a: PointLike, b: PointLike, purpose: str) -> None:
    start, end = vectors(a, b)
    if is_zero(end - start, tolerance_for(0, start, end)).all():
        raise CoincidentError(
            f"Both points are at {as_point(a)!r}, but {purpose} needs two different points."
        )


@dataclass(frozen=True, init=False, repr=False)
class Line(Shape):
    """An endless line in the plane. A float direction is scaled to length 1.

    >>> Line.through((0, 0), (4, 0)).distance((1, 3))
    3.0
    """

    point: Point
    direction: tuple[Scalar, ...]

    def __init__(self, point: PointLike, *, direction: PointLike) -> None:
        object.__setattr__(self, "point", point_in(2, point, "A line"))
        object.__setattr__(
            self, "direction", unit_vector(point_in(2, direction, "A line"), "direction")
        )

    @classmethod
    def through(cls, a: PointLike, b: PointLike) -> "Line":
        """The line through two points."""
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
        """The foot of the perpendicular from a point."""
        return Point(*foot(*vectors(point, self.point, self.direction)))

    def distance(self, point: PointLike) -> Scalar:
        """Distance from a point to the line."""
        return self.foot(point).distance(point)


@dataclass(frozen=True, init=False, repr=False)
class Plane(Shape):
    """A plane in space. A float normal is scaled to length 1."""

    point: Point
    normal: tuple[Scalar, ...]

    def __init__(self, point: PointLike, *, normal: PointLike) -> None:
        object.__setattr__(self, "point", point_in(3, point, "A plane"))
        object.__setattr__(self, "normal", unit_vector(point_in(3, normal, "A plane"), "normal"))

    def __repr__(self) -> str:
        return f"Plane({self.point!r}, normal=({', '.join(map(show, self.normal))}))"

    def foot(self, point: PointLike) -> Point:
        """The foot of the perpendicular from a point."""
        point, origin, normal = vectors(point, self.point, self.normal)
        return Point(*foot(origin, point, normal))

    def distance(self, point: PointLike) -> Scalar:
        """Distance from a point to the plane."""
        return self.foot(point).distance(point)


def flat(point: Array, normal: Array) -> Line | Plane:
    """The line or plane through a point, square to a normal."""
    if len(point) == 2:
        return Line(point, direction=quarter_turn(normal))
    return Plane(point, normal=normal)
