"""Points and segments, in the plane or in space."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Protocol, Union

import numpy as np
from numpy.typing import DTypeLike

from wadati._core.checks import floats, scalar
from wadati._core.scalars import arrays, as_exact, show
from wadati._core.types import Array, Geometry, Scalar, SympyShape
from wadati.errors import InputError
from wadati.geometry.kernels import norm
from wadati.geometry.shapes import thumbnail
from wadati.geometry.shapes.base import Bounds, Shape


class HasPoint(Protocol):
    """Something with a place, such as a station."""

    @property
    def point(self) -> "Point": ...


PointLike = Union["Point", Sequence[Scalar], Array, complex, HasPoint]


@dataclass(frozen=True, repr=False)
class Point(Shape):
    """A point in the plane or in space.

    Wherever a point is taken, any *point-like* will do: two or three coordinates, a complex
    number, or an object with a ``point``, such as a station.

    Parameters
    ----------
    x, y : float or exact number
        East and north. Any one unit of length will do; the rest of the library uses km.
    z : float or exact number, optional
        Downwards, for a point in space.

    Examples
    --------
    >>> Point(0, 0).distance((3, 4))
    5.0
    """

    x: Scalar
    y: Scalar
    z: Scalar | None = None

    def __post_init__(self) -> None:
        names = "xy" if self.z is None else "xyz"
        for name in names:
            object.__setattr__(self, name, scalar(getattr(self, name), f"Coordinate {name}"))

    def __iter__(self) -> Iterator[Scalar]:
        return iter((self.x, self.y) if self.z is None else (self.x, self.y, self.z))

    def __len__(self) -> int:
        return 2 if self.z is None else 3

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Array:
        return np.array(tuple(self), dtype=dtype)

    def __repr__(self) -> str:
        return f"Point({', '.join(map(show, self))})"

    def distance(self, other: PointLike) -> Scalar:
        """Distance to another point.

        Parameters
        ----------
        other : point-like
            With as many coordinates as this point.

        Returns
        -------
        float or exact number
            In the unit of the coordinates.
        """
        a, b = vectors(self, other)
        return scalar(norm(a - b), "The distance")

    def _thumbnail(self) -> str:
        floats(self)
        return thumbnail.dot()

    def _shapely(self, tolerance: float | None, bounds: Bounds | None) -> Geometry:
        import shapely

        return shapely.Point(floats(self))

    def _sympy(self) -> SympyShape:
        import sympy

        return sympy.Point(*map(as_exact, self), evaluate=False)


def as_point(value: PointLike) -> Point:
    """Read anything that stands for a point."""
    if isinstance(value, Point):
        return value
    if not isinstance(value, Shape) and hasattr(value, "point"):
        return as_point(value.point)
    if isinstance(value, complex):
        return Point(value.real, value.imag)
    if isinstance(value, str) or not hasattr(value, "__len__") or len(value) not in (2, 3):
        raise InputError(f"{value!r} is not a point. Give two or three coordinates, as in (3, 4).")
    return Point(*value)  # type: ignore[misc]  # A sympy matrix is iterable only by index.


def vectors(*points: PointLike) -> list[Array]:
    """Coordinate arrays of points that must all lie in the plane, or all in space."""
    read = [as_point(point) for point in points]
    if len({len(point) for point in read}) > 1:
        raise InputError(
            f"{' and '.join(map(repr, read))} mix the plane and space. "
            "Give every point the same number of coordinates."
        )
    return arrays(*map(tuple, read))


def point_in(dimension: int, value: PointLike, owner: str) -> Point:
    """Read a point that must have this many coordinates."""
    point = as_point(value)
    if len(point) != dimension:
        raise InputError(f"{owner} needs {dimension} coordinates, but {point!r} has {len(point)}.")
    return point


@dataclass(frozen=True, init=False, repr=False)
class Segment(Shape):
    """The straight piece between two points.

    Parameters
    ----------
    start, end : point-like
        Both in the plane, or both in space. They may coincide.

    Examples
    --------
    >>> Segment((0, 0), (6, 8)).midpoint
    Point(3, 4)
    """

    start: Point
    end: Point

    def __init__(self, start: PointLike, end: PointLike) -> None:
        vectors(start, end)
        object.__setattr__(self, "start", as_point(start))
        object.__setattr__(self, "end", as_point(end))

    def __repr__(self) -> str:
        return f"Segment({self.start!r}, {self.end!r})"

    @property
    def length(self) -> Scalar:
        """Distance between the ends."""
        return self.start.distance(self.end)

    @property
    def midpoint(self) -> Point:
        """The point halfway along."""
        start, end = vectors(self.start, self.end)
        return Point(*(start + end) / 2)

    def _thumbnail(self) -> str:
        x, y = thumbnail.towards(floats(self.end) - floats(self.start))
        return thumbnail.diameter(x, y) + thumbnail.dot(x, y) + thumbnail.dot(-x, -y)

    def _shapely(self, tolerance: float | None, bounds: Bounds | None) -> Geometry:
        import shapely

        return shapely.LineString([floats(self.start), floats(self.end)])

    def _sympy(self) -> SympyShape:
        import sympy

        return sympy.Segment(self.start.to_sympy(), self.end.to_sympy())
