"""Choose a place for every label, so that labels and their leaders keep clear of one another.

Each label in turn takes its cheapest place. One that is left badly off then chooses again before
its neighbours. A crowded figure thus gets the least bad places, where a search for empty ones
would find none. Lengths are in points, and costs are as in ``places.py``.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wadati._core.checks import floats
from wadati._core.types import BoolArray, FloatArray, IntArray
from wadati.figures.base.ink import Ink
from wadati.figures.base.places import SAME_POINT, InkedPage, Places, Request

_FIRST_BATCH = 48
"""Most labels find their place among this many of the cheapest."""
_NEARER_BY = 1.5
"""A label is plainly a point's if it is this much nearer to it than to any other."""
_ELBOW_ROOM = 6
"""Beyond this, another point no longer draws the eye."""
_LEADER_CLEARANCE = 3
_MOST_RIVAL_MARKERS = 200
"""More markers than this are a cloud, in which nobody looks for the owner of a label."""
_MOST_REPAIRS, _NEIGHBOURS = 24, 4
"""How many labels may choose again, and how many others make way for each."""

_COST_PER_POINT_OF_CROWDING = 1.5
_COST_OF_LEADER_BY_POINT = 150
_COST_OF_AMBIGUITY = 120
_COST_OF_LEADERS_CROSSING = 200
_COST_OF_LEADER_THROUGH_TEXT = 400
_COST_OF_OVERLAP = 4000
_COST_PER_AREA_OF_OVERLAP = 20
_WORTH_REPAIR = 100
"""How much worse off than it would be alone a label must be to choose again."""


class Placement(NamedTuple):
    """Where a label goes."""

    anchor: int
    """The index of the anchor that it stands beside."""
    box: FloatArray
    has_leader: bool
    radius: float
    """Of the marker at the anchor, where a leader stops."""
    needs_halo: bool


def _distances(boxes: FloatArray, points: FloatArray) -> FloatArray:
    """From boxes to points, which broadcast against each other."""
    beyond = np.maximum(np.maximum(boxes[..., 0, :] - points, points - boxes[..., 1, :]), 0)
    return floats(np.hypot(beyond[..., 0], beyond[..., 1]))


def _cross(first: FloatArray, second: FloatArray) -> FloatArray:
    return floats(first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0])


def _segments_cross(segments: FloatArray, others: FloatArray) -> BoolArray:
    """A row for each segment and a column for each other. Sharing an end is not crossing."""
    a, b, c, d = segments[:, None, 0], segments[:, None, 1], others[:, 0], others[:, 1]
    parts_other = _cross(b - a, c - a) * _cross(b - a, d - a) < 0
    return parts_other & (_cross(d - c, a - c) * _cross(d - c, b - c) < 0)


def _segments_enter(segments: FloatArray, boxes: FloatArray) -> BoolArray:
    """A row for each segment and a column for each box: whether no axis separates them."""
    step = (segments[:, 1] - segments[:, 0])[:, None] / 2
    half = (boxes[:, 1] - boxes[:, 0]) / 2
    apart = segments[:, None, 0] + step - (boxes[:, 0] + half)
    reach = np.abs(step[..., 0]) * half[:, 1] + np.abs(step[..., 1]) * half[:, 0]
    within = np.abs(apart) < half + np.abs(step)
    return within[..., 0] & within[..., 1] & (np.abs(_cross(step, apart)) < reach)


def _passes_near(segments: FloatArray, points: FloatArray) -> BoolArray:
    """A row for each segment and a column for each point that lies ahead of its start."""
    step, to_point = (segments[:, 1] - segments[:, 0])[:, None], points - segments[:, None, 0]
    length = np.hypot(step[..., 0], step[..., 1])
    ahead = step[..., 0] * to_point[..., 0] + step[..., 1] * to_point[..., 1]
    is_beside = (ahead > 0) & (ahead < length**2)
    return is_beside & (np.abs(_cross(step, to_point)) < _LEADER_CLEARANCE * length)


def _touching(boxes: FloatArray, region: FloatArray) -> FloatArray:
    """Those of some boxes, or sorted ends of segments, that reach into a region."""
    low, high = boxes.min(axis=1), boxes.max(axis=1)
    return floats(boxes[((high > region[0]) & (low < region[1])).all(axis=1)])


