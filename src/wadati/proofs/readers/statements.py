"""A user's claims and assumptions, from text or sympy, as relations. Text is never run."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import TypeAlias

import sympy
from sympy import Expr

from wadati._symbolic.parser import parse_expression
from wadati.errors import InputError
from wadati.proofs.relations import Relation

_COMPARISON = re.compile("(<=|>=|==|!=|[=<>≤≥≠])")
_SPELLINGS = {"==": "=", "≤": "<=", "≥": ">=", "≠": "!="}
_KIND = re.compile(r"\s*(\w+)\s+(?:is\s+)?(?:an?\s+)?(integer|real|complex|positive|negative)\s*")
_PREDICATE = re.compile(r"\s*[^\W\d]\w*(\s*[<>=!≤≥≠].*|\s+[a-z ]+)")
_LONGEST = 20_000

RelationLike = str | Relation
RelationsLike: TypeAlias = RelationLike | sympy.Rel | Sequence[RelationLike | sympy.Rel]
"""What a user may give as claims or assumptions."""


def expression(value: str | float | Fraction | Expr) -> str | Expr:
    """Text as it is, and a number or sympy expression with its decimals made exact."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool) or not isinstance(value, sympy.Expr | int | float | Fraction):
        raise InputError(f"{value!r:.80} is not a formula. Give text or a sympy expression.")
    value = sympy.sympify(value, strict=True)
    if value.is_Matrix or value.has(sympy.nan, sympy.zoo) or value.is_infinite:
        raise InputError(f"{value!r:.80} is not a finite scalar. Give one finite formula.")
    return value.xreplace({x: sympy.Rational(str(x)) for x in value.atoms(sympy.Float)})


def flatten(given: RelationsLike) -> list[RelationLike]:
    """One or many statements as a flat list that can be sent to a worker."""
    if isinstance(given, str):
        if len(given) > _LONGEST:
            raise InputError(f"A statement must be text of at most {_LONGEST:,} characters.")
        return [given]
    if isinstance(given, sympy.Rel):
        given = Relation(given.lhs, given.rhs, given.rel_op)
    if isinstance(given, Relation) and _COMPARISON.fullmatch(str(given.operator)):
        operator = _SPELLINGS.get(given.operator, given.operator)
        return [Relation(expression(given.left), expression(given.right), operator)]
    if isinstance(given, sympy.And):
        return flatten(given.args)
    if isinstance(given, list | tuple):
        return [part for item in given for part in flatten(item)]
    if isinstance(given, bool | sympy.logic.boolalg.BooleanAtom):
        raise InputError(
            f"The statement arrived as {given}: Python or sympy had already compared its sides. "
            "Write it as text, or give the sides separately, as in verify(left, right)."
        )
    raise InputError(f"{given!r:.80} is not an equation or inequality. Write one, as in 'x > 0'.")


def assumptions(given: RelationsLike) -> list[RelationLike]:
    """Statements split at commas, and without those that sympy already knows to be true."""
    listed = given if isinstance(given, list | tuple) else [given]
    items = flatten([item for item in listed if item is not sympy.true])
    return [part for s in items for part in (_clauses(s) if isinstance(s, str) else [s])]


def _clauses(text: str) -> list[str]:
    """Split at commas outside brackets, semicolons and "and". "a, b > 0" says it of both."""
    depth, marked = 0, ""
    for letter in text:
        depth += (letter == "(") - (letter == ")")
        marked += ";" if letter == "," and not depth else letter
    parts = [part for part in re.split(r";|\band\b", marked) if part.strip()]
    for index in reversed(range(len(parts) - 1)):
        if parts[index].strip().isidentifier() and (rest := _PREDICATE.fullmatch(parts[index + 1])):
            parts[index] += rest[1]
    return parts


def shadowed_constants(given: Iterable[RelationLike]) -> list[str]:
    """E and I as real variables, where an assumption is about one alone: Young's modulus, say."""
    sides = {side.strip() for s in given if isinstance(s, str) for side in _COMPARISON.split(s)}
    return [f"{name} real" for name in "EI" if name in sides]


def is_kind(item: RelationLike) -> bool:
    """Whether an assumption gives the kind of a name, as "n integer" does."""
    return isinstance(item, str) and bool(_KIND.fullmatch(item))


class StatementReader:
    """Gives each name one symbol: the user's own, if any, or else a new one of ``kind``."""

    def __init__(self, kind: str, given: Iterable[RelationLike | Expr], **known: Expr) -> None:
        self.kind, self.known = kind, dict(known)
        for item in given:
            if isinstance(item, str):
                if stated := _KIND.fullmatch(item):
                    name = unicodedata.normalize("NFKC", stated[1])
                    earlier = self.known[name].assumptions0 if name in self.known else {}
                    self.known[name] = _symbol(name, earlier | {stated[2]: True})
                continue
            sides = (item.left, item.right) if isinstance(item, Relation) else (item,)
            for symbol in sympy.Tuple(*sides).free_symbols:
                if self.known.setdefault(str(symbol), symbol) != symbol:
                    raise InputError(
                        f"Two different symbols are called {symbol}. Make each symbol once, with "
                        "one set of assumptions."
                    )

    def formula(self, given: str | Expr) -> Expr:
        """One formula, as an expression in the known symbols."""
        if not isinstance(given, str):
            return given
        for symbol in parse_expression(given, self.known).free_symbols:
            self.known.setdefault(str(symbol), _symbol(str(symbol), {self.kind: True}))
        return parse_expression(given, self.known)

    def relations(self, given: RelationLike) -> list[Relation]:
        """Each link of a chain such as a = b < c."""
        if isinstance(given, Relation):
            return [given]
        parts = _COMPARISON.split(given)
        if len(parts) < 3:
            remedy = "Write it with =, <, <=, >, >= or !=."
            raise InputError(f"{given[:80]!r} compares nothing. {remedy}")
        links = zip(pairwise(map(self.formula, parts[::2])), parts[1::2], strict=True)
        return [Relation(*sides, _SPELLINGS.get(sign, sign)) for sides, sign in links]

    def assumed(self, given: Iterable[RelationLike]) -> list[Relation]:
        """The relations among some assumptions. Kinds are already in the symbols."""
        plain = [item for item in given if not is_kind(item)]
        return [relation for item in plain for relation in self.relations(item)]


def _symbol(name: str, facts: dict[str, bool]) -> sympy.Symbol:
    try:
        return sympy.Symbol(name, **facts)
    except ValueError:
        raise InputError(f"The assumptions about {name} conflict. Keep one of them.") from None
