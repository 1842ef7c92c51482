"""The least distance between two parametric paths, by ever finer chords where they are nearest."""

import numpy as np

from wadati._core.types import Array, FloatArray
from wadati.geometry.shapes.sampling import Parametric

_MOST_APPROACHES = 6
"""So many of the places where the first chords come closest are searched."""
_CHORDS = 12
"""A stretch is cut into so many, and the nearest with its two neighbours is the next stretch."""
_ROUNDS = 14
"""Each shortens the chords fourfold, and so cuts their sag sixteenfold."""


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


def _refined(first: Parametric, second: Parametric, chord: int, other_chord: int) -> float:
    import shapely

    knots, other_knots = first.knots, second.knots
    for _ in range(_ROUNDS):
        knots, other_knots = _around(first, knots, chord), _around(second, other_knots, other_chord)
        distances = shapely.distance(_chords(first, knots)[:, None], _chords(second, other_knots))
        distances[np.isnan(distances)] = np.inf
        chord, other_chord = divmod(int(distances.argmin()), _CHORDS)
    return float(distances.min())


def least_distance(first: Parametric, second: Parametric) -> float:
    import shapely

    chords, other_chords = _chords(first, first.knots), _chords(second, second.knots)
    (found, partners), distances = shapely.STRtree(other_chords).query_nearest(
        chords, return_distance=True, all_matches=False
    )
    padded = np.r_[np.inf, distances, np.inf]
    dips = np.flatnonzero((distances < padded[:-2]) & (distances <= padded[2:]))
    closest = dips[np.argsort(distances[dips])[:_MOST_APPROACHES]]
    return min((_refined(first, second, found[i], partners[i]) for i in closest), default=np.inf)
