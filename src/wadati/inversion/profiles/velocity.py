"""Invert a curve for flat ground, a sphere or an atmosphere."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import checked_confidence, numbers, positive, scalar
from wadati._core.notices import Notice, warn
from wadati._core.types import FloatArray
from wadati.conformal import EARTH_RADIUS_KM, flatten_depth, unflatten_depth, unflatten_speed
from wadati.errors import InputError, UndeterminedError
from wadati.inversion.curves.base import TravelTimeCurve, TurningRays, require_curve
from wadati.inversion.profiles.uncertainty import ErrorPropagation
from wadati.rays import Model

_MOST_ROWS = 2000
"""With readings at more distances, a profile reports its own set of rays in place of theirs."""
_SLOWEST_KM_S, _FASTEST_KM_S = 0.1, 15
"""Sound in air and every wave in rock lie between these. Other speeds suggest a wrong unit."""
_SHALLOWEST = 1e-4
"""Rays that dive by less than this fraction of the curve's length only run along the surface."""


@dataclass(frozen=True, eq=False, repr=False)
class VelocityProfile:
    """Speed against depth. Each array has one value for each ray.

    Attributes
    ----------
    distance_km, time_s, slowness_s_km : numpy.ndarray
        Where the ray emerges in km, when in s, and dT/dΔ there in s/km.
    depth_km : numpy.ndarray
        Its deepest point, in km. In an atmosphere this is negative: see ``height_km``.
    velocity_km_s : numpy.ndarray
        The speed at that point, in km/s.
    depth_error_km, velocity_error_km_s : numpy.ndarray or None
        Their standard errors, for the ray at that distance; ``None`` if the curve has no errors.
    velocity_low_km_s, velocity_high_km_s : numpy.ndarray or None
        The confidence band of the speed at that depth; ``None`` if the curve has no errors.
    confidence : float
        The band's probability at each single depth.
    status : str
        ``"ok"``, or why the profile ends before the curve does: ``"low-velocity-zone"``,
        ``"not-concave"``, ``"not-rising"``, ``"broken"`` or ``"undefined"``.
    message : str
        The same in a sentence, or an empty string.
    stopped_at_km : float or None
        The distance at which the method's conditions fail, in km.
    warnings : tuple of str
        Lesser defects of the curve, and what was assumed about them. Each has a ``code``.
    radius_km : float or None
        The sphere's radius in km; ``None`` for flat ground.
    atmosphere : bool
        Whether the rays travel above the surface.
    curve : TravelTimeCurve
        The curve that was inverted.
    """

    distance_km: FloatArray
    time_s: FloatArray
    slowness_s_km: FloatArray
    depth_km: FloatArray
    velocity_km_s: FloatArray
    depth_error_km: FloatArray | None
    velocity_error_km_s: FloatArray | None
    velocity_low_km_s: FloatArray | None
    velocity_high_km_s: FloatArray | None
    confidence: float
    status: str
    message: str
    stopped_at_km: float | None
    warnings: tuple[str, ...]
    radius_km: float | None
    atmosphere: bool
    curve: TravelTimeCurve
    _whole: "VelocityProfile | None" = None

    def __repr__(self) -> str:
        depth = whole_profile(self).depth_km
        return f"<VelocityProfile: {depth[0]:.4g} to {depth[-1]:.4g} km deep, {self.status}>"

    @property
    def height_km(self) -> FloatArray:
        """The height of each ray's turning point, which is ``depth_km`` with its sign changed."""
        return 0 - self.depth_km

    def velocity_at(self, depth_km: ArrayLike) -> FloatArray:
        """The speed at depths that the rays reach.

        Parameters
        ----------
        depth_km : array_like
            Depths in km; negative in an atmosphere.

        Returns
        -------
        float or numpy.ndarray
            The speed at each in km/s, from the whole profile, whichever rays it reports.

        Raises
        ------
        InputError
            If no ray turns at one of the depths.
        """
        whole, sign = whole_profile(self), -1 if self.atmosphere else 1
        level = sign * numbers(depth_km, "depth_km")
        known = np.maximum.accumulate(sign * whole.depth_km)
        for value in np.extract((level < known[0] - 1e-9) | (level > known[-1] + 1e-9), level)[:1]:
            raise InputError(
                f"No ray turns at a depth of {sign * value:g} km. The profile runs from "
                f"{sign * known[0] + 0:.5g} to {sign * known[-1]:.5g} km."
            )
        return np.interp(level, known, whole.velocity_km_s)

    def to_model(self) -> Model:
        """A model with these speeds, to compute the curve again.

        Returns
        -------
        Model
            A flat or spherical model whose P speeds are the whole profile's.

        Raises
        ------
        InputError
            If the profile is of an atmosphere.
        """
        if self.atmosphere:
            raise InputError("A model lies below its surface, so an atmosphere cannot be one.")
        whole = whole_profile(self)
        depth = np.maximum.accumulate(whole.depth_km).round(6)
        deeper = np.diff(depth) > 0
        rows = np.r_[True, deeper] | np.r_[deeper, True]
        radius, flat = self.radius_km or EARTH_RADIUS_KM, self.radius_km is None
        return Model(depth[rows], whole.velocity_km_s[rows], radius_km=radius, flat=flat)


