"""What all figures of a construction share: its steps, its loci and its result in words."""

from wadati._core.translations import words
from wadati.figures.base.marks import marks_after
from wadati.geometry import Circle, Line, SketchStep
from wadati.hypocentre import Construction


def steps_taken(construction: Construction, lang: str = "en") -> tuple[SketchStep, ...]:
    """Its sketch's steps. A construction that failed stops short of the last."""
    return construction.sketch.steps(lang)[: len(construction.steps)]


def named_loci(construction: Construction) -> dict[str, Circle | Line]:
    """The circles and bisectors, under their names in a legend."""
    loci = (mark for mark in marks_after(steps_taken(construction)) if mark.role == "locus")
    return {mark.legend: mark.shape for mark in loci if isinstance(mark.shape, Circle | Line)}


def headline(construction: Construction, lang: str = "en") -> str:
    """The result in one line, or why there is none."""
    if construction.status == "ok":
        return construction.sketch.conclusion(lang)
    cause = words(lang)["causes"].get(construction.status, construction.message)
    return str(words(lang)["plan"]["no_solution"].format(cause=cause))
