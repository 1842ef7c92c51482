"""Show any name safely, by spelling out the characters that are not text."""

import re

UNDECODED = r"\ud800-\udfff"
"""For a character class: what Python makes of the bytes of a file name that is not UTF-8."""

CONTROLS = (
    r"\x00-\x1f\x7f-\x9f"  # newline, tab, escape and the like
    r"\u2028\u2029"  # line and paragraph separators
    r"\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069"  # changes of the direction of writing
    r"\ufeff\ufff9-\ufffb\ufffe\uffff"  # markers for programs, and codes that XML forbids
)
"""For a character class: what moves, hides or reorders the text around it."""

_UNDECODED = re.compile(f"[{UNDECODED}]")
_UNPRINTABLE = re.compile(f"[{CONTROLS}{UNDECODED}]")


def spell(characters: re.Pattern[str], text: str) -> str:
    """The text with each of these characters written as its Python escape."""
    return characters.sub(lambda found: escape(found[0]), text)


def escape(character: str) -> str:
    """A character as a Python escape. An undecoded byte is shown as that byte."""
    if "\udc80" <= character <= "\udcff":
        character = chr(ord(character) - 0xDC00)
    return character.encode("unicode_escape").decode("ascii")


def encodable(text: str) -> str:
    """Text that UTF-8 can hold: undecoded bytes are spelt out, and all else is kept."""
    return text if text.isascii() else spell(_UNDECODED, text)


def printable(text: str) -> str:
    r"""Text for one line of a terminal, a figure or a page.

    >>> print(printable("岐阜\n\x1b[2J\u202e\udc8a"))
    岐阜\n\x1b[2J\u202e\x8a
    """
    return spell(_UNPRINTABLE, text)


def printable_lines(text: str) -> str:
    """As :func:`printable`, for a caption whose line breaks are meant."""
    return "\n".join(map(printable, text.split("\n")))
