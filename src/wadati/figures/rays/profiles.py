"""Velocity profiles with their bands, and the curves that they came from."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from wadati._core.text import printable
from wadati.errors import InputError
from wadati.figures.base.checks import require_result
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.panel_state import state_of
from wadati.figures.base.style import Keywords, canvas, panels
from wadati.figures.base.text import TextLike
from wadati.figures.base.titles import name_axes
from wadati.figures.rays.fitted_curves import plot_curve
from wadati.figures.rays.graph_parts import by_name, distance_unit, finish, next_pen, start_at_zero
from wadati.figures.rays.travel_times import speed_line
from wadati.inversion import VelocityProfile
from wadati.inversion.profiles.velocity import whole_profile
from wadati.rays import Model

NamedProfiles = VelocityProfile | Mapping[Any, VelocityProfile]

_STOPS = {"low-velocity-zone": "low-velocity zone below"}


def _shade(pen: Keywords) -> Keywords:
    return {"color": pen["color"], "alpha": 0.17, "linewidth": 0, "gid": "band"}


def _depth_axis(ax: Axes, profiles: dict[TextLike, VelocityProfile], margin: float = 1.03) -> int:
    """Depth runs down the page and height up it. Gives the sign that turns depth into either."""
    if len({profile.atmosphere for profile in profiles.values()}) > 1:
        raise InputError("An atmosphere and the ground need separate axes.")
    sign = -1 if next(iter(profiles.values())).atmosphere else 1
    levels = sign * np.concatenate([whole_profile(each).depth_km for each in profiles.values()])
    limits = min(levels.min(), 0), max(margin * levels.max(), 1e-3)
    if state_of(ax).has_own_limits and not ax.get_autoscaley_on():
        return sign
    if ax.has_data():  # What is there already stays in view.
        limits = min(*limits, *ax.get_ylim()), max(*limits, *ax.get_ylim())
    ax.set_ylim(*limits[::-sign])
    return sign


def plot_profile(
    profiles: NamedProfiles,
    *,
    model: Model | None = None,
    phase: str = "P",
    title: TextLike | None = None,
    legend: bool = True,
    ax: Axes | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Draw speed against depth with its confidence band, for one profile or several named ones.

    A profile that stops short is marked.

    Parameters
    ----------
    profiles : VelocityProfile or dict
        One profile, or several by the names that the legend is to show.
    model : Model, optional
        A model to draw for comparison.
    phase : {"P", "S"}, default "P"
        Which of the model's speeds to draw.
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
    >>> from wadati.inversion import cubic_curve, invert_curve
    >>> profile = invert_curve(cubic_curve(0.2, 1e-6, 150, errors=(1e-3, 1e-8)))
    >>> plot_profile(profile).get_xlabel()
    'Speed (km/s)'
    """
    named, own = by_name(profiles, VelocityProfile), checked_keywords(keywords, Line2D)
    if model is not None:
        require_result(model, Model, "load_model")
        model.speed(phase, model.depth_range_km[0])  # A wrong phase is refused before any drawing.
    with canvas(ax, style, aspect=1.1) as (ax, theme):
        stopped = any(profile.status != "ok" for profile in named.values())
        sign = _depth_axis(ax, named, 1.3 if stopped else 1.03)
        entries: dict[TextLike, Artist] = {}
        bands: dict[TextLike, Artist] = {}
        for name, profile in named.items():
            whole, pen = whole_profile(profile), next_pen(ax, theme, "profile", 1.1) | own
            level = sign * whole.depth_km
            (line,) = ax.plot(whole.velocity_km_s, level, **pen)
            entries[name or ("" if model is None else "inverted")] = line
            low, high = whole.velocity_low_km_s, whole.velocity_high_km_s
            if low is not None and high is not None:
                band = ax.fill_betweenx(level, low, high, **_shade(pen))
                bands.setdefault(f"{100 * profile.confidence:g}% band", band)
            if profile.status != "ok":
                cross = {"color": pen["color"], "mew": theme.scale, "gid": "stop"}
                reason = _STOPS.get(profile.status, "method fails beyond")
                (bands[reason],) = ax.plot(whole.velocity_km_s[-1], level[-1], "x", **cross)
        if model is not None:
            top, bottom = sorted(ax.get_ylim())
            points = speed_line(model, phase, top, bottom, 800)
            (line,) = ax.plot(*points.T, color=theme.muted, ls=(0, (3, 2)), lw=0.7 * theme.scale)
            entries[printable(model.name) or "model"] = line
        name_axes(ax, "Speed (km/s)", "Depth (km)" if sign > 0 else "Height (km)")
        ax.margins(x=0.06)
        finish(ax, entries | bands, legend, title)
    return ax


