"""Earth flattening: the map w = e^z between flat layers and concentric shells (Honma 1941).

With lengths in units of the radius R, the point z = -(flat depth) + i (arc) goes to w = r e^(iθ).
Since abs(dw/dz) = r, speeds related by v = (r / R) V give the same rays and the same travel times.
"""

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import floats
from wadati._core.types import FloatArray

EARTH_RADIUS_KM = 6371.0


def flatten_depth(depth_km: ArrayLike, radius_km: float = EARTH_RADIUS_KM) -> FloatArray:
    """Depth in the flat medium, R ln(R / r), of a point at ``depth_km`` = R - r in the sphere.

    Parameters
    ----------
    depth_km : array_like
        Depth in the sphere, in km.
    radius_km : float, default 6371
        The radius R of the sphere, in km.

    Returns
    -------
    float or numpy.ndarray
        Depth in the flat medium, in km.

    Examples
    --------
    >>> print(flatten_depth(1000.0).round(1))
    1087.8
    """
    return -radius_km * np.log1p(-floats(depth_km) / radius_km)


def unflatten_depth(flat_depth_km: ArrayLike, radius_km: float = EARTH_RADIUS_KM) -> FloatArray:
    """Depth in the sphere, R (1 - e^(-z / R)), of a point at depth z in the flat medium.

    Parameters
    ----------
    flat_depth_km : array_like
        Depth in the flat medium, in km.
    radius_km : float, default 6371
        The radius R of the sphere, in km.

    Returns
    -------
    float or numpy.ndarray
        Depth in the sphere, in km.

    Examples
    --------
    >>> print(unflatten_depth(1087.8).round(1))
    1000.0
    """
    return -radius_km * np.expm1(-floats(flat_depth_km) / radius_km)


def flatten_speed(
    speed_km_s: ArrayLike, depth_km: ArrayLike, radius_km: float = EARTH_RADIUS_KM
) -> FloatArray:
    """Speed in the flat medium, V = v R / r, for speed v at ``depth_km`` in the sphere.

    Parameters
    ----------
    speed_km_s : array_like
        Speed in the sphere, in km/s.
    depth_km : array_like
        Depth in the sphere, in km.
    radius_km : float, default 6371
        The radius R of the sphere, in km.

    Returns
    -------
    float or numpy.ndarray
        Speed in the flat medium, in km/s.

    Examples
    --------
    >>> print(flatten_speed(8.0, 700).round(3))
    8.987
    """
    return floats(speed_km_s) * (radius_km / (radius_km - floats(depth_km)))


def unflatten_speed(
    flat_speed_km_s: ArrayLike, flat_depth_km: ArrayLike, radius_km: float = EARTH_RADIUS_KM
) -> FloatArray:
    """Speed in the sphere, v = V e^(-z / R), for speed V at depth z in the flat medium.

    Parameters
    ----------
    flat_speed_km_s : array_like
        Speed in the flat medium, in km/s.
    flat_depth_km : array_like
        Depth in the flat medium, in km.
    radius_km : float, default 6371
        The radius R of the sphere, in km.

    Returns
    -------
    float or numpy.ndarray
        Speed in the sphere, in km/s.

    Examples
    --------
    >>> print(unflatten_speed(8.0, 700).round(3))
    7.168
    """
    return floats(flat_speed_km_s) * np.exp(-floats(flat_depth_km) / radius_km)
