"""Labels that find their own places, once each time that their figure is shown or saved."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from inspect import ismethod
from numbers import Real
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib import patheffects
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.text import Text
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from wadati._core.checks import floats
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.figures.base.checks import figure_of
from wadati.figures.base.ink import POINTS_PER_INCH, Ink, Surveyor, all_axes, survey
from wadati.figures.base.placement import Placement, arrange
from wadati.figures.base.places import Request, Side, box_about, offsets
from wadati.figures.base.runs import RunAnnotation
from wadati.figures.base.text import TextLike, as_text, set_text

Anchors = ArrayLike | Callable[[FloatArray], ArrayLike]
"""Points in data coordinates, or what gives them from the text's width and height in points."""

_SIDES: dict[str, Side] = {
    "right": 0,
    "above right": 45,
    "above": 90,
    "above left": 135,
    "left": 180,
    "below left": 225,
    "below": 270,
    "below right": 315,
    "centre": "centre",
}
_LEADER = {"arrowstyle": "-", "color": "0.2", "lw": 0.45, "shrinkA": 0}
_LEADER_GAP = 0.7
"""In points, between a leader and its marker."""
_HALO_WIDTH = 0.33
"""As a share of the size of type: enough to close the gaps between letters."""
_LIGHT = 0.75
"""Type that is lighter than this was meant for a dark ground, and a white halo would drown it."""
_USUAL_REACH = 4
"""In points, from an anchor to the edge of a label that nothing hinders."""


def checked_side(side: object) -> Side:
    """A side, by name or in degrees, as the placer takes it."""
    if isinstance(side, Real) and not isinstance(side, bool) and np.isfinite(float(side)):
        return float(side)
    name = " ".join(str(side).lower().replace("-", " ").replace("center", "centre").split())
    if side is not None and name not in _SIDES:
        names = ", ".join(map(repr, _SIDES))
        raise InputError(f"side is {side!r}. Give a direction in degrees, or one of {names}.")
    return _SIDES.get(name)


class Label(RunAnnotation):
    """Text beside any one of its ``anchors``, in data coordinates."""

    axes: Axes
    anchors: FloatArray
    find_anchors: Callable[[FloatArray], ArrayLike] | None = None
    side: Side = None
    is_pinned = False
    """Whether it stays where it is when labels are placed."""
    is_in_view = True
    has_halo = False

    def get_visible(self) -> bool:
        return self.is_in_view and super().get_visible()

    def request(self, renderer: Any) -> Request:
        """What it asks of the placer, in points, as its axes now stand."""
        pixel = POINTS_PER_INCH / figure_of(self).dpi
        size = floats(Text.get_window_extent(self, renderer).size) * pixel
        if self.find_anchors is not None:
            self.anchors = np.asarray(self.find_anchors(size), dtype=float).reshape(-1, 2)
        anchors = self.axes.transData.transform(self.anchors) * pixel
        view = self.axes.bbox.get_points() * pixel
        # Rounding keeps the last bits of a layout from deciding between equal places.
        return Request(anchors.round(3), size.round(3), view.round(3), self.side)

    def move(self, request: Request, placement: Placement | None) -> None:
        self.is_in_view = placement is not None
        if placement is not None and self.arrow_patch is not None:
            self.xy = tuple(self.anchors[placement.anchor])
            offset = placement.box.mean(axis=0) - request.anchors[placement.anchor]
            self.xyann = tuple(offset.round(2))
            self.arrow_patch.set_visible(placement.has_leader)
            self.arrowprops = dict(_LEADER) if placement.has_leader else None  # It saves time.
            self.arrow_patch.shrinkB = placement.radius + _LEADER_GAP
            self.has_halo = placement.needs_halo and min(to_rgb(self.get_color())) < _LIGHT

    def get_tightbbox(self, renderer: Any = None) -> Bbox:
        """The layout leaves room on the side that a point's label was told to take."""
        if self.is_pinned:
            return Text.get_window_extent(self, renderer)
        anchors, size, *_ = request = self.request(renderer)
        if not isinstance(self.side, int | float) or not len(request.anchors_in_view()):
            return Bbox.null()
        centre = anchors + offsets(np.radians([self.side]), floats([0]), _USUAL_REACH, size)
        return Bbox(box_about(centre, size)[0] * figure_of(self).dpi / POINTS_PER_INCH)

    def draw(self, renderer: Any) -> None:
        if (
            self.get_visible()
            and self.has_halo
            and not (self.get_path_effects() or self.get_bbox_patch())
        ):
            self._draw_halo(renderer)
        super().draw(renderer)

    def _draw_halo(self, renderer: Any) -> None:
        """White round the letters, or a plain white box where the letters may yet change."""
        self.update_positions(renderer)
        if getattr(renderer, "leaves_text_editable", False) or _is_editable_svg(renderer):
            corners = Text.get_window_extent(self, renderer)
            Rectangle(corners.p0, *corners.size, fc="white", lw=0).draw(renderer)
            return
        width = _HALO_WIDTH * self.get_fontproperties().get_size_in_points()
        self.set_path_effects([patheffects.Stroke(linewidth=width, foreground="white")])
        try:
            super().draw(renderer)
        finally:
            self.set_path_effects([])


