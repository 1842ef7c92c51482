"""Draw any geometry on any axes."""

from collections.abc import Iterable, Sequence
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from mpl_toolkits.mplot3d import Axes3D

from wadati.errors import InputError
from wadati.figures.base.arrowheads import add_arrowheads, usual_head_size
from wadati.figures.base.bare_axes import is_bare
from wadati.figures.base.basemap.framing import frame_for
from wadati.figures.base.beside import label_shapes, require_side
from wadati.figures.base.in_space import add_in_space, label_in_space, require_solid
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.legends import add_key, show_legend
from wadati.figures.base.line_marks import checked_shares
from wadati.figures.base.marks import add_legend_entries, add_marks, marks_after
from wadati.figures.base.ornaments import head_keywords
from wadati.figures.base.pens import fill_keywords, overridden, pens_of
from wadati.figures.base.scales import (
    Scales,
    is_blank,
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

_Names = list[tuple[Any, str | Math, Side | None]]
_LEAST_HEAD = 5.5
"""The least length of an arrowhead, in widths of its line."""


def _line_of(shape: Any, theme: Theme, keywords: Keywords) -> Keywords:
    """Markers go on points and corners, and not on each sample of a curve."""
    line = line_keywords(keywords)
    if isinstance(shape, Point):
        return {"color": theme.ink, "marker": "o", "linestyle": "", "zorder": 5} | line
    if isinstance(shape, Segment | Polygon):
        return {"color": theme.ink} | line
    return {"color": theme.colours[0]} | line | ({} if "markevery" in line else {"marker": ""})


def _add_in_plane(ax: Axes, shape: Any, theme: Theme, keywords: Keywords) -> None:
    fill = fill_keywords(keywords, theme)
    if hasattr(shape, "geom_type"):
        fill = fill if shape.area else None
        add_region(ax, shape, theme, **(fill or {}) | keywords)
    elif isinstance(shape, Sketch):
        marks, pens = marks_after(shape.steps()), overridden(pens_of(theme), keywords, theme)
        add_marks(ax, marks, pens)
        add_legend_entries(ax, marks, pens)
    else:
        if fill is not None and (region := interior_of(shape)) is not None:
            add_fill(ax, region, **fill)
        line = _line_of(shape, theme, keywords)
        if isinstance(shape, Point | Segment | Polygon | Curve | np.ndarray):
            ax.plot(*points_along(shape, visible_box(ax)).T, **line)
        else:
            add_outline(ax, shape, **line)


def _add_heads(ax: Axes, shape: Any, shares: Sequence[float] | None, line: Keywords) -> None:
    """Arrowheads in a line's colour, and large enough to stand out from it."""
    size = max(usual_head_size(), _LEAST_HEAD * line.get("linewidth", 0))
    add_arrowheads(ax, course_of(shape), at=shares, size=size, **head_keywords(line))


def _names(subjects: Sequence[Subject], text: str | Math | None, side: Side | None) -> _Names:
    """The labels to write. The side is that of the caller's text, or with none that of them all."""
    names = []
    for index, (shape, own_name, *_) in enumerate(subjects):
        is_given = text is not None and index == 0
        if name := text if is_given else own_name:
            named = Point(*corners_of(shape).mean(axis=0)) if isinstance(shape, Sketch) else shape
            names.append((named, name, side if is_given or text is None else None))
            require_side(named, names[-1][2])
    return names


def _add_sample(ax: Axes, shape: Any, theme: Theme, keywords: Keywords, key: TextLike) -> None:
    """Enter a shape's look in the legend."""
    line = Line2D([], [], **_line_of(shape, theme, keywords))
    is_region = hasattr(shape, "geom_type")
    fill = fill_keywords({"fill": True} | keywords if is_region else keywords, theme)
    if fill is None or isinstance(shape, Sketch) or is_in_space(shape) or not interior_of(shape):
        add_key(ax, line, key)
    else:
        edge: Keywords = {} if is_region else {"edgecolor": line.get_color()}
        add_key(ax, Patch(**fill | edge), key)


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
    if in_space or has_space:
        require_solid(shapes)
    for shape in shapes:
        if not is_in_space(shape):  # Symbols have no extent.
            corners_of(shape) if isinstance(shape, Sketch) else extent_of(shape)
    return in_space or has_space


def _arrange(ax: Axes, subjects: Sequence[Subject], asked: Scales | None, theme: Theme) -> None:
    """Set the scales and the view."""
    shapes = [subject.shape for subject in subjects]
    scales = usual_scales(ax, subjects) if asked is None else asked
    is_undecided = (is_blank(ax) or is_bare(ax)) and ax.get_autoscaley_on()
    if is_undecided and any(subject.setting == "section" for subject in subjects):
        ax.yaxis.set_inverted(True)  # A ray's depth runs downwards, with scales or without.
    set_equal_scales(ax)
    set_scales(ax, scales, is_asked=asked is not None)
    make_room(ax, shapes)
    if scales == "map":
        set_geography(ax, subjects, theme)
    if not ax.axison:
        leave_room_for_labels(ax, shapes)


def _draw_in_space(
    ax: Axes3D, shapes: Sequence[Shape], names: _Names, theme: Theme, keywords: Keywords
) -> None:
    for shape in shapes:
        add_in_space(ax, shape, theme, **line_keywords(keywords))
    for name in names:
        label_in_space(ax, *name)
    ax.set_aspect("equal")


def _arrange_space(ax: Axes3D, subjects: Sequence[Subject]) -> None:
    """z runs downwards, as depth does."""
    ax.invert_zaxis()
    if any(subject.setting == "map" for subject in subjects):
        name_axes(ax, "East (km)", "North (km)", "Depth (km)")
    else:
        name_axes(ax, Math("x"), Math("y"), Math("z"))


def draw(
    *shapes: Drawable | Iterable[Drawable],
    ax: Axes | None = None,
    style: str | None = None,
    text: TextLike | None = None,
    side: Side | None = None,
    arrows: bool | float | Sequence[float] = False,
    axes: Scales | None = None,
    key: TextLike | None = None,
    legend: bool = True,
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
    legend : bool, optional
        Whether a ``key`` shows the legend at once.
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
    shares = None if isinstance(arrows, bool | None) else checked_shares(arrows, "arrows")
    has_arrows = arrows is True or bool(shares)
    require_scales(axes)
    if in_space and has_arrows:
        raise InputError("Arrowheads are for the plane. Leave out arrows on 3-D axes.")
    names = _names(subjects, text, side)
    layout: Keywords = {"subplot_kw": {"projection": "3d"}} if in_space else {}
    with canvas(ax, style, aspect=0.95, **layout) as (panel, theme):
        if in_space:
            _draw_in_space(cast("Axes3D", panel), drawn, names, theme, keywords)
            if ax is None:
                _arrange_space(cast("Axes3D", panel), subjects)
            set_scales(panel, False if axes is False else None, is_asked=True)
        else:
            _arrange(panel, subjects, axes, theme)
            for index, shape in enumerate(drawn):
                # A legend is to list matplotlib's ``label`` once.
                _add_in_plane(panel, shape, theme, keywords | ({"label": ""} if index else {}))
                if has_arrows and not isinstance(shape, Point | Sketch):
                    _add_heads(panel, shape, shares, _line_of(shape, theme, keywords))
            for shape, name, own_side in names:
                label_shapes(panel, [shape], name, own_side)
            panel.autoscale_view()
        if key and drawn:
            _add_sample(panel, drawn[0], theme, keywords, key)
            show_legend(panel, legend, where="best" if panel.axison else "below")
        set_title(panel, title, loc="left")
    return panel
