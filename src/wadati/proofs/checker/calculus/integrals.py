"""Integrals in closed form, by the fundamental theorem on each piece of the interval.

On an open piece, a formula that is smooth and has the integrand as its derivative gives the
integral as the difference of its limits at the ends. That covers improper integrals too.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import chain

import sympy
from sympy import Expr, Symbol, oo
from sympy.core.function import AppliedUndef

from wadati.proofs.checker.calculus.antiderivatives import candidates
from wadati.proofs.checker.calculus.derivatives import at, derivative
from wadati.proofs.checker.calculus.effort import MOST_CALLS, attempt
from wadati.proofs.checker.calculus.facts import NOT_FINITE, Facts
from wadati.proofs.checker.calculus.limits import limit
from wadati.proofs.checker.calculus.obstacles import NeedsCases, Undecided
from wadati.proofs.checker.calculus.smoothness import regular_where
from wadati.proofs.checker.domain import conditions_of
from wadati.proofs.relations import Relation

_WAVES = (sympy.sin, sympy.cos, sympy.sinh, sympy.cosh)
_MOST_CUTS = 12
"""An interval is cut at no more singular points than this, one inside another."""


class NoClosedForm(Undecided):
    """No antiderivative passed the check."""


class Diverges(Undecided):
    """The integral is infinite. ``value`` is ±oo, or nan if it has parts of both signs."""

    def __init__(self, place: str, value: Expr) -> None:
        super().__init__(f"The integral has no finite value: it diverges {place}.")
        self.place, self.value = place, value
        self.conditions: tuple[Relation, ...] = ()


@dataclass(frozen=True)
class Integrand:
    """A value in a variable, the conditions for it to be defined, and hints at its integral."""

    value: Expr
    variable: Symbol
    conditions: tuple[Relation, ...] = ()
    hints: tuple[Expr, ...] = ()


@lru_cache(maxsize=256)
def closed_form(integrand: Integrand, start: Expr, end: Expr, facts: Facts) -> Expr:
    """The integral between two real ends, which may be infinite or in either order."""
    if start == end:
        return sympy.S.Zero
    if {start, end} & {oo, -oo}:
        sign = 1 if start == -oo or end == oo else -1
    elif (known := facts.known_sign(end - start)) is not None:
        sign = known
    else:
        return _in_either_order(integrand, start, end, facts)
    if sign == 0:
        return sympy.S.Zero
    low, high = (start, end) if sign > 0 else (end, start)
    try:
        return sign * _upwards(integrand, low, high, facts, _MOST_CUTS)
    except Diverges as error:
        raise Diverges(error.place, sign * error.value) from None


def _in_either_order(integrand: Integrand, start: Expr, end: Expr, facts: Facts) -> Expr:
    """With nothing singular on the closed interval, the order of the ends does not matter."""
    x = integrand.variable
    inside = facts.between(x, start, end)
    needed = (*integrand.conditions, *regular_where(integrand.value, x, inside))
    if all(map(inside.holds, needed)):
        found = next(_antiderivatives(integrand, inside), None)
        if found is None:
            raise _no_closed_form(integrand)
        if all(map(inside.holds, regular_where(found, x, inside))):
            return at(found, x, end) - at(found, x, start)
    raise NeedsCases(end - start)


def _upwards(integrand: Integrand, low: Expr, high: Expr, facts: Facts, cuts: int) -> Expr:
    x = integrand.variable
    inside = facts.between(x, low, high, strict=True)
    integrand = replace(
        integrand, value=inside.without_moduli(_with_moduli(integrand.value, inside))
    )
    needed = (*integrand.conditions, *regular_where(integrand.value, x, inside))
    obstacle: Undecided | None = None
    forms = [None] if _first_unproved(needed, inside) else _antiderivatives(integrand, inside)
    for form in forms:
        try:
            failed = _first_unproved(
                needed if form is None else regular_where(form, x, inside), inside
            )
            if failed is None:
                return _difference(form, x, low, high, facts)
            point = _cut(failed, x, low, high, facts)
            if point is None or not cuts:
                raise NoClosedForm(
                    f"It is not shown that {failed} for {x.name} from {low} to {high}, so the "
                    "integral may pass a pole or a jump."
                )
            hinted = integrand if form is None else replace(integrand, hints=(form,))
            return _sum_of_pieces(hinted, (low, point, high), facts, cuts - 1)
        except Diverges:
            raise
        except Undecided as error:
            obstacle = obstacle if isinstance(obstacle, NeedsCases) else error
            if isinstance(error, NeedsCases) and form not in integrand.hints:
                break
    raise obstacle or _no_closed_form(integrand)


def _with_moduli(value: Expr, inside: Facts) -> Expr:
    """Simpler roots of trigonometric sums, such as |sin x| for √(1 - cos² x), where proved."""
    for root in () if inside.is_hurried else sympy.ordered(value.atoms(sympy.Pow)):
        if root.exp.is_Rational and root.exp.q == 2 and root.base.has(*_WAVES):
            for simpler in attempt(partial(_squares, root.base), MOST_CALLS // 4) or ():
                if not simpler.has(sympy.Add) and inside.holds(Relation(simpler, root.base)):
                    value = value.xreplace({root: simpler**root.exp})
                    break
    return value


def _squares(value: Expr) -> list[Expr]:
    found = sympy.factor(sympy.trigsimp(value))
    halves = {one: 1 - 2 * sympy.sin(one.args[0] / 2) ** 2 for one in found.atoms(sympy.cos)}
    halved = found.xreplace(halves)
    return [found, sympy.factor(halved), sympy.trigsimp(halved)]


def _no_closed_form(integrand: Integrand) -> NoClosedForm:
    return NoClosedForm(f"No closed form was found for the integral of {integrand.value}.")


def _first_unproved(conditions: Iterable[Relation], facts: Facts) -> Relation | None:
    return next((condition for condition in conditions if not facts.holds(condition)), None)


def _antiderivatives(integrand: Integrand, inside: Facts) -> Iterator[Expr]:
    """The candidates whose derivative is proved to be the integrand, where they are smooth."""
    value, x = integrand.value, integrand.variable
    is_explicit = not any(one.has(x) for one in value.atoms(AppliedUndef, sympy.Integral))
    for form in chain(integrand.hints, candidates(value, x, inside) if is_explicit else ()):
        with suppress(Undecided):
            regular_where(form, x, inside)  # It may hold a function that has no rule here.
            if inside.holds_at_length(Relation(derivative(form, x), value)):
                yield form


def _difference(form: Expr, x: Symbol, low: Expr, high: Expr, facts: Facts) -> Expr:
    above, below = limit(form, (), (x, high, -1), facts), limit(form, (), (x, low, 1), facts)
    for point, value in ((low, below), (high, above)):
        if value in (oo, -oo):
            name = "" if point in (oo, -oo) else "the pole "
            raise Diverges(f"at {name}{x.name} = {point}", _total([above, -below]))
    return above - below


def _sum_of_pieces(integrand: Integrand, ends: Sequence[Expr], facts: Facts, cuts: int) -> Expr:
    values, place = [], ""
    for piece in (ends[:2], ends[1:]):
        try:
            values.append(_upwards(integrand, piece[0], piece[1], facts, cuts))
        except Diverges as error:
            values.append(error.value)
            place = place or error.place
    if place:
        raise Diverges(place, _total(values))
    return sympy.Add(*values)


def _total(values: list[Expr]) -> Expr:
    """The sum of the infinite ones among some values."""
    return sympy.Add(*[value for value in values if value in NOT_FINITE])


def _cut(condition: Relation, x: Symbol, low: Expr, high: Expr, facts: Facts) -> Expr | None:
    """A point inside the interval at which a condition may fail."""
    if x not in condition.left.free_symbols:
        if facts.is_zero(condition.left):
            raise NoClosedForm(f"The integral is not defined, as it needs {condition}.")
        return None
    constant = sympy.factor_terms(condition.left).as_independent(x, as_Add=False)[0]
    if facts.is_zero(constant):
        return None
    unsettled = None
    if condition.left.has(AppliedUndef):
        return None
    for point in zeros(condition.left, x, low, high):
        if any(facts.is_zero(one.left) for one in conditions_of(point)):
            continue
        gaps = [gap for gap in (point - low, high - point) if gap != oo and not gap.has(oo)]
        if not facts.is_real(point) or any(facts.holds(Relation(gap, 0, "<=")) for gap in gaps):
            continue
        doubtful = [gap for gap in gaps if not facts.holds(Relation(gap, 0, ">"))]
        if not doubtful:
            return point
        unsettled = doubtful[0] if unsettled is None else unsettled
    if unsettled is not None:
        raise NeedsCases(unsettled)
    return None


def zeros(value: Expr, x: Symbol, low: Expr = -oo, high: Expr = oo) -> list[Expr]:
    """Points at which a value may be 0. The list need be neither right nor complete."""

    def search() -> list[Expr]:
        if low.is_number and high.is_number and value.free_symbols == {x}:
            found = sympy.solveset(value, x, sympy.Interval.open(low, high))
            if found.is_FiniteSet:
                return list(found)
        return list(sympy.solve(value, x, check=False, simplify=False))

    found = attempt(search, MOST_CALLS // 2) or []
    found = [point for point in found if all(one.base != 0 for one in point.atoms(sympy.Pow))]
    return [point for point in sympy.ordered(found) if not point.has(sympy.I, *NOT_FINITE)]
