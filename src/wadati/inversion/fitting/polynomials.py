"""Piecewise polynomials by least squares, in the manner of Masatsuka (1949)."""

from collections.abc import Mapping

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from wadati._core.types import FloatArray
from wadati.errors import InputError, UndeterminedError
from wadati.inversion.curves.base import error_directions
from wadati.inversion.curves.formulas import PolynomialCurve, checked_ends
from wadati.inversion.curves.readings import Readings, checked_readings


def fit_polynomials(
    distance_km: ArrayLike,
    time_s: ArrayLike,
    degrees: Mapping[float, int],
    *,
    smooth: bool = False,
    concave: bool = False,
) -> PolynomialCurve:
    """Least-squares polynomials that start at the origin and meet at their joins.

    Unlike :func:`fit_curve`, the fit does not resist outliers.

    Parameters
    ----------
    distance_km : array_like
        Distances from a source on the surface, in km, in any order.
    time_s : array_like
        The travel time at each, in s.
    degrees : dict
        For the distance in km at which each piece ends, in rising order, its degree: 1 to 9.
        Readings beyond the last are left out.
    smooth : bool, default False
        Make the slopes meet at the joins too.
    concave : bool, default False
        Keep the slope from rising, so that the whole curve can be inverted.

    Returns
    -------
    PolynomialCurve
        The curve. The covariance of the unconstrained fit gives its profile errors.

    Raises
    ------
    UndeterminedError
        If the readings cannot fix every coefficient and its error.

    Examples
    --------
    >>> fit = fit_polynomials([10, 20, 30, 40], [1.99, 3.96, 5.91, 7.84], {40: 2})
    >>> np.round(fit.coefficients[40], 6).tolist()
    [0.0, 0.2, -0.0001]
    """
    distance, time = checked_readings(distance_km, time_s, 2)
    ends = checked_ends(degrees, "{140: 3, 620: 2}")
    if any(degree not in range(1, 10) for degree in degrees.values()):
        raise InputError(f"The degrees are {list(degrees.values())}, but must be whole: 1 to 9.")
    terms = _basis(ends, [int(degree) for degree in degrees.values()], smooth)
    basis, used = [PolynomialCurve(ends, term) for term in terms], distance <= ends[-1]
    design = np.array([term.time_s(distance[used]) for term in basis]).T
    degrees_of_freedom = int(used.sum()) - len(terms)
    if degrees_of_freedom < 1 or np.linalg.matrix_rank(design) < len(terms):
        raise UndeterminedError(
            f"The readings cannot fix all {len(terms)} coefficients and their errors. Use fewer "
            "pieces or lower degrees, so that each piece has more readings than coefficients."
        )
    by_piece = [np.array(rows) for rows in zip(*terms, strict=True)]

    def combined(weights: FloatArray) -> PolynomialCurve:
        return PolynomialCurve(ends, [weights @ rows for rows in by_piece])

    pseudoinverse = np.linalg.pinv(design)
    weights = pseudoinverse @ time[used]
    if concave:
        weights = _nearest_concave(weights, design, basis)
    residual = np.full(len(time), np.nan)
    residual[used] = time[used] - design @ weights
    scatter = float(np.sqrt(np.nansum(residual**2) / degrees_of_freedom))
    covariance = scatter**2 * pseudoinverse @ pseudoinverse.T
    curve = combined(weights)
    curve._readings = Readings(distance, time, residual, used, scatter)
    curve._perturbed = tuple(map(combined, weights + error_directions(covariance)))
    return curve


def _nearest_concave(
    weights: FloatArray, design: FloatArray, basis: list[PolynomialCurve]
) -> FloatArray:
    """Least squares with a slope that falls along a dense grid: a projection on to a cone."""
    from scipy.optimize import nnls

    grid = basis[0]._grid(200, basis[0].end_km)
    rises = np.diff([slope for _, slope in (term._on_pieces(*grid) for term in basis)])
    unwhiten = np.linalg.inv(np.asarray(np.linalg.qr(design, mode="r")))
    normals = unwhiten.T @ rises[:, np.abs(rises).max(axis=0) > 1e-9 * np.abs(rises).max()]
    normals /= np.linalg.norm(normals, axis=0)
    if normals.size:
        multipliers, _ = nnls(normals, np.linalg.solve(unwhiten, weights))
        weights = weights - unwhiten @ normals @ multipliers
    return weights


def _basis(ends: FloatArray, degrees: list[int], smooth: bool) -> list[list[FloatArray]]:
    """Each term's coefficients on each piece: a power on one, 0 before it, and straight after."""
    terms = []
    for index, (start, end) in enumerate(zip(np.r_[0, ends[:-1]], ends, strict=True)):
        fraction = Polynomial([-start, 1]) / (end - start)
        for power in range(2 if smooth and index else 1, degrees[index] + 1):
            after = 1 + smooth * power * (fraction - 1)
            parts = [0 * fraction] * index + [fraction**power] + [after] * (len(ends) - index - 1)
            sized = zip(parts, degrees, strict=True)
            terms.append([np.r_[part.coef, np.zeros(n)][: n + 1] for part, n in sized])
    return terms
