"""Take a known crust off a travel-time curve."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers, single
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.rays import checks
from wadati.rays.model import Model
from wadati.rays.stack import Mask


@dataclass(frozen=True, eq=False)
class StrippedCurve:
    """The curve that sources and receivers at the base of the crust would record.

    Attributes:
        distance_km: Distance along the base of the crust.
        time_s: Time spent below the crust.
        slowness_s_km: Slope of the new curve.
        radius_km: Radius of the base of the crust; ``None`` for flat ground.
        kept: Which of the given points these are. The other rays never leave the crust.
    """

    distance_km: FloatArray
    time_s: FloatArray
    slowness_s_km: FloatArray
    radius_km: float | None
    kept: Mask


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

    Args:
        model: The crust. What it has below ``base_km`` is not used.
        distance_km, time_s: The curve, observed at sea level.
        slowness_s_km: The curve's slope. If left out it is found by differences, which needs
            smooth times at increasing distances.
        depth_km: Depth of the source, within the crust.

    >>> crust = Model.from_layers([0, 30], vp=[6, 10], flat=True)
    >>> below = strip_crust(crust, "P", [145, 245], [22.5, 32.5], base_km=30)
    >>> print(below.distance_km.round(6), below.time_s.round(6))
    [100. 200.] [10. 20.]
    """
    profile = model._profiles[checks.phase(phase, model.phases)]
    distance, time = checks.distances(profile, distance_km), numbers(time_s, "time_s")
    if distance.ndim != 1 or distance.shape != time.shape:
        raise InputError(
            f"There are {distance.size} distances and {time.size} times; give two equal lists."
        )
    base = single(checks.depths(profile, base_km, "base_km"), "base_km")
    source = single(checks.depths(profile, depth_km, "depth_km"), "depth_km")
    if base <= 0 or source > base:
        raise InputError(
            f"base_km is {base:g} and the source is at {source:g} km; the base must lie below "
            "sea level and not above the source."
        )
    if slowness_s_km is not None:
        given = numbers(slowness_s_km, "slowness_s_km")
        slowness, _ = checks.together(slowness_s_km=given, distance_km=distance)
    elif len(distance) < 2 or np.any(np.diff(distance) <= 0):
        raise InputError(
            "The curve's slope needs two or more increasing distances. For a curve that folds "
            "back, give slowness_s_km."
        )
    else:
        slowness = np.gradient(time, distance, edge_order=2 if len(distance) > 2 else 1)
    for value, where in zip(slowness[slowness < 0][:1], distance[slowness < 0], strict=False):
        raise InputError(
            f"The curve's slope is {value:g} s/km at {where:g} km; time cannot fall with "
            "distance. Smooth the curve first."
        )
    crust = profile.down_to(base).solid_parts
    if not crust or crust[-1].faces[0] > min(source, 0) or crust[-1].faces[-1] < base:
        raise InputError(f"A fluid lies above {base:g} km, and S cannot cross it. Strip P only.")

    part, apparent = crust[-1], 1 / np.maximum(slowness, 1e-30)
    kept = np.ones(len(time), bool)
    for start in (source, 0.0):
        ends = part.ends(np.full(len(time), start), np.full(len(time), base))
        kept &= apparent > part.stack.least_apparent(*ends)
        length, delay = part.stack.between(apparent, *ends)
        distance, time = distance - length, time - delay - length * slowness
    kept &= distance >= -1e-9
    radius = model.radius_km
    scale = 1 - base / radius if radius else 1.0
    return StrippedCurve(
        np.maximum(distance[kept], 0) * scale,
        time[kept],
        slowness[kept] / scale,
        radius - base if radius else None,
        kept,
    )
