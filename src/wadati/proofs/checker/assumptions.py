"""Assumptions turned into substitutions, so that sample points can be drawn where they hold.

For a > b, a becomes b + t with t positive. An assumption that cannot be used is left out, so each
point must still be checked.
"""

from functools import lru_cache
from typing import NamedTuple

import sympy
from sympy import Dummy, Expr, Mul, Symbol

from wadati.proofs.checker.algebra.elimination import linear_parts
from wadati.proofs.relations import Relation, difference

Substitution = dict[Symbol, Expr]

_MOST_CASES = 16


class _LinearZero(NamedTuple):
    """An expression is linear in ``symbol``, with a ``slope``, and 0 at ``value``."""

    symbol: Symbol
    value: Expr
    slope: Expr


@lru_cache(maxsize=256)
def parametrisations(assumptions: tuple[Relation, ...]) -> list[Substitution]:
    """Substitutions that lead to allowed points. ``>=`` gives two, one of them for equality."""
    found: list[Substitution] = [{}]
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
        found = cases[:_MOST_CASES]
    return found


def _linear_zeros(gap: Expr) -> list[_LinearZero]:
    """Those whose slope has a known sign come first."""
    found = []
    for symbol in sorted(gap.free_symbols, key=sympy.default_sort_key):
        if (parts := linear_parts(gap, symbol)) is not None:
            slope, intercept = map(sympy.factor, parts)
            found.append(_LinearZero(symbol, sympy.factor(-intercept / slope), slope))
    return sorted(found, key=lambda zero: not _has_sign(zero.slope))


def _has_sign(value: Expr) -> bool:
    return bool(value.is_positive or value.is_negative)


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
        if not _has_sign(slope):
            break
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
    # A product is 0 if any factor is, and a quotient if its top is.
    tops = Mul.make_args(_drop_known_signs(gap.as_numer_denom()[0]))
    cases = []
    for top in (part.base if part.is_Pow and part.exp.is_positive else part for part in tops):
        if zeros := _linear_zeros(top):
            zero = min(zeros, key=lambda zero: zero.symbol != preferred)
            cases.append(_compose(case, zero.symbol, zero.value))
    return cases or [case]
