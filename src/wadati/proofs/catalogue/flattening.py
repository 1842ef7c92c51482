"""Honma's exponential map, from flat layers to a round Earth and its atmosphere."""

from typing import NamedTuple

import sympy
from sympy import (
    Derivative,
    Expr,
    Function,
    I,
    Integral,
    Symbol,
    acosh,
    exp,
    log,
    pi,
    sin,
    sqrt,
    symbols,
    tan,
)

from wadati import conformal
from wadati.inversion.kernels import depth_rate
from wadati.proofs.brackets import put_back
from wadati.proofs.catalogue.registry import entry
from wadati.proofs.checker.builder import ProofBuilder, unique_solution
from wadati.proofs.relations import Relation, greater
from wadati.proofs.user_claims.conformal_maps import S, V, cauchy_riemann, r, theta, w, x, y
from wadati.rays import Model, PowerLaw, Shell

v = Function("v", positive=True)
R, J, i, p = symbols("R J i p", positive=True)


class _PolarMap(NamedTuple):
    """w in terms of x and y; then x, y and the scale in terms of r and θ."""

    image: Expr
    x: Expr
    y: Expr
    scale: Expr


def _polar(proof: ProofBuilder, sign: int, result: bool = False) -> _PolarMap:
    """The map w = e^(sign z), in polar coordinates."""
    text = "The map, where z = x + iy and the ground is x = 0."
    image, polar = proof.define(text, w, exp(sign * (x + I * y))), r * exp(I * theta)
    exponent = sympy.expand_log(log(image) - log(polar), force=True)
    exponent = exponent.replace(log, lambda u: u.exp if u.func == exp else log(u))
    found = unique_solution([Relation(part, 0) for part in exponent.as_real_imag()], [x, y])
    text = "Put w = r exp(iθ). Each layer of constant x is a circle about the origin."
    proof.satisfy(text, [Relation(image, polar)], found, result=result)
    size = abs(image.diff(x)).subs(x, found[x])
    size = proof.rewrite("Short lengths grow by the factor S.", S, size, result=result)
    return _PolarMap(image, found[x], found[y], size)


def _flat_speed(proof: ProofBuilder, scale: Expr) -> Expr:
    text, flat = "Travel times are kept, as in time-invariance.", Symbol("V", positive=True)
    law = proof.premise(text, Relation(v(r), scale * flat))
    return proof.solve("The flat speed in terms of the round one.", [law], flat)


@entry("Honma 1941, equations 2 to 5")
def exponential_map(proof: ProofBuilder) -> None:
    """The exponential map is conformal, and takes flat layers to concentric circles."""
    polar = _polar(proof, 1, result=True)
    cauchy_riemann(proof, polar.image)
    proof.state("The scale is never 0, so angles are kept everywhere.", greater(polar.scale))

    def kernel(a: float, b: float) -> list[float]:
        image = conformal.Exp()(complex(a, b))
        return [image.real, image.imag, float(conformal.Exp().scale(complex(a, b)))]

    outputs = [r * sympy.cos(theta), r * sin(theta), polar.scale]
    ranges = {r: (0.2, 1), theta: (0.1, 1.4)}
    proof.compare("conformal.Exp", kernel, [polar.x, polar.y], outputs, ranges)


def _fermat(proof: ProofBuilder, sign: int, result: bool) -> tuple[_PolarMap, Expr]:
    """The map, and what Fermat's principle keeps constant along a ray in a sphere."""
    polar, rate = _polar(proof, sign), Symbol("q", positive=True)
    time = proof.define(
        "A path with dθ/dr = q takes the time L dr to cross a thin shell. By Fermat's principle a "
        "ray makes the whole time stationary. L does not hold θ, so by the Euler-Lagrange "
        "equation its derivative p with respect to q is the same all along the ray.",
        Symbol("L"),
        sqrt(1 + (r * rate) ** 2) / v(r),
    )
    lean = proof.define("The ray is at the angle i to the vertical.", rate, tan(i) / r)
    momentum = proof.rewrite("Differentiate.", p, Derivative(time, rate))
    with proof.assuming(Relation(i, pi / 2, "<")):
        on_ray = momentum.subs(rate, lean)
        found = sympy.trigsimp(on_ray).subs(abs(sympy.cos(i)), sympy.cos(i))
        constant = proof.equate(
            "In terms of i.", {p: sympy.simplify(found)}, [on_ray], result=result
        )
    return polar, constant


