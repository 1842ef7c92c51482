"""``wadati lesson``."""

from pathlib import Path
from typing import Annotated

from typer import Option

from wadati._core.figure_formats import FIGURE_FORMATS
from wadati._core.text import printable
from wadati.cli import event_input, options
from wadati.cli.output import warn
from wadati.cli.overwrite_check import check_files
from wadati.errors import InputError
from wadati.hypocentre import construct


def command(
    file: options.FileArgument = None,
    out: Annotated[Path, Option(metavar="PATH", help="The page to write.")] = Path("lesson.html"),
    stations: options.StationsOption = None,
    example: options.ExampleOption = None,
    event: options.EventOption = None,
    use: options.UseOption = None,
    k: options.KOption = None,
    lang: options.LanguageOption = options.Language.en,
    seed: Annotated[int, Option(metavar="N", help="Picks the challenge's earthquakes.")] = 0,
    steps: Annotated[
        Path | None,
        Option(metavar="PATH", help="Also draw each step: step.png gives step-1.png and so on."),
    ] = None,
    gif: Annotated[
        Path | None, Option(metavar="PATH", help="Also animate the construction as a GIF.")
    ] = None,
    encoding: options.EncodingOption = None,
    elevation_unit: options.ElevationUnitOption = None,
) -> None:
    """Write an interactive lesson as one HTML file that works offline.

    With no data, it uses Wadati's Gifu earthquake of 1925.
    """
    from wadati import teaching
    from wadati.teaching.slides.steps import centres_in_view, step_paths
    from wadati.teaching.wording import local_stations

    endings = {"--out": (".html", ".htm"), "--steps": tuple(FIGURE_FORMATS), "--gif": (".gif",)}
    for name, path in {"--out": out, "--steps": steps, "--gif": gif}.items():
        if path is not None and path.suffix.lower() not in endings[name]:
            raise InputError(f"{name} {path} must end in {' or '.join(endings[name])}.")
    reads, writes = [file, *(stations or ())], {"--out": out, "--gif": gif}
    check_files(reads=reads, writes=writes, prints_results=False)
    if file is None and example is None:
        example = "gifu-1925"
    data = event_input.Selection(file, stations, example, event, use, encoding, elevation_unit)
    first, *others = data.events_for_teaching()
    if others:
        warn(f"Using the first event, {first.name}. Choose another with --event.", prefix="note")
    k = data.coefficient(k)
    construction = construct(local_stations(first, lang), k=k, check=False)
    if steps is not None:  # Only the construction tells how many files that is.
        slides = step_paths(construction, steps)
        check_files(reads=reads, writes={**writes, "--steps": slides}, prints_results=False)
    written = [teaching.write_lesson(out, first, k=k, lang=lang.value, seed=seed)]
    if len(first.stations) > 4:
        names = ", ".join(station.name for station in construction.stations)
        warn(f"Constructing from {names}, the most typical set. Choose with --use.", prefix="note")
    if (steps or gif) and not centres_in_view(construction):
        warn("A circle's centre is off the slides. Give --k, or other stations with --use.")
    if steps is not None:
        written += teaching.save_steps(construction, steps, lang=lang)
    if gif is not None:
        written += [teaching.save_animation(construction, gif, lang=lang)]
    for path in written:
        print(printable(str(path)))
