"""Decide which earthquake each worksheet holds."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from wadati._core.notices import warn
from wadati._core.text import printable
from wadati._core.translations import words
from wadati.errors import InputError, WadatiError
from wadati.hypocentre import Event, Station, construct
from wadati.teaching.exercises import Exercise, difficulty, fit_to_map
from wadati.teaching.invented_events import invent
from wadati.teaching.wording import credit, local_stations

_MOST_CANDIDATES = 7
"""An easier set is sought among this many of the nearest stations, which is 35 sets at most."""
_MOST_WARNINGS = 5
"""Of a catalogue's events that cannot be constructed, only so many are named."""


class Assignment(NamedTuple):
    """One worksheet's earthquake, and the line that says where its data come from."""

    exercise: Exercise
    credit: str


def _as_printed(event: Event, lang: str) -> list[Station]:
    """The stations, with no more digits in their times than the sheet will show."""
    decimals = 2 if all(station.sp_s >= 0.5 for station in event) else 3
    return [replace(s, sp_s=round(float(s.sp_s), decimals)) for s in local_stations(event, lang)]


def _easiest(stations: list[Station], size: int, k: float | None) -> Exercise:
    """The typical set of stations, unless it is hard to draw and a near set is not."""
    if size == 3 and k is None:
        k = float(f"{float(construct(stations).k_km_s or 0):.3g}")
    typical = fit_to_map(construct(stations, k=k))
    if not difficulty(typical):
        return typical
    nearest = sorted(stations, key=lambda station: station.sp_s)[:_MOST_CANDIDATES]
    others = (construct(chosen, k=k, check=False) for chosen in combinations(nearest, size))
    solved = (fit_to_map(other) for other in others if other.status == "ok")
    return next((exercise for exercise in solved if not difficulty(exercise)), typical)


def _real_sheets(
    events: Sequence[Event], size: int, k: float | None, lang: str
) -> Iterator[Assignment]:
    failures: list[WadatiError] = []
    for event in events:
        try:
            exercise = _easiest(_as_printed(event, lang), size, k)
        except WadatiError as error:
            failures.append(error)
            if len(failures) == len(events):
                raise failures[0] from None
            if len(failures) <= _MOST_WARNINGS:
                warn(f"{event.name} is left out. {error}", "event-left-out")
            continue
        if reason := difficulty(exercise):
            note = f"{event.name} will be hard to draw accurately: {reason}. "
            note += "Try other stations (--use), or the three-station exercise with --k."
            warn(note, "hard-to-draw")
        name = printable(event.name)
        named = f"{name}: " * (len(events) > 1 and name not in credit(event, lang))
        yield Assignment(exercise, named + credit(event, lang))


def assign(
    events: Sequence[Event], size: int, k: float | None, count: int, seed: int | None, lang: str
) -> list[Assignment]:
    """Real events while they last, shuffled by a seed; then invented ones under their stations."""
    if events and size == 4 and k is not None:
        raise InputError("The Apollonius exercise finds k from the data. Leave out k (--k).")
    if seed is not None:
        events = [events[index] for index in np.random.default_rng(seed).permutation(len(events))]
    sheets = list(islice(_real_sheets(events, size, k, lang), count))
    network: list[Station] = []
    if sheets and len(sheets) < count:
        first = sheets[0].exercise.construction
        network = _as_printed(events[0], lang) if len(events) == 1 else list(first.stations)
        k = float(first.k_km_s or 0)
        note = f"The data fill {len(sheets)} of {count} sheets; the rest are invented earthquakes."
        warn(note, "invented-events")
    return sheets + [
        Assignment(invent(seed or 0, number, size, k, network), words(lang)["credits"]["invented"])
        for number in range(len(sheets), count)
    ]
