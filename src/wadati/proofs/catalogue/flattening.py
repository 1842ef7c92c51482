"""Honma's exponential map, from flat layers to a round Earth and its atmosphere."""

import sympy
from sympy import Derivative, Function, I, Integral, Symbol, acosh, exp, log, pi, sin, symbols

from wadati import conformal
from wadati.inversion.kernels import depth_rate
from wadati.proofs.catalogue.registry import entry
from wadati.proofs.checker.builder import Work, sole_solution
from wadati.proofs.relations import Expr, Relation, above, excess, put
from wadati.proofs.verifiers import conformal_maps as maps
from wadati.proofs.verifiers.conformal_maps import V, r, theta, w, x, y
from wadati.rays import Model, PowerLaw, Shell

v = Function("v", positive=True)
R = Symbol("R", positive=True)


def _polar(work: Work, sign: int, result: bool = False) -> tuple[Expr, Expr, Expr]:
    """x and y in terms of r and θ, and the scale in terms of r, for w = e^(sign z)."""
    image = work.define(
        "The map, where z = x + iy and the ground is x = 0.", w, exp(sign * (x + I * y))
    )
    polar = r * exp(I * theta)
    exponent = sympy.expand_log(log(image) - log(polar), force=True)
    modulus, angle = exponent.replace(
        log, lambda u: u.exp if u.func == exp else log(u)
    ).as_real_imag()
    found = sole_solution([Relation(modulus, 0), Relation(angle, 0)], [x, y])
    depth, distance = work.claim(
        "Put w = r exp(iθ). Each layer of constant x is a circle about the origin.",
        found,
        lambda a, b: [Relation(image.subs({x: a, y: b}), polar)],
        result=result,
    )
    text = "Short lengths grow by the factor S."
    size = abs(image.diff(x)).subs(x, depth)
    return depth, distance, work.reduce(text, maps.S, size, result=result)


def _flat_speed(work: Work, size: Expr) -> Expr:
    flat = Symbol("V", positive=True)
    law = work.premise("Travel times are kept, as in time-invariance.", Relation(v(r), size * flat))
    return work.solve("The flat speed in terms of the round one.", [law], flat)


@entry("Honma 1941, equations 2 to 5")
def exponential_map(work: Work) -> None:
    """The exponential map is conformal, and takes flat layers to concentric circles."""
    depth, distance, size = _polar(work, 1, result=True)
    maps.conformal(work, work.sheet.premises[0].formulas[0].right)
    work.holds("The scale is never 0, so angles are kept everywhere.", above(size))

    def kernel(a: float, b: float) -> list[float]:
        image = conformal.Exp()(complex(a, b))
        return [image.real, image.imag, float(conformal.Exp().scale(complex(a, b)))]

    outputs = [r * sympy.cos(theta), r * sin(theta), size]
    work.tie("conformal.Exp", kernel, [depth, distance], outputs, {r: (0.2, 1), theta: (0.1, 1.4)})


def _snell(work: Work) -> Expr:
    """What is constant along a ray in a sphere."""
    i, p, flat = symbols("i p V", positive=True)
    work.assume(Relation(r, 1, "<"))
    speed = _flat_speed(work, _polar(work, 1)[2])
    snell = work.premise(
        "Snell's law in flat layers: p is the same all along a ray. The map keeps the angle i.",
        Relation(p, sin(i) / flat),
    )
    constant = work.reduce("Carry it to the sphere.", p, snell.right.subs(flat, speed), result=True)

    def kernel(radius: float, exponent: float, takeoff: float) -> float:
        model = Model.from_shells([Shell(0, PowerLaw(6, exponent))], radius_km=1)
        return model.shoot("P", 1 - radius, takeoff)[0].slowness_s_km

    power = Symbol("K")
    value = constant.subs(v(r), 6 / r**power)
    ranges = {r: (0.7, 0.99), power: (0.5, 3), i: (1.7, 3)}
    work.tie("rays.Model.shoot", kernel, [r, power, 180 * i / pi], [value], ranges)
    return constant


@entry("Honma 1941, equations 7 to 9")
def spherical_snell(work: Work) -> None:
    """Snell's law for flat layers becomes: r sin i / v is constant along a ray."""
    _snell(work)


@entry("Honma 1941, equation 8", expected="refuted")
def snell_as_transcribed(work: Work) -> None:
    """As transcribed, without r: sin i / v is constant along a ray in a sphere."""
    constant = _snell(work)
    i, p = symbols("i p", positive=True)
    sine = sole_solution([Relation(p, constant)], [sin(i)])[sin(i)]
    work.assume(Relation(p, sympy.Rational(1, 10), "<"), above(r, sympy.S.Half))
    work.holds(
        "As transcribed, sin i / v at the radius r would equal its value at the surface, r = 1.",
        Relation(sine / v(r), (sine / v(r)).subs(r, 1)),
    )


