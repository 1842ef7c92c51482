"""Rays and wavefronts in a section through a model, flat or round."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from wadati._core.checks import numbers
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.figures.base.labels import add_label
from wadati.figures.base.style import Keywords, Theme, canvas, set_title
from wadati.figures.rays.travel_times import pens_for
from wadati.rays import Arrival, Model, RayPath, Wavefront

_Polylines = Sequence[RayPath | Wavefront]


@dataclass(frozen=True)
class _RaySection:
    """The window on a model, and where its points go on the page. Flat if it has no radius."""

    width: float
    top: float
    bottom: float
    radius: float | None

    def to_page(self, distance: ArrayLike, depth: ArrayLike) -> FloatArray:
        distance, depth = np.broadcast_arrays(distance, depth)
        if self.radius is None:
            return np.stack([distance, depth], axis=-1)
        angle, r = (distance - self.width / 2) / self.radius, self.radius - depth
        return np.stack([r * np.sin(angle), r * np.cos(angle)], axis=-1)

    def line_at(self, depth: float) -> FloatArray:
        return self.to_page(np.linspace(0, self.width, 241), depth)

    def band(self, top: float, bottom: float) -> FloatArray:
        return np.vstack([self.line_at(top), self.line_at(bottom)[::-1]])


def plot_rays(
    model: Model,
    arrivals: Sequence[Arrival],
    *,
    wavefronts: Sequence[Wavefront] = (),
    section: str = "flat",
    max_distance_km: float | None = None,
    max_depth_km: float | None = None,
    title: str = "",
    ax: Axes | None = None,
    style: str | None = None,
) -> Axes:
    """Draw rays over a model's layers, which are shaded darker where they are faster.

    Parameters
    ----------
    model : Model
        The model that the rays were traced in.
    arrivals : sequence of Arrival
        From :meth:`Model.arrivals` or :meth:`Model.shoot`.
    wavefronts : sequence of Wavefront, optional
        From :func:`wadati.rays.wavefronts`, to draw across the rays.
    section : {"flat", "round"}, optional
        Depth against distance, or a slice of the sphere. A flat section more than five times as
        long as it is deep is stretched, and says so.
    max_distance_km, max_depth_km : float, optional
        The window; by default just enough for the rays, or for the wavefronts if there are no rays.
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
        If there is nothing to draw, the window is empty, or a flat model is to be drawn round.

    Examples
    --------
    >>> crust = Model.from_layers([0, 30], vp=[6, 8], flat=True)
    >>> plot_rays(crust, crust.arrivals("P", 10, 150)).get_ylabel()
    'Depth (km)'
    """
    if section not in ("flat", "round"):
        raise InputError(f"There is no section {section!r}. Choose 'flat' or 'round'.")
    if section == "round" and model.flat:
        raise InputError("A flat model has no round section. Make the model without flat=True.")
    if not (len(arrivals) or len(wavefronts)):
        raise InputError("There are no rays or wavefronts to draw. In a shadow, none arrives.")
    paths = [arrival.path() for arrival in arrivals]
    view = _window(model, paths or wavefronts, section == "round", max_distance_km, max_depth_km)
    size = np.ptp(view.band(view.top, view.bottom), axis=0)
    stretch = 1 if view.radius else max(1, int(np.ceil(size[0] / size[1] / 5)))
    aspect = float(np.clip(stretch * size[1] / size[0], 0.2, 0.75)) + 0.16
    with canvas(ax, style, columns=2 if aspect < 0.7 else 1.5, aspect=aspect) as (ax, theme):
        outline = Polygon(view.band(view.top, view.bottom), fc="none", ec=theme.ink, zorder=4)
        ax.add_patch(outline)
        _draw_layers(ax, model, view, theme, arrivals[0].phase if len(arrivals) else "P")
        keys = []
        for index, kind, kinds in pens_for(ray.kind for ray in arrivals):
            chosen = [path for path, ray in zip(paths, arrivals, strict=True) if ray.kind in kinds]
            rays = [view.to_page(path.distance_km, path.depth_km) for path in chosen]
            pen = theme.pen(index, 0.55)
            lines = ax.add_collection(LineCollection(rays, gid=kind, zorder=3, **pen))
            lines.set_clip_path(outline)
            keys.append(Line2D([], [], label=kind, **pen))
        _draw_wavefronts(ax, wavefronts, view, theme, outline)
        for depth in sorted({ray.depth_km for ray in arrivals}):
            (star,) = ax.plot(*view.to_page(0.0, depth), "*", clip_on=False, zorder=6, gid="source")
            star.set(mfc=theme.accent, mec="white", mew=0.4, ms=10 * theme.scale)
        ax.set_aspect(stretch)
        if view.radius:
            _round_axes(ax, view, theme)
        else:
            outline.set_edgecolor("none")
            note = f"Vertical exaggeration {stretch}:1" if stretch > 1 else ""
            ax.set(xlim=(0, view.width), ylim=(view.bottom, view.top), ylabel="Depth (km)")
            ax.set_xlabel("Distance (km)")
            corner: Keywords = {"ha": "right", "va": "bottom", "transform": ax.transAxes}
            ax.text(0.99, 0.02, note, fontsize=0.85 * theme.font_size, **corner)
        if len(keys) > 1:
            side: Keywords = {"loc": "upper center", "bbox_to_anchor": (0.5, 0)}
            side = side if view.radius else {"loc": "lower right", "bbox_to_anchor": (1, 1)}
            ax.legend(handles=keys, ncols=len(keys), borderaxespad=0.1, **side)
        set_title(ax, title, loc="center" if view.radius else "left")
    return ax


def plot_wavefronts(
    model: Model,
    wavefronts: Sequence[Wavefront],
    *,
    section: str = "flat",
    max_distance_km: float | None = None,
    max_depth_km: float | None = None,
    title: str = "",
    ax: Axes | None = None,
    style: str | None = None,
) -> Axes:
    """Draw wavefronts over a model's layers, labelled with their times.

    Parameters
    ----------
    model : Model
        The model that the wave travels in.
    wavefronts : sequence of Wavefront
        From :func:`wadati.rays.wavefronts`.
    section : {"flat", "round"}, optional
        Depth against distance, or a slice of the sphere. A flat section more than five times as
        long as it is deep is stretched, and says so.
    max_distance_km, max_depth_km : float, optional
        The window; by default just enough for the wavefronts.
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
        If there is nothing to draw, the window is empty, or a flat model is to be drawn round.

    Examples
    --------
    >>> from wadati.rays import wavefronts
    >>> crust = Model.from_layers([0, 30], vp=[6, 8], flat=True)
    >>> plot_wavefronts(crust, wavefronts(crust, "P", 10, [4, 8])).get_xlabel()
    'Distance (km)'
    """
    window: Keywords = {"max_distance_km": max_distance_km, "max_depth_km": max_depth_km}
    return plot_rays(
        model, [], wavefronts=wavefronts, section=section, title=title, ax=ax, style=style, **window
    )


def _window(
    model: Model, lines: _Polylines, is_round: bool, width: float | None, bottom: float | None
) -> _RaySection:
    reach = np.inf if width is None else max(float(numbers(width, "max_distance_km")), 0)
    depth = np.concatenate([line.depth_km[line.distance_km <= reach] for line in lines] + [[0]])
    top, radius = min(0.0, depth.min()), model.radius_km or np.inf
    if width is None:
        far = max(line.distance_km.max() for line in lines)
        width = min(1.02 * max(far, 0.3 * (depth.max() - top), 1e-3), np.pi * radius)
    if bottom is None:
        bottom = min(top + max(1.15 * (depth.max() - top), 0.02 * width), radius)
    if not (width > 0 and top < numbers(bottom, "max_depth_km") <= radius):
        raise InputError(
            f"A window {width:g} km long and {bottom:g} km deep shows nothing. Give a positive "
            "max_distance_km, and a max_depth_km inside the model."
        )
    return _RaySection(width, top, bottom, model.radius_km if is_round else None)


def _draw_layers(ax: Axes, model: Model, view: _RaySection, theme: Theme, phase: str) -> None:
    jumps = model.discontinuities_km
    jumps = jumps[(jumps > view.top) & (jumps < view.bottom)]
    depths = np.union1d(np.linspace(view.top, view.bottom, 81), jumps)
    speed = model.speed(phase, (depths[:-1] + depths[1:]) / 2)
    tone = (1 - 0.14 * (speed - speed.min()) / max(np.ptp(speed), 1e-9)).round(3)
    # Each band runs on to the bottom, under the next, so that no seams show.
    for at in np.flatnonzero(np.diff(tone, prepend=-1)):
        band = view.band(depths[at], view.bottom)
        ax.add_patch(Polygon(band, fc=str(tone[at]), ec="none", lw=0, zorder=0))
    levels = [view.line_at(depth) for depth in jumps]
    pen: Keywords = {"color": theme.muted, "linewidth": 0.45 * theme.scale}
    ax.add_collection(LineCollection(levels, gid="discontinuities", zorder=1, **pen))


def _draw_wavefronts(
    ax: Axes, fronts: Sequence[Wavefront], view: _RaySection, theme: Theme, outline: Polygon
) -> None:
    labelled = set()
    for front in sorted(fronts, key=lambda front: -len(front.depth_km)):
        points = view.to_page(front.distance_km, front.depth_km)
        pen: Keywords = {"color": theme.accent, "linewidth": theme.scale}
        ax.plot(*points.T, gid="wavefront", zorder=3.5, **pen)[0].set_clip_path(outline)
        seen = (front.distance_km < view.width) & (front.depth_km < view.bottom)
        # Near the surface a label would be read as one of the distances.
        if (deep := seen & (front.depth_km > 0.8 * view.top + 0.2 * view.bottom)).any():
            seen = deep
        if front.time_s not in labelled and seen.any():
            labelled.add(front.time_s)
            add_label(ax, points[seen], f"{front.time_s:g} s", color=theme.accent)


def _round_axes(ax: Axes, view: _RaySection, theme: Theme) -> None:
    """Ticks in degrees along the surface, and in km down the left edge."""
    assert view.radius is not None
    ax.set_axis_off()
    low, high = (edge(view.band(view.top, view.bottom), axis=0) for edge in (np.min, np.max))
    size, span = high[0] - low[0], np.degrees(view.width / view.radius)
    ax.set(xlim=(low[0] - 0.1 * size, high[0] + 0.04 * size))
    ax.set(ylim=(low[1] - 0.04 * size, high[1] + 0.05 * size))

    def tick(point: FloatArray, outward: FloatArray, text: str) -> None:
        end = point + 0.007 * size * outward
        ax.plot(*np.array([point, end]).T, color=theme.ink, lw=0.6 * theme.scale)
        across = "right" if outward[0] < -0.5 else "left" if outward[0] > 0.5 else "center"
        up = "top" if outward[1] < -0.7 else "bottom" if outward[1] > 0.7 else "center"
        place = end + 0.006 * size * outward
        ax.text(place[0], place[1], text, ha=across, va=up, fontsize=0.92 * theme.font_size)

    for degrees in MaxNLocator(8, steps=[1, 2, 3, 5, 10]).tick_values(0, span):
        if 0 <= degrees <= span * (1 + 1e-9):
            point = view.to_page(np.radians(degrees) * view.radius, view.top)
            tick(point, point / np.hypot(*point), f"{degrees:g}°")
    half = np.radians(span / 2)
    count = int(np.clip((view.bottom - view.top) / size * (25 if span < 100 else 9), 1, 5))
    for depth in MaxNLocator(count, min_n_ticks=1).tick_values(0, view.bottom):
        if 0 < depth <= view.bottom:
            tick(view.to_page(0.0, depth), -np.array([np.cos(half), np.sin(half)]), f"{depth:g} km")
