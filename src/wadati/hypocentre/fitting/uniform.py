"""The best fit of S-P times in a uniform crust."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from wadati._core.types import Array
from wadati.hypocentre.constructions.closed_form import Layout, total
from wadati.hypocentre.fitting.mirror_images import mirror_pair
from wadati.hypocentre.fitting.solver import DEPTH, MEDIUM, Problem, Solution, improve, minimise

_USUAL_K = 8.0
"""Only ever a starting value."""


@dataclass
class Uniform(Problem):
    """S-P is the straight-line distance times the unknown 1/k."""

    def evaluate(self, unknowns: Array) -> tuple[Array, list[Array], Any]:
        east, north, slowness, depth = unknowns
        dx, dy, dz = east - self.x, north - self.y, depth - self.z
        distance = dx * dx
        distance += dy * dy
        distance += dz * dz
        distance += 1e-200
        np.sqrt(distance, out=distance)
        residual = distance * slowness
        residual -= self.observed
        slope = slowness / distance
        if self.weight.shape[1] > 1 or (self.weight != 1).any():
            for part in (residual, slope, distance):
                part *= self.weight
            bend = total(residual * self.weight, slope)
        else:
            bend = total(residual, slope)
        for part in (dx, dy, dz):
            part *= slope
        if not self.free.all():
            distance *= self.free
        # Near station level the depth derivative vanishes, and this term of Newton's method is
        # all the curvature there is.
        return residual, [dx, dy, distance, dz], np.maximum(bend, 0)


class _Distant(Uniform):
    """Puts the best 1/k into the unknowns before each evaluation.

    Far from the network, distance and k trade off along a curved valley that plain steps crawl in.
    """

    def evaluate(self, unknowns: Array) -> tuple[Array, list[Array], Any]:
        east, north, _, depth = unknowns
        reach = np.sqrt((east - self.x) ** 2 + (north - self.y) ** 2 + (depth - self.z) ** 2)
        reach *= self.weight
        unknowns[MEDIUM] = total(reach, self.weight * self.observed) / total(reach, reach)
        return super().evaluate(unknowns)


def uniform_problem(
    x: Array, y: Array, z: Array, sp_s: Array, weight: Array, top: Array, k: float | None
) -> Uniform:
    """``sp_s`` must be 0 where ``weight`` is."""
    used = weight > 0
    mean_sp = sp_s.sum(axis=0) / np.maximum(used.sum(axis=0), 1)
    aperture = np.hypot(
        *(np.where(used, a, -np.inf).max(0) - np.where(used, a, np.inf).min(0) for a in (x, y))
    )
    scale = k * mean_sp if k else np.nan_to_num(aperture, posinf=1) / 2 + 0 * mean_sp
    return Uniform(x, y, z, sp_s, weight, top, scale + 1e-30, np.array([float(k is None)]))


def _beneath_nearest(problem: Problem, k: float | None) -> Array:
    sp = np.where(problem.weight > 0, problem.observed, np.inf)
    nearest = sp.argmin(axis=0)[None]
    x, y, z, least = (
        np.take_along_axis(np.broadcast_to(part, sp.shape), nearest, 0)[0]
        for part in (problem.x, problem.y, problem.z, sp)
    )
    reach = np.hypot(problem.x - x, problem.y - y) * problem.weight
    speed = k or total(reach, reach) / total(reach, problem.observed * problem.weight)
    speed = np.where(speed > 0, speed, _USUAL_K) + 0 * x
    return np.array([x, y, 1 / speed, np.maximum(z, problem.top) + 0.7 * speed * least])


def constructed(problem: Problem, layout: Layout, k: float | None) -> Array:
    """The start of a fit: the construction from all the stations, wherever that makes sense."""
    x, y, depth2, k2 = layout.construct(problem.observed, k)
    level = total(problem.z, layout.used) / layout.count
    below = np.sqrt(np.maximum(depth2, (0.1 * problem.scale) ** 2))
    start = np.array([x, y, 1 / np.sqrt(k2), level + below])
    wild = np.flatnonzero(~(np.isfinite(start).all(axis=0) & (below < 10 * problem.scale)))
    start[:, wild] = _beneath_nearest(problem.take(wild), k)
    return start


def fit_uniform(problem: Problem, layout: Layout, k: float | None, error_s: Any) -> Solution:
    """Fit from the construction, and from other starts wherever that fit is in doubt."""
    best = minimise(problem, constructed(problem, layout, k))
    height = best.unknowns[DEPTH] - problem.top
    poor = best.misfit > (layout.count - 3) * (3 * error_s) ** 2
    doubt = np.flatnonzero(poor | ~best.converged | (height < 1e-3 * problem.scale))
    tries = [(doubt, _beneath_nearest(problem.take(doubt), k))]

    # Among hills, a source and its mirror image in the stations' plane may both be under the
    # summit, and each is a minimum.
    relief = np.where(layout.used > 0, problem.z, -np.inf).max(axis=0) - problem.top
    steep = relief > 0.2 * layout.radius
    hilly = np.flatnonzero(((height < 4 * relief) | steep) & (relief > 1e-3 * problem.scale))
    if len(hilly):
        part, rise = problem.take(hilly), np.broadcast_to(relief, height.shape)[hilly]
        for start, share in zip(mirror_pair(part, k), (2.5, 0.05), strict=True):
            plain = best.unknowns[:, hilly]
            plain[DEPTH] = part.top + share * rise
            possible = np.isfinite(start).all(axis=0) & (start[DEPTH] > part.top)
            tries.append((hilly, np.where(possible, start, plain)))
        start = best.unknowns[:, hilly]
        start[DEPTH] = part.top + 0.5 * rise
        tries.append((hilly, start))
    improve(problem, best, *tries)
    if k is None and len(slow := np.flatnonzero(~best.converged & (layout.count >= 4))):
        best.put(slow, minimise(_Distant(**vars(problem.take(slow))), best.unknowns[:, slow]))
    best.converged &= best.unknowns[MEDIUM] > 0
    return best
