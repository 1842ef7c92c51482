"""Statements about the signs of real values, and what z3 makes of them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property, lru_cache
from typing import Any

import z3
from flint import fmpq

from wadati.proofs.checker.algebra.ratios import Polynomial, PolyRatio, terms_of

Signs = frozenset[int]
"""Those of -1, 0 and 1 that a value's sign may be."""
NEGATIVE, NIL, POSITIVE = frozenset({-1}), frozenset({0}), frozenset({1})
AT_MOST_0, AT_LEAST_0, NOT_0 = NEGATIVE | NIL, NIL | POSITIVE, NEGATIVE | POSITIVE
ANY_SIGN = NOT_0 | NIL

_COMPARISONS = {
    NEGATIVE: "<",
    NIL: "=",
    POSITIVE: ">",
    AT_MOST_0: "<=",
    AT_LEAST_0: ">=",
    NOT_0: "distinct",
}
_HIGHEST_DEGREE = 48
_MOST_TERMS = 1500
"""z3 is not told of a larger polynomial: it would not come back."""


@dataclass(frozen=True, eq=False)
class Sign:
    """The statement that a value has one of some signs."""

    value: PolyRatio
    signs: Signs

    def negated(self) -> Sign:
        return Sign(self.value, ANY_SIGN - self.signs)

    @cached_property
    def text(self) -> str | None:
        """The statement in SMT-LIB, or None if it is too large."""
        if self.signs not in _COMPARISONS:
            return "true" if self.signs else "false"
        parts = (self.value.top, self.value.bottom)
        if any(len(p) > _MOST_TERMS or p.total_degree() > 4 * _HIGHEST_DEGREE for p in parts):
            return None
        if self.value.bottom.is_one() and self.value.top.total_degree() <= _HIGHEST_DEGREE:
            return f"({_COMPARISONS[self.signs]} {_polynomial(self.value.top)} 0)"
        number, factors = self.value.factors
        written = [_number(fmpq((number > 0) - (number < 0)))]
        for factor, power in factors:
            if factor.top.total_degree() > _HIGHEST_DEGREE:
                return None
            # The bottom is never 0, so only its sign counts.
            if self.signs in (NIL, NOT_0):
                times = int(power > 0)
            else:
                times = power % 2 or (2 if power > 0 else 0)
            written += [_polynomial(factor.top)] * times
        return f"({_COMPARISONS[self.signs]} (* 1 {' '.join(written)}) 0)"


@dataclass(frozen=True, eq=False)
class Clause:
    """At least one of the ``options`` is true.

    A clause with an ``owner`` only says what that unknown is, and is not needed without it.
    """

    options: tuple[Sign, ...]
    owner: int | None = None

    @cached_property
    def unknowns(self) -> frozenset[int]:
        return frozenset().union(*(option.value.unknowns for option in self.options))

    @cached_property
    def text(self) -> str:
        """One that is too large is left out, which can only lose a proof."""
        return f"(assert (or false {' '.join(one.text or 'true' for one in self.options)}))"


def _number(value: fmpq) -> str:
    size = f"(/ {abs(value.p)} {value.q})"
    return f"(- {size})" if value < 0 else size


def _polynomial(polynomial: Polynomial) -> str:
    products = (
        f"(* 1 {_number(coefficient)}{''.join(f' u{i}' * power for i, power in powers.items())})"
        for coefficient, powers in terms_of(polynomial)
    )
    return f"(+ 0 {' '.join(products)})"


class Effort(Enum):
    """z3's own count of work, which is the same on every machine, and a backstop in seconds."""

    GLANCE = 40_000, 1.5
    SEARCH = 1_500_000, 5.0


def solve(
    clauses: Sequence[Clause], effort: Effort, integers: Iterable[int] = ()
) -> dict[int, Any] | bool | None:
    """Values that meet all the clauses; False if there are none; None if z3 gives up."""
    unknowns = sorted(frozenset().union(*(clause.unknowns for clause in clauses)))
    lines = [f"(declare-const u{index} Real)" for index in unknowns]
    whole = [index for index in integers if index in unknowns]
    lines += [f"(declare-const n{i} Int) (assert (= u{i} (to_real n{i})))" for i in whole]
    text = "\n".join([*lines, *dict.fromkeys(clause.text for clause in clauses)])
    # The order of the unknowns decides whether nlsat takes a moment or for ever.
    methods = ["nlsat", "smt"] if effort is Effort.GLANCE else ["nlsat", "smt", "shuffled nlsat"]
    for method in ["smt"] if whole else methods:
        if (answer := _run(text, method, effort)) is not None:
            return answer
    return None


@lru_cache(maxsize=4096)
def _run(text: str, method: str, effort: Effort) -> dict[int, Any] | bool | None:
    if method == "smt":
        solver = z3.SimpleSolver()
    else:
        nlsat = z3.With("qfnra-nlsat", shuffle_vars=method != "nlsat", seed=1925)
        solver = nlsat.solver()
    work, seconds = effort.value
    solver.set(rlimit=work, timeout=int(1000 * seconds))
    solver.from_string(text)
    answer = solver.check()
    if answer != z3.sat:
        return False if answer == z3.unsat else None
    model = solver.model()
    return {int(name.name()[1:]): model[name] for name in model if name.name().startswith("u")}
