"""Rational functions of some unknowns and of square roots, in one normal form."""

from collections.abc import Iterable, Sequence
from functools import reduce
from typing import Any, NamedTuple

import sympy
from flint import fmpq, fmpq_mpoly_ctx
from sympy import Expr

Polynomial = Any
"""One of flint's, in the ring of a :class:`QuotientArithmetic`."""

_SPARE_UNKNOWNS = 24
"""For roots, angles and the like. Each root can double the size of every expression."""
_MOST_TERMS = 300_000
"""Beyond this, one product may take minutes and gigabytes."""
_MANY_TERMS = 10_000
_MOST_TERMS_IN_SYMPY = 150
"""sympy takes about a millisecond to build each term."""
_DIVIDES_BY_ZERO = "A formula of the sketch divides by zero."


class BeyondReach(Exception):
    """The algebra cannot go on. The message says why, for the user."""


class Quotient(NamedTuple):
    """In lowest terms, with no root below the line and none squared above it."""

    top: Polynomial
    bottom: Polynomial

    @property
    def is_zero(self) -> bool:
        return bool(self.top.is_zero())

    @property
    def rational(self) -> Any:
        """Its value as an ``fmpq`` if it holds no unknown, and otherwise None."""
        if not (self.top.is_constant() and self.bottom.is_constant()):
            return None
        return fmpq(0) if self.is_zero else self.top.coeffs()[0] / self.bottom.coeffs()[0]

    def __neg__(self) -> "Quotient":
        return Quotient(-self.top, self.bottom)


def unknowns_in(*polynomials: Polynomial) -> set[int]:
    return {i for one in polynomials for i, degree in enumerate(one.degrees()) if degree > 0}


def coefficients_in(polynomial: Polynomial, place: int, step: int = 1) -> list[Polynomial]:
    """Those of the powers of one unknown, or of its square, from the power 0 up."""
    unknown, found = polynomial.context().gen(place) ** step, []
    while not polynomial.is_zero():
        polynomial, low = divmod(polynomial, unknown)
        found.append(low)
    return found


