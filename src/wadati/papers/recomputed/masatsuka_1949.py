"""Masatsuka (1949), recomputed."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from wadati._core.types import FloatArray
from wadati.inversion import (
    PolynomialCurve,
    fit_curve,
    fit_polynomials,
    invert_curve,
    polynomial_curve,
)
from wadati.io.paper_tables import Table, load_table
from wadati.papers.comparison import Recorder, corrected
from wadati.rays import lame_constants, poisson_ratio, roche_density

_RADIUS_KM = 6367
_ZEROS = "Restores the zero lost from the quadratic term."
_Cells = tuple[FloatArray, FloatArray, str, ArrayLike]
"""Printed values, computed values, their unit and their tolerance."""


def _table(name: str) -> Table:
    return load_table(f"masatsuka-1949/{name}")


def _curve(phase: str) -> PolynomialCurve:
    """The printed pieces. The last runs on past 2180 km, as it must for Tables 7 to 9."""
    pieces = {
        row.end_km: (row.constant_s, row.linear_s_km, row.quadratic_s_km2, row.cubic_s_km3)
        for row in _table("curves").where(phase=phase)
    }
    pieces[2800] = pieces.pop(max(pieces))
    return polynomial_curve(pieces)


def _pieces(phase: str, table: Table) -> Iterator[tuple[str, Table, str]]:
    """For each piece of a curve: its span in words, a table's rows in it, and its correction."""
    curves, start = _table("curves").where(phase=phase), 0.0
    for index, end in enumerate([*curves["end_km"][:-1], 2200]):
        read = _ZEROS if any(cell.row == index for cell in curves.corrections) else ""
        yield f"{start:g} to {end:g} km", table.where(distance_km=(start + 1, end)), read
        start = end


def recompute(record: Recorder) -> None:
    _mean_times(record)
    _refit(record)
    _inversion(record, "P", "Table 7")
    _inversion(record, "S", "Table 8")
    _elasticity(record)


def _mean_times(record: Recorder) -> None:
    record.section(
        "Tables 3 and 6: the mean curves",
        "The tables were worked from the printed coefficients, so a time has one unit of its last "
        "digit, and S-P has two. The inversion needs a slope that never rises.",
    )
    p, s = _curve("P"), _curve("S")
    for name, phase, table, column, limit in (
        ("Table 3: P", "P", "table-3", "time_s", 0.1),
        ("Table 6: S", "S", "table-6", "time_s", 0.1),
        ("Table 6: S-P", "S", "table-6", "sp_s", 0.2),
    ):
        for span, rows, read in _pieces(phase, _table(table)):
            x = rows["distance_km"]
            times = (p if phase == "P" else s).time_s(x) - (column == "sp_s") * p.time_s(x)
            read = f"{read} {corrected(rows, 'distance_km')}".strip()
            record.cells(f"{name}, {span}", (x, " km"), rows[column], times, "s", limit, read=read)
    for phase, curve in (("P", p), ("S", s)):
        for join in list(curve.coefficients)[:-1]:
            before, after = curve.slowness_s_km([join - 1e-6, join + 1e-6])
            item = f"Change of the {phase} slope at the join at {join:g} km"
            record.claim(item, "below", 0, 100 * (after / before - 1), "%")


def _refit(record: Recorder) -> None:
    record.section(
        "Tables 2 and 5: the curves fitted again to the readings",
        "The paper drew its curves through the readings by eye. The same polynomials are fitted "
        "here by least squares, and a time is allowed the rms scatter of that piece's readings. "
        "Speeds come from a concave fit, and are allowed its 95% band.",
    )
    p, sp = _table("table-2").legible(), _table("table-5").legible()
    p_read = corrected(p, "time_s", "distance_km")
    s_times = sp["sp_s"] + _curve("P").time_s(sp["distance_km"])
    speeds = _table("table-9")
    for phase, x, times, table, read in (
        ("P", p["distance_km"], p["time_s"], "table-3", p_read),
        ("S", sp["distance_km"], s_times, "table-6", _ZEROS),
    ):
        ends = _table("curves").where(phase=phase)["end_km"]
        fit = fit_polynomials(x, times, dict(zip(ends, (3, 2, 2), strict=True)))
        assert fit.readings is not None
        piece = np.searchsorted(ends, x)
        for index, (span, rows, _) in enumerate(_pieces(phase, _table(table))):
            residuals, at = fit.readings.residual_s[piece == index], rows["distance_km"]
            values = rows["time_s"], fit.time_s(at), "s", np.sqrt(np.mean(residuals**2))
            note = f"{len(residuals)} readings."
            record.cells(
                f"Refitted {phase} times, {span}", (at, " km"), *values, read=read, note=note
            )
        profile = invert_curve(fit_curve(x, times), radius_km=_RADIUS_KM)
        low, high = profile.velocity_low_km_s, profile.velocity_high_km_s
        assert low is not None and high is not None
        for depth in (8, 20, 40, 100):
            printed = speeds.where(depth_km=depth)[f"v{phase.lower()}"]
            found = profile.velocity_at(depth)
            edge = np.interp(depth, profile.depth_km, high if printed > found else low)
            item = f"{phase} speed at {depth} km from the readings, against Table 9"
            record.value(item, printed, found, "km/s", abs(edge - found), read=read)


