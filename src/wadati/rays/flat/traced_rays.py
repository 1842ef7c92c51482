"""The record of rays that have been found, and their kinds."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from wadati._core.types import BoolArray, FloatArray, IntArray
from wadati.rays.flat.layers import FlatLayers

LANDING_MARGIN = 1e-9
"""A branch reaches this fraction of the distance beyond its end.

Rounding would otherwise open a shadow zone at the antipode or at a head wave's critical distance.
"""


class RayKind(IntEnum):
    """What brings a ray from one end to the other. Users see the names, in lower case."""

    NONE = 0
    DIRECT = 1
    TURNING = 2
    REFLECTED = 3
    HEAD = 4


class TracedRays(NamedTuple):
    """Rays whose distance and time are known, with one entry for each in every array."""

    request: IntArray
    """Which of the distances or angles that were asked for the ray answers."""
    distance: FloatArray
    time: FloatArray
    apparent: FloatArray
    turning_layer: IntArray
    """The layer where the ray turns, or at whose base it is reflected or runs; -1 if direct."""
    reference: FloatArray
    """The apparent velocity that starts the ray's interval in the tau table."""
    kind: IntArray

    def take(self, index: IntArray | BoolArray) -> "TracedRays":
        return TracedRays._make(field[index] for field in self)

    def join(self, other: "TracedRays") -> "TracedRays":
        return TracedRays._make(map(np.concatenate, zip(self, other, strict=True)))


def ray_kinds(layers: FlatLayers, turning_layer: IntArray, reference: FloatArray) -> IntArray:
    """Whether rays are direct, turn inside their turning layer, or are reflected at its base."""
    turns = layers.bottom_speed[turning_layer] > reference
    diving = np.where(turns, RayKind.TURNING, RayKind.REFLECTED)
    return np.where(turning_layer < 0, RayKind.DIRECT, diving)
