"""Distance and time in the laws of speed that have closed forms."""

import numpy as np
import sympy
from sympy import (
    Derivative,
    Expr,
    Function,
    Integral,
    Symbol,
    atan,
    cos,
    log,
    pi,
    sin,
    sqrt,
    symbols,
    tan,
)

from wadati.proofs.catalogue.registry import entry
from wadati.proofs.checker.builder import ProofBuilder, unique_solution
from wadati.proofs.checker.kernel_checks import Kernel
from wadati.proofs.relations import Relation, greater
from wadati.proofs.user_claims.turning_rays import Delta, T, p, r, r0, turning_ray, z
from wadati.rays import kernels

v0, g, i = symbols("v_0 g i", positive=True)


def _whole_ray(kernel: Kernel) -> Kernel:
    """A layer's kernel, called for the ray that turns in it and comes back."""
    return lambda apparent, top, *law: 2 * np.array(kernel(apparent, top, apparent, *law))


@entry("a classical result")
def uniform_crossing(proof: ProofBuilder) -> None:
    """Distance and time across a flat layer of one speed."""
    h = Symbol("h", positive=True)
    proof.assume(Relation(p * v0, 1, "<"))
    snell, *rates = proof.premise(
        "Snell's law, for a ray at the angle i to the vertical, and the distance and time that it "
        "gains in crossing a thin layer.",
        Relation(sin(i), p * v0),
        Relation(Function("Delta")(z).diff(z), tan(i)),
        Relation(Function("T")(z).diff(z), 1 / (v0 * cos(i))),
    )
    angle = proof.satisfy("The angle is the same throughout.", [snell], {i: sympy.asin(p * v0)})
    whole = [Integral(rate.right.subs(i, angle), (z, 0, h)) for rate in rates]
    values = {label: value.doit() for label, value in zip((Delta, T), whole, strict=True)}
    found = proof.equate("Integrate over the thickness h.", values, whole, result=True)
    ranges = {p: (0.01, 0.16), v0: (4, 6), h: (1, 30)}
    proof.compare("rays.kernels.uniform", kernels.uniform, [1 / p, v0, h], found, ranges)


@entry("a classical result")
def linear_gradient(proof: ProofBuilder) -> None:
    """Distance and time for a speed that is linear in depth."""
    found = turning_ray(proof, v0 + g * z)
    ranges = {p: (0.1, 0.16), v0: (4, 6), g: (0.01, 0.2)}
    kernel = _whole_ray(kernels.linear_gradient)
    proof.compare("rays.kernels.linear_gradient", kernel, [1 / p, v0, g], found, ranges)


@entry("Sagisaka and Takehana 1935, equations 3 and 4")
def power_law(proof: ProofBuilder) -> None:
    """Distance and time for a speed that is a negative power of the radius."""
    power, angle = symbols("K e_0", positive=True)
    found = turning_ray(proof, v0 * (r0 / r) ** power, result=False)
    proof.assume(Relation(angle, pi / 2, "<"))
    text = "The ray leaves the surface at e₀ below the horizontal."
    leaving = proof.define(text, p, r0 * cos(angle) / v0)
    there = [value.subs(p, leaving) for value in found]
    acute = {abs(sin(angle)): sin(angle), sympy.asin(sin(angle)): angle}
    distance, time = (sympy.simplify(value).subs(acute).subs(acute) for value in there)
    proof.equate("In terms of that angle.", {Delta: distance, T: time}, there, result=True)
    ranges = {angle: (0.05, 1.2), v0: (3, 6), power: (0.5, 4), r0: (6000, 6400)}
    inputs, outputs = [r0 / leaving, v0, (power + 1) / r0], [r0 * distance, time]
    proof.compare("rays.kernels.power_law", _whole_ray(kernels.power_law), inputs, outputs, ranges)


@entry("Sagisaka and Takehana 1935, equation 6 as read")
def square_root_law(proof: ProofBuilder) -> None:
    """Distance and time for a speed whose square is linear in depth."""
    scale = symbols("L", positive=True)
    law = v0 * sqrt(1 + z / scale)
    found = turning_ray(proof, law)
    ranges = {p: (0.1, 0.16), v0: (3, 6), scale: (20, 200)}
    kernel, inputs = _whole_ray(kernels.square_root), [1 / p, v0, (law**2).diff(z) / 2]
    proof.compare("rays.kernels.square_root", kernel, inputs, found, ranges)


