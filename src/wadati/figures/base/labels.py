"""Labels that keep clear of each other and of all other ink.

The figure is rendered without its labels, and each label takes the nearby box with the least
ink. Working on pixels treats curves, legends and 3-D axes alike, and in a crowded figure it gives
the least bad place where a search for an empty one would give none.
"""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.text import Annotation, Text

from wadati._core.text import printable_lines
from wadati._core.types import Array

_DPI = 144
_PER_POINT = _DPI / 72
_GAPS = np.array([4, 5.5, 7.5, 11, 15, 20, 27, 35, 45, 58, 74]) * _PER_POINT
_LEADER_FROM = 9 * _PER_POINT
_TURNS = np.radians(np.arange(0, 360, 15))


class Label(Annotation):
    """Text beside any one of its ``anchors``, in data coordinates."""

    anchors: Array


def add_label(ax: Axes, anchors: Any, text: str, *, maths: bool = False, **keywords: Any) -> Label:
    """Label a point, or a curve given as (n, 2) points. Call it inside a style.

    The text is shown as typed unless ``maths`` is true, which is only for our own words.
    """
    points = np.asarray(anchors, dtype=float).reshape(-1, 2)
    label = Label(
        printable_lines(str(text)),
        tuple(points[len(points) // 2]),
        xytext=(12, 8),
        textcoords="offset points",
        arrowprops={"arrowstyle": "-", "color": "0.2", "lw": 0.45, "shrinkA": 0, "shrinkB": 2.5},
        bbox={"boxstyle": "square,pad=0.05", "fc": "none", "ec": "none"},
        annotation_clip=False,
        parse_math=maths,
        **{"ha": "center", "va": "center", "zorder": 20, **keywords},
    )
    label.anchors = points
    label.set_in_layout(False)
    ax.add_artist(label)
    label.set_clip_on(False)
    return label


def _summed(image: Array) -> Array:
    return np.pad(image, ((1, 0), (1, 0))).cumsum(axis=0).cumsum(axis=1)


def _covered(summed: Array, low: Array, high: Array) -> Array:
    limit = np.array(summed.shape[::-1]) - 1
    (left, bottom), (right, top) = (np.clip(c.round().astype(int), 0, limit).T for c in (low, high))
    return summed[top, right] - summed[bottom, right] - summed[top, left] + summed[bottom, left]


def _place(label: Label, renderer: Any, ink: Array, taken: list[Array], points: Array) -> None:
    ax: Any = label.axes
    frame = ax.bbox.get_points()
    anchors = ax.transData.transform(label.anchors)
    seen = np.flatnonzero(((anchors >= frame[0] - 1) & (anchors <= frame[1] + 1)).all(axis=1))
    if not len(seen):
        return
    seen = seen[np.unique(np.linspace(0, len(seen) - 1, 25).round().astype(int))]
    label.set_visible(True)
    half = np.array(Text.get_window_extent(label, renderer).size) / 2 + 1.5
    which, gap, turn = (grid.ravel() for grid in np.meshgrid(seen, _GAPS, _TURNS, indexing="ij"))
    heading = np.c_[np.cos(turn), np.sin(turn)]
    edge = anchors[which] + gap[:, None] * heading
    centre = edge + half * np.clip(1.6 * heading, -1, 1)
    low, high = centre - half, centre + half
    dirt = _covered(ink, low, high)
    cost = 1.3 * dirt + gap * 0.9 + 14 * (gap > _LEADER_FROM) + 1.5 * (1 - heading[:, 1])
    cost += 6 * np.abs(which - np.median(seen)) / len(label.anchors)
    cost += 1e3 * (np.maximum(frame[0] + 2 - low, 0) + np.maximum(high + 2 - frame[1], 0)).sum(1)
    others = points[np.hypot(*(points - anchors[seen[0]]).T) > 1]
    for spot in others[np.hypot(*(others - anchors[seen[0]]).T) < 2 * _GAPS[-1] + 2 * half[0]]:
        reach = np.hypot(*np.maximum(np.abs(centre - spot) - half, 0).T)
        cost += 400 * (reach < 5) + 15 * ((reach < gap) & (gap < _LEADER_FROM))
    for box in taken:
        overlap = np.clip(np.minimum(high, box[1]) - np.maximum(low, box[0]), 0, None).prod(axis=1)
        cost += 20 * overlap + 2e3 * (overlap > 0)
        for share in (0.35, 0.7):  # A leader should not run through another label.
            spot = anchors[which] + share * gap[:, None] * heading
            cost += 60 * ((spot > box[0]) & (spot < box[1])).all(axis=1)
    best = int(cost.argmin())
    taken.append(np.array([low[best], high[best]]))
    label.xy = tuple(label.anchors[which[best]])
    label.xyann = tuple(((centre[best] - anchors[which[best]]) / _PER_POINT).round(2))
    arrow, backing = label.arrow_patch, label.get_bbox_patch()
    assert arrow is not None and backing is not None
    arrow.set_visible(bool(gap[best] > _LEADER_FROM))
    backing.set_facecolor((1, 1, 1, 0.88) if dirt[best] > 12 else "none")


def root_figure(figure: Any) -> Any:
    while figure.figure is not figure:
        figure = figure.figure
    return figure


def render(figure: Any) -> tuple[Any, Array]:
    """A renderer at the figure's dpi, and how dark each pixel is, from the bottom row up."""
    width, height = np.ceil(figure.bbox.size).astype(int)
    renderer = RendererAgg(width, height, figure.dpi)
    figure.draw(renderer)
    red, green, blue, alpha = np.moveaxis(np.asarray(renderer.buffer_rgba())[::-1], -1, 0)
    return renderer, (1 - np.minimum(np.minimum(red, green), blue) / 255) * (alpha / 255)


def place_labels(figure: Any) -> None:
    """Move every label of a figure to its clearest place. One out of view is hidden."""
    figure = root_figure(figure)
    labels = [text for ax in figure.axes for text in ax.texts if isinstance(text, Label)]
    if not labels:
        return
    dpi = figure.dpi
    figure.dpi = _DPI
    try:
        for label in labels:
            label.set_visible(False)
        renderer, darkness = render(figure)
        ink = _summed(np.where(darkness > 0.15, darkness, 0))
        fixed: list[Any] = [label for label in labels if len(label.anchors) == 1]
        points = np.array([label.axes.transData.transform(label.anchors[0]) for label in fixed])
        taken: list[Array] = []
        for label in sorted(labels, key=lambda label: -label.get_zorder()):
            _place(label, renderer, ink, taken, points.reshape(-1, 2))
    finally:
        figure.dpi = dpi
