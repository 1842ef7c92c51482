"""Signs and square roots, for the positions on one side of some polynomials.

A sign that does not follow from those already chosen is never guessed: :class:`OpenSign` is raised,
and the caller goes on once for each side. So nothing here depends on how the sketch is drawn.
"""

import math
from collections.abc import Iterable, Sequence
from copy import copy
from functools import reduce
from typing import Any

import sympy
from flint import fmpz
from flint.utils.flint_exceptions import DomainError
from sympy import Expr

from wadati.proofs.theorems.quotients import Polynomial, Quotient, QuotientArithmetic, unknowns_in

_MOST_TERMS_FOR_CONJUGATES = 400
"""Multiplying by a conjugate squares the size. It only saves work, so it is left out above this."""


class NoPositions(Exception):
    """The signs of this case contradict one another."""


class OpenSign(Exception):
    """The product of these factors may have either sign."""

    def __init__(self, factors: frozenset[str]) -> None:
        self.factors = factors


class SignedField(QuotientArithmetic):
    """The arithmetic of one case."""

    def __init__(self, symbols: Iterable[Expr]) -> None:
        super().__init__(symbols)
        self.chosen: list[tuple[frozenset[str], int]] = []
        """Products of factors, each with the sign that it has in this case."""
        self.never_negative: set[str] = set()
        self._rows: dict[str, tuple[frozenset[str], int]] = {}
        self._related: set[str] = set()

    def fork(self) -> "SignedField":
        """A copy in which more can be chosen."""
        other = copy(self)
        for name in ("meanings", "squares", "chosen", "never_negative", "_rows", "_related"):
            setattr(other, name, copy(getattr(self, name)))
        return other

    def note_sum_of_squares(self, value: Quotient) -> None:
        """What is nowhere negative has no odd factor that changes sign. Each leads with a plus."""
        self.never_negative |= {name for name, n in self.factors(value)[1].items() if n % 2}

    def evident_sign(self, polynomial: Polynomial) -> int | None:
        """The sign of a constant, or the one that all the terms are known to have."""
        if all(self.meanings[place].is_number for place in unknowns_in(polynomial)):
            value = self.to_sympy(polynomial)
            return 1 if value.is_positive else -1 if value.is_negative else None
        seen = set()
        for powers, number in polynomial.terms():
            odd = {f"v{i}" for i, n in enumerate(powers) if n % 2 and i not in self.squares}
            rest, side = self._eliminated(frozenset(odd), 1 if number > 0 else -1)
            seen.add(side)
            if rest or len(seen) > 1:
                return None
        return seen.pop()

    def _eliminated(self, factors: frozenset[str], side: int) -> tuple[frozenset[str], int]:
        """Signs multiply, so those chosen are linear equations modulo 2."""
        for pivot, (row, row_side) in self._rows.items():
            if pivot in factors:
                factors, side = factors ^ row, side * row_side
        return factors, side

    def _open_part(self, factors: Iterable[str], side: int) -> tuple[frozenset[str], int]:
        left, side = self._eliminated(frozenset(factors), side)
        for name in left:
            known = 1 if name in self.never_negative else self.evident_sign(self.factor_named[name])
            if known:
                left, side = left - {name}, side * known
        return left, side

    def sign(self, value: Quotient) -> int:
        """-1, 0 or 1, at almost every position of this case."""
        if value.is_zero:
            return 0
        content, powers = self.factors(value)
        odd = frozenset(name for name, power in powers.items() if power % 2)
        for name in sorted(self._open_part(odd, 1)[0] - self._related):
            self._relate_to_conjugate(name)
        left, side = self._open_part(odd, 1 if content > 0 else -1)
        if left:
            raise OpenSign(left)
        return side

    def _relate_to_conjugate(self, name: str) -> None:
        """The signs of a + √b and a - √b multiply to that of a² - b."""
        self._related.add(name)
        factor = self.factor_named[name]
        if len(factor) > _MOST_TERMS_FOR_CONJUGATES or (other := self._conjugate(factor)) is None:
            return
        if (product := self._reduced(factor * other)).is_zero():
            return
        odd, side = {name}, 1
        for content, powers in map(self.factors_of, (other, product)):
            odd ^= {one for one, power in powers.items() if power % 2}
            side *= 1 if content > 0 else -1
        left, side = self._open_part(odd, side)
        if left:
            self._add_row(left, side)

    def choose(self, factors: frozenset[str], side: int) -> None:
        """Take one side of an :class:`OpenSign`."""
        self.chosen.append((factors, side))
        self._add_row(factors, side)

    def _add_row(self, factors: frozenset[str], side: int) -> None:
        self._rows[max(factors, key=lambda name: (len(name), name))] = factors, side

    def modulus(self, value: Quotient) -> Quotient:
        return -value if self.sign(value) < 0 else value

    def sqrt(self, square: Quotient) -> Quotient:
        """The root of what is not negative, as a product of the roots of irreducible factors."""
        if square.is_zero:
            return square
        is_nested = unknowns_in(square.top) & self.squares.keys()
        if is_nested and (root := self._root_among(square, sorted(self.squares))) is not None:
            return self.modulus(root)
        content, powers = self.factors(square)
        outside, inside = self.number(1), self._root_of_number(abs(content))
        for name, power in powers.items():
            factor = self.whole(self.factor_named[name])
            if power % 2:
                factor = self.modulus(factor)
                inside = self.multiply(inside, self._new_root(factor.top))
            outside = self.multiply(outside, self.power(factor, power // 2))
        return self.multiply(self.modulus(outside), inside)

    def length(self, vector: Sequence[Quotient]) -> Quotient:
        """The root of a sum of squares. A common factor is taken out before it is squared."""
        if not (vector := [part for part in vector if not part.is_zero]):
            return self.number(0)
        parts = self.without_common_factor(vector)
        square = reduce(self.add, (self.power(part, 2) for part in parts))
        if not unknowns_in(*(part.top for part in parts)) & self.squares.keys():
            self.note_sum_of_squares(square)
        elif self.sign(square) < 0:
            raise NoPositions
        factor = self._common_factor(vector)
        return self.multiply(self.modulus(factor), self.sqrt(square))

    def _root_of_number(self, number: Any) -> Quotient:
        primes = fmpz(number.p * number.q).factor_smooth(32)
        roots = [self._new_root(self.one * prime).top for prime, n in primes if n % 2]
        whole = math.prod(prime ** (int(n) // 2) for prime, n in primes)
        return self.whole(math.prod(roots, start=self.one) * whole / number.q)

    def _new_root(self, square: Polynomial) -> Quotient:
        radicand = self.brief(self.whole(square))
        root = self.unknown(sympy.Pow(radicand, sympy.S.Half, evaluate=False))
        self.squares[max(unknowns_in(root.top))] = square
        return root

    def _root_among(self, square: Quotient, roots: list[int]) -> Quotient | None:
        """A root of either sign that needs no roots but these, if one is found."""
        if len(square.top) > _MOST_TERMS_FOR_CONJUGATES:
            return None
        if not roots:
            try:
                return self.fraction((square.top * square.bottom).sqrt(), square.bottom)
            except DomainError:
                return None
        *lower, last = roots
        root, radicand = self.whole(self.ring.gen(last)), self.whole(self.squares[last])
        v = self.fraction(square.top.derivative(last), square.bottom)
        u = self.subtract(square, self.multiply(v, root))
        if v.is_zero:
            if (plain := self._root_among(u, lower)) is not None:
                return plain
            multiple = self._root_among(self.divide(u, radicand), lower)
            return None if multiple is None else self.multiply(multiple, root)
        # If (x + y root)² is u + v root, then x² is half of u plus or minus the root of the norm.
        norm = self.subtract(self.power(u, 2), self.multiply(self.power(v, 2), radicand))
        if (gap := self._root_among(norm, lower)) is None:
            return None
        for total in (self.add(u, gap), self.subtract(u, gap)):
            x = self._root_among(self.divide(total, self.number(2)), lower)
            if x is not None and not x.is_zero:
                return self.add(x, self.multiply(self.divide(v, self.add(x, x)), root))
        return None
