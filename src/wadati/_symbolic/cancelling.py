"""Exact values in lowest terms. What would cost too much is left as it was, and is still exact."""

from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy

from wadati._symbolic.factoring import factors, is_root, is_variable
from wadati._symbolic.sampling import digits, has_symbols, parts


def _plain_number(number: Any) -> Any:
    """A number with few roots, written with none in its denominator."""
    variables = [part for part in parts(number) if is_variable(part)]
    if 0 < len(variables) <= 3 and all(is_root(v) and v.base.is_Rational for v in variables):
        return sympy.expand(sympy.radsimp(number))
    return number


def _as_fraction(value: Any) -> Any:
    """The short fraction, if any, that a tangle of roots equals to over a hundred digits."""
    for part in parts(value):
        turn = isinstance(part, sympy.sin | sympy.cos) and (part.args[0] / sympy.pi).is_Rational
        if is_variable(part) and not (turn or part is sympy.pi or is_root(part)):
            return None
    number = digits(value)
    if number is None or abs(number.imag) > 0:
        return None
    near = sympy.Rational(Fraction(int(number.real * 10**60), 10**60).limit_denominator(10**20))
    return near if digits(value - near) == 0 else None


@lru_cache(maxsize=4096)
def _memory(value: Any) -> list[Any]:
    return []


def cancel(value: Any) -> Any:
    """The same value in lowest terms, as far as that is cheap."""
    if not (known := _memory(value)):
        known.append(_cancel(value))
        _memory(known[0]).append(known[0])
    return known[0]


def root(value: Any) -> Any:
    """The square root, with each squared factor taken out as a modulus."""
    outside, inside = [], []
    for factor in sympy.Mul.make_args(cancel(value)):
        base, exponent = factor.as_base_exp()
        if exponent.is_Integer and exponent.is_even:
            outside.append(abs(base) ** (exponent / 2))
        else:
            inside.append(factor)
    number = sympy.Mul(*[abs(factor) for factor in inside if factor.is_Rational])
    rest = sympy.Mul(*[sympy.sign(factor) if factor.is_Rational else factor for factor in inside])
    return sympy.Mul(sympy.sqrt(number), sympy.sqrt(rest), *outside)


def _modulus(value: Any) -> Any:
    powers = [
        f.as_base_exp() if f.is_Pow and f.exp.is_Integer else (f, 1)
        for f in sympy.Mul.make_args(value)
    ]
    return sympy.Mul(*[abs(base) ** exponent for base, exponent in powers])


def _cancel(value: Any) -> Any:
    if value.is_Atom or any(p in (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo) for p in parts(value)):
        return value
    if (fraction := _as_fraction(value)) is not None:
        return fraction
    moduli = [part for part in parts(value) if isinstance(part, sympy.Abs)]
    if changed := {m: new for m in moduli if (new := _modulus(cancel(m.args[0]))) != m}:
        value = value.xreplace(changed)
    if (powers := factors(value)) is None:
        return value
    number = sympy.Mul(*[power for power in powers if not has_symbols(power)])
    rest = sympy.Mul(*[power for power in powers if has_symbols(power)])
    if number.is_Rational and rest.is_Add and abs(number) != 1:
        return sympy.Mul(number, rest, evaluate=False)
    return _plain_number(number) * rest
