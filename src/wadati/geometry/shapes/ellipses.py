"""Ellipses."""

import math
from dataclasses import dataclass, field
from typing import cast

import numpy as np

from wadati._core.checks import floats, scalar
from wadati._core.scalars import as_exact, is_zero, show, tolerance_for
from wadati._core.types import FloatArray, Geometry, Scalar, SympyShape
from wadati.errors import InputError
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.conics import EllipseForm
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.terms import as_term
from wadati.geometry.shapes.base import Bounds, Shape, holds_exact, shape_of
from wadati.geometry.shapes.conic_base import CentralConic, are_same_numbers, require_conic
from wadati.geometry.shapes.conic_outlines import corners_of, outline, sag_for
from wadati.geometry.shapes.performing import perform
from wadati.geometry.shapes.points import Point, PointLike, point_in


@dataclass(frozen=True, init=False, repr=False)
class Ellipse(CentralConic):
    """The points whose distances from two foci have a given sum.

    Parameters
    ----------
    first_focus, second_focus : point-like
        Points of the plane. If they coincide, the ellipse is round.
    distance_sum : float or exact number
        The length of the major axis. It must exceed the distance between the foci.

    Attributes
    ----------
    first_focus, second_focus : Point
        The foci, in the order given.
    distance_sum : float or exact number
        Twice ``semi_major``.

    Raises
    ------
    NoCommonPointError
        If the sum is less than the distance between the foci.
    GeometryError
        If it is equal to that, which leaves a segment.

    Examples
    --------
    >>> ellipse = Ellipse((-4, 0), (4, 0), 10)
    >>> ellipse.semi_major, ellipse.semi_minor, ellipse.eccentricity
    (5.0, 3.0, 0.8)
    """

    _operation = "ellipse"
    distance_sum: Scalar
    # As it was given. The rounded foci of a thin ellipse no longer say it to every digit.
    _semi_minor: float | None = field(default=None, compare=False, init=False)

    def __init__(
        self, first_focus: PointLike, second_focus: PointLike, distance_sum: Scalar
    ) -> None:
        object.__setattr__(self, "first_focus", point_in(2, first_focus, "An ellipse's focus"))
        object.__setattr__(self, "second_focus", point_in(2, second_focus, "An ellipse's focus"))
        object.__setattr__(self, "distance_sum", scalar(distance_sum, "The sum of the distances"))
        require_conic("ellipse", *self.foci, self.distance_sum)

    @classmethod
    def through(
        cls, first_focus: PointLike, second_focus: PointLike, point: PointLike
    ) -> "Ellipse":
        """The ellipse with two foci that passes through a point.

        Parameters
        ----------
        first_focus, second_focus, point : point-like
            Points of the plane.

        Returns
        -------
        Ellipse
            Its sum is that of the point's distances from the foci.

        Raises
        ------
        GeometryError
            If the point is on the segment between the foci.
        """
        return cast("Ellipse", perform("ellipse_through", first_focus, second_focus, point))

    @classmethod
    def from_axes(
        cls, centre: PointLike, semi_major: Scalar, semi_minor: Scalar, angle_deg: Scalar = 0
    ) -> "Ellipse":
        """The ellipse with a centre and two semi-axes.

        Parameters
        ----------
        centre : point-like
            With two coordinates.
        semi_major, semi_minor : float or exact number
            Above zero. If the second is the longer, it becomes the ellipse's ``semi_major``.
            Symbols that do not say which is longer are taken as named.
        angle_deg : float or exact number, default 0
            The direction of the first semi-axis, anticlockwise from the x axis.

        Returns
        -------
        Ellipse
            From its first focus to its second is the direction of the longer semi-axis.

        Examples
        --------
        >>> Ellipse.from_axes((0, 0), 3, 5)
        Ellipse(Point(0, -4), Point(0, 4), distance_sum=10)
        """
        ellipse = perform("ellipse_from_axes", centre, semi_major, semi_minor, angle_deg)
        if isinstance(ellipse, Ellipse) and not holds_exact(ellipse):
            object.__setattr__(ellipse, "_semi_minor", float(min(semi_major, semi_minor)))
        return cast("Ellipse", ellipse)

    def __repr__(self) -> str:
        foci = f"{self.first_focus!r}, {self.second_focus!r}"
        return f"Ellipse({foci}, distance_sum={show(self.distance_sum)})"

    @property
    def semi_minor(self) -> Scalar:
        """Half the shortest diameter."""
        return super().semi_minor if self._semi_minor is None else self._semi_minor

    @property
    def area(self) -> Scalar:
        """The area inside it."""
        if not holds_exact(self):
            return math.pi * self.semi_major * self.semi_minor
        import sympy

        return scalar(sympy.pi * self.semi_major * self.semi_minor, "The area")

    @property
    def perimeter(self) -> Scalar:
        """The length of the curve, which is an elliptic integral."""
        if holds_exact(self):
            from sympy import elliptic_e

            return 4 * self.semi_major * elliptic_e(self.eccentricity**2)
        from scipy.special import ellipe

        return float(4 * self.semi_major * ellipe(self.eccentricity**2))

    def _form(self) -> EllipseForm:
        foci = self.first_focus._form(), self.second_focus._form()
        return EllipseForm.of(*foci, as_term(self.distance_sum))

    def _is_same(self, other: Shape) -> bool:
        return isinstance(other, Ellipse) and any(
            are_same_numbers(self.foci, self.distance_sum, foci, other.distance_sum)
            for foci in (other.foci, other.foci[::-1])
        )

    def _outlines(self, sag: float, corners: FloatArray | None) -> list[FloatArray]:
        centre = floats(self.centre)
        semi_axes = floats([[self.semi_major], [self.semi_minor]]) * self._frame()

        def curve(angle: FloatArray) -> FloatArray:
            return np.asarray(centre + np.c_[np.cos(angle), np.sin(angle)] @ semi_axes)

        return [outline(curve, np.linspace(0, 2 * np.pi, 9), sag, corners)]

    def _thumbnail_view(self) -> tuple[FloatArray, float]:
        return floats(self.centre), float(floats(self.semi_major))

    def _shapely(self, tolerance: float | None, bounds: Bounds | None) -> Geometry:
        import shapely

        corners = None if bounds is None else corners_of(bounds, "ellipse")
        (points,) = self._outlines(sag_for(tolerance, float(floats(self.semi_minor))), corners)
        return shapely.Polygon(points[:-1])

    def _sympy(self) -> SympyShape:
        import sympy

        x, y = self.second_focus - self.first_focus
        tolerance = tolerance_for(self.distance_sum, *self.foci)
        radii = [as_exact(self.semi_major), as_exact(self.semi_minor)]
        if is_zero(y, tolerance):
            return sympy.Ellipse(self.centre.to_sympy(), *radii)
        if is_zero(x, tolerance):
            return sympy.Ellipse(self.centre.to_sympy(), *radii[::-1])
        raise InputError(
            f"sympy.geometry has only ellipses with axes along x and y, and {self!r} is tilted. "
            "Rotate it first."
        )


@shape_of.register
def _ellipse_of(form: EllipseForm, number: Calculator) -> Ellipse:
    foci = Point(*map(number, form.focus)), Point(*map(number, form.second_focus))
    return Ellipse(*foci, number(form.constant))


@rule(kind="numerical", member=True)
def area(ellipse: Ellipse) -> Scalar:
    return ellipse.area


@rule(kind="numerical", member=True)
def perimeter(ellipse: Ellipse) -> Scalar:
    return ellipse.perimeter
