"""The best fit of arrival times in a 1-D velocity model."""

from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from wadati._core.types import Array
from wadati.hypocentre.constructions.closed_form import total
from wadati.hypocentre.fitting.solver import MEDIUM, Problem, Solution, minimise

_USUAL_SPEED = 5.0
_SANE_DEPTH_KM = 2000
"""A trial source below this, or below the centre of a smaller body, has no times."""


@dataclass
class Layered(Problem):
    """The first half of the rows are P times. The second are S times, or S-P where ``paired``.

    The medium's unknown is the origin time.
    """

    paired: Array
    model: Any
    tolerance: ClassVar[float] = 5e-5
    stall: ClassVar[float] = 1e-4
    chunk_values: ClassVar[int] = 400_000

    def spans_s(self) -> Array:
        # Arrival times count from one of the picks, and may all be close to it.
        return np.maximum(np.abs(self.observed), self.scale / _USUAL_SPEED) * (self.weight > 0)

    def evaluate(self, unknowns: Array) -> tuple[Array, list[Array], Any]:
        east, north, origin, depth = unknowns
        dx, dy = east - self.x, north - self.y
        distance, half = np.hypot(dx, dy) + 1e-12, len(dx) // 2
        used, paired = self.weight > 0, self.paired[half:]
        deepest = min(_SANE_DEPTH_KM, self.model.radius_km or np.inf)
        sane = (np.abs(depth) < deepest) & (distance[:half] < 12_000)
        rays = np.zeros((3, *distance.shape))
        wanted = {"P": used[:half] | (used[half:] & paired), "S": used[half:]}
        for (phase, needed), block in zip(wanted.items(), np.split(rays, 2, axis=1), strict=True):
            block[0, needed & ~sane] = np.nan
            at = np.nonzero(needed & sane)
            if len(at[0]):
                found = self.model.first_rays(
                    phase, depth[at[1]], distance[at], receiver_depth_km=self.z[at]
                )
                block[:, at[0], at[1]] = found.time_s, found.slowness_s_km, found.depth_slope_s_km
        rays[:, half:] -= np.where(paired, rays[:, :half], 0)
        time, outward, downward = np.where(used, rays, 0) * self.weight
        clocked = self.weight * ~self.paired
        residual = time + clocked * origin - self.weight * self.observed
        jacobian = [outward * dx / distance, outward * dy / distance, clocked, downward]
        return residual, jacobian, 0.0


def _timed(problem: Layered, start: Array) -> tuple[Array, Array]:
    """The start with its best origin time, and the mask of readings that no ray reaches."""
    start = start.copy()
    start[MEDIUM] = 0
    residual, jacobian, _ = problem.evaluate(start)
    dark = np.isnan(residual)
    clocked = np.where(dark, 0, jacobian[MEDIUM])
    start[MEDIUM] = -total(np.nan_to_num(residual), clocked) / (total(clocked, clocked) + 1e-30)
    return start, dark


def fit_layered(problem: Layered, start: Array) -> tuple[Layered, Solution]:
    """Fit from a start, leaving out readings in a shadow."""
    start, dark = _timed(problem, start)
    problem = replace(problem, weight=np.where(dark, 0, problem.weight))
    return problem, minimise(problem, start)
