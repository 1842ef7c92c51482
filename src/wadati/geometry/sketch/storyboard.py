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
from wadati.geometry.shapes.performing import Value
from wadati.geometry.shapes.points import Point
from wadati.geometry.sketch.presentation import Group, Marking, Phrase, Role, in_language
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.records import Argument, Reference

_BLANK = re.compile(r"\{(\w+)(?::([0-9]|\.[1-9]))?\}")
_SUMS, _PRODUCTS = ("add", "subtract", "negative"), ("multiply", "quotient")
_ARITHMETIC = *_SUMS, *_PRODUCTS, "raised"
_GIVEN_DIGITS = 4
_LONGEST_INLINE = 24
"""A description in more parts than this is unreadable, and its number is shown in its place."""
_LONGEST_LETTER = 2
"""Points with names no longer than this can be run together, as in "the line AB"."""


class Blank(NamedTuple):
    """A place in a text for an item's present value, or for an author's words."""

    source: int | str
    digits: int | None = None
    """Significant digits, or if negative, decimals.

    With 0 nothing is shown, but the text still needs the item to exist.
    """


Template = tuple[str | Blank, ...]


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

    def _mark(self, marking: Marking) -> PlannedMark:
        index = marking.index
        marking, name = marking.updated(self._presentation.markings.get(index)), self._name(index)
        is_free, is_number = self.recording.records[index].is_free, self._kind(index) == "number"
        usual: Role = "given" if is_free else "main" if name else "construction"
        if is_number and not is_free and marking.label is None:
            usual = "hidden"
        label = name if marking.label is None else self._template(marking.label)
        legend = self._template(marking.legend or Phrase())
        role = marking.role or usual
        return PlannedMark(index, role, label, legend, marking.unit or "", marking.unless)

    def _name(self, index: int) -> Template:
        return (Blank(self._names[index]),) if index in self._names else ()

    def _is_singled_out(self, index: int) -> bool:
        return index in self._names or index in self._presentation.markings

    def _shown_marks(self, markings: list[Marking]) -> list[PlannedMark]:
        marks = [mark for mark in map(self._mark, markings) if mark.role != "hidden"]
        for mark in marks:
            self._step_numbers.setdefault(mark.place, len(self.steps) + 1)
        return marks

    def _group_step(self, group: Group) -> PlannedStep:
        """Within a group, only what is named or marked is drawn."""
        marked = {marking.index for marking in group.markings}
        usual = [i for i in range(group.start, group.stop) if self._is_singled_out(i)]
        markings = [*(Marking(index) for index in usual if index not in marked), *group.markings]
        wordings = [(self._template(what), self._template(why)) for what, why in group.wordings]
        return PlannedStep(group.kind, wordings or [((), ())], self._shown_marks(markings))

    def _is_inline(self, index: int) -> bool:
        """Whether a record is described where it is used, and is no step of its own."""
        record, kind = self.recording.records[index], self._kind(index)
        if self._is_singled_out(index):
            return False
        is_property = len(record.arguments) == 1 and record.operation in member_names()
        is_vector = record.operation in (*_ARITHMETIC, "point")
        return kind == "number" or (kind == "point" and (is_property or is_vector))

    def _single_step(self, index: int) -> PlannedStep | None:
        if self._is_inline(index):
            self._describe(index)  # In order, so that a long chain is no deep recursion.
            return None
        record, kind, name = self.recording.records[index], self._kind(index), self._name(index)
        verb = "free " * record.is_free + (kind if kind in ("number", "point") else "shape")
        text = self.phrases["named" if name else "unnamed"][verb]
        what, value = self._describe(index), (self._blank(index),)
        instruction = _sentence(text, name=name, what=what, value=value)
        if record.branch is not None and kind == "point" and self._has_rivals(index):
            instruction += _sentence(self.phrases["which"], value=value)
        wordings: list[tuple[Template, Template]] = [(instruction, ())]
        if not record.is_free:
            absent = _sentence(self.phrases["absent"], what=what)
            wordings = [((*instruction, Blank(index, 0)), ()), (absent, ())]
        self._step_numbers[index] = len(self.steps) + 1
        return PlannedStep(record.operation, wordings, self._shown_marks([Marking(index)]))

    def _has_rivals(self, index: int) -> bool:
        record = self.recording.records[index]
        return len(self.recording.solutions(record.operation, record.arguments)) > 1

    def _describe(self, index: int) -> Template:
        """A noun phrase for what a record makes, such as "the midpoint of B and C"."""
        record = self.recording.records[index]
        if record.is_free:
            return (self._blank(index),)
        if index not in self._descriptions:
            given = [self._refer(argument, record.operation) for argument in record.arguments]
            listed = [part for one in given for part in (self.phrases["comma"], *one)][1:]
            blanks = {str(place): one for place, one in enumerate(given)} | {"all": tuple(listed)}
            phrases = self._operations
            text = phrases.get(f"{record.operation}/{len(given)}") or phrases[record.operation]
            description = _sentence(text, **blanks)
            is_too_long = len(description) > _LONGEST_INLINE and self._is_inline(index)
            self._descriptions[index] = (self._blank(index),) if is_too_long else description
        return self._descriptions[index]

    def _refer(self, argument: Argument, user: str) -> Template:
        """Words for an argument of the operation ``user``."""
        if isinstance(argument, Setting):
            return ()
        if not isinstance(argument, Reference):
            return (shown(argument, _GIVEN_DIGITS),)
        index, record = argument.index, self.recording.records[argument.index]
        if index in self._names:
            return self._name(index)
        if user == "trace" and record.is_free:  # The position of a point on a shape.
            points = (i for i, r in enumerate(self.recording.records) if r.parents[1:] == [index])
            return self._refer(Reference(next(points, index)), "")
        ends = [self._names.get(parent, "") for parent in record.parents]
        is_lettered = len(ends) == 2 and all(0 < len(end) <= _LONGEST_LETTER for end in ends)
        if is_lettered and record.operation in self.phrases["lettered"]:
            return _sentence(
                self.phrases["lettered"][record.operation], ends=(Blank("".join(ends)),)
            )
        if index in self._step_numbers:
            kinds, number = self.phrases["kinds"], (str(self._step_numbers[index]),)
            noun = (kinds.get(self._kind(index), kinds["shape"]),)
            return _sentence(self.phrases["of step"], kind=noun, number=number)
        if record.parents and not all(map(self._is_described, record.parents)):
            return (self.phrases["kinds"]["earlier"],)
        is_looser = record.operation in (_SUMS if user in _PRODUCTS[:1] else _ARITHMETIC)
        needs_brackets = user in _ARITHMETIC and user != "add" and is_looser
        return ("(", *self._describe(index), ")") if needs_brackets else self._describe(index)

    def _is_described(self, index: int) -> bool:
        known = self._names, self._step_numbers, self._descriptions
        return self.recording.records[index].is_free or any(index in table for table in known)
