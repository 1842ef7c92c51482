"""A fixed fan of rays through a stack, and the sampled travel-time curves that it gives.

The speeds at the layers' faces cut the apparent speed into intervals. Within one, all rays from a
point end in the same layer, and distance is a smooth function of the angle θ = arccos(c₀ / c),
where c₀ starts the interval. Integrals from the top are tabulated once for a few rays of each
interval, so the curves between any two depths cost only differences.
"""

from dataclasses import dataclass

import numpy as np

from wadati.rays.kernels import Array, Pair, cosine
from wadati.rays.stack import BLOCK, Index, Mask, Place, Stack

MANY_LAYERS = 160
"""Beyond this many layers the faces alone sample the curves closely."""

# Small triplications hide just after the start of an interval.
_FRACTIONS = np.array([0, 1 / 81, 1 / 27, 1 / 9, 1 / 3, 2 / 3, 1])
FINE_FRACTIONS = np.r_[0, 1e-4, 1e-3, 0.004, 0.012, 0.03, np.arange(1, 16) / 16, 0.99, 1]
_ANGLE_STEP = 0.025


def to_angle(apparent: Array, reference: Array) -> Array:
    """θ: the ray's angle from the horizontal where the speed is ``reference``."""
    return np.arctan2(cosine(apparent, reference), reference / apparent)


def from_angle(angle: Array, reference: Array) -> Array:
    """The apparent speed of the ray with that angle."""
    return reference / np.cos(angle)


