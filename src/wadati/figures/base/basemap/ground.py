"""The land, water, coasts and borders beneath everything else on a map."""

from dataclasses import dataclass

import numpy as np
from matplotlib.artist import Artist, allow_rasterization
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.typing import ColorType

from wadati._core.types import FloatArray
from wadati._geography.graticule import Graticule, north_at
from wadati._geography.gshhg import Resolution, geography_in
from wadati._geography.projection import RIM_KM, MapView
from wadati.figures.base.basemap.paths import path_of, steps_of
from wadati.figures.base.style import THEMES, Keywords, Theme
from wadati.hypocentre.observations.local_frame import LocalFrame

_PAPER_COLOURS = {"water": "0.9", "land": "white", "coasts": "0.58", "borders": "0.5"}
_COLOURS = {"water": "#DBECF6", "land": "#FCFAF3", "coasts": "#7FA3B8", "borders": "#9C8F86"}
"""The tints are pale enough for the placing of labels to take them for blank paper."""
_MOST_TURN_DEG = 10
"""If north turns by more across a view, no one arrow is true, and a graticule shows it instead."""
_TICK_SPACING = 7.5
"""About how far apart meridians and parallels are, in heights of the type."""
_FEWEST_SPACES, _MOST_SPACES = 3.3, 4.2
"""A small map has closer lines, so that each edge still has two ticks, and a large one fewer."""
_MOST_SPACES_ALONG = 40
"""On the longer side, so that a narrow strip does not have thousands of lines."""


@dataclass
class MapParts:
    """What a map shows, as ``set_map`` sets it. True is the style's colour."""

    land: bool | ColorType = True
    water: bool | ColorType = True
    coasts: bool | ColorType = True
    lakes: bool = True
    borders: bool | ColorType = True
    degrees: bool = True
    graticule: bool | None = None
    """None is to show it where north turns."""
    resolution: Resolution | None = None


