"""The ways to make a conic, and the cases in which there is none."""

from wadati.errors import GeometryError, InputError, NoCommonPointError
from wadati.geometry.formulas.circles import require_positive
from wadati.geometry.formulas.conics import EllipseForm, HyperbolaForm, ParabolaForm
from wadati.geometry.formulas.cycles import Piece, line_along
from wadati.geometry.formulas.failures import fail_if
from wadati.geometry.formulas.forms import (
    Vector,
    choose,
    require_apart,
    tolerance_near,
    unit_vector_at,
)
from wadati.geometry.formulas.lines import straight
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.terms import (
    Term,
    if_exact,
    is_negative,
    is_positive,
    is_zero,
    sqrt,
    where,
)

_FLATTEST = 1e-12
"""A sum or difference within this share of the distance between the foci is equal to it. The
conic's width goes as the root of the share, so the usual tolerance would refuse visible ones."""


def _excess(first: Vector, second: Vector, constant: Term) -> tuple[Term, Term]:
    """A number with the sign of the constant's excess over the foci's distance; its tolerance."""
    span = (second - first).turned()  # Turning refuses points of space.
    excess = if_exact(constant * constant - span.squared, abs(constant) - span.length)
    return excess, _FLATTEST * span.length + tolerance_near(0, first, second)


@rule()
def ellipse(first_focus: Vector, second_focus: Vector, distance_sum: Term) -> EllipseForm:
    require_positive(distance_sum, "The sum of the distances")
    excess, tolerance = _excess(first_focus, second_focus, distance_sum)
    blanks = {"sum": distance_sum, "span": (second_focus - first_focus).length}
    message = "The foci are {span} apart, so no point's distances from them add up to only {sum}."
    fail_if(is_negative(excess, tolerance), NoCommonPointError, message, **blanks)
    message = (
        "The sum of the distances, {sum}, equals the distance between the foci, so the ellipse is "
        "flattened into the segment between them."
    )
    fail_if(is_zero(excess, tolerance), GeometryError, message, **blanks)
    return EllipseForm.of(first_focus, second_focus, distance_sum)


@rule()
def ellipse_through(first_focus: Vector, second_focus: Vector, point: Vector) -> EllipseForm:
    distance_sum = (point - first_focus).length + (point - second_focus).length
    return ellipse(first_focus, second_focus, distance_sum)


@rule()
def ellipse_from_axes(centre: Vector, first: Term, second: Term, angle_deg: Term) -> EllipseForm:
    """The first semi-axis lies at the angle, and need not be the longer."""
    require_positive(first, "semi_major")
    require_positive(second, "semi_minor")
    excess, direction = (first - second) * (first + second), unit_vector_at(angle_deg)
    is_second_longer = is_negative(excess)
    major = choose(is_second_longer, direction.turned(), direction)
    to_focus = major * sqrt(where(is_second_longer, -excess, excess))
    return ellipse(centre - to_focus, centre + to_focus, 2 * where(is_second_longer, second, first))


@rule()
def hyperbola_branch(first_focus: Vector, second_focus: Vector, difference: Term) -> HyperbolaForm:
    require_apart(first_focus, second_focus, "a hyperbola")
    excess, tolerance = _excess(first_focus, second_focus, difference)
    blanks = {"difference": abs(difference), "span": (second_focus - first_focus).length}
    message = (
        "The foci are {span} apart, so no point's distances from them differ by as much as "
        "{difference}."
    )
    fail_if(is_positive(excess, tolerance), NoCommonPointError, message, **blanks)
    message = (
        "The difference of the distances, {difference}, equals the distance between the foci, so "
        "the hyperbola is flattened into the line beyond them."
    )
    fail_if(is_zero(excess, tolerance), GeometryError, message, **blanks)
    return HyperbolaForm.of(first_focus, second_focus, difference)


@rule()
def hyperbola(first_focus: Vector, second_focus: Vector, difference: Term) -> HyperbolaForm:
    message = (
        "The difference of the distances is {value}, but must be greater than 0. For one branch, "
        "with a difference of either sign, use Hyperbola.branch."
    )
    fail_if(is_negative(difference), InputError, message, value=difference)
    branch = hyperbola_branch(first_focus, second_focus, difference)
    message = (
        "The difference of the distances is 0, so both branches are one line. Use "
        "Hyperbola.branch or perpendicular_bisector."
    )
    fail_if(branch.is_straight, GeometryError, message)
    return HyperbolaForm.of(first_focus, second_focus, difference, whole=True)


@rule()
def hyperbola_through(first_focus: Vector, second_focus: Vector, point: Vector) -> HyperbolaForm:
    difference = (point - first_focus).length - (point - second_focus).length
    return hyperbola(first_focus, second_focus, abs(difference))


@rule()
def parabola(focus: Vector, directrix: Piece) -> ParabolaForm:
    line = straight(directrix)
    message = "The focus is on the directrix, so the parabola is flattened into a line."
    fail_if(line.passes_through(focus), GeometryError, message)
    return ParabolaForm.of(focus, line_along(line.point, line.direction))
