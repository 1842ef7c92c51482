"""A derivation as premises and links, each with its line, and the reader of its text form."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from wadati.errors import InputError
from wadati.proofs.readers.notation import NAME
from wadati.proofs.readers.statements import COMPARISON, LONGEST, clauses, is_kind, split_chain

DEFINED = re.compile(rf"\s*({NAME})\s*(?:\(\s*({NAME}(?:\s*,\s*{NAME})*)\s*\))?\s*")
"""What a definition may have on its left: a name, or a function with its arguments."""
DIRECTIVE = re.compile(r"\s*([Aa]ssume|ASSUME|[Ll]et|LET)(?::|\s|$)(.*)", re.DOTALL)


class Given(NamedTuple):
    """One assumption or definition, which holds from its line on. ``name`` is what it defines."""

    line: int
    text: str
    name: str = ""


class Member(NamedTuple):
    """One formula of a chain. If there is an ``error``, it could not be put in the text form."""

    text: str
    readings: tuple[str, ...] = ()
    error: str = ""


class Link(NamedTuple):
    """Two neighbours in a chain, and the line of the sign between them.

    ``continues`` says that ``left`` is the right member of the link before. ``supposed`` holds
    assumptions for this link alone, as in "for x > 0".
    """

    line: int
    left: Member
    operator: str
    right: Member
    continues: bool = False
    supposed: tuple[str, ...] = ()
    label: str = ""

    @property
    def statement(self) -> str:
        return f"{self.left.text} {self.operator} {self.right.text}".strip()


@dataclass
class DerivationText:
    """Premises and links in the order in which they apply."""

    entries: list[Given | Link] = field(default_factory=list)

    def give(self, line: int, text: str, *, defines: bool) -> None:
        """Add what follows "assume" or "let"."""
        try:
            parts = clauses(text.strip().rstrip(".,;").replace(":=", "="))
            if not parts:
                raise InputError("It gives nothing. Write 'assume x > 0' or 'let y = 2*x'.")
            self.entries += [Given(line, part.strip(), _name(part, defines)) for part in parts]
        except InputError as error:
            raise InputError(f"line {line}: {error}") from None

    def refuse(self, line: int, text: str, reason: str, label: str = "") -> None:
        """Add a claim that cannot be read."""
        self.entries.append(Link(line, Member(text, error=reason), "", Member(""), label=label))


def _name(text: str, defines: bool) -> str:
    """The name that a "let" defines. One that gives a kind or a sign is an assumption."""
    members, operators = split_chain(text)
    if not defines or is_kind(text) or (operators and "=" not in operators):
        return ""
    if operators != ["="] or not (found := DEFINED.fullmatch(members[0])):
        raise InputError(
            f"{text.strip()[:80]!r} is not a definition. Write 'let y = 2*x' or 'let f(x) = x^2', "
            "and use 'assume' for any other equation."
        )
    return found[1]


def read_text(text: str) -> DerivationText:
    """The derivation that a text spells. A line that starts with a relation continues a chain."""
    script, last = DerivationText(), None
    lines = list(_logical_lines(text))
    for index, (number, line) in enumerate(lines):
        directive = DIRECTIVE.fullmatch(line)
        if directive or ":=" in line:
            defines = not directive or directive[1].lower() == "let"
            line = " ".join((directive[2] if directive else line).split())
            script.give(number, line, defines=defines)
            if defines and not _is_continued(lines, index - 2):
                # After "let y = x + x", the line "= 2*x" is a claim about x + x.
                last = Member(split_chain(line.replace(":=", "="))[0][-1].strip())
            continue
        for statement in filter(str.strip, line.rstrip(".,").split(";")):
            try:
                last = _add_chain(script, number, statement, last, _is_continued(lines, index))
            except InputError as error:
                script.refuse(number, " ".join(statement.split()), str(error))
                last = Member(" ".join(re.split("[=≈<>~]", statement)[-1].split()))
            number += statement.count("\n")
    return script


def _is_continued(lines: list[tuple[int, str]], index: int) -> bool:
    """Whether the line after this one starts with a relation."""
    return 0 <= index + 1 < len(lines) and bool(COMPARISON.match(lines[index + 1][1]))


def _add_chain(
    script: DerivationText, number: int, text: str, last: Member | None, goes_on: bool
) -> Member:
    """Add the links of one statement, and give its last member."""
    texts, operators = split_chain(text)
    members = [Member(" ".join(one.split())) for one in texts]
    continues = not members[0].text
    if continues:
        if last is None:
            raise InputError("It starts with a relation, but there is no formula before it.")
        members[0] = last
    if not operators and not goes_on:
        raise InputError("It compares nothing. Write a claim with = or <, or a comment after #.")
    for place, operator in enumerate(operators):
        number += texts[place].count("\n")
        link = Link(number, members[place], operator, members[place + 1], continues or place > 0)
        script.entries.append(link)
    return members[-1]


def _logical_lines(text: str) -> Iterator[tuple[int, str]]:
    """Numbered lines without comments. A formula that is broken across lines keeps its breaks."""
    start, held, margin = 0, "", 0
    rows = [(number, row.partition("#")[0]) for number, row in enumerate(text.split("\n"), 1)]
    rows = [(number, row) for number, row in rows if row.strip()]
    for (number, row), (_, following) in pairwise([*rows, (0, "")]):
        line, indent = row.strip(), len(row) - len(row.lstrip())
        is_indented = indent > margin
        if len(held) > LONGEST or len(line) > LONGEST:
            raise InputError(f"line {number}: A statement may have at most {LONGEST:,} characters.")
        if held and _goes_on(held, line, following.strip(), is_indented):
            held += "\n" * (number - start - held.count("\n")) + line
            continue
        if held:
            yield start, held
        start, held, margin = number, line, indent
    if held:
        yield start, held


def _goes_on(held: str, line: str, following: str, is_indented: bool) -> bool:
    """Whether a line is the rest of the statement above it."""
    if DIRECTIVE.fullmatch(line):
        return False
    if held.endswith(tuple("+-−*×·/^=<>(")) or line[0] in "+*×·/)":
        return True
    if held.endswith(","):
        is_list = is_indented and DIRECTIVE.fullmatch(held) and not COMPARISON.match(line)
        if is_list or held.count("(") > held.count(")"):
            return True
    if line[0] not in "-−":
        return False
    # A minus sign may also start a claim or a chain of its own.
    if COMPARISON.search(line):
        return not COMPARISON.search(held) and not DIRECTIVE.fullmatch(held)
    return is_indented or line[1:2] == " " or not COMPARISON.match(following)
