"""The exponential, logarithm, power and hyperbolic cosine, and Honma's two maps of the Earth."""

import cmath
import math
from dataclasses import KW_ONLY, dataclass

import numpy as np

from wadati._core.checks import positive, scalar
from wadati._core.types import ComplexArray, Expr
from wadati.conformal.complex_numbers import as_rational, coefficient, show_complex
from wadati.conformal.flattening import EARTH_RADIUS_KM
from wadati.conformal.images.sampling import AnyCurve
from wadati.conformal.maps.base import ConformalMap, InverseMap, Stage
from wadati.conformal.maps.mobius import Affine
from wadati.errors import InputError
from wadati.geometry import Arc, Circle, HalfLine, Line, Segment, Spiral
from wadati.geometry.shapes.complex_points import as_complex

_AXIS_TOLERANCE = 1e-14
"""A direction within this angle of an axis, in radians, is along it but for rounding."""
_LARGEST_EXPONENT = 700
"""The exponential of a larger number is close to overflow."""


def _is_horizontal(step: complex) -> bool:
    return abs(step.imag) <= _AXIS_TOLERANCE * abs(step)


def _logarithm(z: ComplexArray, cut_deg: float) -> ComplexArray:
    """The logarithm whose angle lies in (cut - 360°, cut]."""
    value = np.log(z + 0)  # Adding 0 clears a negative zero, which would pick the other side.
    turns = np.floor((math.radians(cut_deg) - value.imag) / (2 * np.pi))
    return np.asarray(value + 2j * np.pi * turns)


def _log_formula(z: Expr, cut_deg: float) -> Expr:
    import sympy

    rotation = sympy.I * sympy.pi * as_rational(cut_deg - 180) / 180
    return sympy.log(z * sympy.exp(-rotation)) + rotation


@dataclass(frozen=True, repr=False)
class Exp(ConformalMap):
    """w = e^(rate z). ``Exp()`` turns flat layers into shells; ``Exp(-1)`` into an atmosphere.

    Parameters
    ----------
    rate : complex, default 1
        The factor of z, in the reciprocal of its unit. It must not be 0.

    Examples
    --------
    >>> Exp()(Line((0, 0), direction=(0, 1)))
    Circle(Point(0, 0), radius=1)
    >>> Exp()(Line((0, 0), direction=(1, 2)))
    Spiral(radius=1.0, growth=0.5)
    """

    rate: complex = 1

    def __post_init__(self) -> None:
        object.__setattr__(self, "rate", coefficient(self.rate, "The rate"))
        if not self.rate:
            raise InputError("The rate is 0, which sends every point to 1. Give another rate.")

    def __repr__(self) -> str:
        return f"Exp({'' if self.rate == 1 else show_complex(self.rate)})"

    def _value(self, z: ComplexArray) -> ComplexArray:
        return np.exp(self.rate * z)

    def _derivative(self, z: ComplexArray) -> ComplexArray:
        return self.rate * np.exp(self.rate * z)

    def _formula(self, z: Expr) -> Expr:
        import sympy

        return sympy.exp(as_rational(self.rate) * z)

    def _as_data(self) -> tuple[Stage, ...]:
        return (("exp", self.rate.real, self.rate.imag),)

    @property
    def inverse(self) -> ConformalMap:
        """The principal logarithm, over the rate."""
        return Log() if self.rate == 1 else Affine(1 / self.rate) @ Log()

    def _exact_image(self, shape: object) -> AnyCurve | None:
        if isinstance(shape, Line):
            start, step = (self.rate * as_complex(p) for p in (shape.point, shape.direction))
            if _is_horizontal(step):
                return HalfLine((0, 0), direction=cmath.exp(1j * start.imag))
            growth = 0 if _is_horizontal(1j * step) else step.real / step.imag
            if abs(log_radius := start.real - growth * start.imag) < _LARGEST_EXPONENT:
                radius = math.exp(log_radius)
                return Spiral(radius, growth) if growth else Circle((0, 0), radius)
        if isinstance(shape, Segment):
            start, end = (self.rate * as_complex(p) for p in (shape.start, shape.end))
            if max(abs(start.real), abs(end.real)) > _LARGEST_EXPONENT:
                return None
            if _is_horizontal(end - start):
                return Segment(cmath.exp(start), cmath.exp(end))
            if _is_horizontal(1j * (end - start)):
                circle = Circle((0, 0), math.exp(start.real))
                sweep = math.degrees((end - start).imag)
                return circle if abs(sweep) >= 360 else Arc(circle, math.degrees(start.imag), sweep)
        return None


