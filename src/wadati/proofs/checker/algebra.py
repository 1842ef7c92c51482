"""Prove a relation by exact rewriting. Failing to do so says nothing about its truth."""

from collections.abc import Callable, Iterator
from contextlib import suppress

import sympy
from sympy.functions.elementary.hyperbolic import HyperbolicFunction, InverseHyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from wadati.proofs.checker.assumptions import charts
from wadati.proofs.relations import Expr, Relation, excess

UNDEFINED = sympy.nan, sympy.zoo
SMOOTH = sympy.exp, sympy.sin, sympy.cos, sympy.sinh, sympy.cosh, sympy.atan, sympy.asinh
GIVES_UP = (ArithmeticError, NotImplementedError, TypeError, ValueError, sympy.PolynomialError)
"""What sympy raises when a problem is beyond it."""


def proves(relation: Relation, assumptions: tuple[Relation, ...]) -> bool:
    """Whether the relation is shown to hold wherever the assumptions do and it is defined."""
    amount = excess(relation).doit()
    if amount.has(*UNDEFINED):
        return False
    angles = {s for f in amount.atoms(TrigonometricFunction) for s in f.free_symbols}
    tests: dict[str, Callable[[Expr], bool]] = {
        "=": is_zero,
        "!=": lambda value: is_positive(value) or is_positive(-value),
        ">": is_positive,
        ">=": lambda value: is_positive(value, or_zero=True) or is_zero(value),
    }
    holds = tests[relation.operator.replace("<", ">")]
    if relation.operator == "=" and _numerator(amount) == 0:
        return True
    cases = [amount.xreplace(chart) for chart in charts(assumptions, frozenset(angles))]
    defined = [case for case in cases if not case.has(*UNDEFINED)]
    return bool(defined) and all(holds(case) for case in defined)


def open_roots(value: Expr) -> Expr:
    """Factor under every root, modulus and logarithm, so that what has a known sign comes out."""
    value = value.replace(
        lambda part: (
            part.is_Pow and not part.exp.is_integer and part.base.is_Add | part.base.is_Mul
        ),
        lambda part: _root(part.base, part.exp),
    )
    return value.replace(
        lambda part: isinstance(part, sympy.Abs | sympy.log | sympy.sign),
        lambda part: part.func(sympy.factor(part.args[0])),
    )


def _root(base: Expr, exponent: Expr) -> Expr:
    factors = sympy.Mul.make_args(sympy.factor(base))
    rest = sympy.Mul(*[factor for factor in factors if not factor.is_positive])
    return sympy.Mul(*[f**exponent for f in factors if f.is_positive]) * rest**exponent


def join_roots(value: Expr) -> Expr:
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


def _arctangents(value: Expr) -> Expr:
    def sine(x: Expr) -> Expr:
        cosine = open_roots(sympy.sqrt(1 - x**2))
        return sympy.atan(sympy.factor(x / cosine)) if cosine.is_positive else sympy.asin(x)

    value = value.replace(sympy.acos, lambda x: sympy.pi / 2 - sympy.asin(x))
    return value.replace(sympy.asin, sine)


def _forms(value: Expr) -> Iterator[Expr]:
    """The same value written in other ways, the cheapest first."""
    yield value
    if (joined := join_roots(value)) != value:
        yield open_roots(joined)
    yield (value := open_roots(value))
    if value.has(TrigonometricFunction, HyperbolicFunction):
        yield (value := open_roots(sympy.expand_trig(value)))
        yield value.rewrite(sympy.exp)
    if value.has(sympy.asin, sympy.acos):
        yield _arctangents(value)
    if value.has(InverseHyperbolicFunction):
        yield open_roots(value.rewrite(sympy.log))
    yield (value := sympy.simplify(value))
    yield open_roots(value)
    yield sympy.simplify(sympy.logcombine(value.rewrite(sympy.log)))


def is_zero(value: Expr) -> bool:
    with suppress(*GIVES_UP):
        return any(_numerator(form) == 0 for form in _forms(value)) or _level(value)
    return False


def _level(value: Expr) -> bool:
    """Whether a value is 0 where a positive symbol is 1, and is smooth with no slope in it."""
    for symbol in sympy.ordered(s for s in value.free_symbols if s.is_positive):
        parts = [part for part in value.atoms(sympy.Pow, sympy.Function) if part.has(symbol)]
        if all(map(_smooth, parts)) and _numerator(open_roots(value.diff(symbol))) == 0:
            return is_zero(value.subs(symbol, 1))
    return False


def is_positive(value: Expr, *, or_zero: bool = False) -> bool:
    with suppress(*GIVES_UP):
        if _plainly_positive(value, or_zero) or _rises(value, 3):
            return True
        return any(_plainly_positive(form, or_zero) for form in _forms(value))
    return False


def _rises(value: Expr, depth: int) -> bool:
    """Whether a smooth value is not negative where a positive symbol is 0, and grows with it."""
    if not depth or not value.atoms(sympy.Function):
        return False
    for symbol in sympy.ordered(s for s in value.free_symbols if s.is_positive):
        closed = value.xreplace({symbol: (mark := sympy.Dummy(nonnegative=True))})
        parts = [part for part in closed.atoms(sympy.Pow, sympy.Function) if part.has(mark)]
        if closed.is_real and all(map(_smooth, parts)) and value.subs(symbol, 0).is_nonnegative:
            slope = value.diff(symbol)
            if _plainly_positive(slope, False) or _rises(slope, depth - 1):
                return True
    return False


def _smooth(part: Expr) -> bool:
    if part.is_Pow or isinstance(part, sympy.log):
        whole = part.is_Pow and part.exp.is_Integer and part.exp > 0
        return bool(whole or part.args[0].is_positive)
    return isinstance(part, SMOOTH) and bool(part.args[0].is_real)


def _plainly_positive(value: Expr, or_zero: bool) -> bool:
    def known(form: Expr) -> bool:
        return bool(form.is_nonnegative if or_zero else form.is_positive)

    if known(value) or known(value := sympy.factor(value)):
        return True
    top, bottom = value.as_numer_denom()
    if not (bottom.is_positive or bottom.is_negative):
        return False
    top = sympy.expand(top if bottom.is_positive else -top)
    for root in [part for part in top.atoms(sympy.Pow) if part.exp == sympy.S.Half]:
        # a + b √c has the sign of its larger term.
        line = top.xreplace({root: (mark := sympy.Dummy())}).as_poly(mark)
        if line is not None and line.degree() == 1:
            b, a = (sympy.factor(part) for part in line.all_coeffs())
            lead = sympy.factor(b**2 * root.base - a**2)
            if b.is_positive and a.is_real and known(lead):
                return True
            if a.is_positive and b.is_real and root.base.is_nonnegative and known(-lead):
                return True
    return known(top)
