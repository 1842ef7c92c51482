"""Travel-time curves, plain and reduced, and a model's speeds against depth."""

from collections.abc import Mapping, Sequence, Sized
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from wadati._core.checks import numbers, positive
from wadati._core.text import printable
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.figures.base.checks import numbers_with_gaps, require_result
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.labels import add_label
from wadati.figures.base.legends import add_key, show_legend
from wadati.figures.base.style import Keywords, canvas
from wadati.figures.base.text import TextLike, as_text, symbol
from wadati.figures.base.titles import name_axes, set_title
from wadati.figures.rays.branch_lines import named_curves, strokes_by_curve, strokes_by_kind
from wadati.figures.rays.graph_parts import start_at_zero
from wadati.rays import Branch, Model

_MOST_LABELS = 4
_MOST_PENS = 6


def plot_travel_times(
    branches: Sequence[Branch] | Mapping[Any, Sequence[Branch]],
    *,
    reduction_km_s: float | None = None,
    readings: tuple[ArrayLike, ArrayLike] | None = None,
    span_km: tuple[float, float] | None = None,
    km_per_degree: float | None = None,
    title: TextLike | None = None,
    legend: bool = True,
    ax: Axes | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Draw every branch of one travel-time curve, or of several named ones.

    One curve has a pen for each kind of ray, thinner on retrograde branches. Several curves have a
    pen each for their first arrivals, and faint lines for the later ones. S has other pens than P.

    Parameters
    ----------
    branches : sequence of Branch, or mapping of str to such sequences
        What :meth:`Model.branches` gave, for one curve or for several by name.
    reduction_km_s : float, optional
        Draw reduced time: time less distance over this speed, which spreads the branches out.
    readings : pair of array_like, optional
        Observed distances in km and times in s, drawn as circles.
    span_km : pair of float, optional
        The least and greatest distance to show.
    km_per_degree : float, optional
        Show distance in degrees of this length: 111.195 for the Earth.
    title : str, Math or sympy.Expr, optional
        The text above the axes.
    legend : bool, optional
        Whether to show the legend.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    **keywords : dict
        Properties of the curves' lines, such as ``color``, ``linewidth`` or ``linestyle``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> crust = Model.from_layers([0, 30], vp=[6, 8], flat=True)
    >>> plot_travel_times(crust.branches("P", 0, 300), reduction_km_s=8).get_ylabel()
    'Time − distance / (8 km/s) (s)'
    """
    curves, own = named_curves(branches), checked_keywords(keywords, Line2D)
    slope = _reduction_slowness(reduction_km_s)
    unit = 1.0 if km_per_degree is None else positive(km_per_degree, "km_per_degree")
    span = np.array([-np.inf, np.inf]) if span_km is None else numbers(span_km, "span_km")
    if span.shape != (2,) or span[0] > span[1]:
        raise InputError(
            f"span_km is {span_km!r:.60}, but must be a least and a greatest distance."
        )
    low, high = span
    if readings is not None:
        if not isinstance(readings, Sized) or len(readings) != 2:
            raise InputError(f"readings is {readings!r:.60}, but must be (distances, times).")
        x, time = (numbers(values, "readings") for values in readings)
        if x.shape != time.shape:
            raise InputError(f"readings has {x.size} distances and {time.size} times.")
    with canvas(ax, style, columns=1.5, aspect=0.66) as (axes, theme):

        def draw(points: FloatArray, pen: Keywords) -> Line2D:
            return axes.plot(points[0] / unit, points[1] - slope * points[0], **pen)[0]

        strokes = strokes_by_curve if len(curves) > 1 else strokes_by_kind
        entries: dict[TextLike, Line2D] = {}
        for name, points, pen in strokes(curves, theme, own, (low, high)):
            entries.setdefault(name, draw(points, pen))
        if readings is not None:
            marks = theme.open_marker(3.2) | {"marker": "o", "linestyle": "none"}
            entries["readings"] = draw(np.array([x, time]), marks)
        _label_axes(axes, "Time", reduction_km_s, title, "°" if km_per_degree else "km")
        if reduction_km_s is None and axes.dataLim.x0 == 0:
            start_at_zero(axes, "y")
        if span_km is not None and high > low:
            axes.set_xlim(low / unit, high / unit)
        for name, line in entries.items() if len(entries) > 1 else ():
            add_key(axes, line, name)
        show_legend(axes, legend)
    return axes


def plot_time_table(
    depth_km: ArrayLike,
    distance_km: ArrayLike,
    time_s: ArrayLike,
    *,
    quantity: TextLike = "Time",
    reduction_km_s: float | None = None,
    title: TextLike | None = None,
    legend: bool = True,
    ax: Axes | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Draw a table of times, with a row for each depth, as one labelled curve for each depth.

    Of many curves, six are named and the rest are faint. A table of a single distance is
    drawn against depth.

    Parameters
    ----------
    depth_km : array_like
        The source depth of each row.
    distance_km : array_like
        The distance of each column.
    time_s : array_like
        The times; NaN leaves a gap.
    quantity : str, Math or sympy.Expr, optional
        What the times are, as in ``"S-P time"``.
    reduction_km_s : float, optional
        Draw reduced time: time less distance over this speed.
    title : str, Math or sympy.Expr, optional
        The text above the axes.
    legend : bool, optional
        Whether to show the legend.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    **keywords : dict
        Properties of the curves' lines, such as ``color``, ``linewidth`` or ``linestyle``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If the table's shape does not fit the depths and distances.

    Examples
    --------
    >>> times = [[0.0, 6.67], [5.0, 8.33]]
    >>> plot_time_table([0, 30], [0, 40], times, quantity="S-P time").get_ylabel()
    'S-P time (s)'
    """
    depth, distance = numbers(depth_km, "depth_km").ravel(), numbers(distance_km, "distance_km")
    distance, times = distance.ravel(), numbers_with_gaps(time_s, "time_s")
    if not times.size:
        raise InputError("time_s is empty. Give at least one depth and one distance.")
    if times.shape != (len(depth), len(distance)):
        raise InputError(
            f"time_s has shape {times.shape}; it needs a row for each of {len(depth)} depths and "
            f"a column for each of {len(distance)} distances."
        )
    own = checked_keywords(keywords, Line2D)
    times = times - _reduction_slowness(reduction_km_s) * distance
    with canvas(ax, style, columns=1.5, aspect=0.66) as (ax, theme):
        _label_axes(ax, quantity, reduction_km_s, title, "km")
        if np.ptp(distance) == 0:
            order = np.argsort(depth)
            dots: Keywords = theme.pen() | {"marker": "o", "markersize": 2.5 * theme.scale}
            ax.plot(depth[order], times[order, 0], **dots | own)
            name_axes(ax, f"Depth of the source (km), at a distance of {distance[0]:g} km")
            ax.margins(x=0.03)
            return ax
        order = np.argsort(distance)
        targets = np.linspace(depth.min(), depth.max(), _MOST_PENS)
        named = np.unique(np.abs(depth[:, None] - targets).argmin(axis=0))
        named = named if len(depth) > _MOST_PENS else np.arange(len(depth))
        for row in np.setdiff1d(np.arange(len(depth)), named):
            ax.plot(distance[order], times[row, order], color=theme.faint, lw=0.3 * theme.scale)
        for index, row in enumerate(named):
            pen, text = theme.pen(index), f"{depth[row]:g} km"
            pen |= own if len(named) > _MOST_LABELS else {"linestyle": "-"} | own
            if len(named) <= _MOST_LABELS:
                _label_curve(ax, distance[order], times[:, order], int(row), text, pen["color"])
            pen.setdefault("label", text)
            ax.plot(distance[order], times[row, order], **pen)
        if len(named) > _MOST_LABELS:
            show_legend(ax, legend, title="Depth")
        if reduction_km_s is None and distance.min() == 0:
            start_at_zero(ax, "y")
    return ax


def plot_model(
    model: Model,
    *,
    max_depth_km: float | None = None,
    title: TextLike | None = None,
    ax: Axes | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Draw P and S speed against depth.

    Parameters
    ----------
    model : Model
        The speeds.
    max_depth_km : float, optional
        The depth to stop at; by default the model's last row, or a little below a last layer's top.
    title : str, Math or sympy.Expr, optional
        The text above the axes; by default the model's name, and "" for none.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    **keywords : dict
        Properties of the curves' lines, such as ``color``, ``linewidth`` or ``linestyle``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> plot_model(Model([0, 30, 30], vp=[5.5, 6.6, 7.9]), max_depth_km=50).get_xlabel()
    'Speed (km/s)'
    """
    require_result(model, Model, "load_model")
    (top, bottom), own = model.depth_range_km, checked_keywords(keywords, Line2D)
    if max_depth_km is not None:
        bottom = float(numbers(max_depth_km, "max_depth_km"))
    elif bottom == top or bottom in model.discontinuities_km:
        bottom = min(bottom + max(0.3 * (bottom - top), 10), model.radius_km or np.inf)
    if bottom <= top:
        raise InputError(f"max_depth_km is {bottom:g}; the model starts at {top:g} km.")
    with canvas(ax, style, aspect=1.15) as (ax, theme):
        for phase in model.phases:
            points = speed_line(model, phase, top, bottom, 1500)[1:-1]
            pen: Keywords = theme.wave_pen(phase, weight=1.1) | {"gid": phase} | own
            ax.plot(*points.T, **pen)
            anchors = points[len(points) // 5 : len(points) // 2]
            add_label(ax, anchors, symbol(f"v_{phase}"), color=pen["color"])
        ax.set_ylim(bottom, top)
        name_axes(ax, "Speed (km/s)", "Depth (km)")
        ax.margins(x=0.1)
        set_title(ax, title, usual=printable(model.name))
    return ax


def speed_line(model: Model, phase: str, top: float, bottom: float, count: int) -> FloatArray:
    """Rows of (speed, depth), just above and below ``count`` even depths and each discontinuity."""
    jumps = model.discontinuities_km
    depth = np.union1d(np.linspace(top, bottom, count), jumps[(jumps > top) & (jumps < bottom)])
    speed = np.column_stack([model.speed(phase, depth, above=a) for a in (True, False)])
    return np.column_stack([speed.ravel(), depth.repeat(2)])


def _reduction_slowness(reduction_km_s: float | None) -> float:
    if reduction_km_s is None:
        return 0.0
    if not numbers(reduction_km_s, "The reduction speed") > 0:
        raise InputError(
            f"The reduction speed is {reduction_km_s:g}; it must be positive, in km/s."
        )
    return 1 / reduction_km_s


def _label_curve(
    ax: Axes, x: FloatArray, times: FloatArray, row: int, text: str, colour: str
) -> None:
    """Label a curve where it stands farthest from the others."""
    others = np.delete(times, row, axis=0)
    gap = np.nan_to_num(np.abs(others - times[row]), nan=1e9).min(axis=0, initial=1e9)
    seen = np.isfinite(times[row])
    if seen.any():
        clear = seen & (gap >= 0.8 * gap[seen].max())
        add_label(ax, np.column_stack([x, times[row]])[clear], text, color=colour)


def _label_axes(
    ax: Axes, quantity: TextLike, reduction: float | None, title: TextLike | None, unit: str
) -> None:
    less = "" if reduction is None else f" − distance / ({reduction:g} km/s)"
    name_axes(ax, f"Distance ({unit})", as_text(quantity) + f"{less} (s)")
    ax.margins(x=0)
    set_title(ax, title)
