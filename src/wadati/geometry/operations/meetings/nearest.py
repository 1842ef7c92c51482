"""Where parametric paths are nearest to each other, found by ever finer chords."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from wadati._core.types import Array, FloatArray, Geometry
from wadati.geometry.shapes.sampling import Parametric

_MOST_APPROACHES = 6
"""So many of the places where the first chords come closest are searched."""
_CHORDS = 12
"""A stretch is cut into so many, and the nearest with its two neighbours is the next stretch."""
_ROUNDS = 14
"""Each shortens the chords fourfold, and so cuts their sag sixteenfold."""
_ROUNDS_FOR_A_DIRECTION = 8
"""The chord then turns from the path by under 1e-6, and is still far longer than rounding."""


def _chords(path: Parametric, knots: FloatArray) -> Array:
    """A shapely line string for each step, or None where the path is undefined."""
    import shapely

    points = path.at(knots)
    ends = np.c_[points[:-1], points[1:]]
    chords, is_defined = np.full(len(ends), None), np.isfinite(ends).all(axis=1)
    if is_defined.any():
        chords[is_defined] = shapely.linestrings(ends[is_defined].real, ends[is_defined].imag)
    return chords


def _around(path: Parametric, knots: FloatArray, chord: int) -> FloatArray:
    """Finer knots about a chord. They may reach past the old ones, but not past the path's ends."""
    start, end = knots[chord : chord + 2]
    low, high = np.clip([2 * start - end, 2 * end - start], path.knots.min(), path.knots.max())
    return np.linspace(low, high, _CHORDS + 1)


class _Approach(NamedTuple):
    """Where two paths come closest."""

    distance: float
    chord: Geometry
    """The short chord of the first path there."""


def _refined(paths: tuple[Parametric, Parametric], chords: Sequence[int], rounds: int) -> _Approach:
    """From the number of one chord of each path."""
    import shapely

    knots = [path.knots for path in paths]
    for _ in range(rounds):
        knots = list(map(_around, paths, knots, chords))
        ours, theirs = map(_chords, paths, knots)
        distances = shapely.distance(ours[:, None], theirs)
        distances[np.isnan(distances)] = np.inf
        chords = divmod(int(distances.argmin()), _CHORDS)
    return _Approach(float(distances.min()), ours[chords[0]])


def _approaches(
    first: list[Parametric], second: list[Parametric], rounds: int
) -> Iterator[_Approach]:
    import shapely

    for paths in product(first, second):
        ours, theirs = (_chords(path, path.knots) for path in paths)
        pairs, distances = shapely.STRtree(theirs).query_nearest(
            ours, return_distance=True, all_matches=False
        )
        padded = np.r_[np.inf, distances, np.inf]
        dips = np.flatnonzero((distances < padded[:-2]) & (distances <= padded[2:]))
        for dip in dips[np.argsort(distances[dips])[:_MOST_APPROACHES]]:
            yield _refined(paths, pairs[:, dip], rounds)


def least_distance(first: list[Parametric], second: list[Parametric]) -> float:
    """Between two sets of paths. It is infinite if one is empty."""
    return min((found.distance for found in _approaches(first, second, _ROUNDS)), default=np.inf)


def standing_at(point: complex) -> list[Parametric]:
    """A point as a path."""
    return [Parametric(lambda t: np.full(t.shape, point), np.array([0.0, 1.0]))]


def direction_at(paths: list[Parametric], point: complex) -> complex:
    """A vector along the paths where they are nearest to a point."""
    approaches = _approaches(paths, standing_at(point), _ROUNDS_FOR_A_DIRECTION)
    start, end = min(approaches, key=lambda found: found.distance).chord.coords
    return complex(*end) - complex(*start)
