"""Break words and mathematics into lines of a measured width."""

import re
from bisect import bisect
from collections.abc import Iterator
from functools import lru_cache, reduce
from itertools import chain, dropwhile, groupby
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


def _is_space(group: list[Words]) -> bool:
    return str(group[0]).isspace()


def _in_lines(groups: list[list[Words]], font: FontProperties, room_pt: float) -> list[Words]:
    """A paragraph's pieces, with each line as full as can be. A break replaces the spaces at it."""

    def width_of(count: int) -> float:
        return width_pt(_joined(list(chain(*groups[:count]))), font)

    pieces: list[Words] = []
    while groups:
        counts = range(1, min(len(groups), int(room_pt)) + 1)  # No piece is under a point wide.
        count = max(bisect(counts, room_pt, key=width_of), 1)
        line, groups = groups[:count], list(dropwhile(_is_space, groups[count:]))
        pieces += chain(*line[: -1 if groups and _is_space(line[-1]) else None])
        pieces += ["\n"] * bool(groups)
    return pieces


def wrapped(words: Words, font: FontProperties, room_pt: float) -> Words:
    """The same words, with a line break wherever a line would be wider than the room."""
    font, size = font.copy(), font.get_size_in_points()  # A copy, since it is the key of a cache.
    room_pt = max(room_pt, _NARROWEST_EM * size)
    if len(str(words)) * _WIDEST_CHARACTER_EM * size <= room_pt or width_pt(words, font) <= room_pt:
        return words
    pieces: list[Words] = []
    for is_break, groups in groupby(_unbroken(words, font, room_pt), lambda group: group == ["\n"]):
        paragraph = list(groups)
        pieces += ["\n"] * len(paragraph) if is_break else _in_lines(paragraph, font, room_pt)
    return _joined(pieces)
