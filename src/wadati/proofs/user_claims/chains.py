"""What a chain such as a = b < c says about members that are not neighbours."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import sympy
from sympy import Expr

from wadati.proofs.checker.domain import conditions_of
from wadati.proofs.checker.kernel import decide
from wadati.proofs.checker.trees import CALCULUS
from wadati.proofs.relations import Relation


def implied_operator(operators: Sequence[str]) -> str | None:
    """How the ends of a chain compare, or None if its links do not say, as in a < b > c."""
    others = [operator for operator in operators if operator != "="]
    if len(others) <= 1:
        return others[0] if others else "="
    for strict in "<>":
        if set(others) <= {strict, strict + "="}:
            return strict if strict in others else strict + "="
    return None


def distant_pairs(links: Sequence[Relation]) -> Iterator[tuple[int, int, Relation]]:
    """Each relation that spans several links, after the indices of its first and last link."""
    for first, last in combinations(range(len(links)), 2):
        if operator := implied_operator([link.operator for link in links[first : last + 1]]):
            yield first, last, Relation(links[first].left, links[last].right, operator)


def has_gap(
    pair: Relation,
    between: Sequence[Expr],
    conditions: Sequence[Relation],
    premises: Sequence[Relation],
) -> bool:
    """Whether links that are proved under ``conditions`` may leave part of a pair unproved.

    They say nothing where a member ``between`` is undefined, though the pair is defined.
    """
    own = conditions_of(pair.left, pair.right)
    is_algebra = not sympy.Tuple(*between).has(*CALCULUS)
    if is_algebra and set(conditions_of(*between)) <= set(own):
        return False
    return any(decide(one, [*premises, *own]).status != "proved" for one in conditions)
