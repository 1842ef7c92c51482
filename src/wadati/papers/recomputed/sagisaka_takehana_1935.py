"""Sagisaka and Takehana (1935), recomputed."""

import numpy as np

from wadati import load_model
from wadati._core.types import FloatArray
from wadati.conformal import EARTH_RADIUS_KM
from wadati.inversion import fit_curve, invert_curve
from wadati.io.paper_tables import Table, load_table
from wadati.papers.comparison import Recorder, corrected
from wadati.rays import Model, depth_from_sp, speed_from_vertical_times

_NAME = "sagisaka-takehana-1935"
_TIMES = (
    "Table 2 is taken as linear between rows. The paper's square-root laws would shift a leg "
    "through the top 10 km by up to 0.35 s, so two legs get 0.7 s. Integration on graph paper "
    "gets 1% of the time."
)


def _tolerance(time_s: FloatArray) -> FloatArray:
    return 0.7 + 0.01 * time_s


def recompute(record: Recorder) -> None:
    model, times = load_model(_NAME), load_table(f"{_NAME}/table-3")
    _speeds(record, times)
    _times(record, model, times)
    _cosines(record, model, times)
    _sp_times(record, model)
    _power_law(record, model)


def _speeds(record: Recorder, times: Table) -> None:
    record.section(
        "Table 2: speeds",
        "A ratio has one unit of its last digit, and the rounding of both speeds. A speed from a "
        "slope has 0.1 s of rounding over a step of about 10 s, and 1% for graph paper: 2%.",
    )
    table = load_table(f"{_NAME}/table-2")
    depth, vp, vs = table["depth_km"], table["vp"], table["vs"]
    limit, read = 0.01 + 0.005 * (vp + vs) / vs**2, corrected(table, "vs", "vp_vs")
    record.cells("vp/vs", (depth, " km"), table["vp_vs"], vp / vs, "", limit, read=read)
    vertical = times.where(distance_km=0)
    slopes = speed_from_vertical_times(vertical["depth_km"], vertical["time_s"])
    deep = vertical["depth_km"] >= 60
    printed = np.interp(vertical["depth_km"][deep], depth, vs)
    item, at = "vs from Table 3's vertical times, 60 to 500 km", vertical["depth_km"][deep]
    read, note = corrected(table, "vs"), "Above 60 km the rows are too far apart for a slope."
    record.cells(
        item, (at, " km"), printed, slopes[deep], "km/s", 0.02 * printed, read=read, note=note
    )
    surface = times.where(depth_km=0).legible("time_s")
    profile = invert_curve(fit_curve(surface["distance_km"], surface["time_s"]))
    for row in table.where(depth_km=(10, 100)):
        item = f"vs at {row.depth_km:g} km, by inverting Table 3's surface focus"
        record.value(item, row.vs, profile.velocity_at(row.depth_km), "km/s", 0.02 * row.vs)


def _times(record: Recorder, model: Model, times: Table) -> None:
    for title, span in (
        ("at the epicentre", (0, 0)),
        ("10 to 300 km", (10, 300)),
        ("beyond 300 km", (301, 1500)),
    ):
        record.section(f"Table 3 against Table 2: S times {title}", _TIMES)
        for depth in np.unique(times["depth_km"])[0 if span[0] else 1 :]:
            rows = times.where(depth_km=depth, distance_km=span)
            distance, printed = rows["distance_km"], rows["time_s"]
            values = printed, model.first_arrival("S", depth, distance), "s", _tolerance(printed)
            item, read = f"S time {title}, focus at {depth:g} km", corrected(rows, "time_s")
            if len(rows) == 1:
                record.value(item, *values, read=read)
            else:
                record.cells(item, (distance, " km"), *values, read=read)
    far = times.where(depth_km=0, distance_km=1300)["time_s"]
    item = "S time at 1300 km, focus at 0 km"
    record.value(item, far, model.first_arrival("S", 0, 1300), "s", _tolerance(far))


def _cosines(record: Recorder, model: Model, times: Table) -> None:
    record.section(
        "Table 3 against Table 2: cosines of the emergence angle",
        "The cosine is the surface speed times the slope of the curve. It gets the 2% of a slope, "
        "and one unit of its last digit.",
    )
    for depth in np.unique(times["depth_km"]):
        rows = times.where(depth_km=depth, distance_km=(10, 1500))
        distance, printed = rows["distance_km"], rows["emergence_cosine"]
        cosine = np.cos(np.radians(model.first_rays("S", depth, distance).emergence_deg))
        item = f"Cosine, focus at {depth:g} km"
        record.cells(item, (distance, " km"), printed, cosine, "", 0.02 * printed + 0.001)


def _sp_times(record: Recorder, model: Model) -> None:
    record.section(
        "Table 4 against Table 2: S-P times",
        "Table 4 is Table 3 less a P table that the paper does not print. P and S each get 0.7 s "
        "and 1%. A depth gets that allowance times the slope of depth against S-P.",
    )
    table = load_table(f"{_NAME}/table-4")

    def sp_tolerance(depth: FloatArray, distance: FloatArray) -> FloatArray:
        p, s = (_tolerance(model.first_arrival(phase, depth, distance)) for phase in "PS")
        return p + s

    for depth in np.unique(table["depth_km"]):
        rows = table.where(depth_km=depth)
        distance, item = rows["distance_km"], f"S-P time, focus at {depth:g} km"
        values = rows["sp_s"], model.sp_time(depth, distance), "s", sp_tolerance(depth, distance)
        record.cells(item, (distance, " km"), *values, read=corrected(rows, "sp_s"))
    above = table.where(distance_km=0, depth_km=(20, 500)).legible()
    depth, sp = above["depth_km"], above["sp_s"]
    limit = sp_tolerance(depth, above["distance_km"]) * np.gradient(depth, sp)
    found, item = depth_from_sp(model, sp).depth_km, "Depth from S-P at the epicentre (Figure 3)"
    record.cells(item, (sp, " s"), depth, found, "km", limit)


def _power_law(record: Recorder, model: Model) -> None:
    record.section(
        "Equation 4: rays of the power law",
        "“Printed” is what the equation gives, and “computed” is traced through the law in steps "
        "of 1 km. The equation is exact, so one part in a thousand is allowed for those steps.",
    )
    radius, (top, bottom) = EARTH_RADIUS_KM - 360, model.speed("S", [360, 400])
    power, dip = np.log(bottom / top) / np.log(radius / (radius - 40)), np.radians(10)
    depth = np.arange(61.0)
    shell = Model(depth, top * (1 - depth / radius) ** -power, radius_km=radius)
    (ray,) = shell.shoot("P", 0, 90 - np.degrees(dip))
    note = f"K = {power:.2f}, from Table 2 at 360 and 400 km, and a ray that dips at 10°."
    for item, printed, traced, unit in (
        ("Equation 4: distance", 2 * radius * dip / (power + 1), ray.distance_km, "km"),
        ("Equation 4: time", 2 * radius * np.sin(dip) / ((power + 1) * top), ray.time_s, "s"),
    ):
        record.value(item, printed, traced, unit, 1e-3 * traced, note=note)
