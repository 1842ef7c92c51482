"""Honma's general layers: invert in the flat plane, and carry the deepest points forward."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.types import Array
from wadati.conformal import ConformalMap, Curve
from wadati.conformal.curves import as_complex, complex_array, is_point, ray_points
from wadati.errors import GeometryError, InputError, InputWarning
from wadati.inversion.curve import Rescale, TravelTimeCurve, paired
from wadati.inversion.fitting import fit_curve
from wadati.inversion.profile import VelocityProfile, invert_curve, require_curve

_OFF_SURFACE = 2e-3


@dataclass(frozen=True, eq=False, repr=False)
class MappedProfile:
    """Deepest points in the mapped plane. Points are complex numbers, one for each ray.

    Attributes:
        mapping: The map w = f(z) from flat ground.
        flat_profile: The profile V(x) in the z plane, with its errors and status.
        source: The source.
        stations: Where each ray emerges.
        deepest: Where it touches the deepest layer that it reaches.
        velocity_km_s: The speed there, |f'(z)| V(x).
        layers_have_one_speed: Whether speed is constant along each layer, where the rays run.
    """

    mapping: ConformalMap
    flat_profile: VelocityProfile
    source: complex
    stations: Array
    deepest: Array
    velocity_km_s: Array
    layers_have_one_speed: bool
    _start: float
    _sides: Array

    def __repr__(self) -> str:
        return (
            f"<MappedProfile: {len(self.deepest)} rays, {self.flat_profile.status}. {self.medium}>"
        )

    @property
    def medium(self) -> str:
        """The medium for which this answer is exact."""
        along = (
            "constant along each layer"
            if self.layers_have_one_speed
            else "varying along each layer"
        )
        return f"The medium is v = |f'(z)| V(x) with f = {self.mapping!r}, its speed {along}."

    def _flat_ray(self, index: int) -> Array:
        """A ray in the z plane, traced through the recovered speeds and pinned to its station."""
        fine, distance = self.flat_profile._fine, self.flat_profile.distance_km[index]
        sine = min(self.flat_profile.slowness_s_km[index] * fine.velocity_km_s[0], 1) * (1 + 1e-9)
        model = fine.to_model()
        # A ray that the recovered speeds do not turn is drawn along the surface instead.
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            shot = model.shoot("P", 0, np.degrees(np.arcsin(sine))) if sine < 1 else []
        points = ray_points(shot[0]) if shot else None
        if points is None or not points.imag[-1]:
            points = np.array([0, 0.5j, 1j])
        along = self._sides[index] * distance * points.imag / points.imag[-1]
        return points.real + 1j * (self._start + along)

    def ray(self, index: int) -> Curve:
        """The path of one ray in the mapped plane."""
        return self.mapping(Curve([self._flat_ray(index)]))


def invert_mapped(
    mapping: ConformalMap,
    curve: TravelTimeCurve | None = None,
    *,
    stations: Any = None,
    time_s: ArrayLike | None = None,
    distance_km: ArrayLike | None = None,
    source: Any = None,
    backwards: bool = False,
) -> MappedProfile:
    """The deepest points, and the speeds there, for layers that are the image of flat ones.

    This is section 3 of Honma (1941). The surface is the image of the y axis and the layers are
    the images of x = constant < 0. The answer is exact for the medium v = |f'(z)| V(x).

    Give one of: ``stations`` on the surface with ``time_s``; ``distance_km`` along the surface with
    ``time_s``; or a ``curve`` against that distance, with ``distance_km`` to choose its rays.

    Args:
        mapping: The map w = f(z), with w in km.
        source: A point on the surface; by default f(0).
        backwards: Distances run from the source towards smaller y, not greater.

    >>> from wadati.conformal import Affine
    >>> from wadati.inversion import formula_curve
    >>> tilted = invert_mapped(Affine(1j), formula_curve("20*asinh(s/80)", 200), distance_km=[60])
    >>> print(tilted.deepest.round(6), tilted.velocity_km_s.round(6))
    [-30.-10.j] [5.]
    """
    given = curve is not None, stations is not None, time_s is not None, distance_km is not None
    forms = [(1, 0, 0, 0), (1, 0, 0, 1), (0, 1, 1, 0), (0, 0, 1, 1)]
    if not isinstance(mapping, ConformalMap) or given not in forms:
        raise InputError(
            "Give a conformal map and one of: a curve; stations with time_s; or distance_km with "
            "time_s."
        )
    start = 0.0 if source is None else float(_on_surface(mapping, [source], "The source")[0])
    sides = np.array(-1.0 if backwards else 1.0)
    wanted: Array | None
    if stations is not None:
        offset = _on_surface(mapping, stations, "Station {}") - start
        wanted, sides = np.abs(offset), np.where(offset < 0, -1.0, 1.0)
        carried = fit_curve(wanted, time_s)  # type: ignore[arg-type]
    elif curve is None:
        along, time = paired(distance_km, time_s, 4)  # type: ignore[arg-type]
        wanted = _measures(mapping, start, float(sides), along.max())[0](along)[0]
        carried = fit_curve(wanted, time)
    else:
        require_curve(curve)
        farthest = 0 if curve.readings is None else curve.readings.distance_km.max()
        inward, outward = _measures(mapping, start, float(sides), max(curve.end_km, farthest))
        carried = curve._rescaled(inward, outward)
        wanted = None if distance_km is None else inward(curve._within(distance_km).ravel())[0]
    if wanted is not None:
        reached = wanted <= carried.end_km * (1 + 1e-9)
        wanted, sides = wanted[reached], sides[reached] if sides.ndim else sides
    flat = invert_curve(carried, flat=True, distance_km=wanted)
    if sides.ndim:
        sides = sides[wanted <= flat._fine.distance_km.max() * (1 + 1e-9)]
    sides = np.broadcast_to(sides, flat.distance_km.shape)
    ends = 1j * (start + sides * flat.distance_km)
    deepest = -flat.depth_km + (1j * start + ends) / 2
    scale = mapping.scale(deepest)
    level = np.allclose(
        [mapping.scale(deepest.real + y) for y in (1j * start, ends)], scale, 1e-9, 0
    )
    return MappedProfile(
        mapping=mapping,
        flat_profile=flat,
        source=complex(mapping(1j * start)),
        stations=mapping(ends),
        deepest=mapping(deepest),
        velocity_km_s=scale * flat.velocity_km_s,
        layers_have_one_speed=bool(level),
        _start=start,
        _sides=sides,
    )


def _on_surface(mapping: ConformalMap, points: Any, name: str) -> Array:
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


def _measures(
    mapping: ConformalMap, start: float, side: float, reach: float
) -> tuple[Rescale, Rescale]:
    """From length along the mapped surface to flat distance, and back: ds = |f'(iy)| dy."""
    from scipy.integrate import solve_ivp

    def scale(distance: Array) -> Array:
        return mapping.scale(1j * (start + side * distance))

    def solve(rate: Any, end: float, size: float) -> Any:
        with np.errstate(all="ignore"):
            usable = np.isfinite(size) and size > 0
            found = usable and solve_ivp(
                rate, (0, end), [0.0], "DOP853", dense_output=True, rtol=1e-13, atol=1e-15 * size
            )
        if not (found and found.success):
            raise GeometryError(
                f"The surface of {mapping!r} ends, or the map is not conformal on it, within "
                f"{reach:g} km of the source. Shift the map, or use a shorter curve."
            )
        return lambda at: found.sol(np.ravel(at))[0].reshape(np.shape(at)) if np.size(at) else at

    with np.errstate(all="ignore"):
        size = reach / scale(np.zeros(1))[0]
    flat = solve(lambda _, y: 1 / scale(y), reach, size)
    length = solve(lambda y, _: scale(np.array([y])), float(flat(reach)), reach)
    return (lambda s: (flat(s), 1 / scale(flat(s)))), (lambda y: (length(y), scale(y)))
