"""Look for a counterexample. Finding none is evidence, and never a proof."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from wadati.proofs.checker.algebra import GIVES_UP, UNDEFINED, is_zero
from wadati.proofs.checker.assumptions import charts
from wadati.proofs.relations import Expr, Relation, excess, put, symbols_of

Point = dict[Any, Expr]

DIGITS = 50
_NOISE = sympy.Float("1e-40")
_SIGNS = {"=": {0}, "!=": {-1, 1}, ">": {1}, "<": {1}, ">=": {0, 1}, "<=": {0, 1}}


@dataclass(frozen=True)
class Search:
    """How many points agreed, and the first that did not, with the two sides there."""

    agreed: int = 0
    counterexample: Point | None = None
    sides: tuple[Expr, ...] = ()


def search(relation: Relation, assumptions: tuple[Relation, ...], count: int) -> Search:
    """Try a relation at seeded exact points that meet the assumptions."""
    calls = sympy.Tuple(*(excess(r) for r in assumptions), relation.left, relation.right)
    examples = _examples(calls.atoms(AppliedUndef))
    if examples is None:
        return Search()
    relation, *given = (_instance(r, examples) for r in (relation, *assumptions))
    given = _linked(relation, given)
    symbols = symbols_of(relation, *given)
    marks = frozenset(excess(relation).atoms(sympy.Rational)) if count > 20 else frozenset()
    agreed = 0
    for point in points(tuple(given), symbols, count, marks):
        rough = {symbol: value.evalf(DIGITS) for symbol, value in point.items()}
        sides = _number(relation.left, DIGITS, rough), _number(relation.right, DIGITS, rough)
        if sides[0] is None or sides[1] is None:
            continue
        close = bool(abs(sides[0] - sides[1]) <= _NOISE * (abs(sides[0]) + abs(sides[1])))
        if close and relation.operator in ("=", "<=", ">=") and point:
            agreed += 1
            continue
        if _plainly_true(relation.operator, sides[0] - sides[1]) and not close:
            agreed += 1
            continue
        there = put(relation, point)
        if (truth := holds(there)) is False:
            named = {call: _instance(Relation(call, 0), examples).left for call in _plain(calls)}
            return Search(agreed, named | point, (there.left, there.right))
        tiny = close or bool(abs(sides[0] - sides[1]) < _NOISE)
        agreed += truth or (tiny and relation.operator == "=")
    return Search(int(agreed))


def _plainly_true(operator: str, gap: Expr) -> bool:
    if operator == "=" or not gap.is_real or abs(gap) < _NOISE:
        return False
    return operator == "!=" or bool(gap > 0) == operator.startswith(">")


def _linked(relation: Relation, assumptions: list[Relation]) -> list[Relation]:
    """The assumptions that bear on a relation's symbols, directly or through one another."""
    linked: list[Relation] = []
    for _ in assumptions:
        symbols = set(symbols_of(relation, *linked))
        linked = [one for one in assumptions if symbols.intersection(symbols_of(one))]
    return linked


def _plain(calls: Expr) -> list[Expr]:
    return sorted(calls.atoms(AppliedUndef), key=str)


def _examples(calls: set[Any]) -> dict[Any, Any] | None:
    """A positive polynomial to stand for each unnamed function, unless one may not be."""
    examples = {}
    for index, call in enumerate(sorted(calls, key=str)):
        if not _fits(call, sympy.Rational(7, 3)):
            return None
        examples[call.func] = lambda *given, shift=index + 2: (
            shift + sum((place + 1) * (x**2 + x) / 3 for place, x in enumerate(given))
        )
    return examples


def _instance(relation: Relation, examples: dict[Any, Any]) -> Relation:
    sides = [relation.left, relation.right]
    for function, example in examples.items():
        sides = [side.replace(function, example) for side in sides]
    left, right = (side.doit(integrals=False) for side in sides)
    return Relation(left, right, relation.operator)


