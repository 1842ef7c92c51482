"""Images of shapely geometries."""

from contextlib import suppress
from typing import Any

import numpy as np

from wadati._core.types import Array
from wadati.conformal.curves import Curve
from wadati.conformal.cuts import SEARCH_PRECISION, straight_cuts
from wadati.conformal.sampling import RELATIVE_TOLERANCE, extent
from wadati.errors import GeometryError

_MOST_HALVINGS = 6
_HAIRLINE = 1e-10
"""Half the width of the slit along a known cut, as a share of its length: well above rounding."""
_FINEST_TOLERANCE = 1e-8
"""Between two maps, an edge is followed no closer than this share of the region's size.

Beside a branch point the second map magnifies without limit, so no tolerance would be enough.
"""
_STEPS_ROUND = 500
"""A boundary is followed in at least this many steps."""


def _corners(geometry: Any) -> Array:
    import shapely

    return shapely.get_coordinates(geometry) @ np.array([1, 1j])


def _curve(line: Any) -> Curve:
    return Curve([_corners(line)])


def map_geometry(mapping: Any, geometry: Any, tolerance: float | None, bounds: Any) -> Any:
    """The image of any shapely geometry, with its edges followed to a tolerance."""
    import shapely

    kind = geometry.geom_type
    if geometry.is_empty:
        return geometry
    if kind == "Point":
        return mapping((geometry.x, geometry.y)).to_shapely()
    if kind in ("LineString", "LinearRing"):
        return mapping(_curve(geometry), tolerance=tolerance, bounds=bounds).to_shapely()
    if kind == "Polygon":
        image = _map_region(mapping, geometry, tolerance)
        return image if bounds is None else image.intersection(shapely.box(*bounds))
    parts = [map_geometry(mapping, part, tolerance, bounds) for part in geometry.geoms]
    if kind == "MultiPolygon":
        return shapely.union_all(parts)
    return type(geometry)(list(shapely.get_parts(parts)) if kind.startswith("Multi") else parts)


def _map_region(mapping: Any, region: Any, tolerance: float | None) -> Any:
    """The image of a polygon or multipolygon, which is slit along every branch cut first."""
    for start, direction in mapping._cuts():
        reach = 2 * (np.abs(region.bounds).max() + abs(start))
        region = _slit(region, np.array([start, start + reach * direction]), _HAIRLINE * reach)
    has_cuts, stages = mapping.branch != "single-valued", mapping._stages()
    if has_cuts and stages:
        # Whole, if the region misses the later cuts; else in stages, unless the first map has a
        # pole in the region, which the second may bring back.
        with suppress(GeometryError):
            return _map_polygon(mapping, region, tolerance, 0)
        with suppress(GeometryError):
            return _map_in_stages(stages, region, tolerance)
    if has_cuts and not mapping._cuts():
        region = _slit_at_jumps(mapping, region)
    return _map_polygon(mapping, region, tolerance, 0)


def _slit(region: Any, ends: Array, half_width: float) -> Any:
    """A region less a hairline between two complex points."""
    import shapely

    return region.difference(shapely.LineString(np.c_[ends.real, ends.imag]).buffer(half_width))


def _slit_at_jumps(mapping: Any, region: Any) -> Any:
    """A region less a hairline along each straight cut that crosses its boundary."""
    import shapely

    reach = 2 * float(np.abs(region.bounds).max())
    rings = shapely.get_rings(shapely.get_parts(region))
    paths = [_corners(ring.segmentize(ring.length / _STEPS_ROUND)) for ring in rings]
    for ends in straight_cuts(mapping._value, paths, reach):
        region = _slit(region, ends, SEARCH_PRECISION * reach)
    return region


def _map_in_stages(stages: tuple[Any, Any], region: Any, tolerance: float | None) -> Any:
    """Apply two maps in turn. The second's cuts, which the first may bend, are then straight."""
    first, second = stages
    corners = _corners(_map_region(first, region, None))
    if tolerance is None:
        tolerance = RELATIVE_TOLERANCE * extent(second(corners))[1]
    # Each stage may use half the tolerance, and the second magnifies the error of the first.
    magnified = np.nanmax(second.scale(corners))
    finer = max(tolerance / 2 / magnified, _FINEST_TOLERANCE * extent(corners)[1])
    return _map_region(second, _map_region(first, region, finer), tolerance / 2)


def _one_to_one(mapping: Any, polygon: Any, tolerance: float | None) -> Any:
    """The image if every ring stays closed, simple and the same way round; otherwise ``None``."""
    import shapely

    rings = []
    for ring in shapely.get_rings(polygon):
        # Even steps keep a cluster of corners, as at a slit's end, from passing for the whole.
        steps = ring.segmentize(ring.length / _STEPS_ROUND)
        pieces = mapping(_curve(steps), tolerance=tolerance).pieces
        if len(pieces) != 1 or pieces[0][0] != pieces[0][-1] or len(pieces[0]) < 4:
            return None
        rings.append(shapely.LinearRing(np.c_[pieces[0].real, pieces[0].imag]))
        if rings[-1].is_ccw != ring.is_ccw:
            return None
    image = shapely.Polygon(rings[0], rings[1:])
    return image if image.is_valid else None


def _map_polygon(mapping: Any, region: Any, tolerance: float | None, halvings: int) -> Any:
    """Where the image overlaps itself, map the region in overlapping halves and join them."""
    import shapely

    images = []
    for polygon in shapely.get_parts(region):
        if polygon.geom_type != "Polygon" or polygon.is_empty:
            continue
        image = _one_to_one(mapping, polygon, tolerance)
        if image is not None:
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
