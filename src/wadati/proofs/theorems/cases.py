"""Split a theorem into cases: by the signs in its formulas, and by the ways to meet its hypotheses.

A hypothesis that is an equation is factored. Each factor is solved for one unknown, and the sketch
is read again with that solution in its place.
"""

from collections.abc import Iterator
from typing import NamedTuple

from wadati.geometry.formulas.terms import Term
from wadati.proofs.theorems.conditions import ConditionList
from wadati.proofs.theorems.coordinates import Coordinates
from wadati.proofs.theorems.field import NoPositions, OpenSign
from wadati.proofs.theorems.meanings import Equation, Meaning
from wadati.proofs.theorems.names import name_of
from wadati.proofs.theorems.parts import Stated
from wadati.proofs.theorems.quotients import (
    BeyondReach,
    Polynomial,
    Quotient,
    coefficients_in,
    unknowns_in,
)
from wadati.proofs.theorems.reading import SolvedUnknown, TermReading
from wadati.proofs.theorems.theorem import Requirement, Theorem

_MOST_READINGS = 5000
_UNSOLVED = (
    "The assumption that {} could not be solved for a coordinate. Construct the figure so that "
    "it holds, as with point_on."
)


class SketchCase(NamedTuple):
    """Positions at which the sketch exists and the hypotheses hold, if there are any."""

    reading: TermReading
    gaps: dict[Stated, list[Quotient]]
    """For each claim, what must still be shown to be 0. Mostly there is nothing."""

    @property
    def has_gaps(self) -> bool:
        return any(self.gaps.values())


def _has_equations(hypothesis: tuple[Stated, Meaning]) -> bool:
    return bool(hypothesis[1].equations)


