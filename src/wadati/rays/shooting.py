"""Find the rays that reach given distances."""

from typing import NamedTuple

import numpy as np

from wadati._core.types import FloatArray, IntArray
from wadati.rays.fan import Curves, from_angle, to_angle
from wadati.rays.kernels import Pair
from wadati.rays.stack import Mask, Place, Stack, runs

_MAX_STEPS = 60


class Brackets(NamedTuple):
    """Pairs of neighbouring rays, the flatter first, that land either side of a target."""

    point: IntArray
    column: IntArray
    target: FloatArray
    last: IntArray
    reference: FloatArray
    apparent: FloatArray
    distance: FloatArray
    delay: FloatArray

    def take(self, index: IntArray | Mask) -> "Brackets":
        return Brackets(*(field[..., index] for field in self))  # type: ignore[arg-type]


def bracket(curves: Curves, pair: IntArray, target: FloatArray) -> Brackets:
    """Every piece of the curves in row ``pair`` (sorted) that spans the distance ``target``."""
    # The margins let a curve reach its own ends: the epicentre and the antipode.
    goal, width = target * (1 - 1e-9) + 1e-25, curves.joined.shape[1]
    if len(pair) < 16 * len(curves.least):
        beyond = curves.distance[pair] > goal[:, None]
        spans = (beyond[:, :-1] != beyond[:, 1:]) & curves.joined[pair]
        point, column = np.divmod(np.flatnonzero(spans), width)
    else:
        # With many targets to a curve, it is quicker to look its samples up among them.
        order = np.lexsort((goal, pair))
        bounds, goal = np.searchsorted(pair, np.arange(len(curves.least) + 1)), goal[order]
        rows = zip(bounds, bounds[1:], curves.distance, strict=False)
        rank = np.array([start + goal[start:stop].searchsorted(row) for start, stop, row in rows])
        start = np.minimum(rank[:, :-1], rank[:, 1:]).ravel()
        link, place = runs(start, (np.abs(np.diff(rank)) * curves.joined).ravel())
        point, column = order[place], link % width
    row = pair[point]
    both = row, np.array([column, column + 1])
    return Brackets(
        point,
        column,
        target[point],
        curves.last[row, column],
        np.maximum(curves.reference[column], curves.least[row]),
        curves.apparent[both],
        curves.distance[both],
        curves.delay[both],
    )


def time_bounds(rays: Brackets) -> Pair:
    """Bounds on the time: the curve lies between its chord and its nearer tangent."""
    tangents = rays.delay + rays.target / rays.apparent
    share = _share(rays)
    chord = rays.delay + rays.distance / rays.apparent
    chord = chord[0] * (1 - share) + chord[1] * share
    concave = rays.distance[1] > rays.distance[0]
    tangent = np.where(concave, tangents.min(axis=0), tangents.max(axis=0))
    return np.minimum(chord, tangent), np.maximum(chord, tangent)


def interpolate(rays: Brackets) -> Pair:
    """Apparent speed and time from the cubic that has the times and slopes of the two rays."""
    share, width = _share(rays), rays.distance[1] - rays.distance[0]
    first, second = 1 / rays.apparent
    times = rays.delay + rays.distance / rays.apparent
    chord = np.clip((times[1] - times[0]) / width, second, first)
    square, cube = 3 * chord - 2 * first - second, first + second - 2 * chord
    slowness = np.clip(first + share * (2 * square + 3 * share * cube), second, first)
    time = times[0] + width * share * (first + share * (square + share * cube))
    return 1 / np.maximum(slowness, 1e-30), time


def _share(rays: Brackets) -> FloatArray:
    return np.clip((rays.target - rays.distance[0]) / (rays.distance[1] - rays.distance[0]), 0, 1)


def shoot(stack: Stack, rays: Brackets, upper: Place, lower: Place, tolerance: float) -> Pair:
    """Apparent speed and time of the ray in each bracket, by Anderson and Björck's regula falsi.

    The time τ(p) + pX is stationary at the true ray, so its error is the product of the errors
    in distance and slowness. The search ends when that is below ``tolerance`` times the time.
    """
    found, times = np.empty(len(rays.point)), np.empty(len(rays.point))
    active = np.arange(len(rays.point))
    target, reference = rays.target, rays.reference
    # Where steeper rays land nearer, arctan(height / X) is nearly linear in the angle.
    floor = np.where(rays.last < 0, lower.depth, stack.faces[rays.last + 1])
    height = np.minimum(2 * floor - upper.depth - lower.depth, 1 + 1e3 * target) + 1e-12
    falling = rays.distance[0] > rays.distance[1]

    def misfit(distance: FloatArray, at: IntArray) -> FloatArray:
        miss = distance - target[at]
        angle = np.arctan2(height[at] * miss, height[at] ** 2 + distance * target[at])
        return np.where(falling[at], angle, miss)

    # The correction can be small by chance, so the ray must also land close.
    near = max(3 * np.sqrt(tolerance), 1e-5)
    old, new = to_angle(rays.apparent, reference)
    old_misfit, new_misfit = misfit(rays.distance, active)
    # A target at the very end of a bracket, or within the margin beyond it, gets that end's ray.
    at_end = old_misfit * new_misfit >= 0
    end = np.where(np.abs(old_misfit) < np.abs(new_misfit), old, new)
    old, new = np.where(at_end, end, old), np.where(at_end, end, new)
    for step in range(_MAX_STEPS):
        if not len(active):
            break
        trial = _secant(old, new, old_misfit, new_misfit)
        if step == 0:
            guess = to_angle(interpolate(rays)[0], reference)
            trial = np.where(~falling & (guess > old) & (guess < new), guess, trial)
        elif step % 4 == 3 and step > 4:
            trial = (old + new) / 2
        apparent = from_angle(trial, reference[active])
        ends = upper.take(active), lower.take(active)
        distance, delay = stack.trace(apparent, *ends, rays.last[active])
        value = misfit(distance, active)

        crossed = np.sign(value) != np.sign(new_misfit)
        shrink = 1 - value / np.where(new_misfit == 0, 1, new_misfit)
        old_misfit = np.where(crossed, new_misfit, old_misfit * np.where(shrink > 0, shrink, 0.5))
        old, new, new_misfit = np.where(crossed, new, old), trial, value

        slowness = np.cos(_secant(old, new, old_misfit, new_misfit)) / reference[active]
        miss = target[active] - distance
        correction = 0.5 * miss * (slowness - 1 / apparent)
        time = delay + target[active] / apparent
        found[active], times[active] = 1 / slowness, time + correction
        settled = (np.abs(correction) <= tolerance * time) & (np.abs(miss) <= near * target[active])
        closed = np.abs(np.cos(old) - np.cos(new)) < 1e-15
        go = np.flatnonzero(~(settled | closed | (np.abs(miss) < 1e-12)))
        active, old, new = active[go], old[go], new[go]
        old_misfit, new_misfit = old_misfit[go], new_misfit[go]
    return found, times


def _secant(
    old: FloatArray, new: FloatArray, old_misfit: FloatArray, new_misfit: FloatArray
) -> FloatArray:
    gap = new_misfit - old_misfit
    return new + (old - new) * np.clip(new_misfit / np.where(gap == 0, 1, gap), 0, 1)
