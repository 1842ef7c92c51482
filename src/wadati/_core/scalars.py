"""One arithmetic for floats and exact numbers, and the tolerance that floats need.

Kernels work on float arrays and on object arrays of sympy expressions alike. sympy is imported
only once a caller has passed an exact number.
"""

from collections.abc import Callable
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.types import Array, Expr, Mask, Scalar, ScalarOrArray
from wadati.errors import InputError

RELATIVE_TOLERANCE = 1e-9
"""Lengths closer than this fraction of the figure's size are equal."""
SMALL_EXPRESSION = 40
"""sympy is asked about expressions of at most this many parts."""
ROUNDING = 16 * float(np.finfo(float).eps)
"""The share of a float that a few operations may lose."""


def is_exact(value: object) -> bool:
    """Whether a value is, or is an array of, fractions or sympy expressions."""
    if isinstance(value, float):
        return False
    if isinstance(value, np.ndarray):
        return bool(value.dtype.kind == "O")
    return isinstance(value, Fraction) or hasattr(type(value), "free_symbols")


def as_exact(value: object) -> Expr:
    """A number as a sympy expression, with each decimal as the fraction that it shows."""
    import sympy

    if isinstance(value, float):
        return sympy.Rational(repr(float(value)))  # 4.4 means 22/5.
    from wadati._symbolic.sampling import parts

    number = sympy.sympify(value, strict=True)
    if not isinstance(number, sympy.Expr) or number.is_Matrix:
        raise InputError(f"{value!r} is not a number. Give a number or a sympy expression.")
    decimals = {part: sympy.Rational(str(part)) for part in parts(number) if part.is_Float}
    return number.xreplace(decimals) if decimals else number


def arrays(*values: ArrayLike | Scalar) -> list[Array]:
    """Convert to arrays of one kind: all exact if any value is exact, else all float."""
    raw = [np.asarray(value) for value in values]
    if not any(map(is_exact, raw)):
        return [array.astype(float, copy=False) for array in raw]
    return [_each(as_exact, array) for array in raw]


def _each(function: Callable[[Expr], object], array: ScalarOrArray) -> Array:
    return np.asarray(np.frompyfunc(function, 1, 1)(array), dtype=object)


def tidy(value: Scalar) -> Scalar:
    """Factor an exact value, which also cancels it. A float is returned as it is."""
    if not is_exact(value):
        return value
    from wadati._symbolic.cancelling import cancel

    return cancel(as_exact(value))


def sqrt(value: ScalarOrArray) -> ScalarOrArray:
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

    exact = as_exact(value)
    found = signs(exact)
    if found == {0}:
        return 0
    if not has_symbols(exact):
        return next((side for side in (1, -1) if side in found), unknown)
    # Samples can show that a sign varies, but only algebra that it does not.
    if (
        found not in ({1}, {-1})
        or unknown in found
        or len(parts(exact := tidy(exact))) > 3 * SMALL_EXPRESSION
    ):
        return unknown
    return 1 if exact.is_positive else -1 if exact.is_negative else unknown


def is_zero(values: ScalarOrArray, tolerance: ScalarOrArray = 0.0) -> Mask:
    """Elementwise test for zero. A symbol that is not identically zero counts as non-zero."""
    if is_exact(values):
        from wadati._symbolic.sampling import signs

        return _each(lambda item: signs(as_exact(item)) == {0}, values).astype(bool)
    is_small: Mask = np.abs(values) <= tolerance
    return is_small


def tolerance_for(size: Scalar, *coordinates: ArrayLike) -> float:
    """The length that counts as zero in a figure of this size at these coordinates."""
    parts = [np.asarray(part) for part in (size, *coordinates)]
    if any(map(is_exact, parts)):
        return 0.0
    reach = max(abs(value) for part in parts for value in part.ravel().tolist())
    return RELATIVE_TOLERANCE * abs(float(size)) + ROUNDING * float(reach)


def show(value: Scalar, digits: int = 8) -> str:
    """A number as it appears in a repr or a message."""
    return str(value) if is_exact(value) else f"{value:.{digits}g}"


def brief(value: Scalar) -> str:
    """A number to about the precision of a drawing."""
    if not is_exact(value):
        return show(value, 3) if abs(value) < 100 else f"{value:,.0f}"
    exact = as_exact(value)
    return brief(float(exact)) if exact.is_number and exact.count_ops() > 6 else show(exact)
