"""Wadati's circles, their chords, and the depth."""

import sympy
from sympy import Expr, Symbol, cos, pi, sin, symbols

from wadati.geometry import Circle, Plane, apollonius, kernels
from wadati.proofs.catalogue.registry import entry
from wadati.proofs.checker.builder import ProofBuilder, unique_solution, zero_coefficients
from wadati.proofs.checker.rewriting import factor_radicands
from wadati.proofs.relations import Relation, difference, greater, substitute

x, y, z, c = symbols("x y z c", real=True)
a, k, t1, t2, R, h = symbols("a k t_1 t_2 R h", positive=True)


def _locus(proof: ProofBuilder) -> Expr:
    near, far = proof.premise(
        "Stations A at the origin and B at (a, 0, 0) have S-P times t₁ and t₂.",
        Relation(x**2 + y**2 + z**2, k**2 * t1**2),
        Relation((x - a) ** 2 + y**2 + z**2, k**2 * t2**2),
    )
    text = "Remove the unknown k. The source lies where F = 0."
    locus = (near.left * far.right - far.left * near.right) / k**2
    return proof.rewrite(text, Symbol("F"), locus, lambda f: sympy.collect(f.expand(), [x, y, z]))


def _sphere(proof: ProofBuilder, locus: Expr, result: bool) -> list[Expr]:
    proof.assume(greater(t2, t1))
    lead = locus.coeff(x, 2)

    def sphere(centre: Expr, radius: Expr) -> Expr:
        return lead * ((x - centre) ** 2 + y**2 + z**2 - radius**2)

    square = sympy.Dummy()
    terms = zero_coefficients(locus - sphere(c, sympy.sqrt(square)), x, y, z)
    found = unique_solution(terms, [c, square])
    radius = factor_radicands(sympy.sqrt(found[square] * lead**2)) / lead

    def check(centre: Expr, radius: Expr) -> list[Relation]:
        return [Relation(locus, sphere(centre, radius)), greater(radius), greater(-centre)]

    text = "Complete the square: this is a sphere of radius R about (c, 0, 0), beyond A."
    values = {c: sympy.factor(found[c] * lead) / lead, R: radius}
    return list(proof.claim(text, values, check, result=result))


@entry("Wadati 1925, appendix 1")
def apollonius_sphere(proof: ProofBuilder) -> None:
    """Two S-P times put the source on a sphere centred on the line of the stations."""
    centre, radius = _sphere(proof, _locus(proof), result=True)

    def kernel(length: float, ratio: float) -> tuple[float, float]:
        middle, size, _ = kernels.apollonius([0, 0, 0], [length, 0, 0], ratio)
        return middle[0], size

    ranges = {a: (10, 100), t1: (2, 5), t2: (5.1, 12)}
    proof.compare("geometry.kernels.apollonius", kernel, [a, t1 / t2], [centre, radius], ranges)


@entry("beyond Wadati 1925")
def bisector_limit(proof: ProofBuilder) -> None:
    """As two S-P times become equal, their sphere becomes the plane that bisects the stations."""
    locus = _locus(proof)
    centre, radius = _sphere(proof, locus, result=False)
    text = "As t₂ falls to t₁, the curvature κ vanishes."
    proof.rewrite(text, Symbol("kappa"), sympy.Limit(1 / radius, t2, t1), result=True)
    text = "The limit of F = 0 is a plane."
    plane = proof.solve(text, [Relation(locus.subs(t2, t1), 0)], x, result=True)
    crossing = sympy.Limit(sympy.cancel(centre + radius), t2, t1)
    proof.state("The sphere's point between the stations tends to it.", Relation(crossing, plane))

    def kernel(length: float) -> float:
        bisector = apollonius((0, 0, 0), (length, 0, 0), 1)
        assert isinstance(bisector, Plane)
        return float(bisector.foot((1, 2, 3)).x)

    proof.compare("geometry.apollonius", kernel, [a], [plane], {a: (10, 100)})


