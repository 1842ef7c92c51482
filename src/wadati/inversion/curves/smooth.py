"""Curves made of smooth pieces, integrated by Gauss's rule."""

from abc import abstractmethod
from functools import cache, cached_property

import numpy as np

from wadati._core.notices import Notice
from wadati._core.types import FloatArray, IntArray
from wadati.inversion.curves import stops
from wadati.inversion.curves.base import ChangeOfVariable, RayTable, TravelTimeCurve, TurningRays
from wadati.inversion.curves.stops import Stop
from wadati.inversion.kernels import depth_rate

_CHECK_STEPS, _RAY_STEPS = 2000, 200
"""Each piece is checked, and gives its rays, at so many even steps."""
_NOTABLE_TIME_STEP, _NOTABLE_SLOPE_RISE = 1e-3, 1e-4
"""Smaller relative defects are no more than the rounding of printed coefficients: no warning."""


@cache
def _gauss_rule() -> tuple[FloatArray, FloatArray]:
    """Gauss's rule on (0, 1) after x = sin² t, which removes a square root at either end."""
    nodes, weights = np.polynomial.legendre.leggauss(96)
    angle = np.pi / 4 * (nodes + 1)
    return np.sin(angle) ** 2, np.pi / 4 * weights * np.sin(2 * angle)


