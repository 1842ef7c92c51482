"""Widen the view of a panel with equal scales, so that its frame lines up with its neighbours'."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from wadati.figures.base.panel_state import Limits, state_of

_MOST_WIDENING = 2.0
"""Beyond this factor the frame would be mostly empty, and is better left short."""
_MOST_DEEPENING = 3.0
"""The same for a view of depth, in which more ground below does less harm."""
_LEAST_BESIDE = 0.9
"""The shape of a section or a diagram counts as at least this part of the tallest in its row."""
_NEAR_ENOUGH = 1e-4


def _limits(ax: Axes) -> Limits:
    return ax.get_xlim(), ax.get_ylim()


def _set_limits(ax: Axes, limits: Limits) -> None:
    ax.set_xlim(limits[0], auto=None)
    ax.set_ylim(limits[1], auto=None)


def restore_view(ax: Axes) -> None:
    """Undo ``widen_view``, unless the view has been changed since."""
    state = state_of(ax)
    if state.widened is not None and state.widened[1] == _limits(ax):
        _set_limits(ax, state.widened[0])
    state.widened = None


def _view_shape(ax: Axes) -> float:
    return float(ax.get_aspect()) * ax.get_data_ratio()


def _shape_of(ax: Axes) -> float:
    """A panel's height over its width, or NaN if it fits any cell."""
    if ax.name == "3d":
        return 1.0
    if ax.get_box_aspect() is not None:
        return float(ax.get_box_aspect() or 1)
    return np.nan if ax.get_aspect() == "auto" or ax.get_adjustable() != "box" else _view_shape(ax)


def shapes_in_row(row: Sequence[Axes]) -> list[float]:
    """The shapes to plan for. A flat section or diagram does not shrink the map beside it."""
    shapes = np.array([_shape_of(ax) for ax in row])
    is_section = np.array([ax.yaxis_inverted() for ax in row], dtype=bool)
    yields = is_section | np.array([not ax.axison for ax in row], dtype=bool)
    least = _LEAST_BESIDE * min(np.nanmax([0, *shapes[~is_section]]), 1)
    return list(np.where(yields, np.maximum(shapes, least), shapes))


def widen_view(ax: Axes, *, has_neighbours: bool) -> None:
    """Show more, so as to fill the cell. A view of depth gains it all at the bottom."""
    if ax.name != "rectilinear" or ax.get_aspect() == "auto" or ax.get_box_aspect() is not None:
        return
    shared = (ax.get_shared_x_axes(), ax.get_shared_y_axes())
    is_shared = any(len(group.get_siblings(ax)) > 1 for group in shared)
    if is_shared or (ax.get_xscale(), ax.get_yscale()) != ("linear", "linear"):
        return
    state, cell = state_of(ax), ax.get_position(original=True).transformed(ax.figure.transFigure)
    factor = cell.height / cell.width / _view_shape(ax)
    if ax.get_adjustable() == "box":
        is_free = has_neighbours and not (state.has_own_limits or ax.images)
        most = _MOST_DEEPENING if ax.yaxis_inverted() and factor > 1 else _MOST_WIDENING
        most = most if ax.axison else np.inf  # With no frame, only the title shows the view.
        if not is_free or not _NEAR_ENOUGH < abs(np.log(factor)) < np.log(most):
            return
    before = (left, right), (bottom, top) = _limits(ax)
    across, up = (right - left) * max(1 / factor - 1, 0), (top - bottom) * max(factor - 1, 0)
    below = up if ax.yaxis_inverted() else up / 2
    _set_limits(ax, ((left - across / 2, right + across / 2), (bottom - below, top + up - below)))
    state.widened = before, _limits(ax)


def spare_depth_px(ax: Axes) -> float:
    """The height of what ``widen_view`` added below a view of depth."""
    if (views := state_of(ax).widened) is None or views[1] != _limits(ax):
        return 0
    (_, (old_bottom, _)), (_, (bottom, top)) = views
    return ax.bbox.height * (bottom - old_bottom) / (bottom - top) if ax.yaxis_inverted() else 0
