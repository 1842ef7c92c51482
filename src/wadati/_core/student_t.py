"""Quantiles of Student's t.

scipy has them, but importing ``scipy.special`` takes longer than locating a day's earthquakes.
"""

import math
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.types import FloatArray


@cache
def _quantile(degrees: float, tails: float) -> float:
    """Newton's method on a concave distribution function, which converges from 0."""
    value = 0.0
    if degrees == math.inf:
        for _ in range(100):
            excess = math.erfc(value / math.sqrt(2)) - tails
            value += (step := excess * math.sqrt(math.pi / 2) * math.exp(value**2 / 2))
            if step < 1e-12:
                break
        return value
    # With t = √ν tan θ, the density of θ is cos^(ν-1) θ, whose integral is a finite sum.
    powers = np.arange(degrees % 2, degrees - 1, 2)
    factors = np.cumprod(np.r_[1, (powers + 1) / (powers + 2)])[:-1]
    peak = (
        2 * math.exp(math.lgamma((degrees + 1) / 2) - math.lgamma(degrees / 2)) / math.sqrt(math.pi)
    )
    for _ in range(100):
        inside = math.sin(value) * (factors @ math.cos(value) ** powers)
        inside = 2 / math.pi * (value + inside) if degrees % 2 else inside
        value += (step := (1 - tails - inside) / (peak * math.cos(value) ** (degrees - 1)))
        if step < 1e-12:
            break
    return math.sqrt(degrees) * math.tan(value)


def t_quantile(confidence: ArrayLike, degrees: ArrayLike) -> FloatArray:
    """The t for which Student's distribution holds the share ``confidence`` between -t and t.

    The degrees of freedom are whole numbers from 1, or infinity. Both arguments broadcast.
    """
    cases = np.asarray(degrees) + 1j * (1 - np.asarray(confidence))
    distinct, index = np.unique(cases, return_inverse=True)
    quantiles = np.array([_quantile(case.real, case.imag) for case in distinct.tolist()])
    return quantiles[index].reshape(cases.shape)


def normal_quantile(confidence: float) -> float:
    """The number of standard errors either side of a Gaussian's mean that hold ``confidence``."""
    return _quantile(math.inf, 1 - confidence)
