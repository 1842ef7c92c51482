"""The ray of least time between each of many pairs of points in flat layers."""

from collections.abc import Iterator

import numpy as np

from wadati._core.types import FloatArray, IntArray
from wadati.rays.flat.caustics import Targets, refine_caustics
from wadati.rays.flat.head_waves import head_waves
from wadati.rays.flat.layers import FlatLaw, FlatLayers, RayEnds
from wadati.rays.flat.shooting import bracket, interpolate, shoot, time_bounds
from wadati.rays.flat.tau_table import MANY_LAYERS, SampledCurves, TauTable
from wadati.rays.flat.traced_rays import TracedRays

# These bound the memory used: samples of curves, and requests, that are held at one time.
_BATCH_SAMPLES = 600_000
_BATCH_REQUESTS = 8000
_INTERPOLATION_BOUND_S = 5e-4
"""Among many layers, a time that is bracketed this closely is interpolated, and no ray is shot."""


def least_time_rays(
    table: TauTable, ends: RayEnds, pair: IntArray, distance: FloatArray, tolerance: float
) -> Iterator[TracedRays]:
    """The first ray for each request, in batches: none in a shadow zone, and several in a tie.

    Request i joins the ends ``pair[i]`` at ``distance[i]``; ``pair`` is sorted.
    """
    layers = table.layers
    size = max(16, _BATCH_SAMPLES // (len(table.apparent) + len(table.ray)))
    for first in range(0, len(ends.upper.layer), size):
        batch_ends = ends.take(slice(first, first + size))
        start, stop = np.searchsorted(pair, [first, first + size])
        row, target = pair[start:stop] - first, distance[start:stop]
        curves = table.curves(batch_ends, target.max())
        if layers.has_low_velocity_zone or len(layers) <= MANY_LAYERS:
            refine_caustics(layers, curves, batch_ends, (row, target))
        for at in range(0, len(row), _BATCH_REQUESTS):
            part = row[at : at + _BATCH_REQUESTS], target[at : at + _BATCH_REQUESTS]
            for rays in _earliest(layers, curves, batch_ends, part, tolerance):
                yield rays._replace(request=rays.request + start + at)


def _earliest(
    layers: FlatLayers, curves: SampledCurves, ends: RayEnds, targets: Targets, tolerance: float
) -> list[TracedRays]:
    """The head waves that come first, and then the other rays that do."""
    row, target = targets
    least_time, found = np.full(len(row), np.inf), []
    if len(layers.refractors) or FlatLaw.UNIFORM in layers.law:
        used = slice(row[0], row[-1] + 1)
        waves = head_waves(layers, ends.take(used), curves.min_apparent[used], layers.refractors)
        found.append(waves.arriving(row - row[0], target))
        np.minimum.at(least_time, found[0].request, found[0].time)

    # A ray is worth finding only if its earliest possible time beats every other's latest.
    brackets = bracket(curves, row, target)
    earliest, latest = time_bounds(brackets)
    limit = least_time.copy()
    np.minimum.at(limit, brackets.request, latest)
    contends = earliest <= limit[brackets.request] * (1 + 1e-7)
    brackets = brackets.take(contends)
    if len(layers) <= MANY_LAYERS:
        apparent, time = shoot(layers, brackets, ends.take(row[brackets.request]), tolerance)
    else:
        apparent, time = interpolate(brackets)
        wide = (latest - earliest)[contends] > _INTERPOLATION_BOUND_S
        wide_ends = ends.take(row[brackets.request[wide]])
        apparent[wide], time[wide] = shoot(layers, brackets.take(wide), wide_ends, 1e-7)
    found.append(brackets.solved(layers, apparent, time))
    np.minimum.at(least_time, brackets.request, time)
    return [rays.take(np.flatnonzero(rays.time == least_time[rays.request])) for rays in found]