@dataclass
class Curves:
    """Sampled curves, one row per pair of depths: first direct rays, then rays that dive.

    ``joined`` marks the columns that a smooth curve joins to the next. ``last`` is the layer
    where a ray ends its descent (-1 if direct) and ``reference`` its interval's c₀.
    """

    apparent: Array
    distance: Array
    delay: Array
    joined: Mask
    last: Index
    reference: Array
    least: Array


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
            self.interval = np.repeat(np.arange(len(spans)), len(fractions))
            fraction = np.tile(fractions, len(spans))
        low, high = self.edges[self.interval], self.edges[self.interval + 1]
        inside = np.minimum(from_angle(fraction * spans[self.interval], low), high)
        self.apparent, self.ray = np.unique(
            np.where(fraction == 1, high, inside), return_inverse=True
        )
        self.distance, self.delay = self._tabulate()

    def _tabulate(self) -> Pair:
        stack = self.stack
        tables = np.zeros((2, len(stack) + 1, len(self.apparent)))
        slowest = np.minimum(stack.top_speed, stack.bottom_speed)
        height = np.diff(stack.faces)
        step = max(1, BLOCK // len(self.apparent))
        for start in range(0, len(stack), step):
            layer, ray = np.nonzero(slowest[start : start + step, None] <= self.apparent)
            layer += start
            ends = stack.top_speed[layer], stack.bottom_speed[layer]
            parts = stack.cross(self.apparent[ray], layer, *ends, height[layer])
            tables[0, layer + 1, ray], tables[1, layer + 1, ray] = parts
        np.cumsum(tables, axis=1, out=tables)
        return tables[0], tables[1]

    def down_to(self, place: Place) -> Pair:
        """Distance and delay time from the top of the stack to each place, for every ray."""
        stack = self.stack
        distance, delay = self.distance[place.layer], self.delay[place.layer]
        start, height = stack.top_speed[place.layer], place.depth - stack.faces[place.layer]
        rows, rays = np.nonzero(np.minimum(start, place.speed)[:, None] <= self.apparent)
        for at in range(0, len(rows), BLOCK):
            row, ray = rows[at : at + BLOCK], rays[at : at + BLOCK]
            parts = stack.cross(
                self.apparent[ray], place.layer[row], start[row], place.speed[row], height[row]
            )
            distance[row, ray] += parts[0]
            delay[row, ray] += parts[1]
        return distance, delay

    def last_layers(self, layer: Index) -> Index:
        """For each start and interval, the layer that ends the descent; past the base if none."""
        starts, row = np.unique(layer, return_inverse=True)
        barrier, edges = self.stack.barrier, self.edges[:-1]
        ends = [
            start + np.searchsorted(np.maximum.accumulate(barrier[start:]), edges, side="right")
            for start in starts
        ]
        return np.array(ends)[row]

    def curves(self, upper: Place, lower: Place) -> Curves:
        """The direct and the diving curve between each pair of places."""
        stack, count = self.stack, len(self.apparent)
        least = stack.least_apparent(upper, lower)
        upper_at, upper_row = _distinct(upper)
        lower_at, lower_row = _distinct(lower)
        ends = self.last_layers(lower_at.layer)
        last = ends[:, self.interval]
        floor = np.minimum(last + 1, len(stack))
        rays = np.concatenate([np.arange(count), self.ray])
        apparent = self.apparent[rays]

        # Rays too flat to join the two places give way to the flattest that does.
        too_flat = apparent <= least[:, None]
        flattest = stack.between(least, upper, lower)
        end = ends[lower_row, np.searchsorted(self.edges, least, side="right") - 1]
        dive = stack.between(least, lower, stack.base(np.minimum(end, len(stack) - 1)))
        results = []
        for table, above, below, edge, extra in zip(
            (self.distance, self.delay),
            self.down_to(upper_at),
            self.down_to(lower_at),
            flattest,
            dive,
            strict=True,
        ):
            values = np.hstack([below, 2 * table[floor, self.ray] - below[:, self.ray]])[lower_row]
            values -= above[:, rays][upper_row]
            np.copyto(values[:, :count], edge[:, None], where=too_flat[:, :count])
            np.copyto(values[:, count:], (edge + 2 * extra)[:, None], where=too_flat[:, count:])
            results.append(values)

        last = np.hstack([np.full((len(last), count), -1), last])
        same = np.r_[np.ones(count - 1, bool), False, np.diff(self.interval) == 0]
        joined = (same & (last[:, :-1] < len(stack)))[lower_row] & ~too_flat[:, 1:]
        reference = np.r_[np.zeros(count), self.edges[self.interval]]
        apparent = np.maximum(apparent, least[:, None])
        return Curves(apparent, results[0], results[1], joined, last[lower_row], reference, least)


def _distinct(place: Place) -> tuple[Place, Index]:
    _, first, row = np.unique(place.depth + 1j * place.layer, True, True)
    return place.take(first), row


def find_caustics(stack: Stack, curves: Curves, upper: Place, lower: Place) -> None:
    """Move each sample where a diving curve doubles back on to the exact extreme of distance."""
    steps = np.diff(curves.distance, axis=1)
    turns = (steps[:, :-1] * steps[:, 1:] < 0) & curves.joined[:, :-1] & curves.joined[:, 1:]
    row, column = np.nonzero(turns & (curves.last[:, 1:-1] >= 0))
    column += 1
    reference = np.maximum(curves.reference[column], curves.least[row])
    low, best, high = (to_angle(curves.apparent[row, column + k], reference) for k in (-1, 0, 1))
    sign = np.sign(steps[row, column])
    left, value, right = (sign * curves.distance[row, column + k] for k in (-1, 0, 1))
    ray = upper.take(row), lower.take(row), curves.last[row, column]
    for step in range(12 if len(row) else 0):
        # The vertex of a parabola, alternating with a golden cut that keeps the bracket closing.
        before, after = best - low, high - best
        trial = best + 0.382 * np.where(after > before, after, -before)
        if step % 2 or step > 8:
            a, b = before * (right - value), after * (left - value)
            trial = best + 0.5 * (b * after - a * before) / (a + b + 1e-300)
        apparent = from_angle(trial, reference)
        distance, delay = stack.trace(apparent, *ray)
        better = sign * distance < value
        at = row[better], column[better]
        curves.apparent[at], curves.distance[at] = apparent[better], distance[better]
        curves.delay[at] = delay[better]
        loser, lost = np.where(better, best, trial), np.where(better, value, sign * distance)
        best, value = np.where(better, trial, best), np.where(better, sign * distance, value)
        low, left = np.where(loser < best, loser, low), np.where(loser < best, lost, left)
        high, right = np.where(loser > best, loser, high), np.where(loser > best, lost, right)
