"""The draughtsman's signs on a segment: a dimension line, and the square of a right angle."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from wadati._core.checks import floats
from wadati._core.types import FloatArray
from wadati.figures.base.shapes import add_right_angle, distances_to
from wadati.figures.base.style import Keywords
from wadati.geometry.shapes.lines_and_planes import quarter_turn

# Lengths are shares of the view's longer side.
_SHORTEST = 0.02
"""A shorter segment has no room for arrowheads."""
_OFFSET = 0.024
_SQUARE = 0.028
_ON_A_LINE = 0.05
"""A point within this share of the square's side from a line is on it."""
_ARROWHEAD = 10
"""In line widths."""


def add_dimension(ax: Axes, ends: FloatArray, pen: Keywords) -> FloatArray:
    """Arrows on the right of a segment. Gives the anchors of its label."""
    size, length = float(np.abs(ax.viewLim.size).max()), float(np.hypot(*(ends[1] - ends[0])))
    if length < _SHORTEST * size:
        return floats([ends.mean(axis=0)])
    shift = -_OFFSET * size * quarter_turn(ends[1] - ends[0]) / length
    for end in ends:
        ax.plot(*np.array([end + 0.3 * shift, end + 1.35 * shift]).T, **pen)
    arrow = {"arrowstyle": "<|-|>", "color": pen["color"], "lw": pen["linewidth"]}
    arrow |= {"shrinkA": 0, "shrinkB": 0, "mutation_scale": _ARROWHEAD * pen["linewidth"]}
    start, end = map(tuple, ends + shift)
    ax.annotate("", start, end, arrowprops=arrow, gid="measure", zorder=pen.get("zorder"))
    return np.linspace(start, end, 13)[3:-3]


def add_square(
    ax: Axes,
    ends: FloatArray,
    lines: Sequence[FloatArray],
    measured: Sequence[FloatArray],
    pen: Keywords,
) -> None:
    """The square at a segment's start, on a side where one of ``lines`` makes the other arm.

    Of two such sides it takes the one that is clear of the ``measured`` segments.
    """
    corner, along = ends[0], ends[1] - ends[0]
    size, length = _SQUARE * float(np.abs(ax.viewLim.size).max()), float(np.hypot(*along))
    if length < size / 3:  # It would be no more than a blot.
        return
    side = min(size, length / 2)

    def rank(arm: FloatArray) -> tuple[bool, bool]:
        on_line, on_measured = (
            distances_to(np.array([corner + arm]), group)[0] < _ON_A_LINE * side
            for group in (lines, measured)
        )
        return on_line, not on_measured

    across = side * quarter_turn(along) / length
    add_right_angle(ax, corner, along, max(across, -across, key=rank), side, **pen)
