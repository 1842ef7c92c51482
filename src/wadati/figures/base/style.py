"""The two styles, and axes that carry them without changing matplotlib's settings."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.text import Text

from wadati._core.text import printable_lines
from wadati.errors import InputError
from wadati.figures.base.checks import figure_of
from wadati.figures.base.labels import place_labels

Keywords = dict[str, Any]
"""Keyword arguments for matplotlib."""

OWN_FIGURE = "wadati"
"""The gid of the figures that we make, which are cropped when they are saved."""
_WIDTHS_MM = {1: 84, 1.5: 129, 2: 174}
_DASHES = ("-", (0, (5, 2)), (0, (6, 1.5, 1, 1.5)), (0, (1, 1.5)), (0, (9, 2)), (0, (3, 1, 1, 1)))


@dataclass(frozen=True)
class Theme:
    """A style's colours and sizes. ``scale`` multiplies the page, the type and the line widths."""

    font: str
    maths: str
    scale: float
    accent: str
    colours: tuple[str, ...]
    dashes: tuple[str | tuple[float, tuple[float, ...]], ...]
    ink: str = "black"
    muted: str = "0.45"
    faint: str = "0.78"
    fill: str = "0.92"

    @property
    def font_size(self) -> float:
        return 8.5 * self.scale

    def pen(self, index: int = 0, weight: float = 0.9) -> Keywords:
        """Line keywords for one of a series: told apart by colour, or on paper by dashes."""
        return {
            "color": self.colours[index % len(self.colours)],
            "linestyle": self.dashes[index % len(self.dashes)],
            "linewidth": weight * self.scale,
        }

    def open_marker(self, size: float) -> Keywords:
        """Keywords for a white marker with a black edge."""
        return {"color": self.ink, "mfc": "white", "ms": size * self.scale}