def _inversion(record: Recorder, phase: str, name: str) -> None:
    record.section(
        f"{name}: deepest points and speeds of {phase}",
        "Every value has one unit of its last digit. A speed adds the rounding of the apparent "
        "speed, 0.005 km/s. A depth adds 1% for integration on graph paper, and the depth over "
        "which the apparent speed changes by that rounding.",
    )
    table, curve = _table(name.lower().replace(" ", "-")), _curve(phase)
    slope = np.gradient(table["depth_km"], table["apparent_km_s"])

    found = invert_curve(curve, radius_km=_RADIUS_KM, distance_km=table["distance_km"])

    def columns(rows: Table) -> Iterator[tuple[str, str, _Cells]]:
        at = np.searchsorted(table["distance_km"], rows["distance_km"])
        limit = 0.1 + 0.01 * rows["depth_km"] + 0.005 * slope[at]
        for title, column, computed, unit, allowed in (
            ("apparent speed", "apparent_km_s", 1 / found.slowness_s_km, "km/s", 0.01),
            ("deepest point", "depth_km", found.depth_km, "km", limit),
            ("speed", "velocity_km_s", found.velocity_km_s, "km/s", 0.015),
        ):
            yield title, corrected(rows, column), (rows[column], computed[at], unit, allowed)

    for span, rows, zeros in _pieces(phase, table):
        for title, read, values in columns(rows):
            item, at = f"{name}: {title}, {span}", (rows["distance_km"], " km")
            record.cells(item, at, *values, read=f"{zeros} {read}".strip())
    for distance in (100, 150, 1000) if phase == "P" else ():
        note = "The table runs smoothly across the join at 140 km." if distance == 150 else ""
        for title, _, values in list(columns(table.where(distance_km=distance)))[1:]:
            item = f"{name}: {title} at {distance} km"
            record.value(item, *values, read=_ZEROS * (distance > 620), note=note)
    radius = _RADIUS_KM * np.exp(-table["integral_km"] / (np.pi * _RADIUS_KM))
    item, at = f"{name}: radius from its own integral", (table["distance_km"], " km")
    read = corrected(table, "integral_km")
    record.cells(item, at, table["radius_km"], radius, "km", 0.1, read=read)


def _elasticity(record: Recorder) -> None:
    record.section(
        "Table 9: speeds and elastic constants",
        "A speed has 0.015 km/s, and what it changes over a depth error of 0.1 km and 1%. The "
        "other columns are worked from the table's own speeds: one unit of the last digit, and "
        "the rounding of both speeds carried through. “About 20 km” is ±5 km.",
    )
    table = _table("table-9")
    depth, vp, vs = table["depth_km"], table["vp"], table["vs"]
    for phase, printed in (("P", vp), ("S", vs)):
        profile = invert_curve(_curve(phase), radius_km=_RADIUS_KM)
        limit = 0.015 + (0.1 + 0.01 * depth) * np.gradient(printed, depth)
        item, found = f"Table 9: {phase} speed from the mean curve", profile.velocity_at(depth)
        record.cells(item, (depth, " km"), printed, found, "km/s", limit, read=_ZEROS)
    density = roche_density(depth, radius_km=_RADIUS_KM)

    def derived(p: FloatArray, s: FloatArray) -> FloatArray:
        return np.array([p / s, poisson_ratio(p, s), *lame_constants(p, s, density)])

    values = derived(vp, vs)
    spread = np.abs(derived(vp + 0.005, vs - 0.005) - values)
    names = ("vp/vs", "vp_vs", "", 0.01), ("σ", "poisson", "", 0.001)
    moduli = ("λ", "lambda_gpa", "GPa", 0.01), ("μ", "mu_gpa", "GPa", 0.01)
    read, row = corrected(table, "vs"), depth == 20
    for (name, column, unit, digit), found, extra in zip(
        names + moduli, values, spread, strict=True
    ):
        printed, limit = table[column], digit + extra
        record.cells(f"Table 9: {name}", (depth, " km"), printed, found, unit, limit, read=read)
        record.value(f"Table 9: {name} at 20 km", printed[row], found[row], unit, limit[row])
    crust, (lame, rigidity) = depth <= 40, lame_constants(vp, vs, density)
    crossing = np.interp(0, (lame - rigidity)[crust], depth[crust])
    record.value("Depth at which λ overtakes μ", 20, crossing, "km", 5)
