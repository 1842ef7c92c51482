"""A construction from the side."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from wadati._core.checks import floats, scalar
from wadati._core.scalars import brief
from wadati._core.text import printable
from wadati.errors import InputError
from wadati.figures.base.basemap.signs import signs_of
from wadati.figures.base.checks import require_result
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.labels import add_label
from wadati.figures.base.legends import add_key, show_legend
from wadati.figures.base.style import Keywords, Theme, canvas, name_axes, set_title
from wadati.figures.base.subjects import corners_of
from wadati.figures.base.text import Math, TextLike
from wadati.figures.location.construction_parts import headline, named_loci, with_italic_k
from wadati.figures.maps import elements
from wadati.geometry import Line, intersect
from wadati.hypocentre import Construction, construct

_GROUND_REACH = 100
"""The ground is shaded to so many sizes of the view, which may be made deeper."""
_FARTHEST_STATION = 0.25
"""Beside a map, a station further beyond the semicircles, as a share of their span, is left out."""


class _DepthLocator(MaxNLocator):
    """Round depths, with none above the ground."""

    def tick_values(self, vmin: float, vmax: float) -> Sequence[float]:
        return [tick for tick in super().tick_values(vmin, vmax) if tick >= 0]


def _section_line(construction: Construction, azimuth_deg: float | None) -> Line:
    """With no azimuth, it runs eastwards: along the depth chord, or to the furthest station."""
    positions, chord = elements.positions_of(construction.stations), construction.depth_chord
    through = floats(construction.epicentre or positions[0])
    if azimuth_deg is not None:
        azimuth = np.radians(float(scalar(azimuth_deg, "azimuth_deg")))
        return Line(through, direction=np.array([np.sin(azimuth), np.cos(azimuth)]))
    if chord and chord.length:
        direction = floats(chord.end) - floats(chord.start)
    else:
        direction = positions[np.hypot(*(positions - positions[0]).T).argmax()] - positions[0]
    direction = direction if direction.any() else np.array([1.0, 0])
    return Line(through, direction=direction if direction[0] >= 0 else -direction)


def _add_ground(ax: Axes, theme: Theme, left: float, right: float, bottom: float) -> None:
    ax.axhspan(0, _GROUND_REACH * max(bottom, right - left), color="0.96", lw=0, zorder=0)
    ax.axhline(0, color=theme.ink, lw=0.8 * theme.scale)
    ax.set(xlim=(left, right), ylim=(bottom, -0.09 * (right - left)), aspect="equal")
    ax.xaxis.set_major_locator(MaxNLocator(7, steps=[1, 2, 5, 10]))
    ax.yaxis.set_major_locator(_DepthLocator(nbins="auto", steps=[1, 2, 5, 10]))
    name_axes(ax, y="Depth (km)")


def plot_section(
    construction: Construction,
    *,
    ax: Axes | None = None,
    style: str | None = None,
    azimuth_deg: float | None = None,
    title: TextLike | None = None,
    legend: bool = True,
    **keywords: Any,
) -> Axes:
    """Draw the vertical section through the hypocentre, in which each hemisphere is a semicircle.

    Stations are projected on to the section. Beside a map, which shows them all, the view leaves
    out any that is far from the circles.

    Parameters
    ----------
    construction : Construction
        The result of ``construct``. One that failed is drawn as far as it got, under the reason.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    azimuth_deg : float, optional
        The section's direction, in degrees clockwise from north. By default it runs along the
        depth chord, so the source is the lowest point of that circle's semicircle.
    title : str, Math or sympy.Expr, optional
        Replaces the text at the top. ``""`` leaves it out.
    legend : bool, optional
        Whether to show the legend.
    **keywords : dict
        Properties of the semicircles, such as ``color`` or ``linewidth``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> import wadati
    >>> construction = wadati.construct(wadati.load_example("gifu-1925")[0])
    >>> plot_section(construction, azimuth_deg=90).get_xlabel()
    'Distance towards azimuth 90° (km)'
    """
    require_result(construction, Construction, "construct")
    keywords = checked_keywords(keywords, Line2D)
    line = _section_line(construction, azimuth_deg)
    size = np.ptp(corners_of(construction.sketch), axis=0).max()
    origin, direction = floats(line.point), floats(line.direction)
    along = (elements.positions_of(construction.stations) - origin) @ direction
    depth = float(construction.depth_km or 0)
    with canvas(ax, style, columns=1.5, aspect=0.85) as (axes, theme):
        ends, bottom = floats([-depth, depth]), depth
        for index, (name, locus) in enumerate(named_loci(construction).items()):
            points = intersect(line, locus).points
            crossings = [(floats(point) - origin) @ direction for point in points]
            pen: Keywords = theme.pen(index, 0.85) | {"label": name, "gid": "locus"} | keywords
            if len(crossings) == 2:
                centre, radius = np.mean(crossings), float(np.ptp(crossings)) / 2
                angle = np.linspace(0, np.pi, 2001)
                axes.plot(centre + radius * np.cos(angle), radius * np.sin(angle), **pen)
                if radius < size:
                    ends, bottom = np.append(ends, crossings), max(bottom, radius)
            elif crossings and isinstance(locus, Line):
                axes.plot(crossings * 2, [0, 10 * (size + depth)], **pen)
        is_beside_map = any(map(signs_of, axes.figure.axes))
        is_cropped = is_beside_map and len(ends) > 2 and depth
        reach = (0.5 + _FARTHEST_STATION) * np.ptp(ends) if is_cropped else np.inf
        ends = np.append(ends, along[np.abs(along - (min(ends) + max(ends)) / 2) < reach])
        margin = 0.07 * (np.ptp(ends) or size)
        bottom = max(bottom, 3 * margin) + margin
        _add_ground(axes, theme, min(ends) - margin, max(ends) + margin, bottom)
        marker = theme.open_marker(5.5)
        axes.plot(along, 0 * along, "^", label="Station, projected", zorder=6, **marker)
        for station, position in zip(construction.stations, along, strict=True):
            add_label(axes, (position, 0), printable(station.name), fontsize=0.9 * theme.font_size)
        if construction.depth_km is not None:
            axes.plot([0, 0], [0, depth], color=theme.accent, lw=1.5 * theme.scale)
            star = elements.source_marker(theme)
            axes.plot(0, depth, label="Hypocentre", gid="hypocentre", **star)
            vertical = np.c_[np.zeros(5), depth * np.linspace(0.3, 0.7, 5)]
            add_label(axes, vertical, f"{brief(depth)} km", color=theme.accent)
        azimuth = np.degrees(np.arctan2(*direction)) % 360
        name_axes(axes, f"Distance towards azimuth {azimuth:.0f}° (km)")
        show_legend(axes, legend, where="below")
        usual = "Vertical section" if is_beside_map else with_italic_k(headline(construction))
        set_title(axes, title, usual=usual, loc="left")
    return axes


def plot_gradient(
    construction: Construction,
    *,
    ax: Axes | None = None,
    style: str | None = None,
    title: TextLike | None = None,
    legend: bool = True,
    **keywords: Any,
) -> Axes:
    """Draw a gradient crust's curved rays, beside the source that a constant k would give.

    Each station is drawn at its epicentral distance.

    Parameters
    ----------
    construction : Construction
        The result of ``construct`` with ``gradient_per_s`` and ``vp_vs``.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    title : str, Math or sympy.Expr, optional
        Replaces the text at the top. ``""`` leaves it out.
    legend : bool, optional
        Whether to show the legend.
    **keywords : dict
        Properties of the rays, such as ``color`` or ``linewidth``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If the construction failed, or has no gradient.

    Examples
    --------
    >>> import wadati
    >>> event = wadati.load_example("gifu-1925")[0].select("Gifu", "Nagoya", "Hikone", "Takayama")
    >>> ax = plot_gradient(wadati.construct(event, gradient_per_s=0.05, vp_vs=1.73))
    >>> ax.get_xlabel()
    'Distance from the epicentre (km)'
    """
    require_result(construction, Construction, "construct")
    if construction.surface_vp_km_s is None or construction.epicentre is None:
        raise InputError("plot_gradient needs a solved construct(..., gradient_per_s=, vp_vs=).")
    keywords = checked_keywords(keywords, Line2D)
    depth, epicentre = float(construction.depth_km or 0), floats(construction.epicentre)
    speed, gradient = float(construction.surface_vp_km_s), float(construction.gradient_per_s or 0)
    # Rays are arcs about points at the height where the speed would fall to zero.
    height = speed / gradient
    stations = construction.stations
    distances = np.hypot(*(elements.positions_of(stations) - epicentre).T)
    uniform = construct(stations, check=False)
    with canvas(ax, style, columns=1.5, aspect=0.7) as (axes, theme):
        bottom = depth
        for index, (station, distance) in enumerate(zip(stations, distances, strict=True)):
            x, z = np.linspace(0, distance, 200), np.linspace(depth, 0, 200)
            if distance > 1e-6 * depth:
                centre = (distance**2 + height**2 - (depth + height) ** 2) / (2 * distance)
                z = np.sqrt((depth + height) ** 2 + x * (2 * centre - x)) - height
            pen: Keywords = theme.pen() | {"label": None if index else "Ray", "gid": "ray"}
            axes.plot(x, z, **pen | keywords)
            bottom = max(bottom, z.max())
            add_label(axes, (distance, 0), printable(station.name), fontsize=0.9 * theme.font_size)
        axes.plot(distances, 0 * distances, "^", color=theme.ink, ms=5.5 * theme.scale, zorder=6)
        (star,) = axes.plot(0, depth, **elements.source_marker(theme))
        add_key(axes, star, f"Gradient construction, {brief(depth)} km")
        if uniform.depth_km is not None and uniform.epicentre is not None:
            offset = float(uniform.epicentre.distance(epicentre))
            uniform_depth = float(uniform.depth_km)
            (ring,) = axes.plot(offset, uniform_depth, "o", zorder=7, **theme.open_marker(5))
            add_key(axes, ring, "Constant " + Math("k") + f", {brief(uniform_depth)} km")
            bottom = max(bottom, uniform_depth)
        margin = 0.06 * distances.max()
        _add_ground(axes, theme, -margin, distances.max() + margin, bottom + margin)
        name_axes(axes, "Distance from the epicentre (km)")
        law = Math(r"v_\mathrm{P}") + f" = {speed:.2f} + {gradient:g}" + Math("z") + " km/s"
        set_title(axes, title, usual=law, loc="left")
        show_legend(axes, legend, where="below")
    return axes
