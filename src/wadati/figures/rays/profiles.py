"""Velocity profiles with their bands, and the curves that they came from."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wadati._core.checks import positive
from wadati._core.text import printable
from wadati.errors import InputError
from wadati.figures.base.style import canvas, panels, set_title, show_as_typed
from wadati.inversion import TravelTimeCurve, VelocityProfile
from wadati.rays import Model

Profiles = VelocityProfile | Mapping[str, VelocityProfile]
Curves = TravelTimeCurve | Mapping[str, TravelTimeCurve]

_STOPS = {"low-velocity-zone": "low-velocity zone below"}


def _named(things: Any, kind: type) -> dict[str, Any]:
    named = dict(things) if isinstance(things, Mapping) else {"": things}
    if not named or not all(isinstance(thing, kind) for thing in named.values()):
        raise InputError(f"Give a {kind.__name__}, or a dictionary of them by name.")
    return named


def _legend(ax: Axes, entries: dict[str, Any]) -> None:
    shown = {name: artist for name, artist in entries.items() if name}
    if shown:
        show_as_typed(ax.legend(shown.values(), shown.keys(), loc="best").get_texts())


def _unit(km_per_degree: float | None) -> tuple[float, str]:
    if km_per_degree is None:
        return 1.0, "Distance (km)"
    return positive(km_per_degree, "km_per_degree"), "Distance (°)"


def _shade(pen: dict[str, Any]) -> dict[str, Any]:
    return {"color": pen["color"], "alpha": 0.17, "linewidth": 0, "gid": "band"}


def _depth_axis(ax: Axes, profiles: dict[str, VelocityProfile], room: float = 1.03) -> int:
    """Depth runs down the page and height up it. Gives the sign that turns depth into either."""
    if len({profile.atmosphere for profile in profiles.values()}) > 1:
        raise InputError("An atmosphere and the ground need separate axes.")
    sense = -1 if next(iter(profiles.values())).atmosphere else 1
    levels = np.concatenate([sense * profile._fine.depth_km for profile in profiles.values()])
    limits = min(levels.min(), 0), max(room * levels.max(), 1e-3)
    ax.set(ylim=limits[::-sense], ylabel="Depth (km)" if sense > 0 else "Height (km)")
    return sense


def plot_profile(
    profiles: Profiles,
    *,
    model: Model | None = None,
    phase: str = "P",
    title: str = "",
    ax: Axes | None = None,
    style: str = "paper",
) -> Axes:
    """Draw speed against depth with its confidence band, for one profile or several named ones.

    ``model`` adds that model's ``phase`` for comparison. A profile that stops short is marked.
    """
    named = _named(profiles, VelocityProfile)
    with canvas(ax, style, aspect=1.1) as (ax, theme):
        stopped = any(profile.status != "ok" for profile in named.values())
        sense = _depth_axis(ax, named, 1.3 if stopped else 1.03)
        entries: dict[str, Any] = {}
        bands: dict[str, Any] = {}
        for index, (name, profile) in enumerate(named.items()):
            fine, pen = profile._fine, theme.pen(index, 1.1)
            level = sense * fine.depth_km
            (line,) = ax.plot(fine.velocity_km_s, level, gid="profile", **pen)
            entries[name or ("" if model is None else "inverted")] = line
            if fine.velocity_low_km_s is not None:
                limits = fine.velocity_low_km_s, fine.velocity_high_km_s
                band = ax.fill_betweenx(level, *limits, **_shade(pen))
                bands.setdefault(f"{100 * profile.confidence:g}% band", band)
            if profile.status != "ok":
                look = {"color": pen["color"], "marker": "x", "linestyle": "", "mew": theme.scale}
                reason = _STOPS.get(profile.status, "method fails beyond")
                (bands[reason],) = ax.plot(fine.velocity_km_s[-1], level[-1], gid="stop", **look)
        if model is not None:
            top, bottom = sorted(ax.get_ylim())
            jumps = model.discontinuities_km
            depth = np.union1d(
                np.linspace(top, bottom, 800), jumps[(jumps > top) & (jumps < bottom)]
            )
            speed = np.column_stack([model.speed(phase, depth, above=a) for a in (True, False)])
            look = {"color": theme.muted, "linestyle": (0, (3, 2)), "linewidth": 0.7 * theme.scale}
            (line,) = ax.plot(speed.ravel(), depth.repeat(2), **look)
            entries[printable(model.name) or "model"] = line
        ax.set_xlabel("Speed (km/s)")
        ax.margins(x=0.06)
        _legend(ax, entries | bands)
        set_title(ax, title)
    return ax


def plot_deepest_points(
    profiles: Profiles,
    *,
    km_per_degree: float | None = None,
    title: str = "",
    ax: Axes | None = None,
    style: str = "paper",
) -> Axes:
    """Draw each ray's deepest point against the distance at which it emerges.

    ``km_per_degree`` shows distance in degrees of this length: 111.195 for the Earth.
    """
    named, (unit, across) = _named(profiles, VelocityProfile), _unit(km_per_degree)
    with canvas(ax, style) as (ax, theme):
        sense = _depth_axis(ax, named)
        entries: dict[str, Any] = {}
        bands: dict[str, Any] = {}
        for index, (name, profile) in enumerate(named.items()):
            fine, pen = profile._fine, theme.pen(index, 1.1)
            distance, level = fine.distance_km / unit, sense * fine.depth_km
            (entries[name],) = ax.plot(distance, level, gid="deepest", **pen)
            if fine.depth_error_km is not None:
                limits = level - fine.depth_error_km, level + fine.depth_error_km
                band = ax.fill_between(distance, *limits, **_shade(pen))
                bands.setdefault("± 1 standard error", band)
        ax.set(xlabel=across, ylabel="Deepest point (km)" if sense > 0 else "Highest point (km)")
        ax.set_xlim(left=0)
        _legend(ax, entries | bands)
        set_title(ax, title)
    return ax


def plot_curve(
    curves: Curves,
    *,
    reduction_km_s: float | None = None,
    km_per_degree: float | None = None,
    title: str = "",
    ax: Axes | None = None,
    style: str = "paper",
) -> Axes:
    """Draw one curve, or several named ones, with the readings that each was fitted to.

    Readings that were set aside are crosses. ``reduction_km_s`` draws time less distance over that
    speed, and ``km_per_degree`` shows distance in degrees of that length.
    """
    named, (unit, across) = _named(curves, TravelTimeCurve), _unit(km_per_degree)
    slope = 0 if reduction_km_s is None else 1 / positive(reduction_km_s, "reduction_km_s")
    with canvas(ax, style) as (ax, theme):
        entries: dict[str, Any] = {}
        marks: dict[str, Any] = {}
        for index, (name, curve) in enumerate(named.items()):
            distance, time = curve._trace()
            pen = theme.pen(index, 1.0)
            (entries[name],) = ax.plot(
                distance / unit, time - slope * distance, gid="curve", zorder=3, **pen
            )
            if (readings := curve.readings) is None:
                continue
            x, y = readings.distance_km / unit, readings.time_s - slope * readings.distance_km
            size = theme.scale * (3.2 if len(x) < 60 else 2.2)
            for key, chosen, look in (
                ("readings", readings.used, {"marker": "o", "mfc": "none", "mec": theme.muted}),
                ("set aside", ~readings.used, {"marker": "x", "mec": theme.accent}),
            ):
                if chosen.any():
                    (dots,) = ax.plot(x[chosen], y[chosen], ls="", ms=size, gid=key, **look)
                    marks.setdefault(key, dots)
        up = f"Time − distance / {reduction_km_s:g} km/s (s)" if slope else "Time (s)"
        ax.set(xlabel=across, ylabel=up)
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
    style: str = "paper",
) -> tuple[Axes, ...]:
    """Draw a curve in reduced time, with its readings, beside the profile that it gives."""
    fine = _named(profile, VelocityProfile)[""]._fine
    with panels(ax, style, (1, 2), aspect=0.45, width_ratios=[3, 2]) as (axes, _):
        speed = float(f"{1 / fine.slowness_s_km[len(fine.slowness_s_km) * 2 // 3]:.2g}")
        plot_curve(profile.curve, reduction_km_s=speed, ax=axes[0], style=style)
        plot_profile(profile, model=model, phase=phase, ax=axes[1], style=style)
    return axes
