"""The formulas behind the shapes, on arrays.

The last axis holds the coordinates and the other axes broadcast. A kernel that can meet a
degenerate row also returns ``ok``; the row's other values are then NaN.
"""

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.scalars import RELATIVE_TOLERANCE, arrays, is_exact, is_zero, sign, sqrt
from wadati._core.types import Array, Mask, ScalarOrArray

__all__ = ["apollonius", "half_chord", "invert", "power", "radical_centre"]

EQUAL_RATIO = 1e-11
"""A ratio of distances this near 1 is 1: rounding would decide the side of the circle's centre."""
AT_CENTRE = 1e-3 * RELATIVE_TOLERANCE
"""A point within this fraction of the radius from a circle's centre has no inverse."""


def dot(a: Array, b: Array) -> ScalarOrArray:
    return (a * b).sum(axis=-1)


def cross(a: Array, b: Array) -> ScalarOrArray:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def norm(a: Array) -> ScalarOrArray:
    return sqrt(dot(a, a))


def column(values: ArrayLike) -> Array:
    """Give one value per point an axis, so that it scales the point's coordinates."""
    return np.asarray(values)[..., None]


def nonzero(values: ScalarOrArray, tolerance: ScalarOrArray = 0.0) -> tuple[ScalarOrArray, Mask]:
    """A divisor with NaN in place of zero, and the mask of usable rows."""
    ok = ~is_zero(values, tolerance)
    return np.where(ok, values, np.nan)[()], ok


def foot(point: Array, origin: Array, direction: Array) -> Array:
    """The point of a line nearest to ``point``."""
    step = dot(point - origin, direction) / dot(direction, direction)
    return np.asarray(origin + direction * column(step))


def solve_pair(a: Array, b: Array, u: ScalarOrArray, v: ScalarOrArray) -> tuple[Array, Mask]:
    """Solve ``a · x = u`` and ``b · x = v`` in the plane; give x and ``ok``."""
    area = cross(a, b)
    _, ok = nonzero(area * area, RELATIVE_TOLERANCE**2 * (dot(a, a) * dot(b, b)))
    x = u * b[..., 1] - v * a[..., 1]
    y = v * a[..., 0] - u * b[..., 0]
    with np.errstate(invalid="ignore"):  # Dividing an exact number by NaN would warn.
        return np.stack([x, y], axis=-1) / column(np.where(ok, area, np.nan)), ok


def apollonius(a: ArrayLike, b: ArrayLike, ratio: ArrayLike) -> tuple[Array, ScalarOrArray, Mask]:
    """The locus PA / PB = ratio, in the plane or in space.

    centre = A - (B - A) ratio² / (1 - ratio²) and radius = AB ratio / abs(1 - ratio²)
    (Wadati 1925, appendix 1).

    Parameters
    ----------
    a, b : array_like, shape (..., 2) or (..., 3)
        The points A and B, in any one unit of length.
    ratio : array_like, shape (...)
        Distance from A over distance from B.

    Returns
    -------
    centre : ndarray, shape (..., 2) or (..., 3)
        Of the circle or sphere.
    radius : ndarray, shape (...)
        In the unit of the points.
    ok : ndarray of bool, shape (...)
        False where the ratio is 1, and the locus is the bisector.

    Examples
    --------
    >>> apollonius([0, 0], [30, 0], [0.5, 1.0])[1:]
    (array([20., nan]), array([ True, False]))
    """
    a, b, ratio = arrays(a, b, ratio)
    excess, ok = nonzero((1 - ratio) * (1 + ratio), 2 * EQUAL_RATIO)
    centre = a - (b - a) * column(ratio * ratio / excess)
    return centre, norm(b - a) * ratio / abs(excess), ok


