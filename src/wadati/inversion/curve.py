"""What every travel-time curve offers, however it was given."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers, positive
from wadati._core.types import Array
from wadati.errors import InputError

Rescale = Callable[[Array], tuple[Array, Array]]
"""Gives another measure of distance, and its derivative, at each distance."""


@dataclass(frozen=True, eq=False)
class Readings:
    """The readings behind a fitted curve, in the order given.

    Attributes:
        distance_km, time_s: The readings.
        residual_s: Each time less the curve's; NaN beyond the end of the curve.
        used: False for an outlier, and for a reading beyond the end of the curve.
        scatter_s: The estimated standard deviation of a typical reading.
    """

    distance_km: Array
    time_s: Array
    residual_s: Array
    used: Array
    scatter_s: float


class Stop(NamedTuple):
    """The distance at which the method's conditions fail, and why."""

    distance_km: float
    status: str
    reason: str


class Rays(NamedTuple):
    """Rays in order of falling slowness, with their deepest points in flat ground."""

    distance: Array
    time: Array
    slowness: Array
    depth: Array


def delayed(distance_km: float, evidence: str) -> Stop:
    return Stop(
        distance_km,
        "low-velocity-zone",
        f"{evidence}. That is the mark of a low-velocity zone, in which no ray turns, so times "
        "cannot fix the depths below its top",
    )


def steepens(distance_km: float) -> Stop:
    return Stop(
        distance_km,
        "not-concave",
        "the slope dT/dΔ rises there, but it must fall with distance. The cause may be a "
        "low-velocity zone, a buried source, a later phase or speeds that vary sideways",
    )


def levels_off(distance_km: float) -> Stop:
    return Stop(distance_km, "not-rising", "time stops growing with distance there")


def kink_note(distance_km: float, before: float, after: float) -> str:
    return (
        f"The slope falls abruptly, by {1 - after / before:.0%}, at {distance_km:.5g} km. If a "
        "triplication is hidden there, its jump in speed is smeared out and the speeds beneath "
        "come out too deep. Its later branches would settle that."
    )


class TravelTimeCurve(ABC):
    """Travel time against distance from a source on the surface, ready to invert.

    Make one with :func:`fit_curve`, :func:`formula_curve`, :func:`cubic_curve`,
    :func:`polynomial_curve`, :func:`fit_polynomials`, :func:`ray_curve` or :func:`branch_curve`.
    """

    _readings: Readings | None = None
    _radius: float | None = None
    """The radius that turned degrees into km."""
    _stop: Stop | None = None
    _notes: tuple[str, ...] = ()
    _draws: tuple["TravelTimeCurve", ...] = ()
    """Random curves that fit the readings as well as this one."""
    _nudges: tuple["TravelTimeCurve", ...] = ()
    """Curves moved by ``NUDGE`` standard errors along each independent direction."""

    @property
    def readings(self) -> Readings | None:
        """The readings that the curve was fitted to, if it was."""
        return self._readings

    @property
    @abstractmethod
    def end_km(self) -> float:
        """The greatest distance on the curve."""

    @abstractmethod
    def _first(self, distance: Array) -> tuple[Array, Array]:
        """Time and slowness of the first arrival."""

    @abstractmethod
    def _trace(self) -> tuple[Array, Array]:
        """Distances and times along every branch, for drawing."""

    @abstractmethod
    def _check(self, tolerance: float) -> tuple[Stop | None, list[str]]:
        """Where the conditions first fail, and notes on lesser faults before that."""

    @abstractmethod
    def _rays(self, stop: Stop | None, distance: Array | None = None) -> Rays:
        """The rays that land at the distances, or a close set of rays, as far as the stop."""

    @abstractmethod
    def _rescaled(self, inward: Rescale, outward: Rescale) -> "TravelTimeCurve":
        """The same times against the distances that ``inward`` gives and ``outward`` undoes."""

    def time_s(self, distance_km: ArrayLike) -> Array:
        """The time of the first arrival."""
        return self._first(self._within(distance_km))[0][()]

    def slowness_s_km(self, distance_km: ArrayLike) -> Array:
        """The slope dT/dΔ of the first arrival."""
        return self._first(self._within(distance_km))[1][()]

    def _within(self, distance_km: ArrayLike) -> Array:
        distance = numbers(distance_km, "distance_km")
        for value in distance[(distance < 0) | (distance > self.end_km * (1 + 1e-9))][:1]:
            raise InputError(
                f"A distance of {value:g} km is off the curve, which runs from 0 to "
                f"{self.end_km:g} km."
            )
        return np.minimum(distance, self.end_km)

    def __repr__(self) -> str:
        fitted = "" if self.readings is None else f", fitted to {self.readings.used.sum()} readings"
        return f"<TravelTimeCurve: 0 to {self.end_km:g} km{fitted}>"


NUDGE = 1e-3


def error_directions(covariance: Array) -> Array:
    """Rows that each move the parameters by ``NUDGE`` of one independent standard error.

    They come from the symmetric square root of the correlation matrix. That is unique, whereas
    the signs of eigenvectors, and their directions where eigenvalues are equal, are not.
    """
    scale = np.sqrt(np.diag(covariance))
    scale = np.where(scale > 0, scale, 1)
    variance, axes = np.linalg.eigh(covariance / np.outer(scale, scale))
    return NUDGE * (axes * np.sqrt(np.maximum(variance, 0))) @ axes.T * scale


def unit_km(unit: str, radius_km: float) -> float:
    """The length of one unit of distance."""
    if unit not in ("km", "deg"):
        raise InputError(f"unit is {unit!r}, but must be 'km' or 'deg'.")
    return 1.0 if unit == "km" else float(np.radians(float(positive(radius_km, "radius_km"))))


def paired(distance_km: ArrayLike, time_s: ArrayLike, fewest: int) -> tuple[Array, Array]:
    """Check readings: two rows of one length, at enough different distances."""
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
