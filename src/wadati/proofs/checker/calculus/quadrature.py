"""Certain bounds on an integral with no closed form, by flint's ball arithmetic."""

import random
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

import sympy
from flint import acb, arb, ctx, fmpq
from sympy import Dummy, Expr, Integral, Rational, Symbol

from wadati.proofs.checker.calculus.derivatives import parts_of
from wadati.proofs.checker.calculus.facts import Facts
from wadati.proofs.checker.expressions import Power, evaluated, evaluated_sides
from wadati.proofs.checker.trees import sides_of
from wadati.proofs.relations import Relation, symbols_of

_BITS = 100
_MOST_EVALUATIONS = 20_000
_PLACES = 24
"""The bounds are rounded outwards to this many decimals."""
_VALUES = [Rational(one) for one in ("1/4", "1/2", "2/3", "1", "3/2", "2", "3", "-1/2", "-2")]
_MOST_POINTS = 200
_MOST_QUADRATURES = 3
_OPPOSITES = {"=": "!=", "!=": "=", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}
_MEROMORPHIC = ("exp", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "erf")


class _NoBall(Exception):
    """A formula holds something that is not evaluated here."""


def enclosure(whole: Integral) -> tuple[Rational, Rational] | None:
    """Two numbers between which lies a real integral that holds no other symbol."""
    integrand, x, start, end = parts_of(whole)
    try:
        with ctx.workprec(_BITS):
            _ball(integrand, {x: acb(1)}, False)  # flint cannot pass on an exception.
            found = acb.integral(
                lambda point, analytic: _ball(integrand, {x: point}, analytic),
                _ball(start, {}, False),
                _ball(end, {}, False),
                eval_limit=_MOST_EVALUATIONS,
            ).real
            if not found.is_finite():
                return None
            low, high = _exact(found.lower()), _exact(found.upper())
    except _NoBall:
        return None
    unit = 10**_PLACES
    return Rational(sympy.floor(low * unit), unit), Rational(sympy.ceiling(high * unit), unit)


def _exact(end: arb) -> Rational:
    mantissa, exponent = end.man_exp()
    return int(mantissa) * Rational(2) ** int(exponent)


def _ball(value: Expr, point: Mapping[Expr, acb], analytic: bool) -> acb:
    """A ball round a value. With ``analytic``, it is not finite if a branch cut is touched."""
    if value in point:
        return point[value]
    if value.is_Rational:
        return acb(fmpq(value.p, value.q))
    if value in (sympy.pi, sympy.E):
        return acb.pi() if value == sympy.pi else acb(1).exp()
    if not isinstance(value, sympy.Add | sympy.Mul | sympy.Pow | sympy.Function):
        raise _NoBall
    first, *rest = (_ball(one, point, analytic) for one in value.args)
    analytic = analytic and bool(value.free_symbols)
    if value.is_Add or value.is_Mul:
        for one in rest:
            first = first + one if value.is_Add else first * one
        return first
    if isinstance(value, sympy.Pow | Power):
        if value.args[1].is_Integer:
            return first ** int(value.args[1])
        return first.pow(rest[0], analytic=analytic and bool(value.args[0].free_symbols))
    if isinstance(value, sympy.log):
        return first.log(analytic=analytic)
    if value.func in [getattr(sympy, name) for name in _MEROMORPHIC]:
        return getattr(first, value.func.__name__)()  # type: ignore[no-any-return]
    raise _NoBall


def failures(
    claims: Sequence[Relation], given: Sequence[Relation]
) -> Iterator[tuple[Relation, dict[Symbol, Expr]]]:
    """Points at which a claim fails for all values within the bounds of its integrals.

    The claim comes back with a value from within those bounds in place of each integral.
    """
    wholes = sides_of(*claims, *given).atoms(Integral)
    names, draw = symbols_of(*claims, *given), random.Random(0)
    plain = [one for one in given if not sides_of(one).has(Integral)]
    points = (
        {name: draw.choice(_VALUES) for name in names} for _ in range(_MOST_POINTS if names else 1)
    )
    allowed = (
        point
        for point in points
        if all(_is_of_kind(value, name) for name, value in point.items())
        and all(Facts().holds(evaluated_sides(one, point)) for one in plain)
    )
    for point in islice(allowed, _MOST_QUADRATURES):
        unknowns = {whole: Dummy(real=True) for whole in wholes}
        bounds = {}
        for whole, name in unknowns.items():
            here = evaluated(whole, point)
            if Facts().is_real(here) and (found := enclosure(here)):
                bounds[name] = found
        if len(bounds) < len(unknowns):
            continue
        within = [
            Relation(*pair, "<=") for n, (a, b) in bounds.items() for pair in ((a, n), (n, b))
        ]
        facts, values = Facts(tuple(within)), {**point, **unknowns}
        rest = [one for one in given if one not in plain]
        if not all(facts.holds(evaluated_sides(one, values)) for one in rest):
            continue
        for claim in claims:
            here = evaluated_sides(claim, values)
            if facts.holds(Relation(here.left, here.right, _OPPOSITES[claim.operator])):
                yield evaluated_sides(here, {name: low for name, (low, _) in bounds.items()}), point


def _is_of_kind(value: Expr, name: Symbol) -> bool:
    return all(getattr(value, f"is_{kind}") == fact for kind, fact in name.assumptions0.items())
