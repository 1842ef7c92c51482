"""Check that a map is conformal, and carry a law of speed through it."""

from contextlib import suppress
from dataclasses import replace

import sympy
from sympy import Expr, Function, I, Symbol, factor_terms, trigsimp

from wadati.conformal import ConformalMap
from wadati.errors import InputError
from wadati.proofs.checker.algebra import proves
from wadati.proofs.checker.builder import ProofBuilder
from wadati.proofs.checker.counterexamples import seems_false
from wadati.proofs.checker.expressions import evaluated_sides
from wadati.proofs.checker.rewriting import SYMPY_ERRORS, factor_radicands, is_radical
from wadati.proofs.checker.time_limit import TIME_LIMIT_S, run_in_worker
from wadati.proofs.derivation import Derivation
from wadati.proofs.readers import statements
from wadati.proofs.readers.statements import RelationLike, RelationsLike, StatementReader
from wadati.proofs.relations import Relation, substitute

x, y, theta = sympy.symbols("x y theta", real=True)
r, z, w = Symbol("r", positive=True), Symbol("z"), Symbol("w")
S, v = sympy.symbols("S v", real=True)
V = Function("V", positive=True)


def verify_conformal(
    mapping: str | Expr | ConformalMap,
    *,
    speed: str | Expr | float | None = None,
    assume: RelationsLike = (),
    time_limit_s: float = TIME_LIMIT_S,
) -> Derivation:
    """Prove that w = f(z) keeps angles wherever f' is finite and not 0, and carry a speed to w.

    Parameters
    ----------
    mapping : str, sympy.Expr or ConformalMap
        A formula in z, or in x and y with z = x + iy, or a map of :mod:`wadati.conformal`. ``i``
        and ``e`` have their usual meanings, and other names are real.
    speed : str, sympy.Expr or number, optional
        The speed V in the z plane, in terms of x and y. By default, any function V(x).
    assume : str, sympy relation, Relation, or a list of them
        Conditions on the names, as in :func:`verify`.
    time_limit_s : float
        After this many seconds the derivation is stopped, and is undecided.

    Returns
    -------
    Derivation
        Its results are the scale ``"S"`` = abs(f'), the speed ``"v"`` = S V at the image of z and,
        if sympy can invert the map, the same speed ``"v(r, theta)"`` at w = r e^(iθ).

    Raises
    ------
    InputError
        If the map does not depend on z, the speed is not real, or either uses one of the names r,
        theta, w, S and v.

    Examples
    --------
    >>> verify_conformal("exp(z)", speed="a - g*x")["v(r, theta)"]
    r*(a - g*log(r))
    >>> verify_conformal("conj(z)").status
    'refuted'
    """
    formula = _formula_of(mapping) if isinstance(mapping, ConformalMap) else mapping
    formulas = [statements.expression(item) for item in (formula, V(x) if speed is None else speed)]
    heading = Derivation("conformal-map", f"w = {formulas[0]} is conformal.")
    given = statements.assumptions(assume)
    return run_in_worker(time_limit_s, _verify_conformal, heading, formulas, given)


def _formula_of(mapping: ConformalMap) -> Expr:
    """The map holds floats. One such as 1/6371 is read as the short fraction that it rounds."""
    formula = mapping.to_sympy()
    short = {n: n.limit_denominator(10**6) for n in formula.atoms(sympy.Rational)}
    return formula.xreplace({n: near for n, near in short.items() if float(near) == float(n)})


def _verify_conformal(proof: ProofBuilder, formulas: list[Expr], given: list[RelationLike]) -> None:
    own = {"x": x, "y": y, "z": z}
    for index, item in enumerate(formulas):
        if not isinstance(item, str):
            formulas[index] = item.xreplace({s: own.get(str(s), s) for s in item.free_symbols})
    known = [item for item in formulas if not isinstance(item, str)]
    reader = StatementReader("real", [*given, *known], i=I, e=sympy.E, **own)
    formula, speed = map(reader.formula, formulas)
    taken = {"r", "theta", "w", "S", "v"} & set(map(str, (formula * speed).free_symbols))
    if not formula.has(x, y, z) or taken:
        raise InputError(
            f"The map is {formula} and the speed {speed}. The map must depend on z, as in exp(z), "
            "and neither may use the names r, theta, w, S and v, which are taken."
        )
    speed = speed.subs(z, x + I * y)
    if speed.has(I) and not proves(Relation(sympy.im(speed), 0)):
        raise InputError(f"The speed {speed} is not real. Write it in x and y, where z = x + iy.")
    proof.assume(*map(evaluated_sides, reader.assumed(given)))
    # sympy takes exp(0.157 z) for a power of degree 157, so symbols stand in for long numbers.
    long = [n for n in formula.atoms(sympy.Rational) if abs(n.p) > 20 and n.q > 1]
    analytic = not formula.has(x, y, sympy.conjugate, sympy.Abs, sympy.re, sympy.im, sympy.arg)
    symbolic = {n: sympy.sign(n) * sympy.Dummy("c", positive=True) for n in long if analytic}
    numbers = {abs(symbol): abs(n) for n, symbol in symbolic.items()}
    report = proof.report
    proof.report = lambda derivation: report(_with_numbers(derivation, numbers))
    try:
        _derive_speed(proof, formula.xreplace(symbolic), speed, analytic)
    finally:
        proof.derivation = _with_numbers(proof.derivation, numbers)


