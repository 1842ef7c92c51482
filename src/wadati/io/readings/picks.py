"""Turn one row for each pick into one reading for each station."""

import re
from dataclasses import dataclass

import numpy as np

from wadati._core.notices import warn
from wadati._core.types import Array, BoolArray, FloatArray, IntArray
from wadati.hypocentre.observations.readings import EventReadings
from wadati.io.formats.base import Remark
from wadati.io.readings.arrival_times import arrival_times
from wadati.io.readings.event_rows import EventRows
from wadati.io.readings.station_codes import sensor_codes
from wadati.io.readings.station_index import AMBIGUOUS, OUT_OF_SERVICE, UNKNOWN, StationIndex
from wadati.io.readings.weights import weights
from wadati.io.tables.numbers import plain
from wadati.io.tables.table import ParsedTable

# pP and sS are depth phases, and do not match; PG and Pg are the same.
_PHASE = re.compile(r"[ie]?([ps])([gnb*1]?)", re.IGNORECASE)
_NO_ARRIVAL = re.compile(r"I?A([Mm]\w*)?|IV\w+|END|BAZ.*")
"""Bulletins list amplitudes, the end of the coda and back-azimuths among their phases."""
_P, _S, _OTHER = 0, 1, -1
_PATHS = "g", "", "b", "n"
"""In order of choice for S-P: the direct waves, Pg and Sg, are what a constant k describes."""
_SAME_ARRIVAL_S = 5
"""Two picks of a phase that are further apart than this belong to different events."""
_FEW_REPEATS, _REPEATED_SHARE = 2, 0.25
"""Up to this number or this share of an event's phases may be picked twice by mistake."""
_LEFT_OUT = {
    Remark.REJECTED: "the pick is rejected",
    Remark.NOT_IN_ORIGIN: "the event's origin does not use it",
    Remark.NOT_DEFINING: "its time does not define the origin",
}


@dataclass
class _Picks:
    """One value for each row of the table."""

    wave: IntArray
    path: Array
    """The letter that follows P or S, or an empty string."""
    time_s: FloatArray
    weight: FloatArray
    automatic: BoolArray


def entries(
    events: EventRows, index: StationIndex, times: FloatArray, wanted: BoolArray
) -> IntArray:
    """Each wanted row's entry in the station files, or a negative number, which is reported."""
    codes, code_of = sensor_codes(events.table)
    dates = np.where(events.dated, events.zero_s, np.nan)[events.event] + times
    found = np.full(len(wanted), UNKNOWN)
    found[wanted] = index.find(codes, code_of[wanted], dates[wanted])

    def name(row: int) -> str:
        return codes[int(code_of[row])].name

    causes = {UNKNOWN: "unknown-station", OUT_OF_SERVICE: "no-epoch", AMBIGUOUS: "several-places"}
    for reason, cause in causes.items():
        lost = wanted & (found == reason)
        events.leave_out(lost, cause, lambda row: index.complaint(name(row), found[row]), name)
    return found


def _has_remark(table: ParsedTable, remark: Remark) -> BoolArray:
    remarks, of = table.labels("remark")
    return np.array([text == remark for text in remarks], bool)[of]


def _phases(events: EventRows) -> tuple[IntArray, Array]:
    """Each row's wave and path. Another kind of arrival is reported."""
    phases, of = events.table.labels("phase")
    hits = [_PHASE.fullmatch(plain(phase).removesuffix("波")) for phase in phases]
    wave = np.array([(_P if hit[1] in "Pp" else _S) if hit else _OTHER for hit in hits], int)[of]
    paths = [hit[2].lower().replace("*", "b").strip("1") if hit else "" for hit in hits]
    is_arrival = np.array([not _NO_ARRIVAL.fullmatch(phase) for phase in phases], bool)[of]
    events.leave_out(
        (wave == _OTHER) & is_arrival & ~events.unassociated,
        "other-phase",
        lambda row: f"phase {phases[of[row]]!r} is not a first P or S",
        lambda row: repr(phases[of[row]]),
    )
    return wave, np.array(paths, "U1")[of]


