"""Build a derivation, one checked step at a time.

A step finds its values by any means, and then has to put them back into what came before. Only
that check counts towards the verdict.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import sympy
from sympy import Expr

from wadati.proofs.checker.algebra import proves
from wadati.proofs.checker.counterexamples import SAMPLES, SearchResult, points, search
from wadati.proofs.checker.kernel_checks import Kernel, Ranges, measure
from wadati.proofs.derivation import Derivation, Premise, Step, Verdict
from wadati.proofs.relations import Relation, difference, substitute, symbols_of

StepCheck = Callable[..., Iterable[Relation]]
"""Takes what a step claims, and gives the relations that must then hold."""
Rewriting = Callable[[Expr], Expr]
Equations = Sequence[Relation]


class StepError(Exception):
    """A step could not be made. The message says why, for the user."""


@dataclass
class ProofBuilder:
    """Gathers premises and steps. A method given one formula returns one, and otherwise several.

    Attributes
    ----------
    derivation : Derivation
        What has been done so far. A step with ``result=True`` adds its formulas to the results.
    report : callable
        Is given what would stand if time ran out now.
    samples : int
        The points tried before a proof. Five times as many are tried if there is no proof.
    """

    derivation: Derivation
    report: Callable[[Derivation], None] = lambda _: None
    samples: int = SAMPLES

    @property
    def all_proved(self) -> bool:
        """Whether every step so far is proved."""
        return all(step.status == "proved" for step in self.derivation.steps)

    def update(self, **fields: Any) -> None:
        """Replace fields of the derivation."""
        self.derivation = replace(self.derivation, **fields)

    def _append(self, **more: Iterable[object]) -> None:
        self.update(**{key: (*getattr(self.derivation, key), *more[key]) for key in more})
        self.report(self.derivation)

    def assume(self, *relations: Relation) -> None:
        """Restrict the symbols in all later steps."""
        self._append(assumptions=[r for r in relations if r not in self.derivation.assumptions])

    def premise(self, text: str, *formulas: Relation) -> Any:
        """Take equations as given."""
        self._append(premises=[Premise(text, formulas)])
        return formulas[0] if len(formulas) == 1 else formulas

    def define(self, text: str, label: Expr, value: Expr) -> Expr:
        """Take label = value as given, and return the value."""
        return self.premise(text, Relation(label, value)).right

    def decide(self, relation: Relation) -> tuple[Verdict, SearchResult]:
        """Refute by a counterexample, or else try to prove. Sampling first also guards sympy."""
        given = self.derivation.assumptions
        if not points(given, symbols_of(*given), 1):
            raise StepError("No values were found that meet the assumptions. They may conflict.")
        if relation.operator == "=" and difference(relation) == 0:
            return "proved", SearchResult()
        found = search(relation, given, self.samples)
        if found.counterexample is not None:
            return "refuted", found
        if self.derivation.status == "undecided":
            self.report(replace(self.derivation, message=_evidence(found)))
        if proves(relation, given):
            return "proved", found
        found = search(relation, given, 5 * self.samples)
        return "undecided" if found.counterexample is None else "refuted", found

    def step(self, text: str, formulas: Sequence[Relation], check: StepCheck, result: bool) -> None:
        """Record formulas, with the verdict on the relations that ``check`` makes of them."""
        checks = tuple(check(*formulas))
        status: Verdict = "proved" if checks else "undecided"
        for relation in checks:
            verdict, found = self.decide(relation)
            if verdict != "proved":
                status = verdict
                self._explain(found)
            if verdict == "refuted":
                break
        results = formulas if result and status == "proved" and self.all_proved else []
        self._append(steps=[Step(text, tuple(formulas), checks, status)], results=results)

    def _explain(self, found: SearchResult) -> None:
        """Say why the current step is not proved, unless an earlier one is refuted."""
        step = f"Step {len(self.derivation.steps) + 1}"
        if self.derivation.counterexample is not None:
            return
        if found.counterexample is None:
            message = f"{step} could be neither proved nor refuted. {_evidence(found)}"
            self.update(message=message.strip())
            return
        values = {str(name): value for name, value in found.counterexample.items()}
        place = ", ".join(f"{name} = {value}" for name, value in values.items())
        message = f"{step} fails{place and ' at '}{place}: the sides are {_sides(*found.sides)}."
        self.update(message=message, counterexample=values)

    def claim(
        self, text: str, values: Mapping[Expr, Expr], check: StepCheck, *, result: bool = False
    ) -> Any:
        """State values. ``check`` takes them in order, and gives the relations they must meet."""
        formulas = [Relation(label, value) for label, value in values.items()]
        self.step(text, formulas, lambda *stated: check(*(f.right for f in stated)), result)
        return formulas[0].right if len(formulas) == 1 else [f.right for f in formulas]

    def state(self, text: str, *relations: Relation) -> None:
        """State relations that are their own check."""
        self.step(text, relations, lambda *stated: stated, result=False)

    def equate(
        self, text: str, values: Mapping[Expr, Expr], old: Sequence[Expr], *, result: bool = False
    ) -> Any:
        """State values, and check that each equals the old form at the same place."""
        return self.claim(text, values, lambda *new: map(Relation, new, old), result=result)

    def rewrite(
        self, text: str, label: Expr, old: Expr, how: Rewriting = sympy.factor, result: bool = False
    ) -> Expr:
        """Rewrite a value, and check that the new form equals the old."""
        return self.equate(text, {label: how(old.doit())}, [old], result=result)

    def satisfy(
        self, text: str, equations: Equations, values: Mapping[Expr, Expr], *, result: bool = False
    ) -> Any:
        """State a solution of equations, and check it by putting it back into all of them."""

        def check(*stated: Expr) -> list[Relation]:
            return [substitute(one, dict(zip(values, stated, strict=True))) for one in equations]

        return self.claim(text, values, check, result=result)

    def solve(self, text: str, equations: Equations, *unknowns: Expr, result: bool = False) -> Any:
        """Find and check the one solution of equations."""
        return self.satisfy(text, equations, unique_solution(equations, unknowns), result=result)

    def compare(
        self, name: str, kernel: Kernel, inputs: list[Expr], exact: Sequence[Expr], ranges: Ranges
    ) -> None:
        """Compare the library's function ``name``, called through ``kernel``, with results."""
        self._append(kernel_checks=[measure(name, kernel, inputs, exact, ranges)])

    def finish(self) -> Derivation:
        """The derivation with its verdict. Having no steps proves nothing."""
        verdicts = {step.status for step in self.derivation.steps}
        status: Verdict = "proved" if verdicts == {"proved"} else "undecided"
        return replace(self.derivation, status="refuted" if "refuted" in verdicts else status)


