"""Carry a curve's uncertainty to its profile."""

from collections.abc import Callable
from statistics import NormalDist

import numpy as np

from wadati._core.types import Array
from wadati.inversion.curve import NUDGE, Rays, Stop, TravelTimeCurve
from wadati.inversion.sampled import SampledCurve

Carry = Callable[[Rays], tuple[Array, Array]]
"""Takes rays in flat ground to depths and speeds in the medium."""


def _speed_at(rays: Rays, depth: Array) -> Array:
    """Flat speed at flat depths. Below the last ray, the gradient above it continues."""
    known, speed = np.maximum.accumulate(rays.depth), 1 / rays.slowness
    above = 0.75 * known[-1] if len(known) < 200 else known[-2]
    gradient = (speed[-1] - np.interp(above, known, speed)) / max(known[-1] - above, 1e-9)
    return np.interp(depth, known, speed) + gradient * np.maximum(depth - known[-1], 0)


def _drawn(curve: SampledCurve) -> Rays:
    """A random curve's rays, with its slope kept above 0."""
    slowness = np.maximum(curve._slowness, 1e-3 * curve._slowness[0] + 1e-12)
    return SampledCurve(curve._distance, curve._time, slowness)._rays(None)


class Band:
    """Standard errors at a given distance, and limits of speed at a given depth."""

    def __init__(self, curve: TravelTimeCurve, stop: Stop | None, fine: Rays) -> None:
        self._curve, self._stop, self._fine = curve, stop, fine
        self._draws = [_drawn(draw) for draw in curve._draws if isinstance(draw, SampledCurve)]
        self._nudges = [nudge._rays(stop) for nudge in curve._nudges]

    def of(self, rays: Rays, carry: Carry, confidence: float) -> list[Array] | list[None]:
        """Depth error, speed error, least speed and greatest speed for each ray."""
        if self._draws:
            moved = np.array([carry(self._resampled(draw, rays)) for draw in self._draws])
            errors = np.diff(np.quantile(moved, [0.1587, 0.8413], axis=0), axis=0)[0] / 2
            speeds = [_speed_at(draw, rays.depth) for draw in self._draws]
            low, high = np.quantile(speeds, [(1 - confidence) / 2, (1 + confidence) / 2], axis=0)
        elif self._nudges:
            same = [c._rays(self._stop, rays.distance) for c in (self._curve, *self._curve._nudges)]
            moved = np.array([carry(each) for each in same])
            errors = np.linalg.norm(moved[1:] - moved[0], axis=0) / NUDGE
            changes = [
                _speed_at(n, rays.depth) - _speed_at(self._fine, rays.depth) for n in self._nudges
            ]
            half = (
                NormalDist().inv_cdf((1 + confidence) / 2) * np.linalg.norm(changes, axis=0) / NUDGE
            )
            low, high = np.maximum(1 / rays.slowness - half, 1e-9), 1 / rays.slowness + half
        else:
            return [None] * 4
        limits = np.maximum(1 / low, rays.slowness), np.minimum(1 / high, rays.slowness)
        return [*errors, *(carry(rays._replace(slowness=limit))[1] for limit in limits)]

    @staticmethod
    def _resampled(draw: Rays, rays: Rays) -> Rays:
        return Rays._make(np.interp(rays.distance, draw.distance, column) for column in draw)
