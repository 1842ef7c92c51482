"""Earth flattening: the map w = e^z between flat layers and concentric shells (Honma 1941).

With lengths in units of the radius R, the point z = -(flat depth) + i (arc) goes to w = r e^(iθ).
Since |dw/dz| = r, speeds related by v = (r / R) V give the same rays and the same travel times.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

EARTH_RADIUS_KM = 6371.0


def flatten_depth(depth_km: ArrayLike, radius_km: float = EARTH_RADIUS_KM) -> NDArray[np.float64]:
    """Depth in the flat medium, R ln(R / r), of a point at ``depth_km`` = R - r in the sphere.

    >>> print(flatten_depth(1000.0).round(1))
    1087.8
    """
    return -radius_km * np.log1p(-np.asarray(depth_km, dtype=float) / radius_km)


def unflatten_depth(
    flat_depth_km: ArrayLike, radius_km: float = EARTH_RADIUS_KM
) -> NDArray[np.float64]:
    """Depth in the sphere, R (1 - e^(-z / R)), of a point at depth z in the flat medium."""
    return -radius_km * np.expm1(-np.asarray(flat_depth_km, dtype=float) / radius_km)


def flatten_speed(
    speed_km_s: ArrayLike, depth_km: ArrayLike, radius_km: float = EARTH_RADIUS_KM
) -> NDArray[np.float64]:
    """Speed in the flat medium, V = v R / r, for speed v at ``depth_km`` in the sphere."""
    scale = radius_km / (radius_km - np.asarray(depth_km, dtype=float))
    return np.asarray(speed_km_s, dtype=float) * scale


def unflatten_speed(
    flat_speed_km_s: ArrayLike, flat_depth_km: ArrayLike, radius_km: float = EARTH_RADIUS_KM
) -> NDArray[np.float64]:
    """Speed in the sphere, v = V e^(-z / R), for speed V at depth z in the flat medium."""
    scale = np.exp(-np.asarray(flat_depth_km, dtype=float) / radius_km)
    return np.asarray(flat_speed_km_s, dtype=float) * scale
