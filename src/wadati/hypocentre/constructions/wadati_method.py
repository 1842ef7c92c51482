"""Wadati's construction of the hypocentre."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from wadati._core.checks import floats, positive, scalar
from wadati._core.scalars import arrays, brief, is_exact, show, sign, sqrt
from wadati._core.types import Scalar
from wadati.errors import InputError
from wadati.geometry import Circle, Point, Segment
from wadati.geometry.operations.loci import by_size
from wadati.geometry.shapes.circles_and_spheres import clearance
from wadati.hypocentre.constructions.causes import CAUSES, along_line, too_few
from wadati.hypocentre.constructions.closed_form import STATUS_WORDS, Solved, Status, solve
from wadati.hypocentre.constructions.result import Board, Construction, as_factor
from wadati.hypocentre.constructions.typical_set import typical_set
from wadati.hypocentre.observations.events import Event, Station, as_stations
from wadati.hypocentre.observations.formulas import s_speed, straightened_time, straightening_unit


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

    Without ``k`` (km/s), it draws the Apollonius circles of the first of four stations with each
    of the others, and finds k too. With ``k``, it draws circles about three stations. Given more
    stations, it takes the set whose answer is most typical. Elevations are ignored.

    ``vp`` (km/s) adds the S speed. ``gradient_per_s`` and ``vp_vs`` make the four-station
    construction exact in a crust with vp = v0 + g z, and add v0. Its second step then corrects
    the times, and k is distance over corrected time. Fractions and sympy expressions give exact
    results. A failure raises a ``GeometryError``, unless ``check`` is false: the result's
    ``status`` then says why, and it can still be drawn.

    >>> from wadati import load_example
    >>> gifu = load_example("gifu-1925")[0]
    >>> result = construct(gifu.select("Gifu", "Nagoya", "Hikone", "Takayama"))
    >>> print(f"{result.depth_km:.1f} km, k = {result.k_km_s:.2f} km/s")
    33.3 km, k = 7.97 km/s
    """
    listed, size = as_stations(stations), 4 if k is None else 3
    if len(listed) < size:
        raise InputError(too_few(len(listed), k is not None))
    times = _times(listed, k, gradient_per_s, vp_vs)
    x, y, times, known = arrays(
        [s.x_km for s in listed],
        [s.y_km for s in listed],
        times,
        1 if k is None else positive(k, "k"),
    )
    k = None if k is None else known[()]
    if len(listed) > size:
        if is_exact(x) and any(value.free_symbols for value in np.r_[x, y, times, known]):
            raise InputError(
                f"There are {len(listed)} stations, and symbols cannot show which are most "
                f"typical. Give exactly {size}."
            )
        order = np.argsort(floats(times), kind="stable")
        east, north, sp_s = (floats(values)[order, None] for values in (x, y, times))
        rows = order[typical_set(east, north, sp_s, None if k is None else float(k))[0][:, 0]]
        listed, x, y, times = tuple(listed[row] for row in rows), x[rows], y[rows], times[rows]
    if is_exact(x):
        listed = tuple(
            Station(s.name, a, b, arrays(s.sp_s, a)[0][()], s.elevation_m)
            for s, a, b in zip(listed, x, y, strict=True)
        )

    board = Board("four-station" if k is None else "three-station", listed)
    if gradient_per_s is not None:
        board.add_correction(times, scalar(straightening_unit(gradient_per_s, vp_vs), "The unit"))
    board.add_apollonius_circles(times) if k is None else board.add_circles(k)
    board.add_chords()
    found = solve(x, y, times, k)
    status = Status(int(found.status))
    if status != Status.OK:
        message = _why_not(board, found, status)
        if status == Status.COLLINEAR and not is_exact(x):
            message += along_line(
                np.array([s.name for s in listed]), x, y, times, None if k is None else float(k)
            )
        failed = board.finish(status=STATUS_WORDS[status], message=message, k_km_s=k)
        return failed._checked(check)

    depth = _add_source(board, found)
    if k is None:
        _add_k(board, gradient_per_s, vp_vs)
        k = scalar(sqrt(found.k_squared), "k")
    results = {"depth_km": depth, "k_km_s": k, "gradient_per_s": gradient_per_s}
    if vp is not None:
        results["vs_km_s"] = scalar(s_speed(k, positive(vp, "vp")), "vs")
    if gradient_per_s is not None and vp_vs is not None:
        # k (vp/vs - 1) is the geometric mean of the P speeds at the surface and at the source.
        gradient, ratio, down = arrays(gradient_per_s, vp_vs, depth)
        half_rise, mean = arrays(gradient * down / 2, k * (ratio - 1))
        results["surface_vp_km_s"] = scalar(sqrt(half_rise**2 + mean**2) - half_rise, "v0")
    return board.finish(**results)


def _times(stations: tuple[Station, ...], k: Any, gradient: Any, vp_vs: Any) -> Any:
    times = [station.sp_s for station in stations]
    if gradient is None and vp_vs is None:
        return times
    if gradient is None or vp_vs is None or k is not None:
        raise InputError("The gradient construction needs gradient_per_s and vp_vs, and no k.")
    if sign(scalar(vp_vs, "vp_vs") - 1) <= 0:
        raise InputError(f"vp_vs is {vp_vs}, but must be above 1. In the crust it is near 1.73.")
    with np.errstate(over="ignore"):
        times = straightened_time(times, positive(gradient, "gradient_per_s"), vp_vs)
    if not is_exact(times) and times.max() > 1e12:
        raise InputError(
            f"gradient_per_s is {gradient}, too steep for these times. Use km/s per km."
        )
    return times


def _add_source(board: Board, found: Solved) -> Scalar:
    epicentre, depth = Point(found.x_km, found.y_km), scalar(sqrt(found.depth_squared), "Depth")
    board.add("epicentre", {"epicentre": epicentre})
    circle = by_size(*board.loci.values())[0]
    chord = circle.shortest_chord(epicentre) if sign(depth) else Segment(epicentre, epicentre)
    board.add("depth", {"depth circle": circle, "depth chord": chord})
    return depth


def _add_k(board: Board, gradient_per_s: Scalar | None, vp_vs: Scalar | None) -> None:
    name = board.stations[0].name
    if gradient_per_s is None or vp_vs is None:
        board.add("k", {}, a=name)
        return
    board.add(
        "k",
        {},
        "k in a gradient",
        a=name,
        time=show(board.corrected_sp_s[0], 4),
        gradient=show(scalar(gradient_per_s, "gradient_per_s"), 6),
        excess=as_factor(scalar(vp_vs, "vp_vs") - 1),
    )


def _why_not(board: Board, found: Solved, status: Status) -> str:
    if status != Status.NO_COMMON_POINT:
        return CAUSES[status]
    reasons = list(board.misses)
    try:
        meeting = Point(found.x_km, found.y_km)
    except InputError:
        reasons.append("the chords are parallel, as for a source endlessly far away")
    else:
        board.add("epicentre", {"radical centre": meeting})
        circles = [locus for locus in board.loci.values() if isinstance(locus, Circle)]
        if circles and not reasons:
            gap = clearance(by_size(*circles)[0], meeting)
            reasons.append(
                f"they miss by {brief(gap)} km, for the chords meet that far outside them"
            )
    return f"The circles have no common point: {'; '.join(reasons)}."
