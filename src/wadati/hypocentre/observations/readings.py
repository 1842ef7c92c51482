"""The readings of any number of events, in flat arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from wadati._core.notices import RowNote
from wadati._core.types import Array, BoolArray, FloatArray, IntArray

COLUMNS = (
    "station",
    "latitude_or_x",
    "longitude_or_y",
    "elevation_m",
    "sp_s",
    "p_s",
    "s_s",
    "p_weight",
    "s_weight",
)


@dataclass
class EventReadings:
    """One row for each station of each event. NaN is a time that was not read.

    Event i has rows ``starts[i]`` to ``starts[i + 1]``. Positions are in degrees if
    ``geographic``, and otherwise in km. Arrival times count from the event's
    ``zero_s``, which is seconds since 1970 where it is ``dated``.
    """

    names: list[str]
    starts: IntArray
    geographic: bool
    station: Array
    latitude_or_x: FloatArray
    longitude_or_y: FloatArray
    elevation_m: FloatArray
    sp_s: FloatArray
    p_s: FloatArray
    s_s: FloatArray
    p_weight: FloatArray
    s_weight: FloatArray
    zero_s: FloatArray
    dated: BoolArray
    bad_input: dict[int, str] = field(default_factory=dict)
    """For each event with a row that breaks a rule, the error message."""
    notes: dict[int, list[RowNote]] = field(default_factory=dict)
    """For each event, what was skipped or assumed in reading its rows."""

    def of_events(self, events: Sequence[int]) -> "EventReadings":
        """The readings of the events at these positions."""
        rows = [row for event in events for row in range(*self.starts[event : event + 2])]
        return replace(
            self.of_rows(rows),
            names=[self.names[event] for event in events],
            starts=np.cumsum([0] + [self.starts[e + 1] - self.starts[e] for e in events]),
            zero_s=self.zero_s.take(events),
            dated=self.dated.take(events),
            bad_input={i: self.bad_input[e] for i, e in enumerate(events) if e in self.bad_input},
            notes={i: self.notes[e] for i, e in enumerate(events) if e in self.notes},
        )

    def of_rows(self, rows: list[int]) -> "EventReadings":
        """These rows of a single event."""
        index = np.array(rows, int)
        columns = {name: getattr(self, name)[index] for name in COLUMNS}
        return replace(self, starts=np.array([0, len(rows)]), **columns)

    def has_rows_of(self, other: "EventReadings") -> bool:
        return all(
            np.array_equal(getattr(self, name), getattr(other, name), equal_nan=name != "station")
            for name in COLUMNS
        )


def joined(events: list[EventReadings]) -> EventReadings:
    """Single events as one set."""
    return EventReadings(
        names=[event.names[0] for event in events],
        starts=np.cumsum([0] + [len(event.station) for event in events]),
        geographic=events[0].geographic,
        bad_input={i: event.bad_input[0] for i, event in enumerate(events) if event.bad_input},
        notes={i: event.notes[0] for i, event in enumerate(events) if event.notes},
        **{
            name: np.concatenate([getattr(event, name) for event in events])
            for name in (*COLUMNS, "zero_s", "dated")
        },
    )


def nearest_first(sp_s: FloatArray, p_s: FloatArray) -> IntArray:
    """Order along axis 0: by S-P, and then by P time where there is no S-P."""
    keys = np.nan_to_num(p_s, nan=np.inf), np.nan_to_num(sp_s, nan=np.inf)
    return np.asarray(np.lexsort(keys, axis=0))
