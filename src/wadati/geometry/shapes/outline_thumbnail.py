"""The small picture of a shape that is drawn through points."""

from collections.abc import Iterable

import numpy as np

from wadati._core.types import FloatArray
from wadati.geometry.shapes import thumbnail


def thumbnail_through(points: FloatArray, dots: Iterable[int]) -> str:
    """A stroke through rows of x and y, scaled to fill the picture, with a dot on some rows."""
    low, high = points.min(axis=0), points.max(axis=0)
    fitted = (points - (low + high) / 2) * (2 * thumbnail.HALF_SIZE / (max(high - low) or np.inf))
    stroke = "L".join(f"{x:.1f} {-y:.1f}" for x, y in fitted)
    return f'<path d="M{stroke}"/>' + "".join(thumbnail.dot(*fitted[row]) for row in dots)