def _with_numbers(derivation: Derivation, numbers: dict[Expr, Expr]) -> Derivation:
    def fill(formulas: tuple[Relation, ...]) -> tuple[Relation, ...]:
        return tuple(substitute(formula, numbers) for formula in formulas)

    premises = tuple(replace(p, formulas=fill(p.formulas)) for p in derivation.premises)
    steps = (replace(s, formulas=fill(s.formulas), checks=fill(s.checks)) for s in derivation.steps)
    results = fill(derivation.results)
    return replace(derivation, premises=premises, steps=tuple(steps), results=results)


def _derive_speed(proof: ProofBuilder, formula: Expr, speed: Expr, analytic: bool) -> None:
    image = proof.define("The map, with z = x + iy.", w, formula).subs(z, x + I * y)
    cauchy_riemann(proof, image)
    if not proof.all_proved:
        return
    slope = image.diff(x)
    if analytic:
        label = sympy.Derivative(Function("w")(z), z)
        slope = proof.rewrite("The derivative.", label, formula.diff(z), sympy.simplify)
    if not seems_false(Relation(slope, 0), proof.derivation.assumptions):
        proof.state("The derivative must not vanish.", Relation(slope, 0, "!="))
    if not proof.all_proved:
        return
    size = scale_factor(proof, slope.subs(z, x + I * y))
    text = "A step S times as long takes the same time at the speed v."
    proof.claim(text, {v: size * speed}, lambda new: [Relation(size / new, 1 / speed)], result=True)
    if proof.all_proved and analytic:
        _add_polar_speed(proof, formula, speed)


def cauchy_riemann(proof: ProofBuilder, image: Expr) -> None:
    """The step that shows w, written in x and y, to be analytic."""
    text = "The Cauchy-Riemann equations: a step in y moves w as far as one in x, at right angles."
    proof.state(text, Relation(sympy.Derivative(image, y), I * image.diff(x)))


def scale_factor(proof: ProofBuilder, slope: Expr) -> Expr:
    """The result |f'|, from f' written in x and y."""
    size = sympy.sqrt(squared_modulus(slope))
    text = "So short lengths grow by one factor S in all directions. Angles are kept where S > 0."
    return proof.equate(text, {S: factor_radicands(size)}, [size], result=True)


def squared_modulus(value: Expr) -> Expr:
    """The squared modulus, factor by factor."""
    parts = []
    for factor in sympy.Mul.make_args(sympy.factor(value)):
        base, power = factor.as_base_exp() if factor.is_Pow else (factor, sympy.S.One)
        base, power = (base, power) if power.is_real else (factor, 1)
        square: Expr = sum(part**2 for part in base.as_real_imag())
        simple = _cancel_sines(square) if square.has(theta) else trigsimp(factor_terms(square))
        parts.append(simple**power)
    return sympy.Mul(*parts)


def _add_polar_speed(proof: ProofBuilder, formula: Expr, speed: Expr) -> None:
    """Add v(r, θ) if it can be had. The verdict so far stands if it cannot."""
    settled = replace(proof.finish(), message="The speed was not found in terms of w.")
    proof.report(settled)
    proof.report = lambda _: None
    with suppress(*SYMPY_ERRORS):
        if _derive_polar_speed(proof, formula, speed):
            return
    proof.derivation = settled


def _derive_polar_speed(proof: ProofBuilder, formula: Expr, speed: Expr) -> bool:
    """Whether the map has a simple inverse, and the steps to v(r, θ) through it are proved."""
    if not (inverses := sympy.solve(formula - w, z)):
        return False
    inverse, target = inverses[-1], r * sympy.exp(I * theta)
    if inverse.has(sympy.LambertW) or inverse.find(lambda u: is_radical(u) and u.base.is_Add):
        return False
    # Forcing may change the branch, which is harmless: the step checks the inverse.
    back = sympy.expand_log(sympy.powdenest(inverse.subs(w, target), force=True), force=True)
    text = "Invert the map at w = r exp(iθ), on one branch if there are several."
    proof.satisfy(text, [Relation(formula, target)], {z: back})
    if proof.all_proved:
        place = dict(zip((x, y), map(_cancel_sines, back.as_real_imag()), strict=True))
        value = sympy.sqrt(squared_modulus(formula.diff(z).subs(z, back))) * speed.xreplace(place)
        label = Function("v")(r, theta)
        proof.rewrite("The speed at w.", label, value, factor_radicands, result=True)
    return proof.all_proved


def _cancel_sines(value: Expr) -> Expr:
    """With sin² θ + cos² θ made 1."""
    numerator, denominator = (
        sympy.expand(sympy.expand(part).subs(sympy.sin(theta) ** 2, 1 - sympy.cos(theta) ** 2))
        for part in sympy.together(value).as_numer_denom()
    )
    return numerator / denominator
