"""The Herglotz-Wiechert integral, where it can be done exactly."""

import numpy as np
import sympy
from sympy import Function, Integral, Rational, Symbol, acosh, log, pi, sqrt, symbols

from wadati import conformal, inversion
from wadati.proofs.catalogue.registry import entry
from wadati.proofs.checker.algebra import join_roots, open_roots
from wadati.proofs.checker.builder import Work, matching, sole_solution
from wadati.proofs.checker.integration import integrate
from wadati.proofs.relations import Expr, Relation, above
from wadati.proofs.verifiers.turning_rays import p, trace, z

p1 = Symbol("p_1", positive=True)


def _integrand(work: Work) -> Expr:
    return work.define(
        "Herglotz and Wiechert: the ray p₁ turns at the flat depth that is the integral of q over "
        "distance, up to where it emerges.",
        Symbol("q"),
        acosh(p / p1) / pi,
    )


@entry("Honma 1941, equation 1")
def herglotz_gradient(work: Work) -> None:
    """The Herglotz-Wiechert integral returns a linear gradient exactly."""
    v0, g, u = symbols("v_0 g u", positive=True)
    distance, _ = trace(work, v0 + g * z, result=False)
    law = work.sheet.premises[0].formulas[0].right
    rate = _integrand(work)
    top = 1 / law.subs(z, 0)
    work.assume(above(p, p1))
    work.claim(
        "Integrate by parts. The product qΔ is 0 at both ends, which leaves the integral of Δ dq.",
        {Function("q")(p1): sympy.S.Zero, Function("Delta")(top): sympy.S.Zero},
        lambda *ends: map(Relation, ends, [rate.subs(p, p1), distance.subs(p, top)]),
    )
    change = sympy.Derivative(Function("q")(p), p)
    change = work.reduce("Differentiate q.", change, rate.diff(p), join_roots)
    work.assume(Relation(p1, top, "<"))
    path = sqrt((p1**2 + top**2 * u**2) / (1 + u**2))
    slope = work.reduce(
        "Call that integral Z. Put p² = (p₁² + u² / v₀²) / (1 + u²), with u from 0 to infinity.",
        sympy.Derivative(Function("Z")(u), u),
        (distance * change).subs(p, path) * path.diff(u),
        lambda value: sympy.factor(open_roots(value)),
    )
    partial = integrate(
        work, "Integrate, and check by differentiating.", Function("Z")(u), slope, u
    )
    whole = sympy.Limit(partial, u, sympy.oo)
    depth = work.reduce("The deepest point.", Symbol("z_1"), whole, sympy.expand, result=True)
    text = "The method gives the speed 1 / p₁ there, which is the law's own."
    work.holds(text, Relation(law.subs(z, depth), 1 / p1))

    def kernel(speed: float, gradient: float, reach: float) -> object:
        x = Symbol("x")
        curve = inversion.formula_curve(
            2 / gradient * sympy.asinh(gradient * x / (2 * speed)), reach
        )
        profile = inversion.invert_curve(curve, flat=True, distance_km=[reach])
        return [*profile.depth_km, *profile.velocity_km_s]

    ranges = {v0: (4, 6), g: (0.02, 0.1), p1: (0.11, 0.15)}
    work.tie(
        "inversion.invert_curve", kernel, [v0, g, distance.subs(p, p1)], [depth, 1 / p1], ranges
    )


alpha, beta, gamma, k = symbols("alpha beta gamma k", positive=True)
LOGARITHM = log(Symbol("R", positive=True) / Symbol("r", positive=True))


def _cubic(work: Work) -> Expr:
    """log(R/r) for a cubic travel-time curve."""
    theta, end, t = symbols("theta theta_1 t", positive=True)
    work.assume(Relation(k, 1, "<"), Relation(t, 1, "<"))
    time = work.define(
        "The curve, with θ in degrees.", Symbol("T"), alpha * theta - beta * theta**3
    )
    rate = _integrand(work)
    names = work.premise(
        "Two abbreviations, for the ray that emerges at θ₁.",
        Relation(gamma, 3 * beta / alpha),
        Relation(k**2, gamma * end**2 / (2 - gamma * end**2)),
    )
    first, second = work.premise(
        "The complete elliptic integrals.",
        Relation(
            sympy.elliptic_k(k**2), Integral(1 / sqrt((1 - t**2) * (1 - k**2 * t**2)), (t, 0, 1))
        ),
        Relation(
            sympy.elliptic_e(k**2), Integral(sqrt(1 - k**2 * t**2) / sqrt(1 - t**2), (t, 0, 1))
        ),
    )
    known = {beta: work.solve("Remove β.", names[:1], beta)}
    reach = sqrt(sole_solution(names[1:], [end**2])[end**2])
    known[end] = reach = work.claim(
        "Remove θ₁.",
        {end: reach},
        lambda found: [Relation(names[1].left, names[1].right.subs(end, found)), above(found)],
    )
    slowness = time.diff(theta).subs(known)
    rate = rate.subs({p: slowness.subs(theta, reach * t), p1: slowness.subs(theta, reach)})
    work.reduce(
        "Put θ = θ₁ t and integrate by parts. The product qθ is 0 at t = 0, and also at t = 1.",
        Function("q")(1),
        rate.subs(t, 1),
    )
    left = -reach * t * rate.diff(t)
    weights = symbols("A B", real=True)
    kinds = [one.right.function for one in (first, second)]
    blend: Expr = sum(weight * kind for weight, kind in zip(weights, kinds, strict=True))
    ratio = [open_roots(sqrt(sympy.factor((part / kinds[0]) ** 2))) for part in (left, kinds[1])]
    ratio = [
        part.replace(sympy.Abs, lambda a: a * sympy.sign(a.subs({k: 0, t: 0}))) for part in ratio
    ]
    found = work.claim(
        "What is left, -θ dq, is A times the integrand of K plus B times that of E.",
        sole_solution(matching(weights[0] + weights[1] * ratio[1] - ratio[0], t), weights),
        lambda *values: [Relation(blend.subs(dict(zip(weights, values, strict=True))), left)],
    )
    flat = found[0] * first.left + found[1] * second.left
    text = "Integrate, and turn degrees into radians, as in spherical-depth."
    answer = work.reduce(text, LOGARITHM, pi / 180 * flat, result=True)
    ranges = {alpha: (10, 16), gamma: (3e-4, 6e-4), k: (0.05, 0.7)}
    inputs = [alpha, known[beta], reach]
    work.tie("inversion.kernels.cubic_depth", inversion.kernels.cubic_depth, inputs, [flat], ranges)
    return answer


