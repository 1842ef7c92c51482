"""Figures of what the data can and cannot tell."""

from collections.abc import Sequence

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap

from wadati._core.checks import floats
from wadati.figures.base.checks import require_result
from wadati.figures.base.labels import add_label
from wadati.figures.base.legends import show_legend
from wadati.figures.base.style import THEMES, Keywords, canvas, panels, set_title
from wadati.figures.maps import elements
from wadati.geometry.sketch.view import view_around
from wadati.hypocentre import DepthResolution, Survey, WadatiDiagram


def plot_survey(
    survey: Survey, *, ax: Sequence[Axes] | None = None, style: str | None = None
) -> tuple[Axes, ...]:
    """Draw every subset's epicentre on a map, and beside it its depth against its k.

    If k was given, depth is drawn against the distance east instead.

    Parameters
    ----------
    survey : Survey
        The result of ``survey``.
    ax : sequence of two matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.

    Returns
    -------
    tuple of matplotlib.axes.Axes
        The map, and the panel of depths.

    Examples
    --------
    >>> import wadati
    >>> plan, depths = plot_survey(wadati.survey(wadati.load_example("gifu-1925")[0]))
    >>> plan.get_title("left")
    '(a) 19 of 20 subsets solve'
    """
    require_result(survey, Survey, "survey")
    solved = survey.solved
    sources = np.array([one.hypocentre for one in solved], float).reshape(-1, 3)
    epicentres, depths = sources[:, :2], sources[:, 2]
    finds_k = len(survey.subsets[0].stations) == 4
    abscissae = np.array([one.k_km_s for one in solved], float) if finds_k else epicentres[:, 0]
    positions, few = elements.positions_of(survey.stations), len(solved) < 100
    with panels(ax, style, (1, 2), aspect=0.58, width_ratios=(1.45, 1)) as ((plan, side), theme):
        cross: Keywords = {"color": theme.colours[0], "ms": 3.5 * theme.scale, "gid": "subsets"}
        cross["alpha"] = 1 if few else 0.3
        elements.add_stations(plan, survey.stations, theme)
        plan.plot(*epicentres.T, "x", **cross)
        side.plot(abscissae, depths, "x", label="One subset", **cross)
        if solved:
            x, y, depth = floats(survey.centre)
            face = "white" if theme is THEMES["paper"] else theme.accent
            star = elements.source_marker(theme, mfc=face, mec=theme.ink)
            plan.plot(x, y, **star)
            abscissa = floats(survey.k_km_s) if finds_k else x
            side.plot(abscissa, depth, label=f"Median, {depth:.1f} km", **star)
            low, high = np.percentile([abscissae, depths], [0, 100] if few else [2, 98], axis=1)
            pad = 0.1 * (high - low) + 0.01 * np.abs(high) + 1e-6
            side.set(xlim=(low[0] - pad[0], high[0] + pad[0]), ylim=(high[1] + pad[1], 0))
            show_legend(side)
        optional = list(epicentres[:, None]) if few else []
        elements.set_view(plan, view_around(positions, optional))
        elements.add_scale_and_north(plan, theme, positions)
        side.set(xlabel="$k$ (km/s)" if finds_k else "East (km)", ylabel="Depth (km)")
        set_title(plan, f"(a) {len(solved)} of {len(survey.subsets)} subsets solve", loc="left")
        set_title(side, "(b) Their depths", loc="left")
    return plan, side


def plot_wadati_diagram(
    diagram: WadatiDiagram, *, ax: Axes | None = None, style: str | None = None
) -> Axes:
    """Draw S-P against P time, with the line whose slope is vp/vs - 1.

    Parameters
    ----------
    diagram : WadatiDiagram
        The result of ``wadati_diagram``. Up to twelve stations are named.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> from wadati.hypocentre import wadati_diagram
    >>> ax = plot_wadati_diagram(wadati_diagram(([12, 14, 17], [13.5, 17, 22.25])))
    >>> ax.get_xlabel()
    'P time after the origin (s)'
    """
    require_result(diagram, WadatiDiagram, "wadati_diagram")
    p_s, sp_s = diagram.p_s - diagram.origin_s, diagram.s_s - diagram.p_s
    with canvas(ax, style, aspect=0.85) as (axes, theme):
        ends = np.array([0, 1.08 * p_s.max()])
        axes.plot(ends, (diagram.vp_vs - 1) * ends, gid="line", **theme.pen())
        axes.plot(p_s, sp_s, "o", gid="readings", **theme.open_marker(3.5))
        for name, *position in zip(diagram.stations, p_s, sp_s, strict=True):
            if name and len(p_s) <= 12:
                add_label(axes, position, name, fontsize=0.8 * theme.font_size)
        error = "" if diagram.vp_vs_error is None else f" ± {diagram.vp_vs_error:.3f}"
        ratio = f"$v_P/v_S$ = {diagram.vp_vs:.3f}{error}"
        axes.text(0.05, 0.95, ratio, transform=axes.transAxes, va="top")
        axes.set(xlim=ends, ylim=(0, 1.12 * sp_s.max()))
        axes.set(xlabel="P time after the origin (s)", ylabel="S−P (s)")
    return axes


def plot_depth_resolution(
    resolution: DepthResolution, *, ax: Axes | None = None, style: str | None = None
) -> Axes:
    """Map the standard error of depth over a network. Darker is worse.

    Parameters
    ----------
    resolution : DepthResolution
        The result of ``depth_resolution``.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> import wadati
    >>> event = wadati.load_example("gifu-1925")[0]
    >>> resolution = wadati.hypocentre.depth_resolution(event, depth_km=20, k=8, error_s=0.1)
    >>> plot_depth_resolution(resolution).get_title("left")
    'Source at 20 km, S−P good to 0.1 s'
    """
    require_result(resolution, DepthResolution, "depth_resolution")
    x, y, error = resolution.x_km, resolution.y_km, resolution.depth_error_km
    round_values = np.outer(10.0 ** np.arange(-6, 7), [1, 1.5, 2, 3, 5, 7]).ravel()
    levels = round_values[max(0, np.searchsorted(round_values, error.min()) - 1) :][:8]
    with canvas(ax, style, columns=1.5, aspect=0.78 * np.ptp(y) / np.ptp(x) + 0.1) as (axes, theme):
        colours = mpl.colormaps["Greys" if theme is THEMES["paper"] else "YlGnBu"]
        shades = ListedColormap(colours(np.linspace(0, 0.62, len(levels))))
        norm = BoundaryNorm(levels, len(levels), extend="max")
        filled = axes.contourf(x, y, error, levels, cmap=shades, norm=norm, extend="max")
        axes.contour(x, y, error, levels, colors="0.35", linewidths=0.3 * theme.scale)
        bar = axes.figure.colorbar(filled, cax=axes.inset_axes((1.03, 0, 0.035, 1)), format="%g")
        bar.set_label("Standard error of depth (km)")
        elements.add_stations(axes, resolution.stations, theme)
        elements.set_view(axes, np.array([[x[0], y[0]], [x[-1], y[-1]]]))
        title = f"Source at {resolution.depth_km:g} km, S−P good to {resolution.error_s:g} s"
        set_title(axes, title, loc="left")
    return axes
