"""Rational functions of some unknowns and of square roots, each root over those before it.

Every unknown has its value at one sample of the locus. That settles the sign of each root, and
tells which factor of a polynomial is the one that vanishes.
"""

import math
import time
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mpoly_ctx, fmpz

from wadati._core.types import Expr
from wadati.errors import InputError
from wadati.geometry.elimination.precise import CONTEXT, NEGLIGIBLE, Precise

Polynomial = Any
"""A polynomial of ``RING``."""

RING = fmpq_mpoly_ctx.get(tuple(f"v{index}" for index in range(24)), "lex")
ZERO, ONE = RING.constant(0), RING.constant(1)
X, Y = 0, 1
"""The places of the locus's coordinates among the unknowns."""

_MOST_TERMS = 1500
"""flint cannot be interrupted, so it is given nothing larger to multiply or cancel."""
_MOST_BITS = 20_000


def too_large() -> InputError:
    return InputError(
        "The equation of this locus is too large to find. Use fewer circles on the way to the "
        "point, and whole numbers or short decimals as inputs."
    )


def to_precise(number: Any) -> Precise:
    return CONTEXT.mpf(int(number.p)) / int(number.q)


def height_bits(polynomial: Polynomial) -> int:
    return max((int(c.height_bits()) for c in polynomial.coeffs()), default=0)


def unknowns_of(*polynomials: Polynomial) -> set[int]:
    return {i for one in polynomials for i, degree in enumerate(one.degrees()) if degree > 0}


def residual(polynomial: Polynomial, values: list[Precise]) -> Precise:
    """A polynomial's value as a fraction of the size of its terms, with its sign."""
    terms = [
        to_precise(coefficient)
        * math.prod(v ** int(n) for v, n in zip(values, powers, strict=False) if n)
        for powers, coefficient in polynomial.terms()
    ]
    return CONTEXT.fsum(terms) / (CONTEXT.fsum(terms, absolute=True) or 1)


class Ratio(NamedTuple):
    """In lowest terms, with no root below the line and none squared above it."""

    top: Polynomial
    bottom: Polynomial = ONE

    @property
    def rational(self) -> Any:
        """Its value as an ``fmpq`` if it holds no unknown, and otherwise None."""
        if unknowns_of(*self):
            return None
        return fmpq(0) if self.top.is_zero() else self.top.coeffs()[0] / self.bottom.coeffs()[0]


def constant(top: Any, bottom: int = 1) -> Ratio:
    return Ratio(ONE * top / bottom)


