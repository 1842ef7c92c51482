"""Wadati's circles, their chords, and the depth."""

import sympy
from sympy import Symbol, cos, pi, sin, symbols

from wadati.geometry import apollonius, kernels
from wadati.proofs.catalogue.registry import entry
from wadati.proofs.checker.algebra import open_roots
from wadati.proofs.checker.builder import Work, matching, sole_solution
from wadati.proofs.relations import Expr, Relation, above, excess, put

x, y, z, c = symbols("x y z c", real=True)
a, k, t1, t2, R, h = symbols("a k t_1 t_2 R h", positive=True)


def _locus(work: Work) -> Expr:
    near, far = work.premise(
        "Stations A at the origin and B at (a, 0, 0) have S-P times t₁ and t₂.",
        Relation(x**2 + y**2 + z**2, k**2 * t1**2),
        Relation((x - a) ** 2 + y**2 + z**2, k**2 * t2**2),
    )
    return work.reduce(
        "Remove the unknown k. The source lies where F = 0.",
        Symbol("F"),
        (near.left * far.right - far.left * near.right) / k**2,
        lambda value: sympy.collect(sympy.expand(value), [x, y, z]),
    )


def _sphere(work: Work, locus: Expr, result: bool) -> list[Expr]:
    work.assume(above(t2, t1))
    lead = locus.coeff(x, 2)

    def sphere(centre: Expr, radius: Expr) -> Expr:
        return lead * ((x - centre) ** 2 + y**2 + z**2 - radius**2)

    square = sympy.Dummy()
    terms = matching(locus - sphere(c, sympy.sqrt(square)), x, y, z)
    found = sole_solution(terms, [c, square])
    radius = open_roots(sympy.sqrt(found[square] * lead**2)) / lead
    return work.claim(
        "Complete the square: this is a sphere of radius R about (c, 0, 0), beyond A.",
        {c: sympy.factor(found[c] * lead) / lead, R: radius},
        lambda centre, size: [Relation(locus, sphere(centre, size)), above(size), above(-centre)],
        result=result,
    )


@entry("Wadati 1925, appendix 1")
def apollonius_sphere(work: Work) -> None:
    """Two S-P times put the source on a sphere centred on the line of the stations."""
    centre, radius = _sphere(work, _locus(work), result=True)

    def kernel(length: float, ratio: float) -> tuple[float, float]:
        middle, size, _ = kernels.apollonius([0, 0, 0], [length, 0, 0], ratio)
        return middle[0], size

    ranges = {a: (10, 100), t1: (2, 5), t2: (5.1, 12)}
    work.tie("geometry.kernels.apollonius", kernel, [a, t1 / t2], [centre, radius], ranges)


@entry("beyond Wadati 1925")
def bisector_limit(work: Work) -> None:
    """As two S-P times become equal, their sphere becomes the plane that bisects the stations."""
    locus = _locus(work)
    centre, radius = _sphere(work, locus, result=False)
    bend = sympy.Limit(1 / radius, t2, t1)
    work.reduce("As t₂ falls to t₁, the curvature κ vanishes.", Symbol("kappa"), bend, result=True)
    text = "The limit of F = 0 is a plane."
    plane = work.solve(text, [Relation(locus.subs(t2, t1), 0)], x, result=True)
    crossing = sympy.Limit(sympy.cancel(centre + radius), t2, t1)
    work.holds("The sphere's point between the stations tends to it.", Relation(crossing, plane))

    def kernel(length: float) -> float:
        return apollonius((0, 0, 0), (length, 0, 0), 1).foot((1, 2, 3)).x

    work.tie("geometry.apollonius", kernel, [a], [plane], {a: (10, 100)})


@entry("Wadati 1925, figure 5")
def concurrent_chords(work: Work) -> None:
    """The three common chords of the circles meet in one point, which is the epicentre."""
    east, north = symbols("x_0 y_0", real=True)
    centres = list(zip(symbols("a_1:4", real=True), symbols("b_1:4", real=True), strict=True))
    radii = symbols("R_1:4", positive=True)
    area = sympy.Matrix([[1, *centre] for centre in centres]).det()
    work.assume(Relation(area, 0, "!="))
    through = work.premise(
        "Three spheres, with centres on the ground but not in line, pass through (x₀, y₀, h).",
        *(
            Relation(radius**2, (east - u) ** 2 + (north - v) ** 2 + h**2)
            for radius, (u, v) in zip(radii, centres, strict=True)
        ),
    )
    powers = [
        (x - u) ** 2 + (y - v) ** 2 - one.right
        for (u, v), one in zip(centres, through, strict=True)
    ]
    chords = [
        work.reduce(
            f"Subtract the equations of circles {i + 1} and {j + 1}. Their chord is L = 0.",
            Symbol(f"L_{i + 1}{j + 1}"),
            powers[i] - powers[j],
            lambda value: sympy.collect(sympy.expand(value), [x, y, east, north], sympy.factor),
        )
        for i, j in ((0, 1), (0, 2), (1, 2))
    ]
    lines = [Relation(chord, 0) for chord in chords]
    meeting = work.solve("All three lines pass through one point.", lines, x, y, result=True)

    def kernel(*values: float) -> object:
        return kernels.radical_centre([values[0:2], values[2:4], values[4:6]], values[6:])[0]

    spans = (-30, -10), (-30, -10), (20, 40), (-20, 0), (-5, 15), (25, 45)
    places = [value for centre in centres for value in centre]
    ranges = dict(zip(places, spans, strict=True)) | {east: (1, 9), north: (1, 9), h: (5, 40)}
    inputs = [*places, *(sympy.sqrt(one.right) for one in through)]
    work.tie("geometry.kernels.radical_centre", kernel, inputs, meeting, ranges)


@entry("Wadati 1925, figure 5")
def half_chord_depth(work: Work) -> None:
    """In each circle, half the shortest chord through the epicentre is the depth."""
    d, half = Symbol("d", real=True), Symbol("L", positive=True)
    s, phi = symbols("s phi", real=True)
    sphere, rim = work.premise(
        "Take any sphere through the source, with its centre on the ground a distance d from the "
        "epicentre. A chord at the angle φ to that line meets its circle s from the epicentre.",
        Relation(R**2, d**2 + h**2),
        Relation((d + s * cos(phi)) ** 2 + (s * sin(phi)) ** 2, R**2),
    )
    ends = put(rim, {sphere.left: sphere.right})
    roots = sympy.solve(sympy.trigsimp(sympy.expand(excess(ends))), s)
    back, front = work.claim(
        "The chord's two ends.",
        dict(zip(symbols("s_1 s_2"), roots, strict=True)),
        lambda *found: [put(ends, {s: root}) for root in found] + [above(found[1], found[0])],
    )
    length = work.reduce("Half its length.", half, (front - back) / 2)
    text = "No chord is shorter than the one at right angles to the radius."
    least = length.subs(phi, pi / 2)
    work.holds(text, Relation(length**2, least**2, ">="))
    text = "Half of that chord is the same for every sphere."
    depth = work.reduce(text, Symbol("L_min"), least, result=True)

    def kernel(distance: float, radius: float) -> float:
        return kernels.half_chord([distance, 0], [0, 0], radius)[0]

    ranges = {d: (0, 60), h: (3, 40)}
    work.tie("geometry.kernels.half_chord", kernel, [d, sympy.sqrt(sphere.right)], [depth], ranges)
