"""Premises about unnamed functions, which hold for every argument and may be differentiated."""

from collections.abc import Collection, Iterator
from contextlib import suppress

import sympy
from sympy import Derivative, Expr, Limit, Symbol
from sympy.core.function import AppliedUndef

from wadati.proofs.checker.calculus.derivatives import derivative
from wadati.proofs.checker.calculus.facts import Facts, FunctionLaw
from wadati.proofs.checker.calculus.obstacles import Undecided
from wadati.proofs.checker.calculus.smoothness import regular_where
from wadati.proofs.checker.expressions import BigO
from wadati.proofs.checker.trees import sides_of
from wadati.proofs.relations import Relation, symbols_of

_HIGHEST_ORDER = 4
_SIGNS = (("positive", ">"), ("negative", "<"), ("nonnegative", ">="), ("nonpositive", "<="))


def laws_of(
    facts: Facts, variables: Collection[Symbol], claim: Relation, local: Collection[Relation]
) -> tuple[FunctionLaw, ...]:
    """The laws among some facts. In f(a) = 0, a is one point unless it is a variable.

    Those in ``local`` hold only where the variables are now.
    """
    plain = [one for one in facts.relations if not sides_of(one).has(AppliedUndef)]
    found: list[FunctionLaw] = []
    for relation in facts.relations:
        calls = sympy.Tuple(*sides_of(relation).atoms(AppliedUndef))
        own = calls.free_symbols & set(symbols_of(relation)) & set(variables)
        # X(p) = x ties p to x, and does not hold for every p.
        is_inverse = relation.operator == "=" and ({relation.left, relation.right} - own) & {
            *variables
        }
        if not own or is_inverse or relation in local or any(one.is_integer for one in own):
            continue
        limits = [one for one in plain if own & set(symbols_of(one))]
        for name in sympy.ordered(own):
            signs = [sign for kind, sign in _SIGNS if name.assumptions0.get(kind)]
            limits += [Relation(name, 0, sign) for sign in signs[:1]]
        latest = [FunctionLaw(relation, frozenset(own), tuple(limits))]
        found += latest
        for _ in range(min(_order(sides_of(claim)), _HIGHEST_ORDER)):
            latest = list(dict.fromkeys(new for law in latest for new in _derivatives(law, facts)))
            found += latest
    return tuple(found)


def _order(tree: Expr) -> int:
    """How many derivatives a formula may need."""
    own = 2 if isinstance(tree, Limit | BigO) else 0
    if isinstance(tree, Derivative) and tree.derivative_count.is_Integer:
        own = int(tree.derivative_count)
    return own + max(map(_order, tree.args), default=0)


def _derivatives(law: FunctionLaw, facts: Facts) -> Iterator[FunctionLaw]:
    """An equation of smooth sides that holds on an open set may be differentiated there."""
    if law.relation.operator != "=":
        return
    for x in sympy.ordered(law.variables):
        limits = [one for one in law.range if x in symbols_of(one)]
        if any(one.operator not in ("<", ">", "!=") for one in limits):
            continue
        with suppress(Undecided):
            parts = sides_of(law.relation, *limits)
            if all(facts.holds(one) for part in parts for one in regular_where(part, x, facts)):
                slopes = [derivative(side, x) for side in sides_of(law.relation)]
                yield FunctionLaw(Relation(*slopes), law.variables, law.range)
