"""Wadati's construction of the hypocentre."""

from collections.abc import Iterable

import numpy as np

from wadati._core.checks import floats, positive, scalar
from wadati._core.scalars import arrays, is_exact, show, sign, sqrt
from wadati._core.types import Array, IntArray, Scalar
from wadati.errors import InputError
from wadati.geometry import Circle, Point, Segment
from wadati.geometry.operations.loci import by_size
from wadati.geometry.shapes.circles_and_spheres import clearance
from wadati.hypocentre.constructions.builder import ConstructionBuilder, gap_text
from wadati.hypocentre.constructions.closed_form import ClosedForm, describe_collinear, solve
from wadati.hypocentre.constructions.construction import Construction
from wadati.hypocentre.constructions.typical_set import typical_set
from wadati.hypocentre.observations.events import Event, Station, as_stations
from wadati.hypocentre.observations.formulas import corrected_time, correction_constant, s_speed
from wadati.hypocentre.status import EXPLANATIONS, Status, require_stations

_LONGEST_CORRECTED_S = 1e12
"""The correction grows exponentially, and gets this far only if the gradient's unit is wrong."""


def construct(
    stations: Event | Iterable[Station],
    *,
    k: Scalar | None = None,
    vp: Scalar | None = None,
    gradient_per_s: Scalar | None = None,
    vp_vs: Scalar | None = None,
    check: bool = True,
) -> Construction:
    """Find a hypocentre with compass and ruler (Wadati 1925).

    Without ``k``, it draws the Apollonius circles of the first of four stations with each of the
    others, and finds k too. With ``k``, it draws circles about three stations. Elevations are
    ignored. Fractions and sympy expressions give exact results.

    Parameters
    ----------
    stations : Event or iterable of Station
        Four stations, or three with ``k``. Of more, the set whose answer is most typical is taken.
    k : float or sympy.Expr, optional
        Omori's coefficient, in km/s.
    vp : float or sympy.Expr, optional
        The P speed in km/s, from which the S speed is found.
    gradient_per_s : float or sympy.Expr, optional
        The g of a crust with vp = v0 + g z, in km/s per km. The four-station construction is then
        exact in that crust, and finds v0. Its second step corrects the times, and k is distance
        over corrected time.
    vp_vs : float or sympy.Expr, optional
        The ratio of the P speed to the S speed in that crust. A gradient needs it.
    check : bool, default True
        If false, a failure raises nothing. The result's ``status`` says why, and it can be drawn.

    Returns
    -------
    Construction
        The source, and the figure and steps that lead to it.

    Raises
    ------
    InputError
        If there are too few stations, or a speed is not above 0.
    GeometryError
        If the stations coincide or lie on one line, or on one circle without ``k``; or if the
        circles have no common point.

    Examples
    --------
    >>> from wadati import load_example
    >>> gifu = load_example("gifu-1925")[0]
    >>> result = construct(gifu.select("Gifu", "Nagoya", "Hikone", "Takayama"))
    >>> print(f"{result.depth_km:.1f} km, k = {result.k_km_s:.2f} km/s")
    33.3 km, k = 7.97 km/s
    """
    listed = as_stations(stations)
    needed = require_stations(len(listed), k is not None)
    sp_s = _times(listed, k, gradient_per_s, vp_vs)
    places = [s.x_km for s in listed], [s.y_km for s in listed]
    x, y, times, given = arrays(*places, sp_s, 1 if k is None else positive(k, "k"))
    k = None if k is None else given.flat[0]
    if len(listed) > needed:
        rows = _typical_rows(x, y, times, k, needed)
        listed, x, y, times = tuple(listed[row] for row in rows), x[rows], y[rows], times[rows]
    if is_exact(x):
        listed = tuple(
            Station(s.name, a, b, arrays(s.sp_s, a)[0][()], s.elevation_m)
            for s, a, b in zip(listed, x, y, strict=True)
        )

    builder = ConstructionBuilder("four-station" if k is None else "three-station", listed)
    if gradient_per_s is not None and vp_vs is not None:
        _add_correction(builder, times, correction_constant(gradient_per_s, vp_vs))
    builder.add_apollonius_circles(times) if k is None else builder.add_circles(k)
    builder.add_chords()
    found = solve(x, y, times, k)
    if status := Status(int(found.status)):
        missed = status == Status.NO_COMMON_POINT
        message = _explain_miss(builder, found) if missed else EXPLANATIONS[status]
        if status == Status.COLLINEAR and not is_exact(x):
            message += describe_collinear(np.array([s.name for s in listed]), x, y, times, k)
        return builder.fail(status, message, check, k_km_s=k)

    depth, speeds = _add_source(builder, found), {}
    if k is None:
        k = scalar(sqrt(found.k_squared), "k")
        if gradient_per_s is None or vp_vs is None:
            builder.add("k", {}, a=listed[0].name)
        else:
            speeds["surface_vp_km_s"] = _add_surface_speed(builder, depth, k, gradient_per_s, vp_vs)
    if vp is not None:
        speeds["vs_km_s"] = scalar(s_speed(k, positive(vp, "vp")), "vs")
    return builder.finish(depth_km=depth, k_km_s=k, gradient_per_s=gradient_per_s, **speeds)


