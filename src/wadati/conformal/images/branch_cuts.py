"""Find a map's straight branch cuts from its jumps, and how it behaves at their ends."""

from typing import NamedTuple

import numpy as np

from wadati._core.types import ComplexArray
from wadati.geometry.shapes.complex_points import ComplexFunction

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
_PROBE_WIDTHS = 30
"""A power law is first fitted this many widths from a cut's end: well beyond the error of that."""
_NEAREST_PROBE = 1e-10
"""It is fitted no nearer than this fraction of the coordinates, where six digits are left."""


class Cut(NamedTuple):
    """A straight stretch of branch cut, known to ``width``. Its tip may be a branch point."""

    tip: complex
    tail: complex
    width: float

    @property
    def outward(self) -> complex:
        return (self.tip - self.tail) / abs(self.tip - self.tail)


class BranchPoint(NamedTuple):
    """The power law f'(z) ∝ (z - point)^(exponent - 1), as fitted at about ``radius`` from it."""

    misfit: float
    radius: float
    point: complex
    exponent: complex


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


def straight_cuts(f: ComplexFunction, rings: list[ComplexArray], width: float) -> list[Cut]:
    """Each stretch of straight cut that crosses a region's boundary.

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
                stretches.append(Cut(end, crossing, width))
    return stretches


def fit_branch_point(derivative: ComplexFunction, cut: Cut) -> BranchPoint | None:
    """The power law that fits best at a cut's tip, at ever smaller radii; ``None`` if none does.

    Under such a law f' changes by one factor at each doubling of the distance. The difference
    between two of those factors tells how far the branch point is from where it was taken to be.
    """
    point, radius, laws = cut.tip, _PROBE_WIDTHS * cut.width, []
    with np.errstate(all="ignore"):
        for _ in range(40):
            slopes = derivative(point + cut.outward * radius * np.array([1, 2, 4]))
            inner, outer = np.log2(slopes[1:] / slopes[:-1])
            offset = 4 * np.log(2) * (1 - inner / outer)
            if not abs(offset) < 1 / 3:
                break
            laws.append(BranchPoint(abs(offset), radius, point, 1 + outer))
            point -= offset * radius * cut.outward
            radius = max(radius / 10, _NEAREST_PROBE * abs(point))
    return min(laws, key=lambda law: law.misfit, default=None)
