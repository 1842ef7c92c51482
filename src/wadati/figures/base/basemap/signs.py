"""A map's scale bar and north arrow. Each keeps clear of other ink, and is shown only if true."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.text import Annotation, Text
from matplotlib.transforms import IdentityTransform

from wadati._core.types import FloatArray
from wadati._geography.graticule import north_at
from wadati.figures.base.basemap.ground import basemap_of
from wadati.figures.base.basemap.paths import Obstacles, count_crossing, count_within
from wadati.figures.base.style import Keywords, Theme

_TRUE_SCALE_KM = 2_200
"""Further from a map's origin, distances across the line to it are stretched by over 2%."""
# Lengths are in heights of the type.
_INSET, _CLEARANCE, _TICK, _ARROW, _DIGIT = 0.7, 0.35, 0.3, 2.4, 0.56
_LEFT, _RIGHT, _BOTTOM, _TOP = 0.0, 1.0, 0.0, 1.0
_BETWEEN = 0.15, 0.85, 0.3, 0.7, 0.5
_BAR_PLACES = [(x, y) for y in (_BOTTOM, _TOP) for x in (_LEFT, _RIGHT)] + [
    place for share in _BETWEEN for place in ((share, _BOTTOM), (_LEFT, share), (_RIGHT, share))
]
"""Where the bar may stand, from the best. The arrow's places are these upside down."""
_MARKER_COST, _CURVE_COST, _COAST_COST = 100, 10, 1


class MapSigns(Artist):
    """It draws only the signs' backings. It moves the signs just before their own turn comes."""

    axes: Axes

    def __init__(self, ax: Axes, theme: Theme) -> None:
        super().__init__()
        self.theme, self.has_scale_bar, self.has_north_arrow = theme, True, True
        self.is_on_shading = False
        """Whether the ground may be dark, so that they always need a backing."""
        self.reserved = np.empty((0, 2))
        """Points in km that they avoid too, where something will be drawn later."""
        common: Keywords = {"zorder": 5.6, "in_layout": False}
        words: Keywords = common | {"ha": "center", "color": theme.ink}
        self.bar = Line2D([], [], color=theme.ink, lw=0.8 * theme.scale, gid="scale-bar", **common)
        self.length = Text(va="bottom", **words)
        pen = {"arrowstyle": "-|>", "color": theme.ink, "lw": 0.7 * theme.scale}
        pen |= {"shrinkA": 0, "shrinkB": 0}
        self.arrow = Annotation("", (0, 0), (0, 0), arrowprops=pen, gid="north-arrow", **common)
        self.letter = Text(text="N", va="center_baseline", **words)
        self.boxes: dict[str, FloatArray] = {}
        """The corners, in pixels, of each sign that is shown."""
        self.backed: list[FloatArray] = []
        """Those that found no clear place, and so hide what is behind them."""
        self.set(zorder=5.5, in_layout=False)
        for artist in self.bar, self.length, self.arrow, self.letter, self:
            ax.add_artist(artist)

    @property
    def _em(self) -> float:
        return float(self.theme.font_size * self.axes.figure.dpi / 72)

    def _place(
        self, name: str, size: FloatArray, places: FloatArray, ink: "_Surroundings"
    ) -> FloatArray:
        """The corners of the clearest box of a size."""
        frame = self.axes.bbox.get_points()
        room = frame[1] - frame[0] - size - 2 * _INSET * self._em
        boxes = [
            np.array([low, low + size]) for low in frame[0] + _INSET * self._em + places * room
        ]
        margin = _CLEARANCE * self._em * np.array([[-1], [1]])
        costs = []
        for box in boxes:
            costs.append(ink.cost(box + margin, self._em))
            if not costs[-1]:
                break
        self.boxes[name] = box = boxes[int(np.argmin(costs))]
        ink.boxes.append(box + margin)
        self.backed += [box + margin] if min(costs) or self.is_on_shading else []
        return box

    def _place_bar(self, ink: "_Surroundings") -> None:
        ax, em, quarter = self.axes, self._em, abs(self.axes.viewLim.width) / 4
        decade = 10 ** np.floor(np.log10(quarter))
        length = decade * max(step for step in (1, 2, 5) if step * decade <= quarter * (1 + 1e-9))
        self.length.set_text(f"{length:g} km" if length >= 1 else f"{1000 * length:g} m")
        pixels = length / quarter * ax.bbox.width / 4
        width = max(pixels, _DIGIT * em * len(self.length.get_text()))
        box = self._place("bar", np.array([width, (1 + _TICK) * em]), np.array(_BAR_PLACES), ink)
        shape = np.array([[-0.5, 1], [-0.5, 0], [0.5, 0], [0.5, 1], [0, 0.7]]) * (
            pixels,
            _TICK * em,
        )
        points = ax.transData.inverted().transform(shape + np.array([box[:, 0].mean(), box[0, 1]]))
        self.bar.set_data(*points[:4].T)
        self.length.set_position(tuple(points[4]))

    def _place_arrow(self, ink: "_Surroundings") -> None:
        ax, em = self.axes, self._em
        to_km, length = ax.transData.inverted().transform, (_ARROW + 1) * em
        size = np.abs(self._north(to_km(ax.bbox.get_points().mean(axis=0)))) * _ARROW * em + em
        middle = self._place("arrow", size, np.abs(np.array([0, 1]) - _BAR_PLACES), ink).mean(
            axis=0
        )
        distances = np.array([[-length / 2], [length / 2 - em], [length / 2 - 0.45 * em]])
        tail, tip, letter = map(tuple, to_km(middle + distances * self._north(to_km(middle))))
        self.arrow.xy, self.arrow.xyann = tip, tail
        self.letter.set_position(letter)

    def _north(self, point: FloatArray) -> FloatArray:
        """Its direction on the page, at a point in km."""
        basemap, view = basemap_of(self.axes), self.axes.viewLim
        angle = north_at(basemap.view, point[None])[0] if basemap else 0
        return np.asarray(np.array([np.sin(angle), np.cos(angle)]) * np.sign(view.size))

    def arrange(self, renderer: RendererBase | None = None) -> None:
        """Size and place both for the present view."""
        basemap, own = basemap_of(self.axes), [self.bar, self.length, self.arrow, self.letter]
        is_to_scale = not basemap or np.hypot(*basemap.view.samples.T).max() < _TRUE_SCALE_KM
        has_bar = self.has_scale_bar and bool(is_to_scale)
        has_arrow = self.has_north_arrow and (not basemap or basemap.has_one_north())
        for artist, is_shown in zip(own, [has_bar, has_bar, has_arrow, has_arrow], strict=True):
            artist.set_visible(is_shown)
        self.boxes, self.backed = {}, []
        if has_bar or has_arrow:
            ink = _Surroundings(self.axes, own, self.reserved, renderer)
            if has_bar:
                self._place_bar(ink)
            if has_arrow:
                self._place_arrow(ink)

    def draw(self, renderer: RendererBase) -> None:
        self.arrange(renderer)
        for low, high in self.backed:
            backing = Rectangle(tuple(low), *(high - low), facecolor="white", linewidth=0)
            backing.set(figure=self.figure, transform=IdentityTransform())
            backing.draw(renderer)


