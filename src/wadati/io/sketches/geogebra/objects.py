"""A sketch's records as GeoGebra's objects.

A step is GeoGebra's own command where there is one. Any other live step is its formula, written
again over the points and numbers that the file already has.
"""

from collections.abc import Mapping
from functools import reduce
from typing import Any

from wadati._core.checks import floats
from wadati.geometry.formulas.forms import Form, Path, Vector, combine, terms_of
from wadati.geometry.formulas.registry import Setting, write_formula
from wadati.geometry.formulas.terms import FALSE, TRUE, Term
from wadati.geometry.shapes.base import Bounds, Shape
from wadati.geometry.shapes.lines_and_planes import Line
from wadati.geometry.shapes.performing import distinct_solutions, form_of
from wadati.geometry.shapes.points import Point
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.records import Argument, Record, Reference
from wadati.io.sketches.geogebra.branches import BranchChooser
from wadati.io.sketches.geogebra.commands import Exported, corners_of, native_definition
from wadati.io.sketches.geogebra.document import Command, Element, GeoGebraDocument
from wadati.io.sketches.geogebra.expressions import (
    ATOM,
    Translator,
    is_defined,
    number_at,
    point_at,
)
from wadati.io.sketches.geogebra.shapes import Definition, Kind, definitions_of, polylines_of
from wadati.io.sketches.geogebra.text import is_identifier, stem_of

_POSITIONS_ON = {"segment": (0, 1), "arc": (0, 1), "ray": (0, float("inf"))}
"""Beyond these, ``point_on`` leaves the shape, which a point on a path in GeoGebra cannot."""


