"""The results of several constructions on one map."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from wadati._core.checks import floats
from wadati.errors import InputError
from wadati.figures.base.labels import add_label
from wadati.figures.base.style import canvas
from wadati.figures.location.plan import finish, page_for, require
from wadati.figures.maps import elements
from wadati.hypocentre import Construction, Station


def plot_epicentres(
    constructions: Mapping[str, Construction],
    *,
    title: str = "",
    ax: Axes | None = None,
    style: str = "paper",
) -> Axes:
    """A map of named constructions: their stations, and each epicentre with its name and depth.

    The stations must share one map; see ``LocalFrame``. The title counts any that failed.
    """
    if not isinstance(constructions, Mapping) or not constructions:
        raise InputError("Give a dictionary of one or more constructions by name.")
    stations: dict[str, Station] = {}
    for construction in constructions.values():
        require(construction, Construction, "construct")
        for station in construction.stations:
            gap = float(stations.setdefault(station.name, station).point.distance(station))
            if gap > 1e-3:
                raise InputError(
                    f"Station {station.name} is in two places, {gap:.3g} km apart. Put every "
                    "event's stations on one map, with one LocalFrame."
                )
    solved = {name: one for name, one in constructions.items() if one.epicentre is not None}
    epicentres = np.array([floats(one.epicentre) for one in solved.values()]).reshape(-1, 2)
    places = np.vstack([elements.places_of(stations.values()), epicentres])
    box = elements.framed(places)
    with canvas(ax, style, **page_for(box)) as (axes, theme):
        elements.set_view(axes, box)
        elements.add_stations(
            axes, [*stations.values()], theme, used=False, times=False, label="Station"
        )
        axes.plot(*epicentres.T, **elements.star(theme, label="Epicentre (depth)", gid="epicentre"))
        for (name, one), place in zip(solved.items(), epicentres, strict=True):
            depth = "" if one.depth_km is None else f" ({float(one.depth_km):.0f} km)"
            size = 0.85 * theme.font_size
            add_label(axes, place, f"{name}{depth}", fontsize=size, color=theme.accent)
        failed = len(constructions) - len(solved)
        told = f"\n{failed} of {len(constructions)} have no solution" * bool(failed)
        finish(axes, theme, places, f"{title}{told}".strip())
    return axes
