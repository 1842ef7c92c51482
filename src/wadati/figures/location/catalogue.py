"""Many located events: a map with two depth sections."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from wadati._core.text import printable
from wadati._core.types import Array
from wadati.errors import InputError, UndeterminedError
from wadati.figures.base.labels import add_label
from wadati.figures.base.style import panels, set_title
from wadati.figures.location.plan import require
from wadati.figures.maps import elements
from wadati.hypocentre import Fits, LocalFrame, Location
from wadati.hypocentre.locators.from_arrays import network_of
from wadati.hypocentre.locators.results import details_of

_MOST_NAMED = 20
_MOST_VECTOR_POINTS = 20_000


class Gathered:
    """The few numbers that the map needs, so that locations need not be kept."""

    def __init__(self) -> None:
        self.sources: list[tuple[Any, Any, Any]] = []
        self.catalogues: dict[int, Any] = {}
        self.count = 0

    def add(self, location: Location) -> Location:
        self.count += 1
        readings = details_of(location).readings
        self.catalogues[id(readings)] = readings
        if location.status == "ok":
            degrees = location.latitude, location.longitude
            place = degrees if readings.geographic else (location.x_km, location.y_km)
            self.sources.append((*place, location.depth_km))
        return location

    def on_map(self) -> tuple[Array, dict[Any, Array], str]:
        """Sources and stations in km, and the name of the origin."""
        held = list(self.catalogues.values())
        if not self.sources:
            raise UndeterminedError("No event was located, so there is no catalogue to draw.")
        if len({readings.geographic for readings in held}) > 1:
            raise InputError("These locations mix degrees and km. Draw each kind by itself.")
        sources = np.array(self.sources)
        names, stations = _sites(held)
        if not held[0].geographic:
            return sources, dict(zip(names, stations, strict=True)), ""
        turn = (sources[:, 1] - sources[0, 1] + 180) % 360 - 180
        east = (sources[0, 1] + np.median(turn) + 180) % 360 - 180
        frame = LocalFrame(round(np.median(sources[:, 0]), 1), round(east, 1))
        for points in (sources, stations):
            points[:, 0], points[:, 1] = frame.to_local(points[:, 0], points[:, 1])
        origin = f", from {elements.degrees(frame.latitude, frame.longitude)}"
        return sources, dict(zip(names, stations, strict=True)), origin


def _sites(held: list[Any]) -> tuple[list[str], Array]:
    """Each station's name and place, from the events whose rows are sound."""
    sites: dict[str, Any] = {}
    for readings in held:
        sound = np.ones(len(readings.names), bool)
        sound[list(readings.faults)] = False
        rows = np.flatnonzero(np.repeat(sound, np.diff(readings.starts)))
        _, first = np.unique(
            (readings.latitude_or_x + 1j * readings.longitude_or_y)[rows], return_index=True
        )
        sites |= {
            readings.station[row]: (readings.latitude_or_x[row], readings.longitude_or_y[row])
            for row in rows[first]
        }
    return list(sites), np.array(list(sites.values()))


def plot_catalogue(
    locations: Iterable[Location] | Fits, *, ax: Sequence[Axes] | None = None, style: str = "paper"
) -> tuple[Axes, ...]:
    """Three panels at one scale: the map, the north-south section and the east-west section.

    It takes the result of ``locate_catalogue`` or of ``locate_many``. The view holds the bulk of
    the events, and the title counts any beyond it.
    """
    if isinstance(locations, Fits):
        sources = np.c_[locations.x_km, locations.y_km, locations.depth_km][locations.ok]
        if not len(sources):
            raise UndeterminedError("No event was located, so there is no catalogue to draw.")
        return _plot(
            sources, dict(enumerate(network_of(locations))), "", len(locations.ok), ax, style
        )
    gathered = Gathered()
    for location in locations:
        require(location, Location, "locate_catalogue")
        gathered.add(location)
    return plot_gathered(gathered, ax=ax, style=style)


def plot_gathered(gathered: Gathered, *, ax: Sequence[Axes] | None, style: str) -> tuple[Axes, ...]:
    return _plot(*gathered.on_map(), gathered.count, ax, style)


def _plot(
    sources: Array, sites: dict[Any, Array], origin: str, count: int, ax: Any, style: str
) -> tuple[Axes, ...]:
    bulk = np.percentile(sources, [1, 99] if len(sources) > 100 else [0, 100], axis=0)
    stations, size = np.array(list(sites.values())), np.ptp(bulk[:, :2], axis=0).max()
    near = np.abs(stations - bulk[:, :2].mean(axis=0)).max(axis=1) < 5 * size + 50
    box = elements.framed(np.vstack([bulk[:, :2], stations[near & (len(sites) <= _MOST_NAMED)]]))
    width, height = np.ptp(box, axis=0)
    top = min(0, bulk[0, 2] - 0.02 * width)
    deep = max(1.15 * bulk[1, 2] - top, 0.2 * width)
    beyond = ((sources < [*box[0], top]) | (sources > [*box[1], top + deep])).any(axis=1).sum()
    grid: dict[str, Any] = {"width_ratios": (width, deep), "height_ratios": (height, deep)}
    grid |= {"columns": 1.5, "aspect": min(1.6, 0.88 * (height + deep) / (width + deep) + 0.13)}
    if ax is not None and len(ax) != 3:
        raise InputError(f"ax holds {len(ax)} axes, but this figure needs 3.")
    with panels(ax, style, (2, 2) if ax is None else (1, 3), **grid) as (axes, theme):
        plan, side, front = axes[:3]
        for spare in axes[3:]:
            spare.remove()
        size = float(np.clip(22 / len(sources) ** 0.37, 0.35, 4.5)) * theme.scale
        dots: dict[str, Any] = {"color": theme.colours[0], "ms": size, "mew": 0, "gid": "events"}
        dots |= {"alpha": 0.7, "rasterized": len(sources) > _MOST_VECTOR_POINTS}
        x, y, depth = sources.T
        plan.plot(x, y, "o", **dots)
        side.plot(depth, y, "o", **dots)
        front.plot(x, depth, "o", **dots)
        plan.plot(
            *stations.T, "^", color=theme.ink, mfc="white", ms=5 * theme.scale, gid="stations"
        )
        for name, place in sites.items():
            if isinstance(name, str) and len(sites) <= _MOST_NAMED:
                add_label(plan, place, printable(name), fontsize=0.8 * theme.font_size)
        elements.set_view(plan, box)
        plan.set_xlabel("")
        side.set(xlim=(top, top + deep), ylim=box[:, 1], xlabel="Depth (km)", aspect="equal")
        front.set(xlim=box[:, 0], ylim=(top + deep, top), aspect="equal", ylabel="Depth (km)")
        front.set_xlabel(f"East (km{origin})")
        plan.tick_params(labelbottom=False)
        side.tick_params(labelleft=False)
        for panel, anchor in ((plan, "SE"), (side, "SW"), (front, "NE")):
            panel.set_anchor(anchor)
        told = f"{len(sources):,} of {count:,} events located" + f", {beyond:,} out of view" * bool(
            beyond
        )
        set_title(plan, told, loc="left")
    return plan, side, front