class Basemap(Artist):
    """It ties axes to a frame, and keeps what has been worked out for their present view."""

    axes: Axes

    def __init__(self, frame: LocalFrame, theme: Theme) -> None:
        super().__init__()
        self.frame, self.theme, self.parts = frame, theme, MapParts()
        self.colours = _PAPER_COLOURS if theme == THEMES["paper"] else _COLOURS
        self.km_names = "East (km)", "North (km)"
        """The names of the axes when they are not in degrees."""
        self._view: tuple[object, MapView] | None = None
        self._paths: tuple[object, dict[str, Path]] | None = None
        self._graticule: tuple[object, Graticule] | None = None
        self.set(zorder=0, in_layout=False, gid="basemap")

    @property
    def view(self) -> MapView:
        key = self.frame, self.axes.viewLim.bounds
        if self._view is None or self._view[0] != key:
            self._view = key, MapView(self.frame, self.axes.viewLim.get_points())
        return self._view[1]

    @property
    def graticule(self) -> Graticule:
        """One whose lines are as close as their labels allow at the axes' present size."""
        view, size = self.view, [side / self.axes.figure.dpi * 72 for side in self.axes.bbox.size]
        if self._graticule is None or self._graticule[0] != (view, size):
            sides = np.ptp(view.box, axis=0)
            spacing = _TICK_SPACING * self.theme.font_size * (sides / np.maximum(size, 1)).max()
            spacing = min(max(spacing, sides.min() / _MOST_SPACES), sides.min() / _FEWEST_SPACES)
            new = Graticule(view, max(spacing, view.size_km / _MOST_SPACES_ALONG))
            old = self._graticule and self._graticule[1]
            is_same = old and old.view is view and old.steps == new.steps
            self._graticule = (view, size), old if old and is_same else new
        return self._graticule[1]

    def has_one_north(self) -> bool:
        """Whether north is nearly the same way all over the view."""
        directions = np.exp(1j * north_at(self.view, self.view.samples))
        turns = np.angle(directions / directions[len(directions) // 2], deg=True)
        return bool(np.abs(turns).max() < _MOST_TURN_DEG)

    def has_graticule(self) -> bool:
        if self.parts.graticule is None:
            return self.parts.degrees and not self.has_one_north()
        return self.parts.graticule

    def paths(self) -> dict[str, Path]:
        """The geography of the view, by the names of its fields, and the whole of the ``sea``."""
        key = self.view, self.parts.resolution
        if self._paths is None or self._paths[0] != key:
            shapes = geography_in(*key)._asdict() | {"sea": self.view.seen}
            self._paths = key, {name: path_of(shape) for name, shape in shapes.items()}
        return self._paths[1]

    def colour(self, part: str) -> ColorType:
        """That of a part of ``MapParts``. One that is turned off is the colour of the axes."""
        choice = getattr(self.parts, part)
        if isinstance(choice, bool):
            return self.colours[part] if choice else self.axes.get_facecolor()
        return choice  # type: ignore[no-any-return]

    def fills(self) -> list[tuple[str, Path, Keywords]]:
        """The name, path and keywords of each tint that is shown, from the lowest."""
        if self.parts.land is False and self.parts.water is False:
            return []
        tints = {"sea": "water", "land": "land"} | ({"lakes": "water"} if self.parts.lakes else {})
        return [
            (name, self.paths()[name], {"facecolor": self.colour(part), "linewidth": 0})
            for name, part in tints.items()
        ]

    def lines(self) -> list[tuple[str, Path, Keywords]]:
        """The same for the lines."""
        parts, scale, lines = self.parts, self.theme.scale, []
        if parts.borders is not False:
            pen: Keywords = {"edgecolor": self.colour("borders"), "linewidth": 0.4 * scale}
            lines.append(("borders", self.paths()["borders"], pen | {"linestyle": (0, (4, 2))}))
        if parts.coasts is not False:
            pen = {"edgecolor": self.colour("coasts"), "linewidth": 0.4 * scale}
            names = ["coasts", "lake_shores"] if parts.lakes else ["coasts"]
            lines += [(name, self.paths()[name], pen) for name in names]
        if np.hypot(*np.abs(self.view.box).max(axis=0)) > RIM_KM:
            pen = {"edgecolor": self.theme.ink, "linewidth": 0.6 * scale}
            lines.append(("rim", Path.circle((0, 0), RIM_KM), pen))
        return [(name, path, pen | {"fill": False}) for name, path, pen in lines]

    def steps_of_lines(self) -> FloatArray:
        """The straight steps of those lines, in pixels."""
        steps = [steps_of(path.transformed(self.axes.transData)) for _, path, _ in self.lines()]
        return np.concatenate([np.empty((0, 2, 2)), *steps])

    def paint(self, renderer: RendererBase, parts: list[tuple[str, Path, Keywords]]) -> None:
        """Draw paths in km, each under its name, by which an SVG editor can pick it."""
        for name, path, keywords in parts:
            if len(np.asarray(path.vertices)):
                patch = PathPatch(path, gid=name, joinstyle="round", snap=False, **keywords)
                patch.set(
                    figure=self.figure, transform=self.axes.transData, clip_box=self.axes.bbox
                )
                patch.draw(renderer)

    @allow_rasterization
    def draw(self, renderer: RendererBase) -> None:
        if self.get_visible():
            self.paint(renderer, self.fills())


class Shores(Artist):
    """A basemap's lines. They lie above other fills, so that those do not hide the coast."""

    def __init__(self, basemap: Basemap) -> None:
        super().__init__()
        self.basemap = basemap
        self.set(zorder=1.1, in_layout=False, gid="shores")

    @allow_rasterization
    def draw(self, renderer: RendererBase) -> None:
        if self.get_visible() and self.basemap.get_visible():
            self.basemap.paint(renderer, self.basemap.lines())


def basemap_of(ax: Axes) -> Basemap | None:
    """That of the axes, if they are a map in degrees."""
    return next((artist for artist in ax.artists if isinstance(artist, Basemap)), None)
