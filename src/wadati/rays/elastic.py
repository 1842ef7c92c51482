"""Elastic constants from wave speeds (Masatsuka 1949)."""

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers
from wadati._core.types import FloatArray
from wadati.conformal.flattening import EARTH_RADIUS_KM
from wadati.errors import InputError
from wadati.rays import checks
from wadati.rays.kernels import Pair


def poisson_ratio(vp: ArrayLike, vs: ArrayLike) -> FloatArray:
    """σ = (vp² - 2 vs²) / (2 (vp² - vs²)); one half in a fluid.

    >>> print(poisson_ratio(3**0.5, 1).round(6))
    0.25
    """
    p, s = _speeds(vp, vs)
    return (p**2 - 2 * s**2) / (2 * (p**2 - s**2))


def lame_constants(vp: ArrayLike, vs: ArrayLike, density_g_cm3: ArrayLike) -> Pair:
    """λ = ρ (vp² - 2 vs²) and the rigidity μ = ρ vs², in GPa, for speeds in km/s.

    >>> print(*lame_constants(6.0, 3.5, 2.0))
    23.0 24.5
    """
    p, s = _speeds(vp, vs)
    p, s, density = checks.together(vp=p, vs=s, density_g_cm3=densities(density_g_cm3))
    return density * (p**2 - 2 * s**2), density * s**2


def roche_density(depth_km: ArrayLike, *, radius_km: float = EARTH_RADIUS_KM) -> FloatArray:
    """Roche's law for the Earth, ρ = 10.10 (1 - 0.764 (r / r₀)²), in g/cm³.

    >>> print(roche_density(0).round(3))
    2.384
    """
    checks.radius(radius_km, flat=False)
    return 10.10 * (1 - 0.764 * (1 - numbers(depth_km, "depth_km") / radius_km) ** 2)


def densities(values: ArrayLike) -> FloatArray:
    """Densities that are plausible in g/cm³."""
    density = numbers(values, "density_g_cm3")
    for value in density[(density <= 0) | (density > 200)][:1]:
        raise InputError(
            f"The density is {value:g}; it must be positive and in g/cm³. Divide kg/m³ by 1000."
        )
    return density


def _speeds(vp: ArrayLike, vs: ArrayLike) -> Pair:
    p, s = checks.together(vp=numbers(vp, "vp"), vs=numbers(vs, "vs"))
    wrong = (s < 0) | (s >= p)
    if np.any(wrong):
        raise InputError(
            f"vp is {p[wrong][0]:g} and vs is {s[wrong][0]:g}; they must satisfy 0 <= vs < vp. "
            "The two may be swapped."
        )
    return p, s
