"""A ball around the value of a formula: a midpoint and a radius that always hold the true value."""

import operator
from collections.abc import Callable, Mapping
from functools import cache, reduce
from typing import Any

import flint
import sympy
from flint import acb, arb, fmpq, fmpz_poly
from sympy import Expr

from wadati.proofs.checker.held import Power, Sealed

Point = Mapping[Expr, Expr]
"""An exact number for each symbol."""

FIRST_BITS = 192


class _Unknown(Exception):
    """Balls do not give this value."""


def _real(value: acb) -> arb:
    if not value.imag.is_zero():
        raise _Unknown
    return value.real


def _right_angle() -> acb:
    return acb.pi() / 2


_METHODS = "exp sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan asinh acosh"
_METHODS += " atanh erf erfc gamma conjugate elliptic_k elliptic_e"
_FUNCTIONS: dict[type, Callable[..., acb]] = {
    **{getattr(sympy, name): operator.methodcaller(name) for name in _METHODS.split()},
    sympy.floor: lambda z: acb(_real(z).floor()),
    sympy.ceiling: lambda z: acb(_real(z).ceil()),
    sympy.factorial: lambda z: (z + 1).gamma(),
    sympy.acot: lambda z: _right_angle() if z.is_zero() else (1 / z).atan(),
    sympy.acoth: lambda z: _right_angle() * 1j if z.is_zero() else (1 / z).atanh(),
    sympy.asec: lambda z: (1 / z).acos(),
    sympy.acsc: lambda z: (1 / z).asin(),
    Sealed: lambda z: z,
    sympy.log: lambda z, base=None: z.log() if base is None else z.log() / base.log(),
    sympy.Abs: lambda z: acb(abs(z)),
    sympy.sign: lambda z: z.sgn(),
    sympy.re: lambda z: acb(z.real),
    sympy.im: lambda z: acb(z.imag),
    sympy.arg: lambda z: acb(z.log().imag),
    sympy.atan2: lambda y, x: acb(acb(_real(x), _real(y)).log().imag),
    sympy.Max: lambda *given: acb(reduce(arb.max, map(_real, given))),
    sympy.Min: lambda *given: acb(reduce(arb.min, map(_real, given))),
    sympy.Add: lambda *given: reduce(operator.add, given),
    sympy.Mul: lambda *given: reduce(operator.mul, given),
}


def ball(value: Expr, point: Point, bits: int = FIRST_BITS) -> acb | None:
    """A ball around a value at a point, or None if it may be undefined or cannot be found."""

    @cache
    def enclosed(part: Expr) -> acb:
        found = enclosed(point[part]) if part in point else _enclosed(part, enclosed)
        if not found.is_finite():
            raise _Unknown
        return found

    usual, flint.ctx.prec = flint.ctx.prec, bits
    try:
        return enclosed(value)
    except _Unknown:
        return None
    finally:
        flint.ctx.prec = usual


def _enclosed(part: Expr, enclosed: Callable[[Expr], acb]) -> acb:
    if part.is_Rational:
        return acb(fmpq(part.p, part.q))
    if part in (sympy.pi, sympy.E, sympy.I):
        return {sympy.pi: acb.pi(), sympy.E: acb(1).exp(), sympy.I: acb(0, 1)}[part]
    if isinstance(part, sympy.CRootOf) and part.is_real:
        return acb(root_enclosure(part))
    if isinstance(part, sympy.Pow | Power):
        base, exponent = map(enclosed, part.args)
        if part.args[1].is_Rational and part.args[1].q == 2:  # Exact for negative numbers too.
            return base.sqrt() ** int(part.args[1].p)
        return base**exponent
    if isinstance(part, sympy.elliptic_e) and len(part.args) > 1:
        raise _Unknown
    if type(part) not in _FUNCTIONS:
        raise _Unknown
    return _FUNCTIONS[type(part)](*map(enclosed, part.args))


def root_enclosure(root: sympy.CRootOf) -> arb:
    """A ball around a real root of a polynomial, at flint's present precision."""
    polynomial = fmpz_poly([int(one) for one in reversed(root.poly.all_coeffs())])
    roots: list[Any] = polynomial.complex_roots()
    real: list[arb] = [one.real for one, _ in roots if one.imag.is_zero()]
    return sorted(real, key=arb.mid)[int(root.index)]
