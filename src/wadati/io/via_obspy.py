"""QuakeML, StationXML, Nordic, NonLinLoc and IMS, through ObsPy."""

import io
import re
import warnings
from collections.abc import Iterator
from typing import Any

from wadati.errors import InputError
from wadati.io.bulletins import PICK_COLUMNS, Bulletin
from wadati.io.rows import Row
from wadati.io.source import Source
from wadati.io.table import Table, table_of

_SIGNS = {
    "XML": rb"\A(\xef\xbb\xbf)?\s*<(\?xml|[\w:]*(quakeml|FDSNStationXML|seiscomp))",
    "NLLOC_HYP": rb"\A\s*NLLOC ",
    "IMS10BULLETIN": rb"(?im)^DATA_TYPE\s+BULLETIN\s+IMS",
    "NORDIC": rb"\A [ \d]{4} [ \d]{4}.[ \d]{4} [ \d.]{4}.{59}[1 ]\r?\n",
}


def field_format(source: Source) -> str | None:
    """ObsPy's name for the format of a file that needs it."""
    return next(
        (name for name, sign in _SIGNS.items() if re.search(sign, source.data[:4000])), None
    )


def _open(source: Source, reader: str) -> Any:
    try:
        import obspy
    except ImportError:
        raise InputError(
            f"{source.name} is in a format that needs ObsPy. Install it with: pip install obspy "
            '(or, in a checkout: pip install ".[obspy]")'
        ) from None
    kind = field_format(source)
    if kind == "XML" and b"<!DOCTYPE" in source.data:
        raise InputError(
            f"{source.name} has a DOCTYPE, which its format does not allow. Remove it."
        )
    options = {"skip_orphan": False} if kind == "IMS10BULLETIN" else {}
    try:
        with warnings.catch_warnings(record=True) as heard:
            warnings.simplefilter("always")
            # Bytes, never a name: ObsPy would take a name for a pattern or an address.
            stream = io.BytesIO(source.data)
            result = getattr(obspy, reader)(
                stream, format=None if kind == "XML" else kind, **options
            )
    except Exception as error:  # Each of ObsPy's readers fails in its own way.
        wanted = "events" if reader == "read_events" else "stations"
        detail = "" if isinstance(error, TypeError) else f" ({error})"
        raise InputError(
            f"ObsPy could not read {wanted} from {source.name}{detail}. Check that it is whole."
        ) from None
    said = (str(item.message) for item in heard if issubclass(item.category, UserWarning))
    source.notes += [f"{source.name}: {text}" for text in dict.fromkeys(said)]
    return result


def _pick_rows(catalog: Any) -> Iterator[list[str]]:
    for index, event in enumerate(catalog):
        origin = event.preferred_origin() or (event.origins[0] if event.origins else None)
        arrivals = {str(arrival.pick_id): arrival for arrival in getattr(origin, "arrivals", ())}
        for pick in event.picks:
            arrival, stream = arrivals.get(str(pick.resource_id)), pick.waveform_id
            weight = getattr(arrival, "time_weight", None)
            nordic = getattr(pick, "extra", {}).get("nordic_pick_weight", {}).get("value")
            if pick.evaluation_status == "rejected" or str(nordic) == "4":
                weight = 0
            codes = [getattr(stream, name, None) for name in ("network_code", "station_code")]
            yield [
                str(index),
                ".".join(filter(None, codes)),
                getattr(arrival, "phase", None) or pick.phase_hint or "",
                str(pick.time or ""),
                "1" if weight is None else f"{min(weight, 1):.6f}",
            ]


def read_bulletin(given: Any) -> Bulletin:
    """From a source, or from an ObsPy ``Catalog``. Rows count its picks from 1."""
    source = given if isinstance(given, Source) else Source("the Catalog", b"")
    catalog = _open(given, "read_events") if given is source else given
    # Formats with no identifiers get random ones from ObsPy, so those events are numbered.
    named = given is not source or field_format(source) == "XML"
    names = [str(event.resource_id if named else n) for n, event in enumerate(catalog, 1)]
    table = table_of(source, PICK_COLUMNS, enumerate(_pick_rows(catalog), 1))
    table.row_word = "pick"
    return Bulletin(table, names)


def read_inventory(given: Any) -> Table:
    """From a source, or from an ObsPy ``Inventory``."""
    source = given if isinstance(given, Source) else Source("the Inventory", b"")
    inventory = _open(given, "read_inventory") if given is source else given

    def rows() -> Iterator[list[str]]:
        for network in inventory:
            for site in network:
                place = [
                    f"{value:.8f}" for value in (site.latitude, site.longitude, site.elevation)
                ]
                epoch = [str(site.start_date or ""), str(site.end_date or "")]
                yield [site.code, network.code, *place, *epoch]

    names = "station", "network", "latitude", "longitude", "elevation_m", "start_time", "end_time"
    numbered: Iterator[Row] = enumerate(rows(), 1)
    table = table_of(source, names, numbered)
    table.row_word = "station"
    return table
