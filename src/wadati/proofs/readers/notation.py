"""The notation that people type, rewritten as the plain formulas that the parser takes.

What has one meaning is understood: x², x₁, 2x, |x|, 30°, sin^2(x). What has two is refused.
"""

import re
import unicodedata
from typing import NamedTuple

from wadati._symbolic.parser import FUNCTIONS, Refused

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵅᵝᵞᵟᶿᵠᵡᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾᴿᵀᵁⱽᵂ"
_LOWERED = "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"
NAME = rf"[^\W\d_{_RAISED}{_LOWERED}](?:[^\W{_RAISED}]|[\u0300-\u036f])*['′″’]*"
_DIGITS = "[0-9]+(?:_[0-9]+)*"
_TOKEN = re.compile(
    rf"(?P<number>(?:{_DIGITS}\.?(?:{_DIGITS})?|\.{_DIGITS})(?:[eE][-+−]?[0-9]+)?(?:j(?!\w))?)"
    r"""|(?P<side>(?:,\s*(?:dir\s*=\s*)?["']?(?:\+-|[-+])["']?|\^?[-+−]|[⁺⁻])(?=\s*\)))"""
    rf"|(?P<name>{NAME}|∞)|(?P<raised>[{_RAISED}]+)|(?P<sign>\*\*|\S)"
)
_SIGNS = {"**": "^", "−": "-", "–": "-", "÷": "/", "∕": "/"} | dict.fromkeys("×·⋅∗", "*")
_CLOSING = {"(": ")", "[": "]", "{": "}", "|": "|"}
_HINTS = {
    "∂": "write a derivative as diff(f, x)",
    "∫": "write an integral as integrate(f, x, a, b)",
    "\\": "this looks like LaTeX, which is read from a .tex file. Here, write sqrt(x) and a/b",
    "%": "write a percentage as a fraction, such as 5/100",
    "'": "a prime goes straight after a name. Write a derivative as diff(f, x)",
    "_": "a name starts with a letter, and its subscript has no brackets, as in v_1",
} | dict.fromkeys("±∓", "write one claim for each sign")
_NO_PRODUCT = "write products with *, as in 2*x"


class Token(NamedTuple):
    """A number, name, sign, or side of a limit. ``joined`` says that no space comes before it."""

    kind: str
    text: str
    joined: bool = False


class Plain(NamedTuple):
    """A formula in Python's notation, in which each number and name stands as a key of ``words``.

    So Python neither rounds the numbers, nor folds the names, nor takes any for a keyword.
    """

    source: str
    words: dict[str, Token]


def plain_name(name: str) -> str:
    """A name with its subscript and primes in ASCII: x₁ is x1, and vₚ is v_p."""

    def lowered(found: re.Match[str]) -> str:
        index = unicodedata.normalize("NFKC", found[0])
        return index if index.isdigit() else f"_{index}"

    name = re.sub(f"[{_LOWERED}]+", lowered, name)
    name = re.sub("[′’]", "'", name).replace("″", "''")
    return {"∞": "oo", "π": "pi"}.get(name, unicodedata.normalize("NFC", name))


def tokens_of(text: str) -> list[Token]:
    """The pieces of a formula, with one spelling for each sign and superscripts as powers."""
    tokens: list[Token] = []
    end = -1
    for found in _TOKEN.finditer(text):
        kind, piece, joined, end = str(found.lastgroup), found[0], found.start() == end, found.end()
        if kind == "raised":
            exponent = tokens_of(f"({unicodedata.normalize('NFKC', piece)})")
            tokens += [Token("sign", "^"), *(exponent[1:2] if len(exponent) == 3 else exponent)]
        elif kind == "side":
            signs = unicodedata.normalize("NFKC", piece).replace("−", "-")
            tokens.append(Token(kind, "".join(re.findall("[-+]", signs))))
        elif kind == "name":
            tokens.append(Token(kind, plain_name(piece), joined))
        else:
            tokens.append(Token(kind, _SIGNS.get(piece, piece).replace("−", "-"), joined))
    return tokens


def plain(tokens: list[Token]) -> Plain:
    """Rewrite a formula for the parser."""
    rewriter = _Rewriter(tokens)
    return Plain(rewriter.until(""), rewriter.words)


