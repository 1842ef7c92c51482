"""The options and the data that ``wadati lesson`` and ``wadati worksheet`` share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Option

from wadati.cli.output import warn
from wadati.cli.selection import Selection
from wadati.errors import InputError
from wadati.hypocentre import Event
from wadati.hypocentre.observations.events import readings_of

KANTO_K_KM_S = 8.26
"""The coefficient with which Wadati (1925) located the three-station Kanto events."""


class Language(StrEnum):
    en = "en"
    ja = "ja"


LanguageOption = Annotated[Language, Option("--lang", help="English or Japanese.")]


def chosen_events(data: Selection) -> list[Event]:
    """The events asked for; none if no data was given."""
    if data.file is None and data.example is None:
        needing_data = {
            "--stations": data.stations or None,
            "--event": data.event,
            "--use": data.use,
        }
        for name, value in needing_data.items():
            if value is not None:
                raise InputError(f"{name} needs data. Give a FILE or an --example.")
        return []
    events = list(data.catalogue())
    if events[0].name == "event" and data.file not in (None, "-"):  # A handout names its data.
        readings_of(events[0]).names = [Path(data.file or "").stem]
    return events


def coefficient(k: float | None, example: str | None) -> float | None:
    if k is None and example == "kanto-1925":
        warn(f"Using Wadati's k = {KANTO_K_KM_S} km/s. Change it with --k.", prefix="note")
        return KANTO_K_KM_S
    return k
