"""Drawings of finished results, in the styles ``paper`` and ``colour``."""

from wadati.figures.export import save
from wadati.figures.shapes import draw, label
from wadati.figures.style import new_axes

__all__ = ["draw", "label", "new_axes", "save"]
