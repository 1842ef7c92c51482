"""One located event: its construction and its best fit on one map."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes

from wadati._core.text import printable
from wadati.figures.base.shapes import add_region
from wadati.figures.base.style import Theme, canvas
from wadati.figures.location.plan import add_steps, finish, headline, page_for, require, view_of
from wadati.figures.maps import elements
from wadati.geometry import Point
from wadati.hypocentre import Construction, Location
from wadati.hypocentre.locators.results import details_of
from wadati.hypocentre.observations.events import readings_of, station_places


def plot_location(
    location: Location, *, ax: Axes | None = None, style: str = "paper", title: str | None = None
) -> Axes:
    """The construction among all the event's stations, with the best fit and its ellipse."""
    require(location, Location, "locate")
    construction, event = location.construction, location.event
    places = station_places(event)
    drawn = [station.name for station in construction.stations] if construction else []
    rest = [
        _Site(name, Point(*place), sp_s)
        for name, place, sp_s in zip(
            readings_of(event).station, places, readings_of(event).sp_s, strict=True
        )
        if name not in drawn
    ]
    if location.status == "ok":
        places = np.vstack([places, [[location.x_km, location.y_km]]])
    places = places if len(places) else np.zeros((1, 2))
    box = view_of(construction, places) if construction else elements.framed(places)
    with canvas(ax, style, **page_for(box)) as (axes, theme):
        elements.set_view(axes, box)
        busy, lines = np.repeat(places, 200, axis=0), [location.name] * (location.name != "event")
        if construction:
            busy = np.vstack([busy, add_steps(axes, construction, construction.steps, theme)])
            lines.append(
                _construction_line(construction, details_of(location).construction["depth_km"])
            )
        if rest:
            timed = not any(np.isnan(site.sp_s) for site in rest)
            elements.add_stations(
                axes, rest, theme, used=False, times=timed, label="Other stations"
            )
        if location.status == "ok":
            lines.append(_add_fit(axes, location, theme))
        elif not construction or construction.status == "ok":
            lines.append(f"No best fit. {location.message}")
        finish(axes, theme, busy, "\n".join(map(printable, lines)) if title is None else title)
        if event.frame is not None:
            origin = elements.degrees(event.frame.latitude, event.frame.longitude)
            axes.set_xlabel(f"East (km, from {origin})")
    return axes


def _construction_line(construction: Construction, sea_depth_km: float | None) -> str:
    """The drawing measures depth from the stations' level, and the best fit from the sea's."""
    result = headline(construction)
    line = f"Construction: {result[0].lower()}{result[1:]}"
    if sea_depth_km is None or abs(sea_depth_km - float(construction.depth_km or 0)) < 0.05:
        return line
    return line.replace(" km,", f" km ({sea_depth_km:.1f} km from sea level),", 1)


class _Site(NamedTuple):
    name: str
    point: Point
    sp_s: float


def _add_fit(ax: Axes, location: Location, theme: Theme) -> str:
    look: dict[str, Any] = {"mfc": "white", "mec": theme.ink, "ms": 5.5 * theme.scale, "zorder": 7}
    ax.plot(
        *np.array([location.x_km, location.y_km]), "D", label="Best fit", gid="best-fit", **look
    )
    if ellipse := location.ellipse:
        name = f"{100 * location.confidence:g}% region"
        add_region(ax, ellipse.to_shapely(), theme, facecolor="0.86", edgecolor="none", label=name)
    error = f" ± {location.depth_error_km:.1f}" if location.depth_error_km else ""
    k = f", k = {location.k_km_s:.2f} km/s" if location.k_km_s else ""
    return f"Best fit to {location.n_stations} stations: depth {location.depth_km:.1f}{error} km{k}"
