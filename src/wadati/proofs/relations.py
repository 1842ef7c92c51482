"""An equation or inequality that stays as it was written."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

import sympy
from sympy import Expr, Symbol

_OPPOSITES = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}


@contextmanager
def long_numbers() -> Iterator[None]:
    """Let Python print numbers of over 4,300 digits, as it otherwise refuses to."""
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        if limit:  # Another thread may have lifted it, and will then put it back.
            sys.set_int_max_str_digits(limit)


@dataclass(frozen=True, repr=False)
class Relation:
    """An equation or inequality. Unlike sympy's own, it never collapses to true or false.

    Parameters
    ----------
    left, right : sympy.Expr or number
        The two sides.
    operator : {"=", "!=", "<", "<=", ">", ">="}
        How the left side compares with the right.

    Examples
    --------
    >>> Relation(2, 1, ">")
    2 > 1
    """

    left: Expr
    right: Expr
    operator: str = "="

    def __post_init__(self) -> None:
        for side in ("left", "right"):
            object.__setattr__(self, side, sympy.sympify(getattr(self, side), strict=True))

    def __repr__(self) -> str:
        with long_numbers():
            return f"{self.left} {self.operator} {self.right}"

    def to_sympy(self) -> sympy.Rel:
        """Convert to sympy's own kind of relation.

        Returns
        -------
        sympy.core.relational.Relational
            The same relation, unevaluated.
        """
        operator = "==" if self.operator == "=" else self.operator
        return sympy.Rel(self.left, self.right, operator, evaluate=False)


def greater(left: Expr, right: Expr = 0) -> Relation:
    """The relation left > right."""
    return Relation(left, right, ">")


def difference(relation: Relation) -> Expr:
    """The difference of the sides, in the order that an inequality says is positive."""
    gap = relation.left - relation.right
    return -gap if relation.operator.startswith("<") else gap


def negated(relation: Relation) -> Relation:
    """The relation that holds between two real values just if this one does not."""
    return Relation(relation.left, relation.right, _OPPOSITES[relation.operator])


def substitute(relation: Relation, values: Mapping[Expr, Expr]) -> Relation:
    """The relation with values in place of symbols, all at once."""
    left, right = relation.left.xreplace(values), relation.right.xreplace(values)
    return Relation(left, right, relation.operator)


def symbols_of(*relations: Relation) -> tuple[Symbol, ...]:
    """The free symbols of some relations, in a fixed order."""
    found = {s for r in relations for side in (r.left, r.right) for s in side.free_symbols}
    return tuple(sorted(found, key=sympy.default_sort_key))
