"""Prove a relation case by case. Failing to do so says nothing about its truth."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, reduce
from operator import add, mul
from typing import TypeVar

import sympy
from flint import fmpq
from sympy import Expr

from wadati.proofs.checker.algebra.case import Case, Empty, FinerStep, Split
from wadati.proofs.checker.algebra.elimination import eliminated
from wadati.proofs.checker.algebra.goals import is_shown
from wadati.proofs.checker.algebra.ratios import OutOfReach, PolyRatio
from wadati.proofs.checker.algebra.statements import NIL, NOT_0, Effort, Sign
from wadati.proofs.checker.algebra.translation import SIGNS_OF, translate
from wadati.proofs.checker.expressions import evaluated_sides
from wadati.proofs.relations import Relation

_MOST_CASES = 400
_MOST_RESTARTS = 40
_UNDEFINED = (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo)

Outcome = TypeVar("Outcome")


def proves(relation: Relation, premises: Sequence[Relation] = (), *, quickly: bool = False) -> bool:
    """Whether a relation is shown to hold wherever the premises do and its sides are defined.

    An inequality holds only where both its sides are real. With ``quickly``, z3 gives up sooner.
    """
    usable = (evaluated_sides(one) for one in premises)
    given = tuple(dict.fromkeys(one for one in usable if _is_finite(one)))
    return _proves(evaluated_sides(relation), given, quickly)


def _is_finite(relation: Relation) -> bool:
    """Infinity may be the end of an integral or the point of a limit, and nothing else."""
    pending = [relation.left, relation.right]
    while pending:
        if (part := pending.pop()) in _UNDEFINED:
            return False
        pending += () if isinstance(part, sympy.Integral | sympy.Limit | sympy.Sum) else part.args
    return True


@lru_cache(maxsize=4096)
def _proves(relation: Relation, premises: tuple[Relation, ...], quickly: bool) -> bool:
    if not _is_finite(relation):
        return False
    if relation.operator == "=" and _is_formally_zero(relation.left - relation.right):
        return True
    simpler = eliminated(relation, premises, lambda one, given: _holds(one, given, Effort.GLANCE))
    forms = [one for one in dict.fromkeys([simpler, (relation, premises)]) if _is_finite(one[0])]
    if relation.operator == "=" and _is_formally_zero(forms[0][0].left - forms[0][0].right):
        return True
    if relation.operator == "=" and _has_equal_parts(relation.left, relation.right, premises):
        return True
    efforts = [Effort.GLANCE] if quickly else [Effort.GLANCE, Effort.SEARCH]
    return any(_holds(*form, effort) for effort in efforts for form in forms)


def _has_equal_parts(left: Expr, right: Expr, premises: tuple[Relation, ...]) -> bool:
    """Whether the sides are one function, or one power, of values that are shown to be equal."""
    is_plain = (left.is_Pow or left.is_Function) and all(isinstance(a, Expr) for a in left.args)
    if not is_plain or left.func != right.func or len(left.args) != len(right.args):
        return False
    pairs = zip(left.args, right.args, strict=True)
    return all(_proves(Relation(one, other), premises, True) for one, other in pairs)


def _is_formally_zero(value: Expr) -> bool:
    """Whether + and × alone make it 0. This is true for complex values too, and is quick."""
    case, known = Case({}), {}

    def ratio(part: Expr) -> PolyRatio:
        if part.is_Rational:
            return PolyRatio.of(fmpq(part.p, part.q))
        if part not in known:
            if part.is_Add or part.is_Mul:
                known[part] = reduce(add if part.is_Add else mul, map(ratio, part.args))
            elif part.is_Pow and part.exp.is_Integer:
                base = case.inverse(ratio(part.base)) if part.exp < 0 else ratio(part.base)
                known[part] = base ** abs(int(part.exp))
            else:
                known[part] = case.unknown(part)
                if part is sympy.I:
                    case.reduce_power(known[part], 2, PolyRatio.of(-1))
        return known[part]

    with suppress(OutOfReach, Empty):
        return case.reduced(ratio(value)).is_zero
    return False


def requirements(case: Case, relation: Relation) -> list[list[Sign]]:
    """A relation is true just if one statement of each list is."""
    left, right = translate(case, relation.left), translate(case, relation.right)
    real, imag = case.reduced(left.real - right.real), case.reduced(left.imag - right.imag)
    signs = SIGNS_OF[relation.operator]
    if signs == NOT_0:
        return [[Sign(real, NOT_0)] if imag.is_zero else [Sign(real, NOT_0), Sign(imag, NOT_0)]]
    must_vanish = [imag] if signs == NIL else [left.imag, right.imag]
    return [[Sign(part, NIL)] for part in must_vanish if not part.is_zero] + [[Sign(real, signs)]]


def _holds(relation: Relation, premises: Sequence[Relation], effort: Effort) -> bool:
    def attempt(case: Case) -> bool:
        return all(is_shown(case, options, effort) for options in requirements(case, relation))

    with suppress(OutOfReach):
        return all(in_every_case(premises, attempt))
    return False


def in_every_case(
    premises: Sequence[Relation], work: Callable[[Case], Outcome]
) -> Iterator[Outcome]:
    """What ``work`` gives in cases that together hold every point that meets the premises."""
    # The plainest come first, so that their signs are known when the others need them.
    ordered = sorted(
        filter(_is_finite, premises),
        key=lambda one: _difficulty(one.left) + _difficulty(one.right),
    )
    pending, cases, restarts = [Case({})], 0, 0
    while pending:
        case, cases = pending.pop(), cases + 1
        if cases > _MOST_CASES or restarts > _MOST_RESTARTS:
            raise OutOfReach
        try:
            for premise in ordered:
                _assume(case, premise)
            yield work(case)
        except Empty:
            continue
        except Split as split:
            pending += [case.branch(option) for option in reversed(split.options)]
        except FinerStep as finer:
            pending, restarts = [Case(finer.steps)], restarts + 1


def _difficulty(value: Expr) -> int:
    roots = [part for part in value.atoms(sympy.Pow) if not part.exp.is_Integer]
    return len(roots) + len(value.atoms(sympy.Function))


def _assume(case: Case, premise: Relation) -> None:
    if premise in case.premises:
        return
    with suppress(OutOfReach):  # To leave out a premise can only lose a proof.
        for options in requirements(case, premise):
            if not any(case.plain_signs(one.value) & one.signs for one in options):
                raise Empty
            case.assume(*options)
    case.premises.add(premise)
