"""Hyperbolas, whole or as one branch."""

from dataclasses import dataclass
from functools import partial
from typing import cast

import numpy as np

from wadati._core.checks import floats, scalar
from wadati._core.scalars import show
from wadati._core.types import FloatArray, Geometry, Scalar, SympyShape
from wadati.errors import InputError
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.conics import HyperbolaForm
from wadati.geometry.formulas.terms import as_term
from wadati.geometry.shapes.base import Bounds, Shape, shape_of
from wadati.geometry.shapes.conic_base import CentralConic, are_same_numbers, require_conic
from wadati.geometry.shapes.conic_outlines import corners_of, outline, sag_for
from wadati.geometry.shapes.lines_and_planes import Line
from wadati.geometry.shapes.performing import perform
from wadati.geometry.shapes.points import Point, PointLike, point_in


@dataclass(frozen=True, init=False, repr=False)
class Hyperbola(CentralConic):
    """The points whose distances from two foci have a given difference, either way round.

    It has both branches. :meth:`branch` gives only one.

    Parameters
    ----------
    first_focus, second_focus : point-like
        Two different points of the plane.
    distance_difference : float or exact number
        The distance between the vertices: above 0, and less than that between the foci.

    Attributes
    ----------
    first_focus, second_focus : Point
        The foci, in the order given.
    distance_difference : float or exact number
        Of one branch, it is negative if the branch bends round the first focus.
    is_whole : bool
        Whether it has both branches.

    Raises
    ------
    NoCommonPointError
        If the difference exceeds the distance between the foci.
    GeometryError
        If it is equal to that or to 0, which leaves a line or parts of one.
    CoincidentError
        If the foci are the same.

    Examples
    --------
    >>> Hyperbola((-5, 0), (5, 0), 6).vertices
    (Point(-3, 0), Point(3, 0))
    """

    _operation = "hyperbola"
    distance_difference: Scalar
    is_whole: bool

    def __init__(
        self, first_focus: PointLike, second_focus: PointLike, distance_difference: Scalar
    ) -> None:
        self._define(first_focus, second_focus, distance_difference, is_whole=True)

    def _define(
        self, first: PointLike, second: PointLike, difference: Scalar, *, is_whole: bool
    ) -> None:
        vars(self).update(
            first_focus=point_in(2, first, "A hyperbola's focus"),
            second_focus=point_in(2, second, "A hyperbola's focus"),
            distance_difference=scalar(difference, "The difference of the distances"),
            is_whole=is_whole,
        )
        require_conic(self._definition()[0], *self.foci, self.distance_difference)

    @classmethod
    def branch(
        cls, first_focus: PointLike, second_focus: PointLike, distance_difference: Scalar
    ) -> "Hyperbola | Line":
        """The points that are farther from one focus than from the other by a given distance.

        A wave that reaches two stations a time t apart, at the speed v, comes from the branch
        with a difference of v t.

        Parameters
        ----------
        first_focus, second_focus : point-like
            Two different points of the plane.
        distance_difference : float or exact number
            The distance from the first focus less that from the second. If it is positive, the
            branch bends round the second focus.

        Returns
        -------
        Hyperbola or Line
            One branch. For a difference of 0 it is the perpendicular bisector of the foci.

        Raises
        ------
        NoCommonPointError
            If the difference is larger than the distance between the foci.
        GeometryError
            If it is as large, which leaves a half-line.

        Examples
        --------
        >>> Hyperbola.branch((-5, 0), (5, 0), -6).vertices
        (Point(-3, 0),)
        """
        branch = perform("hyperbola_branch", first_focus, second_focus, distance_difference)
        return cast("Hyperbola | Line", branch)

    @classmethod
    def through(
        cls, first_focus: PointLike, second_focus: PointLike, point: PointLike
    ) -> "Hyperbola":
        """The hyperbola with two foci that passes through a point.

        Parameters
        ----------
        first_focus, second_focus, point : point-like
            Points of the plane.

        Returns
        -------
        Hyperbola
            With both branches.

        Raises
        ------
        GeometryError
            If the point is on the bisector of the foci, or on their line but not between them.
        """
        return cast("Hyperbola", perform("hyperbola_through", first_focus, second_focus, point))

    def __repr__(self) -> str:
        name = "Hyperbola" if self.is_whole else "Hyperbola.branch"
        foci = f"{self.first_focus!r}, {self.second_focus!r}"
        return f"{name}({foci}, distance_difference={show(self.distance_difference)})"

    @property
    def asymptotes(self) -> tuple[Line, ...]:
        """The two lines that it approaches. Each starts from the centre."""
        return cast("tuple[Line, ...]", perform("asymptotes", self))

    def _definition(self) -> tuple[str, tuple[object, ...]]:
        operation = "hyperbola" if self.is_whole else "hyperbola_branch"
        return operation, (*self.foci, self.distance_difference)

    def _form(self) -> HyperbolaForm:
        foci = self.first_focus._form(), self.second_focus._form()
        return HyperbolaForm.of(*foci, as_term(self.distance_difference), whole=self.is_whole)

    def _is_same(self, other: Shape) -> bool:
        if not isinstance(other, Hyperbola) or other.is_whole != self.is_whole:
            return False
        matches = partial(are_same_numbers, self.foci, self.distance_difference)
        difference = other.distance_difference
        swapped = difference if other.is_whole else -difference
        return matches(other.foci, difference) or matches(other.foci[::-1], swapped)

    def _outlines(self, sag: float, corners: FloatArray | None) -> list[FloatArray]:
        assert corners is not None
        centre, frame = floats(self.centre), self._frame()
        a, b = floats([self.distance_difference / 2, self.semi_minor])
        end = np.arcsinh(2 * np.hypot(*(corners - centre).T).max() / np.hypot(a, b))

        def curve(side: int, angle: FloatArray) -> FloatArray:
            return np.asarray(centre + np.c_[side * a * np.cosh(angle), b * np.sinh(angle)] @ frame)

        knots = np.linspace(-end, end, 9)
        sides = (-1, 1) if self.is_whole else (1,)
        return [outline(partial(curve, side), knots, sag, corners) for side in sides]

    def _thumbnail_view(self) -> tuple[FloatArray, float]:
        return floats(self.centre), float(floats(self.first_focus.distance(self.second_focus)))

    def _shapely(self, tolerance: float | None, bounds: Bounds | None) -> Geometry:
        import shapely

        corners = corners_of(bounds, "hyperbola")
        branches = self._outlines(sag_for(tolerance, np.ptp(corners, axis=0).min()), corners)
        return shapely.MultiLineString(branches) if self.is_whole else shapely.LineString(*branches)

    def _sympy(self) -> SympyShape:
        raise InputError("sympy.geometry has no hyperbola. Convert its foci or its asymptotes.")


@shape_of.register
def _hyperbola_of(form: HyperbolaForm, number: Calculator) -> Hyperbola | Line:
    if number.holds(form.is_straight):
        direction = Point(*map(number, form.between_foci.turned()))
        return Line(Point(*map(number, form.centre)), direction=direction)
    foci = Point(*map(number, form.focus)), Point(*map(number, form.second_focus))
    hyperbola = object.__new__(Hyperbola)
    hyperbola._define(*foci, number(form.constant), is_whole=form.whole)
    return hyperbola