def _is_editable_svg(renderer: Any) -> bool:
    return mpl.rcParams["svg.fonttype"] == "none" and hasattr(renderer, "writer")


class _Trigger(Artist):
    """The first thing drawn in a figure, just after the layout. It places the labels."""

    zorder = -np.inf
    is_held = False
    """Whether the labels are to stay as they are."""
    _is_rehearsed = False

    def draw(self, renderer: Any) -> None:
        if self.is_held:
            return
        figure = figure_of(self)
        # To lay a figure out, savefig first draws it with functions that do nothing for methods.
        is_saving, is_dry = figure.canvas.is_saving(), not ismethod(renderer.open_group)
        is_placed = self._is_rehearsed and is_saving and not is_dry
        self._is_rehearsed = is_saving and is_dry
        if not is_placed:
            place_labels(figure)


def _trigger_of(figure: Figure) -> _Trigger | None:
    return next((artist for artist in figure.artists if isinstance(artist, _Trigger)), None)


@contextmanager
def labels_held(figure: Figure) -> Iterator[None]:
    """Draw a figure without placing its labels again."""
    trigger = _trigger_of(figure) or _Trigger()
    was_held, trigger.is_held = trigger.is_held, True
    try:
        yield
    finally:
        trigger.is_held = was_held


def add_label(
    ax: Axes, anchors: Anchors, text: TextLike, *, side: str | float | None = None, **keywords: Any
) -> Label:
    """Label a point, or a curve given as (n, 2) points. Call it inside a style.

    ``side`` is a name such as "above left", or degrees anticlockwise from the right of the page.
    With "centre" the text stands on the first of the anchors that is clear.
    """
    side, text = checked_side(side), as_text(text)
    usual: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "zorder": 20}
    label = Label("", (0, 0), (0, 0), arrowprops=dict(_LEADER), annotation_clip=False, **usual)
    label.set(**keywords)
    if not {"ma", "multialignment"} & set(keywords):  # The placer goes by the centre.
        label.set(multialignment=label.get_horizontalalignment())
    label.set(ha="center", va="center", rotation_mode="default")
    set_text(label, text)
    if callable(anchors):
        label.find_anchors = anchors
        anchors = anchors(np.full(2, label.get_fontproperties().get_size_in_points()))
    label.anchors, label.side = np.asarray(anchors, dtype=float).reshape(-1, 2), side
    if len(finite := label.anchors[np.isfinite(label.anchors).all(axis=1)]):
        label.xy = tuple(finite[len(finite) // 2])
    label.set_in_layout(side not in (None, "centre") and len(label.anchors) == 1)
    ax.add_artist(label)
    label.set_clip_on(False)
    if _trigger_of(figure := figure_of(ax)) is None:
        figure.add_artist(_Trigger()).set_in_layout(False)
    return label


def labels_of(figure: Figure) -> list[Label]:
    return [text for ax in all_axes(figure) for text in ax.texts if isinstance(text, Label)]


def _urgency(label: Label) -> tuple[bool, float, bool]:
    """Those with the least choice go first: labels told their side, then those of points."""
    return label.side is None, -label.get_zorder(), len(label.anchors) > 1


def place_labels(figure: Figure) -> Ink | None:
    """Move each label to its clearest place, and hide those that are out of view.

    Gives all the ink, labels included, or None if there was no label to place.
    """
    labels = [label for label in labels_of(figure) if not label.is_pinned]
    for label in labels:
        label.is_in_view = True
    labels = sorted((x for x in labels if x.get_visible() and x.get_text()), key=_urgency)
    if not labels:
        return None
    surveyor = Surveyor(figure)
    for label in labels:
        label.is_in_view = False
    try:
        with labels_held(figure):
            ink = survey(figure, surveyor)
    finally:
        for label in labels:
            label.is_in_view = True
    requests = [label.request(surveyor) for label in labels]
    placements = arrange(ink, requests)
    for label, request, placement in zip(labels, requests, placements, strict=True):
        label.move(request, placement)
    return ink._replace(texts=np.vstack([ink.texts, *(x.box[None] for x in placements if x)]))
