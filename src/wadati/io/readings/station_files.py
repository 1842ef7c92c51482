"""Open the station files that the user gave: paths, folders, or ObsPy inventories."""

import os
from collections.abc import Iterable
from pathlib import Path

from wadati._core.notices import listed, warn
from wadati._core.types import PathLike
from wadati.errors import InputError
from wadati.io import formats
from wadati.io.formats import stationxml, tabular
from wadati.io.formats.base import StationList
from wadati.io.formats.via_obspy import Inventory
from wadati.io.input_file import InputFile, read_input

StationFiles = PathLike | Inventory | Iterable[PathLike | Inventory]


def read_station_files(given: StationFiles, encoding: str | None) -> list[StationList]:
    """The stations of one path, folder or ``Inventory``, or of a list of them."""
    if isinstance(given, Inventory):
        return [stationxml.from_inventory(InputFile("the Inventory", b""), given)]
    if isinstance(given, str | os.PathLike):
        is_folder = str(given) != "-" and os.path.isdir(given)  # noqa: PTH112  It never raises.
        return _read_folder(Path(given), encoding) if is_folder else [_read_file(given, encoding)]
    items = list(given) if isinstance(given, Iterable) and not isinstance(given, bytes) else []
    if not items:
        raise InputError(
            f"stations is {given!r:.60}, but must be a path, an ObsPy Inventory, or a list of them."
        )
    return [stations for item in items for stations in read_station_files(item, encoding)]


def _read_file(path: PathLike, encoding: str | None) -> StationList:
    return formats.read(read_input(path, encoding), "stations", tabular.read_stations)


def _read_folder(folder: Path, encoding: str | None) -> list[StationList]:
    """Every file that lists stations. Hidden files and inner folders are passed over."""
    try:
        paths = sorted(p for p in folder.iterdir() if p.is_file() and not p.name.startswith("."))
    except OSError as error:
        raise InputError(f"Cannot read {folder}: {error.strerror}. Check the path.") from None
    lists, refusals = [], {}
    for path in paths:
        try:
            lists.append(_read_file(path, encoding))
        except InputError as error:
            refusals[path.name] = str(error)
    reason = next(iter(refusals.values()), "It is empty.")
    if not lists:
        raise InputError(f"The folder {folder} has no station file. {reason}")
    if refusals:
        text = f"In {folder}, these gave no stations: {listed(list(refusals))}. {reason}"
        warn(text, "unread-file")
    return lists
