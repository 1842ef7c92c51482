"""Read a user's layer: GeoJSON in a file or a mapping, or anything with ``__geo_interface__``."""

import json
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from numbers import Real
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely

from wadati._core import encodings
from wadati._core.notices import warn
from wadati._core.types import FloatArray, Geometry
from wadati._geography.wrapping import area_on_globe, line_on_globe
from wadati.errors import InputError

_GEOMETRIES = "Point", "LineString", "LinearRing", "Polygon"
_IN_DEGREES = re.compile(r"CRS:?8[34]|\b(4326|4979|4269|4258|4283|4167|4612|6668|7844|4490)\b")
"""Names of WGS 84, and of the national systems in degrees that agree with it within metres."""
_NOT_A_GAP = re.compile(r"[^\s\x1a\x1e\ufeff]")
_KINDS = "Give a GeoJSON file or mapping, a shapely geometry in degrees, or a list of them."


class Feature(NamedTuple):
    """One feature, in longitudes from -180 to 180 and latitudes."""

    points: list[FloatArray]
    lines: list[Geometry]
    areas: list[Geometry]
    properties: Mapping[str, Any]


def _load(path: Path) -> object:
    try:
        data = path.read_bytes()
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise InputError(f"Cannot read {path!s:.200}: {reason}. Check the path.") from None
    codec, guess = encodings.choose(str(path), data, None, "GeoJSON")
    if guess:
        text = f"{path} was read as {guess}. If names look wrong, save it as UTF-8."
        warn(text, "encoding", stacklevel=4)
    return _parse(data.decode(codec), str(path))


def _parse(text: str, name: str) -> object:
    """One JSON value, or a sequence of them, as in GeoJSON with a feature on each line."""
    decoder, values = json.JSONDecoder(strict=False), list[object]()

    def next_after(position: int) -> int:
        return found.start() if (found := _NOT_A_GAP.search(text, position)) else len(text)

    position = next_after(0)
    try:
        while position < len(text) or not values:
            value, end = decoder.raw_decode(text, position)
            values.append(value)
            position = next_after(end)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}, line {error.lineno}, column {error.colno} is not JSON: {error.msg}. "
            "Mend it, or export the layer again as GeoJSON."
        ) from None
    except (RecursionError, ValueError):
        raise InputError(f"{name} is not GeoJSON. Export the layer again as GeoJSON.") from None
    return values[0] if len(values) == 1 else values


def _listed(value: Any, what: str, place: str) -> list[Any]:
    if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
        raise InputError(f"{place}: {what} is {value!r:.60}, but must be a list.")
    return list(value)


def _positions(value: Any, least: int, place: str) -> FloatArray:
    """Rows of longitude and latitude. Heights are dropped."""
    rows = _listed(value, "a list of positions", place)
    for row in rows:
        is_pair = isinstance(row, list | tuple | np.ndarray) and len(row) >= 2
        if not is_pair or not all(isinstance(n, Real) and not isinstance(n, bool) for n in row[:2]):
            raise InputError(
                f"{place}: {row!r:.60} is not a position. Give two numbers, [longitude, latitude]."
            )
        if not (-360 <= row[0] <= 360 and -90 <= row[1] <= 90):
            raise InputError(
                f"{place}: {list(row[:2])!s:.60} is not on the globe. Give degrees on WGS 84, "
                "with longitude first."
            )
    if len(rows) < least:
        raise InputError(f"{place}: {rows!r:.60} has too few positions. Give {least} or more.")
    return np.array([row[:2] for row in rows], float)


def _add_geometry(feature: Feature, geometry: Any, place: str) -> None:
    geometry = getattr(geometry, "__geo_interface__", geometry)
    if geometry is None:  # A feature may have no place.
        return
    kind = geometry.get("type") if isinstance(geometry, Mapping) else None
    if kind == "GeometryCollection":
        for member in _listed(geometry.get("geometries"), '"geometries"', place):
            _add_geometry(feature, member, place)
        return
    if not isinstance(kind, str) or kind.removeprefix("Multi") not in _GEOMETRIES:
        raise InputError(f"{place}: {kind or geometry!r:.60} is not a GeoJSON geometry. {_KINDS}")
    coordinates = _listed(geometry.get("coordinates"), '"coordinates"', place)
    for part in coordinates if kind.startswith("Multi") else [coordinates]:
        if not (part := _listed(part, f"a part of the {kind}", place)):
            continue
        if kind.endswith("Point"):
            feature.points.extend(_positions([part], 1, place))
        elif kind.endswith("Polygon"):
            area = area_on_globe([_positions(ring, 3, place) for ring in part])
            feature.areas.extend(shapely.get_parts(area))
        else:
            feature.lines.extend(line_on_globe(_positions(part, 2, place)))


def _require_degrees(document: Mapping[str, Any], place: str) -> None:
    """GeoJSON of before 2016 may name another system of coordinates."""
    if (system := document.get("crs")) and not _IN_DEGREES.search(str(system)):
        named = system.get("properties", system) if isinstance(system, Mapping) else system
        raise InputError(
            f"{place} has the coordinate system {named!r:.80}. Export it in degrees on WGS 84 "
            "(EPSG:4326)."
        )


def _features(given: Any, place: str) -> Iterator[Feature]:
    given = getattr(given, "__geo_interface__", given)
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InputError(f"{place}: {given!r:.60} is not GeoJSON. {_KINDS}")
    if isinstance(given, Mapping):
        _require_degrees(given, place)
        if given.get("type") != "FeatureCollection":
            is_feature, properties = given.get("type") == "Feature", given.get("properties")
            if is_feature and "geometry" not in given:
                raise InputError(f'{place} has no "geometry". Give it one, or null.')
            feature = Feature([], [], [], properties if isinstance(properties, Mapping) else {})
            _add_geometry(feature, given["geometry"] if is_feature else given, place)
            yield feature
            return
        given = _listed(given.get("features"), '"features"', place)
    for number, member in enumerate(given, 1):
        yield from _features(member, f"{place}, feature {number}")


def read_layer(layer: object) -> list[Feature]:
    """The features of a layer. A string is a file's name, unless it starts with a brace."""
    name = "The layer"
    if isinstance(layer, str) and layer.lstrip().startswith("{"):
        layer = _parse(layer, name)
    elif isinstance(layer, str | os.PathLike):
        name, layer = str(layer), _load(Path(layer))
    try:
        return list(_features(layer, name))
    except RecursionError:
        raise InputError(f"{name} is nested too deeply. Export it again as GeoJSON.") from None
