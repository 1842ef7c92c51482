"""LaTeX source as tokens that know their lines, with the author's own macros expanded."""

import re
from typing import NamedTuple

from wadati.errors import InputError

_MOST_EXPANDED = 200_000
"""Macros may add this many tokens to a document. One that calls itself would never end."""
_TOKEN = re.compile(
    r"(?P<hidden>\\begin\s*\{(?P<name>verbatim\*?|comment|lstlisting|minted)\}.*?"
    r"(?:\\end\s*\{(?P=name)\}|\Z)|\\iffalse(?![A-Za-z]).*?(?:\\(?:fi|else)(?![A-Za-z])|\Z)"
    r"|\\verb\*?(?P<fence>[^A-Za-z\s])[^\n]*?(?P=fence)|\\(?:url|href)\{[^{}\n]*\})"
    r"|\\(?:begin|end)\s*\{[A-Za-z]+\*?\}|\\[A-Za-z]+|\\.|%[^\n]*|\s+|#[1-9]|.",
    re.DOTALL,
)
_DEFINERS = (r"\newcommand", r"\renewcommand", r"\providecommand", r"\DeclareRobustCommand")


class TexPiece(NamedTuple):
    """A command, a character, a comment, or a space.

    ``spaced`` says that a printed space comes before it, and ``upright`` that it is a word in
    roman type.
    """

    text: str
    line: int
    spaced: bool = False
    upright: bool = False


class Pieces:
    """Tokens that are taken one by one. Past the last, they are empty."""

    def __init__(self, pieces: list[TexPiece]) -> None:
        self._ahead = pieces[::-1]
        self._end = TexPiece("", pieces[-1].line if pieces else 1)

    def __bool__(self) -> bool:
        return bool(self._ahead)

    def peek(self, further: int = 0) -> TexPiece:
        return self._ahead[-1 - further] if further < len(self._ahead) else self._end

    def take(self) -> TexPiece:
        return self._ahead.pop() if self._ahead else self._end

    def take_if(self, *texts: str) -> str:
        """The next token's text if it is one of these, and otherwise nothing is taken."""
        return self.take().text if self.peek().text in texts else ""

    def put_back(self, pieces: list[TexPiece]) -> None:
        self._ahead += reversed(pieces)

    def argument(self) -> list[TexPiece]:
        """A command's argument: what is in braces, or else one token."""
        while self.peek().text == " " or self.peek().text.startswith("%"):
            self.take()
        return self.until("}") if self.take_if("{") else [self.take()]

    def option(self) -> list[TexPiece] | None:
        """An argument in square brackets, if one comes next."""
        return self.until("]") if self.take_if("[") else None

    def until(self, closing: str) -> list[TexPiece]:
        """All before the next ``closing`` that is outside braces. That is dropped."""
        found: list[TexPiece] = []
        depth = 0
        while self and (depth > 0 or self.peek().text != closing):
            found.append(self.take())
            depth += (found[-1].text == "{") - (found[-1].text == "}")
        self.take()
        return found


def braced(pieces: list[TexPiece], near: TexPiece) -> list[TexPiece]:
    """Tokens as one group, on the line of another."""
    return [TexPiece("{", near.line), *pieces, TexPiece("}", near.line)]


def spelt(pieces: list[TexPiece]) -> str:
    """Tokens as source again, on one line."""
    texts = [piece.text for piece in pieces if not piece.text.startswith("%")]
    gaps = [" " * (text[1:].isalpha() and after.isalpha()) for text, after in _pairs(texts)]
    return " ".join("".join(text + gap for text, gap in zip(texts, gaps, strict=True)).split())


def _pairs(texts: list[str]) -> list[tuple[str, str]]:
    return list(zip(texts, [*texts[1:], ""], strict=False))


