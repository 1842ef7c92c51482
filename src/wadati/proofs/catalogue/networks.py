"""What three and four stations can and cannot fix."""

from functools import partial
from itertools import combinations

import numpy as np
import sympy
from sympy import Expr, Matrix, Symbol, cos, sin, sqrt, symbols

from wadati.geometry import Circle, apollonius, radical_axis
from wadati.hypocentre import Station, ushiyama_error
from wadati.hypocentre.constructions import closed_form
from wadati.proofs.catalogue.registry import entry
from wadati.proofs.checker.builder import ProofBuilder, unique_solution, zero_coefficients
from wadati.proofs.relations import Relation, difference, greater, substitute

x, y, phi = symbols("x y phi", real=True)
k, h, rho, d = symbols("k h rho d", positive=True)


def _solved(k_km_s: float | None, *values: float) -> tuple[object, ...]:
    """x, y, h² and k² from all the x, then all the y, then all the times."""
    east, north, times = np.reshape(values, (3, -1))
    found = closed_form.solve(east, north, times, k_km_s)
    return found.x_km, found.y_km, found.depth_squared, found.k_squared


def _sp_equation(east: Expr, north: Expr, time: Expr) -> Relation:
    """The distance from a station to the source at (x, y, h) is k times its S-P time."""
    return Relation((x - east) ** 2 + (y - north) ** 2 + h**2, k**2 * time**2)


@entry("Wadati 1925, figure 5, as algebra")
def four_stations(proof: ProofBuilder) -> None:
    """Four S-P times give the epicentre, the depth and k in closed form."""
    east, north = ([0, *symbols(f"{name}_1:4", real=True)] for name in "xy")
    times = symbols("t_0:4", positive=True)
    text = "Station 0 is at the origin, and the source at (x, y, h)."
    given = proof.premise(text, *map(_sp_equation, east, north, times))
    squares, delays = symbols("q_1:4", real=True), symbols("d_1:4", real=True)
    abbreviations, rows = dict[Expr, Expr](), []
    gaps = [sympy.expand(difference(one) - difference(given[0])) for one in given[1:]]
    for i, (gap, q, delay) in enumerate(zip(gaps, squares, delays, strict=True), 1):
        u, v, t = east[i], north[i], times[i]
        abbreviations |= {q: u**2 + v**2, delay: t**2 - times[0] ** 2}
        rows.append(sympy.expand(gap.subs({u**2: q - v**2, t**2: delay + times[0] ** 2})))
    proof.step(
        "Subtract the first equation from the others, with q = x² + y² and d = t² - t₀² at each "
        "station. The differences are linear in x, y and k².",
        [Relation(row.subs(q, 0) * -1, q) for row, q in zip(rows, squares, strict=True)],
        lambda *lines: map(Relation, [-difference(r).xreplace(abbreviations) for r in lines], gaps),
        result=False,
    )
    square = sympy.Dummy()
    found = unique_solution([Relation(row.subs(k**2, square), 0) for row in rows], [x, y, square])
    proof.assume(Relation(sympy.denom(found[square]), 0, "!="))
    solution = {x: found[x], y: found[y], k**2: found[square]}
    proof.satisfy("Solve them.", [Relation(row, 0) for row in rows], solution, result=True)
    depth = proof.solve("The first equation gives the depth.", given[:1], h**2, result=True)

    known = {label: value.xreplace(abbreviations) for label, value in solution.items()}
    spans = (30, 50), (-25, -15), (-20, -10), (-9, 9), (25, 45), (-45, -25)
    ranges = dict(zip([*east[1:], *north[1:]], spans, strict=True))
    ranges |= {times[0]: (2.5, 3)} | dict.fromkeys(times[1:], (5, 6))
    outputs = [known[x], known[y], depth.xreplace(known), known[k**2]]
    kernel, inputs = partial(_solved, None), [*east, *north, *times]
    proof.compare("hypocentre.constructions.closed_form.solve", kernel, inputs, outputs, ranges)


def _ring(proof: ProofBuilder) -> Expr:
    """The squared S-P time at any station of a circle."""
    tau = Symbol("tau", positive=True)
    time = proof.premise(
        "The stations lie at angles φ on a circle of radius ρ about the origin, and the source "
        "is at (d, 0, h).",
        Relation(k**2 * tau**2, _squared_distance(d, 0, h**2)),
    )
    found = sympy.trigsimp(unique_solution([time], [tau**2])[tau**2])
    return proof.satisfy("The S-P time at each.", [time], {tau**2: found})


def _squared_distance(east: Expr, north: Expr, depth_squared: Expr) -> Expr:
    return (rho * cos(phi) - east) ** 2 + (rho * sin(phi) - north) ** 2 + depth_squared


def _same_times(time: Expr, other_k_squared: Expr, *source: Expr) -> list[Relation]:
    """The conditions for another source to give the same time at every φ."""
    gap = sympy.expand(_squared_distance(*source) - other_k_squared * time)
    linear = sympy.expand(gap.subs(sin(phi) ** 2, 1 - cos(phi) ** 2))
    return zero_coefficients(linear, cos(phi), sin(phi))


