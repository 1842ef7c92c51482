"""The few kinds of expression that sympy lacks, and evaluation that is quick and right."""

from collections.abc import Mapping
from typing import Any

import sympy
from sympy import Expr
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from wadati.proofs.checker.enclosures import FIRST_BITS, ball
from wadati.proofs.checker.held import Power, Sealed, power, printed
from wadati.proofs.relations import Relation

__all__ = ["BINDING", "BigO", "Power", "TwoSidedLimit", "evaluated", "evaluated_sides", "power"]

_ROUGH_BITS = 16
"""sympy finds the sign of a function's value from about this many bits of its argument."""
_INVERSE_COTANGENTS = (sympy.acot, sympy.acoth)
BINDING = (sympy.Derivative, sympy.Integral, sympy.Limit, sympy.Subs, sympy.Sum, sympy.Product)
"""These have a variable of their own, in whose place no value can simply be put."""


class BigO(sympy.Function):
    """``O(x**4)``: what is no larger than a multiple of its argument, as that goes to 0."""

    nargs = 1

    def _sympystr(self, printer: Any) -> str:
        return f"O({printed(printer, self.args[0])})"

    def _latex(self, printer: Any) -> str:
        return rf"O\left({printed(printer, self.args[0])}\right)"


class TwoSidedLimit(sympy.Limit):
    """``limit(f, x, a)``: from both sides, unless ``a`` is infinite."""

    def __new__(cls, value: Expr, variable: Expr, point: Expr, *_: object) -> "TwoSidedLimit":
        return sympy.Limit.__new__(cls, value, variable, point, "+-")  # type: ignore[no-any-return]


def evaluated(tree: Expr, values: Mapping[Expr, Expr] | None = None) -> Expr:
    """An expression as sympy would have built it, with ``values`` in place of some of its parts.

    This forgets where it is defined, as x/x becomes 1. Calculus is left undone.
    """
    known = dict(values or {})

    def rebuilt(part: Expr) -> Expr:
        if isinstance(part, sympy.CRootOf):
            return part
        if part not in known and isinstance(part, BINDING) and part.has(*(values or ())):
            known[part] = evaluated(part).subs(values, simultaneous=True)
        if part not in known:
            known[part] = _built(part, [rebuilt(one) for one in part.args]) if part.args else part
        return known[part]

    return rebuilt(tree)


def _built(part: Expr, arguments: list[Expr]) -> Expr:
    if isinstance(part, sympy.re | sympy.im) and not arguments[0].is_real:
        return part.func(*arguments, evaluate=False)  # sympy would spell it out at great length.
    if isinstance(part, Sealed):
        return arguments[0]  # It is sealed again if that is still needed.
    if isinstance(part, sympy.Max | sympy.Min):
        try:
            return part.func(*arguments)
        except ValueError:  # A value is not real, or sympy cannot tell that it is.
            return part.func(*(Sealed(one) if one.is_number else one for one in arguments))
    if _has_a_false_rule(part, arguments):
        return part.func(Sealed(arguments[0]), *arguments[1:])
    value = power(*arguments) if isinstance(part, sympy.Pow | Power) else part.func(*arguments)
    return Sealed(value) if _may_be_misjudged(value) else value


def _has_a_false_rule(part: Expr, arguments: list[Expr]) -> bool:
    """sympy takes acot(-x) for -acot(x), which fails at 0, and errs in sin(acot x) and its like."""
    first = arguments[0]
    if isinstance(part, _INVERSE_COTANGENTS):
        may_be_zero = not first.is_number and first.is_zero is not False
        return may_be_zero and part.func(first) != part.func(first, evaluate=False)
    if isinstance(part, sympy.atan2):  # atan2(0, x) would become cases, one of them nan.
        return bool(first == 0) and not (arguments[1].is_positive or arguments[1].is_negative)
    is_circular = isinstance(part, TrigonometricFunction | HyperbolicFunction)
    return is_circular and first.has(*_INVERSE_COTANGENTS)


def _may_be_misjudged(value: Expr) -> bool:
    """Whether a number's sign is in doubt. sympy gives one even to sin(log 6 - log 2 - log 3)."""
    if not isinstance(value, Expr) or not value.args or not value.is_number:
        return False
    rough = ball(value, {}, _ROUGH_BITS if value.is_Function else FIRST_BITS)
    if rough is None:
        return ball(value, {}) is not None
    return any(part.contains(0) and not part.is_zero() for part in (rough.real, rough.imag))


def evaluated_sides(relation: Relation, values: Mapping[Expr, Expr] | None = None) -> Relation:
    """A relation with both sides :func:`evaluated`."""
    left, right = (evaluated(side, values) for side in (relation.left, relation.right))
    return Relation(left, right, relation.operator)
