"""What three and four stations can and cannot fix."""

from typing import Any

import numpy as np
import sympy
from sympy import Matrix, Symbol, cos, sin, sqrt, symbols

from wadati.geometry import apollonius, radical_axis
from wadati.hypocentre import Station, ushiyama_error
from wadati.hypocentre.constructions import closed_form
from wadati.proofs.catalogue.registry import entry
from wadati.proofs.checker.builder import Work, matching, sole_solution
from wadati.proofs.relations import Expr, Relation, above, excess, put

x, y, phi = symbols("x y phi", real=True)
k, h, rho, d = symbols("k h rho d", positive=True)


def _solved(k_km_s: float | None, *values: float) -> Any:
    """x, y, h² and k² from all the x, then all the y, then all the times."""
    east, north, times = np.reshape(values, (3, -1))
    found = closed_form.solve(east, north, times, k_km_s)
    return found.x_km, found.y_km, found.depth_squared, found.k_squared


@entry("Wadati 1925, figure 5, as algebra")
def four_stations(work: Work) -> None:
    """Four S-P times give the epicentre, the depth and k in closed form."""
    east, north = ([0, *symbols(f"{name}_1:4", real=True)] for name in "xy")
    times = symbols("t_0:4", positive=True)
    given = work.premise(
        "Station 0 is at the origin, and the source at (x, y, h).",
        *(
            Relation((x - u) ** 2 + (y - v) ** 2 + h**2, k**2 * t**2)
            for u, v, t in zip(east, north, times, strict=True)
        ),
    )
    squares, delays = symbols("q_1:4", real=True), symbols("d_1:4", real=True)
    short = {q: u**2 + v**2 for q, u, v in zip(squares, east[1:], north[1:], strict=True)}
    short |= {delay: t**2 - times[0] ** 2 for delay, t in zip(delays, times[1:], strict=True)}
    differences = [sympy.expand(excess(one) - excess(given[0])) for one in given[1:]]
    rows = [
        sympy.expand(row.subs({u**2: q - v**2, t**2: delay + times[0] ** 2}))
        for row, u, v, t, q, delay in zip(
            differences, east[1:], north[1:], times[1:], squares, delays, strict=True
        )
    ]
    work.step(
        "Subtract the first equation from the others, with q = x² + y² and d = t² - t₀² at each "
        "station. The differences are linear in x, y and k².",
        [Relation(row.subs(q, 0) * -1, q) for row, q in zip(rows, squares, strict=True)],
        lambda *lines: map(Relation, [-excess(one).xreplace(short) for one in lines], differences),
        False,
    )
    square = sympy.Dummy()
    found = sole_solution([Relation(row.subs(k**2, square), 0) for row in rows], [x, y, square])
    work.assume(Relation(sympy.denom(found[square]), 0, "!="))
    labels = x, y, k**2
    answer = work.claim(
        "Solve them.",
        dict(zip(labels, found.values(), strict=True)),
        lambda *values: [
            Relation(row.xreplace(dict(zip(labels, values, strict=True))), 0) for row in rows
        ],
        result=True,
    )
    depth = work.solve("The first equation gives the depth.", given[:1], h**2, result=True)

    known = dict(zip(labels, (value.xreplace(short) for value in answer), strict=True))
    spans = (30, 50), (-25, -15), (-20, -10), (-9, 9), (25, 45), (-45, -25)
    ranges = dict(zip([*east[1:], *north[1:]], spans, strict=True))
    ranges |= {times[0]: (2.5, 3)} | dict.fromkeys(times[1:], (5, 6))
    outputs = [known[x], known[y], depth.xreplace(known), known[k**2]]
    inputs = [*east, *north, *times]
    work.tie("hypocentre.closed_form.solve", lambda *v: _solved(None, *v), inputs, outputs, ranges)


def _ring(work: Work) -> Expr:
    """The squared S-P time at any station of a circle."""
    tau = Symbol("tau", positive=True)
    time = work.premise(
        "The stations lie at angles φ on a circle of radius ρ about the origin, and the source "
        "is at (d, 0, h).",
        Relation(k**2 * tau**2, _squared_distance(d, 0, h**2)),
    )
    found = sympy.trigsimp(sole_solution([time], [tau**2])[tau**2])
    return work.claim("The S-P time at each.", {tau**2: found}, lambda v: [put(time, {tau**2: v})])


def _squared_distance(east: Expr, north: Expr, depth_squared: Expr) -> Expr:
    return (rho * cos(phi) - east) ** 2 + (rho * sin(phi) - north) ** 2 + depth_squared


def _same_times(time: Expr, other_k_squared: Expr, *source: Expr) -> list[Relation]:
    """The conditions for another source to give the same time at every φ."""
    gap = sympy.expand(_squared_distance(*source) - other_k_squared * time)
    return matching(sympy.expand(gap.subs(sin(phi) ** 2, 1 - cos(phi) ** 2)), cos(phi), sin(phi))


