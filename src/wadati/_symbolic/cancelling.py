"""Exact values in lowest terms. What would cost too much is left as it was, and is still exact."""

from fractions import Fraction
from functools import lru_cache

import sympy
from sympy import Expr, Mul

from wadati._symbolic.factoring import factors, is_square_root, is_variable
from wadati._symbolic.sampling import approximate, has_symbols, parts

_MOST_ROOTS = 3
"""With more square roots, a number grows too long when its denominator is rationalised."""


@lru_cache(maxsize=4096)
def _cache_entry(value: Expr) -> list[Expr]:
    """Holds the cancelled form of a value, once that is known."""
    return []


def cancel(value: Expr) -> Expr:
    """The same value in lowest terms, as far as that is cheap."""
    if not (entry := _cache_entry(value)):
        entry.append(result := _cancel(value))
        _cache_entry(result).append(result)  # A result is not cancelled a second time.
    return entry[0]


def root(value: Expr) -> Expr:
    """The square root, with each squared factor taken out as a modulus."""
    outside, inside = [], []
    for factor in Mul.make_args(cancel(value)):
        base, exponent = factor.as_base_exp()
        if exponent.is_Integer and exponent.is_even:
            outside.append(abs(base) ** (exponent / 2))
        else:
            inside.append(factor)
    number = Mul(*[abs(factor) for factor in inside if factor.is_Rational])
    rest = Mul(*[sympy.sign(factor) if factor.is_Rational else factor for factor in inside])
    return Mul(sympy.sqrt(number), sympy.sqrt(rest), *outside)


def _cancel(value: Expr) -> Expr:
    if value.is_Atom or any(p in (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo) for p in parts(value)):
        return value
    if _is_quadratic_surd(value):
        return value
    if (fraction := _as_fraction(value)) is not None:
        return fraction
    moduli = [part for part in parts(value) if isinstance(part, sympy.Abs)]
    if changed := {m: new for m in moduli if (new := _modulus(cancel(m.args[0]))) != m}:
        value = value.xreplace(changed)
    if (powers := factors(value)) is None:
        return value
    number = Mul(*[power for power in powers if not has_symbols(power)])
    rest = Mul(*[power for power in powers if has_symbols(power)])
    if number.is_Rational and rest.is_Add and abs(number) != 1:
        return Mul(number, rest, evaluate=False)
    return _rationalise(number) * rest


def _is_quadratic_surd(value: Expr) -> bool:
    """Whether a value is written as a + b √n with fractions a and b, which is its lowest form."""
    root = value.as_coeff_Add(rational=True)[1].as_coeff_Mul(rational=True)[1]
    return bool(root.is_Pow and root.exp is sympy.S.Half and root.base.is_Integer)


def _as_fraction(value: Expr) -> Expr | None:
    """The short fraction, if any, that a number made of roots equals to over a hundred digits."""
    for part in filter(is_variable, parts(value)):
        special = isinstance(part, sympy.sin | sympy.cos) and (part.args[0] / sympy.pi).is_Rational
        if not (special or part is sympy.pi or is_square_root(part)):
            return None
    number = approximate(value)
    if number is None or number.imag:
        return None
    near = sympy.Rational(Fraction(int(number.real * 10**60), 10**60).limit_denominator(10**20))
    return near if approximate(value - near) == 0 else None


def _modulus(value: Expr) -> Expr:
    """The absolute value, factor by factor."""
    powers = [f.args if f.is_Pow and f.exp.is_Integer else (f, 1) for f in Mul.make_args(value)]
    return Mul(*[abs(base) ** exponent for base, exponent in powers])


def _rationalise(number: Expr) -> Expr:
    """A number with few square roots, written with none in its denominator."""
    roots = list(filter(is_variable, parts(number)))
    simple = all(is_square_root(part) and part.base.is_Rational for part in roots)
    if simple and 0 < len(roots) <= _MOST_ROOTS:
        return sympy.expand(sympy.radsimp(number))
    return number
