"""Room for legends on a figure that matplotlib lays out, or that nothing does."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.transforms import Bbox

from wadati.figures.base.legend_places import place_shared_legend, shared_legend_room
from wadati.figures.base.legend_shapes import extent_of
from wadati.figures.base.panel_state import state_of
from wadati.figures.base.wrapping import measurer

_EDGE_PT = 3.0
_MOST_FOR_LEGEND = 0.55
"""The part of its axes' place that a legend may take."""


def make_room_for_shared_legend(figure: Figure) -> None:
    """Put it at the edge of the page, and keep the panels out of that band."""
    room = shared_legend_room(figure)
    if not any(room.values()):
        return
    (width, height), engine = figure.bbox.size, figure.get_layout_engine()
    edge = _EDGE_PT * figure.dpi / 72
    low, high = room["below"] + edge, height - room["above"] - edge
    end = width - room["right"] - edge
    place_shared_legend(figure, Bbox([[0, low], [end, high]]))
    if isinstance(engine, ConstrainedLayoutEngine):
        engine.set(rect=(0, low / height, end / width, (high - low) / height))
    elif engine is not None and "rect" in engine.get():
        engine.set(rect=(0, low / height, end / width, high / height))  # type: ignore[call-arg]
    else:
        inks = Bbox.union([ax.get_tightbbox(measurer(figure.dpi)) or ax.bbox for ax in figure.axes])
        now = figure.subplotpars
        bottom = now.bottom + max(low - inks.y0, 0) / height
        top = now.top - max(inks.y1 - high, 0) / height
        right = now.right - max(inks.x1 - end, 0) / width
        figure.subplots_adjust(
            bottom=min(bottom, 0.6), top=max(top, 0.65), right=max(right, now.left + 0.2)
        )


def make_room_for_legend(ax: Axes) -> None:
    """Axes that nothing lays out give part of their place to a legend, as to a colour bar."""
    state = state_of(ax)
    if state.shrunk is not None and state.shrunk[1].bounds == ax.get_position(True).bounds:
        ax.set_position(state.shrunk[0])
        ax.set_in_layout(True)
    state.shrunk = None
    if state.legend.legend is None or state.legend.side is None or state.legend.option("level"):
        return
    place = ax.get_position(original=True)
    box = extent_of(state.legend.legend).padded(_EDGE_PT * ax.figure.dpi / 72)
    size = np.divide(box.size, ax.figure.bbox.size)
    across, up = np.minimum(size, _MOST_FOR_LEGEND * np.array(place.size))
    taken = {"below": (0, up, 0, 0), "above": (0, 0, 0, -up), "right": (0, 0, -across, 0)}
    ax.set_position(Bbox.from_extents(*place.extents + taken[state.legend.side]))
    ax.set_in_layout(True)
    state.shrunk = place, ax.get_position(original=True)
