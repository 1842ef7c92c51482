"""The Wadati diagram: vp/vs and the origin time from P and S arrivals."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import positive
from wadati._core.types import Array
from wadati.errors import InputError, UndeterminedError
from wadati.hypocentre.observations.events import Event


def as_datetime(zero_s: float, seconds: float) -> datetime:
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=zero_s) + timedelta(seconds=seconds)


def diagram_line(p_s: Array, s_s: Array, error_ratio: float = 1.0) -> tuple[Array, ...]:
    """vp/vs, origin time and their errors, along axis 0. NaN where there is no rising line.

    Deming's regression of S on P, which allows for errors in both.
    """
    used = ~np.isnan(p_s + s_s)
    count, ratio = used.sum(axis=0), error_ratio**2
    with np.errstate(all="ignore"):
        p_mean, s_mean = (np.where(used, t, 0).sum(axis=0) / count for t in (p_s, s_s))
        p, s = np.where(used, p_s - p_mean, 0), np.where(used, s_s - s_mean, 0)
        pp, ps, ss = (p * p).sum(axis=0), (p * s).sum(axis=0), (s * s).sum(axis=0)
        slope = (ss - ratio * pp + np.sqrt((ss - ratio * pp) ** 2 + 4 * ratio * ps**2)) / (2 * ps)
        slope = np.where((slope > 1 + 1e-9) & (slope < np.inf), slope, np.nan)
        lead = (s_mean - p_mean) / (slope - 1)
        variance = np.where(count > 2, ((s - slope * p) ** 2).sum(axis=0) / (count - 2), np.nan)
        slope_variance = variance * pp * (slope / ps) ** 2
        origin_error = np.sqrt(variance / count + lead**2 * slope_variance) / (slope - 1)
    return slope, p_mean - lead, np.sqrt(slope_variance), origin_error


@dataclass(frozen=True, eq=False)
class WadatiDiagram:
    """The line S - P = (vp/vs - 1) (P - origin). Errors are None with only two stations.

    Times are in seconds on the clock of ``p_s``; ``origin_time`` is set if that has a date.
    """

    stations: tuple[str, ...]
    p_s: Array
    s_s: Array
    vp_vs: float
    origin_s: float
    vp_vs_error: float | None
    origin_error_s: float | None
    origin_time: datetime | None


def wadati_diagram(
    readings: Event | tuple[ArrayLike, ArrayLike], *, error_ratio: float = 1.0
) -> WadatiDiagram:
    """Fit the Wadati diagram to an event, or to a pair of arrays of P and S times in seconds.

    ``error_ratio`` is the error of an S pick over that of a P pick. Ordinary least squares would
    put vp/vs too low, because the P error is on both axes.

    >>> line = wadati_diagram(([12, 14, 17], [13.5, 17, 22.25]))
    >>> round(line.vp_vs, 6), round(line.origin_s, 6)
    (1.75, 10.0)
    """
    zero = None
    if isinstance(readings, Event):
        held = readings._checked()
        p, s, names = held.p_s, held.s_s, held.station
        zero = float(held.zero_s[0]) if held.dated[0] else None
        p, s = (p, s) if held.dated[0] else (p + held.zero_s[0], s + held.zero_s[0])
    else:
        p, s = (np.ravel(np.asarray(times, float)) for times in readings)
        if len(p) != len(s):
            raise InputError(
                f"There are {len(p)} P times and {len(s)} S times. Give them in pairs."
            )
        names = np.full(len(p), "")
    both = np.isfinite(p + s)
    if both.sum() < 2:
        raise InputError(
            f"{both.sum()} stations have both a P and an S time, but the diagram needs two or more."
        )
    line = diagram_line(p[both], s[both], float(positive(error_ratio, "error_ratio")))
    if np.isnan(line[0]):
        raise UndeterminedError("S-P does not rise with P time. Check the stations' clocks.")
    vp_vs, origin = float(line[0]), float(line[1])
    slope_error, origin_error = (None if np.isnan(value) else float(value) for value in line[2:])
    moment = None if zero is None else as_datetime(zero, origin)
    return WadatiDiagram(
        tuple(names[both].tolist()),
        p[both],
        s[both],
        vp_vs,
        origin,
        slope_error,
        origin_error,
        moment,
    )
