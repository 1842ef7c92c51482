"""A fixed fan of rays through a stack, and the sampled travel-time curves that it gives.

The speeds at the layers' faces cut the apparent speed into intervals. Within one, all rays from a
point end in the same layer, and distance is a smooth function of the angle θ = arccos(c₀ / c),
where c₀ starts the interval. Integrals from the top are tabulated once for a few rays of each
interval, so the curves between any two depths cost only differences.
"""

from dataclasses import dataclass

import numpy as np

from wadati._core.types import FloatArray, IntArray
from wadati.rays.kernels import Pair, cosine
from wadati.rays.stack import BLOCK, Mask, Place, Stack, range_maximum

MANY_LAYERS = 160
"""Beyond this many layers the faces alone sample the curves closely."""

# Cusps hide near the ends of an interval, most of all its start.
_FRACTIONS = np.array([0, 1 / 81, 1 / 27, 1 / 9, 1 / 3, 2 / 3, 0.97, 1])
FINE_FRACTIONS = np.r_[0, 1e-4, 1e-3, 0.004, 0.012, 0.03, np.arange(1, 16) / 16, 0.99, 1]
_ANGLE_STEP = 0.025
_ENDLESS_KM = 1e10


def to_angle(apparent: FloatArray, reference: FloatArray) -> FloatArray:
    """θ: the ray's angle from the horizontal where the speed is ``reference``."""
    return np.arctan2(cosine(apparent, reference), reference / apparent)


def from_angle(angle: FloatArray, reference: FloatArray) -> FloatArray:
    """The apparent speed of the ray with that angle."""
    return reference / np.cos(angle)


@dataclass
class Curves:
    """Sampled curves, one row per pair of depths: first direct rays, then rays that dive.

    ``joined`` marks the columns that a smooth curve joins to the next. ``last`` is the layer
    where a ray ends its descent (-1 if direct) and ``reference`` its interval's c₀.
    """

    apparent: FloatArray
    distance: FloatArray
    delay: FloatArray
    joined: Mask
    last: IntArray
    reference: FloatArray
    least: FloatArray


