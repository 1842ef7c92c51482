"""Break words and mathematics into lines of a measured width."""

import re
from collections.abc import Iterator
from functools import lru_cache, reduce
from operator import add

from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.text import Text

from wadati.figures.base.panel_state import Words
from wadati.figures.base.text import Math, runs_of, set_text

_DPI = 150
_NARROWEST_EM = 6
"""No line is made shorter than this, however little room there is."""
_WIDEST_CHARACTER_EM = 1.1


@lru_cache(maxsize=8)
def measurer(dpi: float) -> RendererAgg:
    """A renderer that only measures, so that a layout is the same in every format."""
    return RendererAgg(1, 1, dpi)


@lru_cache(maxsize=1)
def _blank_figure() -> Figure:
    return Figure(dpi=_DPI)


@lru_cache(maxsize=4096)
def width_pt(words: Words, font: FontProperties) -> float:
    """The width of the longest line."""
    text = Text(fontproperties=font, figure=_blank_figure())
    set_text(text, words)
    return float(text.get_window_extent(measurer(_DPI)).width * 72 / _DPI)


def _pieces(words: Words) -> Iterator[Words]:
    """Each formula, word, run of spaces and line break."""
    for run in runs_of(words):
        yield from [Math(run.text)] if run.is_maths else re.findall(r"\n| +|[^ \n]+", run.text)


def _joined(pieces: list[Words]) -> Words:
    return reduce(add, pieces, "")


def _unbroken(words: Words, font: FontProperties, room_pt: float) -> Iterator[list[Words]]:
    """The pieces that stay together. What is too long for any line, as Japanese is, falls apart."""
    groups: list[list[Words]] = [[]]
    for piece in _pieces(words):
        if isinstance(piece, str) and piece[0] in " \n":
            groups += [[piece], []]
        else:
            groups[-1].append(piece)
    for group in filter(None, groups):
        if width_pt(_joined(group), font) <= room_pt:
            yield group
        else:
            yield from ([x] for one in group for x in (one if isinstance(one, str) else [one]))


def wrapped(words: Words, font: FontProperties, room_pt: float) -> Words:
    """The same words, with a line break wherever a line would be wider than the room."""
    font, size = font.copy(), font.get_size_in_points()  # A copy, since it is the key of a cache.
    room_pt = max(room_pt, _NARROWEST_EM * size)
    if len(str(words)) * _WIDEST_CHARACTER_EM * size <= room_pt or width_pt(words, font) <= room_pt:
        return words
    done: list[Words] = []
    line: list[Words] = []
    for group in _unbroken(words, font, room_pt):
        is_blank = isinstance(group[0], str) and group[0][0] in " \n"
        if group == ["\n"]:
            done, line = [*done, *line, "\n"], []
        elif line and not is_blank and width_pt(_joined(line + group), font) > room_pt:
            kept = line[:-1] if str(line[-1]).isspace() else line
            done, line = [*done, *kept, "\n"], group
        else:
            line = line + group
    return _joined(done + line)
