"""Turn scattered readings into a curve that can be inverted."""

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers
from wadati._core.types import Array
from wadati.errors import InputError, UndeterminedError
from wadati.inversion import curve as faults
from wadati.inversion.concavity import concave_until, holes, scatter
from wadati.inversion.curve import Readings, Rescale, Stop, TravelTimeCurve, paired
from wadati.inversion.sampled import SampledCurve
from wadati.inversion.spline import Spline, fit_spline

_FEWEST = 4
_WIDE_GAP, _PLAIN_GAP = 0.2, 0.05
_KINK = 0.04
_RESOLVED = 150
"""A corner stands off a round bend by about fall × width / 40, so this is some four errors."""


class FittedCurve(SampledCurve):
    """A spline that remembers how it was fitted."""

    _errors: Array
    _free_origin: bool
    _seed: int

    def _rescaled(self, inward: Rescale, outward: Rescale) -> TravelTimeCurve:
        """Fit again, since it is against the new distances that the curve must be concave."""
        assert self.readings is not None
        distance, time = inward(self.readings.distance_km)[0], self.readings.time_s
        return fit_curve(
            distance, time, error_s=self._errors, free_origin=self._free_origin, seed=self._seed
        )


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

    Args:
        distance_km, time_s: Readings from a source on the surface, in any order.
        error_s: Their standard errors. Only the ratios count: the size comes from the scatter.
        free_origin: Fit the origin time too. Otherwise the curve starts at time 0.
        seed: Seed of the random curves behind the profile's confidence band.

    >>> distance = np.arange(10, 200, 10)
    >>> curve = fit_curve(distance, (20 * np.arcsinh(distance / 80)).round(2))
    >>> print(curve.slowness_s_km(60).round(3))
    0.2
    """
    distance, time = paired(distance_km, time_s, _FEWEST)
    errors = numbers(1 if error_s is None else error_s, "error_s")
    if errors.shape not in ((), time.shape) or (errors <= 0).any():
        raise InputError("error_s must be greater than 0: one number, or one for each reading.")
    errors = np.broadcast_to(errors / np.median(errors), time.shape)
    order = np.argsort(distance, kind="stable")
    rows = distance[order], time[order], scatter(distance[order], time[order], errors[order])
    _require_travel_times(*rows, free_origin)
    stop = _stop(*rows)
    if stop is not None:
        order = order[distance[order] <= stop.distance_km]
        if len(np.unique(np.r_[0, distance[order]])) <= _FEWEST:
            raise UndeterminedError(
                f"Too few readings can be used, as the method fails at {stop.distance_km:.5g} km: "
                f"{stop.reason}."
            )
    spline = fit_spline(distance[order], time[order], errors[order], free_origin, seed)
    used = np.zeros(len(time), bool)
    used[order] = spline.used
    if len(np.unique(np.r_[0, distance[used]])) < _FEWEST:
        raise UndeterminedError("The readings lie on no concave curve. Check their columns.")

    # Outliers at the far end must not carry the curve beyond the last good reading.
    knots = np.r_[
        spline.knots[spline.knots < distance[used].max() * (1 - 1e-9)], distance[used].max()
    ]
    fits = zip(spline.times, spline.slopes, strict=True)
    best, *draws = (SampledCurve(spline.knots, *row)._first(knots) for row in fits)
    curve = FittedCurve(knots, *best)
    curve._errors, curve._free_origin, curve._seed = errors, free_origin, seed
    curve._draws = tuple(SampledCurve(knots, *draw) for draw in draws)
    residual, inside = np.full(len(time), np.nan), distance <= curve.end_km
    residual[inside] = time[inside] - curve.time_s(distance[inside])
    curve._readings = Readings(distance, time, residual, used, spline.scatter)
    curve._stop = stop and stop._replace(distance_km=curve.end_km)
    origin = [] if free_origin else _origin_note(distance[order], time[order], spline)
    curve._notes = (*origin, *_notes(distance[order], spline))
    return curve


def _require_travel_times(distance: Array, time: Array, noises: Array, free_origin: bool) -> None:
    half = len(time) // 2
    if np.median(time[half:]) <= np.median(time[:half]):
        raise InputError("The times do not grow with distance. Check their column and its sign.")
    if free_origin:
        return
    noise = 5 * float(np.median(noises))
    at_source = float(np.median(time[distance == 0])) if distance[0] == 0 else 0
    # No ground near a surface is ten times slower than that under the whole spread.
    late = np.median(time[:3]) - noise > 10 * distance[2] * np.ptp(time) / np.ptp(distance)
    if abs(at_source) > noise or late or np.median(time[:3]) < -noise:
        raise InputError(
            f"The time at {distance[0]:g} km is {time[0]:g} s, but the curve of a surface source "
            "starts from 0. If the origin time is unknown, fit it with free_origin=True "
            "(--free-origin). The curve of a buried source must first be reduced to its depth."
        )


def _stop(distance: Array, time: Array, noise: Array) -> Stop | None:
    if (found := concave_until(distance, time, noise)) is None:
        return None
    last, delay = found
    if delay:
        return faults.delayed(last, f"the readings beyond it are about {delay:.2g} s late")
    return faults.steepens(last)


def _origin_note(distance: Array, time: Array, spline: Spline) -> list[str]:
    """A note if the nearest readings do not point back to time 0, as when all are shifted."""
    beyond = distance > 0
    distance, time = distance[beyond], time[beyond]
    remedy = "If the origin time is uncertain, fit it with free_origin=True (--free-origin)."
    fitted = np.interp(distance, spline.knots, spline.times[0])
    if not spline.used[beyond][:3].any() and (time < fitted)[:3].all():
        return [f"The nearest readings are too early for a curve that starts from time 0. {remedy}"]
    near = distance <= max(2 * distance[0], np.unique(distance)[2])
    slope, start = np.polyfit(distance[near], time[near], 1)
    if start > max(slope * distance[0], 8 * spline.scatter):
        return [
            f"The nearest readings point back to {start:.2g} s at distance 0, which was taken for "
            f"slow ground at the surface. {remedy}"
        ]
    return []


def _notes(distance: Array, spline: Spline) -> list[str]:
    notes, outliers = [], distance[~spline.used]
    if len(outliers):
        listed = ", ".join(f"{x:.5g}" for x in outliers[:8]) + (" ..." if len(outliers) > 8 else "")
        notes.append(f"{len(outliers)} reading(s) were set aside as outliers, at {listed} km.")
    edges = np.unique(np.r_[0, distance])
    gaps = np.diff(edges)
    wide = (gaps > _WIDE_GAP * edges[-1]) & (gaps > 4 * np.median(gaps))
    plain = holes(edges, 5)
    wide[plain] |= (plain > 0) & (gaps[plain] > _PLAIN_GAP * edges[-1])
    for at in np.flatnonzero(wide):
        notes.append(
            f"There are no readings from {edges[at]:.5g} to {edges[at + 1]:.5g} km. Depths beyond "
            "assume that the curve is smooth there, and are wrong if the gap is a shadow."
        )
    # A fall of slope is abrupt if it dwarfs those over the like stretches before and after it.
    start = spline.knots[4:]
    for ratio in (1.1, 1.3, 1.7):
        slope = np.interp(
            start * ratio ** np.arange(-1, 3)[:, None], spline.knots, spline.slopes[0]
        )
        before, fall, after = -np.diff(slope, axis=0)
        abrupt = (fall > _KINK * slope[1]) & (fall > 2 * (before + after))
        # Enough precise readings within the stretch show that it is round, and no corner.
        width = start * (ratio - 1)
        inside = np.diff(np.searchsorted(distance, [start, start + width]), axis=0)[0]
        blurred = fall * width * np.sqrt(inside) < _RESOLVED * spline.scatter
        abrupt &= (inside < 6) | blurred | (ratio < 1.2)
        if (abrupt := abrupt & (start * ratio**2 < spline.knots[-1])).any():
            at = np.argmax(fall * abrupt)
            middle = float(f"{start[at] * ratio**0.5:.2g}")
            return [*notes, faults.kink_note(middle, *slope[1:3, at])]
    return notes
