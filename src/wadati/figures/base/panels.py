"""Figures of several panels."""

from collections.abc import Iterable, Sequence
from math import ceil
from typing import Any, Literal

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes

from wadati.errors import InputError
from wadati.figures.base.checks import figure_of
from wadati.figures.base.layout import PanelLayout
from wadati.figures.base.legends import renew_legend
from wadati.figures.base.panel_state import figure_state, state_of
from wadati.figures.base.style import Keywords, checked_aspect, page_width_in, panels
from wadati.figures.base.text import TextLike, as_text, is_text
from wadati.figures.base.titles import add_letters, set_title, written

Sharing = bool | Literal["row", "col"]

_MOST_IN_LINE = 6
_MOST_LETTERS = 26
_ONE_ROW_ASPECT = 0.45
_CELL_ASPECT = 0.8
_HIGHEST_ROW = 0.6
"""Of several rows of graphs, in widths of the page."""
_TEXT_HEIGHT_IN = 230 / 25.4
"""Of a journal's page."""
_HIGHEST_SHAPED_ROW = 1.1


def _whole(value: Any, name: str, most: int, remedy: str = "") -> int:
    if isinstance(value, bool) or np.ndim(value) or value not in range(1, most + 1):
        rule = f"must be a whole number from 1 to {most}."
        raise InputError(f"{name} is {value!r:.60}, but {rule}{remedy}")
    return int(value)


def _ratios(values: Sequence[float] | None, name: str, count: int) -> list[float] | None:
    if values is None:
        return None
    try:
        ratios = np.array(values, dtype=float)
    except (TypeError, ValueError):
        ratios = np.empty(0)
    if ratios.shape != (count,) or not (np.isfinite(ratios) & (ratios > 0)).all():
        raise InputError(f"{name} is {values!r:.60}, but must be {count} positive numbers.")
    return list(ratios)


def _sharing(value: object, name: str) -> object:
    if not (isinstance(value, bool) or value in ("row", "col")):
        raise InputError(f"{name} is {value!r:.60}, but must be True, False, 'row' or 'col'.")
    return value


def _letters(letters: object, count: int) -> list[TextLike] | None:
    if isinstance(letters, bool) and count <= _MOST_LETTERS:
        return None if letters else []
    given = list(letters) if isinstance(letters, Iterable) else []
    if letters is not False and (len(given) != count or not all(map(is_text, given))):
        raise InputError(f"letters is {letters!r:.60}, but must be {count} texts, one a panel.")
    return given


def _places(three_d: Any, count: int) -> list[int]:
    places = list(three_d) if isinstance(three_d, Iterable) else [three_d]
    if not all(type(place) is int and 0 <= place < count for place in places):
        raise InputError(f"three_d is {three_d!r:.60}, but must list panels from 0 to {count - 1}.")
    return places


def _in_three_dimensions(flat: Axes) -> Axes:
    figure, cell, style = flat.figure, flat.get_subplotspec(), state_of(flat).style
    flat.remove()
    ax: Axes = figure.add_subplot(cell, projection="3d", computed_zorder=False)
    ax.tick_params(labelfontfamily=mpl.rcParams["font.family"])
    state_of(ax).style = style
    return ax


