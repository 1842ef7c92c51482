"""What a sketch's items are called, in a theorem's words and in its formulas."""

from collections.abc import Sequence
from typing import Any

from wadati.geometry.shapes.performing import as_value, describe
from wadati.geometry.sketch.items import Item, place_of
from wadati.geometry.sketch.notation import ARITHMETIC, letters_of, needs_brackets
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.records import Argument, Reference

_SIGNS = {"add": " + ", "subtract": " - ", "multiply": "·", "quotient": "/", "raised": "^"}
_LETTERED = {
    "line_through": "{}",
    "segment": "{}",
    "sides": "{}",
    "distance": "{}",
    "half_line_through": "the half-line {}",
    "circle_through": "the circle {}",
    "triangle": "{}",
    "polygon": "{}",
    "angle_deg": "the angle {}",
}
_NOUNS = {
    "apollonius": "Apollonius circle",
    "intersect": "crossing",
    "invert": "inverse",
    "reflect": "reflection",
    "rotate": "rotation",
    "translate": "translation",
    "conformal": "image",
    "divide": "dividing point",
    "divide_externally": "outer dividing point",
    "arc_through": "arc",
    "tangents": "tangent",
    "common_tangents": "common tangent",
    "excircles": "excircle",
    "tangent_circles": "tangent circle",
    "vertices": "vertex",
    "sides": "side",
    "line_through": "line",
    "circle_through": "circle",
    "circle_about": "circle",
    "nine_point_circle": "nine-point circle",
    "angle_deg": "angle",
    "sqrt": "root",
}
_PHRASES = {
    "circle": "the circle about {} of radius {}",
    "circle_about": "the circle about {} through {}",
    "distance": "the distance from {} to {}",
    "foot": "the foot of {} on {}",
    "invert": "the inverse of {} in {}",
    "line_through": "the line through {} and {}",
    "parallel": "the parallel through {} to {}",
    "perpendicular": "the perpendicular from {} to {}",
    "point_on": "the point on {}",
    "reflect": "the reflection of {} in {}",
    "tangents": "a tangent from {} to {}",
}
_DEEPEST, _LONGEST_NAME = 6, 70
"""A longer description of an unnamed item would be harder to follow than its place."""


def listed(names: Sequence[str]) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"


def name_of(recording: Recording, index: int, depth: int = _DEEPEST) -> str:
    """An item's name, or else a few words for it."""
    record, presentation = recording.records[index], recording.presentation
    if name := presentation.name_of(index):
        return name
    operation = record.operation
    names = {place: name for name, place in reversed(presentation.names.items())}
    if operation in _LETTERED and (letters := letters_of(recording.records, names, index)):
        return _LETTERED[operation].format(letters)
    noun = _NOUNS.get(operation, operation.replace("_", " "))
    if depth and not record.is_free:
        parts = [argument_name(recording, part, depth - 1) for part in record.arguments]
        if operation in ARITHMETIC:
            for place, part in enumerate(record.arguments):
                if _is_bracketed(recording, part, parts[place], operation, place):
                    parts[place] = f"({parts[place]})"
            words = _SIGNS[operation].join(parts) if len(parts) == 2 else f"-{parts[0]}"
        else:
            shapes = [
                name
                for name, part in zip(parts, record.arguments, strict=True)
                if isinstance(part, Reference)
            ]
            phrase = _PHRASES.get(operation, "") if len(parts) == 2 else ""
            words = phrase.format(*parts) or f"the {noun} of {listed(shapes or parts)}"
            words = f"√({parts[0]})" if operation == "sqrt" else words
        if len(words) <= _LONGEST_NAME and " no. " not in words:
            return words
    return f"{'number' if operation in ARITHMETIC else noun} no. {index + 1}"


def _is_bracketed(recording: Recording, part: Argument, words: str, user: str, place: int) -> bool:
    if isinstance(part, Reference) and not recording.presentation.name_of(part.index):
        operation = recording.records[part.index].operation
        if operation in ARITHMETIC:
            return needs_brackets(operation, user, place)
    return user not in ("add", "subtract") and (" " in words or "/" in words)


def argument_name(recording: Recording, argument: Argument, depth: int = _DEEPEST) -> str:
    if isinstance(argument, Reference):
        return name_of(recording, argument.index, depth)
    return describe(argument)


def words_for(part: Any, *, as_angle: bool = False) -> str:
    """For a part of a statement: an item, a fixed value, or a tuple of them."""
    if isinstance(part, Item):
        return name_of(*place_of(part))
    if not isinstance(part, tuple):
        return describe(as_value(part))
    names = [words_for(one) for one in part]
    if not any(isinstance(one, Item | tuple) or hasattr(one, "to_sympy") for one in part):
        return f"({', '.join(names)})"
    are_letters = all(len(name.rstrip("0123456789'′")) == 1 for name in names)
    if as_angle and len(part) == 2:
        return f"the angle between {listed(names)}"
    joined = "".join(names) if are_letters else f"({', '.join(names)})"
    return f"the angle {joined}" if as_angle else joined
