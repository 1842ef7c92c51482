"""A construction from the side."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wadati._core.checks import floats
from wadati._core.scalars import brief
from wadati._core.text import printable
from wadati.errors import InputError
from wadati.figures.base.labels import add_label
from wadati.figures.base.style import Theme, canvas, set_title
from wadati.figures.location.plan import headline, loci, require, view_of
from wadati.figures.maps import elements
from wadati.geometry import Line, intersect
from wadati.hypocentre import Construction, construct


def _cut(construction: Construction, azimuth_deg: float | None) -> Line:
    places = elements.places_of(construction.stations)
    through = construction.epicentre or places[0]
    chord = construction.depth_chord
    if azimuth_deg is not None:
        way = np.array([np.sin(np.radians(azimuth_deg)), np.cos(np.radians(azimuth_deg))])
    elif chord and chord.length:
        way = floats(chord.end) - floats(chord.start)
    else:
        way = places[np.hypot(*(places - places[0]).T).argmax()] - places[0]
    way = way if way.any() else np.array([1.0, 0])
    return Line(floats(through), direction=way if azimuth_deg is not None or way[0] >= 0 else -way)


def _add_ground(ax: Axes, theme: Theme, left: float, right: float, bottom: float) -> None:
    ax.axhspan(0, bottom, color="0.96", lw=0, zorder=0)
    ax.axhline(0, color=theme.ink, lw=0.8 * theme.scale)
    ax.set(xlim=(left, right), ylim=(bottom, -0.09 * (right - left)), aspect="equal")
    ax.set_yticks([tick for tick in ax.get_yticks() if 0 <= tick <= bottom])
    ax.set_ylabel("Depth (km)")


def plot_section(
    construction: Construction,
    *,
    ax: Axes | None = None,
    style: str = "paper",
    azimuth_deg: float | None = None,
) -> Axes:
    """The upright section through the hypocentre, where each hemisphere is a semicircle.

    By default it runs along the depth chord, so the source is the lowest point of that
    circle's semicircle. Stations are projected on to it.
    """
    require(construction, Construction, "construct")
    cut, size = _cut(construction, azimuth_deg), np.ptp(view_of(construction), axis=0).max()
    origin, way = floats(cut.point), floats(cut.direction)
    along = (elements.places_of(construction.stations) - origin) @ way
    depth = float(construction.depth_km or 0)
    with canvas(ax, style, columns=1.5, aspect=0.85) as (axes, theme):
        ends, bottom = [*along, -depth, depth], depth
        for index, (name, locus) in enumerate(loci(construction).items()):
            hits = [(floats(point) - origin) @ way for point in intersect(cut, locus).points]
            pen = theme.pen(index, 0.85) | {"label": name, "gid": "locus"}
            if len(hits) == 2:
                radius, turn = abs(hits[1] - hits[0]) / 2, np.linspace(0, np.pi, 2001)
                axes.plot(np.mean(hits) + radius * np.cos(turn), radius * np.sin(turn), **pen)
                if radius < size:
                    ends, bottom = ends + hits, max(bottom, radius)
            elif hits and isinstance(locus, Line):
                axes.plot(hits * 2, [0, 10 * (size + depth)], **pen)
        margin = 0.07 * (np.ptp(ends) or size)
        _add_ground(
            axes, theme, min(ends) - margin, max(ends) + margin, max(bottom, 3 * margin) + margin
        )
        look: dict[str, Any] = {
            "color": theme.ink,
            "mfc": "white",
            "ms": 5.5 * theme.scale,
            "zorder": 6,
        }
        axes.plot(along, 0 * along, "^", label="Station, projected", **look)
        for station, place in zip(construction.stations, along, strict=True):
            add_label(axes, (place, 0), printable(station.name), fontsize=0.9 * theme.font_size)
        if construction.depth_km is not None:
            axes.plot([0, 0], [0, depth], color=theme.accent, lw=1.5 * theme.scale)
            axes.plot(0, depth, **elements.star(theme, label="Hypocentre", gid="hypocentre"))
            plumb = np.c_[np.zeros(5), depth * np.linspace(0.3, 0.7, 5)]
            add_label(axes, plumb, f"{brief(depth)} km", color=theme.accent)
        azimuth = np.degrees(np.arctan2(*way)) % 360
        axes.set_xlabel(f"Distance towards azimuth {azimuth:.0f}° (km)")
        elements.add_key(axes, theme)
        set_title(axes, elements.wrapped(axes, theme, headline(construction)), loc="left")
    return axes


def plot_gradient(
    construction: Construction, *, ax: Axes | None = None, style: str = "paper"
) -> Axes:
    """A gradient crust's curved rays, beside the source that a constant k would give.

    Each station is drawn at its epicentral distance.
    """
    require(construction, Construction, "construct")
    if construction.surface_vp_km_s is None or construction.epicentre is None:
        raise InputError("plot_gradient needs a solved construct(..., gradient_per_s=, vp_vs=).")
    depth, epicentre = float(construction.depth_km or 0), floats(construction.epicentre)
    # Rays are arcs about points at the height where the speed would fall to zero.
    height = float(construction.surface_vp_km_s / construction.gradient_per_s)
    distances = np.hypot(*(elements.places_of(construction.stations) - epicentre).T)
    plain = construct(construction.stations, check=False)
    with canvas(ax, style, columns=1.5, aspect=0.7) as (axes, theme):
        bottom = depth
        for index, (station, distance) in enumerate(
            zip(construction.stations, distances, strict=True)
        ):
            x, z = np.linspace(0, distance, 200), np.linspace(depth, 0, 200)
            if distance > 1e-6 * depth:
                centre = (distance**2 + height**2 - (depth + height) ** 2) / (2 * distance)
                z = np.sqrt((depth + height) ** 2 + x * (2 * centre - x)) - height
            axes.plot(x, z, label=None if index else "Ray", gid="ray", **theme.pen())
            bottom = max(bottom, z.max())
            add_label(axes, (distance, 0), printable(station.name), fontsize=0.9 * theme.font_size)
        axes.plot(distances, 0 * distances, "^", color=theme.ink, ms=5.5 * theme.scale, zorder=6)
        axes.plot(
            0, depth, **elements.star(theme, label=f"Gradient construction, {brief(depth)} km")
        )
        if plain.depth_km is not None and plain.epicentre is not None:
            wrong = float(plain.epicentre.distance(epicentre)), float(plain.depth_km)
            name = f"Constant k, {brief(wrong[1])} km"
            axes.plot(
                *wrong, "o", color=theme.ink, mfc="white", ms=5 * theme.scale, label=name, zorder=7
            )
            bottom = max(bottom, wrong[1])
        margin = 0.06 * distances.max()
        _add_ground(axes, theme, -margin, distances.max() + margin, bottom + margin)
        axes.set_xlabel("Distance from the epicentre (km)")
        speed, gradient = (
            float(construction.surface_vp_km_s),
            float(construction.gradient_per_s or 0),
        )
        axes.set_title(f"$v_P$ = {speed:.2f} + {gradient:g} $z$ km/s", loc="left")
        elements.add_key(axes, theme)
    return axes
