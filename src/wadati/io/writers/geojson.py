"""GeoJSON (RFC 7946): one feature for each event, with a point if it was located."""

from collections.abc import Iterable
from typing import TextIO

from wadati.hypocentre import Location
from wadati.io.writers.location_record import flat_record
from wadati.io.writers.records import Record, write_json


def _feature(location: Location) -> Record:
    point = {"type": "Point", "coordinates": [location.longitude, location.latitude]}
    geometry = point if location.status == "ok" else None
    return {"type": "Feature", "geometry": geometry, "properties": flat_record(location)}


def write_geojson(locations: Iterable[Location], stream: TextIO) -> None:
    """Write a feature collection, one event at a time."""
    stream.write('{"type": "FeatureCollection", "features": ')
    write_json(map(_feature, locations), stream)
    stream.write("}\n")
