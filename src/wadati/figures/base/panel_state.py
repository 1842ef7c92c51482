"""What we remember about axes between calls: their style, names, title and legend."""

from dataclasses import dataclass, field
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.text import Text

_ATTRIBUTE = "_wadati_state"


@dataclass
class PanelState:
    """It is kept on the axes themselves, so it is copied, pickled and freed with them."""

    token: Text
    """The axes' title artist. Clearing the axes replaces it, and so ends this state."""
    style: str | None = None
    axis_names: dict[str, str] = field(default_factory=dict)
    """What we last wrote on each axis. Anything else there is the user's."""
    has_own_title: bool = False
    """Whether the user chose the title, which a plot's usual one then leaves alone."""
    keys: list[tuple[Artist, Any]] = field(default_factory=list)
    """Each sample for the legend, and its name."""


def state_of(ax: Axes) -> PanelState:
    state: PanelState | None = getattr(ax, _ATTRIBUTE, None)
    if state is None or state.token is not ax.title:
        state = PanelState(ax.title, style=state.style if state else None)
        setattr(ax, _ATTRIBUTE, state)
    return state
