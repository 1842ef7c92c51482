"""The result of locating one event."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from wadati.geometry import Point
from wadati.hypocentre.constructions.result import Construction
from wadati.hypocentre.observations.events import Event
from wadati.hypocentre.observations.readings import Readings


class Residual(NamedTuple):
    """Observed less computed time of one reading. ``phase`` is ``S-P``, ``P`` or ``S``."""

    station: str
    phase: str
    residual_s: float
    used: bool


@dataclass(frozen=True)
class Ellipse:
    """A confidence region. The azimuth is that of the long axis, clockwise from north."""

    centre: Point
    semi_major_km: float
    semi_minor_km: float
    azimuth_deg: float

    def to_shapely(self) -> Any:
        """The region as a polygon of 360 corners."""
        import shapely

        turn = np.radians(np.arange(360))
        rim = self.semi_major_km * np.cos(turn) + 1j * self.semi_minor_km * np.sin(turn)
        rim = rim * np.exp(1j * np.radians(90 - self.azimuth_deg)) + complex(*self.centre)
        return shapely.Polygon(np.c_[rim.real, rim.imag])


@dataclass(frozen=True, repr=False, eq=False)
class Location:
    """The best fit, with the geometric answer beside it as ``construction``.

    ``status`` is ``ok`` or a reason, which ``message`` explains. What is unknown is None. x and y
    are on the map of ``event.stations``, and depth counts from sea level. Errors are standard
    errors; the ellipse and the depth interval are at ``confidence``. All leave out the error of
    the velocity model.
    """

    name: str
    status: str
    message: str
    warnings: tuple[str, ...]
    n_stations: int
    confidence: float
    _readings: Readings
    _sketch: dict[str, Any]
    """The construction's numbers, found for the whole catalogue at once."""
    _event: Callable[[], Event]
    _construction: Callable[[], Construction | None]
    _residuals: Callable[[], tuple[Residual, ...]]
    _first_pick: datetime | None = None
    latitude: float | None = None
    longitude: float | None = None
    x_km: float | None = None
    y_km: float | None = None
    depth_km: float | None = None
    k_km_s: float | None = None
    vs_km_s: float | None = None
    rms_s: float | None = None
    x_error_km: float | None = None
    y_error_km: float | None = None
    depth_error_km: float | None = None
    k_error_km_s: float | None = None
    depth_interval_km: tuple[float, float] | None = None
    gap_deg: float | None = None
    vp_vs: float | None = None
    origin_s: float | None = None
    """The origin time on the clock of undated picks."""
    origin_time: datetime | None = None
    bad_picks: tuple[str, ...] = ()
    """The stations of the readings that were given no weight."""
    _ellipse: tuple[float, float, float] | None = field(default=None)

    @cached_property
    def event(self) -> Event:
        """The readings."""
        return self._event()

    @cached_property
    def construction(self) -> Construction | None:
        """The construction from the most typical set of stations; None if there are too few."""
        return self._construction()

    @cached_property
    def residuals(self) -> tuple[Residual, ...]:
        """One for each reading, nearest station first."""
        return self._residuals()

    @property
    def ok(self) -> bool:
        """Whether the event was located."""
        return self.status == "ok"

    @property
    def ellipse(self) -> Ellipse | None:
        """The confidence region of the epicentre."""
        return self._ellipse and Ellipse(Point(self.x_km, self.y_km), *self._ellipse)

    def __repr__(self) -> str:
        if self.status != "ok":
            return f"<Location of {self.name!r}: {self.status}>"
        place = f"x {self.x_km:.1f} km, y {self.y_km:.1f} km"
        if self._readings.geographic:
            place = f"latitude {self.latitude:.3f}, longitude {self.longitude:.3f}"
        return f"<Location of {self.name!r}: {place}, depth {self.depth_km:.1f} km>"


class Details(NamedTuple):
    """What writers and figures need of a location, beyond its public fields."""

    readings: Readings
    """Those of all the events that were located with it."""
    construction: dict[str, Any]
    """The construction's status, stations and numbers, under the keys of the JSON output."""
    first_pick: datetime | None
    ellipse_axes: tuple[float, float, float] | None
    """The semi-axes in km, and the azimuth in degrees."""


def details_of(location: Location) -> Details:
    """For the library's other packages."""
    return Details(location._readings, location._sketch, location._first_pick, location._ellipse)
