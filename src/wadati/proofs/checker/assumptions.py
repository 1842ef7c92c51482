"""Assumptions turned into substitutions, so that sympy can use them.

sympy knows that a symbol is positive, but not that a > b. So a becomes b + t with t positive. The
charts always cover the region that the assumptions allow. One that cannot be used is left out,
which widens the region: a proof may then be missed, but a false one is never made.
"""

from functools import lru_cache
from typing import Any

import sympy

from wadati.proofs.relations import Expr, Relation, excess

Chart = dict[Any, Expr]


@lru_cache(maxsize=256)
def charts(assumptions: tuple[Relation, ...], angles: frozenset[Any] = frozenset()) -> list[Chart]:
    """Substitutions that between them reach every allowed point. ``>=`` gives two cases."""
    found: list[Chart] = [{}]
    ordered = sorted(assumptions, key=lambda r: (r.operator != "=", len(excess(r).free_symbols)))
    turned = _angles(assumptions, angles)
    for relation in ordered:
        cases = []
        for chart in found:
            amount = sympy.factor(excess(relation).xreplace(chart))
            if relation.operator == "!=":
                cases += [] if amount.is_zero else [chart]
            if relation.operator[0] in "<>":
                cases += _positive(chart, amount)
            if relation.operator in ("=", "<=", ">="):
                cases += _zero(chart, amount, relation.left)
        found = cases
    # An angle's own chart serves wherever the angle is not pinned to one value.
    return [
        chart | {s: turned[s] for s in turned if s.xreplace(chart).free_symbols} for chart in found
    ]


def _angles(assumptions: tuple[Relation, ...], angles: frozenset[Any]) -> Chart:
    """Angles within a quarter or half turn as arctangents, which gives their sines a sign."""
    chart = {}
    for angle in angles:
        own = [r for r in assumptions if angle in excess(r).free_symbols]
        if any(excess(r).free_symbols != {angle} or not _edges(excess(r)) for r in own):
            continue
        low, high = (0 if angle.is_positive else -sympy.oo), sympy.oo
        for relation in own:
            ((_, edge, slope),) = _edges(excess(relation))
            if relation.operator[0] in "<>":
                low, high = (max(low, edge), high) if slope > 0 else (low, min(high, edge))
        if low >= 0 and high <= sympy.pi:
            chart[angle] = (1 if high <= sympy.pi / 2 else 2) * sympy.atan(_fresh())
        elif low >= -sympy.pi / 2 and high <= sympy.pi / 2:
            chart[angle] = sympy.atan(sympy.Dummy("t", real=True))
    return chart


def _fresh(**facts: Any) -> Any:
    return sympy.Dummy("t", positive=True, **facts)


def _edges(amount: Expr) -> list[tuple[Any, Expr, Expr]]:
    """Each symbol in which the amount is linear, its value at the zero, and the slope."""
    found = []
    for symbol in sorted(amount.free_symbols, key=sympy.default_sort_key):
        line = amount.as_poly(symbol)
        if line is not None and line.degree() == 1:
            slope, rest = (sympy.factor(part) for part in line.all_coeffs())
            if slope.is_positive or slope.is_negative:
                found.append((symbol, sympy.factor(-rest / slope), slope))
    return found


def _unsigned(amount: Expr) -> Expr:
    """The amount without the factors whose sign is known, but with that sign."""
    parts = sympy.Mul.make_args(amount)
    return sympy.Mul(*[1 if f.is_positive else -1 if f.is_negative else f for f in parts])


def _then(chart: Chart, symbol: Any, value: Expr) -> Chart:
    return {symbol: value} | {old: new.xreplace({symbol: value}) for old, new in chart.items()}


def _positive(chart: Chart, amount: Expr) -> list[Chart]:
    if amount.is_nonpositive:
        return []
    options = []
    for symbol, edge, slope in [] if amount.is_positive else _edges(_unsigned(amount)):
        room = _fresh(integer=True) if symbol.is_integer and edge.is_integer else _fresh()
        value = edge + room if slope.is_positive else edge - room
        if symbol.is_positive and edge.is_positive and not symbol.is_integer:
            below = bool(slope.is_negative)
            options.append((int(below), symbol, edge / (1 + room) if below else value))
        else:
            options.append((3 if symbol.is_positive else 2, symbol, value))
    if not options:
        first, *rest = sympy.Mul.make_args(_unsigned(amount))[::-1]
        if not any(factor.free_symbols for factor in rest) or not first.is_real:
            return [chart]
        # A product is positive if one factor and the rest have the same sign.
        return [
            case
            for side in (1, -1)
            for half in _positive(chart, side * first)
            for case in _positive(half, side * sympy.factor(sympy.Mul(*rest).xreplace(half)))
        ]
    return [_then(chart, *min(options, key=lambda option: option[0])[1:])]


def _zero(chart: Chart, amount: Expr, preferred: Expr) -> list[Chart]:
    if amount.is_zero is False:
        return []
    options = sorted(_edges(_unsigned(amount)), key=lambda option: option[0] != preferred)
    return [_then(chart, *options[0][:2])] if options else [chart]