def _times(
    stations: tuple[Station, ...], k: Scalar | None, gradient: Scalar | None, vp_vs: Scalar | None
) -> list[Scalar] | Array:
    """The S-P times, corrected for the gradient if there is one."""
    times = [station.sp_s for station in stations]
    if gradient is None and vp_vs is None:
        return times
    if gradient is None or vp_vs is None or k is not None:
        raise InputError("The gradient construction needs gradient_per_s and vp_vs, and no k.")
    if sign(scalar(vp_vs, "vp_vs") - 1) <= 0:
        raise InputError(f"vp_vs is {vp_vs}, but must be above 1. In the crust it is near 1.73.")
    with np.errstate(over="ignore"):
        corrected = corrected_time(times, positive(gradient, "gradient_per_s"), vp_vs)
    if not is_exact(corrected) and corrected.max() > _LONGEST_CORRECTED_S:
        raise InputError(
            f"gradient_per_s is {gradient}, too steep for these times. Use km/s per km."
        )
    return corrected


def _typical_rows(x: Array, y: Array, times: Array, k: Scalar | None, needed: int) -> IntArray:
    if is_exact(x) and any(getattr(value, "free_symbols", ()) for value in (*x, *y, *times, k)):
        raise InputError(
            f"There are {len(x)} stations, and symbols cannot show which are most typical. "
            f"Give exactly {needed}."
        )
    east, north, sp_s = (floats(values)[:, None] for values in (x, y, times))
    rows, _ = typical_set(east, north, sp_s, None if k is None else float(k))
    return rows[:, 0]


def _as_factor(value: Scalar) -> str:
    """A constant as it stands in a step's formula: in brackets if it is a fraction or a sum."""
    text = show(value, 6)
    return f"({text})" if is_exact(value) and not text.isalnum() else text


def _add_correction(builder: ConstructionBuilder, times: Array, constant_s: Scalar) -> None:
    builder.corrected_sp_s = tuple(times)
    changes = ", ".join(
        f"{station.name} {show(station.sp_s, 4)} → {show(time, 4)}"
        for station, time in zip(builder.stations, times, strict=True)
    )
    builder.add("correction", {}, unit=_as_factor(scalar(constant_s, "The unit")), times=changes)


def _add_source(builder: ConstructionBuilder, found: ClosedForm) -> Scalar:
    """Add the steps that find the epicentre and the depth, and give the depth."""
    epicentre, depth = Point(found.x_km, found.y_km), scalar(sqrt(found.depth_squared), "Depth")
    builder.add("epicentre", {"epicentre": epicentre})
    circle = _circles_by_size(builder)[0]
    chord = circle.shortest_chord(epicentre) if sign(depth) else Segment(epicentre, epicentre)
    builder.add("depth", {"depth circle": circle, "depth chord": chord})
    return depth


def _circles_by_size(builder: ConstructionBuilder) -> list[Circle]:
    return by_size(*(locus for locus in builder.loci.values() if isinstance(locus, Circle)))


def _add_surface_speed(
    builder: ConstructionBuilder, depth: Scalar, k: Scalar, gradient: Scalar, vp_vs: Scalar
) -> Scalar:
    """Add the last step in a gradient, and give the P speed at the surface."""
    values = {"a": builder.stations[0].name, "time": show(builder.corrected_sp_s[0], 4)}
    values["gradient"] = show(scalar(gradient, "gradient_per_s"), 6)
    values["excess"] = _as_factor(scalar(vp_vs, "vp_vs") - 1)
    builder.add("k", {}, "k in a gradient", **values)
    # k (vp/vs - 1) is the geometric mean of the P speeds at the surface and at the source.
    g, ratio, h = arrays(gradient, vp_vs, depth)
    half_rise, mean = arrays(g * h / 2, k * (ratio - 1))
    return scalar(sqrt(half_rise**2 + mean**2) - half_rise, "v0")


def _explain_miss(builder: ConstructionBuilder, found: ClosedForm) -> str:
    """Say how the circles miss, and add the point where their chords meet if there is one."""
    reasons = list(builder.misses)
    try:
        meeting = Point(found.x_km, found.y_km)
    except InputError:
        reasons.append("the chords are parallel, as for a source endlessly far away")
    else:
        builder.add("epicentre", {"radical centre": meeting})
        if not reasons and (circles := _circles_by_size(builder)):
            gap = gap_text(clearance(circles[0], meeting))
            reasons.append(f"they miss by {gap}, for the chords meet that far outside them")
    return f"The circles have no common point: {'; '.join(reasons)}."
