"""What all figures of a construction share: its steps, its loci and its result in words."""

from dataclasses import replace

from wadati._core.checks import floats
from wadati._core.translations import words
from wadati.figures.base.marks import marks_after
from wadati.geometry import Circle, Line, Point, Sketch, SketchStep
from wadati.geometry.sketch.sketch import recording_of, sketch_of
from wadati.hypocentre import Construction


def drawn_sketch(construction: Construction) -> Sketch:
    """Its sketch in floats, since a map is labelled in decimals even if the readings are exact."""
    recording = recording_of(construction.sketch)
    if not recording.number.exact:
        return construction.sketch
    inputs = {
        index: Point(*floats(value)) if isinstance(value, Point) else float(floats(value))
        for index, value in recording.inputs.items()
    }
    return sketch_of(recording.moved(inputs))


def steps_taken(construction: Construction, lang: str = "en") -> list[SketchStep]:
    """Its steps, with the marks that are drawn. One that failed stops short of the last."""
    pairs = zip(
        construction.sketch.steps(lang), drawn_sketch(construction).steps(lang), strict=True
    )
    return [replace(step, marks=drawn.marks) for step, drawn in pairs][: len(construction.steps)]


def named_loci(construction: Construction) -> dict[str, Circle | Line]:
    """The circles and bisectors, under their names in a legend."""
    loci = (mark for mark in marks_after(steps_taken(construction)) if mark.role == "locus")
    return {mark.legend: mark.shape for mark in loci if isinstance(mark.shape, Circle | Line)}


def headline(construction: Construction, lang: str = "en") -> str:
    """The result in one line, or why there is none."""
    if construction.status == "ok":
        return drawn_sketch(construction).conclusion(lang)
    cause = words(lang)["causes"].get(construction.status, construction.message)
    return str(words(lang)["plan"]["no_solution"].format(cause=cause))
