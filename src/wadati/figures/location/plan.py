"""A construction in plan, as it is drawn with compass and ruler."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wadati._core.checks import floats
from wadati._core.scalars import brief
from wadati._core.text import printable
from wadati._core.translations import words
from wadati._core.types import Array
from wadati.errors import InputError
from wadati.figures.base.labels import add_label
from wadati.figures.base.shapes import add_right_angle, add_trace, outline
from wadati.figures.base.style import Theme, canvas, set_title
from wadati.figures.maps import elements
from wadati.geometry import Circle, Line, Segment, intersect
from wadati.geometry.shapes.lines_and_planes import quarter_turn
from wadati.hypocentre import Construction, Step
from wadati.hypocentre.constructions.result import corrected_times

LOCI = "circle", "apollonius", "bisector"


def require(value: Any, kind: type, maker: str) -> None:
    if not isinstance(value, kind):
        raise InputError(f"{value!r} is not a {kind.__name__}. Give the result of {maker}.")


def loci(construction: Construction, lang: str = "en") -> dict[str, Any]:
    """Circles and bisectors under the names that a key gives them."""
    phrases = words(lang)["plan"]
    return {
        phrases["bisector" if step.kind == "bisector" else "circle"].format(
            name=printable(step.parts[0].removeprefix("circle "))
        ): construction.parts[step.parts[0]]
        for step in construction.steps
        if step.kind in LOCI
    }


def meeting_point(construction: Construction) -> Any:
    return construction.epicentre or construction.parts.get("radical centre")


def view_of(construction: Construction, others: Array | None = None) -> Array:
    """Framed on the network. A circle or a source too far away runs off the page."""
    points = elements.places_of(construction.stations)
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
    return elements.framed(points if others is None else np.vstack([points, others]), optional, 0.1)


def headline(construction: Construction, lang: str = "en") -> str:
    """The result in one line, or why there is none."""
    phrases: dict[str, str] = words(lang)["plan"]
    if construction.status != "ok":
        cause = words(lang)["causes"].get(construction.status, construction.message)
        return phrases["no_solution"].format(cause=cause)
    if construction.depth_km is None:
        return phrases[construction.method]
    depth, k = (brief(float(floats(v))) for v in (construction.depth_km, construction.k_km_s))
    if construction.surface_vp_km_s is None:
        return phrases[construction.method].format(depth=depth, k=k)
    speed = f"{float(construction.surface_vp_km_s):.2f}"
    return phrases["gradient"].format(depth=depth, k=k, speed=speed)


def _add_chords(ax: Axes, construction: Construction, theme: Theme, lang: str) -> None:
    crossing: dict[str, Any] = {
        "color": theme.muted,
        "lw": 0.7 * theme.scale,
        "zorder": 3,
        "gid": "chord",
    }
    named: set[type] = set()
    for chord in construction.chords:
        name = "common_chord" if isinstance(chord, Segment) else "radical_axis"
        label = None if type(chord) in named else words(lang)["plan"][name]
        named.add(type(chord))
        if isinstance(chord, Segment):
            ends = floats([chord.start, chord.end]).T
            ax.plot(*ends, "o-", ms=2.2 * theme.scale, label=label, **crossing)
        else:
            add_trace(ax, chord, ls=(0, (2, 2)), label=label, **crossing)
    for first, second in combinations(construction.circles, 2):
        if isinstance(first, Circle) and isinstance(second, Circle):
            _add_gap(ax, first, second, theme, lang)


def _add_gap(ax: Axes, first: Circle, second: Circle, theme: Theme, lang: str) -> None:
    meeting = intersect(first, second)
    small, large = sorted((first, second), key=lambda circle: float(circle.radius))
    way = floats(large.centre) - floats(small.centre)
    if meeting.kind in ("disjoint", "nested") and way.any():
        way *= (1 if meeting.kind == "disjoint" else -1) / np.linalg.norm(way)
        steps = float(small.radius) + float(meeting.gap) * np.linspace(0, 1, 9)
        gap = floats(small.centre) + steps[:, None] * way
        ax.plot(*gap.T, color=theme.accent, lw=1.3 * theme.scale, solid_capstyle="butt", gid="gap")
        text = words(lang)["plan"]["gap"].format(gap=brief(float(meeting.gap)))
        add_label(ax, gap[2:-2], text, color=theme.accent)


def _add_depth(ax: Axes, construction: Construction, theme: Theme, size: float, lang: str) -> None:
    chord, circle = construction.depth_chord, construction.depth_circle
    assert chord is not None and circle is not None
    start, end, centre = floats([chord.start, chord.end, circle.centre])
    foot = (start + end) / 2
    text = words(lang)["plan"]["depth"].format(depth=brief(float(construction.depth_km or 0)))
    pen: dict[str, Any] = {
        "color": theme.accent,
        "lw": 1.7 * theme.scale,
        "solid_capstyle": "butt",
        "zorder": 4,
    }
    ax.plot(
        *np.array([start, end]).T,
        label=words(lang)["plan"]["depth_chord"],
        gid="depth-chord",
        **pen,
    )
    half = np.linalg.norm(end - foot)
    if half < 0.02 * size:
        add_label(ax, foot, text, color=theme.accent, zorder=21)
        return
    outward = quarter_turn(end - foot) / half
    outward *= 1 if outward @ (foot - centre) >= 0 else -1
    thin: dict[str, Any] = {"color": theme.ink, "lw": 0.5 * theme.scale, "zorder": 4}
    ax.plot(*np.array([foot, centre]).T, **thin)
    # Measure the half with more room.
    stations = elements.places_of(construction.stations)
    far = max((start, end), key=lambda tip: np.hypot(*(stations - (tip + foot) / 2).T).min())
    add_right_angle(ax, foot, -outward, foot - far, min(0.028 * size, half / 3), **thin)
    shift = 0.024 * size * outward
    for tip in (foot, far):
        ax.plot(*np.array([tip + 0.3 * shift, tip + 1.35 * shift]).T, **thin)
    arrow = {"arrowstyle": "<|-|>", "color": theme.accent, "lw": 0.6 * theme.scale}
    arrow |= {"shrinkA": 0, "shrinkB": 0, "mutation_scale": 6 * theme.scale}
    ax.annotate("", tuple(foot + shift), tuple(far + shift), arrowprops=arrow, gid="measure")
    middle = np.linspace(foot, far, 13)[4:-3] + shift
    add_label(ax, middle, text, color=theme.accent, zorder=21, linespacing=1.0)


def add_steps(
    ax: Axes, construction: Construction, steps: Sequence[Step], theme: Theme, lang: str = "en"
) -> Array:
    """Draw the steps' parts, and give the points that the furniture should avoid."""
    kinds, size = [step.kind for step in steps], float(max(ax.viewLim.size))
    busy = [np.repeat(elements.places_of(construction.stations), 200, axis=0)]
    # Circles still to come count too, so that the furniture stays put from step to step.
    middle, reach = ax.viewLim.get_points().mean(axis=0), float(np.hypot(*ax.viewLim.size))
    busy += [outline(locus, middle, reach) for locus in construction.circles]
    corrected = corrected_times(construction) if "correction" in kinds else ()
    elements.add_stations(ax, construction.stations, theme, corrected_sp_s=corrected, lang=lang)
    drawn = list(loci(construction, lang).items())[: sum(kind in LOCI for kind in kinds)]
    for index, (name, locus) in enumerate(drawn):
        pen = theme.pen(index, 0.85)
        add_trace(ax, locus, label=name, gid="locus", **pen)
        if not isinstance(locus, Line) and construction.method in ("four-station", "ushiyama"):
            ax.plot(*floats(locus.centre), "+", color=pen["color"], ms=4.5 * theme.scale, zorder=5)
    if construction.method in ("four-station", "ushiyama") and drawn:
        ax.plot(
            [], [], "+", color=theme.ink, ms=4.5 * theme.scale, label=words(lang)["plan"]["centre"]
        )
    if "chords" in kinds:
        _add_chords(ax, construction, theme, lang)
    if "epicentre" in kinds or "meeting" in kinds:
        point = floats(meeting_point(construction))
        if construction.epicentre is None:
            ax.plot(
                *point,
                "x",
                color=theme.accent,
                mew=theme.scale,
                label=words(lang)["plan"]["radical_centre"],
            )
        else:
            ax.plot(
                *point,
                **elements.star(theme, label=words(lang)["plan"]["epicentre"], gid="epicentre"),
            )
    if "depth" in kinds:
        _add_depth(ax, construction, theme, size, lang)
    return np.vstack(busy)


