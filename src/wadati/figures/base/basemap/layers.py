"""What a user puts on a map in degrees. It stays at its place on the globe if the map changes."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from wadati._core.types import Array, FloatArray
from wadati._geography.projection import RIM_KM, MapView
from wadati.figures.base.basemap.ground import Basemap
from wadati.figures.base.basemap.paths import path_of
from wadati.figures.base.style import Keywords


def in_km(basemap: Basemap, degrees: FloatArray) -> FloatArray:
    """Rows of longitude and latitude as x and y. One that is beyond the rim is NaN."""
    points = np.column_stack(basemap.frame.to_local(degrees[:, 1], degrees[:, 0]))
    return np.where(np.hypot(*points.T)[:, None] < RIM_KM, points, np.nan)


class LayerPatch(PathPatch):
    """Lines or areas, projected afresh for each view."""

    def __init__(self, basemap: Basemap, shapes: Array, dimension: int, pen: Keywords) -> None:
        super().__init__(Path(np.empty((0, 2))), **pen)
        self.basemap, self.shapes, self.dimension = basemap, shapes, dimension
        self._view: MapView | None = None
        self.set_in_layout(False)

    def refresh(self) -> None:
        if self._view is not (view := self.basemap.view):
            self._view = view
            self.set_path(path_of(view.project(self.shapes, self.dimension)))

    def draw(self, renderer: RendererBase) -> None:
        self.refresh()
        super().draw(renderer)


class LayerMarkers(Line2D):
    """Markers at rows of longitude and latitude."""

    def __init__(self, basemap: Basemap, degrees: FloatArray, pen: Keywords) -> None:
        super().__init__(*in_km(basemap, degrees).T, **pen)
        self.basemap, self.degrees, self._frame = basemap, degrees, basemap.frame

    def refresh(self) -> None:
        if self._frame != self.basemap.frame:
            self._frame = self.basemap.frame
            self.set_data(*in_km(self.basemap, self.degrees).T)

    def draw(self, renderer: RendererBase) -> None:
        self.refresh()
        super().draw(renderer)


class PlaceAnchors:
    """The anchors of a label at places on the globe, whatever the size of its text."""

    def __init__(self, basemap: Basemap, degrees: FloatArray) -> None:
        self.basemap, self.degrees = basemap, degrees

    def __call__(self, size: object) -> FloatArray:
        return np.column_stack(self.basemap.frame.to_local(*self.degrees.T[::-1]))


def has_drawing_in_km(ax: Axes) -> bool:
    """Whether the axes hold anything that would not follow a change of their map."""
    drawn = [*ax.lines, *ax.patches, *ax.collections, *ax.images]
    return any(
        not isinstance(artist, LayerPatch | LayerMarkers) and artist.get_gid() != "scale-bar"
        for artist in drawn
    )
