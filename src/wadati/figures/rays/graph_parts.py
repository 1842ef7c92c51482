"""What graphs of times and speeds share, so that one can be drawn over another."""

from collections.abc import Mapping
from typing import Any, TypeVar

from matplotlib.artist import Artist
from matplotlib.axes import Axes

from wadati._core.checks import positive
from wadati.errors import InputError
from wadati.figures.base.legends import add_key, show_legend
from wadati.figures.base.style import Keywords, Theme
from wadati.figures.base.text import TextLike
from wadati.figures.base.titles import set_title

_Named = TypeVar("_Named")


def by_name(things: _Named | Mapping[Any, _Named], kind: type) -> dict[TextLike, _Named]:
    """One thing under no name, or several under theirs."""
    named: dict[Any, Any] = dict(things) if isinstance(things, Mapping) else {"": things}
    if not named or not all(isinstance(thing, kind) for thing in named.values()):
        raise InputError(f"Give a {kind.__name__}, or a dictionary of them by name.")
    return named


def finish(ax: Axes, entries: dict[TextLike, Artist], legend: bool, title: TextLike | None) -> None:
    for name, handle in entries.items():
        add_key(ax, handle, name)
    show_legend(ax, legend)
    set_title(ax, title)


def distance_unit(km_per_degree: float | None) -> tuple[float, str]:
    if km_per_degree is None:
        return 1.0, "Distance (km)"
    return positive(km_per_degree, "km_per_degree"), "Distance (°)"


def next_pen(ax: Axes, theme: Theme, gid: str, weight: float) -> Keywords:
    """The pen after those of the curves of this sort that the axes hold."""
    return theme.pen(sum(line.get_gid() == gid for line in ax.lines), weight) | {"gid": gid}


def start_at_zero(ax: Axes, letter: str) -> None:
    """Start the x or y axis at 0, unless its limits are fixed. It still grows with later curves."""
    if not getattr(ax, f"get_autoscale{letter}_on")() or not ax.lines:
        return
    getattr(ax.lines[-1].sticky_edges, letter).append(0)
    ax.update_datalim([(0, 0)], updatex=letter == "x", updatey=letter == "y")
    ax.autoscale_view()
