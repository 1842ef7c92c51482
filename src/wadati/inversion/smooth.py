"""Curves made of smooth pieces, integrated by Gauss's rule."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property

import numpy as np

from wadati._core.types import Array
from wadati.inversion import curve as faults
from wadati.inversion.curve import Rays, Rescale, Stop, TravelTimeCurve
from wadati.inversion.kernels import depth_rate

Function = Callable[[Array], Array]

_CHECKS = 2000
_RAYS = 200
_KINK = 0.03
_STEP = 1e-3


@cache
def _rule() -> tuple[Array, Array]:
    """Gauss's rule on (0, 1) after x = sin² t, which removes a square root at either end."""
    nodes, weights = np.polynomial.legendre.leggauss(96)
    angle = np.pi / 4 * (nodes + 1)
    return np.sin(angle) ** 2, np.pi / 4 * weights * np.sin(2 * angle)


class SmoothCurve(TravelTimeCurve):
    """Functions for time and slope on each piece. A join belongs to the piece before it."""

    def __init__(self, ends: Array, times: Sequence[Function], slopes: Sequence[Function]) -> None:
        self._edges, self._times, self._slopes = np.r_[0.0, ends], times, slopes

    @property
    def end_km(self) -> float:
        return float(self._edges[-1])

    def _piece(self, distance: Array) -> Array:
        return np.searchsorted(self._edges[1:-1], distance)

    def _values(self, distance: Array, piece: Array) -> tuple[Array, Array]:
        time, slope = np.empty((2, *np.shape(distance)))[:, None]
        for index in np.unique(piece):
            here = (piece == index)[None]
            with np.errstate(all="ignore"):
                time[here] = self._times[index](distance[None][here])
                slope[here] = self._slopes[index](distance[None][here])
        return time.reshape(np.shape(distance)), slope.reshape(np.shape(distance))

    def _first(self, distance: Array) -> tuple[Array, Array]:
        distance = np.asarray(distance)
        return self._values(distance, np.asarray(self._piece(distance)))

    def _grid(self, steps: int, end: float) -> tuple[Array, Array]:
        """Distances with their pieces. Each join comes twice."""
        edges = np.r_[0, self._edges[1:][self._edges[1:] < end], end]
        distance = np.linspace(edges[:-1], edges[1:], steps + 1, axis=1).ravel()
        return distance, np.repeat(np.arange(len(edges) - 1), steps + 1)

    @cached_property
    def _survey(self) -> tuple[Array, Array, Array, Array]:
        """Close distances, with time, slope and the least slope so far."""
        distance, piece = self._grid(_CHECKS, self.end_km)
        time, slope = self._values(distance, piece)
        return distance, time, slope, np.fmin.accumulate(slope)

    def _trace(self) -> tuple[Array, Array]:
        return self._survey[0][::5], self._survey[1][::5]

    def _check(self, tolerance: float) -> tuple[Stop | None, list[str]]:
        distance, time, slope, least = self._survey
        stops = []
        for at in np.flatnonzero(~np.isfinite(time + slope))[:1]:
            stops.append(
                Stop(distance[max(at - 1, 0)], "undefined", "the slope is not finite there")
            )
        for at in np.flatnonzero(slope <= 0)[:1]:
            stops.append(faults.levels_off(distance[max(at - 1, 0)]))
        risen = slope > least + 1e-9 * np.abs(least)
        for at in np.flatnonzero(risen & (slope > least * (1 + tolerance)))[:1]:
            stops.append(faults.steepens(distance[np.flatnonzero(~risen[:at])[-1]]))
        notes = []
        for at in np.flatnonzero(np.diff(distance) == 0):
            step, place = time[at + 1] - time[at], distance[at]
            if step > (tolerance + 1e-9) * abs(time[at] - time[0]):
                stops.append(faults.delayed(place, f"time steps up by {step:.3g} s there"))
            elif -step > (tolerance + 1e-9) * abs(time[at] - time[0]):
                stops.append(Stop(place, "broken", f"time steps back by {-step:.3g} s there"))
            elif abs(step) > _STEP * abs(time[at] - time[0]):
                text = f"Time steps by {step:+.2g} s at {place:.5g} km, which was overlooked."
                notes.append((place, text))
            if 0 < slope[at + 1] < (1 - _KINK) * slope[at]:
                notes.append((place, faults.kink_note(place, slope[at], slope[at + 1])))
        for at in np.flatnonzero(risen[1:] & ~risen[:-1] & (least[1:] > 0)):
            rise = slope[least == least[at]].max() / least[at] - 1
            text = f"The slope rises by {rise:.2%} at {distance[at]:.5g} km, and was held level."
            if rise > 1e-4:
                notes.append((distance[at], text))
        stop = min(stops, default=None)
        return stop, [text for at, text in sorted(notes) if stop is None or at < stop.distance_km]

    def _falling(self, distance: Array, piece: Array) -> tuple[Array, Array]:
        """Time, and the slope held level wherever it would rise."""
        time, slope = self._values(distance, piece)
        grid, _, _, least = self._survey
        before = np.searchsorted(grid, distance, side="right") - 1
        before = np.clip(before, piece * (_CHECKS + 1), piece * (_CHECKS + 1) + _CHECKS)
        return time, np.minimum(slope, least[before])

    def _rays(self, stop: Stop | None, distance: Array | None = None) -> Rays:
        end = self.end_km if stop is None else stop.distance_km
        if distance is None:
            distance, piece = self._grid(_RAYS, end)
        else:
            distance = distance[distance <= end]
            piece = self._piece(distance)
        time, slowness = self._falling(distance, piece)
        return Rays(distance, time, slowness, self._depth(distance, slowness))

    def _depth(self, distance: Array, slowness: Array) -> Array:
        shares, weights = _rule()
        depth = np.zeros(len(distance))
        for index, start in enumerate(self._edges[:-1]):
            past = distance > start
            length = np.minimum(distance[past], self._edges[index + 1]) - start
            nodes = start + length[:, None] * shares
            slope = self._falling(nodes, np.full(nodes.shape, index))[1]
            depth[past] += length * (depth_rate(slope, slowness[past, None]) @ weights)
        return depth

    def _rescaled(self, inward: Rescale, outward: Rescale) -> TravelTimeCurve:
        def carried(time: Function, slope: Function) -> tuple[Function, Function]:
            def new_slope(distance: Array) -> Array:
                old, stretch = outward(distance)
                return slope(old) * stretch

            return (lambda distance: time(outward(distance)[0])), new_slope

        times, slopes = zip(*map(carried, self._times, self._slopes), strict=True)
        curve = SmoothCurve(inward(self._edges[1:])[0], times, slopes)
        curve._nudges = tuple(nudge._rescaled(inward, outward) for nudge in self._nudges)
        return curve
