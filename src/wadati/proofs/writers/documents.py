"""Derivations as text, Markdown and LaTeX. All three follow one outline."""

import re
import textwrap
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from wadati.errors import InputError
from wadati.proofs.relations import Expr, Relation, symbols_of
from wadati.proofs.writers.typesetting import latex_formula, latex_text, markdown_text

if TYPE_CHECKING:
    from wadati.proofs.derivation import Derivation

Block = tuple[str, str, tuple[Relation, ...]]

_PREFACE = (
    "Written by wadati from its derivation objects. Each step was found from the premises and "
    "then checked by sympy. A proved formula holds wherever the assumptions do and it is defined."
)
_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper,margin=25mm]{geometry}
\usepackage{amsmath,amssymb,graphicx}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\raggedright
\begin{document}"""
# A formula that is wider than the page is shrunk to fit.
_FIT = (
    r"\providecommand{\wadatifit}[1]{\sbox0{$\displaystyle #1$}"
    r"\ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi}"
)
_LONGEST_DISPLAY = 900
_SHORT_ROW = 75


def _outline(derivation: "Derivation") -> Iterator[Block]:
    """A lead word, a sentence and formulas for each paragraph."""
    source = f" Source: {derivation.source}." if derivation.source else ""
    yield f"{derivation.status.title()}.", derivation.statement + source, ()
    stated = [f for premise in derivation.premises for f in premise.formulas]
    stated += [f for step in derivation.steps for f in step.formulas]
    symbols = symbols_of(*stated, *derivation.assumptions)
    signed = [Relation(s, 0, sign) for s in symbols if (sign := _sign(s))]
    if assumed := tuple(dict.fromkeys([*signed, *derivation.assumptions])):
        yield "Assume", "", assumed
    for premise in derivation.premises:
        yield "Premise.", premise.text, premise.formulas
    for number, step in enumerate(derivation.steps, 1):
        note = "" if step.status == "proved" else f" ({step.status})"
        if step is derivation.steps[-1] and step.formulas == derivation.results:
            note = " (the result)"
        yield f"Step {number}{note}.", step.text, step.formulas
    if derivation.message:
        lead = "Counterexample." if derivation.status == "refuted" else "Note."
        yield lead, derivation.message, ()
    if derivation.results and derivation.results != derivation.steps[-1].formulas:
        yield (
            "Correct form." if derivation.expected == "refuted" else "Result.",
            "",
            derivation.results,
        )
    for check in derivation.kernel_checks:
        how = "agrees to within" if check.agrees else f"DIFFERS by {check.error:.1e}, more than"
        text = f"{check.kernel} {how} {check.tolerance:g} at {check.samples} seeded inputs."
        yield "Code.", text, ()


def _sign(symbol: Expr) -> str | None:
    known = {">": "positive", "<": "negative", ">=": "nonnegative", "<=": "nonpositive"}
    return next((sign for sign, fact in known.items() if symbol.assumptions0.get(fact)), None)


def _rows(formulas: tuple[Relation, ...], web: bool) -> list[str]:
    """Formulas in LaTeX, with short ones side by side."""
    rows: list[str] = []
    room = 0
    for formula in formulas:
        written, width = latex_formula(formula, web=web), len(repr(formula)) + 5
        if width <= room:
            rows[-1] += rf", \qquad {written}"
        else:
            rows.append(written)
            room = _SHORT_ROW
        room -= width
    return rows


def _text(derivation: "Derivation") -> str:
    lines = [derivation.name, "=" * len(derivation.name)]
    for lead, text, formulas in _outline(derivation):
        if lead == "Assume":
            text, formulas = ", ".join(map(repr, formulas)) + ".", ()
        lines += ["", textwrap.fill(f"{lead} {text}", 100), *(f"    {f}" for f in formulas)]
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", "\n".join(lines))


def _markdown(derivation: "Derivation") -> str:
    blocks = [f"## {markdown_text(derivation.name)}"]
    for lead, text, formulas in _outline(derivation):
        text = markdown_text(text)
        if lead == "Assume":
            text, formulas = ", ".join(f"${latex_formula(f, web=True)}$" for f in formulas), ()
        blocks.append(f"**{lead}** {text}".strip())
        blocks += [f"$$\n{row}\n$$" for row in _rows(formulas, web=True)]
    return "\n\n".join(blocks)


def _latex(derivation: "Derivation") -> str:
    blocks = [rf"\section*{{{latex_text(derivation.name)}}}"]
    for lead, text, formulas in _outline(derivation):
        text = latex_text(text)
        if lead == "Assume":
            text, formulas = ", ".join(f"${latex_formula(f)}$" for f in formulas), ()
        rows = [
            rf"\[\wadatifit{{{row}}}\]"
            if len(row) <= _LONGEST_DISPLAY
            else rf"\par $\displaystyle {row}$\par"
            for row in _rows(formulas, web=False)
        ]
        blocks.append("\n".join([rf"\textbf{{{lead}}} {text}".strip(), *rows]))
    return "\n\n".join(blocks)


def render(
    derivations: "Iterable[Derivation]", *, format: str = "text", document: bool = True
) -> str:
    """Derivations as ``"text"``, ``"markdown"`` or ``"latex"``.

    Without ``document``, Markdown has no title and contents, and LaTeX no preamble.
    """
    if hasattr(derivations, "steps"):
        raise InputError("render takes a list of derivations. Put this one in brackets.")
    listed = list(derivations)
    if format == "text":
        blocks = ["\n\n\n".join(map(_text, listed))]
    elif format == "markdown":
        blocks = list(map(_markdown, listed))
        if document:
            blocks = ["# Derivations", _PREFACE, _contents(listed), *blocks]
    elif format == "latex":
        blocks = [_FIT, *map(_latex, listed)]
        if document:
            blocks = [_PREAMBLE, *blocks, r"\end{document}"]
    else:
        raise InputError(f"The format is {format!r}, but must be text, markdown or latex.")
    return "\n\n".join(blocks) + "\n"


def _contents(derivations: "list[Derivation]") -> str:
    rows = [map(markdown_text, (d.name, d.status, d.source)) for d in derivations]
    lines = [f"| {' | '.join(row)} |" for row in rows]
    return "\n".join(["| name | status | source |", "|---|---|---|", *lines])
