"""A smooth, concave, outlier-resistant spline through readings, and random ones like it.

The unknowns are the slopes at the knots, between which slope is linear. A Gaussian prior on its
bending does the smoothing; the prior's variance is estimated from the readings by MacKay's (1992)
updates, and varies along the curve so that a sharp bend does not roughen the straight parts.
Outliers lose weight by Huber's rule and then Tukey's biweight.
"""

from typing import NamedTuple

import numpy as np

from wadati._core.types import Array
from wadati.inversion.concavity import MAD_TO_SIGMA, rounding, scatter

_FEWEST_KNOTS, _MOST_KNOTS = 40, 120
_ROUNDS, _HUBER_ROUNDS = 24, 10
_DRAWS = 200
_ROUGHER = 16
_NEIGHBOURHOOD = 0.08
_SHRINKAGE = 0.5


class Spline(NamedTuple):
    """Rows of ``slopes`` and ``times`` at the knots: first the best fit, then the random ones."""

    knots: Array
    slopes: Array
    times: Array
    used: Array
    scatter: float


def _warp(share: Array) -> Array:
    """Distance on a scale that opens out the first part, where real curves bend most."""
    return np.log1p(10 * share) / np.log(11)


def _knots(share: Array) -> Array:
    distinct = np.unique(share)
    # Knots between two readings at almost one distance would make the system singular.
    apart = np.diff(distinct, append=np.inf) > 0.05 * distinct / len(distinct)
    distinct = np.r_[0, distinct[apart & (distinct > 1e-6)]]
    level = (np.linspace(0, 1, len(distinct)) + _warp(distinct)) / 2
    count = int(np.clip(len(distinct), _FEWEST_KNOTS, _MOST_KNOTS))
    return np.interp(np.linspace(0, 1, count), level, distinct)


def _integrals(knots: Array, share: Array) -> Array:
    """The matrix that takes slopes at the knots to times at the readings."""
    widths = np.diff(knots)
    covered = np.clip(share[:, None] - knots[:-1], 0, widths)
    later = covered**2 / (2 * widths)
    return np.pad(covered - later, ((0, 0), (0, 1))) + np.pad(later, ((0, 0), (1, 0)))


def _bending(knots: Array) -> Array:
    """Rows whose squares sum to the integral of the squared second derivative of slope."""
    widths = np.diff(_warp(knots))
    gradient = np.diff(np.eye(len(knots)), axis=0) / widths[:, None]
    return np.diff(gradient, axis=0) / np.sqrt((widths[1:] + widths[:-1]) / 2)[:, None]


class _Design:
    """The matrix from unknowns to sorted readings, which is never formed for many readings.

    Between two knots time is a parabola, so three rows stand for all the readings there.
    """

    def __init__(self, knots: Array, share: Array, errors: Array, extra: int) -> None:
        self._cell = np.searchsorted(knots[1:-1], share)
        self._starts = np.searchsorted(self._cell, np.arange(len(knots)))
        part = (share - knots[self._cell]) / np.diff(knots)[self._cell]
        shapes = (1 - part) * (1 - 2 * part), 4 * part * (1 - part), part * (2 * part - 1)
        self._shapes = np.transpose(shapes) / errors[:, None]
        nodes = np.linspace(knots[:-1], knots[1:], 3, axis=1).ravel()
        rows = np.c_[_integrals(knots, nodes), np.ones((len(nodes), extra))]
        self._nodes = rows.reshape(len(knots) - 1, 3, -1)

    def times(self, unknowns: Array) -> Array:
        return np.einsum("ij,ij->i", self._shapes, (self._nodes @ unknowns)[self._cell])

    def weighted(self, values: Array, weights: Array) -> Array:
        """Few rows of the matrix and the values, with the same least squares as all of them."""
        rows, cell = np.c_[self._shapes, values] * weights[:, None], self._cell
        if len(rows) > 3 * len(self._nodes):
            blocks = [
                np.asarray(np.linalg.qr(block, mode="r"))[:3] if len(block) > 3 else block
                for block in np.split(rows, self._starts[1:-1])
            ]
            rows = np.vstack(blocks)
            cell = np.repeat(np.arange(len(blocks)), [len(block) for block in blocks])
        return np.c_[np.einsum("ij,ijk->ik", rows[:, :3], self._nodes[cell]), rows[:, 3]]


def _factors(matrix: Array) -> tuple[Array, Array]:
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


