"""Find a table's header in a text file or a workbook, and give the rows below it."""

import csv
import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from datetime import date, time, timedelta
from itertools import islice
from typing import Any

from wadati.errors import InputError
from wadati.io.source import MOST_BYTES, Source

Row = tuple[int, list[str]]
Score = Callable[[list[str]], tuple[bool, int]]
"""For a possible header: whether it has all that is needed, and how many columns are known."""

HEADER_ROWS = 1000
_MOST_LINE = 100_000
_SPACES = " "
_WORD = re.compile(r'"([^"]*)"|(\S+(?:\s+[(\[][^)\]]*[)\]])?)')


def _lines(source: Source) -> Iterator[str]:
    stream = source.lines()
    for number, line in enumerate(iter(lambda: stream.readline(_MOST_LINE), ""), 1):
        if len(line) == _MOST_LINE:
            raise InputError(
                f"{source.name}, row {number} is over the limit of {_MOST_LINE:,} characters. "
                "Put each reading on its own row."
            )
        yield line


def _split(name: str, lines: Iterable[str], delimiter: str, first: int) -> Iterator[Row]:
    if delimiter == _SPACES:
        for number, line in enumerate(lines, first):
            text = re.sub(r"(?<=\S)\s+#\s.*", "", line)
            yield number, [quoted or bare for quoted, bare in _WORD.findall(text)]
        return
    # A quotation mark in a comment must not open a cell that swallows the next rows.
    lines = (line.replace('"', "") if line[:1] == "#" else line for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = first
    try:
        for cells in reader:
            if reader.line_num + first - number > 1 and any(
                cell.count(delimiter) > 2 * cell.count("\n") > 0 for cell in cells
            ):
                raise csv.Error("a quotation mark is never closed")
            yield number, cells
            number = first + reader.line_num
    except csv.Error as error:
        raise InputError(f"{name}, row {number}: {error}. Check its quotation marks.") from None


def _text_table(source: Source, score: Score) -> tuple[list[Row], Iterator[Row], bool]:
    head = list(islice(_lines(source), HEADER_ROWS))
    best: tuple[Any, ...] = ((False, False, -1), 0, ",")
    for index, line in enumerate(head):
        for delimiter in ",;\t|，、" + _SPACES:
            if delimiter not in line and delimiter != _SPACES:
                continue
            cells = next(_split(source.name, [line.rstrip("\n")], delimiter, 1))[1]
            complete, known = score(cells)
            # A comment that lists the columns is the header only if there is no other.
            rank = complete, complete and not line.lstrip().startswith("#"), known
            if rank > best[0]:
                best = rank, index, delimiter
        if best[0][1] or (best[0][0] and index > best[1] + 50):
            break
    _, index, delimiter = best
    above = [
        next(_split(source.name, [line.rstrip("\n")], delimiter, number))
        for number, line in enumerate(head[: index + 1], 1)
    ]
    if delimiter == _SPACES and above[-1][1][:1] == ["#"]:
        del above[-1][1][0]
    rest = _split(source.name, islice(_lines(source), index + 1, None), delimiter, index + 2)
    return above, rest, delimiter == _SPACES


def _cell_text(value: object) -> str:
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    if isinstance(
        value, float
    ):  # A fourth decimal keeps 1.234 from reading as a thousand and more.
        return (
            str(int(value)) if value.is_integer() else re.sub(r"(\.\d{3})$", r"\g<1>0", repr(value))
        )
    return (
        value.isoformat() if isinstance(value, date | time) else "" if value is None else str(value)
    )


def _sheet_rows(source: Source, sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()
    try:
        for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
            yield number, [_cell_text(value) for value in values]
    except Exception as error:  # openpyxl lets zip, XML and its own errors through.
        raise InputError(f"{source.name} is damaged ({error}). Save it again.") from None


def _workbook_table(source: Source, score: Score) -> tuple[list[Row], Iterator[Row], bool]:
    import zipfile

    import openpyxl

    try:
        size = sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(source.data)).infolist())
        if size > MOST_BYTES:
            raise ValueError(f"it unpacks to over the limit of {MOST_BYTES / 1e9:g} GB")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True)
    except Exception as error:
        raise InputError(
            f"{source.name} is not a readable workbook: {error}. Save it as .xlsx or CSV."
        ) from None
    found = []
    for sheet in book.worksheets:
        head = list(islice(_sheet_rows(source, sheet), HEADER_ROWS)) or [(1, [])]
        ranks = [score(cells) for _, cells in head]
        index = next((i for i, rank in enumerate(ranks) if rank[0]), ranks.index(max(ranks)))
        found.append((ranks[index], sheet, head[: index + 1]))
    tables = [item for item in found if item[0][0]] or [max(found, key=lambda item: item[0])]
    _, sheet, above = tables[0]
    if len(tables) > 1:
        others = ", ".join(repr(item[1].title) for item in tables[1:])
        source.notes.append(f"{source.name}: only sheet {sheet.title!r} was read, not {others}.")
    return above, islice(_sheet_rows(source, sheet), len(above), None), False


def find_table(source: Source, score: Score) -> tuple[list[Row], Iterator[Row], bool]:
    """The rows down to the likeliest header, those below, and whether spaces part the cells."""
    return (_workbook_table if source.is_workbook else _text_table)(source, score)