class CaseSplit:
    """Loop over it to get the cases. Its ``conditions`` are whole once the loop has ended."""

    def __init__(self, theorem: Theorem) -> None:
        self.theorem, self.coordinates = theorem, Coordinates(theorem)
        self.conditions = ConditionList(theorem, self.coordinates)
        self.absence = ""
        """Why a case has no positions."""
        self._pending: list[TermReading] = []
        self._started: set[str] = set()

    def __iter__(self) -> Iterator[SketchCase]:
        self._start({})
        for _ in range(_MOST_READINGS):
            if not self._pending:
                return
            reading = self._pending.pop()
            try:
                self._meet_hypotheses(reading)
                claims = self.theorem.claims.items()
                case = SketchCase(
                    reading, {claim: self._gaps(reading, one) for claim, one in claims}
                )
            except OpenSign as sign:
                for side, fork in ((-1, reading.fork()), (1, reading)):
                    fork.field.choose(sign.factors, side)
                    self._pending.append(fork)
            except NoPositions:
                continue
            else:
                yield case
        raise BeyondReach("The signs in the sketch's formulas make too many cases.")

    def without_degenerate(self, cases: list[SketchCase]) -> list[SketchCase]:
        """Leave out, by a condition, each case that has gaps and is more special than another.

        Opposite sides are parallel in a parallelogram, but also if its corners are on one line.
        """
        if not any(case.reading.solutions and case.has_gaps for case in cases):
            return cases
        collapses = [self.conditions.collapses_in(case.reading) for case in cases]
        kept = []
        for case, own in zip(cases, collapses, strict=True):
            fewer = [other for other in collapses if set(other) < set(own)]
            if case.has_gaps and fewer:
                layout = next(term for term in own if term not in min(fewer, key=len))
                self.conditions.terms.setdefault(layout, layout)
            else:
                kept.append(case)
        return kept

    def _start(self, solutions: dict[int, SolvedUnknown]) -> None:
        if (key := str(sorted(solutions.items()))) not in self._started:
            self._started.add(key)
            note = self.conditions.note
            self._pending.append(TermReading(self.theorem, self.coordinates, solutions, note))

    def _meet_hypotheses(self, reading: TermReading) -> None:
        """Raises :class:`NoPositions` unless they hold throughout the case."""
        theorem, field, base = self.theorem, reading.field, self.coordinates.base
        if base is not None and field.sign(reading(base)) <= 0:
            raise NoPositions
        for hypothesis, meaning in sorted(theorem.hypotheses.items(), key=_has_equations):
            self._require_existence(reading, theorem.requirements_of(hypothesis))
            for equation in meaning.equations:
                if not (gap := self._gap(reading, equation)).is_zero:
                    self._solve(reading, gap, hypothesis)
                    raise NoPositions
            if reading(meaning.nonzero).is_zero:
                raise NoPositions
            if any(field.sign(reading(term)) <= 0 for term in meaning.positive):
                raise NoPositions
            for term in (meaning.nonzero, *meaning.positive):
                self.conditions.take_as_given(reading, term)
        self._require_existence(reading, theorem.requirements)

    def _require_existence(self, reading: TermReading, requirements: list[Requirement]) -> None:
        for failure, index, statement in requirements:
            if reading.holds(failure.condition):
                self.conditions.note_absence(reading, failure.condition)
                recording = self.theorem.recording
                subject = f"'{statement}'" if index is None else name_of(recording, index)
                reason = failure.message.format_map(dict.fromkeys(failure.blanks, "…"))
                self.absence = f"For {subject}: {reason}"
                raise NoPositions

    def _gap(self, reading: TermReading, equation: Equation) -> Quotient:
        gap = reading.field.subtract(*map(reading, equation))
        return reading.field.number(0) if reading.angles.sum_is_zero(gap) else gap

    def _gaps(self, reading: TermReading, claim: Meaning) -> list[Quotient]:
        gaps = [self._gap(reading, equation) for equation in claim.equations]
        if reading(claim.nonzero).is_zero:
            return [reading.field.number(1)]
        self._keep_from_zero(reading, claim.nonzero)
        return [gap for gap in gaps if not gap.is_zero]

    def _keep_from_zero(self, reading: TermReading, term: Term) -> None:
        if reading(term).rational is None:
            self.conditions.note(reading, term, term)

    def _solve(self, reading: TermReading, gap: Quotient, hypothesis: Stated) -> None:
        """Start again for each way in which the gap can be 0. Some may turn out not to be ways."""
        field, conditions = reading.field, self.conditions
        if (turn := reading.angles.turn_of_sum(gap)) is not None:
            if turn[1].is_zero and field.sign(turn[0]) < 0:
                return
            gap = turn[1]
        roots = len(unknowns_in(gap.top) & field.squares.keys())
        gap = Quotient(field.norm(gap.top), gap.bottom ** (2**roots))
        if gap.is_zero:
            raise BeyondReach(_UNSOLVED.format(hypothesis))
        conditions.note_base(reading)
        for name in sorted(conditions.open_factors(reading, gap)):
            if name not in field.factor_named:
                raise BeyondReach(_UNSOLVED.format(hypothesis))
            factor = field.factor_named[name]
            if max(unknowns_in(factor), default=0) >= len(reading.inputs):
                raise BeyondReach(_UNSOLVED.format(hypothesis))
            if name in field.never_negative:
                self._exclude(reading, factor)
            else:
                self._solve_factor(reading, factor, hypothesis)

    def _solve_factor(self, reading: TermReading, factor: Polynomial, hypothesis: Stated) -> None:
        field, places, degrees = reading.field, unknowns_in(factor), factor.degrees()
        if min(degrees[place] for place in places) > 2:
            raise BeyondReach(_UNSOLVED.format(hypothesis))

        def cost(place: int) -> tuple[int, ...]:
            """Best is one that needs no condition, or only that points are not in line."""
            lead = coefficients_in(factor, place)[-1]
            new, for_roots = (
                self.conditions.open_factors(reading, field.whole(one))
                for one in (lead, factor.derivative(place))
            )
            is_obscure = bool(self.conditions.beyond_layouts(reading, new | for_roots))
            return degrees[place] > 2, is_obscure, bool(new), degrees[place], len(lead), -place

        place = min(places, key=cost)
        lead = coefficients_in(factor, place)[-1]
        new = self.conditions.open_factors(reading, field.whole(lead))
        is_plain = not self.conditions.beyond_layouts(reading, new)
        self._exclude(reading, lead)
        # Where two roots meet, there may be no other solutions nearby.
        self._exclude(reading, factor.derivative(place))
        for side in (1, -1)[: degrees[place]]:
            self._start({**reading.solutions, place: SolvedUnknown(factor, side, is_plain)})

    def _exclude(self, reading: TermReading, polynomial: Polynomial) -> None:
        """Make it a condition that a polynomial is not 0."""
        field, conditions = reading.field, self.conditions
        factors = conditions.open_factors(reading, field.whole(polynomial))
        for name in conditions.note_factors(reading, factors):
            conditions.note_polynomial(reading, field.factor_named[name])
