"""Test whether readings can lie on a concave curve, and find where they stop doing so.

The nearest concave curve in absolute deviations is a linear programme. Scattered outliers leave
scattered residuals; a delay that lasts leaves a run of them.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from wadati._core.student_t import t_quantile
from wadati._core.types import FloatArray, IntArray
from wadati.inversion.curves.stops import Stop, low_velocity_zone, not_concave
from wadati.inversion.fitting.noise import isolated_gaps

_MOST_READINGS = 200
"""More are thinned out, since a linear programme is solved many times."""
_SIGNIFICANCE = 1e-3
"""Noise should fail each test about this often."""
_CLEAR_SCORE = 4
"""A delay or residual of this many standard errors is beyond noise, among some hundred readings."""
_CLIPPED_SCORE = 1.75
"""In a sum of residuals each counts for no more than this, so that outliers make no run."""
_RUN_SCORE, _LATE_RUN_SCORE = 3.8, 4.6
"""The least standardised sum of a run. Outliers are mostly late, so a late run needs more."""
_GAP_RATIO, _ISOLATED_GAP_RATIO = 2.5, 3.5
"""A step may be a shadow zone if it is this many times the four before it, or on both sides."""


class Break(NamedTuple):
    """The last distance on a concave curve, and the delay beyond it: 0 if it only steepens."""

    distance: float
    delay: float


def first_stop(distance: FloatArray, time: FloatArray, noise: FloatArray) -> Stop | None:
    """Where sorted readings leave every concave curve, if they do."""
    _, kept = np.unique(distance, return_index=True)
    kept = kept[np.unique(np.linspace(0, len(kept) - 1, _MOST_READINGS).round().astype(int))]
    x, t, sigma = distance[kept], time[kept], noise[kept]
    shadows = _late_for_line(x, t, sigma), _late_for_tangent(x, t, sigma)
    if found := min(filter(None, shadows), default=None):
        x, t, sigma = (row[x <= found.distance] for row in (x, t, sigma))
    while len(x) > 5 and (run := _first_run(_concave_residuals(x, t, sigma))):
        last = _best_break(x, t, sigma, max(run.start - 20, 1), min(run.stop + 20, len(x) - 2))
        fitted = t - sigma * _concave_residuals(x, t, sigma, last)
        before, after = max(last - 4, 0), min(last + 5, len(x) - 1)
        reduced = fitted - (fitted[last] - fitted[before]) / (x[last] - x[before]) * x
        past = min(last + 2, after)  # The break may be one reading out.
        delay, growth = reduced[past] - reduced[last], reduced[after] - reduced[past]
        found = Break(float(x[last]), delay if delay > max(2 * growth, 2 * sigma[last]) else 0)
        x, t, sigma = x[: last + 1], t[: last + 1], sigma[: last + 1]
    if _is_convex(x, t, sigma):
        return not_concave(float(x[0]))
    if found and found.delay:
        evidence = f"the readings beyond it are about {found.delay:.2g} s late"
        return low_velocity_zone(found.distance, evidence)
    return not_concave(found.distance) if found else None


def _concave_residuals(
    distance: FloatArray, time: FloatArray, noise: FloatArray, free_after: int | None = None
) -> FloatArray:
    """Residuals, over the noise, from the nearest concave curve. It may break after one reading."""
    from scipy import sparse
    from scipy.optimize import linprog

    before, after = np.diff(distance)[:-1], np.diff(distance)[1:]
    weight, count = after / (before + after), len(time)
    diagonals = [weight, -np.ones(count - 2), 1 - weight]
    convexity = sparse.diags(diagonals, [0, 1, 2], (count - 2, count), format="csr")
    if free_after is not None:
        convexity = convexity[~np.isin(np.arange(count - 2), [free_after - 1, free_after])]
    cost = np.tile(np.minimum(np.median(noise) / noise, 1), 2)
    found = linprog(cost, A_ub=sparse.hstack([-convexity, convexity]), b_ub=-(convexity @ time))
    return np.asarray((found.x[:count] - found.x[count:]) / noise)


def _first_run(score: FloatArray) -> range | None:
    """The first stretch of residuals too one-sided for chance, given the outliers elsewhere."""
    count, found, clipped = len(score), [], np.clip(score, -_CLIPPED_SCORE, _CLIPPED_SCORE)
    # Stretches that are all early, all late, or early and then late, as on either side of a step.
    for half in (4, 6, 10, 16):
        for signs in ((-1, -1), (1, 1), (-1, 1)) if 2 * half <= count else ():
            sums = np.correlate(clipped, np.repeat(signs, half))
            limit = (_LATE_RUN_SCORE if signs == (1, 1) else _RUN_SCORE) * np.sqrt(2 * half)
            found += [(at, at + 2 * half) for at in np.flatnonzero(sums > limit)[:1]]
    side = np.sign(score) * (np.abs(score) > _CLEAR_SCORE)
    for run in np.split(np.arange(count), np.flatnonzero(np.diff(side)) + 1):
        apart = np.abs(np.arange(count) - run.mean()) > len(run) / 2 + 6
        rate = (np.sum(side[apart] == side[run[0]]) + 0.5) / (apart.sum() + 1)
        if side[run[0]] and count * rate ** len(run) < _SIGNIFICANCE and len(run) > 2:
            found.append((run[0], run[-1] + 1))
    return range(*min(found)) if found else None


def _best_break(x: FloatArray, t: FloatArray, noise: FloatArray, low: int, high: int) -> int:
    """The earliest reading, of those where a break does most good, sought coarsely then finely."""
    while True:
        stride = max(1, (high - low) // 12)
        places = range(low, high + 1, stride)
        costs = np.array([np.abs(_concave_residuals(x, t, noise, at)).sum() for at in places])
        best = places[np.argmax(costs <= costs.min() + 1e-3)]
        if stride == 1:
            return best
        low, high = max(low, best - stride), min(high, best + stride)


def _is_convex(distance: FloatArray, time: FloatArray, noise: FloatArray) -> bool:
    """Whether a parabola through the readings opens upwards, by a one-sided Student's test."""
    if len(time) < 4:
        return False
    design = np.vander(distance / distance[-1], 3) / noise[:, None]
    pseudoinverse = np.linalg.pinv(design)
    fit, freedom = pseudoinverse @ (time / noise), len(time) - 3
    scale = max(np.linalg.norm(time / noise - design @ fit) / np.sqrt(freedom), 0.3)
    critical = t_quantile(1 - 2 * _SIGNIFICANCE / 10, freedom)
    return bool(fit[0] > critical * scale * np.linalg.norm(pseudoinverse[0]))