class QuotientArithmetic:
    """Exact arithmetic. An irreducible factor is known by its text."""

    def __init__(self, symbols: Iterable[Expr]) -> None:
        self.meanings = list(symbols)
        """What each unknown stands for."""
        count = len(self.meanings) + _SPARE_UNKNOWNS
        self.ring = fmpq_mpoly_ctx.get(tuple(f"v{place}" for place in range(count)), "lex")
        self.one = self.ring.constant(1)
        self.squares: dict[int, Polynomial] = {}
        """The square of each unknown that is a root."""
        self.factor_named: dict[str, Polynomial] = {}
        self._abbreviations: dict[str, Expr] = {}
        self._factorings: dict[str, tuple[Any, dict[str, int]]] = {}

    def number(self, value: Any) -> Quotient:
        return Quotient(self.one * value, self.one)

    def whole(self, polynomial: Polynomial) -> Quotient:
        return Quotient(polynomial, self.one)

    def unknown(self, meaning: Expr) -> Quotient:
        """The unknown that stands for this, which is added if it is new."""
        if meaning not in self.meanings:
            if len(self.meanings) == self.ring.nvars():
                raise BeyondReach("The sketch has too many square roots and angles.")
            self.meanings.append(meaning)
        return self.whole(self.ring.gen(self.meanings.index(meaning)))

    def to_sympy(self, polynomial: Polynomial) -> Expr:
        return sympy.Add(
            *(
                sympy.Mul(
                    sympy.Rational(int(number.p), int(number.q)),
                    *(self.meanings[i] ** int(n) for i, n in enumerate(powers) if n),
                )
                for powers, number in polynomial.terms()
            )
        )

    def expression(self, value: Quotient) -> Expr:
        """In sympy, and factored."""
        content, powers = self.factors(value)
        parts = (self.to_sympy(self.factor_named[name]) ** n for name, n in powers.items())
        return sympy.Mul(sympy.Rational(int(content.p), int(content.q)), *parts)

    def brief(self, value: Quotient) -> Expr:
        """In sympy; or, if that would be long, a symbol of which nothing is known but its name."""
        if len(value.top) + len(value.bottom) > _MOST_TERMS_IN_SYMPY:
            return self._abbreviations.setdefault(str(value), sympy.Dummy("u", real=True))
        return self.to_sympy(value.top) / self.to_sympy(value.bottom)

    def _reduced(self, polynomial: Polynomial) -> Polynomial:
        """With the square of each root replaced by what it is."""
        for place in sorted(self.squares, reverse=True):
            if polynomial.degrees()[place] > 1:
                *lower, polynomial = coefficients_in(polynomial, place, step=2)
                for coefficient in reversed(lower):
                    polynomial = polynomial * self.squares[place] + coefficient
        if len(polynomial) > _MOST_TERMS:
            raise BeyondReach(f"The sketch's formulas grow beyond {_MOST_TERMS:,} terms.")
        return polynomial

    def _conjugate(self, polynomial: Polynomial) -> Polynomial | None:
        """With the other sign of its last root. None if it has no root."""
        if not (roots := unknowns_in(polynomial) & self.squares.keys()):
            return None
        return polynomial - 2 * self.ring.gen(max(roots)) * polynomial.derivative(max(roots))

    def norm(self, polynomial: Polynomial) -> Polynomial:
        """A multiple of it that is free of roots."""
        while (other := self._conjugate(polynomial)) is not None:
            polynomial = self._reduced(polynomial * other)
        return polynomial

    def fraction(self, top: Polynomial, bottom: Polynomial) -> Quotient:
        top, bottom = self._reduced(top), self._reduced(bottom)
        while not bottom.is_zero():
            common = top.gcd(bottom)
            top, bottom = top / common, bottom / common
            if (other := self._conjugate(bottom)) is None:
                lead = bottom.leading_coefficient()
                return Quotient(top / lead, bottom / lead)
            other /= other.gcd(bottom.derivative(self._last_root(bottom)))
            top, bottom = self._reduced(top * other), self._reduced(bottom * other)
        raise BeyondReach(_DIVIDES_BY_ZERO)

    def _last_root(self, polynomial: Polynomial) -> int:
        return max(unknowns_in(polynomial) & self.squares.keys())

    def add(self, a: Quotient, b: Quotient) -> Quotient:
        common = a.bottom.gcd(b.bottom)
        for_a, for_b = b.bottom / common, a.bottom / common
        return self.fraction(a.top * for_a + b.top * for_b, a.bottom * for_a)

    def subtract(self, a: Quotient, b: Quotient) -> Quotient:
        return self.add(a, -b)

    def multiply(self, a: Quotient, b: Quotient) -> Quotient:
        one, other = a.top.gcd(b.bottom), b.top.gcd(a.bottom)
        return self.fraction(a.top / one * (b.top / other), a.bottom / other * (b.bottom / one))

    def divide(self, a: Quotient, b: Quotient) -> Quotient:
        if b.is_zero:
            raise BeyondReach(_DIVIDES_BY_ZERO)
        return self.multiply(a, Quotient(b.bottom, b.top))

    def _common_factor(self, values: Sequence[Quotient]) -> Quotient:
        top = reduce(lambda a, b: a.gcd(b), (value.top for value in values))
        bottom = reduce(lambda a, b: a * (b / a.gcd(b)), (value.bottom for value in values))
        return Quotient(self.one if top.is_zero() else top, bottom)

    def without_common_factor(self, values: Sequence[Quotient]) -> list[Quotient]:
        top, bottom = self._common_factor(values)
        return [self.whole(value.top / top * (bottom / value.bottom)) for value in values]

    def power(self, base: Quotient, exponent: int) -> Quotient:
        top, bottom = base if exponent >= 0 else base[::-1]
        return self.fraction(top ** abs(exponent), bottom ** abs(exponent))

    def factors_of(self, polynomial: Polynomial) -> tuple[Any, dict[str, int]]:
        """A number, and the power of each irreducible factor."""
        if (text := str(polynomial)) not in self._factorings:
            rest, known = self._without_known_factors(polynomial)
            content, factors = rest.factor()
            factors += known
            self.factor_named |= {str(factor): factor for factor, _ in factors}
            self._factorings[text] = content, {str(factor): int(n) for factor, n in factors}
        return self._factorings[text]

    def _without_known_factors(self, rest: Polynomial) -> tuple[Polynomial, list[Any]]:
        """Dividing by the factors met so far is far quicker than finding them again."""
        found = []
        for factor in self.factor_named.values() if len(rest) > _MANY_TERMS else ():
            power = 0
            while rest.gcd(factor).total_degree() > 0:
                rest, power = rest / factor, power + 1
            found += [(factor, power)] if power else []
        return rest, found

    def factors(self, value: Quotient) -> tuple[Any, dict[str, int]]:
        (top, above), (bottom, below) = map(self.factors_of, value)
        return top / bottom, above | {name: -power for name, power in below.items()}
