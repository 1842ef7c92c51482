"""Latitude and longitude on WGS 84, and the flat map on which constructions are drawn."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.types import Array
from wadati.errors import InputError


@cache
def _ellipsoid() -> Any:
    from pyproj import Geod

    return Geod(ellps="WGS84")


def _geodesic(method: Any, *values: ArrayLike) -> list[Array]:
    spread = np.broadcast_arrays(*(np.asarray(value, float) for value in values))
    # Lists, because pyproj would take a one-element array for a scalar.
    flat = [array.ravel() if array.size > 1 else array.ravel().tolist() for array in spread]
    return [np.reshape(result, spread[0].shape) for result in method(*flat)]


def to_local(origin: Any, latitude: ArrayLike, longitude: ArrayLike) -> tuple[Array, Array]:
    """Azimuthal equidistant x and y in km about ``origin``: (latitude, longitude). Broadcasts."""
    azimuth, _, metres = _geodesic(_ellipsoid().inv, origin[1], origin[0], longitude, latitude)
    return metres / 1e3 * np.sin(np.radians(azimuth)), metres / 1e3 * np.cos(np.radians(azimuth))


def to_geographic(origin: Any, x_km: ArrayLike, y_km: ArrayLike) -> tuple[Array, Array]:
    """The inverse of :func:`to_local`, with longitudes from -180 to 180."""
    azimuth, metres = np.degrees(np.arctan2(x_km, y_km)), 1e3 * np.hypot(x_km, y_km)
    longitude, latitude, _ = _geodesic(_ellipsoid().fwd, origin[1], origin[0], azimuth, metres)
    return latitude[()], longitude[()]


def bend(latitude: Array, x_km: Array, y_km: Array, depth_km: Array) -> tuple[Array, Array, Array]:
    """Map positions as straight-line coordinates from the origin, on the curved Earth.

    Each direction bends with the ellipsoid's own curvature there, by Euler's theorem.
    """
    ellipsoid = _ellipsoid()
    squeeze = 1 - ellipsoid.es * np.sin(np.radians(latitude)) ** 2
    across = ellipsoid.a / 1e3 / np.sqrt(squeeze)
    along = across * (1 - ellipsoid.es) / squeeze
    square = x_km**2 + y_km**2
    northward = y_km**2 / np.maximum(square, 1e-30)
    radius = 1 / (northward / along + (1 - northward) / across)
    angle = np.sqrt(square) / radius
    shrink = (1 - depth_km / radius) * np.sinc(angle / np.pi)
    drop = 2 * (radius - depth_km) * np.sin(angle / 2) ** 2
    return x_km * shrink, y_km * shrink, depth_km + drop


def position_faults(latitude: Array, longitude: Array) -> dict[int, tuple[str, str]]:
    """The coordinate and the complaint for each position that is not on the globe."""
    faults = {}
    for row in np.flatnonzero((longitude < -180) | (longitude > 360)).tolist():
        text = f"longitude {longitude[row]:g} is outside -180 to 360. Give it in degrees."
        faults[row] = "longitude", text
    for row in np.flatnonzero(np.abs(latitude) > 90).tolist():
        text = f"latitude {latitude[row]:g} is outside -90 to 90. Perhaps swapped with longitude?"
        faults[row] = "latitude", text
    return faults


@dataclass(frozen=True)
class LocalFrame:
    """A map in km, x east and y north, true in distance and direction from its origin.

    >>> x_km, y_km = LocalFrame(35.4, 136.762).to_local(36.155, 137.253)
    >>> print(f"{x_km:.1f} {y_km:.1f}")
    44.2 83.9
    """

    latitude: float
    longitude: float

    def __post_init__(self) -> None:
        _check(self.latitude, self.longitude)

    def to_local(self, latitude: ArrayLike, longitude: ArrayLike) -> tuple[Array, Array]:
        """x and y in km."""
        _check(latitude, longitude)
        return to_local((self.latitude, self.longitude), latitude, longitude)

    def to_geographic(self, x_km: ArrayLike, y_km: ArrayLike) -> tuple[Array, Array]:
        """Latitude and longitude in degrees."""
        return to_geographic((self.latitude, self.longitude), x_km, y_km)


def _check(latitude: ArrayLike, longitude: ArrayLike) -> None:
    for _, text in position_faults(np.ravel(latitude), np.ravel(longitude)).values():
        raise InputError(text[0].upper() + text[1:])
