"""Where lines and circles cross."""

from typing import NamedTuple

from wadati._core.scalars import RELATIVE_TOLERANCE
from wadati.errors import CoincidentError, NoCommonPointError, ParallelError
from wadati.geometry.formulas.cycles import Cycle, Piece
from wadati.geometry.formulas.failures import fail_if, gathering_failures, only_if
from wadati.geometry.formulas.forms import Vector, choose, tolerance_near
from wadati.geometry.formulas.terms import (
    FALSE,
    Term,
    if_exact,
    is_negative,
    is_positive,
    is_zero,
    maximum,
    minimum,
    sign,
    sqrt,
    where,
)

_COINCIDENT = "They coincide, so every point is common."
_SHARE_OF_A_FAR_LENGTH = 1e-3
"""A length that reaches far out of the figure counts for this share of itself in a tolerance."""


class Crossings(NamedTuple):
    """The common point of each branch."""

    points: tuple[Vector, Vector]
    touching: Term
    """Whether the two are one, at which the cycles are tangent."""


def is_more_curved(first: Cycle, second: Cycle) -> Term:
    """Whether the first has the smaller radius. Of two that symbols cannot order, it has not."""
    excess = second.bend * second.bend * first.squared_scale
    excess -= first.bend * first.bend * second.squared_scale
    return ~first.is_straight & (second.is_straight | is_negative(excess))


def are_parallel(first: Cycle, second: Cycle) -> Term:
    """Of two lines."""
    sine = first.normal.cross(second.normal)
    return is_zero(sine, RELATIVE_TOLERANCE * first.scale * second.scale)


def crossing_of_lines(first: Cycle, second: Cycle) -> Vector:
    parallel = are_parallel(first, second)
    fail_if(parallel & first.passes_through(second.point), CoincidentError, _COINCIDENT)
    fail_if(parallel, ParallelError, "The lines are parallel, so they do not cross.")
    step = second.value_at(first.point) / (2 * second.normal.dot(first.direction))
    return first.point + first.direction * step


def _crossings_with_circle(first: Cycle, second: Cycle) -> Crossings:
    """Where their radical axis meets the smaller, which must be a circle."""
    circle = choose(if_exact(first.is_straight, is_more_curved(second, first)), second, first)
    one, other = first.about(circle.anchor), second.about(circle.anchor)
    normal = other.normal * one.bend - one.normal * other.bend
    level = other.level * one.bend - one.level * other.bend
    apart = where(first.is_straight | second.is_straight, 0, (second.anchor - first.anchor).length)
    rounding = tolerance_near(0, first.anchor, second.anchor)
    least_size = _SHARE_OF_A_FAR_LENGTH * maximum(circle.radius, apart)
    tolerance = RELATIVE_TOLERANCE * maximum(circle.radius, least_size) + rounding

    concentric = normal.is_zero(abs(one.bend * other.bend) * tolerance)
    equal = is_zero(level, 2 * abs(one.bend) * other.scale * tolerance)
    fail_if(concentric & equal, CoincidentError, _COINCIDENT)
    fail_if(concentric, NoCommonPointError, "The circles share a centre, and do not meet.")

    # At start + t along, the circle's equation is: square t² - 2 middle t + constant = 0.
    start, along = circle.anchor + normal * (level / (2 * normal.squared)), normal.turned()
    square, constant = circle.bend * normal.squared, circle.value_at(start)
    middle = circle.normal_at(start).dot(along)
    discriminant = middle * middle - square * constant
    # A gap between the shapes lowers the discriminant by this much for each unit of length.
    rate = 2 * circle.bend * circle.bend * one.scale * other.scale * normal.length
    fail_if(is_negative(discriminant, rate * tolerance), NoCommonPointError, "They do not meet.")
    # A circle that is nearly a line is judged by the part of it between its anchor and the chord.
    reach = (start - circle.anchor + along * (middle / square)).length
    overlap = RELATIVE_TOLERANCE * maximum(minimum(reach, circle.radius), least_size) + rounding
    touching = if_exact(is_zero(discriminant), ~is_positive(discriminant, rate * overlap))
    root = where(touching, 0, sqrt(discriminant)) * sign(circle.bend)

    def point_for(root: Term) -> Vector:
        step = (middle + root) / square
        without_cancelling = where(is_negative(middle * root), constant / (middle - root), step)
        return start + along * if_exact(step, without_cancelling)

    return Crossings((point_for(-root), point_for(root)), touching)


def crossings(first: Cycle, second: Cycle) -> Crossings:
    """The two common points.

    At the first, the second cycle passes to the first one's right, and at the other to its left.
    So neither point jumps as the figure moves. Two lines give their one crossing for both.
    """
    both_straight = first.is_straight & second.is_straight
    if not both_straight.is_literally(0):
        with only_if(both_straight):
            of_lines = crossing_of_lines(first, second)
        if both_straight.is_literally(1):
            return Crossings((of_lines, of_lines), FALSE)
    with only_if(~both_straight):
        curved = _crossings_with_circle(first, second)
    if both_straight.is_literally(0):
        return curved
    one, other = (choose(both_straight, of_lines, point) for point in curved.points)
    return Crossings((one, other), ~both_straight & curved.touching)


def crossing(first: Cycle, second: Cycle, branch: int) -> Vector:
    """One of the two :func:`crossings`."""
    return crossings(first, second).points[branch]


def is_listed_backwards(first: Piece, second: Piece) -> Term:
    """Whether the branches are in the opposite order to that of ``intersect`` for plain shapes.

    That lists them along the line, or from right to left as seen from the smaller circle's centre.
    """
    with gathering_failures():
        one, other = first.carrier, second.carrier
    turns = is_negative(one.bend * other.bend)
    of_circles = where(is_more_curved(other, one), ~turns, turns)
    with_line = where(one.is_straight, is_negative(other.bend), is_negative(-one.bend))
    return where(one.is_straight | other.is_straight, with_line, of_circles)
