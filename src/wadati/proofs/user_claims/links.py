"""The work on one link of a derivation, which is done in a worker.

Formulas travel there as text, since pickling would evaluate a tree and lose its divisions.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from wadati.errors import InputError
from wadati.proofs.checker.builder import ProofBuilder
from wadati.proofs.checker.kernel import Decision, decide
from wadati.proofs.checker.trees import sides_of
from wadati.proofs.derivation import Step
from wadati.proofs.readers.lines import Given
from wadati.proofs.readers.premises import Premises
from wadati.proofs.relations import Relation, long_numbers
from wadati.proofs.user_claims.chains import has_gap


class Claim(NamedTuple):
    """Two formulas and a relation, with all that is needed to read them."""

    left: str
    operator: str
    right: str
    given: tuple[Given, ...]
    euler_number: bool

    @property
    def statement(self) -> str:
        return f"{self.left} {self.operator} {self.right}"


@lru_cache(maxsize=256)
def _read(claim: Claim) -> tuple[Relation, list[Relation]]:
    premises = Premises(claim.given, claim.euler_number)
    return premises.claim(claim.left, claim.operator, claim.right), premises.relations


def read_premises(proof: ProofBuilder, given: tuple[Given, ...], euler_number: bool) -> None:
    """Say in the message how premises were read, a sentence to a line, or raise an InputError."""
    proof.update(message="\n".join(Premises(given, euler_number).reader.names.readings))


def read_claim(proof: ProofBuilder, claim: Claim) -> None:
    """Say in the message how a claim was read. If it cannot be, say why in the statement."""
    try:
        premises = Premises(claim.given, claim.euler_number)
        premises.reader.names.readings.clear()
        premises.claim(claim.left, claim.operator, claim.right)
    except InputError as error:
        proof.update(statement=re.sub(r"^line \d+: ", "", str(error)))
    else:
        proof.update(message="\n".join(premises.reader.names.readings))


@long_numbers()
def decide_claim(proof: ProofBuilder, claim: Claim, proved: Sequence[Claim]) -> None:
    """Decide a claim, with those ``proved`` earlier as lemmas."""
    lemmas = [_read(one)[0] for one in proved if _still_holds(one, claim)]
    _record(proof, decide(*_read(claim), lemmas))


def decide_gap(
    proof: ProofBuilder,
    pair: Claim,
    proved: Sequence[Claim],
    between: Sequence[str],
    conditions: Sequence[Relation],
) -> None:
    """Decide a pair of members that proved links join, unless those links already show it."""
    relation, premises = _read(pair)
    members = [_read(pair._replace(left=member))[0].left for member in between]
    if has_gap(relation, members, conditions, premises):
        decide_claim(proof, pair, proved)
    else:
        _record(proof, Decision("proved"))


def _record(proof: ProofBuilder, decision: Decision) -> None:
    proof.update(
        steps=(Step("", (), (), decision.status),),
        conditions=decision.conditions,
        counterexample=decision.counterexample,
        message=decision.message,
    )


def _still_holds(earlier: Claim, claim: Claim) -> bool:
    """Whether a proved claim's premises and symbols are unchanged, as a new "let" may not leave."""
    lemma, premises = _read(earlier)
    try:
        now = _read(earlier._replace(given=claim.given))
    except InputError:
        return False
    shared = sides_of(lemma).free_symbols & sides_of(_read(claim)[0], *now[1]).free_symbols
    return lemma == now[0] and set(premises) <= set(now[1]) and bool(shared)
