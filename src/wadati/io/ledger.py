"""Which event each row of a table belongs to, and what to tell the user about it."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np

from wadati.errors import InputError
from wadati.geometry.scalars import Array
from wadati.hypocentre.readings import Readings
from wadati.io import cells
from wadati.io.table import Problems, Table

_PERIODS_S = np.array([np.inf, 3600, 86_400, np.inf])
_LONGEST_S = 3600
_CALENDAR_S = -6.2e10, 2.53e11
"""The years 5 to 9987, in seconds since 1970."""


class Ledger:
    """A fault spoils its own event only. A note says why a row was left out."""

    def __init__(self, table: Table, names: list[str] | None = None) -> None:
        self.table = table
        self.faults: dict[int, str] = {}
        self.notes: dict[int, list[str]] = defaultdict(list)
        if "event" not in table:
            self.names, self.event = ["event"], np.zeros(len(table), int)
        elif names is not None:
            numbers, rows = table.labels("event")
            self.names, self.event = names, np.array(numbers, int)[rows]
        else:
            self.names, self.event = table.labels("event")
            if "" in self.names:
                row = int(np.argmax(self.event == self.names.index("")))
                raise InputError(
                    f"{table.where(row, 'event')}: the cell is empty. Name the event in every row."
                )
        self.zero_s, self.dated = np.zeros(len(self.names)), np.zeros(len(self.names), bool)

    def take(self, problems: Problems) -> None:
        for row in sorted(problems):
            self.faults.setdefault(int(self.event[row]), problems[row])

    def fault(self, rows: Any, name: str | None, cause: Callable[[int], str]) -> None:
        self.take({row: f"{self.table.where(row, name)}: {cause(row)}" for row in _listed(rows)})

    def note(self, rows: Any, cause: Callable[[int], str]) -> None:
        for row in _listed(rows):
            self.notes[int(self.event[row])].append(f"{self.table.where(row)}: {cause(row)}")

    def align(self, name: str, seconds: Array, kinds: Array) -> Array:
        """Times, as (column, row), from each event's first, across midnight or the hour."""
        row, column = np.nonzero(~np.isnan(seconds.T))
        events, first = np.unique(self.event[row], return_index=True)
        kind = np.zeros(len(self.names), int)
        kind[events] = kinds[column[first], row[first]]
        self.zero_s[events], self.dated = seconds[column[first], row[first]], kind == cells.DATED
        times, period = seconds - self.zero_s[self.event], _PERIODS_S[kind[self.event]]
        times -= np.nan_to_num(period, posinf=0) * np.round(times / period)
        self.fault(
            ((kinds != kind[self.event]) & ~np.isnan(kinds)).any(axis=0),
            name,
            lambda _: "the event mixes dates, clock times and seconds. Write its times one way.",
        )
        self.fault(
            (np.abs(times) > _LONGEST_S).any(axis=0),
            name,
            lambda _: "this is over an hour from the event's first time. Check the date and event.",
        )
        wild = self.dated & (np.clip(self.zero_s, *_CALENDAR_S) != self.zero_s)
        self.fault(
            wild[self.event], name, lambda _: "the year is a placeholder. Give the true one."
        )
        self.dated &= ~wild
        # Seconds since 1970 carry rounding errors of a tenth of a microsecond.
        return np.where(self.dated[self.event], times.round(6), times)

    def check_order(self, rows: Array, sp_s: Array, name: str) -> None:
        """``rows`` are those of the S times."""
        wrong = dict(zip(rows[sp_s <= 0].tolist(), sp_s[sp_s <= 0].tolist(), strict=True))

        def cause(row: int) -> str:
            if wrong[row] == 0:
                return "S-P is 0, but S must come after P. Leave it empty if it was not read."
            hint = "add 60 s if the minute turned" if wrong[row] < -30 else "they may be swapped"
            return f"S is {-wrong[row]:g} s before P, but must come after it. Check both: {hint}."

        self.fault(list(wrong), name, cause)

    def readings(self, rows: Array, geographic: bool, *columns: Array) -> Readings:
        """Columns, one value for each of ``rows``, grouped by event in the order of the file."""
        order = np.lexsort((rows, self.event[rows]))
        starts = np.searchsorted(self.event[rows][order], np.arange(len(self.names) + 1))
        grouped: list[Any] = [column[order] for column in columns] + [self.zero_s, self.dated]
        readings = Readings(self.names, starts, geographic, *grouped)
        readings.faults, readings.notes = self.faults, dict(self.notes)
        return readings


def _listed(rows: Any) -> list[int]:
    rows = np.asarray(rows)
    return (np.flatnonzero(rows) if rows.dtype == bool else rows).tolist()
