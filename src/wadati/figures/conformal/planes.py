"""Flat layers and their rays beside their image under a conformal map (Honma 1941)."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from wadati._core.types import ComplexArray
from wadati.conformal import Affine, ConformalMap, Curve
from wadati.conformal.images.sampling import paths_of
from wadati.conformal.maps.base import sampled_image
from wadati.figures.base.arrowheads import add_arrowheads
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.labels import add_label
from wadati.figures.base.legends import add_key, show_legend
from wadati.figures.base.shapes import add_region
from wadati.figures.base.style import Keywords, Theme, canvas, name_axes, panels, set_title
from wadati.figures.base.text import Math, TextLike
from wadati.figures.base.tints import tint
from wadati.figures.conformal import views
from wadati.figures.conformal.lines import is_endless
from wadati.figures.conformal.scene import Scene, scene_of
from wadati.geometry import Segment
from wadati.geometry.shapes.base import Bounds, Shape
from wadati.geometry.shapes.complex_points import complex_array, is_point
from wadati.inversion import MappedProfile


def _image(mapping: ConformalMap, shape: object, bounds: Bounds | None = None) -> ComplexArray:
    """The image of a curve as one row of points, with NaN at each break."""
    image, gap = sampled_image(mapping, shape, None, bounds), complex(np.nan, np.nan)
    pieces = image.pieces if image else ()
    return np.concatenate([np.r_[piece, gap] for piece in pieces] or [[gap]])


def _line(ax: Axes, points: ComplexArray | list[complex], gid: str, **keywords: Any) -> Line2D:
    return ax.plot(np.real(points), np.imag(points), gid=gid, **keywords)[0]


def _add_ground(ax: Axes, theme: Theme, scene: Scene, mapping: ConformalMap) -> ComplexArray:
    """Draw the layers and the lines across them; give the points of the surface."""
    low, high = scene.span
    for y in scene.across:
        line = _image(mapping, Segment((0, y), (-scene.depth, y)))
        _line(ax, line, "grid", color=theme.faint, lw=0.35 * theme.scale, zorder=1)
    for x in scene.levels[1:]:
        line = _image(mapping, Segment((x, low), (x, high)))
        _line(ax, line, "layer", color=theme.muted, lw=0.45 * theme.scale, zorder=1.5)
    surface = _image(mapping, Segment((0, low), (0, high)))
    _line(ax, surface, "surface", color=theme.ink, lw=1.4 * theme.scale)
    return surface


def _add_rays(
    ax: Axes, theme: Theme, scene: Scene, mapping: ConformalMap, arrows: bool, keywords: Keywords
) -> None:
    for ray, phase in zip(scene.rays, scene.phases, strict=True):
        points, pen = _image(mapping, Curve([ray])), theme.wave_pen(phase) | keywords
        line = _line(ax, points, **{"gid": "ray"} | pen)
        if arrows:
            add_arrowheads(ax, np.c_[points.real, points.imag], at=[0.7], color=pen["color"])
        if len(set(scene.phases)) > 1:
            add_key(ax, line, phase)
    if not scene.rays:
        return
    ends = np.array([ray[[0, -1]] for ray in scene.rays])
    for gid, points, marker, size, face in (
        ("stations", ends[:, 1], "^", 4.2, "white"),
        ("deepest", scene.deepest(), "o", 3.2, theme.accent),
        ("source", np.unique(ends[:, 0]), "*", 9, "white"),
    ):
        edge = theme.accent if gid == "deepest" else theme.ink
        marks: Keywords = {"marker": marker, "ms": size * theme.scale, "mfc": face, "mec": edge}
        _line(ax, mapping(points), gid, ls="", zorder=6, **marks)


def _add_angle(ax: Axes, theme: Theme, scene: Scene, mapping: ConformalMap) -> None:
    """Mark the angle of incidence, measured afresh from the images of the ray and the normal."""
    if (crossing := scene.crossing()) is None:
        return
    point, heading = crossing
    corner = mapping(point)
    normal, ray = mapping(point + 1e-6 * scene.depth * np.array([1, heading])) - corner
    angle, size = np.angle(ray / normal), 0.06 * max(ax.dataLim.size)
    to_surface = abs(mapping(np.array(1j * point.imag)) - corner)
    size = np.fmin(size, 0.6 * to_surface)  # So that the normal stays underground.
    normal *= size / abs(normal)
    arc = corner + normal * np.exp(1j * angle * np.linspace(0, 1, 25))
    keywords = {"color": theme.accent, "lw": 0.6 * theme.scale, "zorder": 4}
    _line(ax, [corner, corner + 1.5 * normal], "normal", **keywords)
    _line(ax, arc, "angle", **keywords)
    wedge = np.r_[corner, arc]
    ax.fill(wedge.real, wedge.imag, color=tint(theme.accent, 0.25), lw=0, zorder=1.8)
    text = Math("i") + f" = {abs(np.degrees(angle)):.0f}°"
    below_ray = float(np.angle(ray, deg=True) + np.copysign(90, angle))
    backed: Keywords = {"color": theme.accent, "bbox": {"pad": 0.3, "fc": "white", "ec": "none"}}
    add_label(ax, [arc[-1].real, arc[-1].imag], text, side=below_ray, **backed)


def _add_shapes(ax: Axes, theme: Theme, mapping: ConformalMap, shapes: Sequence[object]) -> None:
    """The user's own shapes. An endless one is cut to the view."""
    (left, bottom), (right, top) = ax.dataLim.padded(0.1 * max(ax.dataLim.size)).get_points()
    for index, shape in enumerate(shapes, 1):
        pen = theme.pen(index, 1.0)
        if hasattr(shape, "geom_type"):
            add_region(ax, mapping(shape), theme)
        elif is_point(shape) or paths_of(shape) is None:
            image = mapping(complex_array(shape))
            _line(ax, image, "shape", ls="", marker="s", ms=3 * theme.scale, color=pen["color"])
        else:
            endless = isinstance(shape, Shape) and is_endless(shape)
            points = _image(mapping, shape, (left, bottom, right, top) if endless else None)
            if endless:
                x, y = points.real, points.imag
                points[(x < left) | (x > right) | (y < bottom) | (y > top)] = np.nan
            _line(ax, points, "shape", **pen)


