"""A worksheet's map at true scale: bare for the student, or with the construction for the key."""

from collections.abc import Iterator

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.patches import Rectangle
from numpy.typing import ArrayLike
from PIL import Image, ImageDraw

from wadati._core.checks import floats
from wadati._core.translations import words
from wadati._core.types import FloatArray
from wadati.figures.base.labels import LabelPlacer
from wadati.figures.base.shapes import outline
from wadati.figures.maps.elements import positions_of
from wadati.geometry import Circle, Line, Segment
from wadati.hypocentre import Construction
from wadati.teaching.exercises import GRID_MM, MAP_MM, Exercise
from wadati.teaching.typesetting import ACCENT, INK, MM_PER_POINT, MUTED, Page

_BAR_MM = 100
_NAME_SIZE = 10.5
_PENCIL = "#1f5f94"


def draw_map(page: Page, exercise: Exercise, left: float, top: float, lang: str, key: bool) -> None:
    """Draw the map with its top left corner at a place on the page, in mm."""

    def on_page(points_km: ArrayLike) -> FloatArray:
        return floats([left, top + MAP_MM[1]]) + exercise.on_map(points_km) * floats([1, -1])

    construction, scale = exercise.construction, exercise.km_per_mm
    frame = Rectangle((left, top), *MAP_MM, fill=False, lw=0.7, ec=INK, zorder=3)
    page.ax.add_patch(frame)
    _draw_grid(page, exercise, left, top, lang)
    _draw_bar(page, scale, left, top + MAP_MM[1] + 8, lang)

    chords = [chord for chord in (*construction.chords, construction.depth_chord) if chord]
    curves_km = [_points_along(shape, exercise) for shape in (*construction.circles, *chords)]
    stations = on_page(positions_of(construction.stations))
    page.path(stations, ls="", marker="^", ms=10, mfc="white", mew=0.9, zorder=6)
    page.path(stations, ls="", marker="o", ms=2, mew=0, zorder=7)
    guides_km = _guides(construction)
    for name, (x, y) in _placed_names(page, exercise, curves_km + guides_km):
        page.text(left + x, top + MAP_MM[1] - y + 1.2, name, _NAME_SIZE, ha="center")
    if not key:
        return

    assert construction.depth_circle is not None and construction.epicentre is not None
    *curves, depth_chord = map(on_page, curves_km)
    for points in curves[: len(construction.circles)]:
        page.path(points, 0.7, _PENCIL, zorder=4).set_clip_path(frame)
    for points in curves[len(construction.circles) :]:
        page.path(points, 0.6, marker="o", markevery=[0, -1], ms=2.2).set_clip_path(frame)
    for guide in map(on_page, guides_km):
        page.path(guide[guide[:, 0].argsort()], 0.4, MUTED, ls=(0, (5, 4)))
        page.path(guide[0], colour=_PENCIL, marker="+", ms=7, mew=0.9, zorder=5)
    foot, centre = on_page([construction.epicentre, construction.depth_circle.centre])
    page.path([foot, centre], 0.6, ACCENT, zorder=5)
    page.path(depth_chord, 1.6, ACCENT, zorder=5)
    a, b = (3 * arm / (np.hypot(*arm) or 1) for arm in (centre - foot, depth_chord[0] - foot))
    page.path(foot + np.array([a, a + b, b]), 0.6, ACCENT, zorder=5)
    page.path(foot, colour=ACCENT, marker="*", ms=14, mec="white", mew=0.5, zorder=8)


def _guides(construction: Construction) -> list[FloatArray]:
    """For each Apollonius circle, its centre and its two stations, which lie on one line."""
    if construction.method != "four-station":
        return []
    first, *others = construction.stations
    pairs = zip(construction.circles, others, strict=True)
    return [positions_of([c.centre, first, other]) for c, other in pairs if isinstance(c, Circle)]


def _points_along(shape: Circle | Line | Segment, exercise: Exercise) -> FloatArray:
    """In km, and far enough to cross the whole map."""
    if isinstance(shape, Segment):
        return floats([shape.start, shape.end])
    size = MAP_MM * exercise.km_per_mm
    return outline(shape, size / 2 + exercise.corner_km, float(size[0]))


def _placed_names(
    page: Page, exercise: Exercise, curves_km: list[FloatArray]
) -> Iterator[tuple[str, FloatArray]]:
    """Each station's name, and its centre in mm from the map's south-west corner.

    Names keep clear of the construction even where it is not printed, so that the student's pencil
    will not cross them. It is drawn for the placer on an image with one pixel to a point.
    """
    frame, stations = np.array([(0, 0), MAP_MM / MM_PER_POINT]), exercise.construction.stations
    image = Image.new("F", tuple(frame[1].astype(int)))
    for curve in curves_km:
        ImageDraw.Draw(image).line((exercise.on_map(curve) / MM_PER_POINT).ravel().tolist(), 1, 3)
    points = exercise.on_map(positions_of(stations)) / MM_PER_POINT
    placer = LabelPlacer(np.asarray(image, float), points, leaders=False)
    for station, point in zip(stations, points, strict=True):
        name = page.shortened(station.name, _NAME_SIZE, 45)
        size = page.measure(name, _NAME_SIZE) / MM_PER_POINT, _NAME_SIZE
        placement = placer.place(point[None], size, frame)
        assert placement is not None  # Every station is on the map.
        yield name, placement.centre * MM_PER_POINT


def _draw_grid(page: Page, exercise: Exercise, left: float, top: float, lang: str) -> None:
    right, bottom = left + MAP_MM[0], top + MAP_MM[1]
    across, up = (np.arange(0, size + 1, GRID_MM) for size in MAP_MM)
    lines = [[(left + x, top), (left + x, bottom)] for x in across]
    lines += [[(left, bottom - y), (right, bottom - y)] for y in up]
    page.ax.add_collection(LineCollection(lines, lw=0.25, color="#c9c9c9", zorder=1), autolim=False)

    def tick(axis: int, mm: float) -> str:
        km = round(exercise.corner_km[axis] + mm * exercise.km_per_mm, 6) + 0.0
        return f"{km:g}".replace("-", "−")

    odd = np.round(floats(exercise.corner_km) / exercise.km_per_mm / GRID_MM).astype(int) % 2
    for x in across[odd[0] : -2 : 2]:
        page.text(left + x, bottom + 3.2, tick(0, x), 7, ha="center", color=MUTED)
    for y in up[odd[1] : -1 : 2]:
        page.text(left - 1, bottom - y + 0.8, tick(1, y), 7, ha="right", color=MUTED)
    page.text(right, bottom + 3.2, words(lang)["sheet"]["east_axis"], 7, ha="right", color=MUTED)
    page.text(left + 1.2, top + 3.4, words(lang)["sheet"]["north_axis"], 7, color=MUTED)


def _draw_bar(page: Page, scale: float, left: float, level: float, lang: str) -> None:
    phrases = words(lang)["sheet"]
    page.ax.add_patch(Rectangle((left, level - 2), _BAR_MM, 1.5, fill=False, lw=0.3, ec=INK))
    for start in range(0, _BAR_MM, 20):
        page.ax.add_patch(Rectangle((left + start, level - 2), 10, 1.5, lw=0, fc=INK))
    page.text(left, level + 2.8, phrases["check"], 7.5, color=MUTED)
    text = phrases["scale"].format(km=f"{10 * scale:g}", ratio=f"{1e6 * scale:,.0f}")
    page.text(left + MAP_MM[0], level, text, 10, ha="right")
