"""Affine and Möbius maps, which keep the family of lines and circles."""

import cmath
import math
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from wadati._core.types import ComplexArray, Expr
from wadati.conformal.complex_numbers import as_rational, coefficient, show_complex
from wadati.conformal.images.sampling import AnyCurve
from wadati.conformal.maps.base import ConformalMap, Stage
from wadati.errors import InputError
from wadati.geometry import (
    Arc,
    Circle,
    Ellipse,
    HalfLine,
    Hyperbola,
    Line,
    Parabola,
    Polygon,
    Segment,
    Spiral,
    homothety,
    rotate,
    translate,
)
from wadati.geometry.formulas.registry import Setting
from wadati.geometry.operations.parametrising import arc_path
from wadati.geometry.shapes.base import holds_exact
from wadati.geometry.shapes.complex_points import as_complex
from wadati.geometry.shapes.performing import perform
from wadati.geometry.shapes.spirals import similar_spiral

_Z = TypeVar("_Z", complex, ComplexArray)


@dataclass(frozen=True, repr=False)
class Mobius(ConformalMap):
    """w = (a z + b) / (c z + d). Lines and circles go to lines and circles.

    Parameters
    ----------
    a, b, c, d : complex
        The coefficients, with ad - bc ≠ 0.

    Examples
    --------
    >>> Mobius(0, 1, 1, 0)(Line((1, 0), direction=(0, 1)))
    Circle(Point(0.5, 0), radius=0.5)
    """

    a: complex
    b: complex
    c: complex
    d: complex

    def __post_init__(self) -> None:
        for name in "abcd":
            object.__setattr__(self, name, coefficient(getattr(self, name), name))
        if abs(self._determinant) <= 1e-15 * abs(self.a * self.d):
            raise InputError(
                f"{self!r} sends every point to one place. Choose coefficients with ad - bc ≠ 0."
            )

    def __repr__(self) -> str:
        return f"Mobius({', '.join(map(show_complex, (self.a, self.b, self.c, self.d)))})"

    @property
    def _determinant(self) -> complex:
        return self.a * self.d - self.b * self.c

    def _value(self, z: _Z) -> _Z:
        return (self.a * z + self.b) / (self.c * z + self.d)

    def _derivative(self, z: ComplexArray) -> ComplexArray:
        return self._determinant / (self.c * z + self.d) ** 2

    def _formula(self, z: Expr) -> Expr:
        a, b, c, d = map(as_rational, (self.a, self.b, self.c, self.d))
        return (a * z + b) / (c * z + d)

    def _as_data(self) -> tuple[Stage, ...]:
        coefficients = self.a, self.b, self.c, self.d
        return (("mobius", *(part for z in coefficients for part in (z.real, z.imag))),)

    @property
    def inverse(self) -> ConformalMap:
        """The inverse, which is again a Möbius map."""
        return _mobius_or_affine(self.d, -self.b, -self.c, self.a)

    def __matmul__(self, first: ConformalMap) -> ConformalMap:
        if not isinstance(first, Mobius):
            return super().__matmul__(first)
        outer, inner = (np.array([[m.a, m.b], [m.c, m.d]]) for m in (self, first))
        return _mobius_or_affine(*(outer @ inner).ravel())

    def _exact_image(self, shape: object) -> AnyCurve | None:
        if isinstance(shape, Segment | Arc):
            return self._arc_image(shape)
        if not self.c:
            return self._similar_image(shape)
        return self._circle_image(shape) if isinstance(shape, Line | Circle) else None

    def _similar_image(self, shape: object) -> AnyCurve | None:
        """The image when c is 0, so that the map is a similarity."""
        factor = self.a / self.d
        if isinstance(shape, Circle):
            return Circle(self._value(as_complex(shape.centre)), abs(factor) * float(shape.radius))
        if isinstance(shape, Line | HalfLine):
            start = as_complex(shape.point if isinstance(shape, Line) else shape.start)
            return type(shape)(self._value(start), direction=factor * as_complex(shape.direction))
        if isinstance(shape, Spiral):
            return similar_spiral(shape, factor, self.b / self.d)
        if isinstance(shape, Polygon | Ellipse | Hyperbola | Parabola):
            turned = rotate(homothety(shape, abs(factor)), math.degrees(cmath.phase(factor)))
            return translate(turned, self.b / self.d)
        return None

    def _circle_image(self, shape: Line | Circle) -> Line | Circle:
        """The image of a line or circle in floats, by the formula that sketches use."""
        if isinstance(shape, Line):
            shape = Line(as_complex(shape.point), direction=as_complex(shape.direction))
        elif holds_exact(shape):
            shape = Circle(as_complex(shape.centre), float(shape.radius))
        image: Line | Circle = perform("conformal", shape, Setting(self._as_data()))
        if isinstance(shape, Circle) and isinstance(image, Line):  # As if the circle ran clockwise.
            return Line(image.point, direction=-as_complex(image.direction))
        return image

    def _arc_image(self, shape: Segment | Arc) -> AnyCurve | None:
        """The image of an arc or segment, from its ends and middle; ``None`` if it has the pole."""
        fractions = np.array([0, 0.5, 1])
        if isinstance(shape, Arc):
            if abs(shape.sweep_deg) >= 360:
                return self._exact_image(shape.circle)
            z = arc_path(shape).at(fractions)
        else:
            z = np.interp(fractions, [0, 1], [as_complex(shape.start), as_complex(shape.end)])
        with np.errstate(all="ignore"):
            w = self._value(z)
        if not np.isfinite(w).all() or w[0] == w[2]:
            return None
        whole = shape.circle if isinstance(shape, Arc) else Line(z[0], direction=z[2] - z[0])
        if not isinstance(circle := self._exact_image(whole), Circle):
            return Segment(w[0], w[2]) if 0 < ((w[1] - w[0]) / (w[2] - w[0])).real < 1 else None
        start, middle, end = np.angle(w - as_complex(circle.centre), deg=True)
        sweep = (end - start) % 360
        return Arc(circle, start, sweep if (middle - start) % 360 < sweep else sweep - 360)


class Affine(Mobius):
    """w = a z + b: a rotation and a scaling, then a translation.

    Parameters
    ----------
    a : complex
        Its modulus is the scale, and its argument the rotation. It must not be 0.
    b : complex, default 0
        The translation.

    Examples
    --------
    >>> Affine(2j, 1)((1, 0))
    Point(1, 2)
    """

    def __init__(self, a: complex, b: complex = 0) -> None:
        super().__init__(a, b, 0, 1)

    def __repr__(self) -> str:
        return f"Affine({show_complex(self.a)}, {show_complex(self.b)})"


def _mobius_or_affine(a: complex, b: complex, c: complex, d: complex) -> Mobius:
    return Mobius(a, b, c, d) if c else Affine(a / d, b / d)
