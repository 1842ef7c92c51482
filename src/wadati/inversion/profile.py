"""Invert a curve for flat ground, a sphere or an atmosphere."""

import warnings
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import checked_confidence, numbers, positive, scalar
from wadati._core.types import Array
from wadati.conformal import EARTH_RADIUS_KM, flatten_depth, unflatten_depth, unflatten_speed
from wadati.errors import InputError, InputWarning, UndeterminedError
from wadati.inversion.bands import Band
from wadati.inversion.curve import Rays, Stop, TravelTimeCurve
from wadati.rays import Model

_MOST_ROWS = 2000

_LIKELY_KM_S = 0.1, 15


@dataclass(frozen=True, eq=False, repr=False)
class VelocityProfile:
    """Speed against depth. Each array has one value for each ray.

    Attributes:
        distance_km, time_s, slowness_s_km: Where and when the ray emerges, and dT/dΔ there.
        depth_km: Its deepest point. In an atmosphere this is negative: see ``height_km``.
        velocity_km_s: The speed at that point.
        depth_error_km, velocity_error_km_s: Their standard errors, for the ray at that distance.
        velocity_low_km_s, velocity_high_km_s: The confidence band of the speed at that depth.
            These four are ``None`` if the curve has no errors.
        confidence: The band's probability at each single depth.
        status: ``"ok"``, or why the profile ends before the curve does: ``"low-velocity-zone"``,
            ``"not-concave"``, ``"not-rising"``, ``"broken"`` or ``"undefined"``.
        message: The same in a sentence, or an empty string.
        stopped_at_km: The distance at which the method's conditions fail, or ``None``.
        warnings: Lesser faults of the curve, and what was assumed about them.
        radius_km: The sphere's radius; ``None`` for flat ground.
        atmosphere: Whether the rays travel above the surface.
        curve: The curve that was inverted.
    """

    distance_km: Array
    time_s: Array
    slowness_s_km: Array
    depth_km: Array
    velocity_km_s: Array
    depth_error_km: Array | None
    velocity_error_km_s: Array | None
    velocity_low_km_s: Array | None
    velocity_high_km_s: Array | None
    confidence: float
    status: str
    message: str
    stopped_at_km: float | None
    warnings: tuple[str, ...]
    radius_km: float | None
    atmosphere: bool
    curve: TravelTimeCurve
    _close: "VelocityProfile | None" = field(default=None)

    def __repr__(self) -> str:
        depth = self._fine.depth_km
        return f"<VelocityProfile: {depth[0]:.4g} to {depth[-1]:.4g} km deep, {self.status}>"

    @property
    def _fine(self) -> "VelocityProfile":
        """The whole profile at close steps, whichever rays were asked for."""
        return self._close or self

    @property
    def height_km(self) -> Array:
        """The height of each ray's turning point: ``depth_km`` with its sign changed."""
        return 0 - self.depth_km

    def velocity_at(self, depth_km: ArrayLike) -> Array:
        """The speed at depths that the rays reach."""
        depth, sense = numbers(depth_km, "depth_km"), -1 if self.atmosphere else 1
        known = np.maximum.accumulate(sense * self._fine.depth_km)
        for value in depth[(sense * depth < known[0] - 1e-9) | (sense * depth > known[-1] + 1e-9)][
            :1
        ]:
            raise InputError(
                f"No ray turns at a depth of {value:g} km. The profile runs from "
                f"{sense * known[0] + 0:.5g} to {sense * known[-1]:.5g} km."
            )
        return np.interp(sense * depth, known, self._fine.velocity_km_s)

    def to_model(self) -> Model:
        """A model with these speeds as its P speeds, to compute the curve again."""
        if self.atmosphere:
            raise InputError("A model lies below its surface, so an atmosphere cannot be one.")
        depth = np.maximum.accumulate(self._fine.depth_km).round(6)
        new = np.diff(depth) > 0
        rows = np.r_[True, new] | np.r_[new, True]
        radius, flat = self.radius_km or EARTH_RADIUS_KM, self.radius_km is None
        return Model(depth[rows], self._fine.velocity_km_s[rows], radius_km=radius, flat=flat)


