"""The images of grids and shaded regions under any map, alone or beside their originals."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wadati._core.types import Expr
from wadati.conformal import Affine, ConformalMap
from wadati.figures.base.legends import show_legend
from wadati.figures.base.style import canvas, panels, set_title
from wadati.figures.base.text import TextLike
from wadati.figures.conformal import views
from wadati.figures.conformal.grids import Grid
from wadati.figures.conformal.originals import map_of, originals_of
from wadati.figures.conformal.pictures import ImageSet, add_grid_keys, frame, picture_keywords
from wadati.geometry.shapes.base import Bounds
from wadati.geometry.shapes.sampling import checked_bounds


def plot_image(
    mapping: ConformalMap | str | Expr,
    *shapes: object,
    view: Bounds | None = None,
    name: TextLike = "w",
    title: TextLike | None = None,
    legend: bool = True,
    ax: Axes | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Draw the images of grids, regions, curves and points under a map.

    The image of a shapely region is shaded, and with ``fill=True`` so is that of the inside of any
    closed shape. No line or shading is joined across a branch cut or through infinity.

    Parameters
    ----------
    mapping : ConformalMap, str or sympy.Expr
        The map, or its formula.
    *shapes : Grid, shape, complex, Item, Arrival, shapely.Geometry or sequence of them
        Things of the z plane. By default, the grid from -1 - i to 1 + i.
    view : (left, bottom, right, top), optional
        The part of the w plane to show. By default it holds every image, or the bulk of one that
        runs off to infinity. Axes whose limits have been set keep them.
    name : str or Math, default "w"
        The letter for the mapped plane.
    title : str, Math or sympy.Expr, optional
        By default the map's formula, if that is short; ``""`` for none.
    legend : bool, default True
        Whether to say what is constant along a grid's lines.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    **keywords : dict
        Properties of every line, such as ``color`` and ``linewidth``. With ``fill=True``,
        ``facecolor`` or ``hatch``, closed shapes are regions. ``edgecolor`` is for their outlines.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If something cannot be mapped, or nothing has a finite image.

    Examples
    --------
    >>> from wadati.geometry import Circle
    >>> ax = plot_image("1/z", Grid.polar((0.5, 2)), Circle((1, 0), 0.5), fill=True)
    >>> [artist.get_gid() for artist in ax.patches]
    ['region']
    """
    mapping, keywords = map_of(mapping), picture_keywords(keywords)
    picture = ImageSet(mapping, originals_of(shapes or [Grid.rectangular()], keywords))
    box = picture.usual_view if view is None else checked_bounds(view).reshape(2, 2)
    width, height = np.ptp(box, axis=0)
    with canvas(ax, style, aspect=min(0.85 * height / width + 0.3, 1.4)) as (ax, theme):
        frame(ax, picture, view)
        picture.draw(ax, theme, keywords, prime="′")
        views.name_plane(ax, name)
        set_title(ax, title, usual=views.formula_title(mapping, name))
        add_grid_keys(ax, theme, picture.originals.grids, keywords)
        show_legend(ax, legend, where="below")
    return ax


def plot_mapping(
    mapping: ConformalMap | str | Expr,
    *shapes: object,
    view: Bounds | None = None,
    name: TextLike = "w",
    title: TextLike | None = None,
    titles: tuple[TextLike | None, TextLike | None] | None = None,
    legend: bool = True,
    ax: Sequence[Axes] | None = None,
    style: str | None = None,
    **keywords: Any,
) -> tuple[Axes, ...]:
    """Draw grids, regions, curves and points in the z plane, beside their images in the w plane.

    Each is drawn alike in both planes, as :func:`plot_image` draws it.

    Parameters
    ----------
    mapping : ConformalMap, str or sympy.Expr
        The map, or its formula.
    *shapes : Grid, shape, complex, Item, Arrival, shapely.Geometry or sequence of them
        Things of the z plane. By default, the grid from -1 - i to 1 + i.
    view : (left, bottom, right, top), optional
        The part of the w plane to show. By default it holds every image, or the bulk of one that
        runs off to infinity. Axes whose limits have been set keep them.
    name : str or Math, default "w"
        The letter for the mapped plane.
    title : str, Math or sympy.Expr, optional
        The title of the mapped plane: by default the map's formula. ``""`` leaves out both titles.
    titles : pair of str, Math or sympy.Expr, optional
        A title for each plane, in place of ``title``.
    legend : bool, default True
        Whether to say what is constant along a grid's lines.
    ax : pair of matplotlib.axes.Axes, optional
        Where to draw; by default side by side in a new figure.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    **keywords : dict
        Properties of every line, such as ``color`` and ``linewidth``. With ``fill=True``,
        ``facecolor`` or ``hatch``, closed shapes are regions. ``edgecolor`` is for their outlines.

    Returns
    -------
    tuple of matplotlib.axes.Axes
        The z plane and the mapped plane.

    Raises
    ------
    InputError
        If something cannot be mapped, or nothing has a finite image.

    Examples
    --------
    >>> from wadati.conformal import Exp
    >>> z, w = plot_mapping(Exp(), Grid.rectangular((-1, 1), (0, 3)))
    >>> round(float(w.dataLim.x1), 3)
    2.718
    """
    mapping, keywords = map_of(mapping), picture_keywords(keywords)
    originals = originals_of(shapes or [Grid.rectangular()], keywords)
    views.check_titles(titles)
    flat, mapped = ImageSet(Affine(1), originals), ImageSet(mapping, originals)
    with panels(ax, style, (1, 2)) as (axes, theme):
        frame(axes[0], flat, None)
        frame(axes[1], mapped, view)
        flat.draw(axes[0], theme, keywords)
        mapped.draw(axes[1], theme, keywords, prime="′")
        views.name_plane(axes[0], "z")
        views.name_plane(axes[1], name)
        usual = (
            views.plane_title("z"),
            views.formula_title(mapping, name) or views.plane_title(name),
        )
        views.title_pair(axes, title, titles, usual)
        add_grid_keys(axes[1], theme, originals.grids, keywords)
        show_legend(axes[1], legend, where="below")
    return axes
