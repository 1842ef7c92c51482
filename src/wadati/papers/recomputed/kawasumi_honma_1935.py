"""Kawasumi and Honma (1935), recomputed: the smooth reading, then the discontinuity."""

import numpy as np
from numpy.typing import ArrayLike

from wadati import load_model
from wadati._core.types import FloatArray
from wadati.conformal import EARTH_RADIUS_KM
from wadati.inversion import (
    VelocityProfile,
    comrie_correction,
    cubic_curve,
    invert_curve,
    polynomial_curve,
)
from wadati.io.paper_tables import TableRow, load_table
from wadati.papers.comparison import Recorder, corrected
from wadati.rays import Branch, Model, QuadraticLaw, Shell, strip_crust

NAME = "kawasumi-honma-1935"
BASE_KM = 33.9
"""The base of the paper's crust."""
DEGREE_KM = float(np.radians(EARTH_RADIUS_KM))
_ROUNDING = 0.0008
"""What rounding a and b to four figures does to a speed, a depth or a time."""


def recompute(record: Recorder) -> None:
    _curves(record)
    _comrie(record)
    _smooth(record)
    _error_bars(record)
    _upper_mantle(record)
    _times(record)
    _trials(record)
    _amplitudes(record)


def _constants() -> dict[str, TableRow]:
    return {row.quantity: row for row in load_table(f"{NAME}/constants")}


def _crust_delay(slope_s_deg: float) -> float:
    """The intercept time that the crust adds to a ray of this slope."""
    slowness, reach = slope_s_deg / DEGREE_KM, np.array([1000.0])
    below = strip_crust(
        load_model(NAME), "P", reach, slowness * reach, base_km=BASE_KM, slowness_s_km=slowness
    )
    return float((below.slowness_s_km * below.distance_km - below.time_s)[0])


def _profile(
    distance_deg: ArrayLike,
    *,
    shift: tuple[float, float] = (0, 0),
    errors: tuple[float, float] = (0, 0),
    correlation: float = 0,
) -> VelocityProfile:
    alpha, beta = np.add([_constants()[name].value for name in ("alpha", "beta")], shift)
    distance = np.asarray(distance_deg, dtype=float)
    curve = cubic_curve(
        alpha, beta, distance.max(), errors=errors, correlation=correlation, unit="deg"
    )
    return invert_curve(curve, surface_depth_km=BASE_KM, distance_deg=distance)


def _curves(record: Recorder) -> None:
    record.section(
        "Tables I and III: the curves",
        "A time has one unit of its last digit, and Table III may hold corrections of up to "
        "0.21 s. A slope has the rounding of two times over 2°, and one unit of its own. The "
        "delay has one unit, and the rounding of the layers' thickness. “About a tenth” is ±5%.",
    )
    alpha, beta, delay = (_constants()[name].value for name in ("alpha", "beta", "delay"))
    cubic = cubic_curve(alpha, beta, 28, unit="deg")
    mean, joined = load_table(f"{NAME}/table-1"), load_table(f"{NAME}/table-3")
    degrees, slope = mean["distance_deg"][1:-1], np.gradient(mean["time_s"])[1:-1]
    record.cells("Table I: slopes", (degrees, "°"), mean["slope_s_deg"][1:-1], slope, "s/deg", 0.06)
    near = joined.where(distance_deg=(17, 19))
    degrees = near["distance_deg"]
    for name, column in (("J.B.", "jeffreys_bullen_s"), ("M", "mean_s")):
        item = f"Table III, {name} row: the cubic, to 19°"
        record.cells(
            item, (degrees, "°"), near[column], cubic.time_s(degrees * DEGREE_KM), "s", 0.31
        )
    far, later = joined.where(distance_deg=(21, 28)), mean.where(distance_deg=(21, 28))["time_s"]
    item = "Table III, M row: Table I less the delay, from 21°"
    record.cells(item, (far["distance_deg"], "°"), far["mean_s"], later - delay, "s", 0.31)
    step = 100 * (1 - mean["slope_s_deg"][0] / (cubic.slowness_s_km(20 * DEGREE_KM) * DEGREE_KM))
    record.value("Change of slope from the cubic to M at 20°", 10, step, "%", 5)
    record.value("Delay of the crust", delay, _crust_delay(alpha), "s", 0.15)


