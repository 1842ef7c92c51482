"""Tints and hatching: of a region, a half-plane, a layer, or a strip along a line."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike

from wadati._core.checks import floats, positive
from wadati._core.types import ComplexArray, FloatArray, Geometry
from wadati.errors import InputError
from wadati.figures.base.beside import region_on_paper, require_side, within
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.labels import add_label
from wadati.figures.base.paper import frame_of, on_paper, unit
from wadati.figures.base.pens import fill_keywords
from wadati.figures.base.scales import make_room
from wadati.figures.base.shapes import interior_of, path_of, points_along
from wadati.figures.base.sides import Side, direction_of
from wadati.figures.base.style import Keywords, canvas
from wadati.figures.base.subjects import Drawable, plane_shapes
from wadati.figures.base.text import TextLike, as_text
from wadati.figures.base.turned_axes import visible_box
from wadati.geometry import Arc, Line, Point

_PARALLEL = 1e-6
"""Directions whose angle has a smaller sine are parallel on any paper."""


class Shading(Patch):
    """A region that is laid out on the paper afresh each time it is drawn."""

    def __init__(self, region: Callable[[], Geometry], **keywords: Any) -> None:
        usual: Keywords = {"linewidth": 0, "zorder": 0.5, "gid": "shading"}
        super().__init__(**usual | keywords)
        self.region = region
        self.set_in_layout(False)

    def get_path(self) -> Path:
        return path_of(self.region())


def add_shading(ax: Axes, region: Callable[[], Geometry], **keywords: Any) -> None:
    """Fill the region on the paper that a function gives, without moving the view."""
    points = Affine2D().scale(1 / 72) + ax.figure.dpi_scale_trans
    ax.add_artist(Shading(region, transform=points, **keywords))


def _area(corners: ArrayLike) -> Geometry:
    import shapely

    return shapely.make_valid(shapely.Polygon(np.c_[np.real(corners), np.imag(corners)]))


def _pieces(ax: Axes, shape: Any) -> list[ComplexArray]:
    """A shape's unbroken lines on the paper. A straight line runs far out of sight."""
    box = visible_box(ax)
    if isinstance(shape, Line):
        middle, (low, high) = box.mean(axis=0), frame_of(ax)
        step = floats(shape.direction) * np.abs(box[1] - box[0]).min()
        start, ahead = on_paper(ax, floats(shape.foot(middle)) + np.array([0 * step, step]))
        direction, centre = unit(ahead - start), complex(*(low + high) / 2)
        nearest = start + ((centre - start) / direction).real * direction
        return [nearest + 2 * np.hypot(*(high - low)) * direction * np.array([-1, 1])]
    places = on_paper(ax, points_along(shape, box))
    pieces = [
        part[np.isfinite(part)] for part in np.split(places, np.flatnonzero(np.isnan(places)))
    ]
    return [piece for piece in pieces if len(piece) > 1]


def _facing(piece: ComplexArray, direction: complex) -> complex:
    """The unit normal of a line's chord that is on the side of a direction."""
    normal = 1j * unit(piece[-1] - piece[0])
    return normal if (normal / direction).real >= 0 else -normal


def _side_of(ax: Axes, shape: Any, side: Side, width: float | None) -> Geometry:
    """All that is on one side of a shape, or only a strip along it."""
    import shapely

    frame, pieces = shapely.box(*frame_of(ax).ravel()), _pieces(ax, shape)
    lines = [shapely.LineString(np.c_[piece.real, piece.imag]) for piece in pieces]
    if side in ("inside", "outside"):
        if isinstance(shape, Arc) and width is None:
            inside = _area(np.r_[on_paper(ax, floats(shape.centre)), *pieces])
        else:
            inside = region_on_paper(ax, shape.circle if isinstance(shape, Arc) else shape)
        region = inside if side == "inside" else frame.difference(inside)
        if width is None:
            return region
        return shapely.union_all(shapely.buffer(lines, width, cap_style="flat")) & region
    direction, parts = direction_of(side), []
    for piece, line in zip(pieces, lines, strict=True):
        normal = _facing(piece, direction)
        if width is not None:
            to_left = (normal / (1j * unit(piece[-1] - piece[0]))).real
            parts.append(line.buffer(width * np.sign(to_left), single_sided=True))
            continue
        reach = frame.length + np.abs(piece - complex(*frame_of(ax)[0])).max()
        far = reach * (normal if isinstance(shape, Line) else direction)
        parts.append(_area(np.r_[piece, piece[-1] + far, piece[0] + far]))
    return shapely.union_all(parts) & frame


