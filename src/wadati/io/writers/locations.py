"""Write locations as JSON, CSV, GeoJSON or QuakeML."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, TextIO

from wadati._core.files import atomic_path
from wadati._core.types import PathLike
from wadati.errors import InputError
from wadati.hypocentre import Location
from wadati.hypocentre.locating.result import details_of
from wadati.io.writers.quakeml import write_quakeml
from wadati.io.writers.records import write_csv, write_json

_SUFFIXES = {
    ".json": "json",
    ".csv": "csv",
    ".geojson": "geojson",
    ".xml": "quakeml",
    ".quakeml": "quakeml",
}
_MEASURES = (
    "depth_km",
    "k_km_s",
    "vs_km_s",
    "rms_s",
    "n_stations",
    "x_error_km",
    "y_error_km",
    "depth_error_km",
    "k_error_km_s",
    "gap_deg",
    "confidence",
)


def record(location: Location, *, residuals: bool = True) -> dict[str, Any]:
    """A location under the keys of the JSON output."""
    details, time = details_of(location), location.origin_time
    major, minor, azimuth = details.ellipse_axes or (None, None, None)
    least, most = location.depth_interval_km or (None, None)
    position = ("latitude", "longitude") if details.readings.geographic else ("x_km", "y_km")
    result = {
        "event": location.name,
        "status": location.status,
        **{key: getattr(location, key) for key in (*position, *_MEASURES)},
        "semi_major_km": major,
        "semi_minor_km": minor,
        "ellipse_azimuth_deg": azimuth,
        "depth_min_km": least,
        "depth_max_km": most,
        "origin_time": time and time.isoformat(timespec="milliseconds").replace("+00:00", "Z"),
        "origin_s": location.origin_s,
        "vp_vs": location.vp_vs,
        "bad_picks": list(location.bad_picks),
        "message": location.message,
        "warnings": list(location.warnings),
        "construction": details.construction,
    }
    if residuals:
        result["residuals"] = [residual._asdict() for residual in location.residuals]
    return result


def _flat(location: Location) -> dict[str, Any]:
    row = record(location, residuals=False)
    construction = row.pop("construction")
    return row | {f"construction_{key}": value for key, value in construction.items()}


def _feature(location: Location) -> dict[str, Any]:
    point = {"type": "Point", "coordinates": [location.longitude, location.latitude]}
    geometry = point if location.status == "ok" else None
    return {"type": "Feature", "geometry": geometry, "properties": _flat(location)}


def require_degrees(geographic: bool, form: str) -> None:
    if form in ("geojson", "quakeml") and not geographic:
        raise InputError(
            f"{form} needs latitude and longitude, but the stations are in km. Choose json or csv."
        )


def write_to(stream: TextIO, locations: Iterable[Location], form: str) -> None:
    def checked(location: Location) -> Location:
        require_degrees(details_of(location).readings.geographic, form)
        return location

    if form == "json":
        write_json(map(record, locations), stream)
    elif form == "csv":
        write_csv(map(_flat, locations), stream)
    elif form == "geojson":
        stream.write('{"type": "FeatureCollection", "features": ')
        write_json(map(_feature, map(checked, locations)), stream)
        stream.write("}\n")
    else:
        write_quakeml(map(checked, locations), stream)


def format_of(path: PathLike) -> str | None:
    return _SUFFIXES.get(Path(path).suffix.lower())


def write_locations(
    locations: Location | Iterable[Location], path: PathLike, *, format: str | None = None
) -> None:
    """Write ``json``, ``csv``, ``geojson`` or ``quakeml``, whole or not at all.

    Without ``format``, the suffix tells: .json, .csv, .geojson, or .xml for QuakeML.
    """
    form = format or format_of(path)
    if form is None or form not in _SUFFIXES.values():
        raise InputError(
            f"Cannot tell how to write {path}. Give format: json, csv, geojson or quakeml."
        )
    with atomic_path(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as stream:
        write_to(stream, [locations] if isinstance(locations, Location) else locations, form)
