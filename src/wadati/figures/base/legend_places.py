"""Where a legend stands: in a clear part of its frame, beside it, or beside all the panels."""

from math import ceil

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.transforms import Bbox

from wadati.figures.base.legend_shapes import (
    INSIDE,
    OUTSIDE,
    columns_within,
    entry_widths_pt,
    extent_of,
    font_of,
    hidden_by,
    pin,
    put_inside,
    shaped,
)
from wadati.figures.base.panel_state import LegendState, figure_state, state_of
from wadati.figures.base.titles import Span, lift_titles
from wadati.figures.base.views import spare_depth_px
from wadati.figures.base.wrapping import measurer

_GAP_PT = 4
"""Between a legend and what it stands beside."""
_MOST_WIDTH_BESIDE = 0.36
"""The part of the room that a legend on the right may take."""
_MOST_SIDE_INSIDE = 0.94
"""The part of the frame's width or height that a legend inside it may take."""
_MOST_AREA_INSIDE = 0.4
"""A legend that would fill more of the frame than this goes below, unless told otherwise."""


def attach(parent: Axes | Figure, state: LegendState, legend: Legend | None) -> None:
    """Show this legend in place of our last."""
    old, state.legend = state.legend, legend
    if isinstance(parent, Axes):
        if legend is not None or parent.legend_ is old:
            parent.legend_ = legend
        remove = parent._remove_legend  # type: ignore[attr-defined]
    else:
        parent.legends[:] = [one for one in parent.legends if one is not old]
        parent.legends += [] if legend is None else [legend]
        remove = parent.legends.remove
    if legend is not None:
        legend._remove_method = remove  # type: ignore[attr-defined]


def is_shown(parent: Axes | Figure, state: LegendState) -> bool:
    """Whether our legend is still there. The user may have removed, hidden or replaced it."""
    present = [parent.legend_] if isinstance(parent, Axes) else parent.legends
    return state.legend is not None and state.legend in present and state.legend.get_visible()


def surround_of(ax: Axes) -> Bbox:
    """The box round a panel with its scales and title, but not our legend."""
    legend = ax.legend_
    if legend is state_of(ax).legend.legend:
        ax.legend_ = None
    try:
        return ax.get_tightbbox(measurer(ax.figure.dpi), for_layout_only=True) or ax.bbox
    finally:
        ax.legend_ = legend


def _place_inside(ax: Axes, state: LegendState, where: str, seeks_gap: bool) -> bool:
    """Whether the legend found a place in the frame, which one that was told its place does."""
    room_pt = _MOST_SIDE_INSIDE * ax.bbox.width * 72 / ax.figure.dpi
    if where != "best":
        legend = shaped(ax, state, 1, room_pt)
        if (excess := extent_of(legend).height / (_MOST_SIDE_INSIDE * ax.bbox.height)) > 1:
            legend = shaped(ax, state, ceil(excess), room_pt)
        attach(ax, state, legend)
        put_inside(ax, legend, where, hides_ink=bool(hidden_by(ax, legend, [where])[where]))
        return True
    if max(entry_widths_pt(state)) > room_pt:
        return False
    for columns in sorted({1, min(2, columns_within(state, room_pt))}):
        legend = shaped(ax, state, columns, room_pt)
        size = np.divide(extent_of(legend).size, ax.bbox.size)
        if size.prod() > _MOST_AREA_INSIDE or size.max() > _MOST_SIDE_INSIDE:
            continue
        hidden = hidden_by(ax, legend, list(INSIDE)) if seeks_gap else {"upper right": 0}
        if clear := [place for place, count in hidden.items() if not count]:
            attach(ax, state, legend)
            put_inside(ax, legend, clear[0], hides_ink=False)
            return True
    return False


def _place_in_ground(ax: Axes, state: LegendState) -> bool:
    """A section that was deepened to match its neighbour may have room in its empty ground."""
    if not (spare := spare_depth_px(ax)):
        return False
    room_pt = _MOST_SIDE_INSIDE * ax.bbox.width * 72 / ax.figure.dpi
    legend = shaped(ax, state, columns_within(state, room_pt), room_pt)
    if extent_of(legend).height > _MOST_SIDE_INSIDE * spare - _GAP_PT * ax.figure.dpi / 72:
        return False
    if hidden_by(ax, legend, ["lower center"])["lower center"]:
        return False
    attach(ax, state, legend)
    put_inside(ax, legend, "lower center", hides_ink=False)
    state.side = None
    return True


