"""Circles, their chords, and the loci of equal power."""

from wadati.errors import (
    CollinearError,
    ConcentricError,
    GeometryError,
    InputError,
    NoCommonPointError,
)
from wadati.geometry.formulas.crossings import (
    are_parallel,
    crossing,
    crossing_of_lines,
    is_more_curved,
)
from wadati.geometry.formulas.cycles import Cycle, circle_about, cycle
from wadati.geometry.formulas.failures import fail_if, gathering_failures
from wadati.geometry.formulas.forms import (
    Vector,
    choose,
    combine,
    require_apart,
    tolerance_near,
    vector,
)
from wadati.geometry.formulas.lines import are_collinear, divide
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.segments import SegmentForm
from wadati.geometry.formulas.terms import (
    ONE,
    ZERO,
    Term,
    if_exact,
    is_negative,
    is_positive,
    is_zero,
    settled,
    sign,
    sqrt,
    where,
)
from wadati.geometry.kernels import EQUAL_RATIO


def require_round(shape: Cycle) -> None:
    fail_if(shape.is_straight, GeometryError, "It is a line, but a circle is needed.")


def require_positive(value: Term, name: str) -> None:
    message = f"{name} is {{value}}, but must be greater than 0."
    fail_if(is_zero(value) | is_negative(value), InputError, message, value=value)


@rule()
def circle(centre: Vector, radius: Term) -> Cycle:
    require_positive(radius, "The radius")
    return circle_about(centre, radius)


@rule("circle_about")
def circle_by_compass(centre: Vector, rim: Vector) -> Cycle:
    require_apart(centre, rim, "a circle")
    return cycle(centre, ONE, centre * 0, -(rim - centre).squared)


@rule()
def circle_through(a: Vector, b: Vector, c: Vector) -> Cycle:
    """Directed from a through b to c, so that it stays continuous as they pass through a line."""
    message = "The points lie on one line, so no circle passes through them. Use Line.through."
    fail_if(are_collinear(a, b, c), CollinearError, message)
    u, v = b - a, c - a
    return cycle(a, 2 * u.cross(v), (u * v.squared - v * u.squared).turned()).normalised()


@rule(member=True)
def centre(circle: Cycle) -> Vector:
    require_round(circle)
    return circle.centre


@rule(member=True)
def radius(circle: Cycle) -> Term:
    require_round(circle)
    return circle.radius


@rule(member=True)
def power(circle: Cycle, point: Vector) -> Term:
    require_round(circle)
    return circle.value_at(point) / circle.bend


@rule()
def apollonius(a: Vector, b: Vector, ratio: Term) -> Cycle:
    """PA² - ratio² PB² = 0 (Wadati 1925, appendix 1).

    Floats measure from the point that divides AB. Exact numbers measure from A, which needs only
    the ratio's square, and that is often free of roots.
    """
    require_apart(a, b, "an Apollonius locus")
    require_positive(ratio, "The ratio")
    square, scale = settled(ratio * ratio), (a - b).length * ratio
    excess = if_exact(1 - square, (1 - ratio) * (1 + ratio))
    bend = where(is_zero(excess, 2 * EQUAL_RATIO), 0, excess)
    from_a = Cycle(a, bend, (a - b) * square, -square * (a - b).squared, scale)
    from_between = Cycle(divide(a, b, ratio), bend, (a - b) * ratio, ZERO, scale)
    return combine(if_exact, from_a, from_between)


@rule()
def radical_axis(first: Cycle, second: Cycle) -> Cycle:
    message = "Two lines or planes have no radical axis. Use intersect."
    fail_if(first.is_straight & second.is_straight, GeometryError, message)
    small = choose(if_exact(first.is_straight, is_more_curved(second, first)), second, first)
    one, other = first.about(small.anchor), second.about(small.anchor)
    normal = one.normal * other.bend - other.normal * one.bend
    tolerance = abs(one.bend * other.bend) * tolerance_near(small.radius, small.anchor)
    message = "They share a centre, so they have no radical axis."
    fail_if(normal.is_zero(tolerance), ConcentricError, message)
    level = one.level * other.bend - other.level * one.bend
    return cycle(small.anchor, ZERO, normal, level).normalised()


@rule()
def radical_centre(first: Cycle, second: Cycle, third: Cycle) -> Vector:
    """Where the radical axes of the smallest circle with the other two cross."""
    for other in (second, third):  # Bring the smallest to the front.
        swap = if_exact(first.is_straight, is_more_curved(other, first))
        first, displaced = choose(swap, other, first), choose(swap, first, other)
        second, third = third, displaced
    message = "Three lines have no radical centre. At least one must be a circle."
    fail_if(first.is_straight, GeometryError, message)
    one, another = radical_axis(first, second), radical_axis(first, third)
    message = (
        "The three centres lie on one line, so the common chords are parallel or the same line, "
        "and fix no point. Choose a circle whose centre is off that line."
    )
    fail_if(are_parallel(one, another), CollinearError, message)
    with gathering_failures():
        return crossing_of_lines(one, another)


@rule()
def common_chord(first: Cycle, second: Cycle) -> SegmentForm:
    message = "Two lines have no common chord. At least one shape must be a circle."
    fail_if(first.is_straight & second.is_straight, InputError, message)
    return SegmentForm(crossing(first, second, 0), crossing(first, second, 1))


def _squared_half_chord(circle: Cycle, point: Vector) -> Term:
    inside = -power(circle, point)
    tolerance = 2 * circle.radius * circle.tolerance_at(point)
    message = "The point lies {gap} outside the circle, so no chord passes through it."
    gap = abs(circle.offset_of(point))
    fail_if(is_negative(inside, tolerance), NoCommonPointError, message, gap=gap)
    is_inside = ~is_zero(inside, 2 * circle.size_at(point) * circle.tolerance_at(point))
    return where(is_inside & ~is_negative(inside), inside, 0)


@rule()
def half_chord(circle: Cycle, point: Vector) -> Term:
    """Half the length of the shortest chord through a point."""
    return sqrt(_squared_half_chord(circle, point))


@rule(member=True)
def shortest_chord(circle: Cycle, point: Vector) -> SegmentForm:
    outward = circle.normal_at(point) / -circle.bend
    at_centre = outward.is_zero(tolerance_near(circle.radius, point))
    along = choose(at_centre, vector(1, 0), outward.turned())  # There, every diameter will do.
    half = along * sqrt(_squared_half_chord(circle, point) / along.squared)
    return SegmentForm(point - half, point + half)


@rule()
def smallest(first: Cycle, *others: Cycle) -> Cycle:
    """The circle of least radius."""
    for other in others:
        first = choose(is_more_curved(other, first), other, first)
    require_round(first)
    return first


@rule()
def gap(first: Cycle, second: Cycle) -> SegmentForm:
    """The shortest segment between a circle and a line or circle that it misses."""
    swap = is_more_curved(second, first)
    small, large = choose(swap, second, first), choose(swap, first, second)
    require_round(small)
    clearance = large.offset_of(small.centre)
    misses = is_positive(abs(clearance) - small.radius, tolerance_near(small.radius, small.anchor))
    fail_if(~misses, GeometryError, "They meet, so there is no gap between them.")
    normal = large.normal_at(small.centre)
    normal = choose(normal.is_zero(), vector(1, 0), normal)
    towards = normal * (sign(clearance) / normal.length)
    return SegmentForm(
        *(small.centre + towards * reach for reach in (small.radius, abs(clearance)))
    )
