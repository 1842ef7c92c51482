"""Factor an exact value, within a budget of work.

``sympy.factor`` can run for hours on what a construction makes of a few square roots. Here a value
is a product of powers of sparse polynomials, in which roots and functions are variables.
"""

from collections import Counter
from contextlib import suppress
from itertools import combinations
from math import prod
from typing import Any

import sympy
from sympy.polys.rings import ring

from wadati._symbolic.sampling import parts

_BUDGET = 40_000
"""Products of terms that one value may cost."""
_MOST_TERMS = 400
_MOST_FACTORED = 16
_LARGEST_ROOT = 60

Product = dict[Any, int]
"""Polynomials and their exponents."""


class _TooLarge(Exception):
    pass


def is_root(part: Any) -> bool:
    return part.is_Pow and part.exp.is_Rational and part.exp.q == 2


def is_variable(part: Any) -> bool:
    return not (
        part.is_Rational or part.is_Add or part.is_Mul or (part.is_Pow and part.exp.is_Integer)
    )


def _variable(part: Any) -> Any:
    return sympy.Pow(part.base, sympy.S.Half, evaluate=False) if is_root(part) else part


class _Algebra:
    def __init__(self, value: Any) -> None:
        found = dict.fromkeys(_variable(p) for p in reversed(parts(value)) if is_variable(p))
        self.variables = list(found)[::-1]
        self.variables.sort(key=lambda v: (v.is_Symbol, v.name if v.is_Symbol else ""))
        self.ring, *generators = ring([f"v{n}" for n in range(len(found))], sympy.QQ)
        self.generators = dict(zip(self.variables, generators, strict=True))
        self.known: dict[Any, Product] = {}
        self.rules: dict[Any, Any] = {}
        self.squares: dict[Any, Product] = {}
        self.spent = 0

    def read(self, part: Any) -> Product:
        if part not in self.known:
            self.known[part] = self._read(part)
        return self.known[part]

    def _read(self, part: Any) -> Product:
        if part.is_Rational:
            return {self.ring(part): 1}
        if part.is_Add:
            return self._sum([self.read(term) for term in part.args])
        if part.is_Mul:
            return self._cleared(_product(*map(self.read, part.args)))
        if part.is_Pow and part.exp.is_Integer:
            return self._cleared(_raised(self.read(part.base), int(part.exp)))
        if is_root(part) and part.exp.p != 1:
            return self._cleared(_raised(self.read(_variable(part)), part.exp.p))
        generator = self.generators[part]
        with suppress(_TooLarge):
            if len(parts(part)) <= _LARGEST_ROOT and (square := self._square(part)) is not None:
                if not isinstance(part, sympy.sin):
                    self.squares[generator] = square
                if all(exponent > 0 or factor.is_ground for factor, exponent in square.items()):
                    self.rules[generator] = self._expand(square)
        return {generator: 1}

    def _square(self, part: Any) -> Product | None:
        if is_root(part):
            return self.read(part.base)
        if isinstance(part, sympy.Abs):
            return _raised(self.read(part.args[0]), 2)
        if isinstance(part, sympy.sin) and (cosine := sympy.cos(*part.args)) in self.generators:
            return {1 - self.generators[cosine] ** 2: 1}
        return None

    def _cleared(self, product: Product) -> Product:
        """Multiply out the squares of roots, and pairs such as (√a - √b)(√a + √b)."""
        for factor, exponent in list(product.items()):
            if factor in self.squares and (pairs := int(exponent / 2)):
                product = _product(
                    product, {factor: -2 * pairs}, _raised(self.squares[factor], pairs)
                )
        rooted = [f for f in product if 1 < len(f) <= 6 and self._roots(f)]
        for one, other in combinations(rooted, 2):
            exponent = product.get(one, 0)
            if exponent and exponent == product.get(other) and set(one) == set(other):
                both = self._reduce(one * other)
                if both and not self._roots(both):
                    pair = {one: -exponent, other: -exponent}
                    product = _product(product, pair, _raised(self._factors(both), exponent))
        return product

    def _roots(self, polynomial: Any) -> bool:
        return any(polynomial.degree(generator) > 0 for generator in self.rules)

    def _spend(self, cost: int) -> None:
        self.spent += cost
        if self.spent > _BUDGET:
            raise _TooLarge

    def _expand(self, product: Product) -> Any:
        total = self.ring.one
        for factor, exponent in product.items():
            if factor.is_ground:
                total *= factor.LC**exponent if factor else 0
                continue
            for _ in range(exponent):
                self._spend(len(total) * len(factor))
                total = self._reduce(total * factor)
        return total

    def _reduce(self, polynomial: Any) -> Any:
        if len(polynomial) > 4 * _MOST_TERMS:
            raise _TooLarge
        for generator, square in reversed(self.rules.items()):
            while polynomial.degree(generator) > 1:
                index = self.ring.index(generator)
                high = self.ring({m: c for m, c in polynomial.items() if m[index] > 1})
                self._spend(len(high) * len(square))
                polynomial += high.quo_term((generator**2).LT) * square - high
        return polynomial

    def _sum(self, terms: list[Product]) -> Product:
        factors = dict.fromkeys(f for term in terms for f in term if not f.is_ground)
        shared = {f: min(term.get(f, 0) for term in terms) for f in factors}
        rests = (self._expand(_product(term, _raised(shared, -1))) for term in terms)
        total = sum(rests, self.ring.zero)
        if not total:
            return {total: 1}
        if len(total) > _MOST_TERMS:
            raise _TooLarge
        for factor in factors:
            while shared[factor] < 0 and _may_divide(factor, total):
                self._spend(len(total) * len(factor))
                if (split := total.div(factor))[1]:
                    break
                total, shared[factor] = split[0], shared[factor] + 1
        return _product(shared, self._factors(total))

    def _factors(self, polynomial: Any) -> Product:
        lowest = tuple(map(min, zip(*polynomial.monoms(), strict=True)))
        single = dict(zip(self.ring.gens, lowest, strict=True))
        rest = polynomial.quo_term((lowest, sympy.QQ.one))
        pieces, degrees = [(rest, 1)], rest.degrees()
        if 1 < len(rest) <= _MOST_FACTORED and 1 < sum(degrees) <= 16:
            used = [s for s, degree in zip(self.ring.symbols, degrees, strict=True) if degree]
            pieces = rest.set_ring(self.ring.clone(symbols=tuple(used))).factor_list()[1]
        found: Product = Counter()
        lead = rest.LC
        for piece, exponent in pieces:
            plain = piece.set_ring(self.ring).monic().clear_denoms()[1]
            found[plain] += exponent
            lead /= plain.LC**exponent
        return _product(single, found, {self.ring(lead): 1})

    def write(self, product: Product) -> list[Any]:
        variables = [sympy.sqrt(v.base) if is_root(v) else v for v in self.variables]
        powers = []
        for factor, exponent in product.items():
            terms = [
                sympy.Mul(
                    sympy.QQ.to_sympy(c), *(v**n for v, n in zip(variables, m, strict=True) if n)
                )
                for m, c in factor.terms()
            ]
            powers.append(sympy.Add(*terms) ** exponent)
        return powers


def _may_divide(factor: Any, polynomial: Any) -> bool:
    """A quick test, on whole values at one point, that most divisions with a remainder fail."""

    def whole(given: Any) -> int:
        terms = given.clear_denoms()[1].items()
        return sum(int(c) * prod((101 + 6 * i * i) ** n for i, n in enumerate(m)) for m, c in terms)

    divisor = whole(factor)
    return not divisor or whole(polynomial) % divisor == 0


def _product(*products: Product) -> Product:
    total: Product = {}
    for product in products:
        for factor, exponent in product.items():
            total[factor] = total.get(factor, 0) + exponent
    return {factor: exponent for factor, exponent in total.items() if exponent}


def _raised(product: Product, power: int) -> Product:
    return {factor: exponent * power for factor, exponent in product.items() if power}


def factors(value: Any) -> list[Any] | None:
    """Powers whose product is the value, or None if finding them would cost too much."""
    algebra = _Algebra(value)
    try:
        return algebra.write(algebra.read(value)) if algebra.variables else None
    except (_TooLarge, ZeroDivisionError):
        return None
