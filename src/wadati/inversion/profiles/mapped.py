"""Honma's general layers: invert in the flat plane, and carry the deepest points forward."""

import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.types import ComplexArray, FloatArray
from wadati.conformal import ConformalMap, Curve
from wadati.conformal.images.sampling import ray_points
from wadati.errors import GeometryError, InputError, InputWarning
from wadati.geometry.shapes.complex_points import as_complex, complex_array, is_point
from wadati.geometry.shapes.points import PointLike
from wadati.inversion.curves.base import TravelTimeCurve, require_curve
from wadati.inversion.curves.readings import checked_readings
from wadati.inversion.fitting.first_arrivals import fit_curve
from wadati.inversion.profiles.velocity import VelocityProfile, invert_curve, whole_profile

_OFF_SURFACE = 2e-3
"""A station may miss the surface by this fraction of the spread, as three-figure positions do."""


@dataclass(frozen=True, eq=False, repr=False)
class MappedProfile:
    """Deepest points in the mapped plane. Points are complex numbers, one for each ray.

    Attributes
    ----------
    mapping : ConformalMap
        The map w = f(z) from flat ground.
    flat_profile : VelocityProfile
        The profile V(x) in the z plane, with its errors and status.
    source : complex
        Where the rays start, in km.
    stations : numpy.ndarray
        Where each ray emerges, in km.
    deepest : numpy.ndarray
        Where it touches the deepest layer that it reaches, in km.
    velocity_km_s : numpy.ndarray
        The speed there, ``abs(f'(z)) V(x)``, in km/s.
    layers_have_one_speed : bool
        Whether speed is constant along each layer, where the rays run.
    """

    mapping: ConformalMap
    flat_profile: VelocityProfile
    source: complex
    stations: ComplexArray
    deepest: ComplexArray
    velocity_km_s: FloatArray
    layers_have_one_speed: bool
    _source_y: float
    _offsets: FloatArray

    def __repr__(self) -> str:
        status = self.flat_profile.status
        return f"<MappedProfile: {len(self.deepest)} rays, {status}. {self.medium}>"

    @property
    def medium(self) -> str:
        """The medium for which this answer is exact."""
        speed = f"{'constant' if self.layers_have_one_speed else 'varying'} along each layer"
        return f"The medium is v = |f'(z)| V(x) with f = {self.mapping!r}, its speed {speed}."

    def ray(self, index: int) -> Curve:
        """The path of one ray in the mapped plane.

        Parameters
        ----------
        index : int
            The ray's place in ``stations``.

        Returns
        -------
        Curve
            Its path in km, traced through the recovered speeds, from the source to its station.
        """
        return self.mapping(Curve([flat_ray(self, index)]))


def flat_offsets(profile: MappedProfile) -> FloatArray:
    """How far each ray emerges from the source in the z plane: negative towards smaller y."""
    return profile._offsets


def flat_ray(profile: MappedProfile, index: int) -> ComplexArray:
    """A ray in the z plane, traced through the recovered speeds and stretched to its station."""
    whole = whole_profile(profile.flat_profile)
    sine = min(profile.flat_profile.slowness_s_km[index] * whole.velocity_km_s[0], 1) * (1 + 1e-9)
    model = whole.to_model()
    # A ray that the recovered speeds do not turn is drawn along the surface instead.
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        shot = model.shoot("P", 0, np.degrees(np.arcsin(sine))) if sine < 1 else []
    points = ray_points(shot[0]) if shot else None
    if points is None or not points.imag[-1]:
        points = np.array([0, 0.5j, 1j])
    y = profile._source_y + profile._offsets[index] * points.imag / points.imag[-1]
    return np.asarray(points.real + 1j * y)


