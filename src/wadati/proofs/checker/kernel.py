"""The one place where a verdict is given."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sympy import Expr

from wadati.proofs.checker.algebra import proves
from wadati.proofs.checker.counterexamples import search
from wadati.proofs.checker.problem import Undecided, prepare
from wadati.proofs.derivation import Verdict
from wadati.proofs.relations import Relation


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
    try:
        problem = prepare(claim, premises)
    except Undecided as reason:
        return Decision("undecided", message=str(reason))
    for one in problem.claims:
        if (point := search(one, problem.premises, 40).counterexample) is not None:
            return Decision("refuted", counterexample={str(k): v for k, v in point.items()})
    if all(proves(one, problem.premises) for one in problem.claims):
        return Decision("proved", problem.conditions)
    return Decision("undecided")