def _between(ax: Axes, first: Any, second: Any) -> Geometry:
    """The ring between two closed shapes, or the layer between two lines."""
    import shapely

    if interior_of(first) is not None:
        return region_on_paper(ax, first) ^ region_on_paper(ax, second)
    first, second = (second, first) if isinstance(first, Line) else (first, second)
    ones, others = _pieces(ax, first), _pieces(ax, second)
    if not (ones and others):
        return shapely.Polygon()
    one, other = np.concatenate(ones), np.concatenate(others)
    if isinstance(second, Line):  # It is as long as the other's shadow on it.
        direction = unit(other[1] - other[0])
        other = other[0] + ((one[[0, -1]] - other[0]) / direction).real * direction
    ends = one[[0, -1]]
    runs_alike = np.abs(ends - other[[0, -1]]).sum() < np.abs(ends - other[[-1, 0]]).sum()
    return _area(np.r_[one, other[::-1] if runs_alike else other])


def _text_centres(ax: Axes, region: Callable[[], Geometry], size: ArrayLike) -> FloatArray:
    return within(ax, region(), size)


def _one_shape(given: object, ax: Axes) -> list[Any]:
    shapes = plane_shapes([given], ax, "shaded")
    if len(shapes) > 1 or any(isinstance(shape, Point) for shape in shapes):
        raise InputError(f"{given!r:.60} is not one line or region. Shade one at a time.")
    return shapes


def _require_layer(first: Any, second: Any) -> None:
    if (interior_of(first) is None) != (interior_of(second) is None):
        raise InputError("Only one of the two shapes is closed. Give two lines, or two regions.")
    are_lines = isinstance(first, Line) and isinstance(second, Line)
    if are_lines and abs(np.linalg.det(floats([first.direction, second.direction]))) > _PARALLEL:
        raise InputError(
            "The lines cross, so no one layer lies between them. Give parallel lines, or two "
            "segments or half-lines."
        )


def _require_area(ax: Axes, shape: Any, side: Side) -> None:
    """Refuse a side that holds no area, or no one area."""
    require_side(shape, side)
    if side in ("inside", "outside"):
        return
    if interior_of(shape) is not None:
        raise InputError(f"side is {side!r}, but a closed shape has an 'inside' and an 'outside'.")
    for piece in _pieces(ax, shape):
        if abs((_facing(piece, direction_of(side)) / direction_of(side)).real) < _PARALLEL:
            raise InputError(f"{shape!r:.60} runs towards {side!r}. Give a side across it.")


def shade(
    shape: Drawable | ArrayLike,
    other: Drawable | ArrayLike | None = None,
    *,
    ax: Axes,
    side: Side | None = None,
    width: float | None = None,
    text: TextLike | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Tint or hatch a region, one side of a line, or the layer between two. No edge is drawn.

    Parameters
    ----------
    shape : shape, Item, ray, shapely.Geometry or array_like of shape (n, 2)
        A closed shape, or a line of any kind. An arc stands for its sector.
    other : the same, optional
        Then the layer between two lines is shaded, or the ring between two closed shapes.
    ax : matplotlib.axes.Axes
        The axes to draw on.
    side : str or float, optional
        Of a closed shape or an arc, ``"inside"``, which is the default, or ``"outside"``. Of a
        line, a side as for :func:`label`. The shading runs to the edge of any view.
    width : float, optional
        Shade only a strip of so many points along that side, as in the symbol for the ground.
    text : str, Math or sympy.Expr, optional
        A label within the shading.
    style : {"paper", "colour"}, optional
        By default that of the axes.
    **keywords : dict
        ``facecolor``, ``hatch`` such as ``"////"``, ``alpha``, or ``color`` for either.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If a line is given no side, or two whole lines are not parallel.

    Examples
    --------
    >>> from wadati.figures import draw
    >>> from wadati.geometry import Line
    >>> ground, moho = Line.through((0, 0), (1, 0)), Line.through((0, -30), (1, -30))
    >>> ax = draw(ground, moho, (0, 0), (100, -30))
    >>> ax = shade(ground, moho, ax=ax, text="crust")
    >>> ax = shade(ground, ax=ax, side="below", width=4, hatch="////")
    """
    given = [shape] if other is None else [shape, other]
    shapes = [part for one in given for part in _one_shape(one, ax)]
    keywords, name = checked_keywords(keywords, Patch), as_text(text)
    width = None if width is None else float(positive(width, "width"))
    if len(shapes) < len(given):  # An item does not exist, and has been warned of.
        return ax
    if other is not None:
        if side is not None or width is not None:
            raise InputError("Between two shapes there is no side or width. Leave those out.")
        _require_layer(*shapes)
        region = partial(_between, ax, *shapes)
    else:
        side = "inside" if side is None else side
        _require_area(ax, shapes[0], side)
        region = partial(_side_of, ax, shapes[0], side, width)
    if "color" in keywords and "hatch" not in keywords:
        keywords = {"facecolor": keywords["color"]} | keywords
    with canvas(ax, style) as (axes, theme):
        make_room(axes, shapes)
        add_shading(axes, region, **fill_keywords(keywords | {"fill": True}, theme) or {})
        if name:
            add_label(axes, partial(_text_centres, axes, region), name, side="centre")
    return axes
