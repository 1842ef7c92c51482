"""The one place where a verdict is given.

- ``refuted``: at one exact point, the premises hold, the claim is defined, and it is false.
- ``proved``: no such point was found, there is a point where the premises hold and the claim is
  defined, the prover shows it at every such point, and numbers raise no doubt.
- ``undecided``: anything else.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import chain

import sympy
from sympy import Expr, Symbol

from wadati.proofs.checker import explanations
from wadati.proofs.checker.algebra import proves
from wadati.proofs.checker.balls import Point, holds, holds_by_balls
from wadati.proofs.checker.calculus.monotony import holds_by_monotony
from wadati.proofs.checker.counterexamples import sample_points, solved_points, usual_value
from wadati.proofs.checker.expressions import evaluated
from wadati.proofs.checker.problem import (
    AlgebraProblem,
    Undecided,
    instances,
    numerical_conflict,
    pointwise,
    prepare,
)
from wadati.proofs.checker.trees import CALCULUS, sides_of
from wadati.proofs.derivation import Verdict
from wadati.proofs.relations import Relation, symbols_of

_POINTS_BEFORE_A_PROOF = 12
_POINTS_AFTER_NO_PROOF = 120
_POINTS_FOR_CALCULUS = 3


@dataclass(frozen=True)
class Decision:
    """A verdict, with its side conditions or its counterexample, and a sentence for the user."""

    status: Verdict
    conditions: tuple[Relation, ...] = ()
    counterexample: Mapping[str, Expr] | None = None
    message: str = ""


def decide(
    claim: Relation, premises: Sequence[Relation] = (), lemmas: Sequence[Relation] = ()
) -> Decision:
    """Prove or refute a claim under premises.

    ``lemmas`` are claims already proved under these premises, as they were written. Each is used
    only where it is defined.
    """
    if any(side.has(sympy.Float) for one in (claim, *premises) for side in (one.left, one.right)):
        return Decision("undecided", message="It holds a float. Give exact numbers.")
    try:
        problem = _with_cancelled_names(prepare(claim, premises), claim, *premises)
    except Undecided as reason:
        return Decision("undecided", message=str(reason))

    if refutation := _refutation(problem, _first_points, holds_by_balls, quickly=True):
        return refutation
    if not (witnesses := _witnesses(pointwise(problem))):
        return Decision("undecided", message=explanations.why_no_point(pointwise(problem)))
    if _is_worth_searching(problem) and (
        refutation := _refutation(problem, _many_points, holds_by_balls)
    ):
        return refutation
    if not _is_proved(problem, premises, lemmas):
        why = "" if problem.cases else explanations.why_no_verdict(problem, witnesses)
        unsettled = Decision("undecided", message=f"{why} {problem.remark}".strip())
        return _refutation(problem, _further_points, holds) or unsettled
    for point in witnesses[:_POINTS_FOR_CALCULUS]:
        if doubt := _doubt(claim, premises, point, problem):
            return Decision("undecided", message=f"A proof and the numbers conflict. {doubt}")
    return Decision("proved", explanations.side_conditions(problem))


def _with_cancelled_names(problem: AlgebraProblem, *written: Relation) -> AlgebraProblem:
    """A name that cancels, as in y - y, may have any value, but a counterexample gives it one."""
    if sides_of(*written).has(*CALCULUS):
        return problem
    known = {*_symbols(problem), *problem.definitions}
    free = {s: usual_value(s) for s in symbols_of(*written) if s not in known}
    return replace(problem, definitions={**problem.definitions, **free})


def _domain(problem: AlgebraProblem) -> tuple[Relation, ...]:
    """What holds just where the premises do and the claim is defined."""
    return (*problem.premises, *problem.conditions)


def _symbols(problem: AlgebraProblem) -> tuple[Symbol, ...]:
    defined = [Relation(value, 0) for name, value in problem.definitions.items() if name.is_Symbol]
    return symbols_of(*problem.claims, *_domain(problem), *defined)


def _first_points(problem: AlgebraProblem) -> list[Point]:
    return sample_points(_domain(problem), _symbols(problem), _POINTS_BEFORE_A_PROOF)


def _is_worth_searching(problem: AlgebraProblem) -> bool:
    """Many points cost less than a long attempt at a proof, unless each must meet an equation."""
    if any(premise.operator == "=" for premise in problem.premises):
        return False
    return not all(proves(claim, _domain(problem), quickly=True) for claim in problem.claims)


def _many_points(problem: AlgebraProblem) -> list[Point]:
    sides = sympy.Tuple(*(side for one in problem.claims for side in (one.left, one.right)))
    numbers = frozenset(sides.atoms(sympy.Rational))
    return sample_points(_domain(problem), _symbols(problem), _POINTS_AFTER_NO_PROOF, numbers)


def _further_points(problem: AlgebraProblem) -> Iterator[Point]:
    """Exact work is slow, so it is kept for a few points, those that fail, and z3's."""
    domain, symbols = _domain(problem), _symbols(problem)
    points = _many_points(problem)
    yield from points[:_POINTS_BEFORE_A_PROOF]
    yield from (p for p in points if any(holds_by_balls(one, p) is False for one in problem.claims))
    yield from chain.from_iterable(solved_points(domain, symbols, one) for one in problem.claims)


