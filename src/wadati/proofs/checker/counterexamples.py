"""Look for a counterexample. Finding none is evidence, and never a proof.

The sampler screens points that meet the assumptions. A point at which the claim seems to fail is
then confirmed on exact numbers, since cancellation in fixed precision can mimic a failure.
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from random import Random
from typing import NamedTuple

import sympy
from mpmath import mpc
from sympy import Expr, Symbol
from sympy.core.function import AppliedUndef

from wadati._symbolic.sampling import SamplePoint, draw_value, evaluate
from wadati.proofs.checker.algebra import SYMPY_ERRORS, UNDEFINED, is_zero
from wadati.proofs.checker.assumptions import parametrisations
from wadati.proofs.relations import Relation, difference, substitute, symbols_of

SAMPLES = 6
"""Enough points to catch a wrong formula, though not one that fails only in a small region."""
_SCREENING_BITS = 169
"""50 digits."""
_ROUNDING = 1e-40
"""Screening cannot tell apart sides that are this close: it allows for the loss of ten digits."""
_CONFIRMED = 1e-12
"""A difference is real if its values at 20 and at 50 digits agree to this fraction."""
_SHORT_SEARCH = 20
"""A search of more points than this also tries the numbers that occur in the claim."""
_SIGNS = {"=": {0}, "!=": {-1, 1}, ">": {1}, "<": {1}, ">=": {0, 1}, "<=": {0, 1}}


class SearchResult(NamedTuple):
    """How many points agreed, and the first that did not, with the two sides there."""

    agreed: int = 0
    counterexample: SamplePoint | None = None
    sides: tuple[Expr, ...] = ()


def search(relation: Relation, given: tuple[Relation, ...], count: int = SAMPLES) -> SearchResult:
    """Try a relation at seeded exact points that meet the given assumptions."""
    everything = sympy.Tuple(*map(difference, given), relation.left, relation.right)
    calls = sorted(everything.atoms(AppliedUndef), key=str)
    if not all(_admits(call, sympy.Rational(7, 3)) for call in calls):
        return SearchResult()  # An unnamed function that may not be positive has no example.
    examples = {call.func: shift for shift, call in enumerate(calls, 2)}
    relation = _with_examples(relation, examples)
    given = tuple(_relevant(relation, [_with_examples(one, examples) for one in given]))
    numbers = difference(relation).atoms(sympy.Rational) if count > _SHORT_SEARCH else ()
    operator, agreed = relation.operator, 0
    for point in points(given, symbols_of(relation, *given), count, frozenset(numbers)):
        left, right = (evaluate(s, point, _SCREENING_BITS) for s in (relation.left, relation.right))
        if left is None or right is None:
            continue
        close = abs(left - right) <= _ROUNDING * (abs(left) + abs(right))
        if (point and 0 in _SIGNS[operator]) if close else _clearly_true(operator, left - right):
            agreed += 1
            continue
        exact = substitute(relation, point)
        if (truth := holds(exact)) is False:
            functions = {call: _with_examples(Relation(call, 0), examples).left for call in calls}
            return SearchResult(agreed, functions | point, (exact.left, exact.right))
        agreed += bool(truth or (operator == "=" and (close or abs(left - right) < _ROUNDING)))
    return SearchResult(agreed)


def _clearly_true(operator: str, gap: mpc) -> bool:
    if operator == "=" or gap.imag or abs(gap) < _ROUNDING:
        return False
    return operator == "!=" or bool(gap.real > 0) == operator.startswith(">")


def _relevant(relation: Relation, assumptions: list[Relation]) -> list[Relation]:
    """The assumptions that bear on a relation's symbols, directly or through one another."""
    linked: list[Relation] = []
    for _ in assumptions:
        symbols = set(symbols_of(relation, *linked))
        linked = [one for one in assumptions if symbols.intersection(symbols_of(one))]
    return linked


