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
_SMALL = 40
"""sympy is asked about expressions of at most this many parts."""
_ROUNDING = 16 * float(np.finfo(float).eps)


def is_exact(value: object) -> bool:
    """Whether a value is, or is an array of, fractions or sympy expressions."""
    if isinstance(value, float):
        return False
    if isinstance(value, np.ndarray):
        return value.dtype.kind == "O"
    return isinstance(value, Fraction) or hasattr(type(value), "free_symbols")


def _exact(value: Any) -> Scalar:
    import sympy

    if isinstance(value, float):
        return sympy.Rational(repr(float(value)))  # 4.4 means 22/5.
    from wadati.geometry.probing import parts

    number = sympy.sympify(value, strict=True)
    if not isinstance(number, sympy.Expr) or number.is_Matrix:
        raise InputError(f"{value!r} is not a number. Give a number or a sympy expression.")
    decimals = {part: sympy.Rational(str(part)) for part in parts(number) if part.is_Float}
    return number.xreplace(decimals) if decimals else number


def _can_be_real(number: Scalar) -> bool:
    from wadati.geometry.probing import has_symbols, parts, signs

    if has_symbols(number):
        endless = any(
            part.is_Atom and part.is_number and not part.is_finite for part in parts(number)
        )
        return not endless and (len(parts(number)) > _SMALL or number.is_real is not False)
    return bool(signs(number) - {1j})


def scalar(value: Any, name: str) -> Scalar:
    """Check one number. Floats stay floats; exact values come back factored."""
    if is_exact(value) and not isinstance(value, np.ndarray):
        number = _exact(value)
        if _can_be_real(number):
            return tidy(number)
    elif isinstance(value, (float, Real)) and math.isfinite(value):
        return float(value) + 0.0
    raise InputError(f"{name} is {value!r}, but must be a finite real number.")


def positive(value: Any, name: str) -> Scalar:
    """Check one number that must be above zero."""
    number = scalar(value, name)
    if sign(number, unknown=1) <= 0:
        raise InputError(f"{name} is {show(number)}, but must be greater than 0.")
    return number


def checked_confidence(value: Any) -> float:
    """Check the probability of a confidence region or band."""
    confidence = float(scalar(value, "confidence"))
    if not 0 < confidence < 1:
        raise InputError(f"confidence is {confidence:g}, but must lie between 0 and 1, as in 0.95.")
    return confidence


def arrays(*values: Any) -> list[Array]:
    """Convert to arrays of one kind: all exact if any value is exact, else all float."""
    raw = [np.asarray(value) for value in values]
    if not any(map(is_exact, raw)):
        return [array.astype(float, copy=False) for array in raw]
    return [_each(_exact, array) for array in raw]


def _each(function: Any, array: Any) -> Array:
    return np.asarray(np.frompyfunc(function, 1, 1)(array), dtype=object)


def tidy(value: Scalar) -> Scalar:
    """Factor an exact value, which also cancels it. A float is returned as it is."""
    if not is_exact(value):
        return value
    from wadati.geometry.cancelling import cancel

    return cancel(_exact(value))


def sqrt(value: Any) -> Any:
    """Square root of a float, a sympy expression, or an array of either."""
    if not is_exact(value):
        return np.sqrt(value)
    from wadati.geometry.cancelling import root

    return _each(lambda item: root(_exact(item)), value)[()]


def sign(value: Scalar, tolerance: float = 0.0, *, unknown: int = 1) -> int:
    """-1, 0 or 1. Exact values ignore the tolerance, and give ``unknown`` if undecidable."""
    if not is_exact(value):
        return 0 if abs(value) <= tolerance else 1 if value > 0 else -1
    from wadati.geometry.probing import has_symbols, parts, signs

    value = _exact(value)
    found = signs(value)
    if found == {0}:
        return 0
    if not has_symbols(value):
        return next((side for side in (1, -1) if side in found), unknown)
    # Samples can show that a sign varies, but only algebra that it does not.
    if (
        found not in ({1}, {-1})
        or unknown in found
        or len(parts(value := tidy(value))) > 3 * _SMALL
    ):
        return unknown
    return 1 if value.is_positive else -1 if value.is_negative else unknown


def is_zero(values: Any, tolerance: Any = 0.0) -> Any:
    """Elementwise test for zero. A symbol that is not identically zero counts as non-zero."""
    if is_exact(values):
        from wadati.geometry.probing import signs

        return _each(lambda item: signs(_exact(item)) == {0}, values).astype(bool)
    return np.abs(values) <= tolerance


def tolerance_for(size: Scalar, *coordinates: Any) -> float:
    """The length that counts as zero in a figure of this size at these coordinates."""
    parts = [np.asarray(part) for part in (size, *coordinates)]
    if any(map(is_exact, parts)):
        return 0.0
    reach = max(abs(value) for part in parts for value in part.ravel().tolist())
    return RELATIVE_TOLERANCE * abs(float(size)) + _ROUNDING * reach


def show(value: Scalar, digits: int = 8) -> str:
    """A number as it appears in a repr or a message."""
    return str(value) if is_exact(value) else f"{value:.{digits}g}"
