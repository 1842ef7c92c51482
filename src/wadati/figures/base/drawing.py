"""Draw and label any geometry on any axes."""

from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D
from mpl_toolkits.mplot3d import Axes3D

from wadati._core.checks import floats
from wadati._core.types import FloatArray, Geometry
from wadati.conformal import Curve
from wadati.errors import InputError
from wadati.figures.base.labels import add_label
from wadati.figures.base.shapes import add_outline, add_region, label_anchors, outline
from wadati.figures.base.style import Keywords, Theme, canvas
from wadati.geometry import Circle, Line, Plane, Point, Segment, Sphere
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.points import PointLike, as_point


def _add_in_space(ax: Axes3D, shape: Any, theme: Theme, **keywords: Any) -> None:
    """Add a sphere, plane, point or segment to 3-D axes."""
    usual = {"color": theme.colours[0], "linewidth": 0.4 * theme.scale} | keywords
    if isinstance(shape, Sphere):
        phi, theta = np.meshgrid(np.linspace(0, 2 * np.pi, 73), np.linspace(0, np.pi, 37))
        unit = np.array([np.cos(phi) * np.sin(theta), np.sin(phi) * np.sin(theta), np.cos(theta)])
        mesh = floats(shape.centre)[:, None, None] + floats(shape.radius) * unit
        ax.plot_wireframe(*mesh, rstride=6, cstride=6, **usual)
    elif isinstance(shape, Plane):
        box = np.array([ax.get_xlim(), ax.get_ylim(), ax.get_zlim()])
        basis = np.linalg.svd(floats(shape.normal)[None])[2][1:]
        steps = np.array(np.meshgrid(*[np.linspace(-0.5, 0.5, 7) * np.ptp(box, axis=1).max()] * 2))
        middle = floats(shape.foot(box.mean(axis=1)))[:, None, None]
        ax.plot_wireframe(*middle + np.einsum("ij,ikl->jkl", basis, steps), **usual)
    elif isinstance(shape, Circle | Line):
        box = np.array([ax.get_xlim(), ax.get_ylim()])
        extent = float(np.pi * shape.radius if isinstance(shape, Circle) else np.ptp(box))
        ax.plot(*outline(shape, box.mean(axis=1), extent).T, 0, **theme.pen() | keywords)
    else:
        ends = [shape.start, shape.end] if isinstance(shape, Segment) else [as_point(shape)]
        usual = {"color": theme.ink, "marker": "o" if len(ends) == 1 else ""}
        ax.plot(*np.array([[*floats(end), 0][:3] for end in ends]).T, **usual | keywords)


def _add_in_plane(ax: Axes, shape: Any, theme: Theme, **keywords: Any) -> FloatArray:
    """Add a shape to 2-D axes; give points to label it by."""
    if hasattr(shape, "geom_type"):
        return add_region(ax, shape, theme, **keywords)
    inked: Keywords = {"color": theme.ink}
    coloured: Keywords = {"color": theme.colours[0]}
    if isinstance(shape, Circle | Line):
        middle = floats(shape.centre if isinstance(shape, Circle) else shape.point)
        extent = floats(shape.radius) if isinstance(shape, Circle) else 0
        if isinstance(shape, Circle) or not ax.has_data():
            ax.update_datalim([middle - extent, middle + extent])
        ax.autoscale_view()
        add_outline(ax, shape, **coloured | keywords)
        return label_anchors(shape, ax.viewLim.get_points())
    if isinstance(shape, Segment):
        ends = floats([shape.start, shape.end])
        ax.plot(*ends.T, **inked | keywords)
        return np.linspace(ends[0], ends[1], 11)[2:-2]
    if hasattr(shape, "pieces"):  # A sampled curve, split where it breaks.
        pieces = [np.c_[piece.real, piece.imag] for piece in shape.pieces]
        broken = np.vstack([np.empty((0, 2)), *(np.r_[piece, [[np.nan] * 2]] for piece in pieces)])
        ax.plot(*broken.T, **coloured | keywords)
        return broken
    point = floats(as_point(shape))
    usual: Keywords = {"marker": "o", "linestyle": "", "zorder": 5}
    ax.plot(*point, **inked | usual | keywords)
    return point


def _is_in_space(shape: object) -> bool:
    point = shape.start if isinstance(shape, Segment) else shape
    return isinstance(shape, Sphere | Plane) or (isinstance(point, Point) and len(point) == 3)


def draw(
    *shapes: Shape | Curve | PointLike | Geometry,
    ax: Axes | None = None,
    style: str = "paper",
    text: str | None = None,
    **keywords: Any,
) -> Axes:
    """Draw shapes, stations, curves or shapely regions, with equal scales on both axes.

    Parameters
    ----------
    *shapes : shape, Station, Curve or shapely.Geometry
        What to draw, in km. A station is labelled with its name.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on, which must be 3-D for shapes in space. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.
    text : str, optional
        A label for the first shape, shown as typed.
    **keywords : dict
        Passed to matplotlib for every shape, such as ``color`` or ``marker``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If a shape is in space and ``ax`` is not 3-D.

    Examples
    --------
    >>> from wadati.geometry import Circle, Point
    >>> ax = draw(Circle((0, 0), 5), Point(3, 4), text="rim")
    >>> ax.get_xlabel()
    'East (km)'
    """
    in_space = any(map(_is_in_space, shapes))
    layout: Keywords = {"subplot_kw": {"projection": "3d"}} if in_space else {}
    with canvas(ax, style, aspect=0.95, **layout) as (axes, theme):
        if in_space and axes.name != "3d":
            raise InputError(
                "Shapes in space need 3-D axes. Pass ax with projection='3d', or none."
            )
        keywords = normalize_kwargs(keywords, Line2D)
        for index, shape in enumerate(shapes):
            if axes.name == "3d":
                _add_in_space(axes, shape, theme, **keywords)
                continue
            anchors = _add_in_plane(axes, shape, theme, **keywords)
            name = text if text is not None and index == 0 else getattr(shape, "name", None)
            if name and anchors.size:
                add_label(axes, anchors, name)
        if axes.name != "3d":
            axes.autoscale_view()
        elif ax is None:
            cast("Axes3D", axes).invert_zaxis()
            axes.set(zlabel="Depth (km)")
        axes.set_aspect("equal")
        if not axes.get_xlabel() and not axes.get_ylabel():
            axes.set(xlabel="East (km)", ylabel="North (km)")
    return axes


def label(where: PointLike, text: str, *, ax: Axes, style: str = "paper", **keywords: Any) -> Axes:
    """Write text beside a point or a curve, clear of all else that is drawn.

    Parameters
    ----------
    where : Point, (float, float) or array_like of shape (n, 2)
        A point, or the points of a curve, in the axes' units.
    text : str
        The label, shown as typed.
    ax : matplotlib.axes.Axes
        The axes to draw on.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.
    **keywords : dict
        Properties of a ``matplotlib.text.Text``, such as ``color``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> ax = label((3, 4), "A", ax=draw((0, 0), (3, 4)))
    >>> ax.texts[0].get_text()
    'A'
    """
    rows = np.asarray(where)
    with canvas(ax, style) as (axes, _):
        add_label(axes, floats(rows if rows.ndim == 2 else as_point(where)), text, **keywords)
    return axes
