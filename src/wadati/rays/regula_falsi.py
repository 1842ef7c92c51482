"""Many bracketed roots at once, by regula falsi."""

from collections.abc import Callable, Iterator

import numpy as np

from wadati._core.types import BoolArray, FloatArray, IntArray

_GAP_RESOLUTION = 1e-3
"""A bracket that has shrunk to this fraction with one end still NaN is taken to hold no root.

It is closing on the edge of a shadow zone, and each halving costs a travel time.
"""


class RegulaFalsi:
    """Brackets that close on their roots together.

    ``roots`` runs the whole search. A caller with its own test of convergence evaluates its
    function at each of the ``trials``, calls ``update``, and then ``drop`` for the roots that are
    good enough. A value of NaN counts as positive.

    Parameters
    ----------
    ends, values : ndarray
        Two rows each: the ends of the brackets, and the function's values there.

    Attributes
    ----------
    active : ndarray of int
        The brackets that are still open, which are those that the other arrays hold.
    new, old : ndarray
        The latest trial, and the end on the other side of the root.
    """

    def __init__(self, ends: FloatArray, values: FloatArray) -> None:
        self.old, self.new = ends
        self.old_value, self.new_value = values
        self.active = np.arange(len(self.new))

    def estimate(self) -> FloatArray:
        """Where the chord crosses zero, or the midpoint if either end has no value."""
        rise = self.new_value - self.old_value
        fraction = np.clip(self.new_value / np.where(rise == 0, 1, rise), 0, 1)
        fraction[np.isnan(rise)] = 0.5
        return np.asarray(self.new + (self.old - self.new) * fraction)

    def trials(self, max_steps: int) -> Iterator[FloatArray]:
        """The next points to try, while any bracket is open."""
        for _ in range(max_steps):
            if not len(self.active):
                break
            yield self.estimate()

    def update(self, trial: FloatArray, value: FloatArray, *, smooth: bool) -> None:
        """Replace one end. The value at an end that stays is scaled down, so that it soon moves.

        It is halved (the Illinois rule), or for a ``smooth`` function scaled by Anderson and
        Björck's factor, which is an estimate from the curvature.
        """
        crossed = (value < 0) != (self.new_value < 0)
        scale = 1 - value / np.where(self.new_value == 0, 1, self.new_value)
        scaled = self.old_value * np.where(smooth & (scale > 0), scale, 0.5)
        self.old = np.where(crossed, self.new, self.old)
        self.old_value = np.where(crossed, self.new_value, scaled)
        self.new, self.new_value = trial, value

    def drop(self, done: BoolArray) -> None:
        """Stop work on some of the active brackets."""
        keep = np.flatnonzero(~done)
        self.active = self.active[keep]
        self.old, self.old_value = self.old[keep], self.old_value[keep]
        self.new, self.new_value = self.new[keep], self.new_value[keep]

    def roots(
        self, function: Callable[[FloatArray, IntArray], FloatArray], tolerance: float
    ) -> FloatArray:
        """Where ``function(x, bracket)`` is within ``tolerance`` of 0; NaN if it jumps past 0."""
        roots, width = np.full(len(self.new), np.nan), np.abs(self.new - self.old)
        for trial in self.trials(40):
            at_gap = np.isnan(self.new_value - self.old_value)
            self.update(trial, function(trial, self.active), smooth=False)
            found = np.abs(self.new_value) <= tolerance
            roots[self.active[found]] = trial[found]
            narrow = np.abs(trial - self.old) <= _GAP_RESOLUTION * width[self.active] * at_gap
            self.drop(found | narrow)
        return roots
