"""What is on the page before the labels are: its ink, markers, texts and frames.

The figure is drawn once, out of sight. Watching it being drawn treats curves, legends, 3-D axes
and users' own artists alike. Lengths are in points from the figure's lower left corner.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.transforms import Affine2D
from PIL import Image

from wadati._core.checks import floats
from wadati._core.types import FloatArray
from wadati.figures.base.runs import size_of

POINTS_PER_INCH = 72
CELLS_PER_POINT = 2
"""The resolution at which ink is counted: the thinnest line is about one cell wide."""
NO_BOXES = np.empty((0, 2, 2))
"""Boxes are held as an array of their lower left and upper right corners."""


class Ink(NamedTuple):
    """All that a label should keep clear of."""

    darkness: FloatArray
    """An image from 0 to 1, with ``CELLS_PER_POINT`` and its bottom row first."""
    markers: FloatArray = NO_BOXES
    texts: FloatArray = NO_BOXES
    """The boxes of texts and of whole legends."""
    rules: FloatArray = NO_BOXES
    """Small boxes that cover frames and their ticks."""

    def extent(self) -> FloatArray:
        """The box round all of it, or round the page if that is blank."""
        is_inked = self.darkness > 0
        columns, rows = (np.flatnonzero(is_inked.any(axis=axis)) for axis in (0, 1))
        boxes = [self.markers, self.texts, self.rules]
        if len(rows):  # A cell at the page's edge may reach beyond it, so only centres count.
            cells = floats([[(columns[0], rows[0]), (columns[-1], rows[-1])]])
            boxes.append((cells + 0.5) / CELLS_PER_POINT)
        corners = np.vstack(boxes).reshape(-1, 2)
        page = floats([(0, 0), self.darkness.shape[::-1]]) / CELLS_PER_POINT
        return _box_round(corners) if len(corners) else page - np.c_[[0, 1 / CELLS_PER_POINT]]


def _box_round(points: FloatArray) -> FloatArray:
    return floats([points.min(axis=0), points.max(axis=0)])


class Surveyor(RendererAgg):
    """Draws lines and fills, and notes the box in pixels of each marker, tick and text."""

    def __init__(self, figure: Figure) -> None:
        width, height = np.ceil(figure.bbox.size).astype(int)
        super().__init__(width, height, figure.dpi)
        self.boxes: dict[str, list[FloatArray]] = {
            kind: [NO_BOXES] for kind in ("markers", "texts", "rules")
        }
        self._groups: list[str] = []
        # Agg sets these two on the instance, where they would hide methods of the same names.
        self._draw_collection = self.draw_path_collection
        vars(self).update(draw_markers=self._note_markers, draw_path_collection=self._collection)

    def open_group(self, s: str, gid: Any = None) -> None:
        if self._groups[-1:] == ["text"] and s != "patch":  # A text at NaN leaves its group open.
            self._groups.pop()
        self._groups.append(s)

    def close_group(self, s: str) -> None:
        while self._groups and self._groups.pop() != s:
            pass

    def _note(self, gc: Any, centres: FloatArray, extents: FloatArray, line_width: float) -> None:
        boxes = centres[:, None] + extents + self.points_to_pixels(line_width) * np.c_[[-0.5, 0.5]]
        boxes = boxes[np.isfinite(boxes).all(axis=(1, 2))]
        if (clip := gc.get_clip_rectangle()) is not None:
            boxes = boxes[((boxes[:, 1] > clip.min) & (boxes[:, 0] < clip.max)).all(axis=1)]
        is_tick = "xtick" in self._groups or "ytick" in self._groups
        self.boxes["rules" if is_tick else "markers"].append(boxes)

    def _note_markers(
        self, gc: Any, marker: Any, size: Any, path: Any, transform: Any, face: Any = None
    ) -> None:
        if len(marker.vertices):
            extent = _box_round(size.transform(marker.vertices))
            self._note(gc, transform.transform(path.vertices), extent, gc.get_linewidth())

    def _collection(self, gc: Any, master: Any, paths: Any, *rest: Any, **keywords: Any) -> None:
        """The paths of a scatter plot are markers."""
        sizes, offsets, to_page = rest[:3]
        if self._groups[-1:] not in (["PathCollection"], ["Path3DCollection"]) or not len(sizes):
            self._draw_collection(gc, master, paths, *rest, **keywords)
            return
        centres = to_page.transform(np.ma.filled(offsets, np.nan))
        scales = np.resize(np.abs(sizes[:, 0, 0]), len(centres))
        extents = scales[:, None, None] * _box_round(paths[0].vertices)
        self._note(gc, centres, extents, float(np.max(rest[5], initial=0)))

    def draw_path(self, gc: Any, path: Any, transform: Any, rgbFace: Any = None) -> None:
        if "text" not in self._groups:
            super().draw_path(gc, path, transform, rgbFace)
            return
        # A text draws outlines of letters, or a backing. The end of an outline is no point.
        outline = (
            path.vertices if path.codes is None else path.vertices[path.codes != path.CLOSEPOLY]
        )
        if len(outline):
            self.boxes["texts"].append(_box_round(transform.transform(outline))[None])

    def get_text_width_height_descent(
        self, s: str, prop: Any, ismath: Any
    ) -> tuple[float, float, float]:
        if ismath == "TeX":
            width, height, descent = super().get_text_width_height_descent(s, prop, ismath)
            return width, height, descent
        return size_of(s, prop, ismath, self)

    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, *_: Any, **kind: Any
    ) -> None:
        width, height, descent = self.get_text_width_height_descent(s, prop, kind["ismath"])
        corners = [(across, up - descent) for across in (0, width) for up in (0, height)]
        to_page = Affine2D().rotate_deg(angle).translate(x, self.height - y)
        self.boxes["texts"].append(_box_round(to_page.transform(corners))[None])

    def darkness(self) -> FloatArray:
        scale = CELLS_PER_POINT * POINTS_PER_INCH / self.dpi
        size = max(1, round(self.width * scale)), max(1, round(self.height * scale))
        image = Image.fromarray(np.asarray(self.buffer_rgba())).convert("L")
        return 1 - np.asarray(image.resize(size, Image.Resampling.BOX), np.float32)[::-1] / 255


def all_axes(figure: Figure) -> list[Axes]:
    """The visible axes of a figure, with those that are inset in them."""
    found = [ax for ax in figure.axes if ax.get_visible()]
    for ax in found:
        found += [inset for inset in ax.child_axes if inset.get_visible()]  # type: ignore[misc]
    return found


def _frame_boxes(ax: Axes, step: float) -> list[FloatArray]:
    """Boxes along the visible spines, whether those are straight or round."""
    boxes = []
    for spine in ax.spines.values() if ax.axison and ax.get_frame_on() else ():
        if spine.get_visible():
            for line in spine.get_path().to_polygons(spine.get_transform(), closed_only=False):
                lengths = np.r_[0, np.hypot(*np.diff(line, axis=0).T).cumsum()]
                even = np.linspace(0, lengths[-1], 2 + int(lengths[-1] / step))
                points = np.column_stack([np.interp(even, lengths, x) for x in np.transpose(line)])
                boxes.append(np.sort(np.stack([points[:-1], points[1:]], axis=1), axis=1))
    return boxes


@contextmanager
def survey_resolution(figure: Figure) -> Iterator[None]:
    """Have one pixel to a cell, so that places are the same for every format and resolution."""
    dpi, figure.dpi = figure.dpi, CELLS_PER_POINT * POINTS_PER_INCH
    try:
        yield
    finally:
        figure.dpi = dpi


def survey(figure: Figure, surveyor: Surveyor) -> Ink:
    """Draw a figure as it is now laid out, and say what is where."""
    np.asarray(surveyor.buffer_rgba()).fill(255)
    drawn = [x for x in figure.get_children() if x is not figure.patch]
    for artist in sorted(drawn, key=lambda artist: artist.get_zorder()):
        artist.draw(surveyor)
    pixel, boxes = POINTS_PER_INCH / figure.dpi, surveyor.boxes
    for ax in all_axes(figure):
        boxes["rules"] += _frame_boxes(ax, step=1 / pixel)
        drawn += ax.get_children()
    for legend in drawn:
        if isinstance(legend, Legend) and legend.get_visible():
            boxes["texts"].append(legend.get_window_extent(surveyor).get_points()[None])
    return Ink(surveyor.darkness(), **{k: np.concatenate(v) * pixel for k, v in boxes.items()})