def plot_deepest_points(
    profiles: NamedProfiles,
    *,
    km_per_degree: float | None = None,
    title: TextLike | None = None,
    legend: bool = True,
    ax: Axes | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Draw each ray's deepest point against the distance at which it emerges.

    Parameters
    ----------
    profiles : VelocityProfile or dict
        One profile, or several by the names that the legend is to show.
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
    >>> from wadati.inversion import cubic_curve, invert_curve
    >>> profile = invert_curve(cubic_curve(0.2, 1e-6, 150, errors=(1e-3, 1e-8)))
    >>> plot_deepest_points(profile).get_ylabel()
    'Deepest point (km)'
    """
    named, (unit, xlabel) = by_name(profiles, VelocityProfile), distance_unit(km_per_degree)
    own = checked_keywords(keywords, Line2D)
    with canvas(ax, style) as (ax, theme):
        sign = _depth_axis(ax, named)
        entries: dict[TextLike, Artist] = {}
        bands: dict[TextLike, Artist] = {}
        for name, profile in named.items():
            whole, pen = whole_profile(profile), next_pen(ax, theme, "deepest", 1.1) | own
            distance, level = whole.distance_km / unit, sign * whole.depth_km
            (entries[name],) = ax.plot(distance, level, **pen)
            if whole.depth_error_km is not None:
                limits = level - whole.depth_error_km, level + whole.depth_error_km
                band = ax.fill_between(distance, *limits, **_shade(pen))
                bands.setdefault("± 1 standard error", band)
        name_axes(ax, xlabel, "Deepest point (km)" if sign > 0 else "Highest point (km)")
        start_at_zero(ax, "x")
        finish(ax, entries | bands, legend, title)
    return ax


def plot_inversion(
    profile: VelocityProfile,
    *,
    model: Model | None = None,
    phase: str = "P",
    title: TextLike | None = None,
    legend: bool = True,
    ax: Sequence[Axes] | None = None,
    style: str | None = None,
    **keywords: Any,
) -> tuple[Axes, ...]:
    """Draw a curve in reduced time, with its readings, beside the profile that it gives.

    Parameters
    ----------
    profile : VelocityProfile
        The result of ``invert_curve``, which holds its curve.
    model : Model, optional
        A model to draw for comparison.
    phase : {"P", "S"}, default "P"
        Which of the model's speeds to draw.
    title : str, Math or sympy.Expr, optional
        The text above the first panel.
    legend : bool, optional
        Whether to show the legends.
    ax : pair of matplotlib.axes.Axes, optional
        Where to draw; by default side by side in a new figure.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    **keywords : dict
        Properties of the curves' lines, such as ``color``, ``linewidth`` or ``linestyle``.

    Returns
    -------
    tuple of matplotlib.axes.Axes
        The curve's axes and the profile's.

    Examples
    --------
    >>> from wadati.inversion import cubic_curve, invert_curve
    >>> profile = invert_curve(cubic_curve(0.2, 1e-6, 150, errors=(1e-3, 1e-8)))
    >>> [ax.get_xlabel() for ax in plot_inversion(profile)]
    ['Distance (km)', 'Speed (km/s)']
    """
    whole = whole_profile(by_name(profile, VelocityProfile)[""])
    shared: Keywords = checked_keywords(keywords, Line2D) | {"style": style, "legend": legend}
    with panels(ax, style, (1, 2), aspect=0.45, width_ratios=[3, 2]) as (axes, _):
        speed = float(f"{1 / whole.slowness_s_km[len(whole.slowness_s_km) * 2 // 3]:.2g}")
        plot_profile(profile, model=model, phase=phase, ax=axes[1], **shared)
        plot_curve(profile.curve, reduction_km_s=speed, title=title, ax=axes[0], **shared)
    return axes
