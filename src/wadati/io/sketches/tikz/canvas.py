"""Where a sketch's coordinates lie on the paper, in numbers that TeX can hold."""

import math
import re
import unicodedata

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import floats
from wadati._core.latex import GREEK
from wadati._core.types import FloatArray
from wadati.errors import InputError

_SIDE_CM = 12
"""The longer side of the picture."""
_PLAIN_SIZES = 1, 2000
"""TeX holds numbers to 0.00002 and below 16,384. A view of another size is scaled by tens."""
_FARTHEST_ORIGIN, _REACH = 4, 3
"""In views. Together they keep every length far below TeX's greatest, which is 575 cm."""
_DIGITS = 5
"""Of the view's size. The last is at most 0.012 mm."""
_LONGEST_NAME = 40


def decimal(value: float, places: int) -> str:
    """A number with no exponent and no needless zeros."""
    text = f"{round(value, places) + 0.0:.{places}f}"
    return text.rstrip("0").rstrip(".") if places else text


class Canvas:
    """The view, and the coordinates that have been named so far.

    The picture has the sketch's own coordinates if TeX can hold them. Otherwise they are counted
    from a round ``origin``, in a ``unit`` that is a power of ten.
    """

    def __init__(self, bounds: tuple[float, float, float, float]) -> None:
        self.bounds = bounds
        self.low, self.high = np.reshape(bounds, (2, 2))
        self.middle, self.size = self.low / 2 + self.high / 2, float(max(self.high - self.low))
        if not 0 < self.size < math.inf:
            raise InputError("The figure is too large, or too far out, for floats. Move it nearer.")
        self._decade = math.floor(math.log10(self.size))
        self.unit = 1.0 if _PLAIN_SIZES[0] <= self.size < _PLAIN_SIZES[1] else 10.0**self._decade
        is_far = np.abs(self.middle) > _FARTHEST_ORIGIN * self.size
        self.origin = np.where(is_far, [round(float(v), -self._decade) for v in self.middle], 0.0)
        self.cm_per_unit = float(f"{_SIDE_CM * self.unit / self.size:.3g}")
        self.scale = self.cm_per_unit / self.unit
        """Centimetres on the paper for one of the sketch's units."""
        self._places = _DIGITS - 1 - round(self._decade - math.log10(self.unit))
        self._names = {"view"}
        self._name_at: dict[str, str] = {}

    def on_paper(self, points: ArrayLike) -> FloatArray:
        """In centimetres from the lower left corner."""
        return floats((floats(points) - self.low) * self.scale)

    def shows(self, point: ArrayLike) -> bool:
        return bool(((self.low <= floats(point)) & (floats(point) <= self.high)).all())

    def can_hold(self, points: ArrayLike, radius: float = 0.0) -> bool:
        """Whether points, and all within a radius of them, are near enough for TeX."""
        return bool(np.abs(floats(points) - self.middle).max() + radius < _REACH * self.size)

    def length(self, value: float) -> str:
        return decimal(value / self.unit, self._places)

    def numbers(self, point: ArrayLike) -> str:
        return f"({', '.join(map(self.length, (floats(point) - self.origin).tolist()))})"

    def at(self, point: ArrayLike) -> str:
        """A point, by the name of a coordinate if one is there."""
        numbers = self.numbers(point)
        return self._name_at.get(numbers, numbers)

    def name(self, point: ArrayLike, wanted: str, step: int) -> str:
        """Give a point a new name that is safe in TikZ, and as like the wanted one as can be.

        If nothing of that is left, it is named after its step.
        """
        letters = "".join(GREEK.get(c, c) for c in unicodedata.normalize("NFKD", wanted))
        words = re.findall(r"[A-Za-z0-9_']+", re.sub(r"[\u0300-\u036f]", "", letters))
        name = stem = "-".join(words)[:_LONGEST_NAME] or f"step{step}"
        count = 1
        while name in self._names:
            name = f"{stem}-{(count := count + 1)}"
        self._names.add(name)
        self._name_at.setdefault(self.numbers(point), f"({name})")
        return f"({name})"