def _turning_point(work: Work, sign: int) -> Expr:
    """log r₁ as an integral over the angle θ."""
    depth, distance, _ = _polar(work, sign)
    end, angle, radius = symbols("Y Theta r_1", positive=True)
    slope, lowest = Function("i_0", real=True), Symbol("x_1", real=True)
    flat = work.premise(
        "Equation 1, for the ray that emerges Y away at the angle i₀ and turns at x₁ < 0.",
        Relation(-lowest, Integral(acosh(sin(slope(y)) / sin(slope(end))), (y, 0, end)) / pi),
    )
    arc = abs(distance.diff(theta))
    factor, integral = flat.right.as_independent(Integral)
    carried = Integral(arc * integral.function.subs({y: theta, end: angle}), (theta, 0, angle))
    known = flat.left.subs(lowest, depth.subs(r, radius))

    def check(turned: Relation) -> list[Relation]:
        back = excess(turned).xreplace({theta: y, angle: end})
        same = Relation(back.subs(radius, exp(sign * lowest)), excess(flat))
        return [Relation(arc, 1), put(same, {integral: Symbol("J", positive=True)})]

    work.step(
        "Distance along the surface is the angle θ, and i₀ is kept. So the ray that emerges at Θ "
        "turns at the radius r₁.",
        [Relation(known, factor * carried)],
        check,
        True,
    )
    steep, grazing = symbols("a b", positive=True)
    rate = (factor * carried.function).subs({slope(theta): grazing, slope(angle): steep})
    ranges = {steep: (0.2, 0.7), grazing: (0.8, 1.5)}
    work.tie("inversion.kernels.depth_rate", depth_rate, [sin(grazing), sin(steep)], [rate], ranges)
    total = Symbol("J", positive=True)
    return sole_solution([Relation(known, total)], [radius])[radius]


@entry("Honma 1941, equations 1 and 6")
def spherical_depth(work: Work) -> None:
    """The flat Herglotz-Wiechert integral becomes the one for a sphere."""
    radius, total = _turning_point(work, 1), Symbol("J", positive=True)
    ranges = {R: (1000, 7000), total: (0.001, 1)}
    kernel = conformal.unflatten_depth
    work.tie("conformal.unflatten_depth", kernel, [R * total, R], [R * (1 - radius)], ranges)


def _condition(work: Work, sign: int) -> None:
    depth, _, size = _polar(work, sign)
    speed = _flat_speed(work, size)
    slope, margin = v(r).diff(r), Symbol("epsilon", positive=True)
    rate = work.reduce(
        "Differentiate. Flat rays turn where this is negative, as they travel in x < 0.",
        Derivative(V(x), x),
        Derivative(speed, r) / depth.diff(r),
        sympy.expand,
    )

    def check(bound: Relation) -> list[Relation]:
        inside = bound.right + (margin if bound.operator == ">" else -margin)
        return [Relation(rate.subs(slope, bound.right), 0), above(-rate.subs(slope, inside))]

    edge = sole_solution([Relation(rate, 0)], [slope])[slope]
    side = "<" if rate.coeff(slope).is_positive else ">"
    work.step(
        "Solve that inequality for the slope of v.", [Relation(slope, edge, side)], check, True
    )


@entry("Honma 1941, section 2")
def turning_condition(work: Work) -> None:
    """Rays turn in a sphere where dv/dr < v/r, so speed may even fall slowly with depth."""
    _condition(work, 1)


@entry("Honma 1941, equations 10 to 13")
def atmosphere_height(work: Work) -> None:
    """Under the map exp(-z), the same integral gives the highest point of a ray of sound."""
    radius, total = _turning_point(work, -1), Symbol("J", positive=True)
    work.holds("For any positive value J of the integral, that is in the air.", above(radius, 1))

    def kernel(flat: float, ground: float) -> float:
        return abs(conformal.atmosphere_map(ground)(-flat + 0j))

    ranges = {R: (1000, 7000), total: (0.001, 0.1)}
    work.tie("conformal.atmosphere_map", kernel, [R * total, R], [R * radius], ranges)


@entry("Honma 1941, section 2")
def atmosphere_condition(work: Work) -> None:
    """Sound turns back to the ground only where dv/dr > v/r."""
    _condition(work, -1)


@entry("Honma 1941, equation 9")
def uniform_layer(work: Work) -> None:
    """A flat layer of uniform speed does not become a uniform shell."""
    depth, _, size = _polar(work, 1)
    flat, uniform = _flat_speed(work, size), Symbol("V_0", positive=True)
    shell = work.solve("Let V be a constant V₀.", [Relation(flat, uniform)], v(r), result=True)
    work.holds("The shell's speed then grows outwards.", above(Derivative(shell, r)))
    ranges = {R: (1000, 7000), r: (0.3, 0.99), uniform: (3, 12)}
    inputs = [uniform, -R * depth, R]
    work.tie("conformal.unflatten_speed", conformal.unflatten_speed, inputs, [shell], ranges)
    inputs = [shell, R * (1 - r), R]
    work.tie("conformal.flatten_speed", conformal.flatten_speed, inputs, [uniform], ranges)
    inputs = [R * (1 - r), R]
    work.tie("conformal.flatten_depth", conformal.flatten_depth, inputs, [-R * depth], ranges)
