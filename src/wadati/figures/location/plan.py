"""A construction in plan, as it is drawn with compass and ruler."""

from numbers import Integral
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from wadati.errors import InputError
from wadati.figures.base.checks import require_result
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.marks import marks_after
from wadati.figures.base.style import canvas
from wadati.figures.base.subjects import corners_of
from wadati.figures.base.text import TextLike
from wadati.figures.location.construction_parts import (
    add_construction,
    drawn_sketch,
    headline,
    steps_taken,
    with_italic_k,
)
from wadati.figures.maps import elements
from wadati.figures.sketches.plot import add_sketch, set_stage
from wadati.hypocentre import Construction


def plot_construction(
    construction: Construction,
    *,
    ax: Axes | None = None,
    style: str | None = None,
    steps: int | None = None,
    lang: str = "en",
    title: TextLike | None = None,
    legend: bool = True,
    **keywords: Any,
) -> Axes:
    """Draw a construction in plan: stations, circles, chords, epicentre and depth chord.

    Stations that were given in degrees are on a map with coasts; see :func:`set_map`.

    Parameters
    ----------
    construction : Construction
        The result of ``construct``. One that failed is drawn as far as it got, under the reason.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    steps : int, optional
        Draw only this many of its steps, in the same view.
    lang : {"en", "ja"}, optional
        English or Japanese.
    title : str, Math or sympy.Expr, optional
        Replaces the text at the top. ``""`` leaves it out.
    legend : bool, optional
        Whether to show the legend.
    **keywords : dict
        Properties of every line, such as ``color`` or ``linewidth``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> import wadati
    >>> construction = wadati.construct(wadati.load_example("gifu-1925")[0])
    >>> plot_construction(construction).get_title("left")
    'Depth 33.3 km, $k$ = 7.97 km/s'
    """
    require_result(construction, Construction, "construct")
    keywords = checked_keywords(keywords, Line2D, Patch)
    if steps is not None and (isinstance(steps, bool) or not isinstance(steps, Integral)):
        raise InputError(f"steps is {steps!r}, but must be a whole number.")
    taken, sketch = steps_taken(construction, lang), drawn_sketch(construction)
    is_complete, box = len(taken[:steps]) == len(taken), corners_of(sketch)
    result = with_italic_k(headline(construction, lang)) if is_complete else ""
    with canvas(ax, style, **elements.figure_size(box)) as (axes, theme):
        set_stage(axes, sketch, box, theme, lang)
        if is_complete:
            add_construction(axes, construction, theme, keywords, lang)
        else:
            add_sketch(axes, marks_after(taken[:steps]), theme, **keywords)
        elements.finish_map(axes, theme, title, result, legend=legend)
    return axes
