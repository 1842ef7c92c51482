"""Unknowns that keep a theorem's formulas short, and that lose no position of the figure."""

from typing import Any

from wadati.geometry.formulas.cycles import Cycle
from wadati.geometry.formulas.forms import Vector, choose, vector
from wadati.geometry.formulas.terms import ZERO, Term, where
from wadati.geometry.shapes.performing import as_value, form_of
from wadati.geometry.sketch.items import Item, place_of
from wadati.geometry.sketch.records import Record, Reference
from wadati.proofs.theorems.theorem import Theorem

_RIGID = {
    *("angle_bisector", "angle_deg", "apollonius", "area", "centre", "centroid", "circle"),
    *("circle_about", "circle_through", "circumcentre", "circumcircle", "coaxal_circle"),
    *("common_chord", "common_tangents", "distance", "divide", "divide_externally", "end"),
    *("excircles", "external_angle_bisector", "farther", "foot", "half_chord"),
    *("half_line_through", "homothety", "incentre", "incircle", "intersect", "invert"),
    *("length", "line_through", "midpoint", "nearer", "nine_point_circle", "off_circle"),
    *("off_line", "orthocentre", "orthogonal_circle", "parallel", "perimeter"),
    *("perpendicular", "perpendicular_bisector", "polar", "pole", "polygon", "power"),
    *("provided", "radical_axis", "radical_centre", "radius", "reflect", "regular_polygon"),
    *("rotate", "segment", "sides", "smallest", "start", "tangents", "triangle", "vertices"),
}
"""Given points, and lines and circles made of them, these move with them in any rigid motion."""


class Coordinates:
    """Terms to read in place of others.

    A point that slides on a line or circle gets a rational parameter. If the theorem is the same
    after any rigid motion, its first free point is the origin and its second is on the x axis.
    """

    def __init__(self, theorem: Theorem) -> None:
        self._theorem = theorem
        self.replacements: dict[Term, Term] = {}
        self.sliders: dict[int, int] = {}
        """For each position that has become a parameter, the place of its point."""
        self._originals: dict[Term, Term] = {}
        for index in theorem.free:
            self._parametrise(index)
        points = [i for i in theorem.free if isinstance(theorem.records[i].form, Vector)]
        self.pinned = points[:2] if self._is_rigid() else []
        coordinates = [term for index in self.pinned for term in theorem.inputs_of(index)]
        self.base = coordinates.pop(2) if len(self.pinned) == 2 else None
        """The distance between the two pinned points."""
        self.replacements |= dict.fromkeys(coordinates, ZERO)
        self._note_frame(points)

    def in_the_sketch(self, unknown: Term) -> Term:
        """What an unknown stands for, in the sketch's own coordinates."""
        return self._originals.get(unknown, unknown)

    def _note_frame(self, points: list[int]) -> None:
        forms = [Vector(tuple(self._theorem.inputs_of(index))) for index in points]
        if len(self.pinned) == 2:
            along = (forms[1] - forms[0]) / (forms[1] - forms[0]).length
            for point in forms[1:]:
                offset = point - forms[0]
                self._originals |= {point.x: along.dot(offset), point.y: along.cross(offset)}

    def _parametrise(self, index: int) -> None:
        theorem = self._theorem
        slider, records = theorem.slider_of(index), theorem.records
        uses = sum(records[place].parents.count(index) for place in theorem.needed)
        if slider is None or uses > 1 or index in theorem.mentioned:
            return
        track, (t,) = records[records[slider].parents[0]], theorem.inputs_of(index)
        path, point = track.form, records[slider].form
        if not isinstance(path, Cycle) or not isinstance(point, Vector):
            return
        spoke = self._spoke(track, path)
        turned = (spoke * (t * t - 1) + spoke.turned() * (2 * t)) / (t * t + 1)
        is_straight, along, radius = path.is_straight, path.direction, point - path.centre
        moving = choose(is_straight, path.point + along * t, path.centre + turned)
        self._originals[t] = where(
            is_straight,
            along.dot(point - path.point) / along.squared,
            spoke.cross(radius) / spoke.dot(spoke - radius),
        )
        self.replacements |= {a: b for a, b in zip(point, moving, strict=True) if a is not b}
        self.sliders[index] = slider

    def _spoke(self, track: Record, circle: Cycle) -> Vector:
        """A radius as a vector. One that ends at a known point needs no root."""
        if circle.level is ZERO:
            return circle.anchor - circle.centre
        if track.operation == "circle_about" and isinstance(rim := track.arguments[1], Reference):
            through = self._theorem.records[rim.index].form
            if isinstance(through, Vector):
                return through - circle.centre
        return vector(circle.radius, 0)

    def _is_rigid(self) -> bool:
        """Whether every step and statement is the same after a rotation and a translation."""
        theorem = self._theorem
        differences: set[int] = set()  # Vectors between points, which a translation leaves alone.
        for index in theorem.needed:
            record = theorem.records[index]
            if record.is_free or index in self.sliders.values():
                continue
            kinds = [self._kind_of(argument, differences) for argument in record.arguments]
            result = _result_of(record.operation, kinds, self._slides_evenly(record))
            if result is None or "fixed" in kinds:
                return False
            if result == "difference":
                differences.add(index)
        return all(
            self._is_rigid_part(part, differences)
            for statement in theorem.statements
            for part in statement.parts
        )

    def _slides_evenly(self, record: Record) -> bool:
        """Whether it is a point on a segment, a half-line or a line, and so has no compass."""
        if record.operation != "point_on" or not record.parents:
            return False
        track = self._theorem.records[record.parents[0]]
        return track.operation in ("segment", "sides", "half_line_through", "line_through")

    def _kind_of(self, argument: Any, differences: set[int]) -> str:
        if not isinstance(argument, Reference):
            return "number" if isinstance(form_of(argument), Term) else "fixed"
        if argument.index in differences:
            return "difference"
        form = self._theorem.records[argument.index].form
        return (
            "number" if isinstance(form, Term) else "point" if isinstance(form, Vector) else "shape"
        )

    def _is_rigid_part(self, part: Any, differences: set[int], *, inner: bool = False) -> bool:
        if isinstance(part, tuple):
            return all(self._is_rigid_part(one, differences, inner=True) for one in part)
        argument = Reference(place_of(part)[1]) if isinstance(part, Item) else as_value(part)
        kind = self._kind_of(argument, differences)
        return kind in ("point", "shape") or (kind == "number" and not inner)


def _result_of(operation: str, kinds: list[str], slides_evenly: bool) -> str | None:
    """The kind of a step that moves with its arguments. None if it may not."""
    match operation, sorted(set(kinds)):
        case ("dot" | "cross" | "modulus", ["difference"]):
            return "other"
        case ("subtract", ["point"]) | ("direction", ["shape"]):
            return "difference"
        case ("add" | "subtract" | "negative", ["difference"]):
            return "difference"
        case ("multiply" | "quotient", ["difference", "number"]):
            return "difference"
        case ("add" | "subtract" | "translate" | "line" | "half_line", _) if kinds in (
            ["point", "difference"],
            ["shape", "difference"],
        ):
            return "other"
        case (_, ["number"]):
            return None if operation == "point" else "other"
    return "other" if (operation in _RIGID or slides_evenly) and "difference" not in kinds else None