class Objects:
    """Adds records to a document, in their order."""

    def __init__(self, recording: Recording, bounds: Bounds) -> None:
        self.recording, self._bounds = recording, bounds
        self.document = GeoGebraDocument()
        self.write = Translator(self.document)
        self._chooser = BranchChooser(self.document, self.write)
        self.written: dict[int, Exported] = {}
        """The records that follow their arguments."""
        self.elements: dict[int, list[Element]] = {}
        """The objects of each record. The first has its name."""
        self.sliding: dict[int, int] = {}
        """By the place of its free position, each point that slides on a path without a slider."""
        self._names = {i: name for name, i in reversed(recording.presentation.names.items())}

    def add_live(self, index: int) -> bool:
        """Add a record so that it follows its arguments, if that can be done."""
        record = self.recording.records[index]
        if record.is_free:
            self._add_free(index)
            return True
        if record.form is None or (formula := self.formula(record, self.written)) is None:
            return False
        form, exists = formula
        if native := self._native(index, exists):
            definitions = [native]
        elif not (definitions := definitions_of(form, exists, self.write)):
            return False
        if len(definitions) > 1 and isinstance(self.recording.value(index), Line):
            definitions.reverse()  # The name goes to the one that is there now.
        elements = self.add(index, definitions)
        label, kind = elements[0].label, definitions[0].kind if len(elements) == 1 else "cycle"
        if not exists.is_literally(1):
            exists = reduce(Term.__or__, [is_defined(element.label) for element in elements])
        if isinstance(form, Term | Vector) and not self._is_part_of_an_argument(record):
            # A constant stays one, since a formula may depend on that: x² is multiplied out.
            own = number_at(label) if isinstance(form, Term) else point_at(label)
            form = combine(lambda old, new: old if old.operator == "constant" else new, form, own)
        self.written[index] = Exported(label, kind, form, exists, corners_of(definitions[0]))
        if record.operation == "point_on" and native:
            self._let_slide(index)
        return True

    def _is_part_of_an_argument(self, record: Record) -> bool:
        """Such as a conic's focus. A formula may need to see that it is the very same point."""
        forms = tuple(self.recording.records[parent].form for parent in record.parents)
        return set(terms_of(record.form)) <= set(terms_of(forms))

    def _let_slide(self, index: int) -> None:
        """From now on the point fixes its position, and not the position the point."""
        path, position = self.recording.records[index].parents
        track, point = self.written[path].form, self.written[index].form
        assert isinstance(track, Path) and isinstance(point, Vector)
        self.sliding[position] = index
        self.written[position] = self.written[position]._replace(form=track.position_of(point))
        self._put(self.elements[index][0], self.recording.value(index))

    def add_fixed(self, index: int) -> None:
        """Add a record as it now stands, if it exists."""
        if (value := self.recording.value(index)) is None:
            return
        form = form_of(value)
        definitions = (
            definitions_of(form, TRUE, self.write) if isinstance(form, Form | Term) else []
        )
        if not definitions and isinstance(value, Shape):
            definitions = polylines_of(value, self._bounds, self.document)
        self.add(index, definitions)

    def add(self, index: int, definitions: list[Definition]) -> list[Element]:
        self.elements[index] = [
            self.document.add(self._label(index, one.kind, is_first=place == 0), one.type, one.text)
            for place, one in enumerate(definitions)
        ]
        return self.elements[index]

    def formula(
        self, record: Record, known: Mapping[int, Exported]
    ) -> tuple[Form | Term, Term] | None:
        """A record's form over these objects, and the condition under which it exists."""
        if not all(parent in known for parent in record.parents):
            return None
        forms = [
            known[given.index].form if isinstance(given, Reference) else form_of(given)
            for given in record.arguments
        ]
        if not (written := write_formula(record.operation, forms, record.branch)):
            return None
        form, failures = written[0]
        needs = [known[parent].exists for parent in dict.fromkeys(record.parents)]
        needs.append(~reduce(Term.__or__, [failure.condition for failure in failures], FALSE))
        return form, reduce(Term.__and__, [need for need in needs if need is not TRUE], TRUE)

    def _label(self, index: int, kind: Kind, *, is_first: bool = True) -> str:
        name = self._names.get(index, "")
        if is_first and is_identifier(name):
            return name
        stem = stem_of(name)
        return self.document.new_label(stem if is_identifier(stem) else kind)

    def _add_free(self, index: int) -> None:
        value = self.recording.inputs[index]
        kind: Kind = "point" if isinstance(value, Point) else "number"
        label = self._label(index, kind)
        element = self.document.add(label, "point" if kind == "point" else "numeric")
        self._put(element, value)
        self.elements[index] = [element]
        form = point_at(label) if kind == "point" else number_at(label)
        self.written[index] = Exported(label, kind, form)

    @staticmethod
    def _put(element: Element, value: Any) -> None:
        if isinstance(value, Point):
            x, y = floats(value).tolist()
            element.properties["coords"] = {"x": x, "y": y, "z": 1.0}
        else:
            element.properties["value"] = {"val": float(value)}

    def _argument(self, given: Argument) -> Exported | None:
        if isinstance(given, Reference):
            return self.written[given.index]
        if isinstance(form := form_of(given), Vector):
            return Exported(self.write.point(form), "point", form)
        if isinstance(form, Setting):
            return None
        assert isinstance(form, Term)
        return Exported(self.write.expressions(form)[0].within(ATOM), "number", form)

    def _native(self, index: int, exists: Term) -> Definition | None:
        record = self.recording.records[index]
        arguments = [found for given in record.arguments if (found := self._argument(given))]
        if len(arguments) < len(record.arguments):
            return None
        if record.operation == "point_on":
            path = arguments[0]
            return Definition("point", Command("Point", path)) if self._slides(index) else None
        if record.branch is not None and not self._is_double(index):
            chosen = self._chooser.definition(record.operation, arguments, record.branch)
            if chosen:
                return chosen
        return native_definition(record.operation, arguments, exists, self.write)

    def _is_double(self, index: int) -> bool:
        """Whether two solutions are one, as where shapes are made to touch.

        Rounding would make GeoGebra's own solution come and go, but the formula allows for it.
        """
        record = self.recording.records[index]
        if record.operation not in ("intersect", "tangents") or self.recording.problem(index):
            return False
        branches = self.recording.solutions(record.operation, record.arguments)
        values = [self.recording.value(branch) for branch in branches]
        return len(distinct_solutions(values)) < sum(value is not None for value in values)

    def _slides(self, index: int) -> bool:
        """Whether a ``point_on`` point can be a point on a path, which needs no slider."""
        records = self.recording.records
        path, position = records[index].arguments
        if not isinstance(path, Reference) or not isinstance(position, Reference):
            return False
        is_its_own = records[position.index].is_free and position.index not in self._names
        if not is_its_own or self.recording.problem(index):
            return False
        users = [r for r in records if position in r.arguments and r.operation != "trace"]
        low, high = _POSITIONS_ON.get(self.written[path.index].kind, (-float("inf"), float("inf")))
        return len(users) == 1 and low <= self.recording.number.inputs[position.index, 0] <= high
