"""Arrowheads on any line, which keep their size and follow its direction on the paper."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform
from numpy.typing import ArrayLike

from wadati.figures.base.paper import Course, Track, track_of, unit
from wadati.figures.base.shapes import course_of
from wadati.figures.base.style import Keywords

Head = tuple[complex, complex]
"""The place of an arrowhead's tip, and the unit direction in which it points."""

_OUTLINE = np.array([0, -1 + 0.3j, -0.82, -1 - 0.3j, 0])
"""A head of length 1 that points along x, with its tip at 0."""
_LENGTH = 0.62
"""A head's usual length, as a share of the size of the type."""
_SHORTEST_LEG = 3
"""In lengths of a head. A shorter leg of a line would be hidden by a head of its own."""


class Arrowheads(Patch):
    """Filled heads, laid out afresh each time they are drawn."""

    def __init__(self, heads: Callable[[], Sequence[Head]], size: float, **keywords: Any) -> None:
        usual: Keywords = {"gid": "arrowheads", "joinstyle": "miter", "zorder": 3}
        super().__init__(**usual | keywords)
        self.heads, self.size = heads, size
        self.set_transform(IdentityTransform())
        self.set_in_layout(False)

    def get_path(self) -> Path:
        assert self.figure is not None
        outlines = [tip + self.size * direction * _OUTLINE for tip, direction in self.heads()]
        pixels = [outline * self.figure.dpi / 72 for outline in outlines]
        return Path.make_compound_path(*(Path(np.c_[z.real, z.imag], closed=True) for z in pixels))


def _head_on(leg: Track, distance: float, size: float) -> Head:
    """With its tip so far along a leg and its tail on the leg too, so that it sits on a curve."""
    tip, direction = leg.at(np.clip(distance, min(size, leg.length), leg.length))
    chord = tip - leg.at(np.clip(distance, size, max(size, leg.length)) - size)[0]
    return tip, unit(chord or direction)


def heads_along(track: Track, at: Sequence[float] | None, size: float) -> list[Head]:
    """Heads at shares of a track's length, or in the middle of each leg. None is on a corner."""
    if not (legs := track.legs()):
        return []
    if at is None:
        long_legs = [leg for leg in legs if leg.length >= _SHORTEST_LEG * size]
        if long_legs:
            return [_head_on(leg, (leg.length + size) / 2, size) for leg in long_legs]
        at = [0.5]
    starts = np.cumsum([0, *(leg.length for leg in legs)])
    heads = []
    for share in at:
        distance = share * track.length
        index = int(np.clip(np.searchsorted(starts, distance) - 1, 0, len(legs) - 1))
        leg, start = (legs[index], starts[index]) if legs[index].length >= size else (track, 0)
        heads.append(_head_on(leg, distance - start + size / 2, size))
    return heads


def usual_head_size() -> float:
    """In points, for the style in force."""
    return float(_LENGTH * mpl.rcParams["font.size"])


def add_heads(
    ax: Axes, heads: Callable[[], Sequence[Head]], size: float, **keywords: Any
) -> Arrowheads:
    """Add the heads that a function lays out, without moving the view."""
    patch = Arrowheads(heads, size, **keywords)
    ax.add_artist(patch)
    return patch


def _heads_in_view(ax: Axes, course: Course, at: Sequence[float] | None, size: float) -> list[Head]:
    return heads_along(track_of(ax, course), at, size)


def add_arrowheads(
    ax: Axes,
    points: ArrayLike | Course,
    *,
    at: Sequence[float] | None = None,
    size: float | None = None,
    color: Any = "black",
    **keywords: Any,
) -> Arrowheads:
    """Put arrowheads on a line of (n, 2) points, which is not itself drawn. Call it inside a style.

    ``at`` holds shares of the length that is in view, from 0 to 1. By default each smooth leg has
    a head in its middle. ``size`` is a head's length in points. The keywords are a patch's.
    """
    course = points if callable(points) else course_of(np.asarray(points, dtype=float))
    length = usual_head_size() if size is None else size
    # The edge covers the blunt end of a line under the tip.
    usual = {"color": color, "linewidth": 0.6 * mpl.rcParams["lines.linewidth"]}
    heads = add_heads(
        ax, partial(_heads_in_view, ax, course, at, length), length, **usual | keywords
    )
    heads.set_clip_on(False)
    return heads
