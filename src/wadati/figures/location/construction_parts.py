"""What all figures of a construction share: its steps, its loci and its result in words."""

import re
from dataclasses import replace

from matplotlib.axes import Axes

from wadati._core.checks import floats
from wadati._core.translations import words
from wadati.figures.base.checks import figure_of
from wadati.figures.base.marks import add_legend_entries, add_marks, marks_after
from wadati.figures.base.pens import overridden, pens_of
from wadati.figures.base.style import Keywords, Theme
from wadati.figures.base.text import Math
from wadati.geometry import Circle, Line, Point, Segment, Sketch, SketchStep
from wadati.geometry.sketch.sketch import recording_of, sketch_of
from wadati.hypocentre import Construction

_SMALL_MAP_MM, _SMALL_TYPE = 95, 0.84
"""On a narrower map the labels are 7 pt, so that they fit between the circles."""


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


def add_construction(
    ax: Axes, construction: Construction, theme: Theme, keywords: Keywords, lang: str = "en"
) -> None:
    """Draw it in plan without its scaffolding, so that the middle of the figure stays clear.

    The half of the depth chord that is measured is heavy, in place of arrows beside it. Of the
    circles' centres, only the one from which that chord is set out remains.
    """
    marks, pens = marks_after(steps_taken(construction, lang)), pens_of(theme)
    if any(mark.name == "depth chord" for mark in marks):
        radii = [mark.shape for mark in marks if mark.role == "right-angle"]
        centres = [radius.end for radius in radii if isinstance(radius, Segment)]
        legends = {"result": "", "measure": words(lang)["plan"]["half_chord"]}
        marks = [
            replace(mark, legend=legends.get(mark.role, mark.legend))
            for mark in marks
            if mark.role != "centre" or mark.shape in centres
        ]
        heavy, fine = pens["result"], pens["measure"]
        pens |= {"measure": heavy, "result": replace(heavy, line=fine.line)}
    width_mm = ax.get_position(original=True).width * figure_of(ax).get_figwidth() * 25.4
    if width_mm < _SMALL_MAP_MM * theme.scale:
        small = {"fontsize": _SMALL_TYPE * theme.font_size}
        pens = {role: replace(pen, text=pen.text | small) for role, pen in pens.items()}
    pens = overridden(pens, keywords, theme)
    add_marks(ax, marks, pens)
    add_legend_entries(ax, marks, pens)


def with_italic_k(text: str) -> str | Math:
    """Our own words, with each lone k as a symbol."""
    first, *others = re.split(r"(?<![A-Za-z0-9_–-])k(?=[ ,.]|$)", text)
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
