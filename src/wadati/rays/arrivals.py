"""Every ray between a source and a receiver."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from wadati._core.types import FloatArray, IntArray
from wadati.rays import coefficients
from wadati.rays.earliest import Kind
from wadati.rays.paths import RayPath, ray_path
from wadati.rays.route import Route
from wadati.rays.stack import Law

Medium = Callable[[FloatArray, bool], FloatArray]
"""Rows of vp, vs and density at depths: just above them if the flag is set, else just below."""


@dataclass(frozen=True, eq=False)
class Arrival:
    """One ray from a source to a receiver.

    Attributes:
        phase: ``"P"`` or ``"S"``.
        kind: ``"direct"`` (never turns back), ``"turning"``, ``"reflected"`` or ``"head"``.
        time_s: Travel time.
        distance_km: Distance along sea level.
        depth_km: Depth of the source.
        receiver_depth_km: Depth of the receiver.
        slowness_s_km: The ray parameter dT/dΔ; times the radius in km, it is in s/rad.
        takeoff_deg: Angle at the source from straight down.
        emergence_deg: Angle at the receiver above the horizontal.
        deepest_km: Depth of the lowest point.
        spreading_km: Geometrical spreading: the distance at which a uniform medium spreads the
            wave as thinly. It is 0 on a caustic.
        transmission: The product of the plane-wave coefficients (P to P, or SH) at the
            discontinuities met; its square is the share of the energy that is left.
        amplitude: Displacement relative to that 1 km from the source, from spreading,
            transmission and impedance; without attenuation or the free surface.

    Ray theory gives a head wave no amplitude, so its last three attributes are ``None``.
    """

    phase: str
    kind: str
    time_s: float
    distance_km: float
    depth_km: float
    receiver_depth_km: float
    slowness_s_km: float
    takeoff_deg: float
    emergence_deg: float
    deepest_km: float
    spreading_km: float | None
    transmission: float | None
    amplitude: float | None
    _path: Callable[[], RayPath] = field(repr=False)

    def path(self) -> RayPath:
        """The points along the ray."""
        return self._path()


class Rays(NamedTuple):
    """Solved rays of one route. ``point`` says which request each answers."""

    point: IntArray
    distance: FloatArray
    time: FloatArray
    apparent: FloatArray
    last: IntArray
    reference: FloatArray
    kind: IntArray


def rays_to(route: Route, distance: FloatArray) -> Rays:
    """The rays of a route that land at the given distances."""
    found, apparent, time = route.reach(distance)
    kind = route.kinds(found.last, found.reference)
    bent = found.point, found.target, time, apparent, found.last, found.reference, kind
    waves = route.guided
    point, wave = np.nonzero(distance[:, None] >= waves.distance * (1 - 1e-9))
    speed, last = waves.apparent[wave], waves.last[wave]
    time = waves.delay[wave] + distance[point] / speed
    kind = np.where(last < 0, Kind.DIRECT, Kind.HEAD)
    level = point, distance[point], time, speed, last, speed, kind
    rays = Rays._make(np.concatenate(pair) for pair in zip(bent, level, strict=True))
    if route.source != route.receiver:
        return rays
    # A receiver at the source has one direct ray, of no length.
    keep = (rays.distance > 0) | (rays.time > 1e-9)
    point = np.flatnonzero((distance == 0) & (not route.mirror))
    own = route.curves.least[0]
    here = [point, *(np.full(len(point), value) for value in (0.0, 0.0, own, -1, own, Kind.DIRECT))]
    return Rays._make(np.r_[old[keep], new] for old, new in zip(rays, here, strict=True))


def rays_from(route: Route, takeoff: FloatArray) -> Rays:
    """The rays of a route that leave at the given angles from straight down, in radians."""
    part, stack, source = route.part, route.stack, np.full(len(takeoff), route.source)
    up = takeoff > np.pi / 2
    apparent = part.place(source, above=up).speed / np.maximum(np.sin(takeoff), 1e-30)
    least, start = route.curves.least[0], route.ends()[1].layer[0]
    barrier = np.maximum.accumulate(stack.barrier[start:])
    steps = np.searchsorted(barrier, apparent, side="right")
    last = start + steps
    direct = np.where(up, route.receiver < route.source, route.receiver > route.source)
    wanted = ~direct & (up == route.mirror) & (last < len(stack))
    point = np.flatnonzero((apparent >= least) & (wanted | (direct & (not route.mirror))))
    apparent, last = apparent[point], np.where(direct, -1, last)[point]
    passed = np.maximum(np.r_[0, barrier][steps[point]], stack.top_speed[last] * (last > start))
    reference = np.where(last < 0, least, np.maximum(passed, least))
    kind = route.kinds(last, apparent)
    reference = np.where(
        kind == Kind.REFLECTED, np.maximum(reference, stack.bottom_speed[last]), reference
    )
    distance, delay = route.trace(apparent, last)
    rays = Rays(point, distance, delay + distance / apparent, apparent, last, reference, kind)
    lands = distance <= (np.pi * part.radius if part.radius else 1e6)
    return Rays._make(values[lands] for values in rays)


def describe(phase: str, route: Route, rays: Rays, medium: Medium) -> list[tuple[int, Arrival]]:
    """An arrival for each ray, with the number of the request that it answers."""
    (takeoff, first_speed), (landing, last_speed) = route.angles(rays.apparent, rays.kind)
    apex = route.apex(rays.apparent, rays.last, rays.kind)
    spreading = _spreading(route, rays)
    ends = np.array([route.source, route.receiver])
    over, under = medium(ends, True)[2], medium(ends, False)[2]
    first_density = np.where(takeoff > np.pi / 2, over[0], under[0])
    last_density = np.where(landing > np.pi / 2, over[1], under[1])
    impedance = np.sqrt(first_density * first_speed / (last_density * last_speed))
    arrivals = []
    for at, kind in enumerate(map(Kind, rays.kind)):
        apparent, distance = float(rays.apparent[at]), float(rays.distance[at])
        spread = share = amplitude = None
        if kind != Kind.HEAD:
            spread = float(spreading[at])
            share = _transmission(phase, route, apparent, apex[at], kind, medium)
            amplitude = float(share * impedance[at] / spread) if spread else np.inf
        arrival = Arrival(
            phase=phase,
            kind=kind.name.lower(),
            time_s=float(rays.time[at]),
            distance_km=distance,
            depth_km=route.source,
            receiver_depth_km=route.receiver,
            slowness_s_km=1 / apparent,
            takeoff_deg=float(np.degrees(takeoff[at])),
            emergence_deg=float(90 - np.degrees(landing[at])),
            deepest_km=float(max(apex[at], *ends)),
            spreading_km=spread,
            transmission=share,
            amplitude=amplitude,
            _path=partial(ray_path, route, apparent, int(rays.last[at]), kind, distance),
        )
        arrivals.append((int(rays.point[at]), arrival))
    return arrivals


def _spreading(route: Route, rays: Rays) -> FloatArray:
    """Spreading by differences, or as a straight line where the ray is too level or too short."""
    upper, lower = route.ends()
    radius = route.part.radius
    along = rays.distance * (1 - route.source / radius if radius else 1)
    spreading = np.hypot(along, route.source - route.receiver)
    one_layer = upper.layer == lower.layer
    straight = (rays.last < 0) & one_layer & (route.stack.law[lower.layer] == Law.UNIFORM)
    short = one_layer & (rays.last <= lower.layer + 1) & (rays.time * rays.reference < 2)
    at = ~(straight | (short & (rays.kind != Kind.REFLECTED)) | (rays.kind == Kind.HEAD))
    spreading[at] = route.spreading(
        rays.time[at], rays.apparent[at], rays.last[at], rays.reference[at], rays.kind[at]
    )
    return spreading


def _transmission(
    phase: str, route: Route, apparent: float, apex: float, kind: Kind, medium: Medium
) -> float:
    part = route.part
    depth = part.jumps
    crossings = np.zeros(len(depth))
    for end in (route.source, route.receiver):
        crossings += (depth > min(end, apex)) & (depth < max(end, apex))
    near, far = medium(depth, not route.mirror), medium(depth, route.mirror)
    scale = part.flat_speed(np.array(1.0), depth)
    near[:2] *= scale
    far[:2] *= scale
    boundary = coefficients.p_wave if phase == "P" else coefficients.sh_wave
    reflected, transmitted = boundary(1 / apparent, near, far)
    bounce = reflected[depth == apex] if kind == Kind.REFLECTED else 1.0
    return float(np.prod(transmitted**crossings) * np.prod(bounce))