@dataclass(frozen=True)
class Log(ConformalMap):
    """w = log z, with its branch cut along the direction ``cut_deg``.

    A polygon that holds 0 has an endless image. That is cut short, by leaving out the points that
    are nearer to 0 than 1e-10 of the polygon's size.

    Parameters
    ----------
    cut_deg : float, default 180
        The direction of the branch cut, in degrees anticlockwise from the x axis.

    Examples
    --------
    >>> Log(cut_deg=360)(Circle((0, 0), 1))
    Segment(Point(0, 0), Point(0, 6.2831853))
    """

    _: KW_ONLY
    cut_deg: float = 180

    def __post_init__(self) -> None:
        object.__setattr__(self, "cut_deg", float(scalar(self.cut_deg, "cut_deg")))

    def _value(self, z: ComplexArray) -> ComplexArray:
        return _logarithm(z, self.cut_deg)

    def _derivative(self, z: ComplexArray) -> ComplexArray:
        return 1 / z

    def _formula(self, z: Expr) -> Expr:
        return _log_formula(z, self.cut_deg)

    def _as_data(self) -> tuple[Stage, ...]:
        return (("log", self.cut_deg),)

    def _branch_cuts(self) -> list[tuple[complex, complex]]:
        return [(0, cmath.rect(1, math.radians(self.cut_deg)))]

    @property
    def inverse(self) -> ConformalMap:
        """The exponential."""
        return Exp()

    @property
    def branch(self) -> str:
        """The range of angles taken."""
        return f"{self.cut_deg - 360:g}° < arg ≤ {self.cut_deg:g}°"

    def _exact_image(self, shape: object) -> AnyCurve | None:
        if isinstance(shape, Circle) and not as_complex(shape.centre):
            end = complex(math.log(shape.radius), math.radians(self.cut_deg))
            return Segment(end - 2j * math.pi, end)
        if isinstance(shape, HalfLine) and not as_complex(shape.start):
            return Line((0, self(as_complex(shape.direction)).imag), direction=(1, 0))
        return None


@dataclass(frozen=True)
class Power(ConformalMap):
    """w = z^exponent, with angles taken in (``cut_deg`` - 360°, ``cut_deg``].

    It turns straight rays into those of v ∝ r^(1 - 1/exponent).

    Parameters
    ----------
    exponent : float
        Any real number but 0. A whole one needs no branch cut.
    cut_deg : float, default 180
        The direction of the branch cut, in degrees anticlockwise from the x axis.

    Examples
    --------
    >>> print(Power(0.5)(-4).round(12))
    2j
    """

    exponent: float
    _: KW_ONLY
    cut_deg: float = 180

    def __post_init__(self) -> None:
        for name in ("exponent", "cut_deg"):
            object.__setattr__(self, name, float(scalar(getattr(self, name), name)))
        if not self.exponent:
            raise InputError("The exponent is 0, which sends every point to 1. Give another.")

    def _power(self, z: ComplexArray, exponent: float) -> ComplexArray:
        angle = _logarithm(np.where(z == 0, 1, z), self.cut_deg).imag
        return np.asarray(np.abs(z) ** exponent * np.exp(1j * exponent * angle))

    def _value(self, z: ComplexArray) -> ComplexArray:
        return self._power(z, self.exponent)

    def _derivative(self, z: ComplexArray) -> ComplexArray:
        return self.exponent * self._power(z, self.exponent - 1)

    def _formula(self, z: Expr) -> Expr:
        import sympy

        if self.cut_deg == 180 or not self._branch_cuts():
            return z ** as_rational(self.exponent)
        return sympy.exp(as_rational(self.exponent) * _log_formula(z, self.cut_deg))

    def _as_data(self) -> tuple[Stage, ...]:
        return (("power", self.exponent, self.cut_deg),)

    def _branch_cuts(self) -> list[tuple[complex, complex]]:
        return Log(cut_deg=self.cut_deg)._branch_cuts() if self.exponent % 1 else []

    @property
    def inverse(self) -> ConformalMap:
        """The reciprocal power. It undoes this map about the direction opposite the cut."""
        return Power(1 / self.exponent, cut_deg=180 + self.exponent * (self.cut_deg - 180))

    @property
    def branch(self) -> str:
        """The range of angles taken."""
        return Log(cut_deg=self.cut_deg).branch if self._branch_cuts() else "single-valued"

    def _exact_image(self, shape: object) -> AnyCurve | None:
        if isinstance(shape, Circle) and not as_complex(shape.centre):
            circle = Circle((0, 0), float(shape.radius) ** self.exponent)
            start, sweep = self.exponent * (self.cut_deg - 360), self.exponent * 360
            return circle if abs(sweep) >= 360 else Arc(circle, start, sweep)
        if isinstance(shape, HalfLine) and not as_complex(shape.start):
            return HalfLine((0, 0), direction=self(as_complex(shape.direction)))
        return None


