"""Fitted travel-time curves, with their readings."""

from collections.abc import Mapping
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from wadati._core.checks import positive
from wadati._core.types import BoolArray
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.style import Keywords, canvas
from wadati.figures.base.text import TextLike
from wadati.figures.base.titles import name_axes
from wadati.figures.rays.graph_parts import by_name, distance_unit, finish, next_pen, start_at_zero
from wadati.inversion import TravelTimeCurve
from wadati.inversion.curves.base import polyline

NamedCurves = TravelTimeCurve | Mapping[Any, TravelTimeCurve]


def plot_curve(
    curves: NamedCurves,
    *,
    reduction_km_s: float | None = None,
    km_per_degree: float | None = None,
    title: TextLike | None = None,
    legend: bool = True,
    ax: Axes | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Draw one curve, or several named ones, with the readings that each was fitted to.

    Readings that were set aside are crosses.

    Parameters
    ----------
    curves : TravelTimeCurve or dict
        One curve, or several by the names that the legend is to show.
    reduction_km_s : float, optional
        Draw reduced time: time less distance over this speed, in km/s.
    km_per_degree : float, optional
        Show distance in degrees of this length in km: 111.195 for the Earth.
    title : str, Math or sympy.Expr, optional
        The text above the axes.
    legend : bool, optional
        Whether to show the legend.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    **keywords : dict
        Properties of the curves' lines, such as ``color``, ``linewidth`` or ``linestyle``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> from wadati.inversion import cubic_curve
    >>> plot_curve(cubic_curve(0.2, 1e-6, 150), reduction_km_s=6).get_ylabel()
    'Time − distance / 6 km/s (s)'
    """
    named, (unit, xlabel) = by_name(curves, TravelTimeCurve), distance_unit(km_per_degree)
    slope = 0 if reduction_km_s is None else 1 / positive(reduction_km_s, "reduction_km_s")
    own = checked_keywords(keywords, Line2D)
    with canvas(ax, style) as (ax, theme):
        entries: dict[TextLike, Artist] = {}
        marks: dict[TextLike, Artist] = {}
        for name, curve in named.items():
            distance, time = polyline(curve)
            reduced, pen = time - slope * distance, next_pen(ax, theme, "curve", 1.0) | own
            pen.setdefault("zorder", 3)
            (entries[name],) = ax.plot(distance / unit, reduced, **pen)
            if (readings := curve.readings) is None:
                continue
            x, y = readings.distance_km / unit, readings.time_s - slope * readings.distance_km
            size = theme.scale * (3.2 if len(x) < 60 else 2.2)
            kinds: list[tuple[str, BoolArray, Keywords]] = [
                ("readings", readings.used, {"marker": "o", "mfc": "none", "mec": theme.muted}),
                ("set aside", ~readings.used, {"marker": "x", "mec": theme.accent}),
            ]
            for key, chosen, look in kinds:
                if chosen.any():
                    (dots,) = ax.plot(x[chosen], y[chosen], ls="", ms=size, gid=key, **look)
                    marks.setdefault(key, dots)
        ylabel = f"Time − distance / {reduction_km_s:g} km/s (s)" if slope else "Time (s)"
        name_axes(ax, xlabel, ylabel)
        start_at_zero(ax, "x")
        if not slope and ax.dataLim.y0 == 0:
            start_at_zero(ax, "y")
        finish(ax, entries | marks, legend, title)
    return ax
