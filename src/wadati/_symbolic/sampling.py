"""Evaluate exact expressions at sample points, in little time however large they are.

Exact geometry takes its signs from here, and the proof checker its candidates for a counterexample.
A value counts as zero if it cannot be told from zero in well over a hundred digits: with symbols,
at each of several scattered points.
"""

import math
from functools import cache, lru_cache
from random import Random

import mpmath
import sympy
from mpmath import mpc
from sympy import Expr
from sympy.core.function import AppliedUndef

SamplePoint = dict[Expr, Expr]
"""An exact number for each symbol or unnamed function."""

_SPARE_BITS = 400
"""The lower of two precisions, about 120 digits. It is raised for a value with long integers."""
_AGREEMENT = 1e-20
"""A value has settled if doubling the precision changes it by less than this fraction."""
_IMAGINARY_NOISE = 1e-40
"""An imaginary part below this fraction of the modulus is rounding error."""
_LARGEST_ARGUMENT = 1e9
"""A function of a larger number can take minutes, so that sample gives no sign."""
_DECADES = (0, 0, 1, 2, -1, 6, -6, None, None, None)
"""The power of ten of the symbols at each sample point. With None, each symbol draws its own."""


@lru_cache(maxsize=4096)
def parts(value: Expr) -> tuple[Expr, ...]:
    """Each different subexpression once, with inner ones first."""
    seen: dict[Expr, None] = {}

    def visit(part: Expr) -> None:
        if part not in seen:
            # The variable of an algebraic number's polynomial is no symbol of the value.
            for inner in () if isinstance(part, sympy.CRootOf) else part.args:
                visit(inner)
            seen[part] = None

    visit(value)
    return tuple(seen)


def has_symbols(value: Expr) -> bool:
    """Whether a value is more than a number. Unlike ``free_symbols``, this visits no part twice."""
    return any(part.is_Symbol or (part.is_Function and not part.args) for part in parts(value))


def draw_value(symbol: Expr, size: Expr, source: Random, negative_share: float = 0.5) -> Expr:
    """A value of the given size and a random sign, as far as the symbol's assumptions allow."""
    size = sympy.ceiling(size) if symbol.is_integer else size
    flip = symbol.is_nonpositive or (not symbol.is_nonnegative and source.random() < negative_share)
    return -size if flip else size


@lru_cache(maxsize=64)
def _context(bits: int) -> mpmath.MPContext:
    context = mpmath.mp.clone()
    context.prec = bits
    return context


def evaluate(value: Expr, point: SamplePoint, bits: int, largest: float = math.inf) -> mpc | None:
    """The value at a point, in fixed precision, with each subexpression evaluated once.

    It is None if it is undefined or infinite, or if a function's argument is above ``largest``.
    """
    context = _context(bits)

    @cache
    def number(part: Expr) -> mpc:
        part = point.get(part, part)
        if part.is_Rational:
            return context.mpf(part.p) / part.q
        if part.is_Add or part.is_Mul:
            return (context.fsum if part.is_Add else context.fprod)(map(number, part.args))
        if part.is_Pow:
            return number(part.base) ** number(part.exp)
        if part.is_Function and all(isinstance(a, Expr) for a in part.args):
            if not isinstance(part, sympy.Abs) and abs(number(part.args[0])) > largest:
                raise OverflowError
            arguments = [
                a if a.is_Integer else Expr._from_mpmath(number(a), bits) for a in part.args
            ]
            part = part.func(*arguments)
        return context.convert(part.xreplace(point)._to_mpmath(bits, allow_ints=False))

    try:
        return found if mpmath.isfinite(found := number(value)) else None
    except (ArithmeticError, AttributeError, NotImplementedError, TypeError, ValueError):
        return None


def _scattered_value(symbol: Expr, trial: int) -> Expr:
    source, decade = Random(f"{symbol} {trial}"), _DECADES[trial]
    scale = sympy.Integer(10) ** (source.randint(-3, 3) if decade is None else decade)
    return draw_value(symbol, sympy.Rational(source.randint(10**5, 10**6), 99991) * scale, source)


def approximate(value: Expr, trial: int = 0) -> mpc | None:
    """The value at one scattered point, or 0 if only rounding is left, or None if it has none."""
    if not all(isinstance(part, Expr) for part in parts(value)):
        return None  # An integral or a sum would take too long at this precision.
    unknowns = [part for part in parts(value) if isinstance(part, sympy.Symbol | AppliedUndef)]
    point = {unknown: _scattered_value(unknown, trial) for unknown in unknowns}
    sizes = [max(abs(part.p), part.q).bit_length() for part in parts(value) if part.is_Rational]
    bits = _SPARE_BITS * (1 + max(sizes, default=0) // 100)
    coarse, fine = (evaluate(value, point, n, _LARGEST_ARGUMENT) for n in (bits, 2 * bits))
    if coarse is None or fine is None:
        return None
    if abs(coarse - fine) < _AGREEMENT * abs(fine):
        return fine
    return 0 if abs(fine) <= _AGREEMENT * abs(coarse) or coarse == 0 else None


@lru_cache(maxsize=4096)
def signs(value: Expr) -> frozenset[complex]:
    """The signs met at the sample points: -1, 0, 1, and 1j for a value that is not real."""
    found: set[complex] = set()
    for trial in range(len(_DECADES) if has_symbols(value) else 1):
        if (number := approximate(value, trial)) is not None:
            real = abs(number.imag) <= _IMAGINARY_NOISE * abs(number)
            found.add((number.real > 0) - (number.real < 0) if real else 1j)
        if {-1, 1} <= found:
            break
    return frozenset(found)
