"""Tidy forms for the formulas that a derivation shows. The kernel checks each one."""

import sympy
from sympy import Expr

UNDEFINED = sympy.nan, sympy.zoo
SMOOTH = sympy.exp, sympy.sin, sympy.cos, sympy.sinh, sympy.cosh, sympy.atan, sympy.asinh
SYMPY_ERRORS = (ArithmeticError, NotImplementedError, TypeError, ValueError, sympy.PolynomialError)
"""What sympy raises when a problem is beyond it."""


def is_radical(part: Expr) -> bool:
    """Whether an expression is a power whose exponent is not known to be an integer."""
    return bool(part.is_Pow and not part.exp.is_integer)


def factor_radicands(value: Expr) -> Expr:
    """Factor under every root, modulus and logarithm, so that what has a known sign comes out."""
    value = value.replace(
        lambda part: is_radical(part) and (part.base.is_Add or part.base.is_Mul),
        lambda part: _factored_power(part.base, part.exp),
    )
    return value.replace(
        lambda part: isinstance(part, sympy.Abs | sympy.log | sympy.sign),
        lambda part: part.func(sympy.factor(part.args[0])),
    )


def _factored_power(base: Expr, exponent: Expr) -> Expr:
    factors = sympy.Mul.make_args(sympy.factor(base))
    rest = sympy.Mul(*[factor for factor in factors if not factor.is_positive])
    return sympy.Mul(*[f**exponent for f in factors if f.is_positive]) * rest**exponent


def combine_roots(value: Expr) -> Expr:
    """√a √b as √(ab), which is true if no more than one of a and b can be negative."""

    def join(product: Expr) -> Expr:
        for half in (sympy.S.Half, -sympy.S.Half):
            parts = sympy.Mul.make_args(product)
            roots = [part for part in parts if part.is_Pow and part.exp == half]
            if len(roots) > 1 and sum(not root.base.is_positive for root in roots) < 2:
                whole = sympy.expand(sympy.Mul(*[root.base for root in roots])) ** half
                product = sympy.Mul(whole, *[part for part in parts if part not in roots])
        return product

    return value.replace(lambda part: part.is_Mul, join)
