"""Rates of growth, such as X², 1/log X or exp(-aX), as X goes to infinity."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import zip_longest

import sympy
from sympy import Expr

from wadati.proofs.checker.calculus.facts import Facts

Term = tuple["GrowthScale", Expr]
"""A scale and its coefficient."""


@dataclass(frozen=True)
class GrowthScale:
    """A positive function of X: a product of real powers and exponentials.

    Attributes
    ----------
    powers : tuple
        The exponents of X, log X, log log X and so on.
    exponent : frozenset
        Terms that grow without bound. The exponential of their sum is the last factor.
    """

    powers: tuple[Expr, ...] = ()
    exponent: frozenset[Term] = frozenset()

    def __mul__(self, other: "GrowthScale") -> "GrowthScale":
        pairs = zip_longest(self.powers, other.powers, fillvalue=sympy.S.Zero)
        terms = dict(self.exponent)
        for scale, factor in other.exponent:
            terms[scale] = terms.get(scale, 0) + factor
        return _tidy_scale([one + two for one, two in pairs], terms.items())

    def __pow__(self, power: Expr | int) -> "GrowthScale":
        terms = [(scale, factor * power) for scale, factor in self.exponent]
        return _tidy_scale([one * power for one in self.powers], terms)

    def logarithm(self) -> list[Term]:
        """The terms whose sum is the logarithm of this scale."""
        own = [(iterated_logarithm(depth + 1), power) for depth, power in enumerate(self.powers)]
        return [*own, *self.exponent]


ONE = GrowthScale()


def iterated_logarithm(depth: int) -> GrowthScale:
    """X, log X, log log X and so on."""
    return GrowthScale((*[sympy.S.Zero] * depth, sympy.S.One))


def exponential(term: Term) -> GrowthScale:
    """The exponential of a real term that grows without bound."""
    scale, factor = term
    depth = len(scale.powers) - 1
    if depth > 0 and scale == iterated_logarithm(depth):
        return _tidy_scale([*[sympy.S.Zero] * (depth - 1), factor], [])
    return _tidy_scale([], [term])


def _tidy_scale(powers: list[Expr], terms: Iterable[Term]) -> GrowthScale:
    powers = list(map(tidy, powers))
    while powers and powers[-1] == 0:
        powers.pop()
    tidied = ((scale, tidy(factor)) for scale, factor in terms)
    return GrowthScale(tuple(powers), frozenset(term for term in tidied if term[1] != 0))


def tidy(value: Expr) -> Expr:
    """A coefficient in a form that shows most zeros."""
    if not value.has(sympy.Add):
        return value
    return sympy.expand(value) if value.is_number else sympy.factor_terms(sympy.cancel(value))


@lru_cache(maxsize=8192)
def compare(one: GrowthScale, other: GrowthScale, facts: Facts) -> int:
    """1 if the first scale outgrows the second, -1 if it is outgrown, and 0 if they are equal."""
    if one == other:
        return 0
    ratio = one * other**-1
    factors = ratio.powers
    if ratio.exponent:
        factors = tuple(factor for _, factor in collected(ratio.logarithm(), facts))
    return next((sign for sign in map(facts.sign, factors) if sign), 0)


def collected(terms: Iterable[Term], facts: Facts) -> list[Term]:
    """Terms from the largest scale down, with one for each scale."""
    sums: dict[GrowthScale, Expr] = {}
    for scale, factor in terms:
        sums[scale] = sums.get(scale, sympy.S.Zero) + factor
    found: list[Term] = []
    for scale, factor in sums.items():
        if factor == 0:
            continue
        place, order = len(found), 1
        while place and (order := compare(scale, found[place - 1][0], facts)) > 0:
            place -= 1
        if order == 0:
            found[place - 1] = (found[place - 1][0], found[place - 1][1] + factor)
        else:
            found.insert(place, (scale, factor))
    return found
