"""Draw a sketch's marks, each with the pen of its role. No method is known here."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from wadati._core.checks import floats
from wadati._core.types import FloatArray, Geometry
from wadati.figures.base.labels import Anchors, Label, add_label
from wadati.figures.base.legends import add_key
from wadati.figures.base.ornaments import Dimension, add_square
from wadati.figures.base.pens import Pen, Pens
from wadati.figures.base.shapes import (
    add_fill,
    add_outline,
    distances_to,
    interior_in,
    interior_of,
    label_anchors,
    points_along,
)
from wadati.figures.base.style import Keywords
from wadati.figures.base.text import symbol
from wadati.figures.base.turned_axes import visible_box
from wadati.geometry import Circle, Line, Mark, Point, Segment, SketchStep
from wadati.geometry.shapes.base import Shape

_LETTER = re.compile(r"[A-Za-zα-ω][²³]?")
"""Such a name needs only italics, and so stays plain text that can be searched and edited."""
_OFFSET, _HEAD, _SQUARE = 12, 8, 13
"""The sizes of a dimension and of a right angle's square, in widths of their pen's line."""
_CLEAR = 0.08
"""A label this far from other lines, as a share of the view, cannot be taken for theirs."""
_MOST_CLOSE_ANCHORS = 7
"""So few anchors are the middle of a segment, where its label belongs whatever else is near."""
_MOST_TRIED_ANCHORS = 60
_MOST_MARKS_WITH_CLEAR_PLACES = 60
"""In a fuller figure the search is slow, and finds no place that is clear."""


class DrawnMark(NamedTuple):
    """A mark, and all that was added to the axes for it."""

    mark: Mark
    artists: list[Artist]
    """Its label is among them."""
    stroke: Line2D | None
    """The line that a pen would follow, if it has one."""
    label: Label | None


class Showing(NamedTuple):
    """A mark, and the numbers of the step that makes it and of the one that replaces it."""

    mark: Mark
    first: int
    replaced: int | None = None

    def stands_after(self, number: int) -> bool:
        return self.first <= number and (self.replaced is None or number < self.replaced)


def showings(steps: Sequence[SketchStep]) -> list[Showing]:
    """Every mark in order. A step that marks a named item again replaces its earlier marks."""
    found: list[Showing] = []
    next_marked: dict[str, int] = {}
    for step in reversed(steps):
        found[:0] = [Showing(m, step.number, next_marked.get(m.name)) for m in step.marks]
        next_marked |= {mark.name: step.number for mark in step.marks if mark.name}
    return found


def marks_after(steps: Sequence[SketchStep]) -> list[Mark]:
    """The marks that stand once these steps are done."""
    return [one.mark for one in showings(steps) if one.replaced is None]


def series_keywords(marks: Sequence[Mark], pens: Pens) -> list[Keywords]:
    """For each mark, what its place in a series changes in its pen."""
    members: dict[str, list[object]] = {}
    changes: list[Keywords] = []
    for place, mark in enumerate(marks):
        series = pens[mark.role].series if mark.role in pens else ()
        if not series or isinstance(mark.shape, Point) or not isinstance(mark.shape, Shape):
            changes.append({})
            continue
        seen, member = members.setdefault(mark.role, []), mark.legend or mark.name or place
        if member not in seen:
            seen.append(member)
        changes.append(series[seen.index(member) % len(series)])
    return changes


def _keywords(shape: object, pen: Pen) -> Keywords:
    if isinstance(shape, Point):
        return pen.point
    if isinstance(shape, Segment):
        return pen.line | pen.segment
    return pen.line | pen.endless if isinstance(shape, Line) else pen.line


class _Draughtsman:
    """Draws one mark after another, knowing what else the figure holds."""

    def __init__(self, ax: Axes, marks: Sequence[Mark], pens: Pens) -> None:
        self.ax, self.marks, self.pens = ax, marks, pens
        self.box = visible_box(ax)

    @cached_property
    def _outlines(self) -> list[FloatArray]:
        return [points_along(mark.shape, self.box) for mark in self.marks]

    def _lines(self, *ornaments: str) -> list[FloatArray]:
        """The lines of the marks whose pens have one of these ornaments."""
        pairs = zip(self.marks, self._outlines, strict=True)
        return [line for mark, line in pairs if self.pens[mark.role].ornament in ornaments]

    def _clearest(self, anchors: FloatArray, shape: object) -> FloatArray:
        """The anchors that are far from other lines, so that a label is read as this one's."""
        low, high = self.box.min(axis=0), self.box.max(axis=0)
        seen = anchors[((anchors > low) & (anchors < high)).all(axis=1)]
        if len(seen) <= _MOST_CLOSE_ANCHORS or len(self.marks) > _MOST_MARKS_WITH_CLEAR_PLACES:
            return anchors
        seen = seen[:: 1 + len(seen) // _MOST_TRIED_ANCHORS]
        pairs = zip(self.marks, self._outlines, strict=True)
        clearance = distances_to(seen, [line for mark, line in pairs if mark.shape != shape])
        return floats(seen[clearance >= min(0.7 * clearance.max(), _CLEAR * max(high - low))])

    def _inside(self, region: Geometry) -> FloatArray:
        """One anchor well inside a region and away from points, or none if there is no room."""
        import shapely

        seen = region.intersection(shapely.box(*self.box.min(axis=0), *self.box.max(axis=0)))
        room = _CLEAR * np.ptp(self.box, axis=0).max()
        points = [floats(mark.shape) for mark in self.marks if isinstance(mark.shape, Point)]
        inner = seen.buffer(-room / 2).difference(shapely.MultiPoint(points).buffer(room))
        if inner.is_empty:
            return np.empty((0, 2))
        middle = inner.centroid if inner.contains(inner.centroid) else inner.representative_point()
        return floats(shapely.get_coordinates(middle))

    def _add_shape(self, mark: Mark, pen: Pen, keywords: Keywords) -> tuple[Line2D | None, Anchors]:
        """Gives its stroke and the anchors of its label."""
        ax, shape = self.ax, mark.shape
        named: Keywords = {"gid": mark.role, **keywords}
        anchors = label_anchors(shape, self.box)
        if isinstance(shape, Point):
            ax.plot(*anchors.T, **named)
            return None, anchors
        if isinstance(shape, Segment) and pen.ornament:
            ends, width = floats([shape.start, shape.end]), keywords["linewidth"]
            if pen.ornament == "arrows":
                dimension = Dimension(ax, ends, _OFFSET * width, _HEAD * width)
                dimension.add(keywords)
                return None, dimension.anchors
            lines, measured = self._lines("", "square"), self._lines("arrows")
            add_square(ax, ends, lines, measured, keywords, _SQUARE * width)
            return add_outline(ax, shape, **keywords), anchors
        if pen.fill is not None and (region := interior_in(shape, self.box)) is not None:
            add_fill(ax, region, **pen.fill)
            if mark.label and len(inside := self._inside(region)):
                anchors = inside
        if mark.label:
            anchors = self._clearest(anchors, shape)
        return add_outline(ax, shape, **named), anchors

    def draw(self, mark: Mark, changes: Keywords) -> DrawnMark:
        pen, label = self.pens[mark.role], None
        before = set(self.ax.get_children())
        stroke, anchors = self._add_shape(mark, pen, _keywords(mark.shape, pen) | changes)
        if mark.label and (callable(anchors) or np.size(anchors)):
            is_letter = pen.has_letters and _LETTER.fullmatch(mark.label)
            name = symbol(mark.label) if pen.has_letters and not is_letter else mark.label
            text: Keywords = {"linespacing": 1.0, "fontstyle": "italic" if is_letter else "normal"}
            label = add_label(self.ax, anchors, name, **text | pen.text)
        artists = [artist for artist in self.ax.get_children() if artist not in before]
        return DrawnMark(mark, artists, stroke, label)


def _drawable(marks: Iterable[Mark], pens: Pens) -> list[Mark]:
    return [mark for mark in marks if isinstance(mark.shape, Shape) and mark.role in pens]


def add_marks(ax: Axes, marks: Iterable[Mark], pens: Pens) -> list[DrawnMark]:
    """Draw marks on axes whose view is set, in the sketch's own unit. Call it inside a style.

    Numbers, and roles that have no pen, are passed over. Each line has its role as its gid. The
    labels are left for ``place_labels``.
    """
    marks = _drawable(marks, pens)
    draughtsman, colours = _Draughtsman(ax, marks, pens), {}
    drawn = []
    for mark, changes in zip(marks, series_keywords(marks, pens), strict=True):
        shape: Any = mark.shape
        if isinstance(shape, Circle) and "color" in changes:
            colours[shape.centre] = {"color": changes["color"]}
        elif mark.role == "centre":  # It takes the colour of its circle.
            changes = colours.get(shape, changes) if isinstance(shape, Point) else changes
        drawn.append(draughtsman.draw(mark, changes))
    return drawn


def legend_entries(marks: Iterable[Mark], pens: Pens) -> dict[str, Line2D | Patch]:
    """A sample for each of the marks' legends, with those of one role together."""
    marks = _drawable(marks, pens)
    entries: dict[str, dict[str, Line2D | Patch]] = {mark.role: {} for mark in marks}
    for mark, changes in zip(marks, series_keywords(marks, pens), strict=True):
        if not mark.legend or any(mark.legend in group for group in entries.values()):
            continue
        pen = pens[mark.role]
        sample = Line2D([], [], **_keywords(mark.shape, pen) | changes)
        entry: Line2D | Patch = sample
        if pen.fill is not None and interior_of(mark.shape) is not None:
            edge: Keywords = {"edgecolor": sample.get_color(), "linewidth": sample.get_linewidth()}
            entry = Rectangle((np.nan, np.nan), 0, 0, **edge | pen.fill)
        entries[mark.role][mark.legend] = entry
    return {name: entry for group in entries.values() for name, entry in group.items()}


def add_legend_entries(ax: Axes, marks: Iterable[Mark], pens: Pens) -> None:
    """Put the marks' legends among what a legend of these axes will list."""
    for name, entry in legend_entries(marks, pens).items():
        add_key(ax, entry, name)