def unique_solution(equations: Equations, unknowns: Sequence[Expr]) -> dict[Expr, Expr]:
    """The one solution that sympy finds, factored but not checked."""
    found = sympy.solve(list(map(difference, equations)), unknowns, dict=True, simplify=False)
    if len(found) != 1 or set(found[0]) != set(unknowns):
        raise StepError(f"sympy found no single solution for {', '.join(map(str, unknowns))}.")
    return {unknown: sympy.factor(found[0][unknown]) for unknown in unknowns}


def zero_coefficients(polynomial: Expr, *variables: Expr) -> list[Relation]:
    """The equations that make a polynomial vanish for all values of its variables."""
    return [Relation(part, 0) for part in sympy.Poly(polynomial, *variables).coeffs()]


def _evidence(found: SearchResult) -> str:
    text = f"Evidence, not proof: it holds at every sample point tried ({found.agreed})."
    return text if found.agreed else ""


def _sides(*sides: Expr) -> str:
    """Two numbers, with enough digits to tell them apart if they differ."""
    left, right = sides
    for digits in (6, 15, 50):
        one, other = (str(s if s.is_Integer else s.evalf(digits, chop=digits < 50)) for s in sides)
        if left == right or (left.evalf(digits) != right.evalf(digits) and one != other):
            break
    return f"{one} and {other}"
