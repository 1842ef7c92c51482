"""Check a user's rows or shells, and make profiles of them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import numbers
from wadati._core.types import FloatArray
from wadati.errors import InputError
from wadati.rays.elastic import densities
from wadati.rays.laws import LinearGradient, QuadraticLaw, Shell, SpeedLaw
from wadati.rays.profile import Profile, Shape

MAX_LAYERS = 5000
HEADROOM_KM = 100.0
"""How far the top speed continues above sea level, or above a model that starts higher."""
FLAT_BASE_KM = 1e6
_THINNEST_KM = 1e-9
_FASTEST_KM_S = 100.0


def checked_rows(
    depth_km: ArrayLike, vp: ArrayLike, vs: ArrayLike | None, radius: float | None
) -> tuple[FloatArray, dict[str, FloatArray]]:
    """The depths of a table and the speeds of each phase, once they make sense."""
    depth = np.atleast_1d(numbers(depth_km, "depth_km"))
    if depth.ndim != 1 or not depth.size:
        raise InputError("A model needs a list of one or more depths, from the top down.")
    speeds = {}
    for phase, name, given in (("P", "vp", vp), ("S", "vs", vs)):
        if given is None and phase == "S":
            continue
        speed = numbers(given, name)  # type: ignore[arg-type]
        if speed.ndim and speed.shape != depth.shape:
            raise InputError(
                f"There are {depth.size} depths and {speed.size} values of {name}; "
                "give one speed for each depth."
            )
        speeds[phase] = speed = np.broadcast_to(speed, depth.shape)
        rule = "positive" if phase == "P" else "positive, or 0 in a fluid"
        for row in np.flatnonzero(speed <= 0 if phase == "P" else speed < 0)[:1]:
            raise InputError(f"{name} is {speed[row]:g} at {depth[row]:g} km; it must be {rule}.")
        for row in np.flatnonzero(speed > _FASTEST_KM_S)[:1]:
            raise InputError(
                f"{name} is {speed[row]:g} at {depth[row]:g} km; speeds are in km/s. "
                "If these are m/s, divide them by 1000."
            )
    for row in np.flatnonzero(np.diff(depth) < 0)[:1]:
        raise InputError(
            f"Depth {depth[row + 1]:g} km follows {depth[row]:g} km; depths must not decrease. "
            "List the rows from the top down, repeating a depth for a discontinuity."
        )
    if depth[-1] > (radius or FLAT_BASE_KM):
        raise InputError(
            f"The model reaches {depth[-1]:g} km, below the deepest possible point "
            f"({radius or FLAT_BASE_KM:g} km). If the depths are in metres, divide them by 1000."
        )
    for row in np.flatnonzero(speeds.get("S", 0) >= speeds["P"])[:1]:
        raise InputError(
            f"At {depth[row]:g} km vs is {speeds['S'][row]:g} and vp is {speeds['P'][row]:g}; "
            "vs must be less than vp. The two may be swapped."
        )
    return depth, speeds


def checked_density(values: ArrayLike, depth: FloatArray) -> FloatArray:
    """One density for each row."""
    density = densities(values)
    if density.ndim and density.shape != depth.shape:
        raise InputError(
            f"There are {depth.size} depths and {density.size} densities; give one for each depth."
        )
    return np.broadcast_to(density, depth.shape)


def core_depth(shear: Profile | None) -> float | None:
    """The top of the first fluid layer in the inner three quarters of a sphere's radius."""
    if shear is None or shear.radius is None:
        return None
    tops = shear.faces[:-1][(shear.top_speed == 0) & (shear.faces[:-1] > shear.radius / 4)]
    return float(tops[0]) if len(tops) else None


def table_profile(depth: FloatArray, speed: FloatArray, radius: float | None) -> Profile:
    """The profile that is linear between rows."""
    floor = law_floor(radius)
    if depth[-1] > floor:
        keep = depth < floor
        speed = np.r_[speed[keep], np.interp(floor, depth, speed)]
        depth = np.r_[depth[keep], floor]
    layers = np.column_stack([depth[:-1], speed[:-1], speed[1:], np.zeros(len(depth) - 1)])
    return _finish(layers, depth[-1], speed[0], speed[-1], radius)


