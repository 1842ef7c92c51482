"""A legend's shape and place: its columns, its wrapped names, and the corner that hides least."""

from math import ceil

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import FillBetweenPolyCollection, LineCollection, PathCollection
from matplotlib.container import BarContainer
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.legend import Legend
from matplotlib.transforms import Bbox, ScaledTranslation, Transform

from wadati._core.types import FloatArray
from wadati.figures.base.panel_state import LegendState
from wadati.figures.base.text import set_text
from wadati.figures.base.wrapping import measurer, width_pt, wrapped

INSIDE = {
    "upper right": (1, 1),
    "upper left": (0, 1),
    "lower left": (0, 0),
    "lower right": (1, 0),
    "center right": (1, 0.5),
    "center left": (0, 0.5),
    "lower center": (0.5, 0),
    "upper center": (0.5, 1),
    "center": (0.5, 0.5),
}
"""Places in the frame, from the best to the worst, under matplotlib's names."""
OUTSIDE = ("below", "above", "right")

_SPACING = {"columnspacing": 1.3, "labelspacing": 0.35, "handletextpad": 0.6, "borderpad": 0.2}
"""In sizes of the legend's type, as the next two are."""
_INSET = 0.6
_HANDLE = 2.4
_MOST_COLUMNS = 6
_SAMPLES_ACROSS = 100
"""A curve is looked at so often in the width of the frame, to tell what a legend would hide."""


def font_of(state: LegendState) -> FontProperties:
    size = state.settings["legend.fontsize"]
    return FontProperties(family=state.settings["font.family"], size=size)


def entry_widths_pt(state: LegendState) -> list[float]:
    """Of each entry, with its sample."""
    font = font_of(state)
    sample = (_HANDLE + _SPACING["handletextpad"]) * font.get_size_in_points()
    return [width_pt(name, font) + sample for _, name in state.entries]


def columns_within(state: LegendState, room_pt: float) -> int:
    """The fewest columns that give the fewest rows that the room allows."""
    widths, size = np.array(entry_widths_pt(state)), font_of(state).get_size_in_points()
    fitting = [1]
    for count in range(2, min(len(widths), _MOST_COLUMNS) + 1):
        columns = sum(column.max() for column in np.array_split(widths, count))
        gaps = (count - 1) * _SPACING["columnspacing"] + 2 * _SPACING["borderpad"]
        fitting += [count] * bool(columns + gaps * size <= room_pt)
    return min(fitting, key=lambda count: ceil(len(widths) / count))


def shaped(parent: Axes | Figure, state: LegendState, columns: int, room_pt: float) -> Legend:
    """The legend in so many columns, with its names broken so that it fits the room."""
    columns = min(state.option("columns") or columns, len(state.entries))
    font, title = font_of(state), state.option("title") or ""
    size = font.get_size_in_points()
    widths = [column.max() for column in np.array_split(np.array(entry_widths_pt(state)), columns)]
    spare = room_pt - ((columns - 1) * _SPACING["columnspacing"] + 2 * _SPACING["borderpad"]) * size
    name_pt = np.inf
    if sum(widths) > spare or width_pt(title, font) > room_pt:
        # In whole sizes of type, so that a slightly different room gives the same legend.
        name_pt = (spare / columns / size - _HANDLE - _SPACING["handletextpad"]) // 1 * size
    if (columns, name_pt) not in state.built:
        handles = [handle for handle, _ in state.entries]
        with mpl.rc_context(state.settings):
            legend = Legend(
                parent,
                handles,
                [""] * len(handles),
                loc="upper left",
                ncols=columns,
                handlelength=_HANDLE,
                borderaxespad=0,
                title="title" if title else None,
                title_fontproperties=font,
                alignment="left",
                **_SPACING,  # type: ignore[arg-type]
            )
        for text, (_, name) in zip(legend.get_texts(), state.entries, strict=True):
            set_text(text, wrapped(name, font, name_pt))
        set_text(legend.get_title(), wrapped(title, font, room_pt))
        legend.set_zorder(30)
        state.built[columns, name_pt] = legend
    return state.built[columns, name_pt]


def extent_of(legend: Legend) -> Bbox:
    return legend.get_window_extent(measurer(legend.figure.dpi))


