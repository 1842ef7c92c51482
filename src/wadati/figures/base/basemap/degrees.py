"""Latitude and longitude on a map whose axes are in km: ticks, and a graticule."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist, allow_rasterization
from matplotlib.axis import Axis
from matplotlib.backend_bases import RendererBase
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.ticker import Formatter, Locator
from matplotlib.transforms import IdentityTransform

from wadati._core.types import FloatArray
from wadati._geography.graticule import Coordinate, Graticule, Tick, format_degrees
from wadati._geography.projection import RIM_KM
from wadati.figures.base.basemap.ground import Basemap
from wadati.figures.base.basemap.paths import Obstacles, count_crossing, count_within, path_of
from wadati.hypocentre.observations.local_frame import to_geographic, to_local

_CHARACTER_WIDTH, _LINE_HEIGHT = 0.62, 1.5
"""The room that a label needs, in heights of its type."""
_BETWEEN_LINES = np.array([0.25, 0.5, 0.75])
_CROSSED_NAME_LOSS = 0.7
"""A name is worth so much less if a coast runs through it."""


class DegreeLocator(Locator):
    """Puts ticks where meridians or parallels cross the edge that has an axis's labels."""

    def __init__(self, basemap: Basemap, axis: Axis) -> None:
        self.basemap, self.index = basemap, int(axis is basemap.axes.yaxis)
        self._crossings: tuple[object, list[Tick]] | None = None
        self._ticks: tuple[object, list[Tick]] | None = None

    def edge(self) -> FloatArray:
        """Its two ends, in km."""
        ax = self.basemap.axes
        is_far = (ax.xaxis, ax.yaxis)[self.index].get_label_position() in ("top", "right")
        ends = ax.viewLim.get_points().copy()
        ends[:, 1 - self.index] = ends[int(is_far), 1 - self.index]
        return ends

    def ticks(self) -> list[Tick]:
        """The crossings whose labels have room."""
        graticule, edge = self.basemap.graticule, self.edge()
        line, size = (graticule, edge.tolist()), self.basemap.axes.bbox.bounds[2:]
        if self._crossings is None or self._crossings[0] != line:
            self._crossings = line, graticule.ticks(*edge)
        if self._ticks is None or self._ticks[0] != (line, size):
            self._ticks = (line, size), self._with_room(self._crossings[1])
        return self._ticks[1]

    def _with_room(self, ticks: list[Tick]) -> list[Tick]:
        basemap, graticule = self.basemap, self.basemap.graticule
        names = [graticule.name(tick.degrees, tick.coordinate) for tick in ticks]
        room = _LINE_HEIGHT if self.index else _CHARACTER_WIDTH * max(map(len, names), default=0)
        axis = (basemap.axes.xaxis, basemap.axes.yaxis)[self.index]
        font = axis.get_major_ticks(1)[0].label1.get_fontproperties()
        room *= font.get_size_in_points() * basemap.axes.figure.dpi / 72
        kept, last = list[Tick](), -np.inf
        for tick in ticks:
            if (place := basemap.axes.transData.transform(tick.point)[self.index]) - last > room:
                kept, last = [*kept, tick], place
        return kept

    def __call__(self) -> Sequence[float]:
        return [tick.point[self.index] for tick in self.ticks()]


class DegreeFormatter(Formatter):
    """Names those ticks. Any other place on the edge is given to a thousandth of a degree."""

    def __init__(self, locator: DegreeLocator) -> None:
        self.locator = locator

    def format_ticks(self, values: list[float]) -> list[str]:
        graticule, index = self.locator.basemap.graticule, self.locator.index
        ticks = self.locator.ticks()
        names = {t.point[index]: graticule.name(t.degrees, t.coordinate) for t in ticks}
        return [names.get(value) or self(value) for value in values]

    def __call__(self, x: float, pos: int | None = None) -> str:
        point, index = self.locator.edge()[0], self.locator.index
        point[index] = x
        latitude, longitude = map(float, to_geographic(self.locator.basemap.view.origin, *point))
        if index:
            return format_degrees(latitude, "latitude", 3)
        return format_degrees(longitude, "longitude", 3)


