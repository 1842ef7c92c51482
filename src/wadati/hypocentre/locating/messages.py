"""What a user must be told about a fit: why it failed, or why to be careful."""

import math

import numpy as np

from wadati.hypocentre.constructions.causes import CAUSES, along_line, too_few
from wadati.hypocentre.constructions.closed_form import Status
from wadati.hypocentre.fitting.block import Block
from wadati.hypocentre.fitting.solver import DEPTH, MEDIUM
from wadati.hypocentre.locating.block_fit import DEEPEST_KM, Fitted, Options
from wadati.hypocentre.locating.result import Residual

_CONSTANT_K_KM = 100
"""Wadati (1925) assumes one k out to about this epicentral distance."""
_NARROW = 0.05
_ROCK_K = 2, 15
_ROCK_VP_VS = 1.4, 2.6


def residuals(block: Block, fitted: Fitted, column: int) -> tuple[Residual, ...]:
    """An event's residuals, with their stations and phases."""
    half, paired = len(block.z), getattr(fitted.problem, "paired", None)
    values, weights = (
        fitted.residuals_s[:, column].tolist(),
        fitted.problem.weight[:, column].tolist(),
    )
    rows = [row for row, value in enumerate(values) if not math.isnan(value)]
    names = block.names[:, column].tolist()
    return tuple(
        Residual(
            names[row % half],
            "S-P" if paired is None or paired[row, column] else "PS"[row // half],
            values[row],
            weights[row] > 0,
        )
        for row in sorted(rows, key=lambda row: row % half)
    )


def bad_picks(block: Block, fitted: Fitted, column: int) -> list[Residual]:
    if not (fitted.flagged[column] and fitted.bad[:, column].any()):
        return []
    return [one for one in residuals(block, fitted, column) if not one.used]


def failure(block: Block, fitted: Fitted, column: int, options: Options) -> str:
    """Why an event has no best fit."""
    status, used = Status(fitted.quality.status[column]), fitted.used[:, column]
    if status == Status.BAD_INPUT:
        return block.faults[column]
    if status == Status.TOO_FEW_STATIONS and options.model is None:
        hint = " Lone P or S picks count only with a model (--model)."
        lone = np.isnan(block.sp_s[:, column]) & block.present[:, column]
        return too_few(int(used.sum()), options.k is not None) + hint * int(lone.any())
    if status == Status.TOO_FEW_STATIONS:
        return (
            f"There are {fitted.layout.count[column]:.0f} readings at {used.sum()} stations, "
            "but a model needs three stations, with four arrival times or three S-P times."
        )
    if status == Status.COLLINEAR and fitted.layout.radius[column] < 1e-6:
        return "The stations are all at one place. Give each its own position, not the event's."
    if status == Status.COLLINEAR:
        rows = np.flatnonzero(used & ~np.isnan(block.sp_s[:, column]))
        rows = rows[np.argsort(block.rows[rows, column])]
        names = block.names[rows, column]
        x, y, sp_s = (part[rows, column] for part in (block.home_x, block.home_y, block.sp_s))
        return CAUSES[status] + (along_line(names, x, y, sp_s, options.k) if len(rows) else "")
    if status == Status.CONCYCLIC:
        return CAUSES[status]
    return _no_fit(block, fitted, column, options) + _odd_time(block, column)


def _odd_time(block: Block, column: int) -> str:
    """Name an S-P that is far longer than all the others, as a slipped decimal point makes."""
    times = block.sp_s[:, column][~np.isnan(block.sp_s[:, column])]
    if len(times) < 3 or times[-1] < 4 * times[-2]:
        return ""
    return f" Is {times[-1]:g} s at {block.names[len(times) - 1, column]} right?"


def _no_fit(block: Block, fitted: Fitted, column: int, options: Options) -> str:
    status, depth = fitted.quality.status[column], fitted.unknowns[DEPTH, column]
    if status == Status.NO_COMMON_POINT and block.readings.geographic and depth > DEEPEST_KM:
        return f"The best fit is {depth:,.0f} km deep, below any earthquake. Check the units."
    if status == Status.NO_COMMON_POINT:
        return (
            f"No source fits the times: the best leaves {fitted.quality.rms_s[column]:.2g} s rms. "
            "Check the readings, the positions and the speeds."
        )
    if status == Status.UNDETERMINED:
        free = options.k is None and options.model is None
        return (
            "The source is undetermined: very different ones fit as well. The stations are nearly "
            f"on one line{' or circle' * free}, or too close together for its distance. "
            f"{'Give k, or add' if free else 'Add'} a station nearer to it."
        )
    return "The fit did not settle. Check the readings for a large error."


def _on_readings(block: Block, fitted: Fitted, column: int) -> list[str]:
    found = [
        f"Bad pick: {one.phase} at {one.station} is off by {one.residual_s:+.2f} s, and was "
        "given no weight."
        for one in bad_picks(block, fitted, column)
    ]
    for mask, text in (
        (fitted.dark, "No ray of the model reaches {}, so a reading there was left out."),
        (fitted.blind, "The other readings cannot check {}: a gross error there would not show."),
    ):
        names = block.names[np.flatnonzero(mask[:, column]) % len(block.z), column]
        found += [text.format(name) for name in dict.fromkeys(names)]
    return found


def on_diagram(vp_vs: float | None, options: Options) -> list[str]:
    """S-P needs no common clock, so a wrong one shows only in the Wadati diagram."""
    if options.model is not None or vp_vs is None or _ROCK_VP_VS[0] < vp_vs < _ROCK_VP_VS[1]:
        return []
    return [
        f"vp/vs is {vp_vs:.2f}, which is unlike rock, so the origin time is in doubt. Check the "
        "stations' clocks."
    ]


def _on_depth(fitted: Fitted, column: int, options: Options) -> list[str]:
    quality, others, found = fitted.quality, fitted.other_depths, []
    rivals = [f"{km:.3g}" for km in others.rivals_km[:, column].tolist() if not math.isnan(km)]
    (least, greatest), depth = others.range_km[:, column].tolist(), fitted.unknowns[DEPTH, column]
    if quality.room_km[column] == 0:
        found.append("Depth is unresolved: the best fit is at the surface, as high as allowed.")
    elif quality.unresolved[column]:
        found.append(
            "Depth is unresolved: its error is over half of it. A nearer station would help."
        )
    elif not rivals and max(depth - least, greatest - depth) > quality.height_km[column]:
        found.append(
            f"Depth is unresolved: sources from {least:.3g} to {greatest:.3g} km deep fit the "
            "times. A nearer station would help."
        )
    if rivals and options.model is None:
        found.append(
            f"A second source, at depth {rivals[0]} km, fits the times too. Another station, at a "
            "different height, would tell them apart."
        )
    elif rivals:
        found.append(
            f"Depth is in doubt: a second source, at depth {' km or '.join(rivals)} km, fits the "
            f"times about as well as that at {depth:.3g} km. A nearer station would help."
        )
    return found


def cautions(block: Block, fitted: Fitted, column: int, options: Options) -> list[str]:
    """Warnings on an event that was located."""
    quality, uniform = fitted.quality, options.model is None
    found = _on_readings(block, fitted, column) if fitted.flagged[column] else []
    if fitted.gap_deg[column] > 180:
        found.append(f"The source is outside the network (gap {fitted.gap_deg[column]:.0f}°).")
    found += _on_depth(fitted, column, options)
    if uniform and fitted.farthest_km[column] > _CONSTANT_K_KM:
        found.append(
            f"A station is {fitted.farthest_km[column]:.0f} km away, too far for a constant k "
            f"(about {_CONSTANT_K_KM} km). Use a model."
        )
    k = fitted.unknowns[MEDIUM, column]
    if uniform and options.k is None and not _ROCK_K[0] < k < _ROCK_K[1]:
        found.append(f"k is {k:.3g} km/s, which is unlike rock. Check the units, or give k.")
    if fitted.layout.thinness[column] < _NARROW:
        found.append("The stations are nearly in a line: a mirror image across it may fit as well.")
    if quality.spare[column] <= 0 and options.error_s is None:
        found.append(
            f"No reading is spare, so nothing checks the fit, and errors assume "
            f"{quality.error_s[column]:.2g} s."
        )
    elif quality.rms_s[column] > (2 * options.error_s if options.error_s else 0.5):
        found.append(
            f"The misfit is large ({quality.rms_s[column]:.2g} s rms). Check the readings."
        )
    return found
