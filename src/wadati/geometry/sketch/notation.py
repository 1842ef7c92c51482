"""The notation of instructions in any language: letters that are run together, and brackets."""

import re
from collections.abc import Mapping, Sequence

from wadati.geometry.formulas.forms import Vector
from wadati.geometry.sketch.records import Record

_LETTER = re.compile(r"[A-Za-zΑ-ω][0-9'′]{0,2}")
"""A name that can be run together with others, as in "the line AB"."""

_SUM, _PRODUCT, _POWER = 1, 2, 3
_BINDING = {"add": _SUM, "subtract": _SUM, "negative": _SUM}
_BINDING |= {"multiply": _PRODUCT, "quotient": _PRODUCT, "raised": _POWER}
ARITHMETIC = tuple(_BINDING)
_SELF_CONTAINED = "point", "modulus", "sqrt", "sinh", "exp", "log"
"""Their own signs enclose what they are given."""
_CLINGING = (
    *("x", "y", "dot", "cross", "homothety", "divide", "divide_externally", "apollonius"),
    *("rotate", "arc", "ellipse_from_axes"),
)
"""Their words or signs would seem to hold for one term only, as in "turned through a + b°"."""
_PLAIN_NUMBER = re.compile(r"[\d.]+|\w+|\([^()]*\)")


def letters_of(records: Sequence[Record], names: Mapping[int, str], index: int) -> str:
    """The names of a record's arguments run together, if all are lettered points."""
    record = records[index]
    is_side = record.operation == "sides"
    whole = records[record.parents[0]] if is_side else record
    if is_side and whole.operation not in ("polygon", "triangle"):
        return ""
    letters = [names.get(i, "") for i in whole.parents if isinstance(records[i].form, Vector)]
    if len(letters) != len(whole.arguments) or not all(map(_LETTER.fullmatch, letters)):
        return ""
    return "".join((2 * letters)[record.branch :][:2] if is_side else letters)


def needs_brackets(operation: str, user: str, place: int) -> bool:
    """Whether the words for an operation do, as the argument in this place of another."""
    if operation not in _BINDING:
        return user in ("raised", "negative") and operation not in _SELF_CONTAINED
    if user not in _BINDING:
        return user in _CLINGING
    if operation == "negative":
        return place > 0 or user in ("raised", "negative")
    is_order_free = user in ("add", "multiply") or (place == 0 and user in ("subtract", "quotient"))
    inner, outer = _BINDING[operation], _BINDING[user]
    return inner < outer or (inner == outer and not is_order_free)


def number_needs_brackets(text: str, user: str) -> bool:
    """Whether a fixed number does, as -2 and 1/3 do in a formula."""
    return user in _BINDING and not _PLAIN_NUMBER.fullmatch(text)
