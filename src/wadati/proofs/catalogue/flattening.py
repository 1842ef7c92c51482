"""Honma's exponential map, from flat layers to a round Earth and its atmosphere."""

from typing import NamedTuple

import sympy
from sympy import Derivative, Expr, Function, I, Integral, Symbol, acosh, exp, log, pi, sin, symbols

from wadati import conformal
from wadati.inversion.kernels import depth_rate
from wadati.proofs.catalogue.registry import entry
from wadati.proofs.checker.builder import ProofBuilder, unique_solution
from wadati.proofs.relations import Relation, difference, greater, substitute
from wadati.proofs.user_claims.conformal_maps import S, V, cauchy_riemann, r, theta, w, x, y
from wadati.rays import Model, PowerLaw, Shell

v = Function("v", positive=True)
R, J = symbols("R J", positive=True)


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


def _snell(proof: ProofBuilder) -> Expr:
    """What is constant along a ray in a sphere."""
    i, p, flat = symbols("i p V", positive=True)
    proof.assume(Relation(r, 1, "<"))
    speed = _flat_speed(proof, _polar(proof, 1).scale)
    text = "Snell's law in flat layers: p is the same all along a ray. The map keeps the angle i."
    snell = proof.define(text, p, sin(i) / flat)
    constant = proof.rewrite("Carry it to the sphere.", p, snell.subs(flat, speed), result=True)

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
    i, p = symbols("i p", positive=True)
    sine = unique_solution([Relation(p, constant)], [sin(i)])[sin(i)]
    proof.assume(Relation(p, sympy.Rational(1, 10), "<"), greater(r, sympy.S.Half))
    text = "As transcribed, sin i / v at the radius r would equal its value at the surface, r = 1."
    proof.state(text, Relation(sine / v(r), (sine / v(r)).subs(r, 1)))


def _turning_point(proof: ProofBuilder, sign: int) -> Expr:
    """Derive log r₁ as an integral J over the angle θ, and return r₁ in terms of J."""
    polar = _polar(proof, sign)
    end, angle, radius = symbols("Y Theta r_1", positive=True)
    slope, lowest = Function("i_0", real=True), Symbol("x_1", real=True)
    flat = proof.premise(
        "Equation 1, for the ray that emerges Y away at the angle i₀ and turns at x₁ < 0.",
        Relation(-lowest, Integral(acosh(sin(slope(y)) / sin(slope(end))), (y, 0, end)) / pi),
    )
    arc = abs(polar.y.diff(theta))
    factor, integral = flat.right.as_independent(Integral)
    carried = Integral(arc * integral.function.subs({y: theta, end: angle}), (theta, 0, angle))
    known = flat.left.subs(lowest, polar.x.subs(r, radius))

    def check(turned: Relation) -> list[Relation]:
        back = difference(turned).xreplace({theta: y, angle: end})
        same = Relation(back.subs(radius, exp(sign * lowest)), difference(flat))
        return [Relation(arc, 1), substitute(same, {integral: J})]

    proof.step(
        "Distance along the surface is the angle θ, and i₀ is kept. So the ray that emerges at Θ "
        "turns at the radius r₁.",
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
    text = "Differentiate. Flat rays turn where this is negative, as they travel in x < 0."
    rate = Derivative(speed, r) / polar.x.diff(r)
    rate = proof.rewrite(text, Derivative(V(x), x), rate, sympy.expand)

    def check(bound: Relation) -> list[Relation]:
        inside = bound.right + (margin if bound.operator == ">" else -margin)
        return [Relation(rate.subs(slope, bound.right), 0), greater(-rate.subs(slope, inside))]

    edge = unique_solution([Relation(rate, 0)], [slope])[slope]
    side = "<" if rate.coeff(slope).is_positive else ">"
    text = "Solve that inequality for the slope of v."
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
