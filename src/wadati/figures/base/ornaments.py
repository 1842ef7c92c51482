"""The draughtsman's signs, laid out on the paper: dimension lines, squares, ticks and the like.

A sketch's pens and the public ``mark_`` functions both draw with these. Sizes are in points.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from wadati._core.types import ComplexArray, FloatArray
from wadati.figures.base.arrowheads import Head, add_heads
from wadati.figures.base.paper import (
    Course,
    add_paper_line,
    in_data,
    joined,
    on_paper,
    track_of,
    unit,
)
from wadati.figures.base.shapes import distances_to
from wadati.figures.base.style import Keywords
from wadati.geometry.shapes.lines_and_planes import quarter_turn

_SPACING = 0.38
"""Between the ticks of one mark, as a share of their length."""
_CHEVRON = np.array([-0.3 + 0.42j, 0.3, -0.3 - 0.42j])
_TICK = np.array([0.5j, -0.5j])
_WIDEST_COMPASS_ARC = np.radians(100)
_SHORTEST_PT = 0.5
"""The ends of a shorter length cannot be told apart, so it has no arrows."""
_ON_A_LINE = 0.05
"""A point within this share of a step along an arm from a line is on it."""


def head_keywords(pen: Keywords) -> Keywords:
    """What a line's keywords say about its arrowheads."""
    return {key: pen[key] for key in ("color", "alpha", "zorder") if key in pen}


def signs_at(
    place: complex, direction: complex, count: int, size: float, sign: str
) -> ComplexArray:
    """A row of "ticks" across a direction, or of "chevrons" that point along it."""
    steps = _SPACING * (np.arange(count) - (count - 1) / 2)
    strokes = steps[:, None] + _TICK if sign == "ticks" else 1.3 * steps[:, None] + _CHEVRON
    return joined(place + size * direction * strokes)


def signs_along(
    ax: Axes, course: Course, share: float, count: int, size: float, sign: str
) -> ComplexArray:
    """The same, at a share of as much of a line as is in view."""
    if not (track := track_of(ax, course)).length:
        return joined([])
    return signs_at(*track.at(share * track.length), count, size, sign)


def compass_arc(ax: Axes, centre: FloatArray, point: FloatArray, length: float) -> ComplexArray:
    """A short arc of the circle about a centre, with its middle at a point."""
    arm = complex(*(point - centre))
    here, ahead = on_paper(ax, [point, point + 1e-3 * quarter_turn(point - centre)])
    sweep = min(1e-3 * length / abs(ahead - here), _WIDEST_COMPASS_ARC)
    arc = complex(*centre) + arm * np.exp(1j * sweep * np.linspace(-0.5, 0.5, 33))
    return on_paper(ax, np.c_[arc.real, arc.imag])


def square(ax: Axes, corner: FloatArray, ends: FloatArray, side: float) -> ComplexArray:
    """The sign of a right angle, between the arms from a corner to two ends."""
    vertex, *tips = on_paper(ax, [corner, *ends])
    one, other = (side * unit(tip - vertex) for tip in tips)
    return np.array([vertex + one, vertex + one + other, vertex + other])


def _square_on(ax: Axes, corner: FloatArray, ends: FloatArray, side: float) -> ComplexArray:
    """A square that fits the first arm, or none if it would be no more than a blot."""
    length = abs(np.diff(on_paper(ax, [corner, ends[0]])).item())
    return joined([]) if length < side / 3 else square(ax, corner, ends, min(side, length / 2))


def add_square(
    ax: Axes,
    ends: FloatArray,
    lines: Sequence[FloatArray],
    measured: Sequence[FloatArray],
    pen: Keywords,
    side: float,
) -> None:
    """The square at a segment's start, on a side where one of ``lines`` makes the other arm.

    Of two such sides it takes the one that is clear of the ``measured`` segments.
    """
    corner, along = ends[0], ends[1] - ends[0]
    if not (length := abs(np.diff(on_paper(ax, ends)).item())):
        return
    across = quarter_turn(along) * min(side / length, 0.5)

    def rank(arm: FloatArray) -> tuple[bool, bool]:
        on_line, on_measured = (
            distances_to(np.array([corner + arm]), group)[0] < _ON_A_LINE * np.hypot(*arm)
            for group in (lines, measured)
        )
        return on_line, not on_measured

    arms = np.array([ends[1], corner + max(across, -across, key=rank)])
    add_paper_line(ax, partial(_square_on, ax, corner, arms, side), **{"gid": "right-angle"} | pen)


@dataclass(frozen=True, eq=False)
class Dimension:
    """Arrows beside a length, between two short lines that lead out from its ends."""

    ax: Axes
    ends: FloatArray
    offset: float
    head_size: float
    towards: complex | None = None
    """A direction on the paper. By default the arrows are on the right of the length."""

    def axis(self) -> tuple[complex, complex, complex]:
        """The tips of the arrows, and the unit step from the length out to them."""
        start, end = on_paper(self.ax, self.ends)
        outward = -1j * unit(end - start)
        if self.towards and (outward / self.towards).real < 0:
            outward = -outward
        return start + self.offset * outward, end + self.offset * outward, outward

    def _inwards(self) -> complex:
        """From the first tip to its tail. Where there is no room, the arrows stand outside."""
        start, end, _ = self.axis()
        return unit(end - start) * (1 if abs(end - start) > 2.5 * self.head_size else -1)

    def heads(self) -> list[Head]:
        start, end, _ = self.axis()
        if abs(end - start) < _SHORTEST_PT:
            return []
        return [(start, -self._inwards()), (end, self._inwards())]

    def lines(self) -> ComplexArray:
        start, end, outward = self.axis()
        if abs(end - start) < _SHORTEST_PT:
            return joined([])
        # The shaft stops inside a head, or runs on past one that stands outside.
        is_inside = (self._inwards() / unit(end - start)).real > 0
        trim = (0.5 if is_inside else 1.8) * self.head_size * self._inwards()
        gap = min(0.4 * self.head_size, self.offset / 2)
        lead = outward * np.array([gap - self.offset, 0.5 * self.head_size])
        leads = [start + lead, end + lead] if self.offset else []
        return joined([[start + trim, end - trim], *leads])

    def anchors(self, _size: object = None) -> FloatArray:
        """Points of the shaft, beside any of which a label may stand."""
        return in_data(self.ax, np.linspace(*self.axis()[:2], 13)[3:-3])

    def add(self, pen: Keywords) -> None:
        add_paper_line(self.ax, self.lines, **pen | {"gid": "measure"})
        add_heads(self.ax, self.heads, self.head_size, linewidth=0, **head_keywords(pen))
