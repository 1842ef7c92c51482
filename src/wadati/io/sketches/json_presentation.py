"""Read what a stored sketch's author said about it: names, marks, and the words of steps."""

from collections.abc import Callable
from typing import TypeVar

from wadati._core.translations import LANGUAGES
from wadati.geometry.sketch.presentation import (
    ROLES,
    Group,
    Marking,
    Phrase,
    Presentation,
    Role,
    Text,
)
from wadati.geometry.sketch.records import Reference
from wadati.hypocentre.observations.local_frame import check_position
from wadati.io.sketches.fields import Field, quoted

PARTS = "title", "unit", "origin", "names", "marks", "groups", "conclusions"
_Read = TypeVar("_Read")


def _optional(read: Callable[[Field], _Read], field: Field | None) -> _Read | None:
    return None if field is None else read(field)


def _each(field: Field | None, noun: str, place: str | None = None) -> list[Field]:
    return [] if field is None else field.elements(noun, place)


def _text(field: Field) -> Text:
    if not isinstance(field.value, dict):
        return field.text()
    if not (by_language := field.fields(optional=LANGUAGES)):
        raise field.error('It is empty, but must be text, or texts such as {"en": "Title"}.')
    return {lang: words.text() for lang, words in by_language.items()}


def _role(field: Field) -> Role:
    for role in ROLES:
        if role == field.value:
            return role
    raise field.error(f"There is no role {quoted(field.value)}.", f"Use {', '.join(ROLES)}.")


def _origin(field: Field) -> tuple[float, float]:
    latitude, longitude = (part.number() for part in field.pair("a latitude and a longitude"))
    with field.blamed():
        check_position(latitude, longitude)
    return latitude, longitude


class PresentationReader:
    """Completes a presentation that holds the steps' own names. ``index_of`` finds a step."""

    def __init__(self, presentation: Presentation, index_of: Callable[[Field], int]) -> None:
        self._presentation, self._index_of = presentation, index_of

    def read(self, parts: dict[str, Field], file_name: str) -> None:
        presentation = self._presentation
        presentation.title = _optional(_text, parts.get("title")) or ""
        presentation.unit = _optional(Field.text, parts.get("unit")) or ""
        presentation.origin = _optional(_origin, parts.get("origin"))
        if "names" in parts:
            presentation.names = self._names(parts["names"]) | presentation.names
        for field in _each(parts.get("marks"), "mark", file_name):
            if (marking := self._marking(field)).index in presentation.markings:
                raise field.error("Its item has a mark already.", "Join the two.")
            presentation.markings[marking.index] = marking
        for field in _each(parts.get("groups"), "group", file_name):
            presentation.groups.append(self._group(field))
        conclusions = _each(parts.get("conclusions"), "conclusion", file_name)
        presentation.conclusions = list(map(self._phrase, conclusions))

    def _names(self, table: Field) -> dict[str, int]:
        names = {}
        for name, field in table.entries().items():
            names[name] = index = self._index_of(field)
            if not name or self._presentation.names.get(name, index) != index:
                raise field.error("The name is empty, or is that of another step.", "Change it.")
        return names

    def _phrase(self, field: Field) -> Phrase:
        if not (field.has("text") or field.has("values")):
            return Phrase(_text(field))
        parts = field.fields("text", optional=["values"])
        values: dict[str, Reference | Text] = {}
        for key, value in (_optional(Field.entries, parts.get("values")) or {}).items():
            if value.has("item"):
                values[key] = Reference(self._index_of(value.fields("item")["item"]))
            else:
                values[key] = _text(value)
        return Phrase(_text(parts["text"]), values)

    def _marking(self, field: Field) -> Marking:
        parts = field.fields("item", optional=["role", "label", "legend", "unit", "unless"])
        return Marking(
            self._index_of(parts["item"]),
            _optional(_role, parts.get("role")),
            _optional(self._phrase, parts.get("label")),
            _optional(self._phrase, parts.get("legend")),
            _optional(Field.text, parts.get("unit")),
            _optional(self._index_of, parts.get("unless")),
        )

    def _group(self, field: Field) -> Group:
        others = ["kind", "wordings", "marks"]
        if field.has("first") or field.has("last"):
            parts = field.fields("first", "last", optional=others)
            start, stop = self._index_of(parts["first"]), self._index_of(parts["last"]) + 1
            if stop <= start:
                raise field.error("Its last step comes before its first.")
        else:
            parts = field.fields(optional=["after", *others])
            start = stop = self._index_of(parts["after"]) + 1 if "after" in parts else 0
        if self._presentation.groups and start < self._presentation.groups[-1].stop:
            raise field.error(
                "It starts before the group above it ends.",
                "List groups in order, with no overlap.",
            )
        return Group(
            start,
            stop,
            _optional(Field.text, parts.get("kind")) or "",
            [self._wording(one) for one in _each(parts.get("wordings"), "wording", field.place)],
            [self._marking(one) for one in _each(parts.get("marks"), "mark", field.place)],
        )

    def _wording(self, field: Field) -> tuple[Phrase, Phrase]:
        parts = field.fields("instruction", optional=["reason"])
        reason = _optional(self._phrase, parts.get("reason")) or Phrase()
        return self._phrase(parts["instruction"]), reason
