"""Locations for a person to read."""

from collections.abc import Sequence
from typing import Any

from wadati._core.text import printable
from wadati.cli.output import print_table
from wadati.hypocentre import Location
from wadati.hypocentre.locators.results import details_of
from wadati.io.writers.location_record import record

_FORMATS = dict.fromkeys(["latitude", "longitude"], ".4f") | {
    "gap_deg": ".0f",
    "residual_s": "+.2f",
}
_NUMBERS = "latitude", "longitude", "x_km", "y_km", "depth_km", "k_km_s", "vs_km_s"


def _print(rows: list[dict[str, Any]]) -> None:
    print_table(rows, {key: _FORMATS.get(key, ".2f") for key in rows[0]})


def _answers(location: Location) -> list[dict[str, Any]]:
    """The best fit and the construction, one above the other."""
    fit, constructed = record(location, residuals=False), details_of(location).construction
    constructed = constructed | {"n_stations": len(constructed["stations"])}
    keys = [key for key in _NUMBERS if key in constructed] + ["rms_s", "n_stations", "status"]
    answers = {"best fit": fit, "construction": constructed}
    return [{"answer": name} | {key: row.get(key) for key in keys} for name, row in answers.items()]


def _details(location: Location) -> list[str]:
    lines, level = [], f"{100 * location.confidence:g}%"
    if stations := details_of(location).construction["stations"]:
        lines.append(f"Construction from {', '.join(stations)}")
    if location.status != "ok":
        return lines
    errors = {
        "east {:.2f} km": location.x_error_km,
        "north {:.2f} km": location.y_error_km,
        "depth {:.2f} km": location.depth_error_km,
        "k {:.2f} km/s": location.k_error_km_s,
    }
    told = [text.format(value) for text, value in errors.items() if value is not None]
    lines.append(f"Standard errors: {', '.join(told)}")
    if (ellipse := location.ellipse) and (depths := location.depth_interval_km):
        lines.append(
            f"{level} ellipse: semi-axes {ellipse.semi_major_km:.2f} and "
            f"{ellipse.semi_minor_km:.2f} km, azimuth {ellipse.azimuth_deg:.0f}°"
        )
        lines.append(f"{level} depth interval: {depths[0]:.2f} to {depths[1]:.2f} km")
    lines.append(f"Azimuthal gap: {location.gap_deg:.0f}°")
    if location.origin_time is not None:
        lines.append(f"Origin time: {record(location, residuals=False)['origin_time']}")
    if location.origin_s is not None:
        lines.append(f"Origin time: {location.origin_s:.2f} s on the picks' clock")
    if location.vp_vs is not None:
        lines.append(f"vp/vs from the Wadati diagram: {location.vp_vs:.3f}")
    return lines


def print_locations(locations: Sequence[Location]) -> None:
    """Two rows for each event. A single event also gets its errors and residuals."""
    if len(locations) > 1:
        _print([{"event": one.name} | row for one in locations for row in _answers(one)])
        return
    (location,) = locations
    print(printable(location.name), end="\n\n")
    _print(_answers(location))
    print("", *map(printable, _details(location)), sep="\n")
    if location.residuals:
        print()
        _print(
            [one._asdict() | {"used": "yes" if one.used else "no"} for one in location.residuals]
        )
