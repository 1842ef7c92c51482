"""Piecewise polynomial curves, given or fitted, in the manner of Masatsuka (1949)."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike

from wadati._core.checks import numbers
from wadati._core.types import Array
from wadati.conformal import EARTH_RADIUS_KM
from wadati.errors import InputError, UndeterminedError
from wadati.inversion.curve import Readings, error_directions, paired, unit_km
from wadati.inversion.smooth import SmoothCurve


class PolynomialCurve(SmoothCurve):
    """A curve of polynomial pieces, from :func:`polynomial_curve` or :func:`fit_polynomials`."""

    def __init__(self, ends: Array, coefficients: Sequence[Array]) -> None:
        self._polynomials = [Polynomial(row) for row in coefficients]
        super().__init__(ends, self._polynomials, [piece.deriv() for piece in self._polynomials])

    @property
    def coefficients(self) -> dict[float, tuple[float, ...]]:
        """For the end of each piece in km, the coefficients of 1, Δ, Δ² ... with Δ in km."""
        rows = [tuple(piece.coef.tolist()) for piece in self._polynomials]
        return dict(zip(self._edges[1:].tolist(), rows, strict=True))


def _ends(pieces: Mapping[float, object], example: str) -> Array:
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
    """The curve with the given coefficients of 1, Δ, Δ² ... up to the end of each piece.

    ``unit`` is ``"km"``, or ``"deg"`` on a sphere of ``radius_km``.

    >>> pieces = {140: [0, 0.2701, -0.000988, 2.52e-6], 620: [6.13, 0.1382, -1.04e-5]}
    >>> print(polynomial_curve(pieces).time_s([100, 300]).round(2))
    [19.65 46.65]
    """
    length, ends = unit_km(unit, radius_km), _ends(pieces, "{100: [0, 0.2, -1e-4]}")
    rows = [numbers(row, "A piece's coefficients") for row in pieces.values()]
    if any(row.ndim != 1 or len(row) < 2 for row in rows):
        raise InputError("Each piece needs two or more coefficients: those of 1, Δ, Δ² and so on.")
    curve = PolynomialCurve(length * ends, [row / length ** np.arange(len(row)) for row in rows])
    curve._radius = radius_km if unit == "deg" else None
    return curve


def fit_polynomials(
    distance_km: ArrayLike,
    time_s: ArrayLike,
    degrees: Mapping[float, int],
    *,
    smooth: bool = False,
    concave: bool = False,
) -> PolynomialCurve:
    """Least-squares polynomials that start at the origin and meet at their joins.

    ``degrees`` maps the end of each piece, in km, to its degree; readings beyond the last are left
    out. ``smooth`` makes the slopes meet too. ``concave`` keeps the slope from rising, so that
    the whole curve can be inverted. Unlike :func:`fit_curve`, the fit does not resist outliers.
    The covariance of the free fit gives the profile its errors.

    >>> fit = fit_polynomials([10, 20, 30, 40], [1.99, 3.96, 5.91, 7.84], {40: 2})
    >>> np.round(fit.coefficients[40], 6).tolist()
    [0.0, 0.2, -0.0001]
    """
    distance, time = paired(distance_km, time_s, 2)
    ends = _ends(degrees, "{140: 3, 620: 2}")
    if any(degree not in range(1, 10) for degree in degrees.values()):
        raise InputError(f"The degrees are {list(degrees.values())}, but must be whole: 1 to 9.")
    terms = _terms(ends, [int(degree) for degree in degrees.values()], smooth)
    used = distance <= ends[-1]
    design = np.array([PolynomialCurve(ends, term).time_s(distance[used]) for term in terms]).T
    spare = int(used.sum()) - len(terms)
    if spare < 1 or np.linalg.matrix_rank(design) < len(terms):
        raise UndeterminedError(
            f"The readings cannot fix all {len(terms)} coefficients and their errors. Use fewer "
            "pieces or lower degrees, so that each piece has more readings than coefficients."
        )

    def combined(weights: Array) -> PolynomialCurve:
        return PolynomialCurve(
            ends, [weights @ np.array(rows) for rows in zip(*terms, strict=True)]
        )

    solver = np.linalg.pinv(design)
    weights = solver @ time[used]
    if concave:
        weights = _nearest_concave(weights, design, [PolynomialCurve(ends, term) for term in terms])
    residual = np.full(len(time), np.nan)
    residual[used] = time[used] - design @ weights
    scatter = float(np.sqrt(np.nansum(residual**2) / spare))
    curve = combined(weights)
    curve._readings = Readings(distance, time, residual, used, scatter)
    curve._nudges = tuple(map(combined, weights + error_directions(scatter**2 * solver @ solver.T)))
    return curve


def _nearest_concave(weights: Array, design: Array, terms: list[PolynomialCurve]) -> Array:
    """Least squares with a slope that falls along a close grid: a projection on to a cone."""
    from scipy.optimize import nnls

    grid = terms[0]._grid(200, terms[0].end_km)
    rises = np.diff([term._values(*grid)[1] for term in terms])
    undo = np.linalg.inv(np.asarray(np.linalg.qr(design, mode="r")))
    normals = undo.T @ rises[:, np.abs(rises).max(axis=0) > 1e-9 * np.abs(rises).max()]
    normals /= np.linalg.norm(normals, axis=0)
    if not normals.size:
        return weights
    return weights - undo @ normals @ nnls(normals, np.linalg.solve(undo, weights))[0]


def _terms(ends: Array, degrees: list[int], smooth: bool) -> list[list[Array]]:
    """A basis: each term is a power on one piece, 0 before it, and runs on straight after it."""
    terms = []
    for index, (start, end) in enumerate(zip(np.r_[0, ends[:-1]], ends, strict=True)):
        share = Polynomial([-start, 1]) / (end - start)
        for power in range(2 if smooth and index else 1, degrees[index] + 1):
            after = 1 + smooth * power * (share - 1)
            parts = [0 * share] * index + [share**power] + [after] * (len(ends) - index - 1)
            sized = zip(parts, degrees, strict=True)
            terms.append(
                [np.r_[part.coef, np.zeros(degree)][: degree + 1] for part, degree in sized]
            )
    return terms
