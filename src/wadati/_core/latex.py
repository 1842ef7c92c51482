"""Any text for pdflatex, as text. No name or sentence is ever passed on as markup."""

import re
import unicodedata
from collections.abc import Callable

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
GREEK = dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ", _GREEK_NAMES.split(), strict=True))
_MATHS = (
    {letter: "\\" + name for letter, name in GREEK.items()}
    | {digit: f"{{}}_{value}" for value, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")}
    | {digit: f"{{}}^{value}" for value, digit in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
    | {"<": "<", ">": ">", "|": "|", "−": "-", "*": "*", "′": "{}'", "⁻": "{}^-", "°": r"{}^\circ"}
    | {"≤": r"\le", "≥": r"\ge", "≠": r"\ne", "×": r"\times", "·": r"\cdot", "÷": r"\div"}
    | {"√": r"\surd", "∝": r"\propto", "∫": r"\int", "±": r"\pm"}
    | {"\\": r"\backslash", "{": r"\{", "}": r"\}", "~": r"\sim"}
)
# These need only the fonts of a bare LaTeX installation.
_COMMANDS = (
    "ss ae AE oe OE o O l L i textendash textemdash dots textquoteleft textquoteright "
    "textquotedblleft textquotedblright"
)
_TEXT = (
    {c: "\\" + c for c in "#%&_"}
    | {"$": r"{\char36}", "^": r"\^{}", '"': "''", "`": "{`}"}
    | {c: f"{{\\{name}}}" for c, name in zip("ßæÆœŒøØłŁı–—…‘’“”", _COMMANDS.split(), strict=True)}
)
_ACCENT_MARKS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
_ACCENTS = dict(zip(_ACCENT_MARKS, "`'^~=u.\"rHvc", strict=True))


def code_point(letter: str) -> str:
    return f"[U+{ord(letter):04X}]"


def _character(letter: str, otherwise: Callable[[str], str]) -> str:
    if letter in _MATHS:
        return rf"\ensuremath{{{_MATHS[letter]}}}"
    if letter in _TEXT or " " <= letter <= "~":
        return _TEXT.get(letter, letter)
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return " " if letter.isspace() else otherwise(letter)


def latex_text(text: str, otherwise: Callable[[str], str] = code_point) -> str:
    """Text for pdflatex. A character that its fonts lack is spelt by ``otherwise``."""
    letters = unicodedata.normalize("NFC", text)
    return re.sub("-(?=-)", "-{}", "".join(_character(letter, otherwise) for letter in letters))