class SmoothCurve(TravelTimeCurve):
    """Pieces from distance 0 to each of ``ends``. A join belongs to the piece before it."""

    def __init__(self, ends: FloatArray | float) -> None:
        self._edges = np.r_[0.0, ends]

    @abstractmethod
    def _on_piece(self, piece: int, distance: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Time and slope by the formula of one piece."""

    @property
    def end_km(self) -> float:
        """The greatest distance on the curve."""
        return float(self._edges[-1])

    def _piece_at(self, distance: FloatArray) -> IntArray:
        return np.searchsorted(self._edges[1:-1], distance)

    def _on_pieces(self, distance: FloatArray, piece: IntArray) -> tuple[FloatArray, FloatArray]:
        time, slope = np.empty(distance.shape), np.empty(distance.shape)
        with np.errstate(all="ignore"):
            for index in np.unique(piece):
                here = piece == index
                time[here], slope[here] = self._on_piece(index, distance[here])
        return time, slope

    def _first_arrival(self, distance: FloatArray) -> tuple[FloatArray, FloatArray]:
        return self._on_pieces(np.asarray(distance), self._piece_at(distance))

    def _grid(self, steps: int, end: float) -> tuple[FloatArray, IntArray]:
        """Distances with their pieces. Each join comes twice."""
        edges = np.r_[0, self._edges[1:][self._edges[1:] < end], end]
        distance = np.linspace(edges[:-1], edges[1:], steps + 1, axis=1).ravel()
        return distance, np.repeat(np.arange(len(edges) - 1), steps + 1)

    @cached_property
    def _samples(self) -> RayTable:
        distance, piece = self._grid(_CHECK_STEPS, self.end_km)
        return RayTable(distance, *self._on_pieces(distance, piece))

    @cached_property
    def _least_slope(self) -> FloatArray:
        """The least slope so far, at each of the samples."""
        return np.fmin.accumulate(self._samples.slowness)

    def _polyline(self) -> tuple[FloatArray, FloatArray]:
        return self._samples.distance[::5], self._samples.time[::5]

    def _check(self, tolerance: float) -> tuple[Stop | None, list[Notice]]:
        distance, time, slope = self._samples
        least, found, warnings = self._least_slope, [], []
        for at in np.flatnonzero(~np.isfinite(time + slope))[:1]:
            reason = "the slope is not finite there"
            found.append(Stop(distance[max(at - 1, 0)], "undefined", reason))
        for at in np.flatnonzero(slope <= 0)[:1]:
            found.append(stops.not_rising(distance[max(at - 1, 0)]))
        risen = slope > least + 1e-9 * np.abs(least)
        for at in np.flatnonzero(risen & (slope > least * (1 + tolerance)))[:1]:
            found.append(stops.not_concave(distance[np.flatnonzero(~risen[:at])[-1]]))
        for at in np.flatnonzero(np.diff(distance) == 0):
            join, step, elapsed = distance[at], time[at + 1] - time[at], abs(time[at] - time[0])
            if step > (tolerance + 1e-9) * elapsed:
                found.append(stops.low_velocity_zone(join, f"time steps up by {step:.3g} s there"))
            elif -step > (tolerance + 1e-9) * elapsed:
                found.append(Stop(join, "broken", f"time steps back by {-step:.3g} s there"))
            elif abs(step) > _NOTABLE_TIME_STEP * elapsed:
                text = f"Time steps by {step:+.2g} s at {join:.5g} km, which was overlooked."
                warnings.append((join, Notice(text, "time-step")))
            if 0 < slope[at + 1] < (1 - stops.KINK_FALL) * slope[at]:
                warnings.append((join, stops.kink_warning(join, slope[at], slope[at + 1])))
        for at in np.flatnonzero(risen[1:] & ~risen[:-1] & (least[1:] > 0)):
            rise = slope[least == least[at]].max() / least[at] - 1
            text = f"The slope rises by {rise:.2%} at {distance[at]:.5g} km, and was held level."
            if rise > _NOTABLE_SLOPE_RISE:
                warnings.append((distance[at], Notice(text, "slope-rise")))
        stop = min(found, default=None)
        return stop, [each for at, each in sorted(warnings) if not stop or at < stop.distance_km]

    def _made_concave(self, distance: FloatArray, piece: IntArray) -> RayTable:
        """The rays at some distances, with the slope held level wherever it would rise."""
        time, slope = self._on_pieces(distance, piece)
        first = piece * (_CHECK_STEPS + 1)
        before = np.searchsorted(self._samples.distance, distance, side="right") - 1
        before = np.clip(before, first, first + _CHECK_STEPS)
        return RayTable(distance, time, np.minimum(slope, self._least_slope[before]))

    def _rays(self, stop: Stop | None, distance: FloatArray | None = None) -> TurningRays:
        end = self.end_km if stop is None else stop.distance_km
        if distance is None:
            distance, piece = self._grid(_RAY_STEPS, end)
        else:
            distance = distance[distance <= end]
            piece = self._piece_at(distance)
        rays = self._made_concave(distance, piece)
        return TurningRays(*rays, self._turning_depth(distance, rays.slowness))

    def _turning_depth(self, distance: FloatArray, slowness: FloatArray) -> FloatArray:
        fractions, weights = _gauss_rule()
        depth = np.zeros(len(distance))
        for index, start in enumerate(self._edges[:-1]):
            past = distance > start
            length = np.minimum(distance[past], self._edges[index + 1]) - start
            nodes = start + length[:, None] * fractions
            slope = self._made_concave(nodes, np.full(nodes.shape, index)).slowness
            depth[past] += length * (depth_rate(slope, slowness[past, None]) @ weights)
        return depth

    def _rescaled(self, to_new: ChangeOfVariable, to_old: ChangeOfVariable) -> TravelTimeCurve:
        ends, _ = to_new(self._edges[1:])
        curve = _RescaledCurve(ends, self, to_old)
        curve._perturbed = tuple(each._rescaled(to_new, to_old) for each in self._perturbed)
        return curve


class _RescaledCurve(SmoothCurve):
    """A smooth curve against another measure of distance."""

    def __init__(self, ends: FloatArray, old: SmoothCurve, to_old: ChangeOfVariable) -> None:
        super().__init__(ends)
        self._old, self._to_old = old, to_old

    def _on_piece(self, piece: int, distance: FloatArray) -> tuple[FloatArray, FloatArray]:
        old_distance, derivative = self._to_old(distance)
        time, slope = self._old._on_piece(piece, old_distance)
        return time, slope * derivative
