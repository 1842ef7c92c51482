"""GeoGebra's own commands, for the operations and arguments that have one."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from wadati.geometry.formulas.forms import Form
from wadati.geometry.formulas.terms import TRUE, Term
from wadati.io.sketches.geogebra.document import Command
from wadati.io.sketches.geogebra.expressions import Translator
from wadati.io.sketches.geogebra.shapes import Definition, Kind


class Exported(NamedTuple):
    """A record or a fixed argument, as the file has it. As text, it is its label or value."""

    text: str
    kind: Kind
    form: Form | Term | None
    """In terms of the file's points and numbers."""
    exists: Term = TRUE
    corners: Sequence[str] = ()
    """The points that make a segment, half-line or polygon."""

    def __str__(self) -> str:
        return self.text


def _named(name: str) -> Callable[..., Command]:
    """The command that takes the operation's arguments as they are."""
    return lambda *arguments: Command(name, *arguments)


def _along(name: str) -> Callable[..., Command]:
    return lambda point, direction: Command(name, point, Command("Vector", direction))


def _dividing(sign: str) -> Callable[..., Command]:
    return lambda a, b, ratio: Command("Dilate", b, f"{ratio} / ({ratio} {sign} 1)", a)


def _by_foci(name: str) -> Callable[..., Command]:
    """GeoGebra takes the semi-major axis."""
    return lambda first, second, constant: Command(name, first, second, f"{constant} / 2")


def _foot(point: Exported, line: Exported) -> Command:
    return Command("Intersect", Command("OrthogonalLine", point, line), line)


def _external_bisector(a: Exported, vertex: Exported, b: Exported) -> Command:
    return Command("OrthogonalLine", vertex, Command("AngularBisector", a, vertex, b))


def _circumcircle(triangle: Exported) -> Command:
    return Command("Circle", *triangle.corners)


def _incircle(triangle: Exported) -> Command:
    return Command("Incircle", *triangle.corners)


def _orthocentre(triangle: Exported) -> Command:
    a, b, c = triangle.corners
    altitudes = [Command("OrthogonalLine", p, Command("Line", q, c)) for p, q in ((a, b), (b, a))]
    return Command("Intersect", *altitudes)


def _nine_point_circle(triangle: Exported) -> Command:
    a, b, c = triangle.corners
    return Command("Circle", *(Command("Midpoint", *side) for side in ((a, b), (b, c), (c, a))))


_STRAIGHT = "line|segment|ray"

