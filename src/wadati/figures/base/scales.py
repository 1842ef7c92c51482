"""The view that shapes need, and the scales round it: none, plain, a map's or a section's."""

from collections.abc import Iterable, Sequence
from typing import Literal, TypeAlias

import numpy as np
from matplotlib.axes import Axes

from wadati._core.checks import floats
from wadati.errors import InputError
from wadati.figures.base.bare_axes import is_bare, make_bare, restore_scales
from wadati.figures.base.basemap.framing import add_basemap
from wadati.figures.base.basemap.ground import basemap_of
from wadati.figures.base.basemap.signs import add_signs
from wadati.figures.base.checks import figure_of
from wadati.figures.base.panel_state import state_of
from wadati.figures.base.shapes import extent_of
from wadati.figures.base.style import OWN_FIGURE, Theme, name_axes
from wadati.figures.base.subjects import Subject, corners_of
from wadati.geometry import Line, Sketch
from wadati.geometry.sketch.view import box_of, is_near, view_around

Scales: TypeAlias = bool | Literal["map", "section"]
"""What a caller's keyword ``axes`` may ask for."""

_LINE_REACH = 2
"""A line is brought into view if it is within so many of the figure's widths from its middle."""
_DIAGONAL = np.array([[-1], [1]])
_LABEL_ROOM = 0.06
"""The margin round a figure with no frame, as a share of its longer side."""
_ROUND_ONE_STATION_KM = 25


def require_scales(axes: object) -> None:
    if not (axes is None or isinstance(axes, bool) or axes in ("map", "section")):
        raise InputError(f"axes is {axes!r:.60}, but must be True, False, 'map' or 'section'.")


def is_blank(ax: Axes) -> bool:
    """Whether these are our own axes, with nothing yet drawn on them or written beside them."""
    is_used = ax.has_data() or ax.get_xlabel() or ax.get_ylabel()
    return figure_of(ax).get_gid() == OWN_FIGURE and ax.axison and not is_used


def usual_scales(ax: Axes, subjects: Sequence[Subject]) -> Scales | None:
    """What these things call for, or None to leave the axes as they are."""
    settings = {subject.setting for subject in subjects}
    if not (ax.axison or is_bare(ax)):  # They were hidden on purpose.
        return None
    if "map" in settings and not ax.yaxis_inverted():
        return "map"
    if "section" in settings and not ax.has_data():
        return "section"
    return False if is_blank(ax) else None


def make_room(ax: Axes, shapes: Sequence[object]) -> None:
    """Widen a view that is not fixed to hold some shapes. Lines move only one that was empty."""
    was_empty = not np.isfinite(ax.dataLim.get_points()).all()
    for shape in (shape for shape in shapes if not isinstance(shape, Line)):
        ax.update_datalim(corners_of(shape) if isinstance(shape, Sketch) else extent_of(shape))
    lines = [shape for shape in shapes if isinstance(shape, Line) and was_empty]
    if not np.isfinite(box := np.array(ax.dataLim.get_points())).all():
        points = floats([line.point for line in lines]).reshape(-1, 2)
        if lines:  # A square, so that parallel lines are seen along some length.
            half = np.ptp(points, axis=0).max() * _DIAGONAL
            ax.update_datalim(box_of(points).mean(axis=0) + half)
    for line in lines if np.isfinite(box).all() else ():
        nearest = floats([line.foot(box.mean(axis=0))])
        if not np.ptp(box, axis=0).any() or is_near(nearest, box, _LINE_REACH):
            ax.update_datalim(nearest)
    ax.autoscale_view()


def leave_room_for_labels(ax: Axes, shapes: Iterable[object]) -> None:
    """A margin on every side alike, so that even a flat figure has room above and below."""
    extents = [extent_of(shape) for shape in shapes if not isinstance(shape, Sketch | Line)]
    if len(points := np.vstack([np.empty((0, 2)), *extents])):
        box = box_of(points)
        ax.update_datalim(box + _LABEL_ROOM * np.ptp(box, axis=0).max() * _DIAGONAL)
        ax.autoscale_view()


def set_scales(ax: Axes, scales: Scales | None, *, is_asked: bool) -> None:
    """Show, hide or name the scales. Call it inside a style."""
    if scales is None:
        return
    restore_scales(ax)
    if scales:
        ax.set_axis_on()
    elif is_asked:
        ax.set_axis_off()
    else:
        make_bare(ax)
    is_named = state_of(ax).axis_names or ax.get_xlabel() or ax.get_ylabel()
    if scales == "map" and (is_asked or not is_named) and basemap_of(ax) is None:
        name_axes(ax, "East (km)", "North (km)")
    elif scales == "section":
        name_axes(ax, "Distance (km)", "Depth (km)")
        ax.yaxis.set_inverted(True)


def set_geography(ax: Axes, subjects: Sequence[Subject], theme: Theme) -> None:
    """Give coasts and degrees to the map of things that came from degrees, once it has its view."""
    is_new = basemap_of(ax) is None
    for frame in dict.fromkeys(subject.frame for subject in subjects if subject.frame):
        add_basemap(ax, frame, theme)
    if is_new and basemap_of(ax):
        corners = ax.dataLim.get_points()
        if not np.ptp(corners, axis=0).any():
            corners = corners + _ROUND_ONE_STATION_KM * np.array([[-1], [1]])
        ax.update_datalim(view_around(corners, margin=_LABEL_ROOM))
        ax.autoscale_view()
        add_signs(ax, theme)


def set_equal_scales(ax: Axes) -> None:
    """Except on a graph, or a section that is stretched on purpose."""
    is_graph = state_of(ax).axis_names or {ax.get_xscale(), ax.get_yscale()} != {"linear"}
    if ax.get_aspect() == "auto" and not is_graph:
        ax.set_aspect("equal")