def _snell(proof: ProofBuilder) -> Expr:
    """What is constant along a ray in a sphere."""
    proof.assume(Relation(r, 1, "<"))
    polar, constant = _fermat(proof, 1, result=True)
    flat = _flat_speed(proof, polar.scale)
    proof.claim(
        "So p is sin i / V: Snell's law for flat layers, carried by a map that keeps angles.",
        {Symbol("V"): sin(i) / p},
        lambda found: [put_back(Relation(found, flat), {p: constant})],
    )

    def kernel(radius: float, exponent: float, takeoff: float) -> float:
        model = Model.from_shells([Shell(0, PowerLaw(6, exponent))], radius_km=1)
        return model.shoot("P", 1 - radius, takeoff)[0].slowness_s_km

    power = Symbol("K")
    value = constant.subs(v(r), 6 / r**power)
    ranges = {r: (0.7, 0.99), power: (0.5, 3), i: (1.7, 3)}
    proof.compare("rays.Model.shoot", kernel, [r, power, 180 * i / pi], [value], ranges)
    return constant


@entry("Honma 1941, equations 7 to 9")
def spherical_snell(proof: ProofBuilder) -> None:
    """Snell's law for flat layers becomes: r sin i / v is constant along a ray."""
    _snell(proof)


@entry("Honma 1941, equation 8", expected="refuted")
def snell_as_transcribed(proof: ProofBuilder) -> None:
    """As transcribed, without r: sin i / v is constant along a ray in a sphere."""
    constant = _snell(proof)
    sine = unique_solution([Relation(p, constant)], [sin(i)])[sin(i)]
    proof.assume(Relation(p, sympy.Rational(1, 10), "<"), greater(r, sympy.S.Half))
    text = "As transcribed, sin i / v at the radius r would equal its value at the surface, r = 1."
    proof.state(text, Relation(sine / v(r), (sine / v(r)).subs(r, 1)))


def _turning_point(proof: ProofBuilder, sign: int) -> Expr:
    """Derive log r₁ as an integral J over the angle θ, and return r₁ in terms of J."""
    polar, constant = _fermat(proof, sign, result=False)
    angle, radius, eta, p1 = symbols("Theta r_1 eta p_1", positive=True)
    slope = Function("i_0", real=True)
    speed = proof.define(
        "η = r / v falls steadily away from the ground, r = 1. The ray p turns where η = p, and "
        "emerges at an angle Θ(p) from its source, at i₀ to the vertical.",
        v(r),
        r / eta,
    )
    proof.premise(
        "Θ is twice the integral of q over r, between the turning point and the ground, and so is "
        "0 for the ray that grazes the ground. It grows as p falls, so i₀ is a function of it."
    )
    proof.premise(
        "Integrals may be taken by parts, and double integrals in either order. Their ends are "
        "as the steps say: the checks are of what is integrated."
    )
    proof.assume(greater(eta, p1))
    with proof.assuming(Relation(i, pi / 2, "<")):
        snell = {p: constant.subs(v(r), speed)}
        spread = proof.claim(
            "Write q in terms of p and η.",
            {Symbol("q"): p / (r * sqrt(eta**2 - p**2))},
            lambda found: [Relation(found.subs(snell), tan(i) / r)],
        )
    weight = 1 / sqrt(p**2 - p1**2)
    inner = proof.equate(
        "Divide Θ by √(p² - p₁²), and integrate over the rays that turn before p₁ does. Take the "
        "integral over p first, at each r. It is W, whatever the law of speed.",
        {Symbol("W"): pi / r},
        [Integral(2 * spread * weight, (p, p1, eta))],
    )
    known = -polar.x.subs(r, radius)
    with proof.assuming(Relation(radius, 1, "<" if sign > 0 else ">")):
        ends = (radius, 1) if sign > 0 else (1, radius)
        text = "Then over r, as far as the radius r₁ at which p₁ turns. Call the whole πJ."
        proof.equate(text, {J: known}, [Integral(inner / pi, (r, *ends))])
    with proof.assuming(greater(p, p1)):
        parts = proof.claim(
            "That same whole is the integral of Θ du, for this u. It is 0 at p₁, and Θ is 0 for "
            "the ray that grazes the ground. So by parts it is the integral of u dΘ.",
            {Symbol("u"): acosh(p / p1)},
            lambda u: [Relation(Derivative(u, p), weight), put_back(Relation(u, 0), {p: p1})],
        )
    ground = [constant.subs(r, 1).subs(i, slope(place)) for place in (theta, angle)]
    carried = Integral(parts.subs({p: ground[0], p1: ground[1]}), (theta, 0, angle))
    factor = 1 / pi

    def check(turned: Relation) -> list[Relation]:
        found = turned.right.replace(Integral, lambda integrand, _: integrand)
        sines = {sin(slope(angle)): p1 / eta, sin(slope(theta)): p / eta}
        at_radius = put_back(Relation(exp(-sign * J), radius), {J: turned.left})
        return [at_radius, put_back(Relation(found, parts / pi), sines)]

    proof.step(
        "At the ground, p is sin i₀ / v. This is the formula for flat layers, with the flat depth "
        "of r₁ on the left and the angle θ for distance.",
        [Relation(known, factor * carried)],
        check,
        result=True,
    )
    steep, grazing = symbols("a b", positive=True)
    rate = (factor * carried.function).subs({slope(theta): grazing, slope(angle): steep})
    inputs, ranges = [sin(grazing), sin(steep)], {steep: (0.2, 0.7), grazing: (0.8, 1.5)}
    proof.compare("inversion.kernels.depth_rate", depth_rate, inputs, [rate], ranges)
    return unique_solution([Relation(known, J)], [radius])[radius]


