"""Circles and spheres."""

import math
from dataclasses import dataclass, field
from typing import ClassVar, Self, cast

import numpy as np

from wadati._core.checks import floats, positive, scalar
from wadati._core.scalars import arrays, as_exact, is_exact, is_zero, show, sign, tolerance_for
from wadati._core.types import Array, Geometry, Scalar, SympyShape
from wadati.errors import InputError
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.cycles import Cycle, circle_about
from wadati.geometry.formulas.terms import ONE, ZERO, as_term
from wadati.geometry.shapes import thumbnail
from wadati.geometry.shapes.base import Bounds, Shape, holds_exact, shape_of
from wadati.geometry.shapes.lines_and_planes import Line, Plane
from wadati.geometry.shapes.performing import perform
from wadati.geometry.shapes.points import Point, PointLike, as_point, point_in
from wadati.geometry.shapes.segments import Segment

_MOST_CORNERS = 1_000_000
"""The polygon that stands for a circle has no more corners than this."""


@dataclass(frozen=True, init=False, repr=False)
class Round(Shape):
    """The points at one distance from a centre."""

    centre: Point
    radius: Scalar
    # A known point of the locus. Near a ratio of 1 an Apollonius centre is so far away that
    # centre and radius alone no longer say where the locus passes the stations.
    _rim: Point | None = field(default=None, compare=False, init=False)
    _dimension: ClassVar[int]

    def __init__(self, centre: PointLike, radius: Scalar) -> None:
        name = f"A {type(self).__name__.lower()}'s centre"
        object.__setattr__(self, "centre", point_in(self._dimension, centre, name))
        object.__setattr__(self, "radius", positive(radius, "The radius"))

    def _with_rim(self, rim: PointLike) -> Self:
        """Give a new shape a point of its locus to measure from."""
        if not is_exact(self.radius):  # Exact numbers lose nothing, and a rim would add roots.
            object.__setattr__(self, "_rim", as_point(rim))
        return self

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.centre!r}, radius={show(self.radius)})"

    def power(self, point: PointLike) -> Scalar:
        """Power of a point: its squared distance from the centre, less the squared radius.

        Parameters
        ----------
        point : point-like
            With as many coordinates as the centre.

        Returns
        -------
        float or exact number
            Negative inside, zero on the locus and positive outside, in length squared.
        """
        return cast("Scalar", perform("power", self, point))

    def _clearance(self, point: PointLike) -> Scalar:
        """Signed distance from the locus, positive outside."""
        form, given = self._form(), as_point(point)
        number = Calculator({}, exact=holds_exact((self, given)))
        return scalar(number(form.offset_of(given._form())), "The distance")

    def _side(self, point: PointLike) -> int:
        """-1 inside, 0 on the locus, 1 outside. What symbols leave open counts as inside."""
        if is_exact(power := self.power(point)):
            return sign(power, unknown=-1)
        return sign(self._clearance(point), self._tolerance(point))

    def _tolerance(self, point: PointLike) -> float:
        """The length that counts as zero near a point."""
        if self._rim is None:
            return tolerance_for(self.radius, self.centre)
        distance, radius = self._rim.distance(point), self.radius
        return tolerance_for(distance if sign(distance - radius) < 0 else radius, self._rim)

    def _form(self) -> Cycle:
        centre, radius = self.centre._form(), as_term(self.radius)
        if self._rim is None:
            return circle_about(centre, radius)
        return Cycle(self._rim._form(), ONE, centre - self._rim._form(), ZERO, radius)

    def _is_same(self, other: Shape) -> bool:
        if not isinstance(other, Round):
            return False
        one, another = arrays([*self.centre, self.radius], [*other.centre, other.radius])
        return bool(is_zero(one - another, tolerance_for(self.radius, self.centre)).all())

    def _thumbnail(self) -> str:
        floats([*self.centre, self.radius])
        return f'<circle r="{thumbnail.HALF_SIZE}"/>{thumbnail.dot()}'


