"""The branches of a travel-time curve."""

from dataclasses import dataclass

import numpy as np

from wadati._core.types import FloatArray, IntArray
from wadati.rays.earliest import Kind
from wadati.rays.route import Route

_STEPS = 400


@dataclass(frozen=True, eq=False)
class Branch:
    """A stretch of a travel-time curve along which distance only grows or only shrinks.

    The arrays run in ray order, from the flattest ray to the steepest, and end exactly on cusps
    and at the edges of shadows. They mean what they do on :class:`Arrival`.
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


def branches_of(phase: str, route: Route, reach: float) -> list[Branch]:
    """The branches of one route, as far as the distance ``reach``."""
    curves, grid = route.curves, np.linspace(0, reach, _STEPS + 1)
    distance, apparent, delay = curves.distance[0], curves.apparent[0], curves.delay[0]
    near = np.minimum(distance[:-1], distance[1:]) < reach
    link = np.flatnonzero(curves.joined[0] & near & (np.diff(distance) != 0))
    last = curves.last[0]
    reference = np.maximum(curves.reference, curves.least)
    kind = route.kinds(last[link], reference[link])
    sense = np.sign(np.diff(distance)[link])
    apart = ~np.isclose(distance[link[:-1] + 1], distance[link[1:]], rtol=1e-9, atol=1e-6)
    apart |= ~np.isclose(delay[link[:-1] + 1], delay[link[1:]], rtol=1e-9, atol=1e-9)
    number = np.cumsum(np.r_[True, apart | (np.diff(kind) != 0) | (np.diff(sense) != 0)])
    number = number[: len(link)]

    # Samples: the ends of every link, and the rays that land on an even grid of distances.
    rays, speeds, times = route.reach(grid)
    listed = np.isin(rays.column, link)
    owner = np.r_[np.tile(np.arange(len(link)), 2), np.searchsorted(link, rays.column[listed])]
    node = np.r_[link, link + 1]
    samples = np.array(
        [
            np.r_[distance[node], rays.target[listed]],
            np.r_[delay[node] + distance[node] / apparent[node], times[listed]],
            np.r_[apparent[node], speeds[listed]],
        ]
    )
    order = np.lexsort((samples[0] * sense[owner], number[owner]))
    order = order[samples[0, order] <= reach]
    fresh = (np.abs(np.diff(samples[0, order])) > 1e-7) | (np.diff(number[owner[order]]) != 0)
    order = order[np.r_[True, fresh][: len(order)]]
    owner = owner[order]
    found = _split(phase, route, samples[:, order], last[link][owner], kind[owner], number[owner])

    waves = route.guided
    for start, speed, lag, layer in zip(
        waves.distance, waves.apparent, waves.delay, waves.last, strict=True
    ):
        along = np.r_[start, grid[grid > start]]
        ones = np.ones(len(along), np.intp)
        line = np.array([along, lag + along / speed, speed * ones])
        route_kind = Kind.DIRECT if layer < 0 else Kind.HEAD
        found += _split(phase, route, line, layer * ones, route_kind * ones, ones)
    return found


def _split(
    phase: str, route: Route, samples: FloatArray, last: IntArray, kind: IntArray, number: IntArray
) -> list[Branch]:
    distance, time, apparent = samples
    (takeoff, _), (landing, _) = route.angles(apparent, kind)
    angles = np.degrees(takeoff), 90 - np.degrees(landing)
    columns = np.array([distance, time, 1 / apparent, *angles, route.deepest(apparent, last, kind)])
    runs = np.split(np.arange(len(number)), np.flatnonzero(np.diff(number)) + 1)
    return [
        Branch(phase, Kind(kind[run[0]]).name.lower(), *columns[:, run])
        for run in runs
        if len(run) > 1
    ]
