"""Why a ray that was shot never reaches the receivers' depth, in words."""

from collections import defaultdict

import numpy as np

from wadati._core.types import FloatArray
from wadati.rays.profile import Profile
from wadati.rays.route import Route

_MOST_LISTED = 6
"""More angles than this are given as a range, so that the message stays short."""


def _cause(ways: list[Route], mantle: Profile, has_core: bool, takeoff_deg: float) -> str:
    """What became of one lost ray. The first of ``ways`` bends upwards, and any second down."""
    route, up = ways[0], takeoff_deg > 90
    part, source = route.part, np.array([route.source])
    speed = part.place(source, above=np.array([up])).speed[0]
    apparent = speed / max(np.sin(np.radians(takeoff_deg)), 1e-30)
    if route.receiver < route.source if up else route.receiver > route.source:
        escapes = False  # It sets off towards the receivers, so no boundary is in its way.
    elif up and len(ways) == 1:
        escapes = True
    else:
        ahead = ways[int(up)]
        escapes = apparent >= ahead.stack.barrier[ahead.ends()[1].layer[0] :].max(initial=0)
    if not escapes and apparent < route.curves.least[0]:
        return "turned back by faster rock before that depth"
    if not escapes:
        return "running level without end" if part.radius is None else "landing past the antipode"
    end = 0 if up else -1
    if part.faces[end] != mantle.faces[end]:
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
    ways: list[Route],
    mantle: Profile,
    core_km: float | None,
    deeper_km: float,
    takeoff_deg: FloatArray,
) -> str:
    """The take-off angles of lost rays, grouped by cause.

    ``deeper_km`` is the depth of the source or of the receivers, whichever is greater.
    """
    if not ways and core_km is not None and deeper_km > core_km:
        return f"{deeper_km:g} km is in the core, whose phases are not traced"
    if not ways:
        return "a fluid, which carries no S wave, lies at or between the two depths"
    angles = defaultdict(list)
    for angle in takeoff_deg.tolist():
        angles[_cause(ways, mantle, core_km is not None, angle)].append(angle)
    return "; ".join(f"{_listed(group)} ({cause})" for cause, group in angles.items())
