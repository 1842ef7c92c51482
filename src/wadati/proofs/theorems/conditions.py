"""The non-degeneracy conditions of a proof, without those that follow from others."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import sympy

from wadati.geometry.formulas.forms import Vector
from wadati.geometry.formulas.terms import ONE, ZERO, Term, as_term
from wadati.proofs.relations import Relation
from wadati.proofs.theorems.condition_wording import TESTS, ConditionWording
from wadati.proofs.theorems.coordinates import Coordinates
from wadati.proofs.theorems.field import NoPositions, OpenSign
from wadati.proofs.theorems.names import listed, name_of
from wadati.proofs.theorems.quotients import Polynomial, Quotient, unknowns_in
from wadati.proofs.theorems.reading import TermReading
from wadati.proofs.theorems.theorem import Theorem, operands_of

_MOST_TERMS_FOR_A_NORM = 200
"""A longer factor gets a condition of its own, which is quicker than showing that it needs none."""
_MOST_POINTS_COMPARED = 12
"""Every three of them are tried for each condition."""


@dataclass(frozen=True, repr=False)
class SketchCondition(Relation):
    """A relation between the coordinates of a sketch's items, which prints as its ``words``."""

    words: str = ""

    def __repr__(self) -> str:
        return self.words or super().__repr__()


class _Layout(NamedTuple):
    """A term that is 0 just where two points coincide, or three are collinear."""

    term: Term
    points: frozenset[int]
    words: str


