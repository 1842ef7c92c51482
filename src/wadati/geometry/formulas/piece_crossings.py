"""Where lines, circles and their parts meet."""

from collections.abc import Iterable
from functools import reduce
from operator import or_
from typing import NamedTuple

from wadati.errors import CoincidentError, NoCommonPointError
from wadati.geometry.formulas.arcs import ArcForm
from wadati.geometry.formulas.crossings import crossing
from wadati.geometry.formulas.cycles import Piece
from wadati.geometry.formulas.failures import fail_if, gathering_failures, only_if
from wadati.geometry.formulas.forms import Vector, choose, tolerance_near
from wadati.geometry.formulas.half_lines import HalfLineForm
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.segments import SegmentForm, length
from wadati.geometry.formulas.terms import (
    FALSE,
    Term,
    if_exact,
    is_negative,
    maximum,
    sign,
)

_TOO_SHORT = "They would meet only if they were extended."


class End(NamedTuple):
    """Where a piece stops."""

    point: Vector
    inward: Vector
    """Along the piece from there."""
    tolerance: Term
    """A point this near counts as the end."""

    def is_at(self, point: Vector) -> Term:
        return (point - self.point).is_zero(self.tolerance)


def any_of(conditions: Iterable[Term]) -> Term:
    return reduce(or_, conditions, FALSE)


def ends_of(piece: Piece, *beside: Piece) -> list[End]:
    """A half-line has no size, so it takes its tolerance from the pieces beside it."""
    if isinstance(piece, SegmentForm):
        along = piece.end - piece.start
        tolerance = tolerance_near(length(piece), piece.start, piece.end)
        return [End(piece.start, along, tolerance), End(piece.end, -along, tolerance)]
    if isinstance(piece, ArcForm):
        way = sign(piece.sweep_deg)
        return [
            End(point, (point - piece.centre).turned() * turn, piece.tolerance)
            for point, turn in ((piece.start, way), (piece.end, -way))
        ]
    if isinstance(piece, HalfLineForm):
        tolerance = tolerance_near(0, piece.start)
        for other in beside:
            tolerance = maximum(tolerance, other.carrier.tolerance_at(piece.start))
        return [End(piece.start, piece.direction, tolerance)]
    return []


def rounded_to_ends(point: Vector, ends: list[End]) -> Vector:
    """The first end that is within rounding of a point, so that two sides give the same vertex."""
    rounded = point
    for end in reversed(ends):
        rounded = choose(if_exact(FALSE, end.is_at(point)), end.point, rounded)
    return rounded


def _runs_into(ends: list[End], piece: Piece, its_ends: list[End]) -> Term:
    """Whether one of these ends starts a stretch of a piece on the same carrier."""

    def runs_in(end: End) -> Term:
        meets = [end.is_at(other.point) | other.is_at(end.point) for other in its_ends]
        agrees = [~is_negative(end.inward.dot(other.inward)) for other in its_ends]
        alongside = any_of(m & a for m, a in zip(meets, agrees, strict=True))
        return alongside | (piece.holds(end.point) & ~any_of(meets))

    return any_of(map(runs_in, ends))


def _shared_end(ends: list[End], other_ends: list[End]) -> Vector:
    """The first of these ends that is also one of the others."""
    shared = [any_of(e.is_at(o.point) | o.is_at(e.point) for o in other_ends) for e in ends]
    fail_if(~any_of(shared), NoCommonPointError, _TOO_SHORT)
    return choose(shared[0], ends[0].point, ends[-1].point)


def count_crossings(first: Piece, second: Piece) -> int:
    return 1 if (first.carrier.is_straight & second.carrier.is_straight).is_literally(1) else 2


@rule(branches=count_crossings)
def intersect(first: Piece, second: Piece, *, branch: int) -> Vector:
    """Parts of one line or circle coincide only if they overlap. They may just share an end."""
    one, other = first.carrier, second.carrier
    ends, other_ends = ends_of(first, second), ends_of(second, first)
    with gathering_failures() as failures:
        point = crossing(one, other, branch)
    on_one_carrier = FALSE
    if ends and other_ends:
        on_one_carrier = any_of(f.condition for f in failures if f.error is CoincidentError)

    with only_if(~on_one_carrier):
        for failure in failures:
            fail_if(failure.condition, failure.error, failure.message, **failure.blanks)
        for piece, its_ends in ((first, ends), (second, other_ends)):
            at_an_end = if_exact(FALSE, any_of(end.is_at(point) for end in its_ends))
            if its_ends:
                fail_if(~(piece.holds(point) | at_an_end), NoCommonPointError, _TOO_SHORT)
    point = rounded_to_ends(point, ends + other_ends)
    if on_one_carrier.is_literally(0):
        return point

    with only_if(on_one_carrier):
        overlap = _runs_into(ends, second, other_ends) | _runs_into(other_ends, first, ends)
        fail_if(overlap, CoincidentError, "They overlap, so a whole stretch is common.")
        end = _shared_end(ends[::-1] if branch else ends, other_ends)
    return choose(on_one_carrier, end, point)
