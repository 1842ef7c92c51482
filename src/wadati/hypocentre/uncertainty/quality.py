"""How far to trust a fit: its status, standard errors and confidence regions."""

from dataclasses import dataclass

import numpy as np

from wadati._core.checks import checked_confidence
from wadati._core.student_t import t_quantile
from wadati._core.types import Array
from wadati.hypocentre.constructions.closed_form import Layout, Status, total
from wadati.hypocentre.fitting.solver import (
    DEPTH,
    MEDIUM,
    Problem,
    Solution,
    X,
    Y,
    factorise,
    forward,
    normal_matrix,
)

USUAL_ERROR_S = 0.1


def working_error(problem: Problem, error_s: float | None) -> Array:
    """The error of a reading as stated, or else 0.1 s, and less in a very small network."""
    if error_s is not None:
        return np.full(problem.observed.shape[1], error_s)
    return np.minimum(USUAL_ERROR_S, 0.05 * problem.spans_s().max(axis=0))


def reading_error(
    problem: Problem, fit: Solution, error_s: float | None
) -> tuple[Array, Array, Array]:
    """The spare readings, the error of one, and its degrees of freedom: inf if not estimated."""
    working = working_error(problem, error_s)
    spare = (problem.weight > 0).sum(axis=0) - 3 - problem.free + np.zeros_like(working)
    estimated = (spare > 0) & (error_s is None)
    error = np.where(estimated, np.sqrt(fit.misfit / np.maximum(spare, 1)), working)
    return spare, error, np.where(estimated, spare, np.inf)


def unit_covariance(normal: Array) -> Array:
    """xx, xy, yy, the medium's and depth's entries of the inverse of JᵀJ."""
    lower, pivots = factorise(normal)
    columns = [forward(lower, np.eye(4)[i]) for i in range(4)]
    wanted = (X, X), (X, Y), (Y, Y), (MEDIUM, MEDIUM), (DEPTH, DEPTH)
    return np.array(
        [sum(columns[a][i] * columns[b][i] / pivots[i] for i in range(b, 4)) for a, b in wanted]
    )


@dataclass
class Quality:
    """One value for each event."""

    status: Array
    rms_s: Array
    spare: Array
    """Readings beyond those that the unknowns need."""
    error_s: Array
    """The error of one reading that scales the covariance."""
    error_degrees: Array
    """The degrees of freedom of that error; infinite if it was not estimated."""
    covariance: Array
    height_km: Array
    """The source's typical depth below the stations."""
    room_km: Array
    """The source's depth below its bound."""
    unresolved: Array

    def standard_errors(self, k_km_s: Array) -> tuple[Array, Array, Array, Array]:
        """Of x, y, depth and k. That of a depth held at its bound is infinite.

        Near the surface, linear theory's error of depth grows without limit, though its interval
        does not. So it is held to the reach of the interval of one standard error.
        """
        x, _, y, slowness, depth = np.sqrt(np.abs(self.covariance))
        with np.errstate(all="ignore"):
            depth = np.fmin(depth, np.maximum(*self._depth_reach(1.0)))
        return x, y, np.where(self.room_km > 0, depth, np.inf), slowness * k_km_s**2

    def ellipse(self, confidence: float) -> tuple[Array, Array, Array]:
        """Semi-axes in km, and the azimuth of the longer one, of the epicentre's region."""
        xx, xy, yy = self.covariance[:3]
        tail = -2 * np.log(1 - checked_confidence(confidence))
        degrees = np.minimum(self.error_degrees, 1e12)
        size = degrees * np.expm1(tail / degrees)  # Twice the quantile of F(2, degrees).
        mean, swing = (xx + yy) / 2, np.hypot((xx - yy) / 2, xy)
        azimuth = np.degrees(np.arctan2(2 * xy, yy - xx) / 2) % 180
        return np.sqrt(size * (mean + swing)), np.sqrt(size * np.maximum(mean - swing, 0)), azimuth

    def depth_margins(self, confidence: float) -> tuple[Array, Array]:
        """How far the depth interval reaches up and down.

        Times are nearly linear in the square of depth, so the interval is symmetric in that.
        """
        return self._depth_reach(t_quantile(checked_confidence(confidence), self.error_degrees))

    def _depth_reach(self, errors: Array | float) -> tuple[Array, Array]:
        height = self.height_km
        swing = 2 * height * errors * np.sqrt(self.covariance[4])
        up = np.where(swing < height**2, height - np.sqrt(np.abs(height**2 - swing)), np.inf)
        return np.minimum(up, self.room_km), np.sqrt(height**2 + swing) - height


