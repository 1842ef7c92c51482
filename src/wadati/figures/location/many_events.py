"""Many located events: a map with two depth sections."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from wadati._core.text import printable
from wadati._core.types import FloatArray
from wadati.errors import InputError, UndeterminedError
from wadati.figures.base.checks import require_result
from wadati.figures.base.labels import add_label
from wadati.figures.base.style import Keywords, panels, set_title
from wadati.figures.maps import elements
from wadati.geometry.sketch.view import view_around
from wadati.hypocentre import Fits, LocalFrame, Location
from wadati.hypocentre.locators.from_arrays import network_of
from wadati.hypocentre.locators.results import details_of
from wadati.hypocentre.observations.readings import EventReadings

_MOST_NAMED = 20
_MOST_VECTOR_POINTS = 20_000
_NOTHING_TO_DRAW = "No event was located, so there is no catalogue to draw."


class CatalogueMapData:
    """The sources and stations that the map needs, so that locations need not be kept."""

    def __init__(self) -> None:
        self.sources: list[tuple[float | None, ...]] = []
        self.catalogues: dict[int, EventReadings] = {}
        self.count = 0

    def add(self, location: Location) -> None:
        self.count += 1
        readings = details_of(location).readings
        self.catalogues[id(readings)] = readings
        if location.status == "ok":
            degrees = location.latitude, location.longitude
            position = degrees if readings.geographic else (location.x_km, location.y_km)
            self.sources.append((*position, location.depth_km))

    def plot(self, ax: Sequence[Axes] | None, style: str | None) -> tuple[Axes, ...]:
        """Draw the figure of :func:`plot_catalogue`."""
        held = list(self.catalogues.values())
        if not self.sources:
            raise UndeterminedError(_NOTHING_TO_DRAW)
        if len({readings.geographic for readings in held}) > 1:
            raise InputError("These locations mix degrees and km. Draw each kind by itself.")
        sources = np.array(self.sources)
        names, stations = _sites(held)
        origin = ""
        if held[0].geographic:
            offsets = (sources[:, 1] - sources[0, 1] + 180) % 360 - 180
            longitude = (sources[0, 1] + np.median(offsets) + 180) % 360 - 180
            frame = LocalFrame(round(np.median(sources[:, 0]), 1), round(longitude, 1))
            for points in (sources, stations):
                points[:, 0], points[:, 1] = frame.to_local(points[:, 0], points[:, 1])
            origin = f", from {elements.format_position(frame.latitude, frame.longitude)}"
        sites = dict(zip(names, stations, strict=True))
        return _plot(sources, sites, origin, self.count, ax, style)


def _sites(held: list[EventReadings]) -> tuple[list[str], FloatArray]:
    """Each station's name and position, from the events whose rows are valid."""
    sites: dict[str, complex] = {}
    for readings in held:
        valid = np.ones(len(readings.names), bool)
        valid[list(readings.bad_input)] = False
        rows = np.flatnonzero(np.repeat(valid, np.diff(readings.starts)))
        places = readings.latitude_or_x + 1j * readings.longitude_or_y
        _, first = np.unique(places[rows], return_index=True)
        sites |= {readings.station[row]: places[row] for row in rows[first]}
    return list(sites), np.array([(place.real, place.imag) for place in sites.values()])