class GraticuleLines(Artist):
    """Meridians and parallels. Those that the edges leave unnamed are named on the map."""

    def __init__(self, basemap: Basemap) -> None:
        super().__init__()
        self.basemap = basemap
        self.font = FontProperties(size=0.8 * basemap.theme.font_size)
        self._path: tuple[Graticule, Path] | None = None
        self.set(zorder=1.15, in_layout=False, gid="graticule")

    def _unnamed(self) -> list[Coordinate]:
        ax = self.basemap.axes
        locators = [axis.get_major_locator() for axis in (ax.xaxis, ax.yaxis) if ax.axison]
        ticks = [t for one in locators if isinstance(one, DegreeLocator) for t in one.ticks()]
        return [
            coordinate
            for coordinate in self.basemap.graticule.steps
            if len({tick.degrees for tick in ticks if tick.coordinate == coordinate}) < 2
        ]

    def _names_along(
        self,
        coordinate: Coordinate,
        other: float,
        taken: FloatArray,
        curves: FloatArray,
        half: FloatArray,
    ) -> dict[str, FloatArray]:
        """The names that have room along one line, at their places in pixels."""
        basemap, ax, graticule = self.basemap, self.basemap.axes, self.basemap.graticule
        values, names = graticule.values(coordinate), dict[str, FloatArray]()
        degrees = (values, other) if coordinate == "latitude" else (other, values)
        points = np.column_stack(to_local(basemap.view.origin, *degrees))
        inside = ax.bbox.get_points() + np.array([half, -half])
        for point, place, value in zip(points, ax.transData.transform(points), values, strict=True):
            is_seen = count_within(place[None], inside) and np.hypot(*point) < RIM_KM
            near = np.array([place - 2 * half, place + 2 * half])
            is_seen = is_seen and not count_crossing(curves, np.array([place - half, place + half]))
            if is_seen and not count_within(np.vstack([taken, *names.values()]), near):
                names[graticule.name(value, coordinate)] = place
        return names

    def names(self) -> list[tuple[str, FloatArray]]:
        """Names and their places in pixels, along the line that has clear room for the most."""
        if not (unnamed := self._unnamed()):
            return []
        basemap, ax, graticule = self.basemap, self.basemap.axes, self.basemap.graticule
        height = self.font.get_size() * ax.figure.dpi / 72
        half = height * np.array([2.5 * _CHARACTER_WIDTH, 0.6])
        drawn, coasts = Obstacles(ax, []), basemap.steps_of_lines()
        names: list[tuple[str, FloatArray]] = []

        def worth(line: dict[str, FloatArray]) -> float:
            boxes = [np.array([place - half, place + half]) for place in line.values()]
            return len(line) - _CROSSED_NAME_LOSS * sum(
                count_crossing(coasts, b) > 0 for b in boxes
            )

        for coordinate in unnamed:
            other: Coordinate = "longitude" if coordinate == "latitude" else "latitude"
            middle = basemap.view.origin[1] if other == "longitude" else 0
            between = (
                graticule.values(other)[:, None] + graticule.steps[other] * _BETWEEN_LINES
            ).ravel()
            between = between[np.abs(between) < 90] if other == "latitude" else between
            taken = np.vstack([drawn.points, *(place for _, place in names)])
            lines = [
                self._names_along(coordinate, value, taken, drawn.steps, half)
                for value in sorted(between, key=lambda value: abs(value - middle))
            ]
            names += max(lines, key=worth, default={}).items()
        return names

    @allow_rasterization
    def draw(self, renderer: RendererBase) -> None:
        basemap = self.basemap
        if not (self.get_visible() and basemap.get_visible() and basemap.has_graticule()):
            return
        if self._path is None or self._path[0] is not basemap.graticule:
            self._path = basemap.graticule, path_of(basemap.graticule.lines())
        pen = {"fill": False, "edgecolor": "0.72", "linewidth": 0.25 * basemap.theme.scale}
        basemap.paint(renderer, [("graticule", self._path[1], pen)])
        for name, place in self.names():
            text = Text(
                place[0],
                place[1],
                name,
                color="0.3",
                ha="center",
                va="center",
                fontproperties=self.font,
            )
            text.set(figure=self.figure, transform=IdentityTransform())
            text.draw(renderer)
