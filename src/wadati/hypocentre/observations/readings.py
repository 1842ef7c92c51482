"""The readings of any number of events, in flat arrays."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from wadati._core.notices import RowNote
from wadati._core.types import Array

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
class Readings:
    """One row for each station of each event. NaN is a time that was not read.

    Event i has rows ``starts[i]`` to ``starts[i + 1]``. Positions are in degrees if
    ``geographic``, and otherwise in km. Arrival times count from the event's
    ``zero_s``, which is seconds since 1970 where it is ``dated``.
    """

    names: list[str]
    starts: Array
    geographic: bool
    station: Array
    latitude_or_x: Array
    longitude_or_y: Array
    elevation_m: Array
    sp_s: Array
    p_s: Array
    s_s: Array
    p_weight: Array
    s_weight: Array
    zero_s: Array
    dated: Array
    faults: dict[int, str] = field(default_factory=dict)
    notes: dict[int, list[RowNote]] = field(default_factory=dict)

    def event(self, index: int, keep: Any = slice(None)) -> "Readings":
        """One event's readings, or those of its rows that ``keep`` picks."""
        rows = np.arange(self.starts[index], self.starts[index + 1])[keep]
        return replace(
            self,
            names=[self.names[index]],
            starts=np.array([0, len(rows)]),
            zero_s=self.zero_s[[index]],
            dated=self.dated[[index]],
            faults={0: self.faults[index]} if index in self.faults else {},
            notes={0: self.notes[index]} if index in self.notes else {},
            **{name: getattr(self, name)[rows] for name in COLUMNS},
        )


def joined(events: list[Readings]) -> Readings:
    """Single events as one set."""
    return Readings(
        names=[event.names[0] for event in events],
        starts=np.cumsum([0] + [len(event.station) for event in events]),
        geographic=events[0].geographic,
        faults={i: event.faults[0] for i, event in enumerate(events) if event.faults},
        notes={i: event.notes[0] for i, event in enumerate(events) if event.notes},
        **{
            name: np.concatenate([getattr(event, name) for event in events])
            for name in (*COLUMNS, "zero_s", "dated")
        },
    )


def nearest_first(sp_s: Array, p_s: Array) -> Array:
    """Order along axis 0: by S-P, and then by P time where there is no S-P."""
    return np.lexsort((np.nan_to_num(p_s, nan=np.inf), np.nan_to_num(sp_s, nan=np.inf)), axis=0)
