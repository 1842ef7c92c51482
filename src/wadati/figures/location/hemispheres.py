"""A construction in three dimensions."""

from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from mpl_toolkits.mplot3d import proj3d

from wadati._core.checks import floats
from wadati._core.text import printable
from wadati._core.types import Array
from wadati.errors import InputError
from wadati.figures.base.labels import add_label
from wadati.figures.base.shapes import outline
from wadati.figures.base.style import canvas, set_title
from wadati.figures.location.plan import headline, loci, require, view_of
from wadati.figures.maps import elements
from wadati.geometry import Circle, Segment
from wadati.hypocentre import Construction


def _level(locus: Any, depth: float, box: Array) -> Array:
    """The curve where a hemisphere, or a bisecting wall, is at one depth."""
    if isinstance(locus, Circle):
        if depth >= float(locus.radius):
            return np.empty((0, 3))
        locus = Circle(locus.centre, (float(locus.radius) ** 2 - depth**2) ** 0.5)
    points = outline(locus, box.mean(axis=0), float(np.hypot(*np.ptp(box, axis=0))))
    return np.c_[points, np.full(len(points), depth)]


def _upright(start: Array, end: Array) -> Array:
    """The hanging semicircle on a diameter."""
    turn, half = np.linspace(0, np.pi, 181)[:, None], (end - start) / 2
    return np.c_[start + half * (1 - np.cos(turn)), np.linalg.norm(half) * np.sin(turn)]


def plot_hemispheres(
    construction: Construction,
    *,
    ax: Axes | None = None,
    style: str = "paper",
    elevation_deg: float = 28,
    azimuth_deg: float = 160,
) -> Axes:
    """The hemispheres and the semicircles in which they meet, seen from a direction.

    ``ax`` must be 3-D axes. ``azimuth_deg`` is where the viewer stands, clockwise from north.
    """
    require(construction, Construction, "construct")
    if ax is not None and ax.name != "3d":
        raise InputError("plot_hemispheres needs 3-D axes. Pass ax with projection='3d', or none.")
    box = view_of(construction)
    size, depth = np.ptp(box, axis=0).max(), float(construction.depth_km or 0)
    radii = [float(c.radius) for c in construction.circles if isinstance(c, Circle)]
    bottom = 1.05 * max(depth, 0.2 * size, *(radius for radius in radii if radius < size / 2))
    page = {
        "columns": 1.5,
        "aspect": 1.15,
        "subplot_kw": {"projection": "3d", "proj_type": "ortho"},
    }
    with canvas(ax, style, **page) as (axes, theme):  # type: ignore[arg-type]

        def add(points: Array, **look: Any) -> None:
            hidden = ((points[:, :2] < box[0]) | (points[:, :2] > box[1])).any(axis=1)
            axes.plot(
                *np.where((hidden | (points[:, 2] > bottom))[:, None], np.nan, points).T, **look
            )

        for index, (name, locus) in enumerate(loci(construction).items()):
            pen = theme.pen(index)
            mesh = {"color": pen["color"], "lw": 0.3 * theme.scale, "alpha": 0.35}
            add(_level(locus, 0, box), label=name, gid="locus", zorder=4, **pen)
            reach = min(float(getattr(locus, "radius", bottom)), bottom)
            for dip in np.radians([18, 36, 54, 72]):
                add(_level(locus, reach * np.sin(dip), box), **mesh)
            for turn in np.radians(np.arange(0, 180, 30)) if isinstance(locus, Circle) else ():
                spoke = float(locus.radius) * np.array([np.cos(turn), np.sin(turn)])
                add(_upright(floats(locus.centre) - spoke, floats(locus.centre) + spoke), **mesh)
        for index, chord in enumerate(c for c in construction.chords if isinstance(c, Segment)):
            arc = _upright(floats(chord.start), floats(chord.end))
            label = None if index else "Where two hemispheres meet"
            add(arc, color="0.25", lw=1.3 * theme.scale, label=label, zorder=3, gid="meeting")
            add(np.linspace(arc[0], arc[-1]), color=theme.muted, lw=0.6 * theme.scale)
        places = elements.places_of(construction.stations)
        axes.plot(*places.T, 0, "^", color=theme.ink, ms=5.5 * theme.scale, zorder=6)
        if construction.hypocentre is not None:
            source = floats(construction.hypocentre)
            add(
                np.array([source * (1, 1, 0), source]), color=theme.accent, lw=theme.scale, zorder=5
            )
            add(
                source[None] * (1, 1, 0),
                marker="o",
                color=theme.accent,
                ls="",
                label="Epicentre",
                zorder=7,
            )
            add(source[None], **elements.star(theme, label="Hypocentre", ms=13 * theme.scale))

        axes.set(xlim=box[:, 0], ylim=box[:, 1], zlim=(bottom, 0))
        axes.set(xlabel="East (km)", ylabel="North (km)", zlabel="Depth (km)")
        axes.set_box_aspect((*np.ptp(box, axis=0), bottom), zoom=0.98)
        axes.view_init(elevation_deg, 90 - azimuth_deg)
        axes.grid(False)
        for axis, count in ((axes.xaxis, 5), (axes.yaxis, 5), (axes.zaxis, 3)):
            axis.set_pane_color((0.97, 0.97, 0.97, 1))
            axis.set_major_locator(MaxNLocator(count, steps=[1, 2, 5, 10]))
            axis.set_tick_params(pad=0)
            axis.labelpad = -4 if axis is axes.zaxis else 6 * theme.scale
        for station, place in zip(construction.stations, places, strict=True):
            spot = proj3d.proj_transform(*place, 0, axes.get_proj())[:2]
            add_label(axes, spot, printable(station.name))
        corners = np.array(list(product(*box.T, (0, bottom)))).T
        flat = np.array(proj3d.proj_transform(*corners, axes.get_proj())[:2]).T
        heights = axes.transLimits.transform(flat)[:, 1]
        elements.add_key(axes, theme, level=heights.min())
        title = elements.wrapped(axes, theme, headline(construction))
        set_title(axes, title, y=heights.max(), loc="left")
    return axes
