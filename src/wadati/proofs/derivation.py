"""A finished derivation: what was given, each step with its checks, and the verdict."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal

from sympy import Expr

from wadati.errors import InputError, UndeterminedError
from wadati.proofs.brackets import with_names
from wadati.proofs.relations import Relation, symbols_of
from wadati.proofs.writers.documents import DocumentSection, Paragraph, write_sections

Verdict = Literal["proved", "refuted", "undecided"]

_SIGN_OPERATORS = {"positive": ">", "negative": "<", "nonnegative": ">=", "nonpositive": "<="}
_LONGEST_CHECK = 120
"""In characters of plain text: about a line of print."""


@dataclass(frozen=True)
class Premise:
    """What a derivation takes as given.

    Attributes
    ----------
    text : str
        The premise as a sentence.
    formulas : tuple of Relation
        The same as equations.
    """

    text: str
    formulas: tuple[Relation, ...]


@dataclass(frozen=True)
class Step:
    """One step of a derivation.

    Attributes
    ----------
    text : str
        What the step does. This sentence is for the reader, and is not checked.
    formulas : tuple of Relation
        What the step claims.
    checks : tuple of Relation
        What must hold for the claim to be true, such as the equations with a solution put back.
    status : {"proved", "refuted", "undecided"}
        The step is proved if all of its checks are.
    assumptions : tuple of Relation
        What this step assumes, beyond the derivation's own assumptions.
    """

    text: str
    formulas: tuple[Relation, ...]
    checks: tuple[Relation, ...]
    status: Verdict
    assumptions: tuple[Relation, ...] = ()

    @property
    def is_prose(self) -> bool:
        """Whether it rests on its sentence alone, since its checks all say that A = A."""
        return self.checks != self.formulas and not any(map(_says_something, self.checks))


def _says_something(check: Relation) -> bool:
    return check.operator != "=" or check.left != check.right


@dataclass(frozen=True)
class KernelCheck:
    """A numeric function of the library, compared with a derived formula taken to 50 digits.

    Attributes
    ----------
    kernel : str
        The function's name within ``wadati``.
    samples : int
        How many seeded inputs were tried.
    error : float
        The largest relative error. It is infinite if the function gave no finite answer.
    tolerance : float
        The largest relative error that counts as agreement.
    """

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

    It is true if proved and false if refuted. Asking for the truth of an undecided one raises
    :class:`~wadati.errors.UndeterminedError`.

    Attributes
    ----------
    name : str
        Its name in the catalogue, or the kind of check, such as ``"identity"``.
    statement : str
        What it sets out to show.
    source : str
        The author, year and equation, if it comes from a paper.
    assumptions : tuple of Relation
        The conditions under which the results hold.
    premises : tuple of Premise
        The laws and definitions that it takes as given.
    steps : tuple of Step
        The steps in order, each with its own verdict.
    results : tuple of Relation
        What the proved steps establish. In a refutation, the correct form.
    status : {"proved", "refuted", "undecided"}
        The verdict on the whole.
    message : str
        Why it is refuted or undecided, with any evidence from sample points.
    counterexample : mapping of str to sympy.Expr, or None
        For a refutation, exact values by name at which the claim fails.
    kernel_checks : tuple of KernelCheck
        The library's numeric functions, compared with the results.
    expected : {"proved", "refuted"} or None
        The status that the catalogue expects; ``None`` for your own claims.
    conditions : tuple of Relation
        The side conditions of the proof, such as a ≠ b: where the claim is defined, as far as the
        assumptions do not already say so.
    """

    name: str
    statement: str
    source: str = ""
    assumptions: tuple[Relation, ...] = ()
    premises: tuple[Premise, ...] = ()
    steps: tuple[Step, ...] = ()
    results: tuple[Relation, ...] = ()
    status: Verdict = "undecided"
    message: str = ""
    counterexample: Mapping[str, Expr] | None = field(default=None, hash=False)
    kernel_checks: tuple[KernelCheck, ...] = ()
    expected: Verdict | None = None
    conditions: tuple[Relation, ...] = ()

    @property
    def passed(self) -> bool:
        """Whether it is proved, or refuted just where expected, and every kernel agrees."""
        return (
            self.status == (self.expected or "proved")
            and all(step.status == "proved" for step in self.steps[:-1])
            and all(check.agrees for check in self.kernel_checks)
        )

    def __getitem__(self, name: str | Expr) -> Expr:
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
        return render([self], format="text").rstrip()

    def to_markdown(self) -> str:
        """Write the derivation in Markdown.

        Returns
        -------
        str
            A section, with the formulas between dollar signs.
        """
        return render([self], format="markdown", document=False)

    def to_latex(self, *, document: bool = True) -> str:
        """Write the derivation in LaTeX.

        Parameters
        ----------
        document : bool
            If false, give only a section, for a document that loads amsmath and graphicx.

        Returns
        -------
        str
            Source for pdflatex, in ASCII.
        """
        return render([self], format="latex", document=document)

    _repr_markdown_ = to_markdown


