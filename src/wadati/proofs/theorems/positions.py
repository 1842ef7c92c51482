"""Positions of a sketch's free items: one at which a claim fails, or one at which it is not empty.

Floats sift many positions at once, and 200 digits judge the few that they leave.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import cycle, islice
from typing import Any

import numpy as np
import sympy
from sympy import Expr, Rational

from wadati._core.checks import floats
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.geometry.elimination.precise import Sample
from wadati.geometry.formulas.cycles import Cycle
from wadati.geometry.formulas.forms import Vector
from wadati.geometry.formulas.program import Program
from wadati.geometry.formulas.terms import ZERO, Term
from wadati.geometry.sketch.items import Item
from wadati.geometry.sketch.sketch import recording_of, sketch_of
from wadati.proofs.theorems.coordinates import Coordinates
from wadati.proofs.theorems.field import NoPositions, OpenSign
from wadati.proofs.theorems.meanings import Meaning
from wadati.proofs.theorems.reading import TermReading
from wadati.proofs.theorems.theorem import InputKey, Theorem

Position = dict[InputKey, Expr]

_ROWS = 3000
"""So many take a few milliseconds, and find a region of a thousandth of the positions."""
_FINE = 997
"""A grid with this many points to the step has almost no coincidences."""
_SUSPECT = 1e-6
"""Sides that differ by this share of their size in floats are worth judging."""
_MOST_JUDGED, _MOST_FROM_CASES = 12, 150
"""To judge a position takes as long as to sift all the rows. Those from cases are not sifted."""
_PLAIN_ANGLE_DEG = 30
"""Exact arithmetic is quick at its multiples."""


class Judgement:
    """What is true at one position, to 200 digits."""

    def __init__(self, theorem: Theorem, position: Position) -> None:
        self._theorem, self.position, self.sample = theorem, position, Sample(position)

    @cached_property
    def is_admissible(self) -> bool:
        """Whether the sketch exists and the hypotheses hold."""
        theorem = self._theorem
        try:
            if any(self.sample(one.failure.condition) for one in theorem.requirements):
                return False
            for claim in theorem.claims.values():
                self.holds(claim)
            return all(map(self.holds, theorem.hypotheses.values()))
        except ArithmeticError:
            return False

    def holds(self, meaning: Meaning) -> bool:
        sample = self.sample
        gaps = [sample(left - right) for left, right in meaning.equations]  # Each must exist.
        return (
            not any(gaps)
            and bool(sample(meaning.nonzero))
            and all(sample(term) > 0 for term in meaning.positive)
        )

    def is_nonzero(self, term: Term) -> bool:
        """A term that is not defined here belongs to another case, and does not count."""
        try:
            return bool(self.sample(term))
        except ArithmeticError:
            return True


def as_drawn(theorem: Theorem) -> Position:
    inputs = theorem.recording.number.inputs
    keys: list[Any] = [term.value for i in theorem.free for term in theorem.inputs_of(i)]
    return {key: inputs[key] for key in keys}


def _step_for(size: float) -> Rational:
    """A power of ten that goes into a size 3 to 30 times."""
    return Rational(10) ** math.floor(math.log10(size / 3)) if 0 < size < math.inf else Rational(1)


class PositionGrid:
    """Seeded positions, from near the drawn one to far from it, on a grid of round numbers."""

    def __init__(self, theorem: Theorem, *, fine: bool) -> None:
        self._theorem, self._random = theorem, np.random.default_rng(0)
        self._fineness = _FINE if fine else 1
        self._steps: dict[InputKey, Rational] = {}
        self._counts: dict[InputKey, FloatArray] = {}
        drawn = {key: self._as_float(value) for key, value in as_drawn(theorem).items()}
        points = [i for i in theorem.free if isinstance(theorem.records[i].form, Vector)]
        places = np.array([[drawn[index, axis] for axis in (0, 1)] for index in points or []])
        size = (float(np.ptp(places, axis=0).max()) if points else 0) or 5
        for key, value in drawn.items():
            if key[0] in points:
                self._add(key, value, size, _step_for(size))
            else:
                self._add_number(key, value, size)

    def _as_float(self, value: Any) -> float:
        try:
            return float(floats(value))
        except InputError:  # The sketch was moved to symbols.
            return float(self._random.integers(1, 9))

    def _add_number(self, key: InputKey, value: float, size: float) -> None:
        theorem = self._theorem
        slider = theorem.slider_of(key[0])
        track = None if slider is None else theorem.records[theorem.records[slider].parents[0]].form
        if isinstance(track, Cycle) and track.bend is not ZERO:
            self._add(key, value, 180, Rational(_PLAIN_ANGLE_DEG))
        else:
            size = abs(value) or 1 if track is None else size if isinstance(track, Cycle) else 1
            self._add(key, value, size, _step_for(size))
        if (ends := theorem.recording.presentation.ranges.get(key[0])) is not None:
            low, high = np.array(ends) / float(self._steps[key])
            early = self._counts[key][: _ROWS // 2]  # A slider's range is tried first.
            outside = (early < low) | (early > high)
            early[outside] = np.round(self._random.uniform(low, high, outside.sum()))

    def _add(self, key: InputKey, value: float, size: float, step: Rational) -> None:
        reach = size * np.minimum(np.geomspace(0.05, 2000, _ROWS), 2)
        reach[2 * _ROWS // 3 :] *= 10 ** self._random.uniform(-1, 2, _ROWS - 2 * _ROWS // 3)
        self._steps[key] = step = step / self._fineness
        self._counts[key] = np.round(
            (value + reach * self._random.uniform(-1, 1, _ROWS)) / float(step)
        )

    def _position(self, row: int) -> Position:
        return {key: step * int(self._counts[key][row]) for key, step in self._steps.items()}

    def _run(self, terms: Sequence[Term]) -> list[FloatArray]:
        program = Program()
        places = [program.add(term) for term in terms]
        inputs = {key: self._counts[key] * float(step) for key, step in self._steps.items()}
        results = program.run(inputs, places, _ROWS)
        return [results[place] for place in places]

    @cached_property
    def _admissible_rows(self) -> Any:
        """As far as floats can tell. An equation that is assumed is left to be judged."""
        theorem = self._theorem
        failures = self._run([one.failure.condition for one in theorem.requirements])
        positive = self._run([t for one in theorem.hypotheses.values() for t in one.positive])
        nonzero = self._run([one.nonzero for one in theorem.hypotheses.values()])
        tests = [one == 0 for one in failures] + [one > 0 for one in positive]
        tests += [abs(one) > _SUSPECT**3 for one in nonzero]
        return np.flatnonzero(np.all([np.ones(_ROWS, bool), *tests], axis=0))

    def spread(self) -> Iterator[Position]:
        """A few positions at which the sketch seems to exist, near and far."""
        rows = self._admissible_rows
        return map(self._position, rows[:: max(len(rows) // _MOST_JUDGED, 1)])

    def suspects(self, claim: Meaning) -> Iterator[Position]:
        """Positions at which a claim seems to fail: the nearest, and then the most glaring."""
        rows = self._admissible_rows
        sides = [one[rows] for one in self._run([t for pair in claim.equations for t in pair])]
        misses = [1.0 * (one[rows] <= 0) for one in self._run(claim.positive)]
        misses.append(1.0 * (self._run([claim.nonzero])[0][rows] == 0))
        with np.errstate(all="ignore"):
            for left, right in zip(sides[::2], sides[1::2], strict=True):
                misses.append(abs(left - right) / (abs(left) + abs(right) + 1e-3))
        miss = np.nan_to_num(np.max(misses, axis=0))
        glaring = np.argsort(-miss)[: min(_MOST_JUDGED, np.sum(miss > _SUSPECT))]
        chosen = [*rows[miss > _SUSPECT][:_MOST_JUDGED], *rows[glaring]]
        return map(self._position, dict.fromkeys(chosen))


def positions_in(
    theorem: Theorem, coordinates: Coordinates, readings: Iterable[TermReading]
) -> Iterator[Position]:
    """Exact positions that meet the equations for which these readings were solved."""
    random = np.random.default_rng(0)
    movers = [coordinates.sliders.get(index, index) for index in theorem.free]
    formulas = []
    terms = {index: theorem.inputs_of(index) for index in movers}
    for reading in (one.fork() for one in islice(readings, _MOST_JUDGED) if one.solutions):
        with suppress(OpenSign, NoPositions):
            write = reading.field.expression
            formulas.append({i: [write(reading(t)) for t in one] for i, one in terms.items()})
    symbols = [theorem.symbols[t] for index in theorem.free for t in theorem.inputs_of(index)]
    numbers = [
        theorem.symbols[one[0]] for one in map(theorem.inputs_of, theorem.free) if len(one) == 1
    ]
    for attempt, formula in enumerate(islice(cycle(formulas), _MOST_FROM_CASES)):
        reach = 6 + attempt // 5
        values = {s: sympy.Integer(random.integers(-reach // 2, reach)) for s in symbols}
        if random.random() < 0.5:  # Shares and ratios are often assumed to lie between 0 and 1.
            values |= {s: Rational(int(random.integers(1, reach)), reach) for s in numbers}
        found = {i: [part.xreplace(values) for part in one] for i, one in formula.items()}
        if all(part.is_number and part.is_real for one in found.values() for part in one):
            moves = {
                Item(theorem.recording, i): tuple(one) if len(one) == 2 else one[0]
                for i, one in found.items()
            }
            moved = recording_of(sketch_of(theorem.recording).moved(moves))
            yield {key: moved.number.inputs[key] for key in as_drawn(theorem)}
