"""Tangents to conics, and poles and polars. A branch has the poles of its whole hyperbola."""

from wadati._core.scalars import RELATIVE_TOLERANCE
from wadati.errors import CoincidentError, GeometryError, NoCommonPointError, ParallelError
from wadati.geometry.formulas.conic_crossings import focal_crossing, line_about
from wadati.geometry.formulas.conics import CentralForm, ConicForm, HyperbolaForm
from wadati.geometry.formulas.cycles import Cycle, Piece, cycle, line_along
from wadati.geometry.formulas.failures import fail_if, gathering_failures
from wadati.geometry.formulas.forms import Vector, tolerance_near
from wadati.geometry.formulas.lines import straight
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.terms import FALSE, ZERO, Term, is_negative, is_zero, where
from wadati.geometry.kernels import AT_CENTRE


def _require_curved(conic: ConicForm) -> None:
    if isinstance(conic, HyperbolaForm):
        fail_if(conic.is_straight, GeometryError, "The branch is a line, but a curve is needed.")


def _is_centre(point: Vector, conic: ConicForm) -> Term:
    if not isinstance(conic, CentralForm):
        return FALSE
    tolerance = AT_CENTRE * conic.semi_major + tolerance_near(0, conic.focus, conic.second_focus)
    return (point - conic.centre).is_zero(tolerance)


def _polar(point: Vector, conic: ConicForm) -> Cycle:
    """In the squared equation, the point takes the place of one X in each product."""
    focus, weight, axis, level, *_ = conic.equations[0]
    right_side = level + axis.dot(point - focus)
    normal = axis * right_side - (point - focus) * (weight * weight)
    return cycle(focus, ZERO, normal, -2 * level * right_side)


@rule("polar")
def polar_of_conic(point: Vector, conic: ConicForm) -> Cycle:
    _require_curved(conic)
    message = "The point is the conic's centre, whose polar is at infinity. Choose another point."
    fail_if(_is_centre(point, conic), CoincidentError, message)
    return _polar(point, conic).normalised()


@rule("pole")
def pole_of_conic(line: Piece, conic: ConicForm) -> Vector:
    carrier = straight(line)
    _require_curved(conic)
    focus, _, axis, level, _, size = conic.equations[0]
    normal, height = carrier.normal, carrier.value_at(focus) / 2
    if isinstance(conic, CentralForm):
        divisor = -carrier.value_at(conic.centre)
        tolerance = (
            2 * carrier.scale * (AT_CENTRE * size + tolerance_near(0, focus, carrier.anchor))
        )
        message = "The line passes through the conic's centre, so its pole is at infinity."
    else:
        divisor, tolerance = axis.dot(normal), RELATIVE_TOLERANCE * carrier.scale * conic.weight
        message = "The line is parallel to the parabola's axis, so its pole is at infinity."
    fail_if(is_zero(divisor, tolerance), ParallelError, message)
    return focus - (normal * level + axis * height) / divisor


@rule("tangents", branches=2)
def tangents_to_conic(point: Vector, conic: ConicForm, *, branch: int) -> Cycle:
    """They touch where the polar meets it, and are directed away from the point, as a circle's."""
    _require_curved(conic)
    equation = conic.equations[0]
    with gathering_failures() as failures:
        polar = line_about(conic.focus, _polar(point, conic))
        contact, direction = focal_crossing(equation, polar, 1 - branch, whole=conic.whole)
    message = "Fewer than two tangents pass through the point. An asymptote does not count as one."
    for condition in (_is_centre(point, conic), *(failure.condition for failure in failures)):
        fail_if(condition, NoCommonPointError, message)
    along = (direction * equation.weight - equation.axis).turned() * (1 - 2 * branch)
    tolerance = along.length * tolerance_near(equation.size, point)
    is_backwards = is_negative(along.dot(contact - point), tolerance)
    return line_along(contact, along * where(is_backwards, -1, 1))
