"""Why a curve cannot be inverted beyond some distance."""

from typing import NamedTuple

from wadati._core.notices import Notice

KINK_FALL = 0.03
"""A sudden fall of slope by this fraction may hide a jump in speed of about as much."""


class Stop(NamedTuple):
    """The distance at which the method's conditions fail, and why."""

    distance_km: float
    status: str
    reason: str


def low_velocity_zone(distance_km: float, evidence: str) -> Stop:
    reason = (
        f"{evidence}. That is the mark of a low-velocity zone, in which no ray turns, so times "
        "cannot fix the depths below its top"
    )
    return Stop(distance_km, "low-velocity-zone", reason)


def not_concave(distance_km: float) -> Stop:
    reason = (
        "the slope dT/dΔ rises there, but it must fall with distance. The cause may be a "
        "low-velocity zone, a buried source, a later phase or speeds that vary sideways"
    )
    return Stop(distance_km, "not-concave", reason)


def not_rising(distance_km: float) -> Stop:
    return Stop(distance_km, "not-rising", "time stops growing with distance there")


def kink_warning(distance_km: float, slope_before: float, slope_after: float) -> Notice:
    text = (
        f"The slope falls abruptly, by {1 - slope_after / slope_before:.0%}, at {distance_km:.5g} "
        "km. If a triplication is hidden there, its jump in speed is smeared out and the speeds "
        "beneath come out too deep. Its later branches would settle that."
    )
    return Notice(text, "kink")