def pin(
    legend: Legend, loc: str, to: Transform, at: tuple[float, float], point: FloatArray
) -> None:
    """Put a corner of the legend on a point in pixels. It then moves with the place ``at``."""
    figure = legend.figure
    across, up = (point - to.transform(at)) / figure.dpi
    legend.set_loc(loc)  # type: ignore[arg-type]
    legend.set_bbox_to_anchor(at, to + ScaledTranslation(across, up, figure.dpi_scale_trans))


def _box_inside(ax: Axes, legend: Legend, where: str) -> Bbox:
    inset = _INSET * legend.prop.get_size_in_points() * ax.figure.dpi / 72
    size, frame = np.array(extent_of(legend).size), ax.bbox.padded(-inset)
    corner = frame.p0 + np.array(INSIDE[where]) * (frame.size - size)
    return Bbox([corner, corner + size])


def put_inside(ax: Axes, legend: Legend, where: str, *, hides_ink: bool) -> None:
    """A legend that lies over something has a white ground."""
    box, at = _box_inside(ax, legend, where), INSIDE[where]
    pin(legend, where, ax.transAxes, at, box.p0 + np.array(at) * box.size)
    legend.set_frame_on(hides_ink)
    legend.get_frame().set(facecolor="white", edgecolor="none", alpha=1, boxstyle="square,pad=0")


def _along(points: FloatArray, frame: Bbox) -> FloatArray:
    """Points at short steps along a broken line, however far it runs out of the frame."""
    start, end = points[:-1], points[1:]
    low, high = np.minimum(start, end), np.maximum(start, end)
    near = ((high >= frame.min) & (low <= frame.max)).all(axis=1)
    start, end = start[near], end[near]
    steps = np.hypot(*(end - start).T) * _SAMPLES_ACROSS / frame.width
    counts = np.ceil(steps.clip(1, 20 * _SAMPLES_ACROSS)).astype(int)
    which = np.repeat(np.arange(len(counts)), counts)
    fraction = (np.arange(len(which)) - (counts.cumsum() - counts)[which]) / counts[which]
    return np.vstack([start[which] + fraction[:, None] * (end - start)[which], end[-1:]])


def _ink(ax: Axes) -> FloatArray:
    """Points, in pixels, on the curves and markers of a panel and of its twins."""
    points = [np.empty((0, 2))]
    for one in (other for other in ax.figure.axes if other.bbox.bounds == ax.bbox.bounds):
        for line in one.lines:
            if line.get_visible() and line.get_gid() != "guide":
                places = line.get_transform().transform(np.asarray(line.get_xydata()))
                is_dots = line.get_linestyle() == "None"
                points.append(places if is_dots else _along(places, ax.bbox))
        for many in one.collections:
            if isinstance(many, PathCollection):
                points.append(many.get_offset_transform().transform(many.get_offsets()))
            elif isinstance(many, LineCollection | FillBetweenPolyCollection):
                curves = (many.get_transform().transform(p.vertices) for p in many.get_paths())
                points += [_along(curve, ax.bbox) for curve in curves]
    return np.vstack(points)


def _blocks(ax: Axes) -> list[Bbox]:
    """The boxes of a panel's bars and insets."""
    renderer = measurer(ax.figure.dpi)
    bars = [bar for many in ax.containers if isinstance(many, BarContainer) for bar in many]
    insets: list[Axes] = ax.child_axes  # type: ignore[assignment]
    boxes = (one.get_tightbbox(renderer) for one in (*bars, *insets) if one.get_visible())
    return [box for box in boxes if box is not None]


def hidden_by(ax: Axes, legend: Legend, places: list[str]) -> dict[str, int]:
    """How much ink the legend would lie on or touch, in each place."""
    ink, clearance = _ink(ax), 0.3 * legend.prop.get_size_in_points() * ax.figure.dpi / 72
    boxes = {where: _box_inside(ax, legend, where).padded(clearance) for where in places}
    blocks = _blocks(ax)
    return {
        where: int(((ink > box.min) & (ink < box.max)).all(axis=1).sum())
        + sum(map(box.overlaps, blocks))
        for where, box in boxes.items()
    }
