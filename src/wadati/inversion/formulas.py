"""Curves given by a formula, and the cubic that inverts in closed form."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers, positive
from wadati._core.types import Array
from wadati._symbolic.parser import as_expression, as_function, sole_symbol
from wadati.conformal import EARTH_RADIUS_KM
from wadati.errors import InputError
from wadati.inversion.curve import TravelTimeCurve, error_directions, unit_km
from wadati.inversion.kernels import cubic_depth
from wadati.inversion.smooth import Function, SmoothCurve


def formula_curve(
    formula: Any, end: float, *, unit: str = "km", radius_km: float = EARTH_RADIUS_KM
) -> TravelTimeCurve:
    """The curve whose time in seconds is a formula in distance, from 0 to ``end``.

    The formula is text, which is parsed and never run, or a sympy expression, in one variable of
    any name. ``unit`` is ``"km"``, or ``"deg"`` on a sphere of ``radius_km``.

    >>> print(formula_curve("20*asinh(x/80)", 200).slowness_s_km(60))
    0.2
    """
    import sympy

    expression, length = as_expression(formula), unit_km(unit, radius_km)
    variable = sympy.Dummy(positive=True)
    expression = expression.xreplace({sole_symbol(expression, "x/6 - 1e-7*x^3"): variable})
    slope = expression.diff(variable)
    if expression.has(sympy.I) or slope.has(sympy.Derivative, sympy.DiracDelta):
        raise InputError(f"{formula} must be real and have a slope everywhere to be a time.")

    def in_km(function: Function, factor: float) -> Function:
        return lambda distance: factor * function(distance / length)

    curve = SmoothCurve(
        np.array([length * float(positive(end, "end"))]),
        [in_km(as_function(expression, variable), 1)],
        [in_km(as_function(slope, variable), 1 / length)],
    )
    curve._radius = radius_km if unit == "deg" else None
    return curve


class CubicCurve(SmoothCurve):
    """T = αΔ - βΔ³, with Δ in km."""

    def __init__(self, alpha: float, beta: float, end: float) -> None:
        self._alpha, self._beta = alpha, beta
        time, slope = (lambda x: alpha * x - beta * x**3), (lambda x: alpha - 3 * beta * x**2)
        super().__init__(np.array([end]), [time], [slope])

    def _depth(self, distance: Array, slowness: Array) -> Array:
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
    """The curve T = αΔ - βΔ³ from 0 to ``end``, which inverts by elliptic integrals.

    ``errors`` are the standard errors of α and β, and ``correlation`` is between them; they give
    the profile its errors. ``unit`` is ``"km"``, or ``"deg"`` on a sphere of ``radius_km``.

    >>> from wadati.inversion import invert_curve
    >>> formosa = cubic_curve(14.337, 0.00217, 28, errors=(0.13, 0.00033), unit="deg")
    >>> profile = invert_curve(formosa, surface_depth_km=33.9, distance_deg=[20])
    >>> print(profile.depth_km.round(1), profile.velocity_km_s.round(2))
    [387.2] [8.9]
    """
    length, spread = unit_km(unit, radius_km), numbers(errors, "errors")
    if spread.shape != (2,) or (spread < 0).any() or not -1 <= correlation <= 1:
        raise InputError(
            f"errors is {errors!r} and correlation {correlation!r}. Give two standard errors, of "
            "α and β, that are not negative, and a correlation from -1 to 1."
        )
    per_km = np.array([1 / length, 1 / length**3])
    values = np.array([positive(alpha, "alpha"), positive(beta, "beta, in αΔ - βΔ³,")], float)
    values, reach = values * per_km, length * float(positive(end, "end"))
    curve = CubicCurve(values[0], values[1], reach)
    curve._radius = radius_km if unit == "deg" else None
    if spread.any():
        covariance = np.outer(*[spread * per_km] * 2) * [[1, correlation], [correlation, 1]]
        curve._nudges = tuple(
            CubicCurve(a, b, reach) for a, b in values + error_directions(covariance)
        )
    return curve
