"""Caustics: the cusps of a triplication, where distance has an extreme."""

import numpy as np

from wadati._core.types import BoolArray, FloatArray, IntArray
from wadati.rays.flat.layers import FlatLayers, RayEnds
from wadati.rays.flat.tau_table import SampledCurves, from_angle, to_angle

_NEGLIGIBLE_S = 1e-5
"""A caustic that could bring a first arrival forward by less than this is not refined."""
_NEIGHBOURS = np.array([[-1], [0], [1]])

Targets = tuple[IntArray, FloatArray]
"""Where first arrivals are wanted: the row of the curves, and the distance, of each point."""


def refine_caustics(
    layers: FlatLayers, curves: SampledCurves, ends: RayEnds, targets: Targets | None = None
) -> None:
    """Move each sample where a diving curve doubles back on to the caustic itself, in place.

    Given ``targets``, only caustics that could hide a first arrival at one of them are refined.
    """
    rising = curves.distance[:, 1:] > curves.distance[:, :-1]
    reverses = (rising[:, :-1] != rising[:, 1:]) & curves.joined[:, :-1] & curves.joined[:, 1:]
    row, column = np.divmod(np.flatnonzero(reverses), reverses.shape[1])
    dives = curves.turning_layer[row, column] >= 0
    row, column = row[dives], column[dives] + 1
    if targets is not None and len(row):
        matters = _near_targets(layers, curves, row, column, targets)
        row, column = row[matters], column[matters]
    if not len(row):
        return
    # Minimise sign × distance over the angle. low < best < high have the values left, value, right.
    reference = np.maximum(curves.reference[column], curves.min_apparent[row])
    low, best, high = to_angle(curves.apparent[row, column + _NEIGHBOURS], reference)
    sign = np.where(rising[row, column], 1, -1)
    left, value, right = sign * curves.distance[row, column + _NEIGHBOURS]
    ends, turning_layer = ends.take(row), curves.turning_layer[row, column]
    # A ray that grazes a uniform layer goes very far, and puts the caustic at a very small angle.
    grazes = (low == 0) & (sign > 0) & (left > 10 * value)
    # Without shadow zones, the tip of a cusp is never the first arrival, and a few steps will do.
    for step in range(16 if targets is None or layers.has_low_velocity_zone or grazes.any() else 4):
        # A parabola's vertex, alternating with a golden section that keeps the bracket closing.
        before, after = best - low, high - best
        trial = best + 0.382 * np.where(after > before, after, -before)
        if step % 2 or step > 12:
            a, b = before * (right - value), after * (left - value)
            trial = best + 0.5 * (b * after - a * before) / (a + b + 1e-300)
        trial = np.where(grazes & (low == 0), best / 5, trial)
        apparent = from_angle(trial, reference)
        distance, delay = layers.trace(apparent, ends, turning_layer)
        better = sign * distance < value
        at = row[better], column[better]
        curves.apparent[at], curves.distance[at] = apparent[better], distance[better]
        curves.delay[at] = delay[better]
        # The worse of the two inner points becomes an end of the bracket.
        worse = np.where(better, [best, value], [trial, sign * distance])
        best, value = np.where(better, [trial, sign * distance], [best, value])
        low, left = np.where(worse[0] < best, worse, [low, left])
        high, right = np.where(worse[0] > best, worse, [high, right])


def _near_targets(
    layers: FlatLayers, curves: SampledCurves, row: IntArray, column: IntArray, targets: Targets
) -> BoolArray:
    """Whether a target lies between a sample and the farthest that its caustic could be."""
    target_row, target = targets
    before, here, after = curves.distance[row, column + _NEIGHBOURS]
    overshoot = np.where(np.abs(before - here) > np.abs(after - here), before, after) - here
    near, far = np.sort(np.clip([here, here - overshoot], 0, target.max()), axis=0)
    # The rows are laid end to end on one axis, so that one search serves them all.
    stride = 2 * target.max() + 2
    keys = np.sort(target_row * stride + target)
    hit = keys.searchsorted(row * stride + far, "right") > keys.searchsorted(row * stride + near)
    gain = np.abs(overshoot) * np.ptp(1 / curves.apparent[row, column + _NEIGHBOURS], axis=0)
    return np.asarray(hit & (far > near) & (layers.has_low_velocity_zone | (gain > _NEGLIGIBLE_S)))
