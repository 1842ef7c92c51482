"""Carry shapely geometry from degrees on to a view of a local map.

The map is azimuthal equidistant. It tears only at the antipode of its origin, which becomes its
whole rim. So geometry is first cut, in degrees, to a window that holds the view, leaves out the
antipode, and is slit along the meridian that runs through it.
"""

from functools import cache, cached_property

import numpy as np
import shapely
from shapely.affinity import translate

from wadati._core.types import Array, BoolArray, FloatArray, Geometry
from wadati.hypocentre.observations.local_frame import LocalFrame, to_geographic, to_local

RIM_KM = 19_400.0
"""The map ends this far from its origin, about 5 degrees short of the antipode."""
_ANTIPODE_DEG = 1.0
"""How much is cut out on each side of the antipode. All of it lies beyond the rim."""
_OVERLAP_DEG = 1e-5
"""The two sides of the slit overlap by about a metre, so that they join without a crack."""
_LONGEST_EDGE_DEG = 1.0
"""An edge that is straight in degrees is a curve on the map, so a longer one is divided."""
_LONGEST_EDGE = 0.01
"""The same on the map, as a share of the view, for the stretched parts near the rim."""
_MOST_HALVINGS = 12
_MARGIN = 0.03
"""Geometry is kept so far outside the view, as a share of it, that no cut edge is seen."""
_BEYOND_RIM_KM = 1.0
_OUTLINE_POINTS = 800


@cache
def _disc(radius_km: float) -> Geometry:
    return shapely.Point(0, 0).buffer(radius_km, quad_segs=180)


def repaired(geometries: Array) -> Array:
    """The same geometries, with any area that crosses itself made valid."""
    is_broken = (shapely.get_dimensions(geometries) == 2) & ~shapely.is_valid(geometries)
    result = geometries.copy()
    result[is_broken] = shapely.make_valid(
        geometries[is_broken], method="structure", keep_collapsed=False
    )
    return result


def parts_of(geometries: Geometry | Array, dimension: int) -> Array:
    """The single points (0), lines (1) or polygons (2) that some geometries are made of."""
    parts = shapely.get_parts(geometries)
    while (shapely.get_type_id(parts) >= shapely.GeometryType.MULTIPOINT).any():
        parts = shapely.get_parts(parts)
    return np.asarray(
        parts[(shapely.get_dimensions(parts) == dimension) & ~shapely.is_empty(parts)]
    )


def cut_to(geometries: Array, region: Geometry) -> Array:
    """The part of each geometry that is in a region."""
    shapely.prepare(region)
    result, is_across = geometries.copy(), ~shapely.contains_properly(region, geometries)
    result[is_across] = shapely.intersection(geometries[is_across], region)
    return result


