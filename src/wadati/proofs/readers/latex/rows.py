"""The rows of a display, and which clauses of each are claims and which are their conditions."""

from collections.abc import Iterator

from wadati.proofs.readers.latex.clauses import TexClause
from wadati.proofs.readers.latex.displays import RELATIONS, relation_places

DEFINING_WORDS = ("where", "with")
"""These define a name for good. "at z = h" and "for z = h" hold for one row."""
_INEQUALITIES = {"<", "<=", ">", ">=", "!="}


def rows_of(clauses: list[TexClause]) -> Iterator[list[TexClause]]:
    """The clauses of each row. A row that only gives a condition belongs to the one above."""
    held: list[TexClause] = []
    for place, clause in enumerate(clauses):
        is_alone = all(one.tie == "row" for one in clauses[place + 1 : place + 2])
        is_condition = clause.word in DEFINING_WORDS or (clause.word and is_alone)
        if held and clause.tie == "row" and is_condition and _signs(clause):
            clause.tie = "condition"
        elif held and clause.tie == "row":
            yield held
            held = []
        held.append(clause)
    if held:
        yield held


def claims_and_conditions(row: list[TexClause]) -> tuple[list[TexClause], list[TexClause]]:
    """A row's claims, and what they suppose.

    Conditions follow a word such as "for", lead the row as in "if x > 0 then", or are the
    inequalities after an equation, as in "|x| = x, x > 0".
    """
    ties = [clause.tie for clause in row]
    if "condition" in ties[1:]:
        split = ties.index("condition", 1)
        return row[:split], row[split:]
    if row[0].word not in ("", *DEFINING_WORDS) and len(row) > 1:
        split = ties.index("words", 1) if "words" in ties[1:] else len(row) - 1
        return row[split:], row[:split]
    split = len(row)
    while split > 1 and ties[split - 1] in ("space", "comma") and _is_inequality(row[split - 1]):
        split -= 1
    is_after_equation = "=" in _signs(row[split - 1]) and not {"implies", "iff"} & set(ties)
    return (row[:split], row[split:]) if is_after_equation else (row, [])


def continues_columns(above: list[TexClause], row: list[TexClause]) -> bool:
    """Whether a row goes on from one with equations side by side, so it may go on from any."""
    has_columns = any(one.tie == "space" for one in claims_and_conditions(above)[0][1:])
    return has_columns and row[0].pieces[0].text in RELATIONS


def _signs(clause: TexClause) -> set[str]:
    return {RELATIONS[clause.pieces[place].text] for place in relation_places(clause.pieces)}


def _is_inequality(clause: TexClause) -> bool:
    signs = _signs(clause)
    return bool(signs) and signs <= _INEQUALITIES and clause.pieces[0].text not in RELATIONS
