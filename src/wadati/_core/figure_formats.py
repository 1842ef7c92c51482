"""The file formats of figures. The command checks a path against them without matplotlib."""

from pathlib import Path

from wadati._core.types import PathLike
from wadati.errors import InputError

FIGURE_FORMATS = (".png", ".svg", ".pdf", ".eps", ".tif", ".tiff", ".pgf")
FIGURE_FORMATS_IN_WORDS = f"{', '.join(FIGURE_FORMATS[:-1])} or {FIGURE_FORMATS[-1]}"


def figure_suffix(path: PathLike) -> str:
    """The suffix of a figure's path, in lower case. Any but those of the formats is refused."""
    suffix = Path(path).suffix.lower()
    if suffix not in FIGURE_FORMATS:
        raise InputError(
            f"Cannot tell the format of {path}. End the name in {FIGURE_FORMATS_IN_WORDS}."
        )
    return suffix
