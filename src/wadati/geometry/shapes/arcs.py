"""Arcs of circles."""

import math
from dataclasses import dataclass
from typing import cast

import numpy as np

from wadati._core.checks import floats, positive, scalar
from wadati._core.scalars import as_exact
from wadati._core.types import ComplexArray, FloatArray, Geometry, Scalar, SympyShape
from wadati.errors import InputError
from wadati.geometry.formulas.arcs import ArcForm
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.terms import as_term
from wadati.geometry.shapes.base import Bounds, Shape, require_kinds, shape_of
from wadati.geometry.shapes.circles_and_spheres import Circle
from wadati.geometry.shapes.outline_thumbnail import thumbnail_through
from wadati.geometry.shapes.performing import perform
from wadati.geometry.shapes.points import Point, PointLike

_USUAL_SAG = 1e-5
"""The share of the radius by which chords may miss the arc, as for a circle."""
_MOST_CHORDS = 1_000_000
"""A line string of more would take too much memory."""
_THUMBNAIL_POINTS = 49
"""So many make even a whole turn look round."""


@dataclass(frozen=True)
class Arc(Shape):
    """Part of a circle.

    Parameters
    ----------
    circle : Circle
        The whole circle.
    start_deg : float or exact number
        Where the arc starts, in degrees anticlockwise from the x axis.
    sweep_deg : float or exact number
        The angle that it spans, in degrees: positive anticlockwise, negative clockwise.

    Examples
    --------
    >>> Arc(Circle((0, 0), 2), 0, 90).end
    Point(0, 2)
    >>> Arc.through((1, 0), (0, -1), (-1, 0))
    Arc(circle=Circle(Point(0, 0), radius=1), start_deg=0.0, sweep_deg=-180.0)
    """

    _operation = "arc"
    circle: Circle
    start_deg: Scalar
    sweep_deg: Scalar

    def __post_init__(self) -> None:
        require_kinds([self.circle], (Circle,), "Arc, as its first argument,")
        for name in ("start_deg", "sweep_deg"):
            object.__setattr__(self, name, scalar(getattr(self, name), name))

    @classmethod
    def through(cls, a: PointLike, b: PointLike, c: PointLike) -> "Arc":
        """The arc from one point, through a second, to a third.

        Parameters
        ----------
        a, b, c : point-like
            Points of the plane.

        Returns
        -------
        Arc
            It starts at ``a`` and ends at ``c``.

        Raises
        ------
        CollinearError
            If the points lie on one line.
        """
        return cast("Arc", perform("arc_through", a, b, c))

    @classmethod
    def about(cls, centre: PointLike, start: PointLike, end: PointLike) -> "Arc":
        """The arc that a compass draws anticlockwise from a point.

        Parameters
        ----------
        centre, start : point-like
            Where the compass stands, and where its pencil starts.
        end : point-like
            The arc ends in this point's direction from the centre.

        Returns
        -------
        Arc
            Of less than a whole turn.

        Raises
        ------
        CoincidentError
            If ``start`` or ``end`` is the centre, or both lie in one direction from it.
        """
        return cast("Arc", perform("arc_about", centre, start, end))

    @property
    def centre(self) -> Point:
        """The centre of its circle."""
        return self.circle.centre

    @property
    def radius(self) -> Scalar:
        """The radius of its circle."""
        return self.circle.radius

    @property
    def start(self) -> Point:
        """The point where it starts."""
        return cast("Point", perform("start", self))

    @property
    def end(self) -> Point:
        """The point where it ends."""
        return cast("Point", perform("end", self))

    @property
    def midpoint(self) -> Point:
        """The point halfway along."""
        return cast("Point", perform("midpoint", self))

    @property
    def length(self) -> Scalar:
        """The distance along it from end to end."""
        return cast("Scalar", perform("length", self))

    @property
    def pieces(self) -> tuple[ComplexArray, ...]:
        """Points for drawing."""
        return (self._at(np.linspace(0, 1, 361)),)

    def _at(self, fraction: FloatArray) -> ComplexArray:
        x, y, radius, start, sweep = floats(
            [*self.centre, self.radius, self.start_deg, self.sweep_deg]
        )
        return np.asarray(x + 1j * y + radius * np.exp(1j * np.radians(start + sweep * fraction)))

    def _form(self) -> ArcForm:
        numbers = map(as_term, (self.radius, self.start_deg, self.sweep_deg))
        return ArcForm(self.centre._form(), *numbers)

    def _is_same(self, other: Shape) -> bool:
        return (
            isinstance(other, Arc)
            and self.circle._is_same(other.circle)
            and self.start._is_same(other.start)
            and self.midpoint._is_same(other.midpoint)
        )

    def _thumbnail(self) -> str:
        points = self._at(np.linspace(0, 1, _THUMBNAIL_POINTS))
        return thumbnail_through(np.c_[points.real, points.imag], dots=(0, -1))

    def _shapely(self, tolerance: float | None, bounds: Bounds | None) -> Geometry:
        import shapely

        radius, sweep_deg = floats([self.radius, self.sweep_deg])
        sag = _USUAL_SAG
        if tolerance is not None:
            sag = min(float(positive(tolerance, "The tolerance")) / radius, 1)
        chord_deg = math.degrees(4 * math.asin(math.sqrt(sag / 2)))
        if abs(sweep_deg) > _MOST_CHORDS * chord_deg:
            raise InputError(
                f"{self!r} needs over {_MOST_CHORDS:,} chords to come within {sag * radius:g}. "
                "Give a larger tolerance."
            )
        points = self._at(np.linspace(0, 1, 1 + max(2, math.ceil(abs(sweep_deg) / chord_deg))))
        return shapely.LineString(np.c_[points.real, points.imag])

    def _sympy(self) -> SympyShape:
        import sympy

        x, y, radius, start, sweep = map(
            as_exact, (*self.centre, self.radius, self.start_deg, self.sweep_deg)
        )
        share = sympy.Dummy("t", real=True)
        angle = (start + sweep * share) * sympy.pi / 180
        point = x + radius * sympy.cos(angle), y + radius * sympy.sin(angle)
        return sympy.Curve(point, (share, 0, 1))


@shape_of.register
def _arc_of(form: ArcForm, number: Calculator) -> Arc:
    circle = Circle(Point(*map(number, form.centre)), number(form.radius))
    return Arc(circle, number(form.start_deg), number(form.sweep_deg))
