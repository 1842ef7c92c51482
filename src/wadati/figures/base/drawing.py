"""Draw any geometry on any axes."""

from collections.abc import Iterable, Sequence
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from mpl_toolkits.mplot3d import Axes3D

from wadati.errors import InputError
from wadati.figures.base.arrowheads import add_arrowheads
from wadati.figures.base.basemap.framing import frame_for
from wadati.figures.base.beside import label_shapes, require_side
from wadati.figures.base.in_space import add_in_space
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.legends import add_key, show_legend
from wadati.figures.base.line_marks import checked_shares
from wadati.figures.base.marks import add_legend_entries, add_marks, marks_after
from wadati.figures.base.ornaments import head_keywords
from wadati.figures.base.pens import fill_keywords, overridden, pens_of
from wadati.figures.base.scales import (
    Scales,
    leave_room_for_labels,
    make_room,
    require_scales,
    set_equal_scales,
    set_geography,
    set_scales,
    usual_scales,
)
from wadati.figures.base.shapes import (
    add_fill,
    add_outline,
    add_region,
    course_of,
    extent_of,
    interior_of,
    line_keywords,
    points_along,
)
from wadati.figures.base.sides import Side
from wadati.figures.base.style import Keywords, Theme, canvas, name_axes, set_title
from wadati.figures.base.subjects import (
    Drawable,
    Subject,
    corners_of,
    is_in_space,
    on_map,
    subjects_of,
)
from wadati.figures.base.text import Math, TextLike, as_text
from wadati.figures.base.turned_axes import visible_box
from wadati.geometry import Curve, Point, Polygon, Segment, Sketch
from wadati.geometry.shapes.base import Shape


def _line_of(shape: Any, theme: Theme, keywords: Keywords) -> Keywords:
    """Markers go on points and corners, and not on each sample of a curve."""
    line = line_keywords(keywords)
    if isinstance(shape, Point):
        return {"color": theme.ink, "marker": "o", "linestyle": "", "zorder": 5} | line
    if isinstance(shape, Segment | Polygon):
        return {"color": theme.ink} | line
    return {"color": theme.colours[0]} | line | ({} if "markevery" in line else {"marker": ""})


def _add_in_plane(ax: Axes, shape: Any, theme: Theme, keywords: Keywords) -> None:
    if hasattr(shape, "geom_type"):
        add_region(ax, shape, theme, **keywords)
    elif isinstance(shape, Sketch):
        marks, pens = marks_after(shape.steps()), overridden(pens_of(theme), keywords, theme)
        add_marks(ax, marks, pens)
        add_legend_entries(ax, marks, pens)
    else:
        fill = fill_keywords(keywords, theme)
        if fill is not None and (region := interior_of(shape)) is not None:
            add_fill(ax, region, **fill)
        line = _line_of(shape, theme, keywords)
        if isinstance(shape, Point | Segment | Polygon | Curve | np.ndarray):
            ax.plot(*points_along(shape, visible_box(ax)).T, **line)
        else:
            add_outline(ax, shape, **line)


def _add_sample(ax: Axes, shape: Any, theme: Theme, keywords: Keywords, key: TextLike) -> None:
    """Enter a shape's look in the legend."""
    line = Line2D([], [], **_line_of(shape, theme, keywords))
    is_region = hasattr(shape, "geom_type")
    fill = fill_keywords({"fill": True} | keywords if is_region else keywords, theme)
    if fill is None or isinstance(shape, Sketch) or is_in_space(shape) or not interior_of(shape):
        add_key(ax, line, key)
    else:
        add_key(ax, Patch(**fill | ({} if is_region else {"edgecolor": line.get_color()})), key)


def _with_fill_checked(shapes: Sequence[Any], keywords: Keywords) -> Keywords:
    """Refuse a fill that nothing can take. Among points alone, it is that of their markers."""
    is_asked = keywords.get("fill", "facecolor" in keywords or keywords.get("hatch"))
    if not (is_asked and shapes and all(isinstance(one, Shape | np.ndarray) for one in shapes)):
        return keywords
    if "facecolor" in keywords and all(isinstance(shape, Point) for shape in shapes):
        return {"markerfacecolor": keywords["facecolor"]} | keywords
    if all(is_in_space(shape) or interior_of(shape) is None for shape in shapes):
        raise InputError(
            f"{shapes[0]!r:.60} is not closed, so it cannot be filled. Fill a circle, an ellipse, "
            "a polygon or a closed curve, or use shade for one side of a line."
        )
    return keywords


def _needs_space(shapes: Sequence[Any], ax: Axes | None) -> bool:
    """Whether the axes are 3-D. What they cannot show is refused before anything is drawn."""
    in_space, has_space = any(map(is_in_space, shapes)), getattr(ax, "name", "") == "3d"
    if in_space and ax is not None and not has_space:
        raise InputError("Shapes in space need 3-D axes. Pass ax with projection='3d', or none.")
    for shape in shapes:
        if (in_space or has_space) and not isinstance(shape, Shape):
            raise InputError(f"{shape!r:.60} is flat. Draw it on axes that are not 3-D.")
        if not is_in_space(shape):  # Symbols have no extent.
            corners_of(shape) if isinstance(shape, Sketch) else extent_of(shape)
    return in_space or has_space


