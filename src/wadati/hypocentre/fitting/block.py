"""A run of a catalogue's events as padded arrays: (station, event), nearest first."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from wadati._core.types import Array
from wadati.hypocentre.constructions.closed_form import Layout
from wadati.hypocentre.constructions.typical_set import median_of
from wadati.hypocentre.fitting.layered import Layered
from wadati.hypocentre.fitting.solver import Problem, X, Y
from wadati.hypocentre.fitting.uniform import uniform_problem
from wadati.hypocentre.observations import local_frame
from wadati.hypocentre.observations.readings import Readings, nearest_first

_BLOCK_VALUES = 60_000
_FASTEST_K = 20
_STRAY_KM = 1000


def runs(readings: Readings) -> Iterator[range]:
    """Consecutive events that pad to arrays of a modest size."""
    counts, first = np.diff(readings.starts), 0
    while first < len(counts):
        widest = np.maximum.accumulate(np.maximum(counts[first : first + _BLOCK_VALUES], 4))
        size = max(1, int((widest * np.arange(1, len(widest) + 1) <= _BLOCK_VALUES).sum()))
        yield range(first, first + size)
        first += size


class Block:
    """Padded readings, on a map about each event's nearest station and later its epicentre."""

    def __init__(self, readings: Readings, events: range) -> None:
        self.readings, self.events = readings, events
        starts = readings.starts[events.start : events.stop + 1]
        self.faulty = np.array([event in readings.faults for event in events])
        counts = np.where(self.faulty, 0, np.diff(starts))
        place = np.arange(max(4, counts.max()))[:, None]
        self.present, self.rows = place < counts, starts[:-1] + place
        order = nearest_first(self.column("sp_s"), self.column("p_s"))
        self.rows = np.take_along_axis(self.rows, order, 0)
        self.sp_s, self.p_s, self.s_s = (self.column(name) for name in ("sp_s", "p_s", "s_s"))
        self.names = self.column("station", "")
        self.z = -self.column("elevation_m", 0) / 1e3
        self.weights = self.column("p_weight", 1), self.column("s_weight", 1)
        self.position = self.column("latitude_or_x", 0), self.column("longitude_or_y", 0)
        self.home = self.origin = self.position[0][0], self.position[1][0]
        self.home_x, self.home_y = self.x, self.y = self._map()
        self.faults = {i: readings.faults[events[i]] for i in np.flatnonzero(self.faulty).tolist()}
        self._refuse_strays()

    def _refuse_strays(self) -> None:
        """Spoil each event with a station much farther from the rest than its S-P allows."""
        timed = ~np.isnan(self.sp_s)
        with np.errstate(invalid="ignore"):
            apart = np.hypot(self.x - median_of(self.x, timed), self.y - median_of(self.y, timed))
            allowed = _FASTEST_K * (self.sp_s + np.fmax.reduce(self.sp_s, axis=0))
            stray = (apart > np.maximum(allowed, _STRAY_KM)) & (timed.sum(axis=0) > 2)
        for column in np.flatnonzero(stray.any(axis=0) & self.readings.geographic).tolist():
            row = np.where(stray[:, column], apart[:, column], 0).argmax()
            self.faulty[column] = True
            self.faults[column] = (
                f"Station {self.names[row, column]} is {apart[row, column]:,.0f} km from the "
                f"others, which an S-P of {self.sp_s[row, column]:.3g} s rules out. Check the "
                "signs of its latitude and longitude."
            )

    def column(self, name: str, padding: Any = np.nan) -> Array:
        source = getattr(self.readings, name)
        values = np.full(self.rows.shape, padding, source.dtype)
        values[self.present] = source[self.rows[self.present]]
        return values

    def _map(self) -> tuple[Array, Array]:
        if not self.readings.geographic:
            return self.position
        x, y, at = np.zeros(self.rows.shape), np.zeros(self.rows.shape), np.nonzero(self.present)
        origin = [part[at[1]] for part in self.origin]
        x[at], y[at] = local_frame.to_local(origin, self.position[0][at], self.position[1][at])
        return x, y

    def recentre(self, unknowns: Array) -> Array:
        """Move each map's origin to the epicentre, where up is up and north is north."""
        if not self.readings.geographic:
            return unknowns
        near = np.hypot(unknowns[X], unknowns[Y]) < 5000
        shift = np.where(near, unknowns[:2], 0)
        self.origin = local_frame.to_geographic(self.origin, shift[X], shift[Y])
        self.x, self.y = self._map()
        return np.concatenate([unknowns[:2] - shift, unknowns[2:]])

    def _top(self, used: Array) -> Array:
        return np.nan_to_num(np.where(used, self.z, np.inf).min(axis=0), posinf=0)

    def _pair_weight(self) -> Array:
        p, s = self.weights
        return np.where(np.isnan(self.sp_s), 0, np.sqrt(2) * p * s / np.hypot(p, s))

    def uniform(self, k: float | None) -> Problem:
        place, weight = (self.x, self.y, self.z), self._pair_weight()
        if self.readings.geographic:
            place = local_frame.bend(self.origin[0], *place)
        deep = max(4, int((weight > 0).sum(axis=0).max()))
        x, y, z, sp, used = (part[:deep] for part in (*place, np.nan_to_num(self.sp_s), weight))
        return uniform_problem(x, y, z, sp, used, self._top(weight > 0), k)

    def layered(self, model: Any) -> Layered:
        paired = ~np.isnan(self.sp_s) & np.isnan(self.p_s + self.s_s)
        p_s = np.where(paired, np.nan, self.p_s)
        observed = np.concatenate([p_s, np.where(paired, self.sp_s, self.s_s)])
        weight = np.where(np.isnan(observed), 0, np.concatenate(self.weights))
        used, paired = weight > 0, np.concatenate([np.zeros_like(paired), paired])
        x, y, z = (np.tile(part, (2, 1)) for part in (self.x, self.y, self.z))
        scale = Layout(x, y, used.astype(float)).radius + 1e-3
        top, free = self._top(per_station(used, len(self.z))), (used & ~paired).any(axis=0) * 1.0
        return Layered(x, y, z, np.nan_to_num(observed), weight, top, scale, free, paired, model)


def per_station(mask: Array, stations: int) -> Array:
    """Whether any of a station's readings is set."""
    result = np.zeros((stations, mask.shape[1]), bool)
    for first in range(0, len(mask), stations):
        result[: len(mask) - first] |= mask[first : first + stations]
    return result
