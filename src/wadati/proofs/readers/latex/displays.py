"""The displayed equations and comments of a document, without what only lays them out."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from wadati._core.notices import warn
from wadati.errors import InputError
from wadati.proofs.readers.latex.source import Pieces, TexPiece, braced, spelt

_DISPLAYS = "equation align alignat flalign eqnarray gather multline displaymath dmath IEEEeqnarray"
_LAYOUTS = "split aligned alignedat gathered multlined"
_SYSTEMS = f"{_LAYOUTS} array cases"
"""What lays out several equations, if it is the whole of a display."""
_WRAPPERS = "subequations linenomath"
RELATIONS = {
    **{sign: sign for sign in "=<>"},
    **dict.fromkeys([r"\le", r"\leq", r"\leqslant", r"\leqq", "≤"], "<="),
    **dict.fromkeys([r"\ge", r"\geq", r"\geqslant", r"\geqq", "≥"], ">="),
    **dict.fromkeys([r"\ne", r"\neq", "≠"], "!="),
    **dict.fromkeys([":=", r"\coloneqq", r"\triangleq"], ":="),
    **dict.fromkeys([r"\approx", r"\simeq", r"\sim", r"\cong", r"\fallingdotseq", "≈"], "≈"),
    **{r"\lt": "<", r"\gt": ">", r"\equiv": "≡", r"\propto": "∝", r"\ll": "≪", r"\gg": "≫"},
}
"""The text form of each relation. Those that state nothing exact are refused later."""
_WITH_ARGUMENT = (
    *(r"\intertext", r"\shortintertext", r"\phantom", r"\vphantom", r"\hphantom", r"\hspace"),
    *(r"\vspace", r"\color", r"\textcolor", r"\noalign", r"\footnote", r"\mspace"),
    *(r"\raisetag", r"\leftroot", r"\uproot"),
)
"""Commands that are dropped with their first argument."""
_UNSEEN = (
    *(r"\nonumber", r"\notag", r"\displaystyle", r"\textstyle", r"\qedhere", r"\allowbreak"),
    *(r"\displaybreak", r"\limits", r"\nolimits", r"\hfill", r"\xspace", r"\relax"),
    *(r"\mathstrut", r"\strut", r"\negthinspace", r"\negmedspace", r"\negthickspace"),
)
SPACES = (
    *(" ", r"\,", r"\;", r"\:", r"\!", r"\ ", "~", r"\>", r"\thinspace", r"\medspace"),
    *(r"\thickspace", r"\enspace"),
)
_DOTS = (r"\dots", r"\ldots", r"\cdots", r"\dotfill")
_LONGEST_DISPLAY = 20_000
_MOST_DOTS = 40
_UNWRAPPED = (r"\lefteqn", r"\shoveleft", r"\shoveright", r"\boxed", r"\ensuremath")


class Display(NamedTuple):
    """One displayed environment, from its first line to its last, with the comments in it."""

    name: str
    start: int
    end: int
    body: list[TexPiece]


def _environment(piece: TexPiece, command: str, names: str) -> str:
    found = re.fullmatch(rf"\\{command}\{{([A-Za-z]+)\*?\}}", piece.text)
    return found[1] if found and found[1] in names.split() else ""


def displays_and_comments(pieces: list[TexPiece]) -> Iterator[Display | TexPiece]:
    """Each display, and each comment outside one. Prose and its mathematics are passed over."""
    source, is_inline = Pieces(pieces), False
    while source:
        piece = source.take()
        if piece.text[0] not in "%\\$":
            continue
        if piece.text.startswith("%"):
            yield piece
        elif name := _environment(piece, "begin", _DISPLAYS):
            if name in ("alignat", "IEEEeqnarray"):
                source.argument()
            yield _display(name, piece, source, [piece.text.replace("begin", "end", 1)])
        elif piece.text == r"\[":
            yield _display("equation", piece, source, [r"\]"])
        elif piece.text == "$" and not is_inline and source.take_if("$"):
            yield _display("equation", piece, source, ["$", "$"])
        elif piece.text == "$":
            is_inline = not is_inline
        elif piece.text in (r"\input", r"\include"):
            name = spelt(source.argument())
            warn(f"Line {piece.line} includes {name:.80}, which is not read.", "included-file")
        elif _environment(piece, "begin", _WRAPPERS):
            continue
        elif re.fullmatch(r"\\begin\{\w*(eqn|equation|align|math)\w*\*?\}", piece.text):
            warn(f"Line {piece.line} has {piece.text}, which is not read.", "unknown-environment")


def _display(name: str, opening: TexPiece, source: Pieces, closing: list[str]) -> Display:
    body: list[TexPiece] = []
    while [source.peek(place).text for place in range(len(closing))] != closing:
        if not source or len(body) > _LONGEST_DISPLAY:
            raise InputError(
                f"line {opening.line}: The display has no end within {_LONGEST_DISPLAY:,} tokens. "
                f"Close it with {''.join(closing)}, or split it."
            )
        body.append(source.take())
    end = [source.take() for _ in closing][-1]
    return Display(name, opening.line, end.line, body)


def relation_places(pieces: list[TexPiece]) -> list[int]:
    """Where the relations are. Those in braces, as under a sum, do not count."""
    places, depth = [], 0
    for place, piece in enumerate(pieces):
        depth += nesting(piece)
        if piece.text in RELATIONS and depth <= 0:
            places.append(place)
    return places


def nesting(piece: TexPiece) -> int:
    """1 for what opens a group or an environment, and -1 for what closes one."""
    opens = piece.text == "{" or piece.text.startswith(r"\begin{")
    return opens - (piece.text == "}" or piece.text.startswith(r"\end{"))


def _number_after_dots(source: Pieces) -> str:
    """Older papers lead to an equation's number with a row of dots."""
    dots = 0
    while dots < _MOST_DOTS and source.peek(dots).text in (*_DOTS, " "):
        dots += 1
    ahead = "".join(source.peek(dots + place).text for place in range(6))
    if not (found := re.match(r"\((\d+[a-z']?)\)", ahead)):
        return ""
    source.until(")")
    return found[1]


