"""Flat layers and their rays beside their image under a conformal map (Honma 1941)."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wadati._core.types import ComplexArray
from wadati.conformal import Affine, ConformalMap, Curve
from wadati.conformal.images.sampling import paths_of
from wadati.conformal.maps.base import sampled_image
from wadati.figures.base.checks import figure_of
from wadati.figures.base.labels import add_label
from wadati.figures.base.shapes import add_region
from wadati.figures.base.style import Theme, canvas, panels, set_title
from wadati.figures.conformal.scene import Scene, scene_of
from wadati.geometry import Segment
from wadati.geometry.shapes.base import Bounds
from wadati.geometry.shapes.complex_points import complex_array, is_point
from wadati.inversion import MappedProfile


def _image(mapping: ConformalMap, shape: object, bounds: Bounds | None = None) -> ComplexArray:
    """The image of a curve as one row of points, with NaN at each break."""
    image, gap = sampled_image(mapping, shape, None, bounds), complex(np.nan, np.nan)
    pieces = image.pieces if image else ()
    return np.concatenate([np.r_[piece, gap] for piece in pieces] or [[gap]])


def _line(ax: Axes, points: ComplexArray | list[complex], gid: str, **keywords: Any) -> None:
    ax.plot(np.real(points), np.imag(points), gid=gid, **keywords)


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


def _add_rays(ax: Axes, theme: Theme, scene: Scene, mapping: ConformalMap) -> None:
    for ray in scene.rays:
        _line(ax, _image(mapping, Curve([ray])), "ray", **theme.pen(0, 0.9))
    if not scene.rays:
        return
    ends = np.array([ray[[0, -1]] for ray in scene.rays])
    for gid, points, marker, size, face in (
        ("stations", ends[:, 1], "^", 4.2, "white"),
        ("deepest", scene.deepest(), "o", 3.2, theme.accent),
        ("source", np.unique(ends[:, 0]), "*", 9, "white"),
    ):
        edge = theme.accent if gid == "deepest" else theme.ink
        keywords = {"marker": marker, "ms": size * theme.scale, "mfc": face, "mec": edge}
        _line(ax, mapping(points), gid, ls="", zorder=6, **keywords)


def _add_angle(ax: Axes, theme: Theme, scene: Scene, mapping: ConformalMap) -> None:
    """Mark the angle of incidence, measured afresh from the images of the ray and the normal."""
    if (crossing := scene.crossing()) is None:
        return
    point, heading = crossing
    corner = mapping(point)
    normal, ray = mapping(point + 1e-6 * scene.depth * np.array([1, heading])) - corner
    angle, size = np.angle(ray / normal), 0.06 * max(ax.dataLim.size)
    normal *= size / abs(normal)
    arc = corner + normal * np.exp(1j * angle * np.linspace(0, 1, 25))
    keywords = {"color": theme.accent, "lw": 0.6 * theme.scale, "zorder": 4}
    _line(ax, [corner, corner + 1.5 * normal], "normal", **keywords)
    _line(ax, arc, "angle", **keywords)
    wedge = np.r_[corner, arc]
    ax.fill(wedge.real, wedge.imag, color=theme.accent, alpha=0.25, lw=0, zorder=3)
    text = rf"$i$ = {abs(np.degrees(angle)):.0f}°"
    add_label(ax, [arc[12].real, arc[12].imag], text, maths=True, color=theme.accent)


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
            endless = hasattr(shape, "direction")
            points = _image(mapping, shape, (left, bottom, right, top) if endless else None)
            if endless:
                x, y = points.real, points.imag
                points[(x < left) | (x > right) | (y < bottom) | (y > top)] = np.nan
            _line(ax, points, "shape", **pen)


def _draw_plane(
    ax: Axes, theme: Theme, scene: Scene, name: str | None, shapes: Sequence[object]
) -> None:
    """Draw the scene in the z plane, or in the mapped plane that has a name."""
    mapping = Affine(1) if name is None else scene.mapping
    surface = _add_ground(ax, theme, scene, mapping)
    _add_rays(ax, theme, scene, mapping)
    _add_angle(ax, theme, scene, mapping)
    _add_shapes(ax, theme, mapping, shapes)
    # A z plane whose lengths the map rescales has no unit of its own.
    unit = " (km)" if scene.in_km and (name or 0.1 < scene.mapping.scale(0) < 10) else ""
    if name is None:
        ax.set(xlabel=f"$x${unit}", ylabel=f"$y${unit}")
    else:
        ax.set_xlabel(f"Re {name}{unit}", parse_math=False)
        ax.set_ylabel(f"Im {name}{unit}", parse_math=False)
    middle = surface[np.isfinite(surface)]
    middle = middle[len(middle) // 6 : len(middle) * 5 // 6]
    add_label(ax, np.c_[middle.real, middle.imag], "surface")
    box, pad = ax.dataLim, 0.05 * max(ax.dataLim.size)
    margin = np.array([3.6 if name is None else 1.6, 1.4]) * pad
    half = np.maximum(np.array(box.size) / 2 + margin, 0.38 * max(box.size))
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
    name: str = "w",
    title: str | None = None,
    ax: Axes | None = None,
    style: str | None = None,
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
    name : str, default "w"
        The letter for the mapped plane.
    title : str, optional
        The title, shown as typed; by default it names the plane.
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
    >>> from wadati.conformal import Exp
    >>> plot_plane(Exp(), layers=3).get_title()
    'w plane'
    """
    scene = scene_of(mapping, rays, depth, span, layers)
    with canvas(ax, style, aspect=1.1) as (ax, theme):
        _draw_plane(ax, theme, scene, None if mapping is None else name, shapes)
        set_title(ax, f"{'z' if mapping is None else name} plane" if title is None else title)
    return ax


def plot_planes(
    mapping: ConformalMap | MappedProfile,
    rays: Sequence[object] | None = None,
    *,
    depth: float | None = None,
    span: tuple[float, float] | None = None,
    layers: int = 6,
    shapes: Sequence[object] = (),
    name: str = "w",
    titles: tuple[str, str] | None = None,
    ax: Sequence[Axes] | None = None,
    style: str | None = None,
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
    name : str, default "w"
        The letter for the mapped plane.
    titles : (str, str), optional
        The two titles, shown as typed; by default they name the planes.
    ax : pair of matplotlib.axes.Axes, optional
        Where to draw; by default side by side in a new figure.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.

    Returns
    -------
    tuple of matplotlib.axes.Axes
        The z plane and the mapped plane.

    Examples
    --------
    >>> from wadati.conformal import Exp
    >>> [ax.get_title() for ax in plot_planes(Exp(), layers=3)]
    ['z plane', 'w plane']
    """
    scene = scene_of(mapping, rays, depth, span, layers)
    with panels(ax, style, (1, 2), aspect=0.52) as (axes, theme):
        if titles is None or not len(titles):
            titles = "z plane", f"{name} plane"
        for panel, letter, title in zip(axes, (None, name), titles, strict=True):
            _draw_plane(panel, theme, scene, letter, shapes)
            set_title(panel, title)
        if ax is None:  # Give the panels one height, and the page no more than they need.
            widths = np.array([np.ptp(a.get_xlim()) / np.ptp(a.get_ylim()) for a in axes])
            page, grid = figure_of(axes), axes[0].get_gridspec()
            assert grid is not None
            grid.set_width_ratios(widths)
            height = min(0.8 / widths.sum() + 0.1, 0.62)
            page.set_figheight(height * page.get_figwidth())
            page.set_layout_engine("compressed")
    return axes
