"""Fit a run of a catalogue's events together. Arrays are (station, event), nearest first."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from wadati.geometry.scalars import Array
from wadati.hypocentre import frame
from wadati.hypocentre.batch import layout_of, solve_uniform
from wadati.hypocentre.closed_form import Layout, Status
from wadati.hypocentre.layered import Layered, explore_depths, fit_layered
from wadati.hypocentre.mirrors import rival_depth
from wadati.hypocentre.outliers import drop_bad_readings, drop_bad_station, unchecked
from wadati.hypocentre.quality import Quality, assess, azimuthal_gap
from wadati.hypocentre.readings import Readings, nearest_first
from wadati.hypocentre.solver import DEPTH, MEDIUM, Problem, Solution, X, Y, minimise
from wadati.hypocentre.student import student
from wadati.hypocentre.uniform import constructed, uniform_problem

_BLOCK_VALUES = 60_000


@dataclass(frozen=True)
class Options:
    k: float | None
    vp: float | None
    model: Any
    error_s: float | None
    confidence: float
    robust: bool


def runs(readings: Readings) -> Iterator[range]:
    """Consecutive events that pad to arrays of a modest size."""
    counts, first = np.diff(readings.starts), 0
    while first < len(counts):
        widest = np.maximum.accumulate(np.maximum(counts[first : first + _BLOCK_VALUES], 4))
        size = max(1, int((widest * np.arange(1, len(widest) + 1) <= _BLOCK_VALUES).sum()))
        yield range(first, first + size)
        first += size


class Block:
    """Padded readings, on a map about each event's nearest station and later its epicentre."""

    def __init__(self, readings: Readings, events: range) -> None:
        self.readings, self.events = readings, events
        starts = readings.starts[events.start : events.stop + 1]
        self.faulty = np.array([event in readings.faults for event in events])
        counts = np.where(self.faulty, 0, np.diff(starts))
        place = np.arange(max(4, counts.max()))[:, None]
        self.present, self.rows = place < counts, starts[:-1] + place
        order = nearest_first(self.column("sp_s"), self.column("p_s"))
        self.rows = np.take_along_axis(self.rows, order, 0)
        self.sp_s, self.p_s, self.s_s = (self.column(name) for name in ("sp_s", "p_s", "s_s"))
        self.names = self.column("station", "")
        self.z = -self.column("elevation_m", 0) / 1e3
        self.weights = self.column("p_weight", 1), self.column("s_weight", 1)
        self.position = self.column("first", 0), self.column("second", 0)
        self.home = self.origin = self.position[0][0], self.position[1][0]
        self.home_x, self.home_y = self.x, self.y = self._map()

    def column(self, name: str, padding: Any = np.nan) -> Array:
        source = getattr(self.readings, name)
        values = np.full(self.rows.shape, padding, source.dtype)
        values[self.present] = source[self.rows[self.present]]
        return values

    def _map(self) -> tuple[Array, Array]:
        if not self.readings.geographic:
            return self.position
        x, y, at = np.zeros(self.rows.shape), np.zeros(self.rows.shape), np.nonzero(self.present)
        origin = [part[at[1]] for part in self.origin]
        x[at], y[at] = frame.to_local(origin, self.position[0][at], self.position[1][at])
        return x, y

    def recentre(self, unknowns: Array) -> Array:
        """Move each map's origin to the epicentre, where up is up and north is north."""
        if not self.readings.geographic:
            return unknowns
        near = np.hypot(unknowns[X], unknowns[Y]) < 5000
        shift = np.where(near, unknowns[:2], 0)
        self.origin = frame.to_geographic(self.origin, shift[X], shift[Y])
        self.x, self.y = self._map()
        return np.concatenate([unknowns[:2] - shift, unknowns[2:]])

    def _top(self, used: Array) -> Array:
        return np.nan_to_num(np.where(used, self.z, np.inf).min(axis=0), posinf=0)

    def _pair_weight(self) -> Array:
        p, s = self.weights
        return np.where(np.isnan(self.sp_s), 0, np.sqrt(2) * p * s / np.hypot(p, s))

    def uniform(self, k: float | None) -> Problem:
        place, weight = (self.x, self.y, self.z), self._pair_weight()
        if self.readings.geographic:
            place = frame.bend(self.origin[0], *place)
        deep = max(4, int((weight > 0).sum(axis=0).max()))
        x, y, z, sp, used = (part[:deep] for part in (*place, np.nan_to_num(self.sp_s), weight))
        return uniform_problem(x, y, z, sp, used, self._top(weight > 0), k)

    def layered(self, model: Any) -> Layered:
        paired = ~np.isnan(self.sp_s) & np.isnan(self.p_s + self.s_s)
        p_s = np.where(paired, np.nan, self.p_s)
        observed = np.concatenate([p_s, np.where(paired, self.sp_s, self.s_s)])
        weight = np.where(np.isnan(observed), 0, np.concatenate(self.weights))
        used, paired = weight > 0, np.concatenate([np.zeros_like(paired), paired])
        x, y, z = (np.tile(part, (2, 1)) for part in (self.x, self.y, self.z))
        scale = Layout(x, y, used.astype(float)).radius + 1e-3
        top, free = self._top(per_station(used, len(self.z))), (used & ~paired).any(axis=0) * 1.0
        return Layered(x, y, z, np.nan_to_num(observed), weight, top, scale, free, paired, model)


