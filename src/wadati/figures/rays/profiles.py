"""Velocity profiles with their bands, and the curves that they came from."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes

from wadati._core.checks import positive
from wadati._core.text import printable
from wadati._core.types import BoolArray
from wadati.errors import InputError
from wadati.figures.base.style import Keywords, canvas, panels, set_title, show_as_typed
from wadati.figures.rays.travel_times import speed_line
from wadati.inversion import TravelTimeCurve, VelocityProfile
from wadati.inversion.curves.base import polyline
from wadati.inversion.profiles.velocity import whole_profile
from wadati.rays import Model

NamedProfiles = VelocityProfile | Mapping[str, VelocityProfile]
NamedCurves = TravelTimeCurve | Mapping[str, TravelTimeCurve]

_Named = TypeVar("_Named", VelocityProfile, TravelTimeCurve)

_STOPS = {"low-velocity-zone": "low-velocity zone below"}


def _named(things: _Named | Mapping[str, _Named], kind: type) -> dict[str, _Named]:
    named = dict(things) if isinstance(things, Mapping) else {"": things}
    if not named or not all(isinstance(thing, kind) for thing in named.values()):
        raise InputError(f"Give a {kind.__name__}, or a dictionary of them by name.")
    return named


def _legend(ax: Axes, entries: dict[str, Artist]) -> None:
    shown = {name: artist for name, artist in entries.items() if name}
    if shown:
        show_as_typed(ax.legend(shown.values(), shown.keys(), loc="best").get_texts())


def _unit(km_per_degree: float | None) -> tuple[float, str]:
    if km_per_degree is None:
        return 1.0, "Distance (km)"
    return positive(km_per_degree, "km_per_degree"), "Distance (°)"


def _shade(pen: Keywords) -> Keywords:
    return {"color": pen["color"], "alpha": 0.17, "linewidth": 0, "gid": "band"}


def _depth_axis(ax: Axes, profiles: dict[str, VelocityProfile], margin: float = 1.03) -> int:
    """Depth runs down the page and height up it. Gives the sign that turns depth into either."""
    if len({profile.atmosphere for profile in profiles.values()}) > 1:
        raise InputError("An atmosphere and the ground need separate axes.")
    sign = -1 if next(iter(profiles.values())).atmosphere else 1
    levels = sign * np.concatenate([whole_profile(each).depth_km for each in profiles.values()])
    limits = min(levels.min(), 0), max(margin * levels.max(), 1e-3)
    ax.set(ylim=limits[::-sign], ylabel="Depth (km)" if sign > 0 else "Height (km)")
    return sign


def plot_profile(
    profiles: NamedProfiles,
    *,
    model: Model | None = None,
    phase: str = "P",
    title: str = "",
    ax: Axes | None = None,
    style: str | None = None,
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
    title : str, optional
        The title, shown as typed.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.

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
    named = _named(profiles, VelocityProfile)
    with canvas(ax, style, aspect=1.1) as (ax, theme):
        stopped = any(profile.status != "ok" for profile in named.values())
        sign = _depth_axis(ax, named, 1.3 if stopped else 1.03)
        entries: dict[str, Artist] = {}
        bands: dict[str, Artist] = {}
        for index, (name, profile) in enumerate(named.items()):
            whole, pen = whole_profile(profile), theme.pen(index, 1.1)
            level = sign * whole.depth_km
            (line,) = ax.plot(whole.velocity_km_s, level, gid="profile", **pen)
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
        ax.set_xlabel("Speed (km/s)")
        ax.margins(x=0.06)
        _legend(ax, entries | bands)
        set_title(ax, title)
    return ax


def plot_deepest_points(
    profiles: NamedProfiles,
    *,
    km_per_degree: float | None = None,
    title: str = "",
    ax: Axes | None = None,
    style: str | None = None,
) -> Axes:
    """Draw each ray's deepest point against the distance at which it emerges.

    Parameters
    ----------
    profiles : VelocityProfile or dict
        One profile, or several by the names that the legend is to show.
    km_per_degree : float, optional
        Show distance in degrees of this length in km: 111.195 for the Earth.
    title : str, optional
        The title, shown as typed.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.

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
    named, (unit, xlabel) = _named(profiles, VelocityProfile), _unit(km_per_degree)
    with canvas(ax, style) as (ax, theme):
        sign = _depth_axis(ax, named)
        entries: dict[str, Artist] = {}
        bands: dict[str, Artist] = {}
        for index, (name, profile) in enumerate(named.items()):
            whole, pen = whole_profile(profile), theme.pen(index, 1.1)
            distance, level = whole.distance_km / unit, sign * whole.depth_km
            (entries[name],) = ax.plot(distance, level, gid="deepest", **pen)
            if whole.depth_error_km is not None:
                limits = level - whole.depth_error_km, level + whole.depth_error_km
                band = ax.fill_between(distance, *limits, **_shade(pen))
                bands.setdefault("± 1 standard error", band)
        ax.set(xlabel=xlabel, ylabel="Deepest point (km)" if sign > 0 else "Highest point (km)")
        ax.set_xlim(left=0)
        _legend(ax, entries | bands)
        set_title(ax, title)
    return ax


