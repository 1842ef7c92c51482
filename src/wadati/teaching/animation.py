"""A construction as numbered slides, and as a GIF in which the compass turns."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image, ImageDraw

from wadati._core.checks import floats, positive
from wadati._core.files import File, atomic_path, check_outputs
from wadati._core.text import printable
from wadati._core.translations import words
from wadati._core.types import PathLike
from wadati.errors import InputError
from wadati.figures.base.export import format_of, save
from wadati.figures.base.labels import Label
from wadati.figures.base.style import styled, theme_of
from wadati.figures.location.plan import (
    headline,
    meeting_point,
    plot_construction,
    require,
    view_of,
)
from wadati.geometry import Circle
from wadati.hypocentre import Construction
from wadati.hypocentre.constructions.result import corrected_times
from wadati.teaching.exercises import require_whole
from wadati.teaching.typesetting import RULE, SOFT, Page, fonts

_SLIDE_MM = 320, 180
_TEXT_LEFT, _TEXT_WIDTH = 196, 114
_SWEEP_FRAMES, _SWEEP_MS = 14, 50


def _slide(construction: Construction, count: int, lang: str, style: str) -> tuple[Page, Axes]:
    """The plan after ``count`` steps, beside the last one's words."""
    page, accent = Page(*_SLIDE_MM, fonts(lang, style)), theme_of(style).accent
    step, total = construction.steps[count - 1], len(construction.steps)
    with styled(style):
        ax = page.figure.add_axes((0.065, 0.095, 0.52, 0.875))
        plot_construction(construction, ax=ax, style=style, steps=count, title="", lang=lang)
        if legend := ax.get_legend():
            legend.remove()
            with mpl.rc_context({"text.parse_math": False}):
                corner = _TEXT_LEFT / page.width, 0.045
                key = page.figure.legend(*ax.get_legend_handles_labels(), loc=corner, borderpad=0)
            for text in key.get_texts():
                text.set(text=page.shortened(text.get_text(), 12.5, 96), fontsize=12.5)
    page.text(
        _TEXT_LEFT, 13, words(lang)["slide"]["step"].format(n=count, total=total), 15, color=accent
    )
    for index, start in enumerate(np.linspace(0, _TEXT_WIDTH + 1, total + 1)[:-1] + _TEXT_LEFT):
        end = start + (_TEXT_WIDTH + 1) / total - 1
        page.line([start, end], [18, 18], 3, accent if index < count else RULE)
    result = headline(construction, lang) if count == total else ""
    blocks = [
        (printable(step.instruction(lang)), 19, "black"),
        (printable(step.reason(lang)), 15, SOFT),
        (printable(result), 18, accent),
    ]
    shrink = 1.0
    while shrink * sum(s * len(page.lines(t, s * shrink, _TEXT_WIDTH)) for t, s, _ in blocks) > 170:
        shrink *= 0.95
    y = 32.0
    for sentence, size, colour in blocks:
        y = (
            page.paragraph(_TEXT_LEFT, y, sentence, size * shrink, _TEXT_WIDTH, 1.4, color=colour)
            + 4
        )
    return page, ax


def centres_in_view(construction: Construction) -> bool:
    low, high = view_of(construction)
    centres = [floats(one.centre) for one in construction.circles if isinstance(one, Circle)]
    return all(((low < centre) & (centre < high)).all() for centre in centres)


def _slides(construction: Construction, lang: str, style: str) -> Iterator[tuple[Page, Axes]]:
    """Every step, with each label where it ends up, so that nothing jumps."""
    require(construction, Construction, "construct")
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
    format_of(path)
    require(construction, Construction, "construct")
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
    """Write one 16:9 figure for each step, with its instruction and reason. Gives the paths.

    ``step.png`` becomes ``step-1.png``, ``step-2.png`` and so on; SVG and PDF work too. A PNG is
    1920 pixels wide at the default ``dpi``. A failed construction ends on the reason.
    """
    paths = step_paths(construction, path)
    check_outputs(File(str(one), one) for one in paths)
    slides = zip(_slides(construction, lang, style), paths, strict=True)
    return [save(page.figure, one, dpi=dpi) for (page, _), one in slides]


def _sweep(
    before: Image.Image, after: Image.Image, ax: Axes, part: Any, origin: Any
) -> Iterator[Image.Image]:
    """Frames between two slides: a circle is swept out, and anything else grows from a point."""
    turning = isinstance(part, Circle) and ax.viewLim.contains(*floats(part.centre))
    x, y = ax.transData.transform(floats(part.centre) if turning else origin)
    y, text_left = after.height - y, round(after.width * (_TEXT_LEFT - 4) / _SLIDE_MM[0])
    for share in np.arange(1, _SWEEP_FRAMES) / _SWEEP_FRAMES:
        mask = Image.new("1", after.size)
        reach = after.width if turning else share * ax.bbox.width / 2
        pen = ImageDraw.Draw(mask)
        pen.pieslice(
            (x - reach, y - reach, x + reach, y + reach), 0, 360 * (share if turning else 1), 1
        )
        pen.rectangle((text_left, 0, *after.size), 1)
        yield Image.composite(after, before, mask)


def save_animation(
    construction: Construction,
    path: PathLike,
    *,
    lang: str = "en",
    style: str = "colour",
    step_s: float = 4.0,
    width_px: int = 1280,
) -> Path:
    """Write the construction as a looping GIF that rests ``step_s`` seconds on each step."""
    if Path(path).suffix.lower() != ".gif":
        raise InputError(f"The animation is a GIF, so {path} must end in .gif.")
    require_whole(width_px, "width_px", 160)
    if not 0.02 <= float(positive(step_s, "step_s")) <= 300:
        raise InputError(f"step_s is {step_s}, but a GIF needs 0.02 to 300 seconds.")
    stills, plans = [], []
    for page, ax in _slides(construction, lang, style):
        page.figure.set_dpi((width_px + 1e-6) * 25.4 / page.width)
        canvas = FigureCanvasAgg(page.figure)
        canvas.draw()
        stills.append(Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"))
        plans.append(ax)
    # One palette for all frames, so that colours do not flicker and only changes are stored.
    palette = stills[-1].quantize(255, Image.Quantize.MAXCOVERAGE)
    stills = [still.quantize(palette=palette, dither=Image.Dither.NONE) for still in stills]
    for still in stills:  # Quantising tints the paper, whose colour is that of a corner.
        colours, paper = still.getpalette() or [], 3 * int(np.asarray(still)[0, 0])
        still.putpalette([*colours[:paper], 255, 255, 255, *colours[paper + 3 :]])
    meeting, rest = meeting_point(construction), round(1000 * step_s)
    origin = plans[0].viewLim.get_points().mean(axis=0) if meeting is None else floats(meeting)
    frames, durations = stills[:1], [rest]
    for index, step in enumerate(construction.steps[1:], 1):
        if step.parts:
            part = None if step.kind == "depth" else construction.parts[step.parts[0]]
            frames += _sweep(stills[index - 1], stills[index], plans[index], part, origin)
        durations += [_SWEEP_MS] * (len(frames) - len(durations)) + [rest]
        frames.append(stills[index])
    durations[-1] *= 2
    with atomic_path(path) as scratch:
        frames[0].save(
            scratch, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0
        )
    return Path(path)
