"""Assumptions turned into substitutions, so that sympy can use them.

sympy knows that a symbol is positive, but not that a > b. So a becomes b + t with t positive. The
substitutions always cover the region that the assumptions allow. An assumption that cannot be used
is left out, which widens the region: a proof may then be missed, but a false one is never made.
"""

from functools import lru_cache
from typing import NamedTuple

import sympy
from sympy import Dummy, Expr, Mul, Symbol, pi

from wadati.proofs.relations import Relation, difference

Substitution = dict[Symbol, Expr]


class _LinearZero(NamedTuple):
    """An expression is linear in ``symbol``, with a ``slope`` of known sign, and 0 at ``value``."""

    symbol: Symbol
    value: Expr
    slope: Expr


@lru_cache(maxsize=256)
def parametrisations(
    assumptions: tuple[Relation, ...], angles: frozenset[Symbol] = frozenset()
) -> list[Substitution]:
    """Substitutions that between them reach every allowed point. ``>=`` gives two cases."""
    found: list[Substitution] = [{}]
    arctangents = _angle_substitutions(assumptions, angles)
    order = sorted(assumptions, key=lambda r: (r.operator != "=", len(difference(r).free_symbols)))
    for relation in order:
        cases = []
        for case in found:
            gap = sympy.factor(difference(relation).xreplace(case))
            if relation.operator == "!=" and not gap.is_zero:
                cases.append(case)
            if relation.operator[0] in "<>":
                cases += _where_positive(case, gap)
            if relation.operator in ("=", "<=", ">="):
                cases += _where_zero(case, gap, relation.left)
        found = cases
    # An angle becomes an arctangent wherever it is not fixed at one value.
    return [
        case | {s: new for s, new in arctangents.items() if s.xreplace(case).free_symbols}
        for case in found
    ]


def _angle_substitutions(given: tuple[Relation, ...], angles: frozenset[Symbol]) -> Substitution:
    """Angles within a quarter or half turn as arctangents, which gives their sines a sign."""
    found = {}
    for angle in angles:
        own = [(r.operator, difference(r)) for r in given if angle in difference(r).free_symbols]
        if any(gap.free_symbols != {angle} or not _linear_zeros(gap) for _, gap in own):
            continue
        bounds = [_linear_zeros(gap)[0] for operator, gap in own if operator[0] in "<>"]
        lowest = 0 if angle.is_positive else -sympy.oo
        low = max([lowest, *(bound.value for bound in bounds if bound.slope > 0)])
        high = min([sympy.oo, *(bound.value for bound in bounds if bound.slope < 0)])
        if low >= 0 and high <= pi:
            found[angle] = (1 if high <= pi / 2 else 2) * sympy.atan(Dummy("t", positive=True))
        elif low >= -pi / 2 and high <= pi / 2:
            found[angle] = sympy.atan(Dummy("t", real=True))
    return found


def _linear_zeros(gap: Expr) -> list[_LinearZero]:
    found = []
    for symbol in sorted(gap.free_symbols, key=sympy.default_sort_key):
        polynomial = gap.as_poly(symbol)
        if polynomial is not None and polynomial.degree() == 1:
            slope, intercept = map(sympy.factor, polynomial.all_coeffs())
            if slope.is_positive or slope.is_negative:
                found.append(_LinearZero(symbol, sympy.factor(-intercept / slope), slope))
    return found


def _drop_known_signs(gap: Expr) -> Expr:
    """A product with 1 or -1 in place of each factor whose sign is known."""
    return Mul(*[1 if f.is_positive else -1 if f.is_negative else f for f in Mul.make_args(gap)])


def _compose(case: Substitution, symbol: Symbol, value: Expr) -> Substitution:
    return {symbol: value} | {old: new.xreplace({symbol: value}) for old, new in case.items()}


def _where_positive(case: Substitution, gap: Expr) -> list[Substitution]:
    """The parts of a case in which gap > 0."""
    if gap.is_nonpositive:
        return []
    # By rank: first those that keep a positive symbol positive, last those that may not.
    ranked: dict[int, Substitution] = {}
    for symbol, zero, slope in [] if gap.is_positive else _linear_zeros(_drop_known_signs(gap)):
        t = Dummy("t", positive=True, integer=(symbol.is_integer and zero.is_integer) or None)
        rank, value = 3 if symbol.is_positive else 2, zero + t if slope.is_positive else zero - t
        if symbol.is_positive and zero.is_positive and not symbol.is_integer:
            rank, value = (1, zero / (1 + t)) if slope.is_negative else (0, value)
        ranked.setdefault(rank, _compose(case, symbol, value))
    if ranked:
        return [ranked[min(ranked)]]
    *rest, last = Mul.make_args(_drop_known_signs(gap))
    if not any(factor.free_symbols for factor in rest) or not last.is_real:
        return [case]
    # A product is positive if one factor and the rest have the same sign.
    return [
        both
        for sign in (1, -1)
        for half in _where_positive(case, sign * last)
        for both in _where_positive(half, sign * sympy.factor(Mul(*rest).xreplace(half)))
    ]


def _where_zero(case: Substitution, gap: Expr, preferred: Expr) -> list[Substitution]:
    """The part of a case in which gap = 0, solved for the preferred symbol if that can be done."""
    if gap.is_zero is False:
        return []
    zeros = sorted(_linear_zeros(_drop_known_signs(gap)), key=lambda zero: zero.symbol != preferred)
    return [_compose(case, zeros[0].symbol, zeros[0].value) if zeros else case]
