"""Values that sympy must leave as they are, since it would be slow or wrong about them."""

from typing import Any

import sympy
from sympy import Expr

_HIGHEST_ROOT_OF_A_NUMBER = 12
"""sympy takes whole powers out from under a root, and for higher roots the numbers grow huge."""
_HIGHEST_POWER = 1000


def printed(printer: Any, value: Expr) -> str:
    """A part of a formula, as one of sympy's printers writes it with no brackets round it."""
    return str(printer.parenthesize(value, 0))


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
        return f"({printed(printer, sympy.Pow(*self.args, evaluate=False))})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = printed(printer, sympy.Pow(*self.args, evaluate=False))
        return text if exp is None else rf"\left({text}\right)^{{{exp}}}"


def power(base: Expr, exponent: Expr) -> Expr:
    """A power, which is held as a :class:`Power` if sympy would be slow to work it out."""
    has_number = base.is_number or abs(base.as_coeff_Mul()[0]) != 1
    constant = exponent.as_coeff_Add()[0]
    if constant.is_Rational and base not in (0, 1, -1, sympy.E):
        highest_root = _HIGHEST_ROOT_OF_A_NUMBER if has_number else _HIGHEST_POWER
        if constant.q > highest_root or (has_number and abs(constant) > _HIGHEST_POWER):
            return Power(base, exponent)
    return base**exponent


class Sealed(sympy.Function):
    """Just its argument, which balls and the prover can see, and sympy's own rules cannot."""

    nargs = 1
    is_number = False

    def fdiff(self, argindex: int = 1) -> Expr:
        return sympy.S.One

    def _eval_evalf(self, bits: int) -> None:
        return None

    def _sympystr(self, printer: Any) -> str:
        (value,) = self.args
        return printed(printer, value) if value.is_Function else f"({printed(printer, value)})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = rf"\left({printed(printer, self.args[0])}\right)"
        return text if exp is None else f"{text}^{{{exp}}}"