def whole_profile(profile: VelocityProfile) -> VelocityProfile:
    """The profile for a dense set of rays, whichever rays were asked for."""
    return profile._whole or profile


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

    Parameters
    ----------
    curve : TravelTimeCurve
        The travel times of a source on the surface.
    flat : bool, default False
        Flat ground in place of a sphere.
    radius_km : float, optional
        The radius of sea level in km: 6371, unless the curve's degrees were given another.
    atmosphere : bool, default False
        The rays are sound in the air above the surface.
    surface_depth_km : float, default 0
        The depth in km that the curve was reduced to by stripping a crust. Distances in km then run
        along that level, as ``strip_crust`` gives them.
    distance_km, distance_deg : array_like, optional
        The rays to report, in km or in degrees; by default those at the readings, or else a dense
        set. A distance within a triplication gives one ray for each branch.
    confidence : float, default 0.95
        The probability of the band.
    tolerance : float, default 0.01
        The relative rise of slope, or step of time at a join, that is overlooked.

    Returns
    -------
    VelocityProfile
        The depth and speed at which each ray turns, with their errors if the curve has any.

    Raises
    ------
    UndeterminedError
        If the method's conditions fail from distance 0.

    Warns
    -----
    InputWarning
        If they fail further out. Its ``code`` is the profile's ``status``.

    Examples
    --------
    >>> from wadati.inversion import formula_curve
    >>> profile = invert_curve(formula_curve("20*asinh(x/80)", 200), flat=True, distance_km=[60])
    >>> print(profile.depth_km.round(9), profile.velocity_km_s.round(9))
    [10.] [5.]
    """
    require_curve(curve)
    confidence = checked_confidence(confidence)
    if scalar(tolerance, "tolerance") < 0:
        raise InputError(f"tolerance is {tolerance:g}, but cannot be negative.")
    radius, surface_radius = _radii(curve, radius_km, flat, surface_depth_km)
    wanted = _wanted_distances(curve, distance_km, distance_deg, surface_radius)
    sign = -1 if atmosphere else 1

    def unflatten(rays: TurningRays) -> tuple[FloatArray, FloatArray]:
        if flat:
            return surface_depth_km + sign * rays.depth, 1 / rays.slowness
        top = flatten_depth(surface_depth_km + surface_radius - radius, surface_radius)
        depth = top + sign * rays.depth
        speed = unflatten_speed(1 / rays.slowness, depth, surface_radius)
        return radius - surface_radius + unflatten_depth(depth, surface_radius), speed

    stop, warnings = curve._check(tolerance)
    if stop and stop.distance_km == 0:
        raise UndeterminedError(f"The method fails from distance 0: {stop.reason}.")
    all_rays, message = curve._rays(stop), ""
    depth, speed = unflatten(all_rays)
    if stop:
        level = f"{abs(depth[-1]):.4g} km {'up' if depth[-1] < 0 else 'deep'}"
        where = f"at a distance of {stop.distance_km:.5g} km, {level}"
        message = f"The profile stops {where}: {stop.reason}."
        warn(message, stop.status)
    if all_rays.depth.max() < _SHALLOWEST * curve.end_km:
        text = "The curve is straight, so its rays do not dive: it gives one speed only."
        warnings.append(Notice(text, "straight-curve"))
    if not _SLOWEST_KM_S < speed.max() < _FASTEST_KM_S:
        text = (
            f"The speed reaches {speed.max():.3g} km/s, which is unlike rock or air. Check the "
            "units, and that the times are not reduced."
        )
        warnings.append(Notice(text, "unlikely-speed"))
    propagation = ErrorPropagation(curve, stop, all_rays)

    def profile(rays: TurningRays, whole: VelocityProfile | None) -> VelocityProfile:
        depth, speed = unflatten(rays)
        return VelocityProfile(
            distance_km=rays.distance,
            time_s=rays.time,
            slowness_s_km=rays.slowness,
            depth_km=depth,
            velocity_km_s=speed,
            **propagation.errors(rays, unflatten, confidence)._asdict(),
            confidence=confidence,
            status=stop.status if stop else "ok",
            message=message,
            stopped_at_km=float(stop.distance_km) if stop else None,
            warnings=tuple(warnings),
            radius_km=None if flat else radius,
            atmosphere=atmosphere,
            curve=curve,
            _whole=whole,
        )

    whole = profile(all_rays, None)
    return whole if wanted is None else profile(curve._rays(stop, wanted), whole)


def _radii(
    curve: TravelTimeCurve, given: float | None, flat: bool, surface_depth_km: float
) -> tuple[float, float]:
    """The radius of sea level, and that of the circle along which distances are measured."""
    radius = curve._radius_km or EARTH_RADIUS_KM if given is None else positive(given, "radius_km")
    if scalar(surface_depth_km, "surface_depth_km") >= radius:
        raise InputError(f"surface_depth_km is {surface_depth_km:g}, but must be below {radius:g}.")
    surface_radius = float(curve._radius_km or radius - surface_depth_km)
    if not flat and curve.end_km > (antipode := np.pi * surface_radius) * (1 + 1e-9):
        raise InputError(
            f"The curve reaches {curve.end_km:g} km, beyond the antipode at {antipode:.5g} km. "
            "Check the unit of distance, or invert it for flat ground."
        )
    return float(radius), surface_radius


def _wanted_distances(
    curve: TravelTimeCurve, km: ArrayLike | None, degrees: ArrayLike | None, radius: float
) -> FloatArray | None:
    """The distances of the rays to report, or ``None`` for a dense set."""
    if degrees is not None:
        if km is not None:
            raise InputError("Both distance_km and distance_deg are given. Give one.")
        km = radius * np.radians(numbers(degrees, "distance_deg"))
    if km is not None:
        km = numbers(km, "distance_km").ravel()
        return curve._checked_distance(km[km <= curve.end_km] if curve._stop else km)
    if curve.readings is None:
        return None
    km = np.unique(curve.readings.distance_km)
    return km[km <= curve.end_km] if len(km) <= _MOST_ROWS else None