@dataclass(frozen=True)
class Cosh(ConformalMap):
    """w = cosh z. Each layer x = constant becomes an ellipse with foci ±1.

    Flat ground, x = 0, would collapse onto the segment between the foci, so shift it first:
    ``Cosh() @ Affine(1, 1.2)`` has the ellipse of semi-axes cosh 1.2 and sinh 1.2 as its surface.
    """

    def _value(self, z: ComplexArray) -> ComplexArray:
        return np.cosh(z)

    def _derivative(self, z: ComplexArray) -> ComplexArray:
        return np.sinh(z)

    def _formula(self, z: Expr) -> Expr:
        import sympy

        return sympy.cosh(z)

    def _as_data(self) -> tuple[Stage, ...]:
        return (("cosh",),)

    def _one_period(self, shape: object) -> object:
        if isinstance(shape, Line) and _is_horizontal(1j * as_complex(shape.direction)):
            return Segment((shape.point.x, -math.pi), (shape.point.x, math.pi))
        return shape

    @property
    def inverse(self) -> ConformalMap:
        """The principal inverse, with x ≥ 0 and -π < y ≤ π."""
        return Arcosh(self)


class Arcosh(InverseMap):
    """The principal inverse of :class:`Cosh`."""

    def _value(self, z: ComplexArray) -> ComplexArray:
        return np.arccosh(z + 0)

    def _formula(self, z: Expr) -> Expr:
        import sympy

        return sympy.acosh(z)

    def _as_data(self) -> tuple[Stage, ...]:
        return (("arcosh",),)

    def _branch_cuts(self) -> list[tuple[complex, complex]]:
        return [(1, -1)]

    @property
    def branch(self) -> str:
        return "x ≥ 0 and -π < y ≤ π, cut along the real axis to the left of 1"


def earth_map(radius_km: float = EARTH_RADIUS_KM) -> ConformalMap:
    """w = R e^(z / R), from flat ground to a round Earth. Its inverse is Earth flattening.

    z = -(flat depth) + i (distance) and w = r e^(iθ) are both in km (Honma 1941, equation 2).

    Parameters
    ----------
    radius_km : float, default 6371
        The radius R of the sphere, in km.

    Returns
    -------
    ConformalMap
        The map, which takes x < 0 to the inside of the sphere.

    Examples
    --------
    >>> print(earth_map().inverse(6371 - 1000).real.round(1))
    -1087.8
    """
    radius = float(positive(radius_km, "radius_km"))
    return Affine(radius) @ Exp(1 / radius)


def atmosphere_map(radius_km: float = EARTH_RADIUS_KM) -> ConformalMap:
    """w = R e^(-z / R), which takes x < 0 to the air round a sphere (Honma 1941, equation 10).

    Parameters
    ----------
    radius_km : float, default 6371
        The radius R of the sphere, in km.

    Returns
    -------
    ConformalMap
        The map, with z and w in km.

    Examples
    --------
    >>> print(abs(atmosphere_map()(-50)).round(1))
    6421.2
    """
    radius = float(positive(radius_km, "radius_km"))
    return Affine(radius) @ Exp(-1 / radius)
