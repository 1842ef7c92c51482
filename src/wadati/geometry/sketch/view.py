"""Which part of the plane to show. Every renderer of a sketch shows the same."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from wadati._core.checks import floats
from wadati._core.types import ComplexArray, FloatArray
from wadati.errors import InputError
from wadati.geometry.shapes.arcs import Arc
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.circles_and_spheres import Circle
from wadati.geometry.shapes.curves import Curve, paths_through
from wadati.geometry.shapes.ellipses import Ellipse
from wadati.geometry.shapes.half_lines import HalfLine
from wadati.geometry.shapes.hyperbolas import Hyperbola
from wadati.geometry.shapes.lines_and_planes import Line
from wadati.geometry.shapes.parabolas import Parabola
from wadati.geometry.shapes.points import Point
from wadati.geometry.shapes.polygons import Polygon
from wadati.geometry.shapes.segments import Segment
from wadati.geometry.sketch.presentation import Role
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.steps import shown_value
from wadati.geometry.sketch.storyboard import Storyboard

_MAP_REACH, _FIGURE_REACH = 1.6, 2.6
"""A shape is shown whole if it stays within so many of the core's widths from the core's middle."""
_RESULT_REACH = 4
"""The same for an answer, which is worth a smaller scale."""
_FARTHEST = 8
"""The same, in widths of the whole figure, for what would otherwise be lost from sight."""
_MAP_CIRCLE_SHARE = 0.85
"""A map may cut the rim of a circle, so that the stations stay large."""
_MAP_MARGIN, _FIGURE_MARGIN = 0.1, 0.07
_LEAST_SIDES = np.array([0.95, 0.55])
"""The least width and height of a view, as shares of its longer side."""
_PAST_THE_FOCUS = 1.4
"""How much of a parabola or hyperbola shows its form, in distances from its focus to its middle."""
_RUNS_OFF, _CURVE_END = 2.5, 0.1
"""A curve is taken to be endless if it grows so many times in this last share of its parameter."""
_BULK_SAMPLES = 17
_LARGEST = 1e100
"""Drawing takes products of up to three lengths, which must stay within the range of floats."""
_DIAGONAL = np.array([[-1], [1]])
_ENDLESS = Line | HalfLine | Parabola | Hyperbola
_DRAWN_DIRECTLY = (
    *("point", "segment", "circle", "circle_about", "arc", "polygon", "triangle"),
    *("regular_polygon", "ellipse", "ellipse_through", "ellipse_from_axes"),
)
_AIDS = "construction", "chord", "centre"


class _Drawn(NamedTuple):
    shape: Shape
    role: Role
    is_given: bool
    extents: list[FloatArray]

    @property
    def is_answer(self) -> bool:
        is_wanted = self.role in ("main", "result", "epicentre")
        return isinstance(self.shape, Curve) or (is_wanted and isinstance(self.shape, Point))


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


def _extents(shape: Shape, is_map: bool) -> Iterator[FloatArray]:
    """Points that span a shape, and then smaller parts of it that are better than nothing."""
    if isinstance(shape, Point | Segment):
        yield floats([shape] if isinstance(shape, Point) else [shape.start, shape.end])
    elif isinstance(shape, Circle):
        centre = floats([shape.centre])
        yield centre + floats(shape.radius) * (_MAP_CIRCLE_SHARE if is_map else 1) * _DIAGONAL
        yield centre
    elif isinstance(shape, Curve):
        yield from _extents_of_curve(shape)
    elif isinstance(shape, Parabola) and not is_map:
        reach = _PAST_THE_FOCUS * floats(shape.directrix.distance(shape.focus))
        yield floats(shape.focus) + reach * _DIAGONAL
    elif isinstance(shape, Hyperbola) and not is_map:
        foci = floats([shape.first_focus, shape.second_focus])
        yield foci.mean(axis=0) + _PAST_THE_FOCUS * np.hypot(*(foci[1] - foci[0])) / 2 * _DIAGONAL
    elif not isinstance(shape, _ENDLESS):
        import shapely

        yield box_of(shapely.get_coordinates(shape.to_shapely()))


def _extents_of_curve(curve: Curve) -> Iterator[FloatArray]:
    """One that runs off to infinity is spanned by the middle half of each piece's parameter."""

    def box_around(rows: Iterable[ComplexArray]) -> FloatArray:
        points = np.hstack(list(rows))
        return box_of(np.c_[points.real, points.imag][np.isfinite(points)])

    def without_ends(share: float) -> FloatArray:
        shares = np.linspace(share, 1 - share, _BULK_SAMPLES)
        paths = paths_through(curve)
        return box_around(p.at(np.interp(shares, [0, 1], p.knots[[0, -1]])) for p in paths)

    if curve.pieces:
        whole, bulk = box_around(curve.pieces), without_ends(_CURVE_END)
        if np.ptp(whole, axis=0).max() < _RUNS_OFF * np.ptp(bulk, axis=0).max():
            yield whole
        yield without_ends(0.25)


