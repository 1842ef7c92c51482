"""Affine and Möbius maps, which keep the family of lines and circles."""

import cmath
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from wadati._core.types import Array
from wadati.conformal.base import ConformalMap, brief, exactly
from wadati.conformal.curves import Arc, HalfLine, Spiral, as_complex, constant
from wadati.errors import InputError
from wadati.geometry import Circle, Line, Segment
from wadati.geometry.shapes.circles_and_spheres import clearance

_ON_LOCUS = 1e-12


@dataclass(frozen=True, repr=False)
class Mobius(ConformalMap):
    """w = (a z + b) / (c z + d). Lines and circles go to lines and circles.

    >>> Mobius(0, 1, 1, 0)(Line((1, 0), direction=(0, 1)))
    Circle(Point(0.5, 0), radius=0.5)
    """

    a: complex
    b: complex
    c: complex
    d: complex

    def __post_init__(self) -> None:
        for name in "abcd":
            object.__setattr__(self, name, constant(getattr(self, name), name))
        if abs(self._determinant) <= 1e-15 * abs(self.a * self.d):
            raise InputError(
                f"{self!r} sends every point to one place. Choose coefficients with ad - bc ≠ 0."
            )

    def __repr__(self) -> str:
        return f"Mobius({', '.join(map(brief, (self.a, self.b, self.c, self.d)))})"

    @property
    def _determinant(self) -> complex:
        return self.a * self.d - self.b * self.c

    def _value(self, z: Any) -> Any:
        return (self.a * z + self.b) / (self.c * z + self.d)

    def _slope(self, z: Any) -> Any:
        return self._determinant / (self.c * z + self.d) ** 2

    def _formula(self, z: Any) -> Any:
        a, b, c, d = map(exactly, (self.a, self.b, self.c, self.d))
        return (a * z + b) / (c * z + d)

    @property
    def inverse(self) -> ConformalMap:
        """The inverse, which is again a Möbius map."""
        return _simplest(self.d, -self.b, -self.c, self.a)

    def __matmul__(self, first: ConformalMap) -> ConformalMap:
        if not isinstance(first, Mobius):
            return super().__matmul__(first)
        outer, inner = (np.array([[m.a, m.b], [m.c, m.d]]) for m in (self, first))
        return _simplest(*(outer @ inner).ravel())

    def _exact(self, shape: Any) -> Any:
        if isinstance(shape, Line | Circle):
            return self._whole(shape) if self.c else self._similar(shape)
        if isinstance(shape, Segment | Arc):
            return self._part(shape)
        return None if self.c else self._similar(shape)

    def _similar(self, shape: Any) -> Any:
        factor = self.a / self.d
        if isinstance(shape, Circle):
            return Circle(self._value(as_complex(shape.centre)), abs(factor) * float(shape.radius))
        if isinstance(shape, Line | HalfLine):
            start = as_complex(shape.point if isinstance(shape, Line) else shape.start)
            return type(shape)(self._value(start), direction=factor * as_complex(shape.direction))
        if isinstance(shape, Spiral) and not self.b and abs(shape.growth) < 100:
            shrink = math.exp(-shape.growth * cmath.phase(factor))
            return Spiral(shape.radius * abs(factor) * shrink, shape.growth)
        return None

    def _whole(self, shape: Line | Circle) -> Line | Circle:
        """Write w = a/c + gain / (z - pole), and invert about the pole."""
        pole, far, gain = -self.d / self.c, self.a / self.c, -self._determinant / self.c**2
        if isinstance(shape, Line):
            offset = as_complex(shape.foot(pole)) - pole
            if abs(offset) <= _ON_LOCUS * (abs(pole) + abs(as_complex(shape.point))):
                return Line(far, direction=-gain / as_complex(shape.direction))
            return Circle(far + gain / (2 * offset), abs(gain / (2 * offset)))
        offset, radius = as_complex(shape.centre) - pole, float(shape.radius)
        power = float(shape.power(pole))
        if abs(float(clearance(shape, pole))) <= _ON_LOCUS * (abs(pole) + radius):
            return Line(far + gain / (2 * offset), direction=1j * gain / offset)
        return Circle(far + gain * offset.conjugate() / power, abs(gain / power) * radius)

    def _part(self, shape: Segment | Arc) -> Segment | Arc | None:
        """An arc or segment, unless the pole is on it."""
        shares = np.array([0, 0.5, 1])
        if isinstance(shape, Arc):
            z, whole = shape._at(shares), self._exact(shape.circle)
            if abs(shape.sweep_deg) >= 360:
                return whole
        else:
            z = np.interp(shares, [0, 1], [as_complex(shape.start), as_complex(shape.end)])
        with np.errstate(all="ignore"):
            w: Array = self._value(z)
        if not np.isfinite(w).all() or w[0] == w[2]:
            return None
        if isinstance(shape, Segment):
            whole = self._exact(Line(z[0], direction=z[2] - z[0]))
        if isinstance(whole, Line):
            return Segment(w[0], w[2]) if 0 < ((w[1] - w[0]) / (w[2] - w[0])).real < 1 else None
        start, middle, end = np.angle(w - as_complex(whole.centre), deg=True)
        sweep = (end - start) % 360
        return Arc(whole, start, sweep if (middle - start) % 360 < sweep else sweep - 360)


class Affine(Mobius):
    """w = a z + b: a turn and an enlargement, then a shift.

    >>> Affine(2j, 1)((1, 0))
    Point(1, 2)
    """

    def __init__(self, a: complex, b: complex = 0) -> None:
        super().__init__(a, b, 0, 1)

    def __repr__(self) -> str:
        return f"Affine({brief(self.a)}, {brief(self.b)})"


def _simplest(a: complex, b: complex, c: complex, d: complex) -> Mobius:
    return Mobius(a, b, c, d) if c else Affine(a / d, b / d)
