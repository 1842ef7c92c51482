"""Wavefronts."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers, single
from wadati._core.types import FloatArray, IntArray
from wadati.errors import InputError
from wadati.rays import checks
from wadati.rays.model import Model
from wadati.rays.roots import roots_between

_CROWDED = np.sin(np.linspace(0, np.pi / 2, 121)) ** 2


@dataclass(frozen=True, eq=False)
class Wavefront:
    """An unbroken piece of the first wave's front at ``time_s``, from the top down."""

    time_s: float
    distance_km: FloatArray
    depth_km: FloatArray


def wavefronts(model: Model, phase: str, depth_km: float, time_s: ArrayLike) -> list[Wavefront]:
    """Where the first wave has got to at each time, head waves included.

    Fronts end at sea level, or at the model's top or the source if higher. A shadow breaks a
    front into pieces.

    >>> (front,) = wavefronts(Model([0], vp=[5], flat=True), "P", 30, 4)
    >>> bool(np.allclose(np.hypot(front.distance_km, front.depth_km - 30), 20))
    True
    """
    source = single(numbers(depth_km, "depth_km"), "depth_km")
    times = numbers(time_s, "time_s").ravel()
    for time in times[times <= 0][:1]:
        raise InputError(f"time_s is {time:g}; a wavefront needs a positive time.")
    return [piece for time in times for piece in _front(model, phase, source, float(time))]


def _front(model: Model, phase: str, source: float, time: float) -> list[Wavefront]:
    def lateness(distance: ArrayLike, depth: ArrayLike) -> FloatArray:
        return model.first_arrival(phase, source, distance, receiver_depth_km=depth) - time

    def vertical_reach(limit: float) -> float:
        depth = source + (limit - source) * np.r_[0, np.geomspace(1e-9, 1, 60)]
        late = lateness(0.0, depth)
        cell = np.flatnonzero(~(late[1:] < 0))[:1]
        if not len(cell):
            return limit
        ends = depth[cell], depth[cell + 1], late[cell], late[cell + 1]
        root = roots_between(lambda z, _: lateness(0.0, z), *ends, 1e-10 * time)[0]
        if np.isfinite(root):
            return root
        # The wave has met a fluid or the core.
        faces = model._mantle[checks.phase(phase, model.phases)].faces
        barriers = faces[(faces - ends[0]) * (faces - ends[1]) <= 0]
        open_ = barriers[np.isfinite(lateness(0.0, barriers))]
        return max(np.r_[ends[0], open_], key=lambda z: abs(z - source))

    top = vertical_reach(min(0.0, source, model.depth_range_km[0]))
    bottom = vertical_reach((model.radius_km or 1e6) * (1 - 1e-4))
    jumps = model.discontinuities_km
    depth = np.union1d(top + (bottom - top) * _CROWDED, jumps[(jumps > top) & (jumps < bottom)])
    fastest = max(model.speed(phase, depth).max(), model.speed(phase, depth, above=True).max())
    radius = model.radius_km
    reach = 1.05 * time * fastest
    reach = min(reach / (1 - bottom / radius), np.pi * radius) if radius else reach
    grid = reach * np.linspace(0, 1, 41) ** 2
    late = lateness(grid, depth[:, None])

    # Time grows with distance, so each depth has one point of the front at most.
    early = late < 0
    cell = len(grid) - 1 - np.argmax(early[:, ::-1], axis=1)
    row = np.flatnonzero(early.any(axis=1) & (cell < len(grid) - 1))
    cell = cell[row]

    def along(distance: FloatArray, at: IntArray) -> FloatArray:
        return lateness(distance, depth[row[at]])

    distance = np.full(len(depth), np.nan)
    ends = grid[cell], grid[cell + 1], late[row, cell], late[row, cell + 1]
    distance[row] = roots_between(along, *ends, 1e-8 * time)
    distance[np.abs(late[:, 0]) <= 1e-9 * time] = 0
    runs = np.flatnonzero(np.diff(np.r_[False, np.isfinite(distance), False])).reshape(-1, 2)
    return [Wavefront(time, distance[a:b], depth[a:b]) for a, b in runs if b - a > 1]
