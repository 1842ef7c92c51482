"""Lay out a grid of panels, each time that its figure is shown or saved.

Matplotlib's constrained layout sizes the cells before it knows the panels' shapes, so those with
equal scales end up with ragged edges, and a wide legend squeezes its panel. Here the cells follow
the shapes, and titles and legends follow the cells.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.transforms import Bbox

from wadati._core.types import FloatArray
from wadati.figures.base.grid_sizes import fitted_sizes, natural_sizes
from wadati.figures.base.legend_places import (
    fit_legend,
    is_shown,
    place_shared_legend,
    shared_legend_room,
    surround_of,
)
from wadati.figures.base.legend_room import make_room_for_legend, make_room_for_shared_legend
from wadati.figures.base.legend_shapes import extent_of
from wadati.figures.base.panel_state import figure_state, state_of
from wadati.figures.base.titles import (
    Span,
    extra_lines,
    fit_wording,
    fit_words,
    level_letters,
    own_span,
)
from wadati.figures.base.views import restore_view, shapes_in_row, widen_view
from wadati.figures.base.wrapping import measurer

Cells = dict[tuple[int, int], list[Axes]]
"""The axes in each row and column. Twins share a cell."""

_EDGE_PT = 3.0
_GAP_PT = 8.0
"""Between what surrounds one panel and what surrounds the next."""
_FIRST_MARGINS_PT = (32.0, 28.0, 3.0, 10.0)
"""A guess at what surrounds a panel: on its left, below, on its right and above."""
_LINE_PT = 13.0
_MOST_PASSES = 6
_SETTLED_PT = 0.25
_LEAST_FOR_PANELS = 0.45
"""The part of the page's planned width and height that the panels keep, whatever their words."""
_LEAST_FOR_NAME = 0.75
"""The part of its row's planned height that an upright name may count on."""


@dataclass
class PagePlan:
    """The plan of one of our figures. Heights are in widths of the page."""

    shape: tuple[int, int]
    scale: float
    aspect: float
    """The height to start with, which legends outside the panels add to."""
    tallest: float | None
    """The height to which panels with equal scales may stretch it. None keeps it as it is."""
    width_ratios: Sequence[float] | None = None
    height_ratios: Sequence[float] | None = None


def _cells(figure: Figure, shape: tuple[int, int]) -> Cells | None:
    """None if the user has added what has no cell of its own, such as a colour bar."""
    cells: Cells = {}
    for ax in figure.axes:
        if not (ax.get_visible() and ax.get_in_layout()):
            continue
        cell = ax.get_subplotspec()
        if cell is None or cell.get_geometry()[:2] != shape or cell.num1 != cell.num2:
            return None
        cells.setdefault((cell.rowspan.start, cell.colspan.start), []).append(ax)
    state = figure_state(figure)
    ours = state.legend.legend, state.title and state.title.artist
    others = [one for one in (*figure.legends, *figure.texts) if one not in ours]
    return None if others or figure.subfigs or not cells else cells


def _shapes(cells: Cells, shape: tuple[int, int]) -> FloatArray:
    shapes = np.full(shape, np.nan)
    for row in range(shape[0]):
        columns = [cell[1] for cell in cells if cell[0] == row]
        shapes[row, columns] = shapes_in_row([cells[row, column][0] for column in columns])
    return shapes


def _hide_repeated_names(cells: Cells) -> None:
    """An axis that is shared is named once, on the outer panel."""
    for (row, column), (ax, *_) in cells.items():
        for letter, outer in (("x", (row + 1, column)), ("y", (row, column - 1))):
            shared = getattr(ax, f"get_shared_{letter}_axes")()
            if outer in cells and shared.joined(ax, cells[outer][0]):
                name, other = (getattr(x, f"{letter}axis").label for x in (ax, cells[outer][0]))
                name.set_visible(name.get_text().split() != other.get_text().split())


def _heading_height(figure: Figure, point: float) -> float:
    title = figure_state(figure).title
    if title is None or not title.artist.get_text():
        return 0
    fit_wording(title, figure.bbox.width - 2 * _EDGE_PT * point)
    return title.artist.get_window_extent(measurer(figure.dpi)).height + _GAP_PT * point / 2