def _offered(events: EventRows, is_first_arrival: BoolArray) -> BoolArray:
    """The rows that the file itself does not rule out."""
    table, wanted = events.table, is_first_arrival & ~events.unassociated
    if count := int(events.unassociated.sum()):
        text = (
            f"{table.source_name}: picks of event -1 belong to none, and were left out: {count:,}."
        )
        warn(text, "unassociated")
    for remark, reason in _LEFT_OUT.items():
        ruled_out = wanted & _has_remark(table, remark)
        events.leave_out(ruled_out, remark.value, reason)
        wanted &= ~ruled_out
    return wanted


def _wrong_clocks(events: EventRows) -> BoolArray:
    """All the rows of a station in an event, if one of them says that its clock is wrong."""
    wrong_clock = _has_remark(events.table, Remark.WRONG_CLOCK)
    if not wrong_clock.any():
        return wrong_clock
    names, station = events.table.labels("station")
    key = events.event.astype(np.int64) * len(names) + station
    return np.isin(key, key[wrong_clock])


def _choose(events: EventRows, picks: _Picks, rows: list[int]) -> tuple[int, int, float]:
    """The first P, the first S and the S-P of a station with several picks of one wave."""
    best: dict[tuple[int, str], int] = {}
    time = picks.time_s
    checked = {picks.wave[row] for row in rows if not picks.automatic[row]}
    superseded = [row for row in rows if picks.automatic[row] and picks.wave[row] in checked]
    events.leave_out(superseded, "automatic-pick", "an analyst has picked that wave there too")
    for row in sorted(set(rows) - set(superseded), key=lambda r: (-picks.weight[r], time[r], r)):
        kept = best.setdefault((picks.wave[row], picks.path[row]), row)
        if kept != row:
            events.leave_out(
                [row], "repeat", f"it repeats the pick in {events.table.row_name(kept)}"
            )
    p, s = (
        min((row for (w, _), row in best.items() if w == wave), key=time.__getitem__, default=-1)
        for wave in (_P, _S)
    )
    pairs = [
        (best[_P, path], best[_S, path])
        for path in _PATHS
        if {(_P, path), (_S, path)} <= best.keys()
    ]
    pair = pairs[0] if pairs else (p, s)
    later = [row for row in best.values() if row not in (p, s, *pair)]
    events.leave_out(later, "later-arrival", "the station has an earlier pick of that wave")
    return p, s, time[pair[1]] - time[pair[0]] if pairs else np.nan


def _refuse_merged_events(
    events: EventRows, picks: _Picks, rows: IntArray, reading: IntArray
) -> None:
    """Reject an event in which many phases are picked again at quite another time."""
    path = np.searchsorted(sorted(_PATHS), picks.path[rows])
    phase = (reading * 2 + picks.wave[rows]) * len(_PATHS) + path
    _, first, group = np.unique(phase, return_index=True, return_inverse=True)
    earlier = rows[first[group]]
    apart = np.abs(picks.time_s[rows] - picks.time_s[earlier])
    far, count = np.flatnonzero(apart > _SAME_ARRIVAL_S), len(events.names)
    repeated = np.bincount(events.event[rows[first[np.unique(group[far])]]], minlength=count)
    phases = np.bincount(events.event[rows[first]], minlength=count)
    merged = repeated > np.maximum(_FEW_REPEATS, _REPEATED_SHARE * phases)
    remedy = "Part them" if "event" in events.table else "Name them in a column headed event"
    events.reject_for(
        {
            int(rows[at]): f"{events.table.where(rows[at])} repeats the pick in "
            f"{events.table.row_name(earlier[at])}, {apart[at]:g} s away, and so do others: these "
            f"seem to be several events. {remedy}."
            for at in far[merged[events.event[rows[far]]]]
        }
    )


