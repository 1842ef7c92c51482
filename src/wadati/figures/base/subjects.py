"""What callers ask to have drawn, as a flat list of shapes with their names."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from wadati._core.notices import warn
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.geometry import Intersection, Item, Sketch
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.performing import distinct_solutions
from wadati.geometry.shapes.points import as_point
from wadati.geometry.sketch.items import RecordedIntersection, Solutions, place_of
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.sketch import recording_of
from wadati.geometry.sketch.view import view_of


class Subject(NamedTuple):
    """One thing to draw."""

    shape: Any
    """A shape, a shapely geometry or a whole sketch."""
    name: str = ""
    is_in_km: bool = True


def is_map(recording: Recording) -> bool:
    return recording.presentation.unit == "km"


def corners_of(sketch: Sketch) -> FloatArray:
    """The lower left and upper right corners of a sketch's view."""
    return np.reshape(view_of(recording_of(sketch)), (2, 2))


def _is_number(given: object) -> bool:
    is_several = isinstance(given, Item) or (isinstance(given, np.ndarray) and given.ndim > 0)
    return hasattr(given, "__float__") and not is_several


def _may_hold_several(given: object) -> bool:
    if isinstance(given, str | bytes | Mapping) or hasattr(given, "point"):
        return False
    return isinstance(given, Iterable) and getattr(given, "ndim", 1) > 0


def _flattened(given: Any) -> Iterator[Subject]:
    if isinstance(given, Shape) or hasattr(given, "geom_type"):
        yield Subject(given)
    elif isinstance(given, Sketch):
        yield Subject(given, is_in_km=is_map(recording_of(given)))
    elif isinstance(given, Item):
        if given.exists and not isinstance(given.value, Shape):
            raise InputError(f"{given!r} is a number, so it cannot be drawn. Give a shape.")
        shape = given.value if given.exists else given
        yield Subject(shape, given.name, is_map(place_of(given)[0]))
    elif isinstance(given, Intersection | RecordedIntersection):
        yield from _flattened(given.points)
    elif isinstance(given, Solutions):  # To take its items would add steps to the sketch.
        values = [given.recording.value(branch) for branch in given.branches]
        for index in distinct_solutions(values):
            yield Subject(values[index], is_in_km=is_map(given.recording))
    elif _may_hold_several(given) and not any(map(_is_number, listed := list(given))):
        for one in listed:
            yield from _flattened(one)
    else:
        yield Subject(as_point(given), getattr(given, "name", ""))


def subjects_of(given: Iterable[object]) -> list[Subject]:
    """Open sequences and intersections, and take items' values. A missing item is warned of."""
    subjects = [subject for one in given for subject in _flattened(one)]
    for item in (subject.shape for subject in subjects if isinstance(subject.shape, Item)):
        text = f"{item.name or 'An item'} does not exist now, and is not drawn. {item.message}"
        warn(text, "missing-item", stacklevel=3)
    return [subject for subject in subjects if not isinstance(subject.shape, Item)]
