"""The construction repeated over subsets of the stations."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from wadati._core.checks import floats, positive
from wadati._core.types import Array
from wadati.errors import InputError, NoCommonPointError
from wadati.geometry import Point
from wadati.hypocentre.constructions.causes import CAUSES, too_few
from wadati.hypocentre.constructions.closed_form import STATUS_WORDS, Status, solve
from wadati.hypocentre.observations.events import Event, Station, as_stations


@dataclass(frozen=True)
class Subset:
    """One set of stations, by name, and its answer or the reason why it has none."""

    stations: tuple[str, ...]
    status: str
    message: str
    hypocentre: Point | None
    k_km_s: float | None


@dataclass(frozen=True, repr=False)
class Survey:
    """The ``subsets`` that were tried, out of ``possible`` ones."""

    stations: tuple[Station, ...]
    subsets: tuple[Subset, ...]
    possible: int

    @property
    def solved(self) -> tuple[Subset, ...]:
        """The subsets with an answer."""
        return tuple(subset for subset in self.subsets if subset.status == "ok")

    @property
    def failed(self) -> tuple[Subset, ...]:
        """The subsets without one."""
        return tuple(subset for subset in self.subsets if subset.status != "ok")

    def _answers(self) -> Array:
        if not self.solved:
            raise NoCommonPointError("No subset has a solution. Survey.failed gives each reason.")
        return np.array([[*floats(subset.hypocentre), subset.k_km_s] for subset in self.solved])

    @property
    def centre(self) -> Point:
        """The median of x, of y and of depth."""
        return Point(*np.median(self._answers()[:, :3], axis=0))

    @property
    def k_km_s(self) -> float:
        """The median k."""
        return float(np.median(self._answers()[:, 3]))

    @property
    def scatter_km(self) -> tuple[float, ...]:
        """1.4826 times the median absolute deviation of x, of y and of depth."""
        deviation = np.abs(self._answers()[:, :3] - floats(self.centre))
        return tuple((1.4826 * np.median(deviation, axis=0)).tolist())

    def __repr__(self) -> str:
        return f"<Survey: {len(self.solved)} of {len(self.subsets)} subsets solve>"


def _choices(pool: list[int], size: int, limit: int) -> list[tuple[int, ...]]:
    if math.comb(len(pool), size) <= limit:
        return list(combinations(pool, size))
    generator, chosen = np.random.default_rng(0), set[tuple[int, ...]]()
    while len(chosen) < limit:
        chosen.add(tuple(sorted(generator.choice(pool, size, replace=False).tolist())))
    return sorted(chosen)


def survey(
    stations: Event | Iterable[Station],
    *,
    k: float | None = None,
    keep_nearest: bool = True,
    limit: int = 2000,
) -> Survey:
    """Construct from each set of four stations, or of three if ``k`` is given (Wadati 1925).

    Every set holds the station of least S-P, which controls depth, unless ``keep_nearest`` is
    false. Past ``limit`` sets, a random sample of that many is taken, the same each time.

    >>> from wadati import load_example
    >>> survey(load_example("gifu-1925")[0])
    <Survey: 19 of 20 subsets solve>
    """
    listed, size = as_stations(stations), 4 if k is None else 3
    if len(listed) < size:
        raise InputError(too_few(len(listed), k is not None))
    x, y, sp_s = floats([(s.x_km, s.y_km, s.sp_s) for s in listed]).T
    kept = [int(sp_s.argmin())] if keep_nearest else []
    pool, limit = (
        [i for i in range(len(listed)) if i not in kept],
        math.ceil(positive(limit, "limit")),
    )
    sets = np.array([(*kept, *rest) for rest in _choices(pool, size - len(kept), limit)]).T
    found = solve(x[sets], y[sets], sp_s[sets], None if k is None else float(positive(k, "k")))
    subsets = []
    for rows, east, north, depth2, k2, status in zip(sets.T, *vars(found).values(), strict=True):
        names = tuple(listed[row].name for row in rows)
        if status == Status.OK:
            subsets.append(Subset(names, "ok", "", Point(east, north, depth2**0.5), math.sqrt(k2)))
        else:
            subsets.append(Subset(names, STATUS_WORDS[status], CAUSES[Status(status)], None, None))
    return Survey(listed, tuple(subsets), math.comb(len(pool), size - len(kept)))
