"""A velocity model that varies with depth alone."""

import warnings
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.checks import single
from wadati._core.types import FloatArray
from wadati.conformal.flattening import EARTH_RADIUS_KM
from wadati.errors import InputWarning
from wadati.rays import building, checks, first
from wadati.rays.arrivals import Arrival, Rays, describe, rays_from, rays_to
from wadati.rays.branches import Branch, branches_of
from wadati.rays.elastic import roche_density
from wadati.rays.first import FirstRays
from wadati.rays.laws import Shell
from wadati.rays.lost_rays import explain_lost
from wadati.rays.profile import Profile
from wadati.rays.route import Route, routes


class Model:
    """P and S speeds against depth, in a sphere or in flat ground.

    Speed is linear between rows, and a repeated depth is a discontinuity. The first speed
    continues above the first row and the last below the last. Depths count down from sea level,
    which is at ``radius_km``; distances are in km along sea level.

    Args:
        depth_km: Depths of the rows, from the top down.
        vp, vs: Speeds in km/s. ``vs`` is 0 in a fluid, and may be left out.
        density_g_cm3: Densities, for amplitudes and elastic constants. Roche's law if left out.
        radius_km: Radius of the sphere.
        flat: Flat ground in place of a sphere.
        name: A name for figures and messages.

    >>> crust = Model([0, 30, 30], vp=[6, 6, 8], vs=[3.5, 3.5, 4.6], flat=True)
    >>> crust.first_arrival("P", 0, [60, 300]).round(2)
    array([10.  , 44.11])
    """

    _density: Profile | None = None

    def __init__(
        self,
        depth_km: ArrayLike,
        vp: ArrayLike,
        vs: ArrayLike | None = None,
        *,
        density_g_cm3: ArrayLike | None = None,
        radius_km: float = EARTH_RADIUS_KM,
        flat: bool = False,
        name: str = "",
    ) -> None:
        radius = checks.radius(radius_km, flat)
        depth, speeds = building.checked_rows(depth_km, vp, vs, radius)
        profiles = {key: building.table_profile(depth, v, radius) for key, v in speeds.items()}
        self._set(profiles, depth[0], depth[-1], name)
        if density_g_cm3 is not None:
            density = building.checked_density(density_g_cm3, depth)
            self._density = building.table_profile(depth, density, radius)

    def _set(self, profiles: dict[str, Profile], top: float, bottom: float, name: str) -> None:
        self._profiles, self._name = profiles, str(name)
        self._top, self._bottom = float(top), float(bottom)
        self._core = building.core_depth(profiles.get("S"))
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
        density_g_cm3: ArrayLike | None = None,
        radius_km: float = EARTH_RADIUS_KM,
        flat: bool = False,
        name: str = "",
    ) -> "Model":
        """Layers of constant speed, each given by the depth of its top. The last has no bottom.

        >>> Model.from_layers([0, 30], vp=[6, 8]).speed("P", [10, 50])
        array([6., 8.])
        """
        top, speeds = building.checked_rows(top_km, vp, vs, checks.radius(radius_km, flat))
        rows = [np.repeat(speed, 2)[:-1] for speed in speeds.values()]
        if density_g_cm3 is not None:
            density_g_cm3 = np.repeat(building.checked_density(density_g_cm3, top), 2)[:-1]
        depth = np.repeat(top, 2)[1:]
        return cls(
            depth, *rows, density_g_cm3=density_g_cm3, radius_km=radius_km, flat=flat, name=name
        )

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
        radius = checks.radius(radius_km, flat)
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
    def discontinuities_km(self) -> FloatArray:
        """The depths at which either speed jumps."""
        return np.unique(np.concatenate([profile.jumps for profile in self._profiles.values()]))

    def __repr__(self) -> str:
        shape = "flat" if self.flat else f"radius {self.radius_km:g} km"
        title = f"{self.name!r}: " if self.name else ""
        phases = " and ".join(self.phases)
        return f"<Model {title}{phases}, {self._top:g} to {self._bottom:g} km, {shape}>"

    def speed(self, phase: str, depth_km: ArrayLike, *, above: bool = False) -> FloatArray:
        """Speed in km/s. On a discontinuity it is the speed below, unless ``above``."""
        profile = self._profiles[checks.phase(phase, self.phases)]
        return profile.at(checks.depths(profile, depth_km, "depth_km"), above)

    def density(self, depth_km: ArrayLike, *, above: bool = False) -> FloatArray:
        """Density in g/cm³: the model's own if it was given one, else Roche's law."""
        depth = checks.depths(self._profiles["P"], depth_km, "depth_km")
        if self._density is not None:
            return self._density.at(depth, above)
        radius = self.radius_km or EARTH_RADIUS_KM
        return roche_density(np.clip(depth, 0, radius), radius_km=radius)

    def first_arrival(
        self,
        phase: str,
        depth_km: ArrayLike,
        distance_km: ArrayLike,
        *,
        receiver_depth_km: ArrayLike = 0.0,
    ) -> FloatArray:
        """Travel time in seconds of the first ``"P"`` or ``"S"`` ray. The arguments broadcast.

        The time is NaN where no ray arrives; :meth:`first_rays` gives the reason.
        """
        profile = self._mantle[checks.phase(phase, self.phases)]
        points = self._points(depth_km, receiver_depth_km, distance_km)
        source, receiver, distance = (array.ravel() for array in points)
        return first.search(profile, source, receiver, distance, 1e-9)[0].reshape(points[0].shape)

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
        profile = self._mantle[checks.phase(phase, self.phases)]
        points = self._points(depth_km, receiver_depth_km, distance_km)
        return first.first_rays(profile, *points, core=self._core is not None)

    def sp_time(
        self, depth_km: ArrayLike, distance_km: ArrayLike, *, receiver_depth_km: ArrayLike = 0.0
    ) -> FloatArray:
        """The first S time less the first P time, in seconds; NaN where either is missing."""
        s, p = (
            self.first_arrival(phase, depth_km, distance_km, receiver_depth_km=receiver_depth_km)
            for phase in "SP"
        )
        return s - p

    def arrivals(
        self,
        phase: str,
        depth_km: float,
        distance_km: ArrayLike,
        *,
        receiver_depth_km: float = 0.0,
        secondary: bool = False,
    ) -> list[Arrival]:
        """Every ray from one source to each distance in turn, earliest first; none in a shadow.

        ``secondary`` adds the weak waves of each discontinuity: partial reflections, and head
        waves that a diving wave outruns.

        >>> crust = Model.from_layers([0, 30], vp=[6, 8], flat=True)
        >>> [(ray.kind, round(ray.time_s, 2)) for ray in crust.arrivals("P", 10, 200)]
        [('head', 30.51), ('direct', 33.37), ('reflected', 34.36)]
        """
        distance = checks.distances(self._profiles["P"], distance_km).ravel()
        ways = self._routes(phase, depth_km, receiver_depth_km, secondary)
        return [ray for _, ray in self._describe(phase, ways, rays_to, distance)]

    def shoot(
        self, phase: str, depth_km: float, takeoff_deg: ArrayLike, *, receiver_depth_km: float = 0.0
    ) -> list[Arrival]:
        """Rays that leave at angles from straight down, followed to the receivers' depth.

        Parameters
        ----------
        phase : {"P", "S"}
            The wave.
        depth_km : float
            Depth of the source.
        takeoff_deg : array_like
            Angles from 0 (straight down) to 180 (straight up).
        receiver_depth_km : float, optional
            Depth at which the rays end; negative above sea level.

        Returns
        -------
        list of Arrival
            The rays that get there, in the order of their angles.

        Warns
        -----
        InputWarning
            If any ray is left out, as one that meets the core is. It gives the angles and causes.

        Examples
        --------
        >>> (ray,) = Model([0], vp=[5], flat=True).shoot("P", 30, 135)
        >>> print(round(ray.distance_km, 6))
        30.0
        """
        angles = checks.takeoffs(takeoff_deg).ravel()
        ways = self._routes(phase, depth_km, receiver_depth_km, False)
        found = self._describe(phase, ways, rays_from, np.radians(angles))
        lost = np.delete(angles, [request for request, _ in found])
        if len(lost):
            source, receiver = (np.asarray(d, float).item() for d in (depth_km, receiver_depth_km))
            mantle = self._mantle[checks.phase(phase, self.phases)]
            causes = explain_lost(ways, mantle, self._core, max(source, receiver), lost)
            warnings.warn(
                f"Left out {len(lost)} of {len(angles)} rays, for not reaching the receivers' "
                f"depth of {receiver:g} km: {causes}. Match the rest to their angles by each "
                "arrival's takeoff_deg.",
                InputWarning,
                stacklevel=2,
            )
        return [ray for _, ray in found]

    def branches(
        self,
        phase: str,
        depth_km: float,
        max_distance_km: float,
        *,
        receiver_depth_km: float = 0.0,
        secondary: bool = False,
    ) -> list[Branch]:
        """The whole travel-time curve of one source, cut at its cusps and shadows.

        >>> Model.from_layers([0, 30], vp=[6, 10], flat=True).branches("P", 0, 200)
        [<Branch direct P, 0.0 to 200.0 km>, <Branch reflected P, 200.0 to 45.0 km>,
         <Branch head P, 45.0 to 200.0 km>]
        """
        name = "max_distance_km"
        reach = single(checks.distances(self._profiles["P"], max_distance_km, name), name)
        ways = self._routes(phase, depth_km, receiver_depth_km, secondary)
        phase = checks.phase(phase, self.phases)
        found = [branch for way in ways for branch in branches_of(phase, way, reach)]
        return sorted(found, key=lambda branch: branch.kind != "direct")

    def _points(
        self, source: ArrayLike, receiver: ArrayLike, distance: ArrayLike
    ) -> tuple[FloatArray, FloatArray, FloatArray]:
        profile = self._profiles["P"]
        source, receiver, distance = checks.together(
            depth_km=checks.depths(profile, source, "depth_km"),
            receiver_depth_km=checks.depths(profile, receiver, "receiver_depth_km"),
            distance_km=checks.distances(profile, distance),
        )
        return source, receiver, distance

    def _routes(self, phase: str, source: float, receiver: float, secondary: bool) -> list[Route]:
        source, receiver = (
            single(checks.depths(self._profiles["P"], depth, name), name)
            for depth, name in ((source, "depth_km"), (receiver, "receiver_depth_km"))
        )
        return routes(self._mantle[checks.phase(phase, self.phases)], source, receiver, secondary)

    def _describe(
        self,
        phase: str,
        ways: list[Route],
        find: Callable[[Route, FloatArray], Rays],
        wanted: FloatArray,
    ) -> list[tuple[int, Arrival]]:
        """The arrivals in order, each with the number of the request that it answers."""
        phase = checks.phase(phase, self.phases)
        found = [
            ray for way in ways for ray in describe(phase, way, find(way, wanted), self._medium)
        ]
        return sorted(found, key=lambda item: (item[0], item[1].time_s))

    def _medium(self, depth: FloatArray, above: bool) -> FloatArray:
        speeds = [profile.at(depth, above) for profile in self._profiles.values()]
        shear = speeds[1] if len(speeds) > 1 else np.zeros(len(depth))
        return np.array([speeds[0], shear, self.density(depth, above=above)])