def _comrie(record: Recorder) -> None:
    record.section(
        "Table III: Comrie's corrections",
        "Times rounded to 0.1 s move a fourth difference by up to 0.8 s, and so the correction by "
        "0.069 s. The correction's own rounding adds 0.005 s.",
    )
    table, limit = load_table(f"{NAME}/table-3"), 3 / 35 * 0.8 + 0.005
    degrees = table["distance_deg"][2:-2]
    for name, column in (("J.B.", "jeffreys_bullen"), ("M", "mean")):
        printed = table[f"{column}_correction_s"][2:-2]
        found = comrie_correction(table[f"{column}_s"])[2:-2]
        for angle, given, computed in zip(degrees[:3], printed, found, strict=False):
            record.value(f"Correction to {name} at {angle:g}°", given, computed, "s", limit)
        item = f"Corrections to {name}, 22° to 26°"
        record.cells(item, (degrees[3:], "°"), printed[3:], found[3:], "s", limit)


def _smooth(record: Recorder) -> None:
    record.section(
        "Section 2: the smooth mantle",
        "One unit of the last digit, and the rounding of α and β carried through. The paper's "
        "error bars are far wider, but they measure the data and not the arithmetic.",
    )
    table, rounding = load_table(f"{NAME}/smooth"), (0.0005, 0.000005)
    found = _profile(table["distance_deg"], errors=rounding, correlation=-1)
    assert found.depth_error_km is not None and found.velocity_error_km_s is not None
    for at, row in enumerate(table):
        where = f"{row.distance_deg:g}°"
        if at:
            item, limit = f"Smooth: deepest point at {where}", 0.1 + found.depth_error_km[at]
            record.value(item, row.depth_km, found.depth_km[at], "km", limit)
        item, limit = f"Smooth: speed at {where}", 0.01 + found.velocity_error_km_s[at]
        record.value(item, row.velocity_km_s, found.velocity_km_s[at], "km/s", limit)

    # The table's own slopes, (π/180) r / v, are linear in α and β.
    rows = table.where(distance_deg=(4, 28))
    alpha, beta = _constants()["alpha"], _constants()["beta"]
    slope = np.radians(EARTH_RADIUS_KM - rows["depth_km"]) / rows["velocity_km_s"]
    solver = np.linalg.pinv(np.c_[np.ones(len(rows)), -3 * rows["distance_deg"] ** 2])
    limits = np.abs(solver) @ (0.01 * slope / rows["velocity_km_s"]) + rounding
    for symbol, given, fit, limit in zip("αβ", (alpha, beta), solver @ slope, limits, strict=True):
        note = f"The paper's standard error is {given.error:g}."
        item = f"{symbol} that the table implies, from 4° on"
        record.value(item, given.value, fit, given.unit, limit, note=note)

    numerical = polynomial_curve({20: [0, alpha.value, 0, -beta.value]}, unit="deg")
    integral = invert_curve(numerical, surface_depth_km=BASE_KM, distance_deg=[20]).depth_km[0]
    closed, radius = _profile([20]).depth_km[0], EARTH_RADIUS_KM - BASE_KM
    square = 400 / (2 * alpha.value / (3 * beta.value) - 400)
    shrink = ((EARTH_RADIUS_KM - closed) / radius) ** np.sqrt((1 + square) / (1 - square))
    record.value(
        "The elliptic formula against quadrature, at 20°",
        closed,
        integral,
        "km",
        0.1,
        read="Reads √(1 - k²) as √(1 + k²).",
        note=f"As transcribed it gives {EARTH_RADIUS_KM - radius * shrink:.1f} km.",
    )


def _error_bars(record: Recorder) -> None:
    record.section(
        "Section 2: error bars",
        "The errors of α and β have two figures, so 4%, and the result has one unit of its last "
        "digit. The paper does not say how it combines the two errors, so both ways are shown.",
    )
    errors = _constants()["alpha"].error, _constants()["beta"].error
    for way, correlation in (("independent", 0), ("added", -1)):
        found = _profile([0, 20], errors=errors, correlation=correlation)
        assert found.depth_error_km is not None and found.velocity_error_km_s is not None
        cases = [
            (f"Error of the speed at 20°, {way}", 0.33, found.velocity_error_km_s[1], "km/s", 0.01),
            (f"Error of the depth at 20°, {way}", 33, found.depth_error_km[1], "km", 1),
            ("Error of the speed at 0°", 0.07, found.velocity_error_km_s[0], "km/s", 0.01),
        ]
        for item, printed, computed, unit, digit in cases[: 3 if correlation else 2]:
            record.value(item, printed, computed, unit, 0.04 * printed + digit)
    middle = _profile([20])
    for side, sign, speed, depth in (("lower", 1, -1.17, -154), ("upper", -1, 0.99, 122)):
        end = _profile([20], shift=(0.35 * sign, -0.0015 * sign))
        note = "At the ends of α ± 0.35 and β ± 0.0015. Matuzawa's own α and β are not printed."
        for name, printed, computed, unit, digit in (
            ("speed", speed, end.velocity_km_s - middle.velocity_km_s, "km/s", 0.01),
            ("depth", depth, end.depth_km - middle.depth_km, "km", 1),
        ):
            item = f"With Matuzawa's errors: {side} limit of the {name} at 20°"
            record.value(item, printed, computed, unit, 0.04 * abs(printed) + digit, note=note)