class _Rewriter:
    """Goes through operands and the signs between them. Their precedence is left to the parser."""

    def __init__(self, tokens: list[Token]) -> None:
        self.ahead = [Token("end", ""), *reversed(tokens)]
        self.words: dict[str, Token] = {}

    @property
    def next(self) -> Token:
        return self.ahead[-1]

    def _key(self, kind: str, text: str) -> str:
        key = f"w{len(self.words)}"
        self.words[key] = Token(kind, text)
        return key

    def _take(self, *signs: str) -> str:
        return self.ahead.pop().text if self.next.kind == "sign" and self.next.text in signs else ""

    def until(self, closing: str) -> str:
        """Everything up to a closing bracket, which is dropped, or to the end."""
        source = ""
        last_operator = ""
        while True:
            while sign := self._take("+", "-"):
                source += sign
            is_name = self.next.kind == "name"
            source += self._operand()
            is_name = is_name and not source.endswith(")")
            if self.next.kind == "side":
                source += f",{self._key('side', self.ahead.pop().text)}"
            if self.next.text == closing:
                self._take(closing)
                return source
            if operator := self._take("+", "-", "*", "/", "^", ","):
                source += operator.replace("^", "**")
                last_operator = operator
            else:
                self._check_product(last_operator, is_name)
                source += "*"

    def _check_product(self, last_operator: str, after_name: bool) -> None:
        """Allow 2x, 2(a + b) and (a + b)(a - b), where nothing else could be meant."""
        following = self.next
        if following.kind == "end" or following.text in ")]}":
            raise Refused("its brackets do not match")
        if following.kind == "sign" and following.text not in "([{|√":
            raise _unknown(following)
        if last_operator in ("/", "^"):
            example = "a/(b*c) or (a/b)*c" if last_operator == "/" else "a^(b*c) or (a^b)*c"
            raise Refused(f"a product after {last_operator} can be read two ways. Write {example}")
        if following.kind == "number" or after_name:
            raise Refused(_NO_PRODUCT)
        if following.kind == "name" and not following.joined:
            raise Refused(f"{_NO_PRODUCT}, and leave out units")

    def _operand(self) -> str:
        source = self._atom()
        while sign := self._take("°", "!"):
            if sign == "!":
                source = f"{self._key('name', '!')}({source})"
            else:
                source = f"({source}*{self._key('name', 'pi')}/{self._key('number', '180')})"
        return source

    def _atom(self) -> str:
        if opening := self._take(*_CLOSING):
            inside = self.until(_CLOSING[opening])
            return f"{self._key('name', 'abs') if opening == '|' else ''}({inside})"
        if self._take("√"):
            root = f"{self._key('name', 'sqrt')}({self._atom()})"
            if self.next.kind in ("name", "number") or self.next.text in ("(", "^"):
                raise Refused("it is not clear where the root ends. Write sqrt(...)")
            return root
        if self.next.kind not in ("name", "number"):
            raise _unknown(self.next)
        token = self.ahead.pop()
        key = self._key(token.kind, token.text)
        if token.kind == "number":
            return key
        if token.text in FUNCTIONS and self._take("^"):
            return self._power_of_function(token.text, key)
        return f"{key}({self.until(')')})" if self._take("(") else key

    def _power_of_function(self, name: str, key: str) -> str:
        """sin^2(x), which is the square of sin(x)."""
        exponent = self.next.text
        if not (exponent.isascii() and exponent.isdigit()):
            inverse = f"a{name}(x) for the inverse, or " if f"a{name}" in FUNCTIONS else ""
            raise Refused(f"write {inverse}{name}(x)^n for a power, such as 1/{name}(x)")
        self.ahead.pop()
        if not self._take("("):
            raise Refused(f"{name} is a function. Write {name}(...)^{exponent}")
        return f"({key}({self.until(')')})**{self._key('number', exponent)})"


def _unknown(token: Token) -> Refused:
    if token.text in _HINTS:
        return Refused(_HINTS[token.text])
    if token.kind in ("end", "side") or token.text in "+-*/^,)]}":
        return Refused("a number, a name or a bracket is missing")
    sign = token.text if token.text.isprintable() else f"U+{ord(token.text):04X}"
    return Refused(f"{sign} has no meaning here. Use numbers, names, + - * / ^ and functions")