def finish(ax: Axes, theme: Theme, busy: Array, title: str) -> None:
    elements.add_scale_and_north(ax, theme, busy)
    elements.add_key(ax, theme)
    set_title(ax, elements.wrapped(ax, theme, title), loc="left")


def page_for(box: Array) -> dict[str, Any]:
    width, height = np.ptp(box, axis=0)
    return {"columns": 1.5, "aspect": 0.9 * height / width + 0.36}


def plot_construction(
    construction: Construction,
    *,
    ax: Axes | None = None,
    style: str = "paper",
    steps: int | None = None,
    title: str | None = None,
    lang: str = "en",
) -> Axes:
    """The plan view: stations, circles, chords, epicentre and depth chord.

    A failed construction is drawn as far as it got, under the reason. ``steps`` draws only that
    many of its steps, in the same view. ``title`` replaces the result at the top. ``lang`` is
    ``en`` or ``ja``.
    """
    require(construction, Construction, "construct")
    words(lang)  # An unknown language is refused before a figure is opened.
    box, shown = view_of(construction), construction.steps[:steps]
    with canvas(ax, style, **page_for(box)) as (axes, theme):
        elements.set_view(axes, box, lang)
        busy = add_steps(axes, construction, shown, theme, lang)
        result = headline(construction, lang) if len(shown) == len(construction.steps) else ""
        finish(axes, theme, busy, result if title is None else title)
    return axes
