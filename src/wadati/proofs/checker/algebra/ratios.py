"""Exact arithmetic on quotients of polynomials, whose unknowns stand for real numbers."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

Polynomial: TypeAlias = fmpq_mpoly

MOST_UNKNOWNS = 96
_HIGHEST_FACTORED_DEGREE = 500
"""Above this, gcds and factors cost too much. Leaving them out loses proofs, but makes no error."""
_MOST_BITS = 1_000_000
_HIGHEST_POWER_OF_A_SUM = 2000
_MOST_EXPANDED_TERMS = 3_000_000
"""A power of a sum with more would fill the memory before the time was up."""

# A later unknown leads, so that division by r² - x removes r², and not x.
_RING = fmpq_mpoly_ctx.get([f"u{index}" for index in reversed(range(MOST_UNKNOWNS))], "lex")
UNKNOWNS: tuple[Polynomial, ...] = _RING.gens()[::-1]

_MOST_REMEMBERED = 5000
_known_factors: dict[str, tuple[fmpq, list[tuple[Polynomial, int]]]] = {}


class OutOfReach(Exception):
    """The problem is too large, or of a kind that the prover lacks, so there is no proof."""


def unknowns_of(polynomial: Polynomial) -> frozenset[int]:
    return frozenset(i for i, degree in enumerate(polynomial.degrees()[::-1]) if degree > 0)


def terms_of(polynomial: Polynomial) -> list[tuple[fmpq, dict[int, int]]]:
    """Each term's coefficient, and the powers of its unknowns."""
    present = sorted(unknowns_of(polynomial))
    return [
        (coefficient, {i: int(powers[-1 - i]) for i in present if powers[-1 - i]})
        for powers, coefficient in zip(polynomial.monoms(), polynomial.coeffs(), strict=True)
    ]


def monomial(powers: dict[int, int]) -> Polynomial:
    product = _RING.constant(1)
    for index, power in powers.items():
        product *= UNKNOWNS[index] ** power
    return product


def coefficients_in(polynomial: Polynomial, index: int) -> list[Polynomial]:
    """The coefficients of the powers of one unknown, from the constant up."""
    found = []
    while not polynomial.is_zero():
        polynomial, remainder = divmod(polynomial, UNKNOWNS[index])
        found.append(remainder)
    return found


def can_be_factored(polynomial: Polynomial) -> bool:
    return len(polynomial) == 1 or polynomial.total_degree() <= _HIGHEST_FACTORED_DEGREE


