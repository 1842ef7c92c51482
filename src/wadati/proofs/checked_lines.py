"""The verdicts on a user's own derivation, line by line."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from sympy import Expr

from wadati._core.text import printable
from wadati.errors import UndeterminedError
from wadati.proofs.derivation import Verdict
from wadati.proofs.relations import Relation
from wadati.proofs.writers.documents import DocumentSection, Paragraph, write_sections
from wadati.proofs.writers.typesetting import markdown_text


@dataclass(frozen=True)
class CheckedLine:
    """The verdict on what one line of a derivation claims.

    Attributes
    ----------
    line : int
        Its number in the file, from 1.
    statement : str
        What was checked, in the text form. For LaTeX, this shows how the equation was read.
    status : {"proved", "refuted", "undecided"}
        The verdict. A line that cannot be read is undecided.
    conditions : tuple of Relation
        The side conditions of a proof, such as a ≠ b.
    message : str
        Where the line fails or why it is undecided, and each choice between two readings.
    counterexample : mapping of str to sympy.Expr, or None
        For a refutation, exact values by name at which the line fails.
    label : str
        The equation's label or tag in LaTeX, if it has one.
    is_readable : bool
        Whether the line could be read.
    """

    line: int
    statement: str
    status: Verdict
    conditions: tuple[Relation, ...] = ()
    message: str = ""
    counterexample: Mapping[str, Expr] | None = field(default=None, hash=False)
    label: str = ""
    is_readable: bool = True


@dataclass(frozen=True, repr=False)
class CheckedDerivation:
    """A verdict for each line of a derivation that claims something. ``print`` shows a table.

    It is true if every line is proved, and false if one is refuted. Otherwise, asking for its
    truth raises :class:`~wadati.errors.UndeterminedError`.

    Attributes
    ----------
    name : str
        The file's name, or ``"derivation"``.
    lines : tuple of CheckedLine
        The verdicts, in the order of the file.
    """

    name: str
    lines: tuple[CheckedLine, ...]

    @property
    def status(self) -> Verdict:
        """``"refuted"`` if any line is, ``"proved"`` if all are, and otherwise ``"undecided"``."""
        verdicts = {line.status for line in self.lines}
        if "refuted" in verdicts:
            return "refuted"
        return "proved" if verdicts == {"proved"} else "undecided"

    @property
    def summary(self) -> str:
        """How many lines have each verdict, and the first that is refuted."""
        counts = Counter(line.status for line in self.lines)
        text = ", ".join(
            f"{counts[status]} {status}" for status in ("proved", "refuted", "undecided")
        )
        slips = [line.line for line in self.lines if line.status == "refuted"]
        return f"{text}. The first slip is on line {slips[0]}." if slips else f"{text}."

    def __bool__(self) -> bool:
        if self.status == "undecided":
            raise UndeterminedError(
                f"The derivation is undecided, so neither true nor false: {self.summary}"
            )
        return self.status == "proved"

    def __repr__(self) -> str:
        return f"<CheckedDerivation {printable(self.name)}: {self.status}>"

    def __str__(self) -> str:
        width = max([len("line"), *(len(str(line.line)) for line in self.lines)])
        rows = [f"{'line':>{width}}  {'status':<9}  statement"]
        for line in self.lines:
            rows.append(f"{line.line:>{width}}  {line.status:<9}  {_labelled(line)}")
            notes = [line.conditions and f"Provided that {_listed(line)}.", line.message]
            rows += [f"{'':>{width}}  {'':<9}    {note}" for note in notes if note]
        return "\n".join(map(printable, rows))

    def to_markdown(self) -> str:
        """Write the verdicts in Markdown.

        Returns
        -------
        str
            A section with a table. Nothing from the derivation is taken as markup.
        """
        rows = ["| line | status | statement | conditions | message |", "|--:|---|---|---|---|"]
        for line in self.lines:
            cells = (str(line.line), line.status, _labelled(line), _listed(line), line.message)
            rows.append(f"| {' | '.join(markdown_text(printable(cell)) for cell in cells)} |")
        title = markdown_text(printable(self.name))
        return "\n".join([f"## {title}", "", self.summary, "", *rows, ""])

    def to_latex(self, *, document: bool = True) -> str:
        """Write the verdicts in LaTeX.

        Parameters
        ----------
        document : bool
            If false, give only a section, for a document that loads amsmath and graphicx.

        Returns
        -------
        str
            Source for pdflatex, in ASCII. Nothing from the derivation is taken as markup.
        """
        paragraphs = [Paragraph(f"{self.status.title()}.", self.summary)]
        for line in self.lines:
            paragraphs.append(Paragraph(f"Line {line.line}, {line.status}.", _labelled(line)))
            if line.conditions:
                paragraphs.append(Paragraph("Provided that", inline=line.conditions))
            if line.message:
                lead = "Counterexample." if line.status == "refuted" else "Note."
                paragraphs.append(Paragraph(lead, line.message))
        section = DocumentSection(self.name, self.status, "", paragraphs)
        return write_sections([section], "latex", document)

    _repr_markdown_ = to_markdown


def _labelled(line: CheckedLine) -> str:
    return f"{line.statement}  [{line.label}]" if line.label else line.statement


def _listed(line: CheckedLine) -> str:
    return ", ".join(map(str, line.conditions))
