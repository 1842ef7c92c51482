"""The options with which a command is told its events and stations."""

import re
from typing import Annotated, Any

from typer import Argument, Option

from wadati.errors import InputError
from wadati.hypocentre import Catalogue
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


def chosen_catalogue(
    file: str | None,
    stations: list[str] | None,
    example: str | None,
    event: str | None,
    use: str | None,
) -> Catalogue:
    """The events that those options ask for."""
    if (file is None) == (example is None):
        raise InputError("Give either a FILE or an example, such as --example gifu-1925.")
    if example is not None and stations:
        raise InputError("An example has its own stations. Leave out --stations.")
    paths = list(dict.fromkeys(stations or ()))
    given = paths[0] if len(paths) == 1 else paths or None
    catalogue = read_events(file, stations=given) if example is None else load_example(example)
    if event is None and use is None:
        return catalogue
    if event is None and len(catalogue) > 1:
        raise InputError("--use picks the stations of one event. Name it with --event.")
    chosen = catalogue[0 if event is None else event]
    chosen._checked()
    names = [name.strip() for name in re.split("[,，、]", use)] if use else []
    return Catalogue([chosen.select(*names) if names else chosen])
