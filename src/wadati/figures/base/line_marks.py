"""Marks that lie on a line: arrowheads, ticks for equal lengths, and chevrons for parallels."""

from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import ArrayLike

from wadati._core.checks import floats, numbers, positive, require_whole_number, single
from wadati.errors import InputError
from wadati.figures.base.arrowheads import add_arrowheads
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.ornaments import signs_along
from wadati.figures.base.paper import Course, add_paper_line
from wadati.figures.base.pens import marking_pen
from wadati.figures.base.shapes import course_of
from wadati.figures.base.style import Keywords, canvas
from wadati.figures.base.subjects import Drawable, plane_shapes
from wadati.geometry import HalfLine, Line, Point, Polygon, Segment

_SIGN_PT = 5.5
"""The length of a tick or chevron in the paper style."""


def checked_shares(at: ArrayLike, name: str = "at") -> list[float]:
    """Shares of a line's length."""
    shares = numbers(at, name).ravel()
    if (bad := shares[(shares < 0) | (shares > 1)]).size:
        raise InputError(f"{name} holds {bad[0]:g}, but must be from 0, the start, to 1, the end.")
    return [float(share) for share in shares]


def _lines_of(given: Iterable[object], ax: Axes) -> list[Any]:
    shapes = plane_shapes(given, ax, "marked")
    for point in (shape for shape in shapes if isinstance(shape, Point)):
        raise InputError(f"{point!r} is a point, but this marks lines. Give Segment(start, end).")
    return shapes


def mark_arrows(
    *lines: Drawable | Iterable[Drawable] | ArrayLike,
    ax: Axes,
    at: float | Sequence[float] | None = None,
    reverse: bool = False,
    size: float | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Put arrowheads on lines, curves or rays. ``draw(..., arrows=True)`` draws the line too.

    Parameters
    ----------
    *lines : shape, Item, Arrival, RayPath, array_like of shape (n, 2), or sequence of them
        Each is followed from its start to its end, and a circle or ellipse from x towards y.
    ax : matplotlib.axes.Axes
        The axes to draw on.
    at : float or sequence of float, optional
        Shares of the length that is in view: 0 is its start, and at 1 the tip is on its end. By
        default there is a head in the middle of each stretch between corners.
    reverse : bool, optional
        Whether to follow the lines from end to start.
    size : float, optional
        The length of a head, in points.
    style : {"paper", "colour"}, optional
        By default that of the axes.
    **keywords : dict
        Properties of a ``matplotlib.patches.Patch``, such as ``color``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> from wadati.figures import draw
    >>> from wadati.geometry import Circle
    >>> circle = Circle((0, 0), 2)
    >>> ax = mark_arrows(circle, ax=draw(circle), at=[0.25, 0.75], reverse=True)
    """
    shapes, keywords = _lines_of(lines, ax), checked_keywords(keywords, Patch)
    shares = None if at is None else checked_shares(at)
    size = None if size is None else float(positive(size, "size"))
    with canvas(ax, style) as (axes, _):
        for shape in shapes:
            add_arrowheads(
                axes, course_of(shape, reverse=reverse), at=shares, size=size, **keywords
            )
    return axes


def _add_signs(
    ax: Axes,
    courses: Sequence[Course],
    sign: str,
    count: int,
    at: float,
    size: float | None,
    style: str | None,
    keywords: Keywords,
) -> Axes:
    keywords = checked_keywords(keywords, Line2D)
    share = single(floats(checked_shares(at)), "at")
    size = None if size is None else float(positive(size, "size"))
    with canvas(ax, style) as (axes, theme):
        length, pen = size or _SIGN_PT * theme.scale, marking_pen(theme, sign) | keywords
        for course in courses:
            add_paper_line(
                axes, partial(signs_along, axes, course, share, count, length, sign), **pen
            )
    return axes


def mark_equal(
    *lines: Drawable | Iterable[Drawable],
    ax: Axes,
    ticks: int = 1,
    at: float = 0.5,
    size: float | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Put the same ticks across segments or arcs, to say that their lengths are equal.

    Equal angles are marked by :func:`mark_angle`. Neither checks what the marks say.

    Parameters
    ----------
    *lines : Segment, Arc, Polygon, Item or sequence of them
        A polygon has each of its sides marked.
    ax : matplotlib.axes.Axes
        The axes to draw on.
    ticks : int, optional
        How many ticks each is given.
    at : float, optional
        Their place, as a share of the length that is in view.
    size : float, optional
        The length of a tick, in points.
    style : {"paper", "colour"}, optional
        By default that of the axes.
    **keywords : dict
        Properties of a ``matplotlib.lines.Line2D``, such as ``color``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> from wadati.figures import draw
    >>> from wadati.geometry import Segment
    >>> legs = Segment((0, 0), (2, 5)), Segment((4, 0), (2, 5))
    >>> ax = mark_equal(*legs, ax=draw(*legs), ticks=2)
    """
    require_whole_number(ticks, "ticks", 1)
    groups = [one.sides if isinstance(one, Polygon) else [one] for one in _lines_of(lines, ax)]
    courses = [course_of(shape) for group in groups for shape in group]
    return _add_signs(ax, courses, "ticks", ticks, at, size, style, keywords)


def _heading(shape: Any) -> complex:
    if isinstance(shape, np.ndarray) and len(shape) == 2:
        return complex(*(shape[1] - shape[0]))
    if isinstance(shape, Segment):
        return complex(*(floats(shape.end) - floats(shape.start)))
    if isinstance(shape, Line | HalfLine):
        return complex(*floats(shape.direction))
    raise InputError(f"{shape!r:.60} is not straight. Give lines, half-lines or segments.")


def mark_parallel(
    *lines: Drawable | Iterable[Drawable],
    ax: Axes,
    ticks: int = 1,
    at: float = 0.5,
    size: float | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Put the same chevrons on straight lines, to say that they are parallel.

    Parameters
    ----------
    *lines : Line, HalfLine, Segment, Item or sequence of them
        All the chevrons point the way that the first runs.
    ax : matplotlib.axes.Axes
        The axes to draw on.
    ticks : int, optional
        How many chevrons each is given.
    at : float, optional
        Their place, as a share of the length that is in view.
    size : float, optional
        The size of a chevron, in points.
    style : {"paper", "colour"}, optional
        By default that of the axes.
    **keywords : dict
        Properties of a ``matplotlib.lines.Line2D``, such as ``color``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> from wadati.figures import draw
    >>> from wadati.geometry import Polygon
    >>> trapezium = Polygon((0, 0), (6, 0), (4, 2), (1, 2))
    >>> ax = mark_parallel(trapezium.sides[::2], ax=draw(trapezium))
    """
    require_whole_number(ticks, "ticks", 1)
    shapes = _lines_of(lines, ax)
    headings = [_heading(shape) for shape in shapes]
    courses = [
        course_of(shape, reverse=(heading * headings[0].conjugate()).real < 0)
        for shape, heading in zip(shapes, headings, strict=True)
    ]
    return _add_signs(ax, courses, "chevrons", ticks, at, size, style, keywords)
