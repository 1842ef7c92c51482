"""The three conics, each of which has a file of its own."""

from wadati.geometry.shapes.ellipses import Ellipse
from wadati.geometry.shapes.hyperbolas import Hyperbola
from wadati.geometry.shapes.parabolas import Parabola

__all__ = ["Ellipse", "Hyperbola", "Parabola"]
