"""A section on its axes, to which one call after another can add rays."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Polygon
from numpy.typing import ArrayLike

from wadati._core.types import Array, FloatArray
from wadati.errors import InputError
from wadati.figures.base.arrowheads import add_arrowheads
from wadati.figures.base.labels import add_label
from wadati.figures.base.shapes import add_fill
from wadati.figures.base.style import Keywords, Theme
from wadati.figures.base.tints import tint
from wadati.figures.rays.branch_lines import pens_for
from wadati.figures.rays.shadows import core_depth, shadow_of
from wadati.figures.rays.windows import Window, add_layers, add_scales
from wadati.rays import Arrival, Model, RayPath, Wavefront

SIGNS = {"both": (1, -1), "right": (1,), "left": (-1,)}
"""The sign of distance on each side of a whole section."""

_MOST_ZONES_NAMED = 2
_SHADOW_STEPS = 240
"""A shadow's edge has this many steps to the section's length, so that it bends with a sphere."""


def _on_side(window: Window, sign: int, distance: ArrayLike, depth: ArrayLike) -> FloatArray:
    return window.to_data(sign * np.asarray(distance), depth)


@dataclass
class _DrawnShadow:
    """The shadow of one wave on some sides of a section, from every source drawn so far."""

    model: Model
    phase: str
    signs: tuple[int, ...]
    sources_km: set[float] = field(default_factory=set)
    patches: list[Artist] = field(default_factory=list)
    window: Window | None = None
    """The window that the patches fill. None if they are out of date."""


class SectionOutline(Polygon):
    """The edge of a section, which clips its lines and remembers what has been drawn in it."""

    def __init__(self, window: Window) -> None:
        super().__init__(window.outline, facecolor="none", zorder=4, gid="outline")
        self.window = window
        self.backdrop: list[Artist] = []
        self.rays: list[tuple[str, str, LineCollection]] = []
        """The wave and the kind of each set of rays that the legend names."""
        self.shadings: list[_DrawnShadow] = []


class SectionDrawing:
    """What one call draws. Make it inside a style."""

    def __init__(
        self, ax: Axes, theme: Theme, model: Model, window: Window, side: str, is_chosen: bool
    ) -> None:
        """``is_chosen`` says that the caller gave the window, which replaces an earlier one."""
        self.ax, self.theme, self.model = ax, theme, model
        outline = next((one for one in ax.patches if isinstance(one, SectionOutline)), None)
        if outline is None:
            ax.add_patch(outline := SectionOutline(window))
        old = outline.window
        if old.radius != window.radius:
            raise InputError(
                "These axes hold a section of another shape or radius. Draw on new axes, or give "
                "the same section and model."
            )
        if not is_chosen:
            width, bottom = max(old.width, window.width), max(old.bottom, window.bottom)
            window = replace(old, width=width, top=min(old.top, window.top), bottom=bottom)
        self.outline, self.window = outline, window
        self.signs = SIGNS[side] if window.is_whole else (1,)

    def add_backdrop(self, phase: str) -> None:
        """The layers and scales, in place of those of an earlier call."""
        ax, outline, window = self.ax, self.outline, self.window
        for artist in outline.backdrop:
            artist.remove()
        before = set(ax.get_children())
        add_scales(ax, window, self.theme)
        add_layers(ax, self.model, window, self.theme, phase)
        outline.backdrop = [artist for artist in ax.get_children() if artist not in before]
        outline.window = window
        outline.set(xy=window.outline, edgecolor=self.theme.ink if window.radius else "none")
        # Through this, draw and label put a ray or wavefront in its place.
        vars(ax).update(ray_plane=partial(_on_side, window, self.signs[0]))

    def _lines(self, line: RayPath | Wavefront) -> list[FloatArray]:
        return [_on_side(self.window, sign, line.distance_km, line.depth_km) for sign in self.signs]

    def _is_seen(self, line: RayPath | Wavefront) -> Array:
        return (line.distance_km <= self.window.width) & (line.depth_km <= self.window.bottom)

    def add_rays(
        self,
        arrivals: Sequence[Arrival],
        paths: Sequence[RayPath],
        arrows: bool,
        keywords: Keywords,
    ) -> None:
        """Rays, with a pen for each wave and kind, and a star at each source."""
        for phase in sorted({ray.phase for ray in arrivals}):
            wave = [(r.kind, p) for r, p in zip(arrivals, paths, strict=True) if r.phase == phase]
            for index, name, kinds in pens_for(kind for kind, _ in wave):
                chosen = [path for kind, path in wave if kind in kinds]
                pen: Keywords = (
                    self.theme.wave_pen(phase, index, 0.55) | {"gid": name, "zorder": 3} | keywords
                )
                rays = LineCollection([xy for path in chosen for xy in self._lines(path)], **pen)
                self.ax.add_collection(rays).set_clip_path(self.outline)
                if "label" not in keywords:
                    self.outline.rays.append((phase, name, rays))
                for path in chosen if arrows else []:
                    self._add_arrowheads(path, pen)
        self._name_rays()
        star: Keywords = {"mfc": self.theme.accent, "mec": "white", "mew": 0.4, "clip_on": False}
        star |= {"ms": 10 * self.theme.scale, "zorder": 6, "gid": "source"}
        for depth in sorted({ray.depth_km for ray in arrivals}):
            self.ax.plot(*self.window.to_data(0.0, depth), "*", **star)

    def _add_arrowheads(self, path: RayPath, pen: Keywords) -> None:
        head: Keywords = {key: pen[key] for key in ("color", "alpha", "zorder") if key in pen}
        for points in self._lines(path):
            seen = np.where(self._is_seen(path)[:, None], points, np.nan)
            add_arrowheads(self.ax, seen, at=[0.62], size=4.4 * self.theme.scale, **head)

    def _name_rays(self) -> None:
        """Name each set of rays by as much as tells it from the others."""
        sets = {(phase, kind) for phase, kind, _ in self.outline.rays}
        waves = len({phase for phase, _ in sets})
        for phase, kind, rays in self.outline.rays:
            words = [phase] * (waves > 1) + [kind] * (len(sets) > waves)
            rays.set_label(" ".join(words) or "_")

    def add_wavefronts(self, fronts: Sequence[Wavefront], keywords: Keywords) -> None:
        """Wavefronts, with one label for each time."""
        window, labelled = self.window, set()
        pen: Keywords = {"color": self.theme.accent, "linewidth": self.theme.scale}
        pen |= {"gid": "wavefront", "zorder": 3.5} | keywords
        for front in sorted(fronts, key=lambda front: -len(front.depth_km)):
            for points in (lines := self._lines(front)):
                self.ax.plot(*points.T, **pen)[0].set_clip_path(self.outline)
            seen = self._is_seen(front)
            # Near the surface a label would be read as one of the distances.
            if (deep := seen & (front.depth_km > 0.8 * window.top + 0.2 * window.bottom)).any():
                seen = deep
            if front.time_s not in labelled and seen.any():
                labelled.add(front.time_s)
                add_label(self.ax, lines[0][seen], f"{front.time_s:g} s", color=pen["color"])

    def add_shadows(self, arrivals: Sequence[Arrival]) -> None:
        """Shade where these waves do not arrive, and fit earlier shadows to them and the window."""
        shadings = self.outline.shadings
        for phase, source in sorted({(ray.phase, ray.depth_km) for ray in arrivals}):
            same = (s for s in shadings if (s.phase, s.signs) == (phase, self.signs))
            if (shading := next((s for s in same if s.model is self.model), None)) is None:
                shadings.append(shading := _DrawnShadow(self.model, phase, self.signs))
            if source not in shading.sources_km:
                shading.sources_km.add(source)
                shading.window = None
        for shading in shadings:
            if shading.window != self.window:
                self._shade(shading)

    def _shade(self, shading: _DrawnShadow) -> None:
        """Draw a shadow afresh, and give its zones at the surface in the legend."""
        window, theme, model, phase = self.window, self.theme, shading.model, shading.phase
        for patch in shading.patches:
            patch.remove()
        shadow = shadow_of(model, phase, sorted(shading.sources_km), window.width, window.bottom)
        colour = theme.wave_pen(phase)["color"]
        fill: Keywords = {"gid": f"{phase} shadow", "facecolor": tint(colour, 0.26)}
        if phase == "S":
            fill |= {"facecolor": "none", "edgecolor": colour, "hatch": "/////", "zorder": 0.6}
        region = shadow.region.segmentize(window.width / _SHADOW_STEPS)
        count = len(self.ax.patches)
        for sign in shading.signs:
            on_side = shapely.transform(region, lambda xy, s=sign: _on_side(window, s, *xy.T))
            add_fill(self.ax, on_side, **fill)
        shading.patches, shading.window = list(self.ax.patches[count:]), window
        for patch in shading.patches[:1]:
            patch.set_label(self._shadow_name(model, phase, shadow.at_surface))

    def _shadow_name(self, model: Model, phase: str, zones_km: FloatArray) -> str:
        name = f"no mantle {phase}" if core_depth(model) else f"no {phase}"
        if not self.window.radius or not 0 < len(zones_km) <= _MOST_ZONES_NAMED:
            return name
        zones = np.degrees(zones_km / self.window.radius).round(1)
        return f"{name}, " + " and ".join(f"{start:g}°–{end:g}°" for start, end in zones)
