"""Save a figure: whole or not at all, and with the same bytes every time."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure, FigureBase
from matplotlib.transforms import Bbox

from wadati._core.figure_formats import FIGURE_FORMATS, figure_suffix
from wadati._core.files import atomic_path
from wadati._core.types import FloatArray, PathLike
from wadati.figures.base.checks import figure_of
from wadati.figures.base.labels import labels_held, place_labels
from wadati.figures.base.style import OWN_FIGURE

REPEATABLE_SETTINGS: dict[Any, Any] = {
    "svg.hashsalt": "wadati",
    "svg.fonttype": "path",
    "pdf.fonttype": 42,
    "savefig.bbox": "standard",
}


def repeatable_metadata(suffix: str) -> dict[str, None]:
    """What to pass as ``metadata`` so that a file holds no date and no version."""
    return dict.fromkeys(FIGURE_FORMATS[suffix])


@contextmanager
def fixed_layout(figure: Figure) -> Iterator[None]:
    """Lay the figure out and hold it still, then put it back.

    Each layout pass starts from the last and moves the axes a little, which changes the bytes.
    """
    engine = figure.get_layout_engine()
    positions = [(ax, ax.get_position(original=True), ax.get_in_layout()) for ax in figure.axes]
    try:
        if engine is not None:
            for _ in range(2):
                engine.execute(figure)
            figure.set_layout_engine("none")
        place_labels(figure)
        with labels_held(figure):
            yield
    finally:
        if engine is not None:
            figure.set_layout_engine(engine)
        for ax, position, in_layout in positions:
            ax.set_position(position)
            ax.set_in_layout(in_layout)


def render(figure: Figure) -> tuple[RendererAgg, FloatArray]:
    """A renderer at the figure's dpi, and how dark each pixel is, from the bottom row up."""
    width, height = np.ceil(figure.bbox.size).astype(int)
    renderer = RendererAgg(width, height, figure.dpi)
    figure.draw(renderer)
    red, green, blue, alpha = np.moveaxis(np.asarray(renderer.buffer_rgba())[::-1], -1, 0)
    return renderer, (1 - np.minimum(np.minimum(red, green), blue) / 255) * (alpha / 255)


def _crop_box(figure: Figure) -> Bbox | None:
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


def save(
    drawing: Axes | Sequence[Axes] | FigureBase,
    path: PathLike,
    *,
    dpi: float = 300,
    close: bool = False,
) -> Path:
    """Write a figure as PNG, SVG or PDF, with the same bytes on every run.

    Labels are placed again first, so they avoid whatever was added.

    Parameters
    ----------
    drawing : matplotlib.axes.Axes, sequence of Axes or matplotlib.figure.Figure
        What a drawing function returned. The whole figure that holds it is written.
    path : str or os.PathLike
        The file, whose suffix chooses the format. Missing folders are made.
    dpi : float, optional
        Dots per inch of a PNG, and of any rasterised part of an SVG or PDF.
    close : bool, optional
        Whether to free the figure afterwards, which matters in a loop.

    Returns
    -------
    pathlib.Path
        The file written.

    Raises
    ------
    InputError
        If the suffix is not that of a format, or the file cannot be written.

    Examples
    --------
    >>> import tempfile
    >>> from wadati.figures import plot_series
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(plot_series([0, 1], [0, 2]), f"{folder}/line.svg", close=True).name
    'line.svg'
    """
    suffix, figure = figure_suffix(path), figure_of(drawing)
    # Drawn in memory, because matplotlib hides a full disk behind an error of its own.
    image = BytesIO()
    with mpl.rc_context(REPEATABLE_SETTINGS), fixed_layout(figure):
        metadata, crop = repeatable_metadata(suffix), _crop_box(figure)
        figure.savefig(image, format=suffix[1:], dpi=dpi, metadata=metadata, bbox_inches=crop)
    with atomic_path(path) as scratch:
        scratch.write_bytes(image.getvalue())
    if close:
        plt.close(figure)
    return Path(path)