class Tower:
    """The unknowns so far, and arithmetic on ratios of them."""

    def __init__(self, deadline: float) -> None:
        self.deadline = deadline
        self.values: list[Precise] = [CONTEXT.zero, CONTEXT.zero]
        self.squares: dict[int, Polynomial] = {}
        """The square of each unknown that is a root."""
        self.constants: dict[int, Expr] = {}
        """The meaning of each unknown that stays the same along the locus."""

    def check_time(self) -> None:
        if time.process_time() > self.deadline:
            raise too_large()

    def unknown(self, value: Precise, meaning: Expr | None = None) -> Ratio:
        """A new unknown with this value at the sample. With a meaning, it is that constant."""
        place = next((i for i, known in self.constants.items() if known == meaning), None)
        if place is None:
            if (place := len(self.values)) == RING.nvars():
                raise too_large()
            self.values.append(value)
            self.constants |= {} if meaning is None else {place: meaning}
        return Ratio(RING.gen(place))

    def is_constant(self, ratio: Ratio) -> bool:
        return unknowns_of(*ratio) <= self.constants.keys()

    def to_sympy(self, polynomial: Polynomial, names: dict[int, Expr] | None = None) -> Expr:
        import sympy

        meanings = self.constants | (names or {})
        return sympy.Add(
            *(
                sympy.Rational(int(c.p), int(c.q))
                * sympy.Mul(*(meanings[i] ** int(n) for i, n in enumerate(powers) if n))
                for powers, c in polynomial.terms()
            )
        )

    def meaning(self, ratio: Ratio) -> Expr:
        """A constant, in sympy."""
        return self.to_sympy(ratio.top) / self.to_sympy(ratio.bottom)

    def value(self, ratio: Ratio) -> Precise:
        top, bottom = (
            CONTEXT.fsum(
                to_precise(c)
                * math.prod(self.values[i] ** int(n) for i, n in enumerate(powers) if n)
                for powers, c in part.terms()
            )
            for part in ratio
        )
        return top / bottom

    def reduced(self, polynomial: Polynomial) -> Polynomial:
        """With the square of each root replaced by what it is."""
        for place in sorted(self.squares, reverse=True):
            root = RING.gen(place)
            if polynomial.degrees()[place] > 1:
                rest, polynomial, power = polynomial, ZERO, ONE
                while not rest.is_zero():
                    rest, low = divmod(rest, root * root)
                    polynomial, power = polynomial + low * power, power * self.squares[place]
                self.check_size(polynomial, 20)
        return polynomial

    def check_size(self, polynomial: Polynomial, allowance: int = 1) -> None:
        self.check_time()
        if len(polynomial) > allowance * _MOST_TERMS or height_bits(polynomial) > _MOST_BITS:
            raise too_large()

    def conjugate(self, polynomial: Polynomial, place: int) -> Polynomial:
        """With the other sign of one root, which must not be squared in it."""
        return polynomial - 2 * RING.gen(place) * polynomial.derivative(place)

    def ratio(self, top: Polynomial, bottom: Polynomial) -> Ratio:
        top, bottom = self.reduced(top), self.reduced(bottom)
        while roots := unknowns_of(bottom) & self.squares.keys():
            self.check_size(top, 4)
            self.check_size(bottom)
            other = self.conjugate(bottom, max(roots))
            if abs(residual(other, self.values)) < NEGLIGIBLE:  # The root is one of the others.
                bottom += other
            else:
                top, bottom = self.reduced(top * other), self.reduced(bottom * other)
        common = top.gcd(bottom)
        top, bottom = top / common, bottom / common
        self.check_size(top)
        self.check_size(bottom)
        lead = bottom.leading_coefficient()
        return Ratio(top / lead, bottom / lead)

    def add(self, a: Ratio, b: Ratio) -> Ratio:
        return self.ratio(a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom)

    def subtract(self, a: Ratio, b: Ratio) -> Ratio:
        return self.add(a, Ratio(-b.top, b.bottom))

    def multiply(self, a: Ratio, b: Ratio) -> Ratio:
        return self.ratio(a.top * b.top, a.bottom * b.bottom)

    def divide(self, a: Ratio, b: Ratio) -> Ratio:
        return self.ratio(a.top * b.bottom, a.bottom * b.top)

    def power(self, base: Ratio, exponent: int) -> Ratio:
        result = constant(1)
        for _ in range(abs(exponent)):
            result = self.multiply(result, base)
        return result if exponent >= 0 else self.divide(constant(1), result)

    def sqrt(self, square: Ratio) -> Ratio:
        """The root that is positive at the sample. Square factors are taken out of it."""
        if square.top.is_zero():
            return square
        content, factors = (square.top * square.bottom).factor_squarefree()
        outside = math.prod((factor ** (int(n) // 2) for factor, n in factors), start=ONE)
        inside = math.prod((factor for factor, n in factors if n % 2), start=ONE)
        inside = self.reduced(inside * (content.p * content.q))
        root = self.multiply(self._root_of(inside), self.ratio(outside, square.bottom * content.q))
        return root if self.value(root) > 0 else Ratio(-root.top, root.bottom)

    def _root_of(self, square: Polynomial) -> Ratio:
        """A root of a polynomial with no square factor, from those that there are if it can be."""
        if (number := Ratio(square).rational) is not None:
            return self._root_of_number(number)
        for place, known in self.squares.items():
            multiple = square.leading_coefficient() / known.leading_coefficient()
            if known * multiple == square:
                return self.multiply(Ratio(RING.gen(place)), self._root_of_number(multiple))
        return self._new_root(square)

    def _root_of_number(self, number: Any) -> Ratio:
        whole = fmpz(number.p * number.q)
        known = {i: Ratio(s).rational for i, s in self.squares.items() if not unknowns_of(s)}
        products = [(fmpz(1), ONE)]
        for place, square in known.items():
            products += [(n * square.p, root * RING.gen(place)) for n, root in products]
        for product, root in products:  # As the root of 6 is that of 2 times that of 3.
            if (whole * product).is_square():
                return Ratio(root * fmpq((whole * product).isqrt(), product * number.q))
        return Ratio(self._new_root(ONE * whole).top / number.q)

    def _new_root(self, square: Polynomial) -> Ratio:
        import sympy

        meaning = sympy.sqrt(self.to_sympy(square)) if self.is_constant(Ratio(square)) else None
        root = self.unknown(CONTEXT.sqrt(self.value(Ratio(square))), meaning)
        self.squares[max(unknowns_of(root.top))] = square
        return root