@entry("Wadati 1925, figure 5")
def concurrent_chords(proof: ProofBuilder) -> None:
    """The three common chords of the circles meet in one point, which is the epicentre."""
    east, north = symbols("x_0 y_0", real=True)
    centres = list(zip(symbols("a_1:4", real=True), symbols("b_1:4", real=True), strict=True))
    radii = symbols("R_1:4", positive=True)
    area = sympy.Matrix([[1, *centre] for centre in centres]).det()
    proof.assume(Relation(area, 0, "!="))
    squares = [(east - u) ** 2 + (north - v) ** 2 + h**2 for u, v in centres]
    text = "Three spheres, with centres on the ground but not in line, pass through (x₀, y₀, h)."
    through = proof.premise(text, *map(Relation, [radius**2 for radius in radii], squares))
    powers = [
        (x - u) ** 2 + (y - v) ** 2 - one.right
        for (u, v), one in zip(centres, through, strict=True)
    ]
    chords = [
        proof.rewrite(
            f"Subtract the equations of circles {i + 1} and {j + 1}. Their chord is L = 0.",
            Symbol(f"L_{i + 1}{j + 1}"),
            powers[i] - powers[j],
            lambda value: sympy.collect(sympy.expand(value), [x, y, east, north], sympy.factor),
        )
        for i, j in ((0, 1), (0, 2), (1, 2))
    ]
    lines = [Relation(chord, 0) for chord in chords]
    meeting = proof.solve("All three lines pass through one point.", lines, x, y, result=True)

    def kernel(*values: float) -> object:
        return kernels.radical_centre([values[0:2], values[2:4], values[4:6]], values[6:])[0]

    spans = (-30, -10), (-30, -10), (20, 40), (-20, 0), (-5, 15), (25, 45)
    places = [value for centre in centres for value in centre]
    ranges = dict(zip(places, spans, strict=True)) | {east: (1, 9), north: (1, 9), h: (5, 40)}
    inputs = [*places, *(sympy.sqrt(one.right) for one in through)]
    proof.compare("geometry.kernels.radical_centre", kernel, inputs, meeting, ranges)


@entry("Wadati 1925, figure 5")
def half_chord_depth(proof: ProofBuilder) -> None:
    """In each circle, half the shortest chord through the epicentre is the depth."""
    d, half = Symbol("d", real=True), Symbol("L", positive=True)
    s, phi = symbols("s phi", real=True)
    sphere, rim = proof.premise(
        "Take any sphere through the source, with its centre on the ground a distance d from the "
        "epicentre. A chord at the angle φ to that line meets its circle s from the epicentre.",
        Relation(R**2, d**2 + h**2),
        Relation((d + s * cos(phi)) ** 2 + (s * sin(phi)) ** 2, R**2),
    )
    ends = substitute(rim, {sphere.left: sphere.right})
    roots = sympy.solve(sympy.trigsimp(sympy.expand(difference(ends))), s)
    back, front = proof.claim(
        "The chord's two ends.",
        dict(zip(symbols("s_1 s_2"), roots, strict=True)),
        lambda s1, s2: [substitute(ends, {s: s1}), substitute(ends, {s: s2}), greater(s2, s1)],
    )
    length = proof.rewrite("Half its length.", half, (front - back) / 2)
    text = "No chord is shorter than the one at right angles to the radius."
    least = length.subs(phi, pi / 2)
    proof.state(text, Relation(length**2, least**2, ">="))
    text = "Half of that chord is the same for every sphere."
    depth = proof.rewrite(text, Symbol("L_min"), least, result=True)

    def kernel(distance: float, radius: float) -> list[float]:
        chord = Circle((0, 0), radius).shortest_chord((distance, 0))
        return [chord.length / 2, float(kernels.half_chord([distance, 0], [0, 0], radius)[0])]

    inputs, ranges = [d, sympy.sqrt(sphere.right)], {d: (0, 60), h: (3, 40)}
    proof.compare("geometry.Circle.shortest_chord", kernel, inputs, [depth, depth], ranges)
