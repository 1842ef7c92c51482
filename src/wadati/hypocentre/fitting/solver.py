"""Gauss-Newton for many events at once. Arrays are (reading, event).

The unknowns are x, y, one that belongs to the medium (1/k, or the origin time), and depth. Depth
comes last so that back-substitution can hold it to a bound and still solve for the rest.
"""

from dataclasses import dataclass, fields, replace
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from wadati._core.types import Array
from wadati.hypocentre.constructions.closed_form import total

X, Y, MEDIUM, DEPTH = range(4)
_PAIRS = [(i, j) for i in range(4) for j in range(i + 1)]
_CACHED_VALUES = 40_000
_TRIAL_ITERATIONS = 20
_FLED = 200
"""A fit this many network sizes away is not coming back."""


@dataclass
class Problem:
    """Readings to fit. An array whose last axis has length 1 is shared by all the events."""

    x: Array
    y: Array
    z: Array
    observed: Array
    weight: Array
    top: Array
    """The least depth allowed."""
    scale: Array
    """A typical distance from source to station."""
    free: Array
    """1 where the medium's unknown is solved for, 0 where it is held."""
    tolerance: ClassVar[float] = 3e-6
    stall: ClassVar[float] = 1e-8
    """A step that takes less than this share off the misfit is the last."""
    chunk_values: ClassVar[int] = _CACHED_VALUES

    def take(self, events: Any) -> Self:
        parts = {field.name: getattr(self, field.name) for field in fields(self)}
        count = self.observed.shape[1]
        taken = {
            name: part[..., events] if isinstance(events, slice) else part.take(events, axis=-1)
            for name, part in parts.items()
            if isinstance(part, np.ndarray) and part.shape[-1] == count
        }
        return replace(self, **taken)

    def spans_s(self) -> Array:
        """About how long each reading's waves were under way."""
        return self.observed

    def evaluate(self, unknowns: Array) -> tuple[Array, list[Array], Any]:
        """Weighted predicted less observed times, their derivatives, and extra depth curvature."""
        raise NotImplementedError


@dataclass
class Solution:
    unknowns: Array
    misfit: Array
    """The sum of squared weighted residuals."""
    normal: Array
    """The lower triangle of JᵀJ, row by row."""
    converged: Array

    def take(self, events: Any) -> "Solution":
        return Solution(*(part[..., events] for part in vars(self).values()))

    def put(self, events: Any, other: "Solution") -> None:
        for name, part in vars(other).items():
            getattr(self, name)[..., events] = part


def normal_matrix(jacobian: list[Array]) -> Array:
    return np.array([total(jacobian[i], jacobian[j]) for i, j in _PAIRS])


def factorise(normal: Array) -> tuple[dict[tuple[int, int], Array], list[Array]]:
    """L and D of L D Lᵀ. A vanishing pivot stays just above zero, so its variance is huge."""
    entries = dict(zip(_PAIRS, normal, strict=True))
    lower: dict[tuple[int, int], Array] = {}
    pivots: list[Array] = []
    for j in range(4):
        pivots.append(np.maximum(entries[j, j], 1e-14 * normal[_PAIRS.index((j, j))] + 1e-100))
        for i in range(j + 1, 4):
            lower[i, j] = entries[i, j] / pivots[j]
            for other in range(j + 1, i + 1):
                entries[i, other] = entries[i, other] - lower[i, j] * entries[other, j]
    return lower, pivots


def forward(lower: dict[tuple[int, int], Array], values: Any) -> list[Array]:
    """Solve L x = values."""
    result = list(values)
    for i, j in _PAIRS:
        if j < i:
            result[i] = result[i] - lower[i, j] * result[j]
    return result


def _step(state: Array, low: Array, high: Array) -> Array:
    normal = state[1:11].copy()
    normal[-1] += state[15]
    lower, pivots = factorise(normal)
    step = -np.array(forward(lower, state[11:15])) / pivots
    step[DEPTH] = np.minimum(np.maximum(step[DEPTH], low), high)
    for i, j in reversed(_PAIRS):
        if j < i:
            step[j] -= lower[i, j] * step[i]
    return step


def _measure(problem: Problem, unknowns: Array) -> Array:
    """Misfit, normal matrix, gradient and extra curvature, in one array."""
    residual, jacobian, curvature = problem.evaluate(unknowns)
    state = np.empty((16, unknowns.shape[1]))
    factors = [(residual, residual), *((jacobian[i], jacobian[j]) for i, j in _PAIRS)]
    for row, (a, b) in enumerate(factors + [(part, residual) for part in jacobian]):
        np.einsum("mn,mn->n", a, b, out=state[row])
    state[15] = curvature
    return state


class LevelStep(NamedTuple):
    """One step with depth held, and what linear theory expects of the misfit."""

    move: Array
    before: Array
    after: Array
    depth_slope: Array
    depth_curvature: Array
    """At d km deeper, the least misfit is ``after + depth_slope * d + depth_curvature * d**2``."""


