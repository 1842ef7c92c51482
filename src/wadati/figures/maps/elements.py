"""What every map shares: its view, stations, source marker, scale bar, north arrow and legend."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wadati._core.checks import floats
from wadati._core.text import printable
from wadati._core.translations import words
from wadati._core.types import FloatArray, Scalar
from wadati.figures.base.labels import add_label
from wadati.figures.base.legends import show_legend
from wadati.figures.base.pens import pens_of
from wadati.figures.base.style import Keywords, Theme, set_title
from wadati.geometry.shapes.points import PointLike, as_point

STATION_WEIGHT = 200
"""Among the points that the scale bar and north arrow avoid, a station counts so many times."""
_MOST_WITH_FULL_LABELS = 16
_MOST_WITH_LABELS = 100


def positions_of(stations: Iterable[PointLike]) -> FloatArray:
    """x and y in km, as (station, axis)."""
    return np.array([floats(as_point(station))[:2] for station in stations]).reshape(-1, 2)


def figure_size(box: FloatArray) -> Keywords:
    """The size of a figure that holds this view, with a title and a legend."""
    width, height = np.ptp(box, axis=0)
    return {"columns": 1.5, "aspect": 0.9 * height / width + 0.36}


def set_view(ax: Axes, box: FloatArray, lang: str = "en") -> None:
    east, north = words(lang)["plan"]["east_axis"], words(lang)["plan"]["north_axis"]
    ax.set(xlim=box[:, 0], ylim=box[:, 1], xlabel=east, ylabel=north, aspect="equal")


def add_stations(
    ax: Axes,
    stations: Sequence[PointLike],
    theme: Theme,
    *,
    used: bool = True,
    times_s: Sequence[Sequence[Scalar]] = (),
    lang: str = "en",
    **keywords: Any,
) -> None:
    """Triangles with names and S-P times. In a crowd, labels are smaller and on one line.

    ``times_s`` has a row of the stations' S-P times, and a row of corrected times if there are any.
    """
    crowded = len(stations) > _MOST_WITH_FULL_LABELS
    face = theme.ink if used else "white"
    size = (4.5 if crowded else 6) * theme.scale
    marks: Keywords = {"color": theme.ink, "mfc": face, "ms": size, "zorder": 6}
    ax.plot(*positions_of(stations).T, "^", gid="stations", **marks | keywords)
    if len(stations) > _MOST_WITH_LABELS:
        return
    font = theme.font_size * (0.68 if crowded else 0.95 if used else 0.85)
    for index, (station, position) in enumerate(zip(stations, positions_of(stations), strict=True)):
        text = printable(getattr(station, "name", ""))
        if times_s and (used or not crowded):
            shown = " → ".join(_format_seconds(row[index]) for row in times_s)
            text += (" " if crowded else "\n") + words(lang)["plan"]["seconds"].format(time=shown)
        if text:
            colour, zorder = (theme.ink, 20) if used else ("0.25", 19)
            add_label(
                ax, position, text, fontsize=font, color=colour, zorder=zorder, linespacing=1.0
            )


def _format_seconds(value: Scalar) -> str:
    value = float(value)
    return f"{value:.2g}" if value < 0.1 else f"{value:.2f}".removesuffix("0")


def format_position(latitude: float, longitude: float) -> str:
    north, east = round(latitude, 3), round((longitude + 180) % 360 - 180, 3)
    return f"{abs(north):g}°{'S' if north < 0 else 'N'} {abs(east):g}°{'W' if east < 0 else 'E'}"


def source_marker(theme: Theme, **keywords: Any) -> Keywords:
    """Keywords that draw a star."""
    return pens_of(theme)["epicentre"].point | keywords


def add_scale_and_north(ax: Axes, theme: Theme, occupied: FloatArray) -> None:
    """Put each in the corner with the fewest of the ``occupied`` points."""
    low, high = ax.viewLim.get_points()
    fractions, (width, height) = (occupied - low) / (high - low), high - low

    def emptiest(corners: list[tuple[int, int]], extent: tuple[float, float]) -> tuple[int, int]:
        inside = fractions[((fractions >= 0) & (fractions <= 1)).all(axis=1)]
        return min(corners, key=lambda corner: (np.abs(inside - corner) < extent).all(axis=1).sum())

    right, _ = emptiest([(0, 0), (1, 0)], (0.3, 0.13))
    decade = 10 ** np.floor(np.log10(width / 4))
    length = decade * max(step for step in (1, 2, 5) if step * decade <= width / 4)
    start = high[0] - 0.05 * width - length if right else low[0] + 0.05 * width
    level, tick = low[1] + 0.035 * width, 0.008 * width
    x, y = start + length * np.array([0, 0, 1, 1]), level + tick * np.array([1, 0, 0, 1])
    ax.plot(x, y, color=theme.ink, lw=theme.scale, zorder=7, gid="scale-bar")
    ax.text(x.mean(), level + tick, f"{length:g} km", ha="center", va="bottom", zorder=7)

    right, _ = emptiest([(0, 1), (1, 1)], (0.14, 0.2))
    tip = (0.94 if right else 0.06, 1 - 0.065 * width / height)
    arrow = {"arrowstyle": "-|>", "color": theme.ink, "lw": 0.8 * theme.scale}
    arrow |= {"shrinkA": 0, "shrinkB": 0}
    tail: Keywords = {"xytext": (0, -22 * theme.scale), "textcoords": "offset points"}
    ax.annotate("", tip, xycoords="axes fraction", arrowprops=arrow, gid="north-arrow", **tail)
    ax.text(*tip, "N", transform=ax.transAxes, ha="center", va="bottom")


def finish_map(ax: Axes, theme: Theme, occupied: FloatArray, title: str) -> None:
    """Add the scale bar, the north arrow, the legend and the title."""
    add_scale_and_north(ax, theme, occupied)
    show_legend(ax, where="below")
    set_title(ax, title, loc="left")
