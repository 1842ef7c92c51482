"""The arrays in which many events are worked on at once.

The first axis runs over stations or readings, and the last over events.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from wadati._core.types import Array, BoolArray, FloatArray, IntArray

EventIndex = slice | IntArray | BoolArray


def take_events(values: Array, events: EventIndex) -> Array:
    if isinstance(events, slice) or events.dtype == bool:
        return values[..., events]
    return values.take(events, axis=-1)  # Faster than indexing.


@dataclass
class EventArrays:
    """A record in which every field is an array whose last axis runs over events."""

    def take(self, events: EventIndex) -> Self:
        return type(self)(*[take_events(values, events) for values in vars(self).values()])

    def put(self, events: EventIndex, other: Self) -> None:
        for name, values in vars(other).items():
            getattr(self, name)[..., events] = values

    def empty(self, count: int) -> Self:
        """An unfilled record like this one, for ``count`` events."""
        return type(self)(*[np.empty((*v.shape[:-1], count), v.dtype) for v in vars(self).values()])


def inner(a: Array, b: Array) -> FloatArray:
    """The inner product over stations."""
    product: FloatArray = np.einsum("m...,m...->...", a, b)
    return product


def masked_median(values: FloatArray, used: BoolArray) -> FloatArray:
    """The median along the first axis of the values in use; infinity where there are none."""
    ranked, count = np.sort(np.where(used, values, np.inf), axis=0), used.sum(axis=0)
    middle = np.take_along_axis(ranked, np.array([np.maximum(count - 1, 0) // 2, count // 2]), 0)
    return np.asarray(middle.mean(axis=0))
