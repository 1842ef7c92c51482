"""Regions as shapely geometries. Polygons are for areas, never for locating."""

from collections.abc import Iterable

from wadati._core.checks import floats
from wadati._core.types import Geometry
from wadati.errors import InputError
from wadati.geometry.shapes.base import require_kinds
from wadati.geometry.shapes.circles_and_spheres import Circle
from wadati.geometry.shapes.points import PointLike, as_point


def lens(*circles: Circle, tolerance: float | None = None) -> Geometry:
    """The region inside all the circles.

    Parameters
    ----------
    *circles : Circle
        Any number, without symbols.
    tolerance : float, optional
        The greatest distance between a circle and its polygon, in the unit of the coordinates.
        By default it is 1e-5 of the radius.

    Returns
    -------
    shapely.Polygon
        Empty if the circles share no region.

    Examples
    --------
    >>> round(lens(Circle((0, 0), 1), Circle((1, 0), 1)).area, 3)
    1.228
    """
    import shapely

    require_kinds(circles, (Circle,), "lens")
    return shapely.intersection_all([circle.to_shapely(tolerance=tolerance) for circle in circles])


def hull(points: Iterable[PointLike]) -> Geometry:
    """The convex hull of points or stations.

    Parameters
    ----------
    points : iterable of point-like
        A third coordinate is ignored.

    Returns
    -------
    shapely.Geometry
        A polygon, or a line string or point if the points enclose no area.

    Examples
    --------
    >>> hull([(0, 0), (4, 0), (0, 3), (1, 1)]).area
    6.0
    """
    import shapely

    if not isinstance(points, Iterable):
        raise InputError(f"hull takes several points, as in [(0, 0), (3, 4)], not {points!r}.")
    return shapely.MultiPoint([floats(as_point(point))[:2] for point in points]).convex_hull
