"""Single rays between a source and a receiver, as users see them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from wadati.rays.flat.traced_rays import RayKind, TracedRays
from wadati.rays.tracing.amplitudes import MediumAt, geometrical_spreading, transmission
from wadati.rays.tracing.families import RayFamily
from wadati.rays.tracing.paths import RayPath, ray_path


@dataclass(frozen=True, eq=False)
class Arrival:
    """One ray from a source to a receiver.

    Ray theory gives a head wave no amplitude, so its last three attributes are ``None``.

    Attributes
    ----------
    phase : str
        ``"P"`` or ``"S"``.
    kind : str
        ``"direct"`` (never turns back), ``"turning"``, ``"reflected"`` or ``"head"``.
    time_s : float
        Travel time.
    distance_km : float
        Distance along sea level.
    depth_km : float
        Depth of the source.
    receiver_depth_km : float
        Depth of the receiver.
    slowness_s_km : float
        The ray parameter dT/dΔ; times the radius in km, it is in s/rad.
    takeoff_deg : float
        Angle at the source from straight down.
    emergence_deg : float
        Angle at the receiver above the horizontal.
    deepest_km : float
        Depth of the lowest point.
    spreading_km : float or None
        Geometrical spreading: the distance at which a uniform medium spreads the wave as thinly.
        It is 0 on a caustic.
    transmission : float or None
        The product of the plane-wave coefficients (P to P, or SH) at the discontinuities met. Its
        square is the fraction of the energy that is left.
    amplitude : float or None
        Displacement relative to that 1 km from the source, from spreading, transmission and
        impedance; without attenuation or the free surface.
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
        """The points along the ray.

        Returns
        -------
        RayPath
            Distance, depth and time, from the source to the receiver.
        """
        return self._path()


NumberedArrival = tuple[int, Arrival]
"""An arrival, after the number of the distance or angle that it answers."""


def sorted_arrivals(traced: dict[RayFamily, TracedRays], medium: MediumAt) -> list[NumberedArrival]:
    """The arrivals of some rays, in the order of the requests and then of time."""
    found = [item for family, rays in traced.items() for item in _arrivals(family, rays, medium)]
    return sorted(found, key=lambda item: (item[0], item[1].time_s))


def _arrivals(family: RayFamily, rays: TracedRays, medium: MediumAt) -> Iterator[NumberedArrival]:
    angles, speeds = family.directions(rays.apparent, rays.kind)
    turning_depth, spreadings = family.turning_depth(rays), geometrical_spreading(family, rays)
    depths = np.array([family.source, family.receiver])
    over, under = (medium(depths, above).density[:, None] for above in (True, False))
    source_impedance, receiver_impedance = np.where(angles > np.pi / 2, over, under) * speeds
    gain = np.sqrt(source_impedance / receiver_impedance)
    takeoff_deg, incidence_deg = np.degrees(angles)
    for at, kind in enumerate(map(RayKind, rays.kind)):
        apparent, distance = float(rays.apparent[at]), float(rays.distance[at])
        spreading = transmitted = amplitude = None
        if kind != RayKind.HEAD:
            spreading = float(spreadings[at])
            transmitted = transmission(family, apparent, turning_depth[at], kind, medium)
            amplitude = float(transmitted * gain[at] / spreading) if spreading else np.inf
        arrival = Arrival(
            phase=family.phase,
            kind=kind.name.lower(),
            time_s=float(rays.time[at]),
            distance_km=distance,
            depth_km=family.source,
            receiver_depth_km=family.receiver,
            slowness_s_km=1 / apparent,
            takeoff_deg=float(takeoff_deg[at]),
            emergence_deg=float(90 - incidence_deg[at]),
            deepest_km=float(max(turning_depth[at], *depths)),
            spreading_km=spreading,
            transmission=transmitted,
            amplitude=amplitude,
            _path=partial(ray_path, family, apparent, turning_depth[at], kind, distance),
        )
        yield int(rays.request[at]), arrival
