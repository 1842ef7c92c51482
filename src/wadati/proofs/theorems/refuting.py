"""Find exact positions at which a statement about a sketch fails, and say what happens there."""

from collections.abc import Collection, Iterable, Iterator
from itertools import chain
from typing import Any

import sympy

from wadati._core.scalars import as_exact
from wadati.errors import WadatiError
from wadati.geometry.formulas.forms import Vector
from wadati.geometry.formulas.terms import ZERO, Term
from wadati.geometry.shapes.points import Point
from wadati.proofs.checker.builder import ProofBuilder
from wadati.proofs.checker.kernel import decide
from wadati.proofs.derivation import Step
from wadati.proofs.relations import Relation
from wadati.proofs.theorems.meanings import Meaning
from wadati.proofs.theorems.names import name_of
from wadati.proofs.theorems.parts import Stated
from wadati.proofs.theorems.positions import (
    Judgement,
    Position,
    PositionGrid,
    as_drawn,
)
from wadati.proofs.theorems.quotients import BeyondReach
from wadati.proofs.theorems.theorem import Theorem

UNNAMED = "#"
"""Starts the key under which a worker returns the position of an item that has no name."""
_ROUNDING = 1e-12
"""Sides that agree this well were probably meant to, and a decimal has come between them."""


class Refuter:
    """A refutation goes into the proof. Positions at which the claims hold are kept."""

    def __init__(self, proof: ProofBuilder, theorem: Theorem) -> None:
        self.proof, self.theorem = proof, theorem
        self.agreeing: list[Judgement] = []

    def refutes_on_a_grid(self) -> bool:
        """A fine grid tells whether a claim is false in general, and a coarse one says where."""
        fine = PositionGrid(self.theorem, fine=True)
        suspects = (one for claim in self.theorem.claims.values() for one in fine.suspects(claim))
        return self.refutes_at(chain(fine.spread(), suspects), simplify=True)

    def refutes_at(
        self,
        positions: Iterable[Position],
        *,
        nonzero: Collection[Term] = (),
        simplify: bool = False,
    ) -> bool:
        """Positions at which one of the ``nonzero`` terms is 0 are passed over."""
        theorem = self.theorem
        for judgement in self._admissible(positions):
            if not all(map(judgement.is_nonzero, nonzero)):
                continue
            false = [claim for claim, one in theorem.claims.items() if not judgement.holds(one)]
            if not false:
                self.agreeing.append(judgement)
                continue
            simpler = self._simpler(theorem.claims[false[0]], judgement) if simplify else ()
            if any(self._confirm(false[0], one) for one in chain(simpler, [judgement])):
                return True
            raise BeyondReach(
                "It seems to fail at some positions, but that could not be confirmed."
            )
        if count := len(self.agreeing):
            self.proof.update(message=f"Evidence, not proof: it holds at {count} sample positions.")
            self.proof.report(self.proof.derivation)
        return False

    def _admissible(self, positions: Iterable[Position]) -> Iterator[Judgement]:
        judgements = (Judgement(self.theorem, position) for position in positions)
        return (one for one in judgements if one.is_admissible)

    def _simpler(self, claim: Meaning, general: Judgement) -> Iterator[Judgement]:
        """Round positions at which a claim fails, and not through being degenerate there."""
        for one in self._admissible(PositionGrid(self.theorem, fine=False).suspects(claim)):
            is_fair = one.is_nonzero(claim.nonzero) == general.is_nonzero(claim.nonzero)
            if is_fair and not one.holds(claim):
                yield one

    def _confirm(self, claim: Stated, judgement: Judgement) -> bool:
        """Move the sketch there in exact arithmetic, and have the kernel compare the sides."""
        theorem, meaning = self.theorem, self.theorem.claims[claim]
        values = {index: self._value_of(index, judgement.position) for index in theorem.free}
        moved = theorem.recording.moved(values)
        moved.notice_exact(sympy.S.Zero)
        if any(map(moved.problem, theorem.mentioned)):
            return False
        left, right, operator = _broken_part(meaning, judgement)
        try:
            check = Relation(moved.number(left), moved.number(right), operator)
        except WadatiError:
            return False
        if decide(check).status != "refuted":
            return False
        recording, shown, found = theorem.recording, [], {}
        for index, value in values.items():
            handle = theorem.handle_of(index)
            key = recording.presentation.name_of(handle) or f"{UNNAMED}{handle}"
            found[key] = sympy.Tuple(*value) if isinstance(value, Point) else value
            verb = "=" if handle == index else "at position"
            shown.append(f"{name_of(recording, handle)} {verb} {found[key]}")
        place = f"With {', '.join(shown)}, it" if shown else "It"
        hint = self._hint(meaning, judgement, left, right)
        self.proof.update(
            steps=(Step(f"At this position, {claim}.", (), (check,), "refuted"),),
            counterexample=found,
            message=f"{place} is false that {claim}. {hint}".strip(),
        )
        return True

    def _value_of(self, index: int, position: Position) -> Any:
        if isinstance(self.theorem.records[index].form, Vector):
            return Point(position[index, 0], position[index, 1])
        return position[index, 0]

    def _hint(self, claim: Meaning, judgement: Judgement, left: Term, right: Term) -> str:
        gap, size = abs(judgement.sample(left - right)), abs(judgement.sample(left))
        if 0 < gap < _ROUNDING * (size if judgement.sample(right) else 1):
            return "It misses by very little. Decimals are exact: for 1/3, write Fraction(1, 3)."
        drawn = {key: as_exact(value) for key, value in as_drawn(self.theorem).items()}
        if all(value.is_number for value in drawn.values()) and any(
            here.holds(claim) for here in self._admissible([drawn])
        ):
            return (
                "It does hold as the sketch is drawn. If it needs an order of points, a side, a "
                "sign or one of two crossings, say so in assume."
            )
        return ""


def _broken_part(meaning: Meaning, judgement: Judgement) -> tuple[Term, Term, str]:
    """The sides and the operator of a relation that is false at a position."""
    for left, right in meaning.equations:
        if judgement.sample(left - right):
            return left, right, "="
    for term in meaning.positive:
        if judgement.sample(term) <= 0:
            return term, ZERO, ">"
    return meaning.nonzero, ZERO, "!="
