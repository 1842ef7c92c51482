"""A sketch as numbered steps, with words and marks that hold however it is moved."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from wadati._core.scalars import brief, is_exact, show
from wadati._core.translations import words
from wadati.geometry.formulas.forms import Vector
from wadati.geometry.formulas.registry import Setting, member_names
from wadati.geometry.formulas.terms import Term
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.performing import Value, distinct_solutions
from wadati.geometry.shapes.points import Point
from wadati.geometry.sketch.notation import (
    ARITHMETIC,
    letters_of,
    needs_brackets,
    number_needs_brackets,
)
from wadati.geometry.sketch.presentation import Group, Marking, Phrase, Role, in_language
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.records import Argument, Record, Reference

_BLANK = re.compile(r"\{(\w+)(?::([0-9]|\.[1-9]))?\}")
_GIVEN_DIGITS = 4
_LONGEST_INLINE = 24
"""A description in more parts than this is unreadable, and its number is shown in its place."""


class Blank(NamedTuple):
    """A place in a text for an item's present value, or for an author's words."""

    source: int | str
    digits: int | None = None
    """Significant digits, or if negative, decimals.

    With 0 nothing is shown, but the text still needs the item to exist.
    """


Template = tuple[str | Blank, ...]
_Call = tuple[str, tuple[Argument, ...]]
"""An operation and its arguments, which all its branches share."""


class PlannedMark(NamedTuple):
    place: int
    """Of its record."""
    role: Role
    label: Template
    legend: Template
    unit: str
    unless: int | None


class PlannedStep(NamedTuple):
    kind: str
    wordings: list[tuple[Template, Template]]
    """An instruction and its reason. The first pair whose blanks can be filled is used."""
    marks: list[PlannedMark]


def shown(value: Value, digits: int | None) -> str:
    """A number or point in a sentence: to some digits, or to about the precision of a drawing."""
    if isinstance(value, Point):
        return f"({', '.join(shown(coordinate, digits) for coordinate in value)})"
    if isinstance(value, Shape):
        return repr(value)
    if not is_exact(value) and abs(value) < 1e-12:  # All that is left is rounding.
        value = 0.0
    if digits is not None and digits < 0:
        if is_exact(value) or abs(value) < 10.0 ** (digits + 1):
            return show(value, -digits)
        return re.sub(r"(?<=\.\d)(\d*?)0+$", r"\1", f"{value:.{-digits}f}")
    return brief(value) if digits is None else show(value, digits)


def can_fill(recording: Recording, template: Template) -> bool:
    sources = [part.source for part in template if isinstance(part, Blank)]
    return all(isinstance(s, str) or recording.problem(s) is None for s in sources)


def fill(
    recording: Recording, template: Template, instead: Callable[[Blank], str | None] | None = None
) -> str:
    """A text with its blanks filled. ``instead`` may give other words for any of them."""

    def text_of(part: str | Blank) -> str:
        if isinstance(part, str):
            return part
        if instead is not None and (other := instead(part)) is not None:
            return other
        if isinstance(part.source, str):
            return part.source
        if part.digits == 0:
            return ""
        value = recording.value(part.source)
        return "?" if value is None else shown(value, part.digits)

    return "".join(map(text_of, template))


def _substituted(text: str, filling: Callable[[str, int | None], Template | None]) -> Template:
    """Split a text at its blanks. Braces that ``filling`` does not know stay as typed."""
    parts: list[str | Blank] = []
    done = 0
    for found in _BLANK.finditer(text):
        if (
            filled := filling(found[1], int(found[2].replace(".", "-")) if found[2] else None)
        ) is not None:
            parts += [text[done : found.start()], *filled]
            done = found.end()
    return tuple(part for part in (*parts, text[done:]) if part != "")


def _sentence(text: str, **blanks: Template) -> Template:
    return _substituted(text, lambda key, _: blanks.get(key))


class Storyboard:
    """The steps of a sketch in one language. Every renderer works from this."""

    def __init__(self, recording: Recording, lang: str) -> None:
        self.recording, self.lang = recording, lang
        self.phrases = words(lang)["sketch"]
        self._operations = words(lang)["operations"]
        self._presentation = presentation = recording.presentation
        self._names = {index: name for name, index in reversed(presentation.names.items())}
        self._step_numbers: dict[int, int] = {}
        self._descriptions: dict[int, Template] = {}
        self._solutions: dict[_Call, list[Record]] = {}
        self._first_drawn: dict[_Call, int] = {}
        self.title = in_language(presentation.title, lang)
        self.conclusions = [self._template(phrase) for phrase in presentation.conclusions]
        self.steps: list[PlannedStep] = []
        for part in self._groups_and_single_records():
            step = self._group_step(part) if isinstance(part, Group) else self._single_step(part)
            self.steps += [step] if step else []

    def _groups_and_single_records(self) -> Iterator[Group | int]:
        done = 0
        for group in self._presentation.groups:
            yield from range(done, group.start)
            yield group
            done = group.stop
        yield from range(done, len(self.recording.records))

    def _template(self, phrase: Phrase) -> Template:
        def filling(key: str, digits: int | None) -> Template | None:
            if (value := phrase.values.get(key)) is None:
                return None
            if isinstance(value, Reference):
                return (self._blank(value.index, digits),)
            return (Blank(in_language(value, self.lang)),)

        return _substituted(in_language(phrase.text, self.lang), filling)

    def _blank(self, index: int, digits: int | None = None) -> Blank:
        if digits is None and self.recording.records[index].is_free:
            digits = _GIVEN_DIGITS
        return Blank(index, digits)

    def _kind(self, index: int) -> str:
        """``number``, ``point``, or the name of the shape's class in lower case."""
        form = self.recording.records[index].form
        if isinstance(form, Term | Vector):
            return "number" if isinstance(form, Term) else "point"
        value = self.recording.value(index)
        if value is None or isinstance(value, Shape):
            return "shape" if value is None else type(value).__name__.lower()
        return "number"

    def _mark(self, marking: Marking, in_group: bool) -> PlannedMark:
        index = marking.index
        marking, name = marking.updated(self._presentation.markings.get(index)), self._name(index)
        record, is_number = self.recording.records[index], self._kind(index) == "number"
        usual: Role = "given" if record.is_free else "main" if name else "construction"
        if is_number and not record.is_free and marking.label is None and (in_group or not name):
            usual = "hidden"
        if self._is_named_by_letters(index) and not is_number:  # Its points' labels say it all.
            name = ()
        label = name if marking.label is None else self._template(marking.label)
        legend = self._template(marking.legend or Phrase())
        unit = "°" * record.operation.endswith("_deg") if marking.unit is None else marking.unit
        return PlannedMark(index, marking.role or usual, label, legend, unit, marking.unless)

    def _name(self, index: int) -> Template:
        return (Blank(self._names[index]),) if index in self._names else ()

    def _lettered(self, index: int) -> Template:
        """Words such as "the triangle ABC", if a record has any."""
        text = self.phrases["lettered"].get(self.recording.records[index].operation)
        letters = text and letters_of(self.recording.records, self._names, index)
        return _sentence(text, letters=(Blank(letters),)) if letters else ()

    def _is_named_by_letters(self, index: int) -> bool:
        return index in self._names and Blank(self._names[index]) in self._lettered(index)

    def _is_singled_out(self, index: int) -> bool:
        return index in self._names or index in self._presentation.markings

    def _shown_marks(self, markings: list[Marking], *, in_group: bool) -> list[PlannedMark]:
        planned = (self._mark(marking, in_group) for marking in markings)
        marks = [mark for mark in planned if mark.role != "hidden"]
        for mark in marks:
            self._step_numbers.setdefault(mark.place, len(self.steps) + 1)
        return marks

    def _group_step(self, group: Group) -> PlannedStep:
        """Within a group, only what is named or marked is drawn."""
        marked = {marking.index for marking in group.markings}
        usual = [i for i in range(group.start, group.stop) if self._is_singled_out(i)]
        markings = [*(Marking(index) for index in usual if index not in marked), *group.markings]
        wordings = [(self._template(what), self._template(why)) for what, why in group.wordings]
        marks = self._shown_marks(markings, in_group=True)
        return PlannedStep(group.kind, wordings or [((), ())], marks)

    def _is_inline(self, index: int) -> bool:
        """Whether a record is described where it is used, and is no step of its own."""
        record, kind = self.recording.records[index], self._kind(index)
        if self._is_singled_out(index):
            return False
        is_property = len(record.arguments) == 1 and record.operation in member_names()
        is_vector = record.operation in (*ARITHMETIC, "point")
        return kind == "number" or (kind == "point" and (is_property or is_vector))

    def _single_step(self, index: int) -> PlannedStep | None:
        if self._is_inline(index):
            self._describe(index)  # In order, so that a long chain is no deep recursion.
            return None
        record, kind = self.recording.records[index], self._kind(index)
        name = () if self._is_named_by_letters(index) else self._name(index)
        is_stated = record.is_free or record.operation == "number"
        verb = "free " * is_stated + (kind if kind in ("number", "point") else "shape")
        text = self.phrases["named" if name else "unnamed"][verb]
        what, value = self._describe(index), (self._blank(index),)
        instruction = _sentence(text + self._choice(index), name=name, what=what, value=value)
        wordings: list[tuple[Template, Template]] = [(instruction, ())]
        if not record.is_free:
            absent = _sentence(self.phrases["absent"], what=what)
            wordings = [((*instruction, Blank(index, 0)), ()), (absent, ())]
        self._step_numbers[index] = len(self.steps) + 1
        marks = self._shown_marks([Marking(index)], in_group=False)
        return PlannedStep(record.operation, wordings, marks)

    def _solutions_beside(self, record: Record) -> list[Record]:
        """Every branch of a record's operation, its own among them."""
        if (key := (record.operation, record.arguments)) not in self._solutions:
            self._solutions[key] = self.recording.solutions(*key)
        return self._solutions[key]

    def _choice(self, index: int) -> str:
        """A sentence that says which solution to take, if there is a choice."""
        record = self.recording.records[index]
        if record.branch is None or self._lettered(index):
            return ""
        if self._kind(index) != "point":
            first = self._first_drawn.setdefault((record.operation, record.arguments), index)
            return "" if first == index else str(self.phrases["another"])
        if len(branches := self._solutions_beside(record)) < 2:
            return ""
        is_alone = len(distinct_solutions(list(map(self.recording.value, branches)))) == 1
        return "" if is_alone and not self.recording.problem(index) else str(self.phrases["which"])

    def _form_of_words(self, index: int) -> str:
        """What follows the slash in the key of the phrase that fits a record best."""
        record = self.recording.records[index]
        last = record.arguments[-1] if record.arguments else None
        if record.operation == "intersect" and len(self._solutions_beside(record)) == 1:
            return "only"
        if record.operation == "raised" and last == 2:
            return "square"
        if record.operation == "point_on":
            is_free = isinstance(last, Reference) and self.recording.records[last.index].is_free
            return "anywhere" if is_free and record.parents[-1] not in self._names else ""
        return str(len(record.arguments))

    def _describe(self, index: int) -> Template:
        """A noun phrase for what a record makes, such as "the midpoint of B and C"."""
        record = self.recording.records[index]
        if record.is_free:
            return (self._blank(index),)
        if index not in self._descriptions:
            is_endless = record.operation in ("line_through", "half_line_through")
            description = (not is_endless and self._lettered(index)) or self._spelt_out(index)
            is_too_long = len(description) > _LONGEST_INLINE and self._is_inline(index)
            self._descriptions[index] = (self._blank(index),) if is_too_long else description
        return self._descriptions[index]

    def _spelt_out(self, index: int) -> Template:
        record, phrases = self.recording.records[index], self._operations
        given = [self._refer(one, record.operation, i) for i, one in enumerate(record.arguments)]
        listed = [part for one in given for part in (self.phrases["comma"], *one)][1:]
        blanks = {str(place): one for place, one in enumerate(given)}
        key = f"{record.operation}/{self._form_of_words(index)}"
        text = phrases.get(key) or phrases[record.operation]
        noun = self._noun(index) if "{kind}" in text else ()
        return _sentence(text, **blanks, all=tuple(listed), kind=noun)

    def _noun(self, index: int) -> Template:
        kinds = self.phrases["kinds"]
        return (kinds.get(self._kind(index), kinds["shape"]),)

    def _refer(self, argument: Argument, user: str, place: int) -> Template:
        """Words for the argument in this place of the operation ``user``."""
        if isinstance(argument, Setting):
            return ()
        if not isinstance(argument, Reference):
            text = shown(argument, _GIVEN_DIGITS)
            return (f"({text})" if number_needs_brackets(text, user) else text,)
        index, record = argument.index, self.recording.records[argument.index]
        if index in self._names and not self._is_named_by_letters(index):
            return self._name(index)
        if user == "trace" and record.is_free:  # The position of a point on a shape.
            points = (i for i, r in enumerate(self.recording.records) if r.parents[1:] == [index])
            return self._refer(Reference(next(points, index)), "", 0)
        if lettered := self._lettered(index):
            return lettered
        if index in self._step_numbers:
            number = (str(self._step_numbers[index]),)
            return _sentence(self.phrases["of step"], kind=self._noun(index), number=number)
        if record.parents and not all(map(self._is_described, record.parents)):
            return (self.phrases["kinds"]["earlier"],)
        if needs_brackets(record.operation, user, place):
            return "(", *self._describe(index), ")"
        return self._describe(index)

    def _is_described(self, index: int) -> bool:
        known = self._names, self._step_numbers, self._descriptions
        return self.recording.records[index].is_free or any(index in table for table in known)
