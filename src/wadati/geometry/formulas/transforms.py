"""Reflection, rotation, translation, homothety and inversion."""

from wadati.errors import CoincidentError, InputError
from wadati.geometry.formulas.circles import require_round
from wadati.geometry.formulas.cycles import Cycle, Piece
from wadati.geometry.formulas.failures import fail_if
from wadati.geometry.formulas.forms import Form, Similarity, Vector
from wadati.geometry.formulas.lines import straight
from wadati.geometry.formulas.registry import rule
from wadati.geometry.formulas.terms import ONE, Term, is_zero, where
from wadati.geometry.kernels import AT_CENTRE


@rule()
def translate(shape: Form, shift: Vector) -> Form:
    return shape.transformed(Similarity(shift * 0, shift, lambda offset: offset, ONE))


@rule()
def rotate(shape: Form, angle_deg: Term, about: Vector) -> Form:
    return shape.transformed(Similarity(about, about, lambda v: v.rotated(angle_deg), ONE))


@rule()
def homothety(shape: Form, ratio: Term, about: Vector) -> Form:
    message = "The ratio is 0, which leaves only a point. Give another ratio."
    fail_if(is_zero(ratio), InputError, message)
    return shape.transformed(Similarity(about, about, lambda offset: offset * ratio, abs(ratio)))


@rule()
def reflect(shape: Form, mirror: Piece) -> Form:
    line = straight(mirror)

    def mirrored(offset: Vector) -> Vector:
        return offset - line.normal * (2 * offset.dot(line.normal) / line.normal.squared)

    return shape.transformed(Similarity(line.point, line.point, mirrored, ONE, mirrors=True))


@rule("reflect")
def reflect_in_point(shape: Form, centre: Vector) -> Form:
    return homothety(shape, -ONE, centre)


def _squared_radius(mirror: Cycle) -> Term:
    require_round(mirror)
    return mirror.squared_scale / (mirror.bend * mirror.bend)


@rule()
def invert(point: Vector, mirror: Cycle) -> Vector:
    square, offset = _squared_radius(mirror), point - mirror.centre
    message = "The point is the mirror's centre, whose inverse is at infinity."
    fail_if(offset.is_zero(AT_CENTRE * mirror.radius), CoincidentError, message)
    return mirror.centre + offset * (square / offset.squared)


@rule("invert")
def invert_cycle(shape: Cycle, mirror: Cycle) -> Cycle:
    """About the mirror's centre, inversion swaps the bend and the level."""
    square, pole = _squared_radius(mirror), mirror.centre
    before = shape.about(pole)
    bend = where(shape.passes_through(pole), 0, before.level / square)
    # Negated, since an inversion turns left into right.
    return Cycle(pole, -bend, -before.normal, -(before.bend * square), before.scale)