def shell_profiles(
    shells: Sequence[Shell], bottom_km: float | None, radius: float | None
) -> tuple[FloatArray, dict[str, Profile]]:
    """The faces of the shells and the profile of each phase."""
    if not isinstance(shells, Sequence) or {type(shell) for shell in shells} != {Shell}:
        raise InputError("Give a list of one or more Shell(top_km, vp, vs), from the top down.")
    floor = law_floor(radius)
    depths = [*(shell.top_km for shell in shells), floor if bottom_km is None else bottom_km]
    faces = np.minimum(numbers(depths, "The depth of a shell"), floor)
    for row in np.flatnonzero(np.diff(faces) <= 0)[:1]:
        raise InputError(
            f"A shell runs from {depths[row]:g} to {depths[row + 1]:g} km; each must have some "
            "thickness. List the shells from the top down."
        )
    profiles = {"P": _shell_profile(faces, [shell.vp for shell in shells], radius)}
    shear = [shell.vs for shell in shells if shell.vs is not None]
    if len(shear) == len(shells):
        profiles["S"] = _shell_profile(faces, shear, radius)
    elif shear:
        raise InputError(
            "Only some shells have vs. Give it for all of them (0 in a fluid) or none."
        )
    tops = faces[:-1]
    vp, *vs = (profile.at(tops) for profile in profiles.values())
    checked_rows(tops, vp, vs[0] if vs else None, radius)
    return faces, profiles


def _shell_profile(
    faces: FloatArray, laws: Sequence[SpeedLaw | float], radius: float | None
) -> Profile:
    """The profile with one law between each two faces."""
    layers = []
    for top, bottom, given in zip(faces[:-1], faces[1:], laws, strict=True):
        law = given if isinstance(given, SpeedLaw) else LinearGradient(given, 0.0)
        numbers(list(vars(law).values()), f"The shell at {top:g} km")
        depth, shape = np.array([top, bottom]), law._shape
        with np.errstate(all="ignore"):
            speed = law._speed(depth, top, radius)
        if not (np.isfinite(speed).all() and (speed.min() > 0 or given == 0)):
            raise InputError(
                f"{given} does not give a positive speed all the way from {top:g} to "
                f"{bottom:g} km. End the shell sooner, with another shell or bottom_km."
            )
        if radius and shape == Shape.SQUARE_ROOT and speed[0] != speed[1]:
            # A linear layer over which ln v changes by x is within x² / 8 of the law.
            count = int(np.ceil(abs(np.log(speed[1] / speed[0])) / np.sqrt(8e-6)))
            squares = np.geomspace(speed[0], speed[1], count + 1) ** 2
            depth = top + (bottom - top) * (squares - squares[0]) / (squares[-1] - squares[0])
            shape = Shape.LINEAR
        elif radius and isinstance(law, QuadraticLaw) and law.a_km_s * law.b_km_s < 0:
            # v / r is least here, and each layer must be monotonic.
            least = radius - (radius - top) * np.sqrt(-law.a_km_s / law.b_km_s)
            depth = np.unique(np.clip([top, least, bottom], top, bottom))
        speed = law._speed(depth, top, radius)
        layers += [(*row, shape) for row in zip(depth, speed, speed[1:], strict=False)]
    return _finish(np.array(layers), faces[-1], layers[0][1], layers[-1][2], radius)


def law_floor(radius: float | None) -> float:
    """The depth at which laws give way to a constant speed: 64 m from the Earth's centre."""
    return radius * (1 - 1e-5) if radius else FLAT_BASE_KM


def _finish(
    layers: FloatArray, bottom: float, first: float, last: float, radius: float | None
) -> Profile:
    """Continue rows of (top, top speed, bottom speed, shape) both ways, and drop needless faces."""
    ceiling = min(layers[0, 0] if len(layers) else bottom, 0) - HEADROOM_KM
    base = radius * (1 - 1e-10) if radius else FLAT_BASE_KM
    layers = np.vstack([[ceiling, first, first, 0], layers, [bottom, last, last, 0]])
    layers = layers[np.diff(np.r_[layers[:, 0], base]) > _THINNEST_KM]
    top, upper, lower, shape = layers.T
    joined = np.abs(upper[1:] - lower[:-1]) <= 1e-12 * upper[1:]
    upper[1:][joined] = lower[:-1][joined]
    shape[upper == lower] = Shape.LINEAR
    gradient = (lower - upper) / np.diff(np.r_[top, base])
    straight = np.abs(np.diff(gradient)) <= 1e-10 * np.abs(gradient[1:])
    linear = (shape == Shape.LINEAR) & ((upper > 0) == (lower > 0))
    starts = np.flatnonzero(np.r_[True, ~(joined & straight & linear[1:] & linear[:-1])])
    if len(starts) > MAX_LAYERS:
        raise InputError(
            f"The model has {len(starts):,} layers; the limit is {MAX_LAYERS:,}. "
            "Speed is linear between rows, so a smooth model needs few: thin them out."
        )
    ends = np.r_[starts[1:], len(top)] - 1
    faces = np.r_[top[starts], base]
    return Profile(faces, upper[starts], lower[ends], shape[starts].astype(np.intp), radius)
