"""Exact numbers as text, and the table of the symbols in them. The text is parsed, never run."""

import re
from typing import Any

from wadati._core.checks import scalar
from wadati._core.scalars import is_zero
from wadati._core.types import Expr
from wadati._symbolic.parser import parse_expression
from wadati.errors import InputError
from wadati.io.sketches.fields import Field
from wadati.io.sketches.limits import Work

# sympy derives many from a few. The first here are kept in preference to the last.
_ASSUMPTION_WORDS = (
    "positive negative nonnegative nonpositive integer real nonzero even odd prime composite "
    "rational irrational algebraic transcendental noninteger zero imaginary complex finite "
    "infinite hermitian antihermitian polar extended_real extended_positive extended_negative "
    "extended_nonnegative extended_nonpositive extended_nonzero"
)
_ASSUMPTIONS = _ASSUMPTION_WORDS.split()
_FRACTION = re.compile(r"(-?[0-9]{1,400})(?:/([1-9][0-9]{0,400}))?")
"""Long enough for any float made exact, which the formula parser would refuse."""
_KEY = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,39}")


def _parsed(text: str, symbols: dict[str, Expr]) -> Expr:
    import sympy

    if fraction := _FRACTION.fullmatch(text):
        return sympy.Rational(int(fraction[1]), int(fraction[2] or 1))
    return parse_expression(text, symbols, new_symbols=False)


def _is_free_word(word: str) -> bool:
    """Whether a word can stand for a symbol in a formula, as ``pi`` and ``sqrt`` cannot."""
    try:
        return bool(_KEY.fullmatch(word) and parse_expression(word).is_Symbol)
    except InputError:
        return False


class ExactWriter:
    """Spells exact numbers, and gathers their ``symbols`` as the file lists them."""

    def __init__(self) -> None:
        self.symbols: dict[str, dict[str, Any]] = {}
        self._key_of: dict[Expr, str] = {}

    def text(self, number: Expr) -> str:
        import sympy
        from sympy.printing.str import StrPrinter

        for symbol in sorted(number.atoms(sympy.Symbol), key=sympy.srepr):
            if symbol not in self._key_of:
                self._add(symbol)
        key_of = self._key_of

        class KeyPrinter(StrPrinter):
            def _print_Symbol(self, symbol: Expr) -> str:
                return key_of[symbol]

        try:
            text: str = KeyPrinter().doprint(number)
        except ValueError:  # Python prints no integer of thousands of digits.
            raise InputError("An exact number has too many digits. Round it.") from None
        again = _parsed(text, {key: symbol for symbol, key in key_of.items()})
        if again != number and not is_zero(again - number):
            raise InputError(f"{text:.80} would not be read back exactly. Give it as a float.")
        return text

    def _add(self, symbol: Expr) -> None:
        import sympy

        facts = {fact: symbol.assumptions0.get(fact) for fact in _ASSUMPTIONS}
        facts = {fact: holds for fact, holds in facts.items() if holds is not None}
        if sympy.Symbol(symbol.name, **facts) != symbol:
            raise InputError(f"{symbol} is a special kind of symbol. Use a plain sympy.Symbol.")
        for fact in reversed(list(facts)):
            others = {other: holds for other, holds in facts.items() if other != fact}
            if sympy.Symbol(symbol.name, **others) == symbol:
                facts = others
        key, count = symbol.name, len(self.symbols)
        while key in self.symbols or not _is_free_word(key):
            key = f"symbol{(count := count + 1)}"
        self._key_of[symbol] = key
        self.symbols[key] = facts if key == symbol.name else {"name": symbol.name, **facts}


class ExactReader:
    """Reads exact numbers, in terms of the symbols that the file lists."""

    def __init__(self, table: Field | None, work: Work) -> None:
        self._work = work
        self._known: dict[str, Expr] = {}
        self._symbols: dict[str, Expr] = {}
        for key, entry in (table.entries() if table else {}).items():
            work.add_formula(key, entry)
            if not _is_free_word(key):
                raise entry.error(
                    "A symbol's key must be a word of letters and digits that names no function "
                    "or constant.",
                    'Give any other name under "name".',
                )
            self._symbols[key] = _symbol(key, entry)

    def number(self, field: Field) -> Expr:
        if (text := field.text()) not in self._known:
            if not _FRACTION.fullmatch(text):
                self._work.add_formula(text, field)
            with field.blamed():
                number = _parsed(text, self._symbols)
            self._work.add_expansion(number, field)
            with field.blamed():
                self._known[text] = scalar(number, "The number")
        return self._known[text]


def _symbol(key: str, entry: Field) -> Expr:
    import sympy

    facts = entry.fields(optional=["name", *_ASSUMPTIONS])
    name = facts.pop("name").text() if "name" in facts else key
    for fact in facts.values():
        if not isinstance(fact.value, bool):
            raise fact.is_not("true or false")
    try:
        return sympy.Symbol(name, **{fact: holds.value for fact, holds in facts.items()})
    except ValueError:
        raise entry.error("Its assumptions contradict each other.", "Remove one.") from None
