"""The results of several constructions on one map."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from wadati.errors import InputError
from wadati.figures.base.checks import require_result
from wadati.figures.base.labels import add_label
from wadati.figures.base.style import canvas
from wadati.figures.maps import elements
from wadati.geometry.sketch.view import view_around
from wadati.hypocentre import Construction, Station

_SAME_PLACE_KM = 1e-3
"""Two positions of one station may differ by a metre, as after rounding."""


def plot_epicentres(
    constructions: Mapping[str, Construction],
    *,
    title: str = "",
    ax: Axes | None = None,
    style: str | None = None,
) -> Axes:
    """Map several constructions: their stations, and each epicentre with its name and depth.

    Parameters
    ----------
    constructions : mapping of str to Construction
        Results of ``construct`` by name. Their stations must share one map; see ``LocalFrame``.
    title : str, optional
        The text at the top. A count of any that failed is added to it.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.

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
    stations: dict[str, Station] = {}
    for construction in constructions.values():
        require_result(construction, Construction, "construct")
        for station in construction.stations:
            gap = float(stations.setdefault(station.name, station).point.distance(station))
            if gap > _SAME_PLACE_KM:
                raise InputError(
                    f"Station {station.name} is in two places, {gap:.3g} km apart. Put every "
                    "event's stations on one map, with one LocalFrame."
                )
    solved = {name: one for name, one in constructions.items() if one.epicentre is not None}
    epicentres = elements.positions_of(one.epicentre for one in solved.values() if one.epicentre)
    positions = np.vstack([elements.positions_of(stations.values()), epicentres])
    box = view_around(positions)
    with canvas(ax, style, **elements.figure_size(box)) as (axes, theme):
        elements.set_view(axes, box)
        elements.add_stations(axes, [*stations.values()], theme, used=False, label="Station")
        star = elements.source_marker(theme)
        axes.plot(*epicentres.T, label="Epicentre (depth)", gid="epicentre", **star)
        for (name, one), position in zip(solved.items(), epicentres, strict=True):
            depth = "" if one.depth_km is None else f" ({float(one.depth_km):.0f} km)"
            size = 0.85 * theme.font_size
            add_label(axes, position, f"{name}{depth}", fontsize=size, color=theme.accent)
        failed = len(constructions) - len(solved)
        note = f"\n{failed} of {len(constructions)} have no solution" * bool(failed)
        elements.finish_map(axes, theme, positions, f"{title}{note}".strip())
    return axes
