"""Wadati (1925), recomputed."""

import numpy as np

from wadati import construct, load_example, locate, survey
from wadati.geometry import Circle, Point, apollonius
from wadati.hypocentre import Event, s_speed
from wadati.io.paper_tables import load_table
from wadati.papers.comparison import Recorder, corrected

_K, _VP = 8.26, 5.56
_SITES_KM = 3.0
_DRAWN_KM = 1 + 0.5 + _SITES_KM
_DRAWN = (
    "The paper trusts a depth to about 1 km and prints whole km (0.5). Its station positions are "
    "unknown, and today's may be 3 km off: 4.5 km in all."
)
_IIDA = "Reads Iida's S-P of “17.7” as 11.7 s."


def recompute(record: Recorder) -> None:
    gifu = load_example("gifu-1925")[0]
    _circles(record, gifu)
    _hypocentre(record, gifu)
    _coefficient(record, gifu)
    _kanto(record)


def _circles(record: Recorder, gifu: Event) -> None:
    record.section(
        "Appendix 1: the three circles",
        "Separations are printed to 0.5 km, so 0.25 km is carried through the formula, and the "
        "result is rounded to 0.05 km. Against today's map, a station may have moved by 3 km.",
    )
    first = gifu["Gifu"]
    for row in load_table("wadati-1925/gifu-circles"):
        other, pair = gifu[row.station], f"Gifu–{row.station}"
        on_map = first.point.distance(other)
        record.value(f"{pair}: separation", row.separation_km, on_map, "km", _SITES_KM)
        circle = apollonius((0, 0), (row.separation_km, 0), first.sp_s / other.sp_s)
        assert isinstance(circle, Circle)
        for name, printed, computed in (
            ("centre's offset", row.offset_km, -circle.centre.x),
            ("radius", row.radius_km, circle.radius),
        ):
            ratio = computed / row.separation_km
            note = f"The map's separation gives {ratio * on_map:.1f} km."
            record.value(f"{pair}: {name}", printed, computed, "km", 0.25 * ratio + 0.05, note=note)


def _hypocentre(record: Recorder, gifu: Event) -> None:
    record.section(
        "The Gifu hypocentre",
        f"{_DRAWN} A compass point is good to 22.5°, a mean of listed values to its last digit, "
        "and a count is exact.",
    )
    drawn = construct(gifu.select("Gifu", "Nagoya", "Hikone", "Takayama"))
    assert drawn.epicentre is not None
    note = (
        f"The epicentre is {drawn.epicentre.x:.1f} km east and {drawn.epicentre.y:.1f} km north "
        f"of Gifu, and k is {drawn.k_km_s:.2f} km/s."
    )
    record.value("Depth in Figure 5", 34, drawn.depth_km, "km", _DRAWN_KM, note=note)
    listed, sets = load_table("wadati-1925/gifu-depths")["depth_km"], survey(gifu)
    record.value("Mean of the listed depths", 34.7, listed.mean(), "km", 0.1)
    failed = "; ".join(", ".join(subset.stations) for subset in sets.failed)
    note = f"Of {sets.possible} sets, {failed} has no solution."
    record.value("Sets with a depth", len(listed), len(sets.solved), "", 0, read=_IIDA, note=note)
    depths = np.array([subset.hypocentre for subset in sets.solved])[:, 2]
    east, north, median = sets.centre
    for item, printed, computed in (
        ("Depth from all sets (median)", 34.7, median),
        ("Shallowest set", listed.min(), min(depths)),
        ("Deepest set", listed.max(), max(depths)),
        ("Epicentre's distance from Gifu", 10, np.hypot(east, north)),
    ):
        record.value(item, printed, computed, "km", _DRAWN_KM, read=_IIDA)
    note = f"The median is {east:.1f} km east and {north:.1f} km north of Gifu."
    bearing = np.degrees(np.arctan2(east, north))
    record.value(
        "Epicentre's bearing (north-east)", 45, bearing, "deg", 22.5, read=_IIDA, note=note
    )
    fit = locate(gifu)
    note = (
        f"The paper makes no such fit. It gives {fit.latitude:.3f}° N, {fit.longitude:.3f}° E, "
        f"depth ± {fit.depth_error_km:.0f} km, k = {fit.k_km_s:.2f} ± {fit.k_error_km_s:.2f} km/s "
        f"and an rms of {fit.rms_s:.2f} s."
    )
    item = "Depth against least squares on all seven"
    record.value(item, 34.7, fit.depth_km, "km", _DRAWN_KM, read=_IIDA, note=note)


def _coefficient(record: Recorder, gifu: Event) -> None:
    record.section(
        "Distances, k and the S speed",
        "A distance has 3 km for the site and 0.5 km of rounding. One station's k has that "
        "rounding over its S-P, and 0.05 km/s of its own. The mean k may move by 3 km over the "
        "mean S-P. The S speed is good to its last digit.",
    )
    table = load_table("wadati-1925/gifu-distances").legible()
    hypocentre = Point(10 / np.sqrt(2), 10 / np.sqrt(2), 35)
    heading = "Reads the heading “epicentral” as hypocentral."
    for row in table:
        station = gifu[row.station]
        slant = hypocentre.distance((station.x_km, station.y_km, 0))
        item = f"{row.station}: distance from the paper's hypocentre"
        record.value(item, row.hypocentral_km, slant, "km", _SITES_KM + 0.5, read=heading)
        k, limit = row.hypocentral_km / station.sp_s, 0.5 / station.sp_s + 0.05
        read = _IIDA if row.station == "Iida" else ""
        record.value(f"{row.station}: k", row.k_km_s, k, "km/s", limit, read=read)
    mean = table["k_km_s"].mean()
    record.value("Mean of the listed k", _K, mean, "km/s", 0.05, note="Gifu's own row is lost.")
    limit = _SITES_KM / np.mean([station.sp_s for station in gifu])
    record.value("k from all sets (median)", _K, survey(gifu).k_km_s, "km/s", limit, read=_IIDA)
    record.value("S speed from k and vp", 3.32, s_speed(_K, _VP), "km/s", 0.01)
    record.value("S speed, as repeated later", 3.26, s_speed(_K, _VP), "km/s", 0.01)


def _kanto(record: Recorder) -> None:
    record.section("Appendix 2: fifteen Kanto earthquakes", _DRAWN)
    events, readings = load_example("kanto-1925"), load_table("wadati-1925/kanto")
    printed = load_table("wadati-1925/kanto-depths")
    for number, row in enumerate(printed, 1):
        event = events[row.event]
        found = construct(event, k=_K)
        assert event.frame is not None and found.epicentre is not None
        north, east = event.frame.to_geographic(*found.epicentre)
        note = f"The epicentre is at {north:.2f}° N, {east:.2f}° E."
        read = corrected(readings.where(event=row.event), "station")
        item = f"Kanto event {number} ({row.near}): depth"
        record.value(item, row.depth_km, found.depth_km, "km", _DRAWN_KM, read=read, note=note)
    mean, note = printed["depth_km"].mean(), "Plain arithmetic, so good to its last digit."
    record.value("Mean of the listed Kanto depths", 32.5, mean, "km", 0.1, note=note)