def _witnesses(problem: AlgebraProblem) -> list[Point]:
    """Points that show that a proof would not be about nothing."""
    if points := _first_points(problem):
        return points
    solved = next(solved_points(_domain(problem), _symbols(problem)), None)
    return [] if solved is None else [solved]


def _refutation(
    problem: AlgebraProblem,
    points_of: Callable[[AlgebraProblem], Iterator[Point] | list[Point]],
    truth: Callable[[Relation, Point], bool | None],
    quickly: bool = False,
) -> Decision | None:
    for instance in instances(problem, quickly=quickly):
        for point in points_of(instance):
            for claim in instance.claims:
                if truth(claim, point) is False:
                    values = {str(name): value for name, value in _whole(point, instance).items()}
                    message = explanations.failure(claim, point, values, instance.remark)
                    return Decision("refuted", counterexample=values, message=message)
    return None


def _whole(point: Point, problem: AlgebraProblem) -> Point:
    """A point with the values of the defined names, and the formulas of example functions."""
    defined = problem.definitions.items()
    return {**point, **{name: evaluated(f, point) if name.is_Symbol else f for name, f in defined}}


def _is_proved(
    problem: AlgebraProblem, premises: Sequence[Relation], lemmas: Sequence[Relation]
) -> bool:
    def follows(given: AlgebraProblem, quickly: bool) -> bool:
        return all(proves(claim, _domain(given), quickly=quickly) for claim in given.claims)

    if follows(problem, quickly=True):
        return True
    helped = replace(problem, premises=(*problem.premises, *_usable(lemmas, premises, problem)))
    if helped != problem and follows(helped, quickly=True):
        return True
    if follows(problem, quickly=False) or (helped != problem and follows(helped, quickly=False)):
        return True
    given = _domain(helped)
    return all(proves(one, given) or holds_by_monotony(one, given) for one in problem.claims)


def _usable(
    lemmas: Sequence[Relation], premises: Sequence[Relation], problem: AlgebraProblem
) -> Iterator[Relation]:
    """What the lemmas say, of those that are defined wherever the claim is."""
    for lemma in lemmas:
        try:
            earlier = prepare(lemma, premises)
        except Undecided:
            continue
        needed = [one for one in _domain(earlier) if one not in _domain(problem)]
        if all(proves(one, _domain(problem), quickly=True) for one in needed):
            yield from earlier.claims


def _doubt(
    claim: Relation, premises: Sequence[Relation], point: Point, problem: AlgebraProblem
) -> str:
    """Evaluate the claim as it was written, with none of the rewriting that led to its proof."""
    values = {name: value for name, value in _whole(point, problem).items() if name.is_Symbol}
    if holds_by_balls(claim, values) is False:
        return explanations.failure(claim, values, values)
    return numerical_conflict(claim, premises, point)
