"""Elastic constants from wave speeds (Masatsuka 1949)."""

from numpy.typing import ArrayLike

from wadati._core.checks import numbers
from wadati._core.types import FloatArray, Pair
from wadati.conformal.flattening import EARTH_RADIUS_KM
from wadati.errors import InputError
from wadati.rays import checks


def poisson_ratio(vp: ArrayLike, vs: ArrayLike) -> FloatArray:
    """Poisson's ratio, σ = (vp² - 2 vs²) / (2 (vp² - vs²)).

    Parameters
    ----------
    vp, vs : array_like
        P and S speeds in one unit, with 0 <= vs < vp. They broadcast.

    Returns
    -------
    ndarray
        The ratio, which is one half in a fluid.

    Examples
    --------
    >>> print(poisson_ratio(3**0.5, 1).round(6))
    0.25
    """
    p, s = _speeds(vp, vs)
    return (p**2 - 2 * s**2) / (2 * (p**2 - s**2))


def lame_constants(vp: ArrayLike, vs: ArrayLike, density_g_cm3: ArrayLike) -> Pair:
    """Lamé's constants, λ = ρ (vp² - 2 vs²) and the rigidity μ = ρ vs².

    Parameters
    ----------
    vp, vs : array_like
        P and S speeds in km/s, with 0 <= vs < vp.
    density_g_cm3 : array_like
        The density ρ. It broadcasts with the speeds.

    Returns
    -------
    lambda_gpa, mu_gpa : ndarray
        λ and μ in GPa.

    Examples
    --------
    >>> print(*lame_constants(6.0, 3.5, 2.0))
    23.0 24.5
    """
    p, s = _speeds(vp, vs)
    p, s, density = checks.broadcast(vp=p, vs=s, density_g_cm3=checks.densities(density_g_cm3))
    return density * (p**2 - 2 * s**2), density * s**2


def roche_density(depth_km: ArrayLike, *, radius_km: float = EARTH_RADIUS_KM) -> FloatArray:
    """Roche's law for the Earth's density, ρ = 10.10 (1 - 0.764 (r / r₀)²).

    Parameters
    ----------
    depth_km : array_like
        Depths below the surface, r₀ - r.
    radius_km : float, optional
        The radius r₀ of the surface.

    Returns
    -------
    ndarray
        Density in g/cm³.

    Examples
    --------
    >>> print(roche_density(0).round(3))
    2.384
    """
    checks.radius(radius_km, flat=False)
    return 10.10 * (1 - 0.764 * (1 - numbers(depth_km, "depth_km") / radius_km) ** 2)


def _speeds(vp: ArrayLike, vs: ArrayLike) -> Pair:
    p, s = checks.broadcast(vp=numbers(vp, "vp"), vs=numbers(vs, "vs"))
    if (wrong := (s < 0) | (s >= p)).any():
        raise InputError(
            f"vp is {p[wrong][0]:g} and vs is {s[wrong][0]:g}; they must satisfy 0 <= vs < vp. "
            "The two may be swapped."
        )
    return p, s
