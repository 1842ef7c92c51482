"""Plain graphs: curves and readings on axes that the user names."""

from collections.abc import Sequence
from itertools import count
from numbers import Integral
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.figures.base.bare_axes import restore_scales
from wadati.figures.base.checks import figure_of, numbers_with_gaps
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.labels import add_label
from wadati.figures.base.legends import add_key, show_legend
from wadati.figures.base.panel_state import GraphSeries, Words, figure_state, state_of
from wadati.figures.base.style import Keywords, Theme, axes_in, canvas, theme_of
from wadati.figures.base.text import TextLike, as_text
from wadati.figures.base.titles import name_axes, set_title
from wadati.figures.base.views import restore_view

_MARKERS = "os^Dvx+"
_MOST_LARGE_MARKERS = 40
_PENS = 6


def set_axes(
    ax: Axes,
    *,
    xlabel: TextLike | None = None,
    ylabel: TextLike | None = None,
    xlim: tuple[float, float] | None = None,
    ylim: tuple[float, float] | None = None,
    title: TextLike | None = None,
    hidden: bool = False,
    style: str | None = None,
) -> Axes:
    """Name the axes and set the view. What is left out stays as it is.

    Parameters
    ----------
    ax : matplotlib.axes.Axes
        The axes to change.
    xlabel, ylabel : str, Math or sympy.Expr, optional
        The name of each axis; "" for none. No later drawing changes it.
    xlim, ylim : (float, float), optional
        The limits of each axis. In falling order they turn it round, as for depth.
    title : str, Math or sympy.Expr, optional
        The text above the axes, in place of any that a plot gave them; "" for none.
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
    if len(axes_in(ax)) > 1:
        raise InputError("set_axes changes one panel. Call it for each.")
    view = {}
    for name, limits in (("xlim", xlim), ("ylim", ylim)):
        if limits is not None:
            view[name] = ends = _numbers(limits, name)
            if ends.shape != (2,) or not np.isfinite(ends).all() or ends[0] == ends[1]:
                raise InputError(f"{name} is {limits!r}, but must be two different numbers.")
    x, y, heading = (None if text is None else as_text(text) for text in (xlabel, ylabel, title))
    with canvas(ax, style) as (axes, _):
        if view:
            restore_view(axes)
            axes.set(**view)
            state_of(axes).has_own_limits = True
        name_axes(axes, x, y, by_user=True)
        if heading is not None:
            set_title(axes, heading, loc="left", y=state_of(axes).title_place.get("y"))
        if hidden:
            restore_scales(axes)  # They are now hidden on purpose, and no graph brings them back.
            axes.set_axis_off()
    return axes


def _numbers(values: ArrayLike, name: str) -> FloatArray:
    return np.atleast_1d(numbers_with_gaps(values, name))


def plot_series(
    x: ArrayLike,
    y: ArrayLike,
    *,
    kind: str = "line",
    pen: int | None = None,
    text: TextLike | None = None,
    key: TextLike | None = None,
    title: TextLike | None = None,
    legend: bool = True,
    ax: Axes | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Draw y against x.

    Parameters
    ----------
    x, y : array_like
        Two rows of equal length. NaN or a mask leaves a gap, and one number stands for a row.
    kind : {"line", "points", "guide"}, optional
        A curve, markers for readings, or a faint reference line.
    pen : int, optional
        The number of the dash, marker and colour. By default each series takes the next.
    text, key : str, Math or sympy.Expr, optional
        The name of the series: beside it, or in the legend. Series with one key share an entry.
    title : str, Math or sympy.Expr, optional
        The text above the axes.
    legend : bool, optional
        Whether to show the legend.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.
    **keywords : dict
        Properties of a ``matplotlib.lines.Line2D``, such as ``color`` or ``linewidth``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If ``x`` and ``y`` are not rows of numbers of equal length, or a keyword is unknown.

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
    if pen is not None and not isinstance(pen, Integral):
        raise InputError(f"pen is {pen!r:.60}, but must be a whole number, such as 0 or 1.")
    points, own = np.column_stack(np.broadcast_arrays(xs, ys)), checked_keywords(keywords, Line2D)
    name, words = as_text(own.pop("label", None) if key is None else key), as_text(text)
    heading = None if title is None else as_text(title)
    with canvas(ax, style) as (axes, theme):
        restore_scales(axes)
        index = _next_pen(axes, kind, name) if pen is None else pen
        look: Keywords = _look(theme, kind, index) | {"gid": kind}
        if kind == "points":
            size = (3.4 if len(points) < _MOST_LARGE_MARKERS else 2.4) * theme.scale
            look |= {"markersize": size, "markerfacecolor": "none"}
        (line,) = axes.plot(*points.T, **look | own)
        series = GraphSeries(line, kind, name, index, set(own))
        finite = points[np.isfinite(points).all(axis=1)]
        if words and len(finite):
            if kind != "points" and len(finite) == 2:
                finite = np.linspace(finite[0], finite[1], 21)[1:-1]
            colour = "0.25" if kind == "guide" else line.get_color()
            series.label = add_label(axes, finite, words, color=colour)
        if pen is None and kind != "guide":
            state_of(axes).series.append(series)
        if axes in (sharing := figure_state(figure_of(axes)).sharing):
            match_pens(sharing)
        line.set_label(str(name) or line.get_label())
        add_key(axes, line, name)
        if name or not legend:
            show_legend(axes, legend)
        set_title(axes, heading, loc="left")
    return axes


def _look(theme: Theme, kind: str, index: int) -> Keywords:
    if kind == "guide":
        return theme.pen(weight=0.5) | {"color": "0.6", "zorder": 1}
    dots = {"linestyle": "", "marker": _MARKERS[index % len(_MARKERS)], "zorder": 4}
    if kind == "points":
        return theme.pen(index, 1.0) | dots
    # When the pens run out they come round again: in grey on paper, and dashed in colour.
    pen, is_again = theme.pen(index, 1.0), index // _PENS % 2
    again = {"color": "0.55"} if len(theme.colours) == 1 else {"linestyle": (0, (5, 2))}
    return pen | {"zorder": 3} | (again if is_again else {})


def _next_pen(ax: Axes, kind: str, name: Words) -> int:
    """A series with a name that is in use carries on with the same pen."""
    for series in state_of(ax).series:
        if name and (series.kind, series.name) == (kind, name):
            return series.pen
    return sum(line.get_gid() == kind for line in ax.lines)


def match_pens(axes: Sequence[Axes]) -> None:
    """Give each name one pen in all these panels, and no pen two names, as one legend needs."""
    every = [(ax, series) for ax in axes for series in state_of(ax).series]
    pens: dict[str, dict[Words, int]] = {series.kind: {} for _, series in every}
    for ax, series in sorted(every, key=lambda pair: not pair[1].name):
        taken = pens[series.kind]
        free = next(index for index in count(series.pen) if index not in taken.values())
        series.pen = taken.setdefault(series.name, free) if series.name else free
        look = _look(theme_of(None, ax), series.kind, series.pen)
        changes = {"color", "linestyle", "marker"} & set(look) - series.own
        series.line.set(**{name: look[name] for name in changes})
        if series.label is not None:
            series.label.set_color(series.line.get_color())
