"""What every map shares: its frame, stations, source mark, scale bar, north arrow and key."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import ScaledTranslation

from wadati._core.checks import floats
from wadati._core.text import printable, printable_lines
from wadati._core.translations import words
from wadati._core.types import Array
from wadati.figures.base.labels import add_label
from wadati.figures.base.style import Theme, show_as_typed
from wadati.geometry.shapes.points import as_point

_CROWD = 16


def places_of(stations: Iterable[Any]) -> Array:
    return np.array([floats(as_point(station))[:2] for station in stations]).reshape(-1, 2)


def framed(points: Array, optional: Sequence[Array] = (), margin: float = 0.12) -> Array:
    """Corners of a view of ``points``, widened for those optional groups that are near enough."""
    box = np.array([points.min(axis=0), points.max(axis=0)])
    size, middle = np.ptp(box, axis=0).max() or 1.0, box.mean(axis=0)
    for group in optional:
        if np.abs(group - middle).max() < 1.6 * size:
            box = np.array(
                [np.vstack([box, group]).min(axis=0), np.vstack([box, group]).max(axis=0)]
            )
    extent = np.ptp(box, axis=0)
    longer = extent.max() or 1.0
    half = np.maximum(extent, np.array([0.95, 0.55]) * longer) / 2 + margin * longer
    return np.array([box.mean(axis=0) - half, box.mean(axis=0) + half])


def set_view(ax: Axes, box: Array, lang: str = "en") -> None:
    east, north = words(lang)["plan"]["east_axis"], words(lang)["plan"]["north_axis"]
    ax.set(xlim=box[:, 0], ylim=box[:, 1], xlabel=east, ylabel=north, aspect="equal")


def add_stations(
    ax: Axes,
    stations: Sequence[Any],
    theme: Theme,
    *,
    used: bool = True,
    times: bool = True,
    corrected_sp_s: Sequence[Any] = (),
    lang: str = "en",
    **look: Any,
) -> None:
    """Triangles with names and S-P times. In a crowd, labels are smaller and on one line.

    ``corrected_sp_s`` are shown after the times that they replace.
    """
    crowded = len(stations) > _CROWD
    face = theme.ink if used else "white"
    size = (4.5 if crowded else 6) * theme.scale
    marks: dict[str, Any] = {"color": theme.ink, "mfc": face, "ms": size, "zorder": 6}
    ax.plot(*places_of(stations).T, "^", gid="stations", **marks | look)
    if len(stations) > 100:
        return
    font = theme.font_size * (0.68 if crowded else 0.95 if used else 0.85)
    for index, (station, place) in enumerate(zip(stations, places_of(stations), strict=True)):
        text = printable(getattr(station, "name", ""))
        if times and (used or not crowded):
            shown = " → ".join(map(seconds, [station.sp_s, *corrected_sp_s[index : index + 1]]))
            text += (" " if crowded else "\n") + words(lang)["plan"]["seconds"].format(time=shown)
        if text:
            colour, rank = (theme.ink, 20) if used else ("0.25", 19)
            add_label(ax, place, text, fontsize=font, color=colour, zorder=rank, linespacing=1.0)


def seconds(value: Any) -> str:
    value = float(value)
    return f"{value:.2g}" if value < 0.1 else f"{value:.2f}".removesuffix("0")


def degrees(latitude: float, longitude: float) -> str:
    north, east = round(latitude, 3), round((longitude + 180) % 360 - 180, 3)
    return f"{abs(north):g}°{'S' if north < 0 else 'N'} {abs(east):g}°{'W' if east < 0 else 'E'}"


def star(theme: Theme, **look: Any) -> dict[str, Any]:
    """The mark of a source."""
    size = {"ms": 11 * theme.scale, "mew": 0.5 * theme.scale, "zorder": 8}
    return {"marker": "*", "ls": "", "mfc": theme.accent, "mec": "white", **size, **look}


def add_scale_and_north(ax: Axes, theme: Theme, busy: Array) -> None:
    """Put each in the corner with the fewest of the ``busy`` points."""
    low, high = ax.viewLim.get_points()
    shares, (width, height) = (busy - low) / (high - low), high - low

    def emptiest(corners: list[tuple[int, int]], reach: tuple[float, float]) -> tuple[int, int]:
        inside = shares[((shares >= 0) & (shares <= 1)).all(axis=1)]
        return min(corners, key=lambda corner: (np.abs(inside - corner) < reach).all(axis=1).sum())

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
    arrow = {
        "arrowstyle": "-|>",
        "color": theme.ink,
        "lw": 0.8 * theme.scale,
        "shrinkA": 0,
        "shrinkB": 0,
    }
    offset = {"xytext": (0, -22 * theme.scale), "textcoords": "offset points"}
    ax.annotate("", tip, xycoords="axes fraction", arrowprops=arrow, gid="north-arrow", **offset)  # type: ignore[arg-type]
    ax.text(*tip, "N", transform=ax.transAxes, ha="center", va="bottom")


def _characters(ax: Axes, theme: Theme) -> int:
    """About how many characters fit across the axes."""
    points = ax.get_position(original=True).width * ax.figure.bbox.width * 72 / ax.figure.dpi
    return max(20, int(points / (theme.font_size * (0.45 if theme.maths == "stix" else 0.56))))


def wrapped(ax: Axes, theme: Theme, text: str) -> str:
    lines = printable_lines(text).splitlines()
    return "\n".join(textwrap.fill(line, _characters(ax, theme)) for line in lines)


def add_key(ax: Axes, theme: Theme, *, level: float = 0) -> None:
    """A legend below a height on the axes, with its text as typed."""
    handles, names = ax.get_legend_handles_labels()
    if not names:
        return
    columns = int(np.clip(1.15 * _characters(ax, theme) // (max(map(len, names)) + 7), 1, 3))
    below = ax.transAxes + ScaledTranslation(0, -27 * theme.scale / 72, ax.figure.dpi_scale_trans)
    place: dict[str, Any] = {
        "loc": "upper center",
        "bbox_to_anchor": (0.5, level),
        "bbox_transform": below,
    }
    key = ax.legend(handles, names, ncols=columns, columnspacing=1.4, labelspacing=0.35, **place)
    show_as_typed(key.get_texts())
