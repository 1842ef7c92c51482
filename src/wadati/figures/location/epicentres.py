"""The results of several constructions on one map."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from wadati.errors import InputError
from wadati.figures.base.basemap.framing import frame_for, moved
from wadati.figures.base.checks import require_result
from wadati.figures.base.keywords import checked_keywords
from wadati.figures.base.labels import add_label
from wadati.figures.base.style import canvas
from wadati.figures.base.text import TextLike, as_text
from wadati.figures.maps import elements
from wadati.geometry.sketch.view import view_around
from wadati.hypocentre import Construction, LocalFrame, Station
from wadati.hypocentre.observations.events import shared_frame

_SAME_PLACE_KM = 1e-3
"""Two positions of one station may differ by a metre, as after rounding."""


def _stations_on(frame: LocalFrame | None, constructions: Iterable[Construction]) -> list[Station]:
    """Every station once, on one map."""
    stations: dict[str, Station] = {}
    for station in (station for one in constructions for station in one.stations):
        x, y = moved(elements.positions_of([station]), station.frame, frame)[0]
        first = stations.setdefault(station.name, replace(station, x_km=x, y_km=y))
        if (gap := float(first.point.distance((x, y)))) > _SAME_PLACE_KM:
            raise InputError(
                f"Station {station.name} is in two places, {gap:.3g} km apart. Give every "
                "event's stations in degrees, or in km on one map, with one LocalFrame."
            )
    return list(stations.values())


def plot_epicentres(
    constructions: Mapping[str, Construction],
    *,
    ax: Axes | None = None,
    style: str | None = None,
    title: TextLike | None = None,
    legend: bool = True,
    **keywords: Any,
) -> Axes:
    """Map several constructions: their stations, and each epicentre with its name and depth.

    Parameters
    ----------
    constructions : mapping of str to Construction
        Results of ``construct`` by name. Stations that were given in km must share one origin.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides. By default, that of ``ax``.
    title : str, Math or sympy.Expr, optional
        The text at the top. A count of any that failed is added to it, unless it is ``""``.
    legend : bool, optional
        Whether to show the legend.
    **keywords : dict
        Properties of the epicentres' marker, such as ``color`` or ``marker``.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Raises
    ------
    InputError
        If one station is in two places.

    Examples
    --------
    >>> import wadati
    >>> construction = wadati.construct(wadati.load_example("gifu-1925")[0])
    >>> plot_epicentres({"1925": construction}).texts[4].get_text()
    '1925 (33 km)'
    """
    if not isinstance(constructions, Mapping) or not constructions:
        raise InputError("Give a dictionary of one or more constructions by name.")
    for construction in constructions.values():
        require_result(construction, Construction, "construct")
    keywords = checked_keywords(keywords, Line2D)
    frames = {name: shared_frame(one.stations) for name, one in constructions.items()}
    frame = frame_for(ax, next(filter(None, frames.values()), None))
    stations = _stations_on(frame, constructions.values())
    places = {
        name: moved(elements.positions_of([one.epicentre]), frames[name], frame)[0]
        for name, one in constructions.items()
        if one.epicentre is not None
    }
    epicentres = np.reshape(list(places.values()), (-1, 2))
    box = view_around(np.vstack([elements.positions_of(stations), epicentres]))
    failed = len(constructions) - len(places)
    note = f"{failed} of {len(constructions)} have no solution" if failed else ""
    if note and (heading := as_text(title)):
        title = heading + "\n" + note
    with canvas(ax, style, **elements.figure_size(box)) as (axes, theme):
        elements.set_view(axes, box, theme, frame)
        elements.add_stations(axes, stations, theme, used=False, label="Station")
        star = elements.source_marker(theme, label="Epicentre (depth)", gid="epicentre")
        star |= keywords
        axes.plot(*epicentres.T, **star)
        for name, position in places.items():
            depth = constructions[name].depth_km
            text = as_text(name) + ("" if depth is None else f" ({float(depth):.0f} km)")
            add_label(axes, position, text, fontsize=0.85 * theme.font_size, color=star["color"])
        elements.finish_map(axes, theme, title, note, legend=legend)
    return axes
