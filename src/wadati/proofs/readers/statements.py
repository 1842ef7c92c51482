"""A user's claims and assumptions, from text or sympy, as relations. Text is never run."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from numbers import Rational, Real
from typing import TypeAlias

import sympy
from sympy import Expr

from wadati._symbolic.parser import parse_expression
from wadati.errors import InputError
from wadati.proofs.checker.expressions import evaluated
from wadati.proofs.checker.trees import replaced
from wadati.proofs.readers.names import Names
from wadati.proofs.readers.notation import NAME, plain_name
from wadati.proofs.readers.trees import exact_number, read_tree
from wadati.proofs.relations import Relation

COMPARISON = re.compile("(<=|>=|==|!=|(?<!dir)=|[<>≤≥≠⩽⩾≦≧])")
_SPELLINGS = {"==": "=", "≠": "!="} | dict.fromkeys("≤⩽≦", "<=") | dict.fromkeys("≥⩾≧", ">=")
_MISLEADING_RELATIONS = {
    "[≈≃≅∼≒]|~=?": "An approximation needs its error: write sin(x) = x + O(x^3), or "
    "abs(pi - 3.14) < 0.01.",
    "<<|>>|[≪≫∝]": "It states nothing exact. Write an equation or an inequality.",
    "<?=>|<?->|[⇒⇔→⟹]": "Give what is supposed as an assumption, and what follows as the claim.",
    r"\sor\s": "Check each case by itself.",
    r"\sin\s*[(\[]|∈": "Write a range as 0 < x < 1, and a kind as 'n integer'.",
    "=<|<>|/=": "Write <=, >= or !=.",
    r"^[\d\W]*\b(?![012]!)\d+!=[\d\W]*$": "For 'is not', put a space before !=. For a factorial, "
    "one after the !.",
}
_KINDS = "integer|real|complex|positive|negative|non-?negative|non-?positive|non-?zero|function"
_KIND = re.compile(rf"\s*({NAME})\s+(?:is\s+|are\s+)?(?:an?\s+)?({_KINDS})s?(?:\s+numbers?)?\s*")
_PREDICATE = re.compile(rf"\s*{NAME}(\s*[<>=!≤≥≠].*|\s+[a-z -]+)")
LONGEST = 20_000
"""The most characters in one statement."""

RelationLike = str | Relation
RelationsLike: TypeAlias = RelationLike | sympy.Rel | Sequence[RelationLike | sympy.Rel]
"""What a user may give as claims or assumptions."""


def expression(value: str | float | Fraction | Decimal | Expr) -> str | Expr:
    """Text or a sympy expression as it is, and a number as the decimal that it prints as."""
    if isinstance(value, str):
        return flatten(value)[0]
    if isinstance(value, bool) or not isinstance(value, sympy.Expr | Real | Decimal):
        raise InputError(f"{value!r:.80} is not a formula. Give text or a sympy expression.")
    if not isinstance(value, sympy.Expr | Rational) and Decimal(str(value)).is_finite():
        return exact_number(str(value))
    value = sympy.sympify(value, strict=True)
    if value.is_Matrix or value.has(sympy.nan, sympy.zoo):
        raise InputError(f"{value!r:.80} is not a finite scalar. Give one finite formula.")
    return value


def exact(value: Expr) -> Expr:
    """An expression with each Float as the decimal that it prints as, and nothing worked out."""
    decimals = {number: exact_number(str(number)) for number in value.atoms(sympy.Float)}
    return replaced(value, decimals) if decimals else value


def flatten(given: RelationsLike) -> list[RelationLike]:
    """One or many statements as a flat list that can be sent to a worker."""
    if isinstance(given, str):
        if len(given) > LONGEST:
            raise InputError(f"A statement must be text of at most {LONGEST:,} characters.")
        return [given]
    if isinstance(given, sympy.Rel):
        given = Relation(given.lhs, given.rhs, given.rel_op)
    if isinstance(given, Relation) and COMPARISON.fullmatch(str(given.operator)):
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
    return [part for s in items for part in (clauses(s) if isinstance(s, str) else [s])]


def clauses(text: str) -> list[str]:
    """Split at commas outside brackets, semicolons and "and". "a, b > 0" says it of both."""
    depth, marked = 0, ""
    for letter in text:
        depth += (letter in "([{") - (letter in ")]}")
        marked += ";" if letter == "," and not depth else letter
    parts = [part for part in re.split(r";|\band\b", marked) if part.strip()]
    for index in reversed(range(len(parts) - 1)):
        rest = _PREDICATE.fullmatch(parts[index + 1])
        if rest and re.fullmatch(NAME, parts[index].strip()):
            parts[index] += rest[1]
    return parts


def is_kind(item: RelationLike) -> bool:
    """Whether an assumption gives the kind of a name, as "n integer" does."""
    return isinstance(item, str) and bool(_KIND.fullmatch(item))


def split_chain(text: str) -> tuple[list[str], list[str]]:
    """The members of a chain such as a = b < c, and the operators between them."""
    for pattern, hint in _MISLEADING_RELATIONS.items():
        if found := re.search(pattern, text):
            raise InputError(f"Cannot read {found[0]!r} in {text.strip()[:80]!r}. {hint}")
    parts = COMPARISON.split(text)
    return parts[::2], [_SPELLINGS.get(sign, sign) for sign in parts[1::2]]


class StatementReader:
    """Gives each name one symbol: the user's own, if any, or else a new one of ``kind``.

    ``given`` holds the assumptions and the user's sympy objects, which say what the names are.
    """

    def __init__(self, kind: str, given: Iterable[RelationLike | Expr], **known: Expr) -> None:
        self.names = Names(kind, dict(known))
        self.known = self.names.values
        self.declare(given)

    def declare(self, given: Iterable[RelationLike | Expr]) -> None:
        """Learn the kinds of names from assumptions, and take over the user's own symbols."""
        texts = []
        for item in given:
            if not isinstance(item, str):
                sides = (item.left, item.right) if isinstance(item, Relation) else (item,)
                self.names.adopt(*sides)
            elif stated := _KIND.fullmatch(item):
                self.names.declare(plain_name(stated[1]), stated[2].replace("-", ""))
            else:
                texts.append(item)
        self.names.learn_from([split_chain(text) for text in texts])

    def formula(self, given: str | Expr) -> Expr:
        """A map or a law of speed, evaluated, as an expression in the known symbols."""
        if not isinstance(given, str):
            return evaluated(exact(given))
        for symbol in parse_expression(given, self.known).free_symbols:
            self.known.setdefault(str(symbol), sympy.Symbol(str(symbol), **{self.names.kind: True}))
        return evaluated(exact(parse_expression(given, self.known)))

    def tree(self, given: str | Expr) -> Expr:
        """One side of a claim, unevaluated, so that x/x still says that x is not 0."""
        return read_tree(given, self.names) if isinstance(given, str) else exact(given)

    def relations(self, given: RelationLike) -> list[Relation]:
        """Each link of a chain such as a = b < c, unevaluated."""
        if isinstance(given, Relation):
            return [Relation(self.tree(given.left), self.tree(given.right), given.operator)]
        members, operators = split_chain(given)
        self.names.settle_e([given])
        if not operators:
            remedy = "Write it with =, <, <=, >, >= or !=."
            raise InputError(f"{given.strip()[:80]!r} compares nothing. {remedy}")
        if not all(member.strip() for member in members):
            raise InputError(f"{given.strip()[:80]!r} lacks a side. Put a formula on each side.")
        links = zip(pairwise(map(self.tree, members)), operators, strict=True)
        return [Relation(*sides, operator) for sides, operator in links]

    def assumed(self, given: Iterable[RelationLike]) -> list[Relation]:
        """The relations among some assumptions, unevaluated. Kinds are already in the symbols."""
        plain = [item for item in given if not is_kind(item)]
        return [relation for item in plain for relation in self.relations(item)]
