"""Where a conic meets a line, or a conic or circle that shares a focus with it.

About a common focus, each curve is ``r (weight - axis · direction) = level``. Taking r out of two
such equations leaves one that is linear in the direction, so a square root solves it. A line has
such an equation about any point, with no weight, and a circle about its centre, with no axis.
"""

from itertools import product
from typing import NamedTuple

from wadati._core.scalars import RELATIVE_TOLERANCE, ROUNDING, as_exact, is_exact
from wadati.errors import CoincidentError, NoCommonPointError
from wadati.geometry.formulas.conics import ConicForm, FocalEquation
from wadati.geometry.formulas.cycles import Cycle, Piece
from wadati.geometry.formulas.failures import fail_if
from wadati.geometry.formulas.forms import Vector, choose, combine, tolerance_near, vector
from wadati.geometry.formulas.registry import NotApplicable, rule
from wadati.geometry.formulas.terms import (
    ONE,
    ZERO,
    Term,
    if_exact,
    is_negative,
    is_zero,
    maximum,
    sqrt,
    where,
)


def _is_always_equal(first: Term, second: Term) -> bool:
    if first.operator != "constant" or second.operator != "constant":
        return first is second
    if is_exact(first.value) or is_exact(second.value):
        return bool(as_exact(first.value) == as_exact(second.value))
    return first.value == second.value


def _is_always_at(first: Vector, second: Vector) -> bool:
    """Whether two points are one, however the sketch is moved."""
    return len(first.coordinates) == len(second.coordinates) and all(
        map(_is_always_equal, first, second)
    )


def line_about(focus: Vector, line: Cycle) -> FocalEquation:
    level = -line.value_at(focus) / 2
    excess, size = -line.normal.squared, abs(level) / line.scale
    return FocalEquation(focus, ZERO, line.normal, level, excess, size)


def _magnitude(equation: FocalEquation) -> Term:
    return abs(equation.weight) + equation.axis.length


class FocalCrossing(NamedTuple):
    point: Vector
    direction: Vector
    """The unit vector from the focus. It is reversed for a point at a negative distance."""


def _sine(one: FocalEquation, other: FocalEquation, normal: Vector, cosine: Term) -> Term:
    """``normal × direction``, without its sign, for a unit vector with ``normal · direction``."""
    before_cancelling = abs(one.level) * _magnitude(other) + abs(other.level) * _magnitude(one)
    negligible = RELATIVE_TOLERANCE * before_cancelling
    are_same = normal.is_zero(negligible) & is_zero(cosine, negligible)
    fail_if(are_same, CoincidentError, "They coincide, so every point is common.")

    # They touch if a change within tolerance to either level would bring the discriminant to 0.
    discriminant = normal.squared - cosine * cosine
    tolerance = 2 * ROUNDING * before_cancelling * normal.length
    for changed, kept in ((one, other), (other, one)):
        rate = 2 * abs(normal.dot(kept.axis) - cosine * kept.weight)
        rounding = _magnitude(changed) * tolerance_near(0, changed.focus)
        tolerance += rate * (RELATIVE_TOLERANCE * abs(changed.level) / 2 + rounding)
    misses = is_negative(discriminant, tolerance) | normal.is_zero(negligible / 2)
    fail_if(misses, NoCommonPointError, "They do not meet.")
    return where(is_zero(discriminant, tolerance), 0, sqrt(discriminant))


def _rationalised(one: FocalEquation, other: FocalEquation, sine: Term, offset: Vector) -> Vector:
    """The same offset from the focus, with the root out of its denominator where that can be."""
    mixed = one.weight * other.weight - one.axis.dot(other.axis)
    middle = one.axis * (other.level * mixed - one.level * other.excess)
    middle += other.axis * (one.level * mixed - other.level * one.excess)
    along = (other.axis * one.weight - one.axis * other.weight).turned()
    denominator = mixed * mixed - one.excess * other.excess  # 0 if the other point is at infinity.
    return choose(is_zero(denominator), offset, (middle + along * sine) / denominator)


