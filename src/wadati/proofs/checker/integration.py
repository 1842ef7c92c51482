"""Integrals, found by any means and proved by differentiating."""

from collections.abc import Iterator
from itertools import permutations

import sympy
from sympy import Expr

from wadati.proofs.brackets import put_back
from wadati.proofs.checker.builder import ProofBuilder, StepError
from wadati.proofs.checker.counterexamples import seems_false
from wadati.proofs.checker.rewriting import SMOOTH, UNDEFINED, factor_radicands, is_radical
from wadati.proofs.relations import Relation, greater


def integrate(proof: ProofBuilder, text: str, label: Expr, integrand: Expr, variable: Expr) -> Expr:
    """The integral from 0 to ``variable``.

    The check is that it is 0 at 0, has the integrand as its derivative, and is continuous.
    """
    constant, varying = sympy.factor_terms(integrand).as_independent(variable, as_Add=False)
    found = _real_logarithms(proof, _antiderivative(varying, variable))
    found = _paired_logarithms(found, variable)
    found = constant * (found - found.subs(variable, 0))
    if found.has(sympy.Integral, sympy.Piecewise, sympy.RootSum, sympy.oo, *UNDEFINED):
        problem = f"the integral of {integrand} in {variable}"
        raise StepError(f"sympy found no closed form for {problem}.")

    def check(value: Expr) -> list[Relation]:
        slope = Relation(sympy.Derivative(value, variable), integrand)
        start = put_back(Relation(value, 0), {variable: sympy.S.Zero})
        return [slope, start, *_continuity_conditions(value, variable)]

    return proof.claim(text, {label: sympy.factor_terms(found)}, check)


def _antiderivative(integrand: Expr, variable: Expr) -> Expr:
    """Term by term, with constant factors taken outside."""
    if integrand.is_rational_function(variable):
        terms = sympy.apart(integrand, variable)
    else:
        numerator, denominator = integrand.as_numer_denom()
        parts = sympy.Add.make_args(sympy.expand_mul(numerator, deep=False))
        terms = sympy.Add(*[part / denominator for part in parts])
    pairs = [term.as_independent(variable, as_Add=False) for term in sympy.Add.make_args(terms)]
    return sum(constant * _integrate_term(part, variable) for constant, part in pairs)


def _integrate_term(integrand: Expr, variable: Expr) -> Expr:
    """sympy's integral, after a substitution that clears a root of A - B x² if there is one."""
    roots = {p.base for p in integrand.atoms(sympy.Pow) if is_radical(p) and p.has(variable)}
    square = roots.pop().as_poly(variable) if len(roots) == 1 else None
    if square is not None and square.degree() == 2 and square.LC().is_negative:
        b, middle, a = square.all_coeffs()
        tangent = sympy.Dummy(positive=True)
        if middle == 0 and a.is_positive and not _gives_arcsine(integrand, square.as_expr()):
            new = sympy.sqrt(-a / b) * tangent / sympy.sqrt(1 + tangent**2)
            changed = factor_radicands(integrand.subs(variable, new) * new.diff(tangent))
            constant, varying = sympy.factor(changed).as_independent(tangent, as_Add=False)
            inverse = variable * sympy.sqrt(-b) / sympy.sqrt(square.as_expr())
            return constant * sympy.integrate(varying, tangent).subs(tangent, inverse)
    if not integrand.is_rational_function(variable):
        return sympy.integrate(integrand, variable, conds="none", meijerg=False)
    numerator, denominator = (part.as_poly(variable) for part in integrand.as_numer_denom())
    if numerator.is_ground and denominator.degree() == 2 and denominator.nth(1) == 0:
        ratio = denominator.LC() / denominator.nth(0)
        if ratio.is_positive:
            rate = sympy.sqrt(ratio)
            return numerator.LC() * sympy.atan(rate * variable) / (rate * denominator.nth(0))
    return sympy.integrate(integrand, variable, conds="none")


def _gives_arcsine(integrand: Expr, square: Expr) -> bool:
    """Whether this is just the root of 1 - x² or its reciprocal, which give an arcsine."""
    unit = square.is_Add and square.as_coeff_Add()[0] == 1 and len(square.free_symbols) == 1
    return unit and integrand in (sympy.sqrt(square), 1 / sympy.sqrt(square))


def _real_logarithms(proof: ProofBuilder, value: Expr) -> Expr:
    """log(-u) in place of log(u) where u is negative. The derivative is the same."""

    def real(argument: Expr) -> Expr:
        negative = seems_false(greater(argument), proof.derivation.assumptions, 1)
        return sympy.log(-argument if negative else argument)

    return value.replace(sympy.log, real)


def _paired_logarithms(value: Expr, variable: Expr) -> Expr:
    """log(c + u) - log(c - u) as 2 artanh(u / c)."""
    logarithms = [part for part in sympy.ordered(value.atoms(sympy.log)) if part.has(variable)]
    for one, other in permutations(logarithms, 2):
        total, dummy = sympy.expand(one.args[0] + other.args[0]), sympy.Dummy()
        equal = value.xreplace({one: dummy, other: dummy})  # Opposite coefficients cancel here.
        if not total.has(variable) and not equal.expand().has(dummy):
            ratio = sympy.together(sympy.expand(one.args[0] - other.args[0]) / total)
            return value.xreplace({one: 2 * sympy.atanh(ratio), other: sympy.S.Zero})
    return value


def _continuity_conditions(value: Expr, variable: Expr) -> Iterator[Relation]:
    """Conditions that keep every part of a formula away from poles and branch cuts."""
    for part in sympy.ordered(value.atoms(sympy.Pow, sympy.Function)):
        if not part.has(variable) or isinstance(part, SMOOTH):
            continue
        if part.is_Pow and part.exp.is_integer:
            yield from [] if part.exp.is_positive else [Relation(part.base, 0, "!=")]
        elif part.is_Pow or isinstance(part, sympy.log):
            yield greater(part.args[0])
        elif isinstance(part, sympy.asin | sympy.acos | sympy.atanh):
            yield greater(1, part.args[0] ** 2)
        else:
            reason = "which cannot be shown to have no jump"
            raise StepError(f"The integral holds {part.func}, {reason}.")
