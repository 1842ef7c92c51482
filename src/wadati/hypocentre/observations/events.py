"""Stations, the event that they recorded, and a catalogue of events."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import cached_property
from os import PathLike
from typing import Any, Self, SupportsIndex, overload

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import floats, positive, scalar
from wadati._core.types import Array, Scalar
from wadati.errors import InputError
from wadati.geometry import Point
from wadati.hypocentre.observations.local_frame import LocalFrame
from wadati.hypocentre.observations.readings import COLUMNS, Readings, joined, nearest_first


@dataclass(frozen=True)
class Station:
    """A station on the local map, with its S-P time. It stands for its point in geometry."""

    name: str
    x_km: Scalar
    y_km: Scalar
    sp_s: Scalar
    elevation_m: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", str(self.name))
        checks = {"x_km": scalar, "y_km": scalar, "sp_s": positive, "elevation_m": scalar}
        for name, check in checks.items():
            object.__setattr__(self, name, check(getattr(self, name), f"{name} of {self.name}"))

    @property
    def point(self) -> Point:
        """Its place on the map."""
        return Point(self.x_km, self.y_km)


class _PositionError(InputError, IndexError):
    """A position past the end. It is an ``IndexError`` too, as for any sequence."""


def _unknown(kind: str, name: str, names: Sequence[str]) -> InputError:
    near = get_close_matches(name, names[:5000], 5) or names[:5]
    return InputError(f"There is no {kind} {name!r}. Choose one such as {', '.join(near)}.")


def as_stations(stations: "Event | Iterable[Station]") -> tuple[Station, ...]:
    """The stations of an event, or a checked sequence of them."""
    if isinstance(stations, Event):
        return stations.stations
    if isinstance(stations, Catalogue):
        raise InputError("This takes one event, not a catalogue. Pick one, as in catalogue[0].")
    if isinstance(stations, str | PathLike):
        raise InputError(f"{stations!r} is not an event. Read a file with read_events(path)[0].")
    listed = tuple(stations)
    for station in listed:
        if not isinstance(station, Station):
            raise InputError(f"{station!r} is not a Station. Use Station(name, x_km, y_km, sp_s).")
    for name, count in Counter(station.name for station in listed).items():
        if count > 1:
            raise InputError(f"Station {name} appears {count} times. Keep one reading of it.")
    return listed


def _readings_of(stations: Sequence[Station], name: str) -> Readings:
    if not stations:
        raise InputError("An event needs at least one station, and none was given.")
    x, y, sp, elevation = floats([(s.x_km, s.y_km, s.sp_s, s.elevation_m) for s in stations]).T
    names, unread = np.array([s.name for s in stations], object), np.full(len(x), np.nan)
    ones, starts = np.ones(len(x)), np.array([0, len(x)])
    columns = names, x, y, elevation, sp, unread, unread, ones, ones
    return Readings([name], starts, False, *columns, np.zeros(1), np.zeros(1, bool))


def _same_rows(one: Readings, other: Readings) -> bool:
    return all(
        np.array_equal(getattr(one, name), getattr(other, name), equal_nan=name != "station")
        for name in COLUMNS
    )


class Event:
    """One earthquake's readings.

    >>> event = Event([Station("A", 0, 0, 2.1), Station("B", 30, 0, 3.4)], name="drill")
    >>> event["B"].sp_s
    3.4
    """

    _readings: Readings

    def __init__(self, stations: Iterable[Station], *, name: str = "event") -> None:
        self._readings = _readings_of(as_stations(stations), name)

    @classmethod
    def _of(cls, readings: Readings) -> Self:
        event = cls.__new__(cls)
        event._readings = readings
        return event

    @classmethod
    def from_geographic(
        cls,
        stations: Sequence[str],
        latitude: ArrayLike,
        longitude: ArrayLike,
        sp_s: ArrayLike,
        *,
        elevation_m: ArrayLike = 0.0,
        name: str = "event",
    ) -> Self:
        """An event from station names and positions in degrees."""
        try:
            given = latitude, longitude, sp_s, elevation_m
            columns = [np.broadcast_to(np.asarray(c, float), len(stations)) for c in given]
        except ValueError:
            raise InputError(
                f"There are {len(stations)} stations, so each list needs {len(stations)} numbers."
            ) from None
        LocalFrame(0, 0).to_local(columns[0], columns[1])
        readings = _readings_of(as_stations(map(Station, stations, *columns)), name)
        readings.geographic = True
        return cls._of(readings)

    @property
    def name(self) -> str:
        """The event's name."""
        return self._readings.names[0]

    def _checked(self) -> Readings:
        if self._readings.faults:
            raise InputError(self._readings.faults[0])
        return self._readings

    @cached_property
    def frame(self) -> LocalFrame | None:
        """The map about the station of least S-P; None if positions were given in km."""
        readings = self._checked()
        if not readings.geographic or not len(readings.station):
            return None
        row = nearest_first(readings.sp_s, readings.p_s)[0]
        return LocalFrame(float(readings.latitude_or_x[row]), float(readings.longitude_or_y[row]))

    def _map(self) -> tuple[Any, Any]:
        """x and y of every station, whether or not it has an S-P time."""
        position = self._checked().latitude_or_x, self._readings.longitude_or_y
        return self.frame.to_local(*position) if self.frame else position

    @cached_property
    def stations(self) -> tuple[Station, ...]:
        """The stations that have an S-P time, in the order given."""
        readings = self._readings
        rows = zip(readings.station, *self._map(), readings.sp_s, readings.elevation_m, strict=True)
        return tuple(Station(*row) for row in rows if not np.isnan(row[3]))

    def __getitem__(self, name: str) -> Station:
        for station in self.stations:
            if station.name == name:
                return station
        raise _unknown("station with an S-P time", str(name), [s.name for s in self.stations])

    def __contains__(self, station: object) -> bool:
        """Whether a station, or its name, is among those with an S-P time."""
        if isinstance(station, str):
            return station in self._readings.station[~np.isnan(self._readings.sp_s)].tolist()
        return isinstance(station, Station) and station in self.stations

    def __iter__(self) -> Iterator[Station]:
        return iter(self.stations)

    def select(self, *names: str) -> "Event":
        """The same event with only these stations, in this order."""
        known = self._checked().station.tolist()
        for name in names:
            if name not in known:
                raise _unknown(f"station of {self.name} named", name, known)
        return Event._of(self._readings.event(0, [known.index(n) for n in dict.fromkeys(names)]))

    def __repr__(self) -> str:
        return f"<Event {self.name!r}: {len(self._readings.station)} stations>"


