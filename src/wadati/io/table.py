"""The one table reader behind every command."""

import re
import unicodedata
import warnings
from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import numpy as np

from wadati._files import PathLike
from wadati.errors import InputError, InputWarning
from wadati.geometry.scalars import Array
from wadati.io import cells
from wadati.io.columns import COLUMNS, Match, match, unit_key
from wadati.io.headers import check_unread, choose, join_units, looks_like_data
from wadati.io.rows import Row, find_table
from wadati.io.source import Source, read_source

Problems = dict[int, str]
"""The message for each row, counted from 0, that has a bad cell."""

_OTHER_WAYS = {
    "latitude": "x_km, y_km may replace latitude, longitude (緯度, 経度).",
    "sp_s": "p_time, s_time may replace sp_s (初期微動継続時間).",
}
_HEMISPHERES = {"latitude": "NS", "longitude": "EW"}
_MOST_NOTES = 20
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")


@dataclass
class _Cells:
    """A column, stored as its distinct texts and the index of each row's text."""

    heading: str
    unit: str
    factor: float
    texts: list[str]
    codes: Array


@dataclass
class Table:
    """Columns by their standard names. ``row_numbers`` count as an editor shows them."""

    source_name: str
    row_numbers: Array
    _columns: dict[str, _Cells]
    row_word: str = "row"

    def __len__(self) -> int:
        return len(self.row_numbers)

    def __contains__(self, name: str) -> bool:
        return name in self._columns

    def where(self, index: int, name: str | None = None) -> str:
        """The place of a row or a cell, for a message."""
        column = f", column {self._columns[name].heading!r}" if name in self._columns else ""
        return f"{self.source_name}, {self.row_word} {self.row_numbers[index]}{column}"

    def labels(self, name: str) -> tuple[list[str], Array]:
        """A text column's distinct values in order of appearance, and each row's index."""
        return self._columns[name].texts, self._columns[name].codes

    def numbers(self, name: str, *, blank: bool = False) -> Array:
        """A column in its standard unit. Raises for a bad cell; a blank is NaN if allowed."""
        values, problems = self.parse_numbers(name, blank=blank)
        if problems:
            raise InputError(problems[min(problems)])
        return values

    def parse_numbers(self, name: str, *, blank: bool = False) -> tuple[Array, Problems]:
        """The same, with NaN and a message for each bad cell."""
        column = self._columns[name]

        def read(text: str) -> tuple[float]:
            if name in _HEMISPHERES:
                degrees, lettered = cells.angle(text, _HEMISPHERES[name])
                return (degrees if lettered else degrees * column.factor,)
            return (self._quantity(name, text),)

        values, problems = self._parse(name, read, 1, blank)
        return values[:, 0], problems

    def parse_times(self, name: str, *, blank: bool = False) -> tuple[Array, Array, Problems]:
        """Seconds, the kind of each time (see ``cells``), and a message for each bad cell."""
        column = self._columns[name]
        zone = "JST" if column.unit == "jst" else ""
        if not zone and (seconds := cells.iso_instants(column.texts)) is not None:
            return seconds[column.codes], np.full(len(self), float(cells.DATED)), {}
        day_first = cells.day_comes_first(
            chain.from_iterable(c.texts for n, c in self._columns.items() if n.endswith("time"))
        )

        def read(text: str) -> tuple[float, int]:
            if found := cells.instant(text, day_first, zone):
                return found
            if not re.fullmatch(r"[-+\d.,eE ]+\w{0,3}", text):
                raise ValueError("is not a time. Write 2016-10-14T13:05:09.2, 13:05:09.2 or 9.2")
            if re.fullmatch(r"(19|20)\d{10,12}([.,]\d*)?", text):
                raise ValueError("looks like a date with no marks. Write 2016-10-14T13:05:09.2")
            return self._quantity(name, text), cells.SECONDS

        values, problems = self._parse(name, read, 2, blank)
        return values[:, 0], values[:, 1], problems

    def _quantity(self, name: str, text: str) -> float:
        kind, factor = COLUMNS[name], self._columns[name].factor
        if not text[-1].isdigit():
            digits = re.match(r"[-+\d.,' ]*", text)
            cut = digits.end() if digits else 0
            if cut and unit_key(text[cut:]) in kind.units:
                text, factor = text[:cut].strip(), kind.units[unit_key(text[cut:])]
        return factor * cells.number(text, self._marks, kind.small and factor >= 1)

    @cached_property
    def _marks(self) -> set[str]:
        return set().union(
            *(
                cells.decimal_marks(column.texts[:500], COLUMNS[name].small and column.factor >= 1)
                for name, column in self._columns.items()
                if COLUMNS[name].units
            )
        )

    def _parse(
        self, name: str, read: Callable[[str], Any], width: int, blank: bool
    ) -> tuple[Array, Problems]:
        column, faults = self._columns[name], {}
        values, missing = array("d"), (np.nan,) * width
        for code, typed in enumerate(column.texts):
            text, value = cells.plain(typed), missing
            if text.lower() not in cells.BLANKS:
                try:
                    value = read(text)
                except ValueError as error:
                    faults[code] = f"{typed[:60]!r} {error}."
            elif not blank:
                faults[code] = "the cell is empty. Fill it in, or remove the row."
            values.extend(value)
        rows = np.flatnonzero(np.isin(column.codes, list(faults))).tolist() if faults else []
        problems = {row: f"{self.where(row, name)}: {faults[column.codes[row]]}" for row in rows}
        return np.array(values).reshape(-1, width)[column.codes], problems


