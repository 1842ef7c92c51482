"""Open XML with ObsPy, which is an optional dependency."""

import io
import re
import warnings
from typing import Any, Protocol, runtime_checkable

from wadati.errors import InputError
from wadati.io.input_file import InputFile


@runtime_checkable
class Catalog(Protocol):
    """``obspy.Catalog``, known without importing ObsPy."""

    events: list[Any]


@runtime_checkable
class Inventory(Protocol):
    """``obspy.Inventory``, likewise."""

    networks: list[Any]


def xml_root(source: InputFile) -> str | None:
    """The name of an XML file's first element, without its prefix; None for any other file."""
    text = "\n".join(source.head).lstrip()
    found = re.match(
        r"(?:(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>]*>)\s*)*+<(?:\w+:)?(\w+)", text, re.S
    )
    return found[1] if found else None


def read_with_obspy(source: InputFile, reader: str) -> Any:
    """What ``obspy.read_events`` or ``obspy.read_inventory`` makes of a file."""
    try:
        import obspy
    except ImportError:
        raise InputError(
            f"{source.name} is in a format that needs ObsPy. Install it with: pip install obspy "
            '(or, in a checkout: pip install ".[obspy]")'
        ) from None
    if b"<!DOCTYPE" in source.data.replace(b"\0", b""):
        raise InputError(
            f"{source.name} has a DOCTYPE, which its format does not allow. Remove it."
        )
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            # Bytes, never a name: ObsPy would take a name for a pattern or an address.
            result = getattr(obspy, reader)(io.BytesIO(source.data.lstrip(b" \t\r\n")))
    except Exception as error:  # Each of ObsPy's readers fails in its own way.
        wanted = "events" if reader == "read_events" else "stations"
        detail = "" if isinstance(error, TypeError) else f" ({error})"
        raise InputError(
            f"ObsPy could not read {wanted} from {source.name}{detail}. Check that it is whole."
        ) from None
    for item in caught:
        if issubclass(item.category, UserWarning):
            source.note_each("obspy", f"{source.name}: {item.message}")
    return result
