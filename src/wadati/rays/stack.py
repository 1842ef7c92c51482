"""A stack of flat layers, and exact integrals along rays through it."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wadati._core.types import FloatArray, IntArray
from wadati.rays import kernels
from wadati.rays.kernels import Pair

Mask = NDArray[np.bool_]

BLOCK = 12_000
"""Layer crossings per call of a kernel: few enough for its temporaries to stay in the cache."""


class Law(IntEnum):
    """How speed varies inside a flat layer; each has a kernel."""

    UNIFORM = 0
    LINEAR = 1
    SQUARE_ROOT = 2
    POWER = 3
    LINEAR_SHELL = 4
    QUADRATIC_SHELL = 5


class Place(NamedTuple):
    """Points in a stack: the layer of each, the speed there and the flat depth."""

    layer: IntArray
    speed: FloatArray
    depth: FloatArray

    def take(self, index: IntArray | Mask | slice) -> "Place":
        return Place(self.layer[index], self.speed[index], self.depth[index])


@dataclass(frozen=True, eq=False)
class Stack:
    """Flat layers from the top down. Speed is monotonic in each and may jump between them."""

    faces: FloatArray
    top_speed: FloatArray
    bottom_speed: FloatArray
    law: IntArray
    parameter: FloatArray
    radius: float

    def __len__(self) -> int:
        return len(self.law)

    @cached_property
    def fastest(self) -> FloatArray:
        """The greatest speed in each layer."""
        return np.maximum(self.top_speed, self.bottom_speed)

    @cached_property
    def level_speed(self) -> FloatArray:
        """The speed of each uniform layer, along which a ray can run level; 0 for the others."""
        return np.where(self.law == Law.UNIFORM, self.top_speed, 0)

    @cached_property
    def barrier(self) -> FloatArray:
        """The apparent speed that a ray must exceed to leave each layer through its base."""
        return np.maximum(self.bottom_speed, np.append(self.top_speed[1:], 0))

    @cached_property
    def has_inversion(self) -> bool:
        """Whether speed anywhere falls with depth."""
        speeds = np.column_stack([self.top_speed, self.bottom_speed]).ravel()
        return bool(np.any(np.diff(speeds) < 0))

    @cached_property
    def guides(self) -> IntArray:
        """Layers whose top carries a head wave, with no diving wave to take its place."""
        jump = self.top_speed[1:] > self.bottom_speed[:-1]
        falls = self.bottom_speed[1:] < self.top_speed[1:]
        return 1 + np.flatnonzero((self.law[1:] == Law.UNIFORM) | (jump & falls))

    def upside_down(self) -> "Stack":
        """The mirror image, in which rays that arch upwards are rays that dive."""
        return Stack(
            -self.faces[::-1],
            self.bottom_speed[::-1],
            self.top_speed[::-1],
            self.law[::-1],
            self.parameter[::-1],
            self.radius,
        )

    def base(self, layer: IntArray) -> Place:
        """The lowest point of each layer."""
        return Place(layer, self.bottom_speed[layer], self.faces[layer + 1])

    def least_apparent(self, upper: Place, lower: Place) -> FloatArray:
        """The greatest speed between two places, which no ray joining them can fall below."""
        inner = np.maximum(range_maximum(self.barrier, upper.layer, lower.layer), upper.speed)
        return np.maximum(inner, lower.speed)

    def cross(
        self,
        apparent: FloatArray,
        layer: IntArray,
        start: FloatArray,
        end: FloatArray,
        height: FloatArray,
    ) -> Pair:
        """Distance and delay time τ = T - pX over parts of single layers, in flat arrays.

        Each part runs from speed ``start`` to ``end``. Only where the ray can go is counted.
        """
        slow = np.minimum(np.minimum(start, end), apparent)
        fast = np.minimum(np.maximum(start, end), apparent)
        laws, parameter = self.law[layer], self.parameter[layer]
        distance, time = np.empty(len(layer)), np.empty(len(layer))
        counts = np.bincount(laws)
        for law in np.flatnonzero(counts):
            at = slice(None) if counts[law] == len(layer) else np.flatnonzero(laws == law)
            ray = apparent[at], slow[at], fast[at], parameter[at]
            if law == Law.UNIFORM:
                distance[at], time[at] = kernels.uniform(ray[0], ray[1], height[at])
            elif law == Law.LINEAR:
                distance[at], time[at] = kernels.linear_gradient(*ray)
            elif law == Law.SQUARE_ROOT:
                distance[at], time[at] = kernels.square_root(*ray)
            elif law == Law.POWER:
                distance[at], time[at] = kernels.power_law(*ray)
            elif law == Law.LINEAR_SHELL:
                distance[at], time[at] = kernels.linear_shell(*ray, self.radius)
            else:
                distance[at], time[at] = kernels.quadratic_shell(*ray, self.radius)
        delay = time - distance / apparent
        if counts[:1].any():
            # Near grazing, T and pX are huge and their difference is lost; τ = h cos i / V is not.
            at = np.flatnonzero(laws == Law.UNIFORM)
            delay[at] = height[at] * kernels.cosine(apparent[at], start[at]) / start[at]
            distance[at] *= start[at] <= apparent[at]
        return distance, delay

    def between(self, apparent: FloatArray, upper: Place, lower: Place) -> Pair:
        """Distance and delay time of rays from ``upper`` down to ``lower``, or until they turn."""
        counts = lower.layer - upper.layer + 1
        distance, delay = np.empty(len(counts)), np.empty(len(counts))
        for rays in blocks(counts, BLOCK):
            count = counts[rays]
            last = np.cumsum(count) - 1
            first = last - count + 1
            layer = np.arange(last[-1] + 1) + np.repeat(upper.layer[rays] - first, count)
            start, end = self.top_speed[layer], self.bottom_speed[layer]
            top, bottom = self.faces[layer], self.faces[1:][layer]
            start[first], top[first] = upper.speed[rays], upper.depth[rays]
            end[last], bottom[last] = lower.speed[rays], lower.depth[rays]
            parts = self.cross(np.repeat(apparent[rays], count), layer, start, end, bottom - top)
            distance[rays], delay[rays] = (np.add.reduceat(part, first) for part in parts)
        return distance, delay

    def trace(self, apparent: FloatArray, upper: Place, lower: Place, last: IntArray) -> Pair:
        """Distance and delay time of whole rays.

        A ray runs from ``upper`` to ``lower``. Unless ``last`` is -1 it goes on down, turns in
        that layer or is reflected at its base, and comes back to ``lower``.
        """
        distance, delay = self.between(apparent, upper, lower)
        dive = np.flatnonzero(last >= 0)
        below = self.between(apparent[dive], lower.take(dive), self.base(last[dive]))
        distance[dive] += 2 * below[0]
        delay[dive] += 2 * below[1]
        return distance, delay


def blocks(counts: IntArray, size: int) -> Iterator[slice]:
    """Split a sequence into runs whose ``counts`` add up to about ``size``."""
    if len(counts):
        cuts = np.flatnonzero(np.diff(np.cumsum(counts) // size)) + 1
        yield from map(slice, [0, *cuts], [*cuts, len(counts)])


def runs(start: IntArray, count: IntArray) -> tuple[IntArray, IntArray]:
    """The ranges from each ``start``, end to end: which range each entry is in, and its value."""
    which = np.repeat(np.arange(len(count)), count)
    return which, np.arange(len(which)) + (start + count - np.cumsum(count))[which]


def range_maximum(values: FloatArray, start: IntArray, stop: IntArray) -> FloatArray:
    """The greatest of ``values[start:stop]`` for each pair of bounds, and 0 for an empty range."""
    if not len(start):
        return np.empty(0)
    bounds = np.column_stack([start, stop]).ravel()
    return np.where(stop > start, np.maximum.reduceat(np.append(values, 0), bounds)[::2], 0.0)
