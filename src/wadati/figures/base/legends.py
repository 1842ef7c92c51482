"""Legends. A plot enters its samples with ``add_key``, and ends with ``show_legend``."""

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.transforms import ScaledTranslation

from wadati.figures.base.panel_state import state_of
from wadati.figures.base.style import Keywords, characters_across
from wadati.figures.base.text import TextLike, as_text, set_text


def add_key(ax: Axes, handle: Artist, name: TextLike | None) -> None:
    """Enter a sample, which need not be on the axes. An empty or repeated name adds nothing."""
    if text := as_text(name):
        state_of(ax).keys.append((handle, text))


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
    entries: dict[TextLike, Artist] = {}
    for handle, name in [*state_of(ax).keys, *zip(*ax.get_legend_handles_labels(), strict=True)]:
        entries.setdefault(name, handle)
    if not entries or not shown:
        return
    layout: Keywords = {"loc": where}
    if where in ("below", "above", "right"):
        longest = max(len(str(name)) for name in entries)
        columns = int(np.clip(1.15 * characters_across(ax) // (longest + 7), 1, 3))
        drop_pt = (3.2 if ax.axison or ax.name == "3d" else 0.2) * mpl.rcParams["font.size"]
        below = ax.transAxes + ScaledTranslation(0, -drop_pt / 72, ax.figure.dpi_scale_trans)
        layout = {"ncols": columns, "columnspacing": 1.4, "labelspacing": 0.35}
        layout |= {"loc": "upper center", "bbox_to_anchor": (0.5, level), "bbox_transform": below}
    legend = ax.legend(list(entries.values()), ["name"] * len(entries), **layout)
    for text, name in zip(legend.get_texts(), entries, strict=True):
        set_text(text, name)
    if title is not None:
        legend.set_title("title")
        set_text(legend.get_title(), title)
