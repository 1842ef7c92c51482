"""Figures of what the data can and cannot tell."""

from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap

from wadati._core.checks import floats
from wadati.figures.base.labels import add_label
from wadati.figures.base.style import THEMES, canvas, panels, set_title
from wadati.figures.location.plan import require
from wadati.figures.maps import elements
from wadati.hypocentre import DepthResolution, Survey, WadatiDiagram


def plot_survey(
    survey: Survey, *, ax: Sequence[Axes] | None = None, style: str = "paper"
) -> tuple[Axes, ...]:
    """Two panels: every subset's epicentre on the map, and its depth against its k.

    If k was given, depth is drawn against the distance east instead.
    """
    require(survey, Survey, "survey")
    solved = survey.solved
    found = np.array([[*floats(one.hypocentre), one.k_km_s] for one in solved]).reshape(-1, 4)
    across = 3 if len(survey.subsets[0].stations) == 4 else 0
    places = elements.places_of(survey.stations)
    with panels(ax, style, (1, 2), aspect=0.58, width_ratios=(1.45, 1)) as ((plan, side), theme):
        cross: dict[str, Any] = {
            "color": theme.colours[0],
            "ms": 3.5 * theme.scale,
            "gid": "subsets",
        }
        cross["alpha"] = 1 if len(found) < 100 else 0.3
        elements.add_stations(plan, survey.stations, theme, times=False)
        plan.plot(*found[:, :2].T, "x", **cross)
        side.plot(found[:, across], found[:, 2], "x", label="One subset", **cross)
        if solved:
            centre = [*floats(survey.centre), survey.k_km_s]
            mark = elements.star(
                theme, mfc="white" if theme is THEMES["paper"] else theme.accent, mec=theme.ink
            )
            plan.plot(*centre[:2], **mark)
            side.plot(centre[across], centre[2], label=f"Median, {centre[2]:.1f} km", **mark)
            low, high = np.percentile(
                found[:, [across, 2]], [2, 98] if len(found) > 99 else [0, 100], axis=0
            )
            pad = 0.1 * (high - low) + 0.01 * np.abs(high) + 1e-6
            side.set(xlim=(low[0] - pad[0], high[0] + pad[0]), ylim=(high[1] + pad[1], 0))
            side.legend(loc="best", handlelength=1, frameon=True, fancybox=False, framealpha=1)
        elements.set_view(
            plan, elements.framed(places, list(found[:200, None, :2]) * (len(found) < 100))
        )
        elements.add_scale_and_north(plan, theme, places)
        side.set(xlabel="$k$ (km/s)" if across else "East (km)", ylabel="Depth (km)")
        set_title(plan, f"(a) {len(solved)} of {len(survey.subsets)} subsets solve", loc="left")
        set_title(side, "(b) Their depths", loc="left")
    return plan, side


def plot_wadati_diagram(
    diagram: WadatiDiagram, *, ax: Axes | None = None, style: str = "paper"
) -> Axes:
    """S-P against P time, with the line whose slope is vp/vs - 1."""
    require(diagram, WadatiDiagram, "wadati_diagram")
    p_s, sp_s = diagram.p_s - diagram.origin_s, diagram.s_s - diagram.p_s
    with canvas(ax, style, aspect=0.85) as (axes, theme):
        ends = np.array([0, 1.08 * p_s.max()])
        axes.plot(ends, (diagram.vp_vs - 1) * ends, gid="line", **theme.pen())
        axes.plot(
            p_s, sp_s, "o", color=theme.ink, mfc="white", ms=3.5 * theme.scale, gid="readings"
        )
        for name, *place in zip(diagram.stations, p_s, sp_s, strict=True):
            if name and len(p_s) <= 12:
                add_label(axes, place, name, fontsize=0.8 * theme.font_size)
        error = "" if diagram.vp_vs_error is None else f" ± {diagram.vp_vs_error:.3f}"
        axes.text(
            0.05,
            0.95,
            f"$v_P/v_S$ = {diagram.vp_vs:.3f}{error}",
            transform=axes.transAxes,
            va="top",
        )
        axes.set(xlim=ends, ylim=(0, 1.12 * sp_s.max()))
        axes.set(xlabel="P time after the origin (s)", ylabel="S−P (s)")
    return axes


def plot_depth_resolution(
    resolution: DepthResolution, *, ax: Axes | None = None, style: str = "paper"
) -> Axes:
    """A map of the depth error. Darker is worse."""
    require(resolution, DepthResolution, "depth_resolution")
    x, y, error = resolution.x_km, resolution.y_km, resolution.depth_error_km
    ladder = np.outer(10.0 ** np.arange(-6, 7), [1, 1.5, 2, 3, 5, 7]).ravel()
    levels = ladder[max(0, np.searchsorted(ladder, error.min()) - 1) :][:8]
    with canvas(ax, style, columns=1.5, aspect=0.78 * np.ptp(y) / np.ptp(x) + 0.1) as (axes, theme):
        shades = mpl.colormaps["Greys" if theme is THEMES["paper"] else "YlGnBu"](
            np.linspace(0, 0.62, len(levels))
        )
        norm = BoundaryNorm(levels, len(levels), extend="max")
        filled = axes.contourf(
            x, y, error, levels, cmap=ListedColormap(shades), norm=norm, extend="max"
        )
        axes.contour(x, y, error, levels, colors="0.35", linewidths=0.3 * theme.scale)
        bar = axes.figure.colorbar(filled, cax=axes.inset_axes((1.03, 0, 0.035, 1)), format="%g")
        bar.set_label("Standard error of depth (km)")
        elements.add_stations(axes, resolution.stations, theme, times=False)
        elements.set_view(axes, np.array([[x[0], y[0]], [x[-1], y[-1]]]))
        title = f"Source at {resolution.depth_km:g} km, S−P good to {resolution.error_s:g} s"
        set_title(axes, title, loc="left")
    return axes