def invert_mapped(
    mapping: ConformalMap,
    curve: TravelTimeCurve | None = None,
    *,
    stations: ArrayLike | Sequence[PointLike] | None = None,
    time_s: ArrayLike | None = None,
    distance_km: ArrayLike | None = None,
    source: PointLike | None = None,
    backwards: bool = False,
) -> MappedProfile:
    """The deepest points, and the speeds there, for layers that are the image of flat ones.

    This is section 3 of Honma (1941). The surface is the image of the y axis and the layers are
    the images of x = constant < 0. The answer is exact for the medium v = |f'(z)| V(x).

    Give one of: ``stations`` on the surface with ``time_s``; ``distance_km`` along the surface with
    ``time_s``; or a ``curve`` against that distance, with ``distance_km`` to choose its rays.

    Parameters
    ----------
    mapping : ConformalMap
        The map w = f(z), with w in km.
    curve : TravelTimeCurve, optional
        Travel time against distance along the mapped surface.
    stations : list of points or array_like of complex, optional
        Points on that surface, in km, on either side of the source.
    time_s : array_like, optional
        The travel time at each station or distance, in s.
    distance_km : array_like, optional
        Distances from the source along the surface, in km.
    source : point, optional
        A point on the surface; by default f(0).
    backwards : bool, default False
        Distances run from the source towards smaller y, not greater.

    Returns
    -------
    MappedProfile
        The deepest point of each ray and the speed there, with the flat profile behind them.

    Raises
    ------
    InputError
        If the source or a station is off the surface.
    GeometryError
        If the surface ends, or the map is not conformal on it, within the distances.

    Examples
    --------
    >>> from wadati.conformal import Affine
    >>> from wadati.inversion import formula_curve
    >>> tilted = invert_mapped(Affine(1j), formula_curve("20*asinh(s/80)", 200), distance_km=[60])
    >>> print(tilted.deepest.round(6), tilted.velocity_km_s.round(6))
    [-30.-10.j] [5.]
    """
    arguments = {"curve": curve, "stations": stations, "time_s": time_s, "distance_km": distance_km}
    given = {name for name, value in arguments.items() if value is not None}
    forms = {"curve"}, {"curve", "distance_km"}, {"stations", "time_s"}, {"distance_km", "time_s"}
    if not isinstance(mapping, ConformalMap) or given not in forms:
        raise InputError(
            "Give a conformal map and one of: a curve; stations with time_s; or distance_km with "
            "time_s."
        )
    source_y = 0.0 if source is None else float(_on_surface(mapping, [source], "The source")[0])
    signs, wanted = np.array(-1.0 if backwards else 1.0), None
    if curve is not None:
        require_curve(curve)
        farthest = 0 if curve.readings is None else curve.readings.distance_km.max()
        surface = _ArcLength(mapping, source_y, float(signs), max(curve.end_km, farthest))
        flat_curve = curve._rescaled(surface.to_flat, surface.from_flat)
        if distance_km is not None:
            wanted, _ = surface.to_flat(curve._checked_distance(distance_km).ravel())
    elif time_s is not None:
        if distance_km is None:
            offset = _on_surface(mapping, stations, "Station {}") - source_y
            wanted, signs = np.abs(offset), np.where(offset < 0, -1.0, 1.0)
        else:
            length, _ = checked_readings(distance_km, time_s, 4)
            wanted, _ = _ArcLength(mapping, source_y, float(signs), length.max()).to_flat(length)
        flat_curve = fit_curve(wanted, time_s)
    if wanted is not None:
        reached = wanted <= flat_curve.end_km * (1 + 1e-9)
        wanted, signs = wanted[reached], signs[reached] if signs.ndim else signs
    flat = invert_curve(flat_curve, flat=True, distance_km=wanted)
    if signs.ndim:
        signs = signs[wanted <= whole_profile(flat).distance_km.max() * (1 + 1e-9)]
    offsets = signs * flat.distance_km
    start, ends = 1j * source_y, 1j * (source_y + offsets)
    deepest = -flat.depth_km + (start + ends) / 2
    scale = mapping.scale(deepest)
    at_ends = [mapping.scale(deepest.real + y) for y in (start, ends)]
    return MappedProfile(
        mapping=mapping,
        flat_profile=flat,
        source=complex(mapping(start)),
        stations=mapping(ends),
        deepest=mapping(deepest),
        velocity_km_s=scale * flat.velocity_km_s,
        layers_have_one_speed=np.allclose(at_ends, scale, rtol=1e-9, atol=0),
        _source_y=source_y,
        _offsets=offsets,
    )


def _on_surface(mapping: ConformalMap, points: Any, name: str) -> FloatArray:
    """The y of points that must lie on the image of the y axis."""
    if not hasattr(points, "__len__"):
        raise InputError(f"stations is {points!r:.60}, but must be a list of points.")
    pairs = np.ndim(points) == 2 or any(map(is_point, points))
    w = np.array([as_complex(point) for point in points]) if pairs else complex_array(points)
    z = mapping.inverse(w)
    height = np.abs(z.real) * mapping.scale(z)
    size = np.abs(w - mapping(np.zeros(1))).max(initial=0)
    for at in np.flatnonzero(~(height <= _OFF_SURFACE * size + 1e-12))[:1]:
        raise InputError(
            f"{name.format(at)} at ({w[at].real:g}, {w[at].imag:g}) is not on the surface: it "
            f"comes from x = {z[at].real:.3g}, not 0, on the branch {mapping.inverse.branch}. "
            "Move it there, or give distances along the surface."
        )
    return z.imag


class _ArcLength:
    """Length s along the mapped surface against flat distance y, from ds = abs(f'(iy)) dy."""

    def __init__(self, mapping: ConformalMap, source_y: float, sign: float, end_km: float) -> None:
        self._mapping, self._source_y, self._sign, self._end_km = mapping, source_y, sign, end_km
        with np.errstate(all="ignore"):
            size = end_km / self._scale(np.zeros(1))[0]
            self._flat = self._solve(lambda _, y: 1 / self._scale(y), end_km, size)
            flat_end = self._flat(end_km)[0]
            self._length = self._solve(lambda y, _: self._scale(np.array([y])), flat_end, end_km)

    def _scale(self, y: FloatArray) -> FloatArray:
        return self._mapping.scale(1j * (self._source_y + self._sign * y))

    def _solve(self, rate: Callable[..., FloatArray], end: float, size: float) -> Any:
        """The integral of a rate from 0 to ``end``, of about ``size``: scipy's OdeSolution."""
        from scipy.integrate import solve_ivp

        options = {"dense_output": True, "rtol": 1e-13, "atol": 1e-15 * size}
        found = 0 < size < np.inf and solve_ivp(rate, (0, end), [0.0], "DOP853", **options)
        if not (found and found.success):
            raise GeometryError(
                f"The surface of {self._mapping!r} ends, or the map is not conformal on it, within "
                f"{self._end_km:g} km of the source. Shift the map, or use a shorter curve."
            )
        return found.sol

    def to_flat(self, s: FloatArray) -> tuple[FloatArray, FloatArray]:
        y = self._flat(s)[0] if s.size else s
        return y, 1 / self._scale(y)

    def from_flat(self, y: FloatArray) -> tuple[FloatArray, FloatArray]:
        return self._length(y)[0] if y.size else y, self._scale(y)