def render(
    derivations: Iterable[Derivation], *, format: str = "text", document: bool = True
) -> str:
    """Write several derivations as one document.

    Parameters
    ----------
    derivations : iterable of Derivation
        Each becomes a section.
    format : {"text", "markdown", "latex"}
        The markup to write.
    document : bool
        If false, Markdown has no title and contents, and LaTeX no preamble.

    Returns
    -------
    str
        The document, ending in a newline.

    Raises
    ------
    InputError
        If the format is unknown, or one derivation is given in place of a list.

    Examples
    --------
    >>> from wadati.proofs import verify
    >>> render([verify("1 + 1 = 2")], format="markdown", document=False).splitlines()[:3]
    ['## identity', '', '**Proved.** 1 + 1 = 2']
    """
    if isinstance(derivations, Derivation):
        raise InputError("render takes a list of derivations. Put this one in brackets.")
    sections = [DocumentSection(d.name, d.status, d.source, _outline(d)) for d in derivations]
    return write_sections(sections, format, document)


def _outline(derivation: Derivation) -> Iterator[Paragraph]:
    """The paragraphs that every format shows."""
    steps, results = derivation.steps, derivation.results
    source = f" Source: {derivation.source}." if derivation.source else ""
    yield Paragraph(f"{derivation.status.title()}.", derivation.statement + source)
    stated = [f for premise in derivation.premises for f in premise.formulas]
    stated += [f for step in steps for f in step.formulas]
    signs = []
    for symbol in symbols_of(*stated, *derivation.assumptions):
        known = [sign for fact, sign in _SIGN_OPERATORS.items() if symbol.assumptions0.get(fact)]
        signs += [Relation(symbol, 0, known[0])] if known else []
    if assumed := tuple(dict.fromkeys([*signs, *derivation.assumptions])):
        yield Paragraph("Assume", inline=assumed)
    for premise in derivation.premises:
        yield Paragraph("Premise.", premise.text, premise.formulas)
    for number, step in enumerate(steps, 1):
        notes: list[str] = [] if step.status == "proved" else [step.status]
        notes += ["the result"] if number == len(steps) and step.formulas == results else []
        notes += ["prose: it only substitutes"] if step.is_prose else []
        note = f" ({'; '.join(notes)})" if notes else ""
        yield Paragraph(f"Step {number}{note}.", step.text, step.formulas)
        if step.assumptions:
            yield Paragraph("Here", inline=step.assumptions)
        if step.checks != step.formulas and not step.is_prose:
            yield from _checks(step)
    if derivation.conditions:
        yield Paragraph("Provided that", inline=derivation.conditions)
    if derivation.message:
        lead = "Counterexample." if derivation.status == "refuted" else "Note."
        yield Paragraph(lead, derivation.message)
    if results and results != steps[-1].formulas:
        lead = "Correct form." if derivation.expected == "refuted" else "Result."
        yield Paragraph(lead, displayed=results)
    for check in derivation.kernel_checks:
        how = "agrees to within" if check.agrees else f"DIFFERS by {check.error:.1e}, more than"
        text = f"{check.kernel} {how} {check.tolerance:g} at {check.samples} seeded inputs."
        yield Paragraph("Code.", text)


def _checks(step: Step) -> Iterator[Paragraph]:
    """A step's checks. One that its values would make too long to read is shown without them."""
    lead = "Checked." if step.status == "proved" else "To check."
    whole, named = [], []
    for check in filter(_says_something, step.checks):
        shorter = with_names(check, step.formulas)
        if shorter != check and len(repr(check)) > _LONGEST_CHECK:
            named.append(shorter)
        else:
            whole.append(check)
    if whole:
        yield Paragraph(lead, displayed=tuple(whole))
    if named:
        yield Paragraph(lead, "With those values put in:", tuple(named))
