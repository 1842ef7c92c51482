"""Labels that keep clear of each other and of all other ink.

The figure is rendered without its labels, and each label takes the nearby box with the least
ink. Working on pixels treats curves, legends and 3-D axes alike, and in a crowded figure it gives
the least bad place where a search for an empty one would give none.
"""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from numpy.typing import ArrayLike

from wadati._core.checks import floats
from wadati._core.types import FloatArray
from wadati.figures.base.runs import RunAnnotation
from wadati.figures.base.text import TextLike, set_text

_DPI = 144
_PIXELS_PER_POINT = _DPI / 72
_GAPS = np.array([4, 5.5, 7.5, 11, 15, 20, 27, 35, 45, 58, 74]) * _PIXELS_PER_POINT
"""The distances from its anchor at which a label is tried."""
_LEADER_FROM = 9 * _PIXELS_PER_POINT
"""A label further than this from its anchor is joined to it by a leader line."""
_ANGLES = np.radians(np.arange(0, 360, 15))


class Label(RunAnnotation):
    """Text beside any one of its ``anchors``, in data coordinates."""

    anchors: FloatArray
    is_pinned = False
    """Whether it stays where it is when labels are placed."""


def add_label(
    ax: Axes,
    anchors: ArrayLike,
    text: TextLike,
    *,
    side: str | float | None = None,
    maths: bool = False,
    **keywords: Any,
) -> Label:
    """Label a point, or a curve given as (n, 2) points. Call it inside a style.

    The text is shown as typed unless ``maths`` is true, which is only for our own words.
    """
    points = np.asarray(anchors, dtype=float).reshape(-1, 2)
    label = Label(
        "",
        tuple(points[len(points) // 2]),
        xytext=(12, 8),
        textcoords="offset points",
        arrowprops={"arrowstyle": "-", "color": "0.2", "lw": 0.45, "shrinkA": 0, "shrinkB": 2.5},
        bbox={"boxstyle": "square,pad=0.05", "fc": "none", "ec": "none"},
        annotation_clip=False,
        **{"ha": "center", "va": "center", "zorder": 20, **keywords},
    )
    set_text(label, text)
    if maths:
        label.set_parse_math(True)
    label.anchors = points
    label.set_in_layout(False)
    ax.add_artist(label)
    label.set_clip_on(False)
    return label


class Placement(NamedTuple):
    """Where a label goes, in pixels."""

    anchor: int
    """The index of the anchor that it stands beside."""
    centre: FloatArray
    needs_leader: bool
    covers_ink: bool


class LabelPlacer:
    """Gives one label after another its clearest box. All lengths are in pixels, with y up.

    ``darkness`` is an image of the ink, from 0 to 1. ``points`` are the labelled points; a label
    keeps away from all but its own. Without ``leaders``, it stays next to its anchor.
    """

    def __init__(self, darkness: FloatArray, points: FloatArray, *, leaders: bool = True) -> None:
        ink = np.where(darkness > 0.15, darkness, 0)
        self.summed_ink = np.pad(ink, ((1, 0), (1, 0))).cumsum(axis=0).cumsum(axis=1)
        self.points, self.gaps = points, _GAPS if leaders else _GAPS[_GAPS <= _LEADER_FROM]
        self.boxes: list[tuple[FloatArray, FloatArray]] = []

    def _ink_within(self, low: FloatArray, high: FloatArray) -> FloatArray:
        """The ink in each box, from the summed-area table."""
        table, limit = self.summed_ink, np.array(self.summed_ink.shape[::-1]) - 1
        (x0, y0), (x1, y1) = (np.clip(c.round().astype(int), 0, limit).T for c in (low, high))
        return floats(table[y1, x1] - table[y0, x1] - table[y1, x0] + table[y0, x0])

    def place(self, anchors: FloatArray, size: ArrayLike, frame: FloatArray) -> Placement | None:
        """Take a box of this size near one of the anchors. None if none of them is in the frame."""
        seen = np.flatnonzero(((anchors >= frame[0] - 1) & (anchors <= frame[1] + 1)).all(axis=1))
        if not len(seen):
            return None
        seen = seen[np.unique(np.linspace(0, len(seen) - 1, 25).round().astype(int))]
        half = np.array(size) / 2 + 1.5
        which, gap, angle = map(np.ravel, np.meshgrid(seen, self.gaps, _ANGLES, indexing="ij"))
        direction = np.c_[np.cos(angle), np.sin(angle)]
        centre = anchors[which] + gap[:, None] * direction + half * np.clip(1.6 * direction, -1, 1)
        low, high = centre - half, centre + half
        # Best is a clear box that is near and above the middle anchor, and inside the frame.
        ink = self._ink_within(low, high)
        cost = 1.3 * ink + gap * 0.9 + 14 * (gap > _LEADER_FROM) + 1.5 * (1 - direction[:, 1])
        cost += 6 * np.abs(which - np.median(seen)) / len(anchors)
        cost += 1e3 * ((frame[0] + 2 - low).clip(0) + (high + 2 - frame[1]).clip(0)).sum(axis=1)
        distances = np.hypot(*(self.points - anchors[seen[0]]).T)
        for point in self.points[(distances > 1) & (distances < 2 * _GAPS[-1] + 2 * half[0])]:
            distance = np.hypot(*np.maximum(np.abs(centre - point) - half, 0).T)
            cost += 400 * (distance < 5) + 15 * ((distance < gap) & (gap < _LEADER_FROM))
        for box_low, box_high in self.boxes:
            overlap = (np.minimum(high, box_high) - np.maximum(low, box_low)).clip(0).prod(axis=1)
            cost += 20 * overlap + 2e3 * (overlap > 0)
            for fraction in (0.35, 0.7):  # A leader should not run through another label.
                point = anchors[which] + fraction * gap[:, None] * direction
                cost += 60 * ((point > box_low) & (point < box_high)).all(axis=1)
        best = int(cost.argmin())
        self.boxes.append((low[best], high[best]))
        return Placement(which[best], centre[best], bool(gap[best] > _LEADER_FROM), ink[best] > 12)


def _move(label: Label, placer: LabelPlacer, renderer: RendererAgg) -> None:
    ax, leader, backing = label.axes, label.arrow_patch, label.get_bbox_patch()
    assert ax is not None and leader is not None and backing is not None
    label.set_visible(True)  # Hidden text has no size.
    anchors = ax.transData.transform(label.anchors)
    best = placer.place(anchors, Text.get_window_extent(label, renderer).size, ax.bbox.get_points())
    label.set_visible(best is not None)
    if best is not None:
        label.xy = tuple(label.anchors[best.anchor])
        label.xyann = tuple(((best.centre - anchors[best.anchor]) / _PIXELS_PER_POINT).round(2))
        leader.set_visible(best.needs_leader)
        backing.set_facecolor((1, 1, 1, 0.88) if best.covers_ink else "none")


def render(figure: Figure) -> tuple[RendererAgg, FloatArray]:
    """A renderer at the figure's dpi, and how dark each pixel is, from the bottom row up."""
    width, height = np.ceil(figure.bbox.size).astype(int)
    renderer = RendererAgg(width, height, figure.dpi)
    figure.draw(renderer)
    red, green, blue, alpha = np.moveaxis(np.asarray(renderer.buffer_rgba())[::-1], -1, 0)
    return renderer, (1 - np.minimum(np.minimum(red, green), blue) / 255) * (alpha / 255)


def place_labels(figure: Figure) -> None:
    """Move every label of a figure to its clearest place. One out of view is hidden."""
    labels = {
        text: ax
        for ax in figure.axes
        for text in ax.texts
        if isinstance(text, Label) and not text.is_pinned
    }
    if not labels:
        return
    dpi = figure.dpi
    figure.dpi = _DPI
    try:
        for label in labels:
            label.set_visible(False)
        renderer, darkness = render(figure)
        at_points = [(label, ax) for label, ax in labels.items() if len(label.anchors) == 1]
        points = [ax.transData.transform(label.anchors) for label, ax in at_points]
        placer = LabelPlacer(darkness, np.reshape(points, (-1, 2)))
        for label in sorted(labels, key=lambda label: -label.get_zorder()):
            _move(label, placer, renderer)
    finally:
        figure.dpi = dpi
