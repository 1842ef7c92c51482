"""Read a sketch's terms as quotients in a field, for one case of their signs.

A test for zero goes the way that it goes at almost every position. Each such test, each sign and
each divisor is noted. Where none of them is 0, the formulas are continuous, so an equation that
holds at almost every position holds at every one.
"""

from collections.abc import Callable, Mapping
from copy import copy
from typing import NamedTuple

import sympy
from flint import fmpq
from sympy import Expr

from wadati._core.scalars import as_exact
from wadati.geometry.elimination.precise import work_out
from wadati.geometry.formulas.terms import Term, sin_deg
from wadati.proofs.theorems.angles import Angles
from wadati.proofs.theorems.coordinates import Coordinates
from wadati.proofs.theorems.field import NoPositions, SignedField
from wadati.proofs.theorems.quotients import (
    BeyondReach,
    Polynomial,
    Quotient,
    coefficients_in,
    unknowns_in,
)
from wadati.proofs.theorems.theorem import Theorem, operands_of

_HIGHEST_POWER = 64


class SolvedUnknown(NamedTuple):
    """An unknown is a root of a polynomial of degree 1 or 2. ``side`` picks one of two."""

    polynomial: Polynomial
    side: int
    has_plain_lead: bool
    """Whether the leading coefficient is 0 only at positions that are plainly degenerate."""


Note = Callable[["TermReading", Term, Term], None]
"""Takes a reading, a term that must not be 0, and the term whose formula needs that."""


def _squared_root(term: Term) -> Term | None:
    """If a term is the square of a root, what is under the root."""
    if term.operator != "multiply" or term.operands[0] is not term.operands[1]:
        return None
    root = term.operands[0]
    while root.operator == "settled":
        root = root.operands[0]
    return root.operands[0] if root.operator == "sqrt" else None


