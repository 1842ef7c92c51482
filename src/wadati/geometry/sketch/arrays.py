"""Evaluate a sketch for arrays of inputs at once."""

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import floats, numbers
from wadati._core.types import Array, BoolArray, FloatArray
from wadati.errors import InputError
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.forms import Form, Vector, terms_of
from wadati.geometry.formulas.terms import Term
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.performing import Value, form_of
from wadati.geometry.shapes.points import Point
from wadati.geometry.sketch.compiled import STATUSES, CompiledSketch
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.rounding import in_floats


class ItemArrays:
    """An item's values for arrays of inputs.

    A number has ``value``, and a point has ``value``, ``x`` and ``y``. Other shapes have their own
    attributes, such as ``centre`` and ``radius``, or ``start`` and ``end``. A point's last axis
    holds x and y. Where the item does not exist they are NaN, and ``status`` says why.

    Attributes
    ----------
    status : numpy.ndarray of str
        ``ok``, or the case that leaves no value, such as ``no-common-point``.
    """

    def __init__(self, status: Array, columns: Mapping[str, Array]) -> None:
        self.status = status
        vars(self).update(columns)

    @property
    def exists(self) -> BoolArray:
        """Where the item has a value."""
        return np.asarray(self.status == "ok")

    def __getattr__(self, name: str) -> Array:
        raise AttributeError(f"These arrays have no {name!r}, but only {', '.join(vars(self))}.")

    def __repr__(self) -> str:
        return f"<ItemArrays of shape {self.status.shape}: {', '.join(vars(self))}>"


def _columns(form: Form | Term) -> dict[str, Term | Vector]:
    return {"value": form} if isinstance(form, Term) else form.columns()


def _broadcast(
    recording: Recording, given: Mapping[int, ArrayLike]
) -> tuple[tuple[int, ...], dict[tuple[int, int], FloatArray]]:
    """The shape of the batch, and each input as one number or one for each row."""
    arrays = {}
    for index, present in recording.inputs.items():
        name = recording.presentation.name_of(index) or "The position"
        array = numbers(given[index], name) if index in given else floats(present)
        if not isinstance(present, Point):
            arrays[index, 0] = array
        elif array.shape[-1:] == (2,):
            arrays[index, 0], arrays[index, 1] = array[..., 0], array[..., 1]
        else:
            raise InputError(
                f"{name} has the shape {array.shape}, but it is a point, so its last axis must "
                "hold x and y."
            )
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = " and ".join(dict.fromkeys(str(a.shape) for a in arrays.values() if a.ndim))
        raise InputError(f"Arrays of {shapes} values do not match. Give equal numbers.") from None
    return shape, {k: np.broadcast_to(a, shape).ravel() if a.ndim else a for k, a in arrays.items()}


def evaluate_arrays(
    recording: Recording, wanted: Iterable[int], given: Mapping[int, ArrayLike]
) -> dict[int, ItemArrays]:
    """The wanted records, with these values of free ones. Those not live are found row by row."""
    shape, inputs = _broadcast(recording, given)
    rows, compiled = math.prod(shape), CompiledSketch(recording)
    places: dict[int, tuple[int, dict[str, list[int]]]] = {}
    others = []
    for index in wanted:
        if (form := recording.records[index].form) is None:
            others.append(index)
            continue
        add = compiled.program.add
        columns = {name: list(map(add, terms_of(part))) for name, part in _columns(form).items()}
        places[index] = add(compiled.status(index)), columns
    needed = [p for status, cs in places.values() for c in ([status], *cs.values()) for p in c]
    results = compiled.program.run(inputs, needed, rows)

    found = {}
    for index, (status, columns) in places.items():
        codes = results[status].astype(int).reshape(shape)
        arrays = {
            name: _stacked([np.where(codes, np.nan, results[p].reshape(shape)) for p in column])
            for name, column in columns.items()
        }
        found[index] = ItemArrays(np.asarray(np.array(STATUSES, object)[codes], object), arrays)
    return found | _row_by_row(recording, others, shape, inputs)


def _stacked(parts: list[FloatArray]) -> FloatArray:
    """A number as it is, a point along a last axis, and several points along the last two."""
    if len(parts) == 1:
        return parts[0]
    stack = np.stack(parts, axis=-1)
    return stack if len(parts) == 2 else stack.reshape(*stack.shape[:-1], len(parts) // 2, 2)


def _moved_to_each_row(
    recording: Recording, shape: tuple[int, ...], inputs: Mapping[tuple[int, int], FloatArray]
) -> Iterator[tuple[tuple[int, ...], Recording]]:
    for row, place in enumerate(np.ndindex(shape)):
        at = {key: float(array[row] if array.ndim else array) for key, array in inputs.items()}
        values = {i: Point(at[i, 0], at[i, 1]) if (i, 1) in at else at[i, 0] for i, _ in at}
        recording = in_floats(recording.moved(values))
        yield place, recording


def _row_by_row(
    recording: Recording,
    wanted: list[int],
    shape: tuple[int, ...],
    inputs: Mapping[tuple[int, int], FloatArray],
) -> dict[int, ItemArrays]:
    statuses = {index: np.full(shape, "ok", object) for index in wanted}
    columns: dict[int, dict[str, Array]] = {index: {} for index in wanted}
    for place, moved in _moved_to_each_row(recording, shape, inputs) if wanted else ():
        for index in wanted:
            for name, entry in _entries(moved.value(index)).items():
                if name not in columns[index]:
                    columns[index][name] = _empty_column(shape, entry)
                columns[index][name][place] = entry
            if problem := moved.problem(index):
                statuses[index][place] = problem.status
    for index in (index for index in wanted if not columns[index]):
        # It exists in no row, so only the sketch as it stands can tell what it would have.
        with suppress(InputError):
            entries = _entries(in_floats(recording).value(index))
            columns[index] = {name: _empty_column(shape, entry) for name, entry in entries.items()}
    return {index: ItemArrays(statuses[index], columns[index]) for index in wanted}


def _entries(value: Value | None) -> dict[str, FloatArray | Value]:
    """One row of each column. A shape that has no form, such as a curve, is whole in ``value``."""
    if value is None:
        return {}
    if not isinstance(form := form_of(value), Form | Term):
        return {"value": value}
    number = Calculator({}, exact=False)
    return {
        name: _stacked([floats(number(term)) for term in terms_of(part)])
        for name, part in _columns(form).items()
    }


def _empty_column(shape: tuple[int, ...], entry: FloatArray | Value) -> Array:
    if isinstance(entry, Shape):
        return np.full(shape, None)
    return np.full((*shape, *np.shape(entry)), np.nan)
