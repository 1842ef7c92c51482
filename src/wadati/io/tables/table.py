"""A table's columns under their standard names, and the values of their cells."""

import re
from array import array
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

import numpy as np

from wadati._core.types import BoolArray, FloatArray, IntArray
from wadati.errors import InputError
from wadati.io.tables import numbers, times
from wadati.io.tables.angles import angle
from wadati.io.tables.columns import COLUMNS, unit_key
from wadati.io.tables.times import Instant, TimeKind

Problems = dict[int, str]
"""The message for each row, counted from 0, that has a bad cell."""

_HEMISPHERES = {"latitude": "NS", "longitude": "EW"}
_PACKED_CLOCK = re.compile(r"(\d{0,2})(\d\d)(\d\d(?:[.,]\d*)?)")
_SIZES = 1e-90, 1e30
"""Arithmetic on a number outside these sizes would overflow."""
_SAMPLED_CELLS = 500
"""So many of a column's distinct cells show which decimal mark it has."""


@dataclass
class Cells:
    """A column, stored as its distinct texts and the index of each row's text."""

    heading: str
    unit: str
    """As the heading states it; empty if it states none."""
    factor: float
    """From that unit to the standard one."""
    texts: list[str]
    codes: IntArray


@dataclass
class ParsedTable:
    """Columns by their standard names. ``row_numbers`` count as an editor shows them."""

    source_name: str
    row_numbers: IntArray
    columns: dict[str, Cells]
    row_word: str = "row"

    def __len__(self) -> int:
        return len(self.row_numbers)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def row_name(self, index: int) -> str:
        """A row as the user knows it, such as "row 12" or "pick 3"."""
        return f"{self.row_word} {self.row_numbers[index]}"

    def where(self, index: int, name: str | None = None) -> str:
        """The place of a row or a cell, for a message."""
        column = f", column {self.columns[name].heading!r}" if name in self.columns else ""
        return f"{self.source_name}, {self.row_name(index)}{column}"

    def labels(self, name: str) -> tuple[list[str], IntArray]:
        """A text column's distinct values in order of appearance, and each row's index.

        A column that the table lacks is empty in every row.
        """
        if name not in self.columns:
            return [""], np.zeros(len(self), int)
        return self.columns[name].texts, self.columns[name].codes

    def state_unit(self, name: str, unit: str) -> None:
        """Give a column the unit that its format, or the user, states in place of a heading."""
        self.columns[name].unit, self.columns[name].factor = unit, COLUMNS[name].units[unit]

    def numbers(self, name: str, *, blank: bool = False) -> FloatArray:
        """A column in its standard unit. Raises for a bad cell; a blank is NaN if allowed."""
        values, problems = self.parse_numbers(name, blank=blank)
        if problems:
            raise InputError(problems[min(problems)])
        return values

    def parse_numbers(self, name: str, *, blank: bool = False) -> tuple[FloatArray, Problems]:
        """The same, with NaN and a message for each bad cell."""

        def read(text: str) -> tuple[float]:
            if name not in _HEMISPHERES:
                return (self._quantity(name, text),)
            degrees, has_hemisphere = angle(text, _HEMISPHERES[name])
            return (degrees if has_hemisphere else degrees * self.columns[name].factor,)

        values, problems = self._parse(name, read, 1, blank)
        return values[:, 0], problems

    def parse_times(self, name: str) -> tuple[FloatArray, FloatArray, Problems]:
        """Seconds, the :class:`TimeKind` of each time, and a message for each bad cell.

        A blank is NaN.
        """
        column = self.columns[name]
        zone = "JST" if column.unit == "jst" else ""
        if not zone and (seconds := times.iso_instants(column.texts)) is not None:
            return seconds[column.codes], np.full(len(self), float(TimeKind.DATED)), {}
        day_first = times.day_comes_first(
            chain.from_iterable(c.texts for n, c in self.columns.items() if n.endswith("time"))
        )

        def read(text: str) -> Instant:
            if column.unit in ("hhmmss", "hms") and (packed := _PACKED_CLOCK.fullmatch(text)):
                text = f"{packed[1] or 0}:{packed[2]}:{packed[3]}"
            if found := times.instant(text, day_first, zone):
                return found
            if not re.fullmatch(r"[-+\d.,eE ]+\w{0,3}", text):
                raise InputError("is not a time. Write 2016-10-14T13:05:09.2, 13:05:09.2 or 9.2")
            if re.fullmatch(r"(19|20)\d{10,12}([.,]\d*)?", text):
                raise InputError("looks like a date with no marks. Write 2016-10-14T13:05:09.2")
            return Instant(self._quantity(name, text), TimeKind.SECONDS)

        values, problems = self._parse(name, read, 2, blank=True)
        return values[:, 0], values[:, 1], problems

    def holds(self, name: str, values: FloatArray, placeholders: tuple[float, ...]) -> BoolArray:
        """Which of a column's values were typed as one of these numbers, whatever its unit."""
        return np.isin((values / self.columns[name].factor).round(6), placeholders)

    def _quantity(self, name: str, text: str) -> float:
        """A number in the heading's unit, or in a unit that follows it in the cell."""
        kind, factor = COLUMNS[name], self.columns[name].factor
        if not text[-1].isdigit():
            digits = re.match(r"[-+\d.,' ]*", text)
            cut = digits.end() if digits else 0
            if cut and unit_key(text[cut:]) in kind.units:
                text, factor = text[:cut].strip(), kind.units[unit_key(text[cut:])]
        value = numbers.number(text, self._marks, kind.limit / factor <= 1000)
        if value and not _SIZES[0] < abs(value) < _SIZES[1]:
            raise InputError("is beyond any measurement. Check it, or leave the cell empty")
        return factor * value

    @cached_property
    def _marks(self) -> set[str]:
        found: set[str] = set()
        for name, column in self.columns.items():
            if COLUMNS[name].units:
                below_thousand = COLUMNS[name].limit / abs(column.factor) <= 1000
                found |= numbers.decimal_marks(column.texts[:_SAMPLED_CELLS], below_thousand)
        return found

    def _parse(
        self, name: str, read: Callable[[str], tuple[float, ...]], width: int, blank: bool
    ) -> tuple[FloatArray, Problems]:
        column, reasons = self.columns[name], {}
        values, missing = array("d"), (np.nan,) * width
        for code, typed in enumerate(column.texts):
            text, value = numbers.plain(typed), missing
            if text.lower() not in numbers.BLANKS:
                try:
                    value = read(text)
                except InputError as error:
                    reasons[code] = f"{typed[:60]!r} {error}."
            elif not blank:
                reasons[code] = "the cell is empty. Fill it in, or remove the row."
            values.extend(value)
        rows = np.flatnonzero(np.isin(column.codes, list(reasons))).tolist() if reasons else []
        problems = {row: f"{self.where(row, name)}: {reasons[column.codes[row]]}" for row in rows}
        return np.array(values).reshape(-1, width)[column.codes], problems
