"""Sample the image of a curve to a tolerance, and split it at poles and branch cuts.

A step is cut in three until its inner points lie on its chord. A step that is still not straight
when it can be cut no finer holds a jump or a pole, and the curve breaks there.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from wadati._core.checks import positive
from wadati._core.types import Array
from wadati.conformal.curves import Curve, Path
from wadati.errors import InputError

Bounds = tuple[float, float, float, float]

RELATIVE_TOLERANCE = 1e-4
"""The default tolerance as a share of the image's size: finer than a printed line."""

_MOST_CUTS = 30
_MOST_STEPS = 500_000
_THIRDS = np.array([0, 1 / 3, 2 / 3, 1])


def checked_bounds(bounds: Any) -> Array:
    """(left, bottom, right, top) as an array."""
    try:
        box = np.asarray(bounds, dtype=float).reshape(4)
        if np.isfinite(box).all() and (box[:2] < box[2:]).all():
            return box
    except (TypeError, ValueError):
        pass
    raise InputError(f"bounds is {bounds!r}, but must be four numbers: left, bottom, right, top.")


def extent(points: Array) -> tuple[complex, float]:
    """The middle and size of the bulk of an image, unmoved by the part near a pole."""
    points = points[np.isfinite(points) & (np.abs(points) < 1e150)]
    if not len(points):
        return 0j, 1.0
    middle = complex(np.median(points.real), np.median(points.imag))
    return middle, float(np.quantile(np.abs(points - middle), 0.75)) or 1.0


def _refine(image: Callable[[Array], Array], knots: Array, tolerance: float, box: Array) -> Array:
    """The steps that are straight, as rows of (start, end), in order."""
    steps, done = np.c_[knots[:-1], knots[1:]], []
    for _ in range(_MOST_CUTS):
        if len(steps) > _MOST_STEPS + len(knots):
            raise InputError(
                f"The image needs over {_MOST_STEPS:,} points at a tolerance of {tolerance:.3g}. "
                "Give a larger tolerance or smaller bounds, or a Segment in place of a Line."
            )
        cuts = steps[:, :1] * (1 - _THIRDS) + steps[:, 1:] * _THIRDS
        w = image(cuts)
        lost = ~np.isfinite(w)
        sag = np.abs(w - w[:, :1] * (1 - _THIRDS) - w[:, 3:] * _THIRDS).max(axis=1)
        margin = np.where(lost.any(axis=1), 0, sag)[:, None]
        beyond = [box[0] - w.real, box[1] - w.imag, w.real - box[2], w.imag - box[3]]
        unseen = np.any([((side > margin) | lost).all(axis=1) for side in beyond], axis=0)
        unseen |= (np.max(beyond, axis=0) > 1e3 * (box[2:] - box[:2]).max()).all(axis=1)
        straight = sag <= tolerance / 2
        done.append(steps[straight & ~unseen])
        cuts = cuts[~straight & ~unseen]
        steps = np.stack([cuts[:, :-1], cuts[:, 1:]], axis=-1).reshape(-1, 2)
        steps = steps[steps[:, 1] > steps[:, 0]]
        if not len(steps):
            break
    kept = np.concatenate(done)
    return kept[np.argsort(kept[:, 0])]


def sample_image(
    function: Callable[[Array], Array],
    paths: Sequence[Path],
    tolerance: float | None,
    bounds: Bounds | None,
) -> Curve:
    """The image of paths, within ``tolerance`` wherever it is inside ``bounds``.

    The bounds default to a box that holds the whole image unless it runs off to infinity.
    """
    pieces = []
    with np.errstate(all="ignore"):
        first = np.concatenate([function(at(knots)) for at, knots in paths] or [np.empty(0)])
        middle, size = extent(first)
        if bounds is not None:
            windows = [checked_bounds(bounds)]
            size = min(size, float(np.max(windows[0][2:] - windows[0][:2])))
        else:
            centre, reach = np.array([middle.real, middle.imag] * 2), np.array([-1, -1, 1, 1])
            windows = [centre + reach * size * factor for factor in (1e4, 10)]
        limit = (
            RELATIVE_TOLERANCE * size
            if tolerance is None
            else float(positive(tolerance, "The tolerance"))
        )
        for at, knots in paths:

            def image(t: Array, at: Any = at) -> Array:
                return function(at(t))

            box = windows[-1]
            if bounds is None:  # A coarse look tells a large image from an endless one.
                coarse = image(_refine(image, knots, 50 * size, windows[0]))
                if np.abs(coarse - middle).max(initial=0) < 5e3 * size:
                    box = windows[0]
            steps = _refine(image, knots, limit, box)
            for run in np.split(steps, np.flatnonzero(steps[1:, 0] != steps[:-1, 1]) + 1):
                points = image(np.r_[run[:1, 0], run[:, 1]])
                # Beside a singularity, rounding leaves crumbs of curve.
                if np.ptp(run if len(run) else 0) > 1e-9 * np.ptp(knots):
                    pieces.append(points)
    return Curve(pieces)