def _number(value: Expr, digits: int, point: Point | None = None) -> Expr | None:
    """A finite number, or None."""
    try:
        parts = value.xreplace(point or {}).evalf(digits, maxn=6 * digits).as_real_imag()
    except GIVES_UP:
        return None
    finite = all(part.is_Number and part.is_finite for part in parts)
    return parts[0] + sympy.I * parts[1] if finite else None


def holds(relation: Relation) -> bool | None:
    """The truth of a relation between exact numbers, or None if it is undefined or too close.

    A difference counts only if it comes out the same at two precisions, as rounding does not.
    """
    amount = excess(relation)
    if any(side.has(*UNDEFINED, sympy.oo, -sympy.oo) for side in (relation.left, relation.right)):
        return None
    if amount.is_Rational:
        return int(sympy.sign(amount)) in _SIGNS[relation.operator]
    coarse, fine = _number(amount, 20), _number(amount, DIGITS)
    if coarse is None or fine is None or not abs(coarse - fine) < 1e-12 * abs(fine):
        return None
    if relation.operator in ("=", "!="):
        return relation.operator == "!="
    return bool(fine > 0) if fine.is_real else None


def _fits(symbol: Any, value: Expr) -> bool:
    facts = symbol.assumptions0 if symbol.is_Symbol else dict(symbol.func.default_assumptions)
    return all(getattr(value, f"is_{fact}") == truth for fact, truth in facts.items())


def _draw(symbol: Any, source: random.Random, attempt: int, marks: list[Expr]) -> Expr:
    """Small whole numbers first, then fractions, all sizes and the claim's own numbers."""
    kind = source.randrange(3 if attempt < 24 else 7) if attempt > 5 else 0
    value = sympy.Rational(source.randint(1, 5))
    if kind in (1, 2, 3):
        value = sympy.Rational(source.randint(1, 40), source.randint(2, 13))
    elif kind == 4:
        value *= sympy.Integer(10) ** source.randint(-4, 4)
    elif kind in (5, 6):
        value = source.choice([sympy.S.Zero, *marks]) + source.choice([-1, 0, 0, 1])
    if symbol.is_integer:
        value = sympy.ceiling(value)
    if symbol.is_nonpositive or (not symbol.is_nonnegative and source.random() < 0.4):
        value = -value
    if symbol.is_imaginary:
        return sympy.I * value
    if not symbol.is_real and attempt > 11 and source.random() < 0.5:
        value += sympy.I * sympy.Rational(source.randint(-20, 20), 3)
    return value


@lru_cache(maxsize=512)
def points(
    assumptions: tuple[Relation, ...],
    symbols: tuple[Any, ...],
    count: int,
    marks: frozenset[Any] = frozenset(),
) -> list[Point]:
    """Up to ``count`` different exact points at which every assumption certainly holds."""
    return list(islice(_points(assumptions, symbols, 10 * count + 100, sorted(marks)), count))


def _points(
    assumptions: tuple[Relation, ...], symbols: tuple[Any, ...], attempts: int, marks: list[Expr]
) -> Iterator[Point]:
    source, seen, ways = random.Random(1925), set(), charts(assumptions)
    for attempt in range(attempts if symbols else 1):
        chart = ways[attempt // 2 % len(ways)] if ways and attempt % 2 else {}
        forms = sympy.Tuple(*(chart.get(symbol, symbol) for symbol in symbols))
        free = sorted(forms.free_symbols, key=sympy.default_sort_key)
        values = forms.xreplace({s: _draw(s, source, attempt, marks) for s in free})
        point = dict(zip(symbols, values, strict=True))
        if values in seen or values.has(*UNDEFINED) or not all(map(_fits, symbols, values)):
            continue
        seen.add(values)
        if all(_met(put(relation, point)) for relation in assumptions):
            yield point


def _met(relation: Relation) -> bool:
    truth = holds(relation)
    return relation.operator == "=" and is_zero(excess(relation)) if truth is None else truth
