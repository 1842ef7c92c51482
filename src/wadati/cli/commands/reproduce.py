"""``wadati reproduce``: the papers' values recomputed, their figures, and a report."""

from collections import Counter
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from wadati.cli import options
from wadati.cli.output import print_records, progress, warn
from wadati.cli.overwrite_check import check_files

_NUMBERS = ("  printed", " computed", "tolerance")


def command(
    out: Annotated[Path, Option(metavar="DIR", help="The folder for the figures and report.html.")],
    paper: Annotated[
        str | None,
        Argument(
            metavar="[PAPER]",
            help="wadati-1925, honma-1941, sagisaka-takehana-1935, kawasumi-honma-1935 or "
            "masatsuka-1949; by default all five.",
        ),
    ] = None,
    form: options.FormatOption = options.Format.table,
) -> None:
    """Recompute the source papers and redraw their figures.

    Each printed value agrees, agrees-as-read (after a stated correction of the text) or differs.
    Differences are findings, so the exit status stays 0.
    """
    from wadati.papers import catalogue, comparison, report, reproduction

    names = catalogue.chosen(paper)
    check_files(reads=[], writes={"--out": reproduction.paths(names, out)}, prints_results=True)
    with progress("Reproducing", reproduction.count_steps(names)) as advance:
        items = reproduction.write(names, out, advance)
    if form == options.Format.table:
        rows = [
            {"paper": item.paper, "item": item.item}
            | {key: text.rjust(9) for key, text in zip(_NUMBERS, report.shown(item), strict=True)}
            | {"unit": item.unit, "status": item.status}
            for item in items
        ]
        print_records(rows, form)
    else:
        print_records(map(asdict, items), form)
    counts = Counter(item.status for item in items)
    told = ", ".join(f"{counts[status]} {status}" for status in comparison.STATUSES)
    warn(
        f"{told}. The notes and figures are in {out / reproduction.REPORT}",
        prefix=f"{len(items)} items",
    )
