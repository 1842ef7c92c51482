"""Tangents to circles, and poles and polars."""

from wadati.errors import CoincidentError, NoCommonPointError, ParallelError
from wadati.geometry.formulas.circles import power, require_round
from wadati.geometry.formulas.cycles import Cycle, Piece, cycle, line_along
from wadati.geometry.formulas.failures import fail_if
from wadati.geometry.formulas.forms import Vector, choose, tolerance_near
from wadati.geometry.formulas.lines import straight
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.terms import (
    FALSE,
    ZERO,
    if_exact,
    is_negative,
    is_zero,
    minimum,
    sqrt,
    where,
)
from wadati.geometry.formulas.transforms import invert
from wadati.geometry.kernels import AT_CENTRE


@rule(branches=2)
def tangents(point: Vector, circle: Cycle, *, branch: int) -> Cycle:
    """Directed away from the point. The first has the circle on its left."""
    squared_length, is_on_circle = power(circle, point), circle.passes_through(point)
    message = "The point is inside the circle, so no tangent passes through it."
    fail_if(~is_on_circle & is_negative(squared_length), NoCommonPointError, message)
    length = where(is_on_circle, 0, sqrt(squared_length))
    to_centre = circle.normal_at(point) / circle.bend
    side = 2 * branch - 1
    along = (to_centre * length + to_centre.turned() * (circle.radius * side)) / to_centre.squared
    from_point = point + along * length
    from_centre = circle.centre + along.turned() * (circle.radius * side)
    # The shorter way to the point of contact rounds less.
    is_far = if_exact(FALSE, is_negative(circle.radius - length))
    return line_along(choose(is_far, from_centre, from_point), along)


@rule(branches=4)
def common_tangents(first: Cycle, second: Cycle, *, branch: int) -> Cycle:
    """Directed from the first circle to the second. Branches 0 and 2 have the first on the left."""
    require_round(first)
    require_round(second)
    is_inner, side = branch >= 2, 1 - 2 * (branch % 2)
    between = second.centre - first.centre
    # How much farther from the tangent the second centre is than the first, on the first's side.
    rise = (-second.radius if is_inner else second.radius) - first.radius
    tolerance = tolerance_near(minimum(first.radius, second.radius), first.centre, second.centre)

    is_concentric = between.is_zero(tolerance)
    is_equal = is_zero(second.radius - first.radius, tolerance)
    message = "The circles coincide, so every tangent is common."
    fail_if(is_concentric & is_equal, CoincidentError, message)
    message = "The circles share a centre, so they have no common tangent."
    fail_if(is_concentric, NoCommonPointError, message)

    squared_length = between.squared - rise * rise
    squared_tolerance = (between.length + abs(rise)) * tolerance
    message = (
        "The circles overlap, so no tangent passes between them."
        if is_inner
        else "One circle is inside the other, so they have no common tangent."
    )
    fail_if(is_negative(squared_length, squared_tolerance), NoCommonPointError, message)
    length = where(is_zero(squared_length, squared_tolerance), 0, sqrt(squared_length))
    along = (between * length - between.turned() * (rise * side)) / between.squared
    return line_along(first.centre - along.turned() * (first.radius * side), along)


@rule()
def polar(point: Vector, circle: Cycle) -> Cycle:
    """Through the inverse of the point, with the centre on its left."""
    require_round(circle)
    outward = point - circle.centre
    message = "The point is the circle's centre, whose polar is at infinity. Choose another point."
    fail_if(outward.is_zero(AT_CENTRE * circle.radius), CoincidentError, message)
    return cycle(invert(point, circle), ZERO, -outward)


@rule()
def pole(line: Piece, circle: Cycle) -> Vector:
    carrier = straight(line)
    require_round(circle)
    value = carrier.value_at(circle.centre)
    tolerance = AT_CENTRE * circle.radius + tolerance_near(0, circle.centre, carrier.anchor)
    message = "The line passes through the circle's centre, so its pole is at infinity."
    fail_if(is_zero(value, 2 * carrier.scale * tolerance), ParallelError, message)
    squared_radius = circle.squared_scale / (circle.bend * circle.bend)
    return circle.centre + carrier.normal * (2 * squared_radius / value)
