"""Legends. A plot enters its samples with ``add_key``, and ends with ``show_legend``."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D

from wadati._core.notices import warn
from wadati.figures.base.checks import figure_of
from wadati.figures.base.legend_places import attach, place_legend, shape_shared
from wadati.figures.base.panel_state import LegendState, Words, figure_state, state_of
from wadati.figures.base.text import TextLike, as_text, label_text
from wadati.figures.base.titles import lift_titles, own_span


def add_key(ax: Axes, handle: Artist, name: TextLike | None) -> None:
    """Enter a sample, which need not be on the axes. An empty or repeated name adds nothing."""
    if words := as_text(name):
        state_of(ax).legend.keys.append((handle, words))


def show_legend(
    ax: Axes,
    shown: bool = True,
    *,
    where: str = "best",
    title: TextLike | None = None,
    level: float = 0,
) -> None:
    """List the keys, and whatever has a matplotlib ``label``. Call it inside a style.

    ``shown`` is the plot's ``legend`` keyword. ``where`` is "best", a corner such as "upper left",
    or "below", "above" or "right" of the axes. A legend below hangs from the height ``level``.
    What the user chose with ``set_legend`` comes before all of these.
    """
    state = state_of(ax).legend
    state.adopt_style()
    state.usual |= {"hidden": not shown, "level": level}
    if where != "best":  # A series added to a map leaves the map's legend where it is.
        state.usual["where"] = where
    if title is not None:
        state.usual["title"] = as_text(title)
    renew_legend(ax)


@contextmanager
def labels_as_typed(axes: Sequence[Axes]) -> Iterator[None]:
    """Note what our plots draw. Only the user's own artists are labelled as matplotlib reads it."""
    outermost = [(ax, state_of(ax).legend) for ax in axes if state_of(ax).legend.earlier is None]
    for ax, state in outermost:
        state.earlier = set(ax.get_children())
    try:
        yield
    finally:
        for ax, state in outermost:
            drawn = set(ax.get_children()) - (state.earlier or set())
            state.typed |= {artist for artist in drawn if "$" in str(artist.get_label())}
            state.earlier = None


def _labelled(ax: Axes) -> Iterator[tuple[Artist, Words]]:
    """What has a matplotlib ``label``."""
    state = state_of(ax).legend
    for handle, label in zip(*ax.get_legend_handles_labels(), strict=True):
        is_ours = isinstance(handle, Artist) and (
            handle in state.typed or (state.earlier is not None and handle not in state.earlier)
        )
        yield handle, label_text(label, is_typed=is_ours)


def _look(handle: Artist) -> object:
    if not isinstance(handle, Line2D):
        return type(handle)
    return to_rgba(handle.get_color()), handle.get_linestyle(), str(handle.get_marker())


def _is_dots(handle: Artist) -> bool:
    return isinstance(handle, Line2D) and handle.get_linestyle() == "None"


def samples_of(axes: Iterable[Axes]) -> dict[Words, list[Artist]]:
    """Each name's samples. Those of a curve and of its readings are drawn over each other."""
    samples: dict[Words, list[Artist]] = {}
    for ax in axes:
        keys = state_of(ax).legend.keys
        entered = {id(handle) for handle, _ in keys}
        for handle, name in [*keys, *(one for one in _labelled(ax) if id(one[0]) not in entered)]:
            known = samples.setdefault(name, [])
            if _is_dots(handle) not in map(_is_dots, known):
                known.append(handle)
    return samples


def _list_entries(state: LegendState, axes: Sequence[Axes]) -> None:
    samples = {} if state.option("hidden") else samples_of(axes)
    entries: dict[Words, Any] = {}
    for name in dict.fromkeys([*state.order, *samples]):
        if name in samples and (shown := state.renamed.get(name, name)):
            handles = samples[name]
            entries.setdefault(shown, tuple(handles) if len(handles) > 1 else handles[0])
    state.entries = [(handle, name) for name, handle in entries.items()]
    state.built, state.side = {}, None


def renew_legend(ax: Axes) -> None:
    """Make a panel's legend again, or the one that it shares, after a change to what it says."""
    figure, state = figure_of(ax), state_of(ax).legend
    shared = figure_state(figure)
    _list_entries(state, [] if ax in shared.sharing else [ax])
    attach(ax, state, None)
    lift_titles(ax, 0)
    if ax in shared.sharing:
        _list_entries(shared.legend, shared.sharing)
        attach(figure, shared.legend, None)
        if shared.legend.entries:
            shape_shared(figure)
    elif state.entries:
        is_laid_out = figure.get_layout_engine() is not None
        place_legend(ax, own_span(ax), ax.bbox if is_laid_out else None, seeks_gap=not is_laid_out)


def warn_of_unlike_samples(axes: Sequence[Axes]) -> None:
    """One legend cannot stand for a name that two panels draw differently."""
    looks: dict[tuple[Words, bool], object] = {}
    for ax in axes:
        for name, handles in samples_of([ax]).items():
            if any(looks.setdefault((name, _is_dots(h)), _look(h)) != _look(h) for h in handles):
                text = f"The panels draw {name!r} differently, and their legend shows the first."
                warn(f"{text} Give them the same pen, or different names.", "unlike-keys")
                return
