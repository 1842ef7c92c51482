"""A sketch as a figure: plain geometry with no axes, or a map."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from wadati._core.checks import require_whole_number
from wadati._core.scalars import brief
from wadati._core.types import FloatArray
from wadati.figures.base.basemap.signs import add_signs
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.legends import show_legend
from wadati.figures.base.marks import add_legend_entries, add_marks, marks_after
from wadati.figures.base.pens import overridden, pens_of
from wadati.figures.base.scales import Scales, require_scales, set_scales
from wadati.figures.base.shapes import label_anchors
from wadati.figures.base.style import Keywords, Theme, canvas, set_title
from wadati.figures.base.subjects import corners_of, frame_of, is_map
from wadati.figures.base.text import Math, TextLike, symbol
from wadati.figures.maps import elements
from wadati.geometry import Mark, Sketch
from wadati.geometry.shapes.base import Shape
from wadati.geometry.sketch.presentation import after_a_number, in_language
from wadati.geometry.sketch.sketch import recording_of

_MOST_IN_ONE_COLUMN = 24
"""A figure of more marks than this is made wider."""


def title_of(sketch: Sketch, lang: str) -> str:
    return in_language(recording_of(sketch).presentation.title, lang)


def occupied_by(marks: Sequence[Mark], box: FloatArray) -> FloatArray:
    """The points that a scale bar and a north arrow avoid."""
    shapes = [mark.shape for mark in marks if isinstance(mark.shape, Shape)]
    return np.vstack([np.empty((0, 2)), *(label_anchors(shape, box) for shape in shapes)])


def _usual_scales(sketch: Sketch) -> Scales:
    return "map" if is_map(recording_of(sketch)) else False


def set_stage(
    ax: Axes, sketch: Sketch, box: FloatArray, theme: Theme, lang: str, asked: Scales | None = None
) -> None:
    """Fix the view. A map also gets its axes, scale bar and north arrow."""
    scales = _usual_scales(sketch) if asked is None else asked
    if scales == "map":
        ax.set_axis_on()
        elements.set_view(ax, box, theme, frame_of(recording_of(sketch)), lang)
        # Steps still to come count too, so that those two stay put from step to step.
        add_signs(ax, theme, occupied_by(marks_after(sketch.steps(lang)), box))
    else:
        ax.set(xlim=box[:, 0], ylim=box[:, 1], aspect="equal")
        is_named = asked is None and bool(ax.get_xlabel() or ax.get_ylabel())
        set_scales(ax, None if is_named else scales, is_asked=asked is not None)


def add_sketch(ax: Axes, marks: Sequence[Mark], theme: Theme, **keywords: Any) -> None:
    """Draw marks in a style, and enter them for the legend."""
    pens = overridden(pens_of(theme), keywords, theme)
    add_marks(ax, marks, pens)
    add_legend_entries(ax, marks, pens)


def _numbers(marks: Sequence[Mark]) -> str | Math:
    """The labelled numbers in a line, such as ``r = 2, area = 12.6``."""
    line: str | Math = ""
    for mark in marks:
        if mark.label and not isinstance(mark.shape, Shape):
            value = f" = {brief(mark.shape)}{after_a_number(mark.unit)}"
            line = (line + ", " if line else "") + symbol(mark.label) + value
    return line


def _heading(sketch: Sketch, marks: Sequence[Mark], is_complete: bool, lang: str) -> str | Math:
    title, numbers = title_of(sketch, lang), _numbers(marks)
    if conclusion := sketch.conclusion(lang):
        return conclusion if is_complete else title
    return title + "\n" + numbers if title and numbers else title or numbers


def _figure_size(scales: Scales, box: FloatArray, marks: Sequence[Mark]) -> Keywords:
    if scales == "map":
        return elements.figure_size(box)
    width, height = np.ptp(box, axis=0)
    legends = len({mark.legend for mark in marks if mark.legend})
    columns = 1 if len(marks) <= _MOST_IN_ONE_COLUMN else 1.5
    # What the title and the legend do not need of this height is cropped.
    return {"columns": columns, "aspect": height / width + 0.25 + 0.05 * legends}


def plot_sketch(
    sketch: Sketch,
    *,
    ax: Axes | None = None,
    style: str | None = None,
    steps: int | None = None,
    title: TextLike | None = None,
    legend: bool = True,
    axes: Scales | None = None,
    lang: str = "en",
    **keywords: Any,
) -> Axes:
    """Draw a sketch, with each item in the pen of its role and its label clear of the lines.

    Plain geometry has no axes. A sketch whose unit is ``"km"`` is a map, with axes, a scale bar
    and a north arrow, unless ``axes`` says otherwise.
    What does not exist as the sketch now stands is left out.

    Parameters
    ----------
    sketch : Sketch
        Its ``mark`` sets roles, labels and legends.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.
    steps : int, optional
        Draw only this many of its steps, in the same view.
    title : str, Math or sympy.Expr, optional
        The text at the top. By default it is the sketch's conclusion, once every step is drawn.
        A sketch with none shows its title and its named or labelled numbers.
    legend : bool, optional
        Whether to list the marks' legends below the figure.
    axes : bool or {"map", "section"}, optional
        Whether to show scales, or which. A section has distance, and depth downwards as y.
    lang : {"en", "ja"}, optional
        English or Japanese.
    **keywords : dict
        Properties of every line, such as ``color``, and of fills, as for :func:`draw`.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If the sketch holds symbols, or ``steps`` is not a whole number.

    Examples
    --------
    >>> from wadati.geometry import Circle, Sketch, intersect
    >>> sketch = Sketch("Euclid I.1")
    >>> a, b = sketch.point("A", 0, 0), sketch.point("B", 1, 0)
    >>> sketch["C"] = intersect(Circle.about(a, b), Circle.about(b, a)).points[0]
    >>> [text.get_text() for text in plot_sketch(sketch).texts]
    ['A', 'B', 'C']
    """
    if steps is not None:
        require_whole_number(steps, "steps", 0)
    box, every_step = corners_of(sketch), sketch.steps(lang)
    marks, is_complete = marks_after(every_step[:steps]), steps is None or steps >= len(every_step)
    require_scales(axes)
    keywords = checked_keywords(keywords, Line2D, Patch)
    size = _figure_size(
        _usual_scales(sketch) if axes is None else axes, box, marks_after(every_step)
    )
    with canvas(ax, style, **size) as (panel, theme):
        set_stage(panel, sketch, box, theme, lang, axes)
        add_sketch(panel, marks, theme, **keywords)
        show_legend(panel, legend, where="below")
        set_title(panel, title, usual=_heading(sketch, marks, is_complete, lang), loc="left")
    return panel
