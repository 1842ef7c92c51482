"""Constructions placed on a map of fixed size, and invented ones that are easy to draw."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

import numpy as np

from wadati._core.checks import floats
from wadati._core.types import Array
from wadati.errors import InputError
from wadati.figures.maps.elements import places_of
from wadati.geometry import Circle, Segment
from wadati.geometry.kernels import cross
from wadati.hypocentre import Construction, Station, construct, sp_time
from wadati.hypocentre.constructions.closed_form import solve

MAP_MM = np.array([180.0, 140.0])
GRID_MM = 10
EDGE_MM = 5
COMPASS_MM = 110
"""The widest radius that a school compass draws."""
SCHOOL_K_KM_S = 8.0
_TRIES = 3000


@dataclass(frozen=True)
class Exercise:
    """A solved construction, and the map's scale and south-west corner."""

    construction: Construction
    km_per_mm: float
    corner_km: Array

    def on_map(self, points_km: Any) -> Array:
        """Millimetres east and north of the map's corner."""
        return (floats(points_km) - self.corner_km) / self.km_per_mm

    @property
    def fits(self) -> bool:
        points = self.on_map(needed_points(self.construction))
        return bool(((points >= EDGE_MM) & (points <= MAP_MM - EDGE_MM)).all())


def needed_points(construction: Construction) -> Array:
    """Where the pencil must go: stations, centres, and both ends of every chord."""
    chords = [c for c in (*construction.chords, construction.depth_chord) if isinstance(c, Segment)]
    centres = [circle.centre for circle in construction.circles if isinstance(circle, Circle)]
    ends = [end for chord in chords for end in (chord.start, chord.end)]
    return np.vstack([places_of(construction.stations), floats(centres + ends)])


def placed(construction: Construction) -> Exercise:
    """The construction at the largest round scale that holds it."""
    points = needed_points(construction)
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    decade = int(np.floor(np.log10((np.ptp(points, axis=0) / MAP_MM).max())))
    for scale in (float(f"{step}e{decade}") for step in (1, 2, 2.5, 5, 10, 20)):
        cell = GRID_MM * scale
        corner = cell * np.round((middle - MAP_MM * scale / 2) / cell)
        if (exercise := Exercise(construction, scale, corner)).fits:
            break
    return exercise


def _shift_km(construction: Construction, error_s: float) -> float:
    """How far the source moves at worst when one time is misread."""
    stations, count = construction.stations, len(construction.stations)
    x, y = np.repeat(places_of(stations).T[..., None], 2 * count, axis=2)
    errors = error_s * np.hstack([np.eye(count), -np.eye(count)])
    times = floats([s.sp_s for s in stations])[:, None] + errors
    found = solve(x, y, times, construction.k_km_s if count == 3 else None)
    if found.status.any():
        return np.inf
    sources = np.c_[found.x_km, found.y_km, np.sqrt(found.depth_squared)]
    return float(np.linalg.norm(sources - floats(construction.hypocentre), axis=1).max())


def difficulty(exercise: Exercise) -> str:
    """What would make the drawing inaccurate or impossible; empty if nothing would."""
    construction, scale = exercise.construction, exercise.km_per_mm
    circles = [circle for circle in construction.circles if isinstance(circle, Circle)]
    chords = [chord for chord in construction.chords if isinstance(chord, Segment)]
    if max(float(circle.radius) for circle in circles) > COMPASS_MM * scale:
        return "a circle is too large for a school compass"
    if len(chords) < len(construction.chords) or float(construction.depth_km or 0) < 10 * scale:
        return "the source is too shallow to measure at the scale that fits the page"
    if (
        min(a.point.distance(b.point) for a, b in combinations(construction.stations, 2))
        < 15 * scale
    ):
        return "two stations are very close on the map"
    for a, b in combinations(circles, 2):
        cosine = (a.radius**2 + b.radius**2 - a.centre.distance(b.centre) ** 2) / 2
        if abs(cosine / (a.radius * b.radius)) > np.cos(np.radians(25)):
            return "two circles cross at a shallow angle"
    ways = [(floats(chord.end) - floats(chord.start)) / float(chord.length) for chord in chords]
    if any(abs(cross(a, b)) < np.sin(np.radians(20)) for a, b in combinations(ways, 2)):
        return "two chords cross at a shallow angle"
    assert construction.depth_circle is not None and construction.epicentre is not None
    if construction.depth_circle.centre.distance(construction.epicentre) < 8 * scale:
        return "the epicentre is too near a centre to set the right angle"
    if _shift_km(construction, 0.5 * scale / float(construction.k_km_s or 1)) > 3 * scale:
        return "a slip of half a millimetre moves the answer by more than three"
    return ""


