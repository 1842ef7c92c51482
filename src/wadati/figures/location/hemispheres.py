"""A construction in three dimensions."""

from itertools import product
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from mpl_toolkits.mplot3d import Axes3D, proj3d

from wadati._core.checks import floats
from wadati._core.text import printable
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.figures.base.checks import require_result
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.labels import add_label
from wadati.figures.base.legends import show_legend
from wadati.figures.base.shapes import outline
from wadati.figures.base.style import Keywords, Theme, canvas, name_axes, set_title
from wadati.figures.base.subjects import corners_of
from wadati.figures.base.text import TextLike
from wadati.figures.location.construction_parts import headline, named_loci, with_italic_k
from wadati.figures.maps import elements
from wadati.geometry import Circle, Line, Segment
from wadati.hypocentre import Construction


def _contour(locus: Circle | Line, depth: float, box: FloatArray) -> FloatArray:
    """The curve where a hemisphere, or a vertical bisecting plane, is at one depth."""
    if isinstance(locus, Circle):
        if depth >= float(locus.radius):
            return np.empty((0, 3))
        locus = Circle(locus.centre, (float(locus.radius) ** 2 - depth**2) ** 0.5)
    points = outline(locus, box.mean(axis=0), float(np.hypot(*np.ptp(box, axis=0))))
    return np.column_stack([points, np.full(len(points), depth)])


def _semicircle(start: FloatArray, end: FloatArray) -> FloatArray:
    """The vertical semicircle below a diameter."""
    angle, half = np.linspace(0, np.pi, 181)[:, None], (end - start) / 2
    return np.hstack([start + half * (1 - np.cos(angle)), np.linalg.norm(half) * np.sin(angle)])


def plot_hemispheres(
    construction: Construction,
    *,
    ax: Axes | None = None,
    style: str | None = None,
    elevation_deg: float = 28,
    azimuth_deg: float = 160,
    title: TextLike | None = None,
    legend: bool = True,
    **keywords: Any,
) -> Axes:
    """Draw a construction in 3-D: the hemispheres, and the semicircles in which they meet.

    Parameters
    ----------
    construction : Construction
        The result of ``construct``. One that failed is drawn as far as it got, under the reason.
    ax : mpl_toolkits.mplot3d.Axes3D, optional
        The 3-D axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    elevation_deg : float, optional
        The viewer's angle above the ground, in degrees.
    azimuth_deg : float, optional
        Where the viewer stands, in degrees clockwise from north.
    title : str, Math or sympy.Expr, optional
        Replaces the text at the top. ``""`` leaves it out.
    legend : bool, optional
        Whether to show the legend.
    **keywords : dict
        Properties of the hemispheres' rims, such as ``color`` or ``linewidth``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If ``ax`` is not 3-D.

    Examples
    --------
    >>> import wadati
    >>> construction = wadati.construct(wadati.load_example("gifu-1925")[0])
    >>> plot_hemispheres(construction, azimuth_deg=200).get_zlabel()
    'Depth (km)'
    """
    require_result(construction, Construction, "construct")
    if ax is not None and ax.name != "3d":
        raise InputError("plot_hemispheres needs 3-D axes. Pass ax with projection='3d', or none.")
    keywords = checked_keywords(keywords, Line2D)
    box = corners_of(construction.sketch)
    size, depth = np.ptp(box, axis=0).max(), float(construction.depth_km or 0)
    radii = [float(c.radius) for c in construction.circles if isinstance(c, Circle)]
    bottom = 1.05 * max(depth, 0.2 * size, *(radius for radius in radii if radius < size / 2))
    projection = {"projection": "3d", "proj_type": "ortho"}
    with canvas(ax, style, columns=1.5, aspect=1.15, subplot_kw=projection) as (axes, theme):
        _add_construction(axes, construction, theme, box, bottom, keywords)
        _set_view(axes, theme, box, bottom, elevation_deg, azimuth_deg)
        _add_text(axes, construction, box, bottom, title, legend)
    return axes