def invert_curve(
    curve: TravelTimeCurve,
    *,
    flat: bool = False,
    radius_km: float | None = None,
    atmosphere: bool = False,
    surface_depth_km: float = 0.0,
    distance_km: ArrayLike | None = None,
    distance_deg: ArrayLike | None = None,
    confidence: float = 0.95,
    tolerance: float = 0.01,
) -> VelocityProfile:
    """Speed against depth, by the Herglotz-Wiechert integral (Honma 1941, equations 1, 6 and 13).

    The ray of slowness p₁ turns at the flat depth (1/π) ∫ arcosh(p / p₁) dΔ, where the flat speed
    is 1 / p₁. The slope p must fall from ray to ray. Where it does not, the profile stops, warns
    and says why.

    Args:
        curve: The travel times of a source on the surface.
        flat: Flat ground in place of a sphere.
        radius_km: The radius of sea level: 6371, unless the curve's degrees were given another.
        atmosphere: The rays are sound in the air above the surface.
        surface_depth_km: The depth that the curve was reduced to by stripping a crust. Distances
            in km then run along that level, as ``strip_crust`` gives them.
        distance_km, distance_deg: The rays to report; by default those at the readings, or else a
            close set. A distance within a triplication gives one ray for each branch.
        confidence: The probability of the band.
        tolerance: The relative rise of slope, or step of time at a join, that is overlooked.

    >>> from wadati.inversion import formula_curve
    >>> profile = invert_curve(formula_curve("20*asinh(x/80)", 200), flat=True, distance_km=[60])
    >>> print(profile.depth_km.round(9), profile.velocity_km_s.round(9))
    [10.] [5.]
    """
    require_curve(curve)
    confidence = checked_confidence(confidence)
    if scalar(tolerance, "tolerance") < 0:
        raise InputError(f"tolerance is {tolerance:g}, but cannot be negative.")
    sphere, along = _radii(curve, radius_km, flat, surface_depth_km)
    radius, sense = None if flat else sphere, -1 if atmosphere else 1
    wanted = _wanted(curve, distance_km, distance_deg, along)

    def carry(rays: Rays) -> tuple[Array, Array]:
        if radius is None:
            return surface_depth_km + sense * rays.depth, 1 / rays.slowness
        depth = flatten_depth(surface_depth_km + along - radius, along) + sense * rays.depth
        speed = unflatten_speed(1 / rays.slowness, depth, along)
        return radius - along + unflatten_depth(depth, along), speed

    stop, notes = curve._check(tolerance)
    if stop is not None and stop.distance_km == 0:
        raise UndeterminedError(f"The method fails from distance 0: {stop.reason}.")
    fine = curve._rays(stop)
    band, message = Band(curve, stop, fine), _message(stop, carry(fine)[0][-1])
    if stop is not None:
        warnings.warn(message, InputWarning, stacklevel=2)
    if fine.depth.max() < 1e-4 * curve.end_km:
        notes.append("The curve is straight, so its rays do not dive: it gives one speed only.")
    fastest = carry(fine)[1].max()
    if not _LIKELY_KM_S[0] < fastest < _LIKELY_KM_S[1]:
        notes.append(
            f"The speed reaches {fastest:.3g} km/s, which is unlike rock or air. Check the units, "
            "and that the times are not reduced."
        )

    def profile(rays: Rays) -> VelocityProfile:
        depth, speed = carry(rays)
        depth_error, speed_error, low, high = band.of(rays, carry, confidence)
        return VelocityProfile(
            distance_km=rays.distance,
            time_s=rays.time,
            slowness_s_km=rays.slowness,
            depth_km=depth,
            velocity_km_s=speed,
            depth_error_km=depth_error,
            velocity_error_km_s=speed_error,
            velocity_low_km_s=low,
            velocity_high_km_s=high,
            confidence=confidence,
            status="ok" if stop is None else stop.status,
            message=message,
            stopped_at_km=None if stop is None else float(stop.distance_km),
            warnings=tuple(notes),
            radius_km=radius,
            atmosphere=atmosphere,
            curve=curve,
        )

    whole = profile(fine)
    return whole if wanted is None else replace(profile(curve._rays(stop, wanted)), _close=whole)


def require_curve(curve: object) -> None:
    if not isinstance(curve, TravelTimeCurve):
        raise InputError(
            f"{curve!r:.60} is not a travel-time curve. Make one with fit_curve, formula_curve, "
            "polynomial_curve or branch_curve."
        )


def _radii(
    curve: TravelTimeCurve, given: float | None, flat: bool, surface_depth_km: float
) -> tuple[float, float]:
    """The radius of sea level, and that of the circle along which distances are measured."""
    radius = (curve._radius or EARTH_RADIUS_KM) if given is None else positive(given, "radius_km")
    if scalar(surface_depth_km, "surface_depth_km") >= radius:
        raise InputError(f"surface_depth_km is {surface_depth_km:g}, but must be below {radius:g}.")
    along = float(curve._radius or radius - surface_depth_km)
    if not flat and curve.end_km > np.pi * along * (1 + 1e-9):
        raise InputError(
            f"The curve reaches {curve.end_km:g} km, beyond the antipode at {np.pi * along:.5g} "
            "km. Check the unit of distance, or invert it for flat ground."
        )
    return float(radius), along


def _wanted(
    curve: TravelTimeCurve,
    distance_km: ArrayLike | None,
    distance_deg: ArrayLike | None,
    radius: float,
) -> Array | None:
    if distance_deg is not None:
        if distance_km is not None:
            raise InputError("Both distance_km and distance_deg are given. Give one.")
        distance_km = radius * np.radians(numbers(distance_deg, "distance_deg"))
    if distance_km is not None:
        distance = numbers(distance_km, "distance_km").ravel()
        return curve._within(
            distance if curve._stop is None else distance[distance <= curve.end_km]
        )
    if curve.readings is None:
        return None
    distance = np.unique(curve.readings.distance_km)
    return distance[distance <= curve.end_km] if len(distance) <= _MOST_ROWS else None


def _message(stop: Stop | None, depth: float) -> str:
    if stop is None:
        return ""
    level = f"{abs(depth):.4g} km {'up' if depth < 0 else 'deep'}"
    return f"The profile stops at a distance of {stop.distance_km:.5g} km, {level}: {stop.reason}."
