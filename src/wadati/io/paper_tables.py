"""The papers' tables that come with the package."""

import csv
from collections import namedtuple
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from wadati._core.types import Array, BoolArray
from wadati.errors import InputError

_TEXT_COLUMNS = ("event", "station", "near", "phase", "branch", "quantity", "unit")
_NOTE_COLUMNS = ("corrected", "transcribed", "reason")
_UNITS = {
    "_s_km": "s/km",
    "_s_km2": "s/km²",
    "_s_km3": "s/km³",
    "_s_deg": "s/deg",
    "_km_s": "km/s",
    "_per_s": "1/s",
    "_km": "km",
    "_s": "s",
    "_deg": "deg",
    "_gpa": "GPa",
    "itude": "deg",
    "degrees": "deg",
    "minutes": "arcmin",
}


class Correction(NamedTuple):
    """A cell that is read otherwise than the text has it.

    Attributes
    ----------
    row : int
        The cell's row, counting from 0.
    column : str
        The name of its column.
    transcribed : str
        What the text has. The table holds the corrected value.
    reason : str
        Why it is corrected.
    """

    row: int
    column: str
    transcribed: str
    reason: str


class TableRow(tuple[Any, ...]):
    """The base of each table's named tuple, whose fields are that table's columns."""

    __slots__ = ()
    _fields: tuple[str, ...]

    if TYPE_CHECKING:

        def __getattr__(self, column: str) -> Any: ...

    def __reduce__(self) -> tuple[object, ...]:
        return _row, (self._fields, tuple(self))


@cache
def _row_class(columns: tuple[str, ...]) -> type[TableRow]:
    return type("Row", (namedtuple("Row", columns), TableRow), {"__slots__": ()})


def _row(columns: tuple[str, ...], cells: tuple[float | str, ...]) -> TableRow:
    return tuple.__new__(_row_class(columns), cells)


@dataclass(frozen=True, eq=False, repr=False)
class Table:
    """One of a paper's tables. ``table["time_s"]`` is a column; iterating gives named rows.

    A damaged cell is NaN, or an empty string in a column of words.

    Attributes
    ----------
    name : str
        Its name for :func:`load_table`.
    title : str
        What it holds.
    source : str
        The paper, and how the table was transcribed.
    note : str
        What to know before using it.
    corrections : tuple of Correction
        The corrected cells, each with its transcribed value and the reason.
    """

    name: str
    title: str
    source: str
    note: str
    corrections: tuple[Correction, ...]
    _columns: Mapping[str, Array]

    @property
    def units(self) -> dict[str, str]:
        """Each column's unit, in order; an empty string for words and pure numbers."""
        return {
            name: "km/s"
            if name in ("vp", "vs")
            else next((unit for end, unit in _UNITS.items() if name.endswith(end)), "")
            for name in self._columns
        }

    def __getitem__(self, column: str) -> Array:
        if column not in self._columns:
            raise InputError(
                f"{self.name} has no column {column!r}. Choose one of: {', '.join(self._columns)}."
            )
        return self._columns[column].copy()

    def __len__(self) -> int:
        return len(next(iter(self._columns.values())))

    def __iter__(self) -> Iterator[TableRow]:
        rows = zip(*(column.tolist() for column in self._columns.values()), strict=True)
        return (_row(tuple(self._columns), cells) for cells in rows)

    def __repr__(self) -> str:
        return f"<Table {self.name}: {len(self)} rows of {', '.join(self._columns)}>"

    def where(self, **values: float | str | tuple[float, float]) -> "Table":
        """The rows with these values.

        Parameters
        ----------
        **values : float, str or pair of float
            A value for each column named. A pair is a range that includes both ends.

        Returns
        -------
        Table
            Those rows, with their corrections.
        """
        keep = np.ones(len(self), bool)
        for name, value in values.items():
            column = self[name]
            low, high = value if isinstance(value, tuple) and len(value) == 2 else (value, value)
            words = name in _TEXT_COLUMNS
            if any(np.ndim(end) or isinstance(end, str) != words for end in (low, high)):
                kind = "a word" if words else "a number, or a pair (least, greatest)"
                raise InputError(f"{name} is {value!r}, but must be {kind}.")
            keep &= (column >= low) & (column <= high)
        return self._rows(keep)

    def legible(self, *columns: str) -> "Table":
        """The rows with no damaged cell.

        Parameters
        ----------
        *columns : str
            The columns to look at; by default, every column of numbers.

        Returns
        -------
        Table
            Those rows, with their corrections.
        """
        keep = np.ones(len(self), bool)
        for name in columns or [name for name in self._columns if name not in _TEXT_COLUMNS]:
            keep &= self[name] != "" if name in _TEXT_COLUMNS else ~np.isnan(self[name])
        return self._rows(keep)

    def _rows(self, keep: BoolArray) -> "Table":
        moved = [c._replace(row=int(keep[: c.row].sum())) for c in self.corrections if keep[c.row]]
        columns = {name: column[keep] for name, column in self._columns.items()}
        return replace(self, corrections=tuple(moved), _columns=columns)


@cache
def _index() -> dict[str, dict[str, Any]]:
    import tomllib

    papers = tomllib.loads((files("wadati") / "data" / "tables.toml").read_text("utf-8"))
    return {
        f"{paper}/{name}": {"citation": about["citation"], "file": name, **entry}
        for paper, about in papers.items()
        for name, entry in about["tables"].items()
    }


def list_tables() -> dict[str, str]:
    """Every table that :func:`load_table` knows.

    Returns
    -------
    dict of str to str
        The title of each table, by its name.

    Examples
    --------
    >>> "masatsuka-1949/table-9" in list_tables()
    True
    """
    return {name: entry["title"] for name, entry in _index().items()}


def load_table(name: str) -> Table:
    """One of the papers' tables, model-transcribed from OCR text.

    Parameters
    ----------
    name : str
        ``"paper/table"``, as :func:`list_tables` gives it.

    Returns
    -------
    Table
        The columns, with their units and corrections.

    Raises
    ------
    InputError
        If there is no such table. The message gives the nearest names.

    Examples
    --------
    >>> speeds = load_table("sagisaka-takehana-1935/table-2")
    >>> list(speeds.where(depth_km=40))
    [Row(depth_km=40.0, vp=7.41, vs=4.36, vp_vs=1.7)]
    >>> speeds.corrections[0]
    Correction(row=9, column='vs', transcribed='458', reason='decimal point lost')
    """
    if not isinstance(name, str) or name not in _index():
        near = get_close_matches(str(name), _index(), 4, 0)
        raise InputError(
            f"There is no table {name!r}. The nearest are {', '.join(near)}; "
            "list_tables() gives all."
        )
    entry = _index()[name]
    folder, file = (part.replace("-", "_") for part in (name.split("/")[0], entry["file"]))
    text = (files("wadati") / "data" / folder / f"{file}.csv").read_text("utf-8")
    rows = list(csv.DictReader(text.splitlines()))
    columns = {
        key: np.array(
            [row[key] if key in _TEXT_COLUMNS else float(row[key] or "nan") for row in rows]
        )
        for key in rows[0]
        if key not in _NOTE_COLUMNS
    }
    noted = [
        [at, *map(row.get, _NOTE_COLUMNS)] for at, row in enumerate(rows) if row.get("corrected")
    ]
    corrections = tuple(map(Correction._make, entry.get("corrections", noted)))
    source = f"{entry['citation']}, model-transcribed from OCR text"
    return Table(name, entry["title"], source, entry.get("note", ""), corrections, columns)
