"""QuakeML 1.2, written one event at a time. It needs no ObsPy."""

import math
import re
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import TextIO
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from wadati._core.notices import warn
from wadati._core.text import UNDECODED, spell
from wadati.hypocentre import Location
from wadati.hypocentre.locators.results import details_of

_PREFIX = "smi:local/wadati"
_HEAD = f"""<?xml version="1.0" encoding="utf-8"?>
<q:quakeml xmlns:q="http://quakeml.org/xmlns/quakeml/1.2" xmlns="http://quakeml.org/xmlns/bed/1.2">
<eventParameters publicID="{_PREFIX}/catalogue">
"""
# XML 1.0 has no way to write these, and a parser turns a carriage return into a newline.
_NOT_IN_XML = re.compile(rf"[\x00-\x08\x0b-\x1f\ufffe\uffff{UNDECODED}]")
_KM_PER_DEGREE = 111.195
_NO_TIME = (
    "The readings give no origin time, which QuakeML requires. The time written is a placeholder: "
    "that of a pick, or 1970-01-01 if there are no dates."
)


def _add(parent: Element, tag: str, content: object) -> None:
    if isinstance(content, dict):
        child = SubElement(parent, tag)
        for inner, value in content.items():
            _add(child, inner, value)
    elif content is not None:
        SubElement(parent, tag).text = spell(_NOT_IN_XML, str(content))


def _scaled(value: float | None, factor: float) -> float | None:
    return None if value is None else value * factor


def _quantity(value: float | None, uncertainty: float | None) -> dict[str, float | None]:
    return {"value": value, "uncertainty": uncertainty}


def _add_origin(event: Element, location: Location, identifier: str) -> None:
    origin = SubElement(event, "origin", publicID=identifier)
    time = (
        location.origin_time or details_of(location).first_pick or datetime(1970, 1, 1, tzinfo=UTC)
    )
    per_km = 1 / _KM_PER_DEGREE
    across = per_km / max(math.cos(math.radians(location.latitude or 0)), 1e-6)
    content = {
        "time": {"value": time.isoformat().replace("+00:00", "Z")},
        "latitude": _quantity(location.latitude, _scaled(location.y_error_km, per_km)),
        "longitude": _quantity(location.longitude, _scaled(location.x_error_km, across)),
        "depth": _quantity(_scaled(location.depth_km, 1e3), _scaled(location.depth_error_km, 1e3)),
        "depthType": "from location",
        "evaluationMode": "automatic",
        "comment": None if location.origin_time else {"text": _NO_TIME},
        "quality": {
            "usedStationCount": location.n_stations,
            "standardError": location.rms_s,
            "azimuthalGap": location.gap_deg,
        },
    }
    if ellipse := location.ellipse:
        content["originUncertainty"] = {
            "minHorizontalUncertainty": 1e3 * ellipse.semi_minor_km,
            "maxHorizontalUncertainty": 1e3 * ellipse.semi_major_km,
            "azimuthMaxHorizontalUncertainty": ellipse.azimuth_deg,
            "preferredDescription": "uncertainty ellipse",
            "confidenceLevel": round(100 * location.confidence, 6),
        }
    for tag, value in content.items():
        _add(origin, tag, value)
    _add(event, "preferredOriginID", identifier)


def write_quakeml(locations: Iterable[Location], stream: TextIO) -> None:
    """An event that was not located has no origin, and a comment that says why."""
    stream.write(_HEAD)
    untimed = False
    for number, location in enumerate(locations, 1):
        event = Element("event", publicID=f"{_PREFIX}/event/{number}")
        _add(event, "description", {"text": location.name, "type": "earthquake name"})
        if location.status == "ok":
            _add_origin(event, location, f"{_PREFIX}/origin/{number}")
            untimed |= location.origin_time is None
        else:
            _add(event, "comment", {"text": f"{location.status}: {location.message}"})
        for warning in location.warnings:
            _add(event, "comment", {"text": warning})
        indent(event)
        stream.write(tostring(event, encoding="unicode") + "\n")
    stream.write("</eventParameters>\n</q:quakeml>\n")
    if untimed:
        warn(_NO_TIME, "no-origin-time")
