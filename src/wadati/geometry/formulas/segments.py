"""The form of a segment, and what can be read from one."""

from dataclasses import dataclass

from wadati.geometry.formulas.cycles import Cycle, Piece, line_along
from wadati.geometry.formulas.forms import Similarity, Vector, require_apart, tolerance_near
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.terms import Term, clamp, is_negative, is_zero, where


@dataclass(frozen=True, eq=False)
class SegmentForm(Piece):
    noun = "a segment"
    start: Vector
    end: Vector

    @property
    def carrier(self) -> Cycle:
        require_apart(self.start, self.end, "the line of a segment")
        return line_along(self.start, self.end - self.start)

    def holds(self, point: Vector) -> Term:
        length = (self.end - self.start).length
        tolerance = length * tolerance_near(length, self.start, self.end)
        return ~is_negative((point - self.start).dot(self.end - point), tolerance)

    def point_at(self, position: Term) -> Vector:
        return self.start + (self.end - self.start) * position

    def position_of(self, point: Vector) -> Term:
        along = self.end - self.start
        share = (point - self.start).dot(along) / along.squared
        return where(is_zero(along.squared), 0, clamp(share, 0, 1))

    def transformed(self, similarity: Similarity) -> "SegmentForm":
        return SegmentForm(self.start.transformed(similarity), self.end.transformed(similarity))


@rule()
def segment(start: Vector, end: Vector) -> SegmentForm:
    return SegmentForm(start, end)


@rule(member=True)
def start(segment: SegmentForm) -> Vector:
    return segment.start


@rule(member=True)
def end(segment: SegmentForm) -> Vector:
    return segment.end


@rule(member=True)
def length(segment: SegmentForm) -> Term:
    return (segment.end - segment.start).length