class Catalogue:
    """Events in order, reached by position or by name. A slice is a catalogue too."""

    _readings: Readings

    def __init__(self, events: Iterable[Event]) -> None:
        parts = [event._readings for event in events]
        if len({part.geographic for part in parts}) != 1:
            raise InputError("A catalogue needs events that are all in degrees, or all in km.")
        self._readings = joined(parts)

    @classmethod
    def _of(cls, readings: Readings) -> Self:
        catalogue = cls.__new__(cls)
        catalogue._readings = readings
        return catalogue

    @cached_property
    def _places(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self._readings.names)}

    def __len__(self) -> int:
        return len(self._readings.names)

    @overload
    def __getitem__(self, key: SupportsIndex | str) -> Event: ...

    @overload
    def __getitem__(self, key: slice) -> "Catalogue": ...

    def __getitem__(self, key: SupportsIndex | str | slice) -> "Event | Catalogue":
        if isinstance(key, str):
            if key not in self._places:
                raise _unknown("event", key, self._readings.names)
            key = self._places[key]
        try:
            chosen = range(len(self))[key]
        except IndexError:
            raise _PositionError(
                f"There is no event at position {key} of {len(self):,}. Positions count from 0; "
                "give a name as text."
            ) from None
        except (TypeError, ValueError):
            raise InputError(
                f"{key!r:.60} picks no event. Give a name, a whole number or a slice such as [:10]."
            ) from None
        if isinstance(chosen, range):
            return self._part(chosen)
        return Event._of(self._readings.event(chosen))

    def _part(self, positions: range) -> "Catalogue":
        if positions:
            return Catalogue._of(joined([self._readings.event(index) for index in positions]))
        if not len(self):
            return self
        # One event without its rows has the columns that an empty catalogue needs.
        bare = replace(self._readings.event(0, slice(0)), names=[], faults={}, notes={})
        return Catalogue._of(
            replace(bare, starts=bare.starts[:1], zero_s=bare.zero_s[:0], dated=bare.dated[:0])
        )

    def __contains__(self, event: object) -> bool:
        """Whether there is an event of this name, or one with this event's name and readings."""
        if not isinstance(event, Event):
            return isinstance(event, str) and event in self._places
        named = (index for index, name in enumerate(self._readings.names) if name == event.name)
        return any(_same_rows(self._readings.event(index), event._readings) for index in named)

    def __iter__(self) -> Iterator[Event]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        return f"<Catalogue of {len(self):,} event{'s' * (len(self) != 1)}>"


def readings_of(events: Event | Catalogue) -> Readings:
    """The arrays behind an event or a catalogue, for the library's other packages."""
    return events._readings


def catalogue_of(readings: Readings) -> Catalogue:
    """The events in a set of readings."""
    return Catalogue._of(readings)


def checked_readings(event: Event) -> Readings:
    """An event's readings. Raises if a row of its file spoilt it."""
    return event._checked()


def station_places(event: Event) -> Array:
    """x and y in km of every station, whether or not it has an S-P time, as (station, axis)."""
    return np.column_stack(event._map())
