"""Locate an event or a catalogue: construction, best fit, errors and warnings."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from wadati._core.checks import checked_confidence, positive
from wadati._core.notices import summarise
from wadati._core.student_t import normal_quantile, t_quantile
from wadati._core.types import Array
from wadati.errors import InputError
from wadati.hypocentre.constructions.causes import too_few
from wadati.hypocentre.constructions.closed_form import STATUS_WORDS, Status
from wadati.hypocentre.constructions.result import Construction
from wadati.hypocentre.constructions.typical_set import typical_set
from wadati.hypocentre.constructions.wadati_method import construct
from wadati.hypocentre.fitting.block import Block, per_station, runs
from wadati.hypocentre.fitting.solver import DEPTH, MEDIUM, X, Y
from wadati.hypocentre.locating import messages
from wadati.hypocentre.locating.block_fit import Fitted, Options, fit_block
from wadati.hypocentre.locating.locate_many import checked_options
from wadati.hypocentre.locating.result import Location
from wadati.hypocentre.observations import local_frame
from wadati.hypocentre.observations.events import Catalogue, Event, Station
from wadati.hypocentre.observations.formulas import s_speed
from wadati.hypocentre.observations.wadati_diagram import as_datetime, diagram_line

if TYPE_CHECKING:
    from wadati.rays import Model


def locate(
    event: Event | Iterable[Station],
    *,
    k: float | None = None,
    vp: float | None = None,
    model: "Model | None" = None,
    error_s: float | None = None,
    confidence: float = 0.95,
    robust: bool = True,
) -> Location:
    """The least-squares hypocentre, started from the construction. Read its ``status``.

    It uses elevations, and the Earth's curvature if positions are in degrees. ``k`` is found
    unless given, and ``vp`` turns it into the S speed. With a ``model``, P and S times are fitted
    where there are any, S-P otherwise, and ``k`` serves only the construction. ``error_s`` is the
    standard error of one reading, and is otherwise estimated. ``robust`` finds bad readings and
    gives them no weight.

    >>> from wadati import load_example
    >>> locate(load_example("gifu-1925")[0])
    <Location of 'gifu-1925': latitude 35.451, longitude 136.771, depth 42... km>
    """
    catalogue = Catalogue([event if isinstance(event, Event) else Event(event)])
    return next(
        locate_catalogue(
            catalogue,
            k=k,
            vp=vp,
            model=model,
            error_s=error_s,
            confidence=confidence,
            robust=robust,
        )
    )


def locate_catalogue(
    catalogue: Catalogue,
    *,
    k: float | None = None,
    vp: float | None = None,
    model: "Model | None" = None,
    error_s: float | None = None,
    confidence: float = 0.95,
    robust: bool = True,
) -> Iterator[Location]:
    """:func:`locate` for every event in order, many at a time. No event stops the others."""
    if not isinstance(catalogue, Catalogue):
        raise InputError(f"{catalogue!r} is not a Catalogue. Use Catalogue(events), or locate.")
    if model is not None and not hasattr(model, "first_rays"):
        raise InputError(f"model is {model!r}, but must be a Model. Use load_model.")
    k, error_s = checked_options(k, error_s)
    vp = None if vp is None else float(positive(vp, "vp"))
    options = Options(k, vp, model, error_s, checked_confidence(confidence), robust)
    return (
        location
        for events in runs(catalogue._readings)
        for location in _locations(catalogue, Block(catalogue._readings, events), options)
    )


def _rows(columns: dict[str, Array], ok: Array) -> list[dict[str, Any]]:
    """One dictionary for each event, with None for what is unknown."""
    cells = [np.where(ok & np.isfinite(c), c, None).tolist() for c in columns.values()]  # type: ignore[call-overload]
    return [dict(zip(columns, row, strict=True)) for row in zip(*cells, strict=True)]


def _with_s_speed(columns: dict[str, Array], ok: Array, vp: float | None) -> dict[str, Array]:
    if vp is None or "k_km_s" not in columns:
        return columns
    return columns | {"vs_km_s": s_speed(np.where(ok, columns["k_km_s"], 1), vp)}


def _depth_uncertainty(
    fitted: Fitted, error: Array, confidence: float
) -> tuple[Array, Array, Array]:
    """The standard error of depth and the two ends of its interval, from linear theory's ``error``.

    The interval widens to hold other depths that fit, and the error grows to reach them likewise.
    """
    quality, depth, others = fitted.quality, fitted.unknowns[DEPTH], fitted.other_depths
    up, down = quality.depth_margins(confidence)
    fitting = np.concatenate([others.range_km, others.rivals_km])
    two_minima = ~np.isnan(others.rivals_km[0])
    unexpected = (fitting < depth - up) | (fitting > depth + down) | two_minima
    # The width of a valley scales with the error of a reading, so Student's t applies to it.
    # The distance to a second minimum does not.
    errors_away = np.where(
        two_minima, normal_quantile(confidence), t_quantile(confidence, quality.error_degrees)
    )
    reach = np.fmax.reduce(np.where(unexpected, np.abs(fitting - depth), 0))
    return (
        np.fmax(error, reach / errors_away),
        np.fmin(depth - up, np.fmin.reduce(fitting)),
        np.fmax(depth + down, np.fmax.reduce(fitting)),
    )


def _best_fits(block: Block, fitted: Fitted, options: Options) -> list[dict[str, Any]]:
    quality, unknowns, ok = fitted.quality, fitted.unknowns, fitted.quality.status == Status.OK
    x, y = np.where(ok, unknowns[X], 0), np.where(ok, unknowns[Y], 0)
    columns = {"x_km": x, "y_km": y, "depth_km": unknowns[DEPTH], "rms_s": quality.rms_s}
    if block.readings.geographic:
        place = columns["latitude"], columns["longitude"] = local_frame.to_geographic(
            block.origin, x, y
        )
        columns["x_km"], columns["y_km"] = local_frame.to_local(block.home, *place)
    x_error, y_error, depth_error, k_error = quality.standard_errors(unknowns[MEDIUM])
    depth_error, *depth_interval = _depth_uncertainty(fitted, depth_error, options.confidence)
    columns |= {"x_error_km": x_error, "y_error_km": y_error, "depth_error_km": depth_error}
    columns["gap_deg"] = fitted.gap_deg
    trusted = ~per_station(fitted.bad, len(block.z))
    columns["vp_vs"], origin, *_ = diagram_line(np.where(trusted, block.p_s, np.nan), block.s_s)
    if options.model is None:
        columns["k_km_s"] = unknowns[MEDIUM]
        if options.k is None:
            columns["k_error_km_s"] = k_error
    else:
        origin = np.where(fitted.problem.free > 0, unknowns[MEDIUM], np.nan)
    columns["origin_s"] = np.where(np.abs(origin) < 3600, origin, np.nan)
    rows = _rows(_with_s_speed(columns, ok, options.vp), ok)
    regions = np.array([*quality.ellipse(options.confidence), *depth_interval])
    for row, region, known in zip(
        rows, regions.T.tolist(), ok & np.isfinite(regions).all(0), strict=True
    ):
        if known:
            row["_ellipse"], row["depth_interval_km"] = tuple(region[:3]), tuple(region[3:])
    return rows


def _sketches(block: Block, fitted: Fitted, options: Options) -> tuple[Array, list[dict[str, Any]]]:
    """The rows and the numbers of each event's construction, from readings that are trusted."""
    sp_s = np.where(per_station(fitted.bad, len(block.z)), np.nan, block.sp_s)
    k, order = options.k, np.argsort(sp_s, axis=0, kind="stable")[:12]
    x, y, sp_s = (np.take_along_axis(part, order, 0) for part in (block.home_x, block.home_y, sp_s))
    rows, found = typical_set(x, y, sp_s, k)
    counts = (~np.isnan(sp_s)).sum(axis=0)
    status = np.select(
        [block.faulty, counts < len(rows)],
        [Status.BAD_INPUT, Status.TOO_FEW_STATIONS],
        found.status,
    )
    ok = status == Status.OK
    x, y = np.where(ok, found.x_km, 0), np.where(ok, found.y_km, 0)
    columns = {"x_km": x, "y_km": y}
    if block.readings.geographic:
        columns = dict(
            zip(("latitude", "longitude"), local_frame.to_geographic(block.home, x, y), strict=True)
        )
    rows = np.take_along_axis(order, rows, 0)
    # The construction puts its stations on one level, and measures from there.
    level = np.take_along_axis(block.z, rows, 0).mean(axis=0)
    columns |= {
        "depth_km": np.sqrt(found.depth_squared) + level,
        "k_km_s": np.sqrt(found.k_squared),
    }
    names = np.take_along_axis(block.names, rows, 0).T.tolist()
    sketches = [
        {
            "status": STATUS_WORDS[code],
            "message": too_few(count, k is not None) if code == Status.TOO_FEW_STATIONS else "",
            "stations": chosen if count >= len(rows) else [],
        }
        | numbers
        for code, count, chosen, numbers in zip(
            status.tolist(),
            counts.tolist(),
            names,
            _rows(_with_s_speed(columns, ok, options.vp), ok),
            strict=True,
        )
    ]
    return rows, sketches


