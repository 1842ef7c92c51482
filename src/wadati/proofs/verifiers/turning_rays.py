"""Distance and time of the ray that turns in a given law of speed."""

from dataclasses import replace
from typing import Any

import sympy
from sympy import Function, Symbol, sqrt

from wadati.errors import InputError
from wadati.proofs.checker.algebra import open_roots
from wadati.proofs.checker.builder import Stuck, Work
from wadati.proofs.checker.counterexamples import search
from wadati.proofs.checker.integration import integrate
from wadati.proofs.checker.time_limit import within
from wadati.proofs.derivation import Derivation
from wadati.proofs.readers import statements as reading
from wadati.proofs.relations import Expr, Relation, above, excess
from wadati.proofs.verifiers.identities import TIME_LIMIT_S

p, r, r0, z, s, U, Delta, T = sympy.symbols("p r r0 z s U Delta T", positive=True)


def ray_integrals(
    speed: Any, *, assume: Any = (), time_limit_s: float = TIME_LIMIT_S
) -> Derivation:
    """Δ(p) and T(p) from surface to surface, as the results ``"Delta"`` and ``"T"``.

    ``speed`` is text or a sympy expression. In the depth ``z`` it is a law for flat ground, with p
    in s/km. In the radius ``r`` it is a law for a sphere whose surface is at ``r0``, with Δ in
    radians and p in s/rad. Other names are positive. ``assume`` and ``time_limit_s`` are as in
    :func:`verify`. A law without a closed form that can be proved is undecided.

    >>> ray_integrals("v0 + g*z")["Delta"]
    2*sqrt(-p**2*v0**2 + 1)/(g*p)
    """
    law = reading.expression(speed)
    blank = Derivation("ray-integrals", f"Distance and time of the turning ray for v = {law}.")
    return within(time_limit_s, _ray_integrals, blank, law, reading.assumptions(assume))


def _ray_integrals(work: Work, speed: Any, given: list[Any]) -> None:
    reader = reading.Reader("positive", [*given, *([] if isinstance(speed, str) else [speed])])
    law, assumed = reader.formula(speed), reader.assumed(given)
    names = set(map(str, law.free_symbols))
    if len(names & {"z", "r"}) != 1 or names & {"e", "p", "s", "v", "U", "T", "Delta"}:
        raise InputError(
            f"The speed is {law}, but must depend on either the depth z or the radius r, as in "
            "v0 + g*z or v0*exp(z/L). The names e, p, s, v, U, T and Delta are taken."
        )
    signed = {
        old: Symbol(name, positive=True)
        for name, old in reader.known.items()
        if not old.is_negative or name in ("z", "r", "r0", "p")
    }
    work.assume(*(Relation(a.left.subs(signed), a.right.subs(signed), a.operator) for a in assumed))
    trace(work, law.xreplace(signed))
    if not work.sound:  # A failed check faults the method here, and no claim of the user's.
        raise Stuck(f"No closed form was proved. {work.sheet.message}")


def trace(work: Work, law: Expr, *, result: bool = True) -> tuple[Expr, Expr]:
    """Derive Δ(p) and T(p) for a law in the depth z or the radius r."""
    speed = Symbol("v", positive=True)
    law = work.define("The law of speed.", speed, law)
    place, surface, unit, down = (r, r0, r, -1) if law.has(r) else (z, 0, sympy.S.One, 1)
    angle = Symbol("e", positive=True)
    snell, along, taken = work.premise(
        "Snell's law, for a ray at the angle e to the horizontal, and the distance and time that "
        "it gains in crossing a thin layer.",
        Relation(sympy.cos(angle), p * speed / unit),
        Relation(sympy.Derivative(Function("Delta")(place), place), 1 / (unit * sympy.tan(angle))),
        Relation(sympy.Derivative(Function("T")(place), place), 1 / (speed * sympy.sin(angle))),
    )
    apparent = snell.right.subs(speed, law) / p
    local = sympy.solve(snell.right - p * U, speed)[0]
    top = sympy.factor(apparent.subs(place, surface))
    if not top.is_finite or top.is_nonpositive:
        raise Stuck(f"The speed at the surface is {law.subs(place, surface)}, and must be above 0.")
    work.assume(*([] if top.is_positive else [above(top)]), Relation(p * top, 1, "<"))
    before = work.sheet.assumptions
    work.assume(above(U, top), Relation(p * U, 1, "<"))
    where = _invert(work, apparent, place, surface, top, down)
    work.sheet = replace(work.sheet, assumptions=before)
    work.assume(Relation(s, 1, "<"))

    cosine, halves = sqrt(1 - s**2), []
    for name, label, rate in (("distance", "Delta", along.right), ("time", "T", taken.right)):
        rate = rate.subs({sympy.tan(angle): s / cosine, sympy.sin(angle): s})
        rate = down * rate.subs(speed, local).subs(place, where) * where.diff(U)
        rate = sympy.simplify(rate.subs(cosine, p * U))
        rate = -rate.subs(U, cosine / p) * (cosine / p).diff(s)
        half = Function(label)(s)
        text = f"The {name} in terms of s = sin e, which is 0 at the deepest point."
        rate = work.reduce(text, sympy.Derivative(half, s), rate, _tidy)
        text = "Integrate from there, and check by differentiating."
        halves.append(integrate(work, text, half, rate, s))
    start = sqrt(1 - (p * top) ** 2)
    whole = [2 * half.subs(s, start) for half in halves]
    return work.claim(
        "The ray goes down and comes up, so double the values at the surface.",
        dict(zip((Delta, T), map(_tidy, whole), strict=True)),
        lambda *values: map(Relation, values, whole),
        result=result,
    )


def _tidy(value: Expr) -> Expr:
    """Cancel, but keep each root whole."""

    def root(part: Expr) -> Expr:
        forms = sympy.together(sympy.expand(part.base)), sympy.together(part.base)
        whole = min(forms, key=sympy.count_ops) ** part.exp
        return min(whole, open_roots(part), key=sympy.count_ops)

    value = value.replace(lambda part: part.is_Pow and not part.exp.is_integer, root)
    return sympy.factor_terms(sympy.together(value))


def _invert(work: Work, apparent: Expr, place: Expr, surface: Expr, top: Expr, down: int) -> Expr:
    """Depth or radius as a function of U, on the branch that runs down from the surface."""

    def check(where: Expr) -> list[Relation]:
        return [
            Relation(where.subs(U, top), surface),
            above(down * where.diff(U)),
            Relation(apparent.subs(place, where), U),
        ]

    free, given = sympy.Dummy(positive=True), work.sheet.assumptions
    equation = excess(Relation(sympy.powsimp(sympy.expand_power_base(apparent)), U))
    try:
        candidates = sympy.solve(equation.subs(place, free), free, check=False)
    except NotImplementedError:
        candidates = []
    for where in map(open_roots, candidates):
        if all(search(one, given, 6).counterexample is None for one in check(where)[:2]):
            text = "Write U for cos e / p, and find where it has that value. It grows downwards."
            return work.claim(text, {place: where}, check)
    raise Stuck(
        f"No formula was found for the place where {apparent} has a given value. It must grow "
        "steadily downwards for every ray to turn: assume may need to limit p or the constants."
    )
