"""Where stations are, and which of them a pick belongs to."""

import unicodedata
import warnings
from collections import defaultdict
from typing import Any

import numpy as np

from wadati.errors import InputError, InputWarning
from wadati.geometry.scalars import Array
from wadati.hypocentre.frame import position_faults
from wadati.io import bulletins, via_obspy
from wadati.io.source import read_source
from wadati.io.table import Problems, Table, read_table

POSITIONS = ("latitude", "longitude"), ("x_km", "y_km")
UNKNOWN, OUT_OF_SERVICE, AMBIGUOUS = -1, -2, -3
_ELEVATIONS_M = -13_000, 9_000
_SAME_SITE_KM = 0.1
_FARTHEST_KM = 1e8


def is_geographic(table: Table) -> bool:
    return all(name in table for name in POSITIONS[0])


def positions(table: Table) -> tuple[Array, Problems]:
    """Each row's two coordinates and elevation, and what is wrong with them."""
    names = POSITIONS[not is_geographic(table)]
    (first, problems), (second, more) = (table.parse_numbers(name) for name in names)
    problems = more | problems
    if is_geographic(table):
        for row, (name, text) in position_faults(first, second).items():
            problems.setdefault(row, f"{table.where(row, name)}: {text}")
    for name, values in zip(names, (first, second), strict=True):
        for row in np.flatnonzero(np.abs(values) > _FARTHEST_KM).tolist():
            text = f"{values[row]:g} km is on no map. Check the cell and its unit."
            problems.setdefault(row, f"{table.where(row, name)}: {text}")
    elevation = np.zeros(len(table))
    if "elevation_m" in table:
        elevation, more = table.parse_numbers("elevation_m", blank=True)
        unearthly = (elevation < _ELEVATIONS_M[0]) | (elevation > _ELEVATIONS_M[1])
        for row in np.flatnonzero(unearthly).tolist():
            more[row] = (
                f"{table.where(row, 'elevation_m')}: {elevation[row]:g} m is not an elevation on "
                "Earth. Give metres above sea level."
            )
        blank = [row for row in np.flatnonzero(np.isnan(elevation)).tolist() if row not in more]
        if blank:
            others = f" and {len(blank) - 1} more" * (len(blank) > 1)
            note = f"{table.where(blank[0])}{others}: no elevation, so sea level was taken."
            warnings.warn(note, InputWarning, stacklevel=2)
        problems = more | problems
    return np.array([first, second, np.nan_to_num(elevation)]), problems


def station_codes(table: Table) -> tuple[Array, Array]:
    """The distinct codes, as NETWORK.STATION where there is a network, and each row's index."""
    names, rows = table.labels("station")
    if "network" not in table:
        return np.array(names, object), rows
    networks, of = table.labels("network")
    pairs, rows = np.unique(of.astype(np.int64) * len(names) + rows, return_inverse=True)
    parts = ((networks[pair // len(names)], names[pair % len(names)]) for pair in pairs.tolist())
    return np.array([f"{n}.{s}" if n and s and "." not in s else s for n, s in parts], object), rows


def _read(given: Any) -> Table:
    if hasattr(given, "networks"):
        return via_obspy.read_inventory(given)
    source = read_source(given)
    if not source.is_workbook and via_obspy.field_format(source):
        return via_obspy.read_inventory(source)
    if not source.is_workbook and bulletins.is_hypodd_stations(source):
        return bulletins.read_hypodd_stations(source)
    forms = [("station", *pair) for pair in POSITIONS]
    return read_table(source, forms, ("network", "elevation_m", "start_time", "end_time"))


class StationBook:
    """The entries of a station file: one for each station and epoch."""

    def __init__(self, given: Any) -> None:
        self.table = table = _read(given)
        self.geographic = is_geographic(table)
        self.places, problems = positions(table)
        self.start, self.end = np.full(len(table), -np.inf), np.full(len(table), np.inf)
        for name, limits in (("start_time", self.start), ("end_time", self.end)):
            if name in table:
                times, _, more = table.parse_times(name, blank=True)
                np.copyto(limits, times, where=~np.isnan(times))
                problems |= more
        if problems:
            raise InputError(problems[min(problems)])
        codes, rows = station_codes(table)
        self.codes = codes[rows]
        self._by_station: dict[str, list[int]] = defaultdict(list)
        for entry, code in enumerate(self.codes):
            if not code:
                raise InputError(f"{table.where(entry, 'station')}: the cell is empty. Name it.")
            for other in self._by_station[_parts(code)[1]]:
                undated = "start_time" not in table and self.codes[other] == code
                if undated and not self._same_site(entry, other):
                    raise InputError(
                        f"{table.where(entry)}: station {code} is already in row "
                        f"{table.row_numbers[other]}, at another place. Keep one."
                    )
            self._by_station[_parts(code)[1]].append(entry)

    def _same_site(self, one: int, other: int) -> bool:
        apart = np.abs(self.places[:2, one] - self.places[:2, other]).max()
        return apart * (111 if self.geographic else 1) < _SAME_SITE_KM

    def _find_one(self, code: str, times: Array) -> Array:
        network, station = _parts(code)
        entries = [
            entry
            for entry in self._by_station.get(station, ())
            if not network or _parts(self.codes[entry])[0] in ("", network)
        ]
        entries = [entry for entry in entries if self.codes[entry] == code] or entries
        found = np.full(len(times), OUT_OF_SERVICE if entries else UNKNOWN)
        levels = set()
        for entry in entries:
            working = ~((times < self.start[entry]) | (times >= self.end[entry]))
            for other in set(found[working].tolist()):
                if other >= 0 and not self._same_site(entry, other):
                    found[working & (found == other)] = AMBIGUOUS
                elif other >= 0 and np.ptp(self.places[2, [entry, other]]) > 1e3 * _SAME_SITE_KM:
                    levels.add(other)
            found[working & (found == OUT_OF_SERVICE)] = entry
        for entry in sorted(levels):
            note = f"station {code} is listed at several elevations, and this one was taken."
            warnings.warn(f"{self.table.where(entry)}: {note}", InputWarning, stacklevel=2)
        return found

    def find(self, codes: Array, rows: Array, times: Array) -> Array:
        """Each row's entry, or a negative reason. ``times`` is NaN where there is no date."""
        found, order = np.empty(len(rows), int), np.argsort(rows, kind="stable")
        cuts = np.searchsorted(rows[order], np.arange(1, len(codes)))
        for code, group in zip(codes, np.split(order, cuts), strict=False):
            found[group] = self._find_one(code, times[group])
        return found

    def complaint(self, code: str, reason: int) -> str:
        name = self.table.source_name
        return {
            UNKNOWN: f"station {code!r} is not in {name}",
            OUT_OF_SERVICE: f"station {code!r} has no epoch in {name} at that time",
            AMBIGUOUS: f"station {code!r} is at several places in {name}; add its network",
        }[reason]


def _parts(code: str) -> tuple[str, str]:
    """Network and station of NET.STA, or of NET.STA.LOC.CHA, whatever their case and width."""
    code = unicodedata.normalize("NFKC", code).casefold()
    parts = code.split(".")
    if len(parts) == 1 or len(parts[0]) > 8 or " " in code:
        return "", code
    return parts[0], parts[1]
