"""Why a ray that was shot never reaches the receivers' depth, in words."""

import numpy as np

from wadati._core.types import FloatArray
from wadati.rays.profiles.profile import Profile
from wadati.rays.tracing.families import RayFamily

_MOST_LISTED = 6
"""More angles than this are given as a range, so that the message stays short."""


def _cause(families: list[RayFamily], mantle: Profile, has_core: bool, takeoff_deg: float) -> str:
    """What became of one lost ray. The first family dives, and any second is mirrored."""
    family, up = families[0], takeoff_deg > 90
    part, apparent = family.part, family.apparent_of(np.radians([takeoff_deg]))[0]
    if family.receiver < family.source if up else family.receiver > family.source:
        escapes = False  # It sets off towards the receivers, so no boundary is in its way.
    elif up and len(families) == 1:
        escapes = True
    else:
        ahead = families[1] if up else family
        escapes = apparent >= ahead.layers.critical[ahead.ends.lower.layer[0] :].max(initial=0)
    if not escapes and apparent < family.curves.min_apparent[0]:
        return "turned back by faster rock before that depth"
    if not escapes:
        return "running level without end" if part.radius is None else "landing past the antipode"
    end = 0 if up else -1
    if part.interfaces[end] != mantle.interfaces[end]:
        return "meeting a fluid, which carries no S wave"
    if up:
        return "going up and never turning down"
    if has_core:
        return "meeting the core, whose phases are not traced"
    return "going down and never turning up" if part.radius is None else "meeting the centre"


def _listed(angles: list[float]) -> str:
    if len(angles) > _MOST_LISTED:
        return f"{len(angles)} from {min(angles):g}° to {max(angles):g}°"
    return ", ".join(f"{angle:g}°" for angle in angles)


def explain_lost(
    families: list[RayFamily], mantle: Profile, has_core: bool, deep: float, takeoff_deg: FloatArray
) -> str:
    """The take-off angles of lost rays, grouped by cause.

    ``deep`` is the depth in km of the source or of the receivers, whichever is greater.
    """
    if not families and has_core and deep > mantle.interfaces[-1]:
        return f"{deep:g} km is in the core, whose phases are not traced"
    if not families:
        return "a fluid, which carries no S wave, lies at or between the two depths"
    angles: dict[str, list[float]] = {}
    for angle in takeoff_deg.tolist():
        angles.setdefault(_cause(families, mantle, has_core, angle), []).append(angle)
    return "; ".join(f"{_listed(group)} ({cause})" for cause, group in angles.items())
