"""Piecewise polynomial curves, in the manner of Masatsuka (1949)."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.polynomial import Polynomial

from wadati._core.checks import numbers
from wadati._core.types import FloatArray
from wadati.conformal import EARTH_RADIUS_KM
from wadati.errors import InputError
from wadati.inversion.curves.readings import unit_km
from wadati.inversion.curves.smooth import SmoothCurve


class PolynomialCurve(SmoothCurve):
    """A curve of polynomial pieces, from :func:`polynomial_curve` or :func:`fit_polynomials`."""

    def __init__(self, ends: FloatArray, coefficients: Sequence[FloatArray]) -> None:
        super().__init__(ends)
        self._times = [Polynomial(row) for row in coefficients]
        self._slopes = [time.deriv() for time in self._times]

    def _on_piece(self, piece: int, distance: FloatArray) -> tuple[FloatArray, FloatArray]:
        return self._times[piece](distance), self._slopes[piece](distance)

    @property
    def coefficients(self) -> dict[float, tuple[float, ...]]:
        """For the end of each piece in km, the coefficients of 1, Δ, Δ² ... with Δ in km."""
        rows = [tuple(time.coef.tolist()) for time in self._times]
        return dict(zip(self._edges[1:].tolist(), rows, strict=True))


def checked_ends(pieces: Mapping[float, object], example: str) -> FloatArray:
    """The distances at which pieces end, which must rise."""
    ends = numbers(list(pieces), "The pieces' ends") if isinstance(pieces, Mapping) else np.empty(0)
    if not len(ends) or (np.diff(np.r_[0, ends]) <= 0).any():
        raise InputError(
            f"The pieces are {pieces!r:.80}. Give a dictionary whose keys are the distances at "
            f"which they end, in rising order, as in {example}."
        )
    return ends


def polynomial_curve(
    pieces: Mapping[float, Sequence[float]], *, unit: str = "km", radius_km: float = EARTH_RADIUS_KM
) -> PolynomialCurve:
    """The curve made of given polynomials.

    Parameters
    ----------
    pieces : dict
        For the distance at which each piece ends, in rising order, the coefficients of 1, Δ, Δ² and
        so on that give its time in s.
    unit : {"km", "deg"}, default "km"
        The unit of Δ and of the ends.
    radius_km : float, default 6371
        The radius that turns degrees into km.

    Returns
    -------
    PolynomialCurve
        The curve from 0 to the last end. It has no errors.

    Examples
    --------
    >>> pieces = {140: [0, 0.2701, -0.000988, 2.52e-6], 620: [6.13, 0.1382, -1.04e-5]}
    >>> print(polynomial_curve(pieces).time_s([100, 300]).round(2))
    [19.65 46.65]
    """
    length, ends = unit_km(unit, radius_km), checked_ends(pieces, "{100: [0, 0.2, -1e-4]}")
    rows = [numbers(row, "A piece's coefficients") for row in pieces.values()]
    if any(row.ndim != 1 or len(row) < 2 for row in rows):
        raise InputError("Each piece needs two or more coefficients: those of 1, Δ, Δ² and so on.")
    curve = PolynomialCurve(length * ends, [row / length ** np.arange(len(row)) for row in rows])
    curve._radius_km = radius_km if unit == "deg" else None
    return curve
