"""The images that are neither lines nor circles: arcs, half-lines, spirals and sampled curves."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from wadati._core.checks import positive, scalar
from wadati._core.notices import warn
from wadati._core.types import ComplexArray, FloatArray, Geometry
from wadati.conformal.complex_numbers import complex_array, is_point
from wadati.errors import InputError
from wadati.geometry import Arc, Circle, HalfLine, Line, Segment


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Curve:
    """A sampled curve, split where it breaks.

    Parameters
    ----------
    pieces : iterable of array_like
        The unbroken parts of the curve, each a row of two or more points or finite complex numbers.
        They are kept in ``pieces`` as read-only arrays of complex numbers.

    Warns
    -----
    InputWarning
        If there are several pieces and each is a tuple of two real numbers. They lie along the real
        axis, but may have been meant as points.

    Examples
    --------
    >>> Curve([[0, 1, 1 + 1j]])
    <Curve: 3 points in 1 piece(s)>
    """

    pieces: tuple[ComplexArray, ...]

    def __init__(self, pieces: Iterable[object]) -> None:
        rows = list(pieces)
        arrays = tuple(complex_array(list(r) if isinstance(r, tuple) else r).copy() for r in rows)
        for array in arrays:
            if array.ndim != 1 or len(array) < 2 or not np.isfinite(array).all():
                raise InputError(
                    "Each piece of a curve must be a row of two or more points or finite complex "
                    "numbers. For a curve in one piece, write Curve([points])."
                )
            array.flags.writeable = False
        object.__setattr__(self, "pieces", arrays)
        if len(rows) > 1 and all(map(is_point, rows)):
            text = "Each pair was read as the ends of a piece of the real axis."
            warn(f"{text} For a curve through points, write Curve([points]).", "pairs-as-pieces")

    def __repr__(self) -> str:
        return f"<Curve: {sum(map(len, self.pieces))} points in {len(self.pieces)} piece(s)>"

    def __reduce__(self) -> tuple[object, ...]:
        return Curve, (self.pieces,)  # A plain copy of the arrays could be written to.

    def to_shapely(self) -> Geometry:
        """The curve as a shapely geometry.

        Returns
        -------
        shapely.Geometry
            A ``LineString``, or a ``MultiLineString`` if the curve is not in one piece.
        """
        import shapely

        lines = [np.c_[piece.real, piece.imag] for piece in self.pieces]
        return shapely.LineString(lines[0]) if len(lines) == 1 else shapely.MultiLineString(lines)


@dataclass(frozen=True)
class Spiral:
    """The logarithmic spiral r = ``radius`` e^(``growth`` θ) about the origin, θ in radians.

    Parameters
    ----------
    radius : float
        The distance from the origin at θ = 0.
    growth : float
        The growth of log r with each radian.
    """

    radius: float
    growth: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "radius", float(positive(self.radius, "The radius")))
        object.__setattr__(self, "growth", float(scalar(self.growth, "The growth")))

    def _at(self, fraction: FloatArray) -> ComplexArray:
        """From r = radius / 1000 to r = 3 radius, but no more than 20 turns each way."""
        first, last = np.clip(np.log([1e-3, 3]) / (self.growth or 1e-9), -40 * np.pi, 40 * np.pi)
        angle = first + fraction * (last - first)
        return np.asarray(self.radius * np.exp((self.growth + 1j) * angle))

    @property
    def pieces(self) -> tuple[ComplexArray, ...]:
        """Points for drawing, from 1/1000 of ``radius`` to 3 times it, within 20 turns of θ = 0."""
        return (self._at(np.linspace(0, 1, 8001)),)


AnyCurve = Line | Circle | Segment | Arc | HalfLine | Spiral | Curve
"""Every kind of curve that can be the image of another."""
