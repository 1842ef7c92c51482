"""The Herglotz-Wiechert integral, where it can be done exactly."""

import numpy as np
import sympy
from sympy import (
    Derivative,
    Expr,
    Function,
    Integral,
    Rational,
    Symbol,
    acosh,
    log,
    pi,
    sqrt,
    symbols,
)
from sympy.functions.special.elliptic_integrals import elliptic_e, elliptic_k

from wadati import conformal, inversion
from wadati.proofs.brackets import put_back
from wadati.proofs.catalogue.registry import entry
from wadati.proofs.checker.builder import ProofBuilder, unique_solution, zero_coefficients
from wadati.proofs.checker.integration import integrate
from wadati.proofs.checker.rewriting import combine_roots, factor_radicands
from wadati.proofs.relations import Relation, greater, substitute
from wadati.proofs.user_claims.turning_rays import p, turning_ray, z

p1, alpha, beta, gamma, k = symbols("p_1 alpha beta gamma k", positive=True)


def _integrand(proof: ProofBuilder) -> Expr:
    proof.premise("Integrals may be taken by parts, and by substitution.")
    return proof.define(
        "Herglotz and Wiechert: the ray p₁ turns at the flat depth that is the integral of q over "
        "distance, up to where it emerges.",
        Symbol("q"),
        acosh(p / p1) / pi,
    )


@entry("Honma 1941, equation 1")
def herglotz_gradient(proof: ProofBuilder) -> None:
    """The Herglotz-Wiechert integral returns a linear gradient exactly."""
    v0, g, u = symbols("v_0 g u", positive=True)
    distance, _ = turning_ray(proof, v0 + g * z, result=False)
    law = proof.derivation.premises[0].formulas[0].right
    rate = _integrand(proof)
    top = 1 / law.subs(z, 0)
    proof.assume(greater(p, p1))
    proof.claim(
        "Integrate by parts. The product qΔ is 0 at both ends, which leaves the integral of Δ dq.",
        {Function("q")(p1): 0, Function("Delta")(top): 0},
        lambda q, reach: [
            put_back(Relation(rate, q), {p: p1}),
            put_back(Relation(distance, reach), {p: top}),
        ],
    )
    label = Function("q")(p).diff(p)
    change = proof.rewrite("Differentiate q.", label, Derivative(rate, p), combine_roots)
    proof.assume(Relation(p1, top, "<"))
    path = sqrt((p1**2 + top**2 * u**2) / (1 + u**2))
    proof.claim(
        "Substitute for p, with u from 0 to infinity.",
        {p: path},
        lambda new: [Relation(new.subs(u, 0), p1), Relation(sympy.Limit(new, u, sympy.oo), top)],
    )
    text = "Call that integral Z, and write it in u."
    Z, slope = Function("Z")(u), (distance * change).subs(p, path) * Derivative(path, u)
    slope = proof.rewrite(text, Z.diff(u), slope, lambda old: sympy.factor(factor_radicands(old)))
    text = "Integrate, and check by differentiating."
    whole = sympy.Limit(integrate(proof, text, Z, slope, u), u, sympy.oo)
    depth = proof.rewrite("The deepest point.", Symbol("z_1"), whole, sympy.expand, result=True)
    text = "The method gives the speed 1 / p₁ there, which is the law's own."
    proof.state(text, Relation(law.subs(z, depth), 1 / p1))

    def kernel(speed: float, gradient: float, reach: float) -> object:
        time = 2 / gradient * sympy.asinh(gradient * Symbol("x") / (2 * speed))
        curve = inversion.formula_curve(time, reach)
        profile = inversion.invert_curve(curve, flat=True, distance_km=[reach])
        return [*profile.depth_km, *profile.velocity_km_s]

    ranges = {v0: (4, 6), g: (0.02, 0.1), p1: (0.11, 0.15)}
    inputs = [v0, g, distance.subs(p, p1)]
    proof.compare("inversion.invert_curve", kernel, inputs, [depth, 1 / p1], ranges)


