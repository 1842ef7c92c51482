"""The constructions as algebra, for whole arrays of station sets. Axis 0 runs over stations.

Station i gives |e - p_i|² + h² = k² τ_i². Differences of these are linear in the epicentre e and
in k², and they are the common chords.
"""

from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np

from wadati._core.scalars import RELATIVE_TOLERANCE, is_exact, is_zero, sign
from wadati._core.types import Array
from wadati.geometry import kernels

THIN = 2e-3
"""A network narrower than this share of its length is a line."""
ROUND = 1e-3
"""Stations closer to one circle than about this share of its size are on it."""
PARALLEL = 1e-12
"""Chords are parallel if their determinant is below this share of its natural size."""
_TINY = 1e-300


class Status(IntEnum):
    OK = 0
    TOO_FEW_STATIONS = 1
    COLLINEAR = 2
    CONCYCLIC = 3
    NO_COMMON_POINT = 4
    UNDETERMINED = 5
    NOT_CONVERGED = 6
    BAD_INPUT = 7
    COINCIDENT = 8


STATUS_WORDS = np.array([status.name.lower().replace("_", "-") for status in Status], object)


def total(a: Array, b: Array) -> Array:
    """The sum over stations of a product."""
    return np.einsum("m...,m...->...", a, b)


class Layout:
    """A network's shape, from 1, x, y and x² + y² made orthogonal over its stations.

    What is left of y says how far the stations are from a line, and of x² + y² from a circle.
    """

    def __init__(self, x: Array, y: Array, used: Array) -> None:
        self.used, self.count = used, used.sum(axis=0)
        share = used / np.maximum(self.count, 1)
        self.centre = total(x, share), total(y, share)
        self.x, self.y = (x - self.centre[0]) * used, (y - self.centre[1]) * used
        self.xx, self.xy, self.yy = (
            total(a, b) for a, b in ((self.x, self.x), (self.x, self.y), (self.y, self.y))
        )
        spread = self.xx + self.yy
        self.area = self.xx * self.yy - self.xy**2
        self.radius = np.sqrt(spread / np.maximum(self.count, 1))
        self.thinness = np.sqrt(np.maximum(self.area, 0)) / (spread + _TINY)
        square = self.x**2 + self.y**2 - self.radius**2 * used
        self.square_slope = self.slope(square)
        self.bowl = square - self.square_slope[0] * self.x - self.square_slope[1] * self.y
        self.bowl_norm = total(self.bowl, self.bowl)
        self.roundness = np.sqrt(self.bowl_norm * self.count) / (spread + _TINY)

    def slope(self, values: Array) -> tuple[Array, Array]:
        """The gradient of the best plane through one value at each station."""
        u, v = total(self.x, values), total(self.y, values)
        area = np.maximum(self.area, 1e-16 * (self.xx + self.yy) ** 2 + _TINY)
        return (u * self.yy - v * self.xy) / area, (v * self.xx - u * self.xy) / area

    def status(self, k_known: Any) -> Array:
        return np.select(
            [
                self.count < 4 - k_known,
                self.thinness < THIN,
                (self.roundness < ROUND) & (k_known == 0),
            ],
            [Status.TOO_FEW_STATIONS, Status.COLLINEAR, Status.CONCYCLIC],
        )

    def construct(self, sp_s: Array, k: float | None) -> tuple[Array, Array, Array, Array]:
        """x, y, h² and k² from all the stations: the point nearest to every common chord."""
        square = sp_s * sp_s * self.used
        slope = self.slope(square)
        with np.errstate(all="ignore"):
            k2 = (
                self.bowl_norm / total(self.bowl, square)
                if k is None
                else np.full(slope[0].shape, k * k)
            )
            x, y = (
                (own - k2 * seen) / 2 for own, seen in zip(self.square_slope, slope, strict=True)
            )
            depth2 = k2 * square.sum(axis=0) / self.count - self.radius**2 - x * x - y * y
        return x + self.centre[0], y + self.centre[1], depth2, k2


def _minors(a: Array, b: Array) -> Array:
    return np.roll(a, -1, 0) * np.roll(b, -2, 0) - np.roll(a, -2, 0) * np.roll(b, -1, 0)


def four_stations(x: Array, y: Array, sp_s: Array) -> tuple[Any, Any, Any, Any]:
    """Numerators of 2 e_x, 2 e_y and k², and their denominator, with station 0 as origin.

    By Cramer's rule. The numerator of k² vanishes when the stations lie on one circle.
    """
    x, y = x[1:] - x[0], y[1:] - y[0]
    square, delay = x * x + y * y, (sp_s[1:] - sp_s[0]) * (sp_s[1:] + sp_s[0])
    minors = _minors(y, delay), _minors(delay, x), _minors(x, y)
    east, north, k2 = ((square * minor).sum(axis=0) for minor in minors)
    return east, north, k2, (delay * minors[2]).sum(axis=0)


@dataclass
class Solved:
    """Answers for sets of stations. The epicentre may exist where the depth does not."""

    x_km: Any
    y_km: Any
    depth_squared: Any
    k_squared: Any
    status: Any


def solve(x: Array, y: Array, sp_s: Array, k: Any) -> Solved:
    """Three stations with k, or four without. Exact input must be a single set."""
    exact = is_exact(x)
    if k is None:
        east, north, k2, divisor = four_stations(x, y, sp_s)
        on_circle = k2
        size = 0 if exact else ((x - x[0]) ** 2 + (y - y[0]) ** 2).max(0) * (sp_s**2).max(0)
        divisor, crossing = kernels.nonzero(divisor, PARALLEL * size)
        east, north, k2 = east / (2 * divisor), north / (2 * divisor), k2 / divisor
    else:
        centres = np.stack([np.moveaxis(x - x[0], 0, -1), np.moveaxis(y - y[0], 0, -1)], axis=-1)
        point, crossing = kernels.radical_centre(centres, np.moveaxis(k * sp_s, 0, -1))
        east, north, k2, on_circle = point[..., 0][()], point[..., 1][()], k * k + 0 * x[0], 1
    depth2 = k2 * sp_s[0] ** 2 - east * east - north * north
    pairs = np.triu_indices(len(x), 1)
    apart = (x[pairs[0]] - x[pairs[1]]) ** 2 + (y[pairs[0]] - y[pairs[1]]) ** 2
    if exact:
        flat = is_zero((x - x[0])[:, None] * (y - y[0]) - (y - y[0])[:, None] * (x - x[0])).all()
        shape: Any = Status.COLLINEAR if flat else Status.CONCYCLIC * (sign(on_circle) == 0)
        meets = crossing and sign(depth2) >= 0
    else:
        shape = Layout(x, y, np.ones_like(x)).status(k is not None)
        touch = 4 * RELATIVE_TOLERANCE * apart.max(axis=0)
        depth2 = np.where(np.abs(depth2) <= touch, 0, depth2)[()]
        meets = depth2 >= 0
    same = is_zero(apart, 0 if exact else RELATIVE_TOLERANCE**2 * apart.max(axis=0)).any(axis=0)
    status = np.select(
        [same, np.asarray(shape) > 0, ~np.asarray(meets, bool)],
        [Status.COINCIDENT, shape, Status.NO_COMMON_POINT],
    )
    return Solved(x[0] + east, y[0] + north, depth2, k2, status)
