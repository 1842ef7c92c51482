"""Candidates for the integral of a rational function of x and of the root of a quadratic."""

from functools import partial

import sympy
from sympy import Dummy, Expr, Symbol, atan, log, sqrt

from wadati.proofs.checker.calculus.effort import attempt
from wadati.proofs.checker.calculus.facts import Facts
from wadati.proofs.relations import Relation


def algebraic(integrand: Expr, x: Symbol, facts: Facts) -> Expr | None:
    """The integral of A + B/√Q, with A and B rational and Q of degree 2 at most."""
    roots = [one for one in integrand.atoms(sympy.Pow) if one.has(x) and not one.exp.is_Integer]
    if not all((2 * one.exp).is_Integer and one.base.is_rational_function(x) for one in roots):
        return None
    if any(one.has(x) for one in integrand.atoms(sympy.Function)):
        return None
    root = Dummy("root")
    values: dict[Expr, Expr] = {}
    squares: dict[Expr, Expr] = {}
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
    width = facts.root(
        square.diff(x).subs(x, pole) ** 2 / 4 - height * square.diff(x, 2) / 2, sympy.S.Half
    )
    side = -1 if facts.holds(Relation(x, pole, "<")) else 1
    return sympy.asin(sympy.factor(side * line / (width * (x - pole)))) / rate
