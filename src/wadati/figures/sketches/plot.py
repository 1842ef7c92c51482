"""A sketch as a figure: plain geometry with no axes, or a map."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from wadati._core.checks import require_whole_number
from wadati._core.scalars import brief
from wadati._core.types import FloatArray
from wadati.figures.base.legends import show_legend
from wadati.figures.base.marks import add_legend_entries, add_marks, marks_after
from wadati.figures.base.pens import pens_of
from wadati.figures.base.shapes import label_anchors
from wadati.figures.base.style import Keywords, Theme, canvas, set_title
from wadati.figures.base.subjects import corners_of, is_map
from wadati.figures.maps import elements
from wadati.geometry import Mark, Point, Sketch
from wadati.geometry.shapes.base import Shape
from wadati.geometry.sketch.presentation import in_language
from wadati.geometry.sketch.sketch import recording_of

_MOST_IN_ONE_COLUMN = 24
"""A figure of more marks than this is made wider."""


def title_of(sketch: Sketch, lang: str) -> str:
    return in_language(recording_of(sketch).presentation.title, lang)


def occupied_by(marks: Sequence[Mark], box: FloatArray) -> FloatArray:
    """The points that a scale bar and a north arrow avoid."""
    groups = [np.empty((0, 2))]
    for shape in (mark.shape for mark in marks if isinstance(mark.shape, Shape)):
        weight = elements.STATION_WEIGHT if isinstance(shape, Point) else 1
        groups.append(np.repeat(label_anchors(shape, box), weight, axis=0))
    return np.vstack(groups)


def set_stage(ax: Axes, sketch: Sketch, box: FloatArray, theme: Theme, lang: str) -> None:
    """Fix the view. A map also gets its axes, scale bar and north arrow."""
    if is_map(recording_of(sketch)):
        elements.set_view(ax, box, lang)
        # Steps still to come count too, so that those two stay put from step to step.
        elements.add_scale_and_north(ax, theme, occupied_by(marks_after(sketch.steps(lang)), box))
    else:
        ax.set(xlim=box[:, 0], ylim=box[:, 1], aspect="equal")
        ax.set_axis_off()


def add_sketch(ax: Axes, marks: Sequence[Mark], theme: Theme) -> None:
    """Draw marks in a style, and enter them for the legend."""
    pens = pens_of(theme)
    add_marks(ax, marks, pens)
    add_legend_entries(ax, marks, pens)


def _numbers(marks: Sequence[Mark]) -> str:
    """The labelled numbers in a line, such as ``r = 2, area = 12.6``."""
    return ", ".join(
        f"{mark.label} = {brief(mark.shape)} {mark.unit}".replace(" °", "°").strip()
        for mark in marks
        if mark.label and not isinstance(mark.shape, Shape)
    )


def _heading(sketch: Sketch, marks: Sequence[Mark], is_complete: bool, lang: str) -> str:
    if conclusion := sketch.conclusion(lang):
        return conclusion if is_complete else title_of(sketch, lang)
    return "\n".join(filter(None, [title_of(sketch, lang), _numbers(marks)]))


def _figure_size(sketch: Sketch, box: FloatArray, marks: Sequence[Mark]) -> Keywords:
    if is_map(recording_of(sketch)):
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
    title: str | None = None,
    lang: str = "en",
) -> Axes:
    """Draw a sketch, with each item in the pen of its role and its label clear of the lines.

    Plain geometry has no axes. A sketch whose unit is ``"km"`` is a map, with axes, a scale bar
    and a north arrow. What does not exist as the sketch now stands is left out.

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
    title : str, optional
        The text at the top. By default it is the sketch's conclusion, once every step is drawn.
        A sketch with none shows its title and its named or labelled numbers.
    lang : {"en", "ja"}, optional
        English or Japanese.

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
    heading = _heading(sketch, marks, is_complete, lang) if title is None else title
    with canvas(ax, style, **_figure_size(sketch, box, marks_after(every_step))) as (axes, theme):
        set_stage(axes, sketch, box, theme, lang)
        add_sketch(axes, marks, theme)
        show_legend(axes, where="below")
        set_title(axes, heading, loc="left")
    return axes