def _pairs(
    events: EventRows, picks: _Picks, rows: IntArray, reading: IntArray
) -> tuple[IntArray, FloatArray]:
    """The rows of each reading's P and S, or -1, as (wave, reading); and its S-P."""
    count = reading.max(initial=-1) + 1
    chosen, matched_sp = np.full((2, count), -1), np.full(count, np.nan)
    chosen[picks.wave[rows], reading] = rows
    is_repeated = (np.bincount(reading, minlength=count) > (chosen >= 0).sum(axis=0))[reading]
    if is_repeated.any():
        _refuse_merged_events(events, picks, rows, reading)
    members: dict[int, list[int]] = {}
    for row, place in zip(rows[is_repeated].tolist(), reading[is_repeated].tolist(), strict=True):
        members.setdefault(place, []).append(row)
    for place, own_rows in members.items():
        *chosen[:, place], matched_sp[place] = _choose(events, picks, own_rows)

    p_s, s_s = np.where(chosen >= 0, picks.time_s[chosen], np.nan)
    paths = picks.path[chosen]
    unlike = (chosen >= 0).all(axis=0) & (paths[_P] != paths[_S]) & (paths != "").all(axis=0)
    sp_s = np.where(np.isnan(matched_sp), np.where(unlike, np.nan, s_s - p_s), matched_sp).round(9)
    text = "gives no S-P, as the station's P and S took different paths (such as Pn and Sg)."
    events.note(chosen[_S, unlike & np.isnan(matched_sp)], "unlike-paths", text)
    events.check_order(chosen[_S], np.fmin(sp_s, s_s - p_s), "time")
    return chosen, sp_s


def _names(events: EventRows, index: StationIndex, rows: IntArray, entry: IntArray) -> Array:
    """Each reading's station, with its sensor where an event has readings from several."""
    names = index.names[entry]
    distinct, name_of = np.unique(index.names.astype(str), return_inverse=True)
    key = events.event[rows].astype(np.int64) * len(distinct) + name_of[entry]
    _, group, counts = np.unique(key, return_inverse=True, return_counts=True)
    for reading in np.flatnonzero(counts[group] > 1):
        text = f"{names[reading]} has picks on sensors at different places, which count apart."
        events.note([rows[reading]], "several-sensors", text)
        names[reading] = index.sensor_name(entry[reading])
    return names


def read_picks(
    events: EventRows, index: StationIndex, origins_s: list[float] | None
) -> EventReadings:
    """The readings in a table of picks, whose times count from ``origins_s`` if that is given."""
    wave, path = _phases(events)
    weight = weights(events, _offered(events, wave != _OTHER))
    wrong_clock = _wrong_clocks(events)
    (time_s,) = arrival_times(events, ("time",), weight > 0, wrong_clock)
    events.leave_out((weight > 0) & np.isnan(time_s), "no-time", "it has no time")
    if origins_s is not None:
        events.zero_s, events.dated = events.zero_s + origins_s, np.ones(len(origins_s), bool)
    entry = entries(events, index, time_s, ~np.isnan(time_s))
    picks = _Picks(wave, path, time_s, weight, _has_remark(events.table, Remark.AUTOMATIC))

    rows = np.flatnonzero(entry >= 0)
    key = events.event[rows].astype(np.int64) * len(index.names) + index.sites(entry[rows])
    _, first, reading = np.unique(key, return_index=True, return_inverse=True)
    chosen, sp_s = _pairs(events, picks, rows, reading)
    rows = rows[first]

    only_sp = wrong_clock[rows]
    useless = only_sp & np.isnan(sp_s)
    events.leave_out(rows[useless], "wrong-clock", "its clock is wrong, and it has no S-P")
    arrivals = np.where((chosen >= 0) & ~only_sp, time_s[chosen], np.nan)
    columns = (
        _names(events, index, rows, entry[rows]),
        *index.places[:, entry[rows]],
        sp_s,
        *arrivals,
        *np.where(chosen >= 0, weight[chosen], 1),
    )
    return events.readings(rows[~useless], index.geographic, *(c[~useless] for c in columns))