def _with_examples(relation: Relation, shifts: Mapping[sympy.FunctionClass, int]) -> Relation:
    """The relation with a positive polynomial for each unnamed function, told apart by a shift."""

    def example(call: Expr) -> Expr:
        return shifts[call.func] + sum(n * (x**2 + x) / 3 for n, x in enumerate(call.args, 1))

    left, right = (
        side.replace(lambda part: part.func in shifts, example).doit(integrals=False)
        for side in (relation.left, relation.right)
    )
    return Relation(left, right, relation.operator)


def holds(relation: Relation) -> bool | None:
    """The truth of a relation between exact numbers, or None if it is undefined or too close.

    sympy's ``evalf`` raises its working precision where terms cancel. Even so, a difference counts
    only if it comes out the same at two precisions, as rounding does not.
    """
    gap = difference(relation)
    if any(side.has(*UNDEFINED, sympy.oo, -sympy.oo) for side in (relation.left, relation.right)):
        return None
    if gap.is_Rational:
        return int(sympy.sign(gap)) in _SIGNS[relation.operator]
    try:
        pairs = [gap.evalf(digits, maxn=6 * digits).as_real_imag() for digits in (20, 50)]
    except SYMPY_ERRORS:
        return None
    if not all(part.is_Number and part.is_finite for pair in pairs for part in pair):
        return None
    coarse, fine = (real + sympy.I * imaginary for real, imaginary in pairs)
    if not abs(coarse - fine) < _CONFIRMED * abs(fine):
        return None
    if relation.operator in ("=", "!="):
        return relation.operator == "!="
    return bool(fine > 0) if fine.is_real else None


@lru_cache(maxsize=512)
def points(
    assumptions: tuple[Relation, ...],
    symbols: tuple[Symbol, ...],
    count: int,
    numbers: frozenset[Expr] = frozenset(),
) -> list[SamplePoint]:
    """Up to ``count`` different exact points at which every assumption certainly holds.

    Every second attempt goes through a parametrisation, which reaches narrow regions and equations.
    """
    source, seen, cases = Random(1925), set(), parametrisations(assumptions)
    found: list[SamplePoint] = []
    for attempt in range(10 * count + 100 if symbols else 1):
        case = cases[attempt // 2 % len(cases)] if cases and attempt % 2 else {}
        forms = sympy.Tuple(*(case.get(symbol, symbol) for symbol in symbols))
        free = sorted(forms.free_symbols, key=sympy.default_sort_key)
        values = forms.xreplace({s: _readable_value(s, source, attempt, numbers) for s in free})
        if values in seen or values.has(*UNDEFINED) or not all(map(_admits, symbols, values)):
            continue
        seen.add(values)
        point = dict(zip(symbols, values, strict=True))
        if all(_is_met(substitute(relation, point)) for relation in assumptions):
            found.append(point)
        if len(found) == count:
            break
    return found


def _readable_value(symbol: Symbol, source: Random, attempt: int, numbers: Iterable[Expr]) -> Expr:
    """Small whole numbers first, then fractions, all sizes and the claim's own numbers."""
    kind = source.randrange(3 if attempt < 24 else 7) if attempt > 5 else 0
    size = sympy.Rational(source.randint(1, 5))
    if kind in (1, 2, 3):
        size = sympy.Rational(source.randint(1, 40), source.randint(2, 13))
    elif kind == 4:
        size *= sympy.Integer(10) ** source.randint(-4, 4)
    elif kind in (5, 6):
        size = source.choice([sympy.S.Zero, *sorted(numbers)]) + source.choice([-1, 0, 0, 1])
    value = draw_value(symbol, size, source, negative_share=0.4)
    if symbol.is_imaginary:
        return sympy.I * value
    if not symbol.is_real and attempt > 11 and source.random() < 0.5:
        value += sympy.I * sympy.Rational(source.randint(-20, 20), 3)
    return value


def _admits(unknown: Expr, value: Expr) -> bool:
    """Whether a number has all that sympy assumes of a symbol or an unnamed function."""
    facts = unknown.assumptions0 if unknown.is_Symbol else dict(unknown.func.default_assumptions)
    return all(getattr(value, f"is_{fact}") == truth for fact, truth in facts.items())


def _is_met(relation: Relation) -> bool:
    truth = holds(relation)
    return relation.operator == "=" and is_zero(difference(relation)) if truth is None else truth
