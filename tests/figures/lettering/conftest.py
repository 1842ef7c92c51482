"""Find what overlaps in a figure, from the drawn artists and with none of the placer's code."""

from itertools import combinations
from unittest import mock

import numpy as np
import pytest
import shapely
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.collections import PathCollection
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.markers import MarkerStyle
from matplotlib.text import Text

from wadati.figures.base.export import fixed_layout

DPI = 150


def texts_drawn(figure, renderer):
    """Axes keep spare tick labels, so only drawing tells which texts are on the page."""
    with mock.patch.object(Text, "draw", autospec=True, side_effect=Text.draw) as draw:
        figure.draw(renderer)
    texts = dict.fromkeys(call.args[0] for call in draw.call_args_list)
    return [text for text in texts if text.get_visible() and text.get_text().strip()]


def letters_of(text, renderer):
    """The hull of the pixels that a text's letters ink, when it is drawn alone."""
    left, bottom, right, top = Text.get_window_extent(text, renderer).padded(3).extents.astype(int)
    left, bottom = max(left, 0), max(bottom, 0)
    pixels = np.asarray(renderer.buffer_rgba())[::-1][bottom : max(top, 0), left : max(right, 0)]
    pixels[:] = 0
    with (
        mock.patch("matplotlib.patches.Patch.draw"),
        mock.patch("matplotlib.patches.FancyArrowPatch.draw"),
        mock.patch.object(text, "has_halo", False, create=True),
    ):
        text.draw(renderer)
    rows, columns = np.nonzero(pixels[..., 3] > 64)
    return shapely.multipoints(np.c_[columns + left, rows + bottom] + 0.5).convex_hull


def markers_of(ax):
    for artist in ax.get_children():
        if not artist.get_visible():
            continue
        if isinstance(artist, Line2D):
            style = MarkerStyle(artist.get_marker())
            shape = style.get_transform().transform(style.get_path().vertices)
            centres = artist.get_transform().transform(artist.get_xydata())
            if isinstance(every := artist.get_markevery(), int | list | slice):
                centres = centres[::every] if isinstance(every, int) else centres[every]
            sizes = [artist.get_markersize()]
        elif isinstance(artist, PathCollection) and len(artist.get_sizes()):
            shape, sizes = artist.get_paths()[0].vertices, np.sqrt(artist.get_sizes())
            centres = artist.get_offset_transform().transform(artist.get_offsets())
        else:
            continue
        for centre, size in zip(centres, np.resize(sizes, len(centres)), strict=True):
            is_shown = ax.bbox.padded(1).contains(*centre) or not artist.get_clip_on()
            if len(shape) and size and is_shown and np.isfinite(centre).all():
                yield shapely.multipoints(centre + shape * size * DPI / 72).convex_hull


def frames_of(ax):
    for spine in ax.spines.values():
        if ax.axison and ax.get_frame_on() and spine.get_visible():
            lines = spine.get_path().to_polygons(spine.get_transform(), closed_only=False)
            yield from (shapely.LineString(line) for line in lines if len(line) > 1)


def leader_of(text):
    leader = getattr(text, "arrow_patch", None)
    if leader is not None and leader.get_visible():
        return shapely.LineString(leader.get_transform().transform(leader.get_path().vertices))
    return shapely.LineString()


def faults_of(figure):
    renderer = RendererAgg(*np.ceil(figure.bbox.size).astype(int), DPI)
    texts = {text: letters_of(text, renderer) for text in texts_drawn(figure, renderer)}
    axes = [ax for ax in figure.findobj(lambda x: hasattr(x, "spines")) if ax.get_visible()]
    markers = np.array([marker for ax in axes for marker in markers_of(ax)], dtype=object)
    frames = np.array([frame for ax in axes for frame in frames_of(ax)], dtype=object)
    leaders = {text: leader_of(text) for text in texts}
    for text, letters in texts.items():
        for kind, others in ("a marker", markers), ("the frame", frames):
            if shapely.intersects(letters, others).any():
                yield f"{text.get_text()!r} overlaps {kind}"
        box = Text.get_window_extent(text, renderer)
        if box.x0 < -1 or box.x1 > figure.bbox.x1 + 1:
            yield f"{text.get_text()!r} runs out of the column"
    for a, b in combinations(texts, 2):
        pair = f"{a.get_text()!r} and {b.get_text()!r}"
        if texts[a].intersects(texts[b]):
            yield f"{pair} overlap"
        if leaders[a].intersects(texts[b]) or leaders[b].intersects(texts[a]):
            yield f"a leader runs through one of {pair}"
        if leaders[a].crosses(leaders[b]):
            yield f"the leaders of {pair} cross"
    for legend in figure.findobj(Legend):
        own = set(legend.findobj(Text))
        if own & set(texts):
            box = shapely.box(*legend.get_window_extent(renderer).padded(-2).extents)
            for text in texts:
                if text not in own and box.intersects(texts[text]):
                    yield f"{text.get_text()!r} overlaps a legend"


@pytest.fixture
def overlaps():
    """List what is wrong with a figure's lettering, as ``save`` would lay it out."""

    def find(figure):
        figure.set_dpi(DPI)
        with fixed_layout(figure):
            return list(faults_of(figure))

    return find
