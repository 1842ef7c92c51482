"""Images of shapely geometries. This module is imported only once a caller has passed one."""

from contextlib import suppress
from typing import Protocol

import numpy as np
import shapely

from wadati._core.types import ComplexArray, Geometry
from wadati.conformal.complex_numbers import evaluate
from wadati.conformal.curves import Curve
from wadati.conformal.images.branch_cuts import SEARCH_PRECISION, straight_cuts
from wadati.conformal.images.sampling import (
    RELATIVE_TOLERANCE,
    Bounds,
    extent,
    paths_of,
    sample_image,
)
from wadati.errors import GeometryError, InputError
from wadati.geometry import Point

_MOST_HALVINGS = 6
"""A part of a region that is not mapped one to one after so many is taken to hold a singularity."""
_SLIT_HALF_WIDTH = 1e-10
"""Half the width of the slit along a known cut, over the region's size: well above rounding."""
_FAR = 3e-5
"""A slit is cut as if the region had at least this fraction of its coordinates as its size."""
_FINEST_TOLERANCE = 1e-8
"""Between two maps, an edge is followed no closer than this fraction of the region's size.

Beside a branch point the second map magnifies without limit, so no tolerance would be enough.
"""
_BOUNDARY_STEPS = 500
"""A boundary is followed in at least this many steps."""


class RegionMap(Protocol):
    """What this module needs of a ``ConformalMap``, which imports it."""

    @property
    def branch(self) -> str: ...
    def __call__(self, thing: tuple[float, float]) -> Point: ...
    def _value(self, z: ComplexArray) -> ComplexArray: ...
    def _derivative(self, z: ComplexArray) -> ComplexArray: ...
    def _branch_cuts(self) -> list[tuple[complex, complex]]: ...
    def _stages(self) -> "tuple[RegionMap, RegionMap] | None": ...


def _vertices(geometry: Geometry) -> ComplexArray:
    return np.asarray(shapely.get_coordinates(geometry) @ [1, 1j])


def map_geometry(
    mapping: RegionMap, geometry: Geometry, tolerance: float | None, bounds: Bounds | None
) -> Geometry:
    """The image of any shapely geometry, with its edges followed to a tolerance."""
    kind = geometry.geom_type
    if geometry.is_empty:
        return geometry
    if kind == "Point":
        return mapping((geometry.x, geometry.y)).to_shapely()
    if kind in ("LineString", "LinearRing"):
        return _line_image(mapping, geometry, tolerance, bounds).to_shapely()
    if kind == "Polygon":
        image = _map_region(mapping, geometry, tolerance)
        return image if bounds is None else image.intersection(shapely.box(*bounds))
    parts = [map_geometry(mapping, part, tolerance, bounds) for part in geometry.geoms]
    if kind == "MultiPolygon":
        return shapely.union_all(parts)
    return type(geometry)(list(shapely.get_parts(parts)) if kind.startswith("Multi") else parts)


def _line_image(
    mapping: RegionMap, line: Geometry, tolerance: float | None, bounds: Bounds | None
) -> Curve:
    return sample_image(mapping._value, paths_of(Curve([_vertices(line)])) or [], tolerance, bounds)


def _map_region(mapping: RegionMap, region: Geometry, tolerance: float | None) -> Geometry:
    """The image of a polygon or multipolygon, which is slit along every branch cut first."""
    for start, direction in mapping._branch_cuts():
        length = 2 * (np.abs(region.bounds).max() + abs(start))
        ends = np.array([start, start + length * direction])
        region = _slit(region, ends, _SLIT_HALF_WIDTH * _scale(region))
    has_cuts = mapping.branch != "single-valued"
    if has_cuts and (stages := mapping._stages()):
        # Whole, if the region misses the later cuts; else in stages, unless the first map has a
        # pole in the region, which the second may bring back.
        with suppress(GeometryError):
            return _map_polygon(mapping, region, tolerance, 0)
        # Beside a singularity, rounding may defeat the finer tolerance that the stages need.
        with suppress(GeometryError, InputError):
            return _map_in_stages(*stages, region, tolerance)
    if has_cuts and not mapping._branch_cuts():
        region = _slit_at_jumps(mapping, region)
    return _map_polygon(mapping, region, tolerance, 0)


