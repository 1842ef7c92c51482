"""A construction in plan, as it is drawn with compass and ruler."""

from matplotlib.axes import Axes

from wadati.figures.base.checks import require_result
from wadati.figures.location.construction_parts import drawn_sketch, headline
from wadati.figures.sketches.plot import plot_sketch
from wadati.hypocentre import Construction


def plot_construction(
    construction: Construction,
    *,
    ax: Axes | None = None,
    style: str | None = None,
    steps: int | None = None,
    title: str | None = None,
    lang: str = "en",
) -> Axes:
    """Draw a construction in plan: stations, circles, chords, epicentre and depth chord.

    Parameters
    ----------
    construction : Construction
        The result of ``construct``. One that failed is drawn as far as it got, under the reason.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.
    steps : int, optional
        Draw only this many of its steps, in the same view.
    title : str, optional
        Replaces the result at the top.
    lang : {"en", "ja"}, optional
        English or Japanese.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> import wadati
    >>> construction = wadati.construct(wadati.load_example("gifu-1925")[0])
    >>> plot_construction(construction).get_title("left")
    'Depth 33.3 km, k = 7.97 km/s'
    """
    require_result(construction, Construction, "construct")
    count = len(construction.steps[:steps])
    if title is None:
        title = headline(construction, lang) if count == len(construction.steps) else ""
    sketch = drawn_sketch(construction)
    return plot_sketch(sketch, ax=ax, style=style, steps=count, title=title, lang=lang)
