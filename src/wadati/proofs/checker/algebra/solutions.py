"""Points at which z3 thinks that premises hold and a claim fails. Each must still be checked."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import sympy
import z3
from sympy import Expr, Symbol

from wadati.proofs.checker.algebra.case import Case
from wadati.proofs.checker.algebra.exponentials import summands
from wadati.proofs.checker.algebra.goals import with_laws
from wadati.proofs.checker.algebra.prover import in_every_case, requirements
from wadati.proofs.checker.algebra.ratios import OutOfReach, PolyRatio
from wadati.proofs.checker.algebra.statements import Clause, Effort, Sign, solve
from wadati.proofs.relations import Relation

Point = dict[Expr, Expr]
_DIGITS = 30


def suggested_points(
    premises: Sequence[Relation], denied: Relation | None = None
) -> Iterator[Point]:
    """Values for some of the symbols, at which the premises may hold and ``denied`` may not."""

    def points(case: Case) -> list[Point]:
        wanted = [[]] if denied is None else requirements(case, denied)
        case.apply_laws()
        return [point for options in wanted for point in _points(case, options)]

    with suppress(OutOfReach):
        for found in in_every_case(premises, points):
            yield from found


def _points(case: Case, denied: list[Sign]) -> Iterator[Point]:
    denials = [one.negated() for one in denied]
    *_, everything = with_laws(case, denials, Effort.GLANCE)
    facts = case.facts + [Clause((one,)) for one in denials]
    for clauses in [everything, facts] if len(everything) > len(facts) else [facts]:
        model = solve(clauses, Effort.SEARCH, sorted(case.integers))
        if model is False:
            return
        if isinstance(model, dict):
            values = {index: _exact(value) for index, value in model.items()}
            point = _symbol_values(case, values)
            yield from (point, point | _from_functions(case, values))


def _exact(value: Any) -> Expr:
    """z3's number as a fraction, or as a root of a polynomial."""
    if not z3.is_algebraic_value(value):
        return sympy.Rational(value.as_string())
    near = sympy.Rational(value.approx(_DIGITS).as_string())
    coefficients = [sympy.Rational(one.as_string()) for one in reversed(value.poly())]
    roots = sympy.Poly(coefficients, Symbol("x")).real_roots()
    return min(roots, key=lambda one: abs(one.evalf(_DIGITS) - near))


def _symbol_values(case: Case, values: dict[int, Expr]) -> Point:
    point: Point = {}
    for index, value in values.items():
        match case.meanings[index]:
            case (Symbol() as symbol, part):
                point[symbol] = point.get(symbol, 0) + value * (1 if part == "real" else sympy.I)
    return point


def _from_functions(case: Case, values: dict[int, Expr]) -> Point:
    """z3 does not know how exp(x) or sin(x) depends on x. Here x is found from its values."""

    def value_of(unknown: PolyRatio) -> Expr | None:
        return None if unknown.unknown is None else values.get(unknown.unknown)

    arguments = [
        (u, sympy.log(size)) for u, exp in case.exponentials.values() if (size := value_of(exp))
    ]
    for u, turn in case.angles.values():
        cos, sin = value_of(turn.real), value_of(turn.imag)
        if cos is not None:
            arguments.append((u, sympy.acos(cos) * (-1 if sin is not None and sin < 0 else 1)))
    point: Point = {}
    for argument, value in arguments:
        match list(summands(argument)):
            case [(amount, term)] if term.unknown is not None:
                point |= _symbol_values(case, {term.unknown: value / sympy.Rational(str(amount))})
    return point
