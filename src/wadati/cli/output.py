"""Results on standard output; warnings and progress on standard error."""

import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from wadati.io.records import Record, known, write_csv, write_json


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


class StyleName(StrEnum):
    paper = "paper"
    colour = "colour"


def _figure_path(path: Path | None) -> Path | None:
    if path is not None and path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise typer.BadParameter(f"{path} must end in .png, .svg or .pdf.")
    return path


FormatOption = Annotated[Format, typer.Option("--format", help="How to print the results.")]
StyleOption = Annotated[StyleName, typer.Option("--style", help="The figure's style.")]
FigureOption = Annotated[
    Path | None,
    typer.Option(
        "--figure", metavar="PATH", callback=_figure_path, help="Draw to a .png, .svg or .pdf file."
    ),
]


def printable(text: str) -> str:
    """Text with its control characters spelt out, so that it cannot steer a terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", lambda found: repr(found[0])[1:-1], text)


def warn(message: str, *, prefix: str = "warning") -> None:
    print(f"{prefix}: {printable(message)}", file=sys.stderr)


def print_table(records: Iterable[Record], formats: Mapping[str, str] | None = None) -> None:
    """Aligned columns that are never cut short. ``formats`` gives a key's number format."""
    from rich.cells import cell_len

    rows = [known(record) for record in records]
    if not rows:
        return
    columns = []
    for key in rows[0]:
        values, spec = [row[key] for row in rows], (formats or {}).get(key, ".6g")
        numeric = any(isinstance(value, int | float) for value in values)
        texts = [key] + [
            "-" if v is None else format(v, spec) if isinstance(v, float) else printable(str(v))
            for v in values
        ]
        width = max(map(cell_len, texts))
        pads = [" " * (width - cell_len(text)) for text in texts]
        columns.append([p + t if numeric else t + p for p, t in zip(pads, texts, strict=True)])
    for line in zip(*columns, strict=True):
        print("  ".join(line).rstrip())


def print_records(
    records: Iterable[Record], form: str, formats: Mapping[str, str] | None = None
) -> None:
    """Print rows as ``table``, ``json`` or ``csv``."""
    if form == "table":
        print_table(records, formats)
    else:
        (write_json if form == "json" else write_csv)(records, sys.stdout)


@contextmanager
def progress(title: str, total: int) -> Iterator[Callable[[int], None]]:
    """Yield a function that advances a bar on a terminal, and does nothing elsewhere."""
    if not sys.stderr.isatty():
        yield lambda count: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(title, total=total)
        yield lambda count: bar.advance(task, count)
