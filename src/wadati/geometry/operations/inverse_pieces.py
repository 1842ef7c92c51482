"""The inverse of a segment, half-line or arc, where that is again one such shape."""

from typing import cast

from wadati._core.scalars import sign
from wadati.geometry.formulas.arcs import arc_between
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.failures import gathering_failures
from wadati.geometry.formulas.forms import coincide
from wadati.geometry.formulas.incidence import lies_on
from wadati.geometry.formulas.piece_crossings import ends_of
from wadati.geometry.formulas.registry import NotApplicable, rule
from wadati.geometry.formulas.transforms import invert, invert_cycle
from wadati.geometry.shapes.arcs import Arc
from wadati.geometry.shapes.base import Shape, holds_exact, shape_of
from wadati.geometry.shapes.circles_and_spheres import Circle
from wadati.geometry.shapes.half_lines import HalfLine
from wadati.geometry.shapes.performing import perform
from wadati.geometry.shapes.points import Point
from wadati.geometry.shapes.segments import Segment


@rule("invert", kind="numerical")
def invert_piece(shape: Segment | HalfLine | Arc, mirror: Circle) -> Shape:
    """The mirror's centre and the far end of a half-line are taken as each other's images."""
    if isinstance(shape, Arc) and sign(abs(shape.sweep_deg) - 360, unknown=-1) >= 0:
        return cast("Shape", perform("invert", shape.circle, mirror))
    number = Calculator({}, exact=holds_exact([shape, mirror]))
    piece, circle, pole = shape._form(), mirror._form(), mirror.centre._form()
    ends = ends_of(piece, circle)
    if not isinstance(shape, HalfLine) and number.holds(coincide(*(end.point for end in ends))):
        image = perform("invert", shape.start, mirror)
        return Segment(image, image)
    is_at_pole = [number.holds(end.is_at(pole)) for end in ends]
    if not any(is_at_pole) and number.holds(lies_on(pole, piece)):
        raise NotApplicable  # The image is in two pieces.
    if isinstance(shape, HalfLine) and is_at_pole[0]:
        return shape
    with gathering_failures():  # The cases above are those in which these fail.
        carrier = invert_cycle(piece.carrier, circle)
        start, end = [*(invert(end.point, circle) for end in ends), pole][:2]
    if any(is_at_pole):
        finite, along = (end, -carrier.direction) if is_at_pole[0] else (start, carrier.direction)
        return HalfLine(Point(*map(number, finite)), direction=Point(*map(number, along)))
    if number.holds(carrier.is_straight):
        return Segment(Point(*map(number, start)), Point(*map(number, end)))
    return cast("Shape", shape_of(arc_between(carrier, start, end), number))
