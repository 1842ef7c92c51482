"""A table of distance and delay time τ, and the sampled travel-time curves that it gives.

The speeds at the interfaces cut the apparent velocity c into intervals. Within one, all rays from a
point turn in the same layer, and distance is a smooth function of the angle θ = arccos(c₀ / c),
where the reference velocity c₀ starts the interval. Integrals from the top are tabulated once for
a few rays of each interval, so the curves between any two depths cost only differences.
"""

from typing import NamedTuple

import numpy as np

from wadati._core.types import BoolArray, FloatArray, IntArray, Pair
from wadati.rays.flat.layers import BLOCK, FlatLayers, LayerPoints, RayEnds
from wadati.rays.flat.ranges import expand_ranges, range_maximum
from wadati.rays.kernels import cosine

MANY_LAYERS = 160
"""Beyond this many layers the interfaces alone sample the curves closely."""
# Where each interval's angles are sampled. Caustics lie near its ends, most of all its start.
_FRACTIONS = np.array([0, 1 / 81, 1 / 27, 1 / 9, 1 / 3, 2 / 3, 0.97, 1])
FINE_FRACTIONS = np.r_[0, 1e-4, 1e-3, 0.004, 0.012, 0.03, np.arange(1, 16) / 16, 0.99, 1]
_ANGLE_STEP = 0.025
"""The greatest step of θ, in radians, where there are many layers."""
_ENDLESS_KM = 1e10
"""Stands for the infinite distance of a ray that is horizontal in a uniform layer."""


def to_angle(apparent: FloatArray, reference: FloatArray) -> FloatArray:
    """θ: the ray's angle from the horizontal where the speed is ``reference``."""
    return np.arctan2(cosine(apparent, reference), reference / apparent)


def from_angle(angle: FloatArray, reference: FloatArray) -> FloatArray:
    """The apparent velocity of the ray with that angle."""
    return reference / np.cos(angle)


class SampledCurves(NamedTuple):
    """Travel-time curves: a row for each pair of depths, with direct rays and then diving rays."""

    apparent: FloatArray
    distance: FloatArray
    delay: FloatArray
    turning_layer: IntArray
    """The layer where each ray turns or is reflected; -1 for a direct ray."""
    reference: FloatArray
    """For each column, the c₀ of its interval."""
    joined: BoolArray
    """For each sample but the last of a row, whether a smooth curve joins it to the next."""
    min_apparent: FloatArray
    """For each row, the apparent velocity of its flattest ray."""


