"""The joint fit of an epicentre and a cubic travel-time curve (Kawasumi and Honma 1935)."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers
from wadati._core.types import Array
from wadati.conformal import EARTH_RADIUS_KM
from wadati.errors import CollinearError, InputError, UndeterminedError
from wadati.inversion.curve import Readings, TravelTimeCurve, unit_km
from wadati.inversion.formulas import cubic_curve

_NAMES = ("latitude", "longitude", "intercept_s", "alpha", "beta")
_STARTS = 5


@dataclass(frozen=True, eq=False)
class CubicFit:
    """An epicentre, and arrival times t = t₀ + αΔ - βΔ³ with Δ in degrees.

    Attributes:
        latitude, longitude: The epicentre, in degrees.
        intercept_s: t₀, on the clock of the arrival times. A crust makes it later than the origin.
        alpha, beta: In s/deg and s/deg³.
        errors: The standard error of each of those five, by name.
        covariance: Their covariance matrix, in that order.
        distance_deg, residual_s: For each station.
        scatter_s: The estimated standard deviation of a reading.
    """

    latitude: float
    longitude: float
    intercept_s: float
    alpha: float
    beta: float
    errors: dict[str, float]
    covariance: Array = field(repr=False)
    distance_deg: Array = field(repr=False)
    residual_s: Array = field(repr=False)
    scatter_s: float
    _radius: float = field(repr=False)

    def curve(self, end_deg: float | None = None) -> TravelTimeCurve:
        """The curve αΔ - βΔ³ with its errors, to ``end_deg`` or else to the farthest station."""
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
            radius_km=self._radius,
        )
        time = self.alpha * self.distance_deg - self.beta * self.distance_deg**3 + self.residual_s
        distance, used = np.radians(self._radius) * self.distance_deg, np.ones(len(time), bool)
        curve._readings = Readings(distance, time, self.residual_s, used, self.scatter_s)
        return curve


def fit_epicentre_and_cubic(
    latitude: ArrayLike,
    longitude: ArrayLike,
    time_s: ArrayLike,
    *,
    radius_km: float = EARTH_RADIUS_KM,
    ellipsoid: bool = False,
) -> CubicFit:
    """Fit an epicentre and t = t₀ + αΔ - βΔ³ to arrival times at six or more stations.

    Times are seconds on any one clock. Δ is the angle on a sphere; with ``ellipsoid`` it is the
    distance on WGS 84, in degrees of a sphere of ``radius_km``.
    """
    from pyproj import Geod
    from scipy.optimize import least_squares

    north, east, time = _stations(latitude, longitude, time_s)
    degree_m, clock = 1e3 * unit_km("deg", radius_km), time.min()
    earth = Geod(ellps="WGS84") if ellipsoid else Geod(a=1e3 * radius_km, f=0)

    def moved(start: tuple[float, float], offset: Array) -> tuple[float, float]:
        """The point so many degrees of arc north and east of another, even across a pole."""
        heading, length = np.degrees(np.arctan2(offset[1], offset[0])), np.hypot(*offset)
        return earth.fwd(start[1], start[0], heading, degree_m * length)[1::-1]

    def solved(point: tuple[float, float]) -> tuple[Array, Array, Array, Array]:
        """For one epicentre: residuals, the curve's constants, its design matrix, and azimuths."""
        here = np.ones_like(north)
        azimuth, _, metres = earth.inv(point[1] * here, point[0] * here, east, north)
        design = np.c_[here, metres / degree_m, -((metres / degree_m) ** 3)]
        constants = np.linalg.lstsq(design, time - clock)[0]
        return time - clock - design @ constants, constants, design, np.radians(azimuth)

    def searched(start: tuple[float, float]) -> tuple[Any, ...]:
        found = least_squares(lambda x: solved(moved(start, x))[0], [0.05, 0.05], xtol=1e-12)
        point = moved(start, found.x)
        return solved(point)[1][1] <= 0, found.cost, point

    point = min(searched((north[at], east[at])) for at in np.argsort(time)[:_STARTS])[2]
    residual, (intercept, alpha, beta), design, azimuth = solved(point)
    slope, shrink = alpha - 3 * beta * design[:, 1] ** 2, np.cos(np.radians(point[0]))
    jacobian = np.c_[-slope * np.cos(azimuth), -slope * np.sin(azimuth) * shrink, design]
    norms = np.maximum(np.linalg.norm(jacobian, axis=0), 1e-3 * np.linalg.norm(slope) * shrink)
    if alpha <= 0 or not norms.all() or np.linalg.cond(jacobian / norms) > 1e5:
        raise UndeterminedError(
            "These stations cannot fix both the epicentre and the curve: they lie along one line "
            "or at too few distances. Add stations in other directions and at other distances."
        )
    scatter = float(np.sqrt(residual @ residual / (len(time) - 5)))
    solver = np.linalg.pinv(jacobian / norms) / norms[:, None]
    covariance = scatter**2 * solver @ solver.T
    return CubicFit(
        latitude=point[0],
        longitude=point[1],
        intercept_s=float(clock + intercept),
        alpha=float(alpha),
        beta=float(beta),
        errors=dict(zip(_NAMES, np.sqrt(np.diag(covariance)).tolist(), strict=True)),
        covariance=covariance,
        distance_deg=design[:, 1],
        residual_s=residual,
        scatter_s=scatter,
        _radius=radius_km,
    )


def _stations(latitude: ArrayLike, longitude: ArrayLike, time_s: ArrayLike) -> list[Array]:
    rows = [
        numbers(latitude, "latitude"),
        numbers(longitude, "longitude"),
        numbers(time_s, "time_s"),
    ]
    if any(row.shape != (rows[0].size,) for row in rows) or rows[0].size < 6:
        raise InputError(
            f"There are {rows[0].size} latitudes, {rows[1].size} longitudes and {rows[2].size} "
            "times. Give a row of each, for six or more stations: there are five unknowns."
        )
    for value in rows[0][np.abs(rows[0]) > 90][:1]:
        raise InputError(f"A latitude is {value:g}, beyond ±90. Is it swapped with longitude?")
    north, east = np.radians(rows[:2])
    spread = np.linalg.svdvals(
        [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)]
    )
    if spread[2] <= 1e-4 * spread[1] + 1e-12:
        raise CollinearError(
            "The stations lie on one great circle, so the epicentre could be on either side of "
            "it. Add a station off that line."
        )
    return rows