@dataclass(frozen=True, eq=False)
class PolyRatio:
    """A quotient in its lowest terms. Whoever divides must know that the divisor is not 0."""

    top: Polynomial
    bottom: Polynomial

    @staticmethod
    def of(top: Operand | Polynomial, bottom: Polynomial | None = None) -> PolyRatio:
        if isinstance(top, PolyRatio):
            return top
        top = top if isinstance(top, fmpq_mpoly) else _RING.constant(top)
        if bottom is None or top.is_zero():
            return PolyRatio(top, _RING.constant(1))
        if not bottom.is_constant() and can_be_factored(top) and can_be_factored(bottom):
            common = top.gcd(bottom)
            top, bottom = top / common, bottom / common
        leading = bottom.leading_coefficient()
        return PolyRatio(top / leading, bottom / leading)

    @cached_property
    def key(self) -> str:
        """The same text for the same quotient."""
        return f"{self.top} / {self.bottom}"

    @cached_property
    def unknowns(self) -> frozenset[int]:
        return unknowns_of(self.top) | unknowns_of(self.bottom)

    @property
    def is_zero(self) -> bool:
        return self.top.is_zero()

    @property
    def number(self) -> fmpq | None:
        """Its value, if it has no unknown."""
        if not (self.top.is_constant() and self.bottom.is_constant()):
            return None
        return fmpq(0) if self.is_zero else self.top.leading_coefficient()

    @property
    def unknown(self) -> int | None:
        """Which unknown it is, if it is just one."""
        index = min(self.unknowns, default=0)
        return index if self.top == UNKNOWNS[index] and self.bottom.is_one() else None

    @cached_property
    def factors(self) -> tuple[fmpq, list[tuple[PolyRatio, int]]]:
        """A number and powers of polynomials that multiply to it. The bottom's are negative."""
        number, found = fmpq(1), []
        for part, sign in ((self.top, 1), (self.bottom, -1)):
            scale, factors = _factored(part)
            number *= scale**sign
            found += [(PolyRatio.of(factor), sign * int(power)) for factor, power in factors]
        return number, found

    def __add__(self, other: Operand) -> PolyRatio:
        other = PolyRatio.of(other)
        if self.bottom == other.bottom:
            return PolyRatio.of(self.top + other.top, self.bottom)
        scale = PolyRatio.of(self.bottom, other.bottom)  # Their common factor is gone from it.
        return PolyRatio.of(
            self.top * scale.bottom + other.top * scale.top, self.bottom * scale.bottom
        )

    def __mul__(self, other: Operand) -> PolyRatio:
        other = PolyRatio.of(other)
        first, second = PolyRatio.of(self.top, other.bottom), PolyRatio.of(other.top, self.bottom)
        top = first.top * second.top
        return PolyRatio.of(0) if top.is_zero() else PolyRatio(top, first.bottom * second.bottom)

    def __neg__(self) -> PolyRatio:
        return PolyRatio(-self.top, self.bottom)

    def __sub__(self, other: Operand) -> PolyRatio:
        return self + -PolyRatio.of(other)

    def __rsub__(self, other: Operand) -> PolyRatio:
        return -self + other

    def __truediv__(self, other: Operand) -> PolyRatio:
        return self * PolyRatio.of(other) ** -1

    def __pow__(self, power: int) -> PolyRatio:
        if power < 0:
            leading = self.top.leading_coefficient()
            return PolyRatio(self.bottom / leading, self.top / leading) ** -power
        return PolyRatio(_power(self.top, power), _power(self.bottom, power))

    __radd__, __rmul__ = __add__, __mul__


Operand: TypeAlias = PolyRatio | int | fmpq


def _factored(polynomial: Polynomial) -> tuple[fmpq, list[tuple[Polynomial, int]]]:
    if polynomial.is_constant():
        return polynomial.leading_coefficient(), []
    if not can_be_factored(polynomial):
        return fmpq(1), [(polynomial, 1)]
    if (text := str(polynomial)) not in _known_factors:
        if len(_known_factors) > _MOST_REMEMBERED:
            _known_factors.clear()
        _known_factors[text] = polynomial.factor()
    return _known_factors[text]


def _power(polynomial: Polynomial, power: int) -> Polynomial:
    bits = max((one.height_bits() - 1 for one in polynomial.coeffs()), default=0)
    if bits * power > _MOST_BITS or (len(polynomial) > 1 and power > _HIGHEST_POWER_OF_A_SUM):
        raise OutOfReach
    if len(polynomial) > 1 and power > 1 and _most_terms(polynomial, power) > _MOST_EXPANDED_TERMS:
        raise OutOfReach
    return polynomial**power


def _most_terms(polynomial: Polynomial, power: int) -> int:
    """A bound on a power's terms: the ways to choose from its own, or all of its degree."""
    count, degree = len(unknowns_of(polynomial)), int(polynomial.total_degree()) * power
    return min(math.comb(len(polynomial) + power - 1, power), math.comb(count + degree, count))


ZERO, ONE = PolyRatio.of(0), PolyRatio.of(1)


@dataclass(frozen=True, eq=False)
class Complex:
    """A complex value, as its two real parts."""

    real: PolyRatio
    imag: PolyRatio = ZERO

    @property
    def norm(self) -> PolyRatio:
        """The square of the modulus."""
        return self.real**2 + self.imag**2

    def conjugate(self) -> Complex:
        return Complex(self.real, -self.imag)

    def scaled(self, factor: Operand) -> Complex:
        return Complex(self.real * factor, self.imag * factor)

    def __add__(self, other: Complex) -> Complex:
        return Complex(self.real + other.real, self.imag + other.imag)

    def __sub__(self, other: Complex) -> Complex:
        return Complex(self.real - other.real, self.imag - other.imag)

    def __mul__(self, other: Complex) -> Complex:
        if other.imag.is_zero:
            return self.scaled(other.real)
        real = self.real * other.real - self.imag * other.imag
        return Complex(real, self.real * other.imag + self.imag * other.real)
