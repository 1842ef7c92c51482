"""The formulas behind the shapes, on arrays.

The last axis holds the coordinates and the other axes broadcast. A kernel that can meet a
degenerate row also returns ``ok``; the row's other values are then NaN.
"""

from typing import Any

import numpy as np

from wadati._core.scalars import RELATIVE_TOLERANCE, arrays, is_zero, sqrt
from wadati._core.types import Array

__all__ = ["apollonius", "half_chord", "invert", "power", "radical_centre"]

EQUAL_RATIO = 1e-11


def dot(a: Array, b: Array) -> Any:
    return (a * b).sum(axis=-1)


def cross(a: Array, b: Array) -> Any:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def norm(a: Array) -> Any:
    return sqrt(dot(a, a))


def column(values: Any) -> Array:
    """Give one value per point an axis, so that it scales the point's coordinates."""
    return np.asarray(values)[..., None]


def nonzero(values: Any, tolerance: Any = 0.0) -> tuple[Any, Any]:
    """A divisor with NaN in place of zero, and the mask of usable rows."""
    ok = ~is_zero(values, tolerance)
    return np.where(ok, values, np.nan)[()], ok


def foot(point: Array, origin: Array, direction: Array) -> Array:
    """The point of a line nearest to ``point``."""
    return origin + direction * column(dot(point - origin, direction) / dot(direction, direction))


def solve_pair(first: Array, second: Array, u: Any, v: Any) -> tuple[Array, Any]:
    """Solve ``first · x = u`` and ``second · x = v`` in the plane; give x and ``ok``."""
    area = cross(first, second)
    size = dot(first, first) * dot(second, second)
    _, ok = nonzero(area * area, RELATIVE_TOLERANCE**2 * size)
    x = u * second[..., 1] - v * first[..., 1]
    y = v * first[..., 0] - u * second[..., 0]
    return np.stack([x, y], axis=-1) / column(np.where(ok, area, np.nan)), ok


def apollonius(a: Any, b: Any, ratio: Any) -> tuple[Array, Any, Any]:
    """Centre, radius and ``ok`` of the locus PA / PB = ratio, in the plane or in space.

    centre = A - (B - A) ratio² / (1 - ratio²) and radius = AB ratio / abs(1 - ratio²)
    (Wadati 1925, appendix 1). ``ok`` is false where the ratio is 1.

    >>> apollonius([0, 0], [30, 0], [0.5, 1.0])[1:]
    (array([20., nan]), array([ True, False]))
    """
    a, b, ratio = arrays(a, b, ratio)
    excess, ok = nonzero((1 - ratio) * (1 + ratio), 2 * EQUAL_RATIO)
    centre = a - (b - a) * column(ratio * ratio / excess)
    return centre, norm(b - a) * ratio / abs(excess), ok


def power(point: Any, centre: Any, radius: Any) -> Any:
    """Power of a point: its squared distance from the centre, less the squared radius."""
    point, centre, radius = arrays(point, centre, radius)
    return dot(point - centre, point - centre) - radius * radius


def power_from_rim(point: Any, centre: Any, rim: Any) -> Any:
    """The same power from a point ``rim`` of the circle, accurate however far the centre is."""
    point, centre, rim = arrays(point, centre, rim)
    return dot(point - rim, (point - rim) - 2 * (centre - rim))


def half_chord(point: Any, centre: Any, radius: Any) -> tuple[Any, Any]:
    """Half the shortest chord through a point, √(-power), and ``ok``: false outside the circle."""
    point, centre, radius = (np.asarray(value, float) for value in (point, centre, radius))
    square = -power(point, centre, radius)
    ok = square >= -2 * RELATIVE_TOLERANCE * radius**2
    return np.where(ok, np.sqrt(np.maximum(square, 0)), np.nan)[()], ok


def radical_centre(centres: Any, radii: Any) -> tuple[Array, Any]:
    """The point of equal power to three circles, and ``ok``: false for centres in a line.

    ``centres`` has shape (..., 3, 2) and ``radii`` (..., 3).
    """
    centres, radii = arrays(centres, radii)
    origin = centres[..., 0, :]
    offsets = centres - origin[..., None, :]
    level = (dot(offsets, offsets) - radii * radii + column(radii[..., 0] ** 2)) / 2
    step, ok = solve_pair(offsets[..., 1, :], offsets[..., 2, :], level[..., 1], level[..., 2])
    return origin + step, ok


def invert(point: Any, centre: Any, radius: Any) -> tuple[Array, Any]:
    """The inverse of a point in a circle or sphere, and ``ok``: false at the centre."""
    point, centre, radius = arrays(point, centre, radius)
    offset = point - centre
    square, ok = nonzero(dot(offset, offset), (RELATIVE_TOLERANCE * 1e-3 * radius) ** 2)
    return centre + offset * column(radius * radius / square), ok
