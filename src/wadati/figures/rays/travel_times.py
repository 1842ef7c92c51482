"""Travel-time curves, plain and reduced, and a model's speeds against depth."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from wadati._core.checks import numbers
from wadati._core.text import printable
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.figures.base.labels import add_label
from wadati.figures.base.style import canvas, set_title, show_as_typed
from wadati.rays import Branch, Model

_PENS = (("direct", "turning"), ("reflected",), ("head",))
_MOST_LABELS = 4
_MOST_PENS = 6


def plot_travel_times(
    branches: Sequence[Branch] | Mapping[str, Sequence[Branch]],
    *,
    reduction_km_s: float | None = None,
    readings: tuple[ArrayLike, ArrayLike] | None = None,
    span_km: tuple[float, float] | None = None,
    km_per_degree: float | None = None,
    title: str = "",
    ax: Axes | None = None,
    style: str | None = None,
) -> Axes:
    """Draw every branch of one travel-time curve, or of several named ones.

    One curve has a pen for each kind of ray, thinner on retrograde branches. Several curves have a
    pen each for their first arrivals, and faint lines for the later ones.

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
    title : str, optional
        A title, shown as typed.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.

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
    curves = dict(branches) if isinstance(branches, Mapping) else {"": branches}
    slope, unit = _reduction_slowness(reduction_km_s), km_per_degree or 1.0
    low, high = (-np.inf, np.inf) if span_km is None else span_km
    with canvas(ax, style, columns=1.5, aspect=0.66) as (axes, theme):

        def draw(points: FloatArray, **pen: Any) -> Line2D:
            return axes.plot(points[0] / unit, points[1] - slope * points[0], **pen)[0]

        entries: dict[str, Line2D] = {}
        for index, (name, curve) in enumerate(curves.items()):
            if len(curves) > 1:
                pen = theme.pen(index, 1.1)
                later = theme.pen(index, 0.5) | {"linestyle": "-", "alpha": 0.45}
                faint = draw(_polyline(curve, low, high), gid="later", **later)
                entries[name] = draw(_first_arrivals(curve, low, high), gid="first", **pen)
                if index == len(curves) - 1:
                    entries["later arrivals"] = faint
                continue
            for number, label, kinds in pens_for(branch.kind for branch in curve):
                for retrograde in (False, True):
                    chosen = [b for b in curve if b.kind in kinds and b.retrograde == retrograde]
                    points = _polyline(chosen, low, high)
                    if points.size:
                        pen = theme.pen(number, 0.7 if retrograde else 1.1)
                        entries.setdefault(label, draw(points, gid=label, **pen))
        if readings is not None:
            x, time = (numbers(values, "readings") for values in readings)
            if x.shape != time.shape:
                raise InputError(f"readings has {x.size} distances and {time.size} times.")
            marks = {"mfc": "white", "mec": theme.ink, "ms": 3.2 * theme.scale}
            entries["readings"] = draw(np.array([x, time]), marker="o", ls="none", **marks)
        _label_axes(axes, "Time", reduction_km_s, title, "°" if km_per_degree else "km")
        if reduction_km_s is None and axes.dataLim.x0 == 0:
            axes.set_ylim(bottom=0)
        if span_km is not None and high > low:
            axes.set_xlim(low / unit, high / unit)
        if len(entries) > 1:
            legend = axes.legend(entries.values(), entries.keys(), loc="best")
            show_as_typed(legend.get_texts())
    return axes


