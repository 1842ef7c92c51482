"""Plain graphs: curves and readings on axes that the user names."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from wadati._core.types import Array
from wadati.errors import InputError
from wadati.figures.base.labels import add_label
from wadati.figures.base.style import canvas, panels, set_title, show_as_typed, styled

_MARKERS = "os^Dvx+"


def new_panels(
    count: int, *, style: str = "paper", columns: float = 2, aspect: float = 0.45
) -> tuple[Axes, ...]:
    """A row of empty axes in a style. The options are those of :func:`new_axes`."""
    if count not in range(1, 7):
        raise InputError(f"count is {count!r}, but must be a whole number from 1 to 6.")
    with panels(None, style, (1, int(count)), columns=columns, aspect=aspect) as (axes, _):
        return axes


def set_axes(
    ax: Axes,
    *,
    xlabel: str | None = None,
    ylabel: str | None = None,
    xlim: tuple[float, float] | None = None,
    ylim: tuple[float, float] | None = None,
    title: str | None = None,
    hidden: bool = False,
    style: str = "paper",
) -> Axes:
    """Name the axes, as typed, and set the view. What is left out stays as it is.

    Limits in falling order turn an axis round, as for depth. ``hidden`` takes away the frame and
    its scales, for a diagram.
    """
    for name, limits in (("xlim", xlim), ("ylim", ylim)):
        if limits is not None:
            ends = _numbers(limits, name)
            if ends.shape != (2,) or not np.isfinite(ends).all() or ends[0] == ends[1]:
                raise InputError(f"{name} is {limits!r}, but must be two different numbers.")
            ax.set(**{name: ends})
    with styled(style):
        for axis, text in ((ax.xaxis, xlabel), (ax.yaxis, ylabel)):
            if text is not None:
                show_as_typed([axis.set_label_text(text)])
        if title is not None:
            ax.set_title("")
            set_title(ax, title, loc="left")
    if hidden:
        ax.set_axis_off()
    return ax


def _numbers(values: ArrayLike, name: str) -> Array:
    try:
        return np.atleast_1d(np.asarray(values, dtype=float))
    except (TypeError, ValueError):
        raise InputError(f"{name} is {values!r:.60}, but must hold numbers.") from None


def plot_series(
    x: ArrayLike,
    y: ArrayLike,
    *,
    kind: str = "line",
    pen: int | None = None,
    text: str | None = None,
    key: str | None = None,
    ax: Axes | None = None,
    style: str = "paper",
    **keywords: Any,
) -> Axes:
    """Draw y against x. NaN leaves a gap, and a single number stands for a whole row.

    Args:
        kind: ``"line"``, ``"points"`` for readings, or ``"guide"`` for a faint reference line.
        pen: The number of the dash, marker and colour. By default each series takes the next.
        text, key: Its name, as typed: beside it, or in the legend.
        keywords: Passed to matplotlib.

    >>> ax = plot_series([0, 1, 2], [0, 1, 4], key="model")
    >>> ax = plot_series([1, 2], [1.1, 3.8], kind="points", key="readings", ax=ax)
    >>> ax = set_axes(ax, xlabel="Time (s)", ylabel="Distance (km)")
    """
    if kind not in ("line", "points", "guide"):
        raise InputError(f"There is no kind {kind!r}. Choose 'line', 'points' or 'guide'.")
    across, up = _numbers(x, "x"), _numbers(y, "y")
    if max(across.ndim, up.ndim) > 1 or len({across.size, up.size} - {1}) > 1:
        raise InputError(
            f"x has shape {across.shape} and y {up.shape}. Give two rows of equal length."
        )
    points = np.column_stack(np.broadcast_arrays(across, up))
    with canvas(ax, style) as (axes, theme):
        index = sum(line.get_gid() == kind for line in axes.lines) if pen is None else pen
        look = theme.pen(index, 1.0) | {"gid": kind, "zorder": 3}
        if kind == "points":
            size = (3.4 if len(points) < 40 else 2.4) * theme.scale
            look |= {"linestyle": "", "marker": _MARKERS[index % len(_MARKERS)], "zorder": 4}
            look |= {"markersize": size, "markerfacecolor": "none"}
        elif kind == "guide":
            look |= {"color": "0.6", "linestyle": "-", "linewidth": 0.5 * theme.scale, "zorder": 1}
        look |= normalize_kwargs(keywords, Line2D)
        axes.plot(*points.T, label=key or None, **look)
        seen = points[np.isfinite(points).all(axis=1)]
        if text and len(seen):
            if kind != "points" and len(seen) == 2:
                seen = np.linspace(seen[0], seen[1], 21)[1:-1]
            add_label(axes, seen, text, color="0.25" if kind == "guide" else look["color"])
        if key:
            _legend(axes, key)
    return axes


def _legend(ax: Axes, key: str) -> None:
    """The legend so far, with the newest line added."""
    old = ax.get_legend()
    handles: list[Any] = [*old.legend_handles] if old else []
    names = [entry.get_text() for entry in old.get_texts()] if old else []
    show_as_typed(ax.legend([*handles, ax.lines[-1]], [*names, key], loc="best").get_texts())
