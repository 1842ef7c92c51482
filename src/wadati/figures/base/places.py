"""The places where one label might stand, and what each costs whatever the other labels do.

Lengths are in points. A cost of 1 is about as bad as standing one point further away.
"""

from typing import Literal, NamedTuple

import numpy as np

from wadati._core.checks import floats
from wadati._core.types import BoolArray, FloatArray, IntArray
from wadati.figures.base.ink import CELLS_PER_POINT, Ink

Side = float | Literal["centre"] | None
"""A direction in degrees anticlockwise from the right of the page, on the anchor, or any."""

_GAPS = np.array([1.0, 2.5, 4.5])
"""From the edge of a marker, at which a label plainly belongs to it."""
_LEADER_GAPS = np.array([8, 11, 15, 20, 26, 33, 42, 53, 68])
_TURNS = np.arange(-180, 180, 15)
"""In degrees from the best direction."""
_MOST_ANCHORS = 25
_SMALLEST_RADIUS = 1.0
"""An anchor with no marker is taken to be this large, for the line that runs through it."""
_MARGIN = np.array([1.0, 0.5])
"""The space kept round a text, whose box has some above and below already."""
_CORNER_FROM = 1.6
"""From 39° (where 1.6 sin = 1) off an axis, a box turns its corner to the anchor, not its side."""
SAME_POINT = 0.5
"""The eye does not tell points apart that are nearer than this."""
_WIDEST_TURN = 45
"""Further from its side than this, a label is on another."""
_LEAST_EDGE = 0.1
"""A smaller step in darkness is a tint, which does not hinder reading."""
_LEAST_CROSSING = 1.5
"""A shorter length of black edge only grazes a label's margin."""
_NEARBY = 6
_DARK = 0.4
"""Black type is hard to read on anything darker."""

_COST_OF_LEADER = 9
_COST_OF_BELOW = 1.5
_COST_OF_CURVE_END = 6
_COST_PER_DEGREE_AT_POINT, _COST_PER_DEGREE_AT_CURVE = 0.9, 0.2
_COST_OF_CROSSING = 8
_COST_PER_EDGE = 0.7
_MOST_COST_OF_EDGES = 35
"""A halo keeps a label legible on hatching, so it need not flee far."""
_COST_PER_EDGE_BEYOND = 0.08
_COST_PER_EDGE_NEARBY = 0.1
_COST_OF_LEAVING_AXES = 300
_COST_OF_WRONG_SIDE = 500
_COST_OF_COVERING = 1500
"""A marker, a frame or a text."""
_COST_PER_AREA_COVERED = 10
_COST_PER_POINT_OFF_PAGE = 5000


class Request(NamedTuple):
    """A label that wants a place."""

    anchors: FloatArray
    size: FloatArray
    view: FloatArray
    """The corners of its axes. It leaves them only for its ``side``, or for want of room."""
    side: Side = None
    may_have_leader: bool = True

    def anchors_in_view(self) -> IntArray:
        low, high = self.view[0] - SAME_POINT, self.view[1] + SAME_POINT
        return np.flatnonzero(((self.anchors >= low) & (self.anchors <= high)).all(axis=1))


class Places(NamedTuple):
    """A row for each place, with the cheapest first."""

    cost: FloatArray
    anchor: IntArray
    """The index of the anchor that it stands beside."""
    box: FloatArray
    has_leader: BoolArray
    radius: float
    """Of the marker at the anchor."""


class _SummedArea:
    """The integral of an image over any box, in constant time."""

    def __init__(self, image: FloatArray | BoolArray) -> None:
        self._table = np.zeros(np.add(image.shape, 1))
        np.cumsum(image.cumsum(axis=1, dtype=np.float32), axis=0, out=self._table[1:, 1:])

    def within(self, boxes: FloatArray) -> FloatArray:
        table = self._table
        x0, y0, x1, y1 = _cells(boxes, table.shape)
        total = table[y1, x1] - table[y0, x1] - table[y1, x0] + table[y0, x0]
        return floats(total / CELLS_PER_POINT**2)


