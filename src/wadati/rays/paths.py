"""The points along a ray."""

from dataclasses import dataclass

import numpy as np

from wadati._core.types import FloatArray
from wadati.rays.earliest import Kind
from wadati.rays.route import Route


@dataclass(frozen=True, eq=False)
class RayPath:
    """Points of a ray from source to receiver, closest together where it bends most.

    Attributes:
        distance_km: Distance from the epicentre along sea level.
        depth_km: Depth.
        time_s: Time since the ray left the source.
        radius_km: The radius of the model, or None in flat ground.
    """

    distance_km: FloatArray
    depth_km: FloatArray
    time_s: FloatArray
    radius_km: float | None = None


def ray_path(route: Route, apparent: float, last: int, kind: Kind, distance: float) -> RayPath:
    """The path of one ray that is known to land at ``distance``."""
    sign = -1 if route.mirror else 1
    start, end = sorted([route.source, route.receiver], reverse=route.mirror)
    apex = route.apex(np.array([apparent]), np.array([last]), np.array([kind]))[0]
    link = _leg(route, apparent, start, end)
    dive = _leg(route, apparent, end, apex, turns=kind == Kind.TURNING)
    rise = np.vstack([np.r_[end, dive[0]][:-1], dive[1:]])[:, ::-1]
    # Rows: the depth at the end of each step, and the step's distance and delay time.
    steps = np.hstack([link, dive, rise])
    spare = distance - steps[1].sum()
    if kind == Kind.HEAD or not steps.size:
        level = np.tile([[apex], [spare / 64], [0]], 64)
        steps = np.hstack([link, dive, level, rise])
    else:
        # A ray level to within rounding has all of that rounding in its longest steps.
        longest = steps[1] >= steps[1].max() / 2
        steps[1, longest] += spare / longest.sum()
    depth = np.r_[start, steps[0]]
    along = np.r_[0, np.cumsum(steps[1])]
    time = np.r_[0, np.cumsum(steps[2])] + along / apparent
    if sign * route.source > sign * route.receiver:
        return RayPath(
            along[-1] - along[::-1], depth[::-1], time[-1] - time[::-1], route.part.radius
        )
    return RayPath(along, depth, time, route.part.radius)


def _leg(
    route: Route, apparent: float, start: float, end: float, turns: bool = False
) -> FloatArray:
    """Steps from one depth to another, crowded at the faces, where a ray may be nearly level."""
    if start == end:
        return np.empty((3, 0))
    part, mirror = route.part, route.mirror
    low, high = sorted([start, end])
    faces = np.r_[low, part.faces[(part.faces > low) & (part.faces < high)], high]
    count = int(np.clip(400 // len(faces), 1, 48))
    inside = faces[:-1, None] + np.diff(faces)[:, None] * _crowded(count)
    depth = np.unique(np.r_[inside.ravel(), low + (high - low) * _crowded(24), high])
    depth = depth[::-1] if mirror else depth
    upper = part.place(depth[:-1], above=mirror, mirror=mirror)
    lower = part.place(depth[1:], above=not mirror, mirror=mirror)
    if turns:
        lower.speed[-1] = apparent
    return np.vstack(
        [depth[1:], *route.stack.between(np.full(len(depth) - 1, apparent), upper, lower)]
    )


def _crowded(count: int) -> FloatArray:
    return np.sin(np.arange(count) * np.pi / (2 * count)) ** 2
