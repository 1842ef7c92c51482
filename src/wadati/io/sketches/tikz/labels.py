"""Choose the side of its item on which a label is clearest. All lengths are in centimetres."""

from typing import NamedTuple

import numpy as np

from wadati._core.types import FloatArray

SIDES = {
    "above": (0, 1),
    "above right": (1, 1),
    "above left": (-1, 1),
    "right": (1, 0),
    "left": (-1, 0),
    "below": (0, -1),
    "below right": (1, -1),
    "below left": (-1, -1),
}
"""TikZ's names, in order of preference."""

_CELL = 0.025
"""Ink is counted on a grid of this spacing."""
_PADDING = 0.035
"""The inner sep of a label."""
_EXTRA_GAPS = np.array([0, 0.07, 0.15, 0.4, 0.7, 1.1])
_LEADER_FROM = 0.3
"""A label that stands further off is joined to its item by a line."""
_MARKER_INK, _LABEL_INK = 1.0, 2.0
"""For each cell that they cover, where a line has 1. To hide either is far worse."""
_GAP_COST, _LEADER_COST, _OUTSIDE_COST, _SIDE_COST, _OFF_MIDDLE_COST = 25, 8, 300, 0.15, 1.5
"""In cells of ink: for a centimetre of gap or overhang, a leader, and a less usual place."""
_CROWD_REACH, _CROWD_COST = 0.35, 0.25
"""Ink this near the place on a line where its label stands counts for so much."""


class LabelPlace(NamedTuple):
    anchor: int
    """Which of the places that were offered."""
    side: str
    shift: float
    """Along each axis of that side."""
    needs_leader: bool
    covers_ink: bool


def along(row: FloatArray, spacing: float) -> FloatArray:
    """Evenly spaced points along a polyline."""
    travelled = np.r_[0, np.hypot(*np.diff(row, axis=0).T).cumsum()]
    stops = np.linspace(0, travelled[-1], 2 + int(travelled[-1] / spacing))
    return np.column_stack([np.interp(stops, travelled, axis) for axis in row.T])


class InkMap:
    """Where a picture has lines, markers and labels so far."""

    def __init__(self, size: FloatArray) -> None:
        self._size = size
        self._ink = np.zeros(np.ceil(size / _CELL).astype(int) + 1)

    def _cells(self, points: FloatArray) -> FloatArray:
        return np.clip(np.round(points / _CELL), 0, np.array(self._ink.shape) - 1).astype(int)

    def add_line(self, row: FloatArray, weight: float = 1.0) -> None:
        np.add.at(self._ink, tuple(self._cells(along(row, _CELL)).T), weight)

    def add_box(
        self, centre: FloatArray, half: FloatArray | float, ink: float = _MARKER_INK
    ) -> None:
        (left, bottom), (right, top) = self._cells(np.array([centre - half, centre + half]))
        self._ink[left : right + 1, bottom : top + 1] += ink

    def share_near(self, row: FloatArray) -> float:
        """How much of a polyline has ink on it or next to it."""
        cells = self._cells(along(row, _CELL))
        near = [self._ink[max(x - 1, 0) : x + 2, max(y - 1, 0) : y + 2].any() for x, y in cells]
        return float(np.mean(near))

    def _within(self, low: FloatArray, high: FloatArray) -> FloatArray:
        """The ink in each of some boxes."""
        boxes = zip(self._cells(low).tolist(), self._cells(high).tolist(), strict=True)
        return np.array([self._ink[x0:x1, y0:y1].sum() for (x0, y0), (x1, y1) in boxes])

    def place(self, anchors: FloatArray, size: tuple[float, float], clearance: float) -> LabelPlace:
        """Take the clearest box of this size beside any one of the anchors."""
        half, sides = np.array(size) / 2 + _PADDING, np.array(list(SIDES.values()))
        choices = np.meshgrid(range(len(anchors)), range(len(sides)), _EXTRA_GAPS, indexing="ij")
        anchor, side, extra = map(np.ravel, choices)
        # A corner of the box is further from the letters than a side is.
        shift = (clearance + extra) * np.where(sides[side].all(axis=1), 0.6, 1)
        centre = anchors[anchor] + sides[side] * (shift[:, None] + half)
        low, high = centre - half, centre + half
        ink = self._within(low, high)
        cost = ink + _GAP_COST * extra + _LEADER_COST * (extra > _LEADER_FROM) + _SIDE_COST * side
        cost += _OUTSIDE_COST * ((-low).clip(0) + (high - self._size).clip(0)).sum(axis=1)
        cost += _OFF_MIDDLE_COST * np.abs(2 * (anchor + 0.5) / len(anchors) - 1)
        # Beside a crossing, a label might be taken for that of the other line.
        cost += _CROWD_COST * self._within(anchors - _CROWD_REACH, anchors + _CROWD_REACH)[anchor]
        best = int(cost.argmin())
        self.add_box(centre[best], half, _LABEL_INK)
        needs_leader = bool(extra[best] > _LEADER_FROM)
        if needs_leader:
            start = anchors[anchor[best]]
            self.add_line(np.array([start, start + sides[side[best]] * shift[best]]))
        is_crossed = bool(ink[best] > half.min() / _CELL)
        name = list(SIDES)[side[best]]
        return LabelPlace(int(anchor[best]), name, float(shift[best]), needs_leader, is_crossed)
