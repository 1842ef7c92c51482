"""A construction as numbered slides, one for each step."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes

from wadati._core.checks import floats
from wadati._core.figure_formats import figure_suffix
from wadati._core.files import File, check_outputs
from wadati._core.text import printable
from wadati._core.translations import words
from wadati._core.types import PathLike
from wadati.figures.base.checks import require_result
from wadati.figures.base.export import save
from wadati.figures.base.labels import Label
from wadati.figures.base.style import styled, theme_of
from wadati.figures.location.construction_parts import headline, view_of
from wadati.figures.location.plan import plot_construction
from wadati.geometry import Circle
from wadati.hypocentre import Construction
from wadati.hypocentre.constructions.construction import corrected_times
from wadati.teaching.typesetting import MUTED, RULE, Page, fonts

SLIDE_MM = 320, 180
TEXT_LEFT_MM, _TEXT_WIDTH = 196, 114


def _slide(construction: Construction, count: int, lang: str, style: str) -> tuple[Page, Axes]:
    """The plan after ``count`` steps, beside the last one's words."""
    page, accent = Page(*SLIDE_MM, fonts(lang, style)), theme_of(style).accent
    step, total = construction.steps[count - 1], len(construction.steps)
    with styled(style):
        ax = page.figure.add_axes((0.065, 0.095, 0.52, 0.875))
        plot_construction(construction, ax=ax, style=style, steps=count, title="", lang=lang)
        if legend := ax.get_legend():
            legend.remove()
            with mpl.rc_context({"text.parse_math": False}):
                corner = TEXT_LEFT_MM / page.width, 0.045
                key = page.figure.legend(*ax.get_legend_handles_labels(), loc=corner, borderpad=0)
            for text in key.get_texts():
                text.set(text=page.shortened(text.get_text(), 12.5, 96), fontsize=12.5)
    heading = words(lang)["slide"]["step"].format(n=count, total=total)
    page.text(TEXT_LEFT_MM, 13, heading, 15, color=accent)
    for index, start in enumerate(np.linspace(0, _TEXT_WIDTH + 1, total + 1)[:-1] + TEXT_LEFT_MM):
        end = start + (_TEXT_WIDTH + 1) / total - 1
        page.line([start, end], [18, 18], 3, accent if index < count else RULE)
    result = headline(construction, lang) if count == total else ""
    blocks = [
        (printable(step.instruction(lang)), 19, "black"),
        (printable(step.reason(lang)), 15, MUTED),
        (printable(result), 18, accent),
    ]
    shrink = 1.0
    while shrink * sum(s * len(page.lines(t, s * shrink, _TEXT_WIDTH)) for t, s, _ in blocks) > 170:
        shrink *= 0.95
    y = 32.0
    for sentence, size, colour in blocks:
        y = page.paragraph(TEXT_LEFT_MM, y, sentence, size * shrink, _TEXT_WIDTH, 1.4, colour) + 4
    return page, ax


def centres_in_view(construction: Construction) -> bool:
    """Whether the slides show the centre of every circle."""
    low, high = view_of(construction)
    centres = [floats(one.centre) for one in construction.circles if isinstance(one, Circle)]
    return all(((low < centre) & (centre < high)).all() for centre in centres)


def step_slides(construction: Construction, lang: str, style: str) -> Iterator[tuple[Page, Axes]]:
    """Every step, with each label where it ends up, so that nothing jumps."""
    require_result(construction, Construction, "construct")
    total = len(construction.steps)
    # The first slide alone has the stations' times before a gradient's correction.
    sources = (1, total) if corrected_times(construction) else (total,)
    final: dict[str, Any] = {
        text.get_text(): text
        for count in sources
        for text in _slide(construction, count, lang, style)[1].texts
    }
    for count in range(1, total + 1):
        page, ax = _slide(construction, count, lang, style)
        for label in [text for text in ax.texts if isinstance(text, Label)]:
            label.remove()
            if (last := final[label.get_text()]).get_visible():
                ax.annotate(
                    last.get_text(),
                    last.xy,
                    last.xyann,
                    textcoords="offset points",
                    arrowprops=last.arrowprops if last.arrow_patch.get_visible() else None,
                    bbox={"pad": 0.5, "fc": last.get_bbox_patch().get_facecolor(), "ec": "none"},
                    zorder=last.get_zorder(),
                    parse_math=False,
                    font=last.get_fontproperties(),
                    color=last.get_color(),
                    linespacing=1.0,
                    ha="center",
                    va="center",
                )
        yield page, ax


def step_paths(construction: Construction, path: PathLike) -> list[Path]:
    """The numbered files that :func:`save_steps` writes."""
    figure_suffix(path)
    require_result(construction, Construction, "construct")
    path, numbers = Path(path), range(1, len(construction.steps) + 1)
    return [path.with_stem(f"{path.stem}-{number}") for number in numbers]


def save_steps(
    construction: Construction,
    path: PathLike,
    *,
    lang: str = "en",
    style: str = "colour",
    dpi: float = 152.4,
) -> list[Path]:
    """Write one 16:9 figure for each step of a construction, with its instruction and reason.

    Parameters
    ----------
    construction : Construction
        The result of ``construct``. One that failed ends on the reason.
    path : str or os.PathLike
        ``step.png`` becomes ``step-1.png``, ``step-2.png`` and so on. SVG and PDF work too.
    lang : {"en", "ja"}, optional
        English or Japanese.
    style : {"colour", "paper"}, optional
        In colour, or in black ink.
    dpi : float, optional
        Dots per inch. At the default a PNG is 1920 pixels wide.

    Returns
    -------
    list of pathlib.Path
        The files written, in order.

    Raises
    ------
    InputError
        If the suffix is not that of a figure, or a file cannot be written.

    Examples
    --------
    >>> import tempfile, wadati
    >>> event = wadati.load_example("gifu-1925")[0].select("Gifu", "Nagoya", "Hikone")
    >>> construction = wadati.construct(event, k=8)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     paths = save_steps(construction, f"{folder}/step.png", dpi=30)
    >>> paths[-1].name
    'step-7.png'
    """
    paths = step_paths(construction, path)
    check_outputs(File(str(one), one) for one in paths)
    slides = zip(step_slides(construction, lang, style), paths, strict=True)
    return [save(page.figure, one, dpi=dpi) for (page, _), one in slides]
