"""One arithmetic for floats and exact numbers, and the tolerance that floats need.

Kernels work on float arrays and on object arrays of sympy expressions alike. sympy is imported
only once a caller has passed an exact number.
"""

from fractions import Fraction
from typing import Any

import numpy as np

from wadati._core.types import Array, Scalar
from wadati.errors import InputError

RELATIVE_TOLERANCE = 1e-9
"""Lengths closer than this fraction of the figure's size are equal."""
SMALL_EXPRESSION = 40
"""sympy is asked about expressions of at most this many parts."""
_ROUNDING = 16 * float(np.finfo(float).eps)


def is_exact(value: object) -> bool:
    """Whether a value is, or is an array of, fractions or sympy expressions."""
    if isinstance(value, float):
        return False
    if isinstance(value, np.ndarray):
        return value.dtype.kind == "O"
    return isinstance(value, Fraction) or hasattr(type(value), "free_symbols")


def as_exact(value: Any) -> Scalar:
    import sympy

    if isinstance(value, float):
        return sympy.Rational(repr(float(value)))  # 4.4 means 22/5.
    from wadati._symbolic.sampling import parts

    number = sympy.sympify(value, strict=True)
    if not isinstance(number, sympy.Expr) or number.is_Matrix:
        raise InputError(f"{value!r} is not a number. Give a number or a sympy expression.")
    decimals = {part: sympy.Rational(str(part)) for part in parts(number) if part.is_Float}
    return number.xreplace(decimals) if decimals else number


def arrays(*values: Any) -> list[Array]:
    """Convert to arrays of one kind: all exact if any value is exact, else all float."""
    raw = [np.asarray(value) for value in values]
    if not any(map(is_exact, raw)):
        return [array.astype(float, copy=False) for array in raw]
    return [_each(as_exact, array) for array in raw]


def _each(function: Any, array: Any) -> Array:
    return np.asarray(np.frompyfunc(function, 1, 1)(array), dtype=object)


def tidy(value: Scalar) -> Scalar:
    """Factor an exact value, which also cancels it. A float is returned as it is."""
    if not is_exact(value):
        return value
    from wadati._symbolic.cancelling import cancel

    return cancel(as_exact(value))


def sqrt(value: Any) -> Any:
    """Square root of a float, a sympy expression, or an array of either."""
    if not is_exact(value):
        return np.sqrt(value)
    from wadati._symbolic.cancelling import root

    return _each(lambda item: root(as_exact(item)), value)[()]


def sign(value: Scalar, tolerance: float = 0.0, *, unknown: int = 1) -> int:
    """-1, 0 or 1. Exact values ignore the tolerance, and give ``unknown`` if undecidable."""
    if not is_exact(value):
        return 0 if abs(value) <= tolerance else 1 if value > 0 else -1
    from wadati._symbolic.sampling import has_symbols, parts, signs

    value = as_exact(value)
    found = signs(value)
    if found == {0}:
        return 0
    if not has_symbols(value):
        return next((side for side in (1, -1) if side in found), unknown)
    # Samples can show that a sign varies, but only algebra that it does not.
    if (
        found not in ({1}, {-1})
        or unknown in found
        or len(parts(value := tidy(value))) > 3 * SMALL_EXPRESSION
    ):
        return unknown
    return 1 if value.is_positive else -1 if value.is_negative else unknown


def is_zero(values: Any, tolerance: Any = 0.0) -> Any:
    """Elementwise test for zero. A symbol that is not identically zero counts as non-zero."""
    if is_exact(values):
        from wadati._symbolic.sampling import signs

        return _each(lambda item: signs(as_exact(item)) == {0}, values).astype(bool)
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


def brief(value: Scalar) -> str:
    """A number to about the precision of a drawing."""
    if is_exact(value) and value.is_number and value.count_ops() > 6:
        return brief(float(value))
    return show(value, 3) if is_exact(value) or abs(value) < 100 else f"{value:,.0f}"
