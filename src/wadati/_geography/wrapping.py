"""Bring lines and areas that cross 180°, or circle a pole, into longitudes from -180 to 180."""

import numpy as np
import shapely
from shapely.affinity import translate

from wadati._core.types import FloatArray, Geometry
from wadati._geography.projection import parts_of, repaired

_LONGEST_EDGE_DEG = 270
"""An edge that seems longer is always a jump across 180°."""


def _unwrapped(points: FloatArray) -> FloatArray:
    """The same line with no jump in longitude, so that each edge takes the short way round.

    An edge of a whole turn, as on a box from -180 to 180, is kept. It is a jump only where a line
    that is running east or west meets 180° and goes on from the other side.
    """
    steps, rises = np.diff(points, axis=0).T
    is_moving = np.pad(steps != 0, 1)
    is_jump = (rises == 0) & (is_moving[:-2] | is_moving[2:]) & (np.abs(points[1:, 1]) < 90)
    is_kept = (np.abs(steps) == 360) & ~is_jump
    is_kept |= (np.abs(points[1:, 1]) == 90) & (rises == 0)  # Along a pole, there is no short way.
    turns = np.where(is_kept | (np.abs(steps) <= 180), 0, np.round(steps / 360))
    return np.column_stack([points[:, 0] - 360 * np.r_[0, turns.cumsum()], points[:, 1]])


def _wrapped(geometry: Geometry, dimension: int) -> list[Geometry]:
    """Its parts, cut at 180° and moved by whole turns."""
    if geometry.is_empty:
        return []
    west, _, east, _ = geometry.bounds
    if west >= -180 and east <= 180:
        return list(parts_of(geometry, dimension))
    world = shapely.box(-180, -90, 180, 90)
    turns = range(int((west + 180) // 360), int((east + 180) // 360) + 1)
    return list(parts_of([translate(geometry, -360 * turn) & world for turn in turns], dimension))


def line_on_globe(points: FloatArray) -> list[Geometry]:
    """The parts of the line through rows of longitude and latitude. A dot has none."""
    line = shapely.LineString(_unwrapped(points))
    return _wrapped(line, 1) if line.length else []


def _is_meant_as_written(ring: FloatArray) -> bool:
    """Whether it is simple and anticlockwise as it stands, as RFC 7946 asks, with no clear jump."""
    outline, longest = shapely.LinearRing(ring), np.abs(np.diff(ring[:, 0])).max()
    return bool(180 < longest <= _LONGEST_EDGE_DEG and outline.is_ccw and outline.is_simple)


def _inside(ring: FloatArray) -> Geometry:
    """What a ring encloses. One that goes round the globe encloses the nearer pole."""
    closed = np.vstack([ring, ring[:1]])
    points = closed if _is_meant_as_written(closed) else _unwrapped(closed)
    if abs(points[-1, 0] - points[0, 0]) > 180:
        is_northern = np.trapezoid(points[:, 1], points[:, 0]) / (points[-1, 0] - points[0, 0]) >= 0
        pole = 90 if is_northern else -90
        points = np.vstack([points, [points[-1, 0], pole], [points[0, 0], pole]])
    parts = _wrapped(repaired(np.array([shapely.Polygon(points)]))[0], 2)
    return parts[0] if len(parts) == 1 else shapely.union_all(parts)


def area_on_globe(rings: list[FloatArray]) -> Geometry:
    """The area inside the first ring and outside the others."""
    shell, *holes = map(_inside, rings)
    return shell - shapely.union_all(holes) if holes else shell
