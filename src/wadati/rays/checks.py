"""Check the arguments of a question put to a model."""

from collections.abc import Collection

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers, single
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.rays.profile import Profile


def radius(radius_km: float, flat: bool) -> float | None:
    """The radius of a sphere, or ``None`` for flat ground."""
    value = single(numbers(radius_km, "radius_km"), "radius_km")
    if value <= 0:
        raise InputError(
            f"radius_km is {value:g}; it must be positive. For flat ground, pass flat=True."
        )
    return None if flat else value


def phase(given: str, known: Collection[str]) -> str:
    """``"P"`` or ``"S"``, if the model has it."""
    name = given.strip().upper() if isinstance(given, str) else ""
    if name in known:
        return name
    if name == "S":
        raise InputError("This model has no S speeds. Give it vs, or ask for P.")
    if name[:1] in ("P", "S") and any(mark in name for mark in "KCIJ"):
        raise InputError(
            f"{given} is a core phase, and core phases are out of scope. "
            "Ask for P or S, or use ObsPy's TauP."
        )
    raise InputError(
        f"The phase is {given!r}; it must be P or S. Direct, turning, head and reflected "
        "waves are told apart by each arrival's kind."
    )


def depths(profile: Profile, values: ArrayLike, name: str) -> FloatArray:
    """Depths that lie within the profile."""
    depth, faces = numbers(values, name), profile.faces
    floor = profile.radius or faces[-1]
    for value in depth[(depth < faces[0]) | (depth > floor)][:1]:
        raise InputError(
            f"{name} is {value:g}; it must lie between {faces[0]:g} and {floor:g} km. "
            "Depths are in km, positive down from sea level."
        )
    return np.minimum(depth, faces[-1])


def distances(profile: Profile, values: ArrayLike, name: str = "distance_km") -> FloatArray:
    """Distances from 0 to the antipode."""
    distance = numbers(values, name)
    for value in distance[distance < 0][:1]:
        raise InputError(f"{name} is {value:g}; a distance cannot be negative.")
    antipode = np.pi * (profile.radius or np.inf)
    for value in distance[distance > antipode * (1 + 1e-12)][:1]:
        raise InputError(
            f"{name} is {value:.12g}, beyond the antipode at {antipode:.12g} km. "
            "Give the shorter way round, in km."
        )
    return distance


def takeoffs(values: ArrayLike) -> FloatArray:
    """Angles from straight down to straight up, in degrees."""
    angle = numbers(values, "takeoff_deg")
    for value in angle[(angle < 0) | (angle > 180)][:1]:
        raise InputError(f"takeoff_deg is {value:g}; it runs from 0 (straight down) to 180 (up).")
    return angle


def together(**arrays: FloatArray) -> tuple[FloatArray, ...]:
    """The arrays, broadcast to one shape."""
    try:
        return tuple(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items() if array.ndim)
        raise InputError(
            f"These shapes do not broadcast: {shapes}. Give equal lengths, or make one a "
            "column with [:, None] to get every combination."
        ) from None
