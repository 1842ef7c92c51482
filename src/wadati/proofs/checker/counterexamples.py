"""Points worth trying. Nothing here is trusted: the kernel checks each point that it uses."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from random import Random

import sympy
from sympy import Expr, Symbol

from wadati._symbolic.sampling import draw_value
from wadati.proofs.checker.algebra import suggested_points
from wadati.proofs.checker.assumptions import parametrisations
from wadati.proofs.checker.balls import Point, ball, holds, holds_by_balls
from wadati.proofs.checker.expressions import evaluated
from wadati.proofs.checker.rewriting import SYMPY_ERRORS
from wadati.proofs.relations import Relation, symbols_of

_ATTEMPTS_FOR_EACH_POINT = 8
_WHOLE_ATTEMPTS, _PLAIN_ATTEMPTS, _REAL_ATTEMPTS = 6, 24, 8
"""The first values are small whole numbers, then fractions, and are real: they read best."""
_MOST_SUGGESTIONS = 24


def is_allowed(premises: Sequence[Relation], point: Point) -> bool:
    """Whether each value is of its symbol's kind, and every premise certainly holds."""
    if any(holds_by_balls(premise, point) is False for premise in premises):
        return False
    return all(map(_is_of_kind, point, point.values())) and all(holds(p, point) for p in premises)


def _is_of_kind(symbol: Expr, value: Expr) -> bool:
    if ball(value, {}) is None:
        return False
    return all(getattr(value, f"is_{fact}") == truth for fact, truth in symbol.assumptions0.items())


@lru_cache(maxsize=512)
def sample_points(
    premises: tuple[Relation, ...],
    symbols: tuple[Symbol, ...],
    count: int,
    numbers: frozenset[Expr] = frozenset(),
) -> list[Point]:
    """Up to ``count`` different seeded points that are allowed. Some are at or near ``numbers``.

    Every second attempt goes through a parametrisation, which reaches narrow regions and equations.
    """
    source, seen, cases = Random(1925), set(), []
    usable = (one for one in premises if one.operator != "!=" and not one.left.has(sympy.im))
    with suppress(*SYMPY_ERRORS):
        cases = parametrisations(tuple(usable))
    found: list[Point] = []
    for attempt in range(_ATTEMPTS_FOR_EACH_POINT * count + 40 if symbols else 1):
        case = cases[attempt // 2 % len(cases)] if cases and attempt % 2 else {}
        forms = [case.get(symbol, symbol) for symbol in symbols]
        free = sorted(sympy.Tuple(*forms).free_symbols, key=sympy.default_sort_key)
        drawn = {s: _readable_value(s, source, attempt, numbers) for s in free}
        with suppress(*SYMPY_ERRORS):
            if (values := tuple(evaluated(form, drawn) for form in forms)) not in seen:
                seen.add(values)
                point = dict(zip(symbols, values, strict=True))
                found += [point] if is_allowed(premises, point) else []
        if len(found) == count:
            break
    return found


def usual_value(symbol: Symbol) -> Expr:
    """A value for a symbol of which nothing is asked but its sign."""
    return draw_value(symbol, sympy.S.One, Random(0), negative_share=0)


def solved_points(
    premises: tuple[Relation, ...], symbols: tuple[Symbol, ...], denied: Relation | None = None
) -> Iterator[Point]:
    """Allowed points that z3 suggests, at which ``denied`` may well be false."""
    usual = {s: usual_value(s) for s in symbols}
    seen = []
    for suggestion in suggested_points(premises, denied):
        point = {symbol: suggestion.get(symbol, usual[symbol]) for symbol in symbols}
        if point not in seen and is_allowed(premises, point):
            yield point
        seen.append(point)
        if len(seen) == _MOST_SUGGESTIONS:
            return


def seems_false(relation: Relation, premises: tuple[Relation, ...], count: int = 6) -> bool:
    """Whether a relation fails at one of a few points. This helps to choose among candidates."""
    points = sample_points(premises, symbols_of(relation, *premises), count)
    return any(holds_by_balls(relation, point) is False for point in points)


def _readable_value(symbol: Symbol, source: Random, attempt: int, numbers: Iterable[Expr]) -> Expr:
    kinds = ["whole"] if attempt < _WHOLE_ATTEMPTS else ["whole", "fraction", "fraction"]
    kinds += [] if attempt < _PLAIN_ATTEMPTS else ["fraction", "any size", "given", "given"]
    size = sympy.Rational(source.randint(1, 5))
    match source.choice(kinds):
        case "fraction":
            size = sympy.Rational(source.randint(1, 40), source.randint(2, 13))
        case "any size":
            size *= sympy.Integer(10) ** source.randint(-4, 4)
        case "given":
            size = source.choice([sympy.S.Zero, *sorted(numbers)]) + source.choice([-1, 0, 0, 1])
    value = draw_value(symbol, size, source, negative_share=0.4)
    if symbol.is_imaginary:
        return sympy.I * value
    if not symbol.is_real and attempt >= _REAL_ATTEMPTS and source.random() < 0.5:
        value += sympy.I * sympy.Rational(source.randint(-20, 20), 3)
    return value