def _is_given(recording: Recording, index: int) -> bool:
    """Whether an item is free, or made at once of free and fixed things, as a given circle is."""
    record = recording.records[index]
    parents = [recording.records[parent] for parent in record.parents]
    is_direct = record.operation in _DRAWN_DIRECTLY and all(parent.is_free for parent in parents)
    return record.is_free or is_direct


def _drawn(recording: Recording, is_map: bool) -> Iterator[_Drawn]:
    for step in Storyboard(recording, "en").steps:
        for mark in step.marks:
            if isinstance(shape := shown_value(recording, mark), Shape):
                extents = list(_extents(shape, is_map))
                yield _Drawn(shape, mark.role, _is_given(recording, mark.place), extents)


def _core_of(drawn: Sequence[_Drawn]) -> FloatArray:
    """Points that every view holds, and that give the figure its size."""
    core = [group for one in drawn if one.is_given for group in one.extents]
    # A lone point, or none, says nothing of the figure's size.
    rest = sorted(drawn, key=lambda one: (isinstance(one.shape, Point), not one.is_answer))
    for group in (one.extents[0] for one in rest if one.extents and one.role != "chord"):
        if not core or not np.ptp(np.vstack(core), axis=0).any():
            core.append(group)
    return box_of(np.vstack(core)) if core else np.array([[-1.0, -1.0], [1.0, 1.0]])


def _widened(box: FloatArray, groups: Iterable[FloatArray], reach: float) -> FloatArray:
    return box_of(np.vstack([box, *(group for group in groups if is_near(group, box, reach))]))


def _outgrown(box: FloatArray, groups: Sequence[FloatArray]) -> FloatArray:
    """Follow a figure that grows step by step, as a spiral of squares does."""
    while not np.array_equal(wider := _widened(box, groups, _FIGURE_REACH), box):
        box = wider
    return box


def _missed(one: _Drawn, view: FloatArray) -> Iterator[FloatArray]:
    """What a view should hold, of a shape that matters and that it cuts short or does not show."""
    import shapely

    if not isinstance(one.shape, Circle | Ellipse | _ENDLESS):
        yield from one.extents[:1]
        return
    middle = view.mean(axis=0)
    bounds = middle + 2 * _FARTHEST * np.ptp(view, axis=0).max() * _DIAGONAL
    cut = one.shape.to_shapely(bounds=tuple(bounds.ravel()))
    line = cut.boundary if shapely.get_dimensions(cut) == 2 else cut
    if not line.is_empty and not line.intersects(shapely.box(*view.ravel())):
        yield shapely.get_coordinates(shapely.shortest_line(shapely.Point(middle), line))
        yield from one.extents[:1]


def _require_drawable(drawn: Sequence[_Drawn]) -> None:
    points = np.vstack([np.zeros((0, 2)), *(group for one in drawn for group in one.extents)])
    if not len(points):
        return
    largest = np.abs(points).max()
    size = (np.ptp(points, axis=0).max() or 1.0) if largest < _LARGEST else 0.0
    if size < max(1 / _LARGEST, np.spacing(largest)):
        raise InputError(
            f"The figure reaches {largest:.3g} from the origin, and is too large or too small to "
            "draw in floats. Move it to the origin, and give it a size between 1e-100 and 1e100."
        )


def view_of(recording: Recording) -> tuple[float, float, float, float]:
    """Left, bottom, right and top. What lies far from the given items runs off the page."""
    is_map = recording.presentation.unit == "km"
    drawn = list(_drawn(recording, is_map))
    _require_drawable(drawn)
    answers = [group for one in drawn if one.is_answer for group in one.extents]
    box = _widened(_core_of(drawn), answers, _RESULT_REACH)
    # Circles decide for their chords. A curve is an answer, and must not widen the view twice.
    rest = [one for one in drawn if one.role != "chord" and not one.is_answer]
    others = [group for one in rest for group in one.extents]
    if is_map:
        view = view_around(box, others, _MAP_MARGIN, _MAP_REACH)
    else:
        pieces = [one for one in drawn if isinstance(one.shape, Point | Segment | Polygon | Arc)]
        box = _outgrown(box, [one.extents[0] for one in pieces if one.role != "chord"])
        box = _widened(box, others, _FIGURE_REACH)
        view = view_around(box, margin=_FIGURE_MARGIN)
        wanted = [one for one in drawn if one.role not in _AIDS or isinstance(one.shape, Curve)]
        missed = [group for one in wanted for group in _missed(one, view)]
        view = view_around(_widened(box, missed, _FARTHEST), margin=_FIGURE_MARGIN)
    left, bottom, right, top = view.ravel().tolist()
    return left, bottom, right, top
