"""The file formats of figures. The command checks a path against them without matplotlib."""

from pathlib import Path

from wadati._core.types import PathLike
from wadati.errors import InputError

FIGURE_FORMATS = {
    ".png": ("Software",),
    ".svg": ("Date", "Creator"),
    ".pdf": ("CreationDate", "Creator", "Producer"),
}
"""Each suffix, with the metadata that is left out so that a file's bytes repeat."""


def figure_suffix(path: PathLike) -> str:
    """The suffix of a figure's path, in lower case. Any but those of the formats is refused."""
    suffix = Path(path).suffix.lower()
    if suffix not in FIGURE_FORMATS:
        *others, last = FIGURE_FORMATS
        raise InputError(
            f"Cannot tell the format of {path}. End the name in {', '.join(others)} or {last}."
        )
    return suffix