def _late_for_line(distance: FloatArray, time: FloatArray, noise: FloatArray) -> Break | None:
    """A shadow zone: a gap beyond which the readings lie above the line of those before it."""
    gaps = np.diff(distance)
    for at in range(4, len(gaps) - 1):
        if gaps[at] < _GAP_RATIO * gaps[at - 4 : at].max():
            continue
        clear = _CLEAR_SCORE * noise[at]
        for count in (3, 5, 9, 17, 33):
            window = np.arange(max(at + 1 - count, 0), at + 1)
            # The verdict must survive the loss of any one reading, which may be an outlier.
            tests = (_delay(distance, time, window[window != lost], at + 1) for lost in window)
            if not all(delay > clear * error for delay, error in tests):
                continue
            # Several outliers would stand off a cubic through a few more readings.
            x, t = (row[: at + 1][-count - 6 :] for row in (distance, time))
            if np.abs(t - Polynomial.fit(x, t, 3)(x)).max() < clear:
                delay, _ = _delay(distance, time, window, at + 1)
                return Break(float(distance[at]), delay)
    return None


def _delay(x: FloatArray, t: FloatArray, window: IntArray, after: int) -> tuple[float, float]:
    """The least delay of three readings on the line through a window, and its relative error."""
    x, t = x - x[window].mean(), t - t[window].mean()
    moment = x[window] @ x[window]
    delay = (t - x * (x[window] @ t[window]) / moment)[after : after + 3].min()
    return float(delay), float(np.sqrt(1 + x[after] ** 2 / moment))


def _late_for_tangent(distance: FloatArray, time: FloatArray, noise: FloatArray) -> Break | None:
    """A shadow zone: an isolated gap beyond which the readings lie above the tangent at its start.

    A chord is steeper than that tangent, and over a long shadow the difference hides the delay.
    """
    for at in isolated_gaps(distance, _ISOLATED_GAP_RATIO):
        after = np.arange(at + 1, min(at + 3, len(time)))
        for count in (6, 9, 13, 20, 33, 60) if at >= 5 and len(after) == 2 else ():
            window = np.arange(max(at + 1 - count, 0), at + 1)
            x = (distance - distance[at]) / np.ptp(distance[window])
            scores, delays = [], []
            for terms in (3, 4):
                design = np.vander(x[window], terms, increasing=True) / noise[window, None]
                pseudoinverse = np.linalg.pinv(design)
                fit = pseudoinverse @ (time / noise)[window]
                residual, freedom = (time / noise)[window] - design @ fit, len(window) - terms
                tangent = pseudoinverse[0] + x[after, None] * pseudoinverse[1]
                delay = time[after] - fit[0] - x[after] * fit[1]
                error = np.hypot(np.linalg.norm(tangent, axis=1), noise[after])
                fits = residual @ residual < freedom + 2 * np.sqrt(2 * freedom)
                scores.append((delay / error).min() if fits else 0)
                delays.append(delay[0])
            # A corner near the edge would mislead one of the two polynomials more than the other.
            agree = min(scores) > _CLEAR_SCORE / 2 and delays[1] < 2 * delays[0]
            if max(scores) > _CLEAR_SCORE and agree:
                return Break(float(distance[at]), float(delays[np.argmax(scores)]))
    return None
