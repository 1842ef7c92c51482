"""A sketch as JSON, with one step to a line."""

import json
import re
from collections.abc import Mapping
from typing import Any

from wadati._core.scalars import as_exact, is_exact
from wadati._core.text import CONTROLS, encodable
from wadati.geometry.formulas.registry import Setting
from wadati.geometry.shapes.points import Point
from wadati.geometry.sketch.presentation import Group, Marking, Phrase
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.records import Argument, Reference
from wadati.io.sketches.exact_numbers import ExactWriter

FORMAT, VERSION = "wadati-sketch", 1
_CONTROL = re.compile(f"[{CONTROLS}]")
_LISTED = "symbols", "steps", "names", "marks", "groups", "conclusions"
"""The parts of the file that have a line for each entry."""

Json = dict[str, Any]


def sketch_json(recording: Recording) -> str:
    """The text of the file. The same sketch always gives the same text."""
    parts = [
        f"  {_line(key)}: {_lines(value) if key in _LISTED else _line(value)}"
        for key, value in _Document(recording).whole().items()
    ]
    return "{\n" + ",\n".join(parts) + "\n}\n"


def _lines(entries: Json | list[Any]) -> str:
    if isinstance(entries, dict):
        lines, (opening, closing) = [_line({k: v})[1:-1] for k, v in entries.items()], ("{", "}")
    else:
        lines, (opening, closing) = list(map(_line, entries)), ("[", "]")
    return opening + ",".join(f"\n    {line}" for line in lines) + f"\n  {closing}"


def _line(value: object) -> str:
    """JSON that shows every script as it is, and spells out what would not show."""
    text = json.dumps(_encodable(value), ensure_ascii=False)
    return _CONTROL.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def _encodable(value: object) -> object:
    if isinstance(value, Mapping):
        return {encodable(key): _encodable(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_encodable, value))
    return encodable(value) if isinstance(value, str) else value


def _given(**fields: object) -> Json:
    return {key: value for key, value in fields.items() if value is not None}


class _Document:
    """A recording as lists and dicts."""

    def __init__(self, recording: Recording) -> None:
        self._recording, self._presentation = recording, recording.presentation
        self._exact = ExactWriter()
        self._names = {index: name for name, index in reversed(self._presentation.names.items())}
        self._ids = [self._id(index) for index in range(len(recording.records))]

    def _id(self, index: int) -> str:
        """What other steps call a step: its first name, or else its number."""
        made_up = f"#{index + 1}"
        while made_up in self._presentation.names:
            made_up = f"#{made_up}"
        return self._names.get(index, made_up)

    def whole(self) -> Json:
        presentation = self._presentation
        steps = [self._step(index) for index in range(len(self._ids))]
        names = {name: self._ids[index] for name, index in presentation.names.items()}
        steps_tell_names = list(names) == [step["name"] for step in steps if "name" in step]
        document = {
            "format": FORMAT,
            "version": VERSION,
            "title": presentation.title,
            "unit": presentation.unit,
            "origin": [float(degrees) for degrees in presentation.origin or ()],
            "symbols": self._exact.symbols,
            "steps": steps,
            "names": {} if steps_tell_names else names,
            "marks": list(map(self._marking, presentation.markings.values())),
            "groups": list(map(self._group, presentation.groups)),
            "conclusions": list(map(self._phrase, presentation.conclusions)),
        }
        return {key: value for key, value in document.items() if value or key == "steps"}

    def _step(self, index: int) -> Json:
        record = self._recording.records[index]
        step = {"name" if index in self._names else "id": self._ids[index]}
        step["operation"] = record.operation
        if record.is_free:
            value = self._argument(self._recording.inputs[index])
            return step | _given(value=value, between=self._presentation.ranges.get(index))
        arguments = list(map(self._argument, record.arguments))
        return step | _given(arguments=arguments, branch=record.branch)

    def _argument(self, argument: Argument) -> object:
        if isinstance(argument, Reference):
            return self._ids[argument.index]
        if isinstance(argument, Setting):
            return {"setting": argument.value}
        if isinstance(argument, Point):
            return list(map(self._argument, argument))
        if is_exact(argument):
            return {"exact": self._exact.text(as_exact(argument))}
        return float(argument)

    def _phrase(self, phrase: Phrase | None) -> object:
        if phrase is None or not phrase.values:
            return None if phrase is None else phrase.text
        values = {
            key: {"item": self._ids[value.index]} if isinstance(value, Reference) else value
            for key, value in phrase.values.items()
        }
        return {"text": phrase.text, "values": values}

    def _marking(self, marking: Marking) -> Json:
        return _given(
            item=self._ids[marking.index],
            role=marking.role,
            label=self._phrase(marking.label),
            legend=self._phrase(marking.legend),
            unit=marking.unit,
            unless=None if marking.unless is None else self._ids[marking.unless],
        )

    def _group(self, group: Group) -> Json:
        if group.stop > group.start:
            extent = {"first": self._ids[group.start], "last": self._ids[group.stop - 1]}
        else:
            extent = {"after": self._ids[group.start - 1]} if group.start else {}
        wordings = [
            _given(instruction=self._phrase(what), reason=self._phrase(why) or None)
            for what, why in group.wordings
        ]
        marks = list(map(self._marking, group.markings))
        return extent | _given(
            kind=group.kind or None, wordings=wordings or None, marks=marks or None
        )
