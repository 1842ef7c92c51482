"""How a mark is drawn: the one table from role to pen."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from matplotlib.colors import to_rgb

from wadati.figures.base.shapes import line_keywords
from wadati.figures.base.style import Keywords, Theme
from wadati.geometry.sketch.presentation import Role

_TINT = 0.18
"""The strength of a fill that takes its colour from its line."""


@dataclass(frozen=True)
class Pen:
    """Matplotlib's keywords for each kind of thing that a mark may be."""

    line: Keywords
    point: Keywords
    text: Keywords = field(default_factory=dict)
    segment: Keywords = field(default_factory=dict)
    """What changes in ``line`` for a segment."""
    endless: Keywords = field(default_factory=dict)
    """What changes in ``line`` for a whole straight line."""
    series: tuple[Keywords, ...] = ()
    """Changes to ``line`` that are taken in turn. Marks with one legend take the same."""
    fill: Keywords | None = None
    """For the inside of a closed shape."""
    ornament: Literal["", "arrows", "square"] = ""
    """A segment's dimension line, or the square of a right angle at its start."""
    has_letters: bool = True
    """Whether a label of one letter is a symbol, and so in italics."""


Pens = Mapping[Role, Pen]
"""A role that is left out is not drawn."""


def pens_of(theme: Theme) -> dict[Role, Pen]:
    """The pens of a style. Weight tells the roles apart, so that black ink is enough."""
    ink, muted, accent, scale = theme.ink, theme.muted, theme.accent, theme.scale
    first_colour, size = theme.colours[0], theme.font_size

    def line(colour: str, weight: float, zorder: float, **more: object) -> Keywords:
        return {"color": colour, "linewidth": weight * scale, "zorder": zorder, **more}

    def point(marker: str, colour: str, width: float, zorder: float, **more: object) -> Keywords:
        shape = {"marker": marker, "ms": width * scale, "mew": 0.6 * scale, "linestyle": ""}
        return {"color": colour, "zorder": zorder, **shape, **more}

    plain: Keywords = {"color": ink, "fontsize": size}
    small: Keywords = {"color": "0.25", "fontsize": 0.92 * size, "zorder": 19}
    stressed: Keywords = {"color": accent, "fontsize": size, "zorder": 21}
    thin, dot = line(muted, 0.45, 1.5), point("o", muted, 1.8, 4.5)
    ring = point("o", ink, 3.4, 6, mfc="white")
    cross = point("x", accent, 4, 5, mew=scale)
    heavy = line(accent, 1.5, 4, solid_capstyle="butt")
    series = tuple(theme.pen(index, 0.85) for index in range(len(theme.colours + theme.dashes) - 1))
    return {
        "given": Pen(line(ink, 1.05, 3.5), point("o", ink, 3.2, 6), plain),
        "main": Pen(line(first_colour, 0.7, 3), ring, plain),
        "construction": Pen(thin, dot, small),
        "result": Pen(heavy, point("o", accent, 4.6, 7), stressed),
        "locus": Pen(line(first_colour, 0.85, 2), ring, plain, series=series),
        "chord": Pen(
            line(muted, 0.7, 3),
            dot,
            small,
            segment={"marker": "o", "markersize": 2.2 * scale},
            endless={"linestyle": (0, (2, 2))},
        ),
        "centre": Pen(thin, point("+", ink, 4.5, 5), plain),
        "station": Pen(
            line(ink, 1.05, 3.5),
            point("^", ink, 6, 6),
            plain | {"fontsize": 0.95 * size},
            has_letters=False,
        ),
        "epicentre": Pen(heavy, point("*", accent, 11, 8, mec="white", mew=0.5 * scale), stressed),
        "region": Pen(line(ink, 0.6, 2), ring, plain, fill={"facecolor": theme.fill}),
        "measure": Pen(line(accent, 0.6, 4), dot, stressed, ornament="arrows"),
        "right-angle": Pen(line(ink, 0.5, 4), dot, small, ornament="square"),
        "gap": Pen(heavy | {"linewidth": 1.3 * scale}, cross, stressed),
    }


def overridden(pens: Pens, given: Keywords, theme: Theme) -> dict[Role, Pen]:
    """The same pens with a caller's keywords for every line, and its colour for every point."""
    keywords = {key: value for key, value in line_keywords(given).items() if key != "marker"}
    fill = fill_keywords(given, theme)
    for_points = {key: keywords[key] for key in ("color", "alpha") if key in keywords}
    return {
        role: replace(
            pen,
            line=pen.line | keywords,
            point=pen.point | for_points,
            endless=pen.endless | keywords,
            series=tuple(changes | keywords for changes in pen.series),
            fill=fill or pen.fill,
        )
        for role, pen in pens.items()
    }


def marking_pen(theme: Theme, gid: str) -> Keywords:
    """The fine line of ticks, arcs and dimensions."""
    return pens_of(theme)["measure"].line | {"gid": gid, "solid_capstyle": "butt"}


def fill_keywords(keywords: Keywords, theme: Theme) -> Keywords | None:
    """How a caller's keywords fill a closed shape, or None if they do not.

    Hatching has the colour of the line, and no tint under it unless one is asked.
    """
    if not keywords.get("fill", "facecolor" in keywords or "hatch" in keywords):
        return None
    colour = keywords.get("edgecolor", keywords.get("color"))
    tint = theme.fill if colour is None else tuple(1 - _TINT * (1 - np.array(to_rgb(colour))))
    fill = {"facecolor": "none" if keywords.get("hatch") else tint}
    fill |= {"edgecolor": theme.muted if colour is None else colour}
    wanted = "facecolor", "hatch", "hatchcolor", "alpha", "zorder"
    return fill | {key: keywords[key] for key in wanted if key in keywords}
