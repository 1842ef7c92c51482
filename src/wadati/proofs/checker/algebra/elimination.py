"""Use an equation among the premises to remove a symbol, so that equal values look equal."""

from collections.abc import Callable, Sequence

import sympy
from sympy import Expr, Symbol

from wadati.proofs.checker.domain import conditions_of
from wadati.proofs.checker.expressions import BINDING, evaluated, evaluated_sides
from wadati.proofs.relations import Relation, symbols_of


def eliminated(
    relation: Relation, premises: Sequence[Relation], is_shown: Callable[..., bool]
) -> tuple[Relation, tuple[Relation, ...]]:
    """A relation and premises with fewer symbols. A proof of them is a proof of those given."""
    for place, premise in enumerate(premises):
        others = (*premises[:place], *premises[place + 1 :])
        for symbol in (
            _free_of_calculus(premise, relation, *others) if premise.operator == "=" else ()
        ):
            parts = linear_parts(premise.left - premise.right, symbol)
            if parts is None or not is_shown(Relation(parts[0], 0, "!="), others):
                continue
            value = {symbol: -parts[1] / parts[0]}
            kept = [*conditions_of(premise.left, premise.right, value[symbol]), *others]
            new = [evaluated_sides(one, value) for one in kept] + _kind(symbol, value[symbol])
            return eliminated(evaluated_sides(relation, value), new, is_shown)
    return relation, tuple(premises)


def _free_of_calculus(premise: Relation, *others: Relation) -> list[Symbol]:
    sides = sympy.Tuple(*(side for one in (premise, *others) for side in (one.left, one.right)))
    bound = {symbol for part in sides.atoms(*BINDING) for symbol in part.atoms(Symbol)}
    return [s for s in symbols_of(premise) if s not in bound and not s.is_integer]


def linear_parts(value: Expr, symbol: Symbol) -> tuple[Expr, Expr] | None:
    """a and b, if the value is a × symbol + b and neither holds the symbol."""
    slope = sympy.Add(*(term for term in sympy.Add.make_args(value) if term.has(symbol)))
    if not slope.is_polynomial(symbol) or (slope := slope.diff(symbol)).has(symbol) or slope == 0:
        return None
    return slope, evaluated(value, {symbol: sympy.S.Zero})


def _kind(symbol: Symbol, value: Expr) -> list[Relation]:
    """What a symbol's kind says of the value that replaces it."""
    signs = {">": symbol.is_positive, ">=": symbol.is_nonnegative}
    signs |= {"<": symbol.is_negative, "<=": symbol.is_nonpositive}
    for operator, is_known in signs.items():
        if is_known:
            return [Relation(value, 0, operator)]
    return [Relation(value, value, "<=")] if symbol.is_real and not value.is_real else []
