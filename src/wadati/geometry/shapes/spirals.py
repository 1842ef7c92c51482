"""Logarithmic spirals."""

import cmath
import math
from dataclasses import KW_ONLY, dataclass
from typing import Any, Protocol, runtime_checkable

import numpy as np

from wadati._core.checks import floats, positive, scalar
from wadati._core.types import ComplexArray, FloatArray, Geometry, SympyShape
from wadati.errors import InputError
from wadati.geometry.formulas.registry import rule
from wadati.geometry.shapes.base import Bounds, Shape
from wadati.geometry.shapes.complex_points import as_complex
from wadati.geometry.shapes.curves import Curve, sampled_curve
from wadati.geometry.shapes.points import Point, PointLike, point_in
from wadati.geometry.shapes.sampling import FIRST_STEPS, Parametric, checked_bounds

_DRAWN_RADII = 1e-3, 3
"""The part that is drawn lies between these multiples of the radius."""
_DRAWN_TURNS, _MOST_TURNS = 20, 200
"""It is drawn for so many turns each way from θ = 0, and followed for so many to reach a shape."""
_STEPS_PER_TURN = 32
_LARGEST_EXPONENT = 300
"""A radius that changes by a larger power of e may overflow."""


@runtime_checkable
class Number(Protocol):
    """A float or an exact number, in the annotations by which a numerical rule is chosen."""

    def __float__(self) -> float: ...


def as_float(number: Any) -> float:
    """It refuses a number that holds symbols."""
    return float(floats(number))


@dataclass(frozen=True, init=False, repr=False)
class Spiral(Shape):
    """The logarithmic spiral r = ``radius`` e^(``growth`` θ), θ in radians.

    A position on it, as ``point_on`` takes one, is θ in degrees.

    Parameters
    ----------
    radius : float
        The distance from the centre at θ = 0.
    growth : float
        The growth of log r with each radian.
    centre : point-like, default (0, 0)
        The point about which it winds.

    Examples
    --------
    >>> from wadati.geometry import translate
    >>> translate(Spiral(1, 0.2), (3, 0))
    Spiral(radius=1.0, growth=0.2, centre=Point(3, 0))
    """

    _operation = "spiral"
    radius: float
    growth: float
    _: KW_ONLY
    centre: Point

    def __init__(self, radius: float, growth: float, *, centre: PointLike = (0, 0)) -> None:
        vars(self).update(
            radius=float(floats(positive(radius, "The radius"))),
            growth=float(floats(scalar(growth, "The growth"))),
            centre=Point(*floats(point_in(2, centre, "A spiral's centre"))),
        )

    def __repr__(self) -> str:
        centre = f", centre={self.centre!r}" if any(self.centre) else ""
        return f"Spiral(radius={self.radius!r}, growth={self.growth!r}{centre})"

    @property
    def pieces(self) -> tuple[ComplexArray, ...]:
        """Points for drawing, from 1/1000 of ``radius`` to 3 times it, within 20 turns of θ = 0."""
        first, last = self._angles(np.array(_DRAWN_RADII), _DRAWN_TURNS)
        return (self._at(np.linspace(first, last, 8001)),)

    def _at(self, angle: FloatArray) -> ComplexArray:
        offset = self.radius * np.exp((self.growth + 1j) * angle)
        return np.asarray(as_complex(self.centre) + offset)

    def _angles(self, multiples: FloatArray, turns: int) -> FloatArray:
        """Where r is these multiples of the radius, but within so many turns of θ = 0."""
        angles = np.log(multiples) / (self.growth or 1e-9)
        return np.asarray(np.clip(angles, -2 * np.pi * turns, 2 * np.pi * turns))

    def _thumbnail(self) -> str:
        return Curve(self.pieces)._thumbnail()

    def _shapely(self, tolerance: float | None, bounds: Bounds | None) -> Geometry:
        """The part that is drawn, or else as much as lies within the bounds."""
        if bounds is None:
            return sampled_curve([spiral_path(self)], tolerance).to_shapely()
        offsets = np.abs(checked_bounds(bounds).reshape(2, 2) - floats(self.centre))
        reach = float(np.hypot(*offsets.max(axis=0)))
        path = spiral_path(self, _DRAWN_RADII[0] * reach, reach)
        return sampled_curve([path], tolerance, bounds).to_shapely()

    def _sympy(self) -> SympyShape:
        raise InputError("sympy.geometry has no spirals. Use the radius, growth and centre.")


def spiral_path(spiral: Spiral, *distances: float) -> Parametric:
    """The part that is drawn, by θ, and as much more as reaches these distances from the centre."""
    if not spiral.growth:
        return Parametric(spiral._at, np.linspace(0, 2 * np.pi, FIRST_STEPS + 1))
    drawn = spiral._angles(np.array(_DRAWN_RADII), _DRAWN_TURNS)
    further = spiral._angles(np.array([d / spiral.radius for d in distances if d > 0]), _MOST_TURNS)
    first, last = np.r_[drawn, further].min(), np.r_[drawn, further].max()
    steps = max(FIRST_STEPS, math.ceil(_STEPS_PER_TURN * (last - first) / (2 * np.pi)))
    return Parametric(spiral._at, np.linspace(first, last, steps + 1))


def similar_spiral(
    spiral: Spiral, factor: complex, shift: complex, *, mirrored: bool = False
) -> Spiral | None:
    """The image under ``factor z + shift``, with z first conjugated if it is mirrored.

    None if the spiral is so nearly straight that the image's radius would overflow.
    """
    centre, growth = as_complex(spiral.centre), spiral.growth
    if mirrored:
        centre, growth = centre.conjugate(), -growth
    if abs(exponent := -growth * cmath.phase(factor)) > _LARGEST_EXPONENT:
        return None
    radius = spiral.radius * abs(factor) * math.exp(exponent)
    return Spiral(radius, growth, centre=factor * centre + shift)


@rule(kind="numerical")
def spiral(radius: Number, growth: Number, centre: Point) -> Spiral:
    return Spiral(as_float(radius), as_float(growth), centre=centre)


@rule("centre", kind="numerical")
def centre_of_spiral(spiral: Spiral) -> Point:
    return spiral.centre