def _draw_plane(
    ax: Axes,
    theme: Theme,
    scene: Scene,
    name: TextLike | None,
    shapes: Sequence[object],
    arrows: bool,
    keywords: Keywords,
) -> None:
    """Draw the scene in the z plane, or in the mapped plane that has a name."""
    mapping = Affine(1) if name is None else scene.mapping
    surface = _add_ground(ax, theme, scene, mapping)
    _add_rays(ax, theme, scene, mapping, arrows, keywords)
    _add_angle(ax, theme, scene, mapping)
    _add_shapes(ax, theme, mapping, shapes)
    # A z plane whose lengths the map rescales has no unit of its own.
    unit = (
        " (km)" if scene.in_km and (name is not None or 0.1 < scene.mapping.scale(0) < 10) else ""
    )
    if name is None:
        name_axes(ax, Math("x") + unit, Math("y") + unit)
    else:
        views.name_plane(ax, name, unit)
    middle = surface[np.isfinite(surface)]
    middle = middle[len(middle) // 6 : len(middle) * 5 // 6]
    add_label(ax, np.c_[middle.real, middle.imag], "surface")
    box, pad = ax.dataLim, 0.05 * max(ax.dataLim.size)
    margin = np.array([4.2 if name is None else 2.2, 1.4]) * pad
    half = np.maximum(np.array(box.size) / 2 + margin, 0.32 * max(box.size))
    (left, bottom), (right, top) = box.get_points().mean(axis=0) + np.outer([-1, 1], half)
    ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
    ax.locator_params(nbins=5)


def plot_plane(
    mapping: ConformalMap | MappedProfile | None = None,
    rays: Sequence[object] | None = None,
    *,
    depth: float | None = None,
    span: tuple[float, float] | None = None,
    layers: int = 6,
    shapes: Sequence[object] = (),
    arrows: bool = False,
    name: TextLike = "w",
    title: TextLike | None = None,
    legend: bool = True,
    ax: Axes | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Draw one panel of :func:`plot_planes`: the mapped plane, or with no map the flat one.

    Parameters
    ----------
    mapping : ConformalMap or MappedProfile, optional
        A map, or the result of ``invert_mapped``, which brings its own rays.
    rays : sequence, optional
        Arrivals or paths, or rows of complex z. By default they are the circular rays of a linear
        gradient; ``[]`` draws none.
    depth : float, optional
        The block of ground reaches down to x = -depth; by default a little below the rays.
    span : (float, float), optional
        The least and greatest y of the block; by default a little beyond the rays.
    layers : int, default 6
        The number of layers, from 1 to 200.
    shapes : sequence, optional
        Points, curves or shapely geometries of the z plane, to draw as well.
    arrows : bool, default False
        Whether each ray has an arrowhead.
    name : str or Math, default "w"
        The letter for the mapped plane.
    title : str, Math or sympy.Expr, optional
        By default it names the plane; ``""`` for none.
    legend : bool, default True
        Whether to name P and S, if there are rays of both.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    **keywords : dict
        Properties of the rays, such as ``color``, ``linewidth`` and ``linestyle``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> from wadati.conformal import Exp
    >>> plot_plane(Exp(), layers=3).get_title()
    '$w$ plane'
    """
    scene = scene_of(mapping, rays, depth, span, layers)
    keywords = checked_keywords(keywords, Line2D)
    with canvas(ax, style, aspect=1.1) as (ax, theme):
        _draw_plane(ax, theme, scene, None if mapping is None else name, shapes, arrows, keywords)
        set_title(ax, title, usual=views.plane_title("z" if mapping is None else name))
        show_legend(ax, legend, where="below")
    return ax


def plot_planes(
    mapping: ConformalMap | MappedProfile,
    rays: Sequence[object] | None = None,
    *,
    depth: float | None = None,
    span: tuple[float, float] | None = None,
    layers: int = 6,
    shapes: Sequence[object] = (),
    arrows: bool = False,
    name: TextLike = "w",
    title: TextLike | None = None,
    titles: tuple[TextLike | None, TextLike | None] | None = None,
    legend: bool = True,
    ax: Sequence[Axes] | None = None,
    style: str | None = None,
    **keywords: Any,
) -> tuple[Axes, ...]:
    """Draw flat layers, their rays and deepest points, beside the image of them all.

    The same angle of incidence is marked in both planes. As in Honma (1941), the ground is the
    y axis and x < 0 lies below it.

    Parameters
    ----------
    mapping : ConformalMap or MappedProfile
        A map, or the result of ``invert_mapped``, which brings its own rays.
    rays : sequence, optional
        Arrivals or paths, or rows of complex z. By default they are the circular rays of a linear
        gradient; ``[]`` draws none.
    depth : float, optional
        The block of ground reaches down to x = -depth; by default a little below the rays.
    span : (float, float), optional
        The least and greatest y of the block; by default a little beyond the rays.
    layers : int, default 6
        The number of layers, from 1 to 200.
    shapes : sequence, optional
        Points, curves or shapely geometries of the z plane, to draw as well.
    arrows : bool, default False
        Whether each ray has an arrowhead.
    name : str or Math, default "w"
        The letter for the mapped plane.
    title : str, Math or sympy.Expr, optional
        The title of the mapped plane, which by default names it. ``""`` leaves out both titles.
    titles : pair of str, Math or sympy.Expr, optional
        A title for each plane, in place of ``title``.
    legend : bool, default True
        Whether to name P and S, if there are rays of both.
    ax : pair of matplotlib.axes.Axes, optional
        Where to draw; by default side by side in a new figure.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    **keywords : dict
        Properties of the rays, such as ``color``, ``linewidth`` and ``linestyle``.

    Returns
    -------
    tuple of matplotlib.axes.Axes
        The z plane and the mapped plane.

    Examples
    --------
    >>> from wadati.conformal import Exp
    >>> [ax.get_title() for ax in plot_planes(Exp(), layers=3)]
    ['$z$ plane', '$w$ plane']
    """
    scene = scene_of(mapping, rays, depth, span, layers)
    keywords = checked_keywords(keywords, Line2D)
    views.check_titles(titles)
    with panels(ax, style, (1, 2), aspect=0.52) as (axes, theme):
        for panel, letter in zip(axes, (None, name), strict=True):
            _draw_plane(panel, theme, scene, letter, shapes, arrows, keywords)
        views.title_pair(axes, title, titles, [views.plane_title(one) for one in ("z", name)])
        show_legend(axes[1], legend, where="below")
    return axes
