"""The pencil that two circles, lines or points span, and the pencil at right angles to it."""

from dataclasses import dataclass, replace
from functools import lru_cache
from numbers import Integral

from wadati._core.scalars import RELATIVE_TOLERANCE
from wadati.errors import CoincidentError, InputError, UndeterminedError
from wadati.geometry.formulas.crossings import are_parallel, crossing_of_lines
from wadati.geometry.formulas.cycles import Cycle, circle_about, cycle, line_along
from wadati.geometry.formulas.failures import fail_if, gathering_failures
from wadati.geometry.formulas.forms import Vector, choose, unit_vector_at
from wadati.geometry.formulas.local_figure import ORIGIN, LocalFigure, pencil_minors
from wadati.geometry.formulas.registry import Setting, rule
from wadati.geometry.formulas.terms import (
    Term,
    as_term,
    cos_deg,
    is_zero,
    maximum,
    minimum,
    settled,
    sin_deg,
    sqrt,
    where,
)

Member = Vector | Cycle
MOST_MEMBERS = 200
"""More circles than this merge into one blot in any drawing."""


def _require_pencil(figure: LocalFigure) -> None:
    message = "The two coincide, so they span no pencil. Give two different ones."
    fail_if(figure.coincide(*figure.shapes[-2:]), CoincidentError, message)


def _member_through(first: Member, second: Member, point: Vector, *, orthogonal: bool) -> Cycle:
    figure = LocalFigure(point, first, second)  # The point is the origin.
    _require_pencil(figure)
    _, one, other = figure.shapes
    bend = one.bend * other.level - other.bend * one.level
    normal = one.normal * other.level - other.normal * one.level
    if orthogonal:
        bend, normal = 2 * one.normal.cross(other.normal), normal.turned()
    tolerance = RELATIVE_TOLERANCE * pencil_minors(one, other).length + figure.rounding
    message = "Every member of the pencil passes through the point. Choose another point."
    fail_if(normal.is_zero(tolerance) & is_zero(bend, tolerance), UndeterminedError, message)
    message = "The point is a limiting point, where the pencil's circles shrink to nothing."
    fail_if(normal.is_zero(tolerance), CoincidentError, f"{message} Choose another point.")
    return figure.restored(figure.straightened(cycle(ORIGIN, bend, normal)))


@rule()
def coaxal_circle(first: Member, second: Member, through: Vector) -> Cycle:
    return _member_through(first, second, through, orthogonal=False)


@rule()
def orthogonal_circle(first: Member, second: Member, through: Vector) -> Cycle:
    return _member_through(first, second, through, orthogonal=True)


def checked_count(count: object) -> int:
    if (
        isinstance(count, Integral)
        and not isinstance(count, bool)
        and 0 < int(count) <= MOST_MEMBERS
    ):
        return int(count)
    raise InputError(
        f"count is {count!r:.60}, but must be a whole number from 1 to {MOST_MEMBERS}."
    )


def _count_members(first: Member, second: Member, count: Setting) -> int:
    return checked_count(count.value)


@dataclass(frozen=True)
class _Axes:
    """A pencil of circles, as seen from where its line of centres meets its radical axis."""

    middle: Vector
    along: Vector
    """Of length 1, along the line of centres."""
    power: Term
    """That of the middle, which is the same for every member. Below 0, the members cross."""
    least_spread: Term
    """Near tangency the pencil's own length vanishes, and this, from the given radii, serves."""
    most_spread: Term
    """Between nearly concentric circles it has no bound, and this serves."""

    def orthogonal(self) -> "_Axes":
        return replace(self, along=self.along.turned(), power=-self.power)

    def member(self, angle_deg: Term) -> Cycle:
        """A meridian of a stereographic net if the members cross, and a parallel if they do not.

        The angle is its longitude or latitude. At 0 it is the radical axis.
        """
        apart, crossing = maximum(self.power, 0), maximum(-self.power, 0)
        spread = maximum(crossing, minimum(apart, self.most_spread * self.most_spread))
        spread = settled(maximum(spread, self.least_spread * self.least_spread))
        sine, cosine = sin_deg(angle_deg), cos_deg(angle_deg)
        common = spread * cosine * cosine
        normal = self.along * sqrt(common + apart * sine * sine)
        scale = sqrt(common + crossing * sine * sine)
        return Cycle(self.middle, sine, normal, self.power * sine, scale)


