"""Plain graphs: curves and readings on axes that the user names."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.figures.base.labels import add_label
from wadati.figures.base.style import Keywords, canvas, panels, set_title, show_as_typed, styled

_MARKERS = "os^Dvx+"


def new_panels(
    count: int, *, style: str | None = None, columns: float = 2, aspect: float = 0.45
) -> tuple[Axes, ...]:
    """Make a figure with a row of empty axes in a style.

    Parameters
    ----------
    count : int
        The number of panels, from 1 to 6.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.
    columns : {1, 1.5, 2}, optional
        The width in journal columns: 84, 129 or 174 mm in the ``paper`` style.
    aspect : float, optional
        The figure's height over its width.

    Returns
    -------
    tuple of matplotlib.axes.Axes
        The panels, from left to right.

    Examples
    --------
    >>> left, right = new_panels(2)
    >>> left.figure is right.figure
    True
    """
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
    style: str | None = None,
) -> Axes:
    """Name the axes and set the view. What is left out stays as it is.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        The axes to change.
    xlabel, ylabel : str, optional
        The name of each axis, shown as typed.
    xlim, ylim : (float, float), optional
        The limits of each axis. In falling order they turn it round, as for depth.
    title : str, optional
        The text above the axes, shown as typed.
    hidden : bool, optional
        Whether to take away the frame and its scales, as for a diagram.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.

    Returns
    -------
    matplotlib.axes.Axes
        The same axes.

    Raises
    ------
    InputError
        If a pair of limits is not two different finite numbers.

    Examples
    --------
    >>> from wadati.figures import new_axes
    >>> ax = set_axes(new_axes(), ylabel="Depth (km)", ylim=(40, 0))
    >>> bool(ax.yaxis_inverted())
    True
    """
    for name, limits in (("xlim", xlim), ("ylim", ylim)):
        if limits is not None:
            ends = _numbers(limits, name)
            if ends.shape != (2,) or not np.isfinite(ends).all() or ends[0] == ends[1]:
                raise InputError(f"{name} is {limits!r}, but must be two different numbers.")
            ax.set(**{name: ends})
    with styled(style, ax):
        for axis, text in ((ax.xaxis, xlabel), (ax.yaxis, ylabel)):
            if text is not None:
                show_as_typed([axis.set_label_text(text)])
        if title is not None:
            set_title(ax, title, loc="left")
    if hidden:
        ax.set_axis_off()
    return ax


def _numbers(values: ArrayLike, name: str) -> FloatArray:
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
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Draw y against x.

    Parameters
    ----------
    x, y : array_like
        Two rows of equal length. NaN leaves a gap, and a single number stands for a whole row.
    kind : {"line", "points", "guide"}, optional
        A curve, markers for readings, or a faint reference line.
    pen : int, optional
        The number of the dash, marker and colour. By default each series takes the next.
    text, key : str, optional
        The name of the series, as typed: beside it, or in the legend.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.
    **keywords : dict
        Properties of a ``matplotlib.lines.Line2D``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If ``x`` and ``y`` are not rows of numbers of equal length.

    Examples
    --------
    >>> ax = plot_series([0, 1, 2], [0, 1, 4], key="model")
    >>> ax = plot_series([1, 2], [1.1, 3.8], kind="points", key="readings", ax=ax)
    >>> [text.get_text() for text in ax.get_legend().get_texts()]
    ['model', 'readings']
    """
    if kind not in ("line", "points", "guide"):
        raise InputError(f"There is no kind {kind!r}. Choose 'line', 'points' or 'guide'.")
    xs, ys = _numbers(x, "x"), _numbers(y, "y")
    if max(xs.ndim, ys.ndim) > 1 or len({xs.size, ys.size} - {1}) > 1:
        raise InputError(f"x has shape {xs.shape} and y {ys.shape}. Give two rows of equal length.")
    points = np.column_stack(np.broadcast_arrays(xs, ys))
    with canvas(ax, style) as (axes, theme):
        index = sum(line.get_gid() == kind for line in axes.lines) if pen is None else pen
        line_style: Keywords = theme.pen(index, 1.0) | {"gid": kind, "zorder": 3}
        if kind == "points":
            size = (3.4 if len(points) < 40 else 2.4) * theme.scale
            line_style |= {"linestyle": "", "marker": _MARKERS[index % len(_MARKERS)], "zorder": 4}
            line_style |= {"markersize": size, "markerfacecolor": "none"}
        elif kind == "guide":
            line_style |= theme.pen(weight=0.5) | {"color": "0.6", "zorder": 1}
        line_style |= normalize_kwargs(keywords, Line2D)
        axes.plot(*points.T, label=key or None, **line_style)
        finite = points[np.isfinite(points).all(axis=1)]
        if text and len(finite):
            if kind != "points" and len(finite) == 2:
                finite = np.linspace(finite[0], finite[1], 21)[1:-1]
            add_label(axes, finite, text, color="0.25" if kind == "guide" else line_style["color"])
        if key:
            _extend_legend(axes, key)
    return axes


def _extend_legend(ax: Axes, key: str) -> None:
    """The legend so far, with the newest line added."""
    old = ax.get_legend()
    handles: list[Any] = [*old.legend_handles] if old else []
    names = [entry.get_text() for entry in old.get_texts()] if old else []
    show_as_typed(ax.legend([*handles, ax.lines[-1]], [*names, key], loc="best").get_texts())
