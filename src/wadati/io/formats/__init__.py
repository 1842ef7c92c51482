"""The field's file formats. Each has a file here, and a place in :data:`FORMATS`."""

from collections.abc import Iterator
from contextlib import contextmanager

from wadati.errors import InputError
from wadati.io.formats import (
    hypodd,
    ims,
    nonlinloc_control,
    nonlinloc_picks,
    nordic,
    quakeml,
    station0,
    stationxml,
    unsupported,
)
from wadati.io.formats.base import Format
from wadati.io.source import Source

FORMATS = (
    stationxml.FORMAT,
    quakeml.FORMAT,
    quakeml.OTHER_XML,
    ims.FORMAT,
    nordic.FORMAT,
    nonlinloc_picks.FORMAT,
    nonlinloc_control.FORMAT,
    station0.FORMAT,
    hypodd.PHASES,
    hypodd.STATIONS,
)
"""The first that matches a file reads it. A file that none matches is read as a table."""


def format_of(source: Source) -> Format | None:
    """The format of a file, told from its content; None for a table."""
    if source.is_workbook:
        return None
    return next((form for form in FORMATS if form.matches(source)), None)


@contextmanager
def reading(source: Source, content: str, found: Format | None) -> Iterator[None]:
    """Report what a reader noted. If it fails on a file of another kind, name that kind instead.

    ``content`` is what was wanted: ``picks``, ``stations`` or ``model``.
    """
    try:
        yield
    except InputError:
        if found is not None and getattr(found, content):
            raise
        if advice := unsupported.advice(source):
            raise InputError(f"{source.name} {advice}") from None
        if found is None or not found.is_distinctive:
            raise
        places = {"picks": "as the FILE", "stations": "with --stations", "model": "with --model"}
        uses = " or ".join(place for held, place in places.items() if getattr(found, held))
        raise InputError(
            f"{source.name} is {found.name}, and holds no {content}. Give it {uses}."
        ) from None
    source.report()
