"""Head waves, and the direct ray that is horizontal in a uniform layer."""

from typing import NamedTuple

import numpy as np

from wadati._core.types import FloatArray, IntArray
from wadati.rays.flat.layers import FlatLayers, RayEnds
from wadati.rays.flat.ranges import expand_ranges, range_maximum
from wadati.rays.flat.traced_rays import LANDING_MARGIN, RayKind, TracedRays


class HeadWaves(NamedTuple):
    """Straight branches of travel-time curves, each from its critical distance on."""

    pair: IntArray
    """The pair of ends that the wave joins."""
    apparent: FloatArray
    critical_distance: FloatArray
    delay: FloatArray
    turning_layer: IntArray
    """The layer above the refractor; -1 for a horizontal direct ray."""

    def rays(self, wave: IntArray, request: IntArray, distance: FloatArray) -> TracedRays:
        """The rays of the given waves to the given distances."""
        apparent, turning_layer = self.apparent[wave], self.turning_layer[wave]
        time = self.delay[wave] + distance / apparent
        kind = np.where(turning_layer < 0, RayKind.DIRECT, RayKind.HEAD)
        return TracedRays(request, distance, time, apparent, turning_layer, apparent, kind)

    def arriving(self, pair: IntArray, distance: FloatArray) -> TracedRays:
        """The rays that join each pair of ends (``pair`` is sorted) at its distance."""
        start, stop = pair.searchsorted([self.pair, self.pair + 1])
        wave, request = expand_ranges(start, stop - start)
        beyond = distance[request] >= self.critical_distance[wave] * (1 - LANDING_MARGIN)
        return self.rays(wave[beyond], request[beyond], distance[request[beyond]])


def head_waves(
    layers: FlatLayers, ends: RayEnds, min_apparent: FloatArray, refractors: IntArray
) -> HeadWaves:
    """The waves along the tops of ``refractors``, and along uniform layers between the ends."""
    upper, lower = ends.upper.layer, ends.lower.layer
    direct = np.flatnonzero(range_maximum(layers.uniform_speed, upper, lower + 1) == min_apparent)
    speed = layers.top_speed[refractors]
    pair, which = np.nonzero((refractors > lower[:, None]) & (speed >= min_apparent[:, None]))
    reached = range_maximum(layers.critical, lower[pair], refractors[which]) <= speed[which]
    pair, which = np.r_[direct, pair[reached]], which[reached]
    apparent = np.r_[min_apparent[direct], speed[which]]
    turning_layer = np.r_[np.full(len(direct), -1), refractors[which] - 1]
    distance, delay = layers.trace(apparent, ends.take(pair), turning_layer)
    return HeadWaves(pair, apparent, distance, delay, turning_layer)