def _other_ways(form: Sequence[str]) -> str:
    return "".join(f" {text}" for name, text in _OTHER_WAYS.items() if name in form)


def read_table(
    path: PathLike | Source, forms: Sequence[Sequence[str]], optional: Sequence[str] = ()
) -> Table:
    """Read a text table or a workbook that has all the columns of one of ``forms``.

    Names are the keys of ``columns.COLUMNS``. Whatever is skipped or assumed is reported as an
    ``InputWarning``.
    """
    source = read_source(path)
    names = list(dict.fromkeys(chain(*forms, optional)))

    def present(header: list[str]) -> set[str]:
        return {hit.name for cell in header[:1000] if (hit := match(cell[:200], names))}

    def score(header: list[str]) -> tuple[bool, int]:
        known = present(header)
        return any(known.issuperset(form) for form in forms), len(known)

    above, rows, spaced = find_table(source, score)
    number, typed_header = above[-1]
    header, where = [cell.strip() for cell in typed_header], f"{source.name}, row {number}"
    if not score(header)[0]:
        form = min(forms, key=lambda form: len(set(form) - present(header)))
        lacking = ", ".join(name for name in form if name not in present(header))
        raise InputError(
            f"{where}: found no column for {lacking} among {', '.join(header)[:200]!r}. "
            f"The table needs a header row with: {', '.join(form)}.{_other_ways(form)}"
        )
    if first := next(rows, None):
        joined = join_units(header, first, names)
        header, rows = joined or header, rows if joined else chain([first], rows)
    chosen = choose(where, header, names)
    for place, hit in chosen.values():
        if hit.factor is None:
            raise InputError(
                f"{where}, column {header[place]!r}: the unit is "
                f"{'not known' if hit.unit else 'missing'}. Head the column {hit.name}"
                f"{' or distance_deg' if hit.name == 'distance_km' else ''}."
            )
        if hit.name == "x_km" and not hit.unit and "latitude" not in chosen:
            source.notes.append(f"{where}: x and y have no unit, and were read as km.")
    check_unread(source, where, header, chosen, names)
    source.notes += [
        f"{source.name}, row {number} is above the header, and was skipped."
        for number, row in above[:-1]
        if looks_like_data(row) and not row[0].startswith("#")
    ]
    table = _collect(source, rows, typed_header, chosen, spaced)
    report(source)
    if not len(table):
        raise InputError(f"{source.name} has a header, in row {number}, but no rows of data.")
    return table