@entry("beyond Wadati 1925")
def concyclic_stations(work: Work) -> None:
    """Stations on one circle make the closed form singular: depth and k trade off exactly."""
    time, other = _ring(work), Symbol("k_1", positive=True)
    east, north = symbols("x_1 y_1", real=True)
    square = Symbol("h_1", positive=True) ** 2
    twin = work.solve(
        "For any other k₁ that leaves h₁² positive, this source gives the same times all round.",
        _same_times(time, other**2, east, north, square),
        east,
        north,
        square,
        result=True,
    )
    angles = symbols("phi_0:4", real=True)
    stations = [[1, rho * cos(a), rho * sin(a), time.subs(phi, a)] for a in angles]
    work.reduce(
        "The closed form divides by the determinant D of the rows (1, x, y, τ²) of four stations.",
        Symbol("D"),
        Matrix(stations).det(method="laplace"),
        sympy.expand,
        result=True,
    )
    three = [
        [v.subs(phi, a) for a in (1, 3, 5)] for v in (rho * cos(phi), rho * sin(phi), sqrt(time))
    ]
    work.tie(
        "hypocentre.closed_form.solve with k",
        lambda *values: _solved(*values)[::2],
        [other, *three[0], *three[1], *three[2]],
        twin[::2],
        {rho: (25, 40), d: (3, 12), h: (8, 20), k: (7, 8), other: (8, 9)},
    )


@entry("beyond Wadati 1925")
def coaxal_circles(work: Work) -> None:
    """The three circles of only three stations share one chord, so they fix no point on it."""
    a, c, *times = symbols("a c t_1:4", positive=True)
    b = Symbol("b", real=True)
    work.assume(above(times[1], times[0]), above(times[2], times[1]))
    places = (0, 0), (a, 0), (b, c)
    given = work.premise(
        "Three stations, in order of arrival, and a source at (x, y, h).",
        *(
            Relation((x - u) ** 2 + (y - v) ** 2 + h**2, k**2 * t**2)
            for (u, v), t in zip(places, times, strict=True)
        ),
    )
    powers = []
    for i, j in ((0, 1), (0, 2), (1, 2)):
        locus = (given[i].left * given[j].right - given[j].left * given[i].right).subs(h, 0)
        powers.append(
            work.reduce(
                f"Remove k between stations {i + 1} and {j + 1}. Their circle is P = 0.",
                Symbol(f"P_{i + 1}{j + 1}"),
                locus / sympy.expand(locus).coeff(x, 2),
                lambda value: sympy.collect(
                    sympy.expand(sympy.cancel(value)), [x, y], sympy.factor
                ),
            )
        )
    chords = [Relation(powers[i], powers[j]) for i, j in ((0, 1), (0, 2), (1, 2))]
    line = sympy.collect(sympy.expand(sole_solution(chords[:1], [y])[y]), x, sympy.factor)
    line = work.claim(
        "The chord of the first two circles is also that of the other two pairs.",
        {y: line},
        lambda found: [put(chord, {y: found}) for chord in chords],
        result=True,
    )

    def kernel(east: float, u: float, v: float, t1: float, t2: float, t3: float) -> list[float]:
        circles = apollonius((0, 0), (east, 0), t1 / t2), apollonius((east, 0), (u, v), t2 / t3)
        axis = radical_axis(*circles)
        slope = axis.direction[1] / axis.direction[0]
        return [slope, axis.point.y - slope * axis.point.x]

    spans = (30, 50), (5, 15), (25, 45), (2, 3), (4, 5), (6, 7)
    ranges = dict(zip([a, b, c, *times], spans, strict=True))
    work.tie("geometry.radical_axis", kernel, list(ranges), [line.diff(x), line.subs(x, 0)], ranges)


@entry("Ushiyama's method, in Wadati 1925")
def plane_method_error(work: Work) -> None:
    """Leaving depth out moves the epicentre towards the centre of the stations' circle."""
    time, u, square = _ring(work), Symbol("u", real=True), sympy.Dummy()
    conditions = _same_times(time, square, u, y, 0)
    rest = sole_solution(conditions[:2], [square, y])
    quadratic = sympy.numer(sympy.together(excess(put(conditions[2], rest))))
    roots = sympy.roots(quadratic, u, multiple=True)
    roots.sort(key=lambda root: root.subs({rho: 3, d: 2, h: 1}))

    def check(*found: Expr) -> list[Relation]:
        met = [put(put(one, rest), {u: root}) for one in conditions for root in found]
        return [*met, Relation(found[0] * found[1], rho**2), above(found[1], d)]

    inner, _ = work.claim(
        "The plane method finds a source on the ground with the same ratios of times. There are "
        "two, at (u, 0). Their product is ρ², so the first lies inside the circle.",
        dict(zip(symbols("u_1 u_2"), map(sympy.together, roots), strict=True)),
        check,
    )
    error = work.reduce("Its error.", Symbol("epsilon"), d - inner, sympy.together, result=True)
    work.holds("The error is always towards the centre.", above(error))

    def kernel(radius: float, distance: float, depth: float) -> float:
        ring = [Station(str(a), radius * np.cos(a), radius * np.sin(a), 1) for a in (0.5, 2.5, 4.4)]
        return ushiyama_error(ring, (distance, 0, depth))

    ranges = {rho: (25, 40), d: (3, 60), h: (5, 30)}
    work.tie("hypocentre.ushiyama_error", kernel, list(ranges), [error], ranges)
