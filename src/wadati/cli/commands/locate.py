"""``wadati locate``."""

import sys
from collections import Counter
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer
from typer import Argument, Option

import wadati
from wadati.cli.location_table import print_locations
from wadati.cli.output import FigureOption, StyleName, StyleOption, progress, warn
from wadati.errors import InputError
from wadati.hypocentre import Catalogue, Location, locate_catalogue
from wadati.io.events import load_example, read_events
from wadati.io.locations import format_of, require_degrees, write_locations, write_to

_MOST_MESSAGES = 20


class Form(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"
    geojson = "geojson"
    quakeml = "quakeml"


def _option(name: str, metavar: str, text: str) -> Any:
    return Option(name, metavar=metavar, help=text, show_default=False)


def command(
    file: Annotated[
        str | None, Argument(metavar="[FILE]", help="An S-P table or picks; - for standard input.")
    ] = None,
    stations: Annotated[str | None, _option("--stations", "FILE", "Positions for picks.")] = None,
    example: Annotated[str | None, _option("--example", "NAME", "gifu-1925 or kanto-1925.")] = None,
    event: Annotated[str | None, _option("--event", "ID", "Locate only this event.")] = None,
    k: Annotated[
        float | None,
        _option("--k", "K", "Distance per second of S-P, in km/s. Found if not given."),
    ] = None,
    vp: Annotated[
        float | None, _option("--vp", "SPEED", "P speed in km/s, to get the S speed.")
    ] = None,
    model: Annotated[
        str | None, _option("--model", "MODEL", "Fit in this 1-D model: a file or a name.")
    ] = None,
    error: Annotated[
        float | None,
        _option("--pick-error", "SECONDS", "Standard error of a reading. Estimated if not given."),
    ] = None,
    confidence: Annotated[float, Option(help="Level of the ellipse and depth interval.")] = 0.95,
    robust: Annotated[bool, Option(help="Find bad picks, and give them no weight.")] = True,
    figure: FigureOption = None,
    style: StyleOption = StyleName.paper,
    form: Annotated[Form | None, Option("--format", help="[default: table, or by --out]")] = None,
    out: Annotated[
        Path | None, _option("--out", "PATH", "Write the results here, whole or not at all.")
    ] = None,
) -> None:
    """Locate earthquakes by Wadati's construction and by least squares."""
    catalogue = _catalogue(file, stations, example, event)
    kind = form or (out and format_of(out)) or "table"
    if out is not None and kind == "table":
        raise InputError(
            f"Cannot tell how to write {out}. Add --format json, csv, geojson or quakeml."
        )
    for given in (file, stations, model):
        if out and given and Path(given).resolve() == out.resolve():
            raise InputError(f"--out {out} would overwrite an input. Choose another name.")
    require_degrees(catalogue._readings.geographic, kind)
    medium = wadati.load_model(model) if model else None
    results = locate_catalogue(
        catalogue, k=k, vp=vp, model=medium, error_s=error, confidence=confidence, robust=robust
    )
    if medium is None:
        _report_unpaired(catalogue)
    tally = _Tally(len(catalogue), figure is not None)
    with progress("Locating", len(catalogue)) as advance:
        watched = tally.watch(results, advance)
        if out is not None:
            write_locations(watched, out, format=kind)
        elif kind != "table" and not sys.stdout.isatty():
            write_to(sys.stdout, watched, kind)
        else:  # Keep the bar and the results apart on a terminal.
            tally.held = list(watched)
    if kind == "table":
        print_locations(tally.held)
    elif tally.held:
        write_to(sys.stdout, tally.held, kind)
    tally.report()
    if figure is not None:
        tally.draw(figure, style)
    if not tally.statuses["ok"]:
        raise typer.Exit(1)


def _catalogue(
    file: str | None, stations: str | None, example: str | None, event: str | None
) -> Catalogue:
    if (file is None) == (example is None):
        raise InputError(
            "Give either a FILE or an example, as in: wadati locate --example gifu-1925"
        )
    if example is not None and stations is not None:
        raise InputError("An example has its own stations. Leave out --stations.")
    catalogue = (
        load_example(example) if example is not None else read_events(file, stations=stations)
    )
    if event is None:
        return catalogue
    catalogue[event]._checked()
    return Catalogue([catalogue[event]])


def _report_unpaired(catalogue: Catalogue) -> None:
    if count := np.isnan(catalogue._readings.sp_s).sum():
        warn(f"{count:,} station readings have no S-P time, and are used only with --model.")


class _Tally:
    """Counts locations as they pass, and keeps what the messages and the figure need."""

    def __init__(self, total: int, drawing: bool) -> None:
        self.total, self.warned = total, 0
        self.statuses: Counter[str] = Counter()
        self.messages: list[tuple[bool, str]] = []
        self.held: list[Location] = []
        self.gathered = None
        if drawing and total > 1:
            from wadati.figures.catalogue import Gathered

            self.gathered = Gathered()

    def watch(self, results: Iterator[Location], advance: Any) -> Iterator[Location]:
        for location in results:
            self.last, failed = location, location.status != "ok"
            self.statuses[location.status] += 1
            self.warned += bool(location.warnings)
            if failed and self.statuses.total() - self.statuses["ok"] <= _MOST_MESSAGES:
                self.messages.append((True, f"{location.name}: {location.message}"))
            if self.total <= _MOST_MESSAGES:
                self.messages += [(False, f"{location.name}: {text}") for text in location.warnings]
            if self.gathered is not None:
                self.gathered.add(location)
            advance(1)
            yield location

    def report(self) -> None:
        for failed, text in self.messages:
            warn(text, prefix="not located" if failed else "warning")
        if self.total > _MOST_MESSAGES:
            counts = ", ".join(
                f"{count:,} {status}" for status, count in self.statuses.most_common()
            )
            text = f"{counts}; {self.warned:,} with warnings. JSON and CSV hold every message."
            warn(text, prefix=f"{self.total:,} events")

    def draw(self, path: Path, style: str) -> None:
        from wadati.figures import plot_location, save
        from wadati.figures.catalogue import plot_gathered

        if self.gathered is None:
            save(plot_location(self.last, style=style), path, close=True)
        else:
            save(plot_gathered(self.gathered, ax=None, style=style), path, close=True)