def focal_crossing(
    one: FocalEquation, other: FocalEquation, branch: int, *, whole: bool
) -> FocalCrossing:
    """One of two common points. The first curve must not pass through the focus.

    The curves cross in one sense at the first point and in the other sense at the second, so
    neither jumps. With ``whole``, a point at a negative distance counts: it is on the other branch.
    """
    # The curves are equally far from the focus where normal · direction = cosine.
    normal = other.axis * one.level - one.axis * other.level
    cosine = other.weight * one.level - one.weight * other.level
    sine = _sine(one, other, normal, cosine) * (1 - 2 * branch)
    direction = (normal * cosine + normal.turned() * sine) / normal.squared

    # Both equations give the distance. Least squares trusts the one that the ray cuts more steeply.
    divisor = one.divisor(direction)
    levels = vector(one.level / _magnitude(one), other.level / _magnitude(other))
    divisors = vector(divisor / _magnitude(one), other.divisor(direction) / _magnitude(other))
    distance = if_exact(one.level / divisor, levels.dot(divisors) / divisors.squared)
    least_divisor = RELATIVE_TOLERANCE * levels.length / maximum(one.size, other.size) + ROUNDING
    at_infinity = if_exact(is_zero(divisor), divisors.is_zero(least_divisor))
    fail_if(at_infinity, NoCommonPointError, "They become parallel, and do not meet there.")
    if not whole:
        fail_if(is_negative(distance), NoCommonPointError, "Only the other branch would meet it.")
    offset = direction * distance
    offset = combine(if_exact, _rationalised(one, other, sine, offset), offset)
    return FocalCrossing(one.focus + offset, direction)


def _about_one_focus(
    conic: ConicForm, other: ConicForm | Piece
) -> tuple[FocalEquation, FocalEquation]:
    """The equations of both. What is a line, or shares a focus, only for now has no formula."""
    if isinstance(other, ConicForm):
        others = other.equations
    elif (carrier := other.carrier).is_straight.is_literally(1):
        return conic.equations[0], line_about(conic.focus, carrier)
    elif all(part.is_literally(0) for part in carrier.normal):
        radius = carrier.radius
        others = [FocalEquation(carrier.anchor, ONE, vector(0, 0), radius, ONE, radius)]
    else:
        others = []
    for one, another in product(conic.equations, others):
        if _is_always_at(one.focus, another.focus):
            return one, another
    raise NotApplicable


def _is_line(shape: ConicForm | Piece) -> bool:
    return isinstance(shape, Piece) and shape.carrier.is_straight.is_literally(1)


def _count_crossings(first: ConicForm | Piece, second: ConicForm | Piece) -> int:
    has_two_branches = any(isinstance(s, ConicForm) and s.whole for s in (first, second))
    return 4 if has_two_branches and not (_is_line(first) or _is_line(second)) else 2


@rule("intersect", branches=_count_crossings)
def intersect_conic(conic: ConicForm, other: ConicForm | Piece, *, branch: int) -> Vector:
    one, another = _about_one_focus(conic, other)
    if branch >= 2 and conic.whole:  # The opposite weight gives a hyperbola's other branch.
        one = one._replace(weight=-one.weight)
    elif branch >= 2:
        another = another._replace(weight=-another.weight)
    whole = conic.whole and (other.whole if isinstance(other, ConicForm) else _is_line(other))
    point = focal_crossing(one, another, branch % 2, whole=whole).point
    if isinstance(other, Piece):
        message = "They would meet only if it were extended."
        fail_if(~other.holds(point), NoCommonPointError, message)
    return point


@rule("intersect", branches=_count_crossings)
def intersect_with_conic(piece: Piece, conic: ConicForm, *, branch: int) -> Vector:
    return intersect_conic(conic, piece, branch=branch)
