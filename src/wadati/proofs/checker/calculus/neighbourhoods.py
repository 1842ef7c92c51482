"""What a derivative needs to be true near a point, and not only at it."""

import random
from contextlib import suppress
from dataclasses import replace

import sympy
from sympy import Derivative, Integral, Symbol
from sympy.core.function import AppliedUndef

from wadati.proofs.checker.calculus.facts import Facts
from wadati.proofs.checker.calculus.obstacles import Undecided
from wadati.proofs.checker.calculus.smoothness import regular_where
from wadati.proofs.checker.trees import sides_of
from wadati.proofs.relations import Relation, symbols_of

_THINNESS_SAMPLES = 24


def nearby(facts: Facts, varying: list[Symbol]) -> Facts:
    """The facts that still hold when some names change a little."""

    def is_kept(relation: Relation, own: frozenset[Symbol] = frozenset()) -> bool:
        moved = [one for one in symbols_of(relation) if one in varying and one not in own]
        if not moved or relation.operator not in ("<", ">", "!="):
            return not moved
        with suppress(Undecided):
            sides = sides_of(relation)
            needed = [c for side in sides for one in moved for c in regular_where(side, one, facts)]
            is_real = relation.operator == "!=" or all(map(facts.is_real, sides))
            return is_real and all(map(facts.holds, needed))
        return False

    laws = tuple(law for law in facts.laws if is_kept(law.relation, law.variables))
    return replace(facts, relations=tuple(filter(is_kept, facts.relations)), laws=laws)


def check_thin(kink: Relation, part: Derivative) -> None:
    """A side condition may leave out single points, but not an interval, as |x| + x ≠ 0 does."""
    if kink.left.has(AppliedUndef, Integral) or kink.left.is_rational_function():
        return
    draw = random.Random(0)
    for _ in range(_THINNESS_SAMPLES):
        point = {}
        for name in symbols_of(kink):
            value = sympy.Rational(draw.randint(1, 4000), 1009)
            is_negative = name.is_negative or (not name.is_nonnegative and draw.random() < 0.5)
            value *= -1 if is_negative else 1
            point[name] = value if name.is_real else value + sympy.I * draw.randint(1, 9) / 7
        if kink.left.evalf(15, subs=point, chop=True) == 0:
            raise Undecided(
                f"The derivative of {part.expr} was found only where {kink}. Add an assumption "
                "that keeps to one smooth piece of it."
            )
