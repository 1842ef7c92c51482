"""The form of an arc, the ways to make one, and what can be read from one."""

import math
from dataclasses import dataclass

from wadati._core.types import Expr
from wadati.errors import CoincidentError
from wadati.geometry.formulas.circles import circle_through, require_round
from wadati.geometry.formulas.cycles import Cycle, Piece, circle_about
from wadati.geometry.formulas.failures import fail_if
from wadati.geometry.formulas.forms import (
    Similarity,
    Vector,
    require_apart,
    tolerance_near,
    unit_vector_at,
    vector,
)
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.terms import (
    ONE,
    ZERO,
    Term,
    clamp,
    if_exact,
    is_negative,
    is_positive,
    is_zero,
    length_tolerance,
    minimum,
    sign,
    where,
    within_a_turn,
)


class _ExactPi:
    """A constant that sympy reads as π, so that sympy is loaded only for exact arithmetic."""

    def _sympy_(self) -> Expr:
        import sympy

        return sympy.pi


_PI = if_exact(Term("constant", value=_ExactPi()), math.pi)


@dataclass(frozen=True, eq=False)
class ArcForm(Piece):
    """Its carrier runs the way that it does."""

    noun = "an arc"
    centre: Vector
    radius: Term
    start_deg: Term
    sweep_deg: Term

    @property
    def start(self) -> Vector:
        return self.point_at(ZERO)

    @property
    def end(self) -> Vector:
        return self.point_at(ONE)

    @property
    def length(self) -> Term:
        return self.radius * abs(self.sweep_deg) * _PI / 180

    @property
    def carrier(self) -> Cycle:
        return circle_about(self.centre, self.radius).times(sign(self.sweep_deg))

    @property
    def tolerance(self) -> Term:
        """The length that counts as zero along it."""
        return length_tolerance(minimum(self.length, self.radius), self.radius, *self.centre)

    def _from_middle_deg(self, point: Vector) -> Term:
        """The turn from its middle to a point, anticlockwise, within half a turn."""
        middle_deg = self.start_deg + self.sweep_deg / 2
        return within_a_turn((point - self.centre).angle_deg - middle_deg + 180) - 180

    def holds(self, point: Vector) -> Term:
        beyond_deg = abs(self._from_middle_deg(point)) - abs(self.sweep_deg) / 2
        by_angle = ~is_positive(beyond_deg * self.radius * _PI / 180, self.tolerance)
        # The side of the chord needs no inverse tangent, but rounds badly on a short arc.
        side = (self.end - self.start).cross(point - self.start) * self.sweep_deg
        by_chord = ~is_positive(side) | is_positive(abs(self.sweep_deg) - 360)
        is_start = (point - self.start).is_zero()
        return if_exact(where(is_zero(self.sweep_deg), is_start, by_chord), by_angle)

    def point_at(self, position: Term) -> Vector:
        angle_deg = self.start_deg + self.sweep_deg * position
        return self.centre + unit_vector_at(angle_deg) * self.radius

    def position_of(self, point: Vector) -> Term:
        share = 0.5 + self._from_middle_deg(point) / self.sweep_deg
        return where(is_zero(self.sweep_deg), 0, clamp(share, 0, 1))

    def transformed(self, similarity: Similarity) -> "ArcForm":
        centre, way = self.centre.transformed(similarity), -1 if similarity.mirrors else 1
        start_deg = similarity.linear(vector(1, 0)).angle_deg + self.start_deg * way
        return ArcForm(centre, self.radius * similarity.ratio, start_deg, self.sweep_deg * way)

    def columns(self) -> dict[str, Term | Vector]:
        return super().columns() | {"start": self.start, "end": self.end}


def arc_between(circle: Cycle, start: Vector, end: Vector) -> ArcForm:
    """From the direction of one point to that of another, the way that the circle runs."""
    start_deg, end_deg = ((point - circle.centre).angle_deg for point in (start, end))
    way = sign(circle.bend)
    sweep_deg = way * within_a_turn(way * (end_deg - start_deg))
    return ArcForm(circle.centre, circle.radius, start_deg, sweep_deg)


@rule()
def arc(circle: Cycle, start_deg: Term, sweep_deg: Term) -> ArcForm:
    require_round(circle)
    return ArcForm(circle.centre, circle.radius, start_deg, sweep_deg)


@rule()
def arc_through(a: Vector, b: Vector, c: Vector) -> ArcForm:
    return arc_between(circle_through(a, b, c), a, c)


@rule()
def arc_about(centre: Vector, start: Vector, end: Vector) -> ArcForm:
    for point in (start, end):
        require_apart(centre, point, "the radius of an arc")
    u, v = start - centre, end - centre
    tolerance = (u.length + v.length) * tolerance_near(0, centre, start, end)
    message = (
        "The start and the end lie in one direction from the centre, so the arc is a point or the "
        "whole circle. Use Circle.about for the circle."
    )
    fail_if(is_zero(u.cross(v), tolerance) & ~is_negative(u.dot(v)), CoincidentError, message)
    return arc_between(circle_about(centre, u.length), start, end)


@rule("circle", member=True)
def circle_of_arc(arc: ArcForm) -> Cycle:
    return circle_about(arc.centre, arc.radius)


@rule(member=True)
def start_deg(arc: ArcForm) -> Term:
    return arc.start_deg


@rule(member=True)
def sweep_deg(arc: ArcForm) -> Term:
    return arc.sweep_deg


@rule()
def centre(arc: ArcForm) -> Vector:
    return arc.centre


@rule()
def radius(arc: ArcForm) -> Term:
    return arc.radius


@rule()
def start(arc: ArcForm) -> Vector:
    return arc.start


@rule()
def end(arc: ArcForm) -> Vector:
    return arc.end


@rule()
def midpoint(arc: ArcForm) -> Vector:
    return arc.point_at(ONE / 2)


@rule()
def length(arc: ArcForm) -> Term:
    return arc.length
