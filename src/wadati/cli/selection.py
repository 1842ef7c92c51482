"""The options with which a command is told its events and stations."""

import re
from dataclasses import dataclass
from enum import StrEnum
from typing import Annotated, Any

from typer import Argument, Option

from wadati.errors import InputError
from wadati.hypocentre import Catalogue
from wadati.hypocentre.observations.events import checked_readings
from wadati.io.events import load_example, read_events


def option(name: str, metavar: str, text: str) -> Any:
    return Option(name, metavar=metavar, help=text, show_default=False)


FileArgument = Annotated[
    str | None, Argument(metavar="[FILE]", help="An S-P table or picks; - for standard input.")
]
StationsOption = Annotated[
    list[str] | None,
    option("--stations", "PATH", "Positions for picks: a file or a folder. May be repeated."),
]
ExampleOption = Annotated[str | None, option("--example", "NAME", "gifu-1925 or kanto-1925.")]
EventOption = Annotated[str | None, option("--event", "ID", "Use this event of the data.")]
UseOption = Annotated[str | None, option("--use", "A,B,C", "Use only these stations.")]
KOption = Annotated[float | None, option("--k", "K", "Distance per second of S-P, in km/s.")]


class ElevationUnit(StrEnum):
    m = "m"
    km = "km"
    ft = "ft"


ElevationUnitOption = Annotated[
    ElevationUnit | None,
    Option("--elevation-unit", help="Of elevations whose file states none. [default: m]"),
]


@dataclass(frozen=True)
class Selection:
    """The values of those options."""

    file: str | None
    stations: list[str] | None
    example: str | None
    event: str | None
    use: str | None
    encoding: str | None
    elevation_unit: str | None

    def catalogue(self) -> Catalogue:
        """The events that they ask for."""
        catalogue = self._all_events()
        if self.event is None and self.use is None:
            return catalogue
        if self.event is None and len(catalogue) > 1:
            raise InputError("--use picks the stations of one event. Name it with --event.")
        chosen = catalogue[0 if self.event is None else self.event]
        checked_readings(chosen)
        names = [name.strip() for name in re.split("[,，、]", self.use)] if self.use else []
        return Catalogue([chosen.select(*names) if names else chosen])

    def _all_events(self) -> Catalogue:
        if self.example is not None and self.file is None:
            if self.stations:
                raise InputError("An example has its own stations. Leave out --stations.")
            return load_example(self.example)
        if self.file is None or self.example is not None:
            raise InputError("Give either a FILE or an example, such as --example gifu-1925.")
        return read_events(
            self.file,
            stations=list(dict.fromkeys(self.stations or ())) or None,
            encoding=self.encoding,
            elevation_unit=self.elevation_unit,
        )
