"""Images of shapely geometries. This module is imported only once a caller has passed one."""

from contextlib import suppress
from typing import Protocol

import numpy as np
import shapely

from wadati._core.types import ComplexArray, FloatArray, Geometry
from wadati.conformal.complex_numbers import evaluate
from wadati.conformal.images.branch_cuts import (
    SEARCH_PRECISION,
    BranchPoint,
    Cut,
    fit_branch_point,
    straight_cuts,
)
from wadati.conformal.images.poles import has_singularity_within
from wadati.errors import GeometryError, InputError
from wadati.geometry import Curve, Point
from wadati.geometry.shapes.base import Bounds
from wadati.geometry.shapes.curves import sampled_curve
from wadati.geometry.shapes.sampling import RELATIVE_TOLERANCE, extent, polyline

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
_LEAST_EXPONENT = 1e-3
"""A fitted exponent nearer than this to 0 is that of a logarithm."""
_SECTOR_WIDTHS = 300
"""Within this many half-widths of a slit from a branch point, the image is built from sectors."""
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


def _xy(z: complex | ComplexArray) -> FloatArray:
    return np.column_stack([np.asarray(z).real, np.asarray(z).imag])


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
    (vertices,) = Curve([_vertices(line)]).pieces
    return sampled_curve([polyline(vertices).then(mapping._value)], tolerance, bounds)


def _map_region(mapping: RegionMap, region: Geometry, tolerance: float | None) -> Geometry:
    """The image of a polygon or multipolygon, which is slit along every branch cut first."""
    cuts, scale = [], _scale(region)
    for start, direction in mapping._branch_cuts():
        length = 2 * (np.abs(region.bounds).max() + abs(start))
        cuts.append(Cut(start, start + length * direction, _SLIT_HALF_WIDTH * scale))
    has_cuts = mapping.branch != "single-valued"
    stages = mapping._stages() if has_cuts else None
    if stages:  # Whole, if the region misses the later cuts and no edge runs into a pole.
        with suppress(GeometryError, InputError):
            return _map_slit_region(mapping, region, cuts, tolerance)
    if has_cuts and not cuts:
        rings = shapely.get_rings(shapely.get_parts(region))
        paths = [_vertices(ring.segmentize(ring.length / _BOUNDARY_STEPS)) for ring in rings]
        cuts = straight_cuts(mapping._value, paths, SEARCH_PRECISION * scale)
        for cut in cuts:  # Where a cut meets the boundary, it may start from a pole.
            _branch_point(mapping, region, Cut(cut.tail, cut.tip, cut.width))
    if stages:
        for cut in cuts:  # The slit of the first stage would hide a pole from the second.
            _branch_point(mapping, region, cut)
        # The stages fail if the first has a pole in the region, which the second may bring back,
        # or if rounding beside a singularity defeats the finer tolerance that they need.
        with suppress(GeometryError, InputError):
            return _map_in_stages(*stages, region, tolerance)
    return _map_slit_region(mapping, region, cuts, tolerance)


def _scale(region: Geometry) -> float:
    """A region's size, or more if it is so far from the origin that rounding blurs its outline."""
    left, bottom, right, top = region.bounds
    return float(max(right - left, top - bottom, _FAR * np.abs(region.bounds).max()))


def _map_slit_region(
    mapping: RegionMap, region: Geometry, cuts: list[Cut], tolerance: float | None
) -> Geometry:
    """The image of a region less a thin strip along each cut, but with its branch points."""
    slit, sectors = region, []
    for cut in cuts:
        law = _branch_point(mapping, region, cut)
        if law and _LEAST_EXPONENT < law.exponent.real < 1:
            sectors += _sector_images(mapping, region, cut, law)
        slit = slit.difference(shapely.LineString(_xy(np.r_[cut.tip, cut.tail])).buffer(cut.width))
    image = _map_polygon(mapping, slit, tolerance, 0)
    return shapely.union_all([image, *sectors]) if sectors else image


def _sector_images(
    mapping: RegionMap, region: Geometry, cut: Cut, law: BranchPoint
) -> list[Geometry]:
    """The images of the region's parts around a branch point, where a root magnifies the slit."""
    # The sectors reach well past the slit's tip, and stop just short of the cut on either side.
    radii = np.geomspace(_SECTOR_WIDTHS * cut.width, law.radius, 100)
    directions = cut.outward * np.exp(1j * np.linspace(-np.pi, np.pi, 1441)[1:-1])
    inside = np.flatnonzero(shapely.intersects_xy(region, _xy(law.point + radii[0] * directions)))
    step = law.radius * cut.outward
    value, slope = (evaluate(f, law.point + step) for f in (mapping._value, mapping._derivative))
    limit, images = value - step * slope / law.exponent, []
    for run in np.split(directions[inside], np.flatnonzero(np.diff(inside) > 1) + 1):
        if len(run) > 1:
            outline = np.r_[radii[::-1] * run[0], radii[0] * run, radii * run[-1]]
            w = np.r_[limit, evaluate(mapping._value, law.point + outline)]
            images.append(shapely.Polygon(_xy(w[np.isfinite(w)])).buffer(0))
    return images


def _branch_point(mapping: RegionMap, region: Geometry, cut: Cut) -> BranchPoint | None:
    """The map's power law at a cut's tip, if the region holds that. A pole raises an error."""
    near = region.dwithin(shapely.Point(_xy(cut.tip)), 10 * cut.width)
    law = fit_branch_point(mapping._derivative, cut) if near else None
    if not law or not region.dwithin(shapely.Point(_xy(law.point)), cut.width):
        return None
    if law.exponent.real < -_LEAST_EXPONENT:
        raise _singularity(mapping, np.round(law.point / cut.width) * cut.width + 0)
    return law


def _singularity(mapping: RegionMap, z: complex) -> GeometryError:
    return GeometryError(
        f"The region holds a pole, branch cut or fold of {mapping!r} near ({z.real:.3g}, "
        f"{z.imag:.3g}), so its image is no polygon. Map its boundary, or cut that part out."
    )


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
    """The image if it has no pole, and every ring stays closed, simple and the same way round."""
    rings, outline = [], list[ComplexArray]()
    for ring in shapely.get_rings(polygon):
        # Even steps keep a cluster of vertices, as at a slit's end, from passing for the whole.
        steps = ring.segmentize(ring.length / _BOUNDARY_STEPS)
        pieces = _line_image(mapping, steps, tolerance, None).pieces
        if len(pieces) != 1 or pieces[0][0] != pieces[0][-1] or len(pieces[0]) < 4:
            return None
        rings.append(shapely.LinearRing(_xy(pieces[0])))
        if rings[-1].is_ccw != ring.is_ccw:
            return None
        is_hole = bool(outline)
        outline.append(_vertices(steps.reverse() if ring.is_ccw == is_hole else steps))
    image = shapely.Polygon(rings[0], rings[1:])
    return image if image.is_valid and not has_singularity_within(mapping._value, outline) else None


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
            raise _singularity(mapping, _vertices(polygon.representative_point())[0])
        box = np.array(polygon.bounds)
        axis = int(np.argmax(box[2:] - box[:2]))
        for side in (axis, axis + 2):
            half = box.copy()
            half[side] = 0.55 * box[side] + 0.45 * box[(side + 2) % 4]
            part = polygon.intersection(shapely.box(*half))
            images.append(_map_polygon(mapping, part, tolerance, halvings + 1))
    return shapely.union_all(images)
