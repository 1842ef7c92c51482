"""Where a label may stand that is to be on one side of a shape, or within it.

Each function gives centres for the text, the best first, for the view as it is when labels are
placed. ``size`` is the text's width and height in points.
"""

import re
from functools import partial
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from wadati._core.checks import floats
from wadati._core.types import ComplexArray, FloatArray, Geometry
from wadati.errors import InputError
from wadati.figures.base.labels import Label, add_label, checked_side
from wadati.figures.base.paper import Track, frame_of, in_data, on_paper, track_of, widen_view
from wadati.figures.base.shapes import course_of, interior_in, interior_of, label_anchors
from wadati.figures.base.sides import Side, direction_of
from wadati.figures.base.subjects import is_in_space
from wadati.figures.base.text import TextLike
from wadati.figures.base.turned_axes import visible_box
from wadati.geometry import (
    Arc,
    Circle,
    Curve,
    Ellipse,
    HalfLine,
    Hyperbola,
    Line,
    Parabola,
    Point,
    Spiral,
)

_UNPRINTED = str.maketrans("", "", "${}_^")
_ENDLESS = Line | HalfLine | Parabola | Hyperbola | Spiral
_GAP_PT = 2.2
_PLACES = 41
"""How many are tried along a line, and across a region."""
_STRIDE = 5
"""Of the places in a region, every so many are offered, so that they differ enough to matter."""
_EDGE_ON = 0.05
"""A line whose normal has a smaller cosine with a direction has no side that faces it."""
_FACING = 0.8
"""A place is on the side asked if it faces that way by this share of the most that any does."""


def clear_of(places: ArrayLike, normals: ArrayLike, size: ArrayLike) -> ComplexArray:
    """The centres of boxes that stand just off a line, at places where it has these normals."""
    (width, height), normals = np.asarray(size), np.asarray(normals)
    reach = (width * np.abs(normals.real) + height * np.abs(normals.imag)) / 2
    return np.asarray(places + (reach + _GAP_PT) * normals)


def rough_size(text: TextLike) -> FloatArray:
    """About how wide and high a text will be, in the style in force."""
    lines = re.sub(r"\\[A-Za-z]+", "m", str(text)).translate(_UNPRINTED).split("\n")
    return floats(mpl.rcParams["font.size"] * np.array([0.5 * max(map(len, lines)), len(lines)]))


def corners_about(centre: ArrayLike, size: ArrayLike) -> ComplexArray:
    """Two opposite corners of a text's box."""
    return np.asarray(centre + complex(*np.asarray(size)) * np.array([-0.5, 0.5]))


def region_on_paper(ax: Axes, shape: Any) -> Geometry:
    """As much of a closed shape's inside as the view needs."""
    import shapely

    def moved(points: FloatArray) -> FloatArray:
        places = on_paper(ax, points)
        return np.column_stack([places.real, places.imag])

    return shapely.make_valid(shapely.transform(interior_in(shape, visible_box(ax)), moved))


def _spread(track: Track) -> tuple[ComplexArray, ComplexArray]:
    """Places along a track from its middle outwards, and a unit normal at each."""
    shares = np.linspace(0, 1, _PLACES + 2)[1:-1]
    shares = shares[np.argsort(np.abs(shares - 0.5).round(9), kind="stable")]
    places, directions = np.array([track.at(share * track.length) for share in shares]).T
    return places, 1j * directions


def _outwards(ax: Axes, shape: Any, places: ComplexArray, normals: ComplexArray) -> ComplexArray:
    """The normals, turned to point out of a closed shape or an arc's circle."""
    import shapely

    region = region_on_paper(ax, shape.circle if isinstance(shape, Arc) else shape)
    probes = places + _GAP_PT / 4 * normals
    return np.where(shapely.contains_xy(region, probes.real, probes.imag), -normals, normals)


def _in_frame(ax: Axes, centres: ComplexArray, size: ArrayLike) -> FloatArray:
    """Those whose text is wholly in the frame, if any is."""
    (low, high), half = frame_of(ax), np.asarray(size) / 2
    rows = np.column_stack([centres.real, centres.imag])
    fits = ((rows - half > low) & (rows + half < high)).all(axis=1)
    return in_data(ax, centres[fits] if fits.any() else centres)


