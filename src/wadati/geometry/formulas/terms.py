"""Arithmetic that is written down now and carried out later."""

from typing import Union

from wadati._core.scalars import RELATIVE_TOLERANCE, ROUNDING
from wadati._core.types import Scalar

TermLike = Union["Term", float]


class Term:
    """A number or a condition, as an operator and its operands.

    A ``constant`` holds its number in ``value``, and an ``input`` the key by which its number is
    looked up. A condition counts as 1 if it holds and 0 if not; join them with ``&``, ``|``, ``~``.
    """

    __slots__ = ("operands", "operator", "value")
    noun = "a number"

    def __init__(self, operator: str, *operands: "Term", value: object = None) -> None:
        self.operator = operator
        self.operands = operands
        self.value = value

    def __bool__(self) -> bool:
        raise TypeError("A term has no value yet. Use where() or fail_if() in place of 'if'.")

    def is_literally(self, number: int) -> bool:
        """Whether the term is this constant, whatever the inputs are."""
        return self.operator == "constant" and self.value == number

    def __add__(self, other: TermLike) -> "Term":
        other = as_term(other)
        if other is ZERO:
            return self
        return other if self is ZERO else Term("add", self, other)

    def __sub__(self, other: TermLike) -> "Term":
        other = as_term(other)
        if other is self:
            return ZERO
        return self if other is ZERO else Term("subtract", self, other)

    def __mul__(self, other: TermLike) -> "Term":
        other = as_term(other)
        if self is ZERO or other is ONE:
            return self
        return other if other is ZERO or self is ONE else Term("multiply", self, other)

    def __truediv__(self, other: TermLike) -> "Term":
        other = as_term(other)
        return self if self is ZERO or other is ONE else Term("divide", self, other)

    def __radd__(self, other: float) -> "Term":
        return as_term(other) + self

    def __rsub__(self, other: float) -> "Term":
        return as_term(other) - self

    def __rmul__(self, other: float) -> "Term":
        return as_term(other) * self

    def __rtruediv__(self, other: float) -> "Term":
        return as_term(other) / self

    def __neg__(self) -> "Term":
        return self if self.is_literally(0) else Term("subtract", ZERO, self)

    def __abs__(self) -> "Term":
        return self if self.is_literally(0) or self.is_literally(1) else Term("abs", self)

    def __and__(self, other: "Term") -> "Term":
        return FALSE if other.is_literally(0) else where(self, other, FALSE)

    def __or__(self, other: "Term") -> "Term":
        return self if other.is_literally(0) else where(self, TRUE, other)

    def __invert__(self) -> "Term":
        return where(self, FALSE, TRUE)


def as_term(value: Term | Scalar) -> Term:
    """0 and 1 are each always the same term, so that arithmetic can drop them at a glance."""
    if isinstance(value, Term):
        return value
    return ZERO if value == 0 else ONE if value == 1 else Term("constant", value=value)


ZERO = FALSE = Term("constant", value=0)
ONE = TRUE = Term("constant", value=1)


def where(condition: Term, then: TermLike, otherwise: TermLike) -> Term:
    """One of two terms. The other may be undefined, as by a division by zero."""
    then, otherwise = as_term(then), as_term(otherwise)
    if condition.operator == "constant" or then is otherwise:
        return otherwise if condition.is_literally(0) else then
    return Term("where", condition, then, otherwise)


def if_exact(exact: TermLike, in_floats: TermLike) -> Term:
    """Two ways to one result: the one with fewest roots, and the one that rounds least."""
    exact, in_floats = as_term(exact), as_term(in_floats)
    return exact if exact is in_floats else Term("if_exact", exact, in_floats)


def settled(term: Term) -> Term:
    """The same term. Exact arithmetic cancels it here, so that later steps stay short."""
    return term if term.operator in ("constant", "input", "settled") else Term("settled", term)


def sqrt(term: Term) -> Term:
    return term if term.is_literally(0) or term.is_literally(1) else Term("sqrt", term)


def sign(term: Term) -> Term:
    """-1 below zero, and otherwise 1. Unlike ``where``, it stays right for any symbols."""
    return ONE if term.is_literally(0) or term.is_literally(1) else Term("sign", term)


def floor(term: Term) -> Term:
    return Term("floor", term)


def maximum(first: TermLike, second: TermLike) -> Term:
    return Term("maximum", as_term(first), as_term(second))


def minimum(first: TermLike, second: TermLike) -> Term:
    return -maximum(-as_term(first), -as_term(second))


def clamp(term: Term, low: TermLike, high: TermLike) -> Term:
    return minimum(maximum(term, low), high)


def sin_deg(angle_deg: Term) -> Term:
    """The sine. In floats too, it is exactly 0 at each half turn."""
    half_turns = floor(angle_deg / 180 + 0.5)
    parity = 1 - 2 * (half_turns - 2 * floor(half_turns / 2))
    reduced = Term("sin_deg", angle_deg - 180 * half_turns)
    return if_exact(Term("sin_deg", angle_deg), parity * reduced)


def cos_deg(angle_deg: Term) -> Term:
    return sin_deg(angle_deg + 90)


def atan2_deg(y: Term, x: Term) -> Term:
    """The direction of (x, y), above -180 and up to 180."""
    return Term("atan2_deg", y, x)


def within_a_turn(angle_deg: Term) -> Term:
    """The same direction, from 0 up to 360."""
    return angle_deg - 360 * floor(angle_deg / 360)


def is_zero(term: Term, tolerance: TermLike = 0) -> Term:
    """Whether a term is within the tolerance of 0. An exact one must be identically 0."""
    if term.is_literally(0) or (term.is_literally(1) and as_term(tolerance).is_literally(0)):
        return TRUE if term.is_literally(0) else FALSE
    return if_exact(Term("is_zero", term), Term("at_most", abs(term), as_term(tolerance)))


def is_negative(term: Term, tolerance: TermLike = 0) -> Term:
    """Whether a term is below 0 by more than the tolerance. What symbols leave open is not."""
    return if_exact(Term("is_negative", term), Term("less", term, -as_term(tolerance)))


def is_positive(term: Term, tolerance: TermLike = 0) -> Term:
    """Whether a term is above 0 by more than the tolerance. What symbols leave open is not."""
    return is_negative(-term, tolerance)


def length_tolerance(size: TermLike, *coordinates: Term) -> Term:
    """The length that counts as zero in a figure of this size at these coordinates."""
    reach = size = abs(as_term(size))
    for coordinate in coordinates:
        if coordinate is not ZERO:
            reach = abs(coordinate) if reach is ZERO else maximum(reach, abs(coordinate))
    return RELATIVE_TOLERANCE * size + ROUNDING * reach
