"""Wavefronts: the contours of the first arrival's time."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers, single
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.rays import checks
from wadati.rays.model import Model
from wadati.rays.profiles.from_input import FLAT_BASE_KM
from wadati.rays.regula_falsi import RegulaFalsi

_DEPTH_FRACTIONS = np.sin(np.linspace(0, np.pi / 2, 121)) ** 2
"""Where a front is sampled: most closely at its top and bottom, where it is nearly horizontal."""


@dataclass(frozen=True, eq=False)
class Wavefront:
    """An unbroken piece of the first wave's front, from the top down.

    Attributes
    ----------
    time_s : float
        Time since the origin.
    distance_km : ndarray
        Distance of each point from the epicentre, along sea level.
    depth_km : ndarray
        Depth of each point.
    """

    time_s: float
    distance_km: FloatArray
    depth_km: FloatArray


def wavefronts(model: Model, phase: str, depth_km: float, time_s: ArrayLike) -> list[Wavefront]:
    """Where the first wave has got to at each time, head waves included.

    Fronts end at sea level, or at the model's top or the source if higher. A shadow zone breaks a
    front into pieces.

    Parameters
    ----------
    model : Model
        The speeds.
    phase : {"P", "S"}
        The wave.
    depth_km : float
        Depth of the source.
    time_s : array_like
        Positive times since the origin.

    Returns
    -------
    list of Wavefront
        The pieces of each front in turn.

    Examples
    --------
    >>> (front,) = wavefronts(Model([0], vp=[5], flat=True), "P", 30, 4)
    >>> bool(np.allclose(np.hypot(front.distance_km, front.depth_km - 30), 20))
    True
    """
    source = single(numbers(depth_km, "depth_km"), "depth_km")
    times = numbers(time_s, "time_s").ravel()
    if (bad := times[times <= 0]).size:
        raise InputError(f"time_s is {bad[0]:g}; a wavefront needs a positive time.")
    return [piece for time in times for piece in _front(model, phase, source, float(time))]


def _front(model: Model, phase: str, source: float, time: float) -> list[Wavefront]:
    def misfit(distance: ArrayLike, depth: ArrayLike) -> FloatArray:
        """Negative where the wave has passed, and NaN where it never comes."""
        return model.first_arrival(phase, source, distance, receiver_depth_km=depth) - time

    def vertical_reach(limit: float) -> float:
        """The depth that the vertical ray has got to, on its way from the source to ``limit``."""
        depth = source + (limit - source) * np.r_[0, np.geomspace(1e-9, 1, 60)]
        values = misfit(0.0, depth)
        passed = values[1:] < 0
        if passed.all():
            return limit
        ends = passed.argmin() + np.array([[0], [1]])
        root = RegulaFalsi(depth[ends], values[ends]).roots(lambda z, _: misfit(0, z), 1e-10 * time)
        if np.isfinite(root[0]):
            return float(root[0])
        # The wave has met a fluid or the core, and stops at the last interface that it can reach.
        near, far = depth[ends].ravel()
        stops = model._mantle[checks.phase(phase, model.phases)].interfaces
        stops = stops[(stops - near) * (stops - far) <= 0]
        stops = np.r_[near, stops[np.isfinite(misfit(0.0, stops))]]
        return float(stops[np.abs(stops - source).argmax()])

    radius, jumps = model.radius_km, model.discontinuities_km
    top = vertical_reach(min(0.0, source, model.depth_range_km[0]))
    bottom = vertical_reach((radius or FLAT_BASE_KM) * (1 - 1e-4))
    depth = top + (bottom - top) * _DEPTH_FRACTIONS
    depth = np.union1d(depth, jumps[(jumps > top) & (jumps < bottom)])
    fastest = max(model.speed(phase, depth).max(), model.speed(phase, depth, above=True).max())
    reach = 1.05 * time * fastest
    reach = min(reach / (1 - bottom / radius), np.pi * radius) if radius else reach
    grid = reach * np.linspace(0, 1, 41) ** 2
    values = misfit(grid, depth[:, None])

    # Time grows with distance, so each depth has one point of the front at most.
    passed = values < 0
    cell = len(grid) - 1 - np.argmax(passed[:, ::-1], axis=1)
    row = np.flatnonzero(passed.any(axis=1) & (cell < len(grid) - 1))
    ends, distance = np.array([cell[row], cell[row] + 1]), np.full(len(depth), np.nan)
    search = RegulaFalsi(grid[ends], values[row, ends])
    distance[row] = search.roots(lambda x, at: misfit(x, depth[row[at]]), 1e-8 * time)
    distance[np.abs(values[:, 0]) <= 1e-9 * time] = 0
    runs = np.flatnonzero(np.diff(np.r_[False, np.isfinite(distance), False])).reshape(-1, 2)
    return [Wavefront(time, distance[a:b], depth[a:b]) for a, b in runs if b - a > 1]