def _branches(model: Model) -> tuple[Branch, Branch]:
    """The rays that turn above the deepest discontinuity, and those that turn below it."""
    turning = [b for b in model.branches("P", 0, 31 * DEGREE_KM) if b.kind == "turning"]
    upper, lower = sorted(turning, key=lambda branch: branch.deepest_km.max())[-2:]
    return upper, lower


def _time(branch: Branch, degrees: ArrayLike) -> FloatArray:
    """Times along a branch. Just beyond a cusp, where rounding may put a cell, its tangent."""
    distance = DEGREE_KM * np.asarray(degrees)
    inside = np.clip(distance, *branch.distance_km[[0, -1]])
    time, slope = (
        np.interp(inside, branch.distance_km, values)
        for values in (branch.time_s, branch.slowness_s_km)
    )
    return np.asarray(time + slope * (distance - inside))


def _tolerance(time_s: ArrayLike) -> FloatArray:
    return 0.1 + 0.12 + _ROUNDING * np.asarray(time_s, dtype=np.float64)


def _upper_mantle(record: Recorder) -> None:
    record.section(
        "Section 3: the upper mantle",
        "One unit of the last digit, and 0.08% for rounding a and b to four figures.",
    )
    radius, table = EARTH_RADIUS_KM - BASE_KM, load_table(f"{NAME}/upper-mantle")
    law = QuadraticLaw(*(radius * _constants()[name].value for name in "ab"))
    mantle = Model.from_shells([Shell(0, law)], radius_km=radius)
    rays = mantle.arrivals("P", 0, radius * np.radians(table["distance_deg"]))
    for row, ray in zip(table, rays, strict=True):
        where, depth = f"{row.distance_deg:g}°", BASE_KM + ray.deepest_km
        item = f"Upper mantle: deepest point at {where}"
        record.value(item, row.depth_km, depth, "km", 1 + _ROUNDING * depth)
        item, speed = f"Upper mantle: speed at {where}", mantle.speed("P", ray.deepest_km)
        record.value(item, row.velocity_km_s, speed, "km/s", 0.01 + _ROUNDING * speed)


def _times(record: Recorder) -> None:
    record.section(
        "Section 3: times for a discontinuity at 450 km",
        "One unit of the last digit, 0.12 s for distances rounded to a minute of arc, and 0.08% "
        "for rounding a and b.",
    )
    model, table = load_model(NAME), load_table(f"{NAME}/times")
    for name, branch in zip(("upper", "lower"), _branches(model), strict=True):
        rows = table.where(branch=name)
        for row in rows:
            cell = rows.where(degrees=row.degrees)
            item = f"Time on the {name} branch at {row.degrees:g}°{row.minutes:02.0f}′"
            degrees = row.degrees + row.minutes / 60
            time = _time(branch, degrees)
            if degrees * DEGREE_KM > branch.distance_km[-1]:
                time = _time(_branches(load_model(f"{NAME}-500"))[0], degrees)
                note = "This ray turns below 450 km, so the upper law is continued."
            else:
                reach = np.interp(row.time_s, branch.time_s, branch.distance_km) / DEGREE_KM
                note = f"The printed time is reached at {int(reach)}°{reach % 1 * 60:04.1f}′."
            read = corrected(cell, "time_s")
            record.value(item, row.time_s, time, "s", _tolerance(time), read=read, note=note)
    rows = table.where(branch="reflected", degrees=(0, 24))
    degrees, printed = rows["degrees"] + rows["minutes"] / 60, rows["time_s"]
    rays = model.arrivals("P", 0, degrees * DEGREE_KM, secondary=True)
    times = [ray.time_s for ray in rays if ray.kind == "reflected" and ray.deepest_km > 449]
    record.value("Vertical reflection", printed[0], times[0], "s", _tolerance(times[0]))
    record.cells(
        "The rest of the reflected row",
        (degrees[1:], "°"),
        printed[1:],
        times[1:],
        "s",
        _tolerance(times[1:]),
        note="As transcribed, it starts earlier than the vertical reflection, which cannot be.",
    )


