"""The marks of an angle: arcs, ticks, an arrow, or the square of a right angle."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import ArrayLike

from wadati._core.checks import floats, positive, require_whole_number
from wadati._core.types import ComplexArray, FloatArray, Geometry
from wadati.errors import InputError
from wadati.figures.base import ornaments
from wadati.figures.base.arrowheads import Head, add_heads, heads_along
from wadati.figures.base.beside import clear_of
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.labels import add_label
from wadati.figures.base.paper import Track, add_paper_line, in_data, joined, on_paper, unit
from wadati.figures.base.pens import fill_keywords, marking_pen
from wadati.figures.base.shading import add_shading
from wadati.figures.base.shapes import line_keywords
from wadati.figures.base.style import canvas
from wadati.figures.base.subjects import place_now, require_flat_axes
from wadati.figures.base.text import TextLike, as_text
from wadati.geometry import Item
from wadati.geometry.shapes.points import PointLike

_RIGHT = 1e-9
"""An angle whose cosine is smaller than this is a right angle, but for rounding."""
# These are in points, in the paper style.
_BETWEEN_ARCS, _TICK, _HEAD = 1.8, 4.2, 4.4
_FURTHEST_TEXT = 40
"""How far beyond its arc the name of a narrow angle may go to find room between the arms."""


@dataclass(frozen=True, eq=False)
class _AngleMark:
    """Its radius is ``size`` points, or without that ``radius`` in the axes' units."""

    ax: Axes
    corner: FloatArray
    ends: FloatArray
    sweep: float
    radius: float
    size: float | None
    is_square: bool
    arcs: int
    ticks: int
    scale: float

    @property
    def vertex(self) -> complex:
        return complex(on_paper(self.ax, self.corner).item())

    def rim_in_data(self) -> FloatArray:
        """The innermost arc or the square, at its radius in the axes' units."""
        one, other = (unit(complex(*arm)) for arm in self.ends - self.corner)
        turns = np.exp(1j * self.sweep * np.linspace(0, 1, 41 if abs(self.sweep) <= np.pi else 81))
        steps = np.array([one, one + other, other]) if self.is_square else one * turns
        return floats(self.corner + self.radius * np.c_[steps.real, steps.imag])

    def _rim(self) -> ComplexArray:
        if self.size is not None and self.is_square:
            return ornaments.square(self.ax, self.corner, self.ends, self.size)
        rim = on_paper(self.ax, self.rim_in_data())
        if self.size is None:
            return rim
        # Unequal scales stretch the angle, so its arc is made round again on the paper.
        spokes, arms = rim - self.vertex, on_paper(self.ax, self.ends) - self.vertex
        first, last = np.unwrap(np.angle(spokes))[[0, -1]] + np.angle(arms / spokes[[0, -1]])
        return np.asarray(self.vertex + self.size * np.exp(1j * np.linspace(first, last, len(rim))))

    def _rims(self) -> list[ComplexArray]:
        spokes = self._rim() - self.vertex
        growth = _BETWEEN_ARCS * self.scale / np.abs(spokes).min()
        return [self.vertex + spokes * (1 + index * growth) for index in range(self.arcs)]

    def _track(self) -> Track:
        rim = self._rims()[-1]
        is_step = np.diff(rim) != 0
        return Track(rim[:-1][is_step], rim[1:][is_step])

    def lines(self) -> ComplexArray:
        """All but a rim that is fixed in the axes' units, which is an ordinary line."""
        rims = self._rims()
        if self.ticks:
            middle = np.mean([rim[len(rim) // 2] for rim in rims])
            length = (_TICK + _BETWEEN_ARCS * (self.arcs - 1)) * self.scale
            across = 1j * unit(middle - self.vertex)
            rims.append(ornaments.signs_at(middle, across, self.ticks, length, "ticks"))
        return joined(rims[1:] if self.size is None else rims)

    def heads(self) -> list[Head]:
        return heads_along(self._track(), [1], _HEAD * self.scale)

    def sector(self) -> Geometry:
        import shapely

        corners = np.r_[self.vertex, self._rims()[-1]]
        return shapely.make_valid(shapely.Polygon(np.c_[corners.real, corners.imag]))

    def text_centres(self, size: ArrayLike) -> FloatArray:
        """On the bisector where the text first fits between the arms, then near there."""
        spokes = self._rims()[-1] - self.vertex
        bearings = np.unwrap(np.angle(spokes))
        half = (bearings[-1] - bearings[0]) / 2
        directions = np.exp(1j * (bearings[0] + half * np.array([1, 0.55, 1.45, 1])))
        rim = abs(spokes[len(spokes) // 2]) + bool(self.ticks) * _TICK * self.scale / 2
        # Glyphs do not reach the corners of their box.
        nearest = np.abs(clear_of(rim * directions, directions, 0.85 * np.asarray(size)))
        normals = 1j * np.exp(1j * bearings[[0, -1]])
        needed = np.abs(clear_of(0, normals, 0.7 * np.asarray(size))).max()
        room = np.sin(min(abs(half), np.pi / 2))
        if needed > room * (nearest[0] + _FURTHEST_TEXT * self.scale):
            outside = clear_of(spokes[[0, -1]], normals * np.sign(half) * [-1, 1], size)
            return in_data(self.ax, self.vertex + outside)
        distances = np.maximum(nearest, needed / room) + self.scale * np.array([0, 0, 0, 8])
        return in_data(self.ax, self.vertex + distances * directions)


def mark_angle(
    start: PointLike | Item,
    corner: PointLike | Item,
    end: PointLike | Item,
    *,
    ax: Axes,
    text: TextLike | None = None,
    radius: float | None = None,
    size: float | None = None,
    arcs: int = 1,
    ticks: int = 0,
    directed: bool = False,
    reflex: bool = False,
    square: bool | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Mark an angle with an arc, or a right angle with a square.

    Parameters
    ----------
    start, corner, end : Point, Item or (float, float)
        A point on one arm, the vertex, and a point on the other.
    ax : matplotlib.axes.Axes
        The axes to draw on.
    text : str, Math or sympy.Expr, optional
        The angle's name. It stands between the arms, or beside them if they are too close.
    radius : float, optional
        The size of the mark, in the axes' units. By default it is a fifth of the shorter arm.
    size : float, optional
        The size in points instead, which stays the same in any view.
    arcs, ticks : int, optional
        How many arcs to draw, and how many ticks across them. Equal angles are given the same.
    directed : bool, optional
        Whether the arc is an arrow, from the arm of ``start`` to that of ``end``.
    reflex : bool, optional
        Whether to mark the larger of the two angles between the arms.
    square : bool, optional
        Whether the mark is a square. By default it is for a right angle with one plain arc.
    style : {"paper", "colour"}, optional
        By default that of the axes.
    **keywords : dict
        Such as ``color``. With ``fill=True``, ``facecolor`` or ``hatch``, the mark is filled.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If an arm has no length, or an item does not exist.

    Examples
    --------
    >>> from wadati.figures import new_axes
    >>> ax = mark_angle((5, 0), (0, 0), (0, 10), ax=new_axes())
    >>> ax.lines[0].get_xydata().tolist()
    [[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]
    >>> ax = mark_angle((5, 0), (0, 0), (4, 3), ax=ax, size=12, reflex=True, directed=True)
    """
    require_flat_axes(ax)
    first, vertex, last = (place_now(point, "An angle", ax) for point in (start, corner, end))
    one, other = complex(*(first - vertex)), complex(*(last - vertex))
    if not (one and other):
        raise InputError("An arm of the angle has no length. Give two points besides the corner.")
    if radius is not None and size is not None:
        raise InputError("radius and size both say how large the mark is. Give only one.")
    if square and (reflex or directed):
        raise InputError("A reflex or directed angle is marked with an arc. Leave out square=True.")
    require_whole_number(arcs, "arcs", 1)
    require_whole_number(ticks, "ticks", 0)
    keywords, name = checked_keywords(keywords, Line2D, Patch), as_text(text)
    radius = min(abs(one), abs(other)) / 5 if radius is None else float(positive(radius, "radius"))
    size = None if size is None else float(positive(size, "size"))
    sweep = float(np.angle(other / one))
    if square is None:
        square = abs(np.cos(sweep)) < _RIGHT and not (reflex or directed or ticks or arcs > 1)
    sweep -= np.copysign(2 * np.pi, sweep) if reflex else 0
    with canvas(ax, style) as (axes, theme):
        ends = np.array([first, last])
        mark = _AngleMark(axes, vertex, ends, sweep, radius, size, square, arcs, ticks, theme.scale)
        pen = marking_pen(theme, "right-angle" if square else "angle") | line_keywords(keywords)
        if size is None:
            axes.plot(*mark.rim_in_data().T, **pen)
        if size is not None or arcs > 1 or ticks:
            add_paper_line(axes, mark.lines, **pen)
        if directed:
            heads = ornaments.head_keywords(pen) | {"linewidth": pen["linewidth"] / 2}
            add_heads(axes, mark.heads, _HEAD * theme.scale, **heads)
        if (fill := fill_keywords(keywords, theme)) is not None:
            add_shading(axes, mark.sector, **fill | {"zorder": 0.6})
        if name:
            add_label(axes, mark.text_centres, name, side="centre", color=pen["color"], zorder=22)
    return axes