class ConditionList:
    """Gathers, over all cases, the terms that must not be 0."""

    def __init__(self, theorem: Theorem, coordinates: Coordinates) -> None:
        self._theorem, self._coordinates = theorem, coordinates
        self.terms: dict[Term, Term] = {}
        """Each with the term whose formula needs it."""
        self.signs: dict[Term, bool] = {}
        """Tests for a sign, each with the outcome without which an item does not exist."""
        self._divisors: dict[Term, sympy.Expr] = {}
        """What solving the assumptions has divided by, each in the coordinates of the proof."""
        self._wording = ConditionWording(theorem)
        self._choices: dict[Term, bool] = {}
        self._noted_in: dict[Term, list[TermReading]] = {}
        self._for_existence: set[Term] = set()

    @cached_property
    def _layouts(self) -> dict[Term, _Layout]:
        theorem, found = self._theorem, []
        movable = [*theorem.free, *self._coordinates.sliders.values()]
        forms = {index: theorem.records[index].form for index in sorted(movable)}
        points = {i: form for i, form in forms.items() if isinstance(form, Vector)}
        for count, words in ((2, "are different"), (3, "are not collinear")):
            for chosen in combinations(list(points)[:_MOST_POINTS_COMPARED], count):
                a, b, *c = (points[index] for index in chosen)
                term = (b - a).cross(c[0] - a) if c else (b - a).squared
                names = listed([name_of(theorem.recording, index) for index in chosen])
                found.append(_Layout(term, frozenset(chosen), f"{names} {words}"))
        return {layout.term: layout for layout in found}

    def collapses_in(self, reading: TermReading) -> list[Term]:
        """The layouts that are 0 throughout a case: pairs of points first, and then threes."""
        found, reading = [], reading.fork()
        for term in self._layouts:
            with suppress(OpenSign, NoPositions):
                found += [term] if reading(term).is_zero else []
        return found

    def note_polynomial(self, reading: TermReading, polynomial: Polynomial) -> None:
        """Keep an irreducible polynomial in the proof's coordinates from 0."""
        if (formula := reading.field.to_sympy(polynomial)) in self._divisors.values():
            return
        total, unknowns = ZERO, list(map(self._coordinates.in_the_sketch, reading.inputs))
        for powers, number in polynomial.terms():
            factors = [one for one, n in zip(unknowns, powers, strict=False) for _ in range(n)]
            total += math.prod(factors, start=ONE) * as_term(int(number.p)) / int(number.q)
        self.terms[total], self._divisors[total] = total, formula
        self._choices = reading.choices | self._choices

    def note(self, reading: TermReading, term: Term, user: Term) -> None:
        """Keep a term from 0, if the conditions so far do not."""
        if user.operator == "floor":  # No other condition is about whole numbers.
            self.terms.setdefault(term, user)
            return
        if self._is_implied(reading, term):
            self.take_as_given(reading, term)
        elif self.note_factors(reading, self.open_factors(reading, reading(term))):
            self._noted_in.setdefault(term, []).append(reading.fork())
            self._add(reading, term, user)

    def _is_implied(self, reading: TermReading, term: Term) -> bool:
        """A sum of squares is not 0 if one of them is not."""
        inner = term
        while inner.operator in ("settled", "sqrt", "abs"):
            inner = inner.operands[0]
        values = map(reading, (*reading.squared_in(inner), term))
        return any(not one.is_zero and not self.open_factors(reading, one) for one in values)

    def note_factors(self, reading: TermReading, factors: set[str]) -> set[str]:
        """Keep factors from 0 by the layout of the free points, and give those that are left."""
        for term, own in self._layouts_within(reading, factors):
            if own - reading.nonzero:
                self._add(reading, term, term)
        return factors - reading.nonzero

    def beyond_layouts(self, reading: TermReading, factors: set[str]) -> set[str]:
        """The factors that the layout of the free points cannot keep from 0."""
        return factors.difference(*(own for _, own in self._layouts_within(reading, factors)))

    def _layouts_within(
        self, reading: TermReading, factors: set[str]
    ) -> Iterator[tuple[Term, set[str]]]:
        """Those that are 0 only where one of the factors is, each with its share of them."""
        for layout in self._layouts.values() if factors else ():
            terms = (t for index in layout.points for t in self._theorem.inputs_of(index))
            if all(term in reading.known or term in reading.inputs for term in terms):
                value = reading(layout.term)
                own = set() if value.is_zero else self.open_factors(reading, value)
                if own & factors and own <= factors | self._factors_of_base(reading):
                    yield layout.term, own & factors

    def note_base(self, reading: TermReading) -> None:
        """Keep apart the two points that fix the x axis."""
        for term, layout in self._layouts.items():
            if layout.points == frozenset(self._coordinates.pinned):
                self.note(reading, term, term)

    def _factors_of_base(self, reading: TermReading) -> set[str]:
        base = self._coordinates.base
        return set() if base is None else set(reading.field.factors_of(reading(base).top)[1])

    def _add(self, reading: TermReading, term: Term, user: Term) -> None:
        self.terms.setdefault(term, user)
        self._choices |= reading.choices
        self.take_as_given(reading, term)

    def take_as_given(self, reading: TermReading, term: Term) -> None:
        """Learn from a term that is not 0."""
        value = reading(term)
        # Where its denominator vanishes too, a numerator may be 0 although the term is not.
        if self._is_nonzero(reading, value.bottom):
            reading.nonzero |= self.open_factors(reading, value)

    def open_factors(self, reading: TermReading, value: Quotient) -> set[str]:
        """The factors by which a value may yet be 0. One stands for a parameter at infinity."""
        field = reading.field
        names = field.factors_of(value.top)[1]
        found = {n for n in names if not self._is_nonzero_factor(reading, n)}
        for place in sorted(field.squares, reverse=True):  # A root is 0 where its square is.
            if f"v{place}" in found:
                found ^= {f"v{place}"}
                found |= set(field.factors_of(field.squares[place])[1])
        for index in self._coordinates.sliders:
            place = reading.inputs.index(self._theorem.inputs_of(index)[0])
            if value.top.degrees()[place] < value.bottom.degrees()[place]:
                rootless = not unknowns_in(value.top) & field.squares.keys()
                found.add(f"1/v{place}" if rootless else f"1/v{place} in {value.top}")
        return found - reading.nonzero

    def _is_nonzero(self, reading: TermReading, polynomial: Polynomial) -> bool:
        names = reading.field.factors_of(polynomial)[1]
        return not polynomial.is_zero() and all(self._is_nonzero_factor(reading, n) for n in names)

    def _is_nonzero_factor(self, reading: TermReading, name: str) -> bool:
        field = reading.field
        if name in reading.nonzero:
            return True
        factor = field.factor_named[name]
        if len(factor) > _MOST_TERMS_FOR_A_NORM:
            return False
        if field.evident_sign(factor):
            constants = {i for i, meaning in enumerate(field.meanings) if meaning.is_number}
            for powers in factor.monoms():
                places = {place for place, power in enumerate(powers) if power} - constants
                if all(self._is_nonzero_unknown(reading, place) for place in places):
                    return True
        has_roots = unknowns_in(factor) & field.squares.keys()
        return bool(has_roots) and self._is_nonzero(reading, field.norm(factor))

    def _is_nonzero_unknown(self, reading: TermReading, place: int) -> bool:
        square = reading.field.squares.get(place)
        return (
            f"v{place}" in reading.nonzero if square is None else self._is_nonzero(reading, square)
        )

    def note_absence(self, reading: TermReading, condition: Term) -> None:
        """An item does not exist in a whole case. Keep the test that decided that."""
        while condition.operator in ("where", "if_exact"):
            test, *branches = operands_of(condition)
            taken = branches[not reading.holds(test)] if branches else test
            condition = test if taken.operator == "constant" else taken
        if condition.operator in TESTS:
            self.terms.setdefault(condition.operands[0], condition)
            self._for_existence.add(condition.operands[0])
            self._choices = reading.choices | self._choices
            if condition.operator == "is_negative":
                self.terms[condition.operands[0]] = condition
                self.signs[condition] = not reading.holds(condition)

    def needed(self) -> dict[Term, Term]:
        """Without those that follow from the layout of the free points, as it came to be known."""
        layouts = [self._layouts[term] for term in self.terms if term in self._layouts]
        implied = {a.term for a in layouts for b in layouts if a.points < b.points}
        apart = [layout.points for layout in layouts]
        for term in self.terms:
            if term not in self._layouts and (pair := self._wording.points_kept_apart(term)):
                implied |= {term} if any(pair <= points for points in apart) else set()
                apart.append(pair)
        for term in self._noted_in.keys() - self._for_existence - self._layouts.keys():
            if all(self._follows_from(layouts, one, term) for one in self._noted_in[term]):
                implied.add(term)
        return {term: user for term, user in self.terms.items() if term not in implied}

    def _follows_from(self, layouts: list[_Layout], reading: TermReading, term: Term) -> bool:
        reading.nonzero = set()
        for layout in layouts:
            terms = (t for index in layout.points for t in self._theorem.inputs_of(index))
            if all(one in reading.known for one in terms) and not reading(layout.term).is_zero:
                self.take_as_given(reading, layout.term)
        return self._is_implied(reading, term)

    def relations(self, cases: Sequence[TermReading]) -> tuple[SketchCondition, ...]:
        """The conditions. One is an inequality only if all the cases that exist have that sign."""
        found: list[SketchCondition] = []
        for term, user in self.needed().items():
            operator = "!="
            if user in self.signs and all(
                user in case.known and case.holds(user) == self.signs[user] for case in cases
            ):
                operator = "<" if self.signs[user] else ">"
            formula = self._theorem.written(term, self._choices)
            if formula is None:
                formula = sympy.Symbol(f"q_{len(found) + 1}", real=True)
            is_plain = formula in self._theorem.symbols.values()
            words = "" if is_plain else self._words_for(term, user)
            found.append(SketchCondition(formula, 0, operator, words))
        return tuple(dict.fromkeys((*found, *self._ranges())))

    def _ranges(self) -> Iterator[SketchCondition]:
        theorem = self._theorem
        for point, statement in theorem.ranges.items():
            margins = (theorem.written(t, {}) for t in theorem.hypotheses[statement].positive)
            words = self._wording.words_for_range(point)
            yield SketchCondition(sympy.Mul(*margins), 0, ">", words)

    def _words_for(self, term: Term, user: Term) -> str:
        if (formula := self._divisors.get(term)) is not None:
            is_shared = formula == self._theorem.written(term, {})
            return "" if is_shared else f"{formula} != 0 in the coordinates of the proof"
        layout = self._layouts.get(term)
        return self._wording.words(term, user) if layout is None else layout.words
