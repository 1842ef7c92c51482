"""One arithmetic for floats and exact numbers, and the tolerance that floats need.

Kernels work on float arrays and on object arrays of sympy expressions alike. sympy is imported
only once a caller has passed an exact number.
"""

import math
from fractions import Fraction
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wadati.errors import InputError

Scalar = Any
"""A float, or a sympy expression."""
Array = NDArray[Any]

RELATIVE_TOLERANCE = 1e-9
"""Lengths closer than this fraction of the figure's size are equal."""
_ROUNDING = 16 * float(np.finfo(float).eps)


def is_exact(value: object) -> bool:
    """Whether a value is, or is an array of, fractions or sympy expressions."""
    if isinstance(value, np.ndarray):
        return value.dtype == object
    return isinstance(value, Fraction) or hasattr(value, "free_symbols")


def _exact(value: Any) -> Scalar:
    import sympy

    if isinstance(value, float):
        return sympy.Rational(repr(float(value)))  # 4.4 means 22/5.
    return sympy.sympify(value, strict=True)


def scalar(value: Any, name: str) -> Scalar:
    """Check one number. Floats stay floats; exact values come back factored."""
    if is_exact(value) and not isinstance(value, np.ndarray):
        number = _exact(value)
        if number.is_real is not False and not (number.is_number and not number.is_finite):
            return tidy(number)
    elif isinstance(value, Real) and math.isfinite(value):
        return float(value) + 0.0
    raise InputError(f"{name} is {value!r}, but must be a finite real number.")


def positive(value: Any, name: str) -> Scalar:
    """Check one number that must be above zero."""
    number = scalar(value, name)
    if sign(number, unknown=1) <= 0:
        raise InputError(f"{name} is {show(number)}, but must be greater than 0.")
    return number


def arrays(*values: Any) -> list[Array]:
    """Convert to arrays of one kind: all exact if any value is exact, else all float."""
    raw = [np.asarray(value) for value in values]
    if not any(is_exact(array) for array in raw):
        return [array.astype(float, copy=False) for array in raw]
    return [_each(_exact, array) for array in raw]


def _each(function: Any, array: Any) -> Array:
    return np.asarray(np.frompyfunc(function, 1, 1)(array), dtype=object)


def tidy(value: Scalar) -> Scalar:
    """Factor an exact value, which also cancels it. A float is returned as it is."""
    if not is_exact(value):
        return value
    import sympy

    if value.is_number:
        return value if value.is_Rational else sympy.expand(sympy.radsimp(value))
    return sympy.factor(value)


def sqrt(value: Any) -> Any:
    """Square root of a float, a sympy expression, or an array of either."""
    if not is_exact(value):
        return np.sqrt(value)
    import sympy

    return _each(lambda item: sympy.sqrt(tidy(item)), value)[()]


def sign(value: Scalar, tolerance: float = 0.0, *, unknown: int = 1) -> int:
    """-1, 0 or 1. Exact values ignore the tolerance, and give ``unknown`` if undecidable."""
    if not is_exact(value):
        return 0 if abs(value) <= tolerance else 1 if value > 0 else -1
    value = tidy(value)
    if value.is_zero or (value.is_number and value.is_zero is None and value.equals(0)):
        return 0
    return 1 if value.is_positive else -1 if value.is_negative else unknown


def is_zero(values: Any, tolerance: Any = 0.0) -> Any:
    """Elementwise test for zero. A symbol that is not identically zero counts as non-zero."""
    if is_exact(values):
        return _each(lambda item: sign(item) == 0, values).astype(bool)
    return np.abs(values) <= tolerance


def tolerance_for(size: Scalar, *coordinates: Any) -> float:
    """The length that counts as zero in a figure of this size at these coordinates."""
    parts = [np.asarray(part) for part in (size, *coordinates)]
    if any(is_exact(part) for part in parts):
        return 0.0
    reach = max(float(np.abs(part).max()) for part in parts)
    return RELATIVE_TOLERANCE * abs(float(size)) + _ROUNDING * reach


def show(value: Scalar, digits: int = 8) -> str:
    """A number as it appears in a repr or a message."""
    return str(value) if is_exact(value) else f"{value:.{digits}g}"