def _collect(
    source: Source, rows: Any, header: list[str], chosen: dict[str, tuple[int, Match]], spaced: bool
) -> Table:
    width, numbers = len(header), array("i")
    stores: list[tuple[int, dict[str, int], Any]] = [
        (p, {}, array("i")) for p, _ in chosen.values()
    ]
    for number, row in rows:
        if len(row) != width or not row[0] or not row[1] or row[0][0] in "# \t" or row == header:
            if not _is_data(source, number, row, header, spaced):
                continue
            row = row + [""] * (width - len(row))
        numbers.append(number)
        for place, texts, codes in stores:
            codes.append(texts.setdefault(row[place].strip(), len(texts)))
    columns = {
        name: _Cells(header[place].strip(), hit.unit, hit.factor or 1, *_composed(texts, codes))
        for (name, (place, hit)), (_, texts, codes) in zip(chosen.items(), stores, strict=True)
    }
    return Table(source.name, np.array(numbers), columns)


def _composed(texts: dict[str, int], codes: Any) -> tuple[list[str], Array]:
    """One spelling of each accented name: some systems save ü as u and a combining mark."""
    if unicodedata.is_normalized("NFC", "\n".join(texts)):
        return list(texts), np.array(codes)
    merged: dict[str, int] = {}
    places = [merged.setdefault(unicodedata.normalize("NFC", text), len(merged)) for text in texts]
    return list(merged), np.array(places)[np.array(codes)]


def _is_data(source: Source, number: int, row: list[str], header: list[str], spaced: bool) -> bool:
    """Sort out a row that is not plainly one cell for each column."""
    filled, where = [cell.strip() for cell in row if cell.strip()], f"{source.name}, row {number}"
    if not filled or row == header or all(set(cell) <= set("-=_:") for cell in filled):
        return False
    if _SPREADSHEET_ERROR.fullmatch(row[0].strip()):
        raise InputError(f"{where} starts with {row[0]}, a spreadsheet's error. Mend that cell.")
    if row[0].lstrip().startswith("#"):
        if len(row) >= len(header) and looks_like_data(row):
            source.notes.append(f"{where} starts with #, and was skipped as a comment.")
        return False
    if not re.search(
        r"(^|\s)[-+]?[\d.,]+(\s|$)" if spaced else r"^[-+\d.,]+$", " ".join(filled)
    ) and (len(filled) == 1 or (spaced and len(row) != len(header))):
        source.notes.append(f"{where} holds only {' '.join(filled)[:60]!r}, and was skipped.")
        return False
    extra = [cell.strip() for cell in row[len(header) :] if cell.strip()]
    if (extra and not extra[0].startswith("#")) or (spaced and len(row) < len(header)):
        raise InputError(
            f"{where} has {len(row)} cells, but the header has {len(header)}. Put quotation marks "
            "round any cell that holds the separator, and write NA for an empty one."
        )
    return True


def report(source: Source) -> None:
    """Pass on what was skipped or assumed in a source."""
    notes, source.notes = source.notes, []
    if len(notes) > _MOST_NOTES:
        notes[_MOST_NOTES:] = [
            f"{source.name}: {len(notes) - _MOST_NOTES:,} more notes like these."
        ]
    for note in notes:
        warnings.warn(note, InputWarning, stacklevel=4)


def table_of(source: Source, names: Sequence[str], rows: Iterable[Row]) -> Table:
    """A table from a format with no header, whose rows hold these columns."""
    chosen = {name: (place, Match(name, "", 1.0, False)) for place, name in enumerate(names)}
    table = _collect(source, rows, list(names), chosen, False)
    report(source)
    return table
