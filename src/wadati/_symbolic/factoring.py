"""Factor an exact value as a ratio of polynomials, unless they grow too large.

``sympy.factor`` can run for hours on what a construction makes of a few square roots. Here each
symbol, root and function is a variable of a polynomial ring, and FLINT does the factoring.
"""

from contextlib import suppress
from itertools import combinations, starmap

import sympy
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx
from sympy import Expr

from wadati._symbolic.sampling import parts

_MOST_TERMS = 400
"""A polynomial with more terms is no simpler than the expression that it came from."""
_MOST_TERMS_EXPANDING = 4 * _MOST_TERMS
"""A product may be longer on the way, since most of its terms often cancel in a sum."""
_HIGHEST_DEGREE = 40
"""A higher power is shorter as it stands than expanded or factored, and is slow to work on."""
_LARGEST_RADICAND = 60
"""A root with more subexpressions than this is never squared out."""
_LONGEST_CONJUGATE = 6
"""Only factors of up to this many terms are tried as pairs of conjugates."""

Factorisation = dict[str, int]
"""Factors and their exponents. FLINT's polynomials are not hashable, so their text is the key."""


class _TooLarge(Exception):
    """A polynomial has too many terms, or too high a degree."""


def is_square_root(part: Expr) -> bool:
    """Whether an expression is an odd power of a square root."""
    return bool(part.is_Pow and part.exp.is_Rational and part.exp.q == 2)


def is_variable(part: Expr) -> bool:
    """Whether an expression is more than a rational function of its arguments."""
    integer_power = part.is_Pow and part.exp.is_Integer
    return not (part.is_Rational or part.is_Add or part.is_Mul or integer_power)


def _variable(part: Expr) -> Expr:
    """All powers of a square root share one variable."""
    return sympy.Pow(part.base, sympy.S.Half, evaluate=False) if is_square_root(part) else part


