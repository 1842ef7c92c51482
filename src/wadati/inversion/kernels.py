"""The formulas of inversion, for flat ground. Any one unit of length will do."""

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers
from wadati._core.types import FloatArray
from wadati.errors import InputError

__all__ = ["chord_depth", "comrie_correction", "cubic_depth", "depth_rate"]


def depth_rate(slowness: ArrayLike, ray_slowness: ArrayLike) -> FloatArray:
    """The integrand of Herglotz and Wiechert, arcosh(p / p₁) / π (Honma 1941, equation 1).

    Its integral over distance is the deepest point of the ray p₁. It is 0 where p < p₁.
    """
    return np.arccosh(np.maximum(np.divide(slowness, ray_slowness), 1)) / np.pi


def chord_depth(
    step: ArrayLike, start: ArrayLike, end: ArrayLike, ray_slowness: ArrayLike
) -> FloatArray:
    """The integral of :func:`depth_rate` over a step in which slowness is linear in distance.

    With u = p / p₁ and F = u arcosh u - √(u² - 1), it is step (F(u₀) - F(u₁)) / (π (u₀ - u₁)),
    which is exact at the singular end u = 1. The step is negative on a retrograde branch.
    """
    high, low = (np.maximum(np.divide(p, ray_slowness), 1) for p in (start, end))
    upper, lower = (u * np.arccosh(u) - np.sqrt((u - 1) * (u + 1)) for u in (high, low))
    level = np.abs(high - low) < 1e-9 * high
    mean = (upper - lower) / (np.pi * np.where(level, 1, high - low))
    return np.multiply(step, np.where(level, depth_rate((high + low) / 2, 1), mean))


def cubic_depth(alpha: ArrayLike, beta: ArrayLike, distance: ArrayLike) -> FloatArray:
    """The deepest point for T = αΔ - βΔ³, in the unit of Δ (Kawasumi and Honma 1935).

    With γ = 3β/α and k² = γΔ² / (2 - γΔ²), it is (2/π) √(2/γ) (K - E) / √(1 + k²). On a sphere,
    with Δ in degrees, log(R/r) is π/180 times this.

    >>> print(cubic_depth(14.337, 0.00217, 20).round(4))
    3.2868
    """
    from scipy.special import elliprd

    gamma = 3 * np.divide(beta, alpha)
    square = gamma * np.square(distance) / (2 - gamma * np.square(distance))
    k_minus_e = square / 3 * elliprd(0, 1 - square, 1)  # Carlson's form has no cancellation.
    depth: FloatArray = 2 / np.pi * np.sqrt(2 / gamma) * k_minus_e / np.sqrt(1 + square)
    return depth


def comrie_correction(times: ArrayLike) -> FloatArray:
    """Comrie's smoothing of evenly spaced values: add -3/35 of the fourth difference to each.

    That puts each on the least-squares cubic through it and four neighbours. The two values at
    each end have no fourth difference, and their correction is 0.

    Parameters
    ----------
    times : array_like
        Five or more values at even steps of distance, in any unit.

    Returns
    -------
    numpy.ndarray
        What to add to each value, in the same unit.

    Examples
    --------
    >>> print(comrie_correction([0, 0, 35, 0, 0]))
    [  0.   0. -18.   0.   0.]
    """
    values = numbers(times, "times")
    if values.ndim != 1 or len(values) < 5:
        raise InputError(f"times has shape {values.shape}, but must be a row of 5 or more values.")
    return np.pad(-3 / 35 * np.diff(values, 4), 2)
