"""Curves on which slowness is linear in distance between rays, integrated exactly."""

import numpy as np

from wadati._core.types import Array
from wadati.inversion import curve as faults
from wadati.inversion.curve import Rays, Rescale, Stop, TravelTimeCurve
from wadati.inversion.kernels import chord_depth

_BLOCK = 250_000


class SampledCurve(TravelTimeCurve):
    """Rays in order, from distance 0. Distance may double back, as in a triplication."""

    _given: Array | slice = slice(None)
    """The rays to report. Any others were put in between them, to make the integral truer."""

    def __init__(self, distance: Array, time: Array, slowness: Array) -> None:
        self._distance, self._time, self._slowness = distance, time, slowness

    @property
    def end_km(self) -> float:
        return float(self._distance[self._given].max())

    def _crossings(self, distance: Array, count: int) -> tuple[Array, Array, Array]:
        """For every ray that lands at one of the distances: which one, its step, and how far on."""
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

    def _between(self, step: Array, share: Array, slowness: Array) -> tuple[Array, Array]:
        time, fall = self._time, slowness[step] - slowness[step + 1]
        bulge = share * (1 - share) * fall * np.diff(self._distance)[step] / 2
        return time[step] + share * np.diff(time)[step] + bulge, slowness[step] - share * fall

    def _first(self, distance: Array) -> tuple[Array, Array]:
        which, step, share = self._crossings(np.ravel(distance), len(self._distance))
        time, slowness = self._between(step, share, self._slowness)
        order = np.lexsort((time, which))
        first = order[np.unique(which[order], return_index=True)[1]]
        return time[first].reshape(np.shape(distance)), slowness[first].reshape(np.shape(distance))

    def _trace(self) -> tuple[Array, Array]:
        return self._distance[self._given], self._time[self._given]

    def _fault(self, tolerance: float) -> tuple[int, Stop | None]:
        """The number of rays before the first fault, and that fault."""
        slowness, least = self._slowness, np.minimum.accumulate(self._slowness)
        for at in np.flatnonzero((slowness <= 0) | (slowness > least * (1 + tolerance + 1e-9)))[:1]:
            if slowness[at] <= 0:
                return int(at), faults.levels_off(self._distance[max(at - 1, 0)])
            last = int(np.flatnonzero(slowness[:at] == least[at])[-1])
            return last + 1, faults.steepens(self._distance[last])
        return len(slowness), self._stop

    def _check(self, tolerance: float) -> tuple[Stop | None, list[str]]:
        return self._fault(tolerance)[1], list(self._notes)

    def _rays(self, stop: Stop | None, distance: Array | None = None) -> Rays:
        count, slowness = len(self._distance), np.minimum.accumulate(self._slowness)
        if stop is not None and stop is not self._stop:
            count = int(np.flatnonzero(self._distance == stop.distance_km)[0]) + 1
        if distance is None:
            node = np.arange(len(self._distance))[self._given]
            step, share = np.maximum(node[node < count] - 1, 0), 1.0 * (node[node < count] > 0)
        else:
            which, step, share = self._crossings(distance, count)
            if (np.diff(self._distance[:count]) >= 0).all():
                order = np.argsort(which)
            else:
                order = np.lexsort((share, step))
            step, share = step[order], share[order]
        time, ray = self._between(step, share, slowness)
        lengths = np.diff(self._distance)
        depth = chord_depth(share * lengths[step], slowness[step], ray, ray)
        for rows in np.array_split(np.arange(len(step)), 1 + len(step) * count // _BLOCK):
            reach = step[rows].max(initial=0)
            ends = slowness[:reach], slowness[1 : reach + 1]
            parts = chord_depth(lengths[:reach], *ends, ray[rows, None])
            depth[rows] += (parts * (np.arange(reach) < step[rows, None])).sum(axis=1)
        landing = self._distance[step] * (1 - share) + share * self._distance[step + 1]
        return Rays(landing if distance is None else distance[which[order]], time, ray, depth)

    def _rescaled(self, inward: Rescale, outward: Rescale) -> TravelTimeCurve:
        distance, stretch = inward(self._distance)
        curve = SampledCurve(distance, self._time, self._slowness / stretch)
        curve._notes, curve._given = self._notes, self._given
        if self._stop is not None:
            curve._stop = self._stop._replace(distance_km=float(distance[-1]))
        return curve
