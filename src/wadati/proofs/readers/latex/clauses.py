"""The separate statements of a display: where a row or a gap starts one, and where it does not."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from wadati.proofs.readers.latex.displays import RELATIONS, SPACES, nesting, relation_places
from wadati.proofs.readers.latex.source import Pieces, TexPiece, braced, spelt

WORDS = (r"\text", r"\mbox", r"\textrm", r"\textit", r"\textnormal", r"\hbox")
_OPERATORS = ("+", "-", "−", "*", "/", r"\times", r"\cdot", r"\div", r"\pm", r"\mp")
_TIES = {
    "\\\\": "row",
    **dict.fromkeys(["&", r"\quad", r"\qquad"], "space"),
    **dict.fromkeys([",", ";", ".", r"\land", r"\wedge"], "comma"),
    **dict.fromkeys([r"\Rightarrow", r"\implies", r"\Longrightarrow", "⇒"], "implies"),
    **dict.fromkeys([r"\iff", r"\Leftrightarrow", r"\Longleftrightarrow", "⇔"], "iff"),
    r"\therefore": "words",
}
_STRENGTH = ("space", "comma", "words", "implies", "iff", "or", "condition", "row")
"""Of several ties in succession, the last in this order counts."""
_CONDITION = re.compile(r"\b(for|if|when|whenever|where|with|provided|given|assuming|at)\b", re.I)
_ALTERNATIVE = re.compile(r"^\s*or\s*$|\b(unless|except|otherwise)\b", re.I)
_EQUIVALENCE = re.compile(r"\b(iff|if and only if)\b", re.I)
_CONNECTIVE = re.compile("and|or|so|hence|thus|then|therefore|since|but", re.I)
_REFERENCE = re.compile(
    r"\(?\s*\\(eqref|ref|cref|cite[pt]?)\{.*|\(\s*[A-Z]?[\d.]+[a-z]?\s*\)|[(\[]\s*\\text\{[^{}]*\}\s*[)\]]"
)
"""What may stand beside an equation and is no part of it: (3), or (by Snell's law)."""


@dataclass
class TexClause:
    """A formula or chain, its row, and how it is tied to the one before: one of ``_STRENGTH``."""

    tie: str
    row: int
    pieces: list[TexPiece] = field(default_factory=list)
    is_indented: bool = False
    word: str = ""
    """The word that makes it a condition, such as "for" or "where"."""


def clauses_of(pieces: list[TexPiece], environment: str) -> list[TexClause]:
    """The statements of a display. A formula that is broken across rows is joined."""
    clauses: list[TexClause] = []
    for clause in _whole_cells(pieces):
        if clauses and _goes_on(clauses[-1], clause, environment):
            _join(clauses[-1].pieces, clause.pieces)
            continue
        inner = clause.pieces[1:-1]
        is_bracketed = (clause.pieces[0].text, clause.pieces[-1].text) == ("(", ")")
        if is_bracketed and relation_places(inner) and not _is_open(inner):
            clauses += [
                TexClause("condition", clause.row, one.pieces, word=one.word)
                for one in _whole_cells(inner)
            ]
        else:
            clauses.append(clause)
    return clauses


def _whole_cells(pieces: list[TexPiece]) -> list[TexClause]:
    """The clauses of each row, not cut where & or a space stands beside a sign."""
    clauses: list[TexClause] = []
    for clause in _cut(pieces):
        while clause.pieces[-1].text in SPACES:
            clause.pieces.pop()
        if not clauses or clause.tie == "row":
            clauses.append(clause)
        elif clause.tie == "space" and (
            clause.pieces[0].text in RELATIONS or clauses[-1].pieces[-1].text in RELATIONS
        ):
            _join(clauses[-1].pieces, clause.pieces)
        elif not _REFERENCE.fullmatch(spelt(clause.pieces)):
            clauses.append(clause)
    return clauses


def _join(pieces: list[TexPiece], more: list[TexPiece]) -> None:
    """Some authors put a sign both at the end of a row and at the start of the next."""
    sign = more[0].text
    is_repeated = sign == pieces[-1].text and sign in (*_OPERATORS, *RELATIONS)
    pieces[len(pieces) - is_repeated :] = [more[0]._replace(spaced=True), *more[1:]]


def _bracket(piece: TexPiece) -> int:
    return (piece.text in ("(", "[", r"\{")) - (piece.text in (")", "]", r"\}"))


def _is_open(pieces: list[TexPiece]) -> bool:
    """Whether brackets are left open, or one is closed that was not opened."""
    depth = 0
    for piece in pieces:
        if (depth := depth + _bracket(piece)) < 0:
            return True
    return depth > 0


def _goes_on(before: TexClause, clause: TexClause, environment: str) -> bool:
    """Whether only the layout parts two clauses."""
    first = clause.pieces[0].text
    if clause.tie not in ("row", "space") or first in RELATIONS:
        return first in RELATIONS and before.pieces[-1].text == first
    is_broken = environment == "multline" or clause.is_indented
    has_relation = bool(relation_places(clause.pieces))
    # A minus sign may start an equation of its own, as in a list of them that are all indented.
    is_listed = before.is_indented and relation_places(before.pieces)[:1] not in ([], [0])
    is_term = (is_broken and not is_listed) or not has_relation
    if first in _OPERATORS and (first not in "-−" or is_term):
        return True
    if before.pieces[-1].text in (*_OPERATORS, *RELATIONS) or _is_open(before.pieces):
        return True
    if has_relation and relation_places(before.pieces):
        return False
    return is_broken or clause.tie == "space" or first in _OPERATORS


def _cut(pieces: list[TexPiece]) -> Iterator[TexClause]:
    """Cut at every row, wide space, comma, word and arrow that is outside brackets."""
    source, clause = Pieces(pieces), TexClause("row", 0)
    row = groups = brackets = 0
    while source:
        piece = source.take()
        tie = "" if groups > 0 else _tie(piece, source, clause, brackets > 0)
        row += piece.text == "\\\\"
        tie, _, word = tie.partition(" ")
        if not tie:
            if clause.pieces or piece.text not in SPACES:
                clause.pieces.append(piece)
            groups, brackets = groups + nesting(piece), brackets + _bracket(piece)
        elif clause.pieces:
            yield clause
            clause = TexClause(tie, row, word=word)
        else:
            clause.tie, clause.row = max(clause.tie, tie, key=_STRENGTH.index), row
            clause.is_indented = tie != "row" and (clause.is_indented or piece.text == "&")
            clause.word = "" if tie == "row" else word or clause.word
    if clause.pieces:
        yield clause


def _tie(piece: TexPiece, source: Pieces, clause: TexClause, in_brackets: bool) -> str:
    """What kind of gap a token is, if any. Words that make one are taken from ``source``.

    A condition has its word after it, as in "condition where".
    """
    tie = _TIES.get(piece.text, "")
    if tie in ("row", "space"):
        return tie
    last = clause.pieces[-1].text if clause.pieces else ""
    if in_brackets or re.fullmatch(r"[_^]|\\left|\\right|\\[Bb]igg?[lr]?", last):
        return ""
    if source.peek().text.isdigit() and (
        piece.text == "." or (piece.text == "," and last.isdigit())
    ):
        return ""
    return _tie_of_words(piece, source, not clause.pieces) if piece.text in WORDS else tie


def _tie_of_words(command: TexPiece, source: Pieces, is_first: bool) -> str:
    """One word in a formula is a name, as in \\text{RMS}. Any others are the author's remarks."""
    inside = source.argument()
    words = "".join(piece.text for piece in inside)
    kinds = (_CONDITION, _CONNECTIVE, _ALTERNATIVE, _EQUIVALENCE)
    is_remark = any(kind.fullmatch(words) for kind in kinds)
    is_alone = is_first and source.peek(source.peek().text == " ").text in ("", "\\\\", ".", ",")
    if words.isalnum() and not is_remark and not is_alone:
        source.put_back(braced(inside, command))
        return ""
    if _ALTERNATIVE.search(words):
        tie = "or"
    elif _EQUIVALENCE.search(words):
        tie = "iff"
    elif found := _CONDITION.search(words):
        # In "for the S wave:", the word heads a claim, and what follows is not supposed.
        leads_on = re.fullmatch(r"\s*(all|that|\$.*)?\s*", words[found.end() :])
        word = found[0].lower()
        tie = f"condition {word}" if leads_on or word == "where" else "condition"
    else:
        return "words"
    # Its mathematics may be inside the words, between dollar signs.
    dollars = [place for place, piece in enumerate(inside) if piece.text == "$"]
    for start, end in reversed(list(zip(dollars[::2], dollars[1::2], strict=False))):
        source.put_back([command._replace(text=","), *inside[start + 1 : end]])
    return tie