def _scale(region: Geometry) -> float:
    """A region's size, or more if it is so far from the origin that rounding blurs its outline."""
    left, bottom, right, top = region.bounds
    return float(max(right - left, top - bottom, _FAR * np.abs(region.bounds).max()))


def _slit(region: Geometry, ends: ComplexArray, half_width: float) -> Geometry:
    """A region less a thin strip between two complex points."""
    return region.difference(shapely.LineString(np.c_[ends.real, ends.imag]).buffer(half_width))


def _slit_at_jumps(mapping: RegionMap, region: Geometry) -> Geometry:
    """A region less a thin strip along each straight cut that crosses its boundary."""
    half_width = SEARCH_PRECISION * _scale(region)
    rings = shapely.get_rings(shapely.get_parts(region))
    paths = [_vertices(ring.segmentize(ring.length / _BOUNDARY_STEPS)) for ring in rings]
    for ends in straight_cuts(mapping._value, paths, half_width):
        region = _slit(region, ends, half_width)
    return region


def _map_in_stages(
    first: RegionMap, second: RegionMap, region: Geometry, tolerance: float | None
) -> Geometry:
    """Apply two maps in turn. The second's cuts, which the first may bend, are then straight."""
    vertices = _vertices(_map_region(first, region, None))
    if tolerance is None:
        tolerance = RELATIVE_TOLERANCE * extent(evaluate(second._value, vertices)).size
    # Each stage may use half the tolerance, and the second magnifies the error of the first.
    magnification = np.nanmax(np.abs(evaluate(second._derivative, vertices)))
    finer = max(tolerance / 2 / magnification, _FINEST_TOLERANCE * extent(vertices).size)
    return _map_region(second, _map_region(first, region, finer), tolerance / 2)


def _one_to_one(mapping: RegionMap, polygon: Geometry, tolerance: float | None) -> Geometry | None:
    """The image if every ring stays closed, simple and the same way round; otherwise ``None``."""
    rings = []
    for ring in shapely.get_rings(polygon):
        # Even steps keep a cluster of vertices, as at a slit's end, from passing for the whole.
        steps = ring.segmentize(ring.length / _BOUNDARY_STEPS)
        pieces = _line_image(mapping, steps, tolerance, None).pieces
        if len(pieces) != 1 or pieces[0][0] != pieces[0][-1] or len(pieces[0]) < 4:
            return None
        rings.append(shapely.LinearRing(np.c_[pieces[0].real, pieces[0].imag]))
        if rings[-1].is_ccw != ring.is_ccw:
            return None
    image = shapely.Polygon(rings[0], rings[1:])
    return image if image.is_valid else None


def _map_polygon(
    mapping: RegionMap, region: Geometry, tolerance: float | None, halvings: int
) -> Geometry:
    """Where the image overlaps itself, map the region in overlapping halves and join them."""
    images = []
    for polygon in shapely.get_parts(region):
        if polygon.geom_type != "Polygon" or polygon.is_empty:
            continue
        if (image := _one_to_one(mapping, polygon, tolerance)) is not None:
            images.append(image)
            continue
        if halvings == _MOST_HALVINGS:
            x, y = polygon.representative_point().coords[0][:2]
            raise GeometryError(
                f"The region holds a pole, branch cut or fold of {mapping!r} near ({x:.3g}, "
                f"{y:.3g}), so its image is no polygon. Map its boundary, or cut that part out."
            )
        box = np.array(polygon.bounds)
        axis = int(np.argmax(box[2:] - box[:2]))
        for side in (axis, axis + 2):
            half = box.copy()
            half[side] = 0.55 * box[side] + 0.45 * box[(side + 2) % 4]
            part = polygon.intersection(shapely.box(*half))
            images.append(_map_polygon(mapping, part, tolerance, halvings + 1))
    return shapely.union_all(images)