def _shape_outside(
    parent: Axes | Figure, state: LegendState, side: str, room: float, height: float
) -> Legend:
    """Wide and low above or below, and narrow on the right. The room is in pixels."""
    room_pt = room * 72 / parent.figure.dpi
    if side == "right":
        legend = shaped(parent, state, 1, _MOST_WIDTH_BESIDE * room_pt)
        wanted = ceil(extent_of(legend).height / height)
        columns = min(wanted, columns_within(state, 1.5 * _MOST_WIDTH_BESIDE * room_pt))
        if columns > 1 or state.option("columns"):
            legend = shaped(parent, state, columns, 1.5 * _MOST_WIDTH_BESIDE * room_pt)
    else:
        legend = shaped(parent, state, columns_within(state, room_pt), room_pt)
    legend.set_frame_on(False)
    attach(parent, state, legend)
    state.side = side
    return legend


def place_legend(ax: Axes, span: Span, surround: Bbox | None, *, seeks_gap: bool) -> None:
    state = state_of(ax).legend
    where = state.option("where", "best")
    if where not in OUTSIDE and not state.side and _place_inside(ax, state, where, seeks_gap):
        return
    if where == "below" and "where" not in state.chosen and _place_in_ground(ax, state):
        return
    side, frame = where if where in OUTSIDE else "below", ax.bbox
    legend = _shape_outside(ax, state, side, span[1] - span[0], frame.height)
    surround, gap = surround or surround_of(ax), _GAP_PT * ax.figure.dpi / 72
    half = extent_of(legend).width / 2
    middle = min(max((frame.x0 + frame.x1) / 2, span[0] + half), span[1] - half)
    if side == "right":
        pin(legend, "upper left", ax.transAxes, (1, 1), np.array([surround.x1 + gap, frame.y1]))
    elif side == "above":
        scales = ax.xaxis.get_tightbbox(measurer(ax.figure.dpi)) if ax.axison else None
        bottom = max(frame.y1, scales.y1 if scales else 0) + gap / 2
        pin(legend, "lower center", ax.transAxes, (0.5, 1), np.array([middle, bottom]))
        lift_titles(ax, extent_of(legend).y1 - frame.y1)
    else:
        level, top = state.option("level", 0), surround.y0 - gap
        if level:  # The scales of a 3-D view hang from its lowest corner, well inside the frame.
            drop_pt = 3.5 * font_of(state).get_size_in_points()
            top = frame.y0 + level * frame.height - drop_pt * ax.figure.dpi / 72
        pin(legend, "upper center", ax.transAxes, (0.5, level), np.array([middle, top]))


def fit_legend(ax: Axes, span: Span, surround: Bbox) -> Bbox:
    """Place our legend for the panel's present size, and give the box round both."""
    state = state_of(ax).legend
    if not is_shown(ax, state):
        return surround
    place_legend(ax, span, surround, seeks_gap=True)
    if state.legend is None or state.side is None:
        return surround
    both = Bbox.union([surround, extent_of(state.legend)])
    return both if state.side == "right" else Bbox([[surround.x0, both.y0], [surround.x1, both.y1]])


def shape_shared(figure: Figure) -> Legend:
    state = figure_state(figure).legend
    side, room = state.option("where", "below"), figure.bbox.width - _GAP_PT * figure.dpi / 72
    return _shape_outside(figure, state, side, room, 0.9 * figure.bbox.height)


def shared_legend_room(figure: Figure) -> dict[str, float]:
    """The pixels that the shared legend needs on each side of the panels."""
    room, state = dict.fromkeys(OUTSIDE, 0.0), figure_state(figure).legend
    if is_shown(figure, state):
        size = extent_of(shape_shared(figure))
        depth = size.width if state.side == "right" else size.height
        room[state.side or "below"] = depth + _GAP_PT * figure.dpi / 72
    return room


def place_shared_legend(figure: Figure, panels: Bbox) -> None:
    """Put it beside the box round all the panels."""
    state, gap = figure_state(figure).legend, _GAP_PT * figure.dpi / 72
    if state.legend is not None and is_shown(figure, state):
        middle = figure.bbox.width / 2
        loc, point = {
            "below": ("upper center", (middle, panels.y0 - gap)),
            "above": ("lower center", (middle, panels.y1 + gap)),
            "right": ("center left", (panels.x1 + gap, (panels.y0 + panels.y1) / 2)),
        }[state.side or "below"]
        at = point[0] / figure.bbox.width, point[1] / figure.bbox.height
        pin(state.legend, loc, figure.transFigure, at, np.array(point))