def _cells(boxes: FloatArray, shape: tuple[int, ...]) -> IntArray:
    """The left, bottom, right and top of each box, in a table of this shape."""
    limits = np.array([shape[1], shape[0]] * 2) - 1
    return np.clip(boxes.reshape(-1, 4) * CELLS_PER_POINT + 0.5, 0, limits).astype(int).T


def _covered(boxes: FloatArray, shape: tuple[int, ...]) -> BoolArray:
    """Which cells lie in any box. Summing marks at the corners paints all the boxes at once."""
    corners = np.zeros(np.add(shape, 1), dtype=np.int32)
    x0, y0, x1, y1 = _cells(boxes + np.c_[[-0.5, 0.5]] / CELLS_PER_POINT, corners.shape)
    for rows, columns, sign in (y0, x0, 1), (y0, x1, -1), (y1, x0, -1), (y1, x1, 1):
        np.add.at(corners, (rows, columns), sign)
    return corners.cumsum(axis=1, dtype=np.int32).cumsum(axis=0, dtype=np.int32)[:-1, :-1] > 0


def _edges(darkness: FloatArray) -> FloatArray:
    """How sharply the darkness changes. Over a box it adds up to the length of black edge there."""
    steps = np.zeros_like(darkness)
    steps[1:, 1:] = np.hypot(np.diff(darkness, axis=0)[:, 1:], np.diff(darkness, axis=1)[1:])
    return steps * (steps > _LEAST_EDGE) * CELLS_PER_POINT


def _overhang(boxes: FloatArray, limits: FloatArray) -> FloatArray:
    beyond = (limits[0] - boxes[:, 0]).clip(0) + (boxes[:, 1] - limits[1]).clip(0)
    return floats(beyond[:, 0] + beyond[:, 1])


def _anchor_costs(request: Request, chosen: IntArray) -> FloatArray:
    """Best is the middle of a curve, the told side of a closed one, or the first to stand on."""
    points, rank = request.anchors[chosen], np.linspace(0, 1, len(chosen))
    if request.side == "centre":
        return _COST_OF_CURVE_END * rank
    span = np.hypot(*np.ptp(points, axis=0))
    if request.side is not None and np.hypot(*(points[-1] - points[0])) < span / 3:
        reach = points @ [np.cos(np.radians(request.side)), np.sin(np.radians(request.side))]
        return floats(reach.max() - reach)
    return floats(_COST_OF_CURVE_END * np.abs(rank - rank.mean()))


