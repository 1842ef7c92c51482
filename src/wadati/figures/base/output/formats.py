"""A figure that is laid out, as the bytes of each format. They hold no date and no version."""

import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox
from PIL import Image, TiffImagePlugin

from wadati._core.figure_formats import figure_suffix
from wadati.figures.base.output.opaque import without_transparency

REPEATABLE_SETTINGS: dict[Any, Any] = {
    "svg.hashsalt": "wadati",
    "svg.fonttype": "path",
    "svg.image_inline": True,
    "pdf.fonttype": 42,
    "ps.fonttype": 3,
    "ps.usedistiller": None,
    "savefig.bbox": "standard",
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
}
REPEATABLE_METADATA: dict[str, dict[str, Any]] = {
    ".png": {"Software": None},
    ".svg": {"Date": None, "Creator": None},
    ".pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    ".eps": {"Creator": "wadati"},
}


def _drawn(figure: Figure, suffix: str, **keywords: Any) -> bytes:
    # In memory, because matplotlib hides a full disk behind an error of its own.
    file = BytesIO()
    figure.savefig(file, format=suffix[1:], metadata=REPEATABLE_METADATA.get(suffix), **keywords)
    return file.getvalue()


@contextmanager
def _without_text_effects(figure: Figure) -> Iterator[None]:
    """A text with a path effect would be written as outlines."""
    with ExitStack() as undo:
        for text in figure.findobj(Text):
            if effects := text.get_path_effects():
                undo.callback(text.set_path_effects, effects)
                text.set_path_effects([])
        yield


def _editable_svg(figure: Figure, **keywords: Any) -> bytes:
    from wadati.figures.base.output.svg_fonts import with_fonts  # fontTools is slow to load.

    with mpl.rc_context({"svg.fonttype": "none"}), _without_text_effects(figure):
        return with_fonts(_drawn(figure, ".svg", **keywords).decode()).encode()


def _eps(figure: Figure, **keywords: Any) -> bytes:
    with without_transparency(figure):
        return re.sub(rb"%%CreationDate: .*\n", b"", _drawn(figure, ".eps", **keywords), count=1)


def _tiff(figure: Figure, **keywords: Any) -> bytes:
    """RGB with LZW compression and no alpha channel, as publishers ask."""
    drawn = Image.open(
        BytesIO(_drawn(figure, ".png", pil_kwargs={"compress_level": 0}, **keywords))
    )
    paper, file = Image.new("RGB", drawn.size, "white"), BytesIO()
    paper.paste(drawn, mask=drawn)
    paper.save(file, "tiff", compression="tiff_lzw", dpi=(keywords["dpi"],) * 2)
    # libtiff skips a byte to start its directory at an even offset, and leaves it unset.
    tags: Any = Image.open(file).tag_v2  # type: ignore[attr-defined]
    end = tags[TiffImagePlugin.STRIPOFFSETS][-1] + tags[TiffImagePlugin.STRIPBYTECOUNTS][-1]
    file.seek(end)
    file.write(bytes(end % 2))
    return file.getvalue()


def files_of(
    figure: Figure, path: Path, *, dpi: float, crop: Bbox | None, is_editable: bool
) -> dict[Path, bytes]:
    """The content of the file, after that of any images which must lie beside it."""
    suffix, keywords = figure_suffix(path), {"dpi": dpi, "bbox_inches": crop}
    images: dict[str, bytes] = {}
    if suffix == ".pgf":
        backend = "module://wadati.figures.base.output.pgf"
        with _without_text_effects(figure):
            content = _drawn(
                figure, suffix, backend=backend, stem=path.stem, images=images, **keywords
            )
    elif suffix == ".svg" and is_editable:
        content = _editable_svg(figure, **keywords)
    elif writer := {".eps": _eps, ".tif": _tiff, ".tiff": _tiff}.get(suffix):
        content = writer(figure, **keywords)
    else:
        content = _drawn(figure, suffix, **keywords)
    return {path.with_name(name): image for name, image in images.items()} | {path: content}