@entry("Honma 1941, equations 1 and 6")
def spherical_depth(proof: ProofBuilder) -> None:
    """The flat Herglotz-Wiechert integral becomes the one for a sphere."""
    radius = _turning_point(proof, 1)
    ranges = {R: (1000, 7000), J: (0.001, 1)}
    kernel = conformal.unflatten_depth
    proof.compare("conformal.unflatten_depth", kernel, [R * J, R], [R * (1 - radius)], ranges)


def _condition(proof: ProofBuilder, sign: int) -> None:
    """The condition on dv/dr under which rays turn."""
    polar = _polar(proof, sign)
    speed = _flat_speed(proof, polar.scale)
    slope, margin = v(r).diff(r), Symbol("epsilon", positive=True)
    proof.premise(
        "Flat rays, which travel in x < 0, turn back just where the speed grows away from x = 0.",
        Relation(Derivative(V(x), x), 0, "<"),
    )
    text = "Differentiate."
    rate = Derivative(speed, r) / polar.x.diff(r)
    rate = proof.rewrite(text, Derivative(V(x), x), rate, sympy.expand)

    def check(bound: Relation) -> list[Relation]:
        step = margin if bound.operator == ">" else -margin
        inside, edge, outside = (rate.subs(slope, bound.right + n * step) for n in (1, 0, -1))
        return [Relation(inside, 0, "<"), Relation(edge, 0), greater(outside)]

    edge = unique_solution([Relation(rate, 0)], [slope])[slope]
    side = "<" if rate.coeff(slope).is_positive else ">"
    text = "Solve for the slope of v. It is tried on this bound, and any ε to each side of it."
    proof.step(text, [Relation(slope, edge, side)], check, result=True)


@entry("Honma 1941, section 2")
def turning_condition(proof: ProofBuilder) -> None:
    """Rays turn in a sphere where dv/dr < v/r, so speed may even fall slowly with depth."""
    _condition(proof, 1)


@entry("Honma 1941, equations 10 to 13")
def atmosphere_height(proof: ProofBuilder) -> None:
    """Under the map exp(-z), the same integral gives the highest point of a ray of sound."""
    radius = _turning_point(proof, -1)
    proof.state("For any positive value J of the integral, that is in the air.", greater(radius, 1))

    def kernel(flat: float, ground: float) -> float:
        return float(abs(conformal.atmosphere_map(ground)(-flat + 0j)))

    ranges = {R: (1000, 7000), J: (0.001, 0.1)}
    proof.compare("conformal.atmosphere_map", kernel, [R * J, R], [R * radius], ranges)


@entry("Honma 1941, section 2")
def atmosphere_condition(proof: ProofBuilder) -> None:
    """Sound turns back to the ground only where dv/dr > v/r."""
    _condition(proof, -1)


@entry("Honma 1941, equation 9")
def uniform_layer(proof: ProofBuilder) -> None:
    """A flat layer of uniform speed does not become a uniform shell."""
    polar = _polar(proof, 1)
    flat, uniform = _flat_speed(proof, polar.scale), Symbol("V_0", positive=True)
    shell = proof.solve("Let V be a constant V₀.", [Relation(flat, uniform)], v(r), result=True)
    proof.state("The shell's speed then grows outwards.", greater(Derivative(shell, r)))
    depth, ranges = -R * polar.x, {R: (1000, 7000), r: (0.3, 0.99), uniform: (3, 12)}
    inputs = [uniform, depth, R]
    proof.compare("conformal.unflatten_speed", conformal.unflatten_speed, inputs, [shell], ranges)
    inputs = [shell, R * (1 - r), R]
    proof.compare("conformal.flatten_speed", conformal.flatten_speed, inputs, [uniform], ranges)
    inputs = [R * (1 - r), R]
    proof.compare("conformal.flatten_depth", conformal.flatten_depth, inputs, [depth], ranges)
