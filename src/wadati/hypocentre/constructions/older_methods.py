"""Two older methods that leave depth out: Ushiyama's and Omori's, as Wadati (1925) gives them."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from wadati._core.checks import scalar
from wadati._core.scalars import arrays, brief, is_exact, sign, sqrt
from wadati._core.types import Scalar
from wadati.errors import CollinearError, InputError
from wadati.geometry import Circle, Point, Segment, intersect, radical_centre
from wadati.hypocentre.constructions.causes import CAUSES
from wadati.hypocentre.constructions.closed_form import Status
from wadati.hypocentre.constructions.result import Board, Construction
from wadati.hypocentre.observations.events import Event, Station, as_stations
from wadati.hypocentre.observations.formulas import OMORI_KM_S, sp_time


def _board(method: str, stations: Event | Iterable[Station]) -> Board:
    listed = as_stations(stations)
    if len(listed) != 3:
        raise InputError(
            f"{method.title()}'s method takes three stations, not {len(listed)}. Use event.select."
        )
    return Board(method, listed)


def _in_line(board: Board, check: bool) -> Construction:
    return board.finish(status="collinear", message=CAUSES[Status.COLLINEAR])._checked(check)


def construct_ushiyama(stations: Event | Iterable[Station], *, check: bool = True) -> Construction:
    """Ushiyama's plane method: the epicentre is where three stations' Apollonius circles meet.

    They meet twice. The point inside the stations' own circle is taken, and the other is the part
    ``other meeting``. ``check`` is as in :func:`construct`.
    """
    board = _board("ushiyama", stations)
    try:
        places = arrays([s.point for s in board.stations], [s.sp_s for s in board.stations])[0]
        ring = Circle.through(*places)
    except CollinearError:
        return _in_line(board, check)
    board.add_apollonius_circles(arrays([station.sp_s for station in board.stations])[0])
    meeting = intersect(*board.loci.values())
    if not meeting.points:
        message = f"The circles have no common point: they miss by {brief(meeting.gap)} km."
        return board.finish(status="no-common-point", message=message)._checked(check)
    points = sorted(meeting.points, key=lambda point: sign(ring.power(point)))
    if len(points) == 2 and is_exact(points[0].x):
        points = _inner_first(ring, Segment(*points).midpoint)
    board.add("meeting", dict(zip(("epicentre", "other meeting"), points, strict=False)))
    return board.finish()


def _inner_first(ring: Circle, middle: Point) -> list[Point]:
    """The meetings are inverse in the ring, which orders them even where symbols hide signs."""
    middle_at, centre, power, radius = arrays(middle, ring.centre, ring.power(middle), ring.radius)
    half = (middle_at - centre) * sqrt(power / (power + radius * radius))
    return [Point(*middle_at - half), Point(*middle_at + half)]


def construct_omori(stations: Event | Iterable[Station], *, check: bool = True) -> Construction:
    """Omori's rule: circles of radius 7.42 × (S-P) about three stations, and their chords."""
    board = _board("omori", stations)
    board.add_circles(arrays(OMORI_KM_S, [station.sp_s for station in board.stations])[0][()])
    board.add_chords()
    try:
        Circle.through(*board.stations)
    except CollinearError:
        return _in_line(board, check)
    board.add("epicentre", {"epicentre": radical_centre(*board.loci.values())})
    return board.finish(k_km_s=OMORI_KM_S)


def ushiyama_error(stations: Event | Iterable[Station], source: Any) -> Scalar:
    """How many km Ushiyama's method misses the epicentre of a source at (x, y, depth).

    Only the stations' places are used. :func:`omori_error` is the same for Omori's rule.
    """
    x, y, depth = arrays(tuple(source))[0]
    epicentre = Point(x, y)
    timed = [
        replace(s, sp_s=scalar(sp_time(depth, epicentre.distance(s), 1), "S-P"))
        for s in as_stations(stations)
    ]
    return epicentre.distance(construct_ushiyama(timed).epicentre)
