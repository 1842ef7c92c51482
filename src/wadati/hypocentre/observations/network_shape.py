"""The shape of a network: how near its stations are to one line, or to one circle."""

from typing import NamedTuple

import numpy as np

from wadati._core.types import FloatArray, IntArray, Pair
from wadati.hypocentre.batches import inner
from wadati.hypocentre.status import Status

COLLINEAR_TOLERANCE = 2e-3
"""A network narrower than this share of its length is a line.

Across 50 km that is 100 m, about the precision to which positions are often given.
"""
CONCYCLIC_TOLERANCE = 1e-3
"""Stations closer to one circle than about this share of its size are on it, for that reason."""
_TINY = 1e-300


class Trend(NamedTuple):
    """The least-squares plane through one value at each station, and what it leaves."""

    east: FloatArray
    north: FloatArray
    residual: FloatArray


class NetworkShape:
    """The functions 1, x, y and x² + y², made orthogonal over the stations in use.

    What is left of y measures the stations' distance from a line, and of x² + y² from a circle.
    ``used`` is 1 or 0 for each station of each event. ``x`` and ``y`` count from the ``centre``.
    """

    def __init__(self, x: FloatArray, y: FloatArray, used: FloatArray) -> None:
        self.used, self.count = used, used.sum(axis=0)
        share = used / np.maximum(self.count, 1)
        self.centre = inner(x, share), inner(y, share)
        self.x = x = (x - self.centre[0]) * used
        self.y = y = (y - self.centre[1]) * used
        self._xx, self._xy, self._yy = inner(x, x), inner(x, y), inner(y, y)
        trace, determinant = self._xx + self._yy, self._xx * self._yy - self._xy**2
        self._determinant = np.maximum(determinant, 1e-16 * trace**2 + _TINY)
        self.radius = np.sqrt(trace / np.maximum(self.count, 1))
        """The root mean square distance of the stations from their centre."""
        self.aspect_ratio = np.sqrt(np.maximum(determinant, 0)) / (trace + _TINY)
        """Width over length, if that is small."""
        self.paraboloid = self.trend(x**2 + y**2 - self.radius**2 * used)
        """The trend of x² + y², which leaves nothing if the stations are on one circle."""
        circle_misfit = inner(self.paraboloid.residual, self.paraboloid.residual)
        self._off_circle = np.sqrt(circle_misfit * self.count) / (trace + _TINY)

    def gradient(self, values: FloatArray) -> Pair:
        """The slopes to east and north of the least-squares plane through the values."""
        u, v = inner(self.x, values), inner(self.y, values)
        east, north = u * self._yy - v * self._xy, v * self._xx - u * self._xy
        return east / self._determinant, north / self._determinant

    def trend(self, values: FloatArray, mean: FloatArray | float = 0.0) -> Trend:
        """That plane and its residuals, for values with this mean."""
        east, north = self.gradient(values)
        return Trend(east, north, values - mean * self.used - east * self.x - north * self.y)

    def status(self, k_known: bool) -> IntArray:
        """Whether stations so placed can fix a source."""
        return np.select(
            [
                self.count < 4 - k_known,
                self.aspect_ratio < COLLINEAR_TOLERANCE,
                (self._off_circle < CONCYCLIC_TOLERANCE) & (not k_known),
            ],
            [Status.TOO_FEW_STATIONS, Status.COLLINEAR, Status.CONCYCLIC],
        )
