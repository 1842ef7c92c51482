"""The user's say over any legend."""

import re
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral

from matplotlib.axes import Axes

from wadati._core.text import printable
from wadati.errors import InputError
from wadati.figures.base.checks import figure_of
from wadati.figures.base.graphs import match_pens
from wadati.figures.base.layout import settle
from wadati.figures.base.legend_shapes import INSIDE, OUTSIDE
from wadati.figures.base.legends import renew_legend, samples_of, warn_of_unlike_samples
from wadati.figures.base.panel_state import LegendState, Words, figure_state, state_of
from wadati.figures.base.style import axes_in, styled
from wadati.figures.base.text import TextLike, as_text, is_text

_MARKUP = re.compile(r"\\math[a-z]+|[\\${}_^\s]")


def _place_named(where: object, is_shared: bool) -> str:
    places = OUTSIDE if is_shared else ("best", *INSIDE, *OUTSIDE)
    place = where.replace("centre", "center") if isinstance(where, str) else None
    if place not in places:
        whose = "A shared legend" if is_shared else "A legend"
        raise InputError(f"where is {where!r:.60}. {whose} takes {', '.join(map(repr, places))}.")
    return place


def _present_names(state: LegendState, axes: Sequence[Axes]) -> dict[Words, Words]:
    """Each entry's first name and its present one, with those that were dropped last."""
    samples = samples_of(axes)
    names = [name for name in dict.fromkeys([*state.order, *samples]) if name in samples]
    shown = {name: state.renamed.get(name, name) for name in names}
    return dict(sorted(shown.items(), key=lambda entry: not entry[1]))


def _entry_called(wanted: object, names: dict[Words, Words]) -> Words:
    """By its number, its name, or its name as it reads: "vP" for mathematics with a subscript."""
    if isinstance(wanted, Integral) and 0 <= int(wanted) < len(names):
        return list(names)[int(wanted)]
    if is_text(wanted):
        words = as_text(wanted)
        candidates = [(shown, name) for name, shown in names.items() if shown]
        candidates += [(name, name) for name in names]
        for reading in (str, lambda text: _MARKUP.sub("", str(text))):
            for text, name in candidates:
                if reading(text) == reading(words):
                    return name
    known = (f"{n}: {printable(str(names[name] or name))!r:.60}" for n, name in enumerate(names))
    remedy = f"Give a name or a number from {', '.join(known)}." if names else "Draw it first."
    raise InputError(f"The legend has no entry {wanted!r:.60}. {remedy}")


def _chosen_entries(
    names: dict[Words, Words], entries: object, rename: object
) -> tuple[list[Words] | None, dict[Words, Words]]:
    """The new order, and the new names."""
    order, renamed = None, {}
    if entries is not None:
        if is_text(entries) or not isinstance(entries, Iterable):
            raise InputError(f"entries is {entries!r:.60}, but must be a list of names or numbers.")
        order = [_entry_called(entry, names) for entry in entries]
        renamed = {name: (shown or name) if name in order else "" for name, shown in names.items()}
    if not isinstance(rename, Mapping | None):
        raise InputError(f"rename is {rename!r:.60}, but must map old names to new ones.")
    return order, renamed | {_entry_called(a, names): as_text(b) for a, b in (rename or {}).items()}


def _share(axes: Sequence[Axes]) -> None:
    """Give these panels the figure's one shared legend. Any that had it get their own back."""
    shared = figure_state(figure_of(axes))
    before, shared.sharing = shared.sharing, list(axes)
    match_pens(axes)
    warn_of_unlike_samples(axes)
    for ax in dict.fromkeys([*before, *axes]):
        renew_legend(ax)


def set_legend(
    ax: Axes | Sequence[Axes],
    *,
    where: str | None = None,
    columns: int | None = None,
    title: TextLike | None = None,
    entries: Sequence[TextLike | int] | None = None,
    rename: Mapping[TextLike | int, TextLike | None] | None = None,
    hidden: bool = False,
) -> None:
    """Change the legend of a panel, or give several panels one legend in place of their own.

    The choices hold for whatever is drawn later. What is left out stays as it is.

    Parameters
    ----------
    ax : matplotlib.axes.Axes or sequence of Axes
        One panel, or the panels that are to share a legend, in which each name appears once.
    where : str, optional
        Outside the frame: "below", "above" or "right". One panel's may also be inside: "upper
        left", "lower center" and so on, or "best", which is a clear corner, or else below.
    columns : int, optional
        The number of columns of entries. By default, as many as fit.
    title : str, Math or sympy.Expr, optional
        A heading for the entries; "" for none.
    entries : sequence of str or int, optional
        The entries to keep, in order, by name or by number from 0.
    rename : dict, optional
        A new name for each of some entries, given by name or number. None drops the entry.
    hidden : bool, optional
        Whether to take the legend away. A call without it brings the legend back.

    Raises
    ------
    InputError
        If there is no such place or entry. The message lists those that there are.

    Examples
    --------
    >>> from wadati.figures import plot_series
    >>> ax = plot_series([0, 1], [0, 1], key="a")
    >>> ax = plot_series([0, 1], [1, 0], key="b", ax=ax)
    >>> set_legend(ax, where="below", entries=["b", "a"], rename={"a": "rising"})
    >>> [text.get_text() for text in ax.get_legend().get_texts()]
    ['b', 'rising']
    """
    axes = list(dict.fromkeys(axes_in(ax)))
    figure = figure_of(axes)
    if any(figure_of(one) is not figure for one in axes):
        raise InputError("These axes are in different figures, and cannot share a legend.")
    shared = figure_state(figure)
    is_shared = len(axes) > 1 or axes[0] in shared.sharing
    state = shared.legend if is_shared else state_of(axes[0]).legend
    members = shared.sharing if is_shared and len(axes) == 1 else axes
    chosen: dict[str, object] = {"hidden": bool(hidden)}
    if where is not None:
        chosen["where"] = _place_named(where, is_shared)
    if columns is not None:
        if not isinstance(columns, Integral) or columns < 1:
            raise InputError(f"columns is {columns!r:.60}, but must be a whole number from 1 up.")
        chosen["columns"] = int(columns)
    if title is not None:
        chosen["title"] = as_text(title)
    order, renamed = _chosen_entries(_present_names(state, members), entries, rename)
    state.chosen, state.renamed = state.chosen | chosen, state.renamed | renamed
    state.order = state.order if order is None else order
    with styled(None, axes[0]):
        state.adopt_style()
        if len(axes) > 1:
            _share(axes)
        renew_legend(axes[0])
        for one in members if hidden or is_shared else ():
            one.legend_ = None  # Even one that matplotlib made.
        settle(figure, members)
