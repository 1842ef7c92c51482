"""Sample the image of a curve to a tolerance, and split it at poles and branch cuts.

A step is cut in three until its inner points lie on its chord. A step that is still not straight
when it can be cut no finer holds a jump or a pole, and the curve breaks there.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from wadati._core.checks import positive
from wadati._core.types import ComplexArray, FloatArray
from wadati.conformal.complex_numbers import ComplexFunction, as_complex
from wadati.conformal.curves import Arc, Curve, HalfLine, Spiral
from wadati.conformal.flattening import flatten_depth
from wadati.errors import InputError
from wadati.geometry import Circle, Line, Segment
from wadati.geometry.shapes.base import Bounds

RELATIVE_TOLERANCE = 1e-4
"""The default tolerance as a fraction of the image's size: finer than a printed line."""

_FIRST_STEPS = 256
_MOST_TRISECTIONS = 30
"""After so many, a step is near the rounding error of its ends."""
_MOST_STEPS = 500_000
"""An image that needs more is refused, as it would take too long and too much memory."""
_THIRDS = np.array([0, 1 / 3, 2 / 3, 1])


class Parametric(NamedTuple):
    """A function from a real parameter to complex points, and the parameters to sample first."""

    at: Callable[[FloatArray], ComplexArray]
    knots: FloatArray


class Extent(NamedTuple):
    """The median of some points, and the distance from it that holds three quarters of them."""

    middle: complex
    size: float


def ray_points(ray: Any) -> ComplexArray | None:
    """An arrival or path as z = -depth + i distance, flattened if in a sphere; otherwise None."""
    path = ray.path() if callable(getattr(ray, "path", None)) else ray
    if not (hasattr(path, "depth_km") and np.ndim(getattr(path, "distance_km", 0)) == 1):
        return None
    radius = getattr(path, "radius_km", None)
    depth = flatten_depth(path.depth_km, radius) if radius else path.depth_km
    return np.asarray(-depth + 1j * path.distance_km)


def _polyline(points: ComplexArray) -> Parametric:
    """Straight sides between points, each side cut into the same number of steps."""
    vertices, sides = np.arange(len(points)), len(points) - 1
    knots = np.linspace(0, sides, sides * int(np.ceil(_FIRST_STEPS / sides)) + 1)
    return Parametric(lambda t: np.interp(t, vertices, points), knots)


def paths_of(shape: object) -> list[Parametric] | None:
    """A curve of any kind as parametric paths; ``None`` for what is not a curve."""
    fractions = np.linspace(0, 1, _FIRST_STEPS + 1)
    if isinstance(shape, Circle):
        shape = Arc(shape, -180, 360)
    if isinstance(shape, Arc | Spiral):
        return [Parametric(shape._at, fractions)]
    if isinstance(shape, Segment):
        return [_polyline(np.array([as_complex(shape.start), as_complex(shape.end)]))]
    if isinstance(shape, Line | HalfLine):
        start = as_complex(shape.foot((0, 0)) if isinstance(shape, Line) else shape.start)
        step = as_complex(shape.direction)
        step *= max(1, abs(start)) / abs(step)
        angles = (2 * fractions - 1 if isinstance(shape, Line) else fractions) * (np.pi / 2 - 1e-9)
        return [Parametric(lambda t: start + step * np.tan(t), angles)]
    if (points := ray_points(shape)) is not None:
        return [_polyline(points)]
    if hasattr(shape, "pieces"):
        return [_polyline(piece) for piece in Curve(shape.pieces).pieces]
    return None


def _checked_bounds(bounds: Bounds) -> FloatArray:
    try:
        box = np.asarray(bounds, dtype=float).reshape(4)
        if np.isfinite(box).all() and (box[:2] < box[2:]).all():
            return box
    except (TypeError, ValueError):
        pass
    raise InputError(f"bounds is {bounds!r}, but must be four numbers: left, bottom, right, top.")


