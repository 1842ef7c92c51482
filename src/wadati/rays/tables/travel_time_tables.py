"""Travel-time tables, and what is read from them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wadati._core.checks import numbers
from wadati._core.types import BoolArray, FloatArray, IntArray
from wadati.errors import InputError
from wadati.rays import checks
from wadati.rays.model import Model
from wadati.rays.regula_falsi import RegulaFalsi

_TRIAL_DEPTHS = 161
"""Depths at which S-P is tabulated to bracket its roots, closest together near the receiver."""
_EXACT_S = 1e-9
"""A trial depth that fits this well is a root itself: rounding could hide the change of sign."""
_TOLERANCE_S = 1e-8
"""How well a depth must fit. Where S-P jumps past the given time, none does."""


@dataclass(frozen=True, eq=False)
class TravelTimeTable:
    """First P and S times, with a row for each depth and a column for each distance.

    Attributes
    ----------
    depth_km : ndarray
        The source depth of each row.
    distance_km : ndarray
        The distance of each column.
    p_s, s_s : ndarray
        The travel times of P and S; NaN where no ray arrives.
    """

    depth_km: FloatArray
    distance_km: FloatArray
    p_s: FloatArray
    s_s: FloatArray

    @property
    def sp_s(self) -> FloatArray:
        """The S-P times."""
        return self.s_s - self.p_s


def travel_time_table(
    model: Model, depth_km: ArrayLike, distance_km: ArrayLike, *, receiver_depth_km: float = 0.0
) -> TravelTimeTable:
    """P, S and S-P times for every depth at every distance.

    Parameters
    ----------
    model : Model
        A model with both P and S speeds.
    depth_km : array_like
        Depths of the sources.
    distance_km : array_like
        Distances along sea level.
    receiver_depth_km : float, optional
        Depth of the receivers; negative above sea level.

    Returns
    -------
    TravelTimeTable
        The first arrivals.

    Examples
    --------
    >>> crust = Model([0], vp=[6], vs=[3], flat=True)
    >>> travel_time_table(crust, [0, 30], [0, 40]).sp_s.round(2)
    array([[0.  , 6.67],
           [5.  , 8.33]])
    """
    depth = numbers(depth_km, "depth_km").ravel()
    distance = numbers(distance_km, "distance_km").ravel()
    p = model.first_arrival("P", depth[:, None], distance, receiver_depth_km=receiver_depth_km)
    s = model.first_arrival("S", depth[:, None], distance, receiver_depth_km=receiver_depth_km)
    return TravelTimeTable(depth, distance, p, s)


@dataclass(frozen=True, eq=False)
class SourceDepths:
    """Depths read from S-P times.

    Attributes
    ----------
    depth_km : ndarray
        The depth, or NaN where ``status`` is not ``"ok"``.
    status : ndarray of str
        ``"ok"``; ``"too-short"`` or ``"too-long"`` for any depth searched; ``"ambiguous"`` if
        several depths fit; or ``"no-ray"``.
    """

    depth_km: FloatArray
    status: NDArray[np.str_]

    @property
    def ok(self) -> BoolArray:
        """Where exactly one depth fits."""
        return np.isfinite(self.depth_km)


def depth_from_sp(
    model: Model,
    sp_s: ArrayLike,
    distance_km: ArrayLike = 0.0,
    *,
    receiver_depth_km: float = 0.0,
    max_depth_km: float = 800.0,
) -> SourceDepths:
    """The depth that gives an S-P time at a known distance (Sagisaka and Takehana 1935).

    Depths from the receiver's down to ``max_depth_km`` are searched. Far from the epicentre
    S-P first falls and then rises with depth, so that two depths may fit.

    Parameters
    ----------
    model : Model
        A model with both P and S speeds.
    sp_s : array_like
        The S-P times.
    distance_km : array_like, optional
        The epicentral distance of each. It broadcasts with ``sp_s``.
    receiver_depth_km : float, optional
        Depth of the receiver; negative above sea level.
    max_depth_km : float, optional
        The greatest depth to search.

    Returns
    -------
    SourceDepths
        A depth and a status for each time.

    Examples
    --------
    >>> crust = Model([0], vp=[6], vs=[3], flat=True)
    >>> found = depth_from_sp(crust, [5, 5], [0, 40])
    >>> print(found.depth_km.round(6), found.status)
    [30. nan] ['ok' 'too-short']
    """
    sp, distance = numbers(sp_s, "sp_s"), numbers(distance_km, "distance_km")
    sp, distance = checks.broadcast(sp_s=sp, distance_km=distance)
    shape, sp, distance = sp.shape, sp.ravel(), distance.ravel()
    if not max_depth_km > receiver_depth_km:
        raise InputError(
            f"max_depth_km is {max_depth_km:g}; it must be below the receiver at "
            f"{receiver_depth_km:g} km."
        )
    bottom = min(max_depth_km, model.radius_km or np.inf)
    grid = receiver_depth_km + (bottom - receiver_depth_km) * np.linspace(0, 1, _TRIAL_DEPTHS) ** 2
    jumps = model.discontinuities_km
    grid = np.union1d(grid, jumps[(jumps > grid[0]) & (jumps < bottom)])
    distinct, column = np.unique(distance, return_inverse=True)
    table = travel_time_table(model, grid, distinct, receiver_depth_km=receiver_depth_km)
    misfit = table.sp_s.T[column] - sp[:, None]
    misfit[np.abs(misfit) < _EXACT_S] = 0
    row, cell = np.nonzero(misfit[:, :-1] * misfit[:, 1:] < 0)

    def misfit_at(depth: FloatArray, at: IntArray) -> FloatArray:
        times = model.sp_time(depth, distance[row[at]], receiver_depth_km=receiver_depth_km)
        return times - sp[row[at]]

    ends = np.array([cell, cell + 1])
    roots = RegulaFalsi(grid[ends], misfit[row, ends]).roots(misfit_at, _TOLERANCE_S)
    exact, node = np.nonzero(misfit == 0)
    found = np.isfinite(roots)
    row, roots = np.r_[row[found], exact], np.r_[roots[found], grid[node]]
    count = np.bincount(row, minlength=len(sp))
    depth = np.full(len(sp), np.nan)
    depth[row] = np.where(count[row] == 1, roots, np.nan)
    longer, shorter = (misfit > 0).any(axis=1), (misfit < 0).any(axis=1)
    cases = [count == 1, count > 1, longer & ~shorter, shorter & ~longer]
    status = np.select(cases, ["ok", "ambiguous", "too-short", "too-long"], "no-ray")
    return SourceDepths(depth.reshape(shape), status.reshape(shape))


def speed_from_vertical_times(depth_km: ArrayLike, time_s: ArrayLike) -> FloatArray:
    """The speed v = dh/dT at each depth, from the times of rays that rise straight up from them.

    The slope is that of the parabola through three neighbouring points, so noisy times should be
    smoothed first (Sagisaka and Takehana 1935).

    Parameters
    ----------
    depth_km : array_like
        Two or more source depths, increasing.
    time_s : array_like
        The travel time from each to its epicentre.

    Returns
    -------
    ndarray
        The speed in km/s at each depth.

    Raises
    ------
    InputError
        If the depths or the times do not increase.

    Examples
    --------
    >>> speed_from_vertical_times([0, 10, 30], [0, 2, 6])
    array([5., 5., 5.])
    """
    depth, time = numbers(depth_km, "depth_km"), numbers(time_s, "time_s")
    if depth.ndim != 1 or depth.shape != time.shape or len(depth) < 2:
        raise InputError(
            f"There are {depth.size} depths and {time.size} times; give two lists of the same "
            "length, with at least two entries."
        )
    for row in np.flatnonzero((np.diff(depth) <= 0) | (np.diff(time) <= 0)):
        raise InputError(
            f"{time[row + 1]:g} s at {depth[row + 1]:g} km follows {time[row]:g} s at "
            f"{depth[row]:g} km; both must increase. Sort the rows, and smooth noisy times."
        )
    slowness = np.gradient(time, depth, edge_order=2 if len(depth) > 2 else 1)
    return 1 / np.where(slowness > 0, slowness, np.gradient(time, depth))
