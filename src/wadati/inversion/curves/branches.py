"""Join a model's branches in ray order, in which a triplication inverts (Slichter 1932)."""

from collections.abc import Iterable

import numpy as np

from wadati._core.notices import Notice
from wadati.errors import InputError
from wadati.inversion.curves.base import RayTable, TravelTimeCurve
from wadati.inversion.curves.sampled import joined, with_midpoints
from wadati.inversion.curves.stops import low_velocity_zone
from wadati.rays import Branch

_SAME = 1e-6
"""Ends of branches that agree to this fraction are one ray: tracing is far more precise."""
_SAME_REFLECTION = 1e-3
"""The same for a time that is interpolated along a branch of reflections."""


def branch_curve(branches: Iterable[Branch]) -> TravelTimeCurve:
    """The whole curve of a surface source, triplications included, from its branches.

    Total reflections close the loop of a discontinuity; partial reflections are left out.

    Parameters
    ----------
    branches : iterable of Branch
        The branches of one phase, as ``Model.branches`` gives them. Only their kinds, distances,
        times and slopes are used.

    Returns
    -------
    TravelTimeCurve
        The curve, which ends at the first shadow zone. It has no errors.

    Raises
    ------
    InputError
        If the branches are of several phases, or do not start at distance 0 and time 0.

    Examples
    --------
    >>> from wadati.inversion import invert_curve
    >>> from wadati.rays import Model
    >>> crust = Model([0, 30, 30, 200], vp=[5, 6.5, 8, 9])
    >>> profile = invert_curve(branch_curve(crust.branches("P", 0, 600)))
    >>> print(profile.velocity_at([29.9, 30.1]).round(1))
    [6.5 8. ]
    """
    given = list(branches)
    tables = [(b.kind, RayTable(b.distance_km, b.time_s, b.slowness_s_km)) for b in given]
    reflections = [rays for kind, rays in tables if kind == "reflected"]
    # A head wave that leaves where a turning wave starts adds nothing: it runs out and back.
    turning = [rays.slowness[0] for kind, rays in tables if kind == "turning"]
    parts = [
        rays
        for kind, rays in tables
        if kind != "reflected"
        and not (kind == "head" and np.isclose(rays.slowness[0], turning, _SAME).any())
    ]
    parts.sort(key=lambda rays: -rays.slowness.mean())
    starts_at_origin = parts and max(parts[0].distance[0], parts[0].time[0]) <= _SAME
    if len({b.phase for b in given}) != 1 or not starts_at_origin:
        raise InputError(
            "The branches must be of one phase and start at distance 0 and time 0. Take them for "
            "a source and a receiver on the surface."
        )
    chain, stop = parts[0], None
    warnings: tuple[Notice, ...] = ()
    end = max(rays.distance.max() for _, rays in tables)
    for part in parts[1:]:
        part = _after_total_reflection(reflections, chain.slowness[-1], part)
        last, first = chain.rows(-1), part.rows(0)
        delayed = first.time - last.time > _SAME * last.time and last.distance < (1 - _SAME) * end
        if delayed or abs(first.distance - last.distance) > _SAME * end:
            evidence = "the branch ends there, and the next does not join it"
            stop = low_velocity_zone(chain.distance[-1], evidence)
            break
        fall = last.slowness - first.slowness
        if fall > _SAME * last.slowness and last.distance > (1 - _SAME) * end:
            text = (
                f"A loop of the curve runs on beyond {end:.5g} km, and was closed from its times "
                "alone. That is approximate, and would hide a low-velocity zone: trace further."
            )
            warnings = (Notice(text, "open-triplication"),)
            if chain.slowness[-2] - last.slowness < 1e-9 * last.slowness:
                part = joined(_reflections_from_infinity(last, first), part)
        chain = joined(chain, part)
    curve = with_midpoints(chain, 0, monotonic=False)
    curve._stop, curve._warnings = stop, warnings
    curve._given = 2 * np.flatnonzero(chain.distance <= end * (1 + _SAME))
    return curve


def _after_total_reflection(branches: list[RayTable], slowness: float, part: RayTable) -> RayTable:
    """``part``, after any total reflection that runs from ``slowness`` down to its first ray."""
    critical = part.rows(0)
    for rays in branches if critical.slowness < slowness * (1 - 1e-9) else ():
        rising = rays.rows(np.argsort(rays.distance))
        time = np.interp(critical.distance, rising.distance, rising.time, np.inf, np.inf)
        between = (rays.slowness <= slowness * (1 + 1e-9)) & (rays.slowness >= critical.slowness)
        if abs(time - critical.time) < _SAME_REFLECTION * critical.time and between.any():
            return joined(rays.rows(between), part)
    return part


def _reflections_from_infinity(last: RayTable, first: RayTable) -> RayTable:
    """The reflections beneath a uniform layer, between the single rays ``last`` and ``first``.

    With u the fraction of the fall in slowness, distance is taken as a power of u: the one that
    gives the right time. It is -1/2 for a single layer.
    """
    fall, delay = last.slowness - first.slowness, last.time - last.slowness * last.distance
    gain = first.time - first.slowness * first.distance - delay
    power = np.clip(first.distance * fall / gain, 0.4, 1 - 1e-3)
    u = np.geomspace(1e-4, 1, 60)[:-1]
    distance, slowness = first.distance * u ** (power - 1), last.slowness - fall * u
    return RayTable(distance, delay + gain * u**power + slowness * distance, slowness)
