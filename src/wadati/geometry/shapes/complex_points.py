"""Read numbers and points of the plane as complex numbers, as curves and maps hold them."""

from collections.abc import Callable, Sequence, Sized
from numbers import Number
from typing import Any

import numpy as np

from wadati._core.checks import floats
from wadati._core.types import ComplexArray
from wadati.errors import InputError
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.points import Point, PointLike, point_in

ComplexFunction = Callable[[ComplexArray], ComplexArray]


def as_complex(point: PointLike) -> complex:
    """A point of the plane as x + iy."""
    return complex(*floats(point_in(2, point, "A curve or conformal map")))


def complex_array(values: Any) -> ComplexArray:
    """Numbers, a point or a list of points, as a complex array. A point is one element."""
    if is_point(values):
        return np.asarray(as_complex(values))
    numbers = values
    if _is_shapely_coords(values):
        numbers = [complex(x, y) for x, y, *_ in values]
    elif holds_points(values):
        numbers = [as_complex(item) if _is_pair(item) else complex_array(item) for item in values]
    try:
        if np.asarray(numbers).dtype.kind not in "US" and numbers is not None:
            return np.asarray(numbers, dtype=complex)
    except (TypeError, ValueError):
        pass
    raise InputError(
        f"Cannot map {repr(values)[:80]}. Give numbers, points, or one segment, line, circle, "
        "curve, ray or shapely geometry."
    )


def _is_row(value: object) -> bool:
    """Whether a value is a list, a tuple, an array with rows or the like, and not text."""
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def _is_shapely_coords(value: object) -> bool:
    """Whether a value is the ``coords`` of a shapely geometry, which numpy reads as numbers."""
    return isinstance(value, Sized) and hasattr(type(value), "xy")


def _is_pair(value: Any) -> bool:
    """Whether a value is a row of just two real numbers."""
    return _is_row(value) and len(value) == 2 and all(map(_is_real, value))


def _is_real(value: object) -> bool:
    """Whether a value is one real number of Python, numpy or sympy."""
    if isinstance(value, Number | np.ndarray):
        return np.asarray(value).ndim == 0 and np.asarray(value).dtype.kind != "c"
    return getattr(value, "is_real", False) is not False


def holds_points(values: Any) -> bool:
    """Whether a list has a point or a pair (x, y) in it, at any level of nesting.

    A numpy array of numbers never does, whatever its shape: it is a grid of numbers.
    """
    if not _is_row(values) or (isinstance(values, np.ndarray) and values.dtype != object):
        return _is_shapely_coords(values)
    others = (item for item in values if not isinstance(item, float | complex))
    return any(is_point(item) or _is_pair(item) or holds_points(item) for item in others)


def is_point(value: object) -> bool:
    """Whether a value is a Point, a station, or a tuple (x, y) of real numbers."""
    if isinstance(value, tuple):
        return _is_pair(value)
    return isinstance(value if isinstance(value, Shape) else getattr(value, "point", None), Point)
