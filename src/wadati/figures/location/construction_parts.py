"""What all figures of a construction share: its steps, its loci and its result in words."""

import re
from dataclasses import replace

from wadati._core.checks import floats
from wadati._core.translations import words
from wadati.figures.base.marks import marks_after
from wadati.figures.base.text import Math
from wadati.geometry import Circle, Line, Mark, Point, Segment, Sketch, SketchStep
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


def finished_marks(construction: Construction, lang: str = "en") -> list[Mark]:
    """Its marks without the scaffolding, so that the middle of the figure stays clear.

    The half of the depth chord that is measured is drawn heavy, in place of arrows beside it. Of
    the circles' centres, only the one from which that chord is set out remains.
    """
    marks = marks_after(steps_taken(construction, lang))
    chord = next((mark for mark in marks if mark.name == "depth chord"), None)
    if chord is None or not any(mark.role == "measure" for mark in marks):
        return marks
    radii = [mark.shape for mark in marks if mark.role == "right-angle"]
    centres = [radius.end for radius in radii if isinstance(radius, Segment)]
    finished = []
    for mark in marks:
        if mark is chord:
            finished.append(replace(mark, role="main", legend=""))
        elif mark.role == "measure":
            finished.append(replace(mark, role="result", legend=words(lang)["plan"]["half_chord"]))
        elif mark.role != "centre" or mark.shape in centres:
            finished.append(mark)
    return finished


def with_italic_k(text: str) -> str | Math:
    """Our own words, with the k of each "k = " as a symbol."""
    first, *others = re.split(r"(?<![A-Za-z])k(?= = )", text)
    joined: str | Math = first
    for part in others:
        joined = joined + Math("k") + part
    return joined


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
