"""Evaluate terms for one set of inputs, in floats or exactly."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from wadati._core.scalars import as_exact
from wadati._core.types import Scalar
from wadati.geometry.formulas.arithmetic import SINGLE_FLOAT_OPERATORS, exact_operators
from wadati.geometry.formulas.terms import Term


class Calculator:
    """Call it with a term to get the number. Only what that needs is computed, and only once."""

    def __init__(self, inputs: dict[Any, Scalar], *, exact: bool) -> None:
        self.inputs, self.exact = inputs, exact
        self._known: dict[Term, Any] = {}

    def __call__(self, term: Term) -> Scalar:
        if term not in self._known:
            with np.errstate(all="ignore"):
                self._work_out(term)
        return self._known[term] if self.exact else float(self._known[term])

    def holds(self, condition: Term) -> bool:
        return bool(self(condition))

    def are_finite(self, terms: Iterable[Term]) -> bool:
        """Whether floats can hold these terms. Exact numbers always can, and are not computed."""
        return self.exact or all(math.isfinite(self(term)) for term in terms)

    def _work_out(self, wanted: Term) -> None:
        """A loop with a stack, since a long construction is too deep for recursion."""
        known, pending = self._known, [wanted]
        operators = exact_operators() if self.exact else SINGLE_FLOAT_OPERATORS
        number = as_exact if self.exact else np.float64
        choices = ("where", "if_exact") if self.exact else ("where", "if_exact", "settled")
        value_of = known.__getitem__
        while pending:
            term = pending.pop()
            if term in known:
                continue
            name, operands = term.operator, term.operands
            if not operands:
                leaf: Any = self.inputs[term.value] if name == "input" else term.value
                known[term] = number(leaf)
            elif name in choices:
                if (chosen := self._next_operand(term)) in known:
                    known[term] = known[chosen]
                else:
                    pending += term, chosen
            elif operands[0] not in known or operands[-1] not in known:  # There are one or two.
                pending.append(term)
                pending += operands
            else:
                known[term] = operators[name](*map(value_of, operands))

    def _next_operand(self, choice: Term) -> Term:
        """The operand whose value a choice takes as it is, or its condition if that is unknown."""
        if choice.operator == "if_exact":
            return choice.operands[0 if self.exact else 1]
        if choice.operator == "settled":
            return choice.operands[0]
        condition, then, otherwise = choice.operands
        if condition not in self._known:
            return condition
        return then if self._known[condition] else otherwise