class Circle(Round):
    """A circle in the plane.

    Parameters
    ----------
    centre : point-like
        With two coordinates.
    radius : float or exact number
        Above zero, in the unit of the coordinates.

    Examples
    --------
    >>> Circle((0, 0), 5).shortest_chord((3, 0))
    Segment(Point(3, -4), Point(3, 4))
    """

    _dimension = 2
    _operation = "circle"

    @classmethod
    def about(cls, centre: PointLike, through: PointLike) -> "Circle":
        """The circle about one point and through another, as a compass draws it.

        Parameters
        ----------
        centre, through : point-like
            Two different points of the plane.

        Returns
        -------
        Circle
            Its radius is the distance between them.

        Raises
        ------
        CoincidentError
            If the points are the same.
        """
        return cast("Circle", perform("circle_about", centre, through))

    @classmethod
    def through(cls, a: PointLike, b: PointLike, c: PointLike) -> "Circle":
        """The circle through three points.

        Parameters
        ----------
        a, b, c : point-like
            Points of the plane.

        Returns
        -------
        Circle
            The circumcircle of their triangle.

        Raises
        ------
        CollinearError
            If the points lie on one line.
        """
        return cast("Circle", perform("circle_through", a, b, c))

    def shortest_chord(self, point: PointLike) -> Segment:
        """The shortest chord through a point: the one at right angles to the radius there.

        Parameters
        ----------
        point : point-like
            Inside the circle or on it. At the epicentre, half the chord is the depth.

        Returns
        -------
        Segment
            The chord, whose midpoint is ``point``.

        Raises
        ------
        NoCommonPointError
            If the point is outside.
        """
        return cast("Segment", perform("shortest_chord", self, point))

    def _shapely(self, tolerance: float | None, bounds: Bounds | None) -> Geometry:
        import shapely

        radius = float(floats(self.radius))
        sag = 1e-5 if tolerance is None else float(positive(tolerance, "The tolerance")) / radius
        corners = max(8, math.ceil(math.pi / (2 * math.asin(math.sqrt(min(sag, 1) / 2)))))
        if corners > _MOST_CORNERS:
            raise InputError(
                f"A tolerance of {tolerance:g} needs {corners:,} corners, and the limit is "
                f"{_MOST_CORNERS:,}. Give a larger tolerance."
            )
        angle = np.linspace(0, 2 * np.pi, corners, endpoint=False)
        return shapely.Polygon(floats(self.centre) + radius * np.c_[np.cos(angle), np.sin(angle)])

    def _sympy(self) -> SympyShape:
        import sympy

        return sympy.Circle(self.centre.to_sympy(), as_exact(self.radius))


class Sphere(Round):
    """A sphere in space.

    Parameters
    ----------
    centre : point-like
        With three coordinates.
    radius : float or exact number
        Above zero, in the unit of the coordinates.

    Examples
    --------
    >>> Sphere((0, 0, 0), 13).power((3, 4, 12))
    0.0
    """

    _dimension = 3

    def _thumbnail(self) -> str:
        equator = f'<ellipse rx="{thumbnail.HALF_SIZE}" ry="13" stroke-dasharray="3 3"/>'
        return super()._thumbnail() + equator


def circle_or_sphere(centre: Point | Array, radius: Scalar) -> Circle | Sphere:
    """A circle or a sphere, by the number of the centre's coordinates."""
    return Circle(centre, radius) if len(centre) == 2 else Sphere(centre, radius)


@shape_of.register
def _locus_of(form: Cycle, number: Calculator) -> Shape:
    if number.holds(form.is_straight):
        point = Point(*map(number, form.point))
        if len(point) == 2:
            return Line(point, direction=Point(*map(number, form.direction)))
        return Plane(point, normal=Point(*map(number, -form.normal)))
    shape = circle_or_sphere(Point(*map(number, form.centre)), number(form.radius))
    if number.exact:
        return shape
    if form.level is ZERO:
        return shape._with_rim(Point(*map(number, form.anchor)))
    if abs(number(form.offset_of(form.anchor))) < shape.radius / 2:
        return shape._with_rim(Point(*map(number, form.foot(form.anchor))))
    return shape


def clearance(shape: Round, point: PointLike) -> Scalar:
    """The signed distance of a point from a circle or sphere, positive outside."""
    return shape._clearance(point)
