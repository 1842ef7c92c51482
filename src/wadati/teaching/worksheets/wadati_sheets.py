"""What Wadati's two exercises add to their sketch's sheet: columns to fill in, and the working."""

from dataclasses import replace

from wadati._core.translations import words
from wadati.geometry import Circle, Mark, Segment
from wadati.hypocentre import Construction
from wadati.teaching.exercises import Exercise
from wadati.teaching.typesetting import Typeface, fonts
from wadati.teaching.worksheets.from_sketch import sheet_of
from wadati.teaching.worksheets.sheet import NO_VALUE, Sheet, TableColumn


def _radius_columns(exercise: Exercise) -> dict[str, list[str]]:
    radii = [float(c.radius) for c in exercise.construction.circles if isinstance(c, Circle)]
    return {
        "radius": [exercise.frame.length(radius) for radius in radii],
        "on_paper": [f"{radius / exercise.km_per_mm / 10:.2f}" for radius in radii],
    }


def _apollonius_columns(exercise: Exercise) -> dict[str, list[str]]:
    first, *others = exercise.construction.stations
    columns = {name: [NO_VALUE] for name in ("apart", "offset", "radius")}
    for other, locus in zip(others, exercise.construction.circles, strict=True):
        lengths = {"apart": first.point.distance(other.point)}
        if isinstance(locus, Circle):
            offset = min(locus.centre.distance(station.point) for station in (first, other))
            lengths |= {"offset": offset, "radius": locus.radius}
        for name, cells in columns.items():
            cells.append(exercise.frame.length(lengths[name]) if name in lengths else NO_VALUE)
    return columns


def _guides(construction: Construction) -> tuple[Mark, ...]:
    """For each Apollonius circle, the line from the further of its stations to its centre."""
    first, *others = construction.stations
    return tuple(
        Mark(Segment(c.centre, max(first.point, s.point, key=c.centre.distance)), "construction")
        for c, s in zip(construction.circles, others, strict=True)
        if isinstance(c, Circle)
    )


def _working(exercise: Exercise, time: str, finds_k: bool, lang: str) -> str:
    construction = exercise.construction
    circle, epicentre = construction.depth_circle, construction.epicentre
    assert circle is not None and epicentre is not None
    first, depth = construction.stations[0], float(construction.depth_km or 0)
    k = float(construction.k_km_s or 0)
    lengths = {
        "depth": depth,
        "chord": 2 * depth,
        "radius": circle.radius,
        "reach": circle.centre.distance(epicentre),
        "across": first.point.distance(epicentre),
        "distance": k * first.sp_s,
    }
    values = {name: exercise.frame.length(length) for name, length in lengths.items()} | {
        "paper": f"{depth / exercise.km_per_mm / 5:.2f}",
        "km": f"{2 * exercise.km_per_mm:g}",
        "a": Typeface(fonts(lang)).shortened(first.name, 9, 18),
        "time": time,
        "k": f"{k:.2f}",
    }
    lines = ["chord", "pythagoras", *["k"] * finds_k, "margin"]
    return "\n".join(words(lang)["sheet"][line].format(**values) for line in lines)


def wadati_sheet(exercise: Exercise, credit: str, lang: str) -> Sheet:
    """The exercise with three stations and k, or the one with four."""
    construction, phrases = exercise.construction, words(lang)["sheet"]
    sheet = sheet_of(construction.sketch, lang, exercise.frame)
    # The working gives the depth, so the map is spared its arrows.
    marks = tuple(mark for mark in sheet.constructed if mark.role != "measure")
    if finds_k := construction.method == "four-station":
        columns = _apollonius_columns(exercise)
        marks += _guides(construction)
    else:
        columns = _radius_columns(exercise)
        sheet = replace(sheet, note=phrases["omori"].format(k=f"{construction.k_km_s:g}"))
    worked = [TableColumn(phrases[name], tuple(cells), True) for name, cells in columns.items()]
    return replace(
        sheet,
        title=phrases[construction.method],
        table=(*sheet.table, *worked),
        constructed=marks,
        working=_working(exercise, sheet.table[1].cells[0], finds_k, lang),
        credit=credit,
    )
