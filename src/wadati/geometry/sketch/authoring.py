"""Turn what an author says about items into a sketch's presentation."""

from collections.abc import Mapping
from typing import Any

from wadati._core.checks import scalar
from wadati.errors import InputError
from wadati.geometry.formulas.terms import Term
from wadati.geometry.operations.intersections import Intersection
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.points import Point
from wadati.geometry.sketch.items import (
    Item,
    RecordedIntersection,
    Solutions,
    as_argument,
    place_of,
    record,
)
from wadati.geometry.sketch.presentation import Group, Phrase, Text, checked_text
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.records import Reference

Values = Mapping[str, object]
"""What fills each blank of a text: an item's present value, or words."""


def index_of(recording: Recording, given: object) -> int:
    """The place of an item. A plain shape or number is recorded first, as a fixed one."""
    argument = as_argument(recording, given)
    if isinstance(argument, Reference):
        return argument.index
    fixed = ("point", tuple(argument)) if isinstance(argument, Point) else ("number", (argument,))
    return index_of(recording, record(recording, *fixed))


def _check_is_name(name: object) -> str:
    if not isinstance(name, str) or not name:
        raise InputError(f"{name!r} is no name. Give each item some text, such as 'A'.")
    return name


def check_new_name(recording: Recording, name: object, index: int | None = None) -> str:
    """Refuse a name that is no text, or that belongs to another item than this."""
    name = _check_is_name(name)
    if recording.presentation.names.get(name, index) != index:
        raise InputError(f"The sketch has an item {name!r} already. Choose another name.")
    return name


def several(given: object) -> list[object] | None:
    """The shapes or items of a sequence of them. None for anything else, such as coordinates."""
    if isinstance(given, RecordedIntersection | Intersection):
        given = given.points
    if isinstance(given, Solutions) or (
        isinstance(given, tuple | list) and all(map(_is_shape, given))
    ):
        return list(given)
    return None


def _is_shape(given: object) -> bool:
    if not isinstance(given, Item):
        return isinstance(given, Shape)
    recording, index = place_of(given)
    if (form := recording.records[index].form) is None:
        return isinstance(given.value, Shape | None)
    return not isinstance(form, Term)


def name_items(recording: Recording, name: str, given: object) -> None:
    """Name an item, or number several after the name. If one name is taken, none is given."""
    _check_is_name(name)
    solutions = given.points if isinstance(given, RecordedIntersection) else given
    with recording.all_or_nothing():
        if isinstance(solutions, Solutions) and len(solutions.branches) == 1:
            given = solutions[0]
        items = {name: given}
        if (listed := several(given)) is not None:
            items = {f"{name}{number}": item for number, item in enumerate(listed, 1)}
        indices = {new: index_of(recording, item) for new, item in items.items()}
        names = {check_new_name(recording, new, index): index for new, index in indices.items()}
    recording.presentation.names |= names


def checked_range(between: Any) -> tuple[float, float]:
    try:
        low, high = (float(scalar(end, "An end of the range")) for end in between)
    except (TypeError, ValueError):
        low = high = 0.0
    if not low < high:
        raise InputError(f"between is {between!r}, but must be two numbers, the lower first.")
    return low, high


def phrase_of(recording: Recording, text: Text, values: Values | None, name: str) -> Phrase:
    text = checked_text(text, name)
    if not isinstance(values, Mapping | None):
        raise InputError(f"values is {values!r:.60}, but must be a dict such as {{'r': radius}}.")
    fillings: dict[str, Reference | Text] = {}
    for key, value in (values or {}).items():
        if isinstance(value, str | Mapping):
            fillings[str(key)] = checked_text(value, f"The value of {key}")
        else:
            fillings[str(key)] = Reference(index_of(recording, value))
    return Phrase(text, fillings)


class StepWriter:
    """What ``with sketch.step() as step`` gives. Its one method gives the step its words."""

    def __init__(self, recording: Recording, group: Group) -> None:
        self._recording, self._group = recording, group

    def say(self, instruction: Text, *, reason: Text = "", values: Values | None = None) -> None:
        """Word the step. Of several wordings, the first whose items all exist is shown.

        Parameters
        ----------
        instruction : str or dict
            What to do, as one text or as ``{"en": ..., "ja": ...}``.
        reason : str or dict, optional
            Why it works.
        values : dict, optional
            An item or a text for each blank. ``{r}`` shows the present value of ``values["r"]``,
            ``{r:4}`` shows four digits of it, and ``{r:.2}`` one or two decimals. ``{r:0}`` shows
            nothing, but needs the item to exist. All other braces stay as typed.
        """
        what = phrase_of(self._recording, instruction, values, "The instruction")
        self._group.wordings.append(
            (what, phrase_of(self._recording, reason, values, "The reason"))
        )
