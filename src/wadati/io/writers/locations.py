"""Write locations in any of the formats in :data:`WRITERS`."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple, TextIO

from wadati._core.files import atomic_path
from wadati._core.types import PathLike
from wadati.errors import InputError
from wadati.hypocentre import Location
from wadati.hypocentre.locators.results import details_of
from wadati.io.writers.geojson import write_geojson
from wadati.io.writers.location_record import flat_record, record
from wadati.io.writers.quakeml import write_quakeml
from wadati.io.writers.records import write_csv, write_json


class Writer(NamedTuple):
    write: Callable[[Iterable[Location], TextIO], None]
    suffixes: tuple[str, ...]
    needs_degrees: bool = False


WRITERS = {
    "json": Writer(lambda found, stream: write_json(map(record, found), stream), (".json",)),
    "csv": Writer(lambda found, stream: write_csv(map(flat_record, found), stream), (".csv",)),
    "geojson": Writer(write_geojson, (".geojson",), needs_degrees=True),
    "quakeml": Writer(write_quakeml, (".xml", ".quakeml"), needs_degrees=True),
}


def require_degrees(geographic: bool, form: str) -> None:
    """Refuse positions in km for a format that holds only latitude and longitude."""
    if form in WRITERS and WRITERS[form].needs_degrees and not geographic:
        raise InputError(
            f"{form} needs latitude and longitude, but the stations are in km. Choose json or csv."
        )


def write_to(stream: TextIO, locations: Iterable[Location], form: str) -> None:
    """Write locations as they come."""

    def checked(location: Location) -> Location:
        require_degrees(details_of(location).readings.geographic, form)
        return location

    writer = WRITERS[form]
    writer.write(map(checked, locations) if writer.needs_degrees else locations, stream)


def format_of(path: PathLike) -> str | None:
    """The format that a path's suffix stands for, if any."""
    suffix = Path(path).suffix.lower()
    return next((form for form, writer in WRITERS.items() if suffix in writer.suffixes), None)


def write_locations(
    locations: Location | Iterable[Location], path: PathLike, *, format: str | None = None
) -> None:
    """Write locations to a file, whole or not at all.

    Parameters
    ----------
    locations : Location or iterable of Location
        They are written one at a time, so the result of ``locate_catalogue`` need not be kept.
    path : path
        The file. Missing folders are created.
    format : {"json", "csv", "geojson", "quakeml"}, optional
        By default the suffix tells: .json, .csv, .geojson, or .xml for QuakeML.

    Raises
    ------
    InputError
        If the format is unknown, if it needs degrees and the stations are in km, or if the file
        cannot be written.

    Examples
    --------
    >>> import pathlib, tempfile, wadati
    >>> location = wadati.locate(wadati.load_example("gifu-1925")[0])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_locations(location, pathlib.Path(folder, "gifu.csv"))
    ...     print(pathlib.Path(folder, "gifu.csv").read_text())
    event,status,latitude,longitude,depth_km,...
    gifu-1925,ok,35.45...
    """
    form = format or format_of(path)
    if form is None or form not in WRITERS:
        raise InputError(
            f"Cannot tell how to write {path}. Give format: json, csv, geojson or quakeml."
        )
    with atomic_path(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as stream:
        write_to(stream, [locations] if isinstance(locations, Location) else locations, form)
