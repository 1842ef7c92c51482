"""A smooth, concave, outlier-resistant spline through readings, and random ones like it.

The unknowns are the slopes at the knots, between which slope is linear. A Gaussian prior on its
bending does the smoothing; the prior's variance is estimated from the readings by MacKay's (1992)
updates, and varies along the curve so that a sharp bend does not roughen the straight parts.
Outliers lose weight by Huber's rule and then Tukey's biweight.
"""

from typing import NamedTuple

import numpy as np

from wadati._core.types import BoolArray, FloatArray
from wadati.inversion.curves.base import RayTable
from wadati.inversion.curves.readings import rounding_step
from wadati.inversion.fitting.noise import MAD_TO_SIGMA, local_noise

_FEWEST_KNOTS, _MOST_KNOTS = 40, 120
_ITERATIONS, _HUBER_ITERATIONS = 24, 10
_HUBER, _TUKEY = 1.345, 4.685
"""The usual tuning constants, which are 95% efficient for Gaussian noise."""
_OUTLIER_WEIGHT = 0.1
"""A reading with less weight, which is about four standard errors off, is an outlier."""
_DRAWS, _DRAW_VARIANCE = 200, 16
"""The random curves have this many times the prior variance, to span the bias of smoothing too."""
_BANDWIDTH, _SHRINKAGE = 0.08, 0.5
"""The prior's variance is pooled over this fraction of the curve, and shrunk towards its mean."""


class Spline(NamedTuple):
    """The best fit and the random ones at the knots, the readings used, and their scatter."""

    best: RayTable
    draws: list[RayTable]
    used: BoolArray
    scatter: float


def _warp(x: FloatArray) -> FloatArray:
    """Distance, from 0 to 1, on a scale that opens out the start, where real curves bend most."""
    return np.log1p(10 * x) / float(np.log(11))


def _knots(x: FloatArray) -> FloatArray:
    distinct = np.unique(x)
    # Knots between two readings at almost one distance would make the system singular.
    apart = np.diff(distinct, append=np.inf) > 0.05 * distinct / len(distinct)
    distinct = np.r_[0, distinct[apart & (distinct > 1e-6)]]
    level = (np.linspace(0, 1, len(distinct)) + _warp(distinct)) / 2
    count = int(np.clip(len(distinct), _FEWEST_KNOTS, _MOST_KNOTS))
    return np.interp(np.linspace(0, 1, count), level, distinct)


def _integrals(knots: FloatArray, x: FloatArray) -> FloatArray:
    """The matrix that takes slopes at the knots to times at the readings."""
    widths = np.diff(knots)
    covered: FloatArray = np.clip(x[:, None] - knots[:-1], 0, widths)
    later: FloatArray = covered**2 / (2 * widths)
    return np.pad(covered - later, ((0, 0), (0, 1))) + np.pad(later, ((0, 0), (1, 0)))


def _bending(knots: FloatArray) -> FloatArray:
    """Rows whose squares sum to the integral of the squared second derivative of slope."""
    widths = np.diff(_warp(knots))
    gradient = np.diff(np.eye(len(knots)), axis=0) / widths[:, None]
    return np.asarray(np.diff(gradient, axis=0) / np.sqrt((widths[1:] + widths[:-1]) / 2)[:, None])


class _DesignMatrix:
    """The matrix from unknowns to sorted readings, which is never formed for many readings.

    Between two knots time is a parabola, so three rows stand for all the readings there.
    """

    def __init__(
        self, knots: FloatArray, x: FloatArray, errors: FloatArray, intercepts: int
    ) -> None:
        self._cell = np.searchsorted(knots[1:-1], x)
        self._starts = np.searchsorted(self._cell, np.arange(len(knots)))
        part = (x - knots[self._cell]) / np.diff(knots)[self._cell]
        shapes = (1 - part) * (1 - 2 * part), 4 * part * (1 - part), part * (2 * part - 1)
        self._shapes = np.transpose(shapes) / errors[:, None]
        nodes = np.linspace(knots[:-1], knots[1:], 3, axis=1).ravel()
        rows = np.c_[_integrals(knots, nodes), np.ones((len(nodes), intercepts))]
        self._nodes = rows.reshape(len(knots) - 1, 3, -1)

    def times(self, unknowns: FloatArray) -> FloatArray:
        return np.asarray(np.einsum("ij,ij->i", self._shapes, (self._nodes @ unknowns)[self._cell]))

    def weighted(self, values: FloatArray, weights: FloatArray) -> FloatArray:
        """Few rows of the matrix and the values, with the same least squares as all of them."""
        rows, cell = np.c_[self._shapes, values] * weights[:, None], self._cell
        if len(rows) > 3 * len(self._nodes):
            blocks = [
                np.asarray(np.linalg.qr(block, mode="r"))[:3] if len(block) > 3 else block
                for block in np.split(rows, self._starts[1:-1])
            ]
            rows = np.vstack(blocks)
            cell = np.repeat(np.arange(len(blocks)), [len(block) for block in blocks])
        return np.hstack([np.einsum("ij,ijk->ik", rows[:, :3], self._nodes[cell]), rows[:, 3:]])


def _qr(matrix: FloatArray) -> tuple[FloatArray, FloatArray]:
    """QR in narrow blocks, for which BLAS starts no threads: at this size they only wait.

    The diagonal of R is made positive, so that a matrix of full rank has only one pair of factors.
    LAPACK leaves those signs to rounding, which differs from one processor to another.
    """
    from scipy.linalg import lapack

    rank = min(matrix.shape)
    packed, blocks, _ = lapack.dgeqrt(min(8, rank), matrix)
    orthogonal = lapack.dgemqrt(packed[:, :rank], blocks, np.eye(len(matrix), rank))[0]
    signs = np.where(np.diag(packed) < 0, -1.0, 1.0)
    return orthogonal * signs, np.triu(packed[:rank]) * signs[:, None]


