"""Find bad readings, by fitting without each suspect in turn.

A fit bends towards a bad reading, above all at the nearest station, so the largest residual is
often not the culprit.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from wadati._core.student_t import t_quantile
from wadati._core.types import Array
from wadati.hypocentre.fitting.solver import Problem, Solution, factorise, forward
from wadati.hypocentre.uncertainty.quality import working_error

_FALSE_ALARMS = 0.02
"""The share of events with only Gaussian errors of unstated size that may lose a reading."""
_SIGMAS = 4.0
_GROSS_SIGMAS = 30.0
_PLENTY = 8
"""With this many spare readings, linear theory picks the one suspect worth a refit."""
_MOST_ROUNDS = 6

Refit = Callable[[Problem, Array], tuple[Solution, Array]]
"""Fit from a start; give the fit, and the mask of events that it locates."""


def _needed_gain(rest: Array, spare: Array, count: Array, error: Array, stated: bool) -> Array:
    """How much misfit a reading must account for, when the others leave ``rest``."""
    degrees = np.maximum(spare - 1, 1)
    variance = np.maximum(rest, 0) / degrees
    needed = t_quantile(1 - _FALSE_ALARMS / count, degrees) ** 2 * variance
    if stated:  # Unless the others show that the stated error is far too small.
        needed = np.where(variance < (2 * error) ** 2, 0, needed)
    return np.maximum(needed, (_SIGMAS * error) ** 2)


def _freedom(jacobian: list[Array], normal: Array) -> Array:
    """One less the leverage: the share of a reading's error that stays in its residual."""
    lower, pivots = factorise(normal)
    parts = zip(forward(lower, jacobian), pivots, strict=True)
    return 1 - np.sum([part**2 / pivot for part, pivot in parts], axis=0)


def _linear_gain(problem: Problem, fit: Solution) -> Array:
    residual, jacobian, _ = problem.evaluate(fit.unknowns)
    return np.nan_to_num(residual**2 / np.maximum(_freedom(jacobian, fit.normal), 1e-3))


def unchecked(problem: Problem, fit: Solution) -> Array:
    """The readings that the fit follows so closely that a gross error in one would not show."""
    return _freedom(problem.evaluate(fit.unknowns)[1], fit.normal) < (_SIGMAS / _GROSS_SIGMAS) ** 2


def drop_bad_station(
    problem: Problem, fit: Solution, refit: Refit, error_s: float | None
) -> tuple[Problem, Array]:
    """The same for a station whose P and S are both off, as with a wrong clock.

    Each of the two hides the other from a test of single readings. P rows come first, then S.
    """
    weight, bad = problem.weight.copy(), np.zeros(problem.weight.shape, bool)
    half, used = len(weight) // 2, weight > 0
    both, degrees = used[:half] & used[half:], used.sum(axis=0) - 5 - problem.free
    floor = 2 * (_SIGMAS * working_error(problem, error_s)) ** 2
    events = np.flatnonzero((degrees >= 2) & (fit.misfit > floor))
    if not len(events):
        return problem, bad
    misfit, gain = fit.misfit[events], _linear_gain(problem.take(events), fit.take(events))
    # The share of the misfit that chance may leave, by Fisher's F with 2 degrees above.
    share = (_FALSE_ALARMS / 4 / (both.sum(axis=0) + 1))[events] ** (2 / degrees[events])
    suspect = gain[:half] + gain[half:] > 0.25 * (1 - share) * misfit
    row, column = np.nonzero(both[:, events] & suspect)
    if not len(row):
        return problem, bad
    trial, tries = problem.take(events[column]), np.arange(len(row))
    trial.weight[row, tries] = trial.weight[row + half, tries] = 0
    without, located = refit(trial, fit.unknowns[:, events[column]])
    rest, number = np.full(suspect.shape, np.inf), np.zeros(suspect.shape, int)
    rest[row, column], number[row, column] = np.where(located, without.misfit, np.inf), tries
    least = rest.min(axis=0)
    guilty = np.flatnonzero(least < np.minimum(share * misfit, misfit - floor[events]))
    culprit, events = rest.argmin(axis=0)[guilty], events[guilty]
    for rows in (culprit, culprit + half):
        weight[rows, events], bad[rows, events] = 0, True
    fit.put(events, without.take(number[culprit, guilty]))
    return replace(problem, weight=weight), bad


def drop_bad_readings(
    problem: Problem, fit: Solution, refit: Refit, error_s: float | None
) -> tuple[Problem, Array]:
    """Give bad readings no weight, and update ``fit``. Return the new problem and their mask."""
    error, stated = working_error(problem, error_s), error_s is not None
    weight = np.broadcast_to(problem.weight, problem.observed.shape).copy()
    problem, bad = replace(problem, weight=weight), np.zeros(weight.shape, bool)
    events = np.arange(weight.shape[1])
    for _ in range(_MOST_ROUNDS):
        count = (weight > 0).sum(axis=0)
        spare = count - 3 - problem.free
        tested = (
            (spare >= 2) & (fit.misfit > (_SIGMAS * error) ** 2) & (bad.sum(axis=0) <= count / 5)
        )
        events = events[tested[events]]
        if not len(events):
            break
        with np.errstate(all="ignore"):
            gain = _linear_gain(problem.take(events), fit.take(events))
        limits = spare[events], count[events], error[events]
        likely = gain.max(0) > 0.5 * _needed_gain(fit.misfit[events] - gain.max(0), *limits, stated)
        suspect = np.where(
            limits[0] < _PLENTY, weight[:, events] > 0, (gain == gain.max(0)) & likely
        )
        row, column = np.nonzero(suspect)
        if not len(row):
            break
        trial = problem.take(events[column])
        trial.weight[row, np.arange(len(row))] = 0
        without, located = refit(trial, fit.unknowns[:, events[column]])
        rest, number = np.full(suspect.shape, np.inf), np.zeros(suspect.shape, int)
        rest[row, column] = np.where(located, without.misfit, np.inf)
        number[row, column] = np.arange(len(row))
        culprit, least = rest.argmin(axis=0), rest.min(axis=0)
        guilty = np.flatnonzero(fit.misfit[events] - least > _needed_gain(least, *limits, stated))
        culprit, events = culprit[guilty], events[guilty]
        weight[culprit, events], bad[culprit, events] = 0, True
        fit.put(events, without.take(number[culprit, guilty]))
    return problem, bad
