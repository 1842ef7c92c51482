"""What graphs of times and speeds share, so that one can be drawn over another."""

from matplotlib.axes import Axes

from wadati.figures.base.style import Keywords, Theme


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
