"""Read earthquakes' readings from whatever form they come in."""

import warnings
from collections import Counter
from importlib.resources import files
from typing import Any

import numpy as np

from wadati.errors import InputError, InputWarning
from wadati.geometry.scalars import Array
from wadati.hypocentre.events import Catalogue
from wadati.hypocentre.readings import Readings
from wadati.io import bulletins, picks, via_obspy
from wadati.io.bulletins import Bulletin
from wadati.io.ledger import Ledger
from wadati.io.source import Source, read_source
from wadati.io.stations import POSITIONS, StationBook, is_geographic, positions, station_codes
from wadati.io.table import Table, read_table

EXAMPLES = {"gifu-1925": "gifu.csv", "kanto-1925": "kanto.csv"}
_TIMES = ("sp_s",), ("p_time", "s_time")
_PICKS = "station", "phase", "time"
_AGREEMENT_S = 0.11


def read_events(source: Any, *, stations: Any = None) -> Catalogue:
    """Read an S-P table, or picks with their ``stations``.

    ``source`` is a path, ``-`` for standard input, or an ObsPy ``Catalog``; ``stations`` is a path
    or an ``Inventory``. The format is told from the content. A bad row spoils only its own event,
    which is then located as ``bad-input``; if every event is spoilt, this raises ``InputError``.
    """
    if hasattr(source, "events"):
        content: Table | Bulletin = via_obspy.read_bulletin(source)
    else:
        content = _open(read_source(source), stations is not None)
    table = content.table if isinstance(content, Bulletin) else content
    ledger = Ledger(table, _distinct(content.names) if isinstance(content, Bulletin) else None)
    if not len(table):
        raise InputError(f"{table.source_name} holds no picks. Export it with its arrivals.")
    timed = any(all(name in table for name in form) for form in _TIMES)
    placed = timed and any(all(name in table for name in pair) for pair in POSITIONS)
    if stations is None and not placed:
        raise InputError(
            f"{table.source_name} holds picks, which need the stations' positions. Give a station "
            "file with --stations (or stations= in Python)."
        )
    if stations is not None and placed:
        note = f"{table.source_name} has its own positions, so the station file was not used."
        warnings.warn(note, InputWarning, stacklevel=2)
    if timed:
        readings = _read_sp_table(ledger, None if placed else StationBook(stations))
    else:
        readings = picks.read_picks(
            ledger, StationBook(stations), getattr(content, "zeros_s", None)
        )
    if len(readings.faults) == len(readings.names):
        raise InputError(readings.faults[0])
    return Catalogue._of(readings)


def load_example(name: str) -> Catalogue:
    """The readings of Wadati (1925): ``gifu-1925``, one event, or ``kanto-1925``, fifteen.

    The S-P times are the paper's. It prints no coordinates: these are the present positions of the
    Japan Meteorological Agency's observatories, some of which have moved by a few km. Mera,
    Tsukubasan, Numazu and Tokyo are model-supplied approximations of the old sites.
    """
    if name not in EXAMPLES:
        raise InputError(f"There is no example {name!r}. Choose {' or '.join(EXAMPLES)}.")
    data = (files("wadati") / "data" / "wadati_1925" / EXAMPLES[name]).read_bytes()
    catalogue = read_events(Source(name, data))
    if len(catalogue) == 1:
        catalogue._readings.names = [name]
    return catalogue


def _open(source: Source, have_stations: bool) -> Table | Bulletin:
    if not source.is_workbook:
        if via_obspy.field_format(source):
            return via_obspy.read_bulletin(source)
        if bulletins.is_hypodd_phases(source):
            return bulletins.read_hypodd_phases(source)
        if bulletins.is_nonlinloc_picks(source):
            return bulletins.read_nonlinloc_picks(source)
    forms = [("station", *pair, *times) for pair in POSITIONS for times in _TIMES]
    if have_stations:
        forms = [_PICKS, *forms, *(("station", *times) for times in _TIMES)]
    return read_table(source, [*forms, _PICKS], ("event", "network", "elevation_m", "weight"))


def _distinct(names: list[str]) -> list[str]:
    """Bulletins may repeat an identifier, and each event needs its own."""
    seen: Counter[str] = Counter()
    result = []
    for name in names:
        seen[name] += 1
        result.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return result


def _times(ledger: Ledger) -> tuple[Array, Array, Array]:
    table = ledger.table
    sp_s = p_s = s_s = np.full(len(table), np.nan)
    if "p_time" in table and "s_time" in table:
        seconds, kinds, problems = zip(
            *(table.parse_times(n, blank=True) for n in _TIMES[1]), strict=True
        )
        ledger.take(problems[1] | problems[0])
        p_s, s_s = ledger.align("s_time", np.array(seconds), np.array(kinds))
        sp_s = (s_s - p_s).round(9)
        ledger.check_order(np.arange(len(table)), sp_s, "s_time")
    if "sp_s" in table:
        stated, faults = table.parse_numbers("sp_s", blank=True)
        ledger.take(faults)
        ledger.check_order(np.arange(len(table)), stated, "sp_s")
        ledger.fault(
            np.abs(stated - sp_s) > _AGREEMENT_S,
            "sp_s",
            lambda row: (
                f"S-P is {stated[row]:g} s, but the times give {sp_s[row]:g} s. Correct one."
            ),
        )
        ledger.fault(
            stated > 3600, "sp_s", lambda row: f"{stated[row]:g} s is too long. Give seconds."
        )
        sp_s = np.where(np.isnan(stated), sp_s, stated)
    return sp_s, p_s, s_s


def _read_sp_table(ledger: Ledger, book: StationBook | None) -> Readings:
    table = ledger.table
    codes, station = station_codes(table)
    names = codes[station]
    ledger.fault(names == "", "station", lambda _: "the cell is empty. Name the station.")
    _, first, group = np.unique(
        ledger.event.astype(np.int64) * len(codes) + station, return_index=True, return_inverse=True
    )
    ledger.fault(
        first[group] != np.arange(len(table)),
        "station",
        lambda row: (
            f"station {names[row]} appears twice, first in row "
            f"{table.row_numbers[first[group[row]]]}. Keep one, or add an event column."
        ),
    )
    sp_s, p_s, s_s = _times(ledger)
    weight = picks.weights(ledger)
    ledger.note(np.isnan(sp_s), lambda row: f"{names[row]} has no S-P time.")
    wanted = (weight > 0) & ~np.isnan([sp_s, p_s, s_s]).all(axis=0)
    if book is None:
        places, problems = positions(table)
        ledger.take(problems)
    else:
        entry = picks.entries(ledger, book, np.fmin(p_s, s_s), wanted)
        places, wanted = book.places[:, np.maximum(entry, 0)], wanted & (entry >= 0)
    columns = (column[wanted] for column in (names, *places, sp_s, p_s, s_s, weight, weight))
    geographic = book.geographic if book else is_geographic(table)
    return ledger.readings(np.flatnonzero(wanted), geographic, *columns)
