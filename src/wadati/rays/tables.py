"""Travel-time tables, and what is read from them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wadati._core.checks import numbers
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.rays import checks
from wadati.rays.model import Model
from wadati.rays.roots import roots_between
from wadati.rays.stack import Mask


@dataclass(frozen=True, eq=False)
class TravelTimeTable:
    """First P and S times, a row for each depth and a column for each distance; NaN if no ray."""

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

    >>> crust = Model([0], vp=[6], vs=[3], flat=True)
    >>> travel_time_table(crust, [0, 30], [0, 40]).sp_s.round(2)
    array([[0.  , 6.67],
           [5.  , 8.33]])
    """
    depth = numbers(depth_km, "depth_km").ravel()
    distance = numbers(distance_km, "distance_km").ravel()
    p, s = (
        model.first_arrival(phase, depth[:, None], distance, receiver_depth_km=receiver_depth_km)
        for phase in "PS"
    )
    return TravelTimeTable(depth, distance, p, s)


@dataclass(frozen=True, eq=False)
class SourceDepths:
    """Depths read from S-P times.

    Attributes:
        depth_km: The depth, or NaN where ``status`` is not ``"ok"``.
        status: ``"ok"``; ``"too-short"`` or ``"too-long"`` for any depth searched;
            ``"ambiguous"`` if several depths fit; or ``"no-ray"``.
    """

    depth_km: FloatArray
    status: NDArray

    @property
    def ok(self) -> Mask:
        """Where exactly one depth fits."""
        return self.status == "ok"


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

    >>> crust = Model([0], vp=[6], vs=[3], flat=True)
    >>> found = depth_from_sp(crust, [5, 5], [0, 40])
    >>> print(found.depth_km.round(6), found.status)
    [30. nan] ['ok' 'too-short']
    """
    given = checks.together(
        sp_s=numbers(sp_s, "sp_s"), distance_km=numbers(distance_km, "distance_km")
    )
    sp, distance = (array.ravel() for array in given)
    if not max_depth_km > receiver_depth_km:
        raise InputError(
            f"max_depth_km is {max_depth_km:g}; it must be below the receiver at "
            f"{receiver_depth_km:g} km."
        )
    floor = min(max_depth_km, model.radius_km or np.inf)
    grid = receiver_depth_km + (floor - receiver_depth_km) * np.linspace(0, 1, 161) ** 2
    jumps = model.discontinuities_km
    grid = np.union1d(grid, jumps[(jumps > grid[0]) & (jumps < floor)])
    distinct, column = np.unique(distance, return_inverse=True)
    table = travel_time_table(model, grid, distinct, receiver_depth_km=receiver_depth_km)
    misfit = table.sp_s.T[column] - sp[:, None]
    misfit[np.abs(misfit) < 1e-9] = 0
    row, cell = np.nonzero(misfit[:, :-1] * misfit[:, 1:] < 0)

    def excess(depth: FloatArray, at: NDArray[np.intp]) -> FloatArray:
        times = model.sp_time(depth, distance[row[at]], receiver_depth_km=receiver_depth_km)
        return times - sp[row[at]]

    roots = roots_between(
        excess, grid[cell], grid[cell + 1], misfit[row, cell], misfit[row, cell + 1], 1e-8
    )
    exact, node = np.nonzero(misfit == 0)
    found = np.isfinite(roots)
    row, roots = np.r_[row[found], exact], np.r_[roots[found], grid[node]]
    count = np.bincount(row, minlength=len(sp))
    depth = np.full(len(sp), np.nan)
    depth[row] = np.where(count[row] == 1, roots, np.nan)
    longer, shorter = (misfit > 0).any(axis=1), (misfit < 0).any(axis=1)
    cases = [count == 1, count > 1, longer & ~shorter, shorter & ~longer]
    status = np.select(cases, ["ok", "ambiguous", "too-short", "too-long"], "no-ray")
    return SourceDepths(depth.reshape(given[0].shape), status.reshape(given[0].shape))


def speed_from_vertical_times(depth_km: ArrayLike, time_s: ArrayLike) -> FloatArray:
    """The speed v = dh/dT at each depth, from the times of rays that rise straight up from them.

    The slope is that of the parabola through three neighbouring points, so noisy times should be
    smoothed first (Sagisaka and Takehana 1935).

    >>> speed_from_vertical_times([0, 10, 30], [0, 2, 6])
    array([5., 5., 5.])
    """
    depth, time = numbers(depth_km, "depth_km"), numbers(time_s, "time_s")
    if depth.ndim != 1 or depth.shape != time.shape or len(depth) < 2:
        raise InputError(
            f"There are {depth.size} depths and {time.size} times; give two lists of the same "
            "length, with at least two entries."
        )
    for row in np.flatnonzero((np.diff(depth) <= 0) | (np.diff(time) <= 0))[:1]:
        raise InputError(
            f"{time[row + 1]:g} s at {depth[row + 1]:g} km follows {time[row]:g} s at "
            f"{depth[row]:g} km; both must increase. Sort the rows, and smooth noisy times."
        )
    slowness = np.gradient(time, depth, edge_order=2 if len(depth) > 2 else 1)
    return 1 / np.where(slowness > 0, slowness, np.gradient(time, depth))
