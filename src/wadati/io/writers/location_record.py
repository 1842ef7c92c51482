"""A location under the keys that every output format shares."""

from typing import Any

from wadati.hypocentre import Location
from wadati.hypocentre.locators.results import details_of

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


def flat_record(location: Location) -> dict[str, Any]:
    """The same with no residuals and nothing nested, for CSV and GeoJSON."""
    row = record(location, residuals=False)
    construction = row.pop("construction")
    return row | {f"construction_{key}": value for key, value in construction.items()}
