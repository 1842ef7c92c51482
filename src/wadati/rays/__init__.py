"""Velocity models, rays and travel times. One flat engine; a sphere reaches it through w = e^z."""

from wadati.rays.first import FirstRays
from wadati.rays.laws import LinearGradient, PowerLaw, QuadraticLaw, Shell, SquareRootLaw
from wadati.rays.model import Model

__all__ = [
    "FirstRays",
    "LinearGradient",
    "Model",
    "PowerLaw",
    "QuadraticLaw",
    "Shell",
    "SquareRootLaw",
]
