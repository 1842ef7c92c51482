"""First arrivals for arrays of sources, receivers and distances."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from wadati._core.types import FloatArray, IntArray
from wadati.rays.earliest import Kind, earliest
from wadati.rays.kernels import cosine
from wadati.rays.profile import Profile
from wadati.rays.stack import Mask

KIND_NAMES = np.array([kind.name.lower() for kind in Kind])


@dataclass(frozen=True, eq=False)
class FirstRays:
    """The first ray to each point, as arrays of one shape. Numbers are NaN where ``ok`` is false.

    Attributes:
        time_s: Travel time.
        slowness_s_km: The ray parameter, dT/dΔ with Δ in km along sea level.
        depth_slope_s_km: dT/d(source depth); positive if the ray leaves upwards.
        takeoff_deg: Angle at the source from straight down; above 90 the ray leaves upwards.
        emergence_deg: Angle at the receiver above the horizontal; negative if it comes from above.
        kind: ``"direct"``, ``"turning"``, ``"reflected"``, ``"head"`` or ``"none"``.
        status: ``"ok"``, or why there is no ray: ``"shadow"``, ``"fluid"`` (S would have to cross
            one) or ``"core"`` (only core phases go there).
    """

    time_s: FloatArray
    slowness_s_km: FloatArray
    depth_slope_s_km: FloatArray
    takeoff_deg: FloatArray
    emergence_deg: FloatArray
    kind: NDArray
    status: NDArray

    @property
    def ok(self) -> Mask:
        """Where a ray arrives."""
        return np.isfinite(self.time_s)


def search(
    profile: Profile,
    source: FloatArray,
    receiver: FloatArray,
    distance: FloatArray,
    tolerance: float,
) -> tuple[FloatArray, FloatArray, IntArray]:
    """Time (NaN if no ray), apparent speed and kind, negated for rays that arch upwards."""
    time, apparent = np.full(len(source), np.inf), np.full(len(source), np.nan)
    kind = np.zeros(len(source), np.intp)
    shallow, deep = np.minimum(source, receiver), np.maximum(source, receiver)
    order = np.lexsort((shallow, deep))
    for part in profile.solid_parts:
        inside = order[holds(part, shallow, deep)[order]]
        for mirror in (False, True):
            points = inside[part.under_lid(shallow[inside])] if mirror else inside
            if not len(points):
                continue
            top, bottom = shallow[points], deep[points]
            new = np.r_[True, (np.diff(top) != 0) | (np.diff(bottom) != 0)]
            ends = part.ends(top[new], bottom[new], mirror=mirror)
            pair = np.cumsum(new) - 1
            found = earliest(part.fan(mirror=mirror), *ends, pair, distance[points], tolerance)
            sooner = found[0] < time[points]
            at = points[sooner]
            time[at], apparent[at] = found[0][sooner], found[1][sooner]
            kind[at] = found[2][sooner] * (-1 if mirror else 1)
        same = inside[(shallow[inside] == deep[inside]) & (distance[inside] == 0)]
        time[same], kind[same] = 0, Kind.DIRECT
        apparent[same] = part.place(deep[same]).speed
    return np.where(kind == Kind.NONE, np.nan, time), apparent, kind


def holds(part: Profile, shallow: FloatArray, deep: FloatArray) -> Mask:
    """Whether both ends lie in this run of solid layers."""
    return (shallow >= part.faces[0]) & (deep <= part.faces[-1])


def direction(
    part: Profile, here: FloatArray, there: FloatArray, apparent: FloatArray, kind: IntArray
) -> tuple[FloatArray, FloatArray]:
    """Angle from straight down, in radians, at which rays leave ``here``, and the true speed."""
    up = np.where(np.abs(kind) == Kind.DIRECT, there < here, kind < 0)
    speed = part.speed(here, part.layer(here, above=up))
    # From a point on a face, a ray too flat for the layer ahead belongs to the one behind.
    blocked = part.flat_speed(speed, here) > apparent * (1 + 1e-12)
    if blocked.any():
        speed = np.where(blocked, part.speed(here, part.layer(here, above=~up)), speed)
        up = up ^ blocked
    flat = part.flat_speed(speed, here)
    return np.arctan2(flat / apparent, np.where(up, -1, 1) * cosine(apparent, flat)), speed


def first_rays(
    profile: Profile, source: FloatArray, receiver: FloatArray, distance: FloatArray, *, core: bool
) -> FirstRays:
    """Everything about the first rays, for arrays of one shape."""
    shape = source.shape
    source, receiver, distance = source.ravel(), receiver.ravel(), distance.ravel()
    time, apparent, kind = search(profile, source, receiver, distance, 1e-14)
    takeoff, emergence, slope = np.full((3, len(time)), np.nan)
    status = np.where(kind == Kind.NONE, "fluid", "ok").astype("U6")
    shallow, deep = np.minimum(source, receiver), np.maximum(source, receiver)
    if core:
        status[deep > profile.faces[-1]] = "core"
    for part in profile.solid_parts:
        inside = holds(part, shallow, deep)
        at = np.flatnonzero(inside & (kind != Kind.NONE))
        takeoff[at], speed = direction(part, source[at], receiver[at], apparent[at], kind[at])
        slope[at] = -np.cos(takeoff[at]) / speed
        emergence[at], _ = direction(part, receiver[at], source[at], apparent[at], kind[at])
        dark = np.flatnonzero(inside & (kind == Kind.NONE))
        status[dark] = "shadow"
        if core and part.faces[-1] == profile.faces[-1]:
            stack, last = part.stack, np.full(len(dark), len(part.stack) - 1)
            grazing = np.full(len(dark), stack.fastest.max())
            reach, _ = stack.trace(grazing, *part.ends(shallow[dark], deep[dark]), last)
            status[dark[distance[dark] > reach]] = "core"
    angles = np.degrees(takeoff), 90 - np.degrees(emergence)
    fields: list[NDArray] = [time, 1 / apparent, slope, *angles, KIND_NAMES[np.abs(kind)], status]
    return FirstRays(*(field.reshape(shape) for field in fields))
