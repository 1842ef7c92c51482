"""Integrals, found by any means and proved by differentiating."""

from collections.abc import Iterator
from itertools import permutations

import sympy

from wadati.proofs.checker.algebra import SMOOTH, UNDEFINED, open_roots
from wadati.proofs.checker.builder import Stuck, Work
from wadati.proofs.checker.counterexamples import holds, points
from wadati.proofs.relations import Expr, Relation, above, put, symbols_of


def integrate(work: Work, text: str, label: Expr, integrand: Expr, variable: Expr) -> Expr:
    """The integral from 0 to ``variable``.

    The check is that it is 0 at 0, has the integrand as its slope, and has no jump between.
    """
    constant, varying = sympy.factor_terms(integrand).as_independent(variable, as_Add=False)
    found = _real_logarithms(work, _antiderivative(varying, variable))
    found = _paired_logarithms(found, variable)
    found = constant * (found - found.subs(variable, 0))
    if found.has(sympy.Integral, sympy.Piecewise, sympy.RootSum, sympy.oo, *UNDEFINED):
        raise Stuck(f"sympy found no closed form for the integral of {integrand} in {variable}.")

    def check(value: Expr) -> list[Relation]:
        start = Relation(value.subs(variable, 0), 0)
        return [Relation(value.diff(variable), integrand), start, *_unbroken(value, variable)]

    return work.claim(text, {label: sympy.factor_terms(found)}, check)


def _antiderivative(integrand: Expr, variable: Expr) -> Expr:
    """Term by term, with constants kept out of sympy's way."""
    if integrand.is_rational_function(variable):
        terms = sympy.apart(integrand, variable)
    else:
        top, bottom = integrand.as_numer_denom()
        parts = sympy.Add.make_args(sympy.expand_mul(top, deep=False))
        terms = sympy.Add(*[part / bottom for part in parts])
    pairs = [term.as_independent(variable, as_Add=False) for term in sympy.Add.make_args(terms)]
    return sum(constant * _of_term(part, variable) for constant, part in pairs)


def _of_term(integrand: Expr, variable: Expr) -> Expr:
    """sympy's integral, after a substitution that clears a root of A - B x² if there is one."""
    roots = {p.base for p in integrand.atoms(sympy.Pow) if not p.exp.is_integer and p.has(variable)}
    square = roots.pop().as_poly(variable) if len(roots) == 1 else None
    if square is not None and square.degree() == 2 and square.LC().is_negative:
        b, middle, a = square.all_coeffs()
        tangent = sympy.Dummy(positive=True)
        if middle == 0 and a.is_positive and not _plain(integrand, square.as_expr()):
            new = sympy.sqrt(-a / b) * tangent / sympy.sqrt(1 + tangent**2)
            changed = sympy.factor(open_roots(integrand.subs(variable, new) * new.diff(tangent)))
            constant, varying = changed.as_independent(tangent, as_Add=False)
            back = variable * sympy.sqrt(-b) / sympy.sqrt(square.as_expr())
            return constant * sympy.integrate(varying, tangent).subs(tangent, back)
    if not integrand.is_rational_function(variable):
        return sympy.integrate(integrand, variable, conds="none", meijerg=False)
    top, bottom = (part.as_poly(variable) for part in integrand.as_numer_denom())
    if top.is_ground and bottom.degree() == 2 and bottom.nth(1) == 0:
        ratio = bottom.LC() / bottom.nth(0)
        if ratio.is_positive:
            rate = sympy.sqrt(ratio)
            return top.LC() * sympy.atan(rate * variable) / (rate * bottom.nth(0))
    return sympy.integrate(integrand, variable, conds="none")


def _plain(integrand: Expr, square: Expr) -> bool:
    """Whether this is just the root of 1 - x² or its reciprocal, which give an arcsine."""
    unit = square.is_Add and square.as_coeff_Add()[0] == 1 and len(square.free_symbols) == 1
    return unit and integrand in (sympy.sqrt(square), 1 / sympy.sqrt(square))


def _real_logarithms(work: Work, value: Expr) -> Expr:
    """log(-u) in place of log(u) where u is negative. The slope is the same."""

    def real(argument: Expr) -> Expr:
        test, given = above(argument), work.sheet.assumptions
        sample = points(given, symbols_of(test, *given), 1)
        return sympy.log(-argument if sample and holds(put(test, sample[0])) is False else argument)

    return value.replace(sympy.log, real)


def _paired_logarithms(value: Expr, variable: Expr) -> Expr:
    """log(c + u) - log(c - u) as 2 artanh(u / c)."""
    logarithms = [part for part in sympy.ordered(value.atoms(sympy.log)) if part.has(variable)]
    for one, other in permutations(logarithms, 2):
        total, mark = sympy.expand(one.args[0] + other.args[0]), sympy.Dummy()
        if total.has(variable) or sympy.expand(value.xreplace({one: mark, other: mark})).has(mark):
            continue
        share = sympy.together(sympy.expand(one.args[0] - other.args[0]) / total)
        return value.xreplace({one: 2 * sympy.atanh(share), other: sympy.S.Zero})
    return value


def _unbroken(value: Expr, variable: Expr) -> Iterator[Relation]:
    """Conditions that keep every part of a formula away from poles and branch cuts."""
    for part in sympy.ordered(value.atoms(sympy.Pow, sympy.Function)):
        if not part.has(variable) or isinstance(part, SMOOTH):
            continue
        if part.is_Pow and part.exp.is_integer:
            yield from [] if part.exp.is_positive else [Relation(part.base, 0, "!=")]
        elif part.is_Pow or isinstance(part, sympy.log):
            yield above(part.args[0])
        elif isinstance(part, sympy.asin | sympy.acos | sympy.atanh):
            yield above(1, part.args[0] ** 2)
        else:
            raise Stuck(f"The integral holds {part.func}, which cannot be shown to have no jump.")