class _Surroundings:
    """All that the signs avoid, in pixels. Labels are not among it, for they avoid the signs."""

    def __init__(
        self, ax: Axes, own: list[Artist], reserved: FloatArray, renderer: RendererBase | None
    ) -> None:
        self.drawn, self.reserved = Obstacles(ax, own), ax.transData.transform(reserved)
        basemap = basemap_of(ax)
        self.coasts = basemap.steps_of_lines() if basemap else np.empty((0, 2, 2))
        fixed: list[Artist | None] = [
            text
            for text in ax.texts
            if text not in own and text.get_text() and getattr(text, "is_pinned", True)
        ]
        self.boxes = [
            artist.get_window_extent(renderer).get_points()
            for artist in [*fixed, ax.get_legend()]
            if artist is not None and artist.get_visible() and renderer is not None
        ]

    def cost(self, box: FloatArray, em: float) -> float:
        overlaps = sum(((box[0] < other[1]) & (other[0] < box[1])).all() for other in self.boxes)
        markers = count_within(self.drawn.points, box + np.array([[-em], [em]]))
        curves = count_crossing(self.drawn.steps, box) + count_within(self.reserved, box)
        counts = np.array([100 * overlaps + markers, curves, count_crossing(self.coasts, box)])
        # Any at all matters most, and then how much.
        return float(
            (np.log1p(counts) / 10 + (counts > 0)) @ (_MARKER_COST, _CURVE_COST, _COAST_COST)
        )


def signs_of(ax: Axes) -> MapSigns | None:
    return next((artist for artist in ax.artists if isinstance(artist, MapSigns)), None)


def add_signs(ax: Axes, theme: Theme, reserved: FloatArray | None = None) -> MapSigns:
    """Give axes their scale bar and north arrow, unless they have them. Call it inside a style."""
    signs = signs_of(ax) or MapSigns(ax, theme)
    if reserved is not None:
        signs.reserved = np.vstack([signs.reserved, reserved])
    signs.arrange()
    return signs
