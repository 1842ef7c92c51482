"""Check that a map is conformal, and carry a law of speed through it."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import sympy
from sympy import Function, I, Symbol

from wadati.conformal import ConformalMap
from wadati.errors import InputError
from wadati.proofs.checker.algebra import GIVES_UP, is_zero, open_roots
from wadati.proofs.checker.builder import Work
from wadati.proofs.checker.counterexamples import search
from wadati.proofs.checker.time_limit import within
from wadati.proofs.derivation import Derivation
from wadati.proofs.readers import statements as reading
from wadati.proofs.relations import Expr, Relation, put
from wadati.proofs.verifiers.identities import TIME_LIMIT_S

x, y, theta = sympy.symbols("x y theta", real=True)
r, z, w = Symbol("r", positive=True), Symbol("z"), Symbol("w")
S, v = sympy.symbols("S v", real=True)
V = Function("V", positive=True)


def verify_conformal(
    mapping: Any, *, speed: Any = None, assume: Any = (), time_limit_s: float = TIME_LIMIT_S
) -> Derivation:
    """Prove that w = f(z) keeps angles wherever f' is finite and not 0, and carry a speed to w.

    ``mapping`` is text or a sympy expression in z, or in x and y with z = x + iy, or a map of
    ``wadati.conformal``. ``i`` and ``e`` have their usual meanings, and other names are real.
    ``speed`` is V in x and y; by default any V(x). The results are the scale ``"S"`` = abs(f'),
    the speed ``"v"`` = S V at the image of z and, if sympy can invert the map, the same speed
    ``"v(r, theta)"`` at w = r e^(iθ). ``assume`` and ``time_limit_s`` are as in :func:`verify`.

    >>> verify_conformal("exp(z)", speed="a - g*x")["v(r, theta)"]
    r*(a - g*log(r))
    >>> verify_conformal("conj(z)").status
    'refuted'
    """
    formula = _formula_of(mapping) if isinstance(mapping, ConformalMap) else mapping
    formulas = [reading.expression(item) for item in (formula, V(x) if speed is None else speed)]
    blank = Derivation("conformal-map", f"w = {formulas[0]} is conformal.")
    return within(time_limit_s, _conformal, blank, formulas, reading.assumptions(assume))


def _formula_of(mapping: ConformalMap) -> Expr:
    """The map holds floats. One such as 1/6371 is read as the short fraction that it rounds."""
    formula = mapping.to_sympy()
    short = {n: n.limit_denominator(10**6) for n in formula.atoms(sympy.Rational)}
    return formula.xreplace({n: near for n, near in short.items() if float(near) == float(n)})


def _conformal(work: Work, formulas: list[Any], given: list[Any]) -> None:
    own = {"x": x, "y": y, "z": z}
    for index, item in enumerate(formulas):
        if not isinstance(item, str):
            formulas[index] = item.xreplace({s: own.get(str(s), s) for s in item.free_symbols})
    known = [item for item in formulas if not isinstance(item, str)]
    reader = reading.Reader("real", [*given, *known], i=I, e=sympy.E, **own)
    formula, speed = map(reader.formula, formulas)
    taken = {"r", "theta", "w", "S", "v"} & set(map(str, (formula * speed).free_symbols))
    if not formula.has(x, y, z) or taken:
        raise InputError(
            f"The map is {formula} and the speed {speed}. The map must depend on z, as in exp(z), "
            "and neither may use the names r, theta, w, S and v, which are taken."
        )
    speed = speed.subs(z, x + I * y)
    if speed.has(I) and not is_zero(sympy.im(speed)):
        raise InputError(f"The speed {speed} is not real. Write it in x and y, where z = x + iy.")
    work.samples = 30
    work.assume(*reader.assumed(given))
    # sympy takes exp(0.157 z) for a power of degree 157, so long numbers travel as symbols.
    long = [n for n in formula.atoms(sympy.Rational) if abs(n.p) > 20 and n.q > 1]
    smooth = not formula.has(x, y, sympy.conjugate, sympy.Abs, sympy.re, sympy.im, sympy.arg)
    masks = {n: sympy.sign(n) * sympy.Dummy("c", positive=True) for n in long if smooth}
    numbers = {abs(mask): abs(n) for n, mask in masks.items()}
    report = work.report
    work.report = lambda sheet: report(_with_numbers(sheet, numbers))
    try:
        _carry(work, formula.xreplace(masks), speed, smooth)
    finally:
        work.sheet = _with_numbers(work.sheet, numbers)


def _with_numbers(sheet: Derivation, numbers: dict[Any, Expr]) -> Derivation:
    def filled(formulas: tuple[Relation, ...]) -> tuple[Relation, ...]:
        return tuple(put(formula, numbers) for formula in formulas)

    return replace(
        sheet,
        premises=tuple(replace(p, formulas=filled(p.formulas)) for p in sheet.premises),
        steps=tuple(
            replace(s, formulas=filled(s.formulas), checks=filled(s.checks)) for s in sheet.steps
        ),
        results=filled(sheet.results),
    )


def _carry(work: Work, formula: Expr, speed: Expr, smooth: bool) -> None:
    image = work.define("The map, with z = x + iy.", w, formula).subs(z, x + I * y)
    conformal(work, image)
    if not work.sound:
        return
    slope = image.diff(x)
    if smooth:
        label = sympy.Derivative(Function("w")(z), z)
        slope = work.reduce("The derivative.", label, formula.diff(z), sympy.simplify)
    if search(Relation(slope, 0), work.sheet.assumptions, 6).counterexample is None:
        work.holds("The derivative must not vanish.", Relation(slope, 0, "!="))
    if not work.sound:
        return
    factor = scale(work, slope.subs(z, x + I * y), result=True)
    work.claim(
        "A step S times as long takes the same time at the speed v.",
        {v: factor * speed},
        lambda found: [Relation(factor / found, 1 / speed)],
        result=True,
    )
    if work.sound and smooth:
        _in_polars(work, formula, speed)


def conformal(work: Work, image: Expr) -> None:
    text = "The Cauchy-Riemann equations: a step in y moves w as far as one in x, at right angles."
    work.holds(text, Relation(sympy.Derivative(image, y), I * image.diff(x)))


def scale(work: Work, slope: Expr, *, result: bool = False) -> Expr:
    """|f'|, from f' written in x and y."""
    square = squared_modulus(slope)
    return work.claim(
        "So short lengths grow by one factor S in all directions. Angles are kept where S > 0.",
        {S: open_roots(sympy.sqrt(square))},
        lambda value: [Relation(value, sympy.sqrt(square))],
        result=result,
    )


def squared_modulus(value: Expr) -> Expr:
    """The squared modulus, factor by factor."""
    parts = []
    for factor in sympy.Mul.make_args(sympy.factor(value)):
        base, power = factor.as_base_exp() if factor.is_Pow else (factor, sympy.S.One)
        base, power = (base, power) if power.is_real else (factor, 1)
        square: Expr = sum(part**2 for part in base.as_real_imag())
        parts.append(
            (_plain(square) if square.has(theta) else sympy.trigsimp(sympy.factor_terms(square)))
            ** power
        )
    return sympy.Mul(*parts)


def _in_polars(work: Work, formula: Expr, speed: Expr) -> None:
    """Add v(r, θ) if it can be had. The verdict so far stands if it cannot."""
    settled, report = work.finish(), work.report
    settled = replace(settled, message="The speed was not found in terms of w.")
    report(settled)
    work.report = lambda _: None
    with suppress(*GIVES_UP):
        target = r * sympy.exp(I * theta)
        for inverse in sympy.solve(formula - w, z)[-1:]:
            roots = [part for part in inverse.atoms(sympy.Pow) if not part.exp.is_integer]
            if inverse.has(sympy.LambertW) or any(root.base.is_Add for root in roots):
                break
            # Forcing may change the branch, which is harmless: the step checks the inverse.
            back = sympy.expand_log(
                sympy.powdenest(inverse.subs(w, target), force=True), force=True
            )
            text = "Invert the map at w = r exp(iθ), on one branch if there are several."
            work.claim(text, {z: back}, lambda found: [Relation(formula.subs(z, found), target)])
            if not work.sound:
                break
            place = dict(zip((x, y), map(_plain, back.as_real_imag()), strict=True))
            there = sympy.sqrt(squared_modulus(formula.diff(z).subs(z, back)))
            label = Function("v")(r, theta)
            work.reduce(
                "The speed at w.", label, there * speed.xreplace(place), open_roots, result=True
            )
            if work.sound:
                return
    work.sheet = settled


def _plain(value: Expr) -> Expr:
    """With sin² θ + cos² θ made 1."""
    top, bottom = (
        sympy.expand(sympy.expand(part).subs(sympy.sin(theta) ** 2, 1 - sympy.cos(theta) ** 2))
        for part in sympy.together(value).as_numer_denom()
    )
    return top / bottom