def new_panels(
    count: int,
    *,
    rows: int = 1,
    style: str | None = None,
    columns: float = 2,
    aspect: float | None = None,
    width_ratios: Sequence[float] | None = None,
    height_ratios: Sequence[float] | None = None,
    sharex: Sharing = False,
    sharey: Sharing = False,
    letters: bool | Sequence[TextLike] = False,
    title: TextLike | None = None,
    three_d: Sequence[int] = (),
) -> tuple[Axes, ...]:
    """Make a figure with rows of empty axes in a style. Their edges line up, whatever they hold.

    Parameters
    ----------
    count : int
        The number of panels in all, with at most 6 in a row.
    rows : int, optional
        The number of rows, from 1 to 6. The last may be short.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. What is drawn here takes it.
    columns : {1, 1.5, 2}, optional
        The figure's width in journal columns: 84, 129 or 174 mm in the ``paper`` style.
    aspect : float, optional
        The figure's height over its width. By default the height follows what is drawn.
    width_ratios, height_ratios : sequence of float, optional
        The relative sizes of the panels across and down. By default graphs are alike, and panels
        with equal scales are as wide as their shapes need.
    sharex, sharey : bool or {"row", "col"}, optional
        Whether all panels, or those of each row or column, have one view along this axis. Only the
        outer ones then show its numbers and its name.
    letters : bool or sequence of str, optional
        Whether to mark the panels (a), (b) and so on; or the mark of each.
    title : str, Math or sympy.Expr, optional
        A title over the whole figure.
    three_d : sequence of int, optional
        The panels, counted from 0, that are three-dimensional, as ``plot_hemispheres`` needs.

    Returns
    -------
    tuple of matplotlib.axes.Axes
        The panels, from left to right and then down.

    Raises
    ------
    InputError
        If the numbers of panels, rows, ratios or letters do not fit together.

    Examples
    --------
    >>> a, b, c, d = new_panels(4, rows=2, sharex=True, letters=True)
    >>> d.get_title("left")
    '(d)'
    """
    rows = _whole(rows, "rows", _MOST_IN_LINE)
    count = _whole(count, "count", _MOST_IN_LINE * rows, " For more panels, give more rows.")
    across = ceil(count / rows)
    if across * (rows - 1) >= count:
        raise InputError(f"{count} panels do not fill {rows} rows. Give fewer rows.")
    marks, solid, heading = _letters(letters, count), _places(three_d, count), as_text(title)
    grid: Keywords = {
        "width_ratios": _ratios(width_ratios, "width_ratios", across),
        "height_ratios": _ratios(height_ratios, "height_ratios", rows),
        "sharex": _sharing(sharex, "sharex"),
        "sharey": _sharing(sharey, "sharey"),
    }
    if aspect is None:
        page = _TEXT_HEIGHT_IN / page_width_in(columns)
        stacked = min(rows * min(_CELL_ASPECT / across, _HIGHEST_ROW), page)
        grid["aspect"] = _ONE_ROW_ASPECT if rows == 1 else stacked
        grid["tallest"] = min(rows * _HIGHEST_SHAPED_ROW, page)
    else:
        grid |= {"aspect": checked_aspect(aspect), "is_fixed": True}
    with panels(None, style, (rows, across), columns=columns, **grid) as (made, theme):
        for place in range(count, len(made)):
            made[place].remove()
            made[place - across].tick_params(labelbottom=True)
        axes = [_in_three_dimensions(ax) if n in solid else ax for n, ax in enumerate(made[:count])]
        add_letters(axes, marks)
        if heading:
            figure = figure_of(axes)
            artist = figure.suptitle("", fontsize=1.1 * theme.font_size)
            figure_state(figure).title = written(artist, heading)
    return tuple(axes)


def refit(drawing: Axes | Sequence[Axes], *, columns: float | None, has_titles: bool) -> None:
    """Give one of our finished figures another width, or take its titles away."""
    figure = figure_of(drawing)
    layout = figure.get_layout_engine()
    assert isinstance(layout, PanelLayout)
    if columns is not None:
        page, width = layout.page, page_width_in(columns) * layout.page.scale
        # The type keeps its size, so a narrower figure must not lose as much height.
        taller = max(figure.get_figwidth() / width, 1) ** 0.5
        page.aspect, page.tallest = page.aspect * taller, page.tallest and page.tallest * taller
        figure.set_size_inches(width, width * page.aspect)
    with panels(figure.axes, None, (1, len(figure.axes))) as (axes, _):
        for ax in axes:
            state = state_of(ax)
            set_title(ax, None if has_titles else "", **state.title_place)
            renew_legend(ax)