def plot_time_table(
    depth_km: ArrayLike,
    distance_km: ArrayLike,
    time_s: ArrayLike,
    *,
    quantity: str = "Time",
    reduction_km_s: float | None = None,
    title: str = "",
    ax: Axes | None = None,
    style: str | None = None,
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
    quantity : str, optional
        What the times are, as in ``"S-P time"``.
    reduction_km_s : float, optional
        Draw reduced time: time less distance over this speed.
    title : str, optional
        A title, shown as typed.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.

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
    distance, times = distance.ravel(), np.asarray(time_s, dtype=float)
    if times.shape != (len(depth), len(distance)):
        raise InputError(
            f"time_s has shape {times.shape}; it needs a row for each of {len(depth)} depths and "
            f"a column for each of {len(distance)} distances."
        )
    times = times - _reduction_slowness(reduction_km_s) * distance
    with canvas(ax, style, columns=1.5, aspect=0.66) as (ax, theme):
        _label_axes(ax, quantity, reduction_km_s, title, "km")
        if np.ptp(distance) == 0:
            order = np.argsort(depth)
            ax.plot(depth[order], times[order, 0], marker="o", ms=2.5 * theme.scale, **theme.pen())
            ax.set_xlabel(f"Depth of the source (km), at a distance of {distance[0]:g} km")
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
            if len(named) <= _MOST_LABELS:
                pen["linestyle"] = "-"
                _label_curve(ax, distance[order], times[:, order], int(row), text, pen["color"])
            ax.plot(distance[order], times[row, order], label=text, **pen)
        if len(named) > _MOST_LABELS:
            ax.legend(title="Depth", loc="best")
        if reduction_km_s is None and distance.min() == 0:
            ax.set_ylim(bottom=0)
    return ax


def plot_model(
    model: Model,
    *,
    max_depth_km: float | None = None,
    ax: Axes | None = None,
    style: str | None = None,
) -> Axes:
    """Draw P and S speed against depth.

    Parameters
    ----------
    model : Model
        The speeds. Its name is the title.
    max_depth_km : float, optional
        The depth to stop at; by default the model's last row, or a little below a last layer's top.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Examples
    --------
    >>> plot_model(Model([0, 30, 30], vp=[5.5, 6.6, 7.9]), max_depth_km=50).get_xlabel()
    'Speed (km/s)'
    """
    top, bottom = model.depth_range_km
    if max_depth_km is not None:
        bottom = float(numbers(max_depth_km, "max_depth_km"))
    elif bottom == top or bottom in model.discontinuities_km:
        bottom = min(bottom + max(0.3 * (bottom - top), 10), model.radius_km or np.inf)
    if bottom <= top:
        raise InputError(f"max_depth_km is {bottom:g}; the model starts at {top:g} km.")
    with canvas(ax, style, aspect=1.15) as (ax, theme):
        for index, phase in enumerate(model.phases):
            points = speed_line(model, phase, top, bottom, 1500)[1:-1]
            pen = theme.pen(index, 1.1)
            ax.plot(*points.T, gid=phase, **pen)
            anchors = points[len(points) // 5 : len(points) // 2]
            add_label(ax, anchors, rf"$v_\mathrm{{{phase}}}$", maths=True, color=pen["color"])
        ax.set(xlabel="Speed (km/s)", ylabel="Depth (km)", ylim=(bottom, top))
        ax.margins(x=0.1)
        set_title(ax, printable(model.name))
    return ax


def speed_line(model: Model, phase: str, top: float, bottom: float, count: int) -> FloatArray:
    """Rows of (speed, depth), just above and below ``count`` even depths and each discontinuity."""
    jumps = model.discontinuities_km
    depth = np.union1d(np.linspace(top, bottom, count), jumps[(jumps > top) & (jumps < bottom)])
    speed = np.column_stack([model.speed(phase, depth, above=a) for a in (True, False)])
    return np.column_stack([speed.ravel(), depth.repeat(2)])


def pens_for(kinds: Iterable[str]) -> list[tuple[int, str, list[str]]]:
    """For the kinds of ray present: each pen's number, its legend and the kinds that it draws."""
    present = set(kinds)
    groups = [[kind for kind in group if kind in present] for group in _PENS]
    return [(number, " or ".join(group), group) for number, group in enumerate(groups) if group]


def _reduction_slowness(reduction_km_s: float | None) -> float:
    if reduction_km_s is None:
        return 0.0
    if not numbers(reduction_km_s, "The reduction speed") > 0:
        raise InputError(
            f"The reduction speed is {reduction_km_s:g}; it must be positive, in km/s."
        )
    return 1 / reduction_km_s


def _polyline(branches: Sequence[Branch], low: float, high: float) -> FloatArray:
    """The branches' points within a span, with NaN only where one does not lead on to the next."""
    pieces, end = [np.empty((2, 0))], None
    for branch in branches:
        points = np.array([branch.distance_km, branch.time_s])
        order = np.argsort(points[0])
        x = np.clip(points[0], low, high)
        if x.min() == x.max():
            continue
        if end is not None and not np.allclose(end, points[:, 0]):
            pieces.append(np.full((2, 1), np.nan))
        pieces.append(np.array([x, np.interp(x, *points[:, order])]))
        end = points[:, -1]
    return np.hstack(pieces)


def _first_arrivals(branches: Sequence[Branch], low: float, high: float) -> FloatArray:
    """The lower envelope of the branches within a span, with NaN across shadow zones."""
    x = np.unique(np.clip(np.concatenate([[], *(b.distance_km for b in branches)]), low, high))
    x = np.union1d(x, (x[:-1] + x[1:]) / 2)
    time = np.full(len(x), np.nan)
    for branch in branches:
        order = np.argsort(branch.distance_km)
        points = branch.distance_km[order], branch.time_s[order]
        time = np.fmin(time, np.interp(x, *points, left=np.nan, right=np.nan))
    return np.array([x, time])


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


def _label_axes(ax: Axes, quantity: str, reduction: float | None, title: str, unit: str) -> None:
    less = "" if reduction is None else f" − distance / ({reduction:g} km/s)"
    ax.set_xlabel(f"Distance ({unit})")
    show_as_typed([ax.set_ylabel(f"{quantity}{less} (s)")])
    ax.margins(x=0)
    set_title(ax, title)
