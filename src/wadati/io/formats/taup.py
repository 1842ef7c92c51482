"""TauP's models: rows of depth, vp, vs and perhaps density, in a .tvel or .nd file."""

import math
import re
from pathlib import Path

import numpy as np

from wadati.errors import InputError
from wadati.io.formats.base import FileFormat, ModelRows
from wadati.io.input_file import InputFile
from wadati.io.tables.numbers import BLANKS, number, plain

_TITLE_LINES = 2
_SPEEDS = 3
"""The fields up to the S speed. Those after it may be NaN."""


def _numbers(words: list[str]) -> list[float]:
    """The numbers on a line, or none if it holds anything else."""
    try:
        return [
            math.nan
            if place >= _SPEEDS and word.lower() in BLANKS
            else number(word, below_thousand=True)
            for place, word in enumerate(words)
        ]
    except InputError:
        return []


def _suffix(source: InputFile) -> str:
    return Path(source.name).suffix.lower()


def _read(source: InputFile) -> ModelRows:
    """A .tvel file starts with two titles, and an .nd file has names between its rows."""
    rows: list[list[float]] = []
    suffix = _suffix(source)
    text = re.sub(
        r"/\*.*?\*/", lambda c: "\n" * c[0].count("\n"), source.lines().read(), flags=re.S
    )
    for line_number, typed in enumerate(text.split("\n"), 1):
        line = re.split(r"#|//|/\*", plain(typed))[0].strip()
        words, where = line.split(), f"{source.name}, line {line_number}"
        is_name = suffix == ".nd" and len(words) < 3 and re.fullmatch(r"[^\W\d][\w -]*", line)
        if not words or is_name:
            continue
        row = _numbers(words)
        may_be_title = line_number <= _TITLE_LINES if suffix == ".tvel" else line[0].isalpha()
        if len(row) < _SPEEDS and may_be_title and not rows:
            continue
        if len(row) < _SPEEDS:
            raise InputError(
                f"{where} is {line[:60]!r}; a row must have depth, vp, vs and perhaps density, "
                "as numbers with spaces between them."
            )
        if rows and row[0] < rows[-1][0]:
            raise InputError(
                f"{where}: {row[0]:g} km follows {rows[-1][0]:g} km; depths must not decrease. "
                "List the rows from the top down."
            )
        rows.append([*row, math.nan][:4])
    if not rows:
        raise InputError(f"{source.name} has no rows of depth, vp and vs.")
    depth, vp, vs, density = np.array(rows).T
    return ModelRows(depth, vp, vs, density)


FORMAT = FileFormat("a TauP model", lambda source: _suffix(source) in (".tvel", ".nd"), model=_read)
