"""Images of shapely geometries."""

from typing import Any

import numpy as np

from wadati.conformal.curves import Curve
from wadati.errors import GeometryError

_MOST_HALVINGS = 6


def _curve(line: Any) -> Curve:
    return Curve([np.asarray(line.coords)[:, :2] @ [1, 1j]])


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
        image = _map_polygon(mapping, _opened(geometry, mapping._cuts()), tolerance, 0)
        return image if bounds is None else image.intersection(shapely.box(*bounds))
    parts = [map_geometry(mapping, part, tolerance, bounds) for part in geometry.geoms]
    if kind == "MultiPolygon":
        return shapely.union_all(parts)
    return type(geometry)(list(shapely.get_parts(parts)) if kind.startswith("Multi") else parts)


def _opened(polygon: Any, cuts: list[tuple[complex, complex]]) -> Any:
    """A polygon less a hairline along each branch cut."""
    import shapely

    for start, direction in cuts:
        reach = 2 * (np.abs(polygon.bounds).max() + abs(start))
        ends = np.array([start, start + reach * direction])
        hairline = shapely.LineString(np.c_[ends.real, ends.imag]).buffer(1e-10 * reach)
        polygon = polygon.difference(hairline)
    return polygon


def _one_to_one(mapping: Any, polygon: Any, tolerance: float | None) -> Any:
    """The image if every ring stays closed, simple and the same way round; otherwise ``None``."""
    import shapely

    rings = []
    for ring in shapely.get_rings(polygon):
        pieces = mapping(_curve(ring), tolerance=tolerance).pieces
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
