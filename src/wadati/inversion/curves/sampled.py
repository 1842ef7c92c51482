"""Curves on which slowness is linear in distance between rays, integrated exactly."""

from collections.abc import Sequence

import numpy as np

from wadati._core.notices import Notice
from wadati._core.types import FloatArray, IntArray
from wadati.inversion.curves.base import ChangeOfVariable, RayTable, TravelTimeCurve, TurningRays
from wadati.inversion.curves.stops import Stop, not_concave, not_rising
from wadati.inversion.kernels import chord_depth

_BLOCK_SIZE = 250_000
"""Depths are summed over about this many pairs of ray and step at once, to limit memory."""


def joined(*tables: Sequence[FloatArray | float]) -> RayTable:
    """Tables, or single rays, one after another."""
    return RayTable._make(np.hstack(column) for column in zip(*tables, strict=True))


class SampledCurve(TravelTimeCurve):
    """Rays in order, from distance 0. Distance may double back, as in a triplication."""

    _given: IntArray | slice = slice(None)
    """The rays to report. Any others were put in between them, to make the integral truer."""

    def __init__(self, distance: FloatArray, time: FloatArray, slowness: FloatArray) -> None:
        self._distance, self._time, self._slowness = distance, time, slowness

    @property
    def end_km(self) -> float:
        return float(self._distance[self._given].max())

    def _crossings(self, distance: FloatArray, count: int) -> tuple[IntArray, IntArray, FloatArray]:
        """For each ray at one of the distances: which distance, which step, and what fraction."""
        order = np.argsort(distance, kind="stable")
        wanted, start, end = distance[order], self._distance[: count - 1], self._distance[1:count]
        # A step holds its end but not its start, so a ray between two steps counts once.
        low, high = (
            np.where(end > start, np.searchsorted(wanted, a, "right"), np.searchsorted(wanted, b))
            for a, b in ((start, end), (end, start))
        )
        low[0] = 0
        counts = high - low
        step = np.repeat(np.arange(count - 1), counts)
        which = order[np.arange(counts.sum()) + np.repeat(low - np.cumsum(counts) + counts, counts)]
        return which, step, (distance[which] - start[step]) / (end - start)[step]

    def _interpolate(
        self, step: IntArray, fraction: FloatArray, slowness: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        """Time and slowness part of the way along steps. Time is a parabola there."""
        time, fall = self._time, slowness[step] - slowness[step + 1]
        bulge = fraction * (1 - fraction) * fall * np.diff(self._distance)[step] / 2
        return time[step] + fraction * np.diff(time)[step] + bulge, slowness[step] - fraction * fall

    def _first_arrival(self, distance: FloatArray) -> tuple[FloatArray, FloatArray]:
        which, step, fraction = self._crossings(np.ravel(distance), len(self._distance))
        time, slowness = self._interpolate(step, fraction, self._slowness)
        order = np.lexsort((time, which))
        first = order[np.unique(which[order], return_index=True)[1]]
        return time[first].reshape(np.shape(distance)), slowness[first].reshape(np.shape(distance))

    def _polyline(self) -> tuple[FloatArray, FloatArray]:
        return self._distance[self._given], self._time[self._given]

    def _check(self, tolerance: float) -> tuple[Stop | None, list[Notice]]:
        slowness, least, stop = self._slowness, np.minimum.accumulate(self._slowness), self._stop
        for at in np.flatnonzero((slowness <= 0) | (slowness > least * (1 + tolerance + 1e-9)))[:1]:
            if slowness[at] <= 0:
                stop = not_rising(self._distance[max(at - 1, 0)])
            else:
                stop = not_concave(self._distance[np.flatnonzero(slowness[:at] == least[at])[-1]])
        return stop, list(self._warnings)

    def _rays(self, stop: Stop | None, distance: FloatArray | None = None) -> TurningRays:
        count, slowness = len(self._distance), np.minimum.accumulate(self._slowness)
        if stop is not None and stop is not self._stop:
            count = int(np.flatnonzero(self._distance == stop.distance_km)[0]) + 1
        if distance is None:
            node = np.arange(len(self._distance))[self._given]
            node = node[node < count]
            step, fraction = np.maximum(node - 1, 0), np.where(node > 0, 1.0, 0.0)
            distance = self._distance[node]
        else:
            which, step, fraction = self._crossings(distance, count)
            doubles_back = (np.diff(self._distance[:count]) < 0).any()
            order = np.lexsort((fraction, step)) if doubles_back else np.argsort(which)
            step, fraction, distance = step[order], fraction[order], distance[which[order]]
        time, ray_slowness = self._interpolate(step, fraction, slowness)
        lengths = np.diff(self._distance)
        depth = chord_depth(fraction * lengths[step], slowness[step], ray_slowness, ray_slowness)
        for rows in np.array_split(np.arange(len(step)), 1 + len(step) * count // _BLOCK_SIZE):
            last = step[rows].max(initial=0)
            ends = slowness[:last], slowness[1 : last + 1]
            parts = chord_depth(lengths[:last], *ends, ray_slowness[rows, None])
            depth[rows] += (parts * (np.arange(last) < step[rows, None])).sum(axis=1)
        return TurningRays(distance, time, ray_slowness, depth)

    def _rescaled(self, to_new: ChangeOfVariable, to_old: ChangeOfVariable) -> TravelTimeCurve:
        distance, derivative = to_new(self._distance)
        curve = SampledCurve(distance, self._time, self._slowness / derivative)
        curve._warnings, curve._given = self._warnings, self._given
        if self._stop is not None:
            curve._stop = self._stop._replace(distance_km=float(distance[-1]))
        return curve


def with_midpoints(rays: RayTable, slack_s: float, *, monotonic: bool) -> SampledCurve:
    """The curve with a ray between each two, placed so that ∫ p dΔ is the time between them.

    A misfit below ``slack_s`` is taken for rounding. ``monotonic`` keeps distance from going back.
    """
    start, end = rays.rows(slice(-1)), rays.rows(slice(1, None))
    step, fall = end.distance - start.distance, start.slowness - end.slowness
    slowness = (start.slowness + end.slowness) / 2
    misfit = end.time - start.time - slowness * step
    movable = (fall > 1e-9 * start.slowness) & (np.abs(misfit) > slack_s)
    shift = np.where(movable, 2 * misfit / np.where(movable, fall, 1), 0)
    shift = np.clip(shift, -0.49 * step, 0.49 * step) if monotonic else shift
    distance = (start.distance + end.distance) / 2 + shift
    time = start.time + (distance - start.distance) * (start.slowness + slowness) / 2
    columns = zip(rays, (distance, time, slowness), strict=True)
    return SampledCurve(*(np.insert(old, np.arange(1, len(old)), new) for old, new in columns))
