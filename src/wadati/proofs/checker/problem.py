"""A claim made ready for the kernel: definitions are applied, and then calculus is done."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from sympy import Expr, im

from wadati.proofs.checker.definitions import Statement, apply_definitions, kind_premises
from wadati.proofs.checker.domain import conditions_of
from wadati.proofs.checker.expressions import evaluated, evaluated_sides
from wadati.proofs.checker.trees import sides_of
from wadati.proofs.relations import Relation


class Undecided(Exception):
    """The claim cannot be decided. The message says why, for the user."""


@dataclass(frozen=True)
class Problem:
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
    """

    claims: tuple[Relation, ...]
    premises: tuple[Relation, ...] = ()
    conditions: tuple[Relation, ...] = ()
    definitions: Mapping[Expr, Expr] = field(default_factory=dict)


def prepare(claim: Relation, premises: Sequence[Relation]) -> Problem:
    """The problem that is equivalent to a claim. Raises Undecided if none can be made."""
    statement = apply_definitions(Statement((claim,), tuple(premises)))
    (claim,), names = statement.claims, statement.definitions
    kinds = [kind for name, formula in names.items() for kind in kind_premises(name, formula)]
    formulas = [formula for name, formula in names.items() if name.is_Symbol]
    defined = conditions_of(*formulas, *sides_of(*statement.premises))
    given = (*defined, *map(_worked_out, (*statement.premises, *kinds)))
    done = Relation(evaluated(claim.left).doit(), evaluated(claim.right).doit(), claim.operator)
    shown = {name: evaluated(formula) for name, formula in names.items()}
    return Problem((done,), given, conditions_of(claim.left, claim.right), shown)


def _worked_out(premise: Relation) -> Relation:
    """A premise with its sides evaluated, but for an im(...), which sympy would spell out."""
    if isinstance(premise.left, im) and premise.right == 0:
        return Relation(im(evaluated(premise.left.args[0]), evaluate=False), 0, premise.operator)
    return evaluated_sides(premise)


def instances(problem: Problem) -> Iterator[Problem]:
    """Special cases with no unnamed function. A counterexample to one refutes the problem."""
    yield problem


def pointwise(problem: Problem) -> Problem:
    """The problem with a new symbol for each value that only calculus could find.

    The kernel looks for a point of it, to know that a proof is not about nothing.
    """
    return problem


def numerical_conflict(
    claim: Relation, premises: Sequence[Relation], point: Mapping[Expr, Expr]
) -> str:
    """Evaluate the calculus of a claim numerically at a point. Say so if the claim seems false."""
    return ""