_COMMANDS: list[tuple[str, str, Kind, Callable[..., Command]]] = [
    # The operation, the kinds of its arguments, the kind of its result, and the command.
    ("midpoint", "point point", "point", _named("Midpoint")),
    ("midpoint", "segment", "point", _named("Midpoint")),
    ("divide", "point point number", "point", _dividing("+")),
    ("divide_externally", "point point number", "point", _dividing("-")),
    ("foot", "point line", "point", _foot),
    ("intersect", f"{_STRAIGHT} {_STRAIGHT}", "point", _named("Intersect")),
    ("centre", "circle|conic", "point", _named("Center")),
    ("radius", "circle", "number", _named("Radius")),
    ("distance", "point point", "number", _named("Distance")),
    ("distance", "line point", "number", lambda line, point: Command("Distance", point, line)),
    ("segment", "point point", "segment", _named("Segment")),
    ("half_line", "point point", "ray", _along("Ray")),
    ("half_line_through", "point point", "ray", _named("Ray")),
    ("line", "point point", "line", _along("Line")),
    ("line_through", "point point", "line", _named("Line")),
    ("parallel", f"point {_STRAIGHT}", "line", _named("Line")),
    ("perpendicular", f"point {_STRAIGHT}", "line", _named("OrthogonalLine")),
    ("perpendicular_bisector", "point point", "line", _named("LineBisector")),
    ("perpendicular_bisector", "segment", "line", _named("LineBisector")),
    ("angle_bisector", "point point point", "line", _named("AngularBisector")),
    ("external_angle_bisector", "point point point", "line", _external_bisector),
    ("polar", "point circle|conic", "line", _named("Polar")),
    ("circle", "point number", "circle", _named("Circle")),
    ("circle_about", "point point", "circle", _named("Circle")),
    ("circle_through", "point point point", "circle", _named("Circle")),
    ("invert", "point circle", "point", _named("Mirror")),
    ("invert", "line|circle circle", "cycle", _named("Mirror")),
    ("arc_about", "point point point", "arc", _named("CircleArc")),
    ("arc_through", "point point point", "arc", _named("CircumcircleArc")),
    ("ellipse", "point point number", "conic", _by_foci("Ellipse")),
    ("hyperbola", "point point number", "conic", _by_foci("Hyperbola")),
    ("ellipse_through", "point point point", "conic", _named("Ellipse")),
    ("hyperbola_through", "point point point", "conic", _named("Hyperbola")),
    ("parabola", "point line", "conic", _named("Parabola")),
    ("area", "polygon", "number", _named("Area")),
    ("perimeter", "polygon", "number", _named("Perimeter")),
    ("centroid", "polygon", "point", _named("Centroid")),
    ("circumcircle", "polygon", "circle", _circumcircle),
    ("circumcentre", "polygon", "point", lambda shape: Command("Center", _circumcircle(shape))),
    ("incircle", "polygon", "circle", _incircle),
    ("incentre", "polygon", "point", lambda shape: Command("Center", _incircle(shape))),
    ("orthocentre", "polygon", "point", _orthocentre),
    ("nine_point_circle", "polygon", "circle", _nine_point_circle),
]
_TOO_LENIENT = "ellipse", "hyperbola"
"""Where the distance is out of range, GeoGebra's command would give the other conic."""

_TRANSFORMS: list[tuple[str, str, Callable[..., Command]]] = [
    # The operation, the kinds of the arguments after the shape, and the command.
    ("translate", "point", _along("Translate")),
    ("rotate", "number point", lambda shape, turn, at: Command("Rotate", shape, f"{turn} * °", at)),
    ("homothety", "number point", _named("Dilate")),
    ("reflect", f"point|{_STRAIGHT}", _named("Mirror")),
]
_BY_CORNERS = {"segment": "Segment", "ray": "Ray", "polygon": "Polygon"}


def _are(kinds: str, arguments: Sequence[Exported]) -> bool:
    choices = [choice.split("|") for choice in kinds.split()]
    return len(choices) == len(arguments) and all(
        argument.kind in choice for argument, choice in zip(arguments, choices, strict=True)
    )


def corners_of(definition: Definition) -> Sequence[str]:
    command = definition.text
    if definition.kind not in _BY_CORNERS or not isinstance(command, Command):
        return ()
    return () if command.inputs[-1].startswith("Vector[") else command.inputs


def native_definition(
    operation: str, arguments: Sequence[Exported], exists: Term, write: Translator
) -> Definition | None:
    """The command for an operation that has one solution. None if GeoGebra has no such command."""
    if operation in ("polygon", "triangle"):
        return Definition("polygon", Command("Polygon", *arguments))
    for name, kinds, result, command in _COMMANDS:
        if name == operation and _are(kinds, arguments):
            first, *others = arguments
            guarded = write.only_if(exists, first.text) if operation in _TOO_LENIENT else first
            return Definition(result, command(guarded, *others))
    for name, kinds, command in _TRANSFORMS:
        if name == operation and _are(kinds, arguments[1:]):
            return _transformed(command, *arguments)
    return None


def _transformed(
    command: Callable[..., Command], shape: Exported, *others: Exported
) -> Definition | None:
    """As in GeoGebra's own files, the image of a polygon is the polygon of its corners' images."""
    if shape.kind in ("point", "line", "circle", "conic"):
        return Definition(shape.kind, command(shape, *others))
    if not shape.corners or any("[" in corner for corner in shape.corners):
        return None  # Nested ever deeper, a chain of images would be too long to read.
    images = [command(corner, *others) for corner in shape.corners]
    return Definition(shape.kind, Command(_BY_CORNERS[shape.kind], *images))