THEMES = {
    "paper": Theme("STIXGeneral", "stix", 1.0, "black", ("black",), _DASHES),
    # The palette of Okabe and Ito (2008), without its yellow.
    "colour": Theme(
        "DejaVu Sans",
        "dejavusans",
        1.35,
        "#D55E00",
        ("#0072B2", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#D55E00"),
        ("-",),
    ),
}


def theme_of(style: str) -> Theme:
    style = "colour" if style == "color" else style
    if style not in THEMES:
        raise InputError(f"There is no style {style!r}. Choose 'paper' or 'colour'.")
    return THEMES[style]


@cache
def _fallback_fonts() -> list[str]:
    """Register the Japanese font by its file: importing its package changes global settings."""
    package = find_spec("matplotlib_fontja")
    assert package is not None and package.origin is not None
    font_manager.fontManager.addfont(Path(package.origin).parent / "fonts" / "ipaexg.ttf")
    installed = font_manager.get_font_names()
    wider = [name for name in ("Noto Sans CJK JP", "Arial Unicode MS") if name in installed]
    return ["DejaVu Sans", "IPAexGothic", *wider]


def settings(theme: Theme) -> dict[Any, Any]:
    """A theme as matplotlib's ``rcParams``."""
    size, thin = theme.font_size, 0.6 * theme.scale
    ticks = {"direction": "out", "major.width": thin, "major.size": 2.8 * theme.scale}
    return {
        "font.family": [theme.font, *_fallback_fonts()],
        "font.size": size,
        "mathtext.fontset": theme.maths,
        "text.usetex": False,
        "axes.titlesize": size * 1.05,
        "axes.labelsize": size,
        "axes.linewidth": thin,
        "axes.grid": False,
        "axes.facecolor": "white",
        "axes.formatter.useoffset": False,
        "axes.prop_cycle": mpl.rcsetup.cycler(color=list(theme.colours)),
        "figure.facecolor": "white",
        "lines.linewidth": 0.9 * theme.scale,
        "lines.markersize": 4 * theme.scale,
        "lines.markeredgewidth": thin,
        "patch.linewidth": thin,
        "hatch.linewidth": 0.4 * theme.scale,
        "legend.frameon": False,
        "legend.fontsize": size * 0.92,
        "legend.handlelength": 2.4,
        **{f"{axis}tick.labelsize": size * 0.92 for axis in "xy"},
        **{f"{axis}tick.{key}": value for axis in "xy" for key, value in ticks.items()},
    }


def _subplots(theme: Theme, columns: float, aspect: float, **layout: Any) -> tuple[Axes, ...]:
    if columns not in _WIDTHS_MM:
        raise InputError(f"columns is {columns!r}, but must be 1, 1.5 or 2 (84, 129 or 174 mm).")
    width = _WIDTHS_MM[columns] / 25.4 * theme.scale
    figure, axes = plt.subplots(
        figsize=(width, width * aspect), dpi=150, layout="constrained", squeeze=False, **layout
    )
    figure.set_gid(OWN_FIGURE)
    for ax in axes.flat:
        ax.tick_params(labelfontfamily=mpl.rcParams["font.family"])
    return tuple(axes.flat)


def new_axes(*, style: str = "paper", columns: float = 1, aspect: float = 0.8) -> Axes:
    """Make a figure of a chosen size, with empty axes in a style.

    Parameters
    ----------
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.
    columns : {1, 1.5, 2}, optional
        The width in journal columns: 84, 129 or 174 mm in the ``paper`` style.
    aspect : float, optional
        The figure's height over its width.

    Returns
    -------
    matplotlib.axes.Axes
        Axes to pass as ``ax`` to a drawing function.

    Examples
    --------
    >>> ax = new_axes(columns=2, aspect=0.5)
    >>> round(ax.figure.get_figwidth() * 25.4)
    174
    """
    with styled(style) as theme:
        return _subplots(theme, columns, aspect)[0]


@contextmanager
def styled(style: str) -> Iterator[Theme]:
    """Apply a style to whatever is created inside the block."""
    theme = theme_of(style)
    if plt.get_backend().endswith("inline"):
        # Start a notebook's backend first: it makes settings that the end of the block would undo.
        plt.draw_if_interactive()
    with mpl.rc_context(settings(theme)):
        yield theme


@contextmanager
def panels(
    ax: Sequence[Axes] | None,
    style: str,
    shape: tuple[int, int],
    *,
    columns: float = 2,
    aspect: float = 0.5,
    **layout: Any,
) -> Iterator[tuple[tuple[Axes, ...], Theme]]:
    """The user's axes, or a new grid of them, in a style. Labels are placed at the end."""
    with styled(style) as theme:
        if ax is None:
            axes = _subplots(theme, columns, aspect, nrows=shape[0], ncols=shape[1], **layout)
        else:
            axes = tuple(np.ravel(np.array(ax, dtype=object)))
        if len(axes) != shape[0] * shape[1]:
            raise InputError(f"ax holds {len(axes)} axes, but this figure needs {np.prod(shape)}.")
        yield axes, theme
        place_labels(figure_of(axes))


@contextmanager
def canvas(
    ax: Axes | None, style: str, *, columns: float = 1, aspect: float = 0.8, **layout: Any
) -> Iterator[tuple[Axes, Theme]]:
    """One panel of :func:`panels`."""
    given = None if ax is None else [ax]
    with panels(given, style, (1, 1), columns=columns, aspect=aspect, **layout) as (axes, theme):
        yield axes[0], theme


def set_title(ax: Axes, text: str, **keywords: Any) -> None:
    """A title, shown as typed. Call it inside a style."""
    family = mpl.rcParams["font.family"]
    ax.set_title(printable_lines(str(text or "")), parse_math=False, fontfamily=family, **keywords)


def show_as_typed(texts: Iterable[Text]) -> None:
    """Keep a user's words from being read as mathematics, or from spoiling the file."""
    for text in texts:
        text.set(text=printable_lines(text.get_text()), parse_math=False)
