"""Draw and label any geometry on any axes."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any, TypeAlias, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import normalize_kwargs
from matplotlib.lines import Line2D
from mpl_toolkits.mplot3d import Axes3D

from wadati._core.checks import floats
from wadati._core.types import FloatArray, Geometry
from wadati.errors import InputError
from wadati.figures.base.labels import add_label
from wadati.figures.base.marks import add_legend_entries, add_marks, marks_after
from wadati.figures.base.pens import overridden, pens_of
from wadati.figures.base.shapes import (
    add_fill,
    add_outline,
    add_region,
    extent_of,
    interior_of,
    label_anchors,
    line_keywords,
    outline,
    points_along,
)
from wadati.figures.base.style import Keywords, Theme, canvas
from wadati.figures.base.subjects import Subject, corners_of, subjects_of
from wadati.geometry import (
    Circle,
    Curve,
    Intersection,
    Item,
    Line,
    Plane,
    Point,
    Polygon,
    Segment,
    Sketch,
    Sphere,
)
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.points import PointLike
from wadati.geometry.sketch.view import box_of

Drawable: TypeAlias = Shape | PointLike | Geometry | Item | Sketch | Intersection

_PATCH_ALIASES = {"fc": "facecolor", "ec": "edgecolor"}


def _add_in_space(ax: Axes3D, shape: Any, theme: Theme, **keywords: Any) -> None:
    """Add a shape to 3-D axes. One in the plane lies on the ground."""
    if not isinstance(shape, Shape):
        raise InputError(f"{shape!r:.60} is flat. Draw it on axes that are not 3-D.")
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
    elif not isinstance(shape, Point | Segment):
        box = np.array([ax.get_xlim(), ax.get_ylim()]).T
        box = box_of(np.vstack([box, extent_of(shape)]))
        ax.plot(*points_along(shape, box).T, 0, **theme.pen() | keywords)
    else:
        ends = [shape.start, shape.end] if isinstance(shape, Segment) else [shape]
        usual = {"color": theme.ink, "marker": "o" if len(ends) == 1 else ""}
        ax.plot(*np.array([[*floats(end), 0][:3] for end in ends]).T, **usual | keywords)


def _fill_keywords(keywords: Keywords, theme: Theme) -> Keywords | None:
    """How closed shapes are filled, or None if they are not."""
    if not keywords.get("fill", "facecolor" in keywords or "hatch" in keywords):
        return None
    given = {key: keywords[key] for key in ("facecolor", "hatch", "alpha") if key in keywords}
    return {"facecolor": theme.fill, "edgecolor": theme.muted} | given


def _make_room(ax: Axes, shapes: Iterable[object]) -> None:
    """Widen the view for the shapes that are sampled for it. A line moves only an empty one."""
    for shape in shapes:
        if isinstance(shape, Line) and np.isfinite(ax.dataLim.get_points()).all():
            continue
        ax.update_datalim(corners_of(shape) if isinstance(shape, Sketch) else extent_of(shape))
    ax.autoscale_view()


def _add_in_plane(ax: Axes, shape: Any, theme: Theme, keywords: Keywords) -> FloatArray:
    """Add a shape to 2-D axes; give points to label it by."""
    if hasattr(shape, "geom_type"):
        return add_region(ax, shape, theme, **keywords)
    line, fill = line_keywords(keywords), _fill_keywords(keywords, theme)
    box = ax.viewLim.get_points()
    if isinstance(shape, Sketch):
        marks, pens = marks_after(shape.steps()), overridden(pens_of(theme), line, fill)
        add_marks(ax, marks, pens)
        add_legend_entries(ax, marks, pens)
        return floats([box.mean(axis=0)])
    if fill is not None and (region := interior_of(shape)) is not None:
        add_fill(ax, region, **fill)
    is_straight = isinstance(shape, Point | Segment | Polygon)
    usual: Keywords = {"color": theme.ink if is_straight else theme.colours[0]}
    if isinstance(shape, Point):
        usual |= {"marker": "o", "linestyle": "", "zorder": 5}
    if is_straight or isinstance(shape, Curve):
        ax.plot(*points_along(shape, box).T, **usual | line)
    else:
        add_outline(ax, shape, **usual | line)
    return label_anchors(shape, box)


def _require_closed(subjects: list[Subject], keywords: Keywords) -> None:
    """Refuse a fill that nothing can take."""
    shapes = [subject.shape for subject in subjects]
    is_asked = keywords.get("fill", "facecolor" in keywords)
    is_ours = shapes and all(isinstance(shape, Shape) for shape in shapes)
    if is_asked and is_ours and all(interior_of(shape) is None for shape in shapes):
        raise InputError(
            f"{shapes[0]!r:.60} is not closed, so it cannot be filled. Fill a circle, an ellipse, "
            "a polygon or a closed curve."
        )


def _is_in_space(shape: object) -> bool:
    point = shape.start if isinstance(shape, Segment) else shape
    return isinstance(shape, Sphere | Plane) or (isinstance(point, Point) and len(point) == 3)


def draw(
    *shapes: Drawable | Iterable[Drawable],
    ax: Axes | None = None,
    style: str | None = None,
    text: str | None = None,
    **keywords: Any,
) -> Axes:
    """Draw shapes, stations, sketches or shapely regions, with equal scales on both axes.

    Parameters
    ----------
    *shapes : shape, Station, Item, Sketch, Intersection, shapely.Geometry or sequence of them
        What to draw, in km. A station or a sketch's item is labelled with its name. An endless
        shape runs to the edge of the view, and an intersection is drawn as its points.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on, which must be 3-D for shapes in space. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.
    text : str, optional
        A label for the first shape, shown as typed.
    **keywords : dict
        Passed to matplotlib for every shape, such as ``color`` or ``marker``. With ``fill=True``,
        ``facecolor`` or ``hatch``, the closed shapes are filled.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If a shape is in space and ``ax`` is not 3-D, or if a fill is asked and no shape is closed.

    Warns
    -----
    InputWarning
        If an item does not exist as its sketch now stands. It is left out.

    Examples
    --------
    >>> from wadati.geometry import Circle, Point
    >>> ax = draw(Circle((0, 0), 5), Point(3, 4), text="rim")
    >>> ax.get_xlabel()
    'East (km)'
    """
    subjects = subjects_of(shapes)
    keywords = {_PATCH_ALIASES.get(k, k): v for k, v in normalize_kwargs(keywords, Line2D).items()}
    _require_closed(subjects, keywords)
    in_space = any(_is_in_space(subject.shape) for subject in subjects)
    layout: Keywords = {"subplot_kw": {"projection": "3d"}} if in_space else {}
    with canvas(ax, style, aspect=0.95, **layout) as (axes, theme):
        if in_space and axes.name != "3d":
            raise InputError(
                "Shapes in space need 3-D axes. Pass ax with projection='3d', or none."
            )
        if axes.name != "3d":
            _make_room(axes, (subject.shape for subject in subjects))
        for index, (shape, name, _) in enumerate(subjects):
            if axes.name == "3d":
                _add_in_space(axes, shape, theme, **line_keywords(keywords))
                continue
            anchors = _add_in_plane(axes, shape, theme, keywords)
            name = text if text is not None and index == 0 else name
            if name and anchors.size:
                add_label(axes, anchors, name)
        if axes.name != "3d":
            axes.autoscale_view()
        elif ax is None:
            cast("Axes3D", axes).invert_zaxis()
            axes.set(zlabel="Depth (km)")
        axes.set_aspect("equal")
        has_axes = axes.axison or axes.name == "3d"
        is_map = has_axes and all(subject.is_in_km for subject in subjects)
        if is_map and not axes.get_xlabel() and not axes.get_ylabel():
            axes.set(xlabel="East (km)", ylabel="North (km)")
    return axes


def label(
    where: Drawable, text: str, *, ax: Axes, style: str | None = None, **keywords: Any
) -> Axes:
    """Write text beside a point or any other shape, clear of all else that is drawn.

    Parameters
    ----------
    where : point-like, shape, Item, shapely.Geometry or array_like of shape (n, 2)
        A point, a shape in the plane, or the points of a curve, in the axes' units.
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
    with canvas(ax, style) as (axes, _):
        anchors = _anchors_of(where, axes.viewLim.get_points())
        if anchors.size:
            add_label(axes, anchors, text, **keywords)
    return axes


def _anchors_of(where: object, box: FloatArray) -> FloatArray:
    """The points beside any of which a label may stand."""
    if isinstance(where, list | tuple) or hasattr(where, "__array__"):
        with suppress(TypeError, ValueError):  # Then it holds shapes.
            if (rows := np.asarray(where, dtype=float)).ndim == 2:
                return rows
    groups = [np.empty((0, 2))]
    for shape, *_ in subjects_of([where]):
        if isinstance(shape, Sketch) or _is_in_space(shape):
            raise InputError(f"{shape!r:.60} cannot be labelled. Give one shape in the plane.")
        groups.append(label_anchors(shape, box) if isinstance(shape, Shape) else extent_of(shape))
    return np.vstack(groups)
