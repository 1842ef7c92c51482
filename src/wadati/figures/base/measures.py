"""Marks of what was measured: dimension arrows, and the arcs that a compass leaves."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from wadati._core.checks import floats, positive, scalar
from wadati._core.types import ComplexArray, FloatArray
from wadati.errors import InputError
from wadati.figures.base.beside import clear_of, corners_about, rough_size
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.labels import add_label
from wadati.figures.base.ornaments import Dimension, compass_arc
from wadati.figures.base.paper import add_paper_line, in_data, widen_view
from wadati.figures.base.pens import marking_pen, pens_of
from wadati.figures.base.sides import Side, direction_of
from wadati.figures.base.style import canvas
from wadati.figures.base.subjects import (
    Drawable,
    place_now,
    plane_shapes,
    require_flat_axes,
    subjects_of,
)
from wadati.figures.base.text import TextLike, as_text
from wadati.geometry import Item, Point, Segment
from wadati.geometry.shapes.points import PointLike

# These are in points, in the paper style.
_OFFSET, _HEAD, _COMPASS_ARC = 9, 5, 26
_TEXT_SHARES = np.array([0.5, 0.42, 0.58, 0.33, 0.67])
"""Where along the arrows their text is tried."""


def _text_centres(dimension: Dimension, size: ArrayLike) -> FloatArray:
    start, end, outward = dimension.axis()
    return in_data(dimension.ax, clear_of(start + _TEXT_SHARES * (end - start), outward, size))


def _reach(dimension: Dimension, text: TextLike) -> ComplexArray:
    """The tips of the arrows, and the corners of their text."""
    (start, end, outward), size = dimension.axis(), rough_size(text)
    return np.append([start, end], corners_about(clear_of((start + end) / 2, outward, size), size))


def _ends_of(given: tuple[object, ...], ax: Axes) -> FloatArray | None:
    """None if an item does not exist."""
    shapes = plane_shapes(given, ax, "measured")
    if any(isinstance(one, Item) and not one.exists for one in given):
        return None
    if len(shapes) == 1 and isinstance(shapes[0], Segment):
        shapes = [shapes[0].start, shapes[0].end]
    elif len(shapes) == 1 and isinstance(shapes[0], np.ndarray):
        shapes = [Point(*row) for row in shapes[0]]
    if len(shapes) != 2 or not all(isinstance(shape, Point) for shape in shapes):
        raise InputError(f"{given!r:.60} is not one length. Give a segment, or its two ends.")
    if np.array_equal(*(ends := floats(shapes))):
        raise InputError(f"Both ends are at {shapes[0]!r}. Give two different points.")
    return ends


def mark_length(
    *ends: Segment | PointLike | Item,
    ax: Axes,
    text: TextLike | None = None,
    side: Side | None = None,
    offset: float | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Draw dimension arrows beside a length, with its name or value.

    Parameters
    ----------
    *ends : Segment, Point, Item or (float, float)
        A segment, or its two ends.
    ax : matplotlib.axes.Axes
        The axes to draw on.
    text : str, Math or sympy.Expr, optional
        What is written beside the arrows.
    side : str or float, optional
        Where they stand, as for :func:`label`. By default they are on the right hand of one who
        goes from the first end to the second.
    offset : float, optional
        How far off they stand, in points. With 0 they run between the ends themselves.
    style : {"paper", "colour"}, optional
        By default that of the axes.
    **keywords : dict
        Properties of a ``matplotlib.lines.Line2D``, such as ``color``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If the two ends are one point.

    Examples
    --------
    >>> from wadati.figures import draw
    >>> from wadati.geometry import Triangle
    >>> ax = draw(Triangle((0, 0), (4, 0), (0, 3)))
    >>> mark_length((0, 0), (4, 0), ax=ax, text="4 km", side="below").texts[0].get_text()
    '4 km'
    """
    points, keywords, name = _ends_of(ends, ax), checked_keywords(keywords, Line2D), as_text(text)
    towards = None if side is None else direction_of(side)
    if offset is not None and (offset := float(scalar(offset, "offset"))) < 0:
        raise InputError(
            f"offset is {offset:g}, but must be 0 or more. Give a side to move it over."
        )
    if points is None:
        return ax
    with canvas(ax, style) as (axes, theme):
        offset = _OFFSET * theme.scale if offset is None else offset
        dimension = Dimension(axes, points, offset, _HEAD * theme.scale, towards)
        axes.update_datalim(points)
        axes.autoscale_view()
        widen_view(axes, partial(_reach, dimension, name))
        dimension.add(pen := marking_pen(theme, "measure") | keywords)
        if name:
            centres = partial(_text_centres, dimension)
            add_label(axes, centres, name, side="centre", color=pen["color"], zorder=22)
    return axes


def mark_compass(
    centre: PointLike | Item,
    *points: Drawable | Iterable[Drawable],
    ax: Axes,
    size: float | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Draw the short arcs that a compass leaves, in place of whole circles.

    Parameters
    ----------
    centre : Point, Item or (float, float)
        Where the point of the compass stands.
    *points : Point, Item, Intersection, (float, float) or sequence of them
        An arc has its middle at each.
    ax : matplotlib.axes.Axes
        The axes to draw on.
    size : float, optional
        The length of an arc, in points.
    style : {"paper", "colour"}, optional
        By default that of the axes.
    **keywords : dict
        Properties of a ``matplotlib.lines.Line2D``, such as ``color``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If a point is the centre.

    Examples
    --------
    >>> from wadati.figures import draw
    >>> from wadati.geometry import Circle, Segment, intersect
    >>> a, b = (0, 0), (4, 0)
    >>> crossings = intersect(Circle(a, 3), Circle(b, 3))
    >>> ax = draw(Segment(a, b), crossings)
    >>> ax = mark_compass(b, crossings, ax=mark_compass(a, crossings, ax=ax))
    """
    require_flat_axes(ax)
    pivot, keywords = place_now(centre, "A compass", ax), checked_keywords(keywords, Line2D)
    places = [place_now(subject.shape, "A compass", ax) for subject in subjects_of(points)]
    size = None if size is None else float(positive(size, "size"))
    if not points or any(np.array_equal(place, pivot) for place in places):
        raise InputError("The compass is not open. Give a point of the arc besides its centre.")
    with canvas(ax, style) as (axes, theme):
        pen = pens_of(theme)["construction"].line | {"gid": "compass"} | keywords
        axes.update_datalim(np.reshape(places, (-1, 2)))
        axes.autoscale_view()
        for place in places:
            arc = partial(compass_arc, axes, pivot, place, size or _COMPASS_ARC * theme.scale)
            add_paper_line(axes, arc, **pen)
    return axes