@entry("the law of Kawasumi and Honma 1935")
def quadratic_law(proof: ProofBuilder) -> None:
    """Distance and time for v = a - b r² with b > 0."""
    a, b = symbols("a b", positive=True)
    law = a - b * r**2
    proof.assume(greater(a, b * r0**2))
    distance, time = turning_ray(proof, law)
    ranges = {p: (400, 700), a: (15, 16), b: (1.9e-7, 2e-7), r0: (6300, 6400)}
    inputs = [r0 / p, law.subs(r, r0), 4 * a * b * r0**2, r0]
    kernel = _whole_ray(kernels.quadratic_shell)
    proof.compare("rays.kernels.quadratic_shell", kernel, inputs, [r0 * distance, time], ranges)


@entry("a classical result")
def linear_shell(proof: ProofBuilder) -> None:
    """Distance and time for v = a - b r with b > 0, between two angles of a ray to the vertical."""
    a, b, beta, i0 = symbols("a b beta i_0", positive=True)
    law = proof.define("The law of speed.", Symbol("v"), a - b * r)
    snell, distance_rate, time_rate, shorthand = proof.premise(
        "Snell's law, for a ray at the angle i to the vertical; the angle and time that it gains "
        "in going down through a thin shell; and an abbreviation.",
        Relation(r * sin(i), p * law),
        Relation(Function("Delta")(r).diff(r), -tan(i) / r),
        Relation(Function("T")(r).diff(r), -1 / (law * cos(i))),
        Relation(beta, p * b),
    )
    proof.assume(Relation(i, pi / 2, "<"))
    radius = proof.solve("The radius at which the ray has the angle i.", [snell], r)
    integrand, J = 1 / (sin(i) + beta), Function("J", real=True)

    def check(*found: Expr) -> list[Relation]:
        slopes = [value.diff(i).subs(J(i).diff(i), integrand) for value in found]
        return [
            Relation(slope.subs(beta, p * b), rate.right.subs(r, radius) * Derivative(radius, i))
            for slope, rate in zip(slopes, (distance_rate, time_rate), strict=True)
        ]

    gained = proof.claim(
        "Let J be an integral of 1 / (sin i + β). By the chain rule, the ray gains the change in "
        "each of these.",
        {Delta: i - beta * J(i), T: (log(tan(i / 2)) - J(i)) / b},
        check,
        result=True,
    )
    forms = _integrals_of(proof, integrand, beta)
    for form, span in ((forms["<"], (0.3, 0.9)), (forms[">"], (1.1, 3))):
        distance, time = (value.subs(J(i), form) for value in gained)
        ends = [value.subs(i, pi / 2) - value.subs(i, i0) for value in (r0 * distance, time)]
        slope = unique_solution([shorthand], [b])
        inputs = [r0 / p, r0 * sin(i0) / p, r0 / p, slope[b] * r0, r0]
        ranges = {beta: span, p: (400, 700), i0: (0.4, 1.3), r0: (6300, 6400)}
        outputs = [value.subs(slope) for value in ends]
        proof.compare("rays.kernels.linear_shell", kernels.linear_shell, inputs, outputs, ranges)


def _integrals_of(proof: ProofBuilder, integrand: Expr, beta: Symbol) -> dict[str, Expr]:
    """J for β below, at and above 1."""
    rise, low, high = beta * tan(i / 2) + 1, sqrt(1 - beta**2), sqrt(beta**2 - 1)
    forms = {
        "<": log((rise - low) / (rise + low)) / low,
        "=": -2 / rise,
        ">": 2 * atan(rise / high) / high,
    }
    for operator, form in forms.items():
        with proof.assuming(Relation(beta, 1, operator)):
            proof.claim(
                f"For β {operator} 1. It has a derivative at every acute angle, and so no jump.",
                {Function("J")(i): form},
                lambda found: [Relation(Derivative(found, i), integrand)],
            )
    return forms
