"""Parts of the small picture that Jupyter shows for a shape. It needs no plotting library."""

from html import escape

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import floats

HALF_SIZE = 44
"""How far a shape reaches from the middle of the picture, in pixels."""


def dot(x: float = 0, y: float = 0) -> str:
    return f'<circle cx="{x:.1f}" cy="{-y:.1f}" r="2.5" fill="currentColor"/>'


def towards(vector: ArrayLike) -> tuple[float, float]:
    """The end of a stroke from the middle of the picture along a vector."""
    x, y = floats(vector)[:2]
    length = np.hypot(x, y) or np.inf
    return HALF_SIZE * x / length, HALF_SIZE * y / length


def diameter(x: float, y: float) -> str:
    """A stroke through the middle of the picture, from (-x, -y) to (x, y)."""
    return f'<path d="M{-x:.1f} {y:.1f}L{x:.1f} {-y:.1f}"/>'


def picture(elements: str, caption: str) -> str:
    """A whole SVG: the elements, with a caption beside them."""
    width = 120 + 8 * len(caption)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="100" '
        f'viewBox="-50 -50 {width} 100"><g fill="none" stroke="currentColor">{elements}</g>'
        '<text x="60" y="4" font-family="monospace" font-size="13" fill="currentColor">'
        f"{escape(caption)}</text></svg>"
    )
