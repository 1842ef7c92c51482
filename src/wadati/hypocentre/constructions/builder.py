"""Build a construction step by step, from the steps that its methods share."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import combinations
from types import MappingProxyType

from wadati._core.scalars import brief, is_exact, show, sign
from wadati._core.types import Array, Scalar
from wadati.errors import CoincidentError, ConcentricError
from wadati.geometry import Circle, Line, Segment, apollonius, intersect, radical_axis
from wadati.hypocentre.constructions.construction import Construction, Part
from wadati.hypocentre.constructions.steps import Step
from wadati.hypocentre.observations.events import Station
from wadati.hypocentre.status import ERRORS, STATUS_WORDS, Status


def gap_text(gap_km: Scalar) -> str:
    """By how much circles miss. Under a metre, the digits are those of rounding in the times."""
    return "under 0.001 km" if not is_exact(gap_km) and gap_km < 5e-4 else f"{brief(gap_km)} km"


class ConstructionBuilder:
    """Gathers parts and steps, and notes which circles fail to meet."""

    def __init__(self, method: str, stations: tuple[Station, ...]) -> None:
        self.method, self.stations = method, stations
        self.parts: dict[str, Part] = {}
        self.steps: list[Step] = []
        self.loci: dict[str, Circle | Line] = {}
        self.misses: list[str] = []
        self.corrected_sp_s: tuple[Scalar, ...] = ()
        self.add("stations", {f"station {s.name}": s.point for s in stations})

    def add(
        self, kind: str, parts: Mapping[str, Part], wording: str = "", **values: Scalar
    ) -> None:
        """Add a step. ``values`` fill the blanks of its text, whose key is ``wording or kind``."""
        self.parts.update(parts)
        texts = {key: v if isinstance(v, str) else brief(v) for key, v in values.items()}
        self.steps.append(Step(kind, tuple(parts), texts, wording))

    def _add_locus(self, kind: str, name: str, locus: Circle | Line, **values: Scalar) -> None:
        self.loci[name] = locus
        self.add(kind, {f"circle {name}": locus}, **values)

    def add_circles(self, k: Scalar) -> None:
        """Add a circle of radius k × (S-P) about each station."""
        for station in self.stations:
            circle = Circle(station.point, k * station.sp_s)
            values = {"k": show(k, 4), "time": show(station.sp_s, 4), "radius": circle.radius}
            self._add_locus("circle", station.name, circle, a=station.name, **values)

    def add_apollonius_circles(self, times: Array) -> None:
        """Add the locus that the first station has with each of the others."""
        for index in range(1, len(self.stations)):
            name = f"{self.stations[0].name}–{self.stations[index].name}"
            near, far = (0, index) if sign(times[index] - times[0]) >= 0 else (index, 0)
            a, b = self.stations[near], self.stations[far]
            try:
                locus = apollonius(a, b, times[near] / times[far])
            except CoincidentError:
                continue
            if isinstance(locus, Line):
                self._add_locus("bisector", name, locus, a=a.name, b=b.name)
            elif isinstance(locus, Circle):
                values = {"time": show(times[near], 4), "other": show(times[far], 4)}
                values |= {"offset": brief(locus.centre.distance(a)), "radius": brief(locus.radius)}
                self._add_locus("apollonius", name, locus, a=a.name, b=b.name, **values)

    def add_chords(self) -> None:
        """Add the common chord of each pair of loci, or failing that their radical axis."""
        chords: dict[str, Part] = {}
        for (one, first), (other, second) in combinations(self.loci.items(), 2):
            if isinstance(first, Line) and isinstance(second, Line):
                continue
            meeting, name = intersect(first, second), f"chord {one} / {other}"
            if meeting.kind in ("disjoint", "nested"):
                how = "miss" if meeting.kind == "disjoint" else "are nested, and miss"
                self.misses.append(f"circles {one} and {other} {how} by {gap_text(meeting.gap)}")
            if meeting.kind == "crossing":
                chords[name] = Segment(*meeting.points)
            else:
                with suppress(ConcentricError):
                    chords[name] = radical_axis(first, second)
        self.add("chords", chords)

    def finish(self, status: str = "ok", message: str = "", **results: Scalar) -> Construction:
        """The construction, with these values of its numeric fields."""
        figure = self.stations, MappingProxyType(self.parts), tuple(self.steps)
        results["_corrected_sp_s"] = self.corrected_sp_s
        return Construction(self.method, *figure, status, message, **results)

    def fail(self, status: Status, message: str, check: bool, **results: Scalar) -> Construction:
        """Raise the status's error if ``check``, and otherwise give what has been drawn."""
        if check:
            error = ERRORS[status](message)
            error.add_note("Pass check=False to get the failed construction and draw it.")
            raise error
        return self.finish(STATUS_WORDS[status], message, **results)
