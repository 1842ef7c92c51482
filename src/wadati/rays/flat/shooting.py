"""Two-point ray tracing: bracket the rays that reach given distances, then shoot for them."""

from typing import NamedTuple

import numpy as np

from wadati._core.types import BoolArray, FloatArray, IntArray, Pair
from wadati.rays.flat.layers import FlatLayers, RayEnds
from wadati.rays.flat.ranges import expand_ranges
from wadati.rays.flat.tau_table import SampledCurves, from_angle, to_angle
from wadati.rays.flat.traced_rays import LANDING_MARGIN, TracedRays, ray_kinds
from wadati.rays.regula_falsi import RegulaFalsi


class RayBrackets(NamedTuple):
    """Pairs of neighbouring rays that land on either side of a target distance.

    The last three arrays have two rows: the flatter ray, which is in ``column`` of the sampled
    curves, and the steeper one.
    """

    request: IntArray
    column: IntArray
    target: FloatArray
    turning_layer: IntArray
    reference: FloatArray
    apparent: FloatArray
    distance: FloatArray
    delay: FloatArray

    def take(self, index: IntArray | BoolArray) -> "RayBrackets":
        return RayBrackets._make(field[..., index] for field in self)

    def solved(self, layers: FlatLayers, apparent: FloatArray, time: FloatArray) -> TracedRays:
        """The ray inside each bracket, given its apparent velocity and time."""
        layer, reference = self.turning_layer, self.reference
        kind = ray_kinds(layers, layer, reference)
        return TracedRays(self.request, self.target, time, apparent, layer, reference, kind)


def bracket(curves: SampledCurves, pair: IntArray, target: FloatArray) -> RayBrackets:
    """Every segment of the curves in row ``pair`` (sorted) that spans the distance ``target``."""
    goal = target * (1 - LANDING_MARGIN) + 1e-25  # The last term lets a curve reach the epicentre.
    height, width = curves.joined.shape
    if len(pair) < 16 * height:
        beyond = curves.distance[pair] > goal[:, None]
        spans = (beyond[:, :-1] != beyond[:, 1:]) & curves.joined[pair]
        request, column = np.divmod(np.flatnonzero(spans), width)
    else:
        # With many targets to a curve, it is quicker to look its samples up among them.
        order = np.lexsort((goal, pair))
        bounds, goal = np.searchsorted(pair, np.arange(height + 1)), goal[order]
        rows = zip(bounds, bounds[1:], curves.distance, strict=False)
        rank = np.array([start + goal[start:stop].searchsorted(row) for start, stop, row in rows])
        start = np.minimum(rank[:, :-1], rank[:, 1:]).ravel()
        segment, place = expand_ranges(start, (np.abs(np.diff(rank)) * curves.joined).ravel())
        request, column = order[place], segment % width
    row = pair[request]
    layer = curves.turning_layer[row, column]
    reference = np.maximum(curves.reference[column], curves.min_apparent[row])
    both = row, np.array([column, column + 1])
    samples = curves.apparent[both], curves.distance[both], curves.delay[both]
    return RayBrackets(request, column, target[request], layer, reference, *samples)


def time_bounds(rays: RayBrackets) -> Pair:
    """Bounds on the time: the curve lies between its chord and its nearer tangent."""
    tangents = rays.delay + rays.target / rays.apparent
    fraction, times = _fraction(rays), rays.delay + rays.distance / rays.apparent
    chord = times[0] * (1 - fraction) + times[1] * fraction
    concave = rays.distance[1] > rays.distance[0]
    tangent = np.where(concave, tangents.min(axis=0), tangents.max(axis=0))
    return np.minimum(chord, tangent), np.maximum(chord, tangent)


def interpolate(rays: RayBrackets) -> Pair:
    """Apparent velocity and time from the cubic that has the times and slopes of the two rays."""
    fraction, width = _fraction(rays), rays.distance[1] - rays.distance[0]
    flat, steep = 1 / rays.apparent
    times = rays.delay + rays.distance / rays.apparent
    chord = np.clip((times[1] - times[0]) / width, steep, flat)
    square, cube = 3 * chord - 2 * flat - steep, flat + steep - 2 * chord
    ray_parameter = np.clip(flat + fraction * (2 * square + 3 * fraction * cube), steep, flat)
    time = times[0] + width * fraction * (flat + fraction * (square + fraction * cube))
    return 1 / np.maximum(ray_parameter, 1e-30), time


def _fraction(rays: RayBrackets) -> FloatArray:
    """How far along each bracket its target lies."""
    start, end = rays.distance
    return np.asarray((rays.target - start) / (end - start)).clip(0, 1)


def shoot(layers: FlatLayers, rays: RayBrackets, ends: RayEnds, tolerance: float) -> Pair:
    """Apparent velocity and time of the ray in each bracket, by regula falsi on its angle.

    The time τ(p) + pX is stationary at the true ray, so its error is the product of the errors
    in distance and ray parameter. The search ends when that is below ``tolerance`` times the time.
    """
    found, times = np.empty((2, len(rays.request)))
    target, reference, layer = rays.target, rays.reference, rays.turning_layer
    # Where steeper rays land nearer, arctan(height / X) is nearly linear in the angle.
    base = np.where(layer < 0, ends.lower.depth, layers.interfaces[layer + 1])
    height = np.minimum(2 * base - ends.upper.depth - ends.lower.depth, 1 + 1e3 * target) + 1e-12
    falling = rays.distance[0] > rays.distance[1]

    def misfit(distance: FloatArray, at: IntArray | slice) -> FloatArray:
        miss = distance - target[at]
        angle = np.arctan2(height[at] * miss, height[at] ** 2 + distance * target[at])
        return np.where(falling[at], angle, miss)

    angles, misfits = to_angle(rays.apparent, reference), misfit(rays.distance, slice(None))
    # A target at the very end of a bracket, or within the margin beyond it, gets that end's ray.
    nearer = np.where(np.abs(misfits[0]) < np.abs(misfits[1]), *angles)
    search = RegulaFalsi(np.where(misfits[0] * misfits[1] >= 0, nearer, angles), misfits)
    # The correction to the time can be small by chance, so the ray must also land close.
    max_miss = max(3 * np.sqrt(tolerance), 1e-5) * target
    for step, trial in enumerate(search.trials(60)):
        at = search.active
        if step == 0:
            guess = to_angle(interpolate(rays)[0], reference)
            trial = np.where(~falling & (guess > search.old) & (guess < search.new), guess, trial)
        elif step % 4 == 3 and step > 4:  # Convergence is slow, so bisect now and then.
            trial = (search.old + search.new) / 2
        apparent = from_angle(trial, reference[at])
        distance, delay = layers.trace(apparent, ends.take(at), layer[at])
        search.update(trial, misfit(distance, at), smooth=True)

        ray_parameter = np.cos(search.estimate()) / reference[at]
        miss = target[at] - distance
        correction = 0.5 * miss * (ray_parameter - 1 / apparent)
        time = delay + target[at] / apparent
        found[at], times[at] = 1 / ray_parameter, time + correction
        converged = (np.abs(correction) <= tolerance * time) & (np.abs(miss) <= max_miss[at])
        closed = np.abs(np.cos(search.old) - np.cos(search.new)) < 1e-15
        search.drop(converged | closed | (np.abs(miss) < 1e-12))
    return found, times
