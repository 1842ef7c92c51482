"""Draw grids, shaded regions, curves and points as one map carries them."""

from functools import cached_property
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from wadati._core.types import FloatArray
from wadati.conformal import ConformalMap
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.labels import add_label
from wadati.figures.base.legends import add_key
from wadati.figures.base.shapes import interior_of, line_keywords
from wadati.figures.base.style import Keywords, Theme
from wadati.figures.base.text import Math, TextLike
from wadati.figures.base.tints import tint
from wadati.figures.conformal import views
from wadati.figures.conformal.artists import ImageFill, ImageLine, add_image
from wadati.figures.conformal.grids import Grid
from wadati.figures.conformal.lines import (
    curve_paths,
    grid_paths,
    is_endless,
    outline_paths,
)
from wadati.figures.conformal.originals import Originals
from wadati.geometry.shapes.base import Bounds
from wadati.geometry.shapes.sampling import checked_bounds

_FILL_KEYWORDS = "facecolor", "hatch", "alpha", "edgecolor", "label"
_HATCHES = "", "//////", "......", "xxxxx"
"""In black ink, these tell one region from the next."""


class ImageSet:
    """The images of some originals under a map, ready to be framed and drawn."""

    def __init__(self, mapping: ConformalMap, originals: Originals) -> None:
        self.mapping, self.originals = mapping, originals
        self.grids = [[grid_paths(mapping, grid, n) for n in (0, 1)] for grid in originals.grids]
        self.outlines = [outline_paths(mapping, region) for region in originals.regions]
        self.curves = [curve_paths(mapping, curve) for curve in originals.curves]
        w = mapping(np.array([z for z, _ in originals.points], dtype=complex))
        self.points = np.c_[w.real, w.imag]

    @cached_property
    def usual_view(self) -> FloatArray:
        """Two corners that hold every image, or the bulk of one that runs off to infinity."""
        boxes = [views.box_of_paths(first + second) for first, second in self.grids]
        for region, outline in zip(self.originals.regions, self.outlines, strict=True):
            boxes.append(views.box_of_region(self.mapping, region, outline))
        endless = []
        for curve, paths in zip(self.originals.curves, self.curves, strict=True):
            if is_endless(curve) and views.escapes(paths, is_endless=True):
                endless.append(views.box_of_paths(paths, is_endless=True))
            else:
                boxes.append(views.box_of_paths(paths))
        # An endless line crosses any view, so it counts only if nothing else has a size.
        boxes = boxes if any(map(len, boxes)) else endless
        return views.view_around([*boxes, self.points[np.isfinite(self.points).all(axis=1)]])

    def draw(self, ax: Axes, theme: Theme, keywords: Keywords, prime: str = "") -> None:
        """Draw all that lies in the axes' view. ``prime`` follows the name of each point."""
        line = _for_lines(keywords)
        for families in self.grids:
            for paths, pen in zip(families, _grid_pens(theme), strict=True):
                add_image(ax, ImageLine(paths, **pen | line))
        for index in range(len(self.outlines)):
            self._add_region(ax, theme, keywords, index)
        for curve, paths in zip(self.originals.curves, self.curves, strict=True):
            pen = theme.pen(0, 0.7) if interior_of(curve) is None else _outline_pen(theme)
            add_image(ax, ImageLine(paths, **pen | {"gid": "curve", "zorder": 2.5} | line))
        if len(self.points):
            dots: Keywords = {"color": theme.ink, "marker": "o", "markersize": 3.2 * theme.scale}
            dots |= {"gid": "points", "zorder": 5} | line_keywords(keywords) | {"linestyle": ""}
            ax.add_artist(Line2D(*self.points.T, **dots))
        for point, (_, name) in zip(self.points, self.originals.points, strict=True):
            if name and np.isfinite(point).all():
                add_label(ax, point, name + prime)

    def _add_region(self, ax: Axes, theme: Theme, keywords: Keywords, index: int) -> None:
        pen = _outline_pen(theme) | {"gid": "outline", "zorder": 3} | _for_lines(keywords)
        if keywords.get("fill", True):
            given = {key: keywords[key] for key in _FILL_KEYWORDS if key in keywords}
            region = self.originals.regions[index]
            add_image(ax, ImageFill(self.mapping, region, **_fill(theme, index) | given))
            pen.pop("label", None)
        add_image(ax, ImageLine(self.outlines[index], **pen))


def _for_lines(keywords: Keywords) -> Keywords:
    """Without markers, which are for points."""
    return {key: value for key, value in line_keywords(keywords).items() if key != "marker"}


def _outline_pen(theme: Theme) -> Keywords:
    return {"color": theme.ink, "linewidth": 1.1 * theme.scale}


def _grid_pens(theme: Theme) -> list[Keywords]:
    """The two families differ in their dashes too, so that colour is not needed."""
    thin: Keywords = {"linewidth": 0.45 * theme.scale}
    return [
        thin | {"gid": "first-family", "color": theme.colours[0], "linestyle": "-"},
        thin | {"gid": "second-family", "color": theme.accent, "linestyle": (0, (4, 2))},
    ]


def _fill(theme: Theme, index: int) -> Keywords:
    fill: Keywords = {"gid": "region", "linewidth": 0, "edgecolor": theme.muted, "zorder": 0.5}
    if len(theme.colours) > 1:
        return fill | {"facecolor": tint(theme.colours[(index + 2) % len(theme.colours)], 0.4)}
    hatch = _HATCHES[index % len(_HATCHES)]
    return fill | {"facecolor": "none" if hatch else "0.82", "hatch": hatch}


def picture_keywords(keywords: dict[str, Any]) -> Keywords:
    """Check the keywords for a picture's lines and shading."""
    return checked_keywords(keywords, Line2D, Patch)


def frame(ax: Axes, picture: ImageSet, view: Bounds | None) -> None:
    """Set the view that was given, keep one that is fixed, or widen it to hold the picture."""
    if view is not None:
        left, bottom, right, top = checked_bounds(view)
        ax.set(xlim=(left, right), ylim=(bottom, top))
    elif ax.get_autoscalex_on() or ax.get_autoscaley_on():
        ax.update_datalim(picture.usual_view)
        ax.autoscale_view()
    ax.set_aspect("equal")
    ax.locator_params(nbins=6, steps=[1, 2, 5, 10])


def add_grid_keys(ax: Axes, theme: Theme, grids: list[Grid], keywords: Keywords) -> None:
    """Say in the legend what is constant along each family of lines."""
    line = _for_lines(keywords)
    for grid in grids:
        z = "z" if not grid.centre else "z - z_0"
        names: list[TextLike] = ["Re " + Math("z"), "Im " + Math("z")]
        if grid.centre is not None:
            names = [Math(f"|{z}|"), "arg " + Math(f"({z})" if grid.centre else z)]
        for name, pen, count in zip(names, _grid_pens(theme), grid.lines, strict=True):
            if count:
                add_key(ax, Line2D([], [], **pen | line), name + " constant")
