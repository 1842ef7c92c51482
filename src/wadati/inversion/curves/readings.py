"""Distances and times as they were given: their record, their checks, their unit and rounding."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers, positive
from wadati._core.types import BoolArray, FloatArray
from wadati.errors import InputError


@dataclass(frozen=True, eq=False)
class Readings:
    """The readings behind a fitted curve, in the order given.

    Attributes
    ----------
    distance_km : numpy.ndarray
        The distance of each reading from the source, in km.
    time_s : numpy.ndarray
        Its travel time, in s.
    residual_s : numpy.ndarray
        That time less the curve's, in s; NaN beyond the end of the curve.
    used : numpy.ndarray of bool
        False for an outlier, and for a reading beyond the end of the curve.
    scatter_s : float
        The estimated standard deviation of a typical reading, in s.
    """

    distance_km: FloatArray
    time_s: FloatArray
    residual_s: FloatArray
    used: BoolArray
    scatter_s: float


def checked_readings(
    distance_km: ArrayLike, time_s: ArrayLike, fewest: int
) -> tuple[FloatArray, FloatArray]:
    """Copies of distances and times: two rows of one length, at enough different distances."""
    distance, time = numbers(distance_km, "distance_km").copy(), numbers(time_s, "time_s").copy()
    if distance.ndim != 1 or distance.shape != time.shape:
        raise InputError(
            f"The distances have shape {distance.shape} and the times {time.shape}. Give two rows "
            "of equal length."
        )
    for value in distance[distance < 0][:1]:
        raise InputError(f"A distance is {value:g} km, but cannot be negative. Drop its sign.")
    for value in np.r_[distance, time][np.abs(np.r_[distance, time]) > 1e15][:1]:
        raise InputError(f"A reading of {value:g} is too large for km or seconds. Check its unit.")
    if (count := len(np.unique(distance[distance > 0]))) < fewest:
        raise InputError(
            f"There are readings at {count} distance(s) beyond 0, but at least {fewest} are needed."
        )
    return distance, time


def unit_km(unit: str, radius_km: float) -> float:
    """The length of one unit of distance."""
    if unit not in ("km", "deg"):
        raise InputError(f"unit is {unit!r}, but must be 'km' or 'deg'.")
    return 1.0 if unit == "km" else float(np.radians(float(positive(radius_km, "radius_km"))))


def rounding_step(time: FloatArray) -> float:
    """The last decimal place that the times are given to; 0 if there are more than six."""
    for step in 10.0 ** -np.arange(7):
        if np.abs(time / step - np.round(time / step)).max() < 1e-4:
            return float(step)
    return 0.0
