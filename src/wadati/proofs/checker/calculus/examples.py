"""Example functions, to put in place of unnamed ones in the search for a counterexample."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import sympy
from sympy import Expr, Symbol, cos, exp, sin
from sympy.core.function import AppliedUndef

from wadati.proofs.checker.calculus.effort import MOST_CALLS, attempt
from wadati.proofs.checker.definitions import PosedClaim, with_function
from wadati.proofs.checker.expressions import evaluated
from wadati.proofs.checker.trees import all_variables, sides_of
from wadati.proofs.relations import Relation

_SHAPES: tuple[Callable[[Expr], Expr], ...] = (
    *(lambda x: x**2 + x + 2, lambda x: exp(x), lambda x: x**3 + x, lambda x: 2 + sin(x)),
    *(lambda x: 1 + exp(-x), cos, sin, lambda x: -(x**2) - 1, lambda x: x, lambda _: sympy.S.One),
)
"""Among them are positive, negative, rising, falling, even, odd and periodic functions."""

Examples = dict[Expr, Expr]
"""A formula for each unnamed function at its own arguments."""


def examples(statement: PosedClaim) -> Iterator[Examples]:
    """Choices of functions that may meet the premises. The caller must check that they do."""
    written = sides_of(*statement.claims, *statement.premises)
    calls: dict[type, Expr] = {}
    for call in sympy.ordered(written.atoms(AppliedUndef)):
        first = calls.setdefault(call.func, call)
        if call.atoms(Symbol) >= {*call.args} and not first.atoms(Symbol) >= {*first.args}:
            calls[call.func] = call
        if len(call.args) != len(first.args):
            return
    taken = {str(one) for one in written.atoms(Symbol)}
    own = {kind: kind(*_own_arguments(call)) for kind, call in calls.items()}
    values = sides_of(*[one for one in statement.premises if one.operator == "="])
    fixed = {call.func for call in values.atoms(AppliedUndef) if not call.free_symbols}
    constants = iter(_new_symbols("C", 4 * len(calls) + 1, taken))
    shifts = {kind: next(constants) if kind in fixed else 0 for kind in calls}
    spare = list(constants)
    for trial in range(len(_SHAPES)):
        chosen = {
            call: _shape(trial + index, call.args) + shifts[kind]
            for index, (kind, call) in enumerate(own.items())
        }
        yield _solved(chosen, statement, iter(spare))


def _own_arguments(call: Expr) -> list[Symbol]:
    """New symbols, with the names that a call has if its arguments are just names."""
    names = [one.name for one in dict.fromkeys(call.args) if one.is_Symbol]
    if len(names) < (count := len(call.args)):
        names = [f"s{number + 1}" for number in range(count)] if count > 1 else ["s"]
    return [sympy.Dummy(name, real=True) for name in names]


def _new_symbols(stem: str, count: int, taken: set[str]) -> list[Symbol]:
    names = (f"{stem}{number}" for number in range(1, count + len(taken) + 1))
    return [Symbol(name, real=True) for name in names if name not in taken][:count]


def _shape(number: int, arguments: Sequence[Expr]) -> Expr:
    shapes = [_SHAPES[(number + place) % len(_SHAPES)](one) for place, one in enumerate(arguments)]
    return sympy.Mul(*shapes)


def applied(relation: Relation, chosen: Examples) -> Relation:
    """A relation with examples in place of its unnamed functions."""
    sides = [relation.left, relation.right]
    for call, formula in chosen.items():
        sides = [with_function(side, call, formula) for side in sides]
    return Relation(sides[0], sides[1], relation.operator)


def _solved(chosen: Examples, statement: PosedClaim, constants: Iterator[Symbol]) -> Examples:
    """Solve each equation for one function of one variable, given the examples for the others."""
    settled: set[Expr] = set()
    variables = all_variables((*statement.claims, *statement.premises))
    for premise in statement.premises:
        used = [call for call in chosen if sides_of(premise).has(call.func)]
        for call in used if premise.operator == "=" else ():
            places = {one.args for one in sides_of(premise).atoms(call.func)}
            (x, *more), *others = places
            if call in settled or more or others or not x.is_Symbol:
                continue
            equation = applied(premise, {k: v for k, v in chosen.items() if k != call})
            found = attempt(partial(_solution, equation, call.func(x)), MOST_CALLS // 2)
            if found is not None and not (found.free_symbols - {x}) & variables:
                new = sympy.ordered(found.free_symbols - sides_of(equation).free_symbols - {x})
                names = dict(zip(new, constants, strict=False))
                chosen = chosen | {call: found.xreplace(names | {x: call.args[0]})}
                settled.update(used)
                break
    return chosen


def _solution(equation: Relation, unknown: Expr) -> Expr | None:
    gap = (evaluated(equation.left) - evaluated(equation.right)).doit()
    if gap.has(sympy.Derivative):
        found = sympy.dsolve(gap, unknown)
        answer = found[0] if isinstance(found, list) else found
        value = answer.rhs if answer.lhs == unknown else None
    else:
        value = sympy.solve(gap, unknown)[0]
    unusable = (AppliedUndef, sympy.Integral, sympy.Piecewise, sympy.Order)
    return None if value is None or value.has(*unusable) else value
