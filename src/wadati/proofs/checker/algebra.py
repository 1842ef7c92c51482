"""Prove a relation by exact rewriting. Failing to do so says nothing about its truth."""

from collections.abc import Iterator
from contextlib import suppress

import sympy
from sympy import Expr
from sympy.functions.elementary.hyperbolic import HyperbolicFunction, InverseHyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from wadati.proofs.checker.assumptions import parametrisations
from wadati.proofs.relations import Relation, difference

UNDEFINED = sympy.nan, sympy.zoo
SMOOTH = sympy.exp, sympy.sin, sympy.cos, sympy.sinh, sympy.cosh, sympy.atan, sympy.asinh
SYMPY_ERRORS = (ArithmeticError, NotImplementedError, TypeError, ValueError, sympy.PolynomialError)
"""What sympy raises when a problem is beyond it."""


def proves(relation: Relation, assumptions: tuple[Relation, ...]) -> bool:
    """Whether the relation is shown to hold wherever the assumptions do and it is defined."""
    gap = difference(relation).doit()
    if gap.has(*UNDEFINED):
        return False
    angles = {s for f in gap.atoms(TrigonometricFunction) for s in f.free_symbols}
    if relation.operator == "=" and _numerator(gap) == 0:
        return True
    cases = [gap.xreplace(case) for case in parametrisations(assumptions, frozenset(angles))]
    defined = [case for case in cases if not case.has(*UNDEFINED)]
    return bool(defined) and all(_has_sign(case, relation.operator) for case in defined)


def _has_sign(gap: Expr, operator: str) -> bool:
    """Whether the difference of the sides is shown to have the sign that an operator asks for."""
    if operator in ("<", ">", "!="):
        return is_positive(gap) or (operator == "!=" and is_positive(-gap))
    return (operator != "=" and is_positive(gap, or_zero=True)) or is_zero(gap)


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


def _numerator(value: Expr) -> Expr:
    return sympy.expand(sympy.together(value).as_numer_denom()[0])


def _with_arctangents(value: Expr) -> Expr:
    def sine(x: Expr) -> Expr:
        cosine = factor_radicands(sympy.sqrt(1 - x**2))
        return sympy.atan(sympy.factor(x / cosine)) if cosine.is_positive else sympy.asin(x)

    value = value.replace(sympy.acos, lambda x: sympy.pi / 2 - sympy.asin(x))
    return value.replace(sympy.asin, sine)


def _equivalent_forms(value: Expr) -> Iterator[Expr]:
    """The same value written in other ways, the cheapest first."""
    yield value
    if (joined := combine_roots(value)) != value:
        yield factor_radicands(joined)
    yield (value := factor_radicands(value))
    if value.has(TrigonometricFunction, HyperbolicFunction):
        yield (value := factor_radicands(sympy.expand_trig(value)))
        yield value.rewrite(sympy.exp)
    if value.has(sympy.asin, sympy.acos):
        yield _with_arctangents(value)
    if value.has(InverseHyperbolicFunction):
        yield factor_radicands(value.rewrite(sympy.log))
    yield (value := sympy.simplify(value))
    yield factor_radicands(value)
    yield sympy.simplify(sympy.logcombine(value.rewrite(sympy.log)))


def is_zero(value: Expr) -> bool:
    """Whether a value is shown to be identically zero."""
    with suppress(*SYMPY_ERRORS):
        forms = _equivalent_forms(value)
        return any(_numerator(form) == 0 for form in forms) or _is_constant_zero(value)
    return False


def _is_constant_zero(value: Expr) -> bool:
    """Whether a value is 0 where a positive symbol is 1, and is smooth with derivative 0."""
    for symbol in sympy.ordered(s for s in value.free_symbols if s.is_positive):
        parts = [part for part in value.atoms(sympy.Pow, sympy.Function) if part.has(symbol)]
        if all(map(_is_smooth, parts)) and _numerator(factor_radicands(value.diff(symbol))) == 0:
            return is_zero(value.subs(symbol, 1))
    return False


def is_positive(value: Expr, *, or_zero: bool = False) -> bool:
    """Whether a value is shown to be positive for all values of its symbols."""
    with suppress(*SYMPY_ERRORS):
        if _positive_by_factors(value, or_zero) or _increases_from_zero(value):
            return True
        return any(_positive_by_factors(form, or_zero) for form in _equivalent_forms(value))
    return False


def _increases_from_zero(value: Expr, order: int = 3) -> bool:
    """Whether a smooth value is not negative where a positive symbol is 0, and grows with it.

    Derivatives are tried up to the given order.
    """
    if not order or not value.atoms(sympy.Function):
        return False
    for symbol in sympy.ordered(s for s in value.free_symbols if s.is_positive):
        closed = value.xreplace({symbol: (dummy := sympy.Dummy(nonnegative=True))})
        parts = [part for part in closed.atoms(sympy.Pow, sympy.Function) if part.has(dummy)]
        if closed.is_real and all(map(_is_smooth, parts)) and value.subs(symbol, 0).is_nonnegative:
            slope = value.diff(symbol)
            if _positive_by_factors(slope, False) or _increases_from_zero(slope, order - 1):
                return True
    return False


def _is_smooth(part: Expr) -> bool:
    if part.is_Pow or isinstance(part, sympy.log):
        whole = part.is_Pow and part.exp.is_Integer and part.exp > 0
        return bool(whole or part.args[0].is_positive)
    return isinstance(part, SMOOTH) and bool(part.args[0].is_real)


def _positive_by_factors(value: Expr, or_zero: bool) -> bool:
    """Whether the signs of its factors, or of the terms of its numerator, make it positive."""

    def known(form: Expr) -> bool:
        return bool(form.is_nonnegative if or_zero else form.is_positive)

    if known(value) or known(value := sympy.factor(value)):
        return True
    numerator, denominator = value.as_numer_denom()
    if not (denominator.is_positive or denominator.is_negative):
        return False
    numerator = sympy.expand(numerator if denominator.is_positive else -numerator)
    for root in [part for part in numerator.atoms(sympy.Pow) if part.exp == sympy.S.Half]:
        # a + b √c has the sign of its larger term.
        linear = numerator.xreplace({root: (dummy := sympy.Dummy())}).as_poly(dummy)
        if linear is not None and linear.degree() == 1:
            b, a = (sympy.factor(part) for part in linear.all_coeffs())
            dominance = sympy.factor(b**2 * root.base - a**2)
            if b.is_positive and a.is_real and known(dominance):
                return True
            if a.is_positive and b.is_real and root.base.is_nonnegative and known(-dominance):
                return True
    return known(numerator)
