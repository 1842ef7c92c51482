"""The two styles, and axes that carry them without changing matplotlib's settings."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from numbers import Real
from pathlib import Path
from typing import Any, cast

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes

from wadati.errors import InputError
from wadati.figures.base.checks import figure_of
from wadati.figures.base.layout import PagePlan, PanelLayout, settle
from wadati.figures.base.legends import labels_as_typed
from wadati.figures.base.panel_state import state_of
from wadati.figures.base.ticks import number_axes, style_ticks
from wadati.figures.base.titles import name_axes as name_axes
from wadati.figures.base.titles import set_title as set_title

Keywords = dict[str, Any]
"""Keyword arguments for matplotlib."""

OWN_FIGURE = "wadati"
"""The gid of the figures that we make, which are cropped when they are saved."""
_WIDTHS_MM = {1: 84, 1.5: 129, 2: 174}
_INKED = "text.color axes.edgecolor axes.labelcolor axes.titlecolor xtick.color ytick.color"
_BLACK_INK = dict.fromkeys([*_INKED.split(), "xtick.labelcolor", "ytick.labelcolor"], "black")
"""Our pages are white, even under a style sheet or a notebook's theme that writes in white."""
_TALLEST = 1.1
"""The height, over its width, to which a drawing may stretch a figure that was given none."""
_DASHES = ("-", (0, (5, 2)), (0, (6, 1.5, 1, 1.5)), (0, (1, 1.5)), (0, (9, 2)), (0, (3, 1, 1, 1)))
_S_DASHES = ((0, (3, 1.5)), (0, (1, 1.5)), (0, (4, 1.2, 1, 1.2, 1, 1.2)))


@dataclass(frozen=True)
class Theme:
    """A style's colours and sizes. ``scale`` multiplies the page, the type and the line widths."""

    font: str
    maths: str
    scale: float
    accent: str
    colours: tuple[str, ...]
    dashes: tuple[str | tuple[float, tuple[float, ...]], ...]
    s_colours: tuple[str, ...] = ("0.35",)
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

    def wave_pen(self, phase: str, index: int = 0, weight: float = 0.9) -> Keywords:
        """The pen for one of three kinds of P or S ray. S differs in both colour and dashes."""
        if not phase.upper().startswith("S"):
            return self.pen(index, weight)
        colour = self.s_colours[index % len(self.s_colours)]
        return self.pen(index, weight) | {"color": colour, "linestyle": _S_DASHES[index % 3]}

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
        ("#D55E00", "#CC79A7", "#56B4E9"),
    ),
}


def style_of(ax: Axes | None) -> str:
    """The style that axes carry. Twin and inset axes have that of their figure's first."""
    related = [] if ax is None else [ax, *ax.figure.axes]
    return next((style for one in related if (style := state_of(one).style)), "paper")


def theme_of(style: str | None, ax: Axes | None = None) -> Theme:
    """The theme of a style, or with None that of the axes."""
    style = style_of(ax) if style is None else style
    style = "colour" if style == "color" else style
    if not isinstance(style, str) or style not in THEMES:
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


@cache
def _checked_settings(theme: Theme) -> dict[Any, Any]:
    return dict(mpl.RcParams(settings(theme)))


def page_width_in(columns: float) -> float:
    """The width of so many journal columns, in inches."""
    if not isinstance(columns, Real) or columns not in _WIDTHS_MM:
        raise InputError(f"columns is {columns!r}, but must be 1, 1.5 or 2 (84, 129 or 174 mm).")
    return _WIDTHS_MM[columns] / 25.4


def checked_aspect(aspect: object) -> float:
    if not isinstance(aspect, Real) or not 0 < float(aspect) < np.inf:
        raise InputError(f"aspect is {aspect!r:.60}, but must be a positive number, such as 0.8.")
    return float(aspect)


