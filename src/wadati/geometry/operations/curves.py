"""Numerical rules for sampled curves and spirals: their images, and the points on them."""

import cmath
import math
from collections.abc import Callable
from functools import partial

import numpy as np

from wadati._core.types import ComplexArray, FloatArray
from wadati.errors import CoincidentError, GeometryError, InputError
from wadati.geometry.formulas.registry import NotApplicable, rule
from wadati.geometry.operations.parametrising import parametrise
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.circles_and_spheres import Circle
from wadati.geometry.shapes.complex_points import as_complex
from wadati.geometry.shapes.curves import (
    Curve,
    curve_along,
    paths_through,
    sampled_curve,
    true_paths,
)
from wadati.geometry.shapes.half_lines import HalfLine
from wadati.geometry.shapes.lines_and_planes import Line
from wadati.geometry.shapes.performing import perform
from wadati.geometry.shapes.points import Point, as_point
from wadati.geometry.shapes.sampling import Parametric
from wadati.geometry.shapes.segments import Segment
from wadati.geometry.shapes.spirals import Number, Spiral, as_float, similar_spiral, spiral_path

_ZOOMS, _ZOOM_SHARES = 14, np.linspace(0, 1, 33)
"""Each zoom narrows an interval to a sixteenth, so that these reach the rounding of its ends."""


def least_between(
    function: Callable[[FloatArray], FloatArray], low: FloatArray, high: FloatArray
) -> FloatArray:
    """Where a function is least, in each of some intervals that hold one minimum."""
    rows, best = np.arange(len(low)), low
    for _ in range(_ZOOMS if len(low) else 0):
        grid = low[:, None] * (1 - _ZOOM_SHARES) + high[:, None] * _ZOOM_SHARES
        place = np.nan_to_num(function(grid), nan=np.inf).argmin(axis=1)
        low, best, high = (grid[rows, (place + i).clip(0, grid.shape[1] - 1)] for i in (-1, 0, 1))
    return best


def _similarity(factor: complex, shift: complex, mirrored: bool, z: ComplexArray) -> ComplexArray:
    return factor * (np.conj(z) if mirrored else z) + shift


def _similar(
    shape: Curve | Spiral, factor: complex, shift: complex, *, mirrored: bool = False
) -> Curve | Spiral:
    """The image under ``factor z + shift``, with z first conjugated if it is mirrored."""
    move = partial(_similarity, factor, shift, mirrored)
    if isinstance(shape, Curve):
        return curve_along([path.then(move) for path in true_paths(shape)], map(move, shape.pieces))
    exact = similar_spiral(shape, factor, shift, mirrored=mirrored)
    return exact or sampled_curve([spiral_path(shape).then(move)])


@rule(kind="numerical")
def translate(shape: Curve | Spiral, shift: Point) -> Curve | Spiral:
    return _similar(shape, 1, as_complex(shift))


@rule(kind="numerical")
def rotate(shape: Curve | Spiral, angle_deg: Number, about: Point) -> Curve | Spiral:
    turn = as_complex(perform("rotate", (1, 0), as_float(angle_deg), (0, 0)))
    return _similar(shape, turn, (1 - turn) * as_complex(about))


@rule(kind="numerical")
def homothety(shape: Curve | Spiral, ratio: Number, about: Point) -> Curve | Spiral:
    return _similar(shape, as_float(ratio), as_complex(perform("homothety", (0, 0), ratio, about)))


@rule(kind="numerical")
def reflect(shape: Curve | Spiral, mirror: Line | Segment | HalfLine | Point) -> Curve | Spiral:
    shift = as_complex(perform("reflect", (0, 0), mirror))
    if isinstance(mirror, Point):
        return _similar(shape, -1, shift)
    along = as_complex(
        mirror.end - mirror.start if isinstance(mirror, Segment) else mirror.direction
    )
    return _similar(shape, along / along.conjugate(), shift, mirrored=True)


def _inversion(pole: complex, radius: float, z: ComplexArray) -> ComplexArray:
    return np.asarray(pole + radius**2 / np.conj(z - pole))


