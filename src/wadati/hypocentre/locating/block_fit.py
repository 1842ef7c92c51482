"""Fit a block of events, in a uniform crust or in a model."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from wadati._core.types import Array
from wadati.hypocentre.constructions.closed_form import Layout, Status
from wadati.hypocentre.fitting.block import Block, per_station
from wadati.hypocentre.fitting.layered import fit_layered
from wadati.hypocentre.fitting.mirror_images import rival_depth
from wadati.hypocentre.fitting.outliers import drop_bad_readings, drop_bad_station, unchecked
from wadati.hypocentre.fitting.solver import DEPTH, MEDIUM, Problem, Solution, X, Y, minimise
from wadati.hypocentre.fitting.uniform import constructed
from wadati.hypocentre.locating.locate_many import layout_of, solve_uniform
from wadati.hypocentre.uncertainty.depth_profile import OtherDepths, explore_depths, misfit_margins
from wadati.hypocentre.uncertainty.quality import Quality, assess, azimuthal_gap

DEEPEST_KM = 800
"""No earthquake on Earth has been deeper."""
_SAME_MISFIT = 0.25
"""Misfits that differ by less than this share of the margin are judged alike."""


@dataclass(frozen=True)
class Options:
    k: float | None
    vp: float | None
    model: Any
    error_s: float | None
    confidence: float
    robust: bool


@dataclass
class Fitted:
    problem: Problem
    unknowns: Array
    quality: Quality
    layout: Layout
    bad: Array
    dark: Array
    """Readings that no ray of the model reaches."""
    blind: Array
    """Readings that the others cannot check."""
    residuals_s: Array
    used: Array
    """Stations with a reading in the fit."""
    gap_deg: Array
    farthest_km: Array
    other_depths: OtherDepths

    @cached_property
    def flagged(self) -> Any:
        """Whether each event has a reading that is bad, dark or blind."""
        return (self.bad | self.dark | self.blind).any(axis=0).tolist()


def _fit_uniform(block: Block, options: Options) -> tuple[Problem, Solution, Array]:
    if block.readings.geographic:
        rough = block.uniform(options.k)
        block.recentre(minimise(rough, constructed(rough, layout_of(rough), options.k), 6).unknowns)
    problem, fit, bad = solve_uniform(
        block.uniform(options.k), options.k, options.error_s, options.robust
    )
    if block.readings.geographic:
        start = block.recentre(fit.unknowns)
        problem = replace(block.uniform(options.k), weight=problem.weight)
        start[DEPTH] = np.maximum(start[DEPTH], problem.top + 1e-6 * problem.scale)
        fit = minimise(problem, start)
    return problem, fit, bad


def _fit_layered(block: Block, options: Options) -> tuple[Problem, Solution, Array, OtherDepths]:
    plain, rough, _ = solve_uniform(block.uniform(None), None, None, False)
    guess = assess(
        plain, rough, layout_of(plain), layout_of(plain).status(False), None, uniform=True
    )
    problem = block.layered(options.model)
    # Without a construction, start under the nearest station, a little towards the others.
    middle = layout_of(problem).centre
    x, y = 0.8 * block.x[0] + 0.2 * middle[0], 0.8 * block.y[0] + 0.2 * middle[1]
    start = np.array([x, y, 0 * x, problem.top + np.minimum(0.3 * problem.scale, 15)])
    start = block.recentre(np.where(guess.status == Status.OK, rough.unknowns, start))
    problem = block.layered(options.model)
    start[DEPTH] = np.clip(start[DEPTH], problem.top + 0.05 * problem.scale, 700)
    problem, fit = fit_layered(problem, start)
    explored_from = fit.misfit.copy()
    others = explore_depths(problem, fit, options.error_s, options.confidence)
    bad = np.zeros(problem.weight.shape, bool)

    def refit(trial: Problem, near: Array) -> tuple[Solution, Array]:
        near[DEPTH] = np.maximum(near[DEPTH], trial.top + 1e-3 * trial.scale)
        found = minimise(trial, near)
        return found, found.converged & (layout_of(trial).status(True) == Status.OK)

    if options.robust:
        fitted, bad = drop_bad_readings(problem, fit, refit, options.error_s)
        bad |= drop_bad_station(fitted, fit, refit, options.error_s)[1]
    start = block.recentre(fit.unknowns)
    problem = block.layered(options.model)
    problem, fit = fit_layered(replace(problem, weight=problem.weight * ~bad), start)
    # Depths were judged against the first fit, which a bad pick or a lower minimum may have undone.
    margin = misfit_margins(problem, fit, options.error_s, options.confidence).interval
    changed = np.abs(fit.misfit - explored_from) > _SAME_MISFIT * margin
    if len(again := np.flatnonzero(bad.any(axis=0) | changed)):
        part = fit.take(again)
        found = explore_depths(problem.take(again), part, options.error_s, options.confidence)
        others.put(again, found)
        fit.put(again, part)
    return problem, fit, bad, others


def fit_block(block: Block, options: Options) -> Fitted:
    """The best fits, and all that is needed to judge them."""
    uniform = options.model is None
    with np.errstate(all="ignore"):
        if uniform:
            problem, fit, bad = _fit_uniform(block, options)
        else:
            problem, fit, bad, others = _fit_layered(block, options)
        layout, used = layout_of(problem), per_station(problem.weight > 0, len(block.z))
        status = layout.status(options.k is not None or not uniform)
        few = (used.sum(axis=0) < 3) | (layout.count < 3 + problem.free)
        status = np.select([block.faulty, few], [Status.BAD_INPUT, Status.TOO_FEW_STATIONS], status)
        quality = assess(problem, fit, layout, status, options.error_s, uniform=uniform)
        if block.readings.geographic:
            abyssal = (quality.status == Status.OK) & (fit.unknowns[DEPTH] > DEEPEST_KM)
            quality.status[abyssal] = Status.NO_COMMON_POINT
        blind = unchecked(problem, fit) & (quality.spare >= 2) & (quality.room_km > 0)
        if uniform:
            rival = rival_depth(problem, fit, options.k, quality)
            others = OtherDepths(np.array([rival, rival]), rival[None])
        unknowns = fit.unknowns
        unknowns[DEPTH] = problem.top + quality.room_km
        given = (block.uniform(options.k) if uniform else block.layered(options.model)).weight > 0
        residuals = -replace(problem, weight=given * 1.0).evaluate(unknowns)[0]
        if uniform:
            unknowns[MEDIUM] = options.k or 1 / unknowns[MEDIUM]
        dx, dy = block.x - unknowns[X], block.y - unknowns[Y]
        farthest = np.where(used, np.hypot(dx, dy), 0).max(axis=0)
        dark = given & ~bad & (problem.weight == 0)
        residuals = np.where(given, residuals, np.nan)
        gap = azimuthal_gap(dx, dy, used)
    return Fitted(
        problem, unknowns, quality, layout, bad, dark, blind, residuals, used, gap, farthest, others
    )