def plot_curve(
    curves: NamedCurves,
    *,
    reduction_km_s: float | None = None,
    km_per_degree: float | None = None,
    title: str = "",
    ax: Axes | None = None,
    style: str | None = None,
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
    title : str, optional
        The title, shown as typed.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.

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
    named, (unit, xlabel) = _named(curves, TravelTimeCurve), _unit(km_per_degree)
    slope = 0 if reduction_km_s is None else 1 / positive(reduction_km_s, "reduction_km_s")
    with canvas(ax, style) as (ax, theme):
        entries: dict[str, Artist] = {}
        marks: dict[str, Artist] = {}
        for index, (name, curve) in enumerate(named.items()):
            distance, time = polyline(curve)
            reduced, pen = time - slope * distance, theme.pen(index, 1.0)
            (entries[name],) = ax.plot(distance / unit, reduced, gid="curve", zorder=3, **pen)
            if (readings := curve.readings) is None:
                continue
            x, y = readings.distance_km / unit, readings.time_s - slope * readings.distance_km
            size = theme.scale * (3.2 if len(x) < 60 else 2.2)
            kinds: list[tuple[str, BoolArray, Keywords]] = [
                ("readings", readings.used, {"marker": "o", "mfc": "none", "mec": theme.muted}),
                ("set aside", ~readings.used, {"marker": "x", "mec": theme.accent}),
            ]
            for key, chosen, keywords in kinds:
                if chosen.any():
                    (dots,) = ax.plot(x[chosen], y[chosen], ls="", ms=size, gid=key, **keywords)
                    marks.setdefault(key, dots)
        ylabel = f"Time − distance / {reduction_km_s:g} km/s (s)" if slope else "Time (s)"
        ax.set(xlabel=xlabel, ylabel=ylabel)
        ax.set_xlim(left=0)
        if not slope and ax.dataLim.y0 == 0:
            ax.set_ylim(bottom=0)
        _legend(ax, entries | marks)
        set_title(ax, title)
    return ax


def plot_inversion(
    profile: VelocityProfile,
    *,
    model: Model | None = None,
    phase: str = "P",
    ax: Sequence[Axes] | None = None,
    style: str | None = None,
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
    ax : pair of matplotlib.axes.Axes, optional
        Where to draw; by default side by side in a new figure.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.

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
    whole = whole_profile(_named(profile, VelocityProfile)[""])
    with panels(ax, style, (1, 2), aspect=0.45, width_ratios=[3, 2]) as (axes, _):
        speed = float(f"{1 / whole.slowness_s_km[len(whole.slowness_s_km) * 2 // 3]:.2g}")
        plot_curve(profile.curve, reduction_km_s=speed, ax=axes[0], style=style)
        plot_profile(profile, model=model, phase=phase, ax=axes[1], style=style)
    return axes
