"""What callers ask to have mapped, sorted into grids, regions, curves and points."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np
import shapely

from wadati._core.types import Geometry
from wadati.conformal import ConformalMap, FormulaMap
from wadati.conformal.images.sampling import paths_of, ray_points
from wadati.errors import InputError
from wadati.figures.base.shapes import interior_of
from wadati.figures.base.style import Keywords
from wadati.figures.base.subjects import subjects_of
from wadati.figures.base.text import Math, is_text
from wadati.figures.conformal.grids import Grid
from wadati.figures.conformal.shading import polygons_in
from wadati.geometry import Circle, Curve, Ellipse, Point
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.complex_points import as_complex, complex_array, is_point

_OUTLINE_TOLERANCE = 1e-6
"""A round region becomes a polygon to this share of its size, since a map may magnify it."""


@dataclass
class Originals:
    """Things of the z plane. Each point has a name, which may be empty."""

    grids: list[Grid] = field(default_factory=list)
    regions: list[Geometry] = field(default_factory=list)
    curves: list[Shape] = field(default_factory=list)
    points: list[tuple[complex, str | Math]] = field(default_factory=list)


def map_of(given: object) -> ConformalMap:
    """A map, or the one that a formula gives."""
    if isinstance(given, ConformalMap):
        return given
    if is_text(given) and not isinstance(given, Math):
        return FormulaMap(given)
    raise InputError(
        f"{given!r:.60} is not a conformal map. Give one such as Exp(), or a formula such as "
        "'z + 1/z'."
    )


def _flattened(given: object) -> Iterator[tuple[object, str | Math]]:
    if isinstance(given, Grid):
        yield given, ""
    elif isinstance(given, shapely.GeometryCollection | shapely.MultiPoint):
        yield from _flattened(list(given.geoms))
    elif isinstance(given, complex | float | int | np.number | np.ndarray):
        yield from ((Point(z.real, z.imag), "") for z in complex_array(given).ravel())
    elif isinstance(given, list | tuple) and not is_point(given):
        for one in given:
            is_pair = isinstance(one, list) and is_point(tuple(one))
            yield from _flattened(tuple(one) if is_pair else one)
    elif (ray := ray_points(given)) is not None:
        yield Curve([ray]), ""
    else:
        yield from ((subject.shape, subject.name) for subject in subjects_of([given]))


def _region_of(shape: Shape | Geometry) -> Geometry | None:
    """The valid polygons that a closed shape encloses. None if it is not closed."""
    if (region := interior_of(shape)) is None:
        return None
    if isinstance(shape, Circle | Ellipse):
        region = shape.to_shapely(tolerance=_OUTLINE_TOLERANCE * region.length / np.pi)
    parts = polygons_in(shapely.make_valid(shapely.force_2d(region)))
    return shapely.union_all(parts) if len(parts) else None


def originals_of(given: Iterable[object], keywords: Keywords) -> Originals:
    """Sort shapes, grids, rays, numbers and shapely geometries, in lists or not.

    As in ``draw``, a closed shape is a region only if the keywords ask for a fill.
    """
    found = Originals()
    is_filled = keywords.get("fill", "facecolor" in keywords or "hatch" in keywords)
    for shape, name in (pair for one in given for pair in _flattened(one)):
        is_shapely = isinstance(shape, shapely.Geometry)
        if isinstance(shape, Grid):
            found.grids.append(shape)
        elif is_shapely and shapely.is_empty(shape):
            continue
        elif isinstance(shape, Point | shapely.Point):
            found.points.append((as_complex((shape.x, shape.y) if is_shapely else shape), name))
        elif not is_shapely and paths_of(shape) is None:
            raise InputError(
                f"{shape!r:.60} cannot be mapped. Give grids, points, curves or regions of a plane."
            )
        elif (is_shapely or is_filled) and (region := _region_of(shape)) is not None:
            found.regions.append(region)
        elif is_shapely:
            rows = map(shapely.get_coordinates, shapely.get_parts(shape))
            found.curves.append(Curve([xy @ [1, 1j] for xy in rows]))
        else:
            found.curves.append(shape)  # type: ignore[arg-type]
    return found
