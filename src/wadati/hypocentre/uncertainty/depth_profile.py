"""The least misfit at each depth in a model: other minima, and the range of depths that fit.

Layers put kinks in the misfit. A fit can rest on the wrong side of one, and linear theory at the
best fit knows nothing of what lies beyond. So depth is sampled from the surface down, more closely
wherever the misfit may be low. The samples of all events are held in one row.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from wadati._core.student_t import normal_quantile, t_quantile
from wadati._core.types import Array
from wadati.hypocentre.fitting.layered import Layered
from wadati.hypocentre.fitting.solver import DEPTH, Solution, X, Y, improve, level_step, minimise
from wadati.hypocentre.uncertainty.quality import reading_error, working_error

MOST_RIVALS = 3
"""No more second minima than this are named; the range of depths holds them all."""

_FIRST_SAMPLES = 14
_CRUST_KM, _DEEPEST_KM = 45, 750
_EVEN_KM = 5
"""The first samples are about evenly spaced above this depth, and ever wider apart below."""
_MOST_INTERFACES = 12
"""A model with more jumps than this in reach stands for a gradient, whose kinks are slight."""
_RESOLUTION_KM = 0.5
"""Depths closer than this count as one: no 1-D model is good enough to tell them apart."""
_RESOLUTION_SHARE = 0.02
"""In a small network, this share of its radius takes the place of that length."""
_SPACING = 0.15
"""Where the misfit is low, samples are this share of their distance from the best fit apart.

Above a deep fit, their own depth takes the place of that distance: the layers there are thinner.
"""
_SEARCHED_MARGINS = 3
"""A gap is searched if its misfit may be within this many margins, since a kink can hide more."""
_MOST_ROUNDS, _MOST_STEPS = 8, 5
_LINEAR_STEP = 0.01
"""Over a move of the epicentre by this share of the network's radius, times are linear."""
_RIDGE = 0.25
"""The share of the margin by which a ridge must stand above a second minimum.

At 95% that is one error squared. Noise alone makes lower ripples in the floor of one valley.
"""
_ENOUGH_SPARE = 3
"""With fewer spare readings, a small misfit may be luck, and must not rule out a second minimum."""
_TIE = 1e-4
"""A minimum that is lower by less than this share of the margin does not replace the fit."""


@dataclass
class OtherDepths:
    """The depths, besides that of the best fit, that fit within the errors. NaN is none."""

    range_km: Array
    """(2, event): the least and the greatest."""
    rivals_km: Array
    """(rival, event): the separate minima among them, the best first."""

    def put(self, events: Array, other: "OtherDepths") -> None:
        self.range_km[:, events], self.rivals_km[:, events] = other.range_km, other.rivals_km


class Margins(NamedTuple):
    """By how much each event's misfit may exceed its least, in s²."""

    interval: Array
    """At a depth in the confidence interval."""
    rival: Array
    """At a second minimum. It is no less than ``interval``."""


class _Samples(NamedTuple):
    """The best source at each of some depths. Near one, misfit is a parabola in depth."""

    event: Array
    source: Array
    misfit: Array
    slope: Array
    curvature: Array

    @property
    def depth(self) -> Array:
        return self.source[DEPTH]

    def take(self, index: Array | slice) -> "_Samples":
        return _Samples._make(part[..., index] for part in self)

    def joined(self, other: "_Samples") -> "_Samples":
        """Both sets, in order of event and then of depth."""
        both = _Samples._make(np.concatenate(p, axis=-1) for p in zip(self, other, strict=True))
        return both.take(np.lexsort((both.depth, both.event)))

    def lowest(self, least_km: Array, greatest_km: Array) -> tuple[Array, Array]:
        """The depth between two at which each parabola is lowest, and its misfit there."""
        depth = np.clip(self.depth - self.slope / (2 * self.curvature), least_km, greatest_km)
        down = depth - self.depth
        return depth, self.misfit + down * (self.slope + down * self.curvature)


def _fits_as_samples(events: Array, fits: Solution) -> _Samples:
    """Finished fits, which have no lower misfit beside them."""
    misfit, zeros = np.nan_to_num(fits.misfit, nan=np.inf), np.zeros(len(events))
    return _Samples(events, fits.unknowns.copy(), misfit, zeros, zeros + 1)


