"""A line of words and formulas, set one run after another.

Given the whole line, matplotlib would set the words as mathematics too: without the fallback font
that Japanese needs, and with a meaning for dollars and backslashes.
"""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.font_manager import FontProperties
from matplotlib.patheffects import PathEffectRenderer
from matplotlib.text import Annotation, Text
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from wadati.figures.base.tex import JAPANESE, set_formula

_JAPANESE_FONT = "IPAexGothic"
_FORMULA_ALONE = re.compile(r"\$((?!.*\\math(?:regular|default))[^$]+)\$")
"""One in which nothing depends on the font of the text."""


class Run(NamedTuple):
    """Plain words, or one formula without its dollar signs."""

    text: str
    is_maths: bool


Lines = Mapping[str, tuple[Run, ...]]
"""The runs of each line of a text, under the string that stands for the line."""


def font_for(run: Run, font: FontProperties) -> FontProperties:
    """Mathtext takes one font for words, so a formula with Japanese in it needs that one."""
    if run.is_maths and JAPANESE.search(run.text) and _JAPANESE_FONT in font.get_family():
        font = font.copy()
        font.set_family(_JAPANESE_FONT)
    return font


@lru_cache(maxsize=2048)
def _size_in_points(text: str, font: FontProperties, is_maths: bool) -> tuple[float, float, float]:
    if is_maths and (formula := _FORMULA_ALONE.fullmatch(text)):
        width, height, descent = set_formula(formula[1], font.get_math_fontfamily()).size
        size = font.get_size_in_points()
        return width * size, height * size, descent * size
    return text_to_path.get_text_width_height_descent(text, font, is_maths)


def size_of(
    text: str, font: FontProperties, is_maths: bool, renderer: Any
) -> tuple[float, float, float]:
    """A string's width, height and descent in a renderer's pixels, from its outlines."""
    width, height, descent = _size_in_points(text, font.copy(), is_maths)
    point = renderer.points_to_pixels(1.0)
    return width * point, height * point, descent * point


class _RunRenderer:
    """Stands before a renderer, and hands it each known line run by run."""

    def __init__(self, renderer: Any, lines: Lines, effects: Any = None) -> None:
        self.renderer: Any = renderer.renderer if isinstance(renderer, _RunRenderer) else renderer
        self._lines = lines
        self._pen = PathEffectRenderer(effects, self.renderer) if effects else self.renderer

    def __getattr__(self, name: str) -> Any:
        return getattr(self.renderer, name)

    def _measured(
        self, line: str, font: FontProperties
    ) -> Iterator[tuple[str, FontProperties, bool, tuple[float, float, float]]]:
        """Each run's string, font and kind, with its width, height and descent."""
        measure = self.renderer.get_text_width_height_descent
        for run in self._lines[line]:
            text, own = f"${run.text}$" if run.is_maths else run.text, font_for(run, font)
            width, height, descent = size_of(text, own, run.is_maths, self.renderer)
            if not run.is_maths:
                # Hinting widens words in an image. Spaces at their ends have no ink, but count.
                width = measure(f"|{text}|", own, False)[0] - measure("||", own, False)[0]
            yield text, own, run.is_maths, (width, height, descent)

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: Any
    ) -> tuple[float, float, float]:
        if s not in self._lines:
            width, height, descent = self.renderer.get_text_width_height_descent(s, prop, ismath)
            return width, height, descent
        widths, heights, descents = np.array([size for *_, size in self._measured(s, prop)]).T
        return widths.sum(), (heights - descents).max() + descents.max(), descents.max()

    def _fill_formula(
        self, gc: Any, x: float, y: float, tex: str, font: FontProperties, angle: float
    ) -> None:
        """In an image, its outline does as well as parsing it again."""
        size = self.renderer.points_to_pixels(font.get_size_in_points())
        place = Affine2D().scale(size).rotate_deg(angle).translate(x, self.renderer.height - y)
        gc.set_linewidth(0)
        gc.set_snap(False)
        outline = set_formula(tex, font.get_math_fontfamily()).outline
        self._pen.draw_path(gc, outline, place, gc.get_rgb())

    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: FontProperties, angle: float, **rest: Any
    ) -> None:
        if s not in self._lines:
            self._pen.draw_text(gc, x, y, s, prop, angle, **rest)
            return
        if hasattr(self._pen, "draw_runs"):  # A format that joins the runs by itself.
            width = self.get_text_width_height_descent(s, prop, False)[0]
            if self._pen.draw_runs(gc, (x, y), self._lines[s], prop, angle, width, rest["mtext"]):
                return
        across, up = np.cos(np.radians(angle)), np.sin(np.radians(angle))
        for text, font, is_maths, (width, _, _) in self._measured(s, prop):
            formula = _FORMULA_ALONE.fullmatch(text) if is_maths else None
            if formula and isinstance(self.renderer, RendererAgg):
                self._fill_formula(gc, x, y, formula[1], font, angle)
            else:
                self._pen.draw_text(gc, x, y, text, font, angle, ismath=is_maths)
            x, y = x + width * across, y + width * (-up if self.renderer.flipy() else up)


class RunText(Text):
    """A text whose ``lines`` are set run by run. Any other string is set as usual."""

    lines: Lines

    def _has_runs(self) -> bool:
        lines = getattr(self, "lines", ())
        return any(line in lines for line in self.get_text().split("\n"))

    def get_parse_math(self) -> bool:
        """A string that the user has since set through matplotlib is read in its way."""
        is_replaced = bool(getattr(self, "lines", ())) and not self._has_runs()
        return is_replaced or super().get_parse_math()

    def _get_layout(self, renderer: Any) -> Any:
        """Every measurement of a text comes through here, those of a legend included."""
        measurer = _RunRenderer(renderer, self.lines) if self._has_runs() else renderer
        return super()._get_layout(measurer)  # type: ignore[misc]

    def draw(self, renderer: Any) -> None:
        if not self._has_runs():
            super().draw(renderer)
            return
        effects = self.get_path_effects()
        self.set_path_effects([])  # They are applied to each run instead.
        try:
            by_runs: Any = _RunRenderer(renderer, self.lines, effects)
            super().draw(by_runs)
        finally:
            self.set_path_effects(effects)


class RunAnnotation(RunText, Annotation):
    """An annotation that is set run by run."""


def set_runs(artist: Text, lines: Lines) -> None:
    """Have a text set these lines run by run.

    Axes and legends make their own texts, so the class is changed in place. Other kinds of text
    are left to mathtext.
    """
    if lines and (kind := {Text: RunText, Annotation: RunAnnotation}.get(type(artist))):
        artist.__class__ = kind
    if isinstance(artist, RunText):
        artist.lines = lines
    elif lines:
        artist.set_parse_math(True)
