"""Which part of the plane to show. Every renderer of a sketch shows the same."""

from collections.abc import Iterator, Sequence

import numpy as np

from wadati._core.checks import floats
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.circles_and_spheres import Circle
from wadati.geometry.shapes.lines_and_planes import Line
from wadati.geometry.shapes.points import Point
from wadati.geometry.shapes.segments import Segment
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.storyboard import Storyboard

_MAP_REACH, _FIGURE_REACH = 1.6, 2.6
"""A shape is shown whole if it stays within so many of the core's widths from the core's middle."""
_RESULT_REACH = 4
"""The same for an answer, which is worth a smaller scale."""
_MAP_CIRCLE_SHARE = 0.85
"""A map may cut the rim of a circle, so that the stations stay large."""
_MAP_MARGIN, _FIGURE_MARGIN = 0.1, 0.07
_LEAST_SIDES = np.array([0.95, 0.55])
"""The least width and height of a view, as shares of its longer side."""
_ANSWERS = "result", "epicentre"


def box_of(points: FloatArray) -> FloatArray:
    """The lower left and upper right corners."""
    return np.array([points.min(axis=0), points.max(axis=0)])


def is_near(points: FloatArray, core: FloatArray, reach: float) -> bool:
    box = box_of(core)
    size = np.ptp(box, axis=0).max() or 1.0
    return bool(np.abs(points - box.mean(axis=0)).max() < reach * size)


def view_around(
    points: FloatArray,
    optional: Sequence[FloatArray] = (),
    margin: float = 0.12,
    reach: float = _MAP_REACH,
) -> FloatArray:
    """Corners of a view of ``points``, widened for those optional groups that are near enough."""
    box = box_of(np.vstack([points, *(g for g in optional if is_near(g, points, reach))]))
    extent = np.ptp(box, axis=0)
    longer = extent.max() or 1.0
    half = np.maximum(extent, _LEAST_SIDES * longer) / 2 + margin * longer
    return np.array([box.mean(axis=0) - half, box.mean(axis=0) + half])


def _extents(shape: Shape, circle_share: float) -> Iterator[FloatArray]:
    """Points that span a shape, and then smaller parts of it that are better than nothing."""
    if isinstance(shape, Point | Segment):
        yield floats([shape] if isinstance(shape, Point) else [shape.start, shape.end])
    elif isinstance(shape, Circle):
        centre = floats([shape.centre])
        yield centre + floats(shape.radius) * circle_share * np.array([[-1], [1]])
        yield centre
    elif not isinstance(shape, Line):
        yield from _extents_of_curve(shape)


def _extents_of_curve(shape: Shape) -> Iterator[FloatArray]:
    import shapely

    try:
        points = shapely.get_coordinates(shape.to_shapely())
    except InputError:  # It is endless.
        return
    for left_out in (0, 0.1, 0.25) if len(points) else ():
        yield np.quantile(points, [left_out, 1 - left_out], axis=0)


def _is_given(recording: Recording, index: int) -> bool:
    """Whether an item is free, or made at once of free and fixed things, as a given circle is."""
    record = recording.records[index]
    is_drawn_directly = record.operation in ("point", "segment", "circle", "circle_about")
    parents = [recording.records[parent] for parent in record.parents]
    return record.is_free or (is_drawn_directly and all(parent.is_free for parent in parents))


def view_of(recording: Recording) -> tuple[float, float, float, float]:
    """Left, bottom, right and top. What lies far from the given items runs off the page."""
    is_map = recording.presentation.unit == "km"
    share = _MAP_CIRCLE_SHARE if is_map else 1
    core, answers, others = [], [], []
    for step in Storyboard(recording, "en").steps:
        for mark in step.marks:
            is_replaced = mark.unless is not None and recording.problem(mark.unless) is None
            if is_replaced or not isinstance(shape := recording.value(mark.place), Shape):
                continue
            extents = list(_extents(shape, share))
            if _is_given(recording, mark.place):
                core += extents
            elif (
                isinstance(shape, Point) and (mark.role in _ANSWERS or mark.role == "main")
            ) or recording.records[mark.place].operation == "trace":
                answers += extents
            elif mark.role != "chord":  # Its circles decide.
                others += extents
    # A lone point, or none, says nothing of the figure's size.
    for group in sorted(answers + others, key=lambda group: -len(group)):
        if not core or not np.ptp(np.vstack(core), axis=0).any():
            core.append(group)
    points = np.vstack(core) if core else np.array([[-1.0, -1.0], [1.0, 1.0]])
    points = np.vstack([points, *(g for g in answers if is_near(g, points, _RESULT_REACH))])
    margin, reach = (_MAP_MARGIN, _MAP_REACH) if is_map else (_FIGURE_MARGIN, _FIGURE_REACH)
    left, bottom, right, top = view_around(points, others, margin, reach).ravel().tolist()
    return left, bottom, right, top