def _sample(problem: Layered, events: Array, starts: Array, searched: Array) -> _Samples:
    """Fit with depth held. A fit whose misfit is plainly over ``searched`` is left rough."""
    found = _Samples(events, starts.copy(), *np.full((3, len(events)), np.inf))
    size = max(1, problem.chunk_values // len(problem.observed))
    for first in range(0, len(events), size):
        going = np.arange(first, min(first + size, len(events)))
        for _ in range(_MOST_STEPS):
            owner = events[going]
            step = level_step(problem.take(owner), found.source[:, going])
            found.source[:, going] += np.nan_to_num(step.move)
            found.slope[going], found.curvature[going] = step.depth_slope, step.depth_curvature
            done = np.hypot(step.move[X], step.move[Y]) < _LINEAR_STEP * problem.scale[owner]
            done |= step.after - searched[owner] > step.before - step.after
            # Until the steps are short, only a misfit that was measured can be trusted.
            measured = np.fmin(found.misfit[going], step.before)
            found.misfit[going] = np.where(done, step.after, measured)
            going = going[~done & np.isfinite(step.after)]
            if not len(going):
                break
    return found


def _first_depths(problem: Layered, best: Solution) -> tuple[Array, Array]:
    """Events, and for each a start at a depth: a widening series, and each side of interfaces."""
    distance = np.hypot(problem.x - best.unknowns[X], problem.y - best.unknowns[Y])
    farthest = np.where(problem.weight > 0, distance, 0).max(axis=0)
    # Far below a network the times change steadily with depth, and have no further minimum.
    span = 2 * np.fmax(best.unknowns[DEPTH] - problem.top, farthest)
    span = np.clip(span, np.minimum(_CRUST_KM, 3 * problem.scale), _DEEPEST_KM)
    even = np.minimum(_EVEN_KM, span / 10)
    shares = np.linspace(1e-3, 1, _FIRST_SAMPLES)[:, None]
    series = problem.top + even * ((1 + span / even) ** shares - 1)
    jumps = problem.model.discontinuities_km[:, None]
    inside = (jumps > series[0]) & (jumps < series[-1])
    jumps = np.where(inside & (inside.sum(axis=0) <= _MOST_INTERFACES), jumps, np.nan)
    depths = np.concatenate([series, jumps - 1e-3 * even, jumps + 1e-3 * even])
    row, events = np.nonzero(depths > problem.top)
    starts = best.unknowns[:, events]
    starts[DEPTH] = depths[row, events]
    return events, starts


def _resolution_km(problem: Layered) -> Array:
    return np.minimum(_RESOLUTION_KM, _RESOLUTION_SHARE * problem.scale)


def _next_depths(
    samples: _Samples, best: Solution, margin: Array, resolution_km: Array
) -> tuple[Array, Array]:
    """Events, and for each a start in a gap between samples that needs a closer look."""
    gaps = np.flatnonzero(np.diff(samples.event) == 0)
    upper, lower = samples.take(gaps), samples.take(gaps + 1)
    event, width = upper.event, lower.depth - upper.depth
    above, below = (end.lowest(upper.depth, lower.depth) for end in (upper, lower))
    dip_km, dip = np.where(np.nan_to_num(below[1], nan=np.inf) > above[1], above, below)
    least, margin, resolution_km = best.misfit[event], margin[event], resolution_km[event]
    away = np.abs(upper.depth + width / 2 - best.unknowns[DEPTH, event])
    away = np.minimum(away, np.abs(upper.depth) + _EVEN_KM)
    coarse = width > np.maximum(_SPACING * away, resolution_km)
    coarse &= dip < least + _SEARCHED_MARGINS * margin
    # With precise times, a whole valley can lie between two samples that are close together.
    hidden = (dip < least + margin) & (np.minimum(upper.misfit, lower.misfit) > least + margin)
    share = np.where(hidden, np.clip((dip_km - upper.depth) / width, 0.02, 0.98), 0.5)
    starts = upper.source + share * (lower.source - upper.source)
    return event[coarse | hidden], starts[:, coarse | hidden]


def _minima(samples: _Samples, ceiling: Array) -> _Samples:
    """The samples that are lower than their neighbours, and than their event's ``ceiling``."""
    apart, misfit = np.diff(samples.event) != 0, samples.misfit
    lowest = np.r_[True, apart | (misfit[1:] < misfit[:-1])]
    lowest &= np.r_[apart | (misfit[:-1] <= misfit[1:]), True]
    return samples.take(lowest & (misfit < ceiling[samples.event]))


def _rivals(samples: _Samples, best: Solution, margins: Margins, resolution_km: float) -> Array:
    """Depths of one event's minima that a ridge parts from the best fit and from all lower ones."""
    event, depth = samples.event[0], samples.depth
    excess = samples.misfit - best.misfit[event]
    interval, rival = margins.interval[event], margins.rival[event]
    ridge = excess + _RIDGE * np.where(excess < interval, interval, rival)
    kept = [int(np.abs(depth - best.unknowns[DEPTH, event]).argmin())]
    for at in np.argsort(excess)[: np.count_nonzero(excess < rival)].tolist():
        if all(
            abs(depth[at] - depth[other]) > resolution_km
            and excess[min(at, other) : max(at, other) + 1].max() > ridge[at]
            for other in kept
        ):
            kept.append(at)
    return depth[kept[1 : 1 + MOST_RIVALS]]


def _summary(
    samples: _Samples, best: Solution, margins: Margins, resolution_km: Array
) -> OtherDepths:
    count = len(best.misfit)
    found = OtherDepths(np.full((2, count), np.nan), np.full((MOST_RIVALS, count), np.nan))
    fitting = samples.take(samples.misfit < (best.misfit + margins.interval)[samples.event])
    np.fmin.at(found.range_km[0], fitting.event, fitting.depth)
    np.fmax.at(found.range_km[1], fitting.event, fitting.depth)
    ceiling = best.misfit + margins.rival
    several = np.bincount(_minima(samples, ceiling).event, minlength=count) > 1
    for event in np.flatnonzero(several).tolist():
        own = samples.take(slice(*np.searchsorted(samples.event, [event, event + 1])))
        depths = _rivals(own, best, margins, resolution_km[event])
        found.rivals_km[: len(depths), event] = depths
    return found


def misfit_margins(
    problem: Layered, fit: Solution, error_s: float | None, confidence: float
) -> Margins:
    """How much worse than these fits another may be, and still be within the errors."""
    spare, error, degrees = reading_error(problem, fit, error_s)
    interval = (t_quantile(confidence, degrees) * error) ** 2
    usual = (normal_quantile(confidence) * working_error(problem, error_s)) ** 2
    return Margins(interval, np.where(spare < _ENOUGH_SPARE, np.fmax(interval, usual), interval))


def explore_depths(
    problem: Layered, best: Solution, error_s: float | None, confidence: float
) -> OtherDepths:
    """Move ``best`` to the lowest minimum in depth, and give the other depths that fit too."""
    margins, resolution_km = (
        misfit_margins(problem, best, error_s, confidence),
        _resolution_km(problem),
    )
    searched = best.misfit + _SEARCHED_MARGINS * margins.rival
    samples = _fits_as_samples(np.arange(len(best.misfit)), best)
    events, starts = _first_depths(problem, best)
    for _ in range(_MOST_ROUNDS):
        samples = samples.joined(_sample(problem, events, starts, searched))
        events, starts = _next_depths(samples, best, margins.rival, resolution_km)
        if not len(events):
            break

    low = _minima(samples, np.nan_to_num(best.misfit + margins.rival, nan=np.inf))
    low = low.take((low.depth != best.unknowns[DEPTH, low.event]) | ~best.converged[low.event])
    if len(low.event):
        minima = _fits_as_samples(low.event, minimise(problem.take(low.event), low.source))
        samples = samples.joined(minima)
        order = np.argsort(minima.misfit, kind="stable")
        lowest = minima.take(order[np.unique(minima.event[order], return_index=True)[1]])
        to_beat = np.where(best.converged, best.misfit - _TIE * margins.interval, np.inf)
        tied = lowest.misfit > to_beat[lowest.event]
        improve(problem, best, (lowest.event[~tied], lowest.source[:, ~tied]))
    margins = misfit_margins(problem, best, error_s, confidence)
    return _summary(samples, best, margins, resolution_km)
