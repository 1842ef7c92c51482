"""The part of a model that a section shows, and the layers and scales that frame it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from wadati._core.checks import numbers
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.figures.base.style import Keywords, Theme, name_axes
from wadati.figures.base.text import TextLike, set_text, symbol
from wadati.figures.base.turned_axes import turn_axes
from wadati.figures.rays.shadows import core_depth
from wadati.rays import Model, RayPath, Wavefront

_LONGEST_FLAT = 5
"""A flat section that is more times longer than deep is stretched."""
_HALF_TURN = 0.999 * np.pi
"""A round section of this angle reaches the antipode, but for a rounded length of the degree."""


@dataclass(frozen=True)
class Window:
    """A window on a model, in km. It is flat if it has no radius."""

    width: float
    top: float
    bottom: float
    radius: float | None

    @property
    def is_whole(self) -> bool:
        """Whether it goes right round the sphere, to both sides of the source."""
        return self.radius is not None and self.width >= _HALF_TURN * self.radius

    def to_data(self, distance: ArrayLike, depth: ArrayLike) -> FloatArray:
        """Distance and depth, or in a round section the w = r e^(iθ) that ``earth_map`` gives."""
        distance, depth = np.broadcast_arrays(distance, depth)
        if self.radius is None:
            return np.stack([distance, depth], axis=-1)
        angle, r = distance / self.radius, self.radius - depth
        return np.stack([r * np.cos(angle), r * np.sin(angle)], axis=-1)

    @property
    def turn(self) -> FloatArray:
        """From data to the page: distance runs clockwise, with the middle or the source on top."""
        if self.radius is None:
            return np.eye(2)
        upright = 0 if self.is_whole else self.width / 2 / self.radius
        return np.array([[-np.sin(upright), np.cos(upright)], [np.cos(upright), np.sin(upright)]])

    def line_at(self, depth: float) -> FloatArray:
        start = -self.width if self.is_whole else 0
        return self.to_data(np.linspace(start, self.width, 481 if self.is_whole else 241), depth)

    def band(self, top: float, bottom: float) -> FloatArray:
        return np.vstack([self.line_at(top), self.line_at(bottom)[::-1]])

    @property
    def outline(self) -> FloatArray:
        return self.line_at(self.top) if self.is_whole else self.band(self.top, self.bottom)

    @property
    def stretch(self) -> int:
        """The vertical exaggeration."""
        length = self.width / (self.bottom - self.top) / _LONGEST_FLAT
        return 1 if self.radius else max(1, int(np.ceil(length)))

    @property
    def aspect(self) -> float:
        """Its height over its width on the page."""
        width, height = np.ptp(self.outline @ self.turn.T, axis=0)
        return float(self.stretch * height / width)


def window_for(
    model: Model,
    lines: Sequence[RayPath | Wavefront],
    section: str,
    width: float | None,
    bottom: float | None,
) -> Window:
    """The window that was asked for, or one that is just large enough for some lines."""
    radius = model.radius_km or np.inf
    if section == "whole" and (width, bottom) != (None, None):
        raise InputError(
            "A whole section has no max_distance_km or max_depth_km. Leave them out, or choose "
            "section='round'."
        )
    if section == "whole":
        width = np.pi * radius
    reach = np.inf if width is None else max(float(numbers(width, "max_distance_km")), 0)
    depth = np.concatenate([line.depth_km[line.distance_km <= reach] for line in lines] + [[0]])
    top = min(0.0, depth.min())
    if width is None:
        far = max(line.distance_km.max() for line in lines)
        width = min(1.02 * max(far, 0.3 * (depth.max() - top), 1e-3), np.pi * radius)
    if bottom is None:
        bottom = min(top + max(1.15 * (depth.max() - top), 0.02 * width), radius)
    if not (width > 0 and top < numbers(bottom, "max_depth_km") <= radius):
        raise InputError(
            f"A window {width:g} km long and {bottom:g} km deep shows nothing. Give a positive "
            "max_distance_km, and a max_depth_km inside the model."
        )
    window = Window(width, top, bottom, None if section == "flat" else radius)
    return Window(np.pi * radius, top, radius, radius) if window.is_whole else window


def add_layers(ax: Axes, model: Model, window: Window, theme: Theme, phase: str) -> None:
    """Shade the layers darker where they are faster. In a whole section, only the core is grey."""
    jumps = model.discontinuities_km
    jumps = jumps[(jumps > window.top) & (jumps < window.bottom)]
    flat: Keywords = {"ec": "none", "lw": 0, "zorder": 0}
    if not window.is_whole:
        depths = np.union1d(np.linspace(window.top, window.bottom, 81), jumps)
        speed = model.speed(phase, (depths[:-1] + depths[1:]) / 2)
        tone = (1 - 0.14 * (speed - speed.min()) / max(np.ptp(speed), 1e-9)).round(3)
        # Each band runs on to the bottom, under the next, so that no seams show.
        for at in np.flatnonzero(np.diff(tone, prepend=-1)):
            ax.add_artist(Polygon(window.band(depths[at], window.bottom), fc=str(tone[at]), **flat))
    elif core := core_depth(model):
        ax.add_artist(Polygon(window.line_at(core), fc="0.94", gid="core", **flat))
    levels = [window.line_at(depth) for depth in jumps]
    pen: Keywords = {"color": theme.muted, "linewidth": 0.45 * theme.scale}
    ax.add_collection(LineCollection(levels, gid="discontinuities", zorder=1, **pen))


def add_scales(ax: Axes, window: Window, theme: Theme) -> None:
    """Set the view, and show distance and depth."""
    ax.set_aspect(window.stretch)
    if window.radius:
        _add_round_scales(ax, window, window.radius, theme)
        return
    ax.set(xlim=(0, window.width), ylim=(window.bottom, window.top))
    name_axes(ax, "Distance (km)", "Depth (km)")
    if window.stretch > 1:
        corner: Keywords = {"ha": "right", "va": "bottom", "transform": ax.transAxes}
        note = f"Vertical exaggeration {window.stretch}:1"
        ax.text(0.99, 0.02, note, fontsize=0.85 * theme.font_size, **corner)


def _add_round_scales(ax: Axes, window: Window, radius: float, theme: Theme) -> None:
    """Ticks in degrees along the surface, and in km down the left edge."""
    ax.set_axis_off()
    turn_axes(ax, window.turn)
    page = window.outline @ window.turn.T
    low, high = page.min(axis=0), page.max(axis=0)
    size, span = high[0] - low[0], np.degrees(window.width / radius)
    ax.set_xlim(low[0] - (0.06 if window.is_whole else 0.1) * size, high[0] + 0.06 * size)
    ax.set_ylim(low[1] - 0.04 * size, high[1] + 0.05 * size)

    def tick(point: FloatArray, outward: FloatArray, name: TextLike, gap_pt: float = 2) -> None:
        end = point + (0.012 if window.is_whole else 0.007) * size * outward
        ax.plot(*np.array([point, end]).T, color=theme.ink, lw=0.6 * theme.scale, gid="tick")
        x, y = window.turn @ outward
        place: Keywords = {"xytext": gap_pt * theme.scale * np.array([x, y])}
        place["ha"] = "right" if x < -0.4 else "left" if x > 0.4 else "center"
        place["va"] = "top" if y < -0.7 else "bottom" if y > 0.7 else "center"
        place |= {"textcoords": "offset points", "annotation_clip": False}
        set_text(ax.annotate("", tuple(end), fontsize=0.92 * theme.font_size, **place), name)

    marks = np.array(MaxNLocator(8, steps=[1, 2, 3, 5, 10]).tick_values(0, span))
    for degrees in np.arange(-150, 181, 30) if window.is_whole else marks[marks >= 0]:
        if degrees <= span * (1 + 1e-9):
            point = window.to_data(np.radians(degrees) * radius, window.top)
            if degrees:
                tick(point, point / np.hypot(*point), f"{abs(degrees):g}°")
            else:  # It stands clear of the star of a shallow source.
                tick(point, point / np.hypot(*point), symbol("Δ") + " = 0°", gap_pt=3.5)
    count = int(np.clip((window.bottom - window.top) / size * (25 if span < 100 else 9), 1, 5))
    for depth in MaxNLocator(count, min_n_ticks=1).tick_values(0, window.bottom):
        if 0 < depth <= window.bottom and not window.is_whole:
            tick(window.to_data(0.0, depth), np.array([0.0, -1.0]), f"{depth:g} km")
