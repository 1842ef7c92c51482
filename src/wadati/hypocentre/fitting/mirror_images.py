"""The two sources that fit stations at different heights: one each side of their plane."""

from dataclasses import replace

import numpy as np

from wadati._core.types import Array
from wadati.hypocentre.constructions.closed_form import Layout, Status, total
from wadati.hypocentre.fitting.solver import DEPTH, Problem, Solution, minimise
from wadati.hypocentre.uncertainty.quality import Quality


def mirror_pair(problem: Problem, k: float | None) -> tuple[Array, Array]:
    """Starts from the construction in space, the deeper first. Exact for exact times.

    At any one depth, the squared distances are linear in x, y, k² and the source's squared
    distance from the network's centre. For the last to agree with the rest, depth must solve a
    quadratic.
    """
    used = np.broadcast_to(problem.weight > 0, problem.observed.shape) * 1.0
    layout, square = Layout(problem.x, problem.y, used), problem.observed**2 * used
    level = total(problem.z, used) / layout.count
    z = (problem.z - level) * used

    def split(values: Array) -> tuple[Array, Array]:
        """The mean and the gradient of the best plane, and what it leaves."""
        mean, (east, north) = values.sum(axis=0) / layout.count, layout.slope(values)
        rest = values - mean * used - east * layout.x - north * layout.y
        return np.array([mean, east, north]), rest

    timed, timed_rest = split(square)
    lines = []  # The part that is constant, and the part that grows with depth.
    for values, given in ((layout.x**2 + layout.y**2 + z**2, (k or 0) ** 2), (-2 * z, 0)):
        plane, rest = split(values)
        k2 = given + 0 * level if k else total(rest, timed_rest) / total(timed_rest, timed_rest)
        mean, east, north = plane - k2 * timed
        lines.append(np.array([east / 2, north / 2, k2, mean]))
    fixed, growth = lines
    a = 1 + growth[0] ** 2 + growth[1] ** 2
    middle = -(fixed[0] * growth[0] + fixed[1] * growth[1] + growth[3] / 2) / a
    half = np.sqrt(np.maximum(middle**2 - (fixed[0] ** 2 + fixed[1] ** 2 + fixed[3]) / a, 0))

    def start(depth: Array) -> Array:
        x, y, k2, _ = fixed + depth * growth
        return np.array([x + layout.centre[0], y + layout.centre[1], k2**-0.5, level + depth])

    return start(middle + half), start(middle - half)


def rival_depth(problem: Problem, fit: Solution, k: float | None, quality: Quality) -> Array:
    """The depth of another source that fits within two reading errors, or NaN.

    It is sought where no reading is spare, among hills, and above a network that is all below sea
    level.
    """
    found = np.full(len(quality.status), np.nan)
    lowest = np.where(problem.weight > 0, problem.z, -np.inf).max(axis=0)
    among = quality.room_km < 2 * (lowest - problem.top)
    events = np.flatnonzero(
        (quality.status == Status.OK) & ((quality.spare == 0) | (problem.top > 0) | among)
    )
    if not len(events):
        return found
    part, best = problem.take(events), fit.take(events)
    part = replace(part, top=np.minimum(part.top, 0))
    slack = (2 * quality.error_s[events] + 1e-5 * part.observed.max(axis=0)) ** 2
    for start in mirror_pair(part, k):
        start[:, ~(start[DEPTH] > part.top)] = np.nan
        other = minimise(part, start, 30)
        apart = np.abs(other.unknowns[DEPTH] - best.unknowns[DEPTH]) > 0.02 * part.scale
        equal = other.converged & apart & (other.misfit < best.misfit + slack)
        found[events[equal]] = other.unknowns[DEPTH, equal]
    return found
