"""A sketch's values as data for ``evaluator.js``: one program, and each item's places in it."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from wadati._core.checks import floats
from wadati.errors import InputError
from wadati.geometry.formulas.cycles import Cycle
from wadati.geometry.formulas.failures import gathering_failures
from wadati.geometry.formulas.forms import Form, Path, Vector, vector
from wadati.geometry.formulas.half_lines import HalfLineForm
from wadati.geometry.formulas.program import Instruction
from wadati.geometry.formulas.registry import Setting
from wadati.geometry.formulas.terms import ZERO, Term, as_term, where
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.performing import form_of
from wadati.geometry.sketch.compiled import STATUSES, CompiledSketch
from wadati.geometry.sketch.page.parts import Parts, kind_and_parts
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.records import Argument, Reference, ancestry
from wadati.geometry.sketch.view import view_of

_POINTER = "pointer"
"""The input that holds the place to which a sliding point is being dragged."""
_CURVE_TOLERANCE = 2e-4
"""A fixed curve is drawn to this share of the view's size, which is about a fifth of a pixel."""
_CURVE_REACH = 3
"""A fixed curve is kept for so many times the view's size beyond the view, for zooming out."""

Json = dict[str, Any]


def page_model(recording: Recording, wanted: Iterable[int]) -> Json:
    """What a ``Model`` is made from. An item that cannot follow the inputs has ``fixedFor``."""
    builder = _Builder(recording)
    for index in sorted(set(wanted)):
        builder.add(index)
    inputs = {i: floats(value).ravel().tolist() for i, value in recording.inputs.items()}
    return {
        "program": list(map(_as_json, builder.compiled.program.instructions)),
        "items": builder.items,
        "inputs": inputs | {_POINTER: [0, 0]},
        "statuses": STATUSES,
    }


def _as_json(instruction: Instruction) -> Instruction:
    name, first, *_ = instruction
    if name == "input":
        return name, *first
    if name == "constant" and not math.isfinite(first):  # JSON has no such numbers.
        return name, str(first).replace("inf", "Infinity").replace("nan", "NaN")
    return instruction


class _Builder:
    def __init__(self, recording: Recording) -> None:
        self.recording, self.records = recording, recording.records
        self.compiled = CompiledSketch(recording)
        self.items: dict[int, Json] = {}

    def add(self, index: int) -> None:
        if index not in self.items:
            self.items[index] = self._live(index) or self._trace(index) or self._fixed(index)

    def _places(self, parts: Parts) -> Any:
        if isinstance(parts, Term):
            return self.compiled.program.add(parts)
        if isinstance(parts, Vector):
            return self._places({"x": parts.x, "y": parts.y})
        if isinstance(parts, Mapping):
            return {name: self._places(part) for name, part in parts.items()}
        return [self._places(part) for part in parts]

    def _item(self, status: Term, kind: str, parts: Parts) -> Json:
        return {"kind": kind, "status": self._places(status), "parts": self._places(parts)}

    def _live(self, index: int) -> Json | None:
        if (form := self.records[index].form) is None:
            return None
        item = self._item(self.compiled.status(index), *kind_and_parts(form))
        if isinstance(form, Vector):
            with suppress(InputError):  # It is constructed, and has nothing to move it by.
                item["mover"] = self.recording.mover_of(index)
        if item.get("mover", index) != index:
            path = self._form_of(self.records[index].arguments[0])
            assert isinstance(path, Path)
            pointer = vector(*(Term("input", value=(_POINTER, axis)) for axis in (0, 1)))
            with gathering_failures():  # The page ignores a position that is not finite.
                item["position"] = self._places(path.position_of(pointer))
        return item

    def _form_of(self, argument: Argument) -> Form | Term | Setting | None:
        if isinstance(argument, Reference):
            return self.records[argument.index].form
        return form_of(argument)

    def _trace(self, index: int) -> Json | None:
        """The page samples the trace of a live point for itself."""
        record = self.records[index]
        if record.operation != "trace" or None in map(self._form_of, record.arguments):
            return None
        point, driver, *ends = record.arguments
        if not (isinstance(point, Reference) and isinstance(driver, Reference)):
            return None
        whole, status = self._whole_range(point.index, driver), ZERO
        low, high = (
            whole[side] if whole and isinstance(end, Setting) else self._form_of(end)
            for side, end in enumerate(ends)
        )
        if not (isinstance(low, Term) and isinstance(high, Term)):
            return None
        for end in (end.index for end in ends if isinstance(end, Reference)):
            status = where(status, status, self.compiled.status(end))
        self.add(point.index)
        item = self._item(status, "trace", {"low": low, "high": high})
        return item | {"point": point.index, "driver": driver.index}

    def _whole_range(self, point: int, driver: Reference) -> tuple[Term, Term] | None:
        """The first and last positions on the shape along which a trace's driver runs."""
        for record in (self.records[earlier] for earlier in ancestry(self.records, [point])):
            if record.operation == "point_on" and record.arguments[1] == driver:
                path = self._form_of(record.arguments[0])
                if isinstance(path, Cycle):
                    is_line = path.is_straight
                    return where(is_line, -math.inf, 0), where(is_line, math.inf, 360)
                if isinstance(path, HalfLineForm):
                    return ZERO, as_term(math.inf)
        return None

    def _fixed(self, index: int) -> Json:
        """An item as it now stands, with the free items whose moving leaves it behind."""
        value, problem = self.recording.value(index), self.recording.problem(index)
        status = as_term(STATUSES.index(problem.status) if problem else 0)
        if value is not None and isinstance(form := form_of(value), Form | Term):
            item = self._item(status, *kind_and_parts(form))
        else:
            pieces = self._pieces(value) if isinstance(value, Shape) else []
            item = self._item(status, "sampled", {}) | {"pieces": pieces}
        free = [i for i in ancestry(self.records, [index]) if self.records[i].is_free]
        return item | {"fixedFor": free}

    def _pieces(self, curve: Shape) -> list[list[list[float]]]:
        import shapely

        left, bottom, right, top = view_of(self.recording)
        size = max(right - left, top - bottom)
        reach, tolerance = _CURVE_REACH * size, _CURVE_TOLERANCE * size
        bounds = left - reach, bottom - reach, right + reach, top + reach
        parts = shapely.get_parts(curve.to_shapely(bounds=bounds, tolerance=tolerance))
        decimals = 2 - math.floor(math.log10(tolerance))
        pieces = [np.round(shapely.get_coordinates(part), decimals).tolist() for part in parts]
        return [piece for piece in pieces if len(piece) > 1]
