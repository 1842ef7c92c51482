"""A LaTeX document as premises and links, from its displays and the comments beside them."""

import re
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field
from itertools import pairwise

from wadati._symbolic.parser import Refused
from wadati.errors import InputError
from wadati.proofs.readers.latex.calculus import CalculusReader
from wadati.proofs.readers.latex.clauses import TexClause, clauses_of
from wadati.proofs.readers.latex.comments import MARK, directive, in_order, is_latex
from wadati.proofs.readers.latex.displays import (
    RELATIONS,
    Display,
    displays_and_comments,
    relation_places,
    without_layout,
)
from wadati.proofs.readers.latex.rows import (
    DEFINING_WORDS,
    claims_and_conditions,
    continues_columns,
    rows_of,
)
from wadati.proofs.readers.latex.source import Macros, TexPiece, pieces_of, spelt
from wadati.proofs.readers.latex.vocabulary import Vocabulary
from wadati.proofs.readers.lines import DEFINED, DerivationText, Given, Link, Member
from wadati.proofs.readers.notation import NAME
from wadati.proofs.readers.statements import COMPARISON, LONGEST, clauses, is_kind, split_chain

_KIND = re.compile(r"(.*?)\s+((?:is |are )?(?:an? )?[a-z-]{4,}(?: numbers?)?)")
_SETS = {"R": "real", "Z": "integer", "C": "complex"}


def read_latex(source: str) -> DerivationText:
    """The derivation in a LaTeX document, or in part of one."""
    macros, vocabulary = Macros(), Vocabulary()
    parts = list(in_order(list(displays_and_comments(macros.expanded(pieces_of(source))))))
    for part in parts:
        if isinstance(part, TexPiece) and (found := directive(part)) and not is_latex(found[2]):
            for clause in clauses(found[2]):
                vocabulary.hear_comment(clause.split()[0] if is_kind(clause) else clause)
    for entry in _DocumentReader(macros, vocabulary).read(parts).entries:
        if isinstance(entry, Given):
            vocabulary.hear_premise(entry)
        vocabulary.hear_formula(entry.text if isinstance(entry, Given) else entry.statement)
    vocabulary.settle()
    script = _DocumentReader(macros, vocabulary).read(parts)
    # In print these are letters like any other: Young's modulus, or a current.
    script.entries[:0] = [
        Given(0, f"{name} {'function' if name in vocabulary.functions else 'real'}")
        for name in "EI"
        if name in {*vocabulary.alone, *vocabulary.functions} - vocabulary.stated
    ]
    return script