@entry("Kawasumi and Honma 1935")
def cubic_inversion(work: Work) -> None:
    """A cubic travel-time curve inverts in closed form, by complete elliptic integrals."""
    _cubic(work)


@entry("Kawasumi and Honma 1935", expected="refuted")
def cubic_as_transcribed(work: Work) -> None:
    """As transcribed, the elliptic formula for the deepest point has 1 - k² under its root."""
    difference = sympy.elliptic_k(k**2) - sympy.elliptic_e(k**2)
    printed = sqrt(2 / gamma) * difference / (90 * sqrt(1 - k**2))
    work.holds("The derived formula against the transcribed one.", Relation(_cubic(work), printed))


@entry("Masatsuka 1949, section 3")
def masatsuka_constants(work: Work) -> None:
    """For a radius of 6367 km, the constants of the inversion are 3.8039348 and 0.000021712."""
    r, r0, total = symbols("r r_0 J", positive=True)
    depth, earth = work.premise(
        "The deepest point, where J is the integral of arcosh(p / p₁) over distance in km.",
        Relation(log(r0 / r), total / (pi * r0)),
        Relation(r0, 6367),
    )
    radius = work.solve("Solve for the radius.", [depth], r)
    common = sympy.expand(sympy.expand_log(log(radius)) / log(10))
    a, b = symbols("A B", real=True)
    line = matching(common - (a - b * total), total)
    found = work.solve("Its common logarithm is A - B J.", line, a, b, result=True)
    found = [value.subs(r0, earth.right) for value in found]
    printed = [sympy.Float("3.8039348", 8), sympy.Float("0.000021712", 5)]
    work.claim(
        "The printed values lie within half a unit of their last place.",
        dict(zip(symbols("A_printed B_printed"), printed, strict=True)),
        lambda *values: [
            above(Rational(1, 2 * 10**places), abs(exact - Rational(str(value))))
            for exact, value, places in zip(found, values, (7, 9), strict=True)
        ],
        result=True,
    )
    outputs = [earth.right - 10 ** (found[0] - found[1] * total)]
    kernel = conformal.unflatten_depth
    work.tie(
        "conformal.unflatten_depth", kernel, [total / pi, earth.right], outputs, {total: (9, 900)}
    )


@entry("Comrie's method, in Kawasumi and Honma 1935")
def comrie_smoothing(work: Work) -> None:
    """The least-squares cubic through five values moves the middle one by -3/35 of δ⁴."""
    values, weights = symbols("y_1:6", real=True), symbols("c_0:4", real=True)
    misses = [
        value - sum(weight * place**power for power, weight in enumerate(weights))
        for place, value in enumerate(values, -2)
    ]
    text = "A cubic misses five evenly spaced values by this sum of squares."
    misfit = work.define(text, Symbol("Q"), sum(miss**2 for miss in misses))
    normal = [Relation(misfit.diff(weight), 0) for weight in weights]
    middle = work.solve("Make it least. The new middle value is c₀.", normal, *weights)[0]
    fourth = list(values)
    for _ in range(4):
        fourth = [fourth[index + 1] - fourth[index] for index in range(len(fourth) - 1)]
    difference = work.define("The fourth difference.", Symbol("delta") ** 4, fourth[0])
    share = Symbol("m", real=True)
    terms = matching(middle - values[2] - share * difference, *values)
    found = work.solve("The change is a fixed multiple m of it.", terms, share, result=True)

    def kernel(*times: float) -> float:
        return inversion.comrie_correction(times)[2] / np.diff(times, 4)[0]

    ranges = dict.fromkeys(values, (0.0, 10.0))
    work.tie("inversion.comrie_correction", kernel, values, [found], ranges)
