"""A line as it is being drawn: along a ruler, or at the end of a compass's arm."""

import numpy as np
from matplotlib.lines import Line2D

from wadati._core.checks import floats
from wadati._core.types import FloatArray
from wadati.figures.base.shapes import lengths_along, points_along
from wadati.geometry import Arc, Circle

_SAMPLES = 2000
"""Points are added at so many even steps, to find where a line enters and leaves the view."""


class Stroke:
    """The course of a pen over a finished line. No time is spent out of view."""

    def __init__(self, shape: object, line: Line2D) -> None:
        assert line.axes is not None
        self._line, (low, high) = line, (box := line.axes.viewLim.get_points())
        self._centre = floats(shape.centre) if isinstance(shape, Circle | Arc) else None
        points = points_along(shape, box)
        self._points = _subdivided(points) if len(points) > 1 else np.empty((0, 2))
        is_seen = ((self._points >= low) & (self._points <= high)).all(axis=1)
        self._lengths = lengths_along(np.where(is_seen[:, None], self._points, np.nan))
        self.is_in_view = bool(self._lengths[-1] > 0)

    def _like_line(self, points: FloatArray) -> Line2D:
        line = Line2D(*points.T)
        line.update_from(self._line)
        line.set(visible=True, marker="")
        return line

    def lines_at(self, fraction: float, arm_colour: str) -> list[Line2D]:
        """What is drawn after a fraction of the way, and the arm of the compass if there is one."""
        done = self._points[: 1 + np.searchsorted(self._lengths, fraction * self._lengths[-1])]
        lines = [self._like_line(done)]
        if self._centre is not None:
            lines.append(arm := self._like_line(np.array([self._centre, done[-1]])))
            arm.set(color=arm_colour, linestyle="-", linewidth=1, marker="o", markersize=4)
            arm.set(markerfacecolor=arm_colour, markeredgecolor=arm_colour, path_effects=[])
        return lines


def _subdivided(points: FloatArray) -> FloatArray:
    """The same line, with its corners and breaks, through more points."""
    places = np.arange(len(points))
    lengths = lengths_along(points)
    even = np.interp(np.linspace(0, lengths[-1], _SAMPLES), lengths, places)
    finer = np.union1d(places, even)
    return np.column_stack([np.interp(finer, places, column) for column in points.T])
