"""Candidates for an antiderivative. Nothing here is trusted: each one is differentiated later."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, partial

import sympy
from sympy import Dummy, Expr, Symbol, atan, log, sqrt
from sympy.integrals.manualintegrate import manualintegrate
from sympy.simplify.fu import TR8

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
    for search in (partial(_by_own_rules, facts), *([] if facts.is_hurried else [_by_sympy])):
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
    if (found := _algebraic(integrand, x, facts)) is not None:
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
        growth = sympy.Mul(*[one for one in sympy.Mul.make_args(term) if one.func is sympy.exp])
        waves = [one for one in term.atoms(sympy.sin, sympy.cos) if one.has(x)]
        factor = term / growth / sympy.Mul(*waves)
        if len(waves) > 1 or not factor.is_polynomial(x):
            return None
        rate = sympy.powsimp(growth.diff(x) / growth)
        turn = waves[0].args[0].diff(x) if waves else 0
        if rate == 0 and turn == 0:
            total += growth * sympy.Poly(factor, x).integrate().as_expr()
            continue
        wave = sympy.Mul(*waves)
        while factor != 0:  # By parts, until the polynomial is used up.
            wave = (rate * wave - wave.diff(x)) / (rate**2 + turn**2) if waves else wave / rate
            total, factor = total + factor * growth * wave, -factor.diff(x)
    return total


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
    for angle in angles if len(angles) == 1 else ():
        sine, cosine, tangent, other = (
            sympy.sin(angle),
            sympy.cos(angle),
            sympy.tan(angle),
            sqrt(1 - u**2),
        )
        trials.append((cosine, {cosine: u, sine: other, tangent: other / u}))
        trials.append((sine, {sine: u, cosine: other, tangent: u / other}))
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


def _algebraic(integrand: Expr, x: Symbol, facts: Facts) -> Expr | None:
    """The integral of A + B/√Q, with A and B rational and Q of degree 2 at most."""
    roots = [one for one in integrand.atoms(sympy.Pow) if one.has(x) and not one.exp.is_Integer]
    if not all((2 * one.exp).is_Integer and one.base.is_rational_function(x) for one in roots):
        return None
    if any(one.has(x) for one in integrand.atoms(sympy.Function)):
        return None
    root, values, squares = Dummy("root"), {}, {}
    for base in sympy.ordered({one.base for one in roots}):
        outside, square = _square_free(base, x, facts)
        symbol = squares.setdefault(square, Dummy("root")) if square.has(x) else sqrt(square)
        values |= {one: (outside * symbol) ** (2 * one.exp) for one in roots if one.base == base}
    plain, square = integrand.xreplace(values), sympy.Mul(*squares)
    if sympy.degree(square, x) > 2 or not plain.is_rational_function(x, *squares.values()):
        return None
    if len(squares) == 2:  # √a √b is √(ab), and the integrand must hold no other root.
        (first, one), (_, other) = squares.items()
        plain = sympy.cancel(plain.xreplace({other: root / one}))
        if sympy.cancel(plain - plain.xreplace({one: -one})) != 0:
            return None
        plain = plain.xreplace({one: sqrt(first)})
    plain = plain.xreplace(dict.fromkeys(squares.values(), root))
    mirrored = plain.xreplace({root: -root})
    even, odd = (
        sympy.cancel(sympy.cancel(part / 2).xreplace({root: sqrt(square)}))
        for part in (plain + mirrored, (plain - mirrored) * root)
    )
    found = [_rational(even, x, facts), _over_root(odd, sympy.expand(square), x, facts)]
    return None if any(one is None for one in found) else sympy.Add(*found)


def _square_free(base: Expr, x: Symbol, facts: Facts) -> tuple[Expr, Expr]:
    """A root as the factor outside it and a polynomial with no repeated factor under it."""
    if base.is_polynomial(x) and sympy.degree(base, x) == 1:
        return sympy.S.One, base
    outside, square = sympy.S.One, sympy.S.One
    for factor in sympy.Mul.make_args(sympy.factor(base)):
        inner, count = factor.as_base_exp()
        if not count.is_Integer or count == 1:
            square *= factor
            continue
        sign = -1 if facts.holds(Relation(inner, 0, "<")) else 1
        outside, square = outside * (sign * inner) ** (count // 2), square * inner ** (count % 2)
    return outside, square


def _fractions(value: Expr, x: Symbol) -> list[tuple[Expr, Expr]] | None:
    """Partial fractions, as numerators and denominators."""
    parts = attempt(lambda: sympy.Add.make_args(sympy.apart(value, x)))
    return None if parts is None else [part.as_numer_denom() for part in parts if part != 0]


def _rational(value: Expr, x: Symbol, facts: Facts) -> Expr | None:
    if (fractions := _fractions(value, x)) is None:
        return None
    total = sympy.S.Zero
    for above, below in fractions:
        poly = sympy.Poly(below, x)
        if poly.degree() == 2 and (gap := sympy.factor(-poly.discriminant())) != 0:
            share = above.diff(x) / (2 * poly.LC())
            rest, slope = sympy.cancel(above - share * below.diff(x)), below.diff(x)
            if facts.holds(Relation(gap, 0, "<")):
                width = facts.root(-gap, sympy.S.Half)
                angle = log((slope - width) / (slope + width)) / width
            else:
                width = facts.root(gap, sympy.S.Half)
                angle = 2 * atan(sympy.factor_terms(slope) / width) / width
            total += share * log(poly.monic().as_expr()) + rest * angle
        elif poly.degree() == 1:
            total += (
                above
                / poly.LC()
                * log(sympy.factor_terms(below).as_independent(x, as_Add=False)[1])
            )
        elif (found := attempt(partial(sympy.integrate, above / below, x, conds="none"))) is None:
            return None
        else:
            total += found
    return total


def _over_root(value: Expr, square: Expr, x: Symbol, facts: Facts) -> Expr | None:
    """The integral of a rational function over √square, by reduction to two standard forms."""
    if value == 0:
        return value
    below, repeats = value.as_numer_denom()[1], 0
    while sympy.degree(square, x) == 2 and not (
        rest := sympy.cancel(below / square).as_numer_denom()
    )[1].has(x):
        below, repeats = rest[0], repeats + 1
    poles = attempt(lambda: sympy.roots(below, x)) if below.has(x) else {}
    if poles is None or sum(poles.values()) != sympy.degree(below, x):
        return None
    if any(pole.has(sympy.I) for pole in poles):
        return None
    on_root = {pole: sympy.cancel(square.subs(x, pole)) == 0 for pole in poles}
    degree = sympy.degree(value.as_numer_denom()[0], x) - sympy.degree(below, x) - 2 * repeats
    # Each shape is the derivative of a known formula, times the root.
    factors = [x**n for n in range(max(degree + 2 - sympy.degree(square, x), 0))]
    counts = {p: count + on_root[p] * (1 + repeats) for p, count in poles.items()}
    factors += [(x - p) ** -n for p, count in counts.items() for n in range(1, count)]
    factors += [x**k / square**n for n in range(1, repeats + 1) for k in (0, 1)]
    shapes = {
        one * sqrt(square): one.diff(x) * square + one * square.diff(x) / 2 for one in factors
    }
    makers = {Dummy(): partial(_pole_form, square, x, p, facts) for p in poles if not on_root[p]}
    shapes |= {key: 1 / (x - maker.args[2]) for key, maker in makers.items()}
    if sympy.degree(square, x) == 2:
        makers[key := Dummy()] = partial(_plain_form, square, x, facts)
        shapes[key] = sympy.S.One
    weights = attempt(lambda: _weights(value, list(shapes.values()), x))
    if weights is None:
        return None
    pairs = [(key, weight) for key, weight in zip(shapes, weights, strict=True) if weight != 0]
    return sympy.Add(*[w * (makers[key]() if key in makers else key) for key, w in pairs])


def _weights(value: Expr, shapes: list[Expr], x: Symbol) -> list[Expr]:
    """The constants that make a value the weighted sum of some shapes."""
    unknowns = [Dummy() for _ in shapes]
    gap = value - sympy.Add(*[one * shape for one, shape in zip(unknowns, shapes, strict=True)])
    equations = sympy.Poly(sympy.together(gap).as_numer_denom()[0], x).coeffs()
    (found,) = sympy.linsolve(equations, unknowns)
    return [sympy.factor(one.xreplace(dict.fromkeys(unknowns, 0))) for one in found]


def _plain_form(square: Expr, x: Symbol, facts: Facts) -> Expr:
    """The integral of 1/√square."""
    poly, slope = sympy.Poly(square, x), square.diff(x)
    sign = facts.sign(poly.LC()) or 1
    rate = facts.root(sign * poly.LC(), sympy.S.Half)
    if sign > 0:
        return log(sympy.cancel(slope / (2 * rate)) + sqrt(square)) / rate
    width = facts.root(poly.discriminant(), sympy.S.Half)
    return sympy.asin(sympy.factor(-slope / width)) / rate


def _pole_form(square: Expr, x: Symbol, pole: Expr, facts: Facts) -> Expr:
    """The integral of 1/((x - pole) √square)."""
    height = sympy.factor(square.subs(x, pole))
    line = sympy.expand(height + square.diff(x).subs(x, pole) * (x - pole) / 2)
    sign = facts.sign(height) or 1
    rate = facts.root(sign * height, sympy.S.Half)
    if sign > 0:
        return -log((sympy.cancel(line / rate) + sqrt(square)) / (x - pole)) / rate
    width = facts.root(sympy.Poly(square, x).discriminant() / 4, sympy.S.Half)
    side = -1 if facts.holds(Relation(x, pole, "<")) else 1
    return sympy.asin(sympy.factor(side * line / (width * (x - pole)))) / rate
