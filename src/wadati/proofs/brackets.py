"""Values put back into a formula so that a reader can still see them.

Left to itself, sympy turns most such checks into A = A as it builds them.
"""

from collections.abc import Iterable, Mapping
from typing import Any

import sympy
from sympy import Expr

from wadati.proofs.relations import Relation, substitute


class Bracketed(sympy.Function):
    """A value in brackets, which does not merge with what is around it until ``doit``."""

    nargs = 1

    def doit(self, **hints: Any) -> Expr:
        return self.args[0].doit(**hints)

    def _eval_evalf(self, bits: int) -> Expr:
        return self.args[0]._evalf(bits)

    def _sympystr(self, printer: Any) -> str:
        return f"({printer.doprint(self.args[0])})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = rf"\left({printer.doprint(self.args[0])}\right)"
        return text if exp is None else f"{text}^{{{exp}}}"


def put_back(relation: Relation, values: Mapping[Expr, Expr]) -> Relation:
    """A relation with values in brackets, in place of symbols or other parts."""
    held = {part: Bracketed(value) for part, value in values.items()}
    return Relation(relation.left.xreplace(held), relation.right.xreplace(held), relation.operator)


def without_brackets(relation: Relation) -> Relation:
    """The same relation, with its values merged."""
    sides = relation.left, relation.right
    if not any(side.has(Bracketed) for side in sides):
        return relation
    left, right = (side.replace(Bracketed, lambda value: value) for side in sides)
    return Relation(left, right, relation.operator)


def with_names(check: Relation, formulas: Iterable[Relation]) -> Relation:
    """A check with the formulas' names again, in place of their values."""
    return substitute(check, {Bracketed(one.right): one.left for one in formulas})
