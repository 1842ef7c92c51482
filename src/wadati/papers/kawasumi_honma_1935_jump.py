"""Section 3 of Kawasumi and Honma (1935): three trial discontinuities, and amplitudes."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wadati import load_model
from wadati._core.types import Array
from wadati.conformal import EARTH_RADIUS_KM
from wadati.inversion import comrie_correction
from wadati.io.paper_tables import load_table
from wadati.papers.comparison import Ledger, corrected
from wadati.rays import Branch, Model, QuadraticLaw, Shell, strip_crust

NAME = "kawasumi-honma-1935"
BASE_KM = 33.9
DEGREE_KM = float(np.radians(EARTH_RADIUS_KM))
_SHARE = 0.0008
"""What rounding a and b to four figures does to a speed, a depth or a time."""


def constants() -> dict[str, Any]:
    return {row.quantity: row for row in load_table(f"{NAME}/constants")}


def crust_delay(slope_s_deg: float) -> float:
    """The intercept time that the crust adds to a ray of this slope."""
    slowness, reach = slope_s_deg / DEGREE_KM, np.array([1000.0])
    below = strip_crust(
        load_model(NAME), "P", reach, slowness * reach, base_km=BASE_KM, slowness_s_km=slowness
    )
    return float((below.slowness_s_km * below.distance_km - below.time_s)[0])


def recompute(ledger: Ledger) -> None:
    _upper_mantle(ledger)
    _times(ledger)
    _trials(ledger)
    _amplitudes(ledger)


def _branches(model: Model) -> tuple[Branch, Branch]:
    """The rays that turn above the deepest discontinuity, and those that turn below it."""
    turning = [b for b in model.branches("P", 0, 31 * DEGREE_KM) if b.kind == "turning"]
    upper, lower = sorted(turning, key=lambda branch: branch.deepest_km.max())[-2:]
    return upper, lower


def _time(branch: Branch, degrees: ArrayLike) -> Array:
    """Times along a branch. Just beyond a cusp, where rounding may put a cell, its tangent."""
    distance = DEGREE_KM * np.asarray(degrees)
    inside = np.clip(distance, *branch.distance_km[[0, -1]])
    time, slope = (
        np.interp(inside, branch.distance_km, values)
        for values in (branch.time_s, branch.slowness_s_km)
    )
    return time + slope * (distance - inside)


def _allowed(time_s: ArrayLike) -> Array:
    return 0.1 + 0.12 + _SHARE * np.asarray(time_s)


def _upper_mantle(ledger: Ledger) -> None:
    ledger.section(
        "Section 3: the upper mantle",
        "One unit of the last digit, and 0.08% for rounding a and b to four figures.",
    )
    radius, table = EARTH_RADIUS_KM - BASE_KM, load_table(f"{NAME}/upper-mantle")
    law = QuadraticLaw(*(radius * constants()[name].value for name in "ab"))
    mantle = Model.from_shells([Shell(0, law)], radius_km=radius)
    rays = mantle.arrivals("P", 0, radius * np.radians(table["distance_deg"]))
    for row, ray in zip(table, rays, strict=True):
        where, depth = f"{row.distance_deg:g}°", BASE_KM + ray.deepest_km
        item = f"Upper mantle: deepest point at {where}"
        ledger.value(item, row.depth_km, depth, "km", 1 + _SHARE * depth)
        item, speed = f"Upper mantle: speed at {where}", mantle.speed("P", ray.deepest_km)
        ledger.value(item, row.velocity_km_s, speed, "km/s", 0.01 + _SHARE * speed)


def _times(ledger: Ledger) -> None:
    ledger.section(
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
            ledger.value(item, row.time_s, time, "s", _allowed(time), read=read, note=note)
    rows = table.where(branch="reflected", degrees=(0, 24))
    degrees, printed = rows["degrees"] + rows["minutes"] / 60, rows["time_s"]
    rays = model.arrivals("P", 0, degrees * DEGREE_KM, secondary=True)
    times = [ray.time_s for ray in rays if ray.kind == "reflected" and ray.deepest_km > 449]
    ledger.value("Vertical reflection", printed[0], times[0], "s", _allowed(times[0]))
    ledger.cells(
        "The rest of the reflected row",
        (degrees[1:], "°"),
        printed[1:],
        times[1:],
        "s",
        _allowed(times[1:]),
        note="As transcribed, it starts earlier than the vertical reflection, which cannot be.",
    )


def _zero(depths: Array, residuals: ArrayLike) -> float:
    return float(np.interp(0, np.negative(residuals), depths))


def _trials(ledger: Ledger) -> None:
    ledger.section(
        "Section 3: the three trial discontinuities",
        "Speeds and times are allowed as above. Rounding a and b moves a cusp by 0.05°, and the "
        "crossing of two branches by 0.2°; each adds 0.1° of its own. “About 430 km” is ±5 km, "
        "and the residuals' allowance is carried into the depth.",
    )
    trials, mean = load_table(f"{NAME}/trials"), load_table(f"{NAME}/table-1")
    residuals, slack = [], float(_allowed(mean["time_s"].mean()))
    for row in trials:
        model, name = load_model(f"{NAME}-{row.depth_km:g}"), f"Jump at {row.depth_km:g} km"
        above, below = (model.speed("P", row.depth_km, above=side) for side in (True, False))
        upper, lower = _branches(model)
        near, far = lower.distance_km[0] / DEGREE_KM, upper.distance_km[-1] / DEGREE_KM
        between = np.linspace(near, far, 400)
        crossing = np.interp(0, _time(upper, between) - _time(lower, between), between)
        residuals.append(np.mean(mean["time_s"] - _time(lower, mean["distance_deg"])))
        for item, *values in (
            ("speed above", row.above_km_s, above, "km/s", 0.01 + _SHARE * above),
            ("speed below", row.below_km_s, below, "km/s", 0.01 + _SHARE * below),
            ("size", row.jump_km_s, below - above, "km/s", 0.01 + _SHARE * (above + below)),
            ("triplication begins", row.near_cusp_deg, near, "deg", 0.15),
            ("triplication ends", row.far_cusp_deg, far, "deg", 0.15),
            ("branches cross", row.crossover_deg, crossing, "deg", 0.3),
            ("mean of M less the lower branch", row.residual_s, residuals[-1], "s", slack),
        ):
            ledger.value(f"{name}: {item}", *values)
    depths, printed = trials["depth_km"], trials["residual_s"]
    per_second = (depths[1] - depths[0]) / (printed[0] - printed[1])
    for item, given, series, error in (
        ("Depth where the printed residuals cross zero", 430, printed, 0.05),
        ("The same depth in the English abstract", 420, printed, 0.05),
        ("Depth where the recomputed residuals cross zero", 430, residuals, slack),
    ):
        ledger.value(item, given, _zero(depths, series), "km", 5 + per_second * error)


def _amplitudes(ledger: Ledger) -> None:
    ledger.section(
        "Section 3: amplitudes near 20°",
        "Angles are printed to 1°. The amplitudes are argued in words, so these items test each "
        "claim by ray theory, taking a marked change to be a factor of 2. Density does not jump.",
    )
    model = load_model(NAME)
    first = {angle: model.arrivals("P", 0, angle * DEGREE_KM)[0] for angle in (18, 20, 22, 24)}
    apparent = model.speed("P", 450) / (1 - 450 / EARTH_RADIUS_KM)
    for angle, printed in ((20, 13), (22, 19), (24, 23)):
        dip = np.degrees(np.arccos(first[angle].slowness_s_km * apparent))
        ledger.value(f"Dip below the jump of the ray to {angle}°", printed, dip, "deg", 1)
    before, after = first[18], first[20]
    assert before.amplitude and after.amplitude and before.spreading_km and after.spreading_km
    ledger.claim(
        "With a jump, first amplitude at 20° over that at 18°",
        "below",
        0.5,
        after.amplitude / before.amplitude,
        "",
        note=f"Refraction alone gives {after.transmission:.2f}.",
    )
    spreading = before.spreading_km / after.spreading_km
    ledger.claim("That ratio from spreading (d²T/dΔ²) alone", "above", 0.5, spreading, "")
    ledger.claim(
        "Amplitude left after refraction, at 22°", "above", 0.5, first[22].transmission or 0, ""
    )

    # Without a jump, A² ∝ p |dp/dΔ| / (sin Δ cos² i) on the smoothed curve.
    table = load_table(f"{NAME}/table-3")
    angles, times = table["distance_deg"][1:-1], table["jeffreys_bullen_s"]
    times = times + comrie_correction(times)
    slope, bend = np.gradient(times)[1:-1], np.abs(np.diff(times, 2))
    alpha, beta = constants()["alpha"].value, constants()["beta"].value
    slope[0], bend[0] = alpha - 3 * beta * angles[0] ** 2, 6 * beta * angles[0]
    cosines = 1 - (slope * model.speed("P", 0) / DEGREE_KM) ** 2
    size = np.sqrt(slope * bend / (np.sin(np.radians(angles)) * cosines))
    note = "From the smoothed J.B. row of Table III, against the cubic at 18°."
    item = "Without a jump, amplitude at 20° over that at 18°"
    ledger.claim(item, "above", 1, size[2] / size[0], "", note=note)