def assess(
    problem: Problem,
    fit: Solution,
    layout: Layout,
    status: Array,
    error_s: float | None,
    *,
    uniform: bool,
) -> Quality:
    """Judge fits. ``status`` holds what was known before fitting."""
    used = problem.weight > 0
    count, working = used.sum(axis=0), working_error(problem, error_s)
    with np.errstate(all="ignore"):
        spare, error, degrees = reading_error(problem, fit, error_s)
        unit = unit_covariance(fit.normal)
        rms = np.sqrt(fit.misfit / total(problem.weight, problem.weight))
        depth = fit.unknowns[DEPTH]
        level = total(problem.z, used) / count
        relief = total((problem.z - level) ** 2, used) / count
        height, room = np.sqrt((depth - level) ** 2 + relief), depth - problem.top
        at_top = room < 10 * problem.tolerance * problem.scale
        if uniform:
            # On level ground the normal matrix is singular at the surface. The variance of the
            # square of depth is not, so take that from a little below.
            lift = 0.02 * problem.scale
            flat = np.flatnonzero((room < lift) & (relief < (lift / 2) ** 2))
            lifted, height[flat] = fit.unknowns[:, flat], np.maximum(height, 1e-4 * lift)[flat]
            lifted[DEPTH] = (level + lift)[flat]
            unit[:, flat] = unit_covariance(normal_matrix(problem.take(flat).evaluate(lifted)[1]))
            unit[4, flat] *= (lift[flat] / height[flat]) ** 2
        unit[3] *= problem.free

        # A lucky small misfit must not make a weak layout look strong.
        cautious = working if error_s else np.maximum(error, working)
        across = cautious * np.sqrt(unit[0] + unit[2])
        away = np.hypot(fit.unknowns[X] - layout.centre[0], fit.unknowns[Y] - layout.centre[1])
        loose = ~(across < np.maximum(4 * layout.radius, 0.5 * problem.scale))
        loose |= ~(np.hypot(away, height) < 100 * layout.radius)
        if uniform:
            loose |= cautious * np.sqrt(unit[3]) > fit.unknowns[MEDIUM]
        typical = problem.spans_s().sum(axis=0) / count
        clash = (rms > 3 * working) & ((spare <= 0) | (rms > 0.2 * typical))
        status = np.select(
            [status > 0, clash & fit.converged, loose, ~fit.converged],
            [status, Status.NO_COMMON_POINT, Status.UNDETERMINED, Status.NOT_CONVERGED],
        )
        status = status.astype(np.int8)
        unresolved = at_top | (cautious * np.sqrt(unit[4]) > 0.5 * height)
        room = np.where(at_top, 0, room)
        covariance = unit * error**2
    return Quality(status, rms, spare, error, degrees, covariance, height, room, unresolved)


def azimuthal_gap(dx: Array, dy: Array, used: Array) -> Array:
    """The widest angle in degrees with no station in it. Over 180 is outside the network."""
    azimuth = np.sort(np.where(used, np.degrees(np.arctan2(dx, dy)), np.nan), axis=0)
    closing = 360 + azimuth[0] - np.fmax.reduce(azimuth, axis=0)
    return np.fmax.reduce(np.vstack([np.diff(azimuth, axis=0), closing]), axis=0)
