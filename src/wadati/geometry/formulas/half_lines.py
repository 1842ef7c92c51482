"""The form of a half-line, and the ways to make one."""

from dataclasses import dataclass

from wadati.geometry.formulas.cycles import Cycle, Piece, line_along
from wadati.geometry.formulas.forms import Similarity, Vector, require_apart, tolerance_near
from wadati.geometry.formulas.lines import line
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.terms import Term, is_negative, maximum


@dataclass(frozen=True, eq=False)
class HalfLineForm(Piece):
    noun = "a half-line"
    start: Vector
    direction: Vector
    """Of any length but 0."""

    @property
    def carrier(self) -> Cycle:
        return line_along(self.start, self.direction)

    def holds(self, point: Vector) -> Term:
        tolerance = self.direction.length * tolerance_near(0, self.start, point)
        return ~is_negative((point - self.start).dot(self.direction), tolerance)

    def point_at(self, position: Term) -> Vector:
        return self.start + self.direction * (position / self.direction.length)

    def position_of(self, point: Vector) -> Term:
        return maximum((point - self.start).dot(self.direction) / self.direction.length, 0)

    def transformed(self, similarity: Similarity) -> "HalfLineForm":
        return HalfLineForm(self.start.transformed(similarity), similarity.linear(self.direction))

    def columns(self) -> dict[str, Term | Vector]:
        return {"start": self.start, "direction": self.direction / self.direction.length}


@rule()
def half_line(start: Vector, direction: Vector) -> HalfLineForm:
    line(start, direction)  # It fails where the line does.
    return HalfLineForm(start, direction)


@rule()
def half_line_through(a: Vector, b: Vector) -> HalfLineForm:
    require_apart(a, b, "a half-line")
    return HalfLineForm(a, b - a)


@rule()
def start(half_line: HalfLineForm) -> Vector:
    return half_line.start