def recorded(
    stations: Sequence[Station], source: Array, k: float, decimals: int = 12
) -> list[Station]:
    """The stations with the times that a source (x, y, depth) gives them."""
    times = sp_time(source[2], np.hypot(*(places_of(stations) - source[:2]).T), k).round(decimals)
    least = 10.0**-decimals
    return [replace(s, sp_s=max(float(t), least)) for s, t in zip(stations, times, strict=True)]


def _invent(random: np.random.Generator, size: int, k: float) -> list[Station]:
    """A source with stations all round it. Without k, the first is close by, as Wadati's was."""
    source = np.array([*random.uniform([65, 52], [115, 88]), random.uniform(20, 45)])
    turns = (
        random.uniform(0, 2 * np.pi) + 2 * np.pi * (np.arange(3) + random.uniform(0, 0.5, 3)) / 3
    )
    reaches = random.uniform(24, 58, 3) if size == 3 else random.uniform(45, 85, 3)
    if size == 4:
        turns, reaches = np.r_[random.uniform(0, 7), turns], np.r_[random.uniform(8, 22), reaches]
    places = (source[:2] + reaches[:, None] * np.c_[np.cos(turns), np.sin(turns)]).round()
    return recorded(
        [Station(n, x, y, 1) for n, (x, y) in zip("ABCD", places, strict=False)], source, k, 1
    )


def _invent_under(
    random: np.random.Generator, size: int, k: float, network: Sequence[Station]
) -> list[Station]:
    chosen = [network[index] for index in random.permutation(len(network))[:size]]
    places = places_of(chosen)
    depth = random.uniform(0.15, 0.5) * np.ptp(places, axis=0).max()
    source = np.array([*random.dirichlet(np.ones(size)) @ places, depth])
    return sorted(recorded(chosen, source, k, 1 if depth > k else 2), key=lambda s: s.sp_s)


def invent(
    seed: int, number: int, size: int, k: float | None = None, network: Sequence[Station] = ()
) -> Exercise:
    """An earthquake with no `difficulty`, solved from its rounded times.

    ``size`` is the number of stations, which are invented too unless there is a ``network``. Each
    number has its own random stream, so a sheet is the same however many are printed.
    """
    random = np.random.default_rng([seed, number, size])
    for _ in range(_TRIES):
        speed = k or (SCHOOL_K_KM_S if size == 3 else random.uniform(7, 9))
        stations = (
            _invent_under(random, size, speed, network) if network else _invent(random, size, speed)
        )
        if not network and not (np.abs(places_of(stations) - MAP_MM / 2) < MAP_MM / 2 - 8).all():
            continue
        if len({station.sp_s for station in stations}) < size:
            continue
        construction = construct(stations, k=speed if size == 3 else None, check=False)
        if construction.status == "ok":
            exercise = placed(construction) if network else Exercise(construction, 1, np.zeros(2))
            if exercise.fits and not difficulty(exercise):
                return exercise
    raise InputError(
        "No earthquake could be invented that is easy to draw with these stations and this k. "
        "Use stations that are spread more evenly, and a k near 8 km/s."
    )


def require_whole(value: Any, name: str, least: int) -> None:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < least:
        raise InputError(f"{name} is {value!r}, but must be a whole number, {least} or more.")
