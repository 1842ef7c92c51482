"""Meridians and parallels in a view: which to show, where they cross its edges, and their names."""

from typing import Literal, NamedTuple

import numpy as np
import shapely

from wadati._core.checks import floats
from wadati._core.types import Array, FloatArray
from wadati._geography.projection import RIM_KM, MapView
from wadati.hypocentre.observations.local_frame import to_geographic, to_local

Coordinate = Literal["latitude", "longitude"]

_KM_PER_DEGREE = 111.2
_STEPS_DEG = np.r_[np.outer(10.0 ** np.arange(-7, 1), [1, 2, 5]).ravel(), 10, 15, 20, 30]
_NEARLY_SQUARE = 0.6
"""Where a degree of longitude is this share of one of latitude, or more, both have one step."""
_EDGE_SAMPLES = 241
_LEAST_SINE = 0.35
"""A line that meets an edge at less than about 20 degrees gets no tick there."""
_NUDGE_DEG = 1e-5


def format_degrees(value: float, coordinate: Coordinate, decimals: int) -> str:
    """Such as 35.5°N or 170°W. The equator, 0° and 180° take no letter."""
    value = round((value + 180) % 360 - 180, decimals)
    letter = ("SN" if coordinate == "latitude" else "WE")[bool(value > 0)]
    return f"{abs(value):.{decimals}f}°{'' if value % 180 == 0 else letter}"


def format_position(latitude: float, longitude: float) -> str:
    north, east = round(latitude, 3), round((longitude + 180) % 360 - 180, 3)
    return f"{abs(north):g}°{'S' if north < 0 else 'N'} {abs(east):g}°{'W' if east < 0 else 'E'}"


def north_at(view: MapView, points: FloatArray) -> FloatArray:
    """The direction of north at points in km, in radians clockwise from the map's y axis."""
    latitude, longitude = to_geographic(view.origin, *points.T)
    latitude = np.clip(latitude, -90 + 2 * _NUDGE_DEG, 90 - 2 * _NUDGE_DEG)
    start, end = (to_local(view.origin, latitude + d, longitude) for d in (-_NUDGE_DEG, _NUDGE_DEG))
    return floats(np.arctan2(end[0] - start[0], end[1] - start[1]))


class Tick(NamedTuple):
    """Where a meridian or a parallel crosses an edge."""

    point: FloatArray
    coordinate: Coordinate
    degrees: float


class Graticule:
    """Round latitudes and longitudes that are about ``spacing_km`` apart in a view."""

    def __init__(self, view: MapView, spacing_km: float) -> None:
        self.view = view
        latitudes = to_geographic(view.origin, *view.samples.T)[0]
        shrinking = max(float(np.median(np.cos(np.radians(latitudes)))), 1e-12)
        wanted = spacing_km / _KM_PER_DEGREE
        if shrinking > _NEARLY_SQUARE:
            wanted, shrinking = wanted / shrinking**0.5, 1
        self.steps: dict[Coordinate, float] = {
            "latitude": self._nearest_step(wanted),
            "longitude": self._nearest_step(wanted / shrinking),
        }

    @staticmethod
    def _nearest_step(wanted: float) -> float:
        return float(_STEPS_DEG[np.abs(np.log(_STEPS_DEG / wanted)).argmin()])

    def name(self, degrees: float, coordinate: Coordinate) -> str:
        decimals = max(0, int(np.ceil(-np.log10(self.steps[coordinate]) - 1e-9)))
        return format_degrees(degrees, coordinate, decimals)

    def values(self, coordinate: Coordinate) -> FloatArray:
        """The round values that the view may hold. Longitudes may pass 180."""
        west, south, east, north = self.view.bounds_deg
        low, high = (south, north) if coordinate == "latitude" else (west, min(east, west + 360))
        step = self.steps[coordinate]
        values = step * np.arange(np.ceil(low / step), np.floor(high / step) + 1)
        return floats(values[np.abs(values) < 90] if coordinate == "latitude" else values)

    def lines(self) -> Array:
        """The meridians and parallels in km."""
        west, _, east, _ = self.view.bounds_deg
        # Off the slit, which is on the map twice.
        longitudes = self.values("longitude") - (2 * _NUDGE_DEG if east - west > 360 else 0)
        meridians = [[(x, -90), (x, 90)] for x in np.unique((longitudes + 180) % 360 - 180)]
        parallels = [[(-180, y), (180, y)] for y in self.values("latitude")]
        ends = np.reshape([*meridians, *parallels], (-1, 2, 2))
        return self.view.project(shapely.linestrings(ends), 1)

    def ticks(self, start: FloatArray, end: FloatArray) -> list[Tick]:
        """Along a straight edge, the crossings of whichever lines meet it more squarely."""
        points = np.linspace(start, end, _EDGE_SAMPLES)
        is_on_map = np.hypot(*points.T) < RIM_KM
        if not is_on_map.any():
            return []
        turns = north_at(self.view, points) - np.arctan2(*(end - start))
        sines = {"longitude": np.abs(np.sin(turns)), "latitude": np.abs(np.cos(turns))}
        is_across = sines["longitude"][is_on_map].mean() > sines["latitude"][is_on_map].mean()
        coordinate: Coordinate = "longitude" if is_across else "latitude"
        latitude, longitude = to_geographic(self.view.origin, *points.T)
        step = self.steps[coordinate]
        values = np.unwrap(longitude, period=360) if is_across else latitude
        cells, is_clear = np.floor(values / step), is_on_map & (sines[coordinate] > _LEAST_SINE)
        rows = np.flatnonzero((np.abs(np.diff(cells)) == 1) & is_clear[:-1] & is_clear[1:])
        ticks = []
        for row in rows:
            degrees = step * max(cells[row : row + 2])
            share = (degrees - values[row]) / (values[row + 1] - values[row])
            point = points[row] + share * (points[row + 1] - points[row])
            ticks.append(Tick(point, coordinate, degrees))
        return ticks