class _Arrangement:
    """The labels of one figure, some of which have a place."""

    def __init__(self, page: InkedPage, requests: Sequence[Request]) -> None:
        self.page, self.requests = page, requests
        self.places: list[Places] = [page.places_for(request) for request in requests]
        self.chosen = np.zeros(len(requests), dtype=int)
        # A label with no place, or no leader, has NaN here, which meets nothing.
        self.boxes, self.leaders = np.full((2, len(requests), 2, 2), np.nan)
        points = [r.anchors for r in requests if len(r.anchors) == 1 and r.side != "centre"]
        if len(page.marker_centres) <= _MOST_RIVAL_MARKERS:
            points.append(page.marker_centres)
        self.points = np.vstack([np.empty((0, 2)), *points])

    def _leaders(self, label: int, rows: IntArray) -> FloatArray:
        """From each place's anchor towards its centre, as far as its box. NaN if it has none."""
        places = self.places[label]
        start, box = self.requests[label].anchors[places.anchor[rows]], places.box[rows]
        step = np.where(places.has_leader[rows, None], box.mean(axis=1) - start, np.nan)
        with np.errstate(divide="ignore"):
            inside = ((box[:, 1] - box[:, 0]) / 2 / np.abs(step)).min(axis=1, keepdims=True)
        return np.stack([start, start + step * (1 - inside)], axis=1)

    def _cost_of_rivals(
        self, boxes: FloatArray, leaders: FloatArray, region: FloatArray
    ) -> FloatArray:
        """Of standing so near other points that the label might be theirs."""
        points = self.points[((self.points > region[0]) & (self.points < region[1])).all(axis=1)]
        anchors, has_leader = leaders[:, 0], ~np.isnan(leaders[:, 1, 0])
        is_rival = np.abs(points - anchors[:, None]).max(axis=2, initial=0) > 2 * SAME_POINT
        rival = np.where(is_rival, _distances(boxes[:, None], points), np.inf)
        lead = rival.min(axis=1, initial=np.inf) - _distances(boxes, anchors) * ~has_leader
        cost = _COST_PER_POINT_OF_CROWDING * (_ELBOW_ROOM - lead).clip(0)
        cost += _COST_OF_AMBIGUITY * ((lead < _NEARER_BY) & ~has_leader)
        passed = (_passes_near(leaders, points) & is_rival).any(axis=1)
        return floats(cost + _COST_OF_LEADER_BY_POINT * passed)

    def _costs(self, label: int, rows: IntArray) -> FloatArray:
        """The whole cost of some places for a label that is not on the page."""
        boxes, leaders = self.places[label].box[rows], self._leaders(label, rows)
        corners = np.vstack([boxes[:, 0], boxes[:, 1], leaders[:, 0]])
        region = floats([corners.min(axis=0), corners.max(axis=0)]) + np.c_[[-2, 2]] * _ELBOW_ROOM
        others, their_leaders = _touching(self.boxes, region), _touching(self.leaders, region)
        cost = self.places[label].cost[rows] + self._cost_of_rivals(boxes, leaders, region)
        low = np.maximum(boxes[:, None, 0], others[:, 0])
        shared = (np.minimum(boxes[:, None, 1], others[:, 1]) - low).clip(0)
        area = (shared[..., 0] * shared[..., 1]).sum(axis=1)
        cost += _COST_OF_OVERLAP * (area > 0) + _COST_PER_AREA_OF_OVERLAP * area
        if len(their_leaders):
            cost += _COST_OF_LEADER_THROUGH_TEXT * _segments_enter(their_leaders, boxes).sum(axis=0)
        if (led := self.places[label].has_leader[rows]).any():
            texts = np.vstack([others, _touching(self.page.ink.texts, region)])
            through = _segments_enter(leaders[led], texts).sum(axis=1)
            crossings = _segments_cross(leaders[led], their_leaders).sum(axis=1)
            cost[led] += _COST_OF_LEADER_THROUGH_TEXT * through
            cost[led] += _COST_OF_LEADERS_CROSSING * crossings
        return floats(cost.round(3))

    def _lift(self, label: int | IntArray) -> None:
        self.boxes[label] = self.leaders[label] = np.nan

    def _put(self, label: int, row: int) -> None:
        self.chosen[label], self.boxes[label] = row, self.places[label].box[row]
        if self.places[label].has_leader[row]:
            self.leaders[label] = self._leaders(label, np.array([row]))[0]

    def choose(self, label: int) -> float:
        """Give a label its best place as the others stand, and say what that costs."""
        alone = self.places[label].cost
        best, least, start, stop = 0, np.inf, 0, _FIRST_BATCH
        # Other labels only add to a cost, so no place that is dearer alone can win.
        while start < (stop := min(stop, int(np.searchsorted(alone, least)))):
            costs = self._costs(label, np.arange(start, stop))
            if costs.min() < least:
                best, least = start + int(costs.argmin()), float(costs.min())
            start, stop = stop, 6 * stop
        self._put(label, best)
        return least

    def _put_back(self, label: int, row: int) -> float:
        cost = float(self._costs(label, np.array([row]))[0])
        self._put(label, row)
        return cost

    def hardship(self, label: int) -> float:
        """How much more a label's place costs than the one that it would take alone."""
        self._lift(label)
        return self._put_back(label, self.chosen[label]) - float(self.places[label].cost[0])

    def repair(self, label: int) -> None:
        """Let a label choose before its nearest neighbours, if the group is then better off."""
        anchor = self.requests[label].anchors[self.places[label].anchor[0]]
        nearest = np.argsort(_distances(self.boxes, anchor).round(3), kind="stable")
        group = np.r_[label, nearest[nearest != label][:_NEIGHBOURS]]
        rows = self.chosen[group]
        self._lift(group)
        before = sum(map(self._put_back, group, rows))
        self._lift(group)
        if sum(map(self.choose, group)) >= before:
            self._lift(group)
            for member, row in zip(group, rows, strict=True):
                self._put(member, row)

    def placement(self, label: int) -> Placement:
        places, row = self.places[label], self.chosen[label]
        box, has_leader = places.box[row], bool(places.has_leader[row])
        return Placement(
            places.anchor[row], box, has_leader, places.radius, self.page.needs_halo(box)
        )


def arrange(ink: Ink, requests: Sequence[Request]) -> list[Placement | None]:
    """A place for each label, or None if no anchor is in view. Earlier labels come first."""
    in_view = [index for index, request in enumerate(requests) if len(request.anchors_in_view())]
    labels = _Arrangement(InkedPage(ink), [requests[index] for index in in_view])
    everyone = range(len(in_view))
    excess = [labels.choose(label) - labels.places[label].cost[0] for label in everyone]
    for label in sorted(everyone, key=lambda label: -excess[label])[:_MOST_REPAIRS]:
        if excess[label] > _WORTH_REPAIR and labels.hardship(label) > _WORTH_REPAIR:
            labels.repair(label)
    placements = dict(zip(in_view, map(labels.placement, everyone), strict=True))
    return [placements.get(index) for index in range(len(requests))]
