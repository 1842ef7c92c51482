"""Put a sketch's objects, looks and words together as one file."""

from wadati._core.checks import floats
from wadati._core.notices import warn
from wadati._core.text import printable
from wadati.geometry.sketch.presentation import usual_range
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.records import FREE_NUMBER
from wadati.geometry.sketch.rounding import in_floats
from wadati.geometry.sketch.sketch import Sketch, recording_of
from wadati.geometry.sketch.storyboard import Storyboard, fill
from wadati.geometry.sketch.view import view_of
from wadati.io.sketches.geogebra.appearance import Appearance
from wadati.io.sketches.geogebra.loci import add_locus
from wadati.io.sketches.geogebra.objects import Objects
from wadati.io.sketches.geogebra.shapes import PATH_ENDS
from wadati.io.sketches.geogebra.window import window_settings

Ends = tuple[float, float]


def geogebra_bytes(sketch: Sketch, lang: str = "en") -> bytes:
    """The content of a .ggb file. One warning names what cannot follow the free items there."""
    recording = in_floats(recording_of(sketch))
    board, view = Storyboard(recording, lang), view_of(recording)
    marks = {mark.place: mark for step in board.steps for mark in step.marks}  # The last holds.
    sliders = {
        index: _slider_ends(recording, index, recording.presentation.ranges.get(index))
        for index in marks
        if recording.records[index].operation == FREE_NUMBER
    }
    objects = Objects(recording, view)
    if frozen := _add_records(objects, set(marks), sliders):
        _warn_of(frozen, board)

    appearance = Appearance(objects)
    appearance.add_heading(board.title, board.conclusions)
    for index, ends in sliders.items():
        appearance.add_slider(index, ends, fill(recording, marks[index].label), marks[index].unit)
    _add_position_sliders(objects, appearance, set(sliders))
    for index, mark in marks.items():
        if index not in sliders and index in objects.elements:
            appearance.show(mark)
    settings = window_settings(view, appearance.corner)
    return objects.document.to_bytes(printable(board.title), settings)


def _add_records(objects: Objects, shown: set[int], sliders: dict[int, Ends]) -> list[int]:
    """Add every record, and give those that should follow the free items but cannot."""
    recording, frozen = objects.recording, []
    named, moving = set(recording.presentation.names.values()), set(recording.inputs)
    for index, record in enumerate(recording.records):
        if moving.intersection(record.parents):
            moving.add(index)
        is_live = objects.add_live(index) or add_locus(objects, index, sliders)
        if not is_live and (index in named or index in shown):
            objects.add_fixed(index)
            if index in moving:
                frozen.append(index)
        for element in objects.elements.get(index, []):
            element.is_working = index not in named
            if not is_live or index not in moving:
                element.properties["fixed"] = {"val": True}
    return frozen


def _slider_ends(recording: Recording, index: int, ends: Ends | None) -> Ends:
    """They include the present value, which GeoGebra would otherwise change."""
    value = float(floats(recording.inputs[index]))
    low, high = ends or usual_range(value)
    return min(low, value), max(high, value)


def _add_position_sliders(objects: Objects, appearance: Appearance, done: set[int]) -> None:
    """A slider for each ``point_on`` point that cannot be dragged, as when its path is missing."""
    recording = objects.recording
    for index in objects.written:
        record = recording.records[index]
        if record.operation != "point_on" or len(record.parents) != 2:
            continue
        path, position = record.parents
        is_its_own = position in recording.inputs and not recording.presentation.name_of(position)
        if is_its_own and position not in objects.sliding and position not in done:
            done.add(position)
            ends = _slider_ends(recording, position, PATH_ENDS.get(objects.written[path].kind))
            appearance.add_slider(position, ends, recording.presentation.name_of(index))


def _warn_of(frozen: list[int], board: Storyboard) -> None:
    steps = {
        mark.place: number for number, step in enumerate(board.steps, 1) for mark in step.marks
    }
    name_of = board.recording.presentation.name_of
    names = [printable(name_of(index)) or f"step {steps[index]}" for index in frozen]
    warn(
        f"GeoGebra cannot recompute {', '.join(dict.fromkeys(names))}. The file shows what is "
        "there now, which stays fixed when the free items move.",
        "not-live",
        stacklevel=5,
    )
