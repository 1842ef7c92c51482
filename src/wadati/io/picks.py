"""Turn one row for each pick into one reading for each station."""

import re

import numpy as np

from wadati.errors import InputError
from wadati.geometry.scalars import Array
from wadati.hypocentre.readings import Readings
from wadati.io.cells import plain
from wadati.io.ledger import Ledger
from wadati.io.stations import StationBook, station_codes

_PHASE = re.compile(r"[ie]?([ps])([gnb*1]?)", re.IGNORECASE)
_SAME_ARRIVAL_S = 5


def weights(ledger: Ledger) -> Array:
    """Each row's weight. A row of weight 0 is reported."""
    if "weight" not in ledger.table:
        return np.ones(len(ledger.table))
    weight, problems = ledger.table.parse_numbers("weight", blank=True)
    ledger.take(problems)
    ledger.fault(
        (weight < 0) | (weight > 1),
        "weight",
        lambda row: f"{weight[row]:g} is not from 0 (unused) to 1 (full). Convert quality codes.",
    )
    ledger.note(weight == 0, lambda _: "left out, as its weight is 0.")
    return np.nan_to_num(weight, nan=1)


def entries(ledger: Ledger, book: StationBook, times: Array, wanted: Array) -> Array:
    """Each row's entry in the station file. A wanted row with none is reported."""
    codes, rows = station_codes(ledger.table)
    dates = np.where(ledger.dated, ledger.zero_s, np.nan)[ledger.event] + times
    found = book.find(codes, rows, dates)
    ledger.note(
        wanted & (found < 0),
        lambda row: f"left out, as {book.complaint(codes[rows[row]], found[row])}.",
    )
    return found


def _settle(
    ledger: Ledger, rows: list[int], wave: Array, path: Array, times: Array, weight: Array
) -> tuple[int, int, float]:
    """The first P, the first S and the S-P of a station with several picks of one wave."""
    best: dict[tuple[int, str], int] = {}
    for row in sorted(rows, key=lambda row: (-weight[row], times[row])):
        if best.setdefault((wave[row], path[row]), row) != row:
            kept = ledger.table.row_numbers[best[wave[row], path[row]]]
            ledger.note([row], f"left out, as it repeats the pick in row {kept}.".format)
    p, s = (
        min((r for (w, _), r in best.items() if w == one), key=times.__getitem__, default=-1)
        for one in (0, 1)
    )
    # The direct waves, Pg and Sg, are the pair that a constant k describes.
    matched = [
        (best[0, k], best[1, k]) for k in ("g", "", "b", "n") if (0, k) in best and (1, k) in best
    ]
    pair = matched[0] if matched else (p, s)
    later = [row for row in best.values() if row not in (p, s, *pair)]
    ledger.note(later, lambda _: "left out, as the station has an earlier pick of that wave.")
    return p, s, times[pair[1]] - times[pair[0]] if matched else np.nan


def _require_one_event(ledger: Ledger, rows: Array, kind: Array, times: Array) -> None:
    """Refuse several events with no column to part them. ``kind`` tells station and phase."""
    _, first, group = np.unique(kind, return_index=True, return_inverse=True)
    apart = np.abs(times[rows] - times[rows[first[group]]])
    far = np.flatnonzero(apart > _SAME_ARRIVAL_S)
    if len(set(group[far].tolist())) > max(2, len(first) / 4):
        earlier = ledger.table.row_numbers[rows[first[group[far[0]]]]]
        raise InputError(
            f"{ledger.table.where(rows[far[0]])} repeats the pick in row {earlier}, "
            f"{apart[far[0]]:g} s away, and so do others: the file seems to hold several events. "
            "Name them in a column headed event."
        )


def read_picks(ledger: Ledger, book: StationBook, zeros_s: list[float] | None) -> Readings:
    table = ledger.table
    seconds, kinds, problems = table.parse_times("time")
    ledger.take(problems)
    times = ledger.align("time", seconds[None], kinds[None])[0]
    if zeros_s is not None:
        ledger.zero_s, ledger.dated = ledger.zero_s + zeros_s, np.ones(len(zeros_s), bool)
    phases, of = table.labels("phase")
    parsed = [_PHASE.fullmatch(plain(phase).removesuffix("波")) for phase in phases]
    # pP and sS are depth phases, and do not match; PG and Pg are the same.
    wave = np.array([("PS".index(hit[1].upper()) if hit else -1) for hit in parsed], int)[of]
    path = np.array(
        [hit[2].lower().replace("*", "b").strip("1") if hit else "" for hit in parsed], "U1"
    )[of]
    ledger.note(
        wave < 0, lambda row: f"left out, as phase {phases[of[row]]!r} is not a first P or S."
    )
    weight = weights(ledger)
    wanted = (wave >= 0) & (weight > 0) & ~np.isnan(times)
    entry = entries(ledger, book, times, wanted)

    rows = np.flatnonzero(wanted & (entry >= 0))
    if "event" not in table:
        _require_one_event(ledger, rows, entry[rows] * len(phases) + of[rows], times)
    key = ledger.event[rows].astype(np.int64) * len(book.codes) + entry[rows]
    _, first, group = np.unique(key, return_index=True, return_inverse=True)
    chosen = np.full((2, len(first)), -1)
    chosen[wave[rows], group] = rows
    settled = np.full(len(first), np.nan)
    crowded = np.bincount(group, minlength=len(first)) > (chosen >= 0).sum(axis=0)
    members: dict[int, list[int]] = {}
    for row, index in zip(
        rows[crowded[group]].tolist(), group[crowded[group]].tolist(), strict=True
    ):
        members.setdefault(index, []).append(row)
    for index, picks in members.items():
        *chosen[:, index], settled[index] = _settle(ledger, picks, wave, path, times, weight)

    p_s, s_s = np.where(chosen >= 0, times[chosen], np.nan)
    paths = path[chosen]
    unlike = (chosen >= 0).all(axis=0) & (paths[0] != paths[1]) & (paths != "").all(axis=0)
    sp_s = np.where(np.isnan(settled), np.where(unlike, np.nan, s_s - p_s), settled).round(9)
    ledger.note(
        chosen[1, unlike & np.isnan(settled)],
        lambda _: (
            "gives no S-P, as the station's P and S took different paths (such as Pn and Sg)."
        ),
    )
    ledger.check_order(chosen[1], np.fmin(sp_s, s_s - p_s), "time")
    entry = entry[rows[first]]
    columns = book.codes[entry], *book.places[:, entry], sp_s, p_s, s_s
    return ledger.readings(
        rows[first], book.geographic, *columns, *np.where(chosen >= 0, weight[chosen], 1)
    )
