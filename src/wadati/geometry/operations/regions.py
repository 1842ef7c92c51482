"""Shapes and regions as shapely geometries. Polygons are for areas, never for locating."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from wadati._core.checks import floats, positive
from wadati.errors import InputError
from wadati.geometry.operations.loci import require_kinds
from wadati.geometry.shapes.circles_and_spheres import Circle
from wadati.geometry.shapes.lines_and_planes import Line
from wadati.geometry.shapes.points import Point, PointLike, Segment, as_point

_MOST_CORNERS = 1_000_000


def _disc(circle: Circle, tolerance: float | None) -> Any:
    import shapely

    radius = float(floats(circle.radius))
    sag = 1e-5 if tolerance is None else float(positive(tolerance, "The tolerance")) / radius
    corners = max(8, math.ceil(math.pi / (2 * math.asin(math.sqrt(min(sag, 1) / 2)))))
    if corners > _MOST_CORNERS:
        raise InputError(
            f"A tolerance of {tolerance:g} needs {corners:,} corners, and the limit is "
            f"{_MOST_CORNERS:,}. Give a larger tolerance."
        )
    angle = np.linspace(0, 2 * np.pi, corners, endpoint=False)
    return shapely.Polygon(floats(circle.centre) + radius * np.c_[np.cos(angle), np.sin(angle)])


def to_shapely(shape: Any, tolerance: float | None, bounds: Any) -> Any:
    import shapely

    require_kinds([shape], (Point, Segment, Line, Circle), "shapely is planar: to_shapely")
    if isinstance(shape, Point):
        result = shapely.Point(floats(shape))
    elif isinstance(shape, Segment):
        result = shapely.LineString([floats(shape.start), floats(shape.end)])
    elif isinstance(shape, Circle):
        result = _disc(shape, tolerance)
    elif bounds is None:
        raise InputError("A line is endless. Give bounds=(left, bottom, right, top) to cut it.")
    else:
        low, high = floats(bounds).reshape(2, 2)
        middle, along = floats(shape.foot((low + high) / 2)), floats(shape.direction)
        reach = along * np.linalg.norm(high - low) / np.linalg.norm(along)
        result = shapely.LineString([middle - reach, middle + reach])
    return result if bounds is None else result.intersection(shapely.box(*bounds))


def lens(*circles: Circle, tolerance: float | None = None) -> Any:
    """The region inside all the circles, as a shapely polygon, empty if there is none."""
    import shapely

    require_kinds(circles, (Circle,), "lens")
    return shapely.intersection_all([_disc(circle, tolerance) for circle in circles])


def hull(points: Iterable[PointLike]) -> Any:
    """The convex hull of points or stations, as a shapely geometry.

    >>> hull([(0, 0), (4, 0), (0, 3), (1, 1)]).area
    6.0
    """
    import shapely

    return shapely.MultiPoint([floats(as_point(point))[:2] for point in points]).convex_hull
