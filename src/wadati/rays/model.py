"""A velocity model that varies with depth alone."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from wadati.conformal.flattening import EARTH_RADIUS_KM
from wadati.errors import InputError
from wadati.rays import building, first
from wadati.rays.building import numbers
from wadati.rays.first import FirstRays
from wadati.rays.kernels import Array
from wadati.rays.laws import Shell
from wadati.rays.profile import Profile


class Model:
    """P and S speeds against depth, in a sphere or in flat ground.

    Speed is linear between rows, and a repeated depth is a discontinuity. The first speed
    continues above the first row and the last below the last. Depths count down from sea level,
    which is at ``radius_km``; distances are in km along sea level.

    Args:
        depth_km: Depths of the rows, from the top down.
        vp, vs: Speeds in km/s. ``vs`` is 0 in a fluid, and may be left out.
        radius_km: Radius of the sphere.
        flat: Flat ground in place of a sphere.
        name: A name for figures and messages.

    >>> crust = Model([0, 30, 30], vp=[6, 6, 8], vs=[3.5, 3.5, 4.6], flat=True)
    >>> crust.first_arrival("P", 0, [60, 300]).round(2)
    array([10.  , 44.11])
    """

    def __init__(
        self,
        depth_km: ArrayLike,
        vp: ArrayLike,
        vs: ArrayLike | None = None,
        *,
        radius_km: float = EARTH_RADIUS_KM,
        flat: bool = False,
        name: str = "",
    ) -> None:
        radius = _radius(radius_km, flat)
        depth, speeds = building.checked_rows(depth_km, vp, vs, radius)
        profiles = {key: building.table_profile(depth, v, radius) for key, v in speeds.items()}
        self._set(profiles, depth[0], depth[-1], name)

    def _set(self, profiles: dict[str, Profile], top: float, bottom: float, name: str) -> None:
        self._profiles, self._name = profiles, str(name)
        self._top, self._bottom = float(top), float(bottom)
        self._core = _core_depth(profiles.get("S"))
        self._mantle = {
            phase: profile if self._core is None else profile.down_to(self._core)
            for phase, profile in profiles.items()
        }

    @classmethod
    def from_layers(
        cls,
        top_km: ArrayLike,
        vp: ArrayLike,
        vs: ArrayLike | None = None,
        *,
        radius_km: float = EARTH_RADIUS_KM,
        flat: bool = False,
        name: str = "",
    ) -> "Model":
        """Layers of constant speed, each given by the depth of its top. The last has no bottom.

        >>> Model.from_layers([0, 30], vp=[6, 8]).speed("P", [10, 50])
        array([6., 8.])
        """
        top, speeds = building.checked_rows(top_km, vp, vs, _radius(radius_km, flat))
        rows = [np.repeat(speed, 2)[:-1] for speed in speeds.values()]
        return cls(np.repeat(top, 2)[1:], *rows, radius_km=radius_km, flat=flat, name=name)

    @classmethod
    def from_shells(
        cls,
        shells: Sequence[Shell],
        *,
        bottom_km: float | None = None,
        radius_km: float = EARTH_RADIUS_KM,
        flat: bool = False,
        name: str = "",
    ) -> "Model":
        """Shells with closed-form laws, from the top down.

        The last law holds down to ``bottom_km``, or without end if that is left out.

        >>> from wadati.rays import LinearGradient
        >>> crust = Model.from_shells([Shell(0, LinearGradient(4.0, 0.1))], flat=True)
        >>> print(crust.first_arrival("P", 0, 60).round(6), (20 * np.arcsinh(0.75)).round(6))
        13.862944 13.862944
        """
        radius = _radius(radius_km, flat)
        faces, profiles = building.shell_profiles(shells, bottom_km, radius)
        model = cls.__new__(cls)
        model._set(profiles, faces[0], faces[-1 if bottom_km is not None else -2], name)
        return model

    @property
    def name(self) -> str:
        """The name given to the model, or an empty string."""
        return self._name

    @property
    def radius_km(self) -> float | None:
        """The radius of sea level; ``None`` for flat ground."""
        return self._profiles["P"].radius

    @property
    def flat(self) -> bool:
        """Whether the ground is flat."""
        return self.radius_km is None

    @property
    def phases(self) -> tuple[str, ...]:
        """``("P", "S")``, or ``("P",)`` for a model without S speeds."""
        return tuple(self._profiles)

    @property
    def depth_range_km(self) -> tuple[float, float]:
        """The first and last depth that the model was given at."""
        return self._top, self._bottom

    @property
    def discontinuities_km(self) -> Array:
        """The depths at which either speed jumps."""
        jumps = [
            p.faces[1:-1][p.top_speed[1:] != p.bottom_speed[:-1]] for p in self._profiles.values()
        ]
        return np.unique(np.concatenate(jumps))

    def __repr__(self) -> str:
        shape = "flat" if self.flat else f"radius {self.radius_km:g} km"
        title = f"{self.name!r}: " if self.name else ""
        return f"<Model {title}{' and '.join(self.phases)}, {self._top:g} to {self._bottom:g} km, {shape}>"

    def speed(self, phase: str, depth_km: ArrayLike, *, above: bool = False) -> Array:
        """Speed in km/s. On a discontinuity it is the speed below, unless ``above``."""
        profile = self._profiles[self._phase(phase)]
        depth = self._depths(depth_km, "depth_km")
        return profile.speed(depth, profile.layer(depth, above=above))

    def first_arrival(
        self,
        phase: str,
        depth_km: ArrayLike,
        distance_km: ArrayLike,
        *,
        receiver_depth_km: ArrayLike = 0.0,
    ) -> Array:
        """Travel time in seconds of the first ``"P"`` or ``"S"`` ray. The arguments broadcast.

        The time is NaN where no ray arrives; :meth:`first_rays` gives the reason.
        """
        profile = self._mantle[self._phase(phase)]
        points = self._points(depth_km, receiver_depth_km, distance_km)
        source, receiver, distance = (array.ravel() for array in points)
        return first.search(profile, source, receiver, distance, 1e-10)[0].reshape(points[0].shape)

    def first_rays(
        self,
        phase: str,
        depth_km: ArrayLike,
        distance_km: ArrayLike,
        *,
        receiver_depth_km: ArrayLike = 0.0,
    ) -> FirstRays:
        """Like :meth:`first_arrival`, with each time's derivatives, angles, kind and status.

        >>> rays = Model([0], vp=[5], flat=True).first_rays("P", 30, 40)
        >>> print(rays.time_s.round(9), rays.slowness_s_km.round(9), rays.depth_slope_s_km.round(9))
        10.0 0.16 0.12
        """
        profile = self._mantle[self._phase(phase)]
        points = self._points(depth_km, receiver_depth_km, distance_km)
        return first.first_rays(profile, *points, core=self._core is not None)

    def _phase(self, phase: str) -> str:
        name = phase.strip().upper() if isinstance(phase, str) else ""
        if name in self._profiles:
            return name
        if name == "S":
            raise InputError("This model has no S speeds. Give it vs, or ask for P.")
        if name[:1] in ("P", "S") and any(mark in name for mark in ("K", "C", "I", "J")):
            raise InputError(
                f"{phase} is a core phase, and core phases are out of scope. "
                "Ask for P or S, or use ObsPy's TauP."
            )
        raise InputError(
            f"The phase is {phase!r}; it must be P or S. Direct, turning, head and reflected "
            "waves are told apart by each arrival's kind."
        )

    def _depths(self, values: ArrayLike, name: str) -> Array:
        depth, faces = numbers(values, name), self._profiles["P"].faces
        floor = self.radius_km or faces[-1]
        for value in depth[(depth < faces[0]) | (depth > floor)][:1]:
            raise InputError(
                f"{name} is {value:g}; it must lie between {faces[0]:g} and {floor:g} km. "
                "Depths are in km, positive down from sea level."
            )
        return np.minimum(depth, faces[-1])

    def _points(
        self, depth_km: ArrayLike, receiver_depth_km: ArrayLike, distance_km: ArrayLike
    ) -> tuple[Array, Array, Array]:
        source = self._depths(depth_km, "depth_km")
        receiver = self._depths(receiver_depth_km, "receiver_depth_km")
        distance = numbers(distance_km, "distance_km")
        for value in distance[distance < 0][:1]:
            raise InputError(f"distance_km is {value:g}; a distance cannot be negative.")
        antipode = np.pi * (self.radius_km or np.inf)
        for value in distance[distance > antipode * (1 + 1e-12)][:1]:
            raise InputError(
                f"distance_km is {value:g}, beyond the antipode at {antipode:.1f} km. "
                "Give the shorter way round, in km."
            )
        try:
            source, receiver, distance = np.broadcast_arrays(source, receiver, distance)
        except ValueError:
            raise InputError(
                f"Depths of shape {source.shape}, distances of shape {distance.shape} and receiver "
                f"depths of shape {receiver.shape} do not broadcast. For every depth at every "
                "distance, pass depth_km[:, None]."
            ) from None
        return source, receiver, distance


def _radius(radius_km: float, flat: bool) -> float | None:
    if not numbers(radius_km, "radius_km") > 0:
        raise InputError(
            f"radius_km is {radius_km}; it must be positive. For flat ground, pass flat=True."
        )
    return None if flat else float(radius_km)


def _core_depth(shear: Profile | None) -> float | None:
    """The top of the first fluid layer in the inner three quarters of a sphere's radius."""
    if shear is None or shear.radius is None:
        return None
    tops = shear.faces[:-1][(shear.top_speed == 0) & (shear.faces[:-1] > shear.radius / 4)]
    return float(tops[0]) if len(tops) else None
