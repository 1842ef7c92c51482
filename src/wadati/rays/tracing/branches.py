"""The branches of a travel-time curve."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from wadati._core.types import FloatArray, IntArray
from wadati.rays.flat.traced_rays import RayKind, TracedRays, ray_kinds
from wadati.rays.tracing.families import RayFamily

_GRID_STEPS = 400
"""Branches are sampled at this many even steps of distance, besides the tau table's own rays."""


@dataclass(frozen=True, eq=False)
class Branch:
    """A stretch of a travel-time curve along which distance only grows or only shrinks.

    The arrays run in ray order, from the flattest ray to the steepest, and end exactly on caustics
    and at the edges of shadow zones.

    Attributes
    ----------
    phase : str
        ``"P"`` or ``"S"``.
    kind : str
        ``"direct"``, ``"turning"``, ``"reflected"`` or ``"head"``.
    distance_km : ndarray
        Distance along sea level.
    time_s : ndarray
        Travel time.
    slowness_s_km : ndarray
        The ray parameter dT/dΔ.
    takeoff_deg : ndarray
        Angle at the source from straight down.
    emergence_deg : ndarray
        Angle at the receiver above the horizontal.
    deepest_km : ndarray
        Depth of each ray's lowest point.
    """

    phase: str
    kind: str
    distance_km: FloatArray
    time_s: FloatArray
    slowness_s_km: FloatArray
    takeoff_deg: FloatArray
    emergence_deg: FloatArray
    deepest_km: FloatArray

    @property
    def retrograde(self) -> bool:
        """Whether rays that dive more steeply land nearer, as on the back of a triplication."""
        return self.kind != "direct" and bool(self.distance_km[-1] < self.distance_km[0])

    def __repr__(self) -> str:
        first, last = self.distance_km[[0, -1]]
        return f"<Branch {self.kind} {self.phase}, {first:.1f} to {last:.1f} km>"


def branches_of(family: RayFamily, reach: float) -> Iterator[Branch]:
    """The branches of one family of rays, as far as the distance ``reach``."""
    curves, grid = family.curves, np.linspace(0, reach, _GRID_STEPS + 1)
    distance, apparent, delay = curves.distance[0], curves.apparent[0], curves.delay[0]
    # A segment joins two neighbouring samples. A gap, a new kind or a caustic starts a new branch.
    near = np.minimum(distance[:-1], distance[1:]) < reach
    segment = np.flatnonzero(curves.joined[0] & near & (np.diff(distance) != 0))
    layer = curves.turning_layer[0, segment]
    reference = np.maximum(curves.reference[segment], curves.min_apparent)
    kind, sense = ray_kinds(family.layers, layer, reference), np.sign(np.diff(distance)[segment])
    gap = ~np.isclose(distance[segment[:-1] + 1], distance[segment[1:]], rtol=1e-9, atol=1e-6)
    gap |= ~np.isclose(delay[segment[:-1] + 1], delay[segment[1:]], rtol=1e-9, atol=1e-9)
    branch = np.cumsum(np.r_[True, gap | (np.diff(kind) != 0) | (np.diff(sense) != 0)])

    # The rays are both ends of every segment, and those that land on the grid of distances.
    # Each has its segment's number as its request.
    own, end = np.tile(np.arange(len(segment)), 2), np.r_[segment, segment + 1]
    samples = distance[end], delay[end] + distance[end] / apparent[end], apparent[end]
    rays = TracedRays(own, *samples, layer[own], reference[own], kind[own])
    on_grid, column = family.on_curves(grid)
    on_grid = on_grid._replace(request=segment.searchsorted(column))
    rays = rays.join(on_grid.take(np.isin(column, segment)))
    rays = rays.take(np.lexsort((rays.distance * sense[rays.request], branch[rays.request])))
    rays = rays.take(rays.distance <= reach)
    moves = np.abs(np.diff(rays.distance, prepend=np.inf)) > 1e-7
    rays = rays.take(moves | (np.diff(branch[rays.request], prepend=0) != 0))
    yield from _split(family, rays, branch[rays.request])

    for number, start in enumerate(family.head_waves.critical_distance):
        along = np.r_[start, grid[grid > start]]
        wave = np.full(len(along), number)
        yield from _split(family, family.head_waves.rays(wave, wave, along), wave)


def _split(family: RayFamily, rays: TracedRays, branch: IntArray) -> Iterator[Branch]:
    """A branch for each run of two or more rays with one number in ``branch``."""
    (takeoff, incidence), _ = family.directions(rays.apparent, rays.kind)
    angles = np.degrees(takeoff), 90 - np.degrees(incidence)
    deepest = np.maximum(family.turning_depth(rays), max(family.source, family.receiver))
    columns = np.array([rays.distance, rays.time, 1 / rays.apparent, *angles, deepest])
    for run in np.split(np.arange(len(branch)), np.flatnonzero(np.diff(branch)) + 1):
        if len(run) > 1:
            yield Branch(family.phase, RayKind(rays.kind[run[0]]).name.lower(), *columns[:, run])
