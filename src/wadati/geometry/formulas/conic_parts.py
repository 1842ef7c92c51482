"""What can be read from a conic: its foci, axes, vertices, directrices and asymptotes."""

from wadati.errors import GeometryError
from wadati.geometry.formulas.conics import (
    CentralForm,
    ConicForm,
    EllipseForm,
    HyperbolaForm,
    ParabolaForm,
)
from wadati.geometry.formulas.cycles import Cycle, line_along
from wadati.geometry.formulas.failures import fail_if
from wadati.geometry.formulas.forms import Vector, coincide
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.terms import ONE, Term


@rule(member=True)
def focus(parabola: ParabolaForm) -> Vector:
    return parabola.focus


@rule(member=True)
def first_focus(conic: CentralForm) -> Vector:
    return conic.focus


@rule(member=True)
def second_focus(conic: CentralForm) -> Vector:
    return conic.second_focus


@rule(member=True, branches=lambda conic: len(conic.equations))
def foci(conic: ConicForm, *, branch: int) -> Vector:
    return conic.equations[branch].focus


@rule(member=True)
def distance_sum(ellipse: EllipseForm) -> Term:
    return ellipse.constant


@rule(member=True)
def distance_difference(hyperbola: HyperbolaForm) -> Term:
    return hyperbola.constant


@rule(member=True)
def centre(conic: CentralForm) -> Vector:
    return conic.centre


@rule(member=True)
def semi_major(conic: CentralForm) -> Term:
    return conic.semi_major


@rule(member=True)
def semi_minor(conic: CentralForm) -> Term:
    return conic.semi_minor


@rule(member=True)
def focal_length(parabola: ParabolaForm) -> Term:
    return parabola.focal_length


@rule(member=True)
def eccentricity(conic: ConicForm) -> Term:
    if not isinstance(conic, CentralForm):
        return ONE
    if isinstance(conic, HyperbolaForm):
        fail_if(conic.is_straight, GeometryError, "It is a line, which has no eccentricity.")
    return conic.between_foci.length / conic.weight


@rule(member=True)
def axis(conic: ConicForm) -> Cycle:
    """From the first focus to the second, or the way in which a parabola opens."""
    return line_along(conic.focus, conic.along if isinstance(conic, CentralForm) else conic.axis)


@rule(member=True)
def vertex(parabola: ParabolaForm) -> Vector:
    return parabola.vertex


def _count_vertices(conic: ConicForm) -> int:
    return 2 if conic.whole or isinstance(conic, EllipseForm) else 1


@rule(member=True, branches=_count_vertices)
def vertices(conic: CentralForm | ParabolaForm, *, branch: int) -> Vector:
    """Where the conic crosses its axis. Of two, the one nearer the first focus is first."""
    if isinstance(conic, ParabolaForm):
        return conic.vertex
    side = 2 * branch - 1 if _count_vertices(conic) == 2 else 1
    return conic.centre + conic.along * (conic.constant * side / 2)


@rule(member=True)
def directrix(parabola: ParabolaForm) -> Cycle:
    return parabola.directrix


@rule(member=True, branches=2)
def directrices(conic: CentralForm, *, branch: int) -> Cycle:
    """In the order of the foci."""
    message = "The foci coincide, so it is a circle, whose directrices are at infinity."
    fail_if(coincide(conic.focus, conic.second_focus), GeometryError, message)
    span = conic.between_foci
    share = conic.constant * conic.constant / (2 * span.squared)
    return line_along(conic.centre + span * (share * (2 * branch - 1)), span.turned())


@rule(member=True, branches=2)
def asymptotes(hyperbola: HyperbolaForm, *, branch: int) -> Cycle:
    """From the centre along each arm of the branch, or of the second focus's branch."""
    span = hyperbola.between_foci
    across = span.turned() * (hyperbola.semi_minor * (4 * branch - 2))
    return line_along(hyperbola.centre, span * hyperbola.constant + across)
