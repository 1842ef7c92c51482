"""``wadati draw``."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from wadati._core.figure_formats import FIGURE_FORMATS
from wadati._core.notices import listed
from wadati._core.text import printable
from wadati.cli import options
from wadati.cli.figure_output import FigureOutput
from wadati.cli.output import warn
from wadati.cli.overwrite_check import check_files
from wadati.errors import InputError

if TYPE_CHECKING:
    from wadati.geometry import Sketch

_SUFFIXES = *FIGURE_FORMATS, ".gif", ".tex", ".ggb", ".html"

_Moves = dict[str, float | tuple[float, ...]]


def _moves(texts: list[str]) -> _Moves:
    """New values by name. A name may itself hold an equals sign, since no number does."""
    moves: _Moves = {}
    for text in texts:
        name, _, given = text.rpartition("=")
        try:
            numbers = tuple(map(float, given.strip(" ()[]").replace("−", "-").split(",")))
        except ValueError:
            numbers = ()
        if not (name and len(numbers) in (1, 2) and all(map(math.isfinite, numbers))):
            raise InputError(
                f"--move {text} must be NAME=X,Y for a point or NAME=VALUE for a number, with "
                "finite numbers, as in --move A=2,-1.5."
            )
        value = numbers if len(numbers) == 2 else numbers[0]
        if moves.setdefault(name, value) != value:
            raise InputError(f"--move gives {name} two different values. Keep one.")
    return moves


def _moved(sketch: "Sketch", moves: _Moves) -> "Sketch":
    """The sketch with its moves made, in floats."""
    from wadati.geometry.sketch.rounding import in_floats
    from wadati.geometry.sketch.sketch import recording_of, sketch_of

    moves = {name if name in sketch else name.strip(): value for name, value in moves.items()}
    places = recording_of(sketch).presentation.names
    # In the order of the steps, so that a point slides on its shape as that is moved.
    for name in sorted(moves, key=lambda name: places.get(name, -1)):
        try:
            sketch = sketch.moved({name: moves[name]})
        except InputError as error:
            raise InputError(f"--move {name}: {error}") from None
    return sketch_of(in_floats(recording_of(sketch)))


def _warn_of_missing(sketch: "Sketch") -> None:
    if missing := [name for name in sketch if not sketch[name].exists]:
        first, *others = missing
        likewise = f" Likewise {listed(others)}." if others else ""
        warn(f"{first} does not exist, so it is not drawn. {sketch[first].message}{likewise}")


def command(
    file: Annotated[
        str, Argument(metavar="SKETCH.json", help="From write_sketch; - for standard input.")
    ],
    out: Annotated[Path, Option(metavar="PATH", help=f"Ends in {', '.join(_SUFFIXES)}.")],
    move: Annotated[
        list[str] | None,
        Option(metavar="NAME=X,Y", help="Move a free point, or NAME=VALUE. May be repeated."),
    ] = None,
    steps: Annotated[
        int | None, Option(metavar="N", min=1, help="Draw only the first N steps of a picture.")
    ] = None,
    style: Annotated[
        options.StyleName | None, Option(help="Of a picture. [default: paper; colour for .gif]")
    ] = None,
    columns: options.ColumnsOption = None,
    no_title: options.NoTitleOption = False,
    text: options.TextOption = None,
    lang: options.LanguageOption = options.Language.en,
) -> None:
    """Draw a stored sketch, animate it, or export it to TikZ, GeoGebra or a web page."""
    if (suffix := out.suffix.lower()) not in _SUFFIXES:
        raise InputError(f"--out {out} must end in {', '.join(_SUFFIXES[:-1])} or {_SUFFIXES[-1]}.")
    moves = _moves(move or [])
    check_files(reads=[file], writes={"--out": out}, prints_results=False)
    import wadati

    sketch = _moved(wadati.read_sketch(file), moves)
    _warn_of_missing(sketch)
    if steps is not None and suffix not in FIGURE_FORMATS:
        warn(f"--steps was not used, since a {suffix} file has every step.")
    picture = FigureOutput(out if suffix in FIGURE_FORMATS else None, columns, no_title, text)
    picture.warn_of_unused(f"a {suffix} file is not a still picture")
    if suffix in FIGURE_FORMATS:
        from wadati.figures import plot_sketch

        picture.save(plot_sketch(sketch, style=style or "paper", steps=steps, lang=lang.value))
    elif suffix == ".gif":
        from wadati.teaching import save_animation

        save_animation(sketch, out, lang=lang.value, style=style or "colour")
    else:
        if style is not None:
            warn(f"--style was not used, since a {suffix} file has only one.")
        wadati.write_sketch(sketch, out, lang=lang.value)
    print(printable(str(out)))
