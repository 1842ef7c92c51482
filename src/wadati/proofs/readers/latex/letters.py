"""The tokens of one formula with their type faces and sizes removed, and the names they spell."""

import re
from itertools import groupby

from wadati._core.latex import GREEK
from wadati._symbolic.parser import Refused
from wadati.proofs.readers.latex.clauses import WORDS
from wadati.proofs.readers.latex.displays import SPACES
from wadati.proofs.readers.latex.source import Pieces, TexPiece, braced
from wadati.proofs.readers.names import CLAIM_FUNCTIONS, GREEK_NAMES

_UPRIGHT = (r"\mathrm", r"\operatorname", r"\mathit", r"\mathsf", r"\mathop", *WORDS)
_SIZES = re.compile(r"\\([Bb]igg?[lrm]?|scriptstyle|it)")
_SAME = {
    **dict.fromkeys([r"\dfrac", r"\tfrac", r"\cfrac", r"\nicefrac", r"\sfrac"], r"\frac"),
    **dict.fromkeys([r"\cdot", r"\times", r"\ast", "×", "·", "⋅"], "*"),
    **dict.fromkeys([r"\lvert", r"\rvert", r"\vert"], "|"),
    **{r"\div": "/", "−": "-", r"\lbrace": r"\{", r"\rbrace": r"\}", "∞": r"\infty"},
    **{r"\lbrack": "[", r"\rbrack": "]", r"\rightarrow": r"\to", "′": "'", "°": r"\degree"},
    **{r"\widehat": r"\hat", r"\widetilde": r"\tilde", r"\overline": r"\bar", "∂": r"\partial"},
    **{letter: f"\\{name}" for letter, name in GREEK.items()},
}
ACCENTS = {r"\bar", r"\hat", r"\tilde", r"\dot", r"\ddot", r"\check", r"\breve", r"\mathcal"}
_NOT_CHECKED = {
    r"\pm \mp": "stands for two claims. Write one for each sign",
    r"\sum \prod \binom \lfloor \lceil \dots \ldots \cdots \oint \iint": "cannot be checked",
    r"\vec \mathbf \boldsymbol \bm \nabla \|": "marks a vector, and only numbers can be checked",
    r"\frac \right \to \partial \over \prime \circ \degree \\": "is out of place",
}


def unexpected(piece: TexPiece) -> Refused:
    """Why a token cannot be read where it stands."""
    if not piece.text:
        return Refused("the formula ends too soon. Check its brackets and signs")
    place = f"{piece.text} on line {piece.line}"
    for commands, reason in _NOT_CHECKED.items():
        if piece.text in commands.split():
            return Refused(f"{place} {reason}")
    if piece.text.startswith(r"\begin"):
        return Refused(f"{place} cannot be checked. Write each case or entry as an equation")
    if re.fullmatch(r"\\[A-Za-z]+", piece.text):
        return Refused(f"{place} is an unknown macro. Define it with \\newcommand, or write it out")
    return Refused(f"{place} is out of place. Check the brackets and signs")


def simplified(pieces: list[TexPiece]) -> list[TexPiece]:
    """Tokens with one spelling each. A word in roman type is one token, and a space is a flag."""
    source, spaced = Pieces(pieces), False
    kept: list[TexPiece] = []
    lefts: list[tuple[int, str]] = []
    while source:
        piece = source.take()
        if piece.text in SPACES or piece.text in (r"\quad", r"\qquad", "&"):
            # A plain space prints as nothing, but tells the 1 2 of \int_0^1 2x from a 12.
            after_script = len(kept) > 1 and kept[-2].text in ("^", "_") and kept[-1].text.isdigit()
            is_parting = after_script and source.peek().text.isdigit()
            spaced = spaced or is_parting or piece.text not in (" ", r"\!")
        elif piece.text in _UPRIGHT:
            source.take_if("*")
            source.put_back(_as_words(source.argument()))
        elif piece.text == "{" and source.peek().text == r"\rm":
            source.put_back(_as_words(source.until("}")[1:]))
        elif piece.text in (r"\left", r"\right"):
            source.take_if(" ")
            bracket = _SAME.get(source.peek().text, source.peek().text)
            if piece.text == r"\left":
                lefts.append((len(kept), bracket))
            elif lefts and (left := lefts.pop())[1] == "." and bracket == "|":
                # A bar of evaluation applies to all that \left. began.
                kept.insert(left[0], TexPiece("(", piece.line))
                kept.append(TexPiece(")", piece.line))
            source.take_if(".")
        elif _SIZES.fullmatch(piece.text):
            source.take_if(".")
        else:
            text = _SAME.get(piece.text, piece.text)
            kept.append(piece._replace(text=text, spaced=spaced or piece.spaced))
            spaced = False
    return kept


def _as_words(pieces: list[TexPiece]) -> list[TexPiece]:
    found: list[TexPiece] = []
    for is_word, group in groupby(pieces, lambda piece: piece.text.isalpha()):
        run = list(group)
        word = "".join(piece.text for piece in run)
        if not is_word:
            found += [piece for piece in run if piece.text != " "]
        elif re.fullmatch("d.", word):
            found += [run[0]._replace(upright=True), run[1]]
        else:
            found.append(run[0]._replace(text=word, upright=True))
    if len(found) == 1 or any(piece.text == "d" for piece in found):
        return found
    return braced(found, found[0]) if found else []


def function_name(piece: TexPiece) -> str:
    """The known function that a command or a roman word names, if any."""
    name = piece.text if piece.upright else piece.text[1:] if piece.text[:1] == "\\" else ""
    return name if name in CLAIM_FUNCTIONS and piece.text != r"\sqrt" else ""


def is_letter(piece: TexPiece) -> bool:
    """Whether a name starts here."""
    is_greek = piece.text[:1] == "\\" and piece.text[1:] in {*GREEK_NAMES, "hbar"}
    return not function_name(piece) and (piece.text.isalpha() or is_greek or piece.text in ACCENTS)


def subscript(pieces: list[TexPiece]) -> str:
    """A subscript as part of a name: v_{0,P} is v_0_P, and x_{n+1} is x_n_plus_1."""
    signs = {",": "_", "_": "_", "+": "_plus_", "-": "_minus_", "*": "star", "{": "", "}": ""}
    signs |= {r"\infty": "inf", r"\perp": "perp", r"\parallel": "par", r"\oplus": "earth"}
    text = ""
    for piece in pieces:
        if piece.text in signs:
            text += signs[piece.text]
        elif piece.text.isalnum() or is_letter(piece) or function_name(piece):
            text += piece.text.lstrip("\\")
        else:
            raise unexpected(piece)
    return "_" + text.strip("_")