def per_station(mask: Array, stations: int) -> Array:
    """Whether any of a station's readings is set."""
    result = np.zeros((stations, mask.shape[1]), bool)
    for first in range(0, len(mask), stations):
        result[: len(mask) - first] |= mask[first : first + stations]
    return result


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
    other_depths_km: Array
    """(trial, event): depths that also fit within the errors, or NaN."""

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


def _fit_layered(block: Block, options: Options) -> tuple[Problem, Solution, Array, Array]:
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
    fitted: Problem
    fitted, fit = fit_layered(problem, start)
    ladder = explore_depths(fitted, fit)
    bad = np.zeros(problem.weight.shape, bool)

    def refit(trial: Problem, near: Array) -> tuple[Solution, Array]:
        near[DEPTH] = np.maximum(near[DEPTH], trial.top + 1e-3 * trial.scale)
        found = minimise(trial, near)
        return found, found.converged & (layout_of(trial).status(True) == Status.OK)

    if options.robust:
        fitted, bad = drop_bad_readings(fitted, fit, refit, options.error_s)
        bad |= drop_bad_station(fitted, fit, refit, options.error_s)[1]
    start = block.recentre(fit.unknowns)
    problem = block.layered(options.model)
    problem, fit = fit_layered(replace(problem, weight=problem.weight * ~bad), start)
    # A bad pick may have led the search for the right layer astray.
    if len(again := np.flatnonzero(bad.any(axis=0))):
        part = fit.take(again)
        ladder[..., again] = explore_depths(problem.take(again), part)
        fit.put(again, part)
    return problem, fit, bad, ladder


def fit_block(block: Block, options: Options) -> Fitted:
    """The best fits, and all that is needed to judge them."""
    uniform = options.model is None
    with np.errstate(all="ignore"):
        if uniform:
            problem, fit, bad = _fit_uniform(block, options)
        else:
            problem, fit, bad, ladder = _fit_layered(block, options)
        layout, used = layout_of(problem), per_station(problem.weight > 0, len(block.z))
        status = layout.status(options.k is not None or not uniform)
        few = (used.sum(axis=0) < 3) | (layout.count < 3 + problem.free)
        status = np.select([block.faulty, few], [Status.BAD_INPUT, Status.TOO_FEW_STATIONS], status)
        quality = assess(problem, fit, layout, status, options.error_s, uniform=uniform)
        blind = unchecked(problem, fit) & (quality.spare >= 2) & (quality.room_km > 0)
        if uniform:
            others = rival_depth(problem, fit, options.k, quality)[None]
        else:
            margin = student(quality.error_degrees, 1 - options.confidence) * quality.error_s
            others = np.where(ladder[1] < fit.misfit + margin**2, ladder[0], np.nan)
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
