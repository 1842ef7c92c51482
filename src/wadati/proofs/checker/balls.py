"""Whether a relation holds at a point, for certain.

Two sides differ if their balls do not meet. Balls cannot show that two sides are equal: the prover
does that.
"""

import operator

from wadati.proofs.checker.algebra import proves
from wadati.proofs.checker.enclosures import FIRST_BITS, Point, ball
from wadati.proofs.checker.expressions import evaluated_sides
from wadati.proofs.relations import Relation, negated

__all__ = ["Point", "ball", "holds", "holds_by_balls"]

_MORE_BITS = (1024, 8192)
"""The last tells apart sides that agree to 2,400 digits."""
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def holds_by_balls(relation: Relation, point: Point, bits: int = FIRST_BITS) -> bool | None:
    """The truth of a relation, or None if balls cannot tell, as when it compares complex values."""
    left, right = (ball(side, point, bits) for side in (relation.left, relation.right))
    if left is None or right is None:
        return None
    if relation.operator in ("=", "!="):
        if left.is_exact() and right.is_exact():
            return (left == right) == (relation.operator == "=")
        return None if left.overlaps(right) else relation.operator == "!="
    if not (left.imag.is_zero() and right.imag.is_zero()):
        return None
    if _COMPARISONS[relation.operator](left.real, right.real):
        return True
    return False if _COMPARISONS[negated(relation).operator](left.real, right.real) else None


def holds(relation: Relation, point: Point) -> bool | None:
    """The truth of a relation at a point where it is defined, or None if that cannot be settled."""
    if (truth := holds_by_balls(relation, point)) is not None:
        return truth
    exact = evaluated_sides(relation, point)
    for bits in (FIRST_BITS, *_MORE_BITS):
        if (truth := holds_by_balls(exact, {}, bits)) is not None:
            return truth
        if bits == FIRST_BITS:
            if proves(exact, quickly=True) and _is_defined(exact):
                return True
            if proves(negated(exact), quickly=True) and _is_defined(exact):
                return False
    return None


def _is_defined(relation: Relation) -> bool:
    """Whether both sides have a value. Of sides that have none, anything can be proved."""
    return all(ball(side, {}) is not None for side in (relation.left, relation.right))
