"""Distance and time in the laws of speed that have closed forms."""

import numpy as np
import sympy
from sympy import cos, pi, sin, sqrt, symbols

from wadati.proofs.catalogue.registry import entry
from wadati.proofs.checker.builder import ProofBuilder
from wadati.proofs.checker.kernel_checks import Kernel
from wadati.proofs.relations import Relation, greater
from wadati.proofs.user_claims.turning_rays import Delta, T, p, r, r0, turning_ray, z
from wadati.rays import kernels

v0, g = symbols("v_0 g", positive=True)


def _whole_ray(kernel: Kernel) -> Kernel:
    """A layer's kernel, called for the ray that turns in it and comes back."""
    return lambda apparent, top, *law: 2 * np.array(kernel(apparent, top, apparent, *law))


@entry("a classical result")
def linear_gradient(proof: ProofBuilder) -> None:
    """Distance and time for a speed that is linear in depth."""
    found = turning_ray(proof, v0 + g * z)
    ranges = {p: (0.1, 0.16), v0: (4, 6), g: (0.01, 0.2)}
    kernel = _whole_ray(kernels.linear_gradient)
    proof.compare("rays.kernels.linear_gradient", kernel, [1 / p, v0, g], found, ranges)


@entry("Sagisaka and Takehana 1935, equations 3 and 4")
def power_law(proof: ProofBuilder) -> None:
    """Distance and time for a speed that is a power of the radius."""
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
    """Distance and time for v = a - b r²."""
    a, b = symbols("a b", positive=True)
    law = a - b * r**2
    proof.assume(greater(a, b * r0**2))
    distance, time = turning_ray(proof, law)
    ranges = {p: (400, 700), a: (15, 16), b: (1.9e-7, 2e-7), r0: (6300, 6400)}
    inputs = [r0 / p, law.subs(r, r0), 4 * a * b * r0**2, r0]
    kernel = _whole_ray(kernels.quadratic_shell)
    proof.compare("rays.kernels.quadratic_shell", kernel, inputs, [r0 * distance, time], ranges)
