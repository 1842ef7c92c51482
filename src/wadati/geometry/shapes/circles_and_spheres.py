"""Circles and spheres."""

from dataclasses import dataclass, field
from typing import Any, ClassVar, Self

import numpy as np

from wadati._core.checks import positive, scalar
from wadati._core.scalars import arrays, is_exact, is_zero, show, sign, sqrt, tolerance_for
from wadati._core.types import Scalar
from wadati.errors import CollinearError, NoCommonPointError
from wadati.geometry import kernels
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.lines_and_planes import quarter_turn
from wadati.geometry.shapes.points import Point, PointLike, Segment, point_in, vectors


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

    def _pinned(self, rim: PointLike) -> Self:
        if not is_exact(self.radius):  # Exact numbers lose nothing, and a rim would add roots.
            object.__setattr__(self, "_rim", Point(*rim))
        return self

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.centre!r}, radius={show(self.radius)})"

    def power(self, point: PointLike) -> Scalar:
        """Power of a point: negative inside, zero on the locus, positive outside."""
        point, centre = vectors(point, self.centre)
        if self._rim is None:
            return scalar(kernels.power(point, centre, self.radius), "The power")
        return scalar(kernels.power_from_rim(point, centre, self._rim), "The power")

    def _clearance(self, point: PointLike) -> Scalar:
        """Signed distance from the locus, positive outside."""
        power, reach, radius = arrays(self.power(point), self.centre.distance(point), self.radius)
        return reach - radius if is_exact(power) else power / (reach + radius)

    def _side(self, point: PointLike) -> int:
        """-1 inside, 0 on the locus, 1 outside. What symbols leave open counts as inside."""
        if is_exact(power := self.power(point)):
            return sign(power, unknown=-1)
        return sign(self._clearance(point), self._tolerance(point))

    def _tolerance(self, point: PointLike) -> float:
        """The length that counts as zero near a point."""
        if self._rim is None:
            return tolerance_for(self.radius, self.centre)
        reach, radius = self._rim.distance(point), self.radius
        return tolerance_for(reach if sign(reach - radius) < 0 else radius, self._rim)


class Circle(Round):
    """A circle in the plane.

    >>> Circle((0, 0), 5).shortest_chord((3, 0))
    Segment(Point(3, -4), Point(3, 4))
    """

    _dimension = 2

    @classmethod
    def through(cls, a: PointLike, b: PointLike, c: PointLike) -> "Circle":
        """The circle through three points."""
        corners = [point_in(2, corner, "A circle's point") for corner in (a, b, c)]
        centre, ok = kernels.radical_centre(np.stack(vectors(*corners)), [0, 0, 0])
        if not ok:
            raise CollinearError(
                f"{', '.join(map(repr, corners))} lie on one line, so no circle passes through "
                "them. Use Line.through."
            )
        return cls(centre, corners[0].distance(centre))._pinned(corners[0])

    def shortest_chord(self, point: PointLike) -> Segment:
        """The shortest chord through a point inside: the one square to the radius there."""
        power = self.power(point)
        if self._side(point) > 0:
            raise NoCommonPointError(
                f"The point lies {show(self._clearance(point), 4)} outside {self!r}, so no chord "
                "passes through it."
            )
        inside = sign(power, unknown=-1) < 0
        middle, centre, square = arrays(*vectors(point, self.centre), -power if inside else 0)
        along: Any = quarter_turn(middle - centre)
        if is_zero(along, tolerance_for(self.radius, centre)).all():
            along = arrays([1, 0], middle)[0]  # At the centre, every diameter will do.
        half = along * sqrt(square / kernels.dot(along, along))
        return Segment(middle - half, middle + half)


class Sphere(Round):
    """A sphere in space."""

    _dimension = 3


def rounded(centre: Any, radius: Scalar) -> Circle | Sphere:
    """A circle or a sphere, by the number of the centre's coordinates."""
    return Circle(centre, radius) if len(centre) == 2 else Sphere(centre, radius)


def clearance(shape: Round, point: PointLike) -> Scalar:
    """The signed distance of a point from a circle or sphere, positive outside."""
    return shape._clearance(point)
