"""Save a figure: whole or not at all, and with the same bytes every time."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

import matplotlib as mpl
import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure, FigureBase
from matplotlib.transforms import Bbox

from wadati._core.checks import floats, positive
from wadati._core.figure_formats import figure_suffix
from wadati._core.files import File, atomic_path, check_outputs
from wadati._core.notices import warn
from wadati._core.types import FloatArray, PathLike
from wadati.errors import InputError
from wadati.figures.base.checks import figure_of
from wadati.figures.base.ink import POINTS_PER_INCH, Surveyor, survey, survey_resolution
from wadati.figures.base.labels import labels_held, place_labels
from wadati.figures.base.layout import PanelLayout
from wadati.figures.base.output.formats import REPEATABLE_SETTINGS, files_of
from wadati.figures.base.style import OWN_FIGURE

_MARGIN = 3 / POINTS_PER_INCH
"""In inches, left above and below the ink."""
_SLACK = 0.5 / POINTS_PER_INCH
"""In inches. A text's box may pass the edge by this much with no loss of ink."""
_LEAST_DPI = 10
"""With fewer, small type is under a pixel high, and cannot be set."""
_MOST_PIXELS = 2**30
"""They take 4 GB."""
_MOST_NARROWINGS = 3
_MOST_NARROWING = 0.15
"""As a share of the width. What sticks out further is too long, and smaller axes would not help."""


def _placed_ink(figure: Figure) -> Bbox:
    """Place the labels, and give the extent of all that is drawn, in inches."""
    with survey_resolution(figure):
        ink = place_labels(figure) or survey(figure, Surveyor(figure))
    return Bbox(ink.extent() / POINTS_PER_INCH)


def _overhangs(ink: Bbox, width: float) -> FloatArray:
    """How far ink passes the left and the right edge, in inches."""
    return (floats([-ink.x0, ink.x1 - width]) - _SLACK).clip(0)


def _fit_to_column(figure: Figure) -> Bbox:
    """The part of one of our figures to save: its width, less blank bands above and below.

    The layout overlooks some texts, such as those of 3-D axes. The axes are narrowed for them.
    """
    ink, width = _placed_ink(figure), figure.get_figwidth()
    for _ in range(_MOST_NARROWINGS):
        overhangs = _overhangs(ink, width)
        left, right = (overhangs + _MARGIN * (overhangs > 0)) / width
        if not 0 < left + right < _MOST_NARROWING:
            break
        for ax in figure.axes:
            x, y, across, up = ax.get_position(original=True).bounds
            ax.set_position((left + x * (1 - left - right), y, across * (1 - left - right), up))
        ink = _placed_ink(figure)
    left, right = _overhangs(ink, width)
    return Bbox([[-left, ink.y0 - _MARGIN], [width + right, ink.y1 + _MARGIN]])


@contextmanager
def fixed_layout(figure: Figure) -> Iterator[Bbox | None]:
    """Lay the figure out, place its labels and hold it still, then put it back.

    Each pass of matplotlib's layouts moves the axes a little further, which changes the bytes.
    Gives the part to save in inches, or None for the whole of a figure that is not ours.
    """
    engine, crop = figure.get_layout_engine(), None
    positions = [(ax, ax.get_position(original=True), ax.get_in_layout()) for ax in figure.axes]
    try:
        if engine is not None:
            for _ in range(1 if isinstance(engine, PanelLayout) else 2):
                engine.execute(figure)
            with mpl.rc_context(REPEATABLE_SETTINGS):
                figure.set_layout_engine(None)
        with labels_held(figure):
            if figure.get_gid() == OWN_FIGURE:
                crop = _fit_to_column(figure)
            else:
                with survey_resolution(figure):
                    place_labels(figure)
            yield crop
    finally:
        if engine is not None:
            figure.set_layout_engine(engine)
        for ax, position, in_layout in positions:
            ax.set_position(position)
            ax.set_in_layout(in_layout)


def save(
    drawing: Axes | Sequence[Axes] | FigureBase,
    path: PathLike,
    *,
    dpi: float = 300,
    close: bool = False,
    text: Literal["outlines", "editable"] = "outlines",
) -> Path:
    """Write a figure as PNG, SVG, PDF, EPS, TIFF or PGF, with the same bytes on every run.

    A figure made by this library keeps its column width, and loses any blank band above and
    below. No format needs a program outside Python.

    Parameters
    ----------
    drawing : matplotlib.axes.Axes, sequence of Axes or matplotlib.figure.Figure
        What a drawing function returned. The whole figure that holds it is written.
    path : str or os.PathLike
        The file, whose suffix chooses the format. Missing folders are made.
    dpi : float, optional
        Dots per inch of a PNG or TIFF, and of any rasterised part of another format.
    close : bool, optional
        Whether to free the figure afterwards, which matters in a loop.
    text : {"outlines", "editable"}, optional
        How an SVG holds words and mathematics: as outlines, which look the same everywhere, or as
        text that a drawing program can edit. Other formats are not affected.

    Returns
    -------
    pathlib.Path
        The file written.

    Raises
    ------
    InputError
        If the suffix is not that of a format, ``dpi`` is out of reach, or the file cannot be
        written.

    Warns
    -----
    InputWarning
        If a text is too long for the column. The file is then made wider.

    Examples
    --------
    >>> import tempfile
    >>> from wadati.figures import plot_series
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(plot_series([0, 1], [0, 2]), f"{folder}/line.svg", close=True).name
    'line.svg'
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path is {path!r:.60}, but must be a file's name, such as 'figure.pdf'.")
    figure_suffix(path)
    figure, dpi = figure_of(drawing), float(positive(dpi, "dpi"))
    most = int((_MOST_PIXELS / figure.get_size_inches().prod()) ** 0.5)
    if not _LEAST_DPI <= dpi <= most:
        raise InputError(f"dpi is {dpi:g}, but for this figure must be {_LEAST_DPI} to {most}.")
    if text not in ("outlines", "editable"):
        raise InputError(f"text is {text!r}, but must be 'outlines' or 'editable'.")
    with mpl.rc_context(REPEATABLE_SETTINGS), fixed_layout(figure) as crop:
        files = files_of(figure, Path(path), dpi=dpi, crop=crop, is_editable=text == "editable")
    if crop is not None and crop.width > figure.get_figwidth():
        warn(
            f"{path} is {crop.width * 25.4:.1f} mm wide, not {figure.get_figwidth() * 25.4:.1f}, "
            "so that no text is cut off. Shorten the longest text, or break it into lines.",
            "figure-too-wide",
        )
    if len(files) > 1:
        check_outputs(File(str(one), one) for one in files)
    for one, content in files.items():
        with atomic_path(one) as scratch:
            scratch.write_bytes(content)
    if close:
        plt.close(figure)
    return Path(path)
