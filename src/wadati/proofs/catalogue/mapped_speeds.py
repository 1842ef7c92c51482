"""Speeds, layers and rays under any conformal map."""

import sympy
from sympy import Derivative, Expr, Function, I, Symbol, cosh, exp, pi, sqrt, symbols

from wadati import conformal
from wadati.geometry import Circle
from wadati.proofs.brackets import put_back
from wadati.proofs.catalogue.registry import entry
from wadati.proofs.checker.builder import ProofBuilder, unique_solution, zero_coefficients
from wadati.proofs.relations import Relation, difference, greater
from wadati.proofs.user_claims import conformal_maps as maps
from wadati.proofs.user_claims.conformal_maps import V, w, x, y, z


@entry("beyond Honma 1941, equation 9")
def time_invariance(proof: ProofBuilder) -> None:
    """Every path keeps its travel time if the speed is multiplied by the map's scale."""
    a, b, c, d, along, across = symbols("u_x u_y s_x s_y xi eta", real=True)
    flat, speed = symbols("V v", positive=True)
    proof.assume(greater(a**2 + c**2))
    holomorphic = proof.premise(
        "The map w = u + i s obeys the Cauchy-Riemann equations. Subscripts are derivatives.",
        Relation(d, a),
        Relation(b, -c),
    )
    image = sympy.Matrix([[a, b], [c, d]]) * sympy.Matrix([along, across])
    image = image.subs({one.left: one.right for one in holomorphic})
    text = "The squared length of the image of a short step (ξ, η)."
    moved = proof.rewrite(text, Symbol("L") ** 2, image.dot(image))
    ratio = sympy.cancel(moved / (along**2 + across**2))
    carried = proof.claim(
        "One speed, the same in all directions, makes every step take as long as before. So the "
        "quickest paths, the rays, map to rays.",
        {speed: flat * sqrt(ratio)},
        lambda found: [
            Relation(moved / found**2, (along**2 + across**2) / flat**2),
            Relation(found, 0, ">="),
        ],
        result=True,
    )

    def kernel(east: float, north: float, value: float) -> float:
        return float(conformal.Power(2).carry_speed(value)(complex(east, north) ** 2))

    slope = dict(zip((a, c), ((x + I * y) ** 2).diff(x).as_real_imag(), strict=True))
    ranges = {x: (0.5, 2), y: (-2, 2), flat: (3, 9)}
    outputs = [carried.subs(slope)]
    proof.compare("conformal.ConformalMap.carry_speed", kernel, list(ranges), outputs, ranges)


@entry("beyond Honma 1941, section 3")
def equal_speed_layers(proof: ProofBuilder) -> None:
    """Layers keep one speed just when the scale depends on x alone: affine and exponential maps."""
    size, level = Function("S", positive=True)(x, y), Function("L", real=True)(x)
    speed = proof.define("The speed at the image of z, where S is the scale.", maps.v, size * V(x))
    proof.claim(
        "So its rate of change along a layer is 0 just when the scale's is, since V is not 0.",
        {Derivative(Function("v")(x, y), y): speed.diff(y)},
        lambda found: [Relation(found, Derivative(speed, y))],
        result=True,
    )
    laplace = proof.premise(
        "The logarithm of a conformal map's scale is harmonic.",
        Relation(Derivative(sympy.log(size), x, 2), -Derivative(sympy.log(size), y, 2)),
    )
    proof.premise(
        "A function whose derivative is 0 is constant. Two conformal maps with the same scale "
        "differ by a turn and a shift."
    )
    first, rate = symbols("c m", real=True)
    constants = [Relation(rate, level.diff(x)), Relation(first, level - x * level.diff(x))]
    with proof.assuming(Relation(difference(laplace).subs(size, exp(level)).doit().simplify(), 0)):
        proof.step(
            "Suppose that S = exp L(x). L is harmonic, so these two are constant.",
            constants,
            lambda m, c: [
                Relation(Derivative(m.right, x), 0),
                Relation(Derivative(c.right, x), 0),
                Relation(c.right + x * m.right, level),
            ],
            result=False,
        )
    alone = proof.claim(
        "A scale that depends on x alone is therefore an exponential.",
        {Function("S")(x): exp(first + rate * x)},
        lambda found: [put_back(Relation(found, exp(level)), {c.left: c.right for c in constants})],
        result=True,
    )
    slope = alone.subs(x, z)
    proof.assume(Relation(rate, 0, "!="))
    affine = sympy.integrate(slope.subs(rate, 0), z)
    exponential = sympy.integrate(slope, z, conds="none")

    def has_scale(mapping: Expr, m: Expr) -> list[Relation]:
        derivative = Derivative(mapping.subs(z, x + I * y), x)
        return [Relation(derivative, (alone * exp(I * rate * y)).subs(rate, m))]

    proof.claim(
        "The derivatives of these maps are that scale times a turn, for m = 0 and otherwise. "
        "So they keep each layer's speed, and up to a turn and a shift no other map does.",
        {Symbol("f_0"): affine, Symbol("f_m"): exponential},
        lambda f_0, f_m: [*has_scale(f_0, 0), *has_scale(f_m, rate)],
        result=True,
    )


