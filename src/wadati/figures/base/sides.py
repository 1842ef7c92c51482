"""The side of a shape on which something is to stand."""

from typing import TypeAlias

import numpy as np

from wadati.errors import InputError
from wadati.figures.base.labels import checked_side

Side: TypeAlias = str | float
"""A name such as "above left" or "inside", or degrees anticlockwise from the right of the page."""


def direction_of(side: Side) -> complex:
    """The unit step on the paper towards a side."""
    degrees = checked_side(side)
    if not isinstance(degrees, int | float):
        raise InputError(f"side is {side!r}, but must be a direction here, such as 'above left'.")
    return complex(np.exp(1j * np.radians(degrees)))
