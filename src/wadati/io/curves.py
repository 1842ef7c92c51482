"""Read a travel-time curve from a table."""

import numpy as np

from wadati._core.notices import warn
from wadati._core.types import BoolArray, FloatArray, IntArray, PathLike
from wadati.conformal import EARTH_RADIUS_KM
from wadati.errors import InputError
from wadati.inversion import TravelTimeCurve, fit_curve, ray_curve
from wadati.inversion.curves.base import annotate
from wadati.inversion.curves.ray_tables import in_ray_order, ray_order
from wadati.inversion.curves.readings import unit_km
from wadati.io import formats
from wadati.io.input_file import read_input
from wadati.io.tables.reader import read_table
from wadati.io.tables.table import ParsedTable

_FORMS = [("distance_km", "time_s"), ("distance_deg", "time_s")]
_OPTIONAL = ("phase", "depth_km", "slowness_s_km", "error_s", "status")


def read_curve(
    path: PathLike,
    *,
    phase: str | None = None,
    radius_km: float = EARTH_RADIUS_KM,
    free_origin: bool = False,
    encoding: str | None = None,
) -> TravelTimeCurve:
    """The curve in a table with the columns ``distance_km`` (or ``distance_deg``) and ``time_s``.

    Readings are fitted by :func:`wadati.inversion.fit_curve`, weighted by an ``error_s`` column if
    there is one. Rows that have ``slowness_s_km``, as the output of ``wadati times`` has, or that
    follow a triplication out, back and out again, are taken as precise rays. So is a table with
    the times of all three branches at each distance within a triplication, in any order.

    Parameters
    ----------
    path : str or path
        The table. Only its rows for a source at depth 0 are used, as far as the first shadow zone.
    phase : str, optional
        The rows to take, where a ``phase`` column holds several.
    radius_km : float, default 6371
        The radius that turns degrees into km.
    free_origin : bool, default False
        Fit the origin time too.
    encoding : str, optional
        The file's encoding, if it is not Unicode.

    Returns
    -------
    TravelTimeCurve
        The curve, ready for :func:`wadati.inversion.invert_curve`.

    Raises
    ------
    InputError
        If the table lacks a column, holds several phases and none is chosen, or has a wrong value.
    UndeterminedError
        If too few of the readings lie on a concave curve.

    Examples
    --------
    >>> from pathlib import Path
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = Path(folder, "curve.csv")
    ...     _ = path.write_text("distance_km,time_s\\n20,4.95\\n40,9.62\\n60,13.86\\n80,17.63")
    ...     print(read_curve(path))
    <TravelTimeCurve: 0 to 80 km, fitted to 4 readings>
    """
    source = read_input(path, encoding)
    with formats.reading(source, "curve", None):
        table = read_table(source, _FORMS, _OPTIONAL)
    in_degrees = "distance_km" not in table
    distance = table.numbers("distance_deg" if in_degrees else "distance_km")
    time = table.numbers("time_s", blank=True)
    chosen = _of_phase(table, phase) & _from_surface(table)
    early = (time < 0) & (distance > 0) & (not free_origin)
    for name, values, wrong in (("distance", distance, distance < 0), ("time", time, early)):
        for row in np.flatnonzero(chosen & wrong)[:1]:
            raise InputError(
                f"{table.where(row)}: the {name} is {values[row]:g}, but cannot be negative."
            )
    distance = distance * unit_km("deg" if in_degrees else "km", radius_km)
    statuses, status_of = table.labels("status")
    in_shadow = np.array([status.upper() == "SHADOW" for status in statuses])[status_of]
    shadow = distance[chosen & in_shadow].min(initial=np.inf)
    chosen &= distance < shadow
    if len(blank := np.flatnonzero(chosen & np.isnan(time))):
        message = f"{table.where(blank[0])} has no time. {len(blank)} such row(s) were skipped."
        warn(message, "no-time")
    rows = np.flatnonzero(chosen & ~np.isnan(time))
    distance, time = distance[rows], time[rows]
    slowness, errors = (_complete(table, name, rows) for name in ("slowness_s_km", "error_s"))
    try:
        if slowness is not None and errors is None and not free_origin:
            order = np.lexsort((distance, -slowness.round(12)))
            if len(np.unique(distance)) == len(distance) and not in_ray_order(distance, time):
                order = np.argsort(distance)
            curve = ray_curve(distance[order], time[order], slowness[order])
        elif len(rows) and in_ray_order(distance, time):
            curve = ray_curve(distance, time)
        elif errors is None and not free_origin and (rays := ray_order(distance, time)) is not None:
            curve = ray_curve(distance[rays], time[rays])
        else:
            curve = fit_curve(distance, time, error_s=errors, free_origin=free_origin)
    except InputError as error:
        raise InputError(f"{table.source_name}: {error}") from None
    annotate(curve, radius_km if in_degrees else None, shadow_follows=shadow < np.inf)
    return curve


def _of_phase(table: ParsedTable, phase: str | None) -> BoolArray:
    """The rows of one wave. Pg and Pn are both P."""
    texts, codes = table.labels("phase")
    waves = [
        text.upper() if "-" in text or text[:1].upper() not in "PS" else text[:1].upper()
        for text in texts
    ]
    found = ", ".join(sorted(set(waves) - {""}))
    if phase is None and len(set(waves) - {""}) > 1:
        raise InputError(
            f"{table.source_name} holds the phases {found[:80]}. Choose one with phase (--phase)."
        )
    if phase is not None and found and phase.upper() not in waves:
        raise InputError(f"{table.source_name} has no phase {phase!r}, only {found[:80]}.")
    if "S-P" in (phase.upper() if phase else found,):
        raise InputError(f"{table.source_name} holds S-P times, which no one ray has. Give P or S.")
    return np.array([phase is None or not found or wave == phase.upper() for wave in waves])[codes]


def _from_surface(table: ParsedTable) -> BoolArray:
    if "depth_km" not in table:
        return np.ones(len(table), bool)
    depth = np.nan_to_num(table.numbers("depth_km", blank=True))
    if depth.all():
        raise InputError(
            f"{table.where(0, 'depth_km')}: the source is {depth[0]:g} km deep, but the method "
            "needs one on the surface. Give the times for depth 0; or remove the column, if the "
            "depth is too small to matter."
        )
    if depth.any():
        message = f"{table.source_name}: only the rows for a source at depth 0 were used."
        warn(message, "buried-source", stacklevel=3)
    return np.asarray(depth == 0)


def _complete(table: ParsedTable, name: str, rows: IntArray) -> FloatArray | None:
    """An optional column, which must be filled in every one of the rows or in none."""
    if name not in table or np.isnan(values := table.numbers(name, blank=True)[rows]).all():
        return None
    for row in rows[~(values > 0)][:1]:
        raise InputError(f"{table.where(row, name)}: give a number above 0, or remove the column.")
    return values
