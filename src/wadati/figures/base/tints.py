"""Pale colours that are opaque, since EPS has no transparency."""

from matplotlib.colors import to_rgb


def tint(colour: str, strength: float) -> tuple[float, float, float]:
    """What a colour looks like on white, at a strength from 0 to 1."""
    red, green, blue = (1 - strength * (1 - part) for part in to_rgb(colour))
    return red, green, blue
