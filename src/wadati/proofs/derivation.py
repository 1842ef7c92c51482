"""A finished derivation: what was given, each step with its checks, and the verdict."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from wadati.errors import UndeterminedError
from wadati.proofs.relations import Expr, Relation
from wadati.proofs.writers import documents as rendering

Status = Literal["proved", "refuted", "undecided"]


@dataclass(frozen=True)
class Premise:
    """What a derivation takes as given: a sentence, and the same as ``formulas``."""

    text: str
    formulas: tuple[Relation, ...]


@dataclass(frozen=True)
class Step:
    """One move. It claims ``formulas``, and is proved if sympy proves all of its ``checks``."""

    text: str
    formulas: tuple[Relation, ...]
    checks: tuple[Relation, ...]
    status: Status


@dataclass(frozen=True)
class KernelCheck:
    """The worst relative ``error`` of a numeric function against a result taken to 50 digits."""

    kernel: str
    samples: int
    error: float
    tolerance: float

    @property
    def agrees(self) -> bool:
        """Whether the error is within the tolerance."""
        return self.error <= self.tolerance


@dataclass(frozen=True, repr=False)
class Derivation:
    """Premises, checked steps, results and a verdict. ``derivation["X"]`` is the result for X.

    It is true if proved and false if refuted. Asking for the truth of an undecided one raises.

    Attributes:
        name, statement, source: Its name, what it says, and the author, year and equation.
        status: ``"proved"``, ``"refuted"`` or ``"undecided"``.
        message: Why it is refuted or undecided, with any evidence from sample points.
        counterexample: For a refutation, exact values by name at which the claim fails.
        results: What the proved steps establish. In a refutation, the correct form.
        kernel_checks: The library's numeric functions, measured against the results.
        expected: The status that the catalogue expects; ``None`` for your own work.
    """

    name: str
    statement: str
    source: str = ""
    assumptions: tuple[Relation, ...] = ()
    premises: tuple[Premise, ...] = ()
    steps: tuple[Step, ...] = ()
    results: tuple[Relation, ...] = ()
    status: Status = "undecided"
    message: str = ""
    counterexample: Mapping[str, Expr] | None = field(default=None, hash=False)
    kernel_checks: tuple[KernelCheck, ...] = ()
    expected: Status | None = None

    @property
    def passed(self) -> bool:
        """Whether it is proved, or refuted just where expected, and every kernel agrees."""
        return (
            self.status == (self.expected or "proved")
            and all(step.status == "proved" for step in self.steps[:-1])
            and all(check.agrees for check in self.kernel_checks)
        )

    def __getitem__(self, name: Any) -> Expr:
        found = {str(r.left): r.right for r in self.results if r.operator == "="}
        if str(name) not in found:
            raise KeyError(
                f"There is no result {name}. This derivation is {self.status}, and its results "
                f"are: {', '.join(found) or 'none'}."
            )
        return found[str(name)]

    def __bool__(self) -> bool:
        if self.status == "undecided":
            raise UndeterminedError(
                f"The claim is undecided, so neither true nor false. {self.message}"
            )
        return self.status == "proved"

    def __repr__(self) -> str:
        return f"<Derivation {self.name}: {self.status}>"

    def __str__(self) -> str:
        return rendering.render([self], format="text").rstrip()

    def to_markdown(self) -> str:
        """A section of Markdown, with the formulas between dollar signs."""
        return rendering.render([self], format="markdown", document=False)

    def to_latex(self, *, document: bool = True) -> str:
        """A document for pdflatex, or a section for one that loads amsmath and graphicx."""
        return rendering.render([self], format="latex", document=document)

    def _repr_markdown_(self) -> str:
        return self.to_markdown()