@dataclass
class _DocumentReader:
    """One reading of a document. Before the vocabulary is settled, no premise is refused."""

    macros: Macros
    vocabulary: Vocabulary
    script: DerivationText = field(default_factory=DerivationText)
    last: Member | None = None
    last_variable: str = ""
    readings: list[str] = field(default_factory=list)
    seen: set[str] = field(default_factory=set)

    def read(self, parts: list[Display | TexPiece]) -> DerivationText:
        mark = ""
        for part in parts:
            if isinstance(part, Display):
                self._display(part, mark)
                mark = ""
            elif found := MARK.fullmatch(part.text):
                mark = found[1].lower()
            else:
                self._comment(part)
        return self.script

    def _comment(self, comment: TexPiece) -> None:
        if not (found := directive(comment)):
            return
        text = re.sub(r"^\s*that\b", "", found[2]).strip().rstrip(".")
        try:
            if len(text) > LONGEST:
                raise Refused(f"a premise may have at most {LONGEST:,} characters")
            if is_latex(text):
                text = self._latex_premises(text, comment.line)
            elif self.vocabulary.settled:
                text = ", ".join(self.vocabulary.in_text(part) for part in clauses(text))
            self._give(comment.line, text, found[1].lower() == "let")
        except Refused as refusal:
            self._refuse_premise(comment.line, f"Cannot read {text[:80]!r}: {refusal}.")

    def _give(self, line: int, text: str, defines: bool) -> None:
        with nullcontext() if self.vocabulary.settled else suppress(InputError):
            self.script.give(line, text, defines=defines)
        self.seen |= set(re.findall(NAME, text)) if defines else set()

    def _refuse_premise(self, line: int, reason: str) -> None:
        if self.vocabulary.settled:
            raise InputError(f"line {line}: {reason}")

    def _latex_premises(self, text: str, line: int) -> str:
        """Premises that a comment writes in LaTeX, in the text form."""
        text = re.sub(r"\\in\s*\\mathbb\s*\{?([RZC])\}?", lambda found: f" {_SETS[found[1]]}", text)
        text = re.sub(r"\\[,;]|\\q?quad", "~", text.replace("$", ""))
        parts = []
        for clause in clauses(text):
            stated = _KIND.fullmatch(clause.strip())
            kind = stated[2] if stated and is_kind(f"x {stated[2]}") else ""
            source = stated[1] if stated and kind else clause
            pieces = without_layout(self.macros.expanded(pieces_of(source, line)))[0]
            if kind:
                parts.append(f"{CalculusReader(pieces, self.vocabulary, '').name()} {kind}")
            else:
                parts.append(self._premise(pieces))
        return ", ".join(parts)

    def _premise(self, pieces: list[TexPiece]) -> str:
        members, signs = self._chain(pieces)
        members[0] = members[0] if members[0].text or not self.last else self.last
        self._keep_readings(pieces[0].line if pieces else 0, members)
        for member in members:
            if member.error:
                raise Refused(member.error.partition(": ")[2].rstrip("."))
        operators = [RELATIONS[sign.text].replace("≡", "=") for sign in signs]
        parts = zip(members, [*operators, ""], strict=True)
        return " ".join(f"{member.text} {operator}" for member, operator in parts).strip()

    def _keep_readings(self, line: int, members: list[Member]) -> None:
        """A premise has no verdict, so its readings are shown with the next claim."""
        self.readings += [f"Line {line}: {text}" for member in members for text in member.readings]

    def _chain(self, pieces: list[TexPiece]) -> tuple[list[Member], list[TexPiece]]:
        """The members of a chain, and the signs between them."""
        places = relation_places(pieces)
        cuts = pairwise([-1, *places, len(pieces)])
        members = [self._member(pieces[start + 1 : end]) for start, end in cuts]
        return members, [pieces[place] for place in places]

    def _member(self, pieces: list[TexPiece]) -> Member:
        if not (source := spelt(pieces)):
            return Member("")
        try:
            reader = CalculusReader(pieces, self.vocabulary, self.last_variable)
            text = reader.whole().text
        except Refused as refusal:
            return Member(source, error=f"Cannot read {source:.80}: {refusal}.")
        except RecursionError:
            return Member(source, error=f"Cannot read {source:.80}: it is too deeply nested.")
        self.last_variable = reader.last_variable
        return Member(text, tuple(dict.fromkeys(reader.readings)))

    def _display(self, display: Display, mark: str) -> None:
        pieces, labels = without_layout(display.body)
        found = clauses_of(pieces, display.name)
        comments = [piece for piece in display.body if piece.text.startswith("%")]
        if len(labels) == 1 and display.name in ("equation", "multline"):
            labels = dict.fromkeys([clause.row for clause in found], *labels.values())
        statements = list(rows_of(found))
        for place, statement in enumerate(statements):
            # A comment counts for the statement that it precedes or stands beside.
            end = statement[-1].pieces[-1].line if statement is not statements[-1] else display.end
            beside, comments = (
                [c for c in comments if c.line <= end],
                [c for c in comments if c.line > end],
            )
            own_mark = mark
            for comment in beside:
                if marked := MARK.fullmatch(comment.text):
                    own_mark = marked[1].lower()
                self._comment(comment)
            if place and continues_columns(statements[place - 1], statement) and not own_mark:
                reason = "It may continue either column. Give each chain its own display."
                pieces = statement[0].pieces
                self.script.refuse(pieces[0].line, spelt(pieces), reason)
                self.last = Member(spelt(pieces), error=reason)
                continue
            self._statement(statement, own_mark, labels.get(statement[0].row, ""))
        for comment in comments:
            self._comment(comment)

    def _statement(self, statement: list[TexClause], mark: str, label: str) -> None:
        """Add the clauses of one row."""
        if mark == "skip":
            self.last = self._chain(statement[-1].pieces)[0][-1]
            return
        claims, conditions = claims_and_conditions(statement)
        line = statement[0].pieces[0].line
        try:
            supposed = self._supposed(line, conditions)
            if mark and supposed:
                self._give(line, ", ".join(supposed), defines=False)
            if mark == "assume":
                for clause in claims:
                    self._give(line, self._premise(clause.pieces), defines=False)
                    self.last = self._chain(clause.pieces)[0][-1]
            elif mark == "let":
                for clause in claims:
                    self._links(clause, [], label, defines=True)
            else:
                self._claims(claims, supposed, label)
        except Refused as refusal:
            source = " ".join(spelt(clause.pieces) for clause in statement)
            reason = f"Cannot read {source:.80}: {refusal}."
            if mark:
                self._refuse_premise(line, reason)
            self.script.refuse(line, source, reason, label)

    def _supposed(self, line: int, conditions: list[TexClause]) -> list[str]:
        """The conditions that hold for one row. "where k = ..." defines a new name for good."""
        supposed, may_define = [], any(clause.word in DEFINING_WORDS for clause in conditions)
        texts = clauses(", ".join(self._premise(clause.pieces) for clause in conditions))
        for text in map(str.strip, texts):
            name, is_equation, _ = text.partition(" = ")
            is_definition = may_define and is_equation and re.fullmatch(NAME, name)
            if is_definition and self._is_new(name, text):
                self._give(line, text, defines=True)
            elif COMPARISON.search(text):
                supposed.append(text)
        return supposed

    def _is_new(self, name: str, definition: str) -> bool:
        return name not in self.seen and len(re.findall(NAME, definition)) > 1

    def _claims(self, statement: list[TexClause], supposed: list[str], label: str) -> None:
        ties = [clause.tie for clause in statement]
        if "or" in ties[1:]:
            raise Refused('a claim with "or" or "unless" cannot be checked. State what holds')
        if any(clause.pieces[0].text in RELATIONS for clause in statement[1:]):
            raise Refused("words or a comma stand inside the equation. Leave out units and remarks")
        if len(statement) > 1 and not all(relation_places(one.pieces) for one in statement):
            raise Refused("a formula beside the equation compares nothing. Join it on, or cut it")
        arrows = [place for place, tie in enumerate(ties) if place and tie in ("implies", "iff")]
        if not arrows:
            for clause in statement:
                self._links(clause, supposed, label)
            return
        groups = [statement[start:end] for start, end in pairwise([0, *arrows, len(ties)])]
        for one, other in pairwise(groups):
            for given, claims in [(one, other), (other, one)][: 1 + (other[0].tie == "iff")]:
                texts = [self._premise(clause.pieces) for clause in given]
                for clause in claims:
                    self._links(clause, [*supposed, *texts], label)

    def _links(
        self, clause: TexClause, supposed: list[str], label: str, defines: bool = False
    ) -> None:
        members, signs = self._chain(clause.pieces)
        continues = bool(signs) and not members[0].text and self.last is not None
        members[0] = self.last if continues and self.last else members[0]
        is_hidden = any(piece.text in RELATIONS for piece in clause.pieces)
        if not signs and (is_hidden or "unknown macro" in members[0].error):
            self.script.refuse(clause.pieces[0].line, members[0].text, members[0].error, label)
        for place, sign in enumerate(signs):
            left, operator, right = members[place], RELATIONS[sign.text], members[place + 1]
            head = None if left.error or place or continues else DEFINED.fullmatch(left.text)
            is_new = operator == "≡" and head and head[1] not in self.seen
            if operator == ":=" or is_new or (defines and not place and not continues):
                if reason := left.error or right.error:
                    self._refuse_premise(sign.line, reason)
                self._keep_readings(sign.line, [left, right])
                text = f"{left.text} {'=' if is_new else operator} {right.text}"
                self._give(sign.line, text.replace("≡", "="), defines=True)
                continue
            right = members[place + 1] = right._replace(readings=(*right.readings, *self.readings))
            self.readings, operator = [], operator.replace("≡", "=")
            link = Link(
                sign.line, left, operator, right, continues or place > 0, tuple(supposed), label
            )
            try:
                split_chain(f"x {operator} y")
            except InputError as error:
                reason = f"{sign.text} cannot be checked. {str(error).partition('. ')[2]}"
                self.script.refuse(sign.line, link.statement, reason, label)
            else:
                self.script.entries.append(link)
            self.seen |= set(re.findall(NAME, link.statement))
        self.last = members[-1]