class _Pencil:
    """What the members of a pencil and of its orthogonal pencil share, in local coordinates."""

    def __init__(self, first: Member, second: Member) -> None:
        self.figure = figure = LocalFigure(first, second)
        self.one, self.other = one, other = figure.shapes
        self.radii = [where(shape.is_straight, 0, shape.radius) for shape in figure.shapes]
        self.between = other.normal * one.bend - one.normal * other.bend
        """From the first centre to the second, times both bends."""
        self.has_only_lines = one.is_straight & other.is_straight
        tolerance = abs(one.bend * other.bend) * figure.tolerance
        self.is_concentric = self.between.is_zero(tolerance)
        self.default_length = 1 / figure.unit
        """For shapes that have no length of their own, 1 in the coordinates that were given."""
        self.axes = self._axes()

    def _axes(self) -> _Axes:
        one, other, between = self.one, self.other, self.between
        to_axis = between * ((one.bend * other.level - other.bend * one.level) / 2)
        middle = (to_axis - between.turned() * one.normal.cross(other.normal)) / between.squared
        power = one.bend * one.value_at(middle) + other.bend * other.value_at(middle)
        power = settled(power / (one.bend * one.bend + other.bend * other.bend))

        smaller, larger = minimum(*self.radii), maximum(*self.radii)
        radius = where(is_zero(smaller), larger, smaller)
        has_no_length = is_zero(radius) & is_zero(
            power, self.figure.rounding * self.figure.rounding
        )
        least = where(has_no_length, self.default_length, radius / 2)
        has_line = one.is_straight | other.is_straight
        most = maximum(2 * larger, between.length / abs(one.bend * other.bend))
        most = where(has_line, sqrt(abs(power)), most)
        return _Axes(middle, between / between.length, power, least, most)

    def member(self, place: int, count: int, *, orthogonal: bool) -> Cycle:
        share = as_term(2 * place + 1) / (2 * count)
        axes = self.axes.orthogonal() if orthogonal else self.axes
        found = choose(
            self.has_only_lines,
            self._member_from_lines(share, orthogonal=orthogonal),
            choose(
                self.is_concentric,
                self._member_from_concentric(share, orthogonal=orthogonal),
                axes.member(180 * share - 90),
            ),
        )
        return self.figure.restored(found)

    def _member_from_concentric(self, share: Term, *, orthogonal: bool) -> Cycle:
        """Diameters at equal angles, or circles at equal steps to twice the larger radius."""
        if orthogonal:
            return line_along(self.one.centre, unit_vector_at(180 * share))
        return circle_about(self.one.centre, 2 * share * maximum(*self.radii))

    def _member_from_lines(self, share: Term, *, orthogonal: bool) -> Cycle:
        one, other = self.one, self.other
        with gathering_failures():  # Parallel lines are the other choice.
            crossing = crossing_of_lines(one, other)
        across = other.foot(one.point) - one.point
        shift = across * (3 * share - 1)  # Three widths of the strip, with the strip in the middle.
        if not orthogonal:
            of_parallels = line_along(one.point + shift, one.direction)
            of_crossing = line_along(crossing, one.direction.rotated(180 * share))
            return choose(are_parallel(one, other), of_parallels, of_crossing)
        figure = self.figure
        anchors = [(shape.anchor - figure.origin) / figure.unit for shape in figure.given]
        reach = maximum(*((anchor - crossing).length for anchor in anchors))
        reach = where(is_zero(reach, figure.tolerance), self.default_length, reach)
        of_parallels = line_along(one.point + (shift - across / 2).turned(), one.normal)
        of_crossing = circle_about(crossing, 2 * share * reach)
        return choose(are_parallel(one, other), of_parallels, of_crossing)


_pencil_of = lru_cache(maxsize=1)(_Pencil)
"""The members are written one after another, and so come to share their terms."""


@rule(branches=_count_members)
def coaxal_pencil(first: Member, second: Member, count: Setting, *, branch: int) -> Cycle:
    pencil = _pencil_of(first, second)
    _require_pencil(pencil.figure)
    return pencil.member(branch, count.value, orthogonal=False)


@rule(branches=_count_members)
def orthogonal_pencil(first: Member, second: Member, count: Setting, *, branch: int) -> Cycle:
    pencil = _pencil_of(first, second)
    _require_pencil(pencil.figure)
    return pencil.member(branch, count.value, orthogonal=True)
