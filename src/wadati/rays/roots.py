"""Many bracketed roots at once."""

from collections.abc import Callable

import numpy as np

from wadati._core.types import FloatArray, IntArray


def roots_between(
    function: Callable[[FloatArray, IntArray], FloatArray],
    low: FloatArray,
    high: FloatArray,
    low_value: FloatArray,
    high_value: FloatArray,
    tolerance: float,
) -> FloatArray:
    """Where ``function(x, which)`` is within ``tolerance`` of zero; NaN if it jumps past zero.

    This is the Illinois form of regula falsi. A NaN value counts as positive, and is bisected.
    """
    roots, active = np.full(len(low), np.nan), np.arange(len(low))
    old, new, old_value, new_value = low, high, low_value, high_value
    for _ in range(40):
        if not len(active):
            break
        share = new_value / (new_value - old_value)
        trial = new + (old - new) * np.where(np.isnan(share), 0.5, share)
        value = function(trial, active)
        done = np.abs(value) <= tolerance
        roots[active[done]] = trial[done]
        crossed = (value < 0) != (new_value < 0)
        old, old_value = np.where(crossed, new, old), np.where(crossed, new_value, old_value / 2)
        go = ~done & (np.abs(trial - old) > 1e-3 * np.abs(high - low)[active] * np.isnan(share))
        active, old, old_value = active[go], old[go], old_value[go]
        new, new_value = trial[go], value[go]
    return roots
