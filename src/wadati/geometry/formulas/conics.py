"""The forms of ellipses, hyperbolas and parabolas."""

from dataclasses import dataclass
from typing import NamedTuple, Self

from wadati._core.scalars import ROUNDING
from wadati.errors import NoCommonPointError
from wadati.geometry.formulas.cycles import Cycle
from wadati.geometry.formulas.failures import fail_if
from wadati.geometry.formulas.forms import (
    Path,
    Similarity,
    Vector,
    choose,
    coincide,
    unit_vector_at,
    vector,
)
from wadati.geometry.formulas.terms import (
    ZERO,
    Term,
    atan2_deg,
    if_exact,
    is_negative,
    is_positive,
    is_zero,
    sign,
    sqrt,
    where,
    within_a_turn,
)


class FocalEquation(NamedTuple):
    """``weight r = level + axis · (X - focus)``, where r is the distance of X from the focus.

    The weight may have either sign, so that nothing jumps as a branch bends through a line.
    """

    focus: Vector
    weight: Term
    axis: Vector
    level: Term
    excess: Term
    """``weight² - |axis|²``, as it goes with the level. It is above 0 for a closed curve."""
    size: Term
    """A length that is typical of the curve."""

    def divisor(self, direction: Vector) -> Term:
        """Along a unit vector from the focus, the curve is at the level over this."""
        along, across = self.axis.dot(direction), self.axis.cross(direction)
        plain = self.weight - along
        # Towards the far end of a thin conic, that difference cancels.
        without_cancelling = (self.excess + across * across) / (self.weight + along)
        return if_exact(plain, where(is_positive(self.weight * along), without_cancelling, plain))


@dataclass(frozen=True, eq=False)
class ConicForm(Path):
    """The points with ``weight |X - focus| = level + axis · (X - focus)``.

    The weight is never negative, and is 0 for the branch that is a line. If the conic is
    ``whole``, as a hyperbola with both branches is, the left side may have either sign.
    """

    noun = "a conic"
    focus: Vector
    weight: Term
    axis: Vector
    level: Term
    whole: bool

    @property
    def equations(self) -> list[FocalEquation]:
        """Its equation about each focus. Of a whole hyperbola, that of the first focus's branch."""
        raise NotImplementedError

    @property
    def towards_vertex(self) -> Vector:
        """Of an open conic, the unit vector from the first focus to the nearest vertex."""
        raise NotImplementedError

    def point_at(self, position: Term) -> Vector:
        equation, direction = self.equations[0], self.towards_vertex.rotated(position)
        divisor = equation.divisor(direction)
        misses = is_zero(divisor, ROUNDING * self.axis.length)
        if not self.whole:
            misses |= is_negative(equation.level * divisor)
        message = "The conic has no point at {position} degrees from its vertex. Go less far round."
        fail_if(misses, NoCommonPointError, message, position=position)
        return self.focus + direction * (equation.level / divisor)


@dataclass(frozen=True, eq=False)
class CentralForm(ConicForm):
    """A conic with two foci, whose distances from it have a constant sum or difference."""

    noun = "an ellipse or hyperbola"
    second_focus: Vector
    constant: Term
    """The sum; or the distance from the first focus less that from the second."""

    @classmethod
    def of(cls, first: Vector, second: Vector, constant: Term, *, whole: bool = False) -> Self:
        side, equation = sign(constant), _equation(first, second, constant)
        axis, level = equation.axis * side, equation.level * side
        return cls(first, abs(constant), axis, level, whole, second, constant)

    @property
    def centre(self) -> Vector:
        return (self.focus + self.second_focus) / 2

    @property
    def between_foci(self) -> Vector:
        return self.second_focus - self.focus

    @property
    def along(self) -> Vector:
        """The unit vector from the first focus to the second, or the x axis if they coincide."""
        span = self.between_foci
        return choose(coincide(self.focus, self.second_focus), vector(1, 0), span / span.length)

    @property
    def semi_major(self) -> Term:
        return self.weight / 2

    @property
    def semi_minor(self) -> Term:
        raise NotImplementedError

    def transformed(self, similarity: Similarity) -> Self:
        foci = self.focus.transformed(similarity), self.second_focus.transformed(similarity)
        return self.of(*foci, self.constant * similarity.ratio, whole=self.whole)

    def columns(self) -> dict[str, Term | Vector]:
        foci: dict[str, Term | Vector] = {
            "first_focus": self.focus,
            "second_focus": self.second_focus,
        }
        return foci | {name: getattr(self, name) for name in ("centre", "semi_major", "semi_minor")}


