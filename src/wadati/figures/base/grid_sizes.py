"""The widths of a grid's columns and the heights of its rows, so that panels' edges line up.

A panel with equal scales has a fixed shape: its height over its width. The others fit any cell.
"""

from collections.abc import Sequence

import numpy as np

from wadati._core.checks import floats
from wadati._core.types import FloatArray

_MOST_FROM_ROW = 1.35
"""Shapes in one row count as within this factor of their mean, so that no panel is a sliver."""
_BESIDE_A_GRAPH = (0.45, 1.5)
"""The shapes that a row may take if it also holds a graph, which must stay readable."""
_PULL_TO_EQUAL = 0.03
"""The weight of equal widths against that of a panel's shape, where the shapes leave a choice."""


def _tempered(shapes: FloatArray) -> FloatArray:
    """The shapes that the cells are to have. NaN is a panel that fits any cell."""
    tempered = shapes.copy()
    for row in tempered:
        if (fixed := ~np.isnan(row)).any():
            mean = np.exp(np.log(row[fixed]).mean())
            row[:] = row.clip(mean / _MOST_FROM_ROW, mean * _MOST_FROM_ROW)
            row[:] = row if fixed.all() else row.clip(*_BESIDE_A_GRAPH)
    return tempered


def _column_shares(shapes: FloatArray) -> FloatArray:
    """Least squares on logarithms: each row's height is each of its shapes times that width."""
    rows, columns = shapes.shape
    unknowns = np.eye(rows + columns)
    equations, sides = list(_PULL_TO_EQUAL * unknowns[rows:]), [0.0] * columns
    for row, column in np.argwhere(~np.isnan(shapes)):
        equations.append(unknowns[row] - unknowns[rows + column])
        sides.append(np.log(shapes[row, column]))
    # Each round pulls towards the last one's answer, which all but removes the pull's bias.
    for _ in range(3):
        logarithms = np.linalg.lstsq(np.array(equations), np.array(sides))[0][rows:]
        sides[:columns] = _PULL_TO_EQUAL * logarithms
    most = np.log(_MOST_FROM_ROW) / (2 if np.isnan(shapes).any() else 1)
    middle = (logarithms.max() + logarithms.min()) / 2
    return floats(np.exp((logarithms - middle).clip(-most, most)))


def natural_sizes(
    shapes: FloatArray,
    width: float,
    width_ratios: Sequence[float] | None,
    height_ratios: Sequence[float] | None,
) -> tuple[FloatArray, FloatArray]:
    """Widths that add up to ``width``, and the heights that go with them: NaN where any will do."""
    cells = shapes if width_ratios is not None and height_ratios is not None else _tempered(shapes)
    shares = _column_shares(cells) if width_ratios is None else np.array(width_ratios, dtype=float)
    widths = width * shares / shares.sum()
    heights = np.fmax.reduce(cells * widths, axis=1)
    if height_ratios is not None:
        heights = np.fmax.reduce(heights / height_ratios) * np.array(height_ratios)
    return widths, heights


def fitted_sizes(
    shapes: FloatArray,
    room: tuple[float, float],
    width_ratios: Sequence[float] | None,
    height_ratios: Sequence[float] | None,
) -> tuple[FloatArray, FloatArray]:
    """Widths and heights within the room. Rows that take any height share what the others leave."""
    widths, heights = natural_sizes(shapes, room[0], width_ratios, height_ratios)
    free = np.isnan(heights)
    shares = np.ones(len(heights)) if height_ratios is None else np.array(height_ratios, float)
    shares /= shares.sum()
    # A row of graphs keeps at least half of its even share.
    limit, needed = room[1] * (1 - shares[free].sum() / 2), heights[~free].sum()
    if needed > limit:
        heights *= limit / needed
        has_graph = np.isnan(shapes).any(axis=0)
        if not has_graph.any():
            widths *= limit / needed
        elif width_ratios is None:
            widths[~has_graph] *= limit / needed
            widths[has_graph] *= (room[0] - widths[~has_graph].sum()) / widths[has_graph].sum()
    if free.any():
        heights[free] = (room[1] - heights[~free].sum()) * shares[free] / shares[free].sum()
    return widths, heights