class _PolynomialRing:
    """The polynomials in the variables of one value, with the known squares of its roots."""

    def __init__(self, value: Expr) -> None:
        found = dict.fromkeys(_variable(p) for p in reversed(parts(value)) if is_variable(p))
        self.variables = list(reversed(found))
        self.variables.sort(key=lambda v: v.name if v.is_Symbol else "")
        self.context = fmpq_mpoly_ctx.get(("v", len(found)), "lex")
        self.generators = dict(zip(self.variables, self.context.gens(), strict=True))
        self.polynomials: dict[str, fmpq_mpoly] = {}
        self.factored: dict[Expr, Factorisation] = {}
        self.factored_squares: dict[str, Factorisation] = {}
        self.polynomial_squares: dict[int, fmpq_mpoly] = {}

    def _key(self, polynomial: fmpq_mpoly) -> str:
        self.polynomials[key := str(polynomial)] = polynomial
        return key

    def from_sympy(self, part: Expr) -> Factorisation:
        if part not in self.factored:
            self.factored[part] = self._convert(part)
        return self.factored[part]

    def _convert(self, part: Expr) -> Factorisation:
        if part.is_Rational:
            return {self._key(self.context.constant(fmpq(part.p, part.q))): 1}
        if part.is_Add:
            return self._sum([self.from_sympy(term) for term in part.args])
        if part.is_Mul:
            return self._without_roots(_product(*map(self.from_sympy, part.args)))
        if part.is_Pow and part.exp.is_Integer:
            return self._without_roots(_power(self.from_sympy(part.base), part.exp.p))
        if is_square_root(part) and part.exp.p != 1:
            return self._without_roots(_power(self.from_sympy(_variable(part)), part.exp.p))
        key = self._key(self.generators[part])
        with suppress(_TooLarge):
            if len(parts(part)) <= _LARGEST_RADICAND and (square := self._square(part)) is not None:
                if not isinstance(part, sympy.sin):
                    self.factored_squares[key] = square
                if all(n > 0 or self.polynomials[f].is_constant() for f, n in square.items()):
                    self.polynomial_squares[self.variables.index(part)] = self._expand(square)
        return {key: 1}

    def _square(self, part: Expr) -> Factorisation | None:
        """The square of a root, a modulus or a sine, in terms of the other variables."""
        if is_square_root(part):
            return self.from_sympy(part.base)
        if isinstance(part, sympy.Abs):
            return _power(self.from_sympy(part.args[0]), 2)
        if isinstance(part, sympy.sin) and (cosine := sympy.cos(*part.args)) in self.generators:
            return {self._key(1 - self.generators[cosine] ** 2): 1}
        return None

    def _without_roots(self, product: Factorisation) -> Factorisation:
        """Multiply out the squares of roots, and conjugates such as (√a - √b)(√a + √b)."""
        for key, exponent in list(product.items()):
            if key in self.factored_squares and (pairs := int(exponent / 2)):
                squares = _power(self.factored_squares[key], pairs)
                product = _product(product, {key: -2 * pairs}, squares)
        short = [key for key in product if 1 < len(self.polynomials[key]) <= _LONGEST_CONJUGATE]
        for pair in combinations(short, 2):
            one, other = (self.polynomials[key] for key in pair)
            exponent = product.get(pair[0], 0)
            if exponent and exponent == product.get(pair[1]) and one.monoms() == other.monoms():
                both = self._reduce(one * other)
                if both and self._has_roots(one) and not self._has_roots(both):
                    joined = _product(self._factor(both), dict.fromkeys(pair, -1))
                    product = _product(product, _power(joined, exponent))
        return product

    def _has_roots(self, polynomial: fmpq_mpoly) -> bool:
        degrees = polynomial.degrees()
        return any(degrees[index] > 0 for index in self.polynomial_squares)

    def _expand(self, product: Factorisation) -> fmpq_mpoly:
        total = self.context.constant(1)
        for key, exponent in product.items():
            factor = self.polynomials[key]
            if factor.is_constant():
                total *= factor.leading_coefficient() ** exponent
            elif exponent > _HIGHEST_DEGREE:
                raise _TooLarge
            else:
                for _ in range(exponent):
                    total = self._reduce(total * factor)
        return total

    def _reduce(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """Replace each known square, outer roots first."""
        for index, square in reversed(self.polynomial_squares.items()):
            while polynomial.degrees()[index] > 1 and len(polynomial) <= _MOST_TERMS_EXPANDING:
                quotient, remainder = divmod(polynomial, self.context.gen(index) ** 2)
                polynomial = quotient * square + remainder
        if len(polynomial) > _MOST_TERMS_EXPANDING or polynomial.total_degree() > _HIGHEST_DEGREE:
            raise _TooLarge
        return polynomial

    def _sum(self, terms: list[Factorisation]) -> Factorisation:
        """Take out the common factors and denominators, add what is left, and factor it."""
        keys = [key for term in terms for key in term if not self.polynomials[key].is_constant()]
        common = {key: min(term.get(key, 0) for term in terms) for key in keys}
        rests = (self._expand(_product(term, _power(common, -1))) for term in terms)
        total = sum(rests, self.context.constant(0))
        if len(total) > _MOST_TERMS:
            raise _TooLarge
        return _product(common if total else {}, self._factor(total))

    def _factor(self, polynomial: fmpq_mpoly) -> Factorisation:
        content, irreducible = polynomial.factor()
        powers = [*irreducible, (self.context.constant(content), 1)]
        return {self._key(factor): int(exponent) for factor, exponent in powers}

    def to_sympy(self, product: Factorisation) -> list[Expr]:
        variables = [sympy.sqrt(v.base) if is_square_root(v) else v for v in self.variables]

        def term(degrees: tuple[int, ...], coefficient: fmpq) -> Expr:
            powers = [v ** int(n) for v, n in zip(variables, degrees, strict=True) if n]
            return sympy.Mul(sympy.Rational(int(coefficient.p), int(coefficient.q)), *powers)

        bases = [sympy.Add(*starmap(term, self.polynomials[key].terms())) for key in product]
        return list(map(pow, bases, product.values()))


def _product(*products: Factorisation) -> Factorisation:
    total: Factorisation = {}
    for product in products:
        for key, exponent in product.items():
            total[key] = total.get(key, 0) + exponent
    return {key: exponent for key, exponent in total.items() if exponent}


def _power(product: Factorisation, power: int) -> Factorisation:
    return {key: exponent * power for key, exponent in product.items()}


def factors(value: Expr) -> list[Expr] | None:
    """Powers whose product is the value, or None if it is too large to factor."""
    ring = _PolynomialRing(value)
    try:
        return ring.to_sympy(ring.from_sympy(value)) if ring.variables else None
    except (_TooLarge, ZeroDivisionError):
        return None
