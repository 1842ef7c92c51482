"""Save a figure: whole or not at all, and with the same bytes every time."""

from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.transforms import Bbox

from wadati._core.files import atomic_path
from wadati._core.types import PathLike
from wadati.errors import InputError
from wadati.figures.base.labels import place_labels, render, root_figure
from wadati.figures.base.style import OWN_FIGURE

METADATA: dict[str, dict[str, Any]] = {
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}
REPEATABLE: dict[Any, Any] = {
    "svg.hashsalt": "wadati",
    "svg.fonttype": "path",
    "pdf.fonttype": 42,
    "savefig.bbox": "standard",
}


def format_of(path: PathLike) -> str:
    """The format that a path's suffix asks for."""
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in METADATA:
        raise InputError(f"Cannot tell the format of {path}. End the name in .png, .svg or .pdf.")
    return kind


def figure_of(drawing: Any) -> Any:
    """The figure behind a figure, axes, or several axes."""
    first = np.ravel(np.array(drawing, dtype=object))[0]
    if not hasattr(first, "figure"):
        raise InputError(f"{drawing!r} is not a drawing. Give what a plot function returned.")
    return root_figure(first.figure)


@contextmanager
def settled(figure: Any) -> Iterator[None]:
    """Lay the figure out and hold it still, then put it back.

    Each layout pass starts from the last and moves the axes a little, which changes the bytes.
    """
    engine = figure.get_layout_engine()
    places = [(ax, ax.get_position(original=True), ax.get_in_layout()) for ax in figure.axes]
    try:
        if engine is not None:
            for _ in range(2):
                engine.execute(figure)
            figure.set_layout_engine("none")
        place_labels(figure)
        yield
    finally:
        if engine is not None:
            figure.set_layout_engine(engine)
        for ax, position, in_layout in places:
            ax.set_position(position)
            ax.set_in_layout(in_layout)


def _page(figure: Any) -> Bbox | None:
    """Our own figures keep their column width, and lose blank bands above and below."""
    if figure.get_gid() != OWN_FIGURE:
        return None
    ink = figure.get_tightbbox().padded(0.04)
    if any(ax.name == "3d" for ax in figure.axes):  # Their box is a square, however flat the view.
        rows = np.flatnonzero(render(figure)[1].any(axis=1)) / figure.dpi
        ink = Bbox([[ink.x0, rows[0] - 0.04], [ink.x1, rows[-1] + 0.05]])
    return Bbox(
        [[min(0, ink.x0 + 0.03), ink.y0], [max(figure.get_figwidth(), ink.x1 - 0.03), ink.y1]]
    )


def save(drawing: Any, path: PathLike, *, dpi: float = 300, close: bool = False) -> Path:
    """Write axes or a figure as PNG, SVG or PDF, by the path's suffix.

    Labels are placed again first, so they avoid whatever was added. ``close`` then frees the
    figure, which matters in a loop.
    """
    kind, figure = format_of(path), figure_of(drawing)
    # Drawn in memory, because matplotlib hides a full disk behind an error of its own.
    image = BytesIO()
    with mpl.rc_context(REPEATABLE), settled(figure):
        figure.savefig(
            image, format=kind, dpi=dpi, metadata=METADATA[kind], bbox_inches=_page(figure)
        )
    with atomic_path(path) as scratch:
        scratch.write_bytes(image.getvalue())
    if close:
        import matplotlib.pyplot as plt

        plt.close(figure)
    return Path(path)
