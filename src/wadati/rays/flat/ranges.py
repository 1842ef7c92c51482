"""Many ranges of indices at once."""

import numpy as np

from wadati._core.types import FloatArray, IntArray


def expand_ranges(start: IntArray, count: IntArray) -> tuple[IntArray, IntArray]:
    """The ranges from each ``start``, end to end: which range each entry is in, and its value."""
    which = np.repeat(np.arange(len(count)), count)
    return which, np.arange(len(which)) + (start + count - np.cumsum(count))[which]


def range_maximum(values: FloatArray, start: IntArray, stop: IntArray) -> FloatArray:
    """The greatest of ``values[start:stop]`` for each pair of bounds, and 0 for an empty range."""
    bounds = np.column_stack([start, stop]).ravel()
    return np.where(stop > start, np.maximum.reduceat(np.append(values, 0), bounds)[::2], 0.0)
