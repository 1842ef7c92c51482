"""An exact sketch in floats, which is all that a drawing needs, and takes no time."""

import math

from wadati._core.notices import listed
from wadati._core.scalars import as_exact, is_exact
from wadati._core.types import Scalar
from wadati.errors import InputError
from wadati.geometry.shapes.points import Point
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.records import Record, live_records


def _symbols_in(value: object) -> set[str]:
    if isinstance(value, Point):
        return _symbols_in(value.x) | _symbols_in(value.y)
    return set(map(str, as_exact(value).free_symbols)) if is_exact(value) else set()


def _require_numbers(recording: Recording) -> None:
    """Refuse a sketch that has symbols, and say which items to move."""
    name_of = recording.presentation.name_of
    symbols, holders = set(), []
    for index, record in enumerate(recording.records):
        given = [recording.inputs[index]] if record.is_free else record.arguments
        if found := set().union(*map(_symbols_in, given)):
            symbols |= found
            holders.append(name_of(index) or f"an unnamed {record.operation}")
    if symbols:
        raise InputError(
            f"The sketch has symbols ({listed(sorted(symbols))}), but this needs numbers. "
            f"Give numbers for {listed(holders)}, with Sketch.moved or --move."
        )


def _nearest_float(number: Scalar) -> float:
    if not is_exact(number):
        return float(number)
    from wadati._symbolic.sampling import approximate

    found = approximate(as_exact(number))
    if found is None or not math.isfinite(rounded := float(found.real)):
        raise InputError(f"The exact number {number!s:.40} is beyond floats. Give a smaller one.")
    return rounded


def _rounded(value: Point | Scalar) -> Point | float:
    return Point(*map(_nearest_float, value)) if isinstance(value, Point) else _nearest_float(value)


def in_floats(recording: Recording) -> Recording:
    """The same steps with every exact number rounded. Symbols are refused."""
    if not recording.number.exact:
        return recording
    _require_numbers(recording)
    rounded = Recording()
    rounded.presentation = recording.presentation
    for index, record in enumerate(recording.records):
        if record.is_free:
            rounded.add_free(_rounded(recording.inputs[index]))
            continue
        arguments = tuple(
            _rounded(given) if isinstance(given, Point) or is_exact(given) else given
            for given in record.arguments
        )
        step = record.operation, arguments, record.branch
        # Two steps may round to the same, but each must keep its place.
        rounded.records += live_records(rounded.records, *step) or [Record(*step)]
    return rounded
