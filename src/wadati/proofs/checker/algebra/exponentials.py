"""Roots, exponentials and logarithms of real values, as unknowns with facts.

Each is broken into the smallest parts first, so that equal values get the same unknowns:
√(ab) is √a √b, exp(x + y) is exp(x) exp(y), and log(ab) is log a + log b.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from flint import fmpq, fmpz

from wadati.proofs.checker.algebra import laws
from wadati.proofs.checker.algebra.case import Case, Empty
from wadati.proofs.checker.algebra.ratios import ONE, ZERO, Complex, PolyRatio, monomial, terms_of
from wadati.proofs.checker.algebra.statements import (
    AT_LEAST_0,
    AT_MOST_0,
    NOT_0,
    POSITIVE,
    Sign,
)

_SMALL_PRIME_BITS = 24
"""Larger prime factors of a number are not looked for."""
_HIGHEST_MULTIPLE = 200
"""exp(nx) for a higher n is an unknown of its own, and not a power of exp(x)."""


@dataclass(frozen=True)
class Radical:
    """The meaning of an unknown that is a root of a polynomial, and is not negative."""

    base: PolyRatio
    exponent: fmpq


@dataclass(frozen=True)
class Exponential:
    argument: PolyRatio


@dataclass(frozen=True)
class Logarithm:
    argument: PolyRatio


@dataclass(frozen=True)
class Sine:
    argument: PolyRatio


def meaning_of(case: Case, value: PolyRatio) -> object:
    """What a value stands for, if it is just one unknown."""
    return None if value.unknown is None else case.meanings[value.unknown]


def summands(value: PolyRatio) -> Iterator[tuple[fmpq, PolyRatio]]:
    """A value as a sum of rational multiples of terms, each in a standard form."""
    whole, rest = divmod(value.top, value.bottom)
    for part, bottom in ((whole, None), (rest, value.bottom)):
        for coefficient, powers in terms_of(part):
            yield coefficient, PolyRatio.of(monomial(powers), bottom)


def absolute(case: Case, value: PolyRatio) -> PolyRatio:
    return value if case.sign_among(value, AT_LEAST_0, AT_MOST_0) == AT_LEAST_0 else -value


def _factors(case: Case, value: PolyRatio) -> Iterator[tuple[PolyRatio, int]]:
    """Polynomials and primes, whose powers multiply to the value or to minus the value."""
    for polynomial, sign in ((value.top, 1), (value.bottom, -1)):
        for unknown, power, equal in case.reductions:
            # The normal form has turned sin² into 1 - cos², which would factor into two.
            while (
                isinstance(meaning_of(case, unknown), Sine) and (polynomial % equal.top).is_zero()
            ):
                polynomial = polynomial / equal.top
                yield unknown, sign * power
        number, factors = PolyRatio.of(polynomial).factors
        for whole, side in ((abs(number.p), sign), (number.q, -sign)):
            for prime, times in fmpz(whole).factor_smooth(_SMALL_PRIME_BITS):
                yield PolyRatio.of(fmpq(prime)), side * int(times)
        yield from ((factor, sign * times) for factor, times in factors)


def power_of_size(case: Case, value: PolyRatio, exponent: fmpq) -> PolyRatio:
    """|value| to a rational power."""
    if (value := case.reduced(value)).is_zero:
        if exponent < 0:
            raise Empty
        return ONE if exponent == 0 else ZERO
    if exponent < 0:
        value, exponent = case.inverse(value), -exponent
    product = ONE
    for factor, times in _factors(case, value):
        if times < 0:
            case.note(Sign(factor, NOT_0))
        product *= _power_of_factor(case, factor, exponent * times)
    return case.reduced(product)


def _power_of_factor(case: Case, factor: PolyRatio, exponent: fmpq) -> PolyRatio:
    if exponent.q == 1:
        return (absolute(case, factor) if exponent.p % 2 else factor) ** int(exponent.p)
    match meaning_of(case, factor):
        case Radical(base, inner):
            return _power_of_factor(case, base, inner * exponent)
        case Exponential(argument):
            return exp(case, argument * exponent)
    base, whole = absolute(case, factor), int(exponent.floor())
    name = f"root of {base.key}"
    case.step_of(name, fmpq(1, exponent.q))
    step = case.step_of(name, fmpq(1))
    if name not in case.values:
        ball = case.enclosure(base)
        root = case.unknown(Radical(base, step), None if ball is None else ball**step)
        case.note(Sign(root, POSITIVE if 0 not in case.signs(base) else AT_LEAST_0), owner=root)
        case.reduce_power(root, int(step.q), base)
        case.values[name] = Complex(root)
    return base**whole * case.values[name].real ** int(((exponent - whole) / step).p)


def exp(case: Case, value: PolyRatio) -> PolyRatio:
    """The exponential of a real value."""
    value, product = case.reduced(value), ONE
    for argument, known in case.exponentials.values():
        for side in (1, -1):
            if case.is_same(value, side * argument):
                return known**side
    for amount, term in summands(value):
        if isinstance(meaning := meaning_of(case, term), Logarithm):
            product *= power_of_size(case, meaning.argument, amount)
            continue
        step = case.step_of(f"exp of {term.key}", amount)
        step = step if abs(amount / step) <= _HIGHEST_MULTIPLE else abs(amount)
        product *= _exponential(case, term * step) ** int((amount / step).p)
    product = case.reduced(product)
    relate_exponential(case, value, product)
    return product


def _exponential(case: Case, argument: PolyRatio) -> PolyRatio:
    if (name := f"exp {argument.key}") not in case.values:
        ball = case.enclosure(argument)
        unknown = case.unknown(Exponential(argument), None if ball is None else ball.exp())
        case.note(Sign(unknown, POSITIVE), owner=unknown)
        case.values[name] = Complex(unknown)
        relate_exponential(case, argument, unknown)
    return case.values[name].real


def log_of_size(case: Case, value: PolyRatio) -> PolyRatio:
    """log |value|, for a value that is not 0 wherever the claim is defined."""
    case.inverse(value)
    total = ZERO
    for factor, times in _factors(case, case.reduced(value)):
        case.note(Sign(factor, NOT_0))
        total += times * _log_of_factor(case, factor)
    return total


def _log_of_factor(case: Case, factor: PolyRatio) -> PolyRatio:
    match meaning_of(case, factor):
        case Radical(base, exponent):
            return log_of_size(case, base) * exponent
        case Exponential(argument):
            return argument
    size = absolute(case, factor)
    if (name := f"log {size.key}") not in case.values:
        ball = case.enclosure(size)
        unknown = case.unknown(Logarithm(size), None if ball is None else ball.log())
        case.values[name] = Complex(unknown)
        relate_exponential(case, unknown, size)
    return case.values[name].real


def relate_exponential(case: Case, argument: PolyRatio, value: PolyRatio) -> None:
    """Record that ``value`` is exp(argument), with the laws that tie the two."""
    if argument.top.leading_coefficient() < 0:
        argument, value = -argument, value**-1
    if argument.is_zero or argument.key in case.exponentials:
        return
    case.exponentials[argument.key] = argument, value
    if case.enclosure(argument) is None:
        case.laws += laws.exponential_signs(argument, value)
        case.bounds += laws.exponential_bounds(argument, value)