def _arrange(ax: Axes, subjects: Sequence[Subject], asked: Scales | None, theme: Theme) -> None:
    """Set the scales and the view."""
    shapes = [subject.shape for subject in subjects]
    scales = usual_scales(ax, subjects) if asked is None else asked
    set_equal_scales(ax)
    set_scales(ax, scales, is_asked=asked is not None)
    make_room(ax, shapes)
    if scales == "map":
        set_geography(ax, subjects, theme)
    if not ax.axison:
        leave_room_for_labels(ax, shapes)


def draw(
    *shapes: Drawable | Iterable[Drawable],
    ax: Axes | None = None,
    style: str | None = None,
    text: TextLike | None = None,
    side: Side | None = None,
    arrows: bool | float | Sequence[float] = False,
    axes: Scales | None = None,
    key: TextLike | None = None,
    title: TextLike | None = None,
    **keywords: Any,
) -> Axes:
    """Draw shapes, stations, sketches, rays or regions, with equal scales on both axes.

    Parameters
    ----------
    *shapes : shape, Station, Item, Sketch, Intersection, ray, region or sequence of them
        What to draw. A station or a sketch's item is labelled with its name. An endless shape runs
        to the edge of the view. A region is a shapely geometry or a location's ellipse, and a ray
        is an ``Arrival``, a ``RayPath`` or a ``Wavefront``.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on, which must be 3-D for shapes in space. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default that of the axes.
    text : str, Math or sympy.Expr, optional
        A label for the first shape. A string is shown as typed.
    side : str or float, optional
        The side of that label, or else of the shapes' own names, as for :func:`label`.
    arrows : bool, float or sequence of float, optional
        Whether the lines have arrowheads, or where, as for ``at`` in :func:`mark_arrows`.
    axes : bool or {"map", "section"}, optional
        Whether to show scales, or which: east and north, or distance and depth downwards. By
        default plain geometry has none, stations make a map, and rays make a section.
    key : str, Math or sympy.Expr, optional
        The name of the first shape in the legend.
    title : str, Math or sympy.Expr, optional
        The text above the axes.
    **keywords : dict
        Properties of a matplotlib line or patch, for every shape that has them, such as ``color``
        or ``marker``. With ``fill=True``, ``facecolor`` or ``hatch``, closed shapes are filled.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If a keyword is unknown, a shape is in space and ``ax`` is not 3-D, or a fill is asked and
        no shape is closed. Then nothing is drawn.

    Warns
    -----
    InputWarning
        If an item does not exist as its sketch now stands. It is left out.

    Examples
    --------
    >>> from wadati.geometry import Circle, Point
    >>> ax = draw(Circle((0, 0), 5), Point(3, 4), text="rim", side="outside", hatch="//")
    >>> ax.axison
    False
    """
    subjects, text = subjects_of(shapes, ax), None if text is None else as_text(text)
    frame = next((subject.frame for subject in subjects if subject.frame), None)
    subjects = on_map(subjects, frame_for(ax, frame))
    drawn = [subject.shape for subject in subjects]
    in_space, key = _needs_space(drawn, ax), as_text(key)
    keywords = _with_fill_checked(drawn, checked_keywords(keywords, Line2D, Patch))
    shares = (
        None if isinstance(arrows, bool) or arrows is None else checked_shares(arrows, "arrows")
    )
    has_arrows = arrows is True or bool(shares)
    require_scales(axes)
    if in_space and (has_arrows or side is not None):
        raise InputError("Arrowheads and sides are for the plane. Leave them out on 3-D axes.")
    for shape, name, *_ in subjects if text is None else subjects[:1]:
        require_side(shape, side if name or text else None)
    layout: Keywords = {"subplot_kw": {"projection": "3d"}} if in_space else {}
    with canvas(ax, style, aspect=0.95, **layout) as (panel, theme):
        if in_space:
            _draw_in_space(cast("Axes3D", panel), drawn, theme, keywords, is_new=ax is None)
            set_scales(panel, False if axes is False else None, is_asked=True)
        else:
            _arrange(panel, subjects, axes, theme)
            for index, (shape, name, *_) in enumerate(subjects):
                # A legend that matplotlib makes is to list its ``label`` once.
                _add_in_plane(panel, shape, theme, keywords | ({"label": ""} if index else {}))
                if has_arrows and not isinstance(shape, Point | Sketch):
                    heads = head_keywords(_line_of(shape, theme, keywords))
                    add_arrowheads(panel, course_of(shape), at=shares, **heads)
                if name := text if text is not None and index == 0 else name:
                    named = Point(*visible_box(panel).mean(axis=0))
                    named = named if isinstance(shape, Sketch) else shape
                    label_shapes(panel, [named], name, side if text is None or not index else None)
            panel.autoscale_view()
        if key and drawn:
            _add_sample(panel, drawn[0], theme, keywords, key)
            show_legend(panel, where="best" if panel.axison else "below")
        set_title(panel, title, loc="left")
    return panel


def _draw_in_space(
    ax: Axes3D, shapes: Sequence[Shape], theme: Theme, keywords: Keywords, *, is_new: bool
) -> None:
    for shape in shapes:
        add_in_space(ax, shape, theme, **line_keywords(keywords))
    if is_new:
        ax.invert_zaxis()
        name_axes(ax, Math("x"), Math("y"), Math("z"))
    ax.set_aspect("equal")
