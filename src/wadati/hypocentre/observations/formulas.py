"""S-P time, distance and speed. All broadcast, and all take sympy expressions too."""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.scalars import arrays, is_exact, sign, sqrt, tidy
from wadati._core.types import Array, Scalar, ScalarOrArray
from wadati.errors import InputError

OMORI_KM_S = 7.42

Quantity: TypeAlias = ArrayLike | Scalar


def _all_positive(*values: Array) -> bool:
    """Whether every value is above 0, or may be."""
    return all(np.all((np.vectorize(sign)(v) if is_exact(v) else v) > 0) for v in values)


def omori_coefficient(vp: Quantity, vs: Quantity) -> ScalarOrArray:
    """Omori's coefficient k = vp vs / (vp - vs) (Wadati 1925, eq. 1).

    Parameters
    ----------
    vp, vs : array_like or sympy.Expr
        The P and S speeds, in km/s.

    Returns
    -------
    float, ndarray or sympy.Expr
        k in km/s: the hypocentral distance for each second of S-P.

    Raises
    ------
    InputError
        Unless vp > vs > 0.

    Examples
    --------
    >>> print(omori_coefficient(6, 3.5))
    8.4
    """
    vp, vs = arrays(vp, vs)
    if not _all_positive(vs, vp - vs):
        raise InputError(f"vp is {vp} and vs is {vs}, but vp > vs > 0 must hold.")
    return vp * vs / (vp - vs)


def s_speed(k: Quantity, vp: Quantity) -> ScalarOrArray:
    """The S speed vs = k vp / (k + vp).

    Parameters
    ----------
    k : array_like or sympy.Expr
        Omori's coefficient, in km/s.
    vp : array_like or sympy.Expr
        The P speed, in km/s.

    Returns
    -------
    float, ndarray or sympy.Expr
        The S speed, in km/s.

    Raises
    ------
    InputError
        Unless both are above 0.

    Examples
    --------
    >>> print(round(s_speed(8.26, 5.56), 2))
    3.32
    """
    k, vp = arrays(k, vp)
    if not _all_positive(k, vp):
        raise InputError(f"k is {k} and vp is {vp}, but both must be above 0.")
    return k * vp / (k + vp)


def sp_time(depth_km: Quantity, distance_km: Quantity, k: Quantity) -> ScalarOrArray:
    """The S-P time in a uniform crust: the hyperbola √(Δ² + h²) / k.

    Parameters
    ----------
    depth_km : array_like or sympy.Expr
        The depth h of the source below the station, in km.
    distance_km : array_like or sympy.Expr
        The epicentral distance Δ, in km.
    k : array_like or sympy.Expr
        Omori's coefficient, in km/s.

    Returns
    -------
    float, ndarray or sympy.Expr
        The S-P time, in seconds.

    Raises
    ------
    InputError
        Unless k is above 0.

    Examples
    --------
    >>> print(sp_time(30, [0, 40], 8))
    [3.75 6.25]
    """
    distance, depth, k = arrays(distance_km, depth_km, k)
    if not _all_positive(k):
        raise InputError(f"k is {k}, but must be above 0.")
    return sqrt(distance * distance + depth * depth) / k


def omori_distance(sp_s: Quantity) -> ScalarOrArray:
    """The epicentral distance by Omori's rule: 7.42 km/s times S-P, whatever the depth.

    Parameters
    ----------
    sp_s : array_like or sympy.Expr
        The S-P time, in seconds.

    Returns
    -------
    float, ndarray or sympy.Expr
        The distance, in km.

    Examples
    --------
    >>> print(omori_distance(10))
    74.2
    """
    sp, coefficient = arrays(sp_s, OMORI_KM_S)
    return coefficient * sp


def omori_error(depth_km: Quantity, distance_km: Quantity, k: Quantity) -> ScalarOrArray:
    """By how much Omori's rule overstates the epicentral distance of a source at a depth.

    Parameters
    ----------
    depth_km : array_like or sympy.Expr
        The depth of the source, in km.
    distance_km : array_like or sympy.Expr
        The true epicentral distance, in km.
    k : array_like or sympy.Expr
        The crust's true coefficient, in km/s.

    Returns
    -------
    float, ndarray or sympy.Expr
        The rule's distance less the true one, in km.

    Raises
    ------
    InputError
        Unless k is above 0.

    Examples
    --------
    >>> print(omori_error(30, [0, 40], 7.42).round(6))
    [30. 10.]
    """
    distance, rule = arrays(distance_km, omori_distance(sp_time(depth_km, distance_km, k)))
    return rule - distance


def correction_constant(gradient_per_s: Quantity, vp_vs: Quantity) -> ScalarOrArray:
    """The constant c, in seconds, with which :func:`corrected_time` is c sinh(τ / c)."""
    gradient, ratio = arrays(gradient_per_s, vp_vs)
    return 2 * (ratio - 1) / gradient


def corrected_time(sp_s: Quantity, gradient_per_s: Quantity, vp_vs: Quantity) -> Array:
    """S-P made proportional to straight-line distance in a crust with vp = v0 + g z.

    With the P travel time t = τ / (vp/vs - 1), it is τ sinh(g t / 2) / (g t / 2).
    """
    sp, gradient, ratio = arrays(sp_s, gradient_per_s, vp_vs)
    constant = correction_constant(gradient, ratio)
    if not is_exact(sp):
        return np.asarray(constant * np.sinh(sp / constant))
    import sympy

    sinh = np.frompyfunc(lambda argument: sympy.sinh(tidy(argument)), 1, 1)
    return np.asarray(constant * sinh(sp / constant))
