"""One case of a proof: its unknowns, what is known of them, and what follows about signs."""

from __future__ import annotations

import copy
import math
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from flint import arb, fmpq

from wadati.proofs.checker.algebra.ratios import (
    MOST_UNKNOWNS,
    UNKNOWNS,
    Complex,
    OutOfReach,
    Polynomial,
    PolyRatio,
    terms_of,
)
from wadati.proofs.checker.algebra.statements import (
    ANY_SIGN,
    NEGATIVE,
    NIL,
    NOT_0,
    POSITIVE,
    Clause,
    Effort,
    Sign,
    Signs,
    solve,
)

_BOUND_STEPS = 10**12
"""z3 is told a constant such as π to one part in this many."""


class Split(Exception):
    """The work needs the sign of a value. It must be done again for each of the ``options``."""

    def __init__(self, value: PolyRatio, *options: Signs) -> None:
        self.options = [Sign(value, signs) for signs in options]
        assert frozenset().union(*options) == ANY_SIGN


class Empty(Exception):
    """No point of this case meets the premises and has the claim defined."""


class FinerStep(Exception):
    """An exponent or angle is no multiple of its step. All is done again with a finer one."""

    def __init__(self, steps: dict[str, fmpq]) -> None:
        self.steps = steps


class Law(NamedTuple):
    """If all of ``given`` are true, so is ``then``."""

    given: tuple[Sign, ...]
    then: Sign

    def as_clause(self) -> Clause:
        return Clause((*(one.negated() for one in self.given), self.then))