def _falling(system: Array, target: Array, count: int, noise: Array | float = 0.0) -> Array:
    """Least squares, with the first ``count`` unknowns falling and not negative.

    There is one answer for each row of ``noise``, which is added to the target once the system is
    reduced to a row for each unknown. White noise stays white in that reduction, and only those
    rows are unique: the readings alone may leave unknowns free, and rounding then decides theirs.
    """
    from scipy.optimize import nnls

    orthogonal, triangle = _factors(system)
    targets = np.atleast_2d(target @ orthogonal + noise)
    # The unknowns become the falls of slope, and the rest are split into two signs.
    matrix = np.c_[triangle[:, :count].cumsum(axis=1), triangle[:, count:], -triangle[:, count:]]
    norms = np.linalg.norm(matrix, axis=0)
    steps = [nnls(matrix / norms, row, maxiter=50 * count)[0] for row in targets]
    falls, plus, minus = np.split(np.array(steps) / norms, [count, system.shape[1]], axis=1)
    return np.c_[falls[:, ::-1].cumsum(axis=1)[:, ::-1], plus - minus]


def fit_spline(distance: Array, time: Array, errors: Array, free_origin: bool, seed: int) -> Spline:
    """Fit sorted readings whose standard errors are in proportion to ``errors``."""
    reach, span = distance[-1], np.ptp(time if free_origin else np.r_[0, time])
    knots = _knots(distance / reach)
    count, extra = len(knots), int(free_origin)
    start = time.min() * extra
    design = _Design(knots, distance / reach, errors, extra)
    values = (time - start) / span / errors
    bending = np.pad(_bending(knots), ((0, 0), (0, extra)))
    place = _warp(knots[1:-1])
    near = np.exp(-(((place[:, None] - place) / _NEIGHBOURHOOD) ** 2) / 2)
    least = max(min(rounding(time), 0.1) / np.sqrt(12) / span, 1e-7)
    noise = max(float(np.median(scatter(distance, time, errors) / errors)) / span, least)
    weights, variance = np.ones(len(time)), np.ones(count - 2)

    def problem() -> tuple[Array, Array]:
        """The readings, reduced to a square system, above the prior."""
        rows = design.weighted(values, np.sqrt(weights) / noise)
        rows = _factors(rows)[1][: count + extra]
        prior = bending / np.sqrt(variance)[:, None]
        return np.r_[rows[:, :-1], prior], np.r_[rows[:, -1], np.zeros(count - 2)]

    for turn in range(_ROUNDS):
        system, target = problem()
        residual = values - design.times(_falling(system, target, count)[0])
        orthogonal = _factors(system)[0]
        prior = orthogonal[2 - count :]
        freedom = np.maximum(1 - (prior**2).sum(axis=1), 1e-12)
        power = variance * (prior @ (target @ orthogonal)) ** 2
        overall = (power.sum() + _SHRINKAGE) / (freedom.sum() + _SHRINKAGE)
        typical = np.exp(np.mean(np.log((near @ power + 0.01 * overall) / (near @ freedom + 0.01))))
        variance = (near @ power + _SHRINKAGE * typical) / (near @ freedom + _SHRINKAGE)

        inliers = weights > 0.1
        spare = max(inliers.sum() - freedom.sum() - 2 - extra, 1)
        spread = MAD_TO_SIGMA * np.median(np.abs(residual)) * np.sqrt(inliers.sum() / spare)
        if turn > _HUBER_ROUNDS:
            spread = np.sqrt((residual[inliers] ** 2).sum() / spare)
        noise = max(float(spread), least)
        # The spline cannot follow a corner more closely than this, so such a miss is no outlier.
        score = np.abs(residual) / max(noise, 3e-5)
        if turn < _HUBER_ROUNDS:
            weights = 1.345 / np.maximum(score, 1.345)
        else:
            weights = np.maximum(1 - (score / 4.685) ** 2, 1e-4) ** 2

    system, target = problem()
    best = _falling(system, target, count)
    # The random curves are smoothed less, so that their spread holds the bias of smoothing too,
    # and their noise varies as far as its estimate is uncertain.
    variance = _ROUGHER * variance
    system, target = problem()
    random = np.random.default_rng(seed)
    size = np.sqrt(spare / random.chisquare(spare, (_DRAWS, 1)))
    shakes = size * random.normal(size=(_DRAWS, count + extra))
    solved = np.r_[best, _falling(system, target, count, shakes)]
    slopes, origin = solved[:, :count], solved[:, count:].sum(axis=1, keepdims=True)
    times = start + span * (origin + slopes @ _integrals(knots, knots).T)
    # A spline rounds a corner, so a reading on one is no outlier for standing off it.
    corner = np.convolve(-np.diff(slopes[0]) * np.diff(knots), np.ones(5), "same") / 2
    corner = np.interp(distance / reach, (knots[1:] + knots[:-1]) / 2, corner)
    used = (weights > 0.1) | (np.abs(residual) * errors < corner)
    return Spline(reach * knots, slopes * span / reach, times, used, noise * span)
