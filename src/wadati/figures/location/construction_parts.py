"""What all figures of a construction share: its named loci, its view and its result in words."""

import numpy as np

from wadati._core.checks import floats
from wadati._core.scalars import brief
from wadati._core.text import printable
from wadati._core.translations import words
from wadati._core.types import FloatArray
from wadati.figures.maps import elements
from wadati.geometry import Circle, Line, Point
from wadati.geometry.sketch.view import view_around
from wadati.hypocentre import Construction

_LOCUS_STEPS = "circle", "apollonius", "bisector"
"""The kinds of step that draw a circle or a line on the ground."""


def named_loci(
    construction: Construction, lang: str = "en", count: int | None = None
) -> dict[str, Circle | Line]:
    """The circles and bisectors of the first ``count`` steps, under their names in a legend."""
    steps = [step for step in construction.steps[:count] if step.kind in _LOCUS_STEPS]
    loci = {}
    for step, locus in zip(steps, construction.circles, strict=False):
        phrase = words(lang)["plan"]["bisector" if step.kind == "bisector" else "circle"]
        loci[phrase.format(name=printable(step.parts[0].removeprefix("circle ")))] = locus
    return loci


def meeting_point(construction: Construction) -> Point | None:
    """Where the chords meet, even if no source lies below."""
    centre = construction.epicentre or construction.parts.get("radical centre")
    return centre if isinstance(centre, Point) else None


def view_of(construction: Construction, *others: FloatArray) -> FloatArray:
    """Corners of a view of the network. A circle or a source too far away runs off the page."""
    points = elements.positions_of(construction.stations)
    optional = [
        floats(circle.centre) + floats(circle.radius) * np.array([[-0.85], [0.85]])
        for circle in construction.circles
        if isinstance(circle, Circle)
    ]
    optional += [group.mean(axis=0, keepdims=True) for group in optional]  # Or just the centres.
    if chord := construction.depth_chord:
        optional.append(floats([chord.start, chord.end]))
    if (meeting := meeting_point(construction)) is not None:
        optional.append(floats([meeting]))
        if np.abs(optional[-1] - points.mean(axis=0)).max() < 4 * np.ptp(points, axis=0).max():
            points = np.vstack([points, optional[-1]])
    return view_around(np.vstack([points, *others]), optional, 0.1)


def headline(construction: Construction, lang: str = "en") -> str:
    """The result in one line, or why there is none."""
    phrases: dict[str, str] = words(lang)["plan"]
    if construction.status != "ok":
        cause = words(lang)["causes"].get(construction.status, construction.message)
        return phrases["no_solution"].format(cause=cause)
    if construction.depth_km is None or construction.k_km_s is None:
        return phrases[construction.method]
    depth, k = (brief(float(floats(v))) for v in (construction.depth_km, construction.k_km_s))
    if construction.surface_vp_km_s is None:
        return phrases[construction.method].format(depth=depth, k=k)
    speed = f"{float(construction.surface_vp_km_s):.2f}"
    return phrases["gradient"].format(depth=depth, k=k, speed=speed)
