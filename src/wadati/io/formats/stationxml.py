"""Stations and their sensors from StationXML, or from an ObsPy ``Inventory``."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from wadati.hypocentre.observations.local_frame import to_local
from wadati.io.formats.base import FileFormat, StationList, cell
from wadati.io.formats.via_obspy import read_with_obspy, xml_root
from wadati.io.input_file import InputFile
from wadati.io.tables.columns import COLUMNS, HIGHEST_FLOOR_M, UNKNOWN_HEIGHTS, unit_key
from wadati.io.tables.reader import table_of

_COLUMNS = (
    *("network", "station", "location", "channel"),
    *("latitude", "longitude", "elevation_m", "start_time", "end_time"),
)
_FARTHEST_CHANNEL_KM = 1.0
"""The SEED standard keeps a station's channels within this distance of it."""
SHALLOW_M = 20.0
"""A sensor no deeper than this is at the surface, for all that a travel time can tell."""

Doubt = tuple[str, str] | None


def _metres(length: Any) -> float:
    unit = unit_key(getattr(length, "unit", None) or "m")
    return float(length) * COLUMNS["elevation_m"].units.get(unit, 1.0)


def _is_unknown(metres: float) -> bool:
    return not np.isfinite(metres) or metres in UNKNOWN_HEIGHTS


def _sensor(station: Any, channel: Any) -> tuple[tuple[float, float, float], Doubt]:
    """A channel's latitude, longitude and elevation, and any doubt about them."""
    position = float(channel.latitude), float(channel.longitude)
    ground, elevation, depth = map(_metres, (station.elevation, channel.elevation, channel.depth))
    depth = 0 if _is_unknown(depth) or depth < -HIGHEST_FLOOR_M else depth
    site = float(station.latitude), float(station.longitude)
    if position == (0, 0) and site != (0, 0):
        text = "its channel is at 0°, 0°, so the station's position was taken."
        return (*site, ground - depth), ("channel-unplaced", text)
    doubt = None
    if _is_unknown(elevation):
        elevation = ground - depth
        doubt = "channel-elevation", "its channel has no elevation, so the station's was taken."
    elif depth > 0 and abs(elevation - ground) < depth / 2:
        # The standard wants the sensor's elevation here, but many networks give the ground's.
        elevation -= depth
        if depth > SHALLOW_M:
            text = f"its channel has the ground's elevation, so {depth:g} m of depth was taken off."
            doubt = "channel-depth", text
    apart_km = 0.0 if position == site else float(np.hypot(*to_local(site, *position)))
    if apart_km > _FARTHEST_CHANNEL_KM:
        text = f"its channel is {apart_km:,.1f} km away, and the channel's position was taken."
        doubt = "channel-far", text
    return (*position, elevation), doubt


def _rows(inventory: Any) -> Iterator[tuple[int, list[str], Doubt]]:
    """Each station's number, with a row for each channel and then one for the station itself."""
    stations = ((network, station) for network in inventory for station in network)
    for number, (network, station) in enumerate(stations, 1):
        codes = [network.code, station.code]
        for channel in station.channels:
            place, doubt = _sensor(station, channel)
            epoch = channel.start_date or station.start_date, channel.end_date or station.end_date
            sensor = [channel.location_code or "--", channel.code]
            yield number, [*codes, *sensor, *map(cell, place), *map(_date, epoch)], doubt
        place = station.latitude, station.longitude, _metres(station.elevation)
        epoch = station.start_date, station.end_date
        yield number, [*codes, "", "", *map(cell, place), *map(_date, epoch)], None


def _date(moment: object) -> str:
    return "" if moment is None else str(moment)


def from_inventory(source: InputFile, inventory: Any) -> StationList:
    """Rows count the inventory's stations from 1."""
    rows = list(_rows(inventory))
    table = table_of(source, _COLUMNS, [(number, row) for number, row, _ in rows])
    table.row_word = "station"
    table.state_unit("elevation_m", "m")
    return StationList(table, {at: doubt for at, (_, _, doubt) in enumerate(rows) if doubt})


FORMAT = FileFormat(
    "StationXML",
    lambda source: xml_root(source) == "FDSNStationXML",
    stations=lambda source: from_inventory(source, read_with_obspy(source, "read_inventory")),
)
