"""Any form as a GeoGebra object, from the numbers that its formula gives."""

from functools import singledispatch
from typing import Literal, NamedTuple

from wadati.geometry.formulas.arcs import ArcForm
from wadati.geometry.formulas.conics import CentralForm, EllipseForm, HyperbolaForm, ParabolaForm
from wadati.geometry.formulas.cycles import Cycle
from wadati.geometry.formulas.forms import Form, Vector, choose, unit_vector_at
from wadati.geometry.formulas.half_lines import HalfLineForm
from wadati.geometry.formulas.polygons import PolygonForm
from wadati.geometry.formulas.segments import SegmentForm
from wadati.geometry.formulas.terms import TRUE, Term, is_negative, minimum
from wadati.geometry.shapes.base import Bounds, Shape
from wadati.io.sketches.geogebra.document import Command, GeoGebraDocument
from wadati.io.sketches.geogebra.expressions import Translator, literal

Kind = Literal[
    "number",
    "point",
    "line",
    "circle",
    "cycle",
    "segment",
    "ray",
    "arc",
    "polygon",
    "conic",
    "curve",
    "polyline",
    "locus",
]
"""A ``cycle`` can turn from a circle into a line, so no command of either may be given it."""

PATH_ENDS = {"circle": (0, 360), "conic": (-180, 180), "curve": (-180, 180)}
PATH_ENDS |= dict.fromkeys(["segment", "arc", "polygon"], (0, 1))
"""By kind, the positions between which ``point_on`` covers a whole path."""

_ALMOST_A_TURN_DEG = 360 - 1e-5
"""GeoGebra knows an arc by its ends, and draws nothing if they are within 1e-8 radians."""
_BRANCH_REACH = 5
"""Of the parameter of cosh and sinh. A branch ends 37 times as far out as its foci are apart."""
_POLYLINE_TOLERANCE = 1e-4
"""As a share of the view: about a tenth of a pixel."""


class Definition(NamedTuple):
    """How to make one object."""

    kind: Kind
    text: Command | str

    @property
    def type(self) -> str:
        """GeoGebra's word for its class."""
        types = {"number": "numeric", "circle": "conic", "cycle": "conic", "arc": "conicpart"}
        return (types | {"curve": "curvecartesian"}).get(self.kind, self.kind)


@singledispatch
def definitions_of(form: Form | Term, exists: Term, write: Translator) -> list[Definition]:
    """The objects for a form, which are undefined unless it exists. An unknown form has none."""
    if not isinstance(form, Term):
        return []
    return [Definition("number", write.only_if(exists, *write.numbers(form)))]


def _point(point: Vector, exists: Term, write: Translator) -> Command | str:
    """A shape is undefined if one of its points is, so only one needs the condition."""
    return write.only_if(exists, write.point(point))


@definitions_of.register
def _of_point(form: Vector, exists: Term, write: Translator) -> list[Definition]:
    return [Definition("point", _point(form, exists, write))]


@definitions_of.register
def _of_cycle(form: Cycle, exists: Term, write: Translator) -> list[Definition]:
    """GeoGebra cannot turn a circle into a line, so a cycle that can turn is one of each."""
    straight, found = form.is_straight, []
    always_straight = write.constant(straight)
    if always_straight != 1:
        centre = _point(form.centre, exists & ~straight, write)
        circle = Command("Circle", centre, *write.numbers(form.radius))
        found.append(Definition("circle", circle))
    if always_straight != 0:
        found.append(Definition("line", _line(form, exists & straight, write)))
    return found


def _line(form: Cycle, exists: Term, write: Translator) -> Command:
    along = Command("Vector", write.point(form.direction / form.scale))
    return Command("Line", _point(form.point, exists, write), along)


@definitions_of.register
def _of_segment(form: SegmentForm, exists: Term, write: Translator) -> list[Definition]:
    ends = _point(form.start, exists, write), write.point(form.end)
    return [Definition("segment", Command("Segment", *ends))]


@definitions_of.register
def _of_half_line(form: HalfLineForm, exists: Term, write: Translator) -> list[Definition]:
    points = _point(form.start, exists, write), write.point(form.start + form.direction)
    return [Definition("ray", Command("Ray", *points))]


@definitions_of.register
def _of_polygon(form: PolygonForm, exists: Term, write: Translator) -> list[Definition]:
    """Each vertex has the condition, since the sides are objects too."""
    vertices = [_point(vertex, exists, write) for vertex in form.vertices]
    return [Definition("polygon", Command("Polygon", *vertices))]


@definitions_of.register
def _of_arc(form: ArcForm, exists: Term, write: Translator) -> list[Definition]:
    """GeoGebra's arcs run anticlockwise."""
    first = choose(is_negative(form.sweep_deg), form.start_deg + form.sweep_deg, form.start_deg)
    last = first + minimum(abs(form.sweep_deg), _ALMOST_A_TURN_DEG)
    ends = [write.point(form.centre + unit_vector_at(end) * form.radius) for end in (first, last)]
    return [Definition("arc", Command("CircleArc", _point(form.centre, exists, write), *ends))]


@definitions_of.register
def _of_ellipse(form: EllipseForm, exists: Term, write: Translator) -> list[Definition]:
    return [_by_foci("Ellipse", form, exists, write)]


def _by_foci(command: str, form: CentralForm, exists: Term, write: Translator) -> Definition:
    foci = _point(form.focus, exists, write), write.point(form.second_focus)
    return Definition("conic", Command(command, *foci, *write.numbers(form.semi_major)))


@definitions_of.register
def _of_hyperbola(form: HyperbolaForm, exists: Term, write: Translator) -> list[Definition]:
    """GeoGebra has no single branch, so that is a curve, which can bend through a line."""
    if form.whole:
        return [_by_foci("Hyperbola", form, exists, write)]
    parts = form.centre, form.along * (form.constant / 2), form.along.turned() * form.semi_minor
    # As objects, since a curve's own expressions may hold no command, and no other "t".
    centre, major, minor = (write.labelled_point(part, exists) for part in parts)
    paths = (f"{x}({centre}) + {x}({major}) * cosh(t) + {x}({minor}) * sinh(t)" for x in "xy")
    curve = Command("CurveCartesian", *paths, "t", -_BRANCH_REACH, _BRANCH_REACH)
    return [Definition("curve", curve)]


@definitions_of.register
def _of_parabola(form: ParabolaForm, exists: Term, write: Translator) -> list[Definition]:
    parabola = Command(
        "Parabola", _point(form.focus, exists, write), _line(form.directrix, TRUE, write)
    )
    return [Definition("conic", parabola)]


def polylines_of(shape: Shape, bounds: Bounds, document: GeoGebraDocument) -> list[Definition]:
    """A shape that has no form, as a polyline for each of its pieces in and around the view."""
    import shapely

    left, bottom, right, top = bounds
    size = max(right - left, top - bottom)
    around = left - size, bottom - size, right + size, top + size
    tolerance, found = size * _POLYLINE_TOLERANCE, []
    for piece in shapely.get_parts(shape.to_shapely(tolerance=tolerance, bounds=around)):
        points = shapely.get_coordinates(piece.simplify(tolerance)).tolist()
        if len(points) > 1:
            listed = ", ".join(f"({literal(x).text}, {literal(y).text})" for x, y in points)
            vertices = document.working("list", f"{{{listed}}}")
            found.append(Definition("polyline", Command("PolyLine", vertices)))
    return found
