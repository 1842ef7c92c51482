"""Claims and hypotheses about one sketch, with the part of the sketch that they need."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import sympy
from sympy import Expr, Symbol

from wadati._core.scalars import as_exact
from wadati.errors import InputError
from wadati.geometry.formulas.cycles import Cycle, Piece
from wadati.geometry.formulas.failures import Failure
from wadati.geometry.formulas.forms import Vector, terms_of
from wadati.geometry.formulas.half_lines import HalfLineForm
from wadati.geometry.formulas.terms import Term
from wadati.geometry.sketch.items import Item, place_of
from wadati.geometry.sketch.records import Reference, ancestry
from wadati.proofs.theorems.meanings import Meaning
from wadati.proofs.theorems.parts import Stated, recording_among

InputKey = tuple[int, int]
"""The place of a free record, and the axis."""

_MOST_PARTS_SHOWN = 1500
"""A formula with more is of no use to a reader, and is slow to print."""
_FUNCTIONS = {
    "add": lambda a, b: a + b,
    "subtract": lambda a, b: a - b,
    "multiply": lambda a, b: a * b,
    "divide": lambda a, b: a / b,
    "power": sympy.Pow,
    "abs": lambda x: sympy.Abs(x, evaluate=x.is_number),
    "sqrt": sympy.sqrt,
    "sign": lambda x: sympy.sign(x, evaluate=x.is_number),
    "floor": lambda x: sympy.floor(x, evaluate=x.is_number),
    "maximum": lambda a, b: sympy.Max(a, b, evaluate=False),
    "sin_deg": lambda x: sympy.sin(x * sympy.pi / 180),
    "atan2_deg": lambda y, x: sympy.atan2(y, x, evaluate=False) * 180 / sympy.pi,
    "exp": sympy.exp,
    "log": sympy.log,
    "sinh": sympy.sinh,
}


class Requirement(NamedTuple):
    """A failure that must not apply. ``place`` is its record's, or None if it is a statement's."""

    failure: Failure
    place: int | None
    statement: Stated | None = None


def operands_of(term: Term) -> tuple[Term, ...]:
    """Those that exact arithmetic may use."""
    return term.operands[:1] if term.operator == "if_exact" else term.operands


class Theorem:
    """Raises :class:`NoFormula` if an item has none."""

    def __init__(self, claims: Sequence[Stated], hypotheses: Sequence[Stated]) -> None:
        self.claims = {claim: claim.meaning() for claim in claims}
        self.hypotheses = {one: one.meaning() for one in hypotheses}
        items = [item for one in (*claims, *hypotheses) for item in one.items]
        self.recording = recording_among(items)
        self.records = self.recording.records
        self.mentioned = [place_of(item)[1] for item in items]
        self.needed = ancestry(self.records, self.mentioned)
        self.free = [index for index in self.needed if self.records[index].is_free]
        self.ranges = dict(self._ranges())
        """For each point that slides on a segment, half-line or arc, that it is within the ends."""
        self.hypotheses |= {one: one.meaning() for one in self.ranges.values()}

    def _ranges(self) -> Iterator[tuple[int, Stated]]:
        for index in self.free:
            if (point := self.handle_of(index)) != index:
                track = self.records[self.records[point].parents[0]].form
                if isinstance(track, Piece) and not isinstance(track, Cycle):
                    end = () if isinstance(track, HalfLineForm) else (1,)
                    yield point, Stated("less", (0, Item(self.recording, index), *end))

    @property
    def statements(self) -> dict[Stated, Meaning]:
        return self.hypotheses | self.claims

    @cached_property
    def requirements(self) -> list[Requirement]:
        """In the order of the steps, so that each may count on those before it."""
        found = [Requirement(f, i) for i in self.needed for f in self.records[i].failures]
        return found + [
            Requirement(failure, None, statement)
            for statement, meaning in self.statements.items()
            for failure in meaning.failures
        ]

    def requirements_of(self, statement: Stated) -> list[Requirement]:
        """Those of one statement and its items."""
        needed = set(ancestry(self.records, (place_of(item)[1] for item in statement.items)))
        return [r for r in self.requirements if r.place in needed or r.statement is statement]

    def require_numbers(self) -> None:
        """Refuse a fixed value that holds symbols, since the sketch could not be moved by them."""
        pending = [*self.owners]
        for meaning in self.statements.values():
            pending += [*terms_of(meaning.equations), *meaning.positive, meaning.nonzero]
        seen = set()
        while pending:
            if (term := pending.pop()) not in seen:
                seen.add(term)
                pending += operands_of(term)
                if getattr(term.value, "free_symbols", None):
                    raise InputError(
                        f"The fixed value {term.value} holds a symbol. Make it a free number, "
                        "with sketch.number, and the theorem covers all its values."
                    )

    def slider_of(self, index: int) -> int | None:
        """The point that slides on a shape by a free number, if there is one."""
        for place in self.needed:
            record = self.records[place]
            if record.operation == "point_on" and record.arguments[1:] == (Reference(index),):
                return place
        return None

    def handle_of(self, index: int) -> int:
        """The item by which a free record is moved: an unnamed position is moved by its point."""
        slider = None if self.recording.presentation.name_of(index) else self.slider_of(index)
        return index if slider is None else slider

    def inputs_of(self, index: int) -> list[Term]:
        """The terms of a point or a number."""
        return list(terms_of(self.records[index].form))

    @cached_property
    def symbols(self) -> dict[Term, Symbol]:
        """For the coordinates of each point, and for each named or free number."""
        found: dict[Term, Symbol] = {}
        name_of = self.recording.presentation.name_of
        for index in sorted(self.needed, key=lambda i: not self.records[i].is_free):
            form, name = self.records[index].form, name_of(index)
            if isinstance(form, Vector):
                names = [f"{axis}_{name or index + 1}" for axis in "xy"]
            elif isinstance(form, Term) and (name or self.records[index].is_free):
                handle = self.handle_of(index) if not name else index
                names = [name or f"t_{name_of(handle) or handle + 1}"]
            else:
                continue
            for term, text in zip(terms_of(form), names, strict=True):
                while Symbol(text, real=True) in found.values():
                    text += "'"
                if term.operator != "constant":
                    found.setdefault(term, Symbol(text, real=True))
        return found

    @cached_property
    def owners(self) -> dict[Term, int]:
        """The first record whose formula holds each term."""
        found: dict[Term, int] = {}
        for index in self.needed:
            record = self.records[index]
            pending = [*terms_of(record.form), *(one.condition for one in record.failures)]
            while pending:
                if (term := pending.pop()) not in found:
                    found[term] = index
                    pending += operands_of(term)
        return found

    def cycles(self) -> Iterator[tuple[int, Cycle]]:
        for index in self.needed:
            if isinstance(form := self.records[index].form, Cycle):
                yield index, form

    def written(self, term: Term, choices: dict[Term, bool]) -> Expr | None:
        """A term in the items' coordinates, with choices made as given. None if it is too long."""
        budget = _MOST_PARTS_SHOWN

        def write(part: Term) -> Expr:
            nonlocal budget
            if (budget := budget - 1) < 0:
                raise LookupError
            if part in self.symbols:
                return self.symbols[part]
            if part.operator == "constant":
                return as_exact(part.value)
            if part.operator == "where":
                return write(part.operands[1 if choices[part.operands[0]] else 2])
            if part.operator in ("if_exact", "settled"):
                return write(part.operands[0])
            return _FUNCTIONS[part.operator](*map(write, part.operands))

        try:
            return write(term)
        except (LookupError, RecursionError):
            return None
