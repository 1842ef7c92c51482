"""Turn scattered readings of first arrivals into a curve that can be inverted."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers
from wadati._core.notices import Notice
from wadati._core.types import FloatArray
from wadati.errors import InputError, UndeterminedError
from wadati.inversion.curves.base import ChangeOfVariable, TravelTimeCurve
from wadati.inversion.curves.readings import Readings, checked_readings
from wadati.inversion.curves.sampled import SampledCurve
from wadati.inversion.curves.stops import kink_warning
from wadati.inversion.fitting.concavity import first_stop
from wadati.inversion.fitting.noise import isolated_gaps, local_noise
from wadati.inversion.fitting.spline import Spline, fit_spline

_FEWEST_DISTANCES = 4
"""The noise is estimated from third differences, which take this many."""
_WIDE_GAP, _WIDE_ISOLATED_GAP = 0.2, 0.05
"""A gap of this fraction of the curve could hide a shadow zone; less, among dense readings."""
_GAP_RATIO, _ISOLATED_GAP_RATIO = 4, 5
"""It must also be this many times the median step, or its neighbours, to stand out from them."""
_ORIGIN_SCORE = 5
"""A time at the source that is this many times the noise is no error of reading."""
_LATE_ORIGIN = 8
"""An intercept of this many times the scatter is beyond the error of a short extrapolation."""
_FITTED_KINK_FALL = 0.04
"""A fall of slope by this fraction may be a kink. Smaller ones arise from noise."""
_RESOLVED = 150
"""A corner stands off a round bend by about fall × width / 40, so this is some four errors."""


class FittedCurve(SampledCurve):
    """A spline that remembers how it was fitted."""

    _readings: Readings
    _fit: "partial[TravelTimeCurve]"

    def _rescaled(self, to_new: ChangeOfVariable, to_old: ChangeOfVariable) -> TravelTimeCurve:
        """Fit again, since it is against the new distances that the curve must be concave."""
        distance, _ = to_new(self._readings.distance_km)
        return self._fit(distance, self._readings.time_s)


def fit_curve(
    distance_km: ArrayLike,
    time_s: ArrayLike,
    *,
    error_s: ArrayLike | None = None,
    free_origin: bool = False,
    seed: int = 0,
) -> TravelTimeCurve:
    """A smooth concave curve through first arrivals, from a precise table or from noisy readings.

    Smoothing is chosen from the readings, and outliers are set aside. If the readings step up or
    steepen beyond what their noise allows, the curve ends there and its profile says why.

    Parameters
    ----------
    distance_km : array_like
        Distances from a source on the surface, in km, in any order. At least four must differ.
    time_s : array_like
        The travel time at each, in s.
    error_s : array_like, optional
        Their standard errors, in s. Only the ratios count: the size comes from the scatter.
    free_origin : bool, default False
        Fit the origin time too. Otherwise the curve starts at time 0.
    seed : int, default 0
        Seed of the random curves behind the profile's confidence band.

    Returns
    -------
    TravelTimeCurve
        The curve, with the residuals and outliers in its ``readings``.

    Raises
    ------
    InputError
        If the times do not grow with distance, or do not start from 0 and the origin is not free.
    UndeterminedError
        If too few of the readings lie on a concave curve.

    Examples
    --------
    >>> distance = np.arange(10, 200, 10)
    >>> curve = fit_curve(distance, (20 * np.arcsinh(distance / 80)).round(2))
    >>> print(curve.slowness_s_km(60).round(3))
    0.2
    """
    distance, time = checked_readings(distance_km, time_s, _FEWEST_DISTANCES)
    errors = numbers(1 if error_s is None else error_s, "error_s")
    if errors.shape not in ((), time.shape) or (errors <= 0).any():
        raise InputError("error_s must be greater than 0: one number, or one for each reading.")
    errors = np.broadcast_to(errors / np.median(errors), time.shape)
    order = np.argsort(distance, kind="stable")
    noise = local_noise(distance[order], time[order], errors[order])
    _require_travel_times(distance[order], time[order], float(np.median(noise)), free_origin)
    if stop := first_stop(distance[order], time[order], noise):
        order = order[distance[order] <= stop.distance_km]
        if len(np.unique(np.r_[0, distance[order]])) <= _FEWEST_DISTANCES:
            raise UndeterminedError(
                f"Too few readings can be used, as the method fails at {stop.distance_km:.5g} km: "
                f"{stop.reason}."
            )
    spline = fit_spline(distance[order], time[order], errors[order], free_origin, seed)
    used = np.zeros(len(time), bool)
    used[order] = spline.used
    if len(np.unique(np.r_[0, distance[used]])) < _FEWEST_DISTANCES:
        raise UndeterminedError("The readings lie on no concave curve. Check their columns.")

    # Outliers at the far end must not carry the curve beyond the last good reading.
    end, knots = float(distance[used].max()), spline.best.distance
    knots = np.r_[knots[knots < end * (1 - 1e-9)], end]
    best, *draws = (SampledCurve(*r)._first_arrival(knots) for r in (spline.best, *spline.draws))
    curve = FittedCurve(knots, *best)
    curve._fit = partial(fit_curve, error_s=errors, free_origin=free_origin, seed=seed)
    # A random curve may level off, but a slope of 0 would be an infinite speed.
    curve._draws = tuple(SampledCurve(knots, t, p.clip(1e-3 * p[0] + 1e-12)) for t, p in draws)
    residual, inside = np.full(len(time), np.nan), distance <= end
    residual[inside] = time[inside] - curve.time_s(distance[inside])
    curve._readings = Readings(distance, time, residual, used, spline.scatter)
    curve._stop = stop and stop._replace(distance_km=end)
    curve._warnings = tuple(_warnings(distance[order], time[order], spline, free_origin))
    return curve


def _require_travel_times(
    distance: FloatArray, time: FloatArray, noise: float, free_origin: bool
) -> None:
    half = len(time) // 2
    if np.median(time[half:]) <= np.median(time[:half]):
        raise InputError("The times do not grow with distance. Check their column and its sign.")
    at_source = float(np.median(time[distance == 0])) if distance[0] == 0 else 0
    nearest, slack = np.median(time[:3]), _ORIGIN_SCORE * noise
    # No ground near a surface is ten times slower than that under the whole spread.
    late = nearest - slack > 10 * distance[2] * np.ptp(time) / np.ptp(distance)
    if not free_origin and (abs(at_source) > slack or late or nearest < -slack):
        raise InputError(
            f"The time at {distance[0]:g} km is {time[0]:g} s, but the curve of a surface source "
            "starts from 0. If the origin time is unknown, fit it with free_origin=True "
            "(--free-origin). The curve of a buried source must first be reduced to its depth."
        )


def _warnings(x: FloatArray, t: FloatArray, spline: Spline, free_origin: bool) -> Iterator[Notice]:
    """What was assumed in fitting sorted distances and times."""
    if not free_origin and (doubt := _doubt_of_origin(x, t, spline)):
        remedy = "If the origin time is uncertain, fit it with free_origin=True (--free-origin)."
        yield Notice(f"The nearest readings {doubt}. {remedy}", "origin-time")
    if len(outliers := x[~spline.used]):
        listed = ", ".join(f"{at:.5g}" for at in outliers[:8]) + " ..." * (len(outliers) > 8)
        text = f"{len(outliers)} reading(s) were set aside as outliers, at {listed} km."
        yield Notice(text, "outlier")
    edges = np.unique(np.r_[0, x])
    gaps, isolated = np.diff(edges), isolated_gaps(edges, _ISOLATED_GAP_RATIO)
    wide = (gaps > _WIDE_GAP * edges[-1]) & (gaps > _GAP_RATIO * np.median(gaps))
    wide[isolated] |= (isolated > 0) & (gaps[isolated] > _WIDE_ISOLATED_GAP * edges[-1])
    for at in np.flatnonzero(wide):
        text = (
            f"There are no readings from {edges[at]:.5g} to {edges[at + 1]:.5g} km. Depths beyond "
            "assume that the curve is smooth there, and are wrong if the gap is a shadow."
        )
        yield Notice(text, "gap")
    if kink := _kink(x, spline):
        yield kink


def _doubt_of_origin(distance: FloatArray, time: FloatArray, spline: Spline) -> str:
    """How the nearest readings fail to point back to time 0, as when all are shifted."""
    distance, time, used = distance[distance > 0], time[distance > 0], spline.used[distance > 0]
    fitted = np.interp(distance, spline.best.distance, spline.best.time)
    if not used[:3].any() and (time < fitted)[:3].all():
        return "are too early for a curve that starts from time 0"
    near = distance <= max(2 * distance[0], np.unique(distance)[2])
    slope, intercept = np.polyfit(distance[near], time[near], 1)
    if intercept > max(slope * distance[0], _LATE_ORIGIN * spline.scatter):
        return (
            f"point back to {intercept:.2g} s at distance 0, which was taken for slow ground at "
            "the surface"
        )
    return ""


def _kink(distance: FloatArray, spline: Spline) -> Notice | None:
    """A warning of a fall of slope that dwarfs those over like stretches before and after it."""
    knots = spline.best.distance
    start = knots[4:]
    for ratio in (1.1, 1.3, 1.7):
        slope = np.interp(start * ratio ** np.arange(-1, 3)[:, None], knots, spline.best.slowness)
        before, fall, after = -np.diff(slope, axis=0)
        abrupt = (fall > _FITTED_KINK_FALL * slope[1]) & (fall > 2 * (before + after))
        # Enough precise readings within the stretch show that it is round, and no corner.
        width = start * (ratio - 1)
        inside = np.searchsorted(distance, start + width) - np.searchsorted(distance, start)
        unresolved = fall * width * np.sqrt(inside) < _RESOLVED * spline.scatter
        abrupt &= ((inside < 6) | unresolved | (ratio < 1.2)) & (start * ratio**2 < knots[-1])
        if abrupt.any():
            at = np.argmax(fall * abrupt)
            return kink_warning(float(f"{start[at] * ratio**0.5:.2g}"), *slope[1:3, at])
    return None
