"""Terms in their exact meaning, evaluated to so many digits that only a true zero is zero."""

from collections.abc import Callable, Mapping
from typing import Any

import mpmath

from wadati._core.scalars import as_exact
from wadati._core.types import Expr
from wadati.errors import InputError
from wadati.geometry.formulas.terms import Term

DIGITS = 200
CONTEXT = mpmath.mp.clone()
CONTEXT.dps = DIGITS
NEGLIGIBLE = CONTEXT.mpf(10) ** (-DIGITS // 2)
"""A sum that is this fraction of its parts is rounding. A long construction loses fewer digits."""

Precise = Any
"""A number of ``CONTEXT``."""


def precise(number: Expr) -> Precise:
    if number.is_Rational:
        return CONTEXT.mpf(number.p) / number.q
    if not number.is_number:
        raise InputError(f"{number} holds symbols, but a locus needs numbers. Substitute them.")
    return CONTEXT.mpf(number.evalf(DIGITS))


def _sum(first: Precise, second: Precise) -> Precise:
    total = first + second
    return total if abs(total) > NEGLIGIBLE * abs(first) else CONTEXT.zero


def _whole_if_near(number: Precise) -> Precise:
    whole = CONTEXT.nint(number)
    return number if _sum(number, -whole) else whole


_OPERATORS: dict[str, Callable[..., Precise]] = {
    "add": _sum,
    "subtract": lambda a, b: _sum(a, -b),
    "multiply": lambda a, b: a * b,
    "divide": lambda a, b: a / b,
    "power": lambda a, b: a ** _whole_if_near(b),
    "abs": abs,
    "sqrt": CONTEXT.sqrt,
    "sign": lambda x: CONTEXT.mpf(-1 if x < 0 else 1),
    "floor": lambda x: CONTEXT.floor(_whole_if_near(x)),
    "maximum": max,
    "sin_deg": lambda x: CONTEXT.sinpi(_whole_if_near(x / 180)),
    "atan2_deg": lambda y, x: CONTEXT.degrees(CONTEXT.atan2(y, x)),
    "exp": CONTEXT.exp,
    "log": CONTEXT.log,
    "sinh": CONTEXT.sinh,
    "is_zero": lambda x: CONTEXT.mpf(x == 0),
    "is_negative": lambda x: CONTEXT.mpf(x < 0),
    "less": lambda a, b: CONTEXT.mpf(a < b),
    "at_most": lambda a, b: CONTEXT.mpf(a <= b),
}


def work_out(
    wanted: Term,
    known: dict[Term, Any],
    needs: Callable[[Term], list[Term]],
    apply: Callable[[Term, list[Any]], Any],
) -> Any:
    """Fill ``known`` up to a term. A loop with a stack, since terms are too deep for recursion."""
    pending = [wanted]
    while pending:
        if (term := pending[-1]) in known:
            pending.pop()
        elif unknown := [operand for operand in needs(term) if operand not in known]:
            pending += unknown
        else:
            known[term] = apply(term, [known[operand] for operand in needs(term)])
    return known[wanted]


class Sample:
    """One position of the figure. Call it with a term to get the number."""

    def __init__(self, inputs: Mapping[Any, Any]) -> None:
        self._inputs = inputs
        self._known: dict[Term, Precise] = {}

    def __call__(self, term: Term) -> Precise:
        return work_out(term, self._known, self._needs, self._apply)

    def leaf(self, term: Term) -> Expr:
        """The exact number of a constant or an input."""
        return as_exact(self._inputs[term.value] if term.operator == "input" else term.value)

    def _needs(self, term: Term) -> list[Term]:
        if term.operator == "where":
            condition, then, otherwise = term.operands
            if condition not in self._known:
                return [condition]
            return [then if self._known[condition] else otherwise]
        return list(term.operands[:1] if term.operator == "if_exact" else term.operands)

    def _apply(self, term: Term, operands: list[Precise]) -> Precise:
        if not operands:
            return precise(self.leaf(term))
        if term.operator in ("where", "if_exact", "settled"):
            return operands[0]
        if isinstance(value := _OPERATORS[term.operator](*operands), CONTEXT.mpc):
            raise ArithmeticError("The term has no real value here.")
        return value
