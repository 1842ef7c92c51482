"""The one table reader behind every command."""

import re
import unicodedata
from array import array
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import numpy as np

from wadati._core.types import IntArray
from wadati.errors import InputError
from wadati.io.input_file import InputFile
from wadati.io.tables import headers
from wadati.io.tables.columns import COLUMNS, Match, match
from wadati.io.tables.rows import NO_STORED_VALUE, Row, text_rows
from wadati.io.tables.table import Cells, ParsedTable

_OTHER_WAYS = {
    "latitude": "x_km, y_km may replace latitude, longitude (緯度, 経度).",
    "sp_s": "p_time, s_time may replace sp_s (初期微動継続時間).",
}
_SPREADSHEET_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")


def read_table(
    source: InputFile, forms: Sequence[Sequence[str]], optional: Sequence[str] = ()
) -> ParsedTable:
    """Read a text table or a workbook that has all the columns of one of ``forms``.

    Names are the keys of ``columns.COLUMNS``. Whatever is skipped or assumed is noted in the
    source.
    """
    names = list(dict.fromkeys(chain(*forms, optional)))

    def present(header: list[str]) -> set[str]:
        return {hit.name for cell in header[:1000] if (hit := match(cell[:200], names))}

    def score(header: list[str]) -> tuple[bool, int]:
        known = present(header)
        return any(known.issuperset(form) for form in forms), len(known)

    if source.is_workbook:
        from wadati.io.tables.workbook import workbook_rows

        above, (number, typed_header), rows, is_spaced = workbook_rows(source, score)
    else:
        above, (number, typed_header), rows, is_spaced = text_rows(source, score)
    header, where = [cell.strip()[:200] for cell in typed_header], f"{source.name}, row {number}"
    if not score(header)[0]:
        form = min(forms, key=lambda form: len(set(form) - present(header)))
        lacking = ", ".join(name for name in form if name not in present(header))
        other_ways = "".join(f" {text}" for name, text in _OTHER_WAYS.items() if name in form)
        raise InputError(
            f"{where}: found no column for {lacking} among {', '.join(header)[:200]!r}. "
            f"The table needs a header row with: {', '.join(form)}.{other_ways}"
        )
    if first := next(rows, None):
        joined = headers.join_units(header, first, names)
        header, rows = joined or header, rows if joined else chain([first], rows)
    chosen = headers.choose(where, header, names)
    headers.check_units(source, where, header, chosen)
    for skipped, row in above:
        if headers.looks_like_data(row) and not row[0].startswith("#"):
            source.note_row("above-header", skipped, "is above the header, and was skipped.")
    table = _collect(source, _data_rows(source, rows, typed_header, is_spaced), header, chosen)
    if not len(table):
        raise InputError(f"{source.name} has a header, in row {number}, but no rows of data.")
    _refuse_uncalculated(table)
    _drop_unreadable_optional_columns(source, table)
    read = {place for place, _ in chosen.values()}
    unread = [heading for place, heading in enumerate(header) if place not in read]
    headers.check_unread(source, where, unread, table.columns)
    return table


def table_of(
    source: InputFile, names: Sequence[str], rows: Iterable[tuple[int, Sequence[str]]]
) -> ParsedTable:
    """A table from a format with no header. Each numbered row holds these columns."""
    chosen = {name: (place, Match(name, "", 1.0)) for place, name in enumerate(names)}
    return _collect(source, rows, names, chosen)


def _collect(
    source: InputFile,
    rows: Iterable[tuple[int, Sequence[str]]],
    header: Sequence[str],
    chosen: headers.Chosen,
) -> ParsedTable:
    numbers = array("i")
    stores: list[tuple[int, dict[str, int], array[int]]] = [
        (place, {}, array("i")) for place, _ in chosen.values()
    ]
    for number, row in rows:
        numbers.append(number)
        for place, texts, codes in stores:
            codes.append(texts.setdefault(row[place].strip(), len(texts)))
    columns = {
        name: Cells(header[place], hit.unit, hit.factor or 1, *_composed(texts, np.array(codes)))
        for (name, (place, hit)), (_, texts, codes) in zip(chosen.items(), stores, strict=True)
    }
    return ParsedTable(source.name, np.array(numbers), columns)


def _composed(texts: dict[str, int], codes: IntArray) -> tuple[list[str], IntArray]:
    """One spelling of each accented name: some systems save ü as u and a combining mark."""
    if unicodedata.is_normalized("NFC", "\n".join(texts)):
        return list(texts), codes
    merged: dict[str, int] = {}
    places = [merged.setdefault(unicodedata.normalize("NFC", text), len(merged)) for text in texts]
    return list(merged), np.array(places)[codes]


def _drop_unreadable_optional_columns(source: InputFile, table: ParsedTable) -> None:
    """An extra column that should hold numbers, and does not, may mean something else."""
    for name in [name for name in table.columns if COLUMNS[name].is_extra]:
        is_text = name in ("location", "channel")
        if not is_text and (problems := table.parse_numbers(name, blank=True)[1]):
            source.note("unread-column", f"{problems[min(problems)]} So this column was not read.")
            del table.columns[name]


def _refuse_uncalculated(table: ParsedTable) -> None:
    for name, column in table.columns.items():
        if NO_STORED_VALUE in column.texts:
            row = int(np.argmax(column.codes == column.texts.index(NO_STORED_VALUE)))
            raise InputError(
                f"{table.where(row, name)}: the cell is a formula with no stored value. Open the "
                "workbook in a spreadsheet program and save it, or type the value."
            )


def _data_rows(
    source: InputFile, rows: Iterable[Row], header: list[str], is_spaced: bool
) -> Iterator[Row]:
    """The rows that hold data, each with a cell for every column."""
    width = len(header)
    for number, row in rows:
        if len(row) == width and row[0] and row[1] and row[0][0] not in "# \t-=" and row != header:
            yield number, row
        elif _is_data(source, number, row, header, is_spaced):
            yield number, row + [""] * (width - len(row))


def _is_data(
    source: InputFile, number: int, row: list[str], header: list[str], spaced: bool
) -> bool:
    """Sort out a row that is not plainly one cell for each column."""
    filled, where = [cell.strip() for cell in row if cell.strip()], f"{source.name}, row {number}"
    if not filled or row == header or all(set(cell) <= set("-=_:") for cell in filled):
        return False
    if _SPREADSHEET_ERROR.fullmatch(row[0].strip()):
        raise InputError(f"{where} starts with {row[0]}, a spreadsheet's error. Mend that cell.")
    if row[0].lstrip().startswith("#"):
        if len(row) >= len(header) and headers.looks_like_data(row):
            source.note_row("comment", number, "starts with #, and was skipped as a comment.")
        return False
    text = " ".join(filled)
    has_number = re.search(r"(^|\s)[-+]?[\d.,]+(\s|$)" if spaced else r"^[-+\d.,]+$", text)
    if not has_number and (len(filled) == 1 or (spaced and len(row) != len(header))):
        source.note_row("remark", number, f"holds only {text[:60]!r}, and was skipped.")
        return False
    extra = [cell.strip() for cell in row[len(header) :] if cell.strip()]
    if (extra and not extra[0].startswith("#")) or (spaced and len(row) < len(header)):
        raise InputError(
            f"{where} has {len(row)} cells, but the header has {len(header)}. Put quotation marks "
            "round any cell that holds the separator, and write NA for an empty one."
        )
    return True
