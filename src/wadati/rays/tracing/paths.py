"""The points along a ray."""

from dataclasses import dataclass

import numpy as np

from wadati._core.types import FloatArray
from wadati.rays.flat.traced_rays import RayKind
from wadati.rays.tracing.families import RayFamily


@dataclass(frozen=True, eq=False)
class RayPath:
    """Points of a ray from source to receiver, closest together where it bends most.

    Attributes
    ----------
    distance_km : ndarray
        Distance from the epicentre along sea level.
    depth_km : ndarray
        Depth below sea level.
    time_s : ndarray
        Time since the ray left the source.
    radius_km : float or None
        The radius of the model, or ``None`` in flat ground.
    """

    distance_km: FloatArray
    depth_km: FloatArray
    time_s: FloatArray
    radius_km: float | None = None


def ray_path(
    family: RayFamily, apparent: float, turning_depth: float, kind: RayKind, distance: float
) -> RayPath:
    """The path of one ray that is known to land at ``distance``."""
    start, end = sorted([family.source, family.receiver], reverse=family.mirrored)
    between = _leg(family, apparent, start, end)
    dive = _leg(family, apparent, end, turning_depth, turns=kind == RayKind.TURNING)
    rise = np.vstack([np.r_[end, dive[0]][:-1], dive[1:]])[:, ::-1]
    depths, lengths, delays = np.hstack([between, dive, rise])
    remainder = distance - lengths.sum()
    if kind == RayKind.HEAD or not len(lengths):
        horizontal = np.tile([[turning_depth], [remainder / 64], [0]], 64)
        depths, lengths, delays = np.hstack([between, dive, horizontal, rise])
    else:
        # A ray horizontal to within rounding has all of that rounding in its longest steps.
        longest = lengths >= lengths.max() / 2
        lengths[longest] += remainder / longest.sum()
    depth, along = np.r_[start, depths], np.r_[0, np.cumsum(lengths)]
    time = np.r_[0, np.cumsum(delays)] + along / apparent
    if start != family.source:
        along, depth, time = along[-1] - along[::-1], depth[::-1], time[-1] - time[::-1]
    return RayPath(along, depth, time, family.part.radius)


def _leg(
    family: RayFamily, apparent: float, start: float, end: float, turns: bool = False
) -> FloatArray:
    """Steps from one depth to another, shortest at interfaces, where a ray may be nearly flat.

    The rows are the depth at the end of each step, and the step's distance and delay time.
    """
    if start == end:
        return np.empty((3, 0))
    part, mirrored = family.part, family.mirrored
    low, high = sorted([start, end])
    knots = np.r_[low, part.interfaces[(part.interfaces > low) & (part.interfaces < high)], high]
    count = int(np.clip(400 // len(knots), 1, 48))
    inside = knots[:-1, None] + np.diff(knots)[:, None] * _chebyshev_nodes(count)
    depth = np.unique(np.r_[inside.ravel(), low + (high - low) * _chebyshev_nodes(24), high])
    depth = depth[::-1] if mirrored else depth
    upper = part.flat_points(depth[:-1], above=mirrored, mirrored=mirrored)
    lower = part.flat_points(depth[1:], above=not mirrored, mirrored=mirrored)
    if turns:
        lower.speed[-1] = apparent
    integrals = family.layers.descend(np.full(len(depth) - 1, apparent), upper, lower)
    return np.vstack([depth[1:], *integrals])


def _chebyshev_nodes(count: int) -> FloatArray:
    """Fractions from 0 to just short of 1, closest together at both ends."""
    return np.sin(np.arange(count) * np.pi / (2 * count)) ** 2
