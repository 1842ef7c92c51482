"""A construction in plan, as it is drawn with compass and ruler."""

from itertools import combinations

import numpy as np
from matplotlib.axes import Axes

from wadati._core.checks import floats
from wadati._core.scalars import brief
from wadati._core.translations import words
from wadati._core.types import FloatArray
from wadati.figures.base.checks import require_result
from wadati.figures.base.labels import add_label
from wadati.figures.base.shapes import add_outline, add_right_angle, outline
from wadati.figures.base.style import Keywords, Theme, canvas
from wadati.figures.location.construction_parts import headline, meeting_point, named_loci, view_of
from wadati.figures.maps import elements
from wadati.geometry import Circle, Segment, intersect
from wadati.geometry.shapes.lines_and_planes import quarter_turn
from wadati.hypocentre import Construction
from wadati.hypocentre.constructions.construction import corrected_times


def _add_chords(ax: Axes, construction: Construction, theme: Theme, lang: str) -> None:
    pen: Keywords = {"color": theme.muted, "lw": 0.7 * theme.scale, "zorder": 3, "gid": "chord"}
    named: set[type] = set()
    for chord in construction.chords:
        name = "common_chord" if isinstance(chord, Segment) else "radical_axis"
        label = None if type(chord) in named else words(lang)["plan"][name]
        named.add(type(chord))
        if isinstance(chord, Segment):
            ends = floats([chord.start, chord.end]).T
            ax.plot(*ends, "o-", ms=2.2 * theme.scale, label=label, **pen)
        else:
            add_outline(ax, chord, ls=(0, (2, 2)), label=label, **pen)
    for first, second in combinations(construction.circles, 2):
        if isinstance(first, Circle) and isinstance(second, Circle):
            _add_gap(ax, first, second, theme, lang)


def _add_gap(ax: Axes, first: Circle, second: Circle, theme: Theme, lang: str) -> None:
    meeting = intersect(first, second)
    small, large = sorted((first, second), key=lambda circle: float(circle.radius))
    direction = floats(large.centre) - floats(small.centre)
    if meeting.kind in ("disjoint", "nested") and direction.any():
        direction *= (1 if meeting.kind == "disjoint" else -1) / np.linalg.norm(direction)
        steps = float(small.radius) + float(meeting.gap) * np.linspace(0, 1, 9)
        gap = floats(small.centre) + steps[:, None] * direction
        ax.plot(*gap.T, color=theme.accent, lw=1.3 * theme.scale, solid_capstyle="butt", gid="gap")
        text = words(lang)["plan"]["gap"].format(gap=brief(float(meeting.gap)))
        add_label(ax, gap[2:-2], text, color=theme.accent)


def _add_depth(ax: Axes, construction: Construction, theme: Theme, lang: str) -> None:
    chord, circle = construction.depth_chord, construction.depth_circle
    assert chord is not None and circle is not None
    start, end, centre = floats([chord.start, chord.end, circle.centre])
    foot, size = (start + end) / 2, float(max(ax.viewLim.size))
    text = words(lang)["plan"]["depth"].format(depth=brief(float(construction.depth_km or 0)))
    pen: Keywords = {"color": theme.accent, "lw": 1.7 * theme.scale, "solid_capstyle": "butt"}
    name = words(lang)["plan"]["depth_chord"]
    ax.plot(*np.array([start, end]).T, label=name, gid="depth-chord", zorder=4, **pen)
    half = np.linalg.norm(end - foot)
    if half < 0.02 * size:
        add_label(ax, foot, text, color=theme.accent, zorder=21)
        return
    outward = quarter_turn(end - foot) / half
    outward *= 1 if outward @ (foot - centre) >= 0 else -1
    thin: Keywords = {"color": theme.ink, "lw": 0.5 * theme.scale, "zorder": 4}
    ax.plot(*np.array([foot, centre]).T, **thin)
    # Measure the half that is further from the stations.
    stations = elements.positions_of(construction.stations)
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
    ax: Axes, construction: Construction, theme: Theme, lang: str = "en", count: int | None = None
) -> FloatArray:
    """Draw the first ``count`` steps; give the points that the scale bar and north arrow avoid."""
    kinds, phrases = [step.kind for step in construction.steps[:count]], words(lang)["plan"]
    stations = construction.stations
    occupied = [np.repeat(elements.positions_of(stations), elements.STATION_WEIGHT, axis=0)]
    # Circles still to come count too, so that those two stay put from step to step.
    middle, extent = ax.viewLim.get_points().mean(axis=0), float(np.hypot(*ax.viewLim.size))
    occupied += [outline(locus, middle, extent) for locus in construction.circles]
    times = [[station.sp_s for station in stations]]
    if "correction" in kinds:
        times.append(list(corrected_times(construction)))
    elements.add_stations(ax, stations, theme, times_s=times, lang=lang)
    loci = named_loci(construction, lang, count)
    marks_centres = construction.method in ("four-station", "ushiyama")
    for index, (name, locus) in enumerate(loci.items()):
        pen = theme.pen(index, 0.85)
        add_outline(ax, locus, label=name, gid="locus", **pen)
        if marks_centres and isinstance(locus, Circle):
            ax.plot(*floats(locus.centre), "+", color=pen["color"], ms=4.5 * theme.scale, zorder=5)
    if marks_centres and loci:
        ax.plot([], [], "+", color=theme.ink, ms=4.5 * theme.scale, label=phrases["centre"])
    if "chords" in kinds:
        _add_chords(ax, construction, theme, lang)
    if {"epicentre", "meeting"} & set(kinds) and (meeting := meeting_point(construction)):
        point = floats(meeting)
        if construction.epicentre is None:
            name = phrases["radical_centre"]
            ax.plot(*point, "x", color=theme.accent, mew=theme.scale, label=name)
        else:
            star = elements.source_marker(theme)
            ax.plot(*point, label=phrases["epicentre"], gid="epicentre", **star)
    if "depth" in kinds:
        _add_depth(ax, construction, theme, lang)
    return np.vstack(occupied)


def plot_construction(
    construction: Construction,
    *,
    ax: Axes | None = None,
    style: str = "paper",
    steps: int | None = None,
    title: str | None = None,
    lang: str = "en",
) -> Axes:
    """Draw a construction in plan: stations, circles, chords, epicentre and depth chord.

    Parameters
    ----------
    construction : Construction
        The result of ``construct``. One that failed is drawn as far as it got, under the reason.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.
    steps : int, optional
        Draw only this many of its steps, in the same view.
    title : str, optional
        Replaces the result at the top.
    lang : {"en", "ja"}, optional
        English or Japanese.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> import wadati
    >>> construction = wadati.construct(wadati.load_example("gifu-1925")[0])
    >>> plot_construction(construction).get_title("left")
    'Depth 33.3 km, k = 7.97 km/s'
    """
    require_result(construction, Construction, "construct")
    words(lang)  # An unknown language is refused before a figure is opened.
    box, is_complete = view_of(construction), construction.steps[:steps] == construction.steps
    with canvas(ax, style, **elements.figure_size(box)) as (axes, theme):
        elements.set_view(axes, box, lang)
        occupied = add_steps(axes, construction, theme, lang, steps)
        result = headline(construction, lang) if is_complete else ""
        elements.finish_map(axes, theme, occupied, result if title is None else title)
    return axes
