"""The comments of a LaTeX document that give premises."""

import re
from collections.abc import Iterator
from itertools import pairwise

from wadati.proofs.readers.latex.displays import Display
from wadati.proofs.readers.latex.source import TexPiece
from wadati.proofs.readers.lines import DIRECTIVE
from wadati.proofs.readers.statements import COMPARISON, is_kind

MARK = re.compile(r"%+\s*(assume|let|skip)\s*", re.IGNORECASE)
"""A comment of one word, which says what the equation beside or after it is."""
_PROSE = re.compile(r"\s*(us|me|that|the|we|it|this|there|them|for|as|an? \w+)\b", re.IGNORECASE)


def directive(comment: TexPiece) -> re.Match[str] | None:
    """The keyword and text of "% assume ..." or "% let ...", unless the comment is mere prose."""
    found = DIRECTIVE.fullmatch(comment.text.lstrip("%").partition("%")[0].partition("#")[0])
    if found is None or not found[2].strip():
        return None
    has_relation = COMPARISON.search(found[2]) or is_latex(found[2])
    is_prose = _PROSE.match(found[2]) or (found[1].lower() == "let" and not is_kind(found[2]))
    return None if is_prose and not has_relation else found


def is_latex(text: str) -> bool:
    return bool(re.search(r"[\\$]|[_^]\{", text))


def in_order(parts: list[Display | TexPiece]) -> Iterator[Display | TexPiece]:
    """Displays and comments, with a comment on a display's last line moved into it."""
    for before, part in pairwise([None, *parts]):
        if isinstance(part, TexPiece) and isinstance(before, Display) and part.line == before.end:
            before.body.append(part)
        elif part is not None:
            yield part