@dataclass
class Case:
    """Real unknowns and facts about them.

    Every fact is true at every point of the case, when each unknown has the value that it stands
    for. So whatever follows from the facts is true there too.
    """

    steps: dict[str, fmpq]
    """The fractions of which exponents and angles are whole multiples. Any choice is sound."""
    meanings: list[Hashable] = field(default_factory=list)
    """What each unknown stands for."""
    integers: set[int] = field(default_factory=set)
    enclosures: dict[int, arb] = field(default_factory=dict)
    """A ball around each unknown that is a constant."""
    reductions: list[tuple[PolyRatio, int, PolyRatio]] = field(default_factory=list)
    """An unknown, a power of it, and the polynomial of a lower order that this equals."""
    facts: list[Clause] = field(default_factory=list)
    laws: list[Law] = field(default_factory=list)
    """Each becomes a fact once what it needs is shown."""
    bounds: list[Law] = field(default_factory=list)
    """Laws that slow z3 down, and so are kept for the last attempt."""
    exponentials: dict[str, tuple[PolyRatio, PolyRatio]] = field(default_factory=dict)
    """Every u and exp(u) that have been met."""
    angles: dict[str, tuple[PolyRatio, Complex]] = field(default_factory=dict)
    """Every u and exp(iu) that have been met."""
    values: dict[Hashable, Complex] = field(default_factory=dict)
    """What has been translated so far."""
    premises: set[Hashable] = field(default_factory=set)
    """Those that are already among the facts."""
    known_signs: dict[str, Signs] = field(default_factory=dict)
    asked: set[str] = field(default_factory=set)
    """The values whose sign z3 has been asked since the last assumption."""
    laws_tried: int = 0

    def branch(self, option: Sign) -> Case:
        """The part of this case in which a statement is true."""
        part = Case(**{name: copy.copy(value) for name, value in vars(self).items()})
        part.assume(option)
        return part

    def unknown(self, meaning: Hashable, enclosure: arb | None = None) -> PolyRatio:
        """A new unknown."""
        index = len(self.meanings)
        if index == MOST_UNKNOWNS:
            raise OutOfReach
        self.meanings.append(meaning)
        value = PolyRatio.of(UNKNOWNS[index])
        if enclosure is not None and enclosure.is_finite():
            self.enclosures[index] = enclosure
            if (ends := _rational_ends(enclosure)) is not None:
                self.note(Sign(value - ends[0], POSITIVE), owner=value)
                self.note(Sign(value - ends[1], NEGATIVE), owner=value)
        return value

    def note(self, *options: Sign, owner: PolyRatio | None = None) -> None:
        """Record that one of the options is true. ``owner`` is the unknown that this defines."""
        if len(options) == 1:
            value, signs = options[0].value, options[0].signs
            if owner is None and self.plain_signs(value) <= signs:
                return
            for key, allowed in ((value.key, signs), ((-value).key, _product(signs, NEGATIVE))):
                self.known_signs[key] = self.known_signs.get(key, ANY_SIGN) & allowed
        self.facts.append(Clause(options, None if owner is None else owner.unknown))

    def assume(self, *options: Sign) -> None:
        """Record a premise, after which open questions are worth asking again."""
        self.note(*options)
        self.asked.clear()
        self.laws_tried = 0

    def step_of(self, key: str, amount: fmpq) -> fmpq:
        """A fraction that goes a whole number of times into every amount given with this key."""
        step = self.steps.setdefault(key, abs(amount))
        if (parts := (amount / step).q) != 1:
            raise FinerStep(self.steps | {key: step / parts})
        return step

    def reduce_power(self, unknown: PolyRatio, power: int, value: PolyRatio) -> None:
        """Record that a power of the latest unknown equals a polynomial of a lower order."""
        self.reductions.append((unknown, power, value))
        self.facts.append(Clause((Sign(unknown**power - value, NIL),), unknown.unknown))

    def reduced(self, value: PolyRatio) -> PolyRatio:
        """The same value with every reduction made: its normal form."""
        top, bottom = value.top, value.bottom
        for unknown, power, equal in reversed(self.reductions):
            divisor = unknown.top**power - equal.top
            top, bottom = top % divisor, bottom % divisor
        if bottom.is_zero():
            raise Empty
        return value if top == value.top and bottom == value.bottom else PolyRatio.of(top, bottom)

    def is_same(self, first: PolyRatio, second: PolyRatio) -> bool:
        """Whether two values are equal by the reductions alone. A root below the line hides it."""
        return self.reduced(
            PolyRatio.of(first.top * second.bottom - second.top * first.bottom)
        ).is_zero

    def inverse(self, value: PolyRatio) -> PolyRatio:
        """One over a value that is not 0 wherever the claim is defined."""
        if (value := self.reduced(value)).is_zero:
            raise Empty
        for factor, _ in PolyRatio.of(value.top).factors[1]:
            self.note(Sign(factor, NOT_0))
        return value**-1

    def enclosure(self, value: PolyRatio) -> arb | None:
        """A ball around a value that is a constant."""
        if not value.unknowns <= self.enclosures.keys():
            return None
        top, bottom = (
            sum(
                (
                    math.prod((self.enclosures[i] ** n for i, n in powers.items()), start=arb(size))
                    for size, powers in terms_of(part)
                ),
                start=arb(0),
            )
            for part in (value.top, value.bottom)
        )
        return top / bottom

    def signs(self, value: PolyRatio) -> Signs:
        """The signs that a value is not shown to lack."""
        value = self.reduced(value)
        if len(found := self.plain_signs(value)) > 1:
            self.apply_laws()
            found = self._asked_signs(value)
        if not found:
            raise Empty
        return found

    def sign_among(self, value: PolyRatio, *options: Signs) -> Signs:
        """The first option that holds all of a value's signs. If none does, the case is split."""
        found = self.signs(value)
        for option in options:
            if found <= option:
                return option
        raise Split(self.reduced(value), *options)

    def plain_signs(self, value: PolyRatio) -> Signs:
        """What the record, a ball, or the signs of its terms show."""
        if (ball := self.enclosure(value)) is not None and (ball > 0 or ball < 0):
            return POSITIVE if ball > 0 else NEGATIVE
        found = _product(self._term_signs(value.top), self._term_signs(value.bottom) & NOT_0)
        return found & self.known_signs.get(value.key, ANY_SIGN)

    def _term_signs(self, polynomial: Polynomial) -> Signs:
        total = NIL
        for coefficient, powers in terms_of(polynomial):
            term = POSITIVE if coefficient > 0 else NEGATIVE
            for index, power in powers.items():
                own = self.known_signs.get(f"u{index} / 1", ANY_SIGN)
                term = _product(term, _power(own, power))
            if (total := _sum(total, term)) == ANY_SIGN:
                break
        return total

    def _asked_signs(self, value: PolyRatio) -> Signs:
        found = self.plain_signs(value)
        if len(found) < 2 or value.key in self.asked:
            return found
        self.asked.add(value.key)
        number, factors = value.factors
        if len(factors) > 1 or factors[0][1] != 1:
            product = POSITIVE if number > 0 else NEGATIVE
            for factor, power in factors:
                product = _product(product, _power(self._asked_signs(factor), power))
            found &= product
        for sign in sorted(found, key=abs, reverse=True):
            if len(found) > 1 and self.excludes([Sign(value, frozenset({sign}))], Effort.GLANCE):
                found -= {sign}
        self.known_signs[value.key] = found
        return found

    def apply_laws(self) -> None:
        """Make a fact of each law whose conditions are shown."""
        while self.laws_tried < len(self.laws):
            law = self.laws[self.laws_tried]
            self.laws_tried += 1
            is_news = not self.plain_signs(law.then.value) <= law.then.signs
            if is_news and all(self._asked_signs(one.value) <= one.signs for one in law.given):
                self.note(law.then)
                self.asked.clear()

    def excludes(self, statements: Iterable[Sign], effort: Effort) -> bool:
        """Whether the facts show that some statements are never all true."""
        goal = [Clause((statement,)) for statement in statements]
        return any(solve(clauses, effort) is False for clauses in self.selections(goal))

    def selections(self, goal: list[Clause]) -> Iterator[list[Clause]]:
        """The goal with the facts about its own unknowns, and then with all that bear on it."""
        near, linked = (bearing_on(goal, self.facts, reach) for reach in (False, True))
        yield near
        if len(linked) > len(near):
            yield linked


