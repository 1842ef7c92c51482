"""The few kinds of expression that sympy lacks, and evaluation that cannot run away."""

from collections.abc import Mapping
from typing import Any

import sympy
from flint import arb, fmpz_poly
from sympy import Expr

from wadati.proofs.relations import Relation

_HIGHEST_ROOT_OF_A_NUMBER = 12
"""sympy takes whole powers out from under a root, and for higher roots the numbers grow huge."""
_HIGHEST_POWER = 1000
BINDING = (sympy.Derivative, sympy.Integral, sympy.Limit, sympy.Subs, sympy.Sum, sympy.Product)
"""These have a variable of their own, in whose place no value can simply be put."""


class Power(sympy.Function):
    """``base ** exponent``, exact but never worked out: 12^0.123456789 would fill the memory."""

    nargs = 2

    def fdiff(self, argindex: int = 1) -> Expr:
        base, exponent = self.args
        return exponent * power(base, exponent - 1) if argindex == 1 else self * sympy.log(base)

    def _eval_evalf(self, bits: int) -> Expr | None:
        return sympy.Pow(*self.args, evaluate=False)._eval_evalf(bits) if self.is_number else None

    def _eval_is_extended_positive(self) -> bool | None:
        base, exponent = self.args
        return True if base.is_positive and exponent.is_real else None

    def _sympystr(self, printer: Any) -> str:
        return f"({printer._print(sympy.Pow(*self.args, evaluate=False))})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = printer._print(sympy.Pow(*self.args, evaluate=False))
        return str(text) if exp is None else rf"\left({text}\right)^{{{exp}}}"


class BigO(sympy.Function):
    """``O(x**4)``: what is no larger than a multiple of its argument, as that goes to 0."""

    nargs = 1

    def _sympystr(self, printer: Any) -> str:
        return f"O({printer._print(self.args[0])})"

    def _latex(self, printer: Any) -> str:
        return rf"O\left({printer._print(self.args[0])}\right)"


class TwoSidedLimit(sympy.Limit):
    """``limit(f, x, a)``: from both sides, unless ``a`` is infinite."""

    def __new__(cls, value: Expr, variable: Expr, point: Expr, *_: object) -> "TwoSidedLimit":
        return sympy.Limit.__new__(cls, value, variable, point, "+-")  # type: ignore[no-any-return]


def root_enclosure(root: sympy.CRootOf) -> arb:
    """A ball around a real root of a polynomial, at flint's present precision."""
    polynomial = fmpz_poly([int(one) for one in reversed(root.poly.all_coeffs())])
    real = [ball.real for ball, _ in polynomial.complex_roots() if ball.imag.is_zero()]
    return sorted(real, key=arb.mid)[int(root.index)]


def power(base: Expr, exponent: Expr) -> Expr:
    """A power, which is held as a :class:`Power` if sympy would be slow to work it out."""
    has_number = base.is_number or abs(base.as_coeff_Mul()[0]) != 1
    constant = exponent.as_coeff_Add()[0]
    if constant.is_Rational and base not in (0, 1, -1, sympy.E):
        highest_root = _HIGHEST_ROOT_OF_A_NUMBER if has_number else _HIGHEST_POWER
        if constant.q > highest_root or (has_number and abs(constant) > _HIGHEST_POWER):
            return Power(base, exponent)
    return base**exponent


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
    return power(*arguments) if isinstance(part, sympy.Pow | Power) else part.func(*arguments)


def evaluated_sides(relation: Relation, values: Mapping[Expr, Expr] | None = None) -> Relation:
    """A relation with both sides :func:`evaluated`."""
    left, right = (evaluated(side, values) for side in (relation.left, relation.right))
    return Relation(left, right, relation.operator)
