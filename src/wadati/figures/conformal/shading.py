"""The part of a view that a region's image covers, whatever poles, cuts and folds it holds.

The region is covered with squares. One on which the map is nearly affine is mapped by its outline,
one whose image is out of view is dropped, and any other is quartered. So nothing is ever joined
across a cut or through infinity, and the map needs no inverse.
"""

import numpy as np
import shapely

from wadati._core.notices import warn
from wadati._core.types import Array, ComplexArray, FloatArray, Geometry
from wadati.conformal import ConformalMap
from wadati.geometry.shapes.base import Bounds

_FIRST_SQUARES = 16
"""The region's longer side starts with this many squares."""
_MOST_HALVINGS = 44
"""After so many, a square is near the rounding error of its corners."""
_MOST_SQUARES = 120_000
"""More would take many seconds. Only an image that covers the view over and over needs them."""
_BEND = 4
"""A square may depart from an affine image by so many tolerances. Its outline, which has a point
in the middle of each side, then strays by about an eighth of that."""
_REACH = 3
"""A square's image is taken to lie within this many of its usual steps from the sampled points."""
_OUTLINE = np.array([-1 - 1j, -1j, 1 - 1j, 1, 1 + 1j, 1j, -1 + 1j, -1])
_CORNERS = _OUTLINE[::2]
_ODD_SHIFT = 0.0137 + 0.0291j
"""The squares are shifted by this share of one, so that no sample falls on a round number."""


def _xy(z: ComplexArray) -> FloatArray:
    return np.stack([z.real, z.imag], axis=-1)


def _first_squares(region: Geometry) -> tuple[ComplexArray, float]:
    """The centres of squares that cover a region, and half of their side."""
    left, bottom, right, top = region.bounds
    side = max(right - left, top - bottom) / _FIRST_SQUARES
    x, y = np.arange(left, right + side, side), np.arange(bottom, top + side, side)
    return (x + 1j * y[:, None]).ravel() + side * _ODD_SHIFT, side / 2


def _judge(
    centre: ComplexArray, outline: ComplexArray, view: Bounds, tolerance: float
) -> tuple[Array, Array]:
    """From the images of squares' centres and outlines: which matter, and which are affine."""
    slope = (outline * _OUTLINE.conj()).sum(axis=1) / (np.abs(_OUTLINE) ** 2).sum()
    departure = np.abs(outline - centre[:, None] - slope[:, None] * _OUTLINE).max(axis=1)
    is_affine = departure <= _BEND * tolerance
    # A cut crosses two of the eight steps round a square, so the third longest is no jump.
    steps = np.abs(outline - np.roll(outline, 1, axis=1))
    step = np.sort(np.where(np.isfinite(steps), steps, 0), axis=1)[:, -3]
    left, bottom, right, top = view
    beyond = [left - outline.real, bottom - outline.imag, outline.real - right, outline.imag - top]
    distance = np.fmin.reduce(np.max(beyond, axis=0), axis=1)
    is_near = distance <= np.where(is_affine, 1, _REACH) * step
    return is_near & (is_affine | (step > tolerance / 2)), is_affine


def _images(mapping: ConformalMap, region: Geometry, squares: Array, half: float) -> Array:
    """The images of what the region has in squares on which the map is nearly affine."""
    parts = squares.copy()
    is_cut = ~shapely.contains_properly(region, squares)
    parts[is_cut] = shapely.intersection(squares[is_cut], region)
    # A whole side is halved, and rounding must not cut it in three.
    parts = shapely.segmentize(polygons_in(parts), 1.001 * half)
    images = shapely.transform(parts, lambda xy: _xy(mapping(xy @ np.array([1, 1j]))))
    images = images[np.isfinite(shapely.area(images))]
    is_folded = ~shapely.is_valid(images)
    images[is_folded] = shapely.make_valid(images[is_folded])
    return polygons_in(images)


def polygons_in(geometries: Array | Geometry) -> Array:
    """The parts that have an area."""
    parts = shapely.get_parts(shapely.get_parts(geometries))
    return np.asarray(parts[shapely.area(parts) > 0])


def shaded_image(
    mapping: ConformalMap, region: Geometry, view: Bounds, tolerance: float
) -> Geometry:
    """The image of a valid polygon or multipolygon, as far as it lies in a view."""
    (centres, half), images, count = _first_squares(region), [np.empty(0, object)], 0
    shapely.prepare(region)
    with np.errstate(all="ignore"):
        for _ in range(_MOST_HALVINGS):
            if not len(centres) or (count := count + len(centres)) > _MOST_SQUARES:
                break
            outlines = centres[:, None] + half * _OUTLINE
            matters, is_affine = _judge(mapping(centres), mapping(outlines), view, tolerance)
            centres, is_affine = centres[matters], is_affine[matters]
            squares = shapely.polygons(_xy(centres[:, None] + half * _CORNERS))
            meets = shapely.intersects(region, squares)
            images.append(_images(mapping, region, squares[meets & is_affine], half))
            half /= 2
            centres = (centres[meets & ~is_affine, None] + half * _CORNERS).ravel()
    # Swelling and shrinking closes the cracks between squares, and where a cut's sides meet again.
    whole = shapely.union_all(np.concatenate(images)).simplify(
        tolerance / 10, preserve_topology=False
    )
    whole = whole.buffer(2 * tolerance, quad_segs=2).buffer(-2 * tolerance, join_style="mitre")
    frame = shapely.box(*view)
    if count > _MOST_SQUARES and not whole.covers(frame):
        warn(
            f"{mapping!r} folds the region over itself so often that some of its image may be left "
            "unshaded. Give a smaller region or view.",
            "unfinished-shading",
        )
    return shapely.MultiPolygon(list(polygons_in(whole.intersection(frame))))
