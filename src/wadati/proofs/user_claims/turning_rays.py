"""Distance and time of the ray that turns in a given law of speed."""

import sympy
from sympy import Expr, Function, Symbol, sqrt

from wadati.errors import InputError
from wadati.proofs.brackets import put_back
from wadati.proofs.checker.builder import ProofBuilder, StepError
from wadati.proofs.checker.counterexamples import seems_false
from wadati.proofs.checker.expressions import evaluated_sides
from wadati.proofs.checker.integration import integrate
from wadati.proofs.checker.rewriting import factor_radicands, is_radical
from wadati.proofs.checker.time_limit import TIME_LIMIT_S, run_in_worker
from wadati.proofs.derivation import Derivation
from wadati.proofs.readers import statements
from wadati.proofs.readers.statements import RelationLike, RelationsLike, StatementReader
from wadati.proofs.relations import Relation, greater, substitute

p, r, r0, z, s, U, Delta, T = sympy.symbols("p r r0 z s U Delta T", positive=True)


def ray_integrals(
    speed: str | Expr, *, assume: RelationsLike = (), time_limit_s: float = TIME_LIMIT_S
) -> Derivation:
    """Derive the distance Δ(p) and time T(p) of a turning ray, from surface to surface.

    Parameters
    ----------
    speed : str or sympy.Expr
        The law of speed, in km/s. In the depth ``z`` it is a law for flat ground, with Δ in km and
        p in s/km. In the radius ``r`` it is a law for a sphere whose surface is at ``r0``, with Δ
        in radians and p in s/rad. Other names are positive.
    assume : str, sympy relation, Relation, or a list of them
        Conditions on the names, as in :func:`verify`.
    time_limit_s : float
        After this many seconds the derivation is stopped, and is undecided.

    Returns
    -------
    Derivation
        Its results are ``"Delta"`` and ``"T"``. It is undecided if no closed form can be proved.

    Raises
    ------
    InputError
        If the law depends on neither or both of z and r, or uses one of the names e, p, s, v, U, T
        and Delta.

    Examples
    --------
    >>> ray_integrals("v0 + g*z")["Delta"]
    2*sqrt(-p**2*v0**2 + 1)/(g*p)
    """
    law = statements.expression(speed)
    heading = Derivation("ray-integrals", f"Distance and time of the turning ray for v = {law}.")
    return run_in_worker(time_limit_s, _ray_integrals, heading, law, statements.assumptions(assume))


def _ray_integrals(proof: ProofBuilder, speed: str | Expr, given: list[RelationLike]) -> None:
    reader = StatementReader("positive", [*given, *([] if isinstance(speed, str) else [speed])])
    law, assumed = reader.formula(speed), list(map(evaluated_sides, reader.assumed(given)))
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
    proof.assume(*(substitute(relation, signed) for relation in assumed))
    turning_ray(proof, law.xreplace(signed))
    if not proof.all_proved:  # A failed check is the method's fault: the user claimed nothing.
        raise StepError(f"No closed form was proved. {proof.derivation.message}")


