"""The sheet on which a derivation is worked out, one checked step at a time.

A step finds its values by any means, and then has to put them back into what came before. Only
that check counts towards the verdict.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import sympy

from wadati.proofs.checker import kernel_checks
from wadati.proofs.checker.algebra import proves
from wadati.proofs.checker.counterexamples import Search, points, search
from wadati.proofs.derivation import Derivation, Premise, Status, Step
from wadati.proofs.relations import Expr, Relation, excess, put, symbols_of

Check = Callable[..., Iterable[Relation]]


class Stuck(Exception):
    """A step could not be made. The message says why, for the user."""


class Work:
    """Gathers a derivation. ``report`` is given what would stand if time ran out now."""

    def __init__(
        self,
        blank: Derivation,
        report: Callable[[Derivation], None] = lambda _: None,
        samples: int = 6,
    ) -> None:
        self.sheet, self.report, self.samples = blank, report, samples

    def _add(self, **more: Any) -> None:
        grown: dict[str, Any] = {
            key: (*getattr(self.sheet, key), *items) for key, items in more.items()
        }
        self.sheet = replace(self.sheet, **grown)
        self.report(self.sheet)

    def assume(self, *relations: Relation) -> None:
        self._add(assumptions=[r for r in relations if r not in self.sheet.assumptions])

    def premise(self, text: str, *formulas: Relation) -> Any:
        """Take equations as given. One comes back alone, and several as a tuple."""
        self._add(premises=[Premise(text, formulas)])
        return formulas[0] if len(formulas) == 1 else formulas

    def define(self, text: str, label: Expr, value: Expr) -> Expr:
        """A premise of the form label = value, whose value comes back."""
        return self.premise(text, Relation(label, value)).right

    def decide(self, relation: Relation) -> tuple[Status, Search]:
        """Refute by a counterexample, or else try to prove. Sampling first also guards sympy."""
        given = self.sheet.assumptions
        if not points(given, symbols_of(*given), 1):
            raise Stuck("No values were found that meet the assumptions. They may conflict.")
        if relation.operator == "=" and excess(relation) == 0:
            return "proved", Search()
        found = search(relation, given, self.samples)
        if found.counterexample is not None:
            return "refuted", found
        if self.sheet.status == "undecided":
            self.report(replace(self.sheet, message=_evidence(found)))
        if proves(relation, given):
            return "proved", found
        found = search(relation, given, 5 * self.samples)
        return "undecided" if found.counterexample is None else "refuted", found

    def step(self, text: str, formulas: Sequence[Relation], check: Check, result: bool) -> None:
        """Record formulas, with the verdict on the relations that ``check`` makes of them."""
        checks = tuple(check(*formulas))
        status: Status = "proved" if checks else "undecided"
        for relation in checks:
            verdict, found = self.decide(relation)
            if verdict != "proved":
                status = verdict
                self._explain(verdict, found)
            if verdict == "refuted":
                break
        sound = status == "proved" and self.sound
        self._add(
            steps=[Step(text, tuple(formulas), checks, status)],
            results=formulas if result and sound else [],
        )

    def _explain(self, status: Status, found: Search) -> None:
        where = f"Step {len(self.sheet.steps) + 1}"
        if self.sheet.counterexample is not None:
            return
        if found.counterexample is None:
            message = f"{where} could be neither proved nor refuted. {_evidence(found)}"
            self.sheet = replace(self.sheet, message=message.strip())
            return
        values = {str(name): value for name, value in found.counterexample.items()}
        place = ", ".join(f"{name} = {value}" for name, value in values.items())
        left, right = _apart(*found.sides)
        message = f"{where} fails{place and ' at '}{place}: the sides are {left} and {right}."
        self.sheet = replace(self.sheet, message=message, counterexample=values)

    @property
    def sound(self) -> bool:
        return all(step.status == "proved" for step in self.sheet.steps)

    def claim(
        self, text: str, values: Mapping[Expr, Expr], check: Check, *, result: bool = False
    ) -> Any:
        """State values. ``check`` takes them in order, and gives the relations they must meet."""
        formulas = [Relation(label, value) for label, value in values.items()]
        self.step(text, formulas, lambda *stated: check(*(f.right for f in stated)), result)
        return formulas[0].right if len(formulas) == 1 else [f.right for f in formulas]

    def holds(self, text: str, *relations: Relation, result: bool = False) -> None:
        """State relations that are their own check."""
        self.step(text, relations, lambda *stated: stated, result)

    def reduce(
        self,
        text: str,
        label: Expr,
        value: Expr,
        how: Callable[[Expr], Expr] = sympy.factor,
        *,
        result: bool = False,
    ) -> Expr:
        """Rewrite a value, and check that the new form equals the old."""
        simpler = {label: how(value.doit())}
        return self.claim(text, simpler, lambda new: [Relation(new, value)], result=result)

    def solve(
        self, text: str, equations: Iterable[Relation], *unknowns: Any, result: bool = False
    ) -> Any:
        """The one solution of equations, checked by putting it back into all of them."""
        given = list(equations)
        answer = sole_solution(given, unknowns)

        def check(*values: Expr) -> list[Relation]:
            return [put(one, dict(zip(unknowns, values, strict=True))) for one in given]

        return self.claim(text, answer, check, result=result)

    def tie(
        self,
        name: str,
        kernel: Callable[..., Any],
        inputs: Sequence[Expr],
        outputs: Sequence[Expr],
        ranges: kernel_checks.Ranges,
    ) -> None:
        """Measure the library's function ``name``, called through ``kernel``, against results."""
        self._add(kernel_checks=[kernel_checks.measure(name, kernel, inputs, outputs, ranges)])

    def finish(self) -> Derivation:
        """The derivation with its verdict. Having no steps proves nothing."""
        states = {step.status for step in self.sheet.steps}
        status: Status = "proved" if states == {"proved"} else "undecided"
        return replace(self.sheet, status="refuted" if "refuted" in states else status)


def sole_solution(equations: Sequence[Relation], unknowns: Sequence[Any]) -> dict[Any, Expr]:
    amounts = [excess(equation) for equation in equations]
    found = sympy.solve(amounts, unknowns, dict=True, simplify=False)
    if len(found) != 1 or set(found[0]) != set(unknowns):
        raise Stuck(f"sympy found no single solution for {', '.join(map(str, unknowns))}.")
    return {unknown: sympy.factor(found[0][unknown]) for unknown in unknowns}


def matching(amount: Expr, *variables: Expr) -> list[Relation]:
    """The equations that make a polynomial vanish for all values of its variables."""
    return [Relation(part, 0) for part in sympy.Poly(amount, *variables).coeffs()]


def _evidence(found: Search) -> str:
    if not found.agreed:
        return ""
    return f"Evidence, not proof: it holds at every sample point tried ({found.agreed})."


def _apart(left: Expr, right: Expr) -> tuple[str, str]:
    """Two numbers, with enough digits to tell them apart if they differ."""
    for digits in (6, 15, 50):
        one, other = (
            str(side if side.is_Integer else side.evalf(digits, chop=digits < 50))
            for side in (left, right)
        )
        if left == right or (left.evalf(digits) != right.evalf(digits) and one != other):
            break
    return one, other
