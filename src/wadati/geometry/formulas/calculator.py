"""Evaluate terms for one set of inputs, in floats or exactly."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from wadati._core.scalars import as_exact
from wadati._core.types import Scalar
from wadati.geometry.formulas.arithmetic import FLOAT_OPERATORS, exact_operators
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
        operators = exact_operators() if self.exact else FLOAT_OPERATORS
        number = as_exact if self.exact else np.float64
        while pending:
            term = pending[-1]
            if term in known:
                pending.pop()
            elif not term.operands:
                leaf: Any = self.inputs[term.value] if term.operator == "input" else term.value
                known[term] = number(leaf)
            elif term.operator == "where" and term.operands[0] not in known:
                pending.append(term.operands[0])
            elif (chosen := self._chosen_operand(term)) is not None:
                if chosen in known:
                    known[term] = known[chosen]
                else:
                    pending.append(chosen)
            elif unknown := [operand for operand in term.operands if operand not in known]:
                pending += unknown
            else:
                known[term] = operators[term.operator](*[known[o] for o in term.operands])

    def _chosen_operand(self, term: Term) -> Term | None:
        """The operand whose value a term takes as it is, if the term is a mere choice."""
        if term.operator == "where":
            condition, then, otherwise = term.operands
            return then if self._known[condition] else otherwise
        if term.operator == "if_exact":
            return term.operands[0 if self.exact else 1]
        return term.operands[0] if term.operator == "settled" and not self.exact else None
