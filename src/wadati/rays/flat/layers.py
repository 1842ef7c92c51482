"""Flat layers, and exact integrals along rays through them."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from wadati._core.types import BoolArray, FloatArray, IntArray, Pair
from wadati.rays import kernels
from wadati.rays.flat.ranges import range_maximum

BLOCK = 12_000
"""Layer crossings per call of a kernel: few enough for its temporaries to stay in the cache."""


class FlatLaw(IntEnum):
    """How speed varies inside a flat layer. Each law has a closed form in ``kernels``."""

    UNIFORM = 0
    LINEAR = 1
    SQUARE_ROOT = 2
    POWER = 3
    LINEAR_SHELL = 4
    QUADRATIC_SHELL = 5


class LayerPoints(NamedTuple):
    """Points among flat layers: the layer of each, the speed there and the flat depth."""

    layer: IntArray
    speed: FloatArray
    depth: FloatArray

    def take(self, index: IntArray | BoolArray | slice) -> "LayerPoints":
        return LayerPoints(self.layer[index], self.speed[index], self.depth[index])


class RayEnds(NamedTuple):
    """The two ends of rays. By reciprocity, it does not matter which is the source."""

    upper: LayerPoints
    lower: LayerPoints

    def take(self, index: IntArray | BoolArray | slice) -> "RayEnds":
        return RayEnds(self.upper.take(index), self.lower.take(index))


@dataclass(frozen=True, eq=False)
class FlatLayers:
    """Flat layers from the top down. Speed is monotonic in each and may jump between them.

    ``interfaces`` holds the flat depth of each top, and of the last base. ``parameter`` is the
    constant that each layer's kernel takes, and ``radius`` that of the sphere that was flattened.
    """

    interfaces: FloatArray
    top_speed: FloatArray
    bottom_speed: FloatArray
    law: IntArray
    parameter: FloatArray
    radius: float

    def __len__(self) -> int:
        return len(self.law)

    @cached_property
    def slowest(self) -> FloatArray:
        """The least speed in each layer."""
        return np.minimum(self.top_speed, self.bottom_speed)

    @cached_property
    def fastest(self) -> FloatArray:
        """The greatest speed in each layer."""
        return np.maximum(self.top_speed, self.bottom_speed)

    @cached_property
    def uniform_speed(self) -> FloatArray:
        """The speed of each uniform layer, in which a ray can stay horizontal; 0 for the others."""
        return np.where(self.law == FlatLaw.UNIFORM, self.top_speed, 0)

    @cached_property
    def critical(self) -> FloatArray:
        """The apparent velocity that a ray must exceed to leave each layer through its base."""
        return np.asarray(np.maximum(self.bottom_speed, np.append(self.top_speed[1:], 0)))

    @cached_property
    def has_low_velocity_zone(self) -> bool:
        """Whether speed anywhere falls with depth."""
        speeds = np.column_stack([self.top_speed, self.bottom_speed]).ravel()
        return bool(np.any(np.diff(speeds) < 0))

    @cached_property
    def refractors(self) -> IntArray:
        """Layers whose top carries a head wave, with no diving wave to take its place."""
        jumps_up = self.top_speed[1:] > self.bottom_speed[:-1]
        falls = self.bottom_speed[1:] < self.top_speed[1:]
        return 1 + np.flatnonzero((self.law[1:] == FlatLaw.UNIFORM) | (jumps_up & falls))

    @cached_property
    def mirror_image(self) -> "FlatLayers":
        """The layers upside down, so that rays that turn above their ends become diving rays."""
        speeds = self.bottom_speed[::-1], self.top_speed[::-1]
        laws = self.law[::-1], self.parameter[::-1]
        return FlatLayers(-self.interfaces[::-1], *speeds, *laws, self.radius)

    def base(self, layer: IntArray) -> LayerPoints:
        """The lowest point of each layer."""
        return LayerPoints(layer, self.bottom_speed[layer], self.interfaces[layer + 1])

    def min_apparent(self, upper: LayerPoints, lower: LayerPoints) -> FloatArray:
        """The apparent velocity of the flattest ray between points: the greatest speed there."""
        between = range_maximum(self.critical, upper.layer, lower.layer)
        return np.maximum(np.maximum(between, upper.speed), lower.speed)

    def turning_layer(self, start: int, apparent: FloatArray) -> IntArray:
        """The layer where each ray down from layer ``start`` turns back; ``len(self)`` if none."""
        return start + np.maximum.accumulate(self.critical[start:]).searchsorted(apparent, "right")

    def cross(self, apparent: FloatArray, layer: IntArray, speed: Pair, height: FloatArray) -> Pair:
        """Distance and delay time over parts of single layers, in one-dimensional arrays.

        ``speed`` is given at the top and base of each part. A ray that turns stops there.
        """
        slow = np.minimum(np.minimum(*speed), apparent)
        fast = np.minimum(np.maximum(*speed), apparent)
        laws, parameter = self.law[layer], self.parameter[layer]
        distance, time = np.empty(len(layer)), np.empty(len(layer))
        counts = np.bincount(laws)
        for law in np.flatnonzero(counts):
            at = slice(None) if counts[law] == len(layer) else np.flatnonzero(laws == law)
            ray = apparent[at], slow[at], fast[at], parameter[at]
            if law == FlatLaw.UNIFORM:
                distance[at], time[at] = kernels.uniform(*ray[:2], height[at])
            elif law == FlatLaw.LINEAR:
                distance[at], time[at] = kernels.linear_gradient(*ray)
            elif law == FlatLaw.SQUARE_ROOT:
                distance[at], time[at] = kernels.square_root(*ray)
            elif law == FlatLaw.POWER:
                distance[at], time[at] = kernels.power_law(*ray)
            elif law == FlatLaw.LINEAR_SHELL:
                distance[at], time[at] = kernels.linear_shell(*ray, self.radius)
            else:
                distance[at], time[at] = kernels.quadratic_shell(*ray, self.radius)
        delay = time - distance / apparent
        if len(layer) and counts[FlatLaw.UNIFORM]:
            # Near grazing, T and pX are huge and their difference is lost; τ = h cos i / V is not.
            at = np.flatnonzero(laws == FlatLaw.UNIFORM)
            uniform = speed[0][at]
            delay[at] = height[at] * kernels.cosine(apparent[at], uniform) / uniform
            distance[at] *= uniform <= apparent[at]
        return distance, delay

    def descend(self, apparent: FloatArray, upper: LayerPoints, lower: LayerPoints) -> Pair:
        """Distance and delay time of rays from ``upper`` down to ``lower``, or until they turn."""
        counts = lower.layer - upper.layer + 1
        distance, delay = np.empty(len(counts)), np.empty(len(counts))
        if not len(counts):
            return distance, delay
        cuts = np.flatnonzero(np.diff(np.cumsum(counts) // BLOCK)) + 1
        for rays in map(slice, [0, *cuts], [*cuts, len(counts)]):
            # There is one crossing for each layer of each ray, from its first to its last.
            count = counts[rays]
            last = np.cumsum(count) - 1
            first = last - count + 1
            layer = np.arange(last[-1] + 1) + np.repeat(upper.layer[rays] - first, count)
            start, end = self.top_speed[layer], self.bottom_speed[layer]
            top, bottom = self.interfaces[layer], self.interfaces[1:][layer]
            start[first], top[first] = upper.speed[rays], upper.depth[rays]
            end[last], bottom[last] = lower.speed[rays], lower.depth[rays]
            parts = self.cross(np.repeat(apparent[rays], count), layer, (start, end), bottom - top)
            distance[rays], delay[rays] = (np.add.reduceat(part, first) for part in parts)
        return distance, delay

    def trace(self, apparent: FloatArray, ends: RayEnds, turning_layer: IntArray) -> Pair:
        """Distance and delay time of whole rays.

        A ray runs from its upper end to its lower. Unless ``turning_layer`` is -1 it goes on down,
        turns in that layer or is reflected at its base, and comes back to the lower end.
        """
        distance, delay = self.descend(apparent, *ends)
        dive = np.flatnonzero(turning_layer >= 0)
        below = self.descend(apparent[dive], ends.lower.take(dive), self.base(turning_layer[dive]))
        distance[dive] += 2 * below[0]
        delay[dive] += 2 * below[1]
        return distance, delay
