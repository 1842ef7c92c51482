"""The two styles, and axes that carry them without changing matplotlib's settings."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, Literal

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.text import Text

from wadati._core.text import printable_lines
from wadati.errors import InputError
from wadati.figures.base.panel_state import state_of
from wadati.figures.base.text import TextLike, set_text

Keywords = dict[str, Any]
"""Keyword arguments for matplotlib."""

OWN_FIGURE = "wadati"
"""The gid of the figures that we make, which are cropped when they are saved."""
_WIDTHS_MM = {1: 84, 1.5: 129, 2: 174}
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
    style = style_of(ax) if style is None else "colour" if style == "color" else style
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


def new_axes(*, style: str | None = None, columns: float = 1, aspect: float = 0.8) -> Axes:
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
    with canvas(None, style, columns=columns, aspect=aspect) as (ax, _):
        return ax


@contextmanager
def styled(style: str | None, ax: Axes | None = None) -> Iterator[Theme]:
    """Apply a style, or with None that of the axes, to whatever is created inside the block."""
    theme = theme_of(style, ax)
    if plt.get_backend().endswith("inline"):
        # Start a notebook's backend first: it makes settings that the end of the block would undo.
        plt.draw_if_interactive()
    with mpl.rc_context(settings(theme)):
        yield theme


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
    axes = () if ax is None else tuple(np.ravel(np.array(ax, dtype=object)))
    if not all(isinstance(one, Axes) for one in axes):
        raise InputError(f"ax holds {ax!r:.60}, but must be axes, as from new_axes or new_panels.")
    with styled(style, axes[0] if axes else None) as theme:
        if ax is None:
            axes = _subplots(theme, columns, aspect, nrows=shape[0], ncols=shape[1], **layout)
        if len(axes) != shape[0] * shape[1]:
            raise InputError(f"ax holds {len(axes)} axes, but this figure needs {np.prod(shape)}.")
        for one in axes:
            state_of(one).style = state_of(one).style or style or style_of(one)
        yield axes, theme


@contextmanager
def canvas(
    ax: Axes | None, style: str | None, *, columns: float = 1, aspect: float = 0.8, **layout: Any
) -> Iterator[tuple[Axes, Theme]]:
    """One panel of :func:`panels`."""
    given = None if ax is None else [ax]
    with panels(given, style, (1, 1), columns=columns, aspect=aspect, **layout) as (axes, theme):
        yield axes[0], theme


def characters_across(ax: Axes) -> int:
    """About how many characters fit across the axes."""
    points = ax.get_position(original=True).width * ax.figure.bbox.width * 72 / ax.figure.dpi
    narrow = mpl.rcParams["mathtext.fontset"] == "stix"
    return max(20, int(points / (mpl.rcParams["font.size"] * (0.45 if narrow else 0.56))))


def set_title(
    ax: Axes,
    title: TextLike | None,
    *,
    usual: TextLike = "",
    loc: Literal["left", "center"] = "center",
    y: float | None = None,
) -> None:
    """A title, broken into lines that fit the axes. Call it inside a style.

    ``title`` is the user's keyword: "" is no title, and None is the ``usual`` one, unless the user
    has given these axes a title already. ``y`` is its height on the axes, if not their top.
    """
    state = state_of(ax)
    if title is None and (state.has_own_title or usual == ""):
        return
    state.has_own_title = title is not None
    text = usual if title is None else title
    if isinstance(text, str):
        lines = printable_lines(text).splitlines()
        text = "\n".join(textwrap.fill(line, characters_across(ax)) for line in lines)
    ax.set_title("", loc="center" if loc == "left" else "left")
    set_text(ax.set_title("", loc=loc, y=y, fontfamily=mpl.rcParams["font.family"]), text)


def name_axes(
    ax: Axes, x: TextLike | None = None, y: TextLike | None = None, z: TextLike | None = None
) -> None:
    """Name each axis, unless the user has set or cleared its name. Call it inside a style."""
    ours = state_of(ax).axis_names
    for letter, name in zip("xyz", (x, y, z), strict=True):
        if name is None:
            continue
        axis = getattr(ax, f"{letter}axis")
        if axis.isDefault_label or axis.label.get_text() == ours.get(letter):
            set_text(axis.set_label_text(""), name)
            ours[letter] = axis.label.get_text()


def show_as_typed(texts: Iterable[Text]) -> None:
    """Keep a user's words from being read as mathematics, or from spoiling the file."""
    for text in texts:
        text.set(text=printable_lines(text.get_text()), parse_math=False)