def pieces_of(source: str, line: int = 1) -> list[TexPiece]:
    """The tokens of some source. What is verbatim or commented out by a command is left out."""
    pieces = []
    for found in _TOKEN.finditer(source):
        text = found[0]
        if text.isspace():
            pieces.append(TexPiece(" ", line))
        elif text.startswith((r"\begin", r"\end")) and not found["hidden"]:
            pieces.append(TexPiece("".join(text.split()), line))
        elif not found["hidden"]:
            pieces.append(TexPiece(r"\ " if text[0] == "\\" and text[1:].isspace() else text, line))
        line += text.count("\n")
    return pieces


class _Macro(NamedTuple):
    arity: int
    body: list[TexPiece]
    default: list[TexPiece] | None = None


class Macros:
    r"""What \newcommand, \def, \let and \DeclareMathOperator have defined so far."""

    def __init__(self) -> None:
        self._known: dict[str, _Macro] = {}
        self._aliases: dict[str, str] = {}
        self._added = 0

    def expanded(self, pieces: list[TexPiece]) -> list[TexPiece]:
        """Tokens without definitions, and with each macro's body on the line of its use."""
        source, found = Pieces(pieces), []
        while source and source.peek().text != r"\end{document}":
            piece = source.take()
            if piece.text in self._known:
                source.put_back(self._use(piece, source))
            elif piece.text in (*_DEFINERS, r"\def", r"\gdef", r"\let", r"\DeclareMathOperator"):
                self._define(piece, source)
            elif piece.text in (r"\newenvironment", r"\renewenvironment"):
                self._define_environment(source)
            elif piece.text in self._aliases:
                found.append(piece._replace(text=self._aliases[piece.text]))
            else:
                found.append(piece)
        return found

    def _use(self, name: TexPiece, source: Pieces) -> list[TexPiece]:
        count, body, default = self._known[name.text]
        arguments = [] if default is None else [source.option() or default]
        arguments += [source.argument() for _ in range(count - len(arguments))]
        by_number = {f"#{number}": argument for number, argument in enumerate(arguments, 1)}
        found: list[TexPiece] = []
        for piece in body:
            found += by_number.get(piece.text, [piece._replace(line=name.line)])
            if self._added + len(found) > _MOST_EXPANDED:
                raise InputError(
                    f"line {name.line}: The macro {name.text} expands without end, or to more than "
                    f"{_MOST_EXPANDED:,} tokens. Write out what it stands for."
                )
        self._added += len(found)
        return found

    def _define(self, definer: TexPiece, source: Pieces) -> None:
        source.take_if("*")
        name = spelt(source.argument())
        if definer.text == r"\DeclareMathOperator":
            word = [*pieces_of(r"\operatorname{"), *source.argument(), *pieces_of("}")]
            self._known[name] = _Macro(0, word)
        elif definer.text == r"\let":
            while source.take_if(" ", "="):
                pass
            other = source.take()
            if other.text in self._known:
                self._known[name] = self._known[other.text]
            else:
                self._known.pop(name, None)
                self._aliases[name] = other.text
        elif definer.text in _DEFINERS:
            macro = _macro(source)
            is_kept = definer.text == r"\providecommand" and name in self._known
            if name.startswith("\\") and not is_kept:
                self._known[name] = macro
        else:
            pattern = []
            while source and source.peek().text != "{":
                pattern.append(source.take().text)
            body, numbers = source.argument(), [text for text in pattern if text != " "]
            if all(text.startswith("#") for text in numbers):  # Others stay unknown macros.
                self._known[name] = _Macro(len(numbers), body)

    def _define_environment(self, source: Pieces) -> None:
        name = spelt(source.argument())
        self._known[rf"\begin{{{name}}}"] = _macro(source)
        self._known[rf"\end{{{name}}}"] = _Macro(0, source.argument())


def _macro(source: Pieces) -> _Macro:
    """The number of arguments, the default of the first, and the body."""
    source.take_if(" ")
    count = spelt(source.option() or [])
    default = source.option()
    body = [piece for piece in source.argument() if not piece.text.startswith("%")]
    return _Macro(int(count) if re.fullmatch("[1-9]", count) else 0, body, default)