def _subplots(
    theme: Theme,
    shape: tuple[int, int],
    columns: float,
    aspect: float,
    *,
    tallest: float | None = None,
    is_fixed: bool = False,
    **grid: Any,
) -> tuple[Axes, ...]:
    """Unless it is fixed, the page grows for legends, and up to ``tallest`` for equal scales."""
    width = page_width_in(columns) * theme.scale
    ratios = grid.get("width_ratios"), grid.get("height_ratios")
    page = PagePlan(shape, theme.scale, aspect, None if is_fixed else tallest or aspect, *ratios)
    size, layout = (width, width * aspect), PanelLayout(page)
    figure, axes = plt.subplots(*shape, figsize=size, dpi=150, layout=layout, squeeze=False, **grid)
    figure.set_gid(OWN_FIGURE)
    for ax in axes.flat:
        number_axes(ax)
    return tuple(axes.flat)


def new_axes(*, style: str | None = None, columns: float = 1, aspect: float | None = None) -> Axes:
    """Make a figure of a chosen size, with empty axes in a style.

    Parameters
    ----------
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.
    columns : {1, 1.5, 2}, optional
        The width in journal columns: 84, 129 or 174 mm in the ``paper`` style.
    aspect : float, optional
        The figure's height over its width. By default it is 0.8, and grows for a legend below
        or for a tall drawing with equal scales.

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
    size: Keywords = {"tallest": _TALLEST}
    if aspect is not None:
        size = {"aspect": checked_aspect(aspect), "is_fixed": True}
    with canvas(None, style, columns=columns, **size) as (ax, _):
        return ax


@contextmanager
def styled(style: str | None, ax: Axes | None = None) -> Iterator[Theme]:
    """Apply a style, or with None that of the axes, to whatever is created inside the block."""
    theme = theme_of(style, ax)
    if plt.get_backend().endswith("inline"):
        # Start a notebook's backend first: it makes settings that the end of the block would undo.
        plt.draw_if_interactive()
    # As rc_context does, without copying and checking every setting at each of many small calls.
    ours, current = _checked_settings(theme), cast(Any, mpl.rcParams)
    if ax is None or figure_of(ax).get_gid() == OWN_FIGURE:
        ours = ours | _BLACK_INK
    before = {name: current._get(name) for name in ours}
    try:
        for name, value in ours.items():
            current._set(name, value)
        yield theme
    finally:
        for name, value in before.items():
            current._set(name, value)


def axes_in(ax: object) -> tuple[Axes, ...]:
    """The axes that a user gave, singly or in any nesting."""
    axes = tuple(np.ravel(np.array(ax, dtype=object)))
    if not axes or not all(isinstance(one, Axes) for one in axes):
        raise InputError(f"ax holds {ax!r:.60}, but must be axes, as from new_axes or new_panels.")
    return axes


@contextmanager
def panels(
    ax: Sequence[Axes] | None,
    style: str | None,
    shape: tuple[int, int],
    *,
    columns: float = 2,
    aspect: float = 0.5,
    **layout: Any,
) -> Iterator[tuple[tuple[Axes, ...], Theme]]:
    """The user's axes, or a new grid of them, in a style."""
    axes = () if ax is None else axes_in(ax)
    if axes and len(axes) != shape[0] * shape[1]:
        raise InputError(f"ax holds {len(axes)} axes, but this figure needs {np.prod(shape)}.")
    with styled(style, axes[0] if axes else None) as theme:
        axes = axes or _subplots(theme, shape, columns, aspect, **layout)
        figure = figure_of(axes)
        for one in axes:
            if state_of(one).style is None and figure.get_gid() == OWN_FIGURE:
                style_ticks(one)
            state_of(one).style = state_of(one).style or style or style_of(one)
        try:
            with labels_as_typed(axes):
                yield axes, theme
        except Exception:
            if ax is None:  # Or a notebook would show it, half drawn.
                plt.close(figure)
            raise
        settle(figure, axes)


@contextmanager
def canvas(
    ax: Axes | None, style: str | None, *, columns: float = 1, aspect: float = 0.8, **layout: Any
) -> Iterator[tuple[Axes, Theme]]:
    """One panel of :func:`panels`."""
    given = None if ax is None else [ax]
    with panels(given, style, (1, 1), columns=columns, aspect=aspect, **layout) as (axes, theme):
        yield axes[0], theme