class TauTable:
    """Rays that sample every interval, with their integrals from the top to every interface.

    Attributes
    ----------
    edges : ndarray
        The apparent velocities that bound the intervals.
    apparent : ndarray
        The distinct rays, from the flattest to the vertical.
    interval, ray : ndarray of int
        The interval and the ray of each sample. A ray on an edge is a sample of two intervals.
    distance, delay : ndarray
        The integrals, with a row for each interface and a column for each ray.
    """

    def __init__(self, layers: FlatLayers, *, fine: bool = False) -> None:
        self.layers = layers
        self.edges = np.append(np.unique([layers.top_speed, layers.bottom_speed]), np.inf)
        spans = to_angle(self.edges[1:], self.edges[:-1])
        if len(layers) > MANY_LAYERS:
            steps = np.ceil(spans / _ANGLE_STEP).astype(np.intp)
            self.interval, step = expand_ranges(np.zeros_like(steps), steps + 1)
            fraction = step / steps[self.interval]
        else:
            fractions = FINE_FRACTIONS if fine else _FRACTIONS
            # Where no ray turns, distance only falls with the angle, and fewer samples will do.
            start = self.edges[:-1, None]
            turns = (layers.top_speed <= start) & (start < layers.bottom_speed)
            always = np.isin(fractions, [0, 1 / 9, 1 / 3, 2 / 3, 1]) | fine
            self.interval, which = np.nonzero(turns.any(axis=1, keepdims=True) | always)
            fraction = fractions[which]
        low, high = self.edges[self.interval], self.edges[self.interval + 1]
        inside = np.minimum(from_angle(fraction * spans[self.interval], low), high)
        samples = np.where(fraction == 1, high, inside)
        self.apparent, self.ray = np.unique(samples, return_inverse=True)
        self.distance, self.delay = self._tabulate()

    def _tabulate(self) -> FloatArray:
        layers, height = self.layers, np.diff(self.layers.interfaces)
        tables = np.zeros((2, len(layers) + 1, len(self.apparent)))
        step = max(1, BLOCK // len(self.apparent))
        for start in range(0, len(layers), step):
            # A ray horizontal in a uniform layer is left out: its distance would swamp the sums.
            layer, ray = np.nonzero(layers.slowest[start : start + step, None] < self.apparent)
            layer += start
            speeds = layers.top_speed[layer], layers.bottom_speed[layer]
            parts = layers.cross(self.apparent[ray], layer, speeds, height[layer])
            tables[0, layer + 1, ray], tables[1, layer + 1, ray] = parts
        return np.cumsum(tables, axis=1, out=tables)

    def _down_to(self, points: LayerPoints, rays: IntArray) -> Pair:
        """Distance and delay time from the top of the layers to each point, for the given rays."""
        layers, apparent = self.layers, self.apparent[rays]
        distinct, row = np.unique(points.layer, return_inverse=True)
        distance, delay = (table[distinct][:, rays][row] for table in (self.distance, self.delay))
        top_speed = layers.top_speed[points.layer]
        height = points.depth - layers.interfaces[points.layer]
        cells = np.flatnonzero(np.minimum(top_speed, points.speed)[:, None] < apparent)
        for at in range(0, len(cells), BLOCK):
            row, ray = np.divmod(cells[at : at + BLOCK], len(rays))
            speeds = top_speed[row], points.speed[row]
            parts = layers.cross(apparent[ray], points.layer[row], speeds, height[row])
            distance[row, ray] += parts[0]
            delay[row, ray] += parts[1]
        return distance, delay

    def _within_reach(
        self, ends: RayEnds, flattest: float, turning_layer: IntArray, reach: float
    ) -> tuple[IntArray, IntArray]:
        """The direct rays and the diving samples that can matter within the distance ``reach``."""
        direct = np.arange(self.apparent.searchsorted(flattest, "right") - 1, len(self.apparent))
        if len(self.layers) <= MANY_LAYERS:
            # The direct curve never doubles back, so a few rays bracket it.
            direct = direct[np.unique((len(direct) - 1) * np.arange(13) ** 2 // 144)]
        base = np.minimum(turning_layer[self.interval] + 1, len(self.layers))
        tops = (np.minimum(end.layer.max() + 1, base) for end in ends)
        legs = sum(self.distance[base, self.ray] - self.distance[top, self.ray] for top in tops)
        # The margin covers a curve's dip between two samples.
        near = np.bincount(self.interval, legs <= 1.3 * reach) > 0
        return direct, np.flatnonzero((near & (self.edges[1:] > flattest))[self.interval])

    def curves(self, ends: RayEnds, reach: float | None = None) -> SampledCurves:
        """The direct and the diving curve between each pair of ends, whole or to ``reach``."""
        layers, min_apparent = self.layers, self.layers.min_apparent(*ends)
        # Integrals are worked once for each distinct end, and turning layers once for each layer.
        upper, upper_row = _distinct(ends.upper)
        lower, lower_row = _distinct(ends.lower)
        starts, start_row = np.unique(lower.layer, return_inverse=True)
        pair_row = start_row[lower_row]
        turns_in = np.array([layers.turning_layer(start, self.edges[:-1]) for start in starts])
        direct, diving = np.arange(len(self.apparent)), np.arange(len(self.ray))
        if reach is not None:
            direct, diving = self._within_reach(ends, min_apparent.min(), turns_in[0], reach)
        count, interval = len(direct), self.interval[diving]
        rays, column = np.unique(np.r_[direct, self.ray[diving]], return_inverse=True)
        apparent = self.apparent[rays[column]]
        turning_layer = np.hstack([np.full((len(starts), count), -1), turns_in[:, interval]])

        # The integrals of the diving rays, from the top to their turning points and back.
        base = np.minimum(turning_layer[:, count:] + 1, len(layers))
        dives = [2 * table[base, self.ray[diving]] for table in (self.distance, self.delay)]
        grazing = np.flatnonzero(np.isin(apparent[count:], layers.uniform_speed))
        passed = np.repeat(starts, len(grazing)), base[:, grazing].ravel()
        crossed = range_maximum(layers.uniform_speed, *passed).reshape(len(starts), -1)
        dives[0][:, grazing] += _ENDLESS_KM * (crossed == apparent[count + grazing])

        # Rays too flat to join the two ends are replaced by the flattest that does.
        too_flat = apparent <= min_apparent[:, None]
        flattest = layers.descend(min_apparent, *ends)
        deepest = turns_in[pair_row, self.edges.searchsorted(min_apparent, "right") - 1]
        turning_point = layers.base(np.minimum(deepest, len(layers) - 1))
        flattest_dive = layers.descend(min_apparent, ends.lower, turning_point)
        to_upper, to_lower = self._down_to(upper, rays), self._down_to(lower, rays)

        def between_ends(integral: int) -> FloatArray:
            """The distances (0) or the delay times (1), as differences of those from the top."""
            values = to_lower[integral].take(column, axis=1)
            values[:, count:] = dives[integral][start_row] - values[:, count:]
            values = values[lower_row] - to_upper[integral].take(column, axis=1)[upper_row]
            limit, dive = flattest[integral][:, None], flattest_dive[integral][:, None]
            np.copyto(values[:, :count], limit, where=too_flat[:, :count])
            np.copyto(values[:, count:], limit + 2 * dive, where=too_flat[:, count:])
            return values

        same_interval = np.diff(np.r_[np.full(count, -1), interval]) == 0
        returns = turning_layer[:, :-1] < len(layers)
        return SampledCurves(
            apparent=np.maximum(apparent, min_apparent[:, None]),
            distance=between_ends(0),
            delay=between_ends(1),
            turning_layer=turning_layer[pair_row],
            reference=np.r_[np.zeros(count), self.edges[interval]],
            joined=(same_interval & returns)[pair_row] & ~too_flat[:, 1:],
            min_apparent=min_apparent,
        )


def _distinct(points: LayerPoints) -> tuple[LayerPoints, IntArray]:
    """The distinct points, and which of them each of the given ones is."""
    keys = points.depth + 1j * points.layer
    _, first, row = np.unique(keys, return_index=True, return_inverse=True)
    return points.take(first), row
