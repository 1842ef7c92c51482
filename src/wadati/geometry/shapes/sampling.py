"""Sample a parametric curve to a tolerance, and split it where it jumps or has no point.

A step is cut in three until its inner points lie on its chord. A step that is still not straight
when it can be cut no finer holds a jump or a pole, and the curve breaks there.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from wadati._core.checks import positive
from wadati._core.types import Array, ComplexArray, FloatArray
from wadati.errors import InputError
from wadati.geometry.shapes.base import Bounds
from wadati.geometry.shapes.complex_points import ComplexFunction

RELATIVE_TOLERANCE = 1e-4
"""The default tolerance as a fraction of the curve's size: finer than a printed line."""

FIRST_STEPS = 256
"""A path is first cut into at least this many steps."""
_MOST_TRISECTIONS = 30
"""After so many, a step is near the rounding error of its ends."""
_MOST_STEPS = 500_000
"""A curve that needs more is refused, as it would take too long and too much memory."""
_THIRDS = np.array([0, 1 / 3, 2 / 3, 1])


class Parametric(NamedTuple):
    """A function from a real parameter to complex points, and the parameters to sample first."""

    source: Callable[[FloatArray], ComplexArray]
    knots: FloatArray
    maps: tuple[ComplexFunction, ...] = ()
    """They are applied in turn to the source's points."""

    def at(self, parameters: FloatArray) -> ComplexArray:
        with np.errstate(all="ignore"):
            points = self.source(parameters)
            for function in self.maps:
                points = function(points)
        return points

    @property
    def points(self) -> ComplexArray:
        """The points at the knots."""
        return self.at(self.knots)

    def then(self, function: ComplexFunction) -> "Parametric":
        """The image of the path under a function."""
        return Parametric(self.source, self.knots, (*self.maps, function))


class Extent(NamedTuple):
    """The median of some points, and the distance from it that holds three quarters of them."""

    middle: complex
    size: float


def _between(places: Array, points: ComplexArray, parameters: FloatArray) -> ComplexArray:
    return np.interp(parameters, places, points)


def polyline(points: ComplexArray) -> Parametric:
    """Straight sides between points, each side cut into the same number of steps."""
    vertices, sides = np.arange(len(points)), len(points) - 1
    knots = np.linspace(0, sides, sides * int(np.ceil(FIRST_STEPS / sides)) + 1)
    return Parametric(partial(_between, vertices, points), knots)


def checked_bounds(bounds: Bounds) -> FloatArray:
    try:
        box = np.asarray(bounds, dtype=float).reshape(4)
        if np.isfinite(box).all() and (box[:2] < box[2:]).all():
            return box
    except (TypeError, ValueError):
        pass
    raise InputError(f"bounds is {bounds!r}, but must be four numbers: left, bottom, right, top.")


def extent(points: ComplexArray) -> Extent:
    """The middle and size of the bulk of a curve, unmoved by the part near a pole."""
    points = points[np.isfinite(points) & (np.abs(points) < 1e150)]
    if not len(points):
        return Extent(0j, 1.0)
    middle = complex(np.median(points.real), np.median(points.imag))
    return Extent(middle, float(np.quantile(np.abs(points - middle), 0.75)) or 1.0)


def _straight_steps(
    path: Parametric, tolerance: float, box: FloatArray, trisections: int
) -> FloatArray:
    """The steps that are straight and near the box, as rows of (start, end), in order."""
    left, bottom, right, top = box
    steps, done = np.c_[path.knots[:-1], path.knots[1:]], []
    for _ in range(trisections):
        if len(steps) > _MOST_STEPS + len(path.knots):
            raise InputError(
                f"The curve needs over {_MOST_STEPS:,} points at a tolerance of {tolerance:.3g}. "
                "Give a larger tolerance or smaller bounds, or a Segment in place of a Line. "
                "For a trace, give a shorter range."
            )
        nodes = steps[:, :1] * (1 - _THIRDS) + steps[:, 1:] * _THIRDS
        w = path.at(nodes)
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


def sample(
    paths: Sequence[Parametric],
    tolerance: float | None = None,
    bounds: Bounds | None = None,
    *,
    bulk: Extent | None = None,
    trisections: int = _MOST_TRISECTIONS,
) -> list[Parametric]:
    """The unbroken parts of paths, with knots that keep within ``tolerance`` inside ``bounds``.

    The bounds default to a box that holds the whole curve unless it runs off to infinity. That
    box and the tolerance follow the ``bulk``, which by default is that of the points at the knots.
    """
    parts = []
    with np.errstate(all="ignore"):
        middle, size = bulk or extent(np.hstack([[], *(path.points for path in paths)]))
        if bounds is not None:
            box = checked_bounds(bounds)
            size = min(size, float(np.max(box[2:] - box[:2])))
        tolerance = RELATIVE_TOLERANCE * size if tolerance is None else tolerance
        tolerance = float(positive(tolerance, "The tolerance"))
        for path in paths:
            if bounds is None:
                box = _default_box(path, middle, size, trisections)
            steps = _straight_steps(path, tolerance, box, trisections)
            for run in np.split(steps, np.flatnonzero(steps[1:, 0] != steps[:-1, 1]) + 1):
                # Beside a singularity, rounding leaves tiny fragments, which are dropped.
                if len(run) and np.ptp(run) > 1e-9 * np.ptp(path.knots):
                    parts.append(path._replace(knots=np.r_[run[0, 0], run[:, 1]]))
    return parts


def _default_box(path: Parametric, middle: complex, size: float, trisections: int) -> FloatArray:
    """A wide box if coarse sampling shows the curve to be bounded, and otherwise a narrow one."""
    centre, corners = np.array([middle.real, middle.imag] * 2), size * np.array([-1, -1, 1, 1])
    coarse = path.at(_straight_steps(path, 50 * size, centre + corners * 1e4, trisections))
    is_bounded = np.abs(coarse - middle).max(initial=0) < 5e3 * size
    return np.asarray(centre + corners * (1e4 if is_bounded else 10))
