"""Speed laws with closed-form rays, and the shells that they fill."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.rays.profile import Shape


@dataclass(frozen=True)
class LinearGradient:
    """v = v₀ + g h, where h is the depth below the top of the shell.

    In flat ground the rays are circular arcs, and T = (2 / g) arsinh(g Δ / 2 v₀).
    """

    speed_km_s: float
    gradient_per_s: float
    _shape: ClassVar[Shape] = Shape.LINEAR

    def _speed(self, depth: FloatArray, top: float, radius: float | None) -> FloatArray:
        return self.speed_km_s + self.gradient_per_s * (depth - top)


@dataclass(frozen=True)
class SquareRootLaw:
    """v = v₀ √(1 + h / L), where h is the depth below the top of the shell and L is ``scale_km``.

    In flat ground the rays are cycloids. In a sphere they have no closed form, and the shell is
    cut into linear layers that follow the law to one part in a million.
    """

    speed_km_s: float
    scale_km: float
    _shape: ClassVar[Shape] = Shape.SQUARE_ROOT

    def _speed(self, depth: FloatArray, top: float, radius: float | None) -> FloatArray:
        return self.speed_km_s * np.sqrt(1 + (depth - top) / self.scale_km)


@dataclass(frozen=True)
class PowerLaw:
    """v = v₀ (r₀ / r)^K, where r₀ is the radius of the shell's top and K is ``exponent``.

    A ray that leaves the top at e₀ below the horizontal returns at Δ = 2 e₀ / (K + 1) after
    T = 2 r₀ sin e₀ / ((K + 1) v₀) (Sagisaka and Takehana 1935).
    """

    speed_km_s: float
    exponent: float
    _shape: ClassVar[Shape] = Shape.POWER

    def _speed(self, depth: FloatArray, top: float, radius: float | None) -> FloatArray:
        radius = _need_sphere(self, radius)
        return self.speed_km_s * ((radius - top) / (radius - depth)) ** self.exponent


@dataclass(frozen=True)
class QuadraticLaw:
    """v = a - b (r / r₀)², where r₀ is the radius of the shell's top, so a - b is the speed there.

    The rays are circular arcs. Kawasumi and Honma (1935) give a and b in units of r₀ per second:
    multiply theirs by r₀ in km.
    """

    a_km_s: float
    b_km_s: float
    _shape: ClassVar[Shape] = Shape.QUADRATIC

    def _speed(self, depth: FloatArray, top: float, radius: float | None) -> FloatArray:
        radius = _need_sphere(self, radius)
        return self.a_km_s - self.b_km_s * ((radius - depth) / (radius - top)) ** 2


SpeedLaw = LinearGradient | SquareRootLaw | PowerLaw | QuadraticLaw


@dataclass(frozen=True)
class Shell:
    """A layer from ``top_km`` down to the next shell. Each speed is a law or a constant in km/s."""

    top_km: float
    vp: SpeedLaw | float
    vs: SpeedLaw | float | None = None


def _need_sphere(law: SpeedLaw, radius: float | None) -> float:
    if radius is None:
        raise InputError(
            f"{type(law).__name__} depends on the radius, and a flat model has none. "
            "Leave out flat=True, or use LinearGradient or SquareRootLaw."
        )
    return radius