class InkedPage:
    """The ink of a figure, made ready to price many places."""

    def __init__(self, ink: Ink) -> None:
        self.ink, shape = ink, ink.darkness.shape
        self._limits = floats([(0, 0), shape[::-1]]) / CELLS_PER_POINT
        self._edges = _SummedArea(_edges(ink.darkness))
        self._taken = _SummedArea(_covered(np.vstack([ink.markers, ink.texts, ink.rules]), shape))
        self.marker_centres = ink.markers.mean(axis=1)

    def needs_halo(self, box: FloatArray) -> bool:
        """Whether lines or a dark ground would make a text there hard to read."""
        x0, y0, x1, y1 = _cells(box, self.ink.darkness.shape)[:, 0]
        ground = self.ink.darkness[y0:y1, x0:x1]
        is_dark = ground.size and ground.mean() > _DARK
        return bool(is_dark or self._edges.within(box)[0] > _LEAST_CROSSING)

    def _radius_at(self, point: FloatArray) -> float:
        """How far the markers that stand on a point reach."""
        is_there = np.abs(self.marker_centres - point).max(axis=1) < 2 * SAME_POINT
        return float(np.abs(self.ink.markers[is_there] - point).max(initial=_SMALLEST_RADIUS))

    def _cost_of_ground(self, boxes: FloatArray, request: Request) -> FloatArray:
        edges, covered = self._edges.within(boxes), self._taken.within(boxes)
        cost = np.minimum(_COST_PER_EDGE * edges, _MOST_COST_OF_EDGES)
        cost += _COST_PER_EDGE_BEYOND * edges + _COST_OF_CROSSING * (edges > _LEAST_CROSSING)
        cost += _COST_OF_COVERING * (covered > 0) + _COST_PER_AREA_COVERED * covered
        cost += _COST_PER_POINT_OFF_PAGE * _overhang(boxes, self._limits)
        if len(request.anchors) > 1 and request.side != "centre":  # Which curve does it name?
            nearby = self._edges.within(boxes + np.c_[[-1, 1]] * _NEARBY) - edges
            cost += np.minimum(_COST_PER_EDGE_NEARBY * nearby, _MOST_COST_OF_EDGES / 2)
            cost += _COST_OF_CROSSING * (edges > _LEAST_CROSSING)  # It would seem to name that one.
        if request.side is None:
            cost += _COST_OF_LEAVING_AXES * (_overhang(boxes, request.view) > 0)
        return floats(cost)

    def places_for(self, request: Request) -> Places:
        """The places round a label's anchors, of which at least one must be in view."""
        seen, side = request.anchors_in_view(), request.side
        seen = seen[np.unique(np.linspace(0, len(seen) - 1, _MOST_ANCHORS).round().astype(int))]
        gaps = np.r_[_GAPS, _LEADER_GAPS if request.may_have_leader else _LEADER_GAPS[:2]]
        grid = np.meshgrid(np.arange(len(seen)), gaps, _TURNS, indexing="ij")
        which, gap, turn = map(np.ravel, grid)
        at_point = len(request.anchors) == 1
        radius = self._radius_at(request.anchors[0]) if at_point else _SMALLEST_RADIUS
        angle = np.radians(turn + (90 if side is None or side == "centre" else side))
        offset = offsets(angle, gap, radius, request.size)
        has_leader = (gap > _GAPS[-1]) & request.may_have_leader
        cost = gap + _COST_OF_LEADER * (gap > _GAPS[-1])
        if side is None:
            cost += _COST_OF_BELOW * np.abs(turn) / 180
        elif side == "centre":
            count = len(seen)
            which, offset = np.r_[:count, which], np.vstack([np.zeros((count, 2)), offset])
            has_leader = np.r_[np.zeros(count, bool), has_leader]
            cost = np.r_[np.zeros(count), cost + _COST_OF_WRONG_SIDE]
        else:
            per_degree = _COST_PER_DEGREE_AT_POINT if at_point else _COST_PER_DEGREE_AT_CURVE
            cost += per_degree * np.abs(turn) + _COST_OF_WRONG_SIDE * (np.abs(turn) > _WIDEST_TURN)
        boxes = box_about(request.anchors[seen[which]] + offset, request.size)
        cost += _anchor_costs(request, seen)[which] + self._cost_of_ground(boxes, request)
        order = np.argsort(cost.round(3), kind="stable")
        return Places(cost[order], seen[which[order]], boxes[order], has_leader[order], radius)


def offsets(angle: FloatArray, gap: FloatArray, radius: float, size: FloatArray) -> FloatArray:
    """From an anchor to the centre of a text that stands a gap beyond its marker's square."""
    direction = np.column_stack([np.cos(angle), np.sin(angle)])
    to_edge = np.clip(_CORNER_FROM * direction, -1, 1)
    return floats(gap[:, None] * direction + (radius + size / 2 + _MARGIN) * to_edge)


def box_about(centres: FloatArray, size: FloatArray) -> FloatArray:
    """The boxes that a text takes up, with its margin."""
    return floats(centres[:, None] + np.c_[[-1, 1]] * (size / 2 + _MARGIN))
