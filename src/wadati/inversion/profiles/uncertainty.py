"""Carry a curve's uncertainty to its profile."""

from collections.abc import Callable
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from wadati._core.types import FloatArray
from wadati.inversion.curves.base import PERTURBATION, TravelTimeCurve, TurningRays
from wadati.inversion.curves.stops import Stop

Unflatten = Callable[[TurningRays], tuple[FloatArray, FloatArray]]
"""Takes rays in flat ground to their turning depths and speeds in the medium."""

_ONE_SIGMA = [0.1587, 0.8413]
"""The quantiles of a Gaussian one standard deviation either side of its mean."""


class ProfileErrors(NamedTuple):
    """Standard errors at a given distance, and limits of speed at a given depth."""

    depth_error_km: FloatArray | None = None
    velocity_error_km_s: FloatArray | None = None
    velocity_low_km_s: FloatArray | None = None
    velocity_high_km_s: FloatArray | None = None


def _speed_at(rays: TurningRays, depth: FloatArray) -> FloatArray:
    """Flat speed at flat depths. Below the last ray, the gradient above it continues."""
    known, speed = np.maximum.accumulate(rays.depth), 1 / rays.slowness
    above = 0.75 * known[-1] if len(known) < 200 else known[-2]
    gradient = (speed[-1] - np.interp(above, known, speed)) / max(known[-1] - above, 1e-9)
    return np.asarray(np.interp(depth, known, speed) + gradient * np.maximum(depth - known[-1], 0))


def _resampled(rays: TurningRays, distance: FloatArray) -> TurningRays:
    return TurningRays._make(np.interp(distance, rays.distance, column) for column in rays)


class ErrorPropagation:
    """From a curve's random draws if it has any, or else linearly from its perturbations."""

    def __init__(self, curve: TravelTimeCurve, stop: Stop | None, all_rays: TurningRays) -> None:
        self._curve, self._stop, self._all_rays = curve, stop, all_rays
        self._draws = [each._rays(None) for each in curve._draws]
        self._perturbed = [each._rays(stop) for each in curve._perturbed]

    def errors(self, rays: TurningRays, unflatten: Unflatten, confidence: float) -> ProfileErrors:
        if self._draws:
            moved = np.array([unflatten(_resampled(draw, rays.distance)) for draw in self._draws])
            errors = np.ptp(np.quantile(moved, _ONE_SIGMA, axis=0), axis=0) / 2
            speeds = [_speed_at(draw, rays.depth) for draw in self._draws]
            low, high = np.quantile(speeds, [(1 - confidence) / 2, (1 + confidence) / 2], axis=0)
        elif self._perturbed:
            curves = self._curve, *self._curve._perturbed
            moved = np.array([unflatten(each._rays(self._stop, rays.distance)) for each in curves])
            errors = np.linalg.norm(moved[1:] - moved[0], axis=0) / PERTURBATION
            best = _speed_at(self._all_rays, rays.depth)
            changes = [_speed_at(each, rays.depth) - best for each in self._perturbed]
            quantile = NormalDist().inv_cdf((1 + confidence) / 2)
            half = quantile * np.linalg.norm(changes, axis=0) / PERTURBATION
            low, high = np.maximum(1 / rays.slowness - half, 1e-9), 1 / rays.slowness + half
        else:
            return ProfileErrors()
        depth_error, speed_error = errors
        _, low = unflatten(rays._replace(slowness=np.maximum(1 / low, rays.slowness)))
        _, high = unflatten(rays._replace(slowness=np.minimum(1 / high, rays.slowness)))
        return ProfileErrors(depth_error, speed_error, low, high)