def _trials(record: Recorder) -> None:
    record.section(
        "Section 3: the three trial discontinuities",
        "Speeds and times are allowed as above. Rounding a and b moves a cusp by 0.05°, and the "
        "crossing of two branches by 0.2°; each adds 0.1° of its own. “About 430 km” is ±5 km, "
        "and the residuals' allowance is carried into the depth.",
    )
    trials, mean = load_table(f"{NAME}/trials"), load_table(f"{NAME}/table-1")
    residuals, limit = [], float(_tolerance(mean["time_s"].mean()))
    for row in trials:
        model, name = load_model(f"{NAME}-{row.depth_km:g}"), f"Jump at {row.depth_km:g} km"
        above, below = (model.speed("P", row.depth_km, above=side) for side in (True, False))
        upper, lower = _branches(model)
        near, far = lower.distance_km[0] / DEGREE_KM, upper.distance_km[-1] / DEGREE_KM
        between = np.linspace(near, far, 400)
        crossing = np.interp(0, _time(upper, between) - _time(lower, between), between)
        residuals.append(np.mean(mean["time_s"] - _time(lower, mean["distance_deg"])))
        for item, *values in (
            ("speed above", row.above_km_s, above, "km/s", 0.01 + _ROUNDING * above),
            ("speed below", row.below_km_s, below, "km/s", 0.01 + _ROUNDING * below),
            ("size", row.jump_km_s, below - above, "km/s", 0.01 + _ROUNDING * (above + below)),
            ("triplication begins", row.near_cusp_deg, near, "deg", 0.15),
            ("triplication ends", row.far_cusp_deg, far, "deg", 0.15),
            ("branches cross", row.crossover_deg, crossing, "deg", 0.3),
            ("mean of M less the lower branch", row.residual_s, residuals[-1], "s", limit),
        ):
            record.value(f"{name}: {item}", *values)
    depths, printed = trials["depth_km"], trials["residual_s"]
    per_second = (depths[1] - depths[0]) / (printed[0] - printed[1])
    for item, given, series, error in (
        ("Depth where the printed residuals cross zero", 430, printed, 0.05),
        ("The same depth in the English abstract", 420, printed, 0.05),
        ("Depth where the recomputed residuals cross zero", 430, residuals, limit),
    ):
        depth = np.interp(0, np.negative(series), depths)
        record.value(item, given, depth, "km", 5 + per_second * error)


def _amplitudes(record: Recorder) -> None:
    record.section(
        "Section 3: amplitudes near 20°",
        "Angles are printed to 1°. The amplitudes are argued in words, so these items test each "
        "claim by ray theory, taking a marked change to be a factor of 2. Density does not jump.",
    )
    model = load_model(NAME)
    first = {angle: model.arrivals("P", 0, angle * DEGREE_KM)[0] for angle in (18, 20, 22, 24)}
    apparent = model.speed("P", 450) / (1 - 450 / EARTH_RADIUS_KM)
    for angle, printed in ((20, 13), (22, 19), (24, 23)):
        dip = np.degrees(np.arccos(first[angle].slowness_s_km * apparent))
        record.value(f"Dip below the jump of the ray to {angle}°", printed, dip, "deg", 1)
    before, after = first[18], first[20]
    assert before.amplitude and after.amplitude and before.spreading_km and after.spreading_km
    record.claim(
        "With a jump, first amplitude at 20° over that at 18°",
        "below",
        0.5,
        after.amplitude / before.amplitude,
        "",
        note=f"Refraction alone gives {after.transmission:.2f}.",
    )
    spreading = before.spreading_km / after.spreading_km
    record.claim("That ratio from spreading (d²T/dΔ²) alone", "above", 0.5, spreading, "")
    record.claim(
        "Amplitude left after refraction, at 22°", "above", 0.5, first[22].transmission or 0, ""
    )

    # Without a jump, A² ∝ p |dp/dΔ| / (sin Δ cos² i) on the smoothed curve.
    table = load_table(f"{NAME}/table-3")
    angles, times = table["distance_deg"][1:-1], table["jeffreys_bullen_s"]
    times = times + comrie_correction(times)
    slope, curvature = np.gradient(times)[1:-1], np.abs(np.diff(times, 2))
    alpha, beta = _constants()["alpha"].value, _constants()["beta"].value
    slope[0], curvature[0] = alpha - 3 * beta * angles[0] ** 2, 6 * beta * angles[0]
    cosines = 1 - (slope * model.speed("P", 0) / DEGREE_KM) ** 2
    size = np.sqrt(slope * curvature / (np.sin(np.radians(angles)) * cosines))
    note = "From the smoothed J.B. row of Table III, against the cubic at 18°."
    item = "Without a jump, amplitude at 20° over that at 18°"
    record.claim(item, "above", 1, size[2] / size[0], "", note=note)
