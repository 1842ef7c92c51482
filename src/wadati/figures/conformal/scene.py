"""What the figure of the two planes shows, worked out once in the z plane."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from wadati._core.checks import positive, scalar
from wadati._core.types import ComplexArray, FloatArray
from wadati.conformal import Affine, ConformalMap
from wadati.conformal.images.sampling import ray_points
from wadati.errors import InputError
from wadati.inversion import MappedProfile
from wadati.inversion.profiles.mapped import flat_offsets, flat_ray

_MOST_RAYS = 6
_MOST_LAYERS = 200
_SHORTEST_RAY = 0.08
"""A profile's ray that spans less than this share of all its offsets is too small to draw."""
_ROOM_BELOW = 1.15
"""The ground reaches this many times as deep as the rays."""
_PROBE = 1e-4
"""A step that is short for any map, and long enough to show how the Earth's map changes."""
_RADII_KM = 100, 1e7
"""A map that changes over a length between these is taken to be that of a sphere, in km."""


@dataclass(frozen=True)
class Scene:
    """A map, rays as rows of complex z, and the block of flat ground that holds them."""

    mapping: ConformalMap
    rays: list[ComplexArray]
    depth: float
    span: tuple[float, float]
    in_km: bool
    levels: FloatArray
    """The x of the surface and of each layer's base."""
    across: FloatArray
    """The y of the lines across the layers, which make near squares."""
    phases: list[str]
    """The wave of each ray; P if it is not known."""

    def deepest(self) -> ComplexArray:
        """The deepest point of each ray that has one between its ends."""
        points = []
        for ray in self.rays:
            lowest = np.flatnonzero(ray.real <= ray.real.min() + 1e-12 * self.depth)
            if 0 < (at := lowest[len(lowest) // 2]) < len(ray) - 1:
                points.append(ray[at])
        return np.array(points, dtype=complex)

    def crossing(self) -> tuple[complex, complex] | None:
        """Where the deepest ray last rises through a fairly deep layer, and its heading."""
        if not self.rays:
            return None
        ray = min(self.rays, key=lambda points: points.real.min())
        for level in sorted(self.levels[1:], key=lambda x: abs(x - 0.65 * ray.real.min())):
            for at in np.flatnonzero((ray.real[:-1] < level) & (ray.real[1:] >= level))[-1:]:
                step = ray[at + 1] - ray[at]
                return ray[at] + step * (level - ray.real[at]) / step.real, step / abs(step)
        return None


def _gradient_rays(depth: float, start: float, end: float) -> list[ComplexArray]:
    """Rays in a linear gradient: arcs of circles whose centres lie on one line above the ground."""
    half = 0.45 * (end - start)
    sagitta = min(0.85 * depth, 0.6 * half)
    height = (half**2 - sagitta**2) / (2 * sagitta)
    rays = []
    for half_chord in half * np.array([0.4, 0.6, 0.8, 1]):
        angle = np.arctan2(half_chord, height) * np.linspace(1, -1, 201)
        centre = height + 1j * (start + 0.05 * (end - start) + half_chord)
        rays.append(centre - np.hypot(half_chord, height) * np.exp(1j * angle))
    return rays


def _points(ray: object) -> ComplexArray:
    points = ray_points(ray)
    points = np.asarray(ray) if points is None else points
    if points.ndim != 1 or len(points) < 2 or points.dtype.kind != "c":
        raise InputError("rays must be a list of arrivals or paths, or of rows of complex z.")
    return points


def _profile_rays(profile: MappedProfile) -> list[ComplexArray]:
    """A few of a profile's rays, which emerge at nearly even distances."""
    offsets = flat_offsets(profile)
    even = np.linspace(min(offsets.min(), 0), max(offsets.max(), 0), _MOST_RAYS + 1)
    chosen = np.unique(np.abs(offsets[:, None] - even).argmin(axis=0))
    return [flat_ray(profile, i) for i in chosen if abs(offsets[i]) > _SHORTEST_RAY * np.ptp(even)]


def _length_scale(mapping: ConformalMap) -> float:
    """The length over which the map changes: the radius for a planet's, and 1 for any other."""
    near = mapping.derivative(_PROBE * np.array([-1 + 1j, -2 + 1j]))
    with np.errstate(all="ignore"):
        length = float(_PROBE / np.abs(np.log(near[1] / near[0])))
    return length if _RADII_KM[0] < length < _RADII_KM[1] else 1.0


def scene_of(
    subject: ConformalMap | MappedProfile | None,
    rays: Sequence[object] | None,
    depth: float | None,
    span: tuple[float, float] | None,
    layers: int,
) -> Scene:
    """The scene for a map, or for the result of inverting through one."""
    if rays is not None:
        rays = list(rays) if np.iterable(rays) else [rays]
    in_km = rays is not None and any(not isinstance(ray, np.ndarray) for ray in rays)
    paths = None if rays is None else [_points(ray) for ray in rays]
    if isinstance(subject, MappedProfile):
        paths = _profile_rays(subject) if paths is None else paths
        subject, in_km = subject.mapping, True
    mapping = Affine(1) if subject is None else subject
    if not isinstance(mapping, ConformalMap):
        raise InputError(f"{subject!r:.60} is neither a conformal map nor a mapped profile.")
    unit = _length_scale(mapping)
    points = np.concatenate(paths) if paths else np.array([0, unit * (-1 / _ROOM_BELOW + 2j)])
    if span is None:
        margin = 0.06 * (np.ptp(points.imag) or np.ptp(points.real)) * bool(paths)
        span = points.imag.min() - margin, points.imag.max() + margin
    if np.shape(span) != (2,) or scalar(span[0], "span") >= scalar(span[1], "span"):
        raise InputError(f"span is {span!r}, but must be the least and the greatest y.")
    if depth is None:
        depth = max(-_ROOM_BELOW * points.real.min(), 0.1 * (span[1] - span[0]))
    depth = float(positive(depth, "depth"))
    paths = _gradient_rays(depth, *span) if paths is None else paths
    if layers not in range(1, _MOST_LAYERS + 1):
        raise InputError(
            f"layers is {layers!r}, but must be a whole number from 1 to {_MOST_LAYERS}."
        )
    span, layers = (float(span[0]), float(span[1])), int(layers)
    columns = np.clip(round(layers * np.ptp(span) / depth), 2, 6 * layers)
    levels, across = np.linspace(0, -depth, layers + 1), np.linspace(*span, columns + 1)
    phases = [getattr(ray, "phase", "P") for ray in (paths if rays is None else rays)]
    return Scene(mapping, paths, depth, span, in_km or unit > 1, levels, across, phases)