def _construction(block: Block, rows: Array, column: int, options: Options) -> Construction | None:
    if not len(rows):
        return None
    names, elevation = (
        block.names[rows, column],
        -1e3 * block.z[rows, column],
    )
    x, y, sp_s = (part[rows, column] for part in (block.home_x, block.home_y, block.sp_s))
    return construct(
        map(Station, names, x, y, sp_s, elevation), k=options.k, vp=options.vp, check=False
    )


def _locations(catalogue: Catalogue, block: Block, options: Options) -> Iterator[Location]:
    readings, fitted = block.readings, fit_block(block, options)
    with np.errstate(all="ignore"):
        fits, (rows, sketches) = (
            _best_fits(block, fitted, options),
            _sketches(block, fitted, options),
        )
    counts, statuses = fitted.used.sum(axis=0).tolist(), fitted.quality.status.tolist()
    for column, (index, values, sketch) in enumerate(
        zip(block.events, fits, sketches, strict=True)
    ):
        status, message, warnings = statuses[column], "", list[str]()
        build = partial(
            _construction, block, rows[: len(sketch["stations"]), column], column, options
        )
        if sketch["status"] != "ok" and (failed := build()):
            sketch["message"] = failed.message
        if status == Status.OK:
            bad = messages.bad_picks(block, fitted, column)
            values["bad_picks"] = tuple(dict.fromkeys(one.station for one in bad))
            warnings += messages.cautions(block, fitted, column, options)
            warnings += messages.on_diagram(values["vp_vs"], options)
            if sketch["status"] != "ok" and options.model is None:
                warnings.append(f"The construction failed. {sketch['message']}")
        else:
            message = messages.failure(block, fitted, column, options)
            if status == Status.NO_COMMON_POINT and sketch["status"] == "no-common-point":
                message = f"{sketch['message']} {message}"
        warnings += summarise(readings.notes.get(index, ()))
        zero, origin = float(readings.zero_s[index]), values["origin_s"]
        if readings.dated[index]:
            values["_first_pick"], values["origin_s"] = as_datetime(zero, 0), None
            values["origin_time"] = None if origin is None else as_datetime(zero, origin)
        elif origin is not None:
            values["origin_s"] += zero
        residuals = (
            partial(messages.residuals, block, fitted, column) if status == Status.OK else tuple
        )
        yield Location(
            readings.names[index],
            STATUS_WORDS[status],
            message,
            tuple(warnings),
            counts[column],
            options.confidence,
            readings,
            sketch,
            partial(catalogue.__getitem__, index),
            build,
            residuals,
            **values,
        )