@entry("beyond Honma 1941, section 3")
def cosh_layers(proof: ProofBuilder) -> None:
    """The map cosh z is conformal where sinh z is not 0, yet its speed varies along a layer."""
    image = proof.define("The map, with z = x + iy.", w, cosh(z)).subs(z, x + I * y)
    maps.cauchy_riemann(proof, image)
    size = maps.scale_factor(proof, image.diff(x))
    square = (size * V(x)) ** 2
    text = "So v = S V differs between two points of one layer, y = π/2 and y = 0."
    label = Symbol("v_1") ** 2 - Symbol("v_0") ** 2
    gap = square.subs(y, pi / 2) - square.subs(y, 0)
    gap = proof.rewrite(text, label, gap, sympy.simplify, result=True)
    proof.state("The difference is never 0.", greater(gap))

    def kernel(east: float, north: float) -> float:
        return float(conformal.Cosh().scale(complex(east, north)))

    proof.compare("conformal.Cosh", kernel, [x, y], [size], {x: (0.2, 2), y: (-3, 3)})


@entry("the law of Kawasumi and Honma 1935")
def mobius_law(proof: ProofBuilder) -> None:
    """The law v = a - b r² is a Möbius image of a linear gradient, so its rays are circles."""
    g, rho, p, a, b = symbols("g rho p a b", positive=True)
    east, north, middle = symbols("xi eta y_0", real=True)
    proof.assume(Relation(x, 0, "<"))
    flat = proof.define("A linear gradient fills the half plane x < 0.", Symbol("V"), -g * x)
    image = proof.define("A Möbius map.", w, rho * (1 + z) / (1 - z))
    square = maps.squared_modulus(image.subs(z, x + I * y))
    proof.state("It takes that half plane into the disc of radius ρ.", greater(rho**2, square))
    back = proof.solve("Invert it.", [Relation(w, image)], z).subs(w, east + I * north)
    place = dict(zip((x, y), map(sympy.factor, back.as_real_imag()), strict=True))
    size = sqrt(maps.squared_modulus(image.diff(z).subs(z, back)))
    text = "The speed at w = ξ + iη is the scale times V."
    speed = proof.rewrite(text, maps.v, size * flat.subs(place))
    law = a - b * (east**2 + north**2)
    same = zero_coefficients(speed - law, east, north)
    proof.solve("That is a - b r².", same, a, b, result=True)
    chosen = unique_solution(same, [g, rho])
    proof.claim(
        "Any positive a and b come from this gradient and this radius.",
        chosen,
        lambda *found: [
            Relation(speed.subs(dict(zip(chosen, found, strict=True)), simultaneous=True), law),
            *map(greater, found),
        ],
        result=True,
    )

    sine = p * flat
    rise = sympy.integrate(sine / sqrt(1 - sine**2), x)
    radius = Symbol("R", positive=True)
    ray = x**2 + (y - middle) ** 2 - radius**2
    reach = sqrt(sympy.factor(x**2 + sympy.simplify(rise**2)))

    def snell(found: Expr) -> list[Relation]:
        gradient = ray.diff(x) ** 2 + ray.diff(y) ** 2
        on_ray = sympy.expand(gradient - 4 * ray).subs(radius, found)
        return [Relation(ray.diff(x) ** 2 / on_ray, sine**2), greater(found)]

    text = "A circle of this radius about any point (0, y₀) has sin i = p V, and so is a flat ray."
    proof.claim(text, {radius: reach}, snell)
    curve = sympy.expand(sympy.numer(sympy.factor(ray.subs(place))))
    lead = curve.coeff(east, 2)
    (xi, eta), square = symbols("xi_0 eta_0", real=True), Symbol("R_w", positive=True) ** 2
    circle = (east - xi) ** 2 + (north - eta) ** 2 - square
    proof.assume(Relation(lead, 0, "!="))
    text = "Unless it passes through the pole z = 1, its image has this centre and radius."
    equations = zero_coefficients(curve - lead * circle, east, north)
    found = proof.solve(text, equations, xi, eta, square, result=True)

    def kernel(scale: float, gradient: float, centre: float, extent: float) -> list[float]:
        mapping = conformal.Mobius(scale, scale, -1, 1)
        arc = mapping(Circle((0, centre), extent))
        assert isinstance(arc, Circle)
        there = mapping.carry_speed(lambda point: -gradient * point.real)(0.3 + 0.4j)
        return [*arc.centre, arc.radius**2, float(there)]

    ranges = {rho: (1, 3), g: (1, 2), middle: (2, 4), radius: (0.3, 1.5)}
    outputs = [*found, speed.subs({east: sympy.Rational(3, 10), north: sympy.Rational(2, 5)})]
    proof.compare("conformal.Mobius", kernel, list(ranges), outputs, ranges)
