"""Equations and inequalities from the sign of a derivative, and the value at one end."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import sympy
from sympy import Dummy, Expr, Symbol, oo
from sympy.core.function import AppliedUndef

from wadati.proofs.checker.calculus.derivatives import at, derivative
from wadati.proofs.checker.calculus.facts import NOT_FINITE, Facts
from wadati.proofs.checker.calculus.limits import from_series, limit
from wadati.proofs.checker.calculus.obstacles import Undecided
from wadati.proofs.checker.calculus.smoothness import regular_where
from wadati.proofs.checker.rewriting import SYMPY_ERRORS
from wadati.proofs.checker.trees import sides_of
from wadati.proofs.relations import Relation, difference, symbols_of

_DEEPEST = 4
"""So many derivatives are taken: sin x > x - x³/6 needs three."""
_MOST_TRIALS = 24
"""Variables and starting points that are tried in all, so that failure is quick."""


def holds_by_monotony(relation: Relation, premises: Sequence[Relation]) -> bool:
    """Whether the mean value theorem shows a relation wherever the premises hold."""
    return is_monotone(relation, Facts(tuple(premises)))


def is_monotone(relation: Relation, facts: Facts) -> bool:
    """The same, from facts that may include laws."""
    gap = difference(relation)
    is_algebraic = not gap.has(sympy.Function, sympy.Integral) and all(
        one.exp.is_Rational for one in gap.atoms(sympy.Pow)
    )
    if is_algebraic or gap.has(*NOT_FINITE, sympy.Derivative, sympy.Limit):
        return False  # A derivative would be no easier.
    if relation.operator not in ("=", "!=") and not all(map(facts.is_real, sides_of(relation))):
        return False
    if facts.seems_false(relation):
        return False
    search = _Search()
    if relation.operator == "!=":
        return any(search.shows(sign * gap, ">", facts, _DEEPEST) for sign in (1, -1))
    return search.shows(gap, relation.operator.replace("<", ">"), facts, _DEEPEST)


class _Search:
    def __init__(self) -> None:
        self.trials = _MOST_TRIALS

    def shows(self, gap: Expr, operator: str, facts: Facts, depth: int) -> bool:
        """Whether the gap is shown to be 0 ("="), positive (">") or not negative (">=")."""
        inner = sympy.Tuple(*gap.atoms(sympy.Function, sympy.Integral)).free_symbols
        names = sorted(sympy.ordered(gap.free_symbols), key=lambda name: name not in inner)
        for x in [name for name in names if name.is_real] if depth else ():
            for start in _starts(gap, x, facts):
                with suppress(Undecided, *SYMPY_ERRORS):
                    if self.trials > 0 and self._from(gap, operator, x, start, facts, depth):
                        return True
        return False

    def _holds(self, gap: Expr, operator: str, facts: Facts, depth: int) -> bool:
        wanted = Relation(gap, 0, operator)
        if facts.seems_false(wanted):
            return False
        return facts.holds(wanted) or self.shows(gap, operator, facts, depth - 1)

    def _from(
        self, gap: Expr, operator: str, x: Symbol, start: Expr, facts: Facts, depth: int
    ) -> bool:
        """Follow the gap from a start to x, on whichever side x is. All else is held constant."""
        self.trials -= 1
        t = Dummy(x.name, real=True)
        path = at(gap, x, t)
        if start in (oo, -oo):
            return self._along(path, operator, (t, start, -int(sympy.sign(start))), x, facts, depth)
        if not facts.is_real(start):
            return False
        sides = [side for side in (1, -1) if not facts.holds(Relation(side * (x - start), 0, "<="))]
        at_start = (Relation(x, start, "!="), Relation(at(gap, x, start), 0, operator))
        if not any(map(facts.holds, at_start)):
            return False
        return all(
            self._along(
                path,
                operator,
                (t, start, side),
                x,
                facts.given(Relation(side * (x - start), 0, ">")),
                depth,
            )
            for side in sides
        )

    def _along(
        self,
        path: Expr,
        operator: str,
        approach: tuple[Symbol, Expr, int],
        x: Symbol,
        facts: Facts,
        depth: int,
    ) -> bool:
        t, start, side = approach
        first = limit(path, (), approach, facts)
        weak = "=" if operator == "=" else ">="
        if first.has(*NOT_FINITE) or not self._starts_well(first, weak, facts, depth):
            return False
        beyond = [] if start in (oo, -oo) else [Relation(side * (t - start), 0, ">")]
        inside = facts.given(*beyond, Relation(side * (x - t), 0, ">"))
        to_the_end = facts.given(*beyond, Relation(side * (x - t), 0, ">="))
        if not all(map(inside.holds, regular_where(path, t, inside))):
            return False
        if not all(map(to_the_end.holds, regular_where(path, t, to_the_end, smooth=False))):
            return False
        slope = side * derivative(inside.without_moduli(path), t)
        if operator == "=":
            return self._holds(slope, "=", inside, min(depth, 2))
        if not inside.is_real(path):
            return False
        if operator == ">=" or facts.holds(Relation(first, 0, ">")):
            return self._holds(slope, ">=", inside, depth)
        if inside.holds(Relation(slope, 0, ">")):
            return True
        # A gap that never falls, and is not constant just after the start, has risen.
        sign = from_series(lambda expansion: expansion.sign(slope), (), approach, facts)
        return sign > 0 and self._holds(slope, ">=", inside, depth)

    def _starts_well(self, first: Expr, operator: str, facts: Facts, depth: int) -> bool:
        if operator == "=" and first.has(sympy.Function):
            return self._holds(first, "=", facts, min(depth, 2))
        return facts.holds(Relation(first, 0, operator))


def _starts(gap: Expr, x: Symbol, facts: Facts) -> Iterator[Expr]:
    """Points from which to follow x: the ends of its range, and where formulas are simple."""
    found = [sympy.S.Zero]
    for fact in facts.relations:
        bound = fact.left - fact.right
        if x in symbols_of(fact) and bound.is_polynomial(x) and sympy.degree(bound, x) == 1:
            slope = bound.diff(x)
            if facts.holds(Relation(slope, 0, "!=")):
                found.append(sympy.expand(-bound.xreplace({x: 0}) / slope))
    if gap.has(AppliedUndef):
        calls = sympy.ordered(sides_of(*facts.relations, Relation(gap, 0)).atoms(AppliedUndef))
        found += [one for call in calls for one in call.args]
    others = [one for one in sympy.ordered(gap.free_symbols) if one.is_real]
    found += [sympy.S.One, *others, -sympy.S.One, oo, -oo]
    return (one for one in dict.fromkeys(found) if x not in one.free_symbols)
