"""The field's plain-text formats: hypoDD's phase and station files, and NonLinLoc's picks."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import islice, takewhile

from wadati.errors import InputError
from wadati.io.rows import Row
from wadati.io.source import Source
from wadati.io.table import Table, table_of

PICK_COLUMNS = "event", "station", "phase", "time", "weight"
_NUMBER = r"[-+]?[\d.]+"
_EVENT_LINE = re.compile(rf"#\s*\d+(\s+{_NUMBER}){{8}}")
_CENTURY_TURN = 69


@dataclass
class Bulletin:
    """Picks whose ``event`` column counts events from 0, so that one with no picks is kept."""

    table: Table
    names: list[str]
    zeros_s: list[float] | None = None
    """For each event, the second since 1970 from which its times count."""


def _first_line(source: Source, skip: str) -> str:
    lines = (line.strip() for line in islice(source.lines(), 100))
    return next((line for line in lines if line and not line.startswith(skip)), "")


def _words(source: Source) -> Iterator[Row]:
    return ((number, line.split()) for number, line in enumerate(source.lines(), 1))


def is_hypodd_phases(source: Source) -> bool:
    lines = (line.strip() for line in islice(source.lines(), 100))
    return any(map(_EVENT_LINE.match, takewhile(lambda line: line[:1] in "#", lines)))


def _origin_s(source: Source, words: list[str]) -> float:
    year, month, day, hour, minute = map(int, words[:5])
    second = float(words[5])
    if not (0 <= hour <= 24 and 0 <= minute <= 60 and abs(second) < 1000 and year < 9000):
        raise ValueError
    if year < 100:
        year += 1900 if year >= _CENTURY_TURN else 2000
        note = f"{source.name} has two-digit years, which were read as 1969 to 2068."
        source.notes += [note] * (note not in source.notes)
    return datetime(year, month, day, tzinfo=UTC).timestamp() + 3600 * hour + 60 * minute + second


def read_hypodd_phases(source: Source) -> Bulletin:
    names: list[str] = []
    zeros: list[float] = []

    def rows() -> Iterator[Row]:
        for number, line in enumerate(source.lines(), 1):
            words = line.replace("#", "# ", 1).split()
            if words[:1] == ["#"]:
                if not names and not _EVENT_LINE.match(line.strip()):
                    continue
                try:
                    zeros.append(_origin_s(source, words[1:7]))
                except (ValueError, IndexError):
                    raise InputError(
                        f"{source.name}, row {number}: an event line must start with # and the "
                        "year, month, day, hour, minute and second."
                    ) from None
                names.append(words[14] if len(words) > 14 else str(len(names) + 1))
            elif len(words) >= 4:
                # hypoDD marks a pick that must be kept with a negative weight.
                weight = words[2].removeprefix("-")
                yield number, [str(len(names) - 1), words[0], words[3], words[1], weight]
            elif words:
                raise InputError(
                    f"{source.name}, row {number}: a pick needs station, travel time, weight and "
                    f"phase, but the row is {line.strip()[:60]!r}."
                )

    return Bulletin(table_of(source, PICK_COLUMNS, rows()), names, zeros)


def is_nonlinloc_picks(source: Source) -> bool:
    line = _first_line(source, skip="#")
    return bool(re.match(r"PUBLIC_ID\s|(\S+\s+){6}\d{8}\s+\d{1,4}\s+\S+\s+(GAU|BOX)", line))


def read_nonlinloc_picks(source: Source) -> Bulletin:
    names: list[str] = []

    def rows() -> Iterator[Row]:
        between = True
        for number, words in _words(source):
            if not words or words[0].startswith("#"):
                between = between or not words
            elif words[0] == "PUBLIC_ID":
                names.append(words[-1])
                between = False
            elif len(words) < 11:
                raise InputError(f"{source.name}, row {number}: a pick needs 11 fields or more.")
            else:
                names.extend([str(len(names) + 1)] * between)
                between, day, clock = False, words[6], words[7].zfill(4)
                time = f"{day[:4]}-{day[4:6]}-{day[6:]} {clock[:2]}:{clock[2:]}:{words[8]}"
                weight = words[14] if len(words) > 14 and words[14] != ">" else "1"
                yield number, [str(len(names) - 1), words[0], words[4], time, weight]

    return Bulletin(table_of(source, PICK_COLUMNS, rows()), names)


def is_hypodd_stations(source: Source) -> bool:
    """Two rows must agree, since a title such as "Stations 2016 10" looks like one."""
    lines = (line.partition(" #")[0].strip() for line in islice(source.lines(), 100))
    first = list(islice((line for line in lines if line[:1] not in "#"), 2))
    return bool(first) and all(re.fullmatch(rf"\S+(\s+{_NUMBER}){{2,3}}", row) for row in first)


def read_hypodd_stations(source: Source) -> Table:
    rows = (
        (number, [*words, "0"] if len(words) == 3 else words)
        for number, words in _words(source)
        if words
    )
    return table_of(source, ("station", "latitude", "longitude", "elevation_m"), rows)
