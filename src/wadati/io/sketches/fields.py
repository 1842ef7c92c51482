"""JSON that nobody has vouched for, taken apart with an error that says where it is wrong."""

import json
import math
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from wadati._core.text import UNDECODED, printable
from wadati.errors import InputError, WadatiError

_MOST_WHOLE_DIGITS = 18
"""A longer whole number is read as a float. Python is slow to read a very long one exactly."""
_LONGEST_QUOTE, _LONGEST_MESSAGE = 40, 600
_HALF_CHARACTER = re.compile(f"[{UNDECODED}]")
MEND = "Correct it, or write the sketch again."


def quoted(value: object) -> str:
    """A value for a message. It is short, however long or deep the value is."""
    if isinstance(value, list | dict):
        return f"a list of {len(value)}" if isinstance(value, list) else "an object"
    if not isinstance(value, str):
        return json.dumps(value)
    return f'"{printable(value[:_LONGEST_QUOTE])}{"..." * (len(value) > _LONGEST_QUOTE)}"'


def nearest(word: str, choices: Collection[str]) -> str:
    """A question that offers the choice which was probably meant, or nothing."""
    near = get_close_matches(word[:_LONGEST_QUOTE], choices, 1)
    return f" Is {quoted(near[0])} meant?" if near else ""


class _Object(dict[str, Any]):
    """A JSON object that remembers a repeated key, of which a dict keeps only the last."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        self.repeated: str | None = None
        for key, value in pairs:
            if key in self:
                self.repeated = key
            self[key] = value


@dataclass(frozen=True)
class Field:
    """A value of a JSON file, and the words that lead a person to it."""

    value: Any
    place: str

    def error(self, problem: str, remedy: str = MEND) -> InputError:
        return InputError(f"{self.place}: {problem} {remedy}".strip())

    @contextmanager
    def blamed(self, remedy: str = "") -> Iterator[None]:
        """Put this place in front of any error of ours from within the block."""
        try:
            yield
        except WadatiError as error:
            raise self.error(f"{error!s:.{_LONGEST_MESSAGE}}", remedy) from None

    def is_not(self, wanted: str) -> InputError:
        return self.error(f"It is {quoted(self.value)}, but must be {wanted}.")

    def has(self, key: str) -> bool:
        return isinstance(self.value, dict) and key in self.value

    def entries(self) -> dict[str, "Field"]:
        """An object whose keys may be any text."""
        if not isinstance(self.value, _Object):
            raise self.is_not("an object, in { }")
        if self.value.repeated is not None:
            raise self.error(f"The key {quoted(self.value.repeated)} is there twice.", "Keep one.")
        return {
            Field(key, self.place).text(): Field(value, f"{self.place}, {quoted(key)}")
            for key, value in self.value.items()
        }

    def fields(self, *required: str, optional: Collection[str] = ()) -> dict[str, "Field"]:
        """An object with these keys and no others."""
        found, allowed = self.entries(), [*required, *optional]
        for key in found:
            if key not in allowed:
                advice = nearest(key, allowed) or f" The keys are {', '.join(allowed)}."
                raise self.error(f"The key {quoted(key)} has no meaning here.{advice}")
        for key in required:
            if key not in found:
                raise self.error(f"The key {quoted(key)} is missing.")
        return found

    def elements(self, noun: str, place: str | None = None) -> list["Field"]:
        """A list, whose elements are called ``noun`` 1, ``noun`` 2 and so on."""
        if not isinstance(self.value, list):
            raise self.is_not("a list, in [ ]")
        start = f"{place or self.place}, {noun}"
        return [Field(value, f"{start} {number}") for number, value in enumerate(self.value, 1)]

    def pair(self, wanted: str) -> list["Field"]:
        if not isinstance(self.value, list) or len(self.value) != 2:
            raise self.is_not(wanted)
        return self.elements("number")

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self.is_not("text, in double quotes")
        if _HALF_CHARACTER.search(self.value):
            raise self.error(f"{quoted(self.value)} holds half of a character (a lone surrogate).")
        return self.value

    def number(self) -> float:
        if type(self.value) not in (int, float) or not math.isfinite(self.value):
            raise self.is_not("a finite number")
        return float(self.value) + 0.0

    def whole_number(self, least: int) -> int:
        """Some programs write 1 as 1.0."""
        is_whole = type(self.value) in (int, float) and float(self.value).is_integer()
        if not is_whole or not least <= self.value < 10**_MOST_WHOLE_DIGITS:
            raise self.is_not(f"a whole number, {least} or more")
        return int(self.value)


def parse(text: str, name: str) -> Field:
    """The whole of a file. What JSON allows but a sketch does not is refused as it is met."""
    try:
        return Field(json.loads(text, object_pairs_hook=_Object, parse_int=_whole_number), name)
    except json.JSONDecodeError as error:
        is_at_end = "}" not in text[error.pos :] or error.msg.startswith("Unterminated")
        if is_at_end and error.msg != "Extra data" and text.lstrip().startswith("{"):
            raise InputError(
                f"{name} stops short, in line {error.lineno}. Copy or write it again."
            ) from None
        raise InputError(
            f"{name} is not JSON at line {error.lineno}, column {error.colno}: {error.msg}. {MEND}"
        ) from None
    except RecursionError:
        raise InputError(f"{name} has brackets nested far too deeply. {MEND}") from None


def _whole_number(digits: str) -> float:
    return int(digits) if len(digits) <= _MOST_WHOLE_DIGITS else float(digits)