def level_step(problem: Problem, unknowns: Array) -> LevelStep:
    """Step towards the best source at the same depth."""
    state, held = _measure(problem, unknowns), np.zeros(unknowns.shape[1])
    misfit, normal, gradient = state[0], state[1:11], state[11:15]
    move = _step(state, held, held)
    lower, pivots = factorise(normal)
    slope = 2 * forward(lower, gradient)[DEPTH]
    return LevelStep(move, misfit, misfit + total(move, gradient), slope, pivots[DEPTH])


def _descend(problem: Problem, start: Array, iterations: int, patience: float) -> Solution:
    """Iterate until no more than the share ``patience`` of the events is still moving."""
    count = start.shape[1]
    result = Solution(start.copy(), np.empty(count), np.empty((10, count)), np.zeros(count, bool))
    events, here, state = np.arange(count), start, _measure(problem, start)
    reach, stride = np.full(count, np.inf), np.ones(count)
    stalled = np.zeros(count, bool)
    for iteration in range(iterations):
        # Depth stops short of its bound: at station level the misfit is flat in depth, and a
        # fit that landed there could never leave.
        room = here[DEPTH] - problem.top
        high = np.minimum(2 * room + 0.1 * problem.scale, reach)
        step = _step(state, -np.minimum(0.9 * room, reach), high)
        length = np.maximum(np.abs(step[X]), np.abs(step[Y]))
        step *= stride * problem.scale / np.maximum(length, problem.scale)
        length = np.maximum(stride * length, np.abs(step[DEPTH]))
        moving = length > problem.tolerance * problem.scale
        fled = (
            room + np.abs(here[X] - problem.x[0]) + np.abs(here[Y] - problem.y[0])
            > _FLED * problem.scale
        )
        moving &= ~(stalled | fled)
        if iteration == 0:  # The start may be in place and still have the wrong k or origin time.
            moving[:] = True
        last = iteration == iterations - 1 or moving.sum() <= patience * count
        if last or moving.sum() < 0.6 * len(events):
            final = here + np.where(moving | stalled | (stride < 1), 0, step)
            settled = ~(moving | fled) & np.isfinite(length)
            result.put(
                slice(None) if len(events) == count else events,
                Solution(final, state[0], state[1:11], settled),
            )
            if last:
                break
            keep = np.flatnonzero(moving)
            problem = problem.take(keep)
            here, step, state = (part.take(keep, -1) for part in (here, step, state))
            events, reach, stride, moving = events[keep], reach[keep], stride[keep], moving[keep]
        trial = here + step
        measured = _measure(problem, trial)
        worse = np.flatnonzero(~(measured[0] <= state[0]))
        stalled = measured[0] > (1 - problem.stall) * state[0]
        stalled[worse] = False
        trial[:, worse], measured[:, worse] = here[:, worse], state[:, worse]
        shorter = stride[worse] / 2
        reach, stride = 2 * reach, np.minimum(2 * stride, 1)
        reach[worse], stride[worse] = np.abs(step[DEPTH, worse]) / 2, shorter
        here, state = trial, measured
    return result


def minimise(problem: Problem, start: Array, iterations: int = 100) -> Solution:
    """The least-squares fit from a start, in chunks that stay in the processor's cache."""
    count = start.shape[1]
    result = Solution(start.copy(), np.empty(count), np.empty((10, count)), np.zeros(count, bool))
    size = max(256, problem.chunk_values // len(problem.observed))
    with np.errstate(all="ignore"):
        for first in range(0, count, size):
            part = slice(first, first + size)
            patience = 0.1 if count > size else 0
            result.put(part, _descend(problem.take(part), start[:, part], iterations, patience))
        # The slow few of every chunk go on together.
        slow = np.flatnonzero(~result.converged)
        if count > size and len(slow):
            result.put(slow, _descend(problem.take(slow), result.unknowns[:, slow], iterations, 0))
    return result


def improve(problem: Problem, best: Solution, *tries: tuple[Array, Array]) -> None:
    """Fit again, for each pair of events and their starts, and keep what is clearly better."""
    everyone, starts = (np.concatenate(parts, axis=-1) for parts in zip(*tries, strict=True))
    if not len(everyone):
        return
    fits, first = minimise(problem.take(everyone), starts, _TRIAL_ITERATIONS), 0
    # Only a try that is already ahead is worth finishing.
    ahead = np.flatnonzero(~fits.converged & ~(fits.misfit >= best.misfit[everyone]))
    fits.put(ahead, minimise(problem.take(everyone[ahead]), fits.unknowns[:, ahead]))
    for events, _ in tries:
        again, first = fits.take(slice(first, first + len(events))), first + len(events)
        slack = (1e-9 * np.abs(problem.observed[:, events]).max(axis=0)) ** 2
        old = np.nan_to_num(best.misfit[events], nan=np.inf)
        better = (again.misfit < 0.9999 * old - slack) | (
            again.converged & ~best.converged[events] & (again.misfit < 1.01 * old)
        )
        best.put(events[better], again.take(better))
