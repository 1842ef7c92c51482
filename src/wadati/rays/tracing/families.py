"""All the rays of one wave between two depths that turn on the same side of them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wadati._core.types import FloatArray, IntArray, Pair
from wadati.rays.flat.caustics import refine_caustics
from wadati.rays.flat.head_waves import HeadWaves, head_waves
from wadati.rays.flat.layers import FlatLayers, RayEnds
from wadati.rays.flat.ranges import range_maximum
from wadati.rays.flat.shooting import bracket, shoot
from wadati.rays.flat.tau_table import FINE_FRACTIONS, SampledCurves, from_angle
from wadati.rays.flat.traced_rays import RayKind, TracedRays, ray_kinds
from wadati.rays.profiles.profile import Profile
from wadati.rays.tracing.first_arrivals import direction

_FARTHEST_KM = 1e6
"""In flat ground, a ray that is shot and goes farther than this is horizontal, and never lands."""


@dataclass(frozen=True, eq=False)
class RayFamily:
    """Direct and diving rays or, if ``mirrored``, those that turn above both ends.

    ``part`` is the run of solid layers that holds the source and the receiver. With ``secondary``,
    every discontinuity also reflects at any angle and carries a head wave.
    """

    phase: str
    part: Profile
    source: float
    receiver: float
    secondary: bool
    mirrored: bool

    @property
    def layers(self) -> FlatLayers:
        """The flat layers in which these rays dive."""
        return self.part.flat.mirror_image if self.mirrored else self.part.flat

    @cached_property
    def ends(self) -> RayEnds:
        """The one pair of ends, in those layers."""
        shallow, deep = np.sort([[self.source], [self.receiver]], axis=0)
        return self.part.ends(shallow, deep, mirrored=self.mirrored)

    @cached_property
    def curves(self) -> SampledCurves:
        """The sampled curves, without rays that another family or branch already has."""
        layers = self.layers
        curves = self.part.tau_table(mirrored=self.mirrored, fine=True).curves(self.ends)
        refine_caustics(layers, curves, self.ends)
        layer = np.minimum(curves.turning_layer[0, :-1], len(layers) - 1)
        dives = layers.interfaces[layer + 1] > self.ends.lower.depth
        curves.joined[0] &= np.where(layer < 0, not self.mirrored, dives)
        return self._with_partial_reflections(curves) if self.secondary else curves

    def _with_partial_reflections(self, curves: SampledCurves) -> SampledCurves:
        layers, lower = self.layers, self.ends.lower
        jumps = layers.top_speed[1:] != layers.bottom_speed[:-1]
        reflectors = np.flatnonzero(jumps & (layers.interfaces[1:-1] > lower.depth))
        layer = np.repeat(reflectors, len(FINE_FRACTIONS))
        fraction = np.resize(FINE_FRACTIONS, len(layer))
        critical = range_maximum(layers.critical, lower.layer.repeat(len(layer)), layer + 1)
        reference = np.maximum(critical, curves.min_apparent)
        apparent = np.where(fraction == 1, np.inf, from_angle(fraction * np.pi / 2, reference))
        distance, delay = self.trace(apparent, layer)
        rows = apparent[None], distance[None], delay[None], layer[None]
        reflections = SampledCurves(*rows, reference, fraction[None] > 0, min_apparent=np.empty(0))
        return SampledCurves._make(np.hstack(two) for two in zip(curves, reflections, strict=True))

    @cached_property
    def head_waves(self) -> HeadWaves:
        """The head waves, and the horizontal ray in a uniform layer."""
        layers, refractors = self.layers, self.layers.refractors
        if self.secondary:
            jumps_up = 1 + np.flatnonzero(layers.top_speed[1:] > layers.bottom_speed[:-1])
            refractors = np.union1d(refractors, jumps_up)
        waves = head_waves(layers, self.ends, self.curves.min_apparent, refractors)
        keep = (waves.turning_layer >= 0) | (not self.mirrored)
        return HeadWaves._make(field[keep] for field in waves)

    def trace(self, apparent: FloatArray, turning_layer: IntArray) -> Pair:
        """Distance and delay time of rays that turn in the given layers."""
        ends = self.ends.take(np.zeros(len(apparent), np.intp))
        return self.layers.trace(apparent, ends, turning_layer)

    def on_curves(self, distance: FloatArray) -> tuple[TracedRays, IntArray]:
        """The rays of the sampled curves that land at each distance, and the column before each."""
        brackets = bracket(self.curves, np.zeros(len(distance), np.intp), distance)
        ends = self.ends.take(np.zeros_like(brackets.request))
        apparent, time = shoot(self.layers, brackets, ends, 1e-20)
        return brackets.solved(self.layers, apparent, time), brackets.column

    def rays_to(self, distance: FloatArray) -> TracedRays:
        """Every ray that lands at the given distances."""
        rays, _ = self.on_curves(distance)
        rays = rays.join(self.head_waves.arriving(np.zeros(len(distance), np.intp), distance))
        if self.source != self.receiver:
            return rays
        # A receiver at the source has one direct ray, of no length.
        rays = rays.take((rays.distance > 0) | (rays.time > 1e-9))
        request = np.flatnonzero((distance == 0) & (not self.mirrored))
        speed = self.curves.min_apparent[0]
        values = 0.0, 0.0, speed, -1, speed, RayKind.DIRECT
        return rays.join(TracedRays(request, *(np.full(len(request), one) for one in values)))

    def apparent_of(self, takeoff: FloatArray) -> FloatArray:
        """The apparent velocity of rays that leave at angles from straight down, in radians."""
        source = self.part.flat_points(np.full(len(takeoff), self.source), takeoff > np.pi / 2)
        return source.speed / np.maximum(np.sin(takeoff), 1e-30)

    def rays_from(self, takeoff: FloatArray) -> TracedRays:
        """Those of the rays that leave at the given angles which reach the receiver's depth."""
        layers, start, min_apparent = self.layers, self.ends.lower.layer, self.curves.min_apparent
        apparent, up = self.apparent_of(takeoff), takeoff > np.pi / 2
        direct = np.where(up, self.receiver < self.source, self.receiver > self.source)
        layer = np.where(direct, -1, layers.turning_layer(start[0], apparent))
        ours = np.where(direct, not self.mirrored, (up == self.mirrored) & (layer < len(layers)))
        request = np.flatnonzero(ours & (apparent >= min_apparent))
        apparent, layer = apparent[request], layer[request]
        kind = ray_kinds(layers, layer, apparent)
        # The reference velocity is the greatest speed that the ray passes.
        passed = range_maximum(layers.critical, start.repeat(len(layer)), np.maximum(layer, 0))
        at_base = np.where(kind == RayKind.REFLECTED, layers.bottom_speed[layer], 0)
        reference = np.maximum(np.maximum(passed, at_base), min_apparent)
        distance, delay = self.trace(apparent, layer)
        time = delay + distance / apparent
        lands = distance <= (np.pi * self.part.radius if self.part.radius else _FARTHEST_KM)
        return TracedRays(request, distance, time, apparent, layer, reference, kind).take(lands)

    def directions(self, apparent: FloatArray, kind: IntArray) -> Pair:
        """Angles from straight down, and true speeds, in two rows: the source and the receiver."""
        depths = np.array([[self.source], [self.receiver]])
        return direction(self.part, (depths, depths[::-1]), apparent, kind, self.mirrored)

    def turning_depth(self, rays: TracedRays) -> FloatArray:
        """True depth at which rays turn back; for a direct ray, the depth of its deeper end."""
        part, layer = self.part, np.maximum(rays.turning_layer, 0)
        layer = len(self.layers) - 1 - layer if self.mirrored else layer
        near, far = part.interfaces[layer], part.interfaces[layer + 1]
        if self.mirrored:
            near, far = far, near
        reflector, turns = far, rays.kind == RayKind.TURNING
        for _ in range(60 if turns.any() else 0):  # Bisection, to the last digit.
            middle = (near + far) / 2
            beyond = part.flat_speed(part.speed_in(layer, middle), middle) > rays.apparent
            near, far = np.where(beyond, near, middle), np.where(beyond, middle, far)
        depth: FloatArray = np.where(turns, far, reflector)
        if self.mirrored:
            return np.minimum(depth, min(self.source, self.receiver))
        deep = max(self.source, self.receiver)
        return np.where(rays.turning_layer < 0, deep, np.maximum(depth, deep))


def ray_families(
    phase: str, profile: Profile, source: float, receiver: float, secondary: bool
) -> list[RayFamily]:
    """The families of rays from one depth to another: none if a fluid or the core lies between."""
    shallow, deep = np.sort([[source], [receiver]], axis=0)
    return [
        RayFamily(phase, part, source, receiver, secondary, mirrored)
        for part in profile.solid_parts
        if part.contains(shallow, deep)[0]
        for mirrored in ([False, True] if part.has_faster_above(shallow)[0] else [False])
    ]
