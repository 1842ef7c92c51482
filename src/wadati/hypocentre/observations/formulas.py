"""S-P time, distance and speed. All broadcast, and all take sympy expressions too."""

from typing import Any

import numpy as np

from wadati._core.scalars import arrays, is_exact, sign, sqrt, tidy
from wadati.errors import InputError

OMORI_KM_S = 7.42


def _require(holds: Any, message: str) -> None:
    if not np.all(holds):
        raise InputError(message)


def _above(values: Any) -> Any:
    """Where values are above 0, or may be."""
    return np.vectorize(sign)(values) > 0 if is_exact(values) else values > 0


def omori_coefficient(vp: Any, vs: Any) -> Any:
    """k = vp vs / (vp - vs), in km/s: hypocentral distance is k times S-P (Wadati 1925, eq. 1).

    >>> print(omori_coefficient(6, 3.5))
    8.4
    """
    vp, vs = arrays(vp, vs)
    _require(_above(vs) & _above(vp - vs), f"vp is {vp} and vs is {vs}, but vp > vs > 0 must hold.")
    return vp * vs / (vp - vs)


def s_speed(k: Any, vp: Any) -> Any:
    """vs = k vp / (k + vp), in km/s.

    >>> print(round(s_speed(8.26, 5.56), 2))
    3.32
    """
    k, vp = arrays(k, vp)
    _require(_above(k) & _above(vp), f"k is {k} and vp is {vp}, but both must be above 0.")
    return k * vp / (k + vp)


def sp_time(depth_km: Any, distance_km: Any, k: Any) -> Any:
    """S-P in seconds at an epicentral distance: the hyperbola √(Δ² + h²) / k."""
    distance, depth, k = arrays(distance_km, depth_km, k)
    _require(_above(k), f"k is {k}, but must be above 0.")
    return sqrt(distance * distance + depth * depth) / k


def omori_distance(sp_s: Any) -> Any:
    """Omori's rule: the epicentral distance in km is 7.42 times S-P, whatever the depth."""
    sp, coefficient = arrays(sp_s, OMORI_KM_S)
    return coefficient * sp


def omori_error(depth_km: Any, distance_km: Any, k: Any) -> Any:
    """By how many km Omori's rule overstates the epicentral distance of a source at a depth."""
    distance, rule = arrays(distance_km, omori_distance(sp_time(depth_km, distance_km, k)))
    return rule - distance


def straightening_unit(gradient_per_s: Any, vp_vs: Any) -> Any:
    """The constant c, in seconds, with which :func:`straightened_time` is c sinh(τ / c)."""
    gradient, ratio = arrays(gradient_per_s, vp_vs)
    return 2 * (ratio - 1) / gradient


def straightened_time(sp_s: Any, gradient_per_s: Any, vp_vs: Any) -> Any:
    """S-P made proportional to straight-line distance in a crust with vp = v0 + g z.

    With the P travel time t = τ / (vp/vs - 1), it is τ sinh(g t / 2) / (g t / 2).
    """
    sp, gradient, ratio = arrays(sp_s, gradient_per_s, vp_vs)
    unit = straightening_unit(gradient, ratio)
    if not is_exact(sp):
        return unit * np.sinh(sp / unit)
    import sympy

    return unit * np.frompyfunc(lambda phase: sympy.sinh(tidy(phase)), 1, 1)(sp / unit)
