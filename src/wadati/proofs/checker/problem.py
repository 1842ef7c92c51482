"""A claim made ready for the kernel: definitions are applied, and then calculus is done."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import islice

import sympy
from sympy import Dummy, Expr, Integral, Symbol
from sympy.core.function import AppliedUndef

from wadati.proofs.checker.calculus.dependence import Dependence, with_definitions
from wadati.proofs.checker.calculus.examples import Examples, applied, examples
from wadati.proofs.checker.calculus.facts import Facts
from wadati.proofs.checker.calculus.monotony import holds_by_monotony
from wadati.proofs.checker.calculus.numerical import conflict
from wadati.proofs.checker.calculus.obstacles import NeedsCases, Undecided
from wadati.proofs.checker.calculus.quadrature import failures
from wadati.proofs.checker.calculus.reduction import facts_of, reduced, worked_out
from wadati.proofs.checker.calculus.removal import Removal, outer_conditions, outermost
from wadati.proofs.checker.definitions import PosedClaim, apply_definitions, kind_premises, operands
from wadati.proofs.checker.domain import conditions_of
from wadati.proofs.checker.expressions import evaluated, evaluated_sides
from wadati.proofs.checker.trees import CALCULUS, all_variables, replaced_sides, sides_of
from wadati.proofs.relations import Relation, symbols_of

__all__ = ["AlgebraProblem", "Undecided", "instances", "numerical_conflict", "pointwise", "prepare"]

_DEEPEST_CASES = 3
"""So many signs of parameters are taken case by case, one inside another."""
_MOST_EXAMPLES = 3


@dataclass(frozen=True)
class AlgebraProblem:
    """What is left of a claim for algebra to decide.

    Attributes
    ----------
    claims : tuple of Relation
        Where the premises and conditions hold, the claim is true just if all of these are. To
        algebra, an unnamed function, its derivative or an integral is one more unknown.
    premises : tuple of Relation
        The premises, with the conditions under which they are defined.
    conditions : tuple of Relation
        Where the claim is defined, with the innermost first.
    definitions : mapping
        What stands for each name or unnamed function that was removed. A counterexample shows it.
    remark : str
        What a user should know about the claims, if they are not proved.
    is_refutable : bool
        False if a counterexample to these claims might not be one to what was meant.
    cases : tuple of AlgebraProblem
        Special cases, in which a counterexample may be sought instead.
    source : PosedClaim, optional
        What was written, for examples of its unnamed functions.
    """

    claims: tuple[Relation, ...]
    premises: tuple[Relation, ...] = ()
    conditions: tuple[Relation, ...] = ()
    definitions: Mapping[Expr, Expr] = field(default_factory=dict)
    remark: str = ""
    is_refutable: bool = True
    cases: tuple["AlgebraProblem", ...] = ()
    source: PosedClaim | None = None


def prepare(claim: Relation, premises: Sequence[Relation]) -> AlgebraProblem:
    """The problem that is equivalent to a claim. Raises Undecided if none can be made."""
    return _in_case(
        with_definitions(PosedClaim((claim,), tuple(premises))), Facts(), _DEEPEST_CASES
    )


def _in_case(statement: PosedClaim, case: Facts, depth: int) -> AlgebraProblem:
    try:
        found = reduced(statement, case)
    except NeedsCases as question:
        written = sides_of(*statement.claims, *statement.premises).free_symbols
        if not depth or not question.value.free_symbols <= written or question.value.is_number:
            raise
        return _by_cases(statement, case, question, depth - 1)
    shown = {n: evaluated(f) for n, f in statement.definitions.items() if not f.has(*CALCULUS)}
    # A variable may have been given a value, which could not be used while it varied.
    later = PosedClaim((*found.claims, *found.conditions), found.premises, shown)
    if all_variables((*statement.claims, *statement.premises)):
        later = apply_definitions(later, of_functions=False)
    new = [(name, formula) for name, formula in later.definitions.items() if name not in shown]
    kinds = [one for name, formula in new for one in kind_premises(name, formula)]
    relations = [evaluated_sides(one) for one in later.claims] if new else list(later.claims)
    return AlgebraProblem(
        tuple(relations[: len(found.claims)]),
        tuple(map(worked_out, (*later.premises, *kinds))) if new else later.premises,
        tuple(relations[len(found.claims) :]),
        {name: evaluated(formula) for name, formula in later.definitions.items()},
        found.remark,
        found.is_certain,
        source=statement,
    )


def _by_cases(
    statement: PosedClaim, case: Facts, question: NeedsCases, depth: int
) -> AlgebraProblem:
    """The one case that is left when all others are proved, or else a problem with no proof."""
    facts, _ = facts_of(statement, Dependence(statement), case)
    facts = facts.given(*_plain_conditions(statement))
    for condition in conditions_of(question.value):  # The cases must leave out no point.
        if not facts.holds(condition):
            question = NeedsCases(condition.left, signed=False)
            break
    opposites = {">": "<=", "<": ">=", "=": "!="} if question.signed else {"!=": "=", "=": "!="}
    problems, remarks, choices = [], [], set()
    for operator, opposite in opposites.items():
        if facts.holds(Relation(question.value, 0, opposite)):
            continue
        chosen = Relation(question.value, 0, operator)
        choices |= {chosen, worked_out(chosen)}
        try:
            found = _in_case(_with_value(statement, chosen), case.given(chosen), depth)
            is_split = found.remark and not found.is_refutable
            problems.append(
                replace(found, remark=f"Where {chosen}: {found.remark}") if is_split else found
            )
        except Undecided as reason:
            remarks.append(f"Where {chosen}: {reason}")
    if not problems:
        raise Undecided(" ".join(remarks[:1]) or str(question))
    possible = [one for one in problems if not _is_empty(one)] or problems[:1]
    unproved = [one for one in possible if not _is_proved(one)]
    if not remarks and len(unproved) < 2:
        last = (unproved or possible)[0]
        # A condition of another case would not be listed, so it must follow from these.
        others = [(one, c) for one in possible if one is not last for c in one.conditions]
        if all(Facts((*one.premises, *last.conditions)).holds(c) for one, c in others):
            if unproved:
                return last
            # The premise of one case would hide side conditions such as a ≠ 0.
            shared = tuple(one for one in last.premises if one not in choices)
            return replace(last, claims=(Relation(0, 0),), premises=shared)
    unknown = Relation(Dummy("unsettled", real=True), 0)
    remark = next(iter([*remarks, *[one.remark for one in unproved if one.cases]]), str(question))
    return AlgebraProblem((unknown,), remark=remark, is_refutable=False, cases=tuple(unproved))


def _plain_conditions(statement: PosedClaim) -> list[Relation]:
    """Those conditions of the claims, inside calculus too, that hold no variable of it."""
    variables = all_variables(statement.claims)
    trees = (*sides_of(*statement.claims), *operands(replace(statement, premises=())))
    found = [one for tree in trees for one in outer_conditions(tree)]
    return [one for one in found if not variables & {*symbols_of(one)}]


def _with_value(statement: PosedClaim, chosen: Relation) -> PosedClaim:
    """In the case that a value is 0, the claims with one of its names solved for."""
    variables = all_variables((*statement.claims, *statement.premises))
    for name in symbols_of(chosen) if chosen.operator == "=" else ():
        slope = chosen.left.diff(name)
        if name not in variables and slope.is_Rational and slope != 0:
            value = sympy.expand(name - chosen.left / slope)
            if not value.free_symbols & variables:
                claims = [replaced_sides(one, {name: value}) for one in statement.claims]
                return replace(statement, claims=tuple(claims))
    return statement


def _is_empty(problem: AlgebraProblem) -> bool:
    """Whether a case has no point at which the claim is defined."""
    facts = Facts(problem.premises)
    return any(facts.holds(Relation(one.left, 0)) for one in problem.conditions)


def _is_proved(problem: AlgebraProblem) -> bool:
    given = (*problem.premises, *problem.conditions)
    return all(
        Facts(given).holds_at_length(one) or holds_by_monotony(one, given) for one in problem.claims
    )


def instances(problem: AlgebraProblem, *, quickly: bool = False) -> Iterator[AlgebraProblem]:
    """Special cases with no unnamed function. A counterexample to one refutes the problem.

    Each example needs all the calculus done again, so ``quickly`` tries only the first.
    """
    for case in problem.cases:
        yield from instances(case, quickly=quickly)
    if not problem.is_refutable:
        return
    parts = sides_of(*problem.claims, *problem.premises, *problem.conditions)
    source = problem.source
    if source is not None and sides_of(*source.claims, *source.premises).has(AppliedUndef):
        tried = islice(examples(source), 1 if quickly else None)
        found = (_with_examples(source, chosen) for chosen in tried)
        for one in islice(filter(None, found), _MOST_EXAMPLES):
            yield from instances(one)
    elif parts.has(Integral):
        given = (*problem.premises, *problem.conditions)
        for claim, point in failures(problem.claims, given):
            place = tuple(Relation(name, value) for name, value in point.items())
            yield AlgebraProblem((claim,), place, (), problem.definitions)
    elif not parts.has(AppliedUndef):
        yield problem


def _with_examples(statement: PosedClaim, chosen: Examples) -> AlgebraProblem | None:
    """The problem for examples that meet each premise at every argument, if these do."""
    calls = {one: sympy.Tuple(*sides_of(one).atoms(AppliedUndef)) for one in statement.premises}
    general = [one for one, found in calls.items() if found.free_symbols]
    claims = tuple(applied(one, chosen) for one in statement.claims)
    others = tuple(applied(one, chosen) for one in statement.premises if one not in general)
    names = {
        name: applied(Relation(formula, 0), chosen).left
        for name, formula in statement.definitions.items()
    }
    arguments = sympy.Tuple(*calls.values()).free_symbols
    parameters = [one for one in symbols_of(*general) if one not in arguments and one.is_real]
    # u(z) > p may hold for every z only if p is small.
    small = tuple(Relation(one**2, sympy.Rational(1, 4), "<") for one in parameters)
    for extra in dict.fromkeys(Facts(one, is_hurried=True) for one in ((), small)):
        with suppress(Undecided):
            special = PosedClaim(claims, others, names)
            facts, _ = facts_of(special, Dependence(special), extra)
            if all(_is_met(applied(one, chosen), special, facts) for one in general):
                found = _in_case(special, extra, _DEEPEST_CASES)
                return _showing(found, chosen)
    return None


def _is_met(premise: Relation, statement: PosedClaim, facts: Facts) -> bool:
    removal = Removal(Dependence(statement))
    left, right = (removal.finite(side, facts) for side in sides_of(premise))
    met = Relation(left.formula, right.formula, premise.operator)
    return all(map(facts.holds, (*left.conditions, *right.conditions, met)))


def _showing(problem: AlgebraProblem, chosen: Examples) -> AlgebraProblem:
    plain = {one: Symbol(one.name) for call in chosen for one in call.args}
    shown = {call.xreplace(plain): formula.xreplace(plain) for call, formula in chosen.items()}
    cases = tuple(_showing(case, chosen) for case in problem.cases)
    return replace(problem, definitions={**problem.definitions, **shown}, cases=cases)


def pointwise(problem: AlgebraProblem) -> AlgebraProblem:
    """The problem with a new symbol for each value that only calculus could find.

    The kernel looks for a point of it, to know that a proof is not about nothing.
    """
    groups = (problem.claims, problem.premises, problem.conditions)
    parts = outermost(
        sides_of(*[one for group in groups for one in group]), (AppliedUndef, Integral)
    )
    if not parts:
        return problem
    names = {part: Dummy(str(part), **_kind(part)) for part in parts}
    claims, premises, conditions = (
        tuple(worked_out(replaced_sides(one, names)) for one in group) for group in groups
    )
    return AlgebraProblem(claims, premises, conditions, remark=problem.remark)


def _kind(part: Expr) -> dict[str, bool]:
    if part.is_positive:
        return {"positive": True}
    return {"real": True} if part.is_real or not part.has(sympy.I) else {}


def numerical_conflict(
    claim: Relation, premises: Sequence[Relation], point: Mapping[Expr, Expr]
) -> str:
    """Evaluate the calculus of a claim numerically at a point. Say so if the claim seems false."""
    if not sides_of(claim, *premises).has(*CALCULUS):
        return ""
    statement = with_definitions(PosedClaim((claim,), tuple(premises)))
    (claim,), dependence = statement.claims, Dependence(statement)
    names = sides_of(claim).free_symbols
    if not sides_of(claim).has(*CALCULUS) or any(
        names & dependence.tied(variable) for variable in all_variables([claim])
    ):
        return ""
    if sides_of(claim).has(AppliedUndef):
        if sides_of(*statement.premises).has(AppliedUndef):
            return ""
        claim = applied(claim, next(examples(statement), {}))
    values = dict(point)
    for one in statement.premises:
        if one.operator == "=" and one.left.is_Symbol and one.right.free_symbols <= {*values}:
            values.setdefault(one.left, one.right.xreplace(values))
    return conflict(claim, values)
