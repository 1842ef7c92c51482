"""The cusps of travel-time curves, where distance has an extreme."""

import numpy as np

from wadati._core.types import FloatArray, IntArray
from wadati.rays.fan import Curves, from_angle, to_angle
from wadati.rays.stack import Mask, Place, Stack

_NEGLIGIBLE_S = 1e-5


def find_caustics(
    stack: Stack,
    curves: Curves,
    upper: Place,
    lower: Place,
    targets: tuple[IntArray, FloatArray] | None = None,
) -> None:
    """Move each sample where a diving curve doubles back on to the extreme itself.

    Given ``targets``, as rows and distances, only extremes that could hide a first arrival at one
    of them are moved.
    """
    rising = curves.distance[:, 1:] > curves.distance[:, :-1]
    turns = (rising[:, :-1] != rising[:, 1:]) & curves.joined[:, :-1] & curves.joined[:, 1:]
    row, column = np.divmod(np.flatnonzero(turns), turns.shape[1])
    dives = curves.last[row, column] >= 0
    row, column = row[dives], column[dives] + 1
    if targets is not None and len(row):
        matters = _matters(stack, curves, row, column, *targets)
        row, column = row[matters], column[matters]
    if not len(row):
        return
    reference = np.maximum(curves.reference[column], curves.least[row])
    low, best, high = (to_angle(curves.apparent[row, column + k], reference) for k in (-1, 0, 1))
    sign = np.where(rising[row, column], 1, -1)
    left, value, right = (sign * curves.distance[row, column + k] for k in (-1, 0, 1))
    ray = upper.take(row), lower.take(row), curves.last[row, column]
    # A ray that skims a uniform layer goes very far, and puts the extreme at a very small angle.
    skims = (low == 0) & (sign > 0) & (left > 10 * value)
    # Without shadows, the tip of a cusp is never the first arrival.
    for step in range(16 if targets is None or stack.has_inversion or skims.any() else 4):
        # The vertex of a parabola, alternating with a golden cut that keeps the bracket closing.
        before, after = best - low, high - best
        trial = best + 0.382 * np.where(after > before, after, -before)
        if step % 2 or step > 12:
            a, b = before * (right - value), after * (left - value)
            trial = best + 0.5 * (b * after - a * before) / (a + b + 1e-300)
        trial = np.where(skims & (low == 0), best / 5, trial)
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


def _matters(
    stack: Stack,
    curves: Curves,
    row: IntArray,
    column: IntArray,
    pair: IntArray,
    target: FloatArray,
) -> Mask:
    """Whether a target lies between a sample and the farthest that its extreme could be."""
    around = row, column + np.array([[-1], [0], [1]])
    before, here, after = curves.distance[around]
    overshoot = np.where(np.abs(before - here) > np.abs(after - here), before, after) - here
    near, far = np.sort(np.clip([here, here - overshoot], 0, target.max()), axis=0)
    stride = 2 * target.max() + 2
    keys = np.sort(pair * stride + target)
    hit = keys.searchsorted(row * stride + far, "right") > keys.searchsorted(row * stride + near)
    gain = np.abs(overshoot) * np.ptp(1 / curves.apparent[around], axis=0)
    return hit & (far > near) & (stack.has_inversion | (gain > _NEGLIGIBLE_S))