def power(point: ArrayLike, centre: ArrayLike, radius: ArrayLike) -> ScalarOrArray:
    """Power of a point: its squared distance from the centre, less the squared radius.

    Parameters
    ----------
    point, centre : array_like, shape (..., 2) or (..., 3)
        The point, and the centre of the circle or sphere.
    radius : array_like, shape (...)
        In the unit of the coordinates.

    Returns
    -------
    ndarray, shape (...)
        In that unit squared: negative inside, and positive outside.

    Examples
    --------
    >>> power([(3, 4), (20, 0)], (0, 0), 13)
    array([-144.,  231.])
    """
    point, centre, radius = arrays(point, centre, radius)
    return dot(point - centre, point - centre) - radius * radius


def half_chord(point: ArrayLike, centre: ArrayLike, radius: ArrayLike) -> tuple[Array, Mask]:
    """Half the shortest chord through a point, which in Wadati's construction is the depth.

    Parameters
    ----------
    point, centre : array_like of float, shape (..., 2)
        The point, and the centre of the circle.
    radius : array_like of float, shape (...)
        In the unit of the coordinates.

    Returns
    -------
    length : ndarray, shape (...)
        √(-power), in that unit.
    ok : ndarray of bool, shape (...)
        False where the point is outside the circle.

    Examples
    --------
    >>> half_chord([(3, 4), (20, 0)], (0, 0), 13)
    (array([12., nan]), array([ True, False]))
    """
    point, centre, radius = (np.asarray(value, float) for value in (point, centre, radius))
    powers = power(point, centre, radius)
    ok = powers <= 2 * RELATIVE_TOLERANCE * radius**2
    return np.where(ok, half_chord_from_power(powers), np.nan)[()], ok


def half_chord_from_power(power: ScalarOrArray, unit_squared: ScalarOrArray = 1) -> ScalarOrArray:
    """Half the chord whose middle has this power, in units of √``unit_squared``; 0 if outside."""
    if not is_exact(power):
        return sqrt(np.maximum(-power, 0) / unit_squared)
    return sqrt(-power / unit_squared) if sign(power, unknown=-1) < 0 else 0


def radical_centre(centres: ArrayLike, radii: ArrayLike) -> tuple[Array, Mask]:
    """The point of equal power to three circles, where their common chords meet.

    Parameters
    ----------
    centres : array_like, shape (..., 3, 2)
        Of the three circles.
    radii : array_like, shape (..., 3)
        In the unit of the coordinates.

    Returns
    -------
    point : ndarray, shape (..., 2)
        The radical centre.
    ok : ndarray of bool, shape (...)
        False where the centres lie on one line.

    Examples
    --------
    >>> radical_centre([(0, 0), (6, 0), (0, 8)], [13, 13, 13])
    (array([3., 4.]), np.True_)
    """
    centres, radii = arrays(centres, radii)
    origin = centres[..., 0, :]
    offsets = centres - origin[..., None, :]
    level = (dot(offsets, offsets) - radii * radii + column(radii[..., 0] ** 2)) / 2
    step, ok = solve_pair(offsets[..., 1, :], offsets[..., 2, :], level[..., 1], level[..., 2])
    return origin + step, ok


def invert(point: ArrayLike, centre: ArrayLike, radius: ArrayLike) -> tuple[Array, Mask]:
    """The inverse of a point in a circle or sphere.

    Parameters
    ----------
    point, centre : array_like, shape (..., 2) or (..., 3)
        The point, and the centre of the circle or sphere.
    radius : array_like, shape (...)
        In the unit of the coordinates.

    Returns
    -------
    image : ndarray, shape (..., 2) or (..., 3)
        In the same direction from the centre, at radius² over the point's distance.
    ok : ndarray of bool, shape (...)
        False where the point is the centre.

    Examples
    --------
    >>> invert((4, 0), (0, 0), 2)
    (array([1., 0.]), np.True_)
    """
    point, centre, radius = arrays(point, centre, radius)
    offset = point - centre
    square, ok = nonzero(dot(offset, offset), (AT_CENTRE * radius) ** 2)
    return centre + offset * column(radius * radius / square), ok