@entry("Honma 1941, equation 1, between two readings")
def chord_depth(proof: ProofBuilder) -> None:
    """Over a step in which slowness is linear in distance, the integral has a closed form."""
    step, start, end, x, u = symbols("L u_0 u_1 x u", positive=True)
    rate = _integrand(proof)
    proof.assume(greater(start, end), greater(end, 1))
    text = "Over a step of length L, u = p / p₁ falls steadily from u₀ to u₁."
    line = proof.define(text, u, start + (end - start) * x / step)
    with proof.assuming(greater(u, 1)):
        whole = proof.claim(
            "This is an integral of πq over u.",
            {Function("F")(u): u * acosh(u) - sqrt(u**2 - 1)},
            lambda found: [Relation(Derivative(found, u), pi * rate.subs(p, p1 * u))],
        )
    depth = proof.equate(
        "So the step adds this to the depth.",
        {Symbol("z"): step * (whole.subs(u, start) - whole.subs(u, end)) / (pi * (start - end))},
        [Integral(rate.subs(p, p1 * line), (x, 0, step))],
        result=True,
    )
    ranges = {step: (1, 50), start: (1.5, 2), end: (1, 1.4), p1: (0.05, 0.2)}
    kernel, inputs = inversion.kernels.chord_depth, [step, start * p1, end * p1, p1]
    proof.compare("inversion.kernels.chord_depth", kernel, inputs, [depth], ranges)


def _cubic(proof: ProofBuilder) -> Expr:
    """log(R/r) for a cubic travel-time curve."""
    R, r, theta, end, t = symbols("R r theta theta_1 t", positive=True)
    proof.assume(Relation(k, 1, "<"), Relation(t, 1, "<"))
    text = "The curve, with θ in degrees."
    time = proof.define(text, Symbol("T"), alpha * theta - beta * theta**3)
    rate = _integrand(proof)
    shape, modulus = proof.premise(
        "Two abbreviations, for the ray that emerges at θ₁.",
        Relation(gamma, 3 * beta / alpha),
        Relation(k**2, gamma * end**2 / (2 - gamma * end**2)),
    )
    first, second = proof.premise(
        "The complete elliptic integrals.",
        Relation(elliptic_k(k**2), Integral(1 / sqrt((1 - t**2) * (1 - k**2 * t**2)), (t, 0, 1))),
        Relation(elliptic_e(k**2), Integral(sqrt(1 - k**2 * t**2) / sqrt(1 - t**2), (t, 0, 1))),
    )
    known = {beta: proof.solve("Remove β.", [shape], beta)}
    known[end] = reach = proof.claim(
        "Remove θ₁.",
        {end: sqrt(unique_solution([modulus], [end**2])[end**2])},
        lambda found: [substitute(modulus, {end: found}), greater(found)],
    )
    slowness = time.diff(theta).subs(known)
    rate = rate.subs({p: slowness.subs(theta, reach * t), p1: slowness.subs(theta, reach)})
    text = "Put θ = θ₁ t and integrate by parts. The product qθ is 0 at t = 0, and also at t = 1."
    proof.claim(text, {Function("q")(1): 0}, lambda q: [put_back(Relation(rate, q), {t: 1})])
    remainder, (a, b) = -reach * t * rate.diff(t), symbols("A B", real=True)
    of_k, of_e = first.right.function, second.right.function

    def ratio(part: Expr) -> Expr:
        """A positive integrand over that of K, with its roots cancelled."""
        value = factor_radicands(sqrt(sympy.factor((part / of_k) ** 2)))
        return value.replace(sympy.Abs, lambda u: u * sympy.sign(u.subs({k: 0, t: 0})))

    found = unique_solution(zero_coefficients(a + b * ratio(of_e) - ratio(remainder), t), [a, b])
    text = "What is left, -θ dq, is A times the integrand of K plus B times that of E."
    proof.satisfy(text, [Relation(a * of_k + b * of_e, -reach * t * Derivative(rate, t))], found)
    flat = found[a] * first.left + found[b] * second.left
    text = "Integrate, and turn degrees into radians, as in spherical-depth."
    answer = proof.rewrite(text, log(R / r), pi / 180 * flat, result=True)
    ranges = {alpha: (10, 16), gamma: (3e-4, 6e-4), k: (0.05, 0.7)}
    kernel, inputs = inversion.kernels.cubic_depth, [alpha, known[beta], reach]
    proof.compare("inversion.kernels.cubic_depth", kernel, inputs, [flat], ranges)
    return answer


