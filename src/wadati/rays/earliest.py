"""The earliest ray between many pairs of places in one stack."""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from wadati._core.types import FloatArray, IntArray
from wadati.rays.caustics import find_caustics
from wadati.rays.fan import MANY_LAYERS, Curves, Fan
from wadati.rays.shooting import Brackets, bracket, interpolate, shoot, time_bounds
from wadati.rays.stack import Law, Mask, Place, Stack, range_maximum, runs

_CELLS = 600_000
_POINTS = 8000
_INTERPOLATION_BOUND_S = 5e-4


class Kind(IntEnum):
    """The route that a ray takes."""

    NONE = 0
    DIRECT = 1
    TURNING = 2
    REFLECTED = 3
    HEAD = 4


class Guided(NamedTuple):
    """Waves that run along a layer: straight travel-time lines from a least distance on."""

    pair: IntArray
    apparent: FloatArray
    distance: FloatArray
    delay: FloatArray
    last: IntArray


def guided_waves(
    stack: Stack, upper: Place, lower: Place, least: FloatArray, guides: IntArray
) -> Guided:
    """Head waves along the tops of ``guides``, and the level ray within a uniform layer."""
    within = np.flatnonzero(range_maximum(stack.level_speed, upper.layer, lower.layer + 1) == least)
    speed = stack.top_speed[guides]
    pair, guide = np.nonzero((guides > lower.layer[:, None]) & (speed >= least[:, None]))
    clear = range_maximum(stack.barrier, lower.layer[pair], guides[guide]) <= speed[guide]
    pair, guide = np.r_[within, pair[clear]], guide[clear]
    apparent = np.r_[least[within], speed[guide]]
    last = np.r_[np.full(len(within), -1), guides[guide] - 1]
    return Guided(
        pair, apparent, *stack.trace(apparent, upper.take(pair), lower.take(pair), last), last
    )


def kinds(stack: Stack, last: IntArray, reference: FloatArray) -> IntArray:
    """Whether rays that end their descent in ``last`` are direct, turn or are reflected."""
    diving = np.where(stack.bottom_speed[last] > reference, Kind.TURNING, Kind.REFLECTED)
    return np.where(last < 0, Kind.DIRECT, diving)


def earliest(
    fan: Fan, upper: Place, lower: Place, pair: IntArray, target: FloatArray, tolerance: float
) -> tuple[FloatArray, FloatArray, IntArray]:
    """Time, apparent speed and kind of the first ray for each point; infinite time if none.

    Point i joins the places ``upper[pair[i]]`` and ``lower[pair[i]]``; ``pair`` is sorted.
    """
    stack = fan.stack
    time, apparent = np.full(len(pair), np.inf), np.full(len(pair), np.nan)
    kind = np.zeros(len(pair), np.intp)

    def offer(point: IntArray, speeds: FloatArray, times: FloatArray, routes: IntArray) -> None:
        np.minimum.at(time, point, times)
        best = times == time[point]
        apparent[point[best]], kind[point[best]] = speeds[best], routes[best]

    for points, rows, ends, curves in _batches(fan, upper, lower, pair, target):
        goal, row = target[points], pair[points] - rows.start
        if len(stack.guides) or Law.UNIFORM in stack.law:
            used = slice(row[0], row[-1] + 1)
            near = ends[0].take(used), ends[1].take(used)
            waves = guided_waves(stack, *near, curves.least[used], stack.guides)
            start, stop = (row.searchsorted(row[0] + waves.pair + k) for k in (0, 1))
            wave, point = runs(start, stop - start)
            far = goal[point] >= waves.distance[wave] * (1 - 1e-9)
            point, wave = point[far], wave[far]
            times = waves.delay[wave] + goal[point] / waves.apparent[wave]
            routes = np.where(waves.last[wave] < 0, Kind.DIRECT, Kind.HEAD)
            offer(point + points.start, waves.apparent[wave], times, routes)

        rays = bracket(curves, row, goal)
        soonest, latest = time_bounds(rays)
        limit = time[points].copy()
        np.minimum.at(limit, rays.point, latest)
        contends = soonest <= limit[rays.point] * (1 + 1e-7)
        rays = rays.take(contends)
        rough = (latest - soonest)[contends] > _INTERPOLATION_BOUND_S
        speeds, times = _solve(stack, rays, ends, row, rough, tolerance)
        offer(rays.point + points.start, speeds, times, kinds(stack, rays.last, rays.reference))
    return time, apparent, kind


def _batches(
    fan: Fan, upper: Place, lower: Place, pair: IntArray, target: FloatArray
) -> Iterator[tuple[slice, slice, tuple[Place, Place], Curves]]:
    """Runs of points, with the curves of their pairs, small enough to bound the memory used."""
    size = max(16, _CELLS // (len(fan.apparent) + len(fan.ray)))
    for first in range(0, len(upper.layer), size):
        rows = slice(first, first + size)
        ends = upper.take(rows), lower.take(rows)
        start, stop = np.searchsorted(pair, [first, first + size])
        curves = fan.curves(*ends, target[start:stop].max())
        if fan.stack.has_inversion or len(fan.stack) <= MANY_LAYERS:
            find_caustics(fan.stack, curves, *ends, (pair[start:stop] - first, target[start:stop]))
        for at in range(start, stop, _POINTS):
            yield slice(at, min(at + _POINTS, stop)), rows, ends, curves


def _solve(
    stack: Stack,
    rays: Brackets,
    ends: tuple[Place, Place],
    row: IntArray,
    rough: Mask,
    tolerance: float,
) -> tuple[FloatArray, FloatArray]:
    """Shoot every ray, or in a finely layered stack only those that interpolation leaves rough."""
    pair = row[rays.point]
    if len(stack) <= MANY_LAYERS:
        return shoot(stack, rays, ends[0].take(pair), ends[1].take(pair), tolerance)
    speeds, times = interpolate(rays)
    near = ends[0].take(pair[rough]), ends[1].take(pair[rough])
    speeds[rough], times[rough] = shoot(stack, rays.take(rough), *near, 1e-7)
    return speeds, times
