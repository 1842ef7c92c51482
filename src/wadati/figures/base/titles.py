"""Titles, the letters of panels and the names of axes, in lines that fit."""

from collections.abc import Sequence
from string import ascii_lowercase
from typing import Any, Literal

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.text import Text

from wadati.figures.base.bare_axes import restore_scales
from wadati.figures.base.panel_state import Wording, Words, state_of
from wadati.figures.base.text import TextLike, as_text, set_text
from wadati.figures.base.wrapping import wrapped

Span = tuple[float, float]
"""The left and right ends, in pixels, of the room that a panel's words may take."""

_NAME_OVERHANG = {"x": 1.05, "y": 1.2}
"""The name of an axis may be this much longer than the axis, since the corners are empty."""


def written(artist: Text, words: Words) -> Wording:
    set_text(artist, words)
    return Wording(artist, words, artist.get_text())


def fit_wording(wording: Wording | None, room_px: float) -> None:
    if wording is not None and wording.words and wording.is_ours:
        artist = wording.artist
        room_pt = room_px * 72 / artist.figure.dpi
        set_text(artist, wrapped(wording.words, artist.get_fontproperties(), room_pt))
        wording.shown = artist.get_text()


def own_span(ax: Axes) -> Span:
    """The room of axes that we do not lay out."""
    box = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    return box.x0, box.x1


def fit_words(ax: Axes, span: Span, least_height: float = 0) -> None:
    """Break the title and the names of the axes into lines, for the panel's present size.

    The upright name counts on ``least_height``, in pixels. Otherwise it would take width from a
    low panel, whose title would then take more lines and make it lower still.
    """
    state, box = state_of(ax), ax.bbox
    if state.title is not None:
        middle = (box.x0 + box.x1) / 2
        room = 2 * min(middle - span[0], span[1] - middle)
        is_left = state.title.artist.get_horizontalalignment() == "left"
        fit_wording(state.title, span[1] - box.x0 if is_left else room)
    cell = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    for letter, length in (("x", cell.width), ("y", max(cell.height, least_height))):
        fit_wording(state.axis_names.get(letter), _NAME_OVERHANG[letter] * length)


def level_letters(row: Sequence[Axes]) -> None:
    """Give a row's lettered titles one height and as many lines, so that the letters are level."""
    states = [state_of(ax) for ax in row]
    titles = [one.title for one in states if one.letter and one.title and one.title.is_ours]
    most = max((title.shown.count("\n") for title in titles), default=0)
    for title in titles:
        title.shown += "\n" * (most - title.shown.count("\n"))
        title.artist.set_text(title.shown)
    for ax in row if titles else ():
        _pad_titles(ax, max(state.title_lift_px for state in states))


def _write_title(ax: Axes) -> None:
    state = state_of(ax)
    if state.title is not None and state.title.is_ours:
        state.title.artist.set_text("")
    gap = " " if state.letter and state.heading else ""
    place: dict[str, Any] = state.title_place | ({"loc": "left"} if state.letter else {})
    artist = ax.set_title("", fontfamily=mpl.rcParams["font.family"], **place)
    state.title = written(artist, state.letter + gap + state.heading)
    fit_wording(state.title, _likely_width(ax))


def _likely_width(ax: Axes) -> float:
    """In pixels. Until the figure is laid out it can only be guessed, and had better be low."""
    cell = ax.get_subplotspec()
    share = 1 if cell is None else len(cell.colspan) / cell.get_gridspec().ncols
    return ax.figure.bbox.width * (0.9 if share == 1 else 0.75 * share)


def extra_lines(ax: Axes) -> int:
    """The lines, beyond the first, of the title and of the name below the axes."""
    state = state_of(ax)
    wordings = state.title, state.axis_names.get("x")
    return sum(one.shown.rstrip().count("\n") for one in wordings if one is not None)


def _pad_titles(ax: Axes, height_px: float) -> None:
    pad_pt = mpl.rcParams["axes.titlepad"] + height_px * 72 / ax.figure.dpi
    ax._set_title_offset_trans(pad_pt)  # type: ignore[attr-defined]


def lift_titles(ax: Axes, height_px: float) -> None:
    """Raise the titles over what stands on the frame, or with 0 let them down again."""
    state = state_of(ax)
    if height_px or state.title_lift_px:
        _pad_titles(ax, height_px)
    state.title_lift_px = height_px


def set_title(
    ax: Axes,
    title: TextLike | None,
    *,
    usual: TextLike = "",
    loc: Literal["left", "center"] = "center",
    y: float | None = None,
) -> None:
    """A title, broken into lines that fit the panel. Call it inside a style.

    ``title`` is the user's keyword: "" is no title, and None is the ``usual`` one, unless the user
    has given these axes a title already. ``y`` is its height on the axes, if not their top.
    """
    state, heading = state_of(ax), as_text(usual if title is None else title)
    ours = state.title.shown if state.title else ""
    by_hand = any(ax.get_title(side) not in ("", ours) for side in ("left", "center"))
    if title is None and (state.has_own_title or by_hand or not heading):
        return
    for side in ("left", "center") if by_hand else ():
        ax.set_title("", loc=side)
    state.heading, state.has_own_title = heading, title is not None
    state.title_place = {"loc": loc, "y": y}
    _write_title(ax)


def add_letters(axes: Sequence[Axes], letters: Sequence[TextLike] | None = None) -> None:
    """Start the titles with (a), (b) and so on, unless they have letters. Call it in a style."""
    if letters is None:
        if any(state_of(ax).letter for ax in axes):
            return
        letters = [f"({letter})" for letter in ascii_lowercase]
    for ax, letter in zip(axes, letters, strict=False):
        state_of(ax).letter = as_text(letter)
        _write_title(ax)


def name_axes(
    ax: Axes,
    x: TextLike | None = None,
    y: TextLike | None = None,
    z: TextLike | None = None,
    *,
    by_user: bool = False,
) -> None:
    """Name each axis, unless the user has set or cleared its name. Call it inside a style."""
    state = state_of(ax)
    for letter, name in zip("xyz", (x, y, z), strict=True):
        if name is None:
            continue
        axis, last = getattr(ax, f"{letter}axis"), state.axis_names.get(letter)
        is_free = axis.isDefault_label or (last is not None and last.is_ours)
        if by_user or (is_free and letter not in state.own_names):
            state.axis_names[letter] = written(axis.set_label_text(""), as_text(name))
            if letter == "x":
                fit_wording(state.axis_names[letter], _likely_width(ax))
            if as_text(name):
                restore_scales(ax)
        if by_user:
            state.own_names.add(letter)
