"""Build a derivation, one checked step at a time.

A step finds its values by any means, and then has to put them back into what came before. Only
that check counts towards the verdict.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

import sympy
from sympy import Expr

from wadati.proofs.brackets import put_back, without_brackets
from wadati.proofs.checker.expressions import evaluated_sides
from wadati.proofs.checker.kernel import Decision, decide
from wadati.proofs.checker.kernel_checks import Kernel, Ranges, measure
from wadati.proofs.derivation import Derivation, Premise, Step, Verdict
from wadati.proofs.relations import Relation, difference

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
    given : list of Relation
        The assumptions as they were written, which still say where they are defined.
    for_now : tuple of Relation
        Those of them that hold only for the present steps.
    """

    derivation: Derivation
    report: Callable[[Derivation], None] = lambda _: None
    given: list[Relation] = field(default_factory=list)
    for_now: tuple[Relation, ...] = ()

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
        self.given += [relation for relation in relations if relation not in self.given]
        self.update(assumptions=())
        self._append(assumptions=dict.fromkeys(map(evaluated_sides, self.given)))

    @contextmanager
    def assuming(self, *relations: Relation) -> Iterator[None]:
        """Restrict the symbols in the steps made inside the block."""
        before = list(self.given)
        self.assume(*relations)
        self.for_now = tuple(map(evaluated_sides, relations))
        yield
        self.given, self.for_now = [], ()
        self.assume(*before)

    def premise(self, text: str, *formulas: Relation) -> Any:
        """Take equations as given."""
        self._append(premises=[Premise(text, formulas)])
        return formulas[0] if len(formulas) == 1 else formulas

    def define(self, text: str, label: Expr, value: Expr) -> Expr:
        """Take label = value as given, and return the value."""
        return self.premise(text, Relation(label, value)).right

    def decide(self, relation: Relation) -> Decision:
        """The kernel's verdict on a relation, under the assumptions so far."""
        return decide(without_brackets(relation), self.given)

    def step(self, text: str, formulas: Sequence[Relation], check: StepCheck, result: bool) -> None:
        """Record formulas, with the verdict on the relations that ``check`` makes of them."""
        checks, conditions = tuple(check(*formulas)), list(self.derivation.conditions)
        status: Verdict = "proved" if checks else "undecided"
        for relation in checks:
            decision = self.decide(relation)
            conditions += decision.conditions
            if decision.status != "proved":
                status = decision.status
                self._explain(decision)
            if decision.status == "refuted":
                break
        stated, checked = (tuple(map(evaluated_sides, group)) for group in (formulas, checks))
        results = stated if result and status == "proved" and self.all_proved else []
        self.update(conditions=tuple(dict.fromkeys(conditions)))
        self._append(steps=[Step(text, stated, checked, status, self.for_now)], results=results)

    def _explain(self, decision: Decision) -> None:
        """Say why the current step is not proved, unless an earlier one is refuted."""
        step = f"Step {len(self.derivation.steps) + 1}"
        if self.derivation.counterexample is not None:
            return
        if decision.status == "refuted":
            message = step + decision.message.removeprefix("It")
        else:
            message = f"{step} could be neither proved nor refuted. {decision.message}"
        self.update(message=message.strip(), counterexample=decision.counterexample)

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
            return [put_back(one, dict(zip(values, stated, strict=True))) for one in equations]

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
