"""How a sketch's point moves as one free number varies, for whole arrays of that number."""

import time
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

import numpy as np

from wadati._core.checks import floats
from wadati._core.types import ComplexArray, FloatArray
from wadati.errors import InputError
from wadati.geometry.formulas.forms import Vector
from wadati.geometry.formulas.registry import Setting
from wadati.geometry.operations.curves import points_at_shares, points_on_spiral
from wadati.geometry.shapes.complex_points import as_complex
from wadati.geometry.shapes.curves import Curve
from wadati.geometry.shapes.points import Point
from wadati.geometry.shapes.spirals import Spiral
from wadati.geometry.sketch.compiled import CompiledSketch
from wadati.geometry.sketch.items import as_argument
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.records import Argument, Record, Reference, ancestry

_MOST_SECONDS = 30
"""The processor time allowed for a point that has to be found case by case."""
_NOWHERE = complex(np.nan, np.nan)


def moved_by(recording: Recording, point: int, driver: int) -> set[int]:
    """The records on the way to a point that change with the driver. Its own traces do not."""
    moving = {driver}
    for index in ancestry(recording.records, [point]):
        record = recording.records[index]
        is_its_trace = record.operation == "trace" and record.parents[1:2] == [driver]
        if moving.intersection(record.parents[2:] if is_its_trace else record.parents):
            moving.add(index)
    return moving


def _in_floats(value: Any) -> Any:
    return Point(*floats(value)) if isinstance(value, Point) else float(floats(value))


class Motion:
    """Call it with values of the driver to get the points, which are NaN where there is none.

    It works on a copy of the steps that lead to the point. There, whatever stands still is fixed,
    and a point that slides on a sampled curve is a free point. So most copies are live throughout,
    and run as one program.
    """

    def __init__(self, recording: Recording, point: int, driver: int) -> None:
        self._copy = copy = Recording()
        self._driver = copy.add_free(0.0)
        self._sliders: dict[int, Callable[[FloatArray], ComplexArray]] = {}
        self._found: dict[float, complex] = {}
        self._still: dict[Record, Curve] = {}
        self._started = time.process_time()
        moving = moved_by(recording, point, driver)
        copies: dict[int, Argument] = {driver: Reference(self._driver)}

        def copied(argument: Argument) -> Argument:
            if not isinstance(argument, Reference):
                return argument if isinstance(argument, Setting) else _in_floats(argument)
            if argument.index not in copies:  # It stands still, and is not live.
                value = recording.value_of(argument)
                copies[argument.index] = fixed = as_argument(copy, value)
                if isinstance(fixed, Reference) and isinstance(value, Curve):
                    self._still[copy.records[fixed.index]] = Curve(value.pieces)
            return copies[argument.index]

        for index in ancestry(recording.records, [point]):
            record = recording.records[index]
            if index == driver or (index not in moving and record.form is None):
                continue
            if record.is_free:
                place = copy.add_free(_in_floats(recording.inputs[index]))
            elif index in moving and (slider := _slider(recording, index, driver, moving)):
                place = copy.add_free(Point(0, 0))
                self._sliders[place] = slider
            else:
                place = copy.add(record.operation, (*map(copied, record.arguments),), record.branch)
            copies[index] = Reference(place)
        traced = copied(Reference(point))
        assert isinstance(traced, Reference), "A point that moves is a record."
        self._point = traced.index

    @property
    def is_live(self) -> bool:
        return self._copy.records[self._point].form is not None

    def __call__(self, values: FloatArray) -> ComplexArray:
        row = np.ravel(values)
        points = self._by_program(row) if self.is_live else self._case_by_case(row)
        return points.reshape(np.shape(values))

    def __getstate__(self) -> dict[str, Any]:
        """Without the program, whose terms are too deep to pickle."""
        return {name: value for name, value in vars(self).items() if name != "_compiled"}

    @cached_property
    def _compiled(self) -> tuple[CompiledSketch, list[int]]:
        """The program, and the places of the point's status, x and y."""
        compiled, form = CompiledSketch(self._copy), self._copy.records[self._point].form
        if not isinstance(form, Vector):
            raise InputError("Only a point can be traced. Make one of numbers as Point(x, y).")
        return compiled, [compiled.program.add(t) for t in (compiled.status(self._point), *form)]

    def _by_program(self, values: FloatArray) -> ComplexArray:
        inputs: dict[Any, Any] = self._copy.number.inputs | {(self._driver, 0): values}
        for index, slider in self._sliders.items():
            points = slider(values)
            inputs |= {(index, 0): points.real, (index, 1): points.imag}
        compiled, places = self._compiled
        results = compiled.program.run(inputs, places, len(values))
        status, x, y = (results[place] for place in places)
        return np.where(status == 0, x + 1j * y, _NOWHERE)

    def _case_by_case(self, values: FloatArray) -> ComplexArray:
        for value in set(values.tolist()) - self._found.keys():
            if time.process_time() - self._started > _MOST_SECONDS:
                raise InputError(
                    f"The point comes from steps that are worked out case by case, and its trace "
                    f"needs over {_MOST_SECONDS} s. Give a shorter range, or construct the point "
                    "from lines and circles."
                )
            self._found[value] = self._one_case(value)
        return np.array([self._found[value] for value in values.tolist()], complex)

    def _one_case(self, value: float) -> complex:
        slid = {index: slider(np.array([value]))[0] for index, slider in self._sliders.items()}
        if not np.isfinite([value, *slid.values()]).all():
            return _NOWHERE
        points = {index: Point(z.real, z.imag) for index, z in slid.items()}
        moved = self._copy.moved({self._driver: value, **points})
        for record, shape in self._still.items():  # This spares making them again.
            moved._problems[record] = moved._keep(record, shape)
        found = moved.value(self._point)
        if found is not None and not isinstance(found, Point):
            raise InputError("Only a point can be traced. Make one of numbers as Point(x, y).")
        return _NOWHERE if found is None else as_complex(found)


def _slider(
    recording: Recording, index: int, driver: int, moving: set[int]
) -> Callable[[FloatArray], ComplexArray] | None:
    """A record's points by the driver, if it slides on a curve or spiral that stands still."""
    record = recording.records[index]
    if record.operation != "point_on" or record.form or record.parents[1:] != [driver]:
        return None
    if record.parents[0] in moving:
        return None
    track = recording.value_of(record.arguments[0])
    if isinstance(track, Spiral):
        return partial(points_on_spiral, track)
    return points_at_shares(track) if isinstance(track, Curve) else None
