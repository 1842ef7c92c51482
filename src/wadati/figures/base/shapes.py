"""Any shape in the plane as a line or a patch, sampled for the view in which it is seen."""

from collections.abc import Sequence
from functools import partial, reduce
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path

from wadati._core.checks import floats
from wadati._core.types import FloatArray, Geometry
from wadati.errors import InputError
from wadati.figures.base.paper import Course
from wadati.figures.base.style import Keywords, Theme
from wadati.figures.base.turned_axes import visible_box
from wadati.geometry import (
    Circle,
    Curve,
    Ellipse,
    HalfLine,
    Hyperbola,
    Line,
    Parabola,
    Point,
    Polygon,
    Segment,
)
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.circles_and_spheres import clearance
from wadati.geometry.shapes.lines_and_planes import quarter_turn

_TOLERANCE = 3e-5
"""How far a drawn curve may stray, as a share of the view's diagonal: under a printer's dot."""
_ANCHORS = 240
"""How many places along a curve are offered to its label."""
_BREAK = np.full((1, 2), np.nan)
_DIAGONAL = np.array([[-1], [1]])


def outline(shape: Circle | Line, middle: FloatArray, extent: float) -> FloatArray:
    """Points along a circle or line, out to a little more than ``extent`` from ``middle``.

    A huge circle is sampled from its nearest point, so it stays smooth and in its place.
    """
    if isinstance(shape, Line):
        direction = floats(shape.direction)
        steps = np.linspace(-extent, extent, 61)[:, None] / np.linalg.norm(direction)
        return floats(shape.foot(middle)) + steps * direction
    radius, outward = float(floats(shape.radius)), middle - floats(shape.centre)
    outward = outward / np.linalg.norm(outward) if outward.any() else np.array([1.0, 0.0])
    nearest = middle - outward * float(clearance(shape, middle))
    angle = np.linspace(-1, 1, 361)[:, None] * min(np.pi, 2 * extent / radius)
    sideways, inward = np.sin(angle), 2 * np.sin(angle / 2) ** 2
    return floats(nearest + radius * (sideways * quarter_turn(outward) - inward * outward))


def _joined(pieces: list[FloatArray]) -> FloatArray:
    """Several lines as one, with a row of NaN at each break."""
    rows = [part for piece in pieces for part in (_BREAK, piece)]
    return np.vstack(rows[1:]) if rows else np.empty((0, 2))


def _rows_of(curve: Curve) -> list[FloatArray]:
    return [np.c_[piece.real, piece.imag] for piece in curve.pieces]


def _beyond(box: FloatArray) -> tuple[float, ...]:
    """Bounds well out of sight, because where they cut a closed shape they become its edge."""
    margin = np.hypot(*(box[1] - box[0])) / 4
    return *(box.min(axis=0) - margin), *(box.max(axis=0) + margin)


def points_along(shape: Any, box: FloatArray) -> FloatArray:
    """A shape's line, at least as far as it lies between two corners. A row of NaN is a break."""
    diagonal = float(np.hypot(*(box[1] - box[0])))
    if isinstance(shape, np.ndarray):
        return shape
    if isinstance(shape, Circle | Line):
        return outline(shape, box.mean(axis=0), diagonal)
    if isinstance(shape, Point | Segment):
        return floats([shape] if isinstance(shape, Point) else [shape.start, shape.end])
    if isinstance(shape, Polygon):
        return floats([*shape.vertices, shape.vertices[0]])
    if isinstance(shape, Curve):
        return _joined(_rows_of(shape))
    import shapely

    if isinstance(shape, Shape):
        shape = shape.to_shapely(bounds=_beyond(box), tolerance=_TOLERANCE * diagonal)
    parts = shapely.get_parts(shapely.get_parts(shape))
    lines = [line for part in parts for line in [*shapely.get_rings(part)] or [part]]
    return _joined([shapely.get_coordinates(line) for line in lines])


