"""What each operator of a term does: in floats and arrays of them, and in exact numbers."""

import math
import operator
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from wadati._core.scalars import sign, sqrt, tidy
from wadati._core.types import Expr
from wadati.errors import GeometryError

Operators = dict[str, Callable[..., Any]]

_FIELD_OPERATORS: Operators = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
}

FLOAT_OPERATORS: Operators = _FIELD_OPERATORS | {
    "power": operator.pow,
    "abs": abs,
    "sqrt": np.sqrt,
    "sign": lambda x: 1.0 - 2.0 * (x < 0),
    "floor": np.floor,
    "maximum": np.maximum,
    "sin_deg": lambda x: np.sin(x * (np.pi / 180)),
    "atan2_deg": lambda y, x: np.arctan2(y + 0.0, x + 0.0) * (180 / np.pi),
    "exp": np.exp,
    "log": np.log,
    "sinh": np.sinh,
    "less": operator.lt,
    "at_most": operator.le,
    "where": np.where,
}
"""A sketch's web page has the same operators, and no other arithmetic."""

SINGLE_FLOAT_OPERATORS: Operators = FLOAT_OPERATORS | {
    "where": lambda condition, then, otherwise: then if condition else otherwise,
    "maximum": lambda x, y: x if x > y or math.isnan(x) else y,
}
"""The same results for single numbers. numpy's own make arrays of them, which takes far longer."""


_MOST_BITS, _HIGHEST_EXPONENT = 13_000, 100
"""Python prints no integer of over 4,300 digits, and a few squarings more would take hours."""
_TOO_LARGE = "Its exact numbers have grown too long to work with. Use floats."


def _bounded(value: Expr) -> Expr:
    from wadati._symbolic.sampling import parts

    for part in [value] if value.is_Rational else parts(value):
        is_long = part.is_Rational and max(abs(part.p), part.q).bit_length() > _MOST_BITS
        if is_long or (part.is_Pow and part.exp.is_Rational and abs(part.exp) > _HIGHEST_EXPONENT):
            raise GeometryError(_TOO_LARGE)
    return value


def _known_sign(value: Expr) -> int | None:
    """-1, 0 or 1; None if it depends on the symbols."""
    if value.is_Rational:
        return int(value.p > 0) - int(value.p < 0)
    undecided = 2
    return None if (found := sign(value, unknown=undecided)) == undecided else found


def _is_zero(value: Expr) -> bool:
    from wadati._symbolic.sampling import signs

    return bool(value.p == 0 if value.is_Rational else signs(value) == {0})


def _is_negative(value: Expr) -> bool:
    return bool(value.p < 0 if value.is_Rational else sign(value, unknown=1) < 0)


@cache
def exact_operators() -> Operators:
    import sympy

    def modulus(value: Expr) -> Expr:
        side = _known_sign(value)
        return abs(tidy(value)) if side is None else side * value

    def sign_of(value: Expr) -> Expr:
        side = _known_sign(value)
        return tidy(value) / abs(tidy(value)) if side is None else sympy.Integer(side or 1)

    def maximum(first: Expr, second: Expr) -> Expr:
        side = _known_sign(first - second)
        if side is None:
            return (first + second + abs(tidy(first - second))) / 2
        return first if side > 0 else second

    def power(base: Expr, exponent: Expr) -> Expr:
        if exponent.is_number and abs(exponent) > _HIGHEST_EXPONENT:
            raise GeometryError(_TOO_LARGE)
        return _bounded(base) ** exponent

    return _FIELD_OPERATORS | {
        "power": power,
        "abs": modulus,
        "sqrt": sqrt,
        "sign": sign_of,
        "floor": lambda x: sympy.floor(tidy(x)),
        "maximum": maximum,
        "sin_deg": lambda x: sympy.sin(sympy.expand(x * sympy.pi / 180)),
        "atan2_deg": lambda y, x: sympy.atan2(tidy(y), tidy(x)) * 180 / sympy.pi,
        "exp": lambda x: sympy.exp(tidy(x)),
        "log": lambda x: sympy.log(tidy(x)),
        "sinh": lambda x: sympy.sinh(tidy(x)),
        "is_zero": _is_zero,
        "is_negative": _is_negative,
        "settled": lambda x: _bounded(x if x.is_Rational else tidy(_bounded(x))),
    }