@rule(kind="numerical")
def invert(shape: Shape, mirror: Circle) -> Curve | Spiral:
    """The last resort, for any line or curve whose inverse is no simpler shape."""
    pole, radius = as_complex(mirror.centre), as_float(mirror.radius)
    if isinstance(shape, Spiral) and as_complex(shape.centre) == pole:
        return Spiral(radius**2 / shape.radius, -shape.growth, centre=pole)
    if (paths := parametrise(shape, mirror)) is None:
        raise NotApplicable
    return sampled_curve([path.then(partial(_inversion, pole, radius)) for path in paths])


def _shares(curve: Curve) -> list[FloatArray]:
    """For each point of each piece, the share of the curve's length that lies before it."""
    if not curve.pieces:
        raise GeometryError("The curve is empty, so it has no points.")
    lengths, gone = [], 0.0
    for piece in curve.pieces:
        lengths.append(gone + np.r_[0, np.abs(np.diff(piece)).cumsum()])
        gone = lengths[-1][-1]
    return [length / (gone or 1) for length in lengths]


def points_at_shares(curve: Curve) -> Callable[[FloatArray], ComplexArray]:
    """A function from positions to points. They wrap round a loop, and else stop at the ends."""
    is_loop = curve.is_closed and len(curve.pieces) == 1
    return partial(_at_shares, paths_through(curve), _shares(curve), is_loop)


def _at_shares(
    paths: list[Parametric], shares: list[FloatArray], is_loop: bool, positions: FloatArray
) -> ComplexArray:
    positions = positions % 1 if is_loop else positions
    piece = np.searchsorted([share[-1] for share in shares[:-1]], positions)
    points = np.empty(positions.shape, complex)
    for index in np.unique(piece):
        path, chosen = paths[index], piece == index
        points[chosen] = path.at(np.interp(positions[chosen], shares[index], path.knots))
    return points


def points_on_spiral(spiral: Spiral, angles_deg: FloatArray) -> ComplexArray:
    return spiral_path(spiral).at(np.radians(angles_deg))


@rule(kind="numerical")
def point_on(shape: Curve | Spiral, position: Number) -> Point:
    at = points_at_shares(shape) if isinstance(shape, Curve) else partial(points_on_spiral, shape)
    point = complex(at(np.array([as_float(position)]))[0])
    if not cmath.isfinite(point):
        raise InputError(f"The position {position} lies too far out for floats. Give a nearer one.")
    return as_point(point)


def _nearest(paths: list[Parametric], target: complex) -> tuple[int, float]:
    """The path that comes nearest to a point, and its parameter there."""
    if not paths:
        raise GeometryError("The curve is empty, so it has no points.")
    found = []
    for index, path in enumerate(paths):
        points, knots = path.points, path.knots
        distances = np.abs(points - target)
        # No point of a step is nearer than its nearer end, less its length.
        at_best = np.minimum(distances[:-1], distances[1:]) - np.abs(np.diff(points))
        steps = np.flatnonzero(at_best <= distances.min())

        def distance_at(parameters: FloatArray, path: Parametric = path) -> FloatArray:
            return np.abs(path.at(parameters) - target)

        candidates = least_between(distance_at, knots[steps], knots[steps + 1])
        best = candidates[np.nanargmin(distance_at(candidates))]
        found.append((float(distance_at(np.array([best]))[0]), index, float(best)))
    return min(found)[1:]


def _paths_near(shape: Curve | Spiral, point: Point) -> list[Parametric]:
    if isinstance(shape, Curve):
        return paths_through(shape)
    if not (reach := abs(as_complex(point) - as_complex(shape.centre))):
        raise CoincidentError("The point is the spiral's centre, which it never reaches.")
    return [spiral_path(shape, reach / 1e3, 2 * reach)]


@rule(kind="numerical")
def position(shape: Curve | Spiral, point: Point) -> float:
    paths = _paths_near(shape, point)
    index, parameter = _nearest(paths, as_complex(point))
    if isinstance(shape, Spiral):
        return math.degrees(parameter)
    return float(np.interp(parameter, paths[index].knots, _shares(shape)[index]))


@rule(kind="numerical")
def foot(point: Point, shape: Curve | Spiral) -> Point:
    """The nearest point, which may be an end."""
    paths = _paths_near(shape, point)
    index, parameter = _nearest(paths, as_complex(point))
    return as_point(complex(paths[index].at(np.array([parameter]))[0]))
