"""``f = g + O(x^n)``, as equations between coefficients."""

from functools import partial

import sympy
from sympy import Expr, Symbol, oo

from wadati.proofs.checker.calculus.expansions import Expansion
from wadati.proofs.checker.calculus.facts import Facts
from wadati.proofs.checker.calculus.limits import from_series
from wadati.proofs.checker.calculus.obstacles import Undecided
from wadati.proofs.checker.calculus.removal import Removal
from wadati.proofs.checker.calculus.scales import compare
from wadati.proofs.checker.calculus.series import TooFewTerms
from wadati.proofs.checker.expressions import BigO, evaluated
from wadati.proofs.checker.trees import CALCULUS, replaced, sides_of
from wadati.proofs.relations import Relation

_LENGTHS = (2, 3, 4, 6, 9, 14, 22)
_MOST_SHOWN = 3
_FORM = "Add O(...) to one side of an equation, as in f = g + O(x^4), or O(1/x^2) for large x."


def approaches(order: Expr) -> list[tuple[Symbol, Expr]]:
    """The variables of O(...), and where each goes: x to 0, x - a to 0, or 1/x to 0."""
    small, large = [], []
    for factor in sympy.Mul.make_args(evaluated(order)):
        base, exponent = factor.as_base_exp()
        base = base.args[0] if isinstance(base, sympy.Abs) else base
        if base.is_Symbol:
            if exponent.is_negative:
                large.append((base, oo))
            else:
                small.append((base, sympy.S.Zero))
        elif base.is_Add and base.free_symbols and not exponent.is_negative:
            names = [one for one in base.args if one.is_Symbol and not (base - one).has(one)]
            if not names:
                return []
            small += [(one, one - base) for one in names]
    found = small or large
    # In O(sin(i)/v), it is not v that is large.
    calls = sympy.Tuple(*evaluated(order).atoms(sympy.Function) - evaluated(order).atoms(sympy.Abs))
    return found if calls.free_symbols <= {name for name, _ in found} else []


def coefficients(
    claim: Relation, removal: Removal, facts: Facts
) -> tuple[list[Relation], list[Relation], str]:
    """Equations that hold just if an approximation does, their conditions, and a remark."""
    gap, (order, *others), orders = _parts(claim)
    found = approaches(orders[0].args[0])
    if not found or not all(old.is_real for old, _ in found):
        raise Undecided(f"It is not clear which real variable is small in {orders[0]}. {_FORM}")
    removal.dependence.is_certain &= len(found) == 1
    claims, conditions = [], []
    for old, point in found:
        removal.dependence.check_constant(gap, old)
        sides = [-1] if point == oo else [1, -1]
        for side in [s for s in sides if not _is_excluded(old, point, s, facts)] or sides:
            x, value = removal.approaching(gap, old, point, side, facts)
            bounds = [evaluated(one, {old: x}) for one in (order, *others)]
            fixed = [one for one in value.conditions if x not in one.left.free_symbols]
            read = partial(_large_coefficients, value.formula, bounds)
            near = facts.given(*fixed)
            factors = from_series(read, value.conditions, (x, point, side), near, _LENGTHS)
            claims += [Relation(factor, 0) for factor in factors]
            conditions += fixed
    places = " and as ".join(f"{old} goes to {point}" for old, point in found)
    claims = list(dict.fromkeys(claims))
    listed = ", ".join(str(one.left) for one in claims[:_MOST_SHOWN])
    remark = (
        f"As {places}, the sides differ by terms above {orders[0]}, with coefficients {listed}."
    )
    return claims or [Relation(0, 0)], conditions, remark if claims else ""


def _is_excluded(variable: Symbol, point: Expr, side: int, facts: Facts) -> bool:
    return point != oo and facts.holds(Relation(side * (variable - point), 0, "<="))


def _parts(claim: Relation) -> tuple[Expr, list[Expr], list[Expr]]:
    """The difference of the sides, the size of each remainder, and each O, the right ones first."""
    orders = [one for side in (claim.right, claim.left) for one in sympy.ordered(side.atoms(BigO))]
    if claim.operator != "=":
        raise Undecided(_FORM)
    sizes, zero = [], dict.fromkeys(orders, sympy.S.Zero)
    for side in (claim.right, claim.left):
        for order in sympy.ordered(side.atoms(BigO)):
            sizes.append(_factor_of(side, order) * evaluated(order.args[0]))
    left, right = (replaced(side, zero) for side in sides_of(claim))
    return sympy.Add(left, sympy.Mul(-1, right, evaluate=False), evaluate=False), sizes, orders


def _factor_of(tree: Expr, order: Expr) -> Expr:
    """What multiplies an O that stands once in sums and products."""
    if tree == order:
        return sympy.S.One
    holders = [part for part in tree.args if part.has(order)]
    rest = [part for part in tree.args if not part.has(order)]
    if len(holders) != 1 or not (tree.is_Add or tree.is_Mul):
        raise Undecided(_FORM)
    if tree.is_Mul and sympy.Tuple(*rest).has(*CALCULUS):
        raise Undecided(_FORM)
    return _factor_of(holders[0], order) * (sympy.Mul(*map(evaluated, rest)) if tree.is_Mul else 1)


def _large_coefficients(gap: Expr, bounds: list[Expr], expansion: Expansion) -> list[Expr]:
    facts, sizes = expansion.facts, []
    for bound in bounds:
        if (size := expansion.arithmetic.leading(expansion.of(bound)).size) is None:
            raise Undecided("The remainder O(...) is multiplied by 0.")
        sizes.append(size)
    if any(compare(other, sizes[0], facts) > 0 for other in sizes[1:]):
        raise Undecided("One remainder O(...) is larger than the last. Keep only the largest.")
    series = expansion.of(gap)
    large = [factor for scale, factor in series.terms if compare(scale, sizes[0], facts) > 0]
    is_short = series.remainder is not None and compare(series.remainder, sizes[0], facts) > 0
    if is_short and not any(facts.holds(Relation(factor, 0, "!=")) for factor in large):
        raise TooFewTerms
    return large