def _directed_points(shape: Any, is_reversed: bool, box: FloatArray) -> FloatArray:
    points = points_along(shape, box)
    if isinstance(shape, Circle | Ellipse) and len(points):  # These run anticlockwise.
        x, y = (points - floats(shape.centre)).T
        is_reversed ^= bool(np.nansum(x[:-1] * y[1:] - x[1:] * y[:-1]) < 0)
    return points[::-1] if is_reversed else points


def course_of(shape: Any, *, reverse: bool = False) -> Course:
    """The line of a shape, a shapely geometry or rows of points, in its own direction."""
    return partial(_directed_points, shape, reverse)


def extent_of(shape: Any) -> FloatArray:
    """Points that a view must hold to show a shape, or where an endless one starts or turns."""
    if isinstance(shape, np.ndarray):
        return floats(shape[np.isfinite(shape).all(axis=1)])
    if isinstance(shape, Line | HalfLine):
        return floats([shape.point if isinstance(shape, Line) else shape.start])
    if isinstance(shape, Circle):
        return floats(floats(shape.centre) + floats(shape.radius) * _DIAGONAL)
    if isinstance(shape, Parabola):
        reach = 3 * floats(shape.directrix.distance(shape.focus))
        return floats(floats(shape.focus) + reach * _DIAGONAL)
    if isinstance(shape, Hyperbola):
        foci = floats([shape.first_focus, shape.second_focus])
        return floats(foci.mean(axis=0) + np.hypot(*(foci[1] - foci[0])) * _DIAGONAL)
    import shapely

    return floats(
        shapely.get_coordinates(shape.to_shapely() if isinstance(shape, Shape) else shape)
    )


def interior_of(shape: Any) -> Geometry | None:
    """What a closed shape encloses, as a shapely region. None if the shape is not closed."""
    import shapely

    if isinstance(shape, np.ndarray):
        is_closed = len(shape) > 3 and np.array_equal(shape[0], shape[-1])
        return shapely.make_valid(shapely.Polygon(extent_of(shape))) if is_closed else None
    if isinstance(shape, Curve | Polygon):
        if isinstance(shape, Curve) and not shape.is_closed:
            return None
        rings = [floats(shape.vertices)] if isinstance(shape, Polygon) else _rows_of(shape)
        loops = [shapely.make_valid(shapely.Polygon(ring)) for ring in rings]
        return reduce(shapely.symmetric_difference, loops)  # A loop within another is a hole.
    try:
        whole = shape.to_shapely() if isinstance(shape, Shape) else shape
    except InputError:  # It is endless.
        return None
    return whole if shapely.get_dimensions(whole) == 2 else None


def interior_in(shape: Any, box: FloatArray) -> Geometry | None:
    """As much of it as a view needs, and true to the shape's line however large the shape is."""
    import shapely

    if (region := interior_of(shape)) is None:
        return None
    diagonal = float(np.hypot(*(box[1] - box[0])))
    if isinstance(shape, Circle) and floats(shape.radius) > diagonal:
        sector = np.vstack([outline(shape, box.mean(axis=0), diagonal), floats(shape.centre)])
        region = region.union(shapely.make_valid(shapely.Polygon(sector)))
    elif isinstance(shape, Ellipse):
        region = shape.to_shapely(bounds=_beyond(box), tolerance=_TOLERANCE * diagonal)
    return region.intersection(shapely.box(*_beyond(box)))


def lengths_along(points: FloatArray) -> FloatArray:
    """The length of a line up to each of its points. A break adds nothing."""
    return floats(np.r_[0, np.nan_to_num(np.hypot(*np.diff(points, axis=0).T)).cumsum()])


def distances_to(points: FloatArray, lines: Sequence[FloatArray]) -> FloatArray:
    """From each point to the nearest of some lines, which are as :func:`points_along` gives."""
    import shapely

    whole = _joined([line if len(line) > 1 else line.repeat(2, axis=0) for line in lines])
    is_break = np.isnan(whole).any(axis=1)
    if is_break.all():
        return np.full(len(points), np.inf)
    pieces = np.unique(is_break.cumsum()[~is_break], return_inverse=True)[1]
    ink = shapely.multilinestrings(shapely.linestrings(whole[~is_break], indices=pieces))
    return floats(shapely.distance(shapely.points(points), ink))