class TermReading:
    """Call it with a term to get the quotient. That may raise :class:`OpenSign`, and be retried."""

    def __init__(
        self,
        theorem: Theorem,
        coordinates: Coordinates,
        solutions: Mapping[int, SolvedUnknown],
        note: Note,
    ) -> None:
        self.inputs = [term for index in theorem.free for term in theorem.inputs_of(index)]
        self.field = SignedField(theorem.symbols[term] for term in self.inputs)
        self.angles = Angles(self.field, self.constant)
        self.solutions, self.known = solutions, dict[Term, Quotient]()
        self.nonzero: set[str] = set()
        """The factors that the conditions so far keep from 0."""
        self._replacements, self._note = coordinates.replacements, note
        rows = (row for meaning in theorem.statements.values() for row in meaning.rows)
        self._rows = {term: row for row in rows for term in row if term.operands}
        self._places = {term.value: place for place, term in enumerate(self.inputs)}

    def fork(self) -> "TermReading":
        other = copy(self)
        other.field, other.known = self.field.fork(), dict(self.known)
        other.nonzero, other.angles = set(self.nonzero), Angles(other.field, other.constant)
        other.angles.directions = dict(self.angles.directions)
        other.angles.whole_numbers = set(self.angles.whole_numbers)
        return other

    def __call__(self, term: Term) -> Quotient:
        value: Quotient = work_out(term, self.known, self._needs, self._apply)
        return value

    def holds(self, condition: Term) -> bool:
        return not self(condition).is_zero

    @property
    def choices(self) -> dict[Term, bool]:
        """Whether each term that was read is other than 0, which for a condition is its truth."""
        return {term: not value.is_zero for term, value in self.known.items()}

    def _needs(self, term: Term) -> list[Term]:
        if term in self._replacements:
            return [self._replacements[term]]
        if term in self._rows:
            return [one.operands[0] if one.operands else one for one in self._rows[term]]
        if (radicand := _squared_root(term)) is not None and term.operands[0] not in self._rows:
            return [radicand]
        if term.operator == "sqrt" and (parts := self.squared_in(term.operands[0])):
            return parts
        if term.operator == "where":
            condition, then, otherwise = term.operands
            if condition not in self.known:
                return [condition]
            return [otherwise if self.known[condition].is_zero else then]
        return list(operands_of(term))

    def _apply(self, term: Term, operands: list[Quotient]) -> Quotient:
        field, name = self.field, term.operator
        if term in self._rows:
            return field.without_common_factor(operands)[self._rows[term].index(term)]
        if term in self._replacements or name in ("where", "if_exact", "settled"):
            return operands[0]
        match name:
            case "multiply" if len(operands) == 1:
                return operands[0]
            case "sqrt" if self.squared_in(term.operands[0]):
                return field.length(operands)
            case "constant":
                return self.constant(as_exact(term.value))
            case "input":
                return self.value_of_unknown(self._places[term.value])
            case "add" | "subtract" | "multiply":
                result: Quotient = getattr(field, name)(*operands)
                return result
            case "divide":
                self._keep_from_zero(term.operands[1], term)
                return field.divide(*operands)
            case "abs":
                return field.modulus(operands[0])
            case "maximum":
                return operands[field.sign(field.subtract(*operands)) < 0]
            case "sqrt":
                return self._root(term, operands[0])
            case "is_zero":
                self._keep_from_zero(term.operands[0], term)
                return field.number(int(operands[0].is_zero))
            case "is_negative" | "sign" if self.squared_in(term.operands[0]):
                return field.number(int(name == "sign"))
            case "is_negative" | "sign":
                self._keep_from_zero(term.operands[0], term)
                is_negative = field.sign(operands[0]) < 0
                return field.number(1 - 2 * is_negative if name == "sign" else int(is_negative))
        return self._transcendental(term, operands)

    def _keep_from_zero(self, term: Term, user: Term) -> None:
        if self(term).rational is None:
            tops = [self(part).top for part in self.squared_in(term)]
            if tops and not unknowns_in(*tops) & self.field.squares.keys():
                self.field.note_sum_of_squares(self(term))
            self._note(self, term, user)

    def squared_in(self, term: Term) -> list[Term]:
        """The terms of whose squares it is the sum, if it is such a sum."""
        squared, pending = [], [term]
        while pending:
            part = pending.pop()
            if part in self._replacements or part in self._rows:
                return []
            if part.operator in ("add", "settled"):
                pending += part.operands
            elif part.operator == "multiply" and part.operands[0] is part.operands[1]:
                squared.append(part.operands[0])
            else:
                return []
        return squared

    def _root(self, term: Term, square: Quotient) -> Quotient:
        self._keep_from_zero(term.operands[0], term)
        if self.field.sign(square) < 0:
            raise NoPositions
        return self.field.sqrt(square)

    def _transcendental(self, term: Term, operands: list[Quotient]) -> Quotient:
        field, first = self.field, operands[0]
        match term.operator:
            case "sin_deg":
                return self.angles.cosine_and_sine(first)[1]
            case "atan2_deg":
                if term.operands[0].operator != "abs":  # It jumps across the negative x axis.
                    self._keep_from_zero(term.operands[0], term)
                return self.angles.direction(*operands)
            case "floor":
                if first.rational is None:
                    self._note(self, sin_deg(term.operands[0] * 180), term)
                return self.angles.floor(first)
            case "power" if (exponent := operands[1].rational) is not None and (
                exponent.q <= 2 and abs(exponent) <= _HIGHEST_POWER
            ):
                self._keep_from_zero(term.operands[0], term)
                base = first if exponent.q == 1 else self._root(term, first)
                return field.power(base, int(exponent.p))
        function = {"power": sympy.Pow, "exp": sympy.exp, "log": sympy.log, "sinh": sympy.sinh}
        value = function[term.operator](*map(field.brief, operands))
        return self.constant(value) if value.is_number else field.unknown(value)

    def constant(self, number: Expr) -> Quotient:
        """An exact number, with its square roots made roots of the field."""
        field = self.field
        if number.is_Rational:
            return field.number(fmpq(number.p, number.q))
        if number.is_Add or number.is_Mul:
            result, *others = map(self.constant, number.args)
            for other in others:
                result = (field.add if number.is_Add else field.multiply)(result, other)
            return result
        if number.is_Pow and number.exp.is_Rational and number.exp.q <= 2:
            base = self.constant(number.base)
            return field.power(field.sqrt(base) if number.exp.q == 2 else base, number.exp.p)
        return field.unknown(number)

    def value_of_unknown(self, place: int) -> Quotient:
        """Itself, unless a hypothesis has been solved for it."""
        field = self.field
        if place not in self.solutions:
            return field.whole(field.ring.gen(place))
        polynomial, side, has_plain_lead = self.solutions[place]
        c, b, *a = map(self._substituted, coefficients_in(polynomial, place))
        if (a or [b])[0].is_zero:
            if has_plain_lead:  # A condition leaves these positions out.
                raise NoPositions
            raise BeyondReach("The assumptions could not be solved one after another.")
        if not a:
            return field.divide(-c, b)
        twice = field.add(a[0], a[0])
        square = field.subtract(field.power(b, 2), field.multiply(twice, field.add(c, c)))
        if field.sign(square) < 0:
            raise NoPositions
        root = field.multiply(field.sqrt(square), field.number(side))
        return field.divide(field.subtract(root, b), twice)

    def _substituted(self, polynomial: Polynomial) -> Quotient:
        field = self.field
        if not (solved := unknowns_in(polynomial) & self.solutions.keys()):
            return field.whole(polynomial)
        value, total = self.value_of_unknown(min(solved)), field.number(0)
        for coefficient in reversed(coefficients_in(polynomial, min(solved))):
            total = field.add(field.multiply(total, value), self._substituted(coefficient))
        return total
