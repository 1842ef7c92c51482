"""The options and the data that ``wadati lesson`` and ``wadati worksheet`` share."""

from enum import StrEnum
from typing import Annotated

from typer import Argument, Option

from wadati.cli.commands.locate import _catalogue, _option
from wadati.cli.output import warn
from wadati.errors import InputError
from wadati.hypocentre import Event

KANTO_K_KM_S = 8.26
"""The coefficient with which Wadati (1925) located the three-station Kanto events."""


class Language(StrEnum):
    en = "en"
    ja = "ja"


FileArgument = Annotated[
    str | None, Argument(metavar="[FILE]", help="An S-P table or picks; - for standard input.")
]
StationsOption = Annotated[str | None, _option("--stations", "FILE", "Positions for picks.")]
ExampleOption = Annotated[str | None, _option("--example", "NAME", "gifu-1925 or kanto-1925.")]
EventOption = Annotated[str | None, _option("--event", "ID", "Use this event of the data.")]
UseOption = Annotated[str | None, _option("--use", "A,B,C", "Use only these stations.")]
KOption = Annotated[float | None, _option("--k", "K", "Distance per second of S-P, in km/s.")]
LanguageOption = Annotated[Language, Option("--lang", help="English or Japanese.")]


def chosen_events(
    file: str | None, stations: str | None, example: str | None, event: str | None, use: str | None
) -> list[Event]:
    """The events asked for; none if no data was given."""
    if file is None and example is None:
        for name, value in (("--stations", stations), ("--event", event), ("--use", use)):
            if value is not None:
                raise InputError(f"{name} needs data. Give a FILE or an --example.")
        return []
    events = list(_catalogue(file, stations, example, event))
    if use is None:
        return events
    if len(events) > 1:
        raise InputError("--use picks the stations of one event. Name it with --event.")
    return [events[0].select(*(name.strip() for name in use.split(",")))]


def coefficient(k: float | None, example: str | None) -> float | None:
    if k is None and example == "kanto-1925":
        warn(f"Using Wadati's k = {KANTO_K_KM_S} km/s. Change it with --k.", prefix="note")
        return KANTO_K_KM_S
    return k
