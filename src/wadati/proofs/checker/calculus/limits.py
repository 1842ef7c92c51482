"""Limits from one side, by continuity or else by series."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

import sympy
from sympy import Dummy, Expr, Symbol, oo

from wadati.proofs.checker.calculus.derivatives import at
from wadati.proofs.checker.calculus.expansions import Expansion
from wadati.proofs.checker.calculus.facts import NOT_FINITE, Facts
from wadati.proofs.checker.calculus.obstacles import Undecided
from wadati.proofs.checker.calculus.series import TooFewTerms
from wadati.proofs.checker.calculus.smoothness import regular_where
from wadati.proofs.checker.domain import conditions_of
from wadati.proofs.relations import Relation

_LENGTHS = (2, 4, 7, 12)
"""The numbers of terms that are tried in turn. Cancellation uses some of them up."""
_Result = TypeVar("_Result")


def from_series(
    read: Callable[[Expansion], _Result],
    conditions: Sequence[Relation],
    approach: tuple[Symbol, Expr, int],
    facts: Facts,
    lengths: Sequence[int] = _LENGTHS,
) -> _Result:
    """Read an answer from series that are long enough, once conditions hold near the point.

    The approach is a real variable, a point, and 1 from above or -1 from below.
    """
    variable, point, side = approach
    end = sympy.S.Zero if point in (oo, -oo) else point
    near = facts.given(Relation((side if end == point else -side) * (variable - end), 0, ">"))
    for length in lengths:
        with suppress(TooFewTerms):
            expansion = Expansion(*approach, facts, length)
            for condition in conditions:
                if near.holds(condition):
                    continue
                if not expansion.arithmetic.leading(expansion.of(condition.left)).terms:
                    raise Undecided(f"The formula is not defined near {variable.name} = {point}.")
            return read(expansion)
    raise Undecided(f"No limit was found as {variable.name} goes to {point}. There may be none.")


def limit(
    value: Expr, conditions: Sequence[Relation], approach: tuple[Symbol, Expr, int], facts: Facts
) -> Expr:
    """The limit, which may be ±oo, of a value that is defined where the conditions hold."""
    variable, point, _ = approach
    if _is_continuous(value, conditions, variable, point, facts):
        return at(value, variable, point)

    def read(expansion: Expansion) -> Expr:
        series = expansion.of(value)
        if (factor := expansion.arithmetic.growth(series)) is None:
            return expansion.arithmetic.split(series)[1]
        if not expansion.is_real(value):
            raise Undecided(f"{value} grows without bound, and is not shown to be real.")
        return facts.sign(factor) * oo

    return from_series(read, [*conditions, *conditions_of(value)], approach, facts)


def _is_continuous(
    value: Expr, conditions: Sequence[Relation], variable: Symbol, point: Expr, facts: Facts
) -> bool:
    """Whether a value is continuous at a point, and the conditions hold near it."""
    if point in (oo, -oo):
        return False
    with suppress(Undecided):
        parts = [value, *[condition.left for condition in conditions]]
        needed = [
            one for part in parts for one in regular_where(part, variable, facts, smooth=False)
        ]
        tests = (Relation(at(one.left, variable, point), 0, "!=") for one in (*needed, *conditions))
        return all(map(facts.holds, tests)) and not at(value, variable, point).has(*NOT_FINITE)
    return False


def complex_limit(
    value: Expr, conditions: Sequence[Relation], variable: Symbol, point: Expr, facts: Facts
) -> Expr:
    """The limit in every direction of a quotient of holomorphic functions: any one will do."""
    parts = sympy.Tuple(value, *[condition.left for condition in conditions])
    for part in parts.atoms(sympy.Pow, sympy.Function):
        is_quotient = isinstance(part, sympy.tan | sympy.cot | sympy.sec | sympy.csc)
        if (part.is_Pow and part.exp.is_integer) or variable not in part.free_symbols:
            continue
        if not _is_continuous(part.args[0] if is_quotient else part, (), variable, point, facts):
            raise Undecided(f"{part} is not shown to be holomorphic at {point}.")
    step = Dummy(variable.name, real=True)
    moved = [Relation(at(one.left, variable, point + step), 0, "!=") for one in conditions]
    found = limit(at(value, variable, point + step), moved, (step, sympy.S.Zero, 1), facts)
    if found in (oo, -oo):
        raise Undecided(f"{value} has a pole at {variable.name} = {point}.")
    return found
