"""The joint fit of an epicentre and a cubic travel-time curve (Kawasumi and Honma 1935)."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers
from wadati._core.types import FloatArray
from wadati.conformal import EARTH_RADIUS_KM
from wadati.errors import CollinearError, InputError, UndeterminedError
from wadati.inversion.curves.base import TravelTimeCurve
from wadati.inversion.curves.formulas import cubic_curve
from wadati.inversion.curves.readings import Readings, unit_km

_UNKNOWNS = ("latitude", "longitude", "intercept_s", "alpha", "beta")
_STARTS = 5
"""The search starts from each of this many earliest stations."""
_WORST_CONDITION = 1e5
"""Beyond this condition number, times of five figures leave some unknown free."""
_COLLINEAR = 1e-4
"""Stations that stray from a great circle by this fraction of their spread are on it."""


@dataclass(frozen=True, eq=False)
class CubicFit:
    """An epicentre, and arrival times t = t₀ + αΔ - βΔ³ with Δ in degrees.

    Attributes
    ----------
    latitude, longitude : float
        The epicentre, in degrees.
    intercept_s : float
        t₀ in s, on the clock of the arrival times. A crust makes it later than the origin time.
    alpha, beta : float
        The coefficients, in s/deg and s/deg³.
    errors : dict
        The standard error of each of those five, by name.
    covariance : numpy.ndarray
        Their covariance matrix, in that order.
    distance_deg : numpy.ndarray
        Each station's distance from the epicentre, in degrees.
    residual_s : numpy.ndarray
        Each arrival time less the fitted one, in s.
    scatter_s : float
        The estimated standard deviation of a reading, in s.
    """

    latitude: float
    longitude: float
    intercept_s: float
    alpha: float
    beta: float
    errors: dict[str, float]
    covariance: FloatArray = field(repr=False)
    distance_deg: FloatArray = field(repr=False)
    residual_s: FloatArray = field(repr=False)
    scatter_s: float
    _radius_km: float = field(repr=False)

    def curve(self, end_deg: float | None = None) -> TravelTimeCurve:
        """The curve αΔ - βΔ³ with its errors.

        Parameters
        ----------
        end_deg : float, optional
            Where the curve ends, in degrees; by default at the farthest station.

        Returns
        -------
        TravelTimeCurve
            The curve, with the stations' times less t₀ as its readings.

        Raises
        ------
        UndeterminedError
            If β is not above 0, so that the curve cannot be inverted.
        """
        if self.beta <= 0:
            raise UndeterminedError(
                f"β is {self.beta:.3g} ± {self.errors['beta']:.2g}: the fitted curve does not bend "
                "down, so it cannot be inverted. Add stations further away."
            )
        errors = self.errors["alpha"], self.errors["beta"]
        curve = cubic_curve(
            self.alpha,
            self.beta,
            self.distance_deg.max() if end_deg is None else end_deg,
            errors=errors,
            correlation=float(np.clip(self.covariance[3, 4] / (np.prod(errors) or 1), -1, 1)),
            unit="deg",
            radius_km=self._radius_km,
        )
        time = self.alpha * self.distance_deg - self.beta * self.distance_deg**3 + self.residual_s
        distance, used = np.radians(self._radius_km) * self.distance_deg, np.ones(len(time), bool)
        curve._readings = Readings(distance, time, self.residual_s, used, self.scatter_s)
        return curve


class _CubicTrial(NamedTuple):
    """The least-squares cubic for one epicentre."""

    latitude: float
    longitude: float
    distance_deg: FloatArray
    azimuth_deg: FloatArray
    design: FloatArray
    intercept: float
    alpha: float
    beta: float
    residual: FloatArray


def fit_epicentre_and_cubic(
    latitude: ArrayLike,
    longitude: ArrayLike,
    time_s: ArrayLike,
    *,
    radius_km: float = EARTH_RADIUS_KM,
    ellipsoid: bool = False,
) -> CubicFit:
    """Fit an epicentre and t = t₀ + αΔ - βΔ³ to arrival times at six or more stations.

    Parameters
    ----------
    latitude, longitude : array_like
        The stations, in degrees.
    time_s : array_like
        The arrival time at each, in s on any one clock.
    radius_km : float, default 6371
        The radius of the sphere on which Δ is an angle, in km.
    ellipsoid : bool, default False
        Take Δ as the distance on WGS 84, in degrees of that sphere.

    Returns
    -------
    CubicFit
        The five unknowns with their errors (Kawasumi and Honma 1935).

    Raises
    ------
    UndeterminedError
        If the stations lie on one great circle, or at too few distances.

    Examples
    --------
    >>> north, east = [10, 0, -20, 0, 5, 0, -8], [0, 15, 0, -25, 0, 30, 0]
    >>> distance = np.hypot(north, east)
    >>> fit = fit_epicentre_and_cubic(north, east, 14 * distance - 0.002 * distance**3)
    >>> print(round(abs(fit.latitude), 3), round(fit.alpha, 3), round(fit.beta, 5))
    0.0 14.0 0.002
    """
    from pyproj import Geod
    from scipy.optimize import least_squares

    latitudes, longitudes, time = _checked_stations(latitude, longitude, time_s)
    degree_m, earliest = 1e3 * unit_km("deg", radius_km), time.min()
    earth = Geod(ellps="WGS84") if ellipsoid else Geod(a=1e3 * radius_km, f=0)

    def trial(offset: FloatArray, station: int) -> _CubicTrial:
        """The epicentre so many degrees of arc north and east of a station, even across a pole."""
        heading, length = np.degrees(np.arctan2(offset[1], offset[0])), degree_m * np.hypot(*offset)
        lon, lat, _ = earth.fwd(longitudes[station], latitudes[station], heading, length)
        ones = np.ones_like(time)
        azimuth, _, metres = earth.inv(lon * ones, lat * ones, longitudes, latitudes)
        distance = metres / degree_m
        design = np.c_[ones, distance, -(distance**3)]
        intercept, alpha, beta = fit = np.linalg.lstsq(design, time - earliest)[0]
        residual = time - earliest - design @ fit
        return _CubicTrial(lat, lon, distance, azimuth, design, intercept, alpha, beta, residual)

    def search(station: int) -> _CubicTrial:
        found = least_squares(lambda x: trial(x, station).residual, [0.05, 0.05], xtol=1e-12)
        return trial(found.x, station)

    found = map(search, np.argsort(time)[:_STARTS])
    best = min(found, key=lambda each: (each.alpha <= 0, each.residual @ each.residual))
    slope, azimuth = best.alpha - 3 * best.beta * best.distance_deg**2, np.radians(best.azimuth_deg)
    cosine = np.cos(np.radians(best.latitude))
    jacobian = np.c_[-slope * np.cos(azimuth), -slope * np.sin(azimuth) * cosine, best.design]
    norms = np.maximum(np.linalg.norm(jacobian, axis=0), 1e-3 * np.linalg.norm(slope) * cosine)
    if best.alpha <= 0 or not norms.all() or np.linalg.cond(jacobian / norms) > _WORST_CONDITION:
        raise UndeterminedError(
            "These stations cannot fix both the epicentre and the curve: they lie along one line "
            "or at too few distances. Add stations in other directions and at other distances."
        )
    scatter = float(np.sqrt(best.residual @ best.residual / (len(time) - len(_UNKNOWNS))))
    pseudoinverse = np.linalg.pinv(jacobian / norms) / norms[:, None]
    covariance = scatter**2 * pseudoinverse @ pseudoinverse.T
    return CubicFit(
        latitude=best.latitude,
        longitude=best.longitude,
        intercept_s=float(earliest + best.intercept),
        alpha=float(best.alpha),
        beta=float(best.beta),
        errors=dict(zip(_UNKNOWNS, np.sqrt(np.diag(covariance)).tolist(), strict=True)),
        covariance=covariance,
        distance_deg=best.distance_deg,
        residual_s=best.residual,
        scatter_s=scatter,
        _radius_km=radius_km,
    )


def _checked_stations(lat: ArrayLike, lon: ArrayLike, time: ArrayLike) -> list[FloatArray]:
    lat, lon, time = numbers(lat, "latitude"), numbers(lon, "longitude"), numbers(time, "time_s")
    if not lat.shape == lon.shape == time.shape == (lat.size,) or lat.size <= len(_UNKNOWNS):
        raise InputError(
            f"There are {lat.size} latitudes, {lon.size} longitudes and {time.size} times. Give a "
            "row of each, for six or more stations: there are five unknowns."
        )
    for value in lat[np.abs(lat) > 90][:1]:
        raise InputError(f"A latitude is {value:g}, beyond ±90. Is it swapped with longitude?")
    phi, lam = np.radians([lat, lon])
    directions = [np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)]
    _, along, across = np.linalg.svdvals(directions)
    if across <= _COLLINEAR * along + 1e-12:
        raise CollinearError(
            "The stations lie on one great circle, so the epicentre could be on either side of "
            "it. Add a station off that line."
        )
    return [lat, lon, time]
