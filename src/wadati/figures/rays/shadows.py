"""Where in a section no ray of a wave arrives, as the model's own first arrivals show."""

from collections.abc import Callable, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
import shapely

from wadati._core.types import Array, FloatArray, Geometry
from wadati.rays import Model

_DISTANCES = 241
_DEPTH_FRACTIONS = np.sin(np.linspace(0, np.pi / 2, 61)) ** 2
"""Depths are closest at the top and bottom, where the edge of a shadow is nearly horizontal."""
_HALVINGS = 10
"""These find an edge to 4e-6 of the section's length: 0.001° in the whole Earth."""
_NARROWEST = 1e-4
"""A gap shorter than this fraction of the section could not be seen, and is left out."""
_BESIDE_KM = 1e-6
"""The step from a discontinuity into the layer above or below it."""


class Shadow(NamedTuple):
    """The places that one wave does not reach."""

    region: Geometry
    """In km of distance and depth."""
    at_surface: FloatArray
    """Rows of the distances at which each shadow zone begins and ends."""


def core_depth(model: Model) -> float | None:
    """The depth of the discontinuity below which rays are not traced, if there is one."""
    jumps = model.discontinuities_km
    below = jumps + _BESIDE_KM
    lost = np.isnan(model.first_arrival("P", 0, 0, receiver_depth_km=below))
    return float(jumps[lost][0]) if lost.any() else None


def shadow_of(
    model: Model, phase: str, sources_km: Sequence[float], width_km: float, bottom_km: float
) -> Shadow:
    """The shadow above the core and within a window, from sources at any of several depths."""

    def is_shadowed(distance: FloatArray, depth: FloatArray) -> Array:
        times = [
            model.first_arrival(phase, source, distance, receiver_depth_km=depth)
            for source in sources_km
        ]
        return np.asarray(np.isnan(times).all(axis=0))

    radius, jumps = model.radius_km or np.inf, model.discontinuities_km
    width = min(width_km, np.pi * radius)
    bottom = min(bottom_km, core_depth(model) or 0.999 * radius) - _BESIDE_KM
    sides = np.r_[jumps - _BESIDE_KM, jumps + _BESIDE_KM]
    depths = np.union1d(bottom * _DEPTH_FRACTIONS, sides[(sides > 0) & (sides < bottom)])
    # However narrow a gap at the surface is, it lies between the ends of two branches.
    branches = [one for source in sources_km for one in model.branches(phase, source, width)]
    ends = np.unique([branch.distance_km[[0, -1]] for branch in branches])
    distances = np.union1d(np.linspace(0, width, _DISTANCES), (ends[1:] + ends[:-1]) / 2)
    gaps = _gaps(is_shadowed, distances, depths)
    return Shadow(_region_between(gaps, depths), gaps[0])


def _gaps(
    is_shadowed: Callable[[FloatArray, FloatArray], Array],
    distances: FloatArray,
    depths: FloatArray,
) -> list[FloatArray]:
    """For each depth, rows of the start and end of each stretch in shadow."""
    shadowed = np.pad(is_shadowed(distances, depths[:, None]), ((0, 0), (1, 1)))
    row, column = np.nonzero(np.diff(shadowed))
    padded = np.pad(distances, 1, mode="edge")
    near, far = padded[column], padded[column + 1]
    for _ in range(_HALVINGS if len(row) else 0):
        middle = (near + far) / 2
        is_like_near = is_shadowed(middle, depths[row]) == shadowed[row, column]
        near, far = np.where(is_like_near, middle, near), np.where(is_like_near, far, middle)
    edges = (near + far) / 2
    gaps = [edges[row == number].reshape(-1, 2) for number in range(len(depths))]
    return [gap[gap[:, 1] - gap[:, 0] > _NARROWEST * distances[-1]] for gap in gaps]


def _region_between(gaps: list[FloatArray], depths: FloatArray) -> Geometry:
    """Join each gap to those at the next depth that continue it."""
    strips = []
    for (upper, top), (lower, base) in pairwise(zip(gaps, depths, strict=True)):
        if len(upper) == len(lower):
            pairs = list(zip(upper, lower, strict=True))
        else:
            pairs = [(a, b) for a, b in product(upper, lower) if a[0] < b[1] and b[0] < a[1]]
        strips += [
            shapely.Polygon([(a[0], top), (a[1], top), (b[1], base), (b[0], base)])
            for a, b in pairs
        ]
    return shapely.union_all(strips)
