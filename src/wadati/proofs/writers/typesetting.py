"""Text and formulas for LaTeX and Markdown. No name or sentence is ever passed on as markup."""

import re

from sympy import Expr
from sympy.printing.latex import LatexPrinter

from wadati._core.latex import GREEK, latex_text
from wadati.proofs.relations import Relation, long_numbers

_BUILT_IN = {"sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "arcsin", "arccos", "arctan"}
_OPERATORS = {"!=": r"\ne", "<=": r"\le", ">=": r"\ge"}


def markdown_text(text: str) -> str:
    """Text on one line, with Markdown's and HTML's special characters escaped."""
    text = re.sub(r"[\\`*_\[\]$#~|]", r"\\\g<0>", " ".join(text.split()))
    return re.sub(r"<(?! )", "&lt;", re.sub(r"&(?! )", "&amp;", text))


class _EscapingPrinter(LatexPrinter):
    """sympy's printer, except that it escapes the names of symbols and functions."""

    def __init__(self, web: bool) -> None:
        super().__init__({"inv_trig_style": "full", "ln_notation": True})
        self.web = web

    def _as_ordered_terms(self, expr: Expr, order: str | None = None) -> list[Expr]:
        """1 - x rather than -x + 1."""
        terms = list(super()._as_ordered_terms(expr, order))
        first = next((i for i, term in enumerate(terms) if not term.could_extract_minus_sign()), 0)
        return [terms.pop(first), *terms]

    def _word(self, word: str) -> str:
        word = GREEK.get(word, word)
        if word in GREEK.values():
            return "\\" + word
        if re.fullmatch(r"[A-Za-z+-]|[0-9]+", word):  # A sign is the side of a limit.
            return word
        if re.fullmatch(r"[A-Za-z0-9]+", word):
            return rf"\mathit{{{word}}}"
        if self.web:
            return rf"\text{{{''.join(c if c.isalnum() else f'(U+{ord(c):04X})' for c in word)}}}"
        return rf"\text{{{latex_text(word)}}}"

    def _deal_with_super_sub(self, string: str, style: str = "plain") -> str:
        parts = re.fullmatch(r"([^\W\d_]+)(?:_([^\W_]+)|([0-9]+))?", string)
        if parts is None:
            return self._word(string)
        index = parts[2] or parts[3]
        return self._word(parts[1]) + (f"_{{{self._word(index)}}}" if index else "")

    def _hprint_Function(self, func: str) -> str:
        if re.fullmatch(r"[a-z]{2,}", func) and func not in GREEK.values():
            return "\\" + func if func in _BUILT_IN else rf"\operatorname{{{func}}}"
        return self._deal_with_super_sub(func).replace(r"\%", r"{\char37}")


@long_numbers()
def latex_formula(relation: Relation, *, web: bool = False) -> str:
    """A relation as LaTeX mathematics: for pdflatex, or with ``web`` for a Markdown page."""
    printer = _EscapingPrinter(web)
    operator = _OPERATORS.get(relation.operator, relation.operator)
    return f"{printer.doprint(relation.left)} {operator} {printer.doprint(relation.right)}"
