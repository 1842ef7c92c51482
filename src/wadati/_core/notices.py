"""Warnings that carry a code, and summaries of the many that a file's rows can cause."""

import warnings
from collections.abc import Iterable
from typing import NamedTuple, Self

from wadati.errors import InputWarning

_MOST_NAMED = 5
"""A summary names this many further stations, phases or rows, and counts the rest."""


class Notice(str):
    """The text of a warning. Programs tell one kind from another by ``code``, never by wording."""

    code: str

    def __new__(cls, text: str, code: str) -> Self:
        notice = super().__new__(cls, text)
        notice.code = code
        return notice

    def __reduce__(self) -> tuple[type[Self], tuple[str, str]]:
        return type(self), (str(self), self.code)


def warn(text: str, code: str, *, stacklevel: int = 2) -> None:
    """Say that part of the input was skipped or assumed. ``stacklevel`` counts from the caller."""
    warnings.warn(InputWarning(Notice(text, code)), stacklevel=stacklevel + 1)


class RowNote(NamedTuple):
    """What was skipped or assumed in one row of a file."""

    code: str
    """Its cause. Notes with one code are summarised together."""
    text: str
    subject: str = ""
    """What sets this row apart from others with its cause: a station, a phase or a row number."""
    left_out: bool = False


def summarise(notes: Iterable[RowNote]) -> list[Notice]:
    """One warning for each cause: the first note in full, and a count of the others."""
    by_cause: dict[str, list[RowNote]] = {}
    for note in notes:
        by_cause.setdefault(note.code, []).append(note)
    return [Notice(_summary(*group), cause) for cause, group in by_cause.items()]


def warn_of_rows(notes: Iterable[RowNote]) -> None:
    """Give one warning for each cause."""
    for notice in summarise(notes):
        warn(notice, notice.code, stacklevel=3)


def _summary(first: RowNote, *others: RowNote) -> str:
    if not others:
        return first.text
    subjects = list(dict.fromkeys(note.subject for note in (first, *others)))[1:]
    named = f": {listed(subjects)}" if subjects else ""
    return f"{first.text} Likewise {len(others):,} more{named}."


def listed(names: list[str]) -> str:
    """The first few names, and a count of the rest."""
    rest = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {rest:,} others" if rest > 0 else "")
