"""A finished construction, and the drawing board on which one is built up."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import combinations
from types import MappingProxyType
from typing import Any

from wadati import errors
from wadati._core.scalars import brief, is_exact, show, sign
from wadati._core.types import Scalar
from wadati.geometry import Circle, Line, Point, Segment, apollonius, intersect, radical_axis
from wadati.hypocentre.constructions.steps import Step
from wadati.hypocentre.observations.events import Station

ERRORS = {
    error.status: error
    for error in (
        errors.CoincidentError,
        errors.CollinearError,
        errors.ConcyclicError,
        errors.NoCommonPointError,
    )
}


@dataclass(frozen=True, repr=False)
class Construction:
    """The answer of a construction, with its named ``parts`` and ordered ``steps``.

    ``method`` is ``four-station``, ``three-station``, ``ushiyama`` or ``omori``. ``status`` is
    ``ok`` or a reason, which ``message`` explains. What could not be found is None.
    """

    method: str
    stations: tuple[Station, ...]
    parts: Mapping[str, Any] = field(hash=False)
    steps: tuple[Step, ...]
    status: str = "ok"
    message: str = ""
    depth_km: Scalar | None = None
    k_km_s: Scalar | None = None
    vs_km_s: Scalar | None = None
    gradient_per_s: Scalar | None = None
    surface_vp_km_s: Scalar | None = None
    _corrected_sp_s: tuple[Scalar, ...] = ()
    """In a gradient, the times from which the circles are drawn."""

    def _of(self, *kinds: str) -> tuple[Any, ...]:
        return tuple(self.parts[n] for step in self.steps if step.kind in kinds for n in step.parts)

    @property
    def circles(self) -> tuple[Circle | Line, ...]:
        """The loci on the ground. Equal times give a line."""
        return self._of("circle", "apollonius", "bisector")

    @property
    def chords(self) -> tuple[Segment | Line, ...]:
        """The common chords. Circles that do not cross give their radical axis."""
        return self._of("chords")

    @property
    def epicentre(self) -> Point | None:
        """The epicentre on the stations' map."""
        return self.parts.get("epicentre")

    @property
    def depth_circle(self) -> Circle | None:
        """The circle in which the depth is measured."""
        return self.parts.get("depth circle")

    @property
    def depth_chord(self) -> Segment | None:
        """That circle's shortest chord through the epicentre: twice the depth."""
        return self.parts.get("depth chord")

    @property
    def hypocentre(self) -> Point | None:
        """The source, with depth below the stations as z."""
        if self.epicentre is None or self.depth_km is None:
            return None
        return Point(self.epicentre.x, self.epicentre.y, self.depth_km)

    def _checked(self, check: bool) -> "Construction":
        if check and self.status != "ok":
            error = ERRORS[self.status](self.message)
            error.add_note("Pass check=False to get the failed construction and draw it.")
            raise error
        return self

    def __repr__(self) -> str:
        names = ", ".join(station.name for station in self.stations)
        if self.epicentre is None:
            return f"<Construction from {names}: {self.status}>"
        values = {"x": self.epicentre.x, "y": self.epicentre.y, "depth": self.depth_km}
        told = [f"{name} {brief(v)} km" for name, v in values.items() if v is not None]
        told += [] if self.k_km_s is None else [f"k {brief(self.k_km_s)} km/s"]
        return f"<Construction from {names}: {', '.join(told)}>"


class Board:
    """Gathers parts and steps, and notes which circles fail to meet."""

    def __init__(self, method: str, stations: tuple[Station, ...]) -> None:
        self.method, self.stations = method, stations
        self.parts: dict[str, Any] = {}
        self.steps: list[Step] = []
        self.loci: dict[str, Any] = {}
        self.misses: list[str] = []
        self.corrected_sp_s: tuple[Scalar, ...] = ()
        self.add("stations", {f"station {s.name}": s.point for s in stations})

    def add(self, kind: str, parts: Mapping[str, Any], wording: str = "", **values: Any) -> None:
        self.parts.update(parts)
        texts = {key: v if isinstance(v, str) else brief(v) for key, v in values.items()}
        self.steps.append(Step(kind, tuple(parts), texts, wording))

    def add_correction(self, times: Iterable[Scalar], unit_s: Scalar) -> None:
        """Note the times that replace the stations' own in a gradient."""
        self.corrected_sp_s = tuple(times)
        changes = (
            f"{station.name} {show(station.sp_s, 4)} → {show(time, 4)}"
            for station, time in zip(self.stations, self.corrected_sp_s, strict=True)
        )
        self.add("correction", {}, unit=as_factor(unit_s), times=", ".join(changes))

    def add_locus(self, kind: str, name: str, locus: Any, **values: Any) -> None:
        self.loci[name] = locus
        self.add(kind, {f"circle {name}": locus}, **values)

    def add_circles(self, k: Scalar) -> None:
        for station in self.stations:
            circle = Circle(station.point, k * station.sp_s)
            values = {"k": show(k, 4), "time": show(station.sp_s, 4), "radius": circle.radius}
            self.add_locus("circle", station.name, circle, a=station.name, **values)

    def add_apollonius_circles(self, times: Any) -> None:
        for index in range(1, len(self.stations)):
            name = f"{self.stations[0].name}–{self.stations[index].name}"
            near, far = (0, index) if sign(times[index] - times[0]) >= 0 else (index, 0)
            a, b = self.stations[near], self.stations[far]
            try:
                locus = apollonius(a, b, times[near] / times[far])
            except errors.CoincidentError:
                continue
            if isinstance(locus, Line):
                self.add_locus("bisector", name, locus, a=a.name, b=b.name)
                continue
            values = {"time": show(times[near], 4), "other": show(times[far], 4)}
            values |= {"offset": locus.centre.distance(a), "radius": locus.radius}
            self.add_locus("apollonius", name, locus, a=a.name, b=b.name, **values)

    def add_chords(self) -> None:
        chords: dict[str, Any] = {}
        for (one, first), (other, second) in combinations(self.loci.items(), 2):
            if isinstance(first, Line) and isinstance(second, Line):
                continue
            meeting, name = intersect(first, second), f"chord {one} / {other}"
            if meeting.kind in ("disjoint", "nested"):
                how = "miss" if meeting.kind == "disjoint" else "are nested, and miss"
                self.misses.append(f"circles {one} and {other} {how} by {brief(meeting.gap)} km")
            if meeting.kind == "crossing":
                chords[name] = Segment(*meeting.points)
            else:
                with suppress(errors.ConcentricError):
                    chords[name] = radical_axis(first, second)
        self.add("chords", chords)

    def finish(self, **results: Any) -> Construction:
        parts = MappingProxyType(self.parts)
        results["_corrected_sp_s"] = self.corrected_sp_s
        return Construction(self.method, self.stations, parts, tuple(self.steps), **results)


def as_factor(value: Scalar) -> str:
    """A constant as it stands in a step's formula: in brackets if it is a fraction or a sum."""
    text = show(value, 6)
    return f"({text})" if is_exact(value) and not text.isalnum() else text


def corrected_times(construction: Construction) -> tuple[Scalar, ...]:
    """The S-P times as a gradient construction uses them; none for any other construction."""
    return construction._corrected_sp_s
