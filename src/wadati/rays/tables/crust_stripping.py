"""Take a known crust off a travel-time curve."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers
from wadati._core.types import BoolArray, FloatArray
from wadati.errors import InputError
from wadati.rays import checks
from wadati.rays.model import Model


@dataclass(frozen=True, eq=False)
class StrippedCurve:
    """The curve that sources and receivers at the base of the crust would record.

    Attributes
    ----------
    distance_km : ndarray
        Distance along the base of the crust.
    time_s : ndarray
        Time spent below the crust.
    slowness_s_km : ndarray
        Slope of the new curve.
    radius_km : float or None
        Radius of the base of the crust; ``None`` for flat ground.
    kept : ndarray of bool
        Which of the given points these are. The other rays never leave the crust.
    """

    distance_km: FloatArray
    time_s: FloatArray
    slowness_s_km: FloatArray
    radius_km: float | None
    kept: BoolArray


def strip_crust(
    model: Model,
    phase: str,
    distance_km: ArrayLike,
    time_s: ArrayLike,
    *,
    base_km: float,
    slowness_s_km: ArrayLike | None = None,
    depth_km: float = 0.0,
) -> StrippedCurve:
    """Subtract from each ray the distance and time of its two legs above ``base_km``.

    This is how Kawasumi and Honma (1935) prepare a curve for inversion.

    Parameters
    ----------
    model : Model
        The crust. What it has below ``base_km`` is not used.
    phase : {"P", "S"}
        The wave that was observed.
    distance_km, time_s : array_like
        The travel-time curve, observed at sea level.
    base_km : float
        Depth of the base of the crust.
    slowness_s_km : array_like, optional
        The curve's slope. If left out it is found by differences, which needs smooth times at
        increasing distances.
    depth_km : float, optional
        Depth of the source, within the crust.

    Returns
    -------
    StrippedCurve
        The points whose rays pass below the base.

    Raises
    ------
    InputError
        If the source is below the base, time falls with distance, or S would cross a fluid.

    Examples
    --------
    >>> crust = Model.from_layers([0, 30], vp=[6, 10], flat=True)
    >>> below = strip_crust(crust, "P", [145, 245], [22.5, 32.5], base_km=30)
    >>> print(below.distance_km.round(6), below.time_s.round(6))
    [100. 200.] [10. 20.]
    """
    profile = model._profiles[checks.phase(phase, model.phases)]
    distance, time = checks.distances(distance_km, profile.radius), numbers(time_s, "time_s")
    if distance.ndim != 1 or distance.shape != time.shape:
        raise InputError(
            f"There are {distance.size} distances and {time.size} times; give two equal lists."
        )
    base = profile.checked_depth(base_km, "base_km")
    source = profile.checked_depth(depth_km, "depth_km")
    if base <= 0 or source > base:
        raise InputError(
            f"base_km is {base:g} and the source is at {source:g} km; the base must lie below "
            "sea level and not above the source."
        )
    if slowness_s_km is not None:
        given = numbers(slowness_s_km, "slowness_s_km")
        slowness, _ = checks.broadcast(slowness_s_km=given, distance_km=distance)
    elif len(distance) < 2 or np.any(np.diff(distance) <= 0):
        raise InputError(
            "The curve's slope needs two or more increasing distances. For a curve that folds "
            "back, give slowness_s_km."
        )
    else:
        slowness = np.gradient(time, distance, edge_order=2 if len(distance) > 2 else 1)
    if (falls := slowness < 0).any():
        raise InputError(
            f"The curve's slope is {slowness[falls][0]:g} s/km at {distance[falls][0]:g} km; time "
            "cannot fall with distance. Smooth the curve first."
        )
    crust = profile.down_to(base).solid_parts
    if not crust or crust[-1].interfaces[0] > min(source, 0) or crust[-1].interfaces[-1] < base:
        raise InputError(f"A fluid lies above {base:g} km, and S cannot cross it. Strip P only.")

    part, apparent = crust[-1], 1 / np.maximum(slowness, 1e-30)
    kept = np.ones(len(time), bool)
    for start in (source, 0.0):
        ends = part.ends(np.full(len(time), start), np.full(len(time), base))
        kept &= apparent > part.flat.min_apparent(*ends)
        length, delay = part.flat.descend(apparent, *ends)
        distance, time = distance - length, time - delay - length * slowness
    kept &= distance >= -1e-9
    scale = 1 - base / profile.radius if profile.radius else 1.0
    radius = profile.radius - base if profile.radius else None
    distance = np.maximum(distance[kept], 0) * scale
    return StrippedCurve(distance, time[kept], slowness[kept] / scale, radius, kept)
