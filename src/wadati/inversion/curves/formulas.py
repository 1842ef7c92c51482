"""Curves given by a formula: any that the user types, a cubic, or polynomials in pieces."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from wadati._core.checks import numbers, positive
from wadati._core.types import Expr, FloatArray
from wadati._symbolic.parser import as_expression, as_function, sole_symbol
from wadati.conformal import EARTH_RADIUS_KM
from wadati.errors import InputError
from wadati.inversion.curves.base import TravelTimeCurve, error_directions
from wadati.inversion.curves.readings import unit_km
from wadati.inversion.curves.smooth import SmoothCurve
from wadati.inversion.kernels import cubic_depth


class FormulaCurve(SmoothCurve):
    """Time as a formula in distance. It takes the arguments of :func:`formula_curve`."""

    def __init__(self, formula: str | Expr, end: float, unit: str, radius_km: float) -> None:
        import sympy

        time, self._unit_km = as_expression(formula), unit_km(unit, radius_km)
        variable = sympy.Dummy(positive=True)
        time = time.xreplace({sole_symbol(time, "x/6 - 1e-7*x^3"): variable})
        slope = time.diff(variable)
        if time.has(sympy.I) or slope.has(sympy.Derivative, sympy.DiracDelta):
            raise InputError(f"{formula} must be real and have a slope everywhere to be a time.")
        super().__init__(self._unit_km * float(positive(end, "end")))
        self._time, self._slope = as_function(time, variable), as_function(slope, variable)
        self._radius_km = radius_km if unit == "deg" else None
        self._arguments = formula, end, unit, radius_km

    def __reduce__(self) -> tuple[object, ...]:
        """Compiled formulas cannot be pickled, so a copy compiles them again."""
        return FormulaCurve, self._arguments

    def _on_piece(self, piece: int, distance: FloatArray) -> tuple[FloatArray, FloatArray]:
        in_units = distance / self._unit_km
        return self._time(in_units), 1 / self._unit_km * self._slope(in_units)


def formula_curve(
    formula: str | Expr, end: float, *, unit: str = "km", radius_km: float = EARTH_RADIUS_KM
) -> TravelTimeCurve:
    """The curve whose time is a formula in distance.

    Parameters
    ----------
    formula : str or sympy.Expr
        The time in s, in one variable of any name. Text is parsed as mathematics and never run.
    end : float
        The greatest distance, in ``unit``.
    unit : {"km", "deg"}, default "km"
        The unit of distance in the formula.
    radius_km : float, default 6371
        The radius that turns degrees into km.

    Returns
    -------
    TravelTimeCurve
        The curve from 0 to ``end``. It has no errors.

    Raises
    ------
    InputError
        If the formula is not real, has no slope somewhere, or is not in just one variable.

    Examples
    --------
    >>> print(formula_curve("20*asinh(x/80)", 200).slowness_s_km(60))
    0.2
    """
    return FormulaCurve(formula, end, unit, radius_km)


class CubicCurve(SmoothCurve):
    """T = αΔ - βΔ³, with Δ in km."""

    def __init__(self, alpha: float, beta: float, end: float) -> None:
        super().__init__(end)
        self._alpha, self._beta = alpha, beta

    def _on_piece(self, piece: int, distance: FloatArray) -> tuple[FloatArray, FloatArray]:
        alpha, beta = self._alpha, self._beta
        return alpha * distance - beta * distance**3, alpha - 3 * beta * distance**2

    def _turning_depth(self, distance: FloatArray, slowness: FloatArray) -> FloatArray:
        if self._beta <= 0:
            return np.zeros_like(distance)
        return cubic_depth(self._alpha, self._beta, distance)


def cubic_curve(
    alpha: float,
    beta: float,
    end: float,
    *,
    errors: ArrayLike = (0, 0),
    correlation: float = 0,
    unit: str = "km",
    radius_km: float = EARTH_RADIUS_KM,
) -> TravelTimeCurve:
    """The curve T = αΔ - βΔ³, which inverts by elliptic integrals (Kawasumi and Honma 1935).

    Parameters
    ----------
    alpha : float
        The slope at the source, in s per ``unit``.
    beta : float
        The coefficient of -Δ³, in s per ``unit`` cubed. It must be above 0.
    end : float
        The greatest distance, in ``unit``.
    errors : pair of float, default (0, 0)
        The standard errors of α and β. They give the profile its errors.
    correlation : float, default 0
        The correlation between those errors, from -1 to 1.
    unit : {"km", "deg"}, default "km"
        The unit of Δ.
    radius_km : float, default 6371
        The radius that turns degrees into km.

    Returns
    -------
    TravelTimeCurve
        The curve from 0 to ``end``.

    Examples
    --------
    >>> from wadati.inversion import invert_curve
    >>> formosa = cubic_curve(14.337, 0.00217, 28, errors=(0.13, 0.00033), unit="deg")
    >>> profile = invert_curve(formosa, surface_depth_km=33.9, distance_deg=[20])
    >>> print(profile.depth_km.round(1), profile.velocity_km_s.round(2))
    [387.2] [8.9]
    """
    length, sigma = unit_km(unit, radius_km), numbers(errors, "errors")
    if sigma.shape != (2,) or (sigma < 0).any() or not -1 <= correlation <= 1:
        raise InputError(
            f"errors is {errors!r} and correlation {correlation!r}. Give two standard errors, of "
            "α and β, that are not negative, and a correlation from -1 to 1."
        )
    per_km = np.array([1 / length, 1 / length**3])
    values = np.array([positive(alpha, "alpha"), positive(beta, "beta, in αΔ - βΔ³,")], float)
    (alpha, beta), end_km = values * per_km, length * float(positive(end, "end"))
    curve = CubicCurve(alpha, beta, end_km)
    curve._radius_km = radius_km if unit == "deg" else None
    if sigma.any():
        covariance = np.outer(sigma * per_km, sigma * per_km) * [[1, correlation], [correlation, 1]]
        steps = error_directions(covariance)
        curve._perturbed = tuple(CubicCurve(alpha + a, beta + b, end_km) for a, b in steps)
    return curve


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
    """The curve made of given polynomials, in the manner of Masatsuka (1949).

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
