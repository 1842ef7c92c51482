"""Keep a figure's look in PostScript, which has no transparency."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import Collection, PathCollection
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.patheffects import AbstractPathEffect, Normal
from matplotlib.text import Text

from wadati.figures.base.ink import all_axes

_COLOURS = {
    Line2D: ("color", "markerfacecolor", "markeredgecolor"),
    Patch: ("facecolor", "edgecolor"),
    Collection: ("facecolor", "edgecolor"),
    Text: ("color",),
}


def _on_white(colour: Any, gc: Any) -> tuple[float, ...] | None:
    """The opaque colour that looks the same on paper, or None if nothing would be seen."""
    alpha = gc.get_alpha() if gc.get_forced_alpha() else (*colour, 1)[3]
    return tuple(1 - alpha * (1 - part) for part in colour[:3]) if alpha else None


class _OnWhite(AbstractPathEffect):
    """Draws as another effect does, in the colours that it would have on white paper."""

    def __init__(self, effect: AbstractPathEffect) -> None:
        super().__init__()
        self._effect = effect

    def draw_path(
        self, renderer: Any, gc: Any, tpath: Any, affine: Any, rgbFace: Any = None
    ) -> None:
        self._effect.draw_path(_OpaqueRenderer(renderer), gc, tpath, affine, rgbFace)  # type: ignore[arg-type]


class _OpaqueRenderer:
    def __init__(self, renderer: Any) -> None:
        self._renderer = renderer

    def __getattr__(self, name: str) -> Any:
        return getattr(self._renderer, name)

    def draw_path(self, gc: Any, path: Any, transform: Any, face: Any = None) -> None:
        opaque, edge = self._renderer.new_gc(), _on_white(gc.get_rgb(), gc)
        opaque.copy_properties(gc)
        opaque.set_alpha(None)
        opaque.set_foreground(edge or "white")
        opaque.set_linewidth(gc.get_linewidth() if edge else 0)
        self._renderer.draw_path(
            opaque, path, transform, None if face is None else _on_white(face, gc)
        )


def _is_translucent(artist: Artist, *parts: str) -> bool:
    overall = artist.get_alpha()
    alphas = [to_rgba_array(getattr(artist, f"get_{part}")())[:, 3] for part in parts]
    alpha = np.concatenate([*alphas, np.ravel(1.0 if overall is None else overall)])
    return artist.get_visible() and bool(((alpha > 0) & (alpha < 1)).any())


def _is_veil(artist: Artist) -> bool:
    """Whether it is an area through which other things are meant to show."""
    if isinstance(artist, AxesImage):
        return _is_translucent(artist) or np.shape(artist.get_array())[2:] == (4,)  # type: ignore[arg-type]
    if not isinstance(artist, Patch | Collection) or isinstance(artist, PathCollection):
        return False
    is_filled = bool(to_rgba_array(artist.get_facecolor())[:, 3].any())
    return is_filled and _is_translucent(artist, "facecolor")


@contextmanager
def without_transparency(figure: Figure) -> Iterator[None]:
    """Translucent areas become an image, with all under them. The rest is mixed with white."""
    with ExitStack() as undo:
        rasterised: set[Artist] = set()
        for ax in all_axes(figure):
            if veils := [x.get_zorder() for x in ax.get_children() if _is_veil(x)]:
                undo.callback(ax.set_rasterization_zorder, ax.get_rasterization_zorder())
                ax.set_rasterization_zorder(np.nextafter(max(veils), np.inf))
                under = (x for x in ax.get_children() if x.get_zorder() <= max(veils))
                rasterised.update(part for artist in under for part in artist.findobj())
        for artist in set(figure.findobj()) - rasterised:
            parts = next((v for kind, v in _COLOURS.items() if isinstance(artist, kind)), None)
            effects = artist.get_path_effects()
            if (
                parts
                and not artist.get_rasterized()
                and (effects or _is_translucent(artist, *parts))
            ):
                undo.callback(artist.set_path_effects, effects)
                artist.set_path_effects([_OnWhite(effect) for effect in effects or [Normal()]])
        yield
