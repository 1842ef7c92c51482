"""The sign of an exact value, from its digits. This takes little time however large it is.

A value counts as zero if it cannot be told from zero in well over a hundred digits: with symbols,
at each of several scattered points.
"""

import random
from functools import lru_cache
from typing import Any

import mpmath
import sympy

_SPARE_BITS = 400
_SCALES = (0, 0, 1, 2, -1, 6, -6, None, None, None)


@lru_cache(maxsize=4096)
def parts(value: Any) -> tuple[Any, ...]:
    """Each different part of an expression once, with inner parts first."""
    seen: dict[Any, None] = {}

    def visit(part: Any) -> None:
        if part not in seen:
            for inner in part.args:
                visit(inner)
            seen[part] = None

    visit(value)
    return tuple(seen)


def has_symbols(value: Any) -> bool:
    return any(part.is_Symbol or (part.is_Function and not part.args) for part in parts(value))


@lru_cache(maxsize=64)
def _context(bits: int) -> Any:
    context = mpmath.mp.clone()
    context.prec = bits
    return context


def _sample(symbol: Any, trial: int) -> Any:
    source, scale = random.Random(f"{symbol} {trial}"), _SCALES[trial]
    power = source.randint(-3, 3) if scale is None else scale
    size = sympy.Rational(source.randint(10**5, 10**6), 99991) * sympy.Integer(10) ** power
    size = sympy.ceiling(size) if symbol.is_integer else size
    flip = symbol.is_nonpositive or (not symbol.is_nonnegative and source.random() < 0.5)
    return -size if flip else size


def _evaluate(value: Any, trial: int, bits: int) -> Any:
    context = _context(bits)
    known: dict[Any, Any] = {}
    for part in parts(value):
        inner = [known[argument] for argument in part.args]
        unnamed = part.is_Symbol or isinstance(part, sympy.core.function.AppliedUndef)
        plain = _sample(part, trial) if unnamed else part
        if plain.is_Rational:
            known[part] = context.mpf(plain.p) / plain.q
        elif part.is_Add or part.is_Mul:
            known[part] = (context.fsum if part.is_Add else context.fprod)(inner)
        elif part.is_Pow:
            known[part] = inner[0] ** inner[1]
        else:
            if part.is_Function and abs(inner[0]) > 1e9 and not isinstance(part, sympy.Abs):
                raise OverflowError
            exact = [sympy.Expr._from_mpmath(number, bits) for number in inner]
            number = part.func(*exact) if exact else part
            known[part] = context.convert(number._to_mpmath(bits, allow_ints=False))
    return known[value]


def digits(value: Any, trial: int = 0) -> Any:
    """The value at one sample point, or 0 if only rounding is left, or None if it has none."""
    sizes = [max(abs(part.p), part.q).bit_length() for part in parts(value) if part.is_Rational]
    bits = _SPARE_BITS * (1 + max(sizes, default=0) // 100)
    try:
        coarse, fine = (_evaluate(value, trial, precision) for precision in (bits, 2 * bits))
    except (ArithmeticError, AttributeError, TypeError, ValueError):
        return None
    if not mpmath.isfinite(fine):
        return None
    if abs(coarse - fine) < 1e-20 * abs(fine):
        return fine
    return 0 if abs(fine) <= 1e-20 * abs(coarse) or coarse == 0 else None


@lru_cache(maxsize=4096)
def signs(value: Any) -> frozenset[complex]:
    """The signs met at the sample points: -1, 0, 1, and 1j for a value that is not real."""
    found: set[complex] = set()
    for trial in range(len(_SCALES) if has_symbols(value) else 1):
        if (number := digits(value, trial)) is not None:
            real = abs(number.imag) <= 1e-40 * abs(number)
            found.add((number.real > 0) - (number.real < 0) if real else 1j)
        if {-1, 1} <= found:
            break
    return frozenset(found)
