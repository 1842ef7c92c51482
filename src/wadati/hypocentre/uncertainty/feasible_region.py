"""Every epicentre that fits all the S-P times within a stated error."""

from collections.abc import Iterable

import numpy as np

from wadati._core.checks import floats, positive
from wadati._core.types import FloatArray, Geometry
from wadati.errors import UndeterminedError
from wadati.hypocentre.observations.events import Event, Station, as_stations
from wadati.hypocentre.status import require_stations

_UNBOUNDED_WIDTHS = 50
"""A region that extends this many network widths is taken to have no end."""
_OUTLINE_TOLERANCE = 1e-3
"""The share of its width by which the polygon may fall short of the region: too little to see."""


class _LinearProgramme:
    """Linear bounds on (x, y, k², c), with c = x² + y² + h², in units of the network's size."""

    def __init__(
        self, places: FloatArray, low: FloatArray, high: FloatArray, k2: float | None
    ) -> None:
        square, ones = (places**2).sum(axis=1), np.ones(len(places))
        self.rows = [*np.c_[-2 * places, -(high**2), ones], *np.c_[2 * places, low**2, -ones]]
        self.limits = [*-square, *square]
        self.bounds = [(-_UNBOUNDED_WIDTHS, _UNBOUNDED_WIDTHS)] * 2 + [(k2 or 0, k2), (0, None)]

    def farthest(self, direction: FloatArray) -> FloatArray | None:
        """The feasible epicentre farthest that way. Tangent planes are added until h² ≥ 0."""
        from scipy.optimize import linprog

        for _ in range(200):
            found = linprog([*-direction, 0, 0], self.rows, self.limits, bounds=self.bounds)
            if found.x is None:
                return None
            place, square = found.x[:2], found.x[:2] @ found.x[:2]
            if square - found.x[3] < 1e-6:
                break
            self.rows.append(np.array([*2 * place, 0, -1]))
            self.limits.append(square)
        return floats(place)


def feasible_region(
    stations: Event | Iterable[Station], error_s: float, *, k: float | None = None
) -> Geometry:
    """The epicentres for which some depth, and some k unless given, fit within ± ``error_s``.

    Like the construction, it ignores elevations.

    Parameters
    ----------
    stations : Event or iterable of Station
        Four or more stations, or three with ``k``.
    error_s : float
        The most by which any S-P time may be wrong, in seconds.
    k : float, optional
        Omori's coefficient, in km/s.

    Returns
    -------
    shapely.Polygon
        A convex region of the stations' map, true to 0.1% of its width. It is empty if the times
        contradict each other.

    Raises
    ------
    InputError
        If there are too few stations.
    UndeterminedError
        If the region has no end.

    Examples
    --------
    >>> stations = [Station("A", 0, 0, 4), Station("B", 40, 0, 4), Station("C", 0, 30, 4)]
    >>> [round(km) for km in feasible_region(stations, 0.1, k=8).bounds]
    [19, 13, 21, 17]
    """
    import shapely

    listed, error = as_stations(stations), float(positive(error_s, "error_s"))
    require_stations(len(listed), k is not None)
    places, sp_s = floats([(s.x_km, s.y_km) for s in listed]), floats([s.sp_s for s in listed])
    centre, size, longest = places.mean(axis=0), np.ptp(places, axis=0).max() or 1, sp_s.max()
    k_squared = None if k is None else (float(positive(k, "k")) * longest / size) ** 2
    low, high = np.maximum(sp_s - error, 0) / longest, (sp_s + error) / longest
    programme = _LinearProgramme((places - centre) / size, low, high, k_squared)
    ends = [programme.farthest(np.array(way)) for way in ((1, 0), (0, 1), (-1, 0), (0, -1))]
    corners = [end for end in ends if end is not None]
    if len(corners) < 4:
        return shapely.Polygon()
    if np.abs(corners).max() > 0.999 * _UNBOUNDED_WIDTHS:
        raise UndeterminedError(
            f"Within ± {error:g} s the source could be any distance away. Give k or more stations."
        )
    tolerance = _OUTLINE_TOLERANCE * np.ptp(corners, axis=0).max() + 1e-7
    edges = list(zip(corners, corners[1:] + corners[:1], strict=True))
    while edges:
        start, end = edges.pop()
        if (length := np.linalg.norm(end - start)) > tolerance:
            outward = np.array([end[1] - start[1], start[0] - end[0]]) / length
            beyond = programme.farthest(outward)
            if beyond is not None and (beyond - start) @ outward > tolerance:
                corners.append(beyond)
                edges += [(start, beyond), (beyond, end)]
    return shapely.MultiPoint(centre + size * np.array(corners)).convex_hull
