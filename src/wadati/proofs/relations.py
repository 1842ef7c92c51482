"""An equation or inequality that stays as it was written."""

from dataclasses import dataclass
from typing import Any

import sympy

Expr = Any
"""A sympy expression."""


@dataclass(frozen=True, repr=False)
class Relation:
    """``left operator right``, with one of ``=``, ``!=``, ``<``, ``<=``, ``>`` and ``>=``.

    Unlike sympy's own relations, it never collapses to true or false.
    """

    left: Expr
    right: Expr
    operator: str = "="

    def __post_init__(self) -> None:
        for side in ("left", "right"):
            object.__setattr__(self, side, sympy.sympify(getattr(self, side), strict=True))

    def __repr__(self) -> str:
        return f"{self.left} {self.operator} {self.right}"

    def to_sympy(self) -> Any:
        """The same as an unevaluated sympy relation."""
        operator = "==" if self.operator == "=" else self.operator
        return sympy.Rel(self.left, self.right, operator, evaluate=False)


def excess(relation: Relation) -> Expr:
    """The difference of the sides, in the order that an inequality says is positive."""
    difference = relation.left - relation.right
    return -difference if relation.operator.startswith("<") else difference


def put(relation: Relation, values: dict[Any, Any]) -> Relation:
    """The relation with values in place of symbols, all at once."""
    left, right = relation.left.xreplace(values), relation.right.xreplace(values)
    return Relation(left, right, relation.operator)


def above(left: Expr, right: Expr = 0) -> Relation:
    return Relation(left, right, ">")


def symbols_of(*relations: Relation) -> tuple[Any, ...]:
    found = {s for r in relations for side in (r.left, r.right) for s in side.free_symbols}
    return tuple(sorted(found, key=sympy.default_sort_key))