def label_anchors(shape: Any, box: FloatArray) -> FloatArray:
    """Points beside any of which a shape's label may stand, in a view between two corners."""
    points = points_along(shape, box)
    if isinstance(shape, Segment):
        return np.linspace(points[0], points[1], 11)[2:-2]
    if isinstance(shape, Point | Circle | Line) or not lengths_along(points)[-1]:
        return floats(points[np.isfinite(points).all(axis=1)])
    lengths = lengths_along(points)
    even = np.linspace(0, lengths[-1], _ANCHORS)[1:-1]
    spread = np.column_stack([np.interp(even, lengths, column) for column in points.T])
    return floats(spread[np.isfinite(spread).all(axis=1)])


class ResampledLine(Line2D):
    """A shape's line, sampled afresh for the view each time it is drawn."""

    def __init__(self, shape: Any, **keywords: Any) -> None:
        super().__init__([], [], **keywords)
        self.shape = shape
        self._box = np.empty((0, 2))
        self.set_in_layout(False)

    def refresh(self) -> None:
        assert isinstance(self.axes, Axes)
        if not np.array_equal(box := visible_box(self.axes), self._box):
            self.set_data(*points_along(self.shape, box).T)
            self._box = box

    def draw(self, renderer: RendererBase) -> None:
        self.refresh()
        super().draw(renderer)


def add_outline(ax: Axes, shape: Any, **keywords: Any) -> Line2D:
    """Add a shape's line without moving the view."""
    line = ResampledLine(shape, **keywords)
    ax.add_line(line)
    line.refresh()
    return line


def path_of(region: Geometry) -> Path:
    """The areas of a shapely geometry, with their holes."""
    import shapely

    parts = shapely.get_parts(shapely.get_parts(region))
    rings = shapely.get_rings(shapely.orient_polygons(parts))
    return Path.make_compound_path(*(Path(ring.coords, closed=True) for ring in rings))


def add_fill(ax: Axes, region: Geometry, **keywords: Any) -> None:
    """Fill the areas of a shapely geometry, and draw no edge."""
    import shapely

    for part in shapely.get_parts(shapely.get_parts(region)):
        if part.geom_type == "Polygon" and not part.is_empty:
            usual: Keywords = {"linewidth": 0, "zorder": 0.5}
            ax.add_patch(PathPatch(path_of(part), **usual | keywords))


def line_keywords(keywords: Keywords) -> Keywords:
    """Without those that only a patch takes."""
    kept = {key: value for key, value in keywords.items() if hasattr(Line2D, f"set_{key}")}
    return kept | ({"color": keywords["edgecolor"]} if "edgecolor" in keywords else {})


def patch_keywords(keywords: Keywords) -> Keywords:
    """Without those that only a line takes. The colour of a line is that of a patch's edge."""
    kept = {key: value for key, value in keywords.items() if hasattr(Patch, f"set_{key}")}
    return {"edgecolor": kept.pop("color")} | kept if "color" in kept else kept


def add_region(ax: Axes, region: Geometry, theme: Theme, **keywords: Any) -> FloatArray:
    """Add a shapely geometry; give points to label it by."""
    import shapely

    for part in shapely.get_parts(shapely.get_parts(region)):
        if part.is_empty:
            continue
        if part.geom_type == "Polygon":
            usual: Keywords = {"facecolor": theme.fill, "edgecolor": theme.muted, "zorder": 0.5}
            ax.add_patch(PathPatch(path_of(part), **usual | patch_keywords(keywords)))
        else:
            marker = "o" if part.geom_type == "Point" else ""
            usual = {"color": theme.ink, "marker": marker}
            ax.plot(*shapely.get_coordinates(part).T, **usual | line_keywords(keywords))
    return floats(shapely.get_coordinates(region))
