"""Speed laws with closed-form rays, and the shells that they fill."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.rays.profiles.profile import Interpolation


@dataclass(frozen=True)
class LinearGradient:
    """v = v₀ + g h, where h is the depth below the top of the shell.

    In flat ground the rays are circular arcs, and T = (2 / g) arsinh(g Δ / 2 v₀).

    Parameters
    ----------
    speed_km_s : float
        v₀, the speed at the top of the shell.
    gradient_per_s : float
        g, in km/s per km; negative if speed falls with depth.
    """

    speed_km_s: float
    gradient_per_s: float
    _interpolation: ClassVar[Interpolation] = Interpolation.LINEAR

    def _speed(self, depth: FloatArray, top: float, radius: float | None) -> FloatArray:
        return self.speed_km_s + self.gradient_per_s * (depth - top)


@dataclass(frozen=True)
class SquareRootLaw:
    """v = v₀ √(1 + h / L), where h is the depth below the top of the shell.

    In flat ground the rays are cycloids. In a sphere they have no closed form, and the shell is
    cut into linear layers that follow the law to one part in a million.

    Parameters
    ----------
    speed_km_s : float
        v₀, the speed at the top of the shell.
    scale_km : float
        L, the depth over which v² doubles; negative if speed falls with depth.
    """

    speed_km_s: float
    scale_km: float
    _interpolation: ClassVar[Interpolation] = Interpolation.SQUARE_ROOT

    def _speed(self, depth: FloatArray, top: float, radius: float | None) -> FloatArray:
        return self.speed_km_s * np.sqrt(1 + (depth - top) / self.scale_km)


@dataclass(frozen=True)
class PowerLaw:
    """v = v₀ (r₀ / r)^K, where r₀ is the radius of the shell's top.

    A ray that leaves the top at e₀ below the horizontal returns at Δ = 2 e₀ / (K + 1) after
    T = 2 r₀ sin e₀ / ((K + 1) v₀) (Sagisaka and Takehana 1935). It needs a sphere.

    Parameters
    ----------
    speed_km_s : float
        v₀, the speed at the top of the shell.
    exponent : float
        K. It is 0 for a constant speed, and positive if speed rises with depth.
    """

    speed_km_s: float
    exponent: float
    _interpolation: ClassVar[Interpolation] = Interpolation.POWER

    def _speed(self, depth: FloatArray, top: float, radius: float | None) -> FloatArray:
        radius = _need_sphere(self, radius)
        return self.speed_km_s * ((radius - top) / (radius - depth)) ** self.exponent


@dataclass(frozen=True)
class QuadraticLaw:
    """v = a - b (r / r₀)², where r₀ is the radius of the shell's top, so a - b is the speed there.

    The rays are circular arcs. Kawasumi and Honma (1935) give a and b in units of r₀ per second:
    multiply theirs by r₀ in km. It needs a sphere.

    Parameters
    ----------
    a_km_s : float
        a, the speed that the law would reach at the centre.
    b_km_s : float
        b, the rise in speed from the top of the shell to the centre.
    """

    a_km_s: float
    b_km_s: float
    _interpolation: ClassVar[Interpolation] = Interpolation.QUADRATIC

    def _speed(self, depth: FloatArray, top: float, radius: float | None) -> FloatArray:
        radius = _need_sphere(self, radius)
        return self.a_km_s - self.b_km_s * ((radius - depth) / (radius - top)) ** 2


SpeedLaw = LinearGradient | SquareRootLaw | PowerLaw | QuadraticLaw


@dataclass(frozen=True)
class Shell:
    """A layer for :meth:`Model.from_shells`, which runs down to the top of the next.

    Parameters
    ----------
    top_km : float
        Depth of its top.
    vp : float or law
        The P speed: a constant in km/s, or a :class:`LinearGradient`, :class:`SquareRootLaw`,
        :class:`PowerLaw` or :class:`QuadraticLaw`.
    vs : float or law, optional
        The S speed likewise, and 0 in a fluid. Give it for every shell of a model, or for none.
    """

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
