"""Which part of the plane a printed map of fixed size shows, and at what scale."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import floats
from wadati._core.types import FloatArray

MAP_MM = np.array([180.0, 140.0])
GRID_MM = 10
EDGE_MM = 5
LARGEST_RADIUS_MM = 110
"""The widest that a school compass opens."""
MM_PER_UNIT = {"mm": 1, "cm": 10, "m": 1e3, "km": 1e6}


@dataclass(frozen=True)
class Frame:
    """The length that a millimetre of paper stands for, and the map's lower left corner."""

    per_mm: float
    corner: tuple[float, float]

    @property
    def box(self) -> FloatArray:
        """The lower left and upper right corners."""
        return floats([self.corner, self.corner + MAP_MM * self.per_mm])

    def on_map(self, points: ArrayLike) -> FloatArray:
        """Millimetres to the right of the map's corner, and above it."""
        return (floats(points) - self.corner) / self.per_mm

    def holds(self, points: ArrayLike) -> bool:
        """Whether all the points are on the map, and clear of its edge."""
        places = self.on_map(points)
        return bool(((places >= EDGE_MM) & (places <= MAP_MM - EDGE_MM)).all())

    def length(self, value: float) -> str:
        """A length or a coordinate, to about a tenth of a millimetre on the map."""
        return fixed(value, max(0, 1 - int(np.floor(np.log10(self.per_mm)))))


def fixed(value: float, decimals: int) -> str:
    """A number with a printer's minus sign, which zero never has."""
    return f"{round(float(value), decimals) + 0.0:.{decimals}f}".replace("-", "−")


def frame_around(points: FloatArray, unit: str = "km", least: float = 0) -> Frame:
    """The largest round scale that holds the points, with at ``least`` so much to a millimetre.

    Centimetres and millimetres are life size if they can be.
    """
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    decade = int(np.floor(np.log10(max(*np.ptp(points, axis=0) / MAP_MM, least) or 0.1)))
    life_size = [1 / MM_PER_UNIT[unit]] if unit in ("mm", "cm") else []
    for scale in *life_size, *(float(f"{step}e{decade}") for step in (1, 2, 2.5, 5, 10, 20)):
        cell = GRID_MM * scale
        left, bottom = cell * np.round((middle - MAP_MM * scale / 2) / cell)
        if (frame := Frame(scale, (left, bottom))).holds(points) and scale >= least:
            break
    return frame