def _add_construction(
    ax: Axes3D,
    construction: Construction,
    theme: Theme,
    box: FloatArray,
    bottom: float,
    rims: Keywords,
) -> None:
    def add(points: FloatArray, **keywords: Any) -> None:
        """Draw the part of a curve that is within the view."""
        x_y, depth = points[:, :2], points[:, 2:]
        hidden = ((x_y < box[0]) | (x_y > box[1]) | (depth > bottom)).any(axis=1)
        ax.plot(*np.where(hidden[:, None], np.nan, points).T, **keywords)

    for index, (name, locus) in enumerate(named_loci(construction).items()):
        pen = theme.pen(index) | rims
        mesh = {"color": pen["color"], "lw": 0.3 * theme.scale, "alpha": 0.35}
        add(_contour(locus, 0, box), **{"label": name, "gid": "locus", "zorder": 4} | pen)
        deepest = min(float(getattr(locus, "radius", bottom)), bottom)
        for dip in np.radians([18, 36, 54, 72]):
            add(_contour(locus, deepest * np.sin(dip), box), **mesh)
        if isinstance(locus, Circle):
            centre = floats(locus.centre)
            for angle in np.radians(np.arange(0, 180, 30)):
                radius = float(locus.radius) * np.array([np.cos(angle), np.sin(angle)])
                add(_semicircle(centre - radius, centre + radius), **mesh)
    for index, chord in enumerate(c for c in construction.chords if isinstance(c, Segment)):
        arc = _semicircle(floats(chord.start), floats(chord.end))
        label = None if index else "Where two hemispheres meet"
        add(arc, color="0.25", lw=1.3 * theme.scale, label=label, zorder=3, gid="meeting")
        add(np.linspace(arc[0], arc[-1]), color=theme.muted, lw=0.6 * theme.scale)
    positions = elements.positions_of(construction.stations)
    ax.plot(*positions.T, 0, "^", color=theme.ink, ms=5.5 * theme.scale, zorder=6)
    if construction.hypocentre is not None:
        source = floats([construction.hypocentre])
        epicentre = source * (1, 1, 0)
        add(np.r_[epicentre, source], color=theme.accent, lw=theme.scale, zorder=5)
        add(epicentre, marker="o", color=theme.accent, ls="", label="Epicentre", zorder=7)
        add(source, **elements.source_marker(theme, label="Hypocentre", ms=13 * theme.scale))


def _set_view(
    ax: Axes3D, theme: Theme, box: FloatArray, bottom: float, elevation: float, azimuth: float
) -> None:
    ax.set(xlim=box[:, 0], ylim=box[:, 1], zlim=(bottom, 0))
    name_axes(ax, "East (km)", "North (km)", "Depth (km)")
    ax.set_box_aspect((*np.ptp(box, axis=0), bottom), zoom=0.98)
    ax.view_init(elevation, 90 - azimuth)
    ax.grid(False)
    for axis, count in ((ax.xaxis, 5), (ax.yaxis, 5), (ax.zaxis, 3)):
        axis.set_pane_color((0.97, 0.97, 0.97, 1))
        axis.set_major_locator(MaxNLocator(count, steps=[1, 2, 5, 10]))
        axis.set_tick_params(pad=0)
        axis.labelpad = -4 if axis is ax.zaxis else 6 * theme.scale


def _add_text(
    ax: Axes3D,
    construction: Construction,
    box: FloatArray,
    bottom: float,
    title: TextLike | None,
    legend: bool,
) -> None:
    """Names, legend and title are flat, and go by the projection of the finished view."""
    for station in construction.stations:
        projected = proj3d.proj_transform(*floats(station.point), 0, ax.get_proj())[:2]
        add_label(ax, projected, printable(station.name))
    corners = np.array(list(product(*box.T, (0, bottom)))).T
    flat = np.array(proj3d.proj_transform(*corners, ax.get_proj())[:2]).T
    heights = ax.transLimits.transform(flat)[:, 1]
    show_legend(ax, legend, where="below", level=heights.min())
    set_title(ax, title, usual=with_italic_k(headline(construction)), loc="left", y=heights.max())
