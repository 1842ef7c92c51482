"""Kawasumi and Honma (1935), recomputed: the smooth reading, then the discontinuity."""

import numpy as np

from wadati.conformal import EARTH_RADIUS_KM
from wadati.inversion import (
    VelocityProfile,
    comrie_correction,
    cubic_curve,
    invert_curve,
    polynomial_curve,
)
from wadati.io.paper_tables import load_table
from wadati.papers import kawasumi_honma_1935_jump as jump
from wadati.papers.comparison import Ledger
from wadati.papers.kawasumi_honma_1935_jump import BASE_KM, DEGREE_KM, NAME, constants


def recompute(ledger: Ledger) -> None:
    _curves(ledger)
    _comrie(ledger)
    _smooth(ledger)
    _error_bars(ledger)
    jump.recompute(ledger)


def _profile(
    distance_deg: object,
    *,
    shift: tuple[float, float] = (0, 0),
    errors: tuple[float, float] = (0, 0),
    correlation: float = 0,
) -> VelocityProfile:
    alpha, beta = np.add([constants()[name].value for name in ("alpha", "beta")], shift)
    distance = np.asarray(distance_deg, dtype=float)
    curve = cubic_curve(
        alpha, beta, distance.max(), errors=errors, correlation=correlation, unit="deg"
    )
    return invert_curve(curve, surface_depth_km=BASE_KM, distance_deg=distance)


def _curves(ledger: Ledger) -> None:
    ledger.section(
        "Tables I and III: the curves",
        "A time has one unit of its last digit, and Table III may hold corrections of up to "
        "0.21 s. A slope has the rounding of two times over 2°, and one unit of its own. The "
        "delay has one unit, and the rounding of the layers' thickness. “About a tenth” is ±5%.",
    )
    alpha, beta, delay = (constants()[name].value for name in ("alpha", "beta", "delay"))
    cubic = cubic_curve(alpha, beta, 28, unit="deg")
    mean, joined = load_table(f"{NAME}/table-1"), load_table(f"{NAME}/table-3")
    degrees, slope = mean["distance_deg"][1:-1], np.gradient(mean["time_s"])[1:-1]
    ledger.cells("Table I: slopes", (degrees, "°"), mean["slope_s_deg"][1:-1], slope, "s/deg", 0.06)
    near = joined.where(distance_deg=(17, 19))
    degrees = near["distance_deg"]
    for name, column in (("J.B.", "jeffreys_bullen_s"), ("M", "mean_s")):
        item = f"Table III, {name} row: the cubic, to 19°"
        ledger.cells(
            item, (degrees, "°"), near[column], cubic.time_s(degrees * DEGREE_KM), "s", 0.31
        )
    far, later = joined.where(distance_deg=(21, 28)), mean.where(distance_deg=(21, 28))["time_s"]
    item = "Table III, M row: Table I less the delay, from 21°"
    ledger.cells(item, (far["distance_deg"], "°"), far["mean_s"], later - delay, "s", 0.31)
    step = 100 * (1 - mean["slope_s_deg"][0] / (cubic.slowness_s_km(20 * DEGREE_KM) * DEGREE_KM))
    ledger.value("Change of slope from the cubic to M at 20°", 10, step, "%", 5)
    ledger.value("Delay of the crust", delay, jump.crust_delay(alpha), "s", 0.15)


def _comrie(ledger: Ledger) -> None:
    ledger.section(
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
            ledger.value(f"Correction to {name} at {angle:g}°", given, computed, "s", limit)
        item = f"Corrections to {name}, 22° to 26°"
        ledger.cells(item, (degrees[3:], "°"), printed[3:], found[3:], "s", limit)


def _smooth(ledger: Ledger) -> None:
    ledger.section(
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
            ledger.value(item, row.depth_km, found.depth_km[at], "km", limit)
        item, limit = f"Smooth: speed at {where}", 0.01 + found.velocity_error_km_s[at]
        ledger.value(item, row.velocity_km_s, found.velocity_km_s[at], "km/s", limit)

    # The table's own slopes, (π/180) r / v, are linear in α and β.
    rows, (alpha, beta) = (
        table.where(distance_deg=(4, 28)),
        (constants()[n] for n in ("alpha", "beta")),
    )
    slope = np.radians(EARTH_RADIUS_KM - rows["depth_km"]) / rows["velocity_km_s"]
    solver = np.linalg.pinv(np.c_[np.ones(len(rows)), -3 * rows["distance_deg"] ** 2])
    limits = np.abs(solver) @ (0.01 * slope / rows["velocity_km_s"]) + rounding
    for symbol, given, fit, limit in zip("αβ", (alpha, beta), solver @ slope, limits, strict=True):
        note = f"The paper's standard error is {given.error:g}."
        item = f"{symbol} that the table implies, from 4° on"
        ledger.value(item, given.value, fit, given.unit, limit, note=note)

    numerical = polynomial_curve({20: [0, alpha.value, 0, -beta.value]}, unit="deg")
    integral = invert_curve(numerical, surface_depth_km=BASE_KM, distance_deg=[20]).depth_km[0]
    closed, radius = _profile([20]).depth_km[0], EARTH_RADIUS_KM - BASE_KM
    square = 400 / (2 * alpha.value / (3 * beta.value) - 400)
    shrink = ((EARTH_RADIUS_KM - closed) / radius) ** np.sqrt((1 + square) / (1 - square))
    ledger.value(
        "The elliptic formula against quadrature, at 20°",
        closed,
        integral,
        "km",
        0.1,
        read="Reads √(1 - k²) as √(1 + k²).",
        note=f"As transcribed it gives {EARTH_RADIUS_KM - radius * shrink:.1f} km.",
    )


def _error_bars(ledger: Ledger) -> None:
    ledger.section(
        "Section 2: error bars",
        "The errors of α and β have two figures, so 4%, and the result has one unit of its last "
        "digit. The paper does not say how it combines the two errors, so both ways are shown.",
    )
    errors = constants()["alpha"].error, constants()["beta"].error
    for way, correlation in (("independent", 0), ("added", -1)):
        found = _profile([0, 20], errors=errors, correlation=correlation)
        assert found.depth_error_km is not None and found.velocity_error_km_s is not None
        cases = [
            (f"Error of the speed at 20°, {way}", 0.33, found.velocity_error_km_s[1], "km/s", 0.01),
            (f"Error of the depth at 20°, {way}", 33, found.depth_error_km[1], "km", 1),
            ("Error of the speed at 0°", 0.07, found.velocity_error_km_s[0], "km/s", 0.01),
        ]
        for item, printed, computed, unit, digit in cases[: 3 if correlation else 2]:
            ledger.value(item, printed, computed, unit, 0.04 * printed + digit)
    middle = _profile([20])
    for side, sign, speed, depth in (("lower", 1, -1.17, -154), ("upper", -1, 0.99, 122)):
        end = _profile([20], shift=(0.35 * sign, -0.0015 * sign))
        note = "At the ends of α ± 0.35 and β ± 0.0015. Matuzawa's own α and β are not printed."
        for name, printed, computed, unit, digit in (
            ("speed", speed, end.velocity_km_s - middle.velocity_km_s, "km/s", 0.01),
            ("depth", depth, end.depth_km - middle.depth_km, "km", 1),
        ):
            item = f"With Matuzawa's errors: {side} limit of the {name} at 20°"
            ledger.value(item, printed, computed, unit, 0.04 * abs(printed) + digit, note=note)
