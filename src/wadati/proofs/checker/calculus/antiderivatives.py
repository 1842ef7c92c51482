"""Candidates for an antiderivative. Nothing here is trusted: each one is differentiated later."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache, partial

import sympy
from sympy import Dummy, Expr, Symbol, atan, log, sqrt
from sympy.integrals.manualintegrate import manualintegrate
from sympy.simplify.fu import TR8

from wadati.proofs.checker.calculus.algebraic_integrands import algebraic
from wadati.proofs.checker.calculus.effort import MOST_CALLS, attempt
from wadati.proofs.checker.calculus.facts import NOT_FINITE, Facts
from wadati.proofs.checker.rewriting import SYMPY_ERRORS
from wadati.proofs.relations import Relation

_UNUSABLE = (
    sympy.Integral,
    sympy.RootSum,
    sympy.hyper,
    sympy.meijerg,
    sympy.exp_polar,
    *NOT_FINITE,
)
_DEEPEST_SUBSTITUTION = 2
_MOST_PRODUCTS = 3
_X = Dummy("x", real=True)


def candidates(integrand: Expr, variable: Symbol, facts: Facts) -> Iterator[Expr]:
    """Formulas that may be antiderivatives where the facts hold, the cheapest first."""
    constant, varying = sympy.factor_terms(integrand).as_independent(variable, as_Add=False)
    seen = set()
    searches: list[Callable[..., Expr | None]] = [partial(_by_own_rules, facts), _by_sympy]
    for search in searches[:1] if facts.is_hurried else searches:
        if (found := search(varying, variable)) is None:
            continue
        for form in _branches(found):
            if form not in seen and not form.has(*_UNUSABLE):
                seen.add(form)
                yield constant * _real_logarithms(form, variable, facts)


def _by_own_rules(facts: Facts, integrand: Expr, x: Symbol) -> Expr | None:
    with suppress(*SYMPY_ERRORS):
        return _by_rules(integrand, x, facts, 0 if facts.is_hurried else _DEEPEST_SUBSTITUTION)
    return None


def _by_sympy(integrand: Expr, x: Symbol) -> Expr | None:
    found = _searched(integrand.xreplace({x: _X}))
    return None if found is None else found.xreplace({_X: x})


@lru_cache(maxsize=256)
def _searched(integrand: Expr) -> Expr | None:
    for search in (
        partial(sympy.integrate, conds="none", meijerg=False, manual=False),
        manualintegrate,
    ):
        found = attempt(partial(search, integrand, _X))
        if found is not None and not found.has(sympy.Integral):
            return found
    return None


def _branches(value: Expr) -> list[Expr]:
    """Each formula that a piecewise answer holds."""
    if not value.has(sympy.Piecewise):
        return [value]
    folded = sympy.piecewise_fold(value)
    pieces = [piece for piece, _ in folded.args] if folded.is_Piecewise else [folded]
    return [piece for piece in pieces if not piece.has(sympy.Piecewise)]


def _real_logarithms(value: Expr, variable: Symbol, facts: Facts) -> Expr:
    """log(-u) in place of log(u) where u is negative. The derivative is the same."""

    def real(argument: Expr) -> Expr:
        is_negative = argument.has(variable) and facts.holds(Relation(argument, 0, "<"))
        return log(-argument if is_negative else argument)

    return value.replace(log, real)


def _by_rules(integrand: Expr, x: Symbol, facts: Facts, depth: int) -> Expr | None:
    """Rational functions of x and of the root of a quadratic, and what substitution makes so."""
    if integrand.is_polynomial(x):
        return sympy.Poly(integrand, x).integrate().as_expr()
    if (found := _waves(integrand, x)) is not None:
        return found
    for new, changed, inner in _substitutions(integrand, x, preferred=True) if depth else ():
        if (
            found := _by_rules(changed, new, facts.given(Relation(new, inner)), depth - 1)
        ) is not None:
            return found.xreplace({new: inner})
    if (found := algebraic(integrand, x, facts)) is not None:
        return found
    for new, changed, inner in _substitutions(integrand, x, preferred=False) if depth else ():
        if (
            found := _by_rules(changed, new, facts.given(Relation(new, inner)), depth - 1)
        ) is not None:
            return found.xreplace({new: inner})
    return _by_parts(integrand, x, facts, depth) if depth else None


def _waves(integrand: Expr, x: Symbol) -> Expr | None:
    """Polynomials times sines, cosines and exponentials of what is linear in x."""
    calls = [one for one in integrand.atoms(sympy.Function) if one.has(x)]
    kinds = (sympy.sin, sympy.cos, sympy.exp, sympy.sinh, sympy.cosh)
    if not all(isinstance(one, kinds) and not one.args[0].diff(x).has(x) for one in calls):
        return None
    if not integrand.xreplace({one: x + Dummy() for one in calls}).is_polynomial(x):
        return None
    total = sympy.S.Zero
    hyperbolic = integrand.rewrite([sympy.sinh, sympy.cosh], sympy.exp)
    spread = sympy.expand(hyperbolic, power_exp=False, deep=False, multinomial=True)
    for _ in range(_MOST_PRODUCTS):  # Products of sines become sums.
        spread = sympy.expand(TR8(spread), power_exp=False)
    for term in sympy.Add.make_args(spread):
        growth = sympy.Mul(*[one for one in sympy.Mul.make_args(term) if _grows(one, x)])
        waves = [one for one in term.atoms(sympy.sin, sympy.cos) if one.has(x)]
        factor = term / growth / sympy.Mul(*waves)
        if len(waves) > 1 or not factor.is_polynomial(x):
            return None
        rate = sympy.Add(*[one.exp.diff(x) for one in sympy.Mul.make_args(growth) if one != 1])
        turn = waves[0].args[0].diff(x) if waves else 0
        if rate == 0 and turn == 0:
            total += growth * sympy.Poly(factor, x).integrate().as_expr()
            continue
        wave = sympy.Mul(*waves)
        while factor != 0:  # By parts, until the polynomial is used up.
            wave = (rate * wave - wave.diff(x)) / (rate**2 + turn**2) if waves else wave / rate
            total, factor = total + factor * growth * wave, -factor.diff(x)
    return total


def _grows(factor: Expr, x: Symbol) -> bool:
    return factor.func is sympy.exp and factor.has(x)


def _substitutions(
    integrand: Expr, x: Symbol, preferred: bool
) -> Iterator[tuple[Symbol, Expr, Expr]]:
    """A new variable, the integrand in it, and the formula that it stands for."""
    u = Dummy("u", real=True)
    if preferred:
        sums = [one for one in sympy.ordered(integrand.atoms(sympy.Add)) if one.has(x)]
        for inner in [one for one in sums if not one.diff(x).has(x)][:1]:
            slope = inner.diff(x)
            if slope != 0 and not integrand.xreplace({inner: u}).has(x):
                yield u, integrand.xreplace({inner: u}) / slope, inner
        return
    powers = [one for one in integrand.atoms(sympy.Pow) if one.base == x and one.exp != -1]
    calls = [one for one in integrand.atoms(sympy.exp, log, sympy.sinh, sympy.cosh) if one.has(x)]
    angles = {one.args[0] for one in integrand.atoms(sympy.sin, sympy.cos, sympy.tan) if one.has(x)}
    trials = [(x**2, {x: sqrt(u)}), *[(one, {}) for one in sympy.ordered([*powers, *calls])]]
    last = []
    for angle in angles if len(angles) == 1 else ():
        sine, cosine, tangent, other = (
            sympy.sin(angle),
            sympy.cos(angle),
            sympy.tan(angle),
            sqrt(1 - u**2),
        )
        trials.append((cosine, {cosine: u, sine: other, tangent: other / u}))
        trials.append((sine, {sine: u, cosine: other, tangent: u / other}))
        half = {
            sine: 2 * u / (1 + u**2),
            cosine: (1 - u**2) / (1 + u**2),
            tangent: 2 * u / (1 - u**2),
        }
        if (
            not (rate := angle.diff(x)).has(x)
            and (new := integrand.xreplace(half)).is_rational_function(u)
            and not new.has(x)
        ):
            last.append((u, sympy.cancel(2 * new / (rate * (1 + u**2))), sympy.tan(angle / 2)))
    for inner, values in trials:

        def change(inner: Expr = inner, values: dict[Expr, Expr] = values) -> Expr:
            ratio = sympy.powsimp(integrand / inner.diff(x))
            if values and ratio.xreplace(values) != ratio.xreplace(_mirrored(values, u)):
                ratio = sympy.factor(ratio)  # The sign of the root must not matter.
                if ratio.xreplace(values) != ratio.xreplace(_mirrored(values, u)):
                    return x
            if inner.is_Pow and not values:
                positive = Dummy(positive=True)
                ratio = ratio.xreplace({x: positive ** (1 / inner.exp)})
                return sympy.powsimp(sympy.powdenest(ratio)).xreplace({positive: u})
            return ratio.xreplace(values) if values else ratio.subs(inner, u)

        changed = attempt(change, MOST_CALLS // 10)
        if changed is not None and not changed.has(x):
            yield u, changed, inner
    yield from last


def _mirrored(values: dict[Expr, Expr], u: Symbol) -> dict[Expr, Expr]:
    return {old: new if new == u else -new for old, new in values.items()}


def _by_parts(integrand: Expr, x: Symbol, facts: Facts, depth: int) -> Expr | None:
    """A logarithm or an inverse function, times what can be integrated."""
    kinds = (log, sympy.asin, sympy.acos, atan, sympy.acosh, sympy.asinh, sympy.atanh)
    calls = [one for one in sympy.Mul.make_args(integrand) if isinstance(one, kinds) and one.has(x)]
    if len(calls) != 1 or (first := _by_rules(integrand / calls[0], x, facts, depth - 1)) is None:
        return None
    slope = calls[0].diff(x)
    if isinstance(calls[0], sympy.acosh):
        slope = calls[0].args[0].diff(x) / sqrt(calls[0].args[0] ** 2 - 1)
    rest = _by_rules(first * slope, x, facts, depth - 1)
    return None if rest is None else first * calls[0] - rest
