"""Lines and shading that are worked out for the view, and again if it is widened or zoomed."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from wadati._core.types import Geometry
from wadati.conformal import ConformalMap
from wadati.figures.base.shapes import path_of
from wadati.figures.base.turned_axes import visible_box
from wadati.figures.conformal.lines import drawn_points
from wadati.figures.conformal.shading import shaded_image
from wadati.geometry.shapes.base import Bounds
from wadati.geometry.shapes.sampling import Parametric

_LINE_TOLERANCE = 1e-4
_FILL_TOLERANCE = 6e-4
"""How far lines and fills may stray, as shares of the view. Both are under a line's width."""
_OVERRUN = 0.2
"""Images are followed this share of the view beyond it, so that a small change costs nothing."""
_MOST_ZOOM = 1.5
"""A view that has shrunk by more than this factor needs a finer tolerance."""


class ViewWatcher:
    """Calls ``compute(bounds, tolerance)`` for a view that its last result does not serve."""

    def __init__(self, compute: Callable[[Bounds, float], Any], share: float) -> None:
        self.compute, self.share = compute, share
        self.covered, self.side = np.zeros((2, 2)), np.inf

    def renewed(self, ax: Any) -> Any | None:
        """The new result, or None if the last still serves."""
        box = np.sort(visible_box(ax), axis=0)
        side = float(np.ptp(box, axis=0).max())
        if np.array_equal(box, box.clip(*self.covered)) and side * _MOST_ZOOM > self.side:
            return None
        covered = box + _OVERRUN * side * np.array([[-1], [1]])
        result = self.compute(tuple(covered.ravel()), self.share * side)
        self.covered, self.side = covered, side
        return result


class ImageLine(Line2D):
    """Paths, as far as the view needs them."""

    def __init__(self, paths: list[Parametric], **keywords: Any) -> None:
        super().__init__([], [], **keywords)
        self.watcher = ViewWatcher(partial(drawn_points, paths), _LINE_TOLERANCE)

    def refresh(self) -> None:
        if (points := self.watcher.renewed(self.axes)) is not None:
            self.set_data(*points.T)

    def draw(self, renderer: RendererBase) -> None:
        self.refresh()
        super().draw(renderer)


class ImageFill(PathPatch):
    """The image of a region, as far as the view needs it."""

    def __init__(self, mapping: ConformalMap, region: Geometry, **keywords: Any) -> None:
        super().__init__(Path(np.empty((0, 2))), **keywords)
        self.watcher = ViewWatcher(partial(shaded_image, mapping, region), _FILL_TOLERANCE)

    def refresh(self) -> None:
        if (image := self.watcher.renewed(self.axes)) is not None:
            self.set_path(path_of(image))

    def draw(self, renderer: RendererBase) -> None:
        self.refresh()
        super().draw(renderer)


def add_image(ax: Axes, image: ImageLine | ImageFill) -> None:
    """Add an image that, however far it runs, does not move the view."""
    ax.add_artist(image)
    image.set_in_layout(False)
    image.refresh()
