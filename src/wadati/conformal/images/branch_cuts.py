"""Find the straight branch cuts of a map that does not state them, from where its value jumps."""

import numpy as np

from wadati._core.types import ComplexArray
from wadati.conformal.complex_numbers import ComplexFunction

SEARCH_PRECISION = 1e-7
"""A cut is found to within this fraction of the region's size."""

_HALVINGS = 45
"""These narrow a step to the rounding error of its ends."""
_LASTING_FRACTION = 0.01
"""A step holds a jump if this fraction of its change in value outlasts all the halvings."""
_PROBE_RADIUS = 1e-2
"""A cut's direction is read on a circle of this fraction of the region's size."""
_JUMP_RATIO = 3
"""Across a cut, the value changes by over this many times its change in a like step beside it."""
_SAMPLES = 101


def _jumps(f: ComplexFunction, path: ComplexArray) -> ComplexArray:
    """The points of a finely sampled path at which the function jumps, by bisection."""
    values = f(path)
    path, values = path[np.isfinite(values)], values[np.isfinite(values)]
    ends, at_ends = np.array([path[:-1], path[1:]]), np.array([values[:-1], values[1:]])
    least = _LASTING_FRACTION * np.abs(np.diff(values))
    for _ in range(_HALVINGS):
        middle = ends.mean(axis=0)
        value = f(middle)
        # The middle replaces the end whose value is nearer. With no value, it is on the cut.
        nearer = np.abs(at_ends - value).argmin(axis=0)
        for side in (0, 1):
            moved = (nearer == side) & np.isfinite(value)
            ends[side, moved], at_ends[side, moved] = middle[moved], value[moved]
            ends[side, ~np.isfinite(value)] = middle[~np.isfinite(value)]
        lasting = np.abs(at_ends[1] - at_ends[0]) > least
        ends, at_ends, least = ends[:, lasting], at_ends[:, lasting], least[lasting]
    return np.asarray(ends.mean(axis=0))


def _end_of_cut(
    f: ComplexFunction, start: complex, direction: complex, length: float, width: float
) -> complex:
    """A point just past the end of a cut, which is followed for at most ``length``."""
    aside = 1j * direction * width / 2
    while length > width:
        line = start + direction * np.linspace(0, length, _SAMPLES)
        left, right = f(line + aside), f(line - aside)
        beside = np.abs(f(line + 3 * aside) - left)
        smooth = np.abs(left - right) < _JUMP_RATIO * beside
        smooth[-1] = True
        start, length = line[smooth[1:].argmax()], length / (_SAMPLES - 1)
    # Within about a width of the branch point, the jump no longer stands out.
    return start + 3 * width * direction


def straight_cuts(
    f: ComplexFunction, rings: list[ComplexArray], width: float
) -> list[ComplexArray]:
    """The two ends of each stretch of straight cut that crosses a region's boundary.

    ``rings`` are the boundary as closely spaced complex points. Ends are found to ``width``.
    """
    points = np.concatenate(rings)
    size = float(np.hypot(np.ptp(points.real), np.ptp(points.imag)))
    # The circle starts at an odd angle, so that no sample falls on a cut along an axis.
    circle = _PROBE_RADIUS * size * np.exp(1j * (1 + np.linspace(0, 2 * np.pi, 65)))
    stretches = []
    with np.errstate(all="ignore"):
        for crossing in np.concatenate([_jumps(f, ring) for ring in rings]):
            for onward in _jumps(f, crossing + circle):
                direction = (onward - crossing) / abs(onward - crossing)
                end = _end_of_cut(f, crossing, direction, size, width)
                stretches.append(np.array([crossing, end]))
    return stretches
