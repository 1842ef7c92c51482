"""Locate up to millions of events that share one network."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import positive
from wadati._core.types import Array
from wadati.errors import InputError
from wadati.hypocentre.constructions.closed_form import STATUS_WORDS, Layout, Status
from wadati.hypocentre.fitting.outliers import drop_bad_readings
from wadati.hypocentre.fitting.solver import DEPTH, MEDIUM, Problem, Solution, X, Y
from wadati.hypocentre.fitting.uniform import fit_uniform, uniform_problem
from wadati.hypocentre.uncertainty.quality import Quality, assess, azimuthal_gap, working_error

_BLOCK_VALUES = 240_000
_ABSURD_K = 1e9


def layout_of(problem: Problem) -> Layout:
    return Layout(problem.x, problem.y, (problem.weight > 0).astype(float))


def solve_uniform(
    problem: Problem, k: float | None, error_s: float | None, robust: bool
) -> tuple[Problem, Solution, Array]:
    """Fit S-P times. Give the problem less its bad readings, the fit, and the bad readings."""

    def refit(trial: Problem, _: Array) -> tuple[Solution, Array]:
        layout = layout_of(trial)
        found = fit_uniform(trial, layout, k, working_error(trial, error_s))
        return found, found.converged & (layout.status(k is not None) == Status.OK)

    fit = fit_uniform(problem, layout_of(problem), k, working_error(problem, error_s))
    if not robust:
        return problem, fit, np.zeros(problem.observed.shape, bool)
    problem, bad = drop_bad_readings(problem, fit, refit, error_s)
    return problem, fit, bad


@dataclass(frozen=True, eq=False)
class Fits:
    """Best fits, with one value of each array for each event. NaN wherever ``ok`` is false."""

    x_km: Array
    y_km: Array
    depth_km: Array
    k_km_s: Array
    ok: Array
    bad_picks: Array
    """(event, station): the readings that were given no weight."""
    _quality: Quality = field(repr=False)
    _stations: Array = field(repr=False)
    _used: Array = field(repr=False)

    def _known(self, values: Array) -> Array:
        return np.where(self.ok, values, np.nan)

    @cached_property
    def status(self) -> Array:
        """``ok``, or the reason why not."""
        return STATUS_WORDS[self._quality.status]

    @property
    def rms_s(self) -> Array:
        """The root mean square residual."""
        return self._known(self._quality.rms_s)

    def _error(self, entry: int) -> Array:
        return self._known(self._quality.standard_errors(self.k_km_s)[entry])

    @property
    def x_error_km(self) -> Array:
        """The standard error of x."""
        return self._error(0)

    @property
    def y_error_km(self) -> Array:
        """The standard error of y."""
        return self._error(1)

    @property
    def depth_error_km(self) -> Array:
        """The standard error of depth; infinite for a fit that is held at the surface."""
        return self._error(2)

    @property
    def k_error_km_s(self) -> Array:
        """The standard error of k; 0 if it was given."""
        return self._error(3)

    @property
    def gap_deg(self) -> Array:
        """The azimuthal gap. Over 180, the epicentre is outside the network."""
        x, y = self._stations[:2, :, None]
        return azimuthal_gap(x - self.x_km, y - self.y_km, self._used.T)

    def ellipses(self, confidence: float = 0.95) -> Array:
        """(event, 3): the confidence ellipse's semi-axes in km and azimuth in degrees."""
        with np.errstate(all="ignore"):
            return self._known(np.array(self._quality.ellipse(confidence))).T

    def depth_intervals(self, confidence: float = 0.95) -> Array:
        """(event, 2): the confidence interval of depth in km."""
        with np.errstate(all="ignore"):
            up, down = self._quality.depth_margins(confidence)
        return np.c_[self.depth_km - up, self.depth_km + down]


