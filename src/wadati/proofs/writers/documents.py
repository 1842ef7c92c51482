"""Sections of sentences and formulas, laid out as text, Markdown or LaTeX."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from wadati._core.latex import latex_text
from wadati.errors import InputError
from wadati.proofs.relations import Relation
from wadati.proofs.writers.typesetting import latex_formula, markdown_text

_PREFACE = (
    "Written by wadati from its derivation objects. Premises are taken as given. What was checked "
    "stands under each step, and a step with nothing under it was checked as it is stated. The "
    "sentences are for the reader to judge. A proved formula holds wherever the assumptions and "
    "the side conditions do."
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
"""A formula with more characters of LaTeX is broken across lines, since shrunk it is illegible."""
_ROW_WIDTH = 75
"""Formulas share a row while their plain text fits in this many characters."""


class Paragraph(NamedTuple):
    """A lead in bold, then a sentence or ``inline`` formulas, then ``displayed`` formulas."""

    lead: str
    text: str = ""
    displayed: tuple[Relation, ...] = ()
    inline: tuple[Relation, ...] = ()


class DocumentSection(NamedTuple):
    """Paragraphs under a name. The status and source are for the table of contents."""

    name: str
    status: str
    source: str
    paragraphs: Iterable[Paragraph]


def write_sections(sections: Sequence[DocumentSection], format: str, document: bool) -> str:
    """The sections in one format: as a whole ``document``, or to go inside another."""
    if format == "text":
        blocks = ["\n\n\n".join(map(_text, sections))]
    elif format == "markdown":
        blocks = ["# Derivations", _PREFACE, _contents(sections)] if document else []
        blocks += map(_markdown, sections)
    elif format == "latex":
        blocks = [_FIT, *map(_latex, sections)]
        blocks = [_PREAMBLE, *blocks, r"\end{document}"] if document else blocks
    else:
        raise InputError(f"The format is {format!r}, but must be text, markdown or latex.")
    return "\n\n".join(blocks) + "\n"


def _text(section: DocumentSection) -> str:
    lines = [section.name, "=" * len(section.name)]
    for lead, text, displayed, inline in section.paragraphs:
        text += ", ".join(map(repr, inline)) + "." if inline else ""
        lines += ["", textwrap.fill(f"{lead} {text}", 100), *(f"    {f}" for f in displayed)]
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", "\n".join(lines))


def _markdown(section: DocumentSection) -> str:
    blocks = [f"## {markdown_text(section.name)}"]
    for lead, text, displayed, inline in section.paragraphs:
        formulas = ", ".join(f"${latex_formula(f, web=True)}$" for f in inline)
        blocks.append(f"**{lead}** {markdown_text(text)}{formulas}".strip())
        blocks += [f"$$\n{row}\n$$" for row in _rows(displayed, web=True)]
    return "\n\n".join(blocks)


def _contents(sections: Sequence[DocumentSection]) -> str:
    rows = [" | ".join(map(markdown_text, (s.name, s.status, s.source))) for s in sections]
    return "\n".join(["| name | status | source |", "|---|---|---|", *(f"| {r} |" for r in rows)])


def _latex(section: DocumentSection) -> str:
    blocks = [rf"\section*{{{latex_text(section.name)}}}"]
    for lead, text, displayed, inline in section.paragraphs:
        formulas = ", ".join(f"${latex_formula(f)}$" for f in inline)
        lines = [rf"\textbf{{{lead}}} {latex_text(text)}{formulas}".strip()]
        for row in _rows(displayed, web=False):
            fitted, broken = rf"\[\wadatifit{{{row}}}\]", rf"\par $\displaystyle {row}$\par"
            lines.append(fitted if len(row) <= _LONGEST_DISPLAY else broken)
        blocks.append("\n".join(lines))
    return "\n\n".join(blocks)


def _rows(formulas: tuple[Relation, ...], web: bool) -> list[str]:
    """Formulas in LaTeX, with short ones side by side."""
    rows: list[str] = []
    space = 0
    for formula in formulas:
        written, width = latex_formula(formula, web=web), len(repr(formula)) + 5
        if width <= space:
            rows[-1] += rf", \qquad {written}"
        else:
            rows.append(written)
            space = _ROW_WIDTH
        space -= width
    return rows