@entry("Kawasumi and Honma 1935")
def cubic_inversion(proof: ProofBuilder) -> None:
    """A cubic travel-time curve inverts in closed form, by complete elliptic integrals."""
    _cubic(proof)


@entry("Kawasumi and Honma 1935", expected="refuted")
def cubic_as_transcribed(proof: ProofBuilder) -> None:
    """As transcribed, the elliptic formula for the deepest point has 1 - k² under its root."""
    printed = sqrt(2 / gamma) * (elliptic_k(k**2) - elliptic_e(k**2)) / (90 * sqrt(1 - k**2))
    text = "The derived formula against the transcribed one."
    proof.state(text, Relation(_cubic(proof), printed))


@entry("Masatsuka 1949, section 3")
def masatsuka_constants(proof: ProofBuilder) -> None:
    """For a radius of 6367 km, the constants of the inversion are 3.8039348 and 0.000021712."""
    r, r0, total = symbols("r r_0 J", positive=True)
    depth, earth = proof.premise(
        "The deepest point, where J is the integral of arcosh(p / p₁) over distance in km.",
        Relation(log(r0 / r), total / (pi * r0)),
        Relation(r0, 6367),
    )
    radius = proof.solve("Solve for the radius.", [depth], r)
    common = sympy.expand(sympy.expand_log(log(radius)) / log(10))
    a, b = symbols("A B", real=True)
    line = zero_coefficients(common - (a - b * total), total)
    found = proof.solve("Its common logarithm is A - B J.", line, a, b, result=True)
    found = [value.subs(r0, earth.right) for value in found]
    printed = [sympy.Float("3.8039348", 8), sympy.Float("0.000021712", 5)]
    proof.claim(
        "The printed values lie within half a unit of their last place.",
        dict(zip(symbols("A_printed B_printed"), printed, strict=True)),
        lambda *values: [
            greater(Rational(1, 2 * 10**places), abs(exact - Rational(str(value))))
            for exact, value, places in zip(found, values, (7, 9), strict=True)
        ],
        result=True,
    )
    outputs = [earth.right - 10 ** (found[0] - found[1] * total)]
    inputs, ranges = [total / pi, earth.right], {total: (9, 900)}
    proof.compare("conformal.unflatten_depth", conformal.unflatten_depth, inputs, outputs, ranges)


@entry("Comrie's method, in Kawasumi and Honma 1935")
def comrie_smoothing(proof: ProofBuilder) -> None:
    """The least-squares cubic through five values moves the middle one by -3/35 of δ⁴."""
    values, weights = symbols("y_1:6", real=True), symbols("c_0:4", real=True)
    residuals = [
        value - sum(weight * place**power for power, weight in enumerate(weights))
        for place, value in enumerate(values, -2)
    ]
    text = "A cubic misses five evenly spaced values by this sum of squares."
    misfit = proof.define(text, Symbol("Q"), sum(one**2 for one in residuals))
    normal = [Relation(misfit.diff(weight), 0) for weight in weights]
    middle = proof.solve("Make it least. The new middle value is c₀.", normal, *weights)[0]
    fourth = proof.define("The fourth difference.", Symbol("delta") ** 4, np.diff(values, 4)[0])
    share = Symbol("m", real=True)
    terms = zero_coefficients(middle - values[2] - share * fourth, *values)
    found = proof.solve("The change is a fixed multiple m of it.", terms, share, result=True)

    def kernel(*times: float) -> float:
        return float(inversion.comrie_correction(times)[2] / np.diff(times, 4)[0])

    ranges = dict.fromkeys(values, (0.0, 10.0))
    proof.compare("inversion.comrie_correction", kernel, values, [found], ranges)
