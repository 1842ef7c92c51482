"""Two older methods that leave depth out: Ushiyama's and Omori's, as Wadati (1925) gives them."""

from collections.abc import Iterable
from dataclasses import replace

from wadati._core.checks import scalar
from wadati._core.scalars import arrays, is_exact, sign, sqrt
from wadati._core.types import Scalar
from wadati.errors import CollinearError, InputError
from wadati.geometry import Circle, Point, Segment, intersect, radical_centre
from wadati.hypocentre.constructions.builder import ConstructionBuilder, gap_text
from wadati.hypocentre.constructions.construction import Construction
from wadati.hypocentre.observations.events import Event, Station, as_stations
from wadati.hypocentre.observations.formulas import OMORI_KM_S, sp_time
from wadati.hypocentre.status import EXPLANATIONS, Status


def _start(method: str, stations: Event | Iterable[Station]) -> ConstructionBuilder:
    listed = as_stations(stations)
    if len(listed) != 3:
        raise InputError(
            f"{method.title()}'s method takes three stations, not {len(listed)}. Use event.select."
        )
    return ConstructionBuilder(method, listed)


def construct_ushiyama(stations: Event | Iterable[Station], *, check: bool = True) -> Construction:
    """Ushiyama's plane method: the epicentre is where three stations' Apollonius circles meet.

    They meet twice. The point inside the stations' circumcircle is taken, and the other is the
    part ``other meeting``.

    Parameters
    ----------
    stations : Event or iterable of Station
        Exactly three stations.
    check : bool, default True
        If false, a failure raises nothing, and the result's ``status`` says why.

    Returns
    -------
    Construction
        It has an epicentre, but no depth and no k.

    Raises
    ------
    InputError
        Unless there are three stations.
    GeometryError
        If they lie on one line, or the circles do not meet.

    Examples
    --------
    >>> stations = [Station("A", 0, 0, 1), Station("B", 28, 0, 1.7), Station("C", 0, 28, 2.1)]
    >>> construct_ushiyama(stations)
    <Construction from A, B, C: x 9.62 km, y 6.1 km>
    """
    builder = _start("ushiyama", stations)
    times = [station.sp_s for station in builder.stations]
    try:
        circumcircle = Circle.through(*arrays([s.point for s in builder.stations], times)[0])
    except CollinearError:
        return builder.fail(Status.COLLINEAR, EXPLANATIONS[Status.COLLINEAR], check)
    builder.add_apollonius_circles(arrays(times)[0])
    meeting = intersect(*builder.loci.values())
    if not meeting.points:
        message = f"The circles have no common point: they miss by {gap_text(meeting.gap)}."
        return builder.fail(Status.NO_COMMON_POINT, message, check)
    points = sorted(meeting.points, key=lambda point: sign(circumcircle.power(point)))
    if len(points) == 2 and is_exact(points[0].x):
        points = _inner_first(circumcircle, Segment(*points).midpoint)
    builder.add("meeting", dict(zip(("epicentre", "other meeting"), points, strict=False)))
    return builder.finish()


def _inner_first(circle: Circle, midpoint: Point) -> list[Point]:
    """Two points that are inverse in the circle, in order even where symbols hide signs."""
    middle, centre, power, radius = arrays(
        midpoint, circle.centre, circle.power(midpoint), circle.radius
    )
    half = (middle - centre) * sqrt(power / (power + radius * radius))
    return [Point(*middle - half), Point(*middle + half)]


def construct_omori(stations: Event | Iterable[Station], *, check: bool = True) -> Construction:
    """Omori's rule: circles of radius 7.42 × (S-P) about three stations, and their chords.

    Parameters
    ----------
    stations : Event or iterable of Station
        Exactly three stations.
    check : bool, default True
        If false, a failure raises nothing, and the result's ``status`` says why.

    Returns
    -------
    Construction
        Its epicentre is the circles' radical centre. It has no depth.

    Raises
    ------
    InputError
        Unless there are three stations.
    CollinearError
        If they lie on one line.

    Examples
    --------
    >>> construct_omori([Station("A", 0, 0, 4), Station("B", 40, 0, 4), Station("C", 0, 30, 4)])
    <Construction from A, B, C: x 20 km, y 15 km, k 7.42 km/s>
    """
    builder = _start("omori", stations)
    builder.add_circles(arrays(OMORI_KM_S, [station.sp_s for station in builder.stations])[0][()])
    builder.add_chords()
    try:
        Circle.through(*builder.stations)
    except CollinearError:
        return builder.fail(Status.COLLINEAR, EXPLANATIONS[Status.COLLINEAR], check)
    builder.add("epicentre", {"epicentre": radical_centre(*builder.loci.values())})
    return builder.finish(k_km_s=OMORI_KM_S)


def ushiyama_error(stations: Event | Iterable[Station], source: Iterable[Scalar]) -> Scalar:
    """By how much Ushiyama's method misses the epicentre of a source at a depth.

    :func:`omori_error` is the same for Omori's rule.

    Parameters
    ----------
    stations : Event or iterable of Station
        Exactly three stations. Only their positions are used.
    source : Point or three numbers
        x, y and depth of the true source, in km.

    Returns
    -------
    float or sympy.Expr
        The distance from the true epicentre to the method's, in km.

    Raises
    ------
    InputError
        Unless there are three stations.
    GeometryError
        If the stations lie on one line.

    Examples
    --------
    >>> stations = [Station("A", 0, 0, 1), Station("B", 40, 3, 1), Station("C", 5, 35, 1)]
    >>> print(f"{ushiyama_error(stations, (12, 9, 10)):.1f} km")
    1.5 km
    """
    x, y, depth = arrays(tuple(source))[0]
    epicentre = Point(x, y)
    timed = [
        replace(s, sp_s=scalar(sp_time(depth, epicentre.distance(s), 1), "S-P"))
        for s in as_stations(stations)
    ]
    found = construct_ushiyama(timed).epicentre
    assert found is not None  # A failure has raised.
    return epicentre.distance(found)
