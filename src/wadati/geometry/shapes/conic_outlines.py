"""Polylines that follow a conic to within a tolerance."""

from collections.abc import Callable

import numpy as np

from wadati._core.checks import floats, positive
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.geometry.kernels import cross
from wadati.geometry.shapes.base import Bounds
from wadati.geometry.shapes.sampling import checked_bounds

DEFAULT_SAG = 1e-5
"""With no tolerance given, a polyline strays by at most this share of the figure's size."""
_MOST_CORNERS = 1_000_000


def corners_of(bounds: Bounds | None, name: str) -> FloatArray:
    """The four corners of the rectangle that an endless curve is cut to."""
    if bounds is None:
        raise InputError(f"A {name} is endless. Give bounds=(left, bottom, right, top) to cut it.")
    return checked_bounds(bounds)[[[0, 1], [2, 1], [2, 3], [0, 3]]]


def sag_for(tolerance: float | None, size: float) -> float:
    if tolerance is None:
        return DEFAULT_SAG * size
    return float(floats(positive(tolerance, "The tolerance")))


def outline(
    curve: Callable[[FloatArray], FloatArray],
    knots: FloatArray,
    sag: float,
    corners: FloatArray | None,
) -> FloatArray:
    """Points of a conic, between which it is within ``sag`` of straight inside the rectangle.

    ``curve`` gives points for parameters such as the eccentric angle, in which an arc is farthest
    from its chord halfway along. The first parameters, ``knots``, must include the vertices.
    """
    while len(knots) <= _MOST_CORNERS:
        points, halfway = curve(knots), (knots[:-1] + knots[1:]) / 2
        starts, ends = points[:-1], points[1:]
        chords, bulges = ends - starts, curve(halfway) - (starts + ends) / 2
        is_coarse = abs(cross(chords, bulges)) > sag * np.hypot(*chords.T)
        if corners is not None:  # An arc lies between its chord and that chord moved by the bulge.
            hull = np.stack([starts, ends, starts + bulges, ends + bulges])
            in_view = (hull.max(axis=0) >= corners[0]) & (hull.min(axis=0) <= corners[2])
            is_coarse &= in_view.all(axis=1)
        if not is_coarse.any():
            return points
        knots = np.sort(np.concatenate([knots, halfway[is_coarse]]))
    raise InputError(
        f"A tolerance of {sag:g} needs more than {_MOST_CORNERS:,} corners. Give a larger one."
    )