def _equation(focus: Vector, other: Vector, constant: Term) -> FocalEquation:
    """From squaring ``|X - other| = ±(constant - r)``."""
    span = other - focus
    excess = constant * constant - span.squared
    return FocalEquation(focus, constant, span, excess / 2, excess, abs(constant) + span.length)


@dataclass(frozen=True, eq=False)
class EllipseForm(CentralForm):
    noun = "an ellipse"

    @property
    def equations(self) -> list[FocalEquation]:
        foci = self.focus, self.second_focus
        return [_equation(one, other, self.constant) for one, other in (foci, foci[::-1])]

    @property
    def semi_minor(self) -> Term:
        return sqrt(self.equations[0].level / 2)

    def point_at(self, position: Term) -> Vector:
        """By the eccentric angle, which spreads points as evenly as on a circle."""
        x, y = unit_vector_at(position)
        along = self.along
        return self.centre + along * (self.semi_major * x) + along.turned() * (self.semi_minor * y)

    def position_of(self, point: Vector) -> Term:
        """That of the ellipse's point on the way from the centre to the given one."""
        offset = point - self.centre
        x, y = self.along.dot(offset) / self.semi_major, self.along.cross(offset) / self.semi_minor
        return within_a_turn(atan2_deg(y, x))

    def columns(self) -> dict[str, Term | Vector]:
        return super().columns() | {"distance_sum": self.constant}


@dataclass(frozen=True, eq=False)
class HyperbolaForm(CentralForm):
    noun = "a hyperbola"

    @property
    def equations(self) -> list[FocalEquation]:
        difference = -self.constant if self.whole else self.constant
        return [
            _equation(self.focus, self.second_focus, difference),
            _equation(self.second_focus, self.focus, -difference),
        ]

    @property
    def towards_vertex(self) -> Vector:
        return self.along

    @property
    def semi_minor(self) -> Term:
        return sqrt(-self.equations[0].level / 2)

    @property
    def is_straight(self) -> Term:
        return is_zero(self.constant, ROUNDING * self.between_foci.length)

    def position_of(self, point: Vector) -> Term:
        """That of the branch's point which is as far from the axis as the given one."""
        offset = point - self.centre
        y = self.along.cross(offset)
        x = self.constant / 2 * vector(1, y / self.semi_minor).length
        half_span = self.between_foci.length / 2
        if not self.whole:
            return atan2_deg(y, half_span + x)
        # The farther branch lies at negative distances, in the opposite direction.
        is_farther = is_positive(self.along.dot(offset))
        return where(is_farther, atan2_deg(-y, -half_span - x), atan2_deg(y, half_span - x))

    def columns(self) -> dict[str, Term | Vector]:
        return super().columns() | {"distance_difference": self.constant}


@dataclass(frozen=True, eq=False)
class ParabolaForm(ConicForm):
    noun = "a parabola"
    directrix: Cycle

    @classmethod
    def of(cls, focus: Vector, directrix: Cycle) -> Self:
        value = directrix.value_at(focus) / 2
        axis = directrix.normal * -sign(value)
        return cls(focus, directrix.scale, axis, abs(value), False, directrix)

    @property
    def equations(self) -> list[FocalEquation]:
        size = self.focal_length
        return [FocalEquation(self.focus, self.weight, self.axis, self.level, ZERO, size)]

    @property
    def towards_vertex(self) -> Vector:
        return -self.axis / self.weight

    @property
    def focal_length(self) -> Term:
        return self.level / (2 * self.weight)

    @property
    def vertex(self) -> Vector:
        return (self.focus + self.directrix.foot(self.focus)) / 2

    def position_of(self, point: Vector) -> Term:
        """That of the parabola's point which is as far from the axis as the given one."""
        y = self.towards_vertex.cross(point - self.focus)
        return atan2_deg(y, self.focal_length - y * y / (4 * self.focal_length))

    def transformed(self, similarity: Similarity) -> Self:
        return self.of(self.focus.transformed(similarity), self.directrix.transformed(similarity))

    def columns(self) -> dict[str, Term | Vector]:
        return {"focus": self.focus, "vertex": self.vertex, "focal_length": self.focal_length}
