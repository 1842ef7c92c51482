"""How two whole lines or circles meet. Locating calls this often, so floats take a short way."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from wadati._core.checks import scalar
from wadati._core.scalars import arrays, sign
from wadati._core.types import Scalar
from wadati.errors import CoincidentError, ParallelError
from wadati.geometry.formulas.arithmetic import SINGLE_FLOAT_OPERATORS
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.crossings import Crossings, crossings
from wadati.geometry.formulas.cycles import Cycle
from wadati.geometry.formulas.failures import Failure, gathering_failures
from wadati.geometry.formulas.forms import terms_of, vector
from wadati.geometry.formulas.program import Program
from wadati.geometry.formulas.terms import ONE, ZERO, Term
from wadati.geometry.kernels import dot, norm
from wadati.geometry.operations.loci import Locus, by_size
from wadati.geometry.operations.meetings.result import Intersection
from wadati.geometry.shapes.base import holds_exact
from wadati.geometry.shapes.circles_and_spheres import Circle, Round
from wadati.geometry.shapes.lines_and_planes import Line
from wadati.geometry.shapes.points import Point

_Solved = tuple[Crossings, list[Failure], Callable[[Term], Scalar]]
"""The formula's result, its failures, and what gives the number of each of their terms."""


def miss_of(small: Round, large: Locus) -> Intersection:
    """How a circle or sphere misses a larger shape. If they meet, the gap is 0 or less."""
    if isinstance(large, Round) and holds_exact([small, large]):
        a, b, r, s = arrays(small.centre, large.centre, small.radius, large.radius)
        if sign(dot(a - b, a - b) - r * r - s * s) > 0:  # Symbols may not say which is larger.
            return Intersection("disjoint", gap=scalar(norm(a - b) - r - s, "The gap"))
        return Intersection("nested", gap=scalar(abs(r - s) - norm(a - b), "The gap"))
    centre = small.centre
    clearance = large._clearance(centre) if isinstance(large, Round) else large.distance(centre)
    distance, radius = arrays(abs(clearance), small.radius)
    gap = scalar(distance - radius, "The gap")
    return Intersection("nested" if sign(clearance) < 0 else "disjoint", gap=gap)


def _written(first: Cycle, second: Cycle) -> tuple[Crossings, list[Failure]]:
    with gathering_failures() as failures:
        return crossings(first, second), failures


class _InFloats:
    """The formula for two shapes of given kinds, written once as a flat list of calls."""

    def __init__(self, *are_round: bool) -> None:
        forms, inputs = [], []
        for place, is_round in enumerate(are_round):
            terms = [Term("input", value=(place, key)) for key in range(7)]
            x, y, _, u, v, level, scale = terms
            bend, level = (ONE, level) if is_round else (ZERO, ZERO)
            forms.append(Cycle(vector(x, y), bend, vector(u, v), level, scale))
            inputs += terms
        self.found, self.failures = _written(*forms)
        program, conditions = Program(), [failure.condition for failure in self.failures]
        # Added first, the inputs are the first results, in the order of the forms' terms.
        self.places = {t: program.add(t) for t in [*inputs, *terms_of(self.found), *conditions]}
        self.start = [np.float64(o[0] if n == "constant" else 0) for n, *o in program.instructions]
        self.calls = [
            (place, SINGLE_FLOAT_OPERATORS[name], operands)
            for place, (name, *operands) in enumerate(program.instructions)
            if name not in ("constant", "input")
        ]

    def solved(self, first: Cycle, second: Cycle) -> _Solved:
        number, values = Calculator({}, exact=False), self.start.copy()
        value_at = values.__getitem__
        for place, term in enumerate(terms_of((first, second))):
            given: Any = number(term) if term.operands else term.value
            values[place] = np.float64(given)
        with np.errstate(all="ignore"):
            for place, function, operands in self.calls:
                values[place] = function(*map(value_at, operands))
        return self.found, self.failures, lambda term: values[self.places[term]]


_in_floats = cache(_InFloats)


def _solved(first: Circle | Line, second: Circle | Line) -> _Solved:
    forms = first._form(), second._form()
    if holds_exact([first, second]):
        return *_written(*forms), Calculator({}, exact=True)
    return _in_floats(isinstance(first, Circle), isinstance(second, Circle)).solved(*forms)


def meeting_of_cycles(first: Circle | Line, second: Circle | Line) -> Intersection:
    """Two points are listed along the line, or from right to left seen from the smaller centre."""
    small, large = by_size(first, second)
    found, failures, number = _solved(small, large)
    error = next((failure.error for failure in failures if number(failure.condition)), None)
    if error is CoincidentError:
        return Intersection("coincident")
    if isinstance(small, Line):
        if error is ParallelError and isinstance(large, Line):
            return Intersection("parallel", gap=small.distance(large.point))
        return Intersection("crossing", (Point(*map(number, found.points[0])),))
    if error is not None:
        return miss_of(small, large)
    if number(found.touching):
        return Intersection("tangent", (Point(*map(number, found.points[0])),))
    listed = found.points[::-1] if isinstance(large, Line) else found.points
    return Intersection("crossing", tuple(Point(*map(number, point)) for point in listed))
