"""Put a sketch's objects, looks and words together as one file."""

from wadati._core.checks import floats
from wadati._core.notices import warn
from wadati._core.text import printable
from wadati._core.translations import words
from wadati.errors import InputError
from wadati.geometry.formulas.registry import Setting
from wadati.geometry.shapes.points import Point
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.records import FREE_NUMBER, Reference
from wadati.geometry.sketch.sketch import Sketch, recording_of
from wadati.geometry.sketch.storyboard import PlannedMark, Storyboard
from wadati.geometry.sketch.view import view_of
from wadati.io.sketches.geogebra.appearance import Appearance
from wadati.io.sketches.geogebra.loci import add_locus
from wadati.io.sketches.geogebra.objects import Objects


def geogebra_bytes(sketch: Sketch, lang: str = "en") -> bytes:
    """The content of a .ggb file. One warning names what cannot follow the free items there."""
    words(lang)
    recording = _in_floats(recording_of(sketch))
    board, view = Storyboard(recording, lang), view_of(recording)
    marks = {mark.place: mark for step in board.steps for mark in step.marks}
    named = set(recording.presentation.names.values())
    objects, sliders, frozen = Objects(recording, view), _sliders(recording, marks), []
    moving = set(recording.inputs)
    for index, record in enumerate(recording.records):
        moving |= {index} if moving.intersection(record.parents) else set()
        is_live = objects.add_live(index) or add_locus(objects, index, sliders)
        if not is_live and (index in named or index in marks):
            objects.add_fixed(index)
            frozen += [index] if index in moving else []
        for element in objects.elements.get(index, []):
            element.is_working = index not in named
            if index not in moving:
                element.properties["fixed"] = {"val": True}

    appearance = Appearance(objects)
    appearance.add_heading(board.title, board.conclusions)
    for index, ends in sliders.items():
        if index not in objects.sliding:
            appearance.add_slider(index, ends, marks.get(index))
    for index, mark in marks.items():
        if index not in sliders and index in objects.elements:
            appearance.show(mark)
    if frozen:
        _warn_of(frozen, board)
    return objects.document.to_bytes(printable(board.title), appearance.settings(view))


def _in_floats(recording: Recording) -> Recording:
    """The same sketch with floats for its free items. It may hold no symbol anywhere."""
    fixed = [given for record in recording.records for given in record.arguments]
    try:
        for given in fixed:
            if not isinstance(given, Reference | Setting):
                floats(given)
        inputs = {index: floats(value).tolist() for index, value in recording.inputs.items()}
    except InputError:
        raise InputError(
            "The sketch holds symbols, but a GeoGebra file needs numbers. Give each free item a "
            "number with sketch.moved(...), and use no symbol in a step."
        ) from None
    return recording.moved({i: Point(*v) if isinstance(v, list) else v for i, v in inputs.items()})


def _sliders(recording: Recording, marks: dict[int, PlannedMark]) -> dict[int, tuple[float, float]]:
    """The ends of a slider for each free number that is shown, or is a point's only handle."""
    sliders = {}
    for index, value in recording.inputs.items():
        is_position = not recording.presentation.name_of(index)
        if recording.records[index].operation == FREE_NUMBER and (is_position or index in marks):
            number = float(floats(value))
            usual = (min(0.0, 2 * number), max(0.0, 2 * number)) if number else (-1.0, 1.0)
            low, high = recording.presentation.ranges.get(index, usual)
            sliders[index] = min(low, number), max(high, number)  # GeoGebra would clamp it.
    return sliders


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