def turning_ray(proof: ProofBuilder, law: Expr, *, result: bool = True) -> list[Expr]:
    """Derive Δ(p) and T(p) for a law in the depth z or the radius r.

    U is the apparent speed of the ray that turns at a given place, and ``top`` is U at the surface.
    """
    speed, angle = sympy.symbols("v e", positive=True)
    law = proof.define("The law of speed.", speed, law)
    place, surface, metric, down = (r, r0, r, -1) if law.has(r) else (z, 0, sympy.S.One, 1)
    snell, distance_rate, time_rate = proof.premise(
        "Snell's law, for a ray at the angle e to the horizontal, and the distance and time that "
        "it gains in crossing a thin layer.",
        Relation(sympy.cos(angle), p * speed / metric),
        Relation(Function("Delta")(place).diff(place), 1 / (metric * sympy.tan(angle))),
        Relation(Function("T")(place).diff(place), 1 / (speed * sympy.sin(angle))),
    )
    apparent = snell.right.subs(speed, law) / p
    local = sympy.solve(snell.right - p * U, speed)[0]
    top = sympy.factor(apparent.subs(place, surface))
    if not top.is_finite or top.is_nonpositive:
        value = law.subs(place, surface)
        raise StepError(f"The speed at the surface is {value}, and must be above 0.")
    proof.assume(*([] if top.is_positive else [greater(top)]), Relation(p * top, 1, "<"))
    with proof.assuming(greater(U, top), Relation(p * U, 1, "<")):
        where = _invert_law(proof, apparent, place, top)
    proof.assume(Relation(s, 1, "<"))
    cosine, start, halves = sqrt(1 - s**2), sqrt(1 - (p * top) ** 2), []
    on_ray = where.subs(U, cosine / p)
    in_sines = {sympy.tan(angle): s / cosine, sympy.sin(angle): s, sympy.cos(angle): cosine}

    def along_ray(value: Expr) -> Expr:
        return value.subs(in_sines).subs(speed, law).subs(place, on_ray)

    def lies_on_ray(found: Expr) -> list[Relation]:
        there = put_back(Relation(snell.right.subs(speed, law), cosine), {place: found})
        return [there, put_back(Relation(found, surface), {s: start})]

    below_surface = Relation(s, start, "<")
    with proof.assuming(below_surface):
        text = "Change the variable to s = sin e. It is 0 at the deepest point, and grows upwards."
        proof.claim(text, {place: on_ray}, lies_on_ray)
    for name, label, equation in (("distance", "Delta", distance_rate), ("time", "T", time_rate)):
        rate = down * equation.right.subs(in_sines).subs(speed, local).subs(place, where)
        rate = sympy.simplify((rate * where.diff(U)).subs(cosine, p * U))
        rate = _cancel(-rate.subs(U, cosine / p) * (cosine / p).diff(s))
        half, text = Function(label)(s), f"The {name} in terms of s, by the chain rule."
        by_chain_rule = -down * along_ray(equation.right) * sympy.Derivative(on_ray, s)
        with proof.assuming(below_surface):
            proof.equate(text, {sympy.Derivative(half, s): rate}, [by_chain_rule])
        text = "Integrate from the deepest point, and check by differentiating."
        halves.append(integrate(proof, text, half, rate, s))
    whole = [2 * half.subs(s, start) for half in halves]
    text = "The ray goes down and comes up, so double the values at the surface."
    values = dict(zip((Delta, T), map(_cancel, whole), strict=True))
    return list(proof.equate(text, values, whole, result=result))


def _cancel(value: Expr) -> Expr:
    """Cancel, but keep each root whole."""

    def root(part: Expr) -> Expr:
        forms = sympy.together(sympy.expand(part.base)), sympy.together(part.base)
        whole = min(forms, key=sympy.count_ops) ** part.exp
        return min(whole, factor_radicands(part), key=sympy.count_ops)

    value = value.replace(is_radical, root)
    return sympy.factor_terms(sympy.together(value))


def _invert_law(proof: ProofBuilder, apparent: Expr, place: Expr, top: Expr) -> Expr:
    """Depth or radius as a function of U, on the branch that runs down from the surface."""
    surface, down = (r0, -1) if place == r else (0, 1)

    def branch(where: Expr) -> list[Relation]:
        return [Relation(where.subs(U, top), surface), greater(down * where.diff(U))]

    def check(where: Expr) -> list[Relation]:
        return [*branch(where), put_back(Relation(apparent, U), {place: where})]

    free, given = sympy.Dummy(positive=True), proof.derivation.assumptions
    equation = sympy.powsimp(sympy.expand_power_base(apparent)) - U
    try:
        candidates = sympy.solve(equation.subs(place, free), free, check=False)
    except NotImplementedError:
        candidates = []
    for where in map(factor_radicands, candidates):
        if not any(seems_false(one, given) for one in branch(where)):
            text = "Write U for cos e / p, and find where it has that value. It grows downwards."
            return proof.claim(text, {place: where}, check)
    raise StepError(
        f"No formula was found for the place where {apparent} has a given value. It must grow "
        "steadily downwards for every ray to turn: assume may need to limit p or the constants."
    )
