"""Arithmetic on asymptotic series, each with a bound on what it leaves out."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import sympy
from sympy import Expr

from wadati.proofs.checker.calculus.facts import Facts
from wadati.proofs.checker.calculus.scales import ONE, GrowthScale, Term, collected, compare, tidy


class TooFewTerms(Exception):
    """What decides the answer lies in a remainder."""


@dataclass(frozen=True)
class Series:
    """A sum of terms from the largest down, plus no more than a multiple of ``remainder``."""

    terms: tuple[Term, ...] = ()
    remainder: GrowthScale | None = None

    @property
    def size(self) -> GrowthScale | None:
        """A scale that bounds the whole, or None if that is exactly 0."""
        return self.terms[0][0] if self.terms else self.remainder


def constant(value: Expr | int) -> Series:
    """The series of what does not vary."""
    return Series(((ONE, sympy.sympify(value)),) if value != 0 else ())


@dataclass(frozen=True)
class Arithmetic:
    """Operations that keep ``length`` terms, and ask ``facts`` for the signs of parameters."""

    facts: Facts
    length: int

    def series(self, terms: Iterable[Term], *remainders: GrowthScale | None) -> Series:
        """Terms in order. Those that are lost in a remainder are left out."""
        remainder = None
        for one in remainders:
            if one is not None and (remainder is None or compare(one, remainder, self.facts) > 0):
                remainder = one
        kept: list[Term] = []
        for scale, factor in collected(terms, self.facts):
            if remainder is not None and compare(scale, remainder, self.facts) <= 0:
                break
            if len(kept) == self.length:
                return Series(tuple(kept), scale)
            if (factor := tidy(factor)) != 0:
                kept.append((scale, factor))
        return Series(tuple(kept), remainder)

    def add(self, *parts: Series) -> Series:
        """A sum."""
        terms = [term for part in parts for term in part.terms]
        return self.series(terms, *[part.remainder for part in parts])

    def multiply(self, one: Series, other: Series) -> Series:
        """A product."""
        terms = [(a * b, c * d) for a, c in one.terms for b, d in other.terms]
        pairs = ((one.remainder, other.size), (other.remainder, one.size))
        return self.series(terms, *[a * b for a, b in pairs if a is not None and b is not None])

    def power_series(self, factors: Sequence[Expr], small: Series) -> Series:
        """The first terms of a Taylor series, in a value that goes to 0, with Taylor's bound."""
        if small.size is None:
            return constant(factors[0])
        total = Series((), ONE)
        for factor in reversed(factors):
            total = self.add(constant(factor), self.multiply(small, total))
        return total

    def leading(self, series: Series) -> Series:
        """The same series, starting with a term that is proved not to be 0, unless it is 0."""
        terms = series.terms
        while terms and self.facts.is_zero(terms[0][1]):
            terms = terms[1:]
        if not terms and series.remainder is not None:
            raise TooFewTerms
        return Series(terms, series.remainder)

    def relative(self, series: Series) -> tuple[GrowthScale, Expr, Series]:
        """A series that is not 0 as scale × factor × (1 + small)."""
        (scale, factor), *rest = series.terms
        inverse = Series(((scale**-1, 1 / factor),))
        return scale, factor, self.multiply(inverse, Series(tuple(rest), series.remainder))

    def split(self, series: Series) -> tuple[tuple[Term, ...], Expr, Series]:
        """The terms that grow, the constant, and the rest, which must go to 0."""
        if series.remainder is not None and compare(series.remainder, ONE, self.facts) >= 0:
            raise TooFewTerms
        groups: dict[int, list[Term]] = {1: [], 0: [], -1: []}
        for term in series.terms:
            groups[compare(term[0], ONE, self.facts)].append(term)
        level = sympy.Add(*[factor for _, factor in groups[0]])
        return tuple(groups[1]), level, Series(tuple(groups[-1]), series.remainder)

    def growth(self, series: Series) -> Expr | None:
        """The leading coefficient of a series that grows without bound, or None if it does not."""
        for scale, factor in series.terms:
            if compare(scale, ONE, self.facts) <= 0:
                return None
            if not self.facts.is_zero(factor):
                return factor
        if series.remainder is not None and compare(series.remainder, ONE, self.facts) > 0:
            raise TooFewTerms
        return None