@entry("beyond Wadati 1925")
def concyclic_stations(proof: ProofBuilder) -> None:
    """Stations on one circle make the closed form singular: depth and k trade off exactly."""
    time, other = _ring(proof), Symbol("k_1", positive=True)
    source = *symbols("x_1 y_1", real=True), Symbol("h_1", positive=True) ** 2
    text = "For any other k₁ that leaves h₁² positive, this source gives the same times all round."
    east, _, square = proof.solve(text, _same_times(time, other**2, *source), *source, result=True)
    places = zip(symbols("a_0:4", real=True), symbols("b_0:4", real=True), strict=True)
    stations = [[1, a, b, time.subs(cos(phi), a / rho)] for a, b in places]
    proof.rewrite(
        "The closed form divides by the determinant D of the rows (1, a, b, τ²) of four stations, "
        "where a = ρ cos φ and b = ρ sin φ.",
        Symbol("D"),
        sum(
            (-1) ** (i + 1) * row[3] * Matrix(stations).minor(i, 3)
            for i, row in enumerate(stations)
        ),
        sympy.expand,
        result=True,
    )

    def kernel(*values: float) -> tuple[object, object]:
        x_km, _, depth_squared, _ = _solved(*values)
        return x_km, depth_squared

    columns = rho * cos(phi), rho * sin(phi), sqrt(time)
    inputs = [other, *(column.subs(phi, a) for column in columns for a in (1, 3, 5))]
    ranges = {rho: (25, 40), d: (3, 12), h: (8, 20), k: (7, 8), other: (8, 9)}
    proof.compare(
        "hypocentre.constructions.closed_form.solve with k", kernel, inputs, [east, square], ranges
    )


@entry("beyond Wadati 1925")
def coaxal_circles(proof: ProofBuilder) -> None:
    """The three circles of only three stations share one chord, so they fix no point on it."""
    a, c, *times = symbols("a c t_1:4", positive=True)
    b = Symbol("b", real=True)
    proof.assume(greater(times[1], times[0]), greater(times[2], times[1]))
    text = "Three stations, in order of arrival, and a source at (x, y, h)."
    given = proof.premise(text, *map(_sp_equation, (0, a, b), (0, 0, c), times))

    def collected(value: Expr) -> Expr:
        return sympy.collect(sympy.expand(sympy.cancel(value)), [x, y], sympy.factor)

    powers = []
    for i, j in combinations(range(3), 2):
        locus = (given[i].left * given[j].right - given[j].left * given[i].right).subs(h, 0)
        text = f"Remove k between stations {i + 1} and {j + 1}. Their circle is P = 0."
        power = locus / sympy.expand(locus).coeff(x, 2)
        powers.append(proof.rewrite(text, Symbol(f"P_{i + 1}{j + 1}"), power, collected))
    chords = [Relation(*pair) for pair in combinations(powers, 2)]
    line = sympy.collect(sympy.expand(unique_solution(chords[:1], [y])[y]), x, sympy.factor)
    text = "The chord of the first two circles is also that of the other two pairs."
    proof.satisfy(text, chords, {y: line}, result=True)

    def kernel(east: float, u: float, v: float, t1: float, t2: float, t3: float) -> list[float]:
        ab, bc = apollonius((0, 0), (east, 0), t1 / t2), apollonius((east, 0), (u, v), t2 / t3)
        assert isinstance(ab, Circle) and isinstance(bc, Circle)
        axis = radical_axis(ab, bc)
        slope = axis.direction[1] / axis.direction[0]
        return [slope, axis.point.y - slope * axis.point.x]

    spans = (30, 50), (5, 15), (25, 45), (2, 3), (4, 5), (6, 7)
    ranges = dict(zip([a, b, c, *times], spans, strict=True))
    outputs = [line.diff(x), line.subs(x, 0)]
    proof.compare("geometry.radical_axis", kernel, list(ranges), outputs, ranges)


@entry("Ushiyama's method, in Wadati 1925")
def plane_method_error(proof: ProofBuilder) -> None:
    """Leaving depth out moves the epicentre towards the centre of the stations' circle."""
    time, u, square = _ring(proof), Symbol("u", real=True), sympy.Dummy()
    conditions = _same_times(time, square, u, y, 0)
    rest = unique_solution(conditions[:2], [square, y])
    quadratic = sympy.numer(sympy.together(difference(substitute(conditions[2], rest))))
    roots = sympy.roots(quadratic, u, multiple=True)
    roots.sort(key=lambda root: root.subs({rho: 3, d: 2, h: 1}))

    def check(*found: Expr) -> list[Relation]:
        met = [substitute(substitute(one, rest), {u: root}) for one in conditions for root in found]
        return [*met, Relation(found[0] * found[1], rho**2), greater(found[1], d)]

    inner, _ = proof.claim(
        "The plane method finds a source on the ground with the same ratios of times. There are "
        "two, at (u, 0). Their product is ρ², so the first lies inside the circle.",
        dict(zip(symbols("u_1 u_2"), map(sympy.together, roots), strict=True)),
        check,
    )
    error = proof.rewrite("Its error.", Symbol("epsilon"), d - inner, sympy.together, result=True)
    proof.state("The error is always towards the centre.", greater(error))

    def kernel(radius: float, distance: float, depth: float) -> float:
        ring = [Station(str(a), radius * np.cos(a), radius * np.sin(a), 1) for a in (0.5, 2.5, 4.4)]
        return float(ushiyama_error(ring, (distance, 0, depth)))

    ranges = {rho: (25, 40), d: (3, 60), h: (5, 30)}
    proof.compare("hypocentre.ushiyama_error", kernel, list(ranges), [error], ranges)
