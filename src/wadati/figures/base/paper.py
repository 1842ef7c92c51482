"""Geometry as it lies on the paper: in points, with y up, whatever the axes' scales and senses.

A place on the paper is a complex number, so that turning a direction is a multiplication.
"""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.lines import Line2D
from numpy.typing import ArrayLike

from wadati._core.checks import floats
from wadati._core.types import ComplexArray, FloatArray
from wadati.figures.base.turned_axes import visible_box

BREAK = complex(np.nan, np.nan)
"""Between two places, it lifts the pen."""

Course = Callable[[FloatArray], FloatArray]
"""Gives a line's points for the view between two corners. A row of NaN is a break."""

_SHARP_DEG = 8
"""A line that turns by more at one point has a corner there. A sampled curve turns by less."""
_SAME_PLACE_PT = 1e-6


def on_paper(ax: Axes, points: ArrayLike) -> ComplexArray:
    """Where points in the axes' units now lie."""
    x, y = ax.transData.transform(np.reshape(points, (-1, 2))).T * 72 / ax.figure.dpi
    return np.asarray(x + 1j * y)


def in_data(ax: Axes, places: ArrayLike) -> FloatArray:
    """The reverse of :func:`on_paper`."""
    pixels = np.ravel(places) * ax.figure.dpi / 72
    return floats(ax.transData.inverted().transform(np.c_[pixels.real, pixels.imag]))


def frame_of(ax: Axes) -> FloatArray:
    """The lower left and upper right corners of the axes, as rows of x and y."""
    return floats(ax.bbox.get_points() * 72 / ax.figure.dpi)


def unit(step: complex) -> complex:
    """The direction of a step. One of no length points along x."""
    return step / abs(step) if step else 1


def joined(strokes: Iterable[ArrayLike]) -> ComplexArray:
    """Several strokes as one line, with the pen lifted between them."""
    parts = [part for stroke in strokes for part in ([BREAK], np.ravel(stroke))]
    return np.concatenate([np.empty(0, complex), *parts[1:]])


def widen_view(ax: Axes, layout: Callable[[], ArrayLike]) -> None:
    """Let a view that is not fixed hold the places that ``layout`` gives."""
    for _ in range(3):  # A wider view has a smaller scale, on which they reach further.
        if ax.get_adjustable() == "box":
            ax.apply_aspect()
        ax.update_datalim(in_data(ax, layout()))
        ax.autoscale_view()


class Track(NamedTuple):
    """The straight steps of a line that are in view, in order."""

    starts: ComplexArray
    ends: ComplexArray

    @property
    def distances(self) -> FloatArray:
        """Along the track, to the start of each step and to the end of the last."""
        return floats(np.r_[0, np.abs(self.ends - self.starts).cumsum()])

    @property
    def length(self) -> float:
        return float(self.distances[-1])

    def at(self, distance: float) -> tuple[complex, complex]:
        """The place so far along the track, and the unit direction there."""
        distances = self.distances
        step = np.clip(np.searchsorted(distances, distance) - 1, 0, len(self.starts) - 1)
        direction = (self.ends[step] - self.starts[step]) / (distances[step + 1] - distances[step])
        return self.starts[step] + (distance - distances[step]) * direction, direction

    def legs(self) -> list["Track"]:
        """Its smooth parts, between corners and breaks."""
        steps = self.ends - self.starts
        is_corner = np.abs(np.angle(steps[1:] / steps[:-1], deg=True)) > _SHARP_DEG
        is_break = np.abs(self.starts[1:] - self.ends[:-1]) > 10 * _SAME_PLACE_PT
        cuts = np.flatnonzero(is_corner | is_break) + 1
        parts = zip(np.split(self.starts, cuts), np.split(self.ends, cuts), strict=True)
        return [Track(starts, ends) for starts, ends in parts if len(starts)]


def track_of(ax: Axes, course: Course) -> Track:
    """As much of a line as is inside the axes' frame."""
    places = on_paper(ax, course(visible_box(ax)))
    is_drawn = np.isfinite(places[:-1]) & np.isfinite(places[1:])
    starts, steps = places[:-1][is_drawn], places[1:][is_drawn] - places[:-1][is_drawn]
    # A line along the frame itself is in view.
    frame = frame_of(ax) + _SAME_PLACE_PT * np.array([[-1], [1]])
    enters, leaves = np.zeros(len(steps)), np.ones(len(steps))
    for part, limits in zip((np.real, np.imag), frame.T, strict=True):
        with np.errstate(divide="ignore", invalid="ignore"):
            shares = (limits[:, None] - part(starts)) / part(steps)
        enters, leaves = np.fmax(enters, shares.min(axis=0)), np.fmin(leaves, shares.max(axis=0))
    seen = (leaves - enters).clip(0) * np.abs(steps) > _SAME_PLACE_PT
    starts, steps = starts[seen], steps[seen]
    return Track(starts + enters[seen] * steps, starts + leaves[seen] * steps)


class PaperLine(Line2D):
    """A line that is laid out on the paper afresh each time it is drawn, so it keeps its size."""

    def __init__(self, layout: Callable[[], ArrayLike], **keywords: Any) -> None:
        super().__init__([], [], **keywords)
        self._layout = layout
        self.set_in_layout(False)

    def refresh(self) -> None:
        assert isinstance(self.axes, Axes)
        points = in_data(self.axes, self._layout())
        if not np.array_equal(points, self.get_xydata(), equal_nan=True):
            self.set_data(*points.T)

    def draw(self, renderer: RendererBase) -> None:
        self.refresh()
        super().draw(renderer)


def add_paper_line(ax: Axes, layout: Callable[[], ArrayLike], **keywords: Any) -> PaperLine:
    """Add a line through the places that ``layout`` gives, without moving the view."""
    if ax.get_adjustable() == "box":  # So that it is true to the scales even before it is drawn.
        ax.apply_aspect()
    line = PaperLine(layout, **keywords)
    ax.add_line(line)
    line.refresh()
    return line
