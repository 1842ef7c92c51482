"""A statement with calculus, reduced to one without."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import sympy
from sympy import Dummy, Expr, Integral, Symbol, im, oo

from wadati.proofs.checker.calculus.approximations import coefficients
from wadati.proofs.checker.calculus.dependence import Dependence
from wadati.proofs.checker.calculus.facts import NOT_FINITE, Facts
from wadati.proofs.checker.calculus.integrals import Diverges
from wadati.proofs.checker.calculus.laws import laws_of
from wadati.proofs.checker.calculus.monotony import is_monotone
from wadati.proofs.checker.calculus.obstacles import Undecided
from wadati.proofs.checker.calculus.quadrature import enclosure
from wadati.proofs.checker.calculus.removal import Removal, Value, outer_conditions, outermost
from wadati.proofs.checker.calculus.unknown_integrals import comparisons
from wadati.proofs.checker.definitions import PosedClaim, kind_premises
from wadati.proofs.checker.domain import conditions_of
from wadati.proofs.checker.expressions import BigO, evaluated, evaluated_sides
from wadati.proofs.checker.trees import CALCULUS, sides_of
from wadati.proofs.relations import Relation, symbols_of


@dataclass(frozen=True)
class Reduced:
    """Claims, premises and conditions for algebra.

    ``is_certain`` is false if a premise was left out, or could be read in another way. A
    counterexample might then break it.
    """

    claims: tuple[Relation, ...]
    premises: tuple[Relation, ...]
    conditions: tuple[Relation, ...]
    remark: str = ""
    is_certain: bool = True


def worked_out(premise: Relation) -> Relation:
    """A premise with its sides evaluated, but for an im(...), which sympy would spell out."""
    if isinstance(premise.left, im) and premise.right == 0:
        return Relation(im(evaluated(premise.left.args[0]), evaluate=False), 0, premise.operator)
    return evaluated_sides(premise)


def reduced(statement: PosedClaim, case: Facts) -> Reduced:
    """Do the calculus of a statement whose definitions are applied, in one case of its names."""
    (claim,), dependence = statement.claims, Dependence(statement)
    facts, is_whole = facts_of(statement, dependence, case)
    outer = [one for side in sides_of(claim) for one in outer_conditions(side)]
    removal, here = Removal(dependence, claim), facts.given(*outer)
    if sides_of(claim).has(BigO):
        here = facts.given(*[one for one in outer if not _holds_small(one, claim)])
        claims, conditions, remark = coefficients(claim, replace(removal, claim=None), here)
    else:
        one, conditions, remark = _compared(claim, removal, here)
        claims = [one]
    here = facts.given(*conditions)
    known = [fact for one in claims for fact in _consequences(one, here)]
    premises = (*facts.with_laws(*claims, *conditions, *known), *known)
    conditions = _named(conditions, symbols_of(*claims, *premises))
    is_certain = is_whole and dependence.is_certain
    return Reduced(tuple(claims), premises, tuple(dict.fromkeys(conditions)), remark, is_certain)


def _holds_small(condition: Relation, claim: Relation) -> bool:
    return bool(
        condition.left.free_symbols & sympy.Tuple(*sides_of(claim).atoms(BigO)).free_symbols
    )


def facts_of(statement: PosedClaim, dependence: Dependence, case: Facts) -> tuple[Facts, bool]:
    """The premises as facts, and whether they all could be used."""
    used, names = sides_of(*statement.claims, *statement.premises), statement.definitions
    # A definition by calculus that nothing uses is not worth its time.
    names = {
        name: formula
        for name, formula in names.items()
        if name.is_Symbol and (used.has(formula) or not formula.has(*CALCULUS))
    }
    kinds = [one for name, formula in names.items() for one in kind_premises(name, formula)]
    premises = [one for one in (*statement.premises, *kinds) if not _is_bound_by_infinity(one)]
    plain = [one for one in premises if not sides_of(one).has(*CALCULUS)]
    defined = conditions_of(
        *[one for one in names.values() if not one.has(*CALCULUS)], *sides_of(*plain)
    )
    facts, is_whole = (
        replace(case, relations=(*defined, *map(worked_out, plain), *case.relations)),
        True,
    )
    for premise in [one for one in premises if one not in plain]:
        is_kind = premise in kinds and premise.operator == "="
        trees = (premise.left.args[0], premise.right) if is_kind else sides_of(premise)
        try:
            left, right = (Removal(dependence).finite(tree, facts) for tree in trees)
        except Undecided:
            is_whole &= is_kind  # The claim holds that formula too, and will say what is wrong.
            continue
        if not is_kind:
            done = Relation(left.formula, right.formula, premise.operator)
            conditions, kinks = (*left.conditions, *right.conditions), (*left.kinks, *right.kinks)
            # A premise on the derivative of x|x| does not say that x is not 0.
            others = [one for one in conditions if one not in kinks]
            if all(map(facts.given(*others, *conditions_of(*sides_of(done))).holds, kinks)):
                facts = facts.given(*conditions, done)
            else:
                is_whole = False
        elif not facts.is_real(left.formula):
            facts = facts.given(Relation(im(left.formula, evaluate=False), 0))
    local = (*case.relations, *map(worked_out, dependence.equations))
    laws = laws_of(facts, dependence.variables, statement.claims[0], local)
    return replace(facts, laws=laws), is_whole


def _is_bound_by_infinity(premise: Relation) -> bool:
    """Whether a premise such as x < oo says nothing."""
    low, high = sides_of(premise)[:: -1 if premise.operator[0] == ">" else 1]
    if premise.operator[0] not in "<>" or not sides_of(premise).has(oo, -oo):
        return False
    low, high = evaluated(low), evaluated(high)
    return bool((high == oo and low.is_real) or (low == -oo and high.is_real))


def _compared(
    claim: Relation, removal: Removal, facts: Facts
) -> tuple[Relation, list[Relation], str]:
    """The claim between the values of its sides, its conditions, and a remark on them."""
    left, right = (
        _side(side, other, removal, facts)
        for side, other in ((claim.left, claim.right), (claim.right, claim.left))
    )
    conditions = [*left.conditions, *right.conditions]
    kinks = [*left.kinks, *right.kinks]
    if claim.operator in ("<", ">", "!="):
        # An equation extends to a kink at which the derivative exists. A strict inequality may not.
        outer = facts.given(*[one for one in conditions if one not in kinks])
        for kink in [one for one in kinks if not outer.holds(one)]:
            raise Undecided(f"The derivative was found only where {kink}. Assume that.")
    values = (left.formula, right.formula)
    if not {*values} & {oo, -oo}:
        return Relation(*values, claim.operator), conditions, ""
    finite = [value for value in values if value not in (oo, -oo)]
    if sympy.Tuple(*finite).has(*NOT_FINITE) or not all(map(facts.is_real, finite)):
        raise Undecided(f"The sides are {values[0]} and {values[1]}, which cannot be compared.")
    ranks = [sympy.sign(value) if value in (oo, -oo) else 0 for value in values]
    remark = f"The sides are {values[0]} and {values[1]}."
    return Relation(ranks[0], ranks[1], claim.operator), conditions, remark


def _side(side: Expr, other: Expr, removal: Removal, facts: Facts) -> Value:
    try:
        return removal.of(side, facts)
    except Diverges as error:
        is_said = not other.has(*CALCULUS) and evaluated(other) in (oo, -oo)
        is_single = isinstance(side, Integral) and len(side.limits) == 1
        is_own = is_single and not sympy.Tuple(*side.args).has(Integral)
        if is_said and is_own and error.value in (oo, -oo):
            return Value(error.value, error.conditions)
        raise


def _consequences(claim: Relation, facts: Facts) -> Iterator[Relation]:
    """What calculus knows about the integrals and unnamed functions that are left in a claim."""
    wholes = outermost(sides_of(claim), (Integral,))
    for whole in wholes:
        if facts.is_real(whole):
            yield Relation(im(whole, evaluate=False), 0)
            if not whole.free_symbols and (bounds := enclosure(whole)):
                yield from (Relation(bounds[0], whole, "<="), Relation(whole, bounds[1], "<="))
    if wholes and not facts.holds(claim):
        yield from comparisons(claim, facts)
    if facts.laws and not facts.holds(claim) and is_monotone(claim, facts):
        yield claim


def _named(conditions: Sequence[Relation], taken: Sequence[Symbol]) -> list[Relation]:
    """Conditions all along an interval, with one plain name for the variable that runs along it."""
    bound = [one for one in symbols_of(*conditions) if isinstance(one, Dummy) and one not in taken]
    if not bound:
        return list(conditions)
    name, names = bound[0].name, {str(one) for one in (*taken, *symbols_of(*conditions))}
    while name in names:
        name += "_"
    return [
        evaluated_sides(one, dict.fromkeys(bound, Symbol(name, real=True))) for one in conditions
    ]