def _without_brace(body: list[TexPiece]) -> list[TexPiece]:
    """A system of equations, without the array that holds it and the brace beside it."""
    source = Pieces(body)
    kept: list[TexPiece] = []
    while source.peek().text in (" ", r"\label"):
        kept.append(source.take())
        kept += braced(source.argument(), kept[-1]) if kept[-1].text != " " else []
    if has_brace := source.take_if(r"\left"):
        if spelt(source.argument()) not in (".", r"\{", r"\lbrace"):
            return body
        while source.take_if(" "):
            pass
    opening = source.take()
    name = _environment(opening, "begin", _SYSTEMS)
    if not name or (name in _LAYOUTS.split() and not has_brace):
        return body
    if name in ("array", "alignedat"):
        source.option()
        source.argument()
    kept += source.until(opening.text.replace("begin", "end", 1))
    while source.take_if(" "):
        pass
    if has_brace and source.take_if(r"\right"):
        source.argument()
    rest = source.until("")
    return body if relation_places(rest) else kept + rest


def without_layout(body: list[TexPiece]) -> tuple[list[TexPiece], dict[int, str]]:
    """Tokens without what only places them on the page, and with one token for each relation."""
    source = Pieces(_without_brace([piece for piece in body if not piece.text.startswith("%")]))
    kept: list[TexPiece] = []
    labels: dict[int, str] = {}
    row = 0
    while source:
        piece = source.take()
        if piece.text in (r"\label", r"\tag", r"\eqno"):
            source.take_if("*")
            label = source.until("") if piece.text == r"\eqno" else source.argument()
            labels.setdefault(row, spelt(label))
        elif piece.text in _DOTS and (number := _number_after_dots(source)):
            labels.setdefault(row, number)
        elif piece.text in _WITH_ARGUMENT:
            source.take_if("*")
            source.argument()
        elif piece.text in _UNWRAPPED:
            inside = source.argument()
            is_whole = piece.text != r"\boxed" or relation_places(inside)
            source.put_back(inside if is_whole else braced(inside, piece))
        elif piece.text in (r"\smash", r"\MoveEqLeft", r"\cfrac"):
            source.option()
            kept += [piece] if piece.text == r"\cfrac" else []
        elif piece.text in (r"\underbrace", r"\overbrace"):
            inside = source.argument()
            if source.take_if("_" if piece.text == r"\underbrace" else "^"):
                source.argument()
            source.put_back(inside)
        elif piece.text in (r"\overset", r"\stackrel"):
            above, sign = spelt(source.argument()), source.argument()
            is_definition = "def" in above and spelt(sign) == "="
            source.put_back([piece._replace(text=":=")] if is_definition else sign)
        elif name := _environment(piece, "begin", _LAYOUTS):
            if spelt([source.peek(place) for place in range(3)]) in ("[t]", "[b]", "[c]"):
                source.option()
            if name == "alignedat":
                source.argument()
        elif piece.text in (":", r"\not") and source.take_if("="):
            kept.append(piece._replace(text=":=" if piece.text == ":" else r"\ne"))
        elif piece.text == "{" and source.peek().text in RELATIONS and source.peek(1).text == "}":
            kept.append(source.until("}")[0])
        elif piece.text == "{" and source.take_if("}"):
            continue
        elif piece.text not in _UNSEEN and not _environment(piece, "end", _LAYOUTS):
            if piece.text == "\\\\":
                row += 1
                source.take_if("*")
                source.option()
            kept.append(piece)
    return kept, labels
