"""All the rays of one wave between two depths that bend the same way."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wadati._core.types import FloatArray, IntArray
from wadati.rays.caustics import find_caustics
from wadati.rays.earliest import Guided, Kind, guided_waves, kinds
from wadati.rays.fan import FINE_FRACTIONS, Curves, from_angle, to_angle
from wadati.rays.first import direction, holds
from wadati.rays.kernels import Pair
from wadati.rays.profile import Profile
from wadati.rays.shooting import Brackets, bracket, shoot
from wadati.rays.stack import Place, Stack, range_maximum


@dataclass(frozen=True, eq=False)
class Route:
    """Direct and diving rays or, with ``mirror``, those that arch up under a faster lid.

    With ``secondary``, every discontinuity also reflects at any angle and carries a head wave.
    """

    part: Profile
    source: float
    receiver: float
    mirror: bool
    secondary: bool

    @cached_property
    def stack(self) -> Stack:
        return self.part.stack.upside_down() if self.mirror else self.part.stack

    @cached_property
    def _ends(self) -> tuple[Place, Place]:
        shallow, deep = np.sort([[self.source], [self.receiver]], axis=0)
        return self.part.ends(shallow, deep, mirror=self.mirror)

    def ends(self, count: int = 1) -> tuple[Place, Place]:
        """The upper and lower end in the stack, repeated for ``count`` rays."""
        upper, lower = (end.take(np.zeros(count, np.intp)) for end in self._ends)
        return upper, lower

    @cached_property
    def curves(self) -> Curves:
        """The sampled curves, without rays that another route or branch already has."""
        stack, (upper, lower) = self.stack, self.ends()
        curves = self.part.fan(mirror=self.mirror, fine=True).curves(upper, lower)
        find_caustics(stack, curves, upper, lower)
        last = np.minimum(curves.last[0, :-1], len(stack) - 1)
        curves.joined &= np.where(last < 0, not self.mirror, stack.faces[last + 1] > lower.depth)
        return self._with_partial_reflections(curves) if self.secondary else curves

    def _with_partial_reflections(self, curves: Curves) -> Curves:
        stack, (_, lower) = self.stack, self.ends()
        jumps = stack.top_speed[1:] != stack.bottom_speed[:-1]
        last = np.repeat(
            np.flatnonzero(jumps & (stack.faces[1:-1] > lower.depth)), len(FINE_FRACTIONS)
        )
        fraction = np.resize(FINE_FRACTIONS, len(last))
        critical = range_maximum(stack.barrier, self.ends(len(last))[1].layer, last + 1)
        reference = np.maximum(critical, curves.least)
        apparent = np.where(fraction == 1, np.inf, from_angle(fraction * np.pi / 2, reference))
        distance, delay = self.trace(apparent, last)
        return Curves(
            np.hstack([curves.apparent, [apparent]]),
            np.hstack([curves.distance, [distance]]),
            np.hstack([curves.delay, [delay]]),
            np.hstack([curves.joined, [fraction > 0]]),
            np.hstack([curves.last, [last]]),
            np.r_[curves.reference, reference],
            curves.least,
        )

    @cached_property
    def guided(self) -> Guided:
        """The head waves, and the level ray in a uniform layer."""
        stack, guides = self.stack, self.stack.guides
        if self.secondary:
            rises = 1 + np.flatnonzero(stack.top_speed[1:] > stack.bottom_speed[:-1])
            guides = np.union1d(guides, rises)
        waves = guided_waves(stack, *self.ends(), self.curves.least, guides)
        keep = (waves.last >= 0) | (not self.mirror)
        return Guided._make(field[keep] for field in waves)

    def trace(self, apparent: FloatArray, last: IntArray) -> Pair:
        """Distance and delay time of rays that end their descent in the layers ``last``."""
        return self.stack.trace(apparent, *self.ends(len(last)), last)

    def reach(self, distance: FloatArray) -> tuple[Brackets, FloatArray, FloatArray]:
        """Every ray that lands at each distance, with its apparent speed and time."""
        rays = bracket(self.curves, np.zeros(len(distance), np.intp), distance)
        return rays, *shoot(self.stack, rays, *self.ends(len(rays.point)), 1e-20)

    def kinds(self, last: IntArray, reference: FloatArray) -> IntArray:
        return kinds(self.stack, last, reference)

    def angles(self, apparent: FloatArray, kind: IntArray) -> tuple[Pair, Pair]:
        """At the source and at the receiver: the angle from straight down, and the true speed."""
        source, receiver = np.full(len(kind), self.source), np.full(len(kind), self.receiver)
        signed = -kind if self.mirror else kind
        return (
            direction(self.part, source, receiver, apparent, signed),
            direction(self.part, receiver, source, apparent, signed),
        )

    def apex(self, apparent: FloatArray, last: IntArray, kind: IntArray) -> FloatArray:
        """True depth at which rays turn back; for a direct ray, the depth of its deeper end."""
        part = self.part
        layer = np.maximum(last, 0)
        layer = len(self.stack) - 1 - layer if self.mirror else layer
        near, far = part.faces[layer], part.faces[layer + 1]
        if self.mirror:
            near, far = far, near
        face = far
        for _ in range(60 if np.any(kind == Kind.TURNING) else 0):
            middle = (near + far) / 2
            beyond = part.flat_speed(part.speed(middle, layer), middle) > apparent
            near, far = np.where(beyond, near, middle), np.where(beyond, middle, far)
        depth = np.where(kind == Kind.TURNING, far, face)
        if self.mirror:
            return np.minimum(depth, min(self.source, self.receiver))
        deep = max(self.source, self.receiver)
        return np.where(last < 0, deep, np.maximum(depth, deep))

    def deepest(self, apparent: FloatArray, last: IntArray, kind: IntArray) -> FloatArray:
        """True depth of the lowest point of each ray."""
        return np.maximum(self.apex(apparent, last, kind), max(self.source, self.receiver))

    def spreading(
        self,
        time: FloatArray,
        apparent: FloatArray,
        last: IntArray,
        reference: FloatArray,
        kind: IntArray,
    ) -> FloatArray:
        """L = √(cross-section of the ray tube at the receiver / its solid angle at the source).

        L² = (r / R)² R sin Δ |dX/dp| cos i₁ cos i₂ / (p V₁²), with flattened X and V. The limits
        of level and vertical rays are taken by tilting them a little and scaling back by the time.
        """
        stack = self.stack
        limit = np.where(kind == Kind.TURNING, stack.bottom_speed[last], np.inf)
        span = to_angle(limit, reference)
        margin = np.minimum(2e-5, span / 4)
        angle = np.clip(to_angle(apparent, reference), margin, span - margin)
        step = np.minimum(np.maximum(1e-5 * angle, 1e-10 / angle), margin / 2)
        rays = [from_angle(angle + shift, reference) for shift in (-step, 0, step)]
        (before, _), (here, delay), (after, _) = (self.trace(ray, last) for ray in rays)
        rate = np.abs((after - before) / (1 / rays[2] - 1 / rays[0]))
        (takeoff, speed), (landing, _) = self.angles(rays[1], kind)
        radius = self.part.radius
        width = np.abs(radius * np.sin(here / radius)) if radius else here
        area = width * rate * np.abs(np.cos(takeoff) * np.cos(landing)) * rays[1]
        scale = 1 - self.receiver / radius if radius else 1
        untilt = time / (delay + here / rays[1])
        return np.sqrt(area) * scale * untilt / self.part.flat_speed(speed, np.array(self.source))


def routes(profile: Profile, source: float, receiver: float, secondary: bool) -> list[Route]:
    """The ways from one depth to another: none if a fluid or the core lies between."""
    shallow, deep = np.sort([[source], [receiver]], axis=0)
    found = []
    for part in profile.solid_parts:
        if holds(part, shallow, deep)[0]:
            found.append(Route(part, source, receiver, False, secondary))
            if part.under_lid(shallow)[0]:
                found.append(Route(part, source, receiver, True, secondary))
    return found
