"""Points, in the plane or in space."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from typing import Any, Protocol, Union

import numpy as np
from numpy.typing import DTypeLike

from wadati._core.checks import floats, scalar
from wadati._core.scalars import arrays, as_exact, is_zero, show, tolerance_for
from wadati._core.types import Array, Geometry, Scalar, SympyShape
from wadati.errors import InputError
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.forms import Vector, vector
from wadati.geometry.kernels import cross, dot, norm
from wadati.geometry.shapes import thumbnail
from wadati.geometry.shapes.base import Bounds, Shape, shape_of
from wadati.geometry.shapes.recording import recorded_as

_ROUNDINGS_APART = 256
"""One point found in two ways may differ by this many times the rounding of its coordinates."""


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

    A point is also a vector from the origin: it has ``+``, ``-``, ``*`` and ``/``, and ``abs``
    gives its length. With a numpy array, or after a numpy number, the result is an array.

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
    >>> (Point(1, 2) + (3, 4)) / 2
    Point(2, 3)
    """

    _operation = "point"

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

    @recorded_as("add")
    def __add__(self, other: PointLike) -> "Point":
        if isinstance(other, np.ndarray):
            return NotImplemented
        a, b = vectors(self, other)
        return Point(*a + b)

    @recorded_as("subtract")
    def __sub__(self, other: PointLike) -> "Point":
        if isinstance(other, np.ndarray):
            return NotImplemented
        a, b = vectors(self, other)
        return Point(*a - b)

    @recorded_as("multiply")
    def __mul__(self, factor: Scalar) -> "Point":
        if isinstance(factor, np.ndarray):
            return NotImplemented
        point, factor = arrays(tuple(self), scalar(factor, "A point's factor"))
        return Point(*point * factor)

    @recorded_as("quotient")
    def __truediv__(self, divisor: Scalar) -> "Point":
        if isinstance(divisor, np.ndarray):
            return NotImplemented
        point, divisor = arrays(tuple(self), scalar(divisor, "A point's divisor"))
        if is_zero(divisor):
            raise InputError(f"{self!r} cannot be divided by 0.")
        return Point(*point / divisor)

    __radd__, __rmul__ = __add__, __mul__

    def __rsub__(self, other: PointLike) -> "Point":
        return -self + other

    def __neg__(self) -> "Point":
        return self * -1

    def __abs__(self) -> Scalar:
        return self.distance([0] * len(self))

    @recorded_as("dot")
    def dot(self, other: PointLike) -> Scalar:
        """The scalar product with another vector.

        Parameters
        ----------
        other : point-like
            With as many coordinates as this point.

        Returns
        -------
        float or exact number
            0 for vectors at right angles.
        """
        return scalar(dot(*vectors(self, other)), "The product")

    @recorded_as("cross")
    def cross(self, other: PointLike) -> Scalar:
        """The signed area of the parallelogram on two vectors of the plane.

        Parameters
        ----------
        other : point-like
            With two coordinates.

        Returns
        -------
        float or exact number
            Positive if ``other`` lies anticlockwise of this vector.
        """
        return scalar(cross(*vectors(point_in(2, self, "The cross product"), other)), "The product")

    @recorded_as("distance")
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

    def _form(self) -> Vector:
        return vector(*self)

    def _is_same(self, other: Shape) -> bool:
        if not isinstance(other, Point):
            return False
        a, b = vectors(self, other)
        return bool(is_zero(a - b, _ROUNDINGS_APART * tolerance_for(0, a, b)).all())

    def _thumbnail(self) -> str:
        floats(self)
        return thumbnail.dot()

    def _shapely(self, tolerance: float | None, bounds: Bounds | None) -> Geometry:
        import shapely

        return shapely.Point(floats(self))

    def _sympy(self) -> SympyShape:
        import sympy

        return sympy.Point(*map(as_exact, self), evaluate=False)


def _count_coordinates(value: Any) -> int:
    """0 for text, and for what has no length or no order."""
    if isinstance(value, str | bytes | Set | Mapping):
        return 0
    try:
        return len(value)
    except TypeError:
        return 0


def as_point(value: PointLike) -> Point:
    """Read anything that stands for a point."""
    if isinstance(value, Point):
        return value
    if not isinstance(value, Shape) and hasattr(value, "point"):
        return as_point(value.point)
    if isinstance(value, complex):
        return Point(value.real, value.imag)
    if _count_coordinates(value) not in (2, 3):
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


@shape_of.register
def _point_of(form: Vector, number: Calculator) -> Point:
    return Point(*map(number, form))