def _checked(stations_km: ArrayLike, sp_s: ArrayLike) -> tuple[Array, Array]:
    try:
        stations, times = np.asarray(stations_km, float), np.atleast_2d(np.asarray(sp_s, float))
    except (TypeError, ValueError) as error:
        raise InputError(f"stations_km and sp_s must be arrays of numbers: {error}.") from None
    if stations.ndim != 2 or stations.shape[1] not in (2, 3) or not len(stations):
        raise InputError(f"stations_km has shape {stations.shape}, but must be (m, 2) or (m, 3).")
    if not np.isfinite(stations).all():
        raise InputError("stations_km holds NaN or infinity. Give every station a position.")
    if times.ndim != 2 or times.shape[1] != len(stations):
        raise InputError(
            f"sp_s has shape {times.shape}, but must be (n, {len(stations)}): a row for each event "
            "and a column for each station."
        )
    return np.pad(stations, ((0, 0), (0, 3 - stations.shape[1]))).T, times


def locate_many(
    stations_km: ArrayLike,
    sp_s: ArrayLike,
    k: float | None = None,
    *,
    error_s: float | None = None,
    robust: bool = False,
) -> Fits:
    """Construct and fit many events. No row raises: each has a status.

    ``stations_km`` is (m, 2), or (m, 3) with depth. ``sp_s`` is (n, m), with NaN where a station
    did not observe. ``k`` is found for each event unless given. ``error_s`` is the standard error
    of one S-P time, and is otherwise estimated. ``robust`` finds and drops bad readings.

    >>> stations = [(0, 0), (40, 0), (40, 30), (0, 30)]
    >>> fit = locate_many(stations, [[2.2535, 3.8831, 4.5501, 3.2716]], k=8)
    >>> print(fit.x_km.round(2), fit.y_km.round(2), fit.depth_km.round(2), fit.status)
    [12.] [9.] [10.] ['ok']
    """
    stations, times = _checked(stations_km, sp_s)
    k, error_s = checked_options(k, error_s)
    size = max(1, _BLOCK_VALUES // times.shape[1])
    columns: list[Array] = []
    for first in range(0, max(len(times), 1), size):
        parts = _locate_block(stations, times[first : first + size], k, error_s, robust)
        columns = columns or [np.empty((*p.shape[:-1], len(times)), p.dtype) for p in parts]
        for column, part in zip(columns, parts, strict=True):
            column[..., first : first + size] = part
    place, used, bad, *judged = columns
    quality = Quality(*judged)
    ok = quality.status == Status.OK
    place[:, ~ok] = np.nan
    return Fits(
        place[X], place[Y], place[DEPTH], place[MEDIUM], ok, bad.T, quality, stations, used.T
    )


def checked_options(k: float | None, error_s: float | None) -> tuple[float | None, float | None]:
    if k is not None and float(positive(k, "k")) > _ABSURD_K:
        raise InputError(f"k is {k:g}, but must be in km/s: about 8 in the crust.")
    return (
        None if k is None else float(positive(k, "k")),
        None if error_s is None else float(positive(error_s, "The pick error")),
    )


def _locate_block(
    stations: Array, times: Array, k: float | None, error_s: float | None, robust: bool
) -> tuple[Array, ...]:
    sp = np.ascontiguousarray(times.T)
    read = (sp > 0) & (sp < np.inf)
    if read.all() and len(times):
        weight, invalid = np.ones((len(sp), 1)), np.zeros(1, bool)
    else:
        weight, invalid = read.astype(float), (~read & ~np.isnan(sp)).any(axis=0)
        sp = np.where(read, sp, 0)
    x, y, z = stations[:, :, None]
    top = np.where(weight > 0, z, z.max()).min(axis=0)
    with np.errstate(all="ignore"):
        problem, fit, bad = solve_uniform(
            uniform_problem(x, y, z, sp, weight, top, k), k, error_s, robust
        )
        layout = layout_of(problem)
        status = np.where(invalid, Status.BAD_INPUT, layout.status(k is not None))
        quality = assess(problem, fit, layout, status, error_s, uniform=True)
        fit.unknowns[MEDIUM] = k or 1 / fit.unknowns[MEDIUM]
    fit.unknowns[DEPTH] = top + quality.room_km
    return fit.unknowns, read & ~bad, bad, *vars(quality).values()


def network_of(fits: Fits) -> Array:
    """x and y in km of the stations, as (station, axis)."""
    return fits._stations[:2].T
