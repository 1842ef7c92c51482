"""Where a formula is defined. Roots and logarithms of negative numbers are: they are complex."""

from collections.abc import Callable, Iterator

import sympy
from sympy import Expr

from wadati.proofs.checker.expressions import Power, evaluated
from wadati.proofs.relations import Relation


def _zero_unless_real(*values: Expr) -> list[Expr]:
    unsure = [sympy.im(one, evaluate=False) for one in values if not one.is_real]
    return [1 - sympy.sign(part, evaluate=False) ** 2 for part in unsure]


_NOT_ZERO: dict[type, Callable[..., list[Expr]]] = {
    sympy.log: lambda z, *base: [z, *base, *(one - 1 for one in base)],
    sympy.tan: lambda z: [sympy.cos(z)],
    sympy.sec: lambda z: [sympy.cos(z)],
    sympy.cot: lambda z: [sympy.sin(z)],
    sympy.csc: lambda z: [sympy.sin(z)],
    sympy.tanh: lambda z: [sympy.cosh(z)],
    sympy.sech: lambda z: [sympy.cosh(z)],
    sympy.coth: lambda z: [sympy.sinh(z)],
    sympy.csch: lambda z: [sympy.sinh(z)],
    sympy.atan: lambda z: [1 + z**2],
    sympy.acot: lambda z: [1 + z**2],
    sympy.atanh: lambda z: [1 - z**2],
    sympy.acoth: lambda z: [1 - z**2],
    sympy.asec: lambda z: [z],
    sympy.acsc: lambda z: [z],
    sympy.arg: lambda z: [z],
    sympy.atan2: lambda y, x: [x**2 + y**2],
    sympy.elliptic_k: lambda m: [1 - m],
    sympy.Max: _zero_unless_real,
    sympy.Min: _zero_unless_real,
}
"""For each function that has singular points, the values that are 0 just there."""
_WITH_OWN_DOMAIN = (sympy.Integral, sympy.Limit, sympy.Sum, sympy.Product, sympy.Piecewise)
"""What is inside these need not be defined at the point where they are evaluated."""


def conditions_of(*trees: Expr) -> tuple[Relation, ...]:
    """The relations that hold just where the formulas are defined, with the innermost first."""
    seen: set[Expr] = set()

    def walk(part: Expr) -> Iterator[Relation]:
        if part in seen or isinstance(part, _WITH_OWN_DOMAIN):
            return
        seen.add(part)
        for argument in part.args:
            yield from walk(argument)
        for value in _values_that_are_not_zero(part):
            if not (value.is_Rational and value != 0):
                yield Relation(value, 0, "!=")

    return tuple(dict.fromkeys(condition for tree in trees for condition in walk(tree)))


def _values_that_are_not_zero(part: Expr) -> list[Expr]:
    if part in (sympy.nan, sympy.zoo):
        return [sympy.S.Zero]
    if isinstance(part, sympy.Pow | Power):
        base, exponent = map(evaluated, part.args)
        if exponent.is_nonnegative or (base.is_number and base.is_zero is False):
            return []
        if exponent.is_negative:
            return [base]
        # 0^0 is 1, and 0^w is 0 if the real part of w is positive. Any other 0^w is undefined.
        is_regular = sympy.Max(sympy.re(exponent), 0) + 1 - abs(sympy.sign(exponent))
        return [abs(base) + is_regular]
    rule = _NOT_ZERO.get(type(part))
    return rule(*map(evaluated, part.args)) if rule else []