class MapView:
    """A rectangle of a local map. ``box`` holds two opposite corners, in km."""

    def __init__(self, frame: LocalFrame, box: FloatArray) -> None:
        self.origin = frame.latitude, (frame.longitude + 180) % 360 - 180
        low, high = np.min(box, axis=0), np.max(box, axis=0)
        self.box = np.array([low, high])
        self.size_km = min(float((high - low).max()), 2 * RIM_KM)
        margin = _MARGIN * self.size_km
        self.seen: Geometry = shapely.box(*low, *high) & _disc(RIM_KM)
        """The part of the view that is on the map."""
        self.padded: Geometry = shapely.box(*low - margin, *high + margin) & _disc(
            RIM_KM + _BEYOND_RIM_KM
        )

    @cached_property
    def bounds_deg(self) -> tuple[float, float, float, float]:
        """West, south, east and north of the padded view. Longitudes may pass 180."""
        if self.padded.is_empty:
            return 0, 0, 0, 0
        outline = shapely.segmentize(self.padded.exterior, self.padded.length / _OUTLINE_POINTS)
        latitude, longitude = to_geographic(self.origin, *shapely.get_coordinates(outline).T)
        eastward = (longitude - self.origin[1] + 180) % 360 - 180
        poles = [pole for pole in (-90, 90) if self.holds(pole, 0)]
        west, east = eastward.min(), eastward.max()
        if poles or np.abs(np.diff(eastward)).max() > 180:  # The slit is in view.
            west, east = -180 - _OVERLAP_DEG, 180 + _OVERLAP_DEG
        latitudes = [*latitude, *poles]
        return self.origin[1] + west, min(latitudes), self.origin[1] + east, max(latitudes)

    @cached_property
    def samples(self) -> FloatArray:
        """A coarse grid of points over the view, with its corners, moved in from beyond the rim."""
        grid = np.stack(np.meshgrid(*np.linspace(self.box[0], self.box[1], 7).T), axis=-1).reshape(
            -1, 2
        )
        return np.asarray(grid / np.maximum(1, np.hypot(*grid.T) / RIM_KM)[:, None])

    def holds(self, latitude: float, longitude: float) -> bool:
        """Whether a place is in the padded view."""
        return bool(shapely.intersects_xy(self.padded, *to_local(self.origin, latitude, longitude)))

    @cached_property
    def _windows(self) -> dict[int, Geometry]:
        """The window in degrees, and its copies a turn away, by the turn that each needs."""
        latitude, longitude = -self.origin[0], self.origin[1]
        south, north = latitude - _ANTIPODE_DEG, latitude + _ANTIPODE_DEG
        is_polar = abs(latitude) > 90 - 1.5 * _ANTIPODE_DEG
        half = 360 if is_polar else _ANTIPODE_DEG / np.cos(np.radians(latitude))
        if is_polar:
            south, north = (south, 90) if latitude > 0 else (-90, north)
        window = shapely.box(*self.bounds_deg)
        if not window.area:
            return {}
        for slit in longitude - 180, longitude + 180:
            window -= shapely.box(slit - half, south, slit + half, north)
        return {turn: translate(window, -turn) for turn in (-360, 0, 360)}

    def may_show(self, bounds_deg: FloatArray) -> BoolArray:
        """Which rows of west, south, east and north reach the view."""
        west, south, east, north = self.bounds_deg
        turns = np.array([[-360], [0], [360]])
        in_longitude = (bounds_deg[:, 0] + turns <= east) & (bounds_deg[:, 2] + turns >= west)
        in_latitude = (bounds_deg[:, 1] <= north) & (bounds_deg[:, 3] >= south)
        return np.asarray(in_longitude.any(axis=0) & in_latitude)

    def project(self, geometries: Array, dimension: int) -> Array:
        """Valid lines (1) or areas (2) in degrees, as single lines or polygons in the padded view.

        Longitudes are from -180 to 180. The parts of one area are joined where they meet.
        """
        geometries = geometries[self.may_show(shapely.bounds(geometries))]
        whole = np.full(len(geometries), shapely.GeometryCollection())
        bounds = shapely.bounds(geometries)
        for turn, window in self._windows.items():
            west, _, east, _ = window.bounds
            rows = np.flatnonzero((bounds[:, 0] <= east) & (bounds[:, 2] >= west))
            shift = np.array([turn, 0])
            pieces = shapely.transform(cut_to(geometries[rows], window), shift.__add__)
            is_first = shapely.is_empty(whole[rows])
            pieces[~is_first] = shapely.union(whole[rows[~is_first]], pieces[~is_first])
            whole[rows] = pieces
        parts, owners = shapely.get_parts(whole, return_index=True)
        is_kept = (shapely.get_dimensions(parts) == dimension) & ~shapely.is_empty(parts)
        parts, owners = shapely.segmentize(parts[is_kept], _LONGEST_EDGE_DEG), owners[is_kept]
        if not len(parts):
            return np.empty(0, object)
        if dimension == 1:
            points, lines = self._along(parts)
            return parts_of(cut_to(shapely.linestrings(points, indices=lines), self.padded), 1)
        rings, polygons = shapely.get_rings(parts, return_index=True)
        points, of_ring = self._along(rings)
        flat = shapely.polygons(shapely.linearrings(points, indices=of_ring), indices=polygons)
        areas = shapely.multipolygons(flat, indices=np.unique(owners, return_inverse=True)[1])
        return parts_of(cut_to(repaired(areas), self.padded), 2)

    def _to_km(self, degrees: FloatArray) -> FloatArray:
        longitude, latitude = degrees.T
        longitude = np.where(np.abs(latitude) == 90, self.origin[1], longitude)  # One point.
        return np.column_stack(to_local(self.origin, latitude, longitude))

    def _along(self, lines: Array) -> tuple[FloatArray, Array]:
        """Points in km along lines in degrees, and the line that each belongs to."""
        degrees, owners = shapely.get_coordinates(lines, return_index=True)
        points = self._to_km(degrees)
        longest = _LONGEST_EDGE * min(self.size_km, RIM_KM)
        for _ in range(_MOST_HALVINGS):
            is_long = np.hypot(*np.diff(points, axis=0).T) > longest
            ends = np.flatnonzero(is_long & (np.diff(owners) == 0)) + 1
            if not len(ends):
                break
            middles = (degrees[ends - 1] + degrees[ends]) / 2
            degrees, owners = (
                np.insert(degrees, ends, middles, 0),
                np.insert(owners, ends, owners[ends]),
            )
            points = np.insert(points, ends, self._to_km(middles), 0)
        return points, owners