class PanelLayout(ConstrainedLayoutEngine):
    """A figure that is no longer a plain grid is left to the constrained layout."""

    def __init__(self, page: PagePlan) -> None:
        super().__init__()
        self.page = page

    def execute(self, fig: Figure) -> Any:
        for ax in fig.axes:
            restore_view(ax)
            state_of(ax).legend.side = None
        if (cells := _cells(fig, self.page.shape)) is None:
            return self._constrain(fig)
        _hide_repeated_names(cells)
        shapes, point = _shapes(cells, self.page.shape), self.page.scale * fig.dpi / 72
        margins = np.tile(np.array(_FIRST_MARGINS_PT) * point, (*self.page.shape, 1))
        for count in range(_MOST_PASSES):
            spans = self._arrange(fig, cells, shapes, margins)
            needed, whole = self._measure(cells, spans)
            if np.abs(needed - margins).max() < _SETTLED_PT * point:
                break
            # A tick or a line of a title can come and go for ever, so margins end by only growing.
            needed = needed if count < 2 else np.maximum(needed, margins)
            if (needed == margins).all():
                break
            margins = needed
        place_shared_legend(fig, whole)
        if (title := figure_state(fig).title) is not None:
            top = whole.y1 + shared_legend_room(fig)["above"] + _heading_height(fig, point)
            title.artist.set_y(top / fig.bbox.height)
        return None

    def _constrain(self, figure: Figure) -> Any:
        make_room_for_shared_legend(figure)
        for _ in range(2):
            for ax in figure.axes:
                ax.apply_aspect()
                fit_words(ax, own_span(ax))
                fit_legend(ax, own_span(ax), surround_of(ax))
            grids = super().execute(figure)
        return grids

    def _arrange(
        self, figure: Figure, cells: Cells, shapes: FloatArray, margins: FloatArray
    ) -> list[Span]:
        """Put each panel in its cell, and give the room that each column's words may take."""
        page, point = self.page, self.page.scale * figure.dpi / 72
        edge, gap, legend = _EDGE_PT * point, _GAP_PT * point, shared_legend_room(figure)
        left, right = margins[..., 0].max(axis=0), margins[..., 2].max(axis=0)
        below, above = margins[..., 1].max(axis=1), margins[..., 3].max(axis=1)
        top = figure.bbox.height - edge - legend["above"] - _heading_height(figure, point)
        end = figure.bbox.width - edge - legend["right"]
        across = end - edge - (left + right + gap).sum() + gap
        down = top - edge - legend["below"] - (below + above + gap).sum() + gap
        least = _LEAST_FOR_PANELS / 2 * figure.bbox.width * np.array([1, min(page.aspect, 1)])
        room = max(across, least[0]), max(down, least[1])
        widths, heights = fitted_sizes(shapes, room, page.width_ratios, page.height_ratios)
        steps_x, steps_y = left + widths + right + gap, above + heights + below + gap
        starts = edge + (across - widths.sum()) / 2 + steps_x.cumsum() - steps_x
        tops = top - max(down - heights.sum(), 0) / 2 - steps_y.cumsum() + steps_y - above
        for (row, column), axes in cells.items():
            corner = starts[column] + left[column], tops[row] - heights[row]
            box = Bbox.from_bounds(*corner, widths[column], heights[row])
            for ax in axes:
                ax.set_position(box.transformed(figure.transFigure.inverted()))
                ax.set_in_layout(True)
                if len(cells) > 1 and ax.get_anchor() == "C":
                    ax.set_anchor("N")
                restore_view(ax)
                widen_view(ax, has_neighbours=len(cells) > 1)
                ax.apply_aspect()
        return list(zip([edge, *starts[1:]], [*(starts[1:] - gap), end], strict=True))

    def _measure(self, cells: Cells, spans: list[Span]) -> tuple[FloatArray, Bbox]:
        """Fit the words to the panels. Give the margins that they need, and the box round all."""
        for (_, column), axes in cells.items():
            for ax in axes:
                planned = self.page.aspect * ax.figure.bbox.width / self.page.shape[0]
                fit_words(ax, spans[column], _LEAST_FOR_NAME * planned)
        for row in range(self.page.shape[0]):
            level_letters([axes[0] for cell, axes in cells.items() if cell[0] == row])
        margins, boxes = np.zeros((*self.page.shape, 4)), []
        for (row, column), axes in cells.items():
            box = Bbox.union([fit_legend(ax, spans[column], surround_of(ax)) for ax in axes])
            frame = axes[0].bbox
            beyond = np.subtract(box.extents, frame.extents)
            margins[row, column] = (beyond * (-1, -1, 1, 1)).clip(0)
            boxes.append(box)
        return margins, Bbox.union(boxes)

    def fit_page(self, figure: Figure) -> None:
        """Make the page high enough for what it now holds. Saving crops what is to spare."""
        page, width = self.page, figure.bbox.width
        if (cells := _cells(figure, page.shape)) is None:
            return
        point, (rows, columns) = page.scale * figure.dpi / 72, page.shape
        legends, lines = np.zeros(rows), np.zeros(rows)
        for (row, _), (ax, *_) in cells.items():
            state = state_of(ax)
            lines[row] = max(lines[row], extra_lines(ax))
            if is_shown(ax, state.legend) and state.legend.legend and state.legend.side:
                height = extent_of(state.legend.legend).height + _GAP_PT * point
                beside = page.aspect * width / rows if state.legend.side == "right" else 0
                legends[row] = max(legends[row], height - 0.8 * beside)
        shared = shared_legend_room(figure)
        words = legends.sum() + shared["below"] + shared["above"] + _heading_height(figure, point)
        words += lines.sum() * _LINE_PT * point
        planned = page.aspect * width
        if page.tallest is None:
            scales = rows * (_FIRST_MARGINS_PT[1] + _FIRST_MARGINS_PT[3]) * point
            height = max(planned, min(_LEAST_FOR_PANELS * planned + scales, planned) + words)
        else:
            across = max(width - columns * _FIRST_MARGINS_PT[0] * point / 2, width / 2)
            shapes = _shapes(cells, page.shape)
            natural = natural_sizes(shapes, across, page.width_ratios, page.height_ratios)[1]
            outer = np.nan_to_num(natural + 4.5 * _LINE_PT * point, nan=planned / rows)
            height = words + min(outer.sum(), max(page.tallest * width, planned))
            if not np.isnan(natural).any():
                height = max(height, planned)
        if abs(height - figure.bbox.height) > 0.5:
            figure.set_figheight(height / figure.dpi)


def settle(figure: Figure, axes: Sequence[Axes]) -> None:
    """Make room for the words of these axes, after a change to them. Call it inside a style."""
    engine = figure.get_layout_engine()
    if isinstance(engine, PanelLayout):
        engine.fit_page(figure)
        return
    for ax in axes:
        if engine is None:
            make_room_for_legend(ax)
        ax.apply_aspect()
        fit_words(ax, own_span(ax))
        if state_of(ax).legend.legend is not None:
            fit_legend(ax, own_span(ax), surround_of(ax))
    make_room_for_shared_legend(figure)
