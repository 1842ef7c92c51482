"""Half-lines."""

from dataclasses import dataclass

import numpy as np

from wadati._core.checks import floats
from wadati._core.types import ComplexArray
from wadati.geometry.shapes.lines_and_planes import unit_vector
from wadati.geometry.shapes.points import Point, PointLike, point_in


@dataclass(frozen=True, init=False)
class HalfLine:
    """A line that starts at a point and has no end.

    Parameters
    ----------
    start : point
        Where it starts.
    direction : point
        The vector along which it runs. A float direction is scaled to length 1.
    """

    start: Point
    direction: tuple[float, ...]

    def __init__(self, start: PointLike, *, direction: PointLike) -> None:
        object.__setattr__(self, "start", point_in(2, start, "A half-line"))
        vector = point_in(2, direction, "A half-line")
        object.__setattr__(self, "direction", unit_vector(vector, "direction"))

    @property
    def pieces(self) -> tuple[ComplexArray, ...]:
        """Points for drawing, to 3 times the start's distance from the origin, and at least 3."""
        start = complex(*floats(self.start))
        lengths = np.linspace(0, 3 * max(1, abs(start)), 31)
        return (start + lengths * complex(*floats(self.direction)),)
