"""What every travel-time curve offers, however it was given."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers
from wadati._core.notices import Notice
from wadati._core.types import Array, FloatArray
from wadati.errors import InputError
from wadati.inversion.curves.readings import Readings
from wadati.inversion.curves.stops import Stop, low_velocity_zone

ChangeOfVariable = Callable[[FloatArray], tuple[FloatArray, FloatArray]]
"""Gives another measure of distance, and its derivative, at each distance."""

PERTURBATION = 1e-3
"""Errors are propagated by finite differences, with steps of this many standard errors."""


class RayTable(NamedTuple):
    """Where and when each of some rays emerges, and its slowness."""

    distance: FloatArray
    time: FloatArray
    slowness: FloatArray

    def rows(self, chosen: int | slice | Array) -> "RayTable":
        return RayTable._make(column[chosen] for column in self)


class TurningRays(NamedTuple):
    """Rays in order of falling slowness, with their turning depths in flat ground."""

    distance: FloatArray
    time: FloatArray
    slowness: FloatArray
    depth: FloatArray


class TravelTimeCurve(ABC):
    """Travel time against distance from a source on the surface, ready to invert.

    Make one with :func:`fit_curve`, :func:`formula_curve`, :func:`cubic_curve`,
    :func:`polynomial_curve`, :func:`fit_polynomials`, :func:`ray_curve` or :func:`branch_curve`.
    """

    _readings: Readings | None = None
    _radius_km: float | None = None
    """The radius that turned degrees into km."""
    _stop: Stop | None = None
    """Why the curve was cut short when it was made."""
    _warnings: tuple[Notice, ...] = ()
    _draws: tuple["TravelTimeCurve", ...] = ()
    """Random curves that fit the readings as well as this one."""
    _perturbed: tuple["TravelTimeCurve", ...] = ()
    """Curves moved by ``PERTURBATION`` standard errors along each independent direction."""

    @property
    def readings(self) -> Readings | None:
        """The readings that the curve was fitted to, if it was."""
        return self._readings

    @property
    @abstractmethod
    def end_km(self) -> float:
        """The greatest distance on the curve."""

    @abstractmethod
    def _first_arrival(self, distance: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Time and slowness of the first arrival."""

    @abstractmethod
    def _polyline(self) -> tuple[FloatArray, FloatArray]:
        """Distances and times along every branch."""

    @abstractmethod
    def _check(self, tolerance: float) -> tuple[Stop | None, list[Notice]]:
        """Where the method's conditions first fail, and warnings of lesser defects before that."""

    @abstractmethod
    def _rays(self, stop: Stop | None, distance: FloatArray | None = None) -> TurningRays:
        """The rays that emerge at the distances, or a dense set of rays, as far as the stop."""

    @abstractmethod
    def _rescaled(self, to_new: ChangeOfVariable, to_old: ChangeOfVariable) -> "TravelTimeCurve":
        """The same times against another measure of distance."""

    def time_s(self, distance_km: ArrayLike) -> FloatArray:
        """The time of the first arrival.

        Parameters
        ----------
        distance_km : array_like
            Distances from the source, in km, from 0 to ``end_km``.

        Returns
        -------
        float or numpy.ndarray
            The travel time at each, in s.

        Raises
        ------
        InputError
            If a distance is off the curve.
        """
        time, _ = self._first_arrival(self._checked_distance(distance_km))
        return time[()]

    def slowness_s_km(self, distance_km: ArrayLike) -> FloatArray:
        """The slope dT/dΔ of the first arrival.

        Parameters
        ----------
        distance_km : array_like
            Distances from the source, in km, from 0 to ``end_km``.

        Returns
        -------
        float or numpy.ndarray
            The slope at each, in s/km: the ray's horizontal slowness at the surface.

        Raises
        ------
        InputError
            If a distance is off the curve.
        """
        _, slowness = self._first_arrival(self._checked_distance(distance_km))
        return slowness[()]

    def _checked_distance(self, distance_km: ArrayLike) -> FloatArray:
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


def polyline(curve: TravelTimeCurve) -> tuple[FloatArray, FloatArray]:
    """Distances and times along every branch of a curve, for drawing."""
    return curve._polyline()


def annotate(curve: TravelTimeCurve, radius_km: float | None, shadow_follows: bool) -> None:
    """Tell a new curve the radius that turned its degrees into km, and if a shadow zone ends it."""
    curve._radius_km = radius_km
    if shadow_follows and curve._stop is None:
        curve._stop = low_velocity_zone(curve.end_km, "a shadow follows")


def require_curve(curve: object) -> None:
    if not isinstance(curve, TravelTimeCurve):
        raise InputError(
            f"{curve!r:.60} is not a travel-time curve. Make one with fit_curve, formula_curve, "
            "polynomial_curve or branch_curve."
        )


def error_directions(covariance: FloatArray) -> FloatArray:
    """Rows that each move the parameters by ``PERTURBATION`` of one independent standard error.

    They come from the symmetric square root of the correlation matrix. That is unique, whereas
    the signs of eigenvectors, and their directions where eigenvalues are equal, are not.
    """
    scale = np.sqrt(np.diag(covariance))
    scale = np.where(scale > 0, scale, 1)
    variance, axes = np.linalg.eigh(covariance / np.outer(scale, scale))
    return np.asarray(PERTURBATION * (axes * np.sqrt(np.maximum(variance, 0))) @ axes.T * scale)
