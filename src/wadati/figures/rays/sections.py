"""Rays and wavefronts in a section through a model: flat, round or of the whole Earth."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from wadati.errors import InputError
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.legends import show_legend
from wadati.figures.base.style import Keywords, canvas, set_title
from wadati.figures.base.text import TextLike
from wadati.figures.rays.section_drawing import SIGNS, SectionDrawing
from wadati.figures.rays.windows import window_for
from wadati.rays import Arrival, Model, Wavefront


def _check_choices(model: Model, section: str, side: str) -> None:
    if section not in ("flat", "round", "whole"):
        raise InputError(f"There is no section {section!r}. Choose 'flat', 'round' or 'whole'.")
    if section != "flat" and model.flat:
        raise InputError(
            f"A flat model has no {section} section. Make the model without flat=True."
        )
    if side not in list(SIGNS):
        raise InputError(f"There is no side {side!r}. Choose 'both', 'right' or 'left'.")


def _ray_keywords(keywords: Keywords) -> Keywords:
    """Check keywords for rays, which are drawn together and so have no markers."""
    checked = checked_keywords(keywords, Line2D)
    if "dashes" in checked:
        checked["linestyle"] = 0, checked.pop("dashes")
    for name in checked:
        if not hasattr(LineCollection, f"set_{name}"):
            raise InputError(f"Rays take no {name!r}. Give color, linewidth, linestyle or alpha.")
    return checked


def plot_rays(
    model: Model,
    arrivals: Sequence[Arrival],
    *,
    wavefronts: Sequence[Wavefront] = (),
    section: str = "flat",
    side: str = "both",
    max_distance_km: float | None = None,
    max_depth_km: float | None = None,
    shadows: bool | None = None,
    arrows: bool = False,
    title: TextLike | None = None,
    legend: bool = True,
    ax: Axes | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Draw rays over a model's layers, which are shaded darker where they are faster.

    P and S have different pens. A second call on the same axes adds its rays to the section.
    The coordinates of a round or whole section are those that ``earth_map`` gives.

    Parameters
    ----------
    model : Model
        The model that the rays were traced in.
    arrivals : sequence of Arrival
        From :meth:`Model.arrivals` or :meth:`Model.shoot`.
    wavefronts : sequence of Wavefront, optional
        From :func:`wadati.rays.wavefronts`, to draw across the rays.
    section : {"flat", "round", "whole"}, optional
        Depth against distance, a slice of the sphere, or all of it with the source on top. A flat
        section more than five times as long as it is deep is stretched, and says so. A round one
        that reaches the antipode is whole.
    side : {"both", "right", "left"}, optional
        The half of a whole section in which to draw.
    max_distance_km, max_depth_km : float, optional
        The window; by default just enough for the rays, or for the wavefronts if there are no rays.
    shadows : bool, optional
        Whether to shade where no ray of the wave arrives without entering the core. By default, a
        whole section does.
    arrows : bool, optional
        Whether each ray has an arrowhead.
    title : str, Math or sympy.Expr, optional
        A title.
    legend : bool, optional
        Whether to name the shadows, and the waves and kinds of ray if there are several.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    **keywords : dict
        Properties of the rays, such as ``color``, ``linewidth`` and ``linestyle``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If there is nothing to draw, the window is empty, or a flat model is to be drawn round.

    Examples
    --------
    >>> crust = Model.from_layers([0, 30], vp=[6, 8], flat=True)
    >>> plot_rays(crust, crust.arrivals("P", 10, 150)).get_ylabel()
    'Depth (km)'
    """
    _check_choices(model, section, side)
    if not (len(arrivals) or len(wavefronts)):
        raise InputError("There are no rays or wavefronts to draw. In a shadow, none arrives.")
    keywords = _ray_keywords(keywords) if len(arrivals) else checked_keywords(keywords, Line2D)
    paths = [arrival.path() for arrival in arrivals]
    window = window_for(model, paths or wavefronts, section, max_distance_km, max_depth_km)
    is_chosen = max_distance_km is not None or max_depth_km is not None
    aspect = 1.05 if window.is_whole else float(np.clip(window.aspect, 0.2, 0.75)) + 0.16
    with canvas(ax, style, columns=2 if aspect < 0.7 else 1.5, aspect=aspect) as (ax, theme):
        drawing = SectionDrawing(ax, theme, model, window, side, is_chosen)
        drawing.add_backdrop(arrivals[0].phase if len(arrivals) else "P")
        drawing.add_rays(arrivals, paths, arrows, keywords)
        drawing.add_wavefronts(wavefronts, {} if len(arrivals) else keywords)
        is_shaded = drawing.window.is_whole if shadows is None else shadows
        drawing.add_shadows(arrivals if is_shaded else [])
        set_title(ax, title, loc="center" if window.radius else "left")
        show_legend(ax, legend, where="below")
    return ax


def plot_wavefronts(
    model: Model,
    wavefronts: Sequence[Wavefront],
    *,
    section: str = "flat",
    side: str = "both",
    max_distance_km: float | None = None,
    max_depth_km: float | None = None,
    title: TextLike | None = None,
    ax: Axes | None = None,
    style: str | None = None,
    **keywords: Any,
) -> Axes:
    """Draw wavefronts over a model's layers, labelled with their times.

    Parameters
    ----------
    model : Model
        The model that the wave travels in.
    wavefronts : sequence of Wavefront
        From :func:`wadati.rays.wavefronts`.
    section : {"flat", "round", "whole"}, optional
        Depth against distance, a slice of the sphere, or all of it with the source on top. A flat
        section more than five times as long as it is deep is stretched, and says so. A round one
        that reaches the antipode is whole.
    side : {"both", "right", "left"}, optional
        The half of a whole section in which to draw.
    max_distance_km, max_depth_km : float, optional
        The window; by default just enough for the wavefronts.
    title : str, Math or sympy.Expr, optional
        A title.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    **keywords : dict
        Properties of the wavefronts, such as ``color``, ``linewidth`` and ``linestyle``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    InputError
        If there is nothing to draw, the window is empty, or a flat model is to be drawn round.

    Examples
    --------
    >>> from wadati.rays import wavefronts
    >>> crust = Model.from_layers([0, 30], vp=[6, 8], flat=True)
    >>> plot_wavefronts(crust, wavefronts(crust, "P", 10, [4, 8])).get_xlabel()
    'Distance (km)'
    """
    keywords = checked_keywords(keywords, Line2D)
    keywords |= {"section": section, "side": side, "title": title, "ax": ax, "style": style}
    keywords |= {"max_distance_km": max_distance_km, "max_depth_km": max_depth_km}
    return plot_rays(model, [], wavefronts=wavefronts, **keywords)
