"""A worksheet's map at true scale: bare for the student, or with the construction for the key."""

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.patches import Rectangle

from wadati._core.checks import floats
from wadati._core.translations import words
from wadati._core.types import Array
from wadati.figures.base.shapes import outline
from wadati.figures.maps.elements import places_of
from wadati.geometry import Circle, Segment
from wadati.teaching.exercises import GRID_MM, MAP_MM, Exercise
from wadati.teaching.typesetting import ACCENT, INK, SOFT, Page

_BAR_MM = 100
_NAME_SIZE = 10.5
_PENCIL = "#1f5f94"


def draw_map(page: Page, exercise: Exercise, left: float, top: float, lang: str, key: bool) -> None:
    def on_page(points_km: object) -> Array:
        return np.array([left, top + MAP_MM[1]]) + exercise.on_map(points_km) * [1, -1]

    construction, scale = exercise.construction, exercise.km_per_mm
    frame = Rectangle((left, top), *MAP_MM, fill=False, lw=0.7, ec=INK, zorder=3)
    page.ax.add_patch(frame)
    _draw_grid(page, exercise, left, top, lang)
    _draw_bar(page, scale, left, top + MAP_MM[1] + 8, lang)

    middle, reach = exercise.corner_km + MAP_MM * scale / 2, float(MAP_MM[0] * scale)
    loci = [on_page(outline(locus, middle, reach)) for locus in construction.circles]
    chords = [
        on_page(
            np.linspace(floats(c.start), floats(c.end), 60)
            if isinstance(c, Segment)
            else outline(c, middle, reach)
        )
        for c in (*construction.chords, construction.depth_chord)
        if c is not None
    ]
    stations = on_page(places_of(construction.stations))
    page.path(stations, ls="", marker="^", ms=10, mfc="white", mew=0.9, zorder=6)
    page.path(stations, ls="", marker="o", ms=2, mew=0, zorder=7)
    # Names keep clear of the construction, so that the student's pencil will not cross them.
    ink = np.vstack([*loci, *chords, np.repeat(stations, 50, axis=0)])
    for station, spot in zip(construction.stations, stations, strict=True):
        ink = _label(page, frame, ink, spot, station.name)
    if not key:
        return

    assert construction.depth_circle is not None
    for points in loci:
        page.path(points, 0.7, _PENCIL, zorder=4).set_clip_path(frame)
    for points in chords[:-1]:
        page.path(points, 0.6, marker="o", markevery=[0, -1], ms=2.2).set_clip_path(frame)
    if construction.method == "four-station":
        for circle, other in zip(construction.circles, stations[1:], strict=True):
            if isinstance(circle, Circle):
                guide = np.array([on_page(circle.centre), stations[0], other])
                page.path(guide[guide[:, 0].argsort()], 0.4, SOFT, ls=(0, (5, 4)))
                page.path(guide[0], colour=_PENCIL, marker="+", ms=7, mew=0.9, zorder=5)
    foot, centre = on_page([construction.epicentre, construction.depth_circle.centre])
    page.path([foot, centre], 0.6, ACCENT, zorder=5)
    page.path(chords[-1], 1.6, ACCENT, zorder=5)
    a, b = (3 * way / (np.hypot(*way) or 1) for way in (centre - foot, chords[-1][0] - foot))
    page.path(foot + np.array([a, a + b, b]), 0.6, ACCENT, zorder=5)
    page.path(foot, colour=ACCENT, marker="*", ms=14, mec="white", mew=0.5, zorder=8)


def _draw_grid(page: Page, exercise: Exercise, left: float, top: float, lang: str) -> None:
    right, bottom = left + MAP_MM[0], top + MAP_MM[1]
    across, up = (np.arange(0, size + 1, GRID_MM) for size in MAP_MM)
    lines = [[(left + x, top), (left + x, bottom)] for x in across]
    lines += [[(left, bottom - y), (right, bottom - y)] for y in up]
    page.ax.add_collection(LineCollection(lines, lw=0.25, color="#c9c9c9", zorder=1), autolim=False)

    def tick(axis: int, mm: float) -> str:
        return f"{round(exercise.corner_km[axis] + mm * exercise.km_per_mm, 6) + 0.0:g}".replace(
            "-", "−"
        )

    odd = np.round(exercise.corner_km / exercise.km_per_mm / GRID_MM).astype(int) % 2
    for x in across[odd[0] : -2 : 2]:
        page.text(left + x, bottom + 3.2, tick(0, x), 7, ha="center", color=SOFT)
    for y in up[odd[1] : -1 : 2]:
        page.text(left - 1, bottom - y + 0.8, tick(1, y), 7, ha="right", color=SOFT)
    page.text(right, bottom + 3.2, words(lang)["sheet"]["east_axis"], 7, ha="right", color=SOFT)
    page.text(left + 1.2, top + 3.4, words(lang)["sheet"]["north_axis"], 7, color=SOFT)


def _draw_bar(page: Page, scale: float, left: float, level: float, lang: str) -> None:
    said = words(lang)["sheet"]
    page.ax.add_patch(Rectangle((left, level - 2), _BAR_MM, 1.5, fill=False, lw=0.3, ec=INK))
    for start in range(0, _BAR_MM, 20):
        page.ax.add_patch(Rectangle((left + start, level - 2), 10, 1.5, lw=0, fc=INK))
    page.text(left, level + 2.8, said["check"], 7.5, color=SOFT)
    text = said["scale"].format(km=f"{10 * scale:g}", ratio=f"{1e6 * scale:,.0f}")
    page.text(left + MAP_MM[0], level, text, 10, ha="right")


def _label(page: Page, frame: Rectangle, ink: Array, spot: Array, text: str) -> Array:
    """Put text beside a spot where there is least ink, and give the ink with the text added."""
    text = page.shortened(text, _NAME_SIZE, 45)
    half = np.array([page.measure(text, _NAME_SIZE) / 2 + 0.5, 2.2])
    turns = np.tile(np.radians(np.arange(-90, 270, 22.5)), 2)
    ways, gaps = np.c_[np.cos(turns), np.sin(turns)], np.repeat([2.4, 5], 16)
    places = spot + gaps[:, None] * ways + half * np.clip(1.6 * ways, -1, 1)
    low, high = frame.get_bbox().get_points()
    places = np.clip(places, low + half, high - half)
    best = places[((np.abs(ink - places[:, None]) < half).all(axis=2).sum(axis=1) + gaps).argmin()]
    page.text(best[0], best[1] + 1.2, text, _NAME_SIZE, ha="center")
    return np.vstack([ink, np.linspace(best - half * [1, 0], best + half * [1, 0], 200)])
