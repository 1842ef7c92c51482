"""Arcs of circles."""

from dataclasses import dataclass

import numpy as np

from wadati._core.checks import floats, scalar
from wadati._core.types import ComplexArray, FloatArray
from wadati.geometry.shapes.circles_and_spheres import Circle


@dataclass(frozen=True)
class Arc:
    """Part of a circle.

    Parameters
    ----------
    circle : Circle
        The whole circle.
    start_deg : float
        Where the arc starts, in degrees anticlockwise from the x axis.
    sweep_deg : float
        The angle that it spans, in degrees: positive anticlockwise, negative clockwise.
    """

    circle: Circle
    start_deg: float
    sweep_deg: float

    def __post_init__(self) -> None:
        for name in ("start_deg", "sweep_deg"):
            object.__setattr__(self, name, float(scalar(getattr(self, name), name)))

    def _at(self, fraction: FloatArray) -> ComplexArray:
        direction = np.exp(1j * np.radians(self.start_deg + self.sweep_deg * fraction))
        return np.asarray(
            complex(*floats(self.circle.centre)) + float(self.circle.radius) * direction
        )

    @property
    def pieces(self) -> tuple[ComplexArray, ...]:
        """Points for drawing."""
        return (self._at(np.linspace(0, 1, 361)),)
