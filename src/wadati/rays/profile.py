"""One wave's speed against depth, and the flat stack that it maps to."""

from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property

import numpy as np

from wadati._core.types import FloatArray, IntArray
from wadati.conformal.flattening import flatten_depth, flatten_speed
from wadati.rays.fan import Fan
from wadati.rays.stack import Law, Mask, Place, Stack


class Shape(IntEnum):
    """How speed runs between the top and the bottom of a layer."""

    LINEAR = 0  # v is linear in depth
    SQUARE_ROOT = 1  # v² is linear in depth
    POWER = 2  # ln v is linear in ln r
    QUADRATIC = 3  # v is linear in r²


@dataclass(frozen=True, eq=False)
class Profile:
    """Layers between ``faces`` (true depths), in a sphere or, without a radius, flat ground."""

    faces: FloatArray
    top_speed: FloatArray
    bottom_speed: FloatArray
    shape: IntArray
    radius: float | None
    _fans: dict[tuple[bool, bool], Fan] = field(default_factory=dict, repr=False)

    def layer(self, depth: FloatArray, *, above: bool | Mask = False) -> IntArray:
        """The layer that holds each depth: on a face the lower one, unless ``above``."""
        inner = self.faces[1:-1]
        return np.where(above, inner.searchsorted(depth), inner.searchsorted(depth, "right"))

    def speed(self, depth: FloatArray, layer: IntArray) -> FloatArray:
        """True speed at depths within the given layers."""
        top, bottom = self.faces[layer], self.faces[layer + 1]
        first, second = self.top_speed[layer], self.bottom_speed[layer]
        share = (depth - top) / (bottom - top)
        speed = first + share * (second - first)
        shape = self.shape[layer]
        if shape.any():
            root = np.sqrt(np.abs(first**2 + share * (second**2 - first**2)))
            speed = np.where(shape == Shape.SQUARE_ROOT, root, speed)
        if shape.any() and self.radius:
            outer, here, inner = self.radius - top, self.radius - depth, self.radius - bottom
            with np.errstate(all="ignore"):  # Fluid layers give 0 / 0, and are not power laws.
                power = first * (second / first) ** (np.log(here / outer) / np.log(inner / outer))
            quadratic = first + (second - first) * share * (outer + here) / (outer + inner)
            speed = np.where(shape == Shape.POWER, power, speed)
            speed = np.where(shape == Shape.QUADRATIC, quadratic, speed)
        return np.where(depth == bottom, second, speed)

    @property
    def jumps(self) -> FloatArray:
        """The depths of the discontinuities."""
        return self.faces[1:-1][self.top_speed[1:] != self.bottom_speed[:-1]]

    def at(self, depth: FloatArray, above: bool = False) -> FloatArray:
        """True speed at any depths."""
        return self.speed(depth, self.layer(depth, above=above))

    def flat_depth(self, depth: FloatArray) -> FloatArray:
        return flatten_depth(depth, self.radius) if self.radius else depth

    def flat_speed(self, speed: FloatArray, depth: FloatArray) -> FloatArray:
        return flatten_speed(speed, depth, self.radius) if self.radius else speed

    def place(
        self, depth: FloatArray, *, above: bool | Mask = False, mirror: bool = False
    ) -> Place:
        """Where true depths lie in the stack, or in its mirror image."""
        layer, stack = self.layer(depth, above=above), self.stack
        speed = self.flat_speed(self.speed(depth, layer), depth)
        slowest = np.minimum(stack.top_speed, stack.bottom_speed)
        speed = np.clip(speed, slowest[layer], stack.fastest[layer])
        if mirror:
            return Place(len(stack) - 1 - layer, speed, -self.flat_depth(depth))
        return Place(layer, speed, self.flat_depth(depth))

    def ends(
        self, shallow: FloatArray, deep: FloatArray, *, mirror: bool = False
    ) -> tuple[Place, Place]:
        """The upper and lower end of rays. An end on a face belongs to the layer between them.

        Two ends on one face belong to the layer beyond it, unless it can carry a head wave.
        """
        over, under = self.at(deep, above=True), self.at(deep)
        level = deep == shallow
        if mirror:
            above = level & (over <= under)
            upper = self.place(deep, above=~level | above, mirror=True)
            return upper, self.place(shallow, above=above, mirror=True)
        above = level & (under > over)
        return self.place(shallow, above=above), self.place(deep, above=~level | above)

    def under_lid(self, shallow: FloatArray) -> Mask:
        """Whether something faster lies above, so that a ray may arch up and come down again."""
        if not self.stack.has_inversion:
            return np.zeros(len(shallow), bool)
        place = self.place(shallow)
        overhead = np.maximum.accumulate(np.r_[0, self.stack.fastest])[place.layer]
        return np.maximum(overhead, self.stack.top_speed[place.layer]) > place.speed

    def fan(self, *, mirror: bool = False, fine: bool = False) -> Fan:
        """The tabulated rays, made on first use."""
        if (mirror, fine) not in self._fans:
            stack = self.stack.upside_down() if mirror else self.stack
            self._fans[mirror, fine] = Fan(stack, fine=fine)
        return self._fans[mirror, fine]

    def part(self, start: int, stop: int) -> "Profile":
        """The layers from ``start`` up to ``stop``."""
        return replace(
            self,
            faces=self.faces[start : stop + 1],
            top_speed=self.top_speed[start:stop],
            bottom_speed=self.bottom_speed[start:stop],
            shape=self.shape[start:stop],
            _fans={},
        )

    def down_to(self, depth: float) -> "Profile":
        """The profile cut off at a depth."""
        cut = np.array([depth])
        layer = self.layer(cut, above=True)
        part = self.part(0, int(layer[0]) + 1)
        speeds = np.r_[part.bottom_speed[:-1], self.speed(cut, layer)]
        return replace(part, faces=np.r_[part.faces[:-1], cut], bottom_speed=speeds)

    @cached_property
    def solid_parts(self) -> list["Profile"]:
        """The runs of layers that carry the wave, which fluid layers keep apart."""
        solid = np.r_[False, (self.top_speed > 0) & (self.bottom_speed > 0), False]
        return [self.part(*run) for run in np.flatnonzero(np.diff(solid)).reshape(-1, 2)]

    @cached_property
    def stack(self) -> Stack:
        """The flat layers with the same rays and times, each with its own closed form."""
        faces = self.flat_depth(self.faces)
        top = self.flat_speed(self.top_speed, self.faces[:-1])
        bottom = self.flat_speed(self.bottom_speed, self.faces[1:])
        height, rise = np.diff(faces), self.bottom_speed - self.top_speed
        if self.radius:
            outer, inner = self.radius - self.faces[:-1], self.radius - self.faces[1:]
            b = rise / (np.diff(self.faces) * (outer + inner))
            cases = [
                (self.shape == Shape.POWER) | (np.abs(rise) < 1e-8 * self.top_speed),
                self.shape == Shape.QUADRATIC,
            ]
            law = np.select(cases, [Law.POWER, Law.QUADRATIC_SHELL], Law.LINEAR_SHELL)
            bend = 4 * (self.top_speed + b * outer**2) * b * self.radius**2
            shift = self.radius * rise / np.diff(self.faces)
            rate = np.abs(1 / self.radius + np.log1p(rise / self.top_speed) / height)
            parameter = np.select(cases, [rate, bend], shift)
        else:
            root = self.shape == Shape.SQUARE_ROOT
            law = np.where(root, Law.SQUARE_ROOT, Law.LINEAR)
            parameter = np.abs(rise) / height * np.where(root, (top + bottom) / 2, 1)
        level = np.abs(bottom - top) < 1e-10 * top
        law, bottom = np.where(level, Law.UNIFORM, law), np.where(level, top, bottom)
        return Stack(faces, top, bottom, law, parameter, self.radius or np.inf)