def bearing_on(goal: list[Clause], facts: list[Clause], reach: bool) -> list[Clause]:
    """A goal and the facts about its unknowns. With ``reach``, those may bring in more unknowns."""
    unknowns = set().union(*(clause.unknowns for clause in goal))

    def bears(fact: Clause) -> bool:
        if fact.owner is not None:
            return fact.owner in unknowns
        return fact.unknowns <= unknowns or (reach and not unknowns.isdisjoint(fact.unknowns))

    while True:
        chosen, count = list(filter(bears, facts)), len(unknowns)
        unknowns.update(*(fact.unknowns for fact in chosen))
        if len(unknowns) == count:
            return [*chosen, *goal]


def _product(first: Signs, second: Signs) -> Signs:
    return frozenset(one * other for one in first for other in second)


def _power(signs: Signs, power: int) -> Signs:
    signs = signs & NOT_0 if power < 0 else signs
    return signs if power % 2 else frozenset(map(abs, signs))


def _sum(first: Signs, second: Signs) -> Signs:
    if -1 in _product(first, second):
        return ANY_SIGN
    return frozenset(one or other for one in first for other in second)


def _rational_ends(ball: arb) -> tuple[fmpq, fmpq] | None:
    """Short fractions strictly below and above a ball, unless it is very large or small."""
    if not abs(ball) < _BOUND_STEPS or not abs(ball) * _BOUND_STEPS > 1:
        return None
    scaled = ball * _BOUND_STEPS
    low, high = scaled.lower().floor().unique_fmpz(), scaled.upper().ceil().unique_fmpz()
    if low is None or high is None:
        return None
    return fmpq(low - 1, _BOUND_STEPS), fmpq(high + 1, _BOUND_STEPS)