def _solve_decreasing(
    system: FloatArray, target: FloatArray, count: int, noise: FloatArray | float = 0.0
) -> FloatArray:
    """Least squares, with the first ``count`` unknowns falling and not negative.

    There is one answer for each row of ``noise``, which is added to the target once the system is
    reduced to a row for each unknown. White noise stays white in that reduction, and only those
    rows are unique: the readings alone may leave unknowns free, and rounding then decides theirs.
    """
    from scipy.optimize import nnls

    orthogonal, triangle = _qr(system)
    targets = np.atleast_2d(target @ orthogonal + noise)
    # The unknowns become the falls of slope, and the rest are split into two signs.
    matrix = np.c_[triangle[:, :count].cumsum(axis=1), triangle[:, count:], -triangle[:, count:]]
    norms = np.linalg.norm(matrix, axis=0)
    steps = [nnls(matrix / norms, row, maxiter=50 * count)[0] for row in targets]
    falls, plus, minus = np.split(np.array(steps) / norms, [count, system.shape[1]], axis=1)
    return np.hstack([falls[:, ::-1].cumsum(axis=1)[:, ::-1], plus - minus])


def fit_spline(
    distance: FloatArray, time: FloatArray, errors: FloatArray, free_origin: bool, seed: int
) -> Spline:
    """Fit sorted readings whose standard errors are in proportion to ``errors``."""
    end, span = distance[-1], np.ptp(time if free_origin else np.r_[0, time])
    knots = _knots(distance / end)
    count, intercepts = len(knots), int(free_origin)
    start = time.min() * intercepts
    design = _DesignMatrix(knots, distance / end, errors, intercepts)
    values = (time - start) / span / errors
    bending = np.pad(_bending(knots), ((0, 0), (0, intercepts)))
    warped = _warp(knots[1:-1])
    kernel = np.exp(-(((warped[:, None] - warped) / _BANDWIDTH) ** 2) / 2)
    least_noise = max(min(rounding_step(time), 0.1) / np.sqrt(12) / span, 1e-7)
    noise = max(float(np.median(local_noise(distance, time, errors) / errors)) / span, least_noise)
    weights, variance = np.ones(len(time)), np.ones(count - 2)

    def problem() -> tuple[FloatArray, FloatArray]:
        """The readings, reduced to a square system, above the prior."""
        rows = design.weighted(values, np.sqrt(weights) / noise)
        rows = _qr(rows)[1][: count + intercepts]
        prior = bending / np.sqrt(variance)[:, None]
        return np.r_[rows[:, :-1], prior], np.r_[rows[:, -1], np.zeros(count - 2)]

    for iteration in range(_ITERATIONS):
        system, target = problem()
        residual = values - design.times(_solve_decreasing(system, target, count)[0])
        orthogonal = _qr(system)[0]
        prior = orthogonal[2 - count :]
        # How far the readings determine each bend: these sum to the effective parameters.
        determined = np.maximum(1 - (prior**2).sum(axis=1), 1e-12)
        power = variance * (prior @ (target @ orthogonal)) ** 2
        overall = (power.sum() + _SHRINKAGE) / (determined.sum() + _SHRINKAGE)
        local_power, local_count = kernel @ power, kernel @ determined
        typical = np.exp(np.mean(np.log((local_power + 0.01 * overall) / (local_count + 0.01))))
        variance = (local_power + _SHRINKAGE * typical) / (local_count + _SHRINKAGE)

        inliers = weights > _OUTLIER_WEIGHT
        freedom = max(inliers.sum() - determined.sum() - 2 - intercepts, 1)
        spread = MAD_TO_SIGMA * np.median(np.abs(residual)) * np.sqrt(inliers.sum() / freedom)
        if iteration > _HUBER_ITERATIONS:
            spread = np.sqrt((residual[inliers] ** 2).sum() / freedom)
        noise = max(float(spread), least_noise)
        # The spline cannot follow a corner more closely than this, so such a miss is no outlier.
        score = np.abs(residual) / max(noise, 3e-5)
        if iteration < _HUBER_ITERATIONS:
            weights = _HUBER / np.maximum(score, _HUBER)
        else:
            weights = np.maximum(1 - (score / _TUKEY) ** 2, 1e-4) ** 2

    system, target = problem()
    best = _solve_decreasing(system, target, count)
    variance = _DRAW_VARIANCE * variance
    system, target = problem()
    random = np.random.default_rng(seed)
    # The noise of the random curves varies as far as its estimate is uncertain.
    size = np.sqrt(freedom / random.chisquare(freedom, (_DRAWS, 1)))
    perturbations = size * random.normal(size=(_DRAWS, count + intercepts))
    solved = np.r_[best, _solve_decreasing(system, target, count, perturbations)]
    slopes, origin = solved[:, :count], solved[:, count:].sum(axis=1, keepdims=True)
    times = start + span * (origin + slopes @ _integrals(knots, knots).T)
    # A spline rounds a corner, so a reading on one is no outlier for standing off it.
    corner = np.convolve(-np.diff(slopes[0]) * np.diff(knots), np.ones(5), "same") / 2
    corner = np.interp(distance / end, (knots[1:] + knots[:-1]) / 2, corner)
    used = (weights > _OUTLIER_WEIGHT) | (np.abs(residual) * errors < corner)
    fit, *draws = (RayTable(end * knots, *r) for r in zip(times, slopes * span / end, strict=True))
    return Spline(fit, draws, used, noise * span)
