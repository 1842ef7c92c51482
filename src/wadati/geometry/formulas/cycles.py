"""One form for lines and circles, so that either can turn into the other as a figure moves."""

from dataclasses import dataclass

from wadati.geometry.formulas.forms import (
    Path,
    Similarity,
    Vector,
    choose,
    combine,
    tolerance_near,
    unit_vector_at,
)
from wadati.geometry.formulas.terms import (
    ONE,
    TRUE,
    ZERO,
    Term,
    if_exact,
    is_zero,
    minimum,
    settled,
    sign,
    sqrt,
    where,
    within_a_turn,
)


@dataclass(frozen=True, eq=False)
class Piece(Path):
    """A line or circle, or one unbroken part of it."""

    noun = "a line or circle or part of one"

    @property
    def carrier(self) -> "Cycle":
        """The whole line or circle."""
        raise NotImplementedError

    def holds(self, point: Vector) -> Term:
        """Whether a point of the carrier is on this part."""
        raise NotImplementedError


@dataclass(frozen=True, eq=False)
class Cycle(Piece):
    """A directed line or circle; with three coordinates, a plane or sphere.

    It is where ``bend |X - anchor|² - 2 normal · (X - anchor) + level`` is 0, and that is negative
    on its left. A line has a bend of exactly 0, and an anticlockwise circle a positive one. The
    anchor is kept near the figure, so a circle that is nearly a line loses no digits.
    """

    noun = "a line or circle"
    anchor: Vector
    bend: Term
    normal: Vector
    level: Term
    scale: Term
    """The root of ``|normal|² - bend level``. The radius is this over the bend's modulus."""

    @property
    def carrier(self) -> "Cycle":
        return self

    def holds(self, point: Vector) -> Term:
        return TRUE

    @property
    def is_straight(self) -> Term:
        return is_zero(self.bend)

    @property
    def centre(self) -> Vector:
        return self.anchor + self.normal / self.bend

    @property
    def radius(self) -> Term:
        return self.scale / abs(self.bend)

    @property
    def squared_scale(self) -> Term:
        """The square of the scale, for which exact arithmetic takes no root."""
        return if_exact(self.normal.squared - self.bend * self.level, self.scale * self.scale)

    @property
    def direction(self) -> Vector:
        """Of a line. Its length is the scale."""
        return -self.normal.turned()

    @property
    def point(self) -> Vector:
        """Of a line, the point nearest the anchor."""
        return self.anchor + self.normal * (self.level / (2 * self.normal.squared))

    def value_at(self, point: Vector) -> Term:
        """The left side of the equation. For a circle it is the bend times the point's power."""
        if point is self.anchor:
            return self.level
        offset = point - self.anchor
        return offset.dot(offset * self.bend - self.normal * 2) + self.level

    def normal_at(self, point: Vector) -> Vector:
        """Along the radius through a point, towards the cycle's left."""
        if point is self.anchor or self.bend is ZERO:
            return self.normal
        return self.normal - (point - self.anchor) * self.bend

    def about(self, anchor: Vector) -> "Cycle":
        """The same cycle, measured from another anchor."""
        return Cycle(anchor, self.bend, self.normal_at(anchor), self.value_at(anchor), self.scale)

    def offset_of(self, point: Vector) -> Term:
        """The distance of a point from the cycle, positive on its right."""
        reach = where(self.is_straight, self.scale, self.normal_at(point).length)
        in_floats = self.value_at(point) / (reach + self.scale)
        return if_exact(
            where(self.is_straight, in_floats, (reach - self.scale) / self.bend), in_floats
        )

    def foot(self, point: Vector) -> Vector:
        """The cycle's nearest point. A circle's centre has none."""
        normal = self.normal_at(point)
        on_line = self.value_at(point) / (2 * normal.squared)
        if self.bend is ZERO:
            return point + normal * on_line
        return point + normal * where(
            self.is_straight, on_line, self.offset_of(point) / normal.length
        )

    def size_at(self, point: Vector) -> Term:
        """The size of the figure that the cycle makes with a point: at most the radius."""
        reach = (point - self.anchor).length + abs(self.offset_of(self.anchor))
        return where(self.is_straight, reach, minimum(reach, self.radius))

    def tolerance_at(self, point: Vector) -> Term:
        """The length that counts as zero between the cycle and a point."""
        return tolerance_near(self.size_at(point), self.anchor, point)

    def passes_through(self, point: Vector) -> Term:
        return is_zero(self.value_at(point), 2 * self.scale * self.tolerance_at(point))

    def times(self, factor: Term) -> "Cycle":
        """The same points, with the equation multiplied. A negative factor reverses it."""
        parts = self.bend * factor, self.normal * factor, self.level * factor
        return Cycle(self.anchor, *parts, self.scale * abs(factor))

    def normalised(self) -> "Cycle":
        """The same cycle with coefficients of ordinary size, which a long chain of steps needs."""
        return self.times(if_exact(ONE, 1 / self.scale))

    def anticlockwise(self) -> "Cycle":
        """A circle with its inside on its left, or a line as it is."""
        return self.times(sign(self.bend))

    def point_at(self, position: Term) -> Vector:
        on_line = self.point + self.direction * (position / self.scale)
        on_circle = self.centre + unit_vector_at(position) * self.radius
        return choose(self.is_straight, on_line, on_circle)

    def position_of(self, point: Vector) -> Term:
        along = (point - self.point).dot(self.direction) / self.scale
        return where(self.is_straight, along, within_a_turn((point - self.centre).angle_deg))

    def transformed(self, similarity: Similarity) -> "Cycle":
        ratio, normal = similarity.ratio, similarity.linear(self.normal)
        anchor = self.anchor.transformed(similarity)
        image = Cycle(anchor, self.bend, normal, self.level * ratio * ratio, self.scale * ratio)
        return image.times(-ONE) if similarity.mirrors else image

    def columns(self) -> dict[str, Term | Vector]:
        """Those of a circle, of a line, or both, with NaN in the ones that do not apply."""
        as_line = {"point": self.point, "direction": self.direction / self.scale}
        as_circle: dict[str, Term | Vector] = {"centre": self.centre, "radius": self.radius}
        if self.bend.operator == "constant":
            return dict(as_line) if self.bend.is_literally(0) else as_circle
        if_straight = where(self.is_straight, 1, float("nan"))
        if_round = where(self.is_straight, float("nan"), 1)
        return {name: part * if_round for name, part in as_circle.items()} | {
            name: part * if_straight for name, part in as_line.items()
        }


def cycle(anchor: Vector, bend: Term, normal: Vector, level: Term = ZERO) -> Cycle:
    """The cycle with these coefficients. With no level, the anchor is on it."""
    scale = sqrt(normal.squared - bend * level)
    if bend is ZERO:
        return Cycle(anchor, bend, normal, level, scale)
    # More cancels if the centre is found first.
    by_radius = abs(bend) * sqrt(combine(settled, normal / bend).squared - level / bend)
    return Cycle(
        anchor, bend, normal, level, if_exact(where(is_zero(bend), scale, by_radius), scale)
    )


def line_along(point: Vector, direction: Vector) -> Cycle:
    return cycle(point, ZERO, direction.turned())


def circle_about(centre: Vector, radius: Term) -> Cycle:
    return Cycle(centre, ONE, centre * 0, -(radius * radius), radius)