class Fan:
    """The rays, and their distance and delay time from the top of the stack to every face."""

    def __init__(self, stack: Stack, *, fine: bool = False) -> None:
        self.stack = stack
        self.edges = np.append(np.unique([stack.top_speed, stack.bottom_speed]), np.inf)
        spans = to_angle(self.edges[1:], self.edges[:-1])
        if len(stack) > MANY_LAYERS:
            steps = np.ceil(spans / _ANGLE_STEP).astype(np.intp)
            self.interval = np.repeat(np.arange(len(spans)), steps + 1)
            first = np.searchsorted(self.interval, self.interval)
            fraction = (np.arange(len(first)) - first) / steps[self.interval]
        else:
            fractions = FINE_FRACTIONS if fine else _FRACTIONS
            # Where no ray turns, distance only falls with the angle.
            start = self.edges[:-1, None]
            turning = ((stack.top_speed <= start) & (start < stack.bottom_speed)).sum(axis=1)
            plain = np.isin(fractions, [0, 1 / 9, 1 / 3, 2 / 3, 1]) | fine
            self.interval, which = np.nonzero((turning[:, None] > 0) | plain)
            fraction = fractions[which]
        low, high = self.edges[self.interval], self.edges[self.interval + 1]
        inside = np.minimum(from_angle(fraction * spans[self.interval], low), high)
        self.apparent, self.ray = np.unique(
            np.where(fraction == 1, high, inside), return_inverse=True
        )
        self.distance, self.delay = self._tabulate()

    def _tabulate(self) -> Pair:
        stack = self.stack
        tables = np.zeros((2, len(stack) + 1, len(self.apparent)))
        # A ray level in a uniform layer is left out: its distance would swamp the sums.
        slowest = np.minimum(stack.top_speed, stack.bottom_speed)
        height = np.diff(stack.faces)
        step = max(1, BLOCK // len(self.apparent))
        for start in range(0, len(stack), step):
            layer, ray = np.nonzero(slowest[start : start + step, None] < self.apparent)
            layer += start
            ends = stack.top_speed[layer], stack.bottom_speed[layer]
            parts = stack.cross(self.apparent[ray], layer, *ends, height[layer])
            tables[0, layer + 1, ray], tables[1, layer + 1, ray] = parts
        np.cumsum(tables, axis=1, out=tables)
        return tables[0], tables[1]

    def _down_to(self, place: Place, rays: IntArray) -> Pair:
        """Distance and delay time from the top of the stack to each place, for the given rays."""
        stack, apparent = self.stack, self.apparent[rays]
        layers, row = np.unique(place.layer, return_inverse=True)
        distance, delay = (table[layers][:, rays][row] for table in (self.distance, self.delay))
        start, height = stack.top_speed[place.layer], place.depth - stack.faces[place.layer]
        cells = np.flatnonzero(np.minimum(start, place.speed)[:, None] < apparent)
        for at in range(0, len(cells), BLOCK):
            row, ray = np.divmod(cells[at : at + BLOCK], len(rays))
            parts = stack.cross(
                apparent[ray], place.layer[row], start[row], place.speed[row], height[row]
            )
            distance[row, ray] += parts[0]
            delay[row, ray] += parts[1]
        return distance, delay

    def _last_layers(self, starts: IntArray) -> IntArray:
        """For each start and interval, the layer that ends the descent; past the base if none."""
        barrier, edges = self.stack.barrier, self.edges[:-1]
        ends = [
            start + np.searchsorted(np.maximum.accumulate(barrier[start:]), edges, side="right")
            for start in starts
        ]
        return np.array(ends)

    def _useful(
        self, upper: Place, lower: Place, least: float, last: IntArray, reach: float
    ) -> tuple[IntArray, IntArray]:
        """The direct rays and the diving samples that can matter within the distance ``reach``."""
        direct = np.arange(np.searchsorted(self.apparent, least, "right") - 1, len(self.apparent))
        if len(self.stack) <= MANY_LAYERS:
            # The direct curve never doubles back, so a few rays bracket it.
            direct = direct[np.unique((len(direct) - 1) * np.arange(13) ** 2 // 144)]
        floor = np.minimum(last[self.interval] + 1, len(self.stack))
        legs = (
            self.distance[floor, self.ray]
            - self.distance[np.minimum(end.layer.max() + 1, floor), self.ray]
            for end in (upper, lower)
        )
        # The margin covers a curve's dip between two samples.
        near = np.bincount(self.interval, sum(legs) <= 1.3 * reach) > 0
        return direct, np.flatnonzero((near & (self.edges[1:] > least))[self.interval])

    def curves(self, upper: Place, lower: Place, reach: float | None = None) -> Curves:
        """The direct and the diving curve between each pair of places, whole or to ``reach``."""
        stack = self.stack
        least = stack.least_apparent(upper, lower)
        upper_at, upper_row = _distinct(upper)
        lower_at, lower_row = _distinct(lower)
        starts, start_row = np.unique(lower_at.layer, return_inverse=True)
        ends = self._last_layers(starts)
        direct, diving = np.arange(len(self.apparent)), np.arange(len(self.ray))
        if reach is not None:
            direct, diving = self._useful(upper, lower, least.min(), ends[0], reach)
        count, interval = len(direct), self.interval[diving]
        rays, column = np.unique(np.r_[direct, self.ray[diving]], return_inverse=True)
        apparent = self.apparent[rays[column]]
        last = np.hstack([np.full((len(starts), count), -1), ends[:, interval]])
        floor = np.minimum(last[:, count:] + 1, len(stack))

        # Rays too flat to join the two places give way to the flattest that does.
        too_flat = apparent <= least[:, None]
        flattest = stack.between(least, upper, lower)
        pair_row = start_row[lower_row]
        end = ends[pair_row, np.searchsorted(self.edges, least, side="right") - 1]
        dive = stack.between(least, lower, stack.base(np.minimum(end, len(stack) - 1)))
        tops = self._down_to(upper_at, rays), self._down_to(lower_at, rays)
        turns = [2 * table[floor, self.ray[diving]] for table in (self.distance, self.delay)]
        level = np.flatnonzero(np.isin(apparent[count:], stack.level_speed))
        crossed = range_maximum(
            stack.level_speed, np.repeat(starts, len(level)), floor[:, level].ravel()
        ).reshape(len(starts), -1)
        turns[0][:, level] += _ENDLESS_KM * (crossed == apparent[count + level])
        results = []
        for turn, above, below, edge, extra in zip(turns, *tops, flattest, dive, strict=True):
            values = below.take(column, axis=1)
            values[:, count:] = turn[start_row] - values[:, count:]
            values = values[lower_row] - above.take(column, axis=1)[upper_row]
            np.copyto(values[:, :count], edge[:, None], where=too_flat[:, :count])
            np.copyto(values[:, count:], (edge + 2 * extra)[:, None], where=too_flat[:, count:])
            results.append(values)

        same = np.diff(np.r_[np.full(count, -1), interval]) == 0
        joined = (same & (last[:, :-1] < len(stack)))[pair_row] & ~too_flat[:, 1:]
        reference = np.r_[np.zeros(count), self.edges[interval]]
        apparent = np.maximum(apparent, least[:, None])
        return Curves(apparent, results[0], results[1], joined, last[pair_row], reference, least)


def _distinct(place: Place) -> tuple[Place, IntArray]:
    _, first, row = np.unique(place.depth + 1j * place.layer, True, True)
    return place.take(first), row
