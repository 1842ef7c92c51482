"""What we remember about axes between calls: their style, names, title and legend."""

from dataclasses import dataclass, field
from typing import Any

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from wadati.figures.base.text import Math

Words = str | Math
"""A text that can be compared, as ``as_text`` gives it."""
Limits = tuple[tuple[float, float], tuple[float, float]]

_ATTRIBUTE = "_wadati_state"
_LEGEND_SETTINGS = [
    name for name in mpl.rcParams if name.startswith(("legend.", "font.", "hatch.", "text.color"))
]


@dataclass
class Wording:
    """A text that we break into lines, for as long as the user leaves its artist alone."""

    artist: Text
    words: Words
    shown: str
    """What we last put in the artist."""

    @property
    def is_ours(self) -> bool:
        return self.artist.get_text() == self.shown


@dataclass
class LegendState:
    """The legend of one panel, or the one that several share."""

    keys: list[tuple[Artist, Words]] = field(default_factory=list)
    """Each sample, and its name."""
    typed: set[Artist] = field(default_factory=set)
    """What our plots drew with a dollar sign in its ``label``, which is no formula."""
    earlier: set[Artist] | None = None
    """While one of our plots is drawing, what was on the axes before it."""
    usual: dict[str, Any] = field(default_factory=dict)
    """What the plots asked for: ``hidden``, ``where``, ``title`` and ``level``."""
    chosen: dict[str, Any] = field(default_factory=dict)
    """What the user asked for, which comes first."""
    order: list[Words] = field(default_factory=list)
    renamed: dict[Words, Words] = field(default_factory=dict)
    """An empty new name drops the entry."""
    settings: dict[Any, Any] = field(default_factory=dict)
    """The fonts of the style in which it was first shown."""
    entries: list[tuple[Any, Words]] = field(default_factory=list)
    """What it lists now."""
    built: dict[tuple[int, float], Legend] = field(default_factory=dict)
    """Those entries in each shape that was tried: so many columns, of names so wide."""
    legend: Legend | None = None
    side: str | None = None
    """The side on which it stands, if that is outside the frame."""

    def option(self, name: str, default: Any = None) -> Any:
        return self.chosen.get(name, self.usual.get(name, default))

    def adopt_style(self) -> None:
        """Call it inside a style."""
        self.settings = self.settings or {name: mpl.rcParams[name] for name in _LEGEND_SETTINGS}


@dataclass
class GraphSeries:
    """A series of a graph whose pen we chose."""

    line: Line2D
    kind: str
    name: Words
    pen: int
    own: set[str]
    """The properties that the user set."""
    label: Text | None = None


@dataclass
class PanelState:
    """It is kept on the axes themselves, so it is copied, pickled and freed with them."""

    token: Text
    """The axes' title artist. Clearing the axes replaces it, and so ends this state."""
    style: str | None = None
    axis_names: dict[str, Wording] = field(default_factory=dict)
    """What we wrote on each axis."""
    own_names: set[str] = field(default_factory=set)
    """The axes whose names the user chose."""
    heading: Words = ""
    has_own_title: bool = False
    """Whether the user chose the title, which a plot's usual one then leaves alone."""
    title_place: dict[str, Any] = field(default_factory=dict)
    title_lift_px: float = 0
    letter: Words = ""
    title: Wording | None = None
    """The letter and the heading together."""
    legend: LegendState = field(default_factory=LegendState)
    series: list[GraphSeries] = field(default_factory=list)
    has_own_limits: bool = False
    widened: tuple[Limits, Limits] | None = None
    """The view before and after it was widened to line up with its neighbours."""
    shrunk: tuple[Bbox, Bbox] | None = None
    """The place of a user's own axes before and after it made room for a legend."""


@dataclass
class FigureState:
    """What belongs to no one panel."""

    sharing: list[Axes] = field(default_factory=list)
    """The panels that have one legend between them."""
    legend: LegendState = field(default_factory=LegendState)
    title: Wording | None = None


def state_of(ax: Axes) -> PanelState:
    state: PanelState | None = getattr(ax, _ATTRIBUTE, None)
    if state is None or state.token is not ax.title:
        for axis in (ax.xaxis, ax.yaxis) if state else ():
            axis.isDefault_label = not axis.label.get_text()  # Clearing forgets to say so.
        state = PanelState(ax.title, style=state.style if state else None)
        setattr(ax, _ATTRIBUTE, state)
    return state


def figure_state(figure: Figure) -> FigureState:
    state: FigureState = vars(figure).setdefault(_ATTRIBUTE, FigureState())
    state.sharing = [ax for ax in state.sharing if ax in figure.axes]
    return state