def extent(points: ComplexArray) -> Extent:
    """The middle and size of the bulk of an image, unmoved by the part near a pole."""
    points = points[np.isfinite(points) & (np.abs(points) < 1e150)]
    if not len(points):
        return Extent(0j, 1.0)
    middle = complex(np.median(points.real), np.median(points.imag))
    return Extent(middle, float(np.quantile(np.abs(points - middle), 0.75)) or 1.0)


def _straight_steps(
    f: ComplexFunction, path: Parametric, tolerance: float, box: FloatArray
) -> FloatArray:
    """The steps whose images are straight and near the box, as rows of (start, end), in order."""
    left, bottom, right, top = box
    steps, done = np.c_[path.knots[:-1], path.knots[1:]], []
    for _ in range(_MOST_TRISECTIONS):
        if len(steps) > _MOST_STEPS + len(path.knots):
            raise InputError(
                f"The image needs over {_MOST_STEPS:,} points at a tolerance of {tolerance:.3g}. "
                "Give a larger tolerance or smaller bounds, or a Segment in place of a Line."
            )
        nodes = steps[:, :1] * (1 - _THIRDS) + steps[:, 1:] * _THIRDS
        w = f(path.at(nodes))
        not_finite = ~np.isfinite(w)
        deviation = np.abs(w - w[:, :1] * (1 - _THIRDS) - w[:, 3:] * _THIRDS).max(axis=1)
        margin = np.where(not_finite.any(axis=1), 0, deviation)[:, None]
        beyond = [left - w.real, bottom - w.imag, w.real - right, w.imag - top]
        outside = np.any([((side > margin) | not_finite).all(axis=1) for side in beyond], axis=0)
        outside |= (np.max(beyond, axis=0) > 1e3 * max(right - left, top - bottom)).all(axis=1)
        straight = deviation <= tolerance / 2
        done.append(steps[straight & ~outside])
        nodes = nodes[~straight & ~outside]
        steps = np.stack([nodes[:, :-1], nodes[:, 1:]], axis=-1).reshape(-1, 2)
        steps = steps[steps[:, 1] > steps[:, 0]]
        if not len(steps):
            break
    kept = np.concatenate(done)
    return kept[np.argsort(kept[:, 0])]


def sample_image(
    f: ComplexFunction, paths: Sequence[Parametric], tolerance: float | None, bounds: Bounds | None
) -> Curve:
    """The image of paths, within ``tolerance`` wherever it is inside ``bounds``.

    The bounds default to a box that holds the whole image unless it runs off to infinity.
    """
    pieces = []
    with np.errstate(all="ignore"):
        middle, size = extent(np.hstack([[], *(f(at(knots)) for at, knots in paths)]))
        if bounds is not None:
            box = _checked_bounds(bounds)
            size = min(size, float(np.max(box[2:] - box[:2])))
        tolerance = RELATIVE_TOLERANCE * size if tolerance is None else tolerance
        tolerance = float(positive(tolerance, "The tolerance"))
        for path in paths:
            if bounds is None:
                box = _default_box(f, path, middle, size)
            steps = _straight_steps(f, path, tolerance, box)
            for run in np.split(steps, np.flatnonzero(steps[1:, 0] != steps[:-1, 1]) + 1):
                # Beside a singularity, rounding leaves tiny fragments, which are dropped.
                if len(run) and np.ptp(run) > 1e-9 * np.ptp(path.knots):
                    pieces.append(f(path.at(np.r_[run[0, 0], run[:, 1]])))
    return Curve(pieces)


def _default_box(f: ComplexFunction, path: Parametric, middle: complex, size: float) -> FloatArray:
    """A wide box if coarse sampling shows the image to be bounded, and otherwise a narrow one."""
    centre, corners = np.array([middle.real, middle.imag] * 2), size * np.array([-1, -1, 1, 1])
    coarse = f(path.at(_straight_steps(f, path, 50 * size, centre + corners * 1e4)))
    is_bounded = np.abs(coarse - middle).max(initial=0) < 5e3 * size
    return np.asarray(centre + corners * (1e4 if is_bounded else 10))