def _centres_beside(ax: Axes, shape: Any, side: Side, size: ArrayLike) -> ComplexArray:
    """Along a shape's line, on one side of it. A direction is outside a closed shape."""
    if not (track := track_of(ax, course_of(shape))).length:
        return np.empty(0, complex)
    places, normals = _spread(track)
    if side in ("inside", "outside"):
        sense = 1 if side == "outside" else -1
        if not isinstance(shape, Arc):  # Where shapes overlap, its own part is the outermost.
            low, high = frame_of(ax)
            outwardness = np.abs(places - complex(*(low + high) / 2)) / (high - low).max()
            order = np.argsort(-outwardness.round(1), kind="stable")
            places, normals = places[order], normals[order]
        return clear_of(places, sense * _outwards(ax, shape, places, normals), size)
    direction, is_closed = direction_of(side), interior_of(shape) is not None
    if is_closed:
        normals = _outwards(ax, shape, places, normals)
    else:
        normals = np.where((normals / direction).real < 0, -normals, normals)
    facing = (normals / direction).real
    if facing.max() < _EDGE_ON:  # As above an upright segment: it stands off the end.
        ends = np.r_[track.starts, track.ends]
        return clear_of(ends[[(ends / direction).real.argmax()]], direction, size)
    order = np.argsort(-facing.round(2), kind="stable") if is_closed else np.arange(len(facing))
    order = order[facing[order] >= _FACING * facing.max()]
    if is_closed and np.ptp(facing[order]) < _EDGE_ON:  # One straight side: its middle is best.
        order = order[np.argsort(np.abs(places[order] - places[order].mean()))]
    return clear_of(places[order], normals[order], size)


def beside(ax: Axes, shape: Any, side: Side, size: ArrayLike) -> FloatArray:
    return _in_frame(ax, _centres_beside(ax, shape, side, size), size)


def _best_box(ax: Axes, shape: Any, side: Side, size: ArrayLike) -> ComplexArray:
    return corners_about(_centres_beside(ax, shape, side, size)[:1, None], size)


def within(ax: Axes, region: Geometry, size: ArrayLike) -> FloatArray:
    """From the middle of a region on the paper outwards, where the text fits, if anywhere."""
    import shapely

    seen = region.intersection(shapely.box(*frame_of(ax).ravel()))
    if seen.is_empty:
        return np.empty((0, 2))
    middle = seen.centroid if seen.contains(seen.centroid) else seen.representative_point()
    grid = np.linspace(seen.bounds[:2], seen.bounds[2:], _PLACES // 2)
    centres = np.r_[complex(middle.x, middle.y), (grid[:, :1] + 1j * grid[:, 1]).ravel()]
    centres = centres[np.argsort(np.abs(centres - centres[0]), kind="stable")]
    half = complex(*np.asarray(size) / 2 + _GAP_PT / 2)
    low, high = centres - half, centres + half
    fits = shapely.contains(seen, shapely.box(low.real, low.imag, high.real, high.imag))
    return in_data(ax, centres[fits][::_STRIDE] if fits.any() else centres[0])


def _within_shape(ax: Axes, shape: Any, size: ArrayLike) -> FloatArray:
    return within(ax, region_on_paper(ax, shape), size)


def _on_line(ax: Axes, shape: Any, _size: ArrayLike) -> FloatArray:
    track = track_of(ax, course_of(shape))
    return in_data(ax, _spread(track)[0] if track.length else [])


def _along(ax: Axes, shapes: list[Any], _size: ArrayLike) -> FloatArray:
    return np.vstack([label_anchors(shape, visible_box(ax)) for shape in shapes])


def require_side(shape: Any, side: Side | None) -> None:
    """Refuse a side that a shape does not have."""
    if side not in ("inside", "outside"):
        checked_side(side)
    elif is_in_space(shape) or not (isinstance(shape, Arc) or interior_of(shape) is not None):
        raise InputError(
            f"{shape!r:.60} is not closed, so it has no {side}. Give a side such as 'above' or "
            "'below left'."
        )


def label_shapes(
    ax: Axes, shapes: list[Any], text: TextLike, side: Side | None, **keywords: Any
) -> Label:
    """One label beside any of some shapes, or on a side of the first. Call it inside a style."""
    shapes = [
        Point(x.x, x.y) if getattr(x, "geom_type", "") == "Point" and x else x for x in shapes
    ]
    shape = shapes[0]
    if all(isinstance(one, Point) for one in shapes):
        return add_label(ax, _along(ax, shapes, ()), text, side=side, **keywords)
    if side is None:
        return add_label(ax, partial(_along, ax, shapes), text, **keywords)
    if side in ("inside", "outside"):
        # The name of a round shape stays by its line, since others may share its middle.
        is_within = side == "inside" and not isinstance(shape, Arc | Circle | Ellipse | Curve)
        centres = (
            partial(_within_shape, ax, shape) if is_within else partial(beside, ax, shape, side)
        )
    elif checked_side(side) != "centre":
        centres = partial(beside, ax, shape, side)
        if not isinstance(shape, _ENDLESS):
            widen_view(ax, partial(_best_box, ax, shape, side, rough_size(text)))
    else:
        centres = partial(_on_line if interior_of(shape) is None else _within_shape, ax, shape)
    return add_label(ax, centres, text, side="centre", **keywords)
