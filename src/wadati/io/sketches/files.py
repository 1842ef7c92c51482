"""Write a sketch in the format that a file's name asks for, and read a stored one."""

import os
import sys
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

from wadati._core import encodings
from wadati._core.figure_formats import FIGURE_FORMATS
from wadati._core.files import atomic_path
from wadati._core.translations import words
from wadati._core.types import PathLike
from wadati.errors import InputError
from wadati.geometry.sketch.sketch import Sketch, recording_of, sketch_of
from wadati.io.sketches import limits
from wadati.io.sketches.json_reader import recording_from
from wadati.io.sketches.json_writer import sketch_json

if TYPE_CHECKING:
    from wadati.hypocentre import Construction


def _json(sketch: Sketch, lang: str) -> bytes:
    """It holds every language. It is read back, so that no file is written that cannot be."""
    data = sketch_json(recording_of(sketch)).encode()
    _sketch_from(data, "The sketch")
    return data


def _tikz(sketch: Sketch, lang: str) -> bytes:
    from wadati.io.sketches.tikz.document import tikz_document

    return tikz_document(recording_of(sketch), lang).encode()


def _geogebra(sketch: Sketch, lang: str) -> bytes:
    from wadati.io.sketches.geogebra import geogebra_bytes

    return geogebra_bytes(sketch, lang)


def _page(sketch: Sketch, lang: str) -> bytes:
    from wadati.geometry.sketch.page.writer import page_html

    return page_html(recording_of(sketch), lang).encode()


SKETCH_FORMATS: dict[str, Callable[[Sketch, str], bytes]] = {
    ".json": _json,
    ".tex": _tikz,
    ".ggb": _geogebra,
    ".html": _page,
}
"""Each suffix, with the function that gives a file's bytes from a sketch and a language."""


def _as_path(path: PathLike) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"{path!r:.60} is not a path. Give a file's name, such as sketch.json.")
    return Path(path)


def write_sketch(sketch: "Sketch | Construction", path: PathLike, *, lang: str = "en") -> Path:
    """Store a sketch, or export it to another program.

    Parameters
    ----------
    sketch : Sketch or Construction
        It is written as it now stands.
    path : str or Path
        Its suffix chooses the format: ``.json`` for :func:`read_sketch`, ``.tex`` for TikZ,
        ``.ggb`` for GeoGebra, or ``.html`` for a page on which the free points can be dragged.
    lang : {"en", "ja"}, default "en"
        The language of an export. JSON keeps both.

    Returns
    -------
    Path
        The file, which is written whole or not at all.

    Raises
    ------
    InputError
        If a sketch with symbols is exported, or if :func:`read_sketch` would refuse the JSON.

    Examples
    --------
    >>> import tempfile
    >>> from wadati.geometry import Sketch, midpoint
    >>> sketch = Sketch()
    >>> sketch["M"] = midpoint(sketch.point("A", 0, 0), sketch.point("B", 6, 2))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     text = write_sketch(sketch, f"{folder}/midpoint.json").read_text()
    >>> print(text.splitlines()[6].strip())
    {"name": "M", "operation": "midpoint", "arguments": ["A", "B"]}
    """
    held = getattr(sketch, "sketch", sketch)
    if not isinstance(held, Sketch):
        raise InputError(f"{sketch!r:.60} is not a Sketch or a Construction. Give that first.")
    target = _as_path(path)
    words(lang)
    if (suffix := target.suffix.lower()) not in SKETCH_FORMATS:
        *others, last = SKETCH_FORMATS
        advice = f"End the name in {', '.join(others)} or {last}."
        if suffix in FIGURE_FORMATS:
            advice = "For a picture, use figures.save(figures.plot_sketch(sketch), path)."
        if suffix == ".gif":
            advice = "For an animation, use teaching.save_animation(sketch, path)."
        raise InputError(f"write_sketch has no format for {path}. {advice}")
    try:
        data = SKETCH_FORMATS[suffix](held, lang)
    except InputError as error:
        raise InputError(f"Cannot write {path}. {error}") from None
    with atomic_path(target) as scratch:
        scratch.write_bytes(data)
    return target


def read_sketch(path: PathLike) -> Sketch:
    """Read a sketch that :func:`write_sketch` stored as JSON. The file is data, and is never run.

    Parameters
    ----------
    path : str or Path
        The file, or ``-`` for standard input.

    Returns
    -------
    Sketch
        With the same steps, names and words, and the same values to the last bit.

    Raises
    ------
    InputError
        If the file is damaged, has a cycle, is over a limit, or is of a newer version.

    Examples
    --------
    >>> import tempfile
    >>> from wadati.geometry import Sketch, midpoint
    >>> sketch = Sketch()
    >>> sketch["M"] = midpoint(sketch.point("A", 0, 0), sketch.point("B", 6, 2))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     again = read_sketch(write_sketch(sketch, f"{folder}/midpoint.json"))
    >>> again.moved(A=(2, 0))["M"].value
    Point(4, 1)
    """
    source, is_piped = _as_path(path), str(path) == "-"
    name = "standard input" if is_piped else str(path)
    try:
        with nullcontext(sys.stdin.buffer) if is_piped else source.open("rb") as stream:
            data = stream.read(limits.MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {name}: {error.strerror}. Check the path.") from None
    if source.suffix.lower() in SKETCH_FORMATS and source.suffix.lower() != ".json":
        raise InputError(f"{name} is an export, which cannot be read back. Give the .json file.")
    return _sketch_from(data, name)


def _sketch_from(data: bytes, name: str) -> Sketch:
    if len(data) > limits.MOST_BYTES:
        raise InputError(
            f"{name} is too large: the limit is {limits.MOST_BYTES / 1e6:g} MB. {limits.SPLIT}"
        )
    if (text := encodings.decoded(data, encodings.marked(data) or "utf-8")) is None:
        raise InputError(f"{name} is not UTF-8 text, or is damaged. Save it as UTF-8.")
    if not text.strip():
        raise InputError(f"{name} is empty. Write the sketch again.")
    # DOS ends a text file with control-Z.
    return sketch_of(recording_from(text.removesuffix("\x1a"), name))