def plot_catalogue(
    locations: Iterable[Location] | Fits,
    *,
    ax: Sequence[Axes] | None = None,
    style: str | None = None,
) -> tuple[Axes, ...]:
    """Draw many events on a map and in two depth sections, all at one scale.

    The view holds the bulk of the events, and the title counts any beyond it.

    Parameters
    ----------
    locations : iterable of Location, or Fits
        The result of ``locate_catalogue`` or of ``locate_many``.
    ax : sequence of three matplotlib.axes.Axes, optional
        The axes to draw on. By default a new figure is made.
    style : {"paper", "colour"}, optional
        Black ink for a journal, or larger and in colour for slides.

    Returns
    -------
    tuple of matplotlib.axes.Axes
        The map, the north-south section and the east-west section.

    Raises
    ------
    UndeterminedError
        If no event was located.
    InputError
        If some locations are in degrees and others in km.

    Examples
    --------
    >>> import wadati
    >>> located = wadati.locate_catalogue(wadati.load_example("kanto-1925"), k=8.26)
    >>> plan, north_south, east_west = plot_catalogue(located)
    >>> plan.get_title("left")
    '15 of 15 events located'
    """
    if isinstance(locations, Fits):
        sources = np.c_[locations.x_km, locations.y_km, locations.depth_km][locations.ok]
        if not len(sources):
            raise UndeterminedError(_NOTHING_TO_DRAW)
        sites = dict(enumerate(network_of(locations)))
        return _plot(sources, sites, "", len(locations.ok), ax, style)
    data = CatalogueMapData()
    for location in locations:
        require_result(location, Location, "locate_catalogue")
        data.add(location)
    return data.plot(ax, style)


def _plot(
    sources: FloatArray,
    sites: Mapping[str, FloatArray] | Mapping[int, FloatArray],
    origin: str,
    count: int,
    ax: Sequence[Axes] | None,
    style: str | None,
) -> tuple[Axes, ...]:
    """``sites`` are the stations by name, or by number if they have none. All are in km."""
    bulk = np.percentile(sources, [1, 99] if len(sources) > 100 else [0, 100], axis=0)
    stations, size = np.array(list(sites.values())), np.ptp(bulk[:, :2], axis=0).max()
    near = np.abs(stations - bulk[:, :2].mean(axis=0)).max(axis=1) < 5 * size + 50
    in_view = stations[near & (len(sites) <= _MOST_NAMED)]
    box = view_around(np.vstack([bulk[:, :2], in_view]))
    width, height = np.ptp(box, axis=0)
    top = min(0, bulk[0, 2] - 0.02 * width)
    depth_range = max(1.15 * bulk[1, 2] - top, 0.2 * width)
    bottom = top + depth_range
    hidden = ((sources < [*box[0], top]) | (sources > [*box[1], bottom])).any(axis=1).sum()
    aspect = min(1.6, 0.88 * (height + depth_range) / (width + depth_range) + 0.13)
    grid: Keywords = {"width_ratios": (width, depth_range), "height_ratios": (height, depth_range)}
    grid |= {"columns": 1.5, "aspect": aspect}
    with panels(ax, style, (2, 2) if ax is None else (1, 3), **grid) as (axes, theme):
        plan, side, front = axes[:3]
        for spare in axes[3:]:
            spare.remove()
        size = float(np.clip(22 / len(sources) ** 0.37, 0.35, 4.5)) * theme.scale
        dots: Keywords = {"color": theme.colours[0], "ms": size, "mew": 0, "gid": "events"}
        dots |= {"alpha": 0.7, "rasterized": len(sources) > _MOST_VECTOR_POINTS}
        x, y, depth = sources.T
        plan.plot(x, y, "o", **dots)
        side.plot(depth, y, "o", **dots)
        front.plot(x, depth, "o", **dots)
        plan.plot(*stations.T, "^", gid="stations", **theme.open_marker(5))
        for name, position in sites.items():
            if isinstance(name, str) and len(sites) <= _MOST_NAMED:
                add_label(plan, position, printable(name), fontsize=0.8 * theme.font_size)
        elements.set_view(plan, box)
        plan.set_xlabel("")
        side.set(xlim=(top, bottom), ylim=box[:, 1], xlabel="Depth (km)", aspect="equal")
        front.set(xlim=box[:, 0], ylim=(bottom, top), aspect="equal", ylabel="Depth (km)")
        front.set_xlabel(f"East (km{origin})")
        plan.tick_params(labelbottom=False)
        side.tick_params(labelleft=False)
        for panel, anchor in ((plan, "SE"), (side, "SW"), (front, "NE")):
            panel.set_anchor(anchor)
        title = f"{len(sources):,} of {count:,} events located"
        set_title(plan, f"{title}, {hidden:,} out of view" if hidden else title, loc="left")
    return plan, side, front
