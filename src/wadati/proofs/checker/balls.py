"""Whether a relation holds at a point, for certain.

A ball is a midpoint and a radius, and always holds the true value. So two sides differ if the ball
of their difference leaves out 0. Balls cannot show that two sides are equal: the prover does that.
"""

import operator
from collections.abc import Callable, Mapping
from functools import cache, reduce

import flint
import sympy
from flint import acb, arb, fmpq
from sympy import Expr

from wadati.proofs.checker.algebra import proves
from wadati.proofs.checker.expressions import Power, evaluated_sides, root_enclosure
from wadati.proofs.relations import Relation, negated

Point = Mapping[Expr, Expr]
"""An exact number for each symbol."""

_FIRST_BITS = 192
_MORE_BITS = (1024, 8192)
"""The last tells apart sides that agree to 2,400 digits."""
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class _Unknown(Exception):
    """Balls do not give this value."""


def _real(value: acb) -> arb:
    if not value.imag.is_zero():
        raise _Unknown
    return value.real


def _of_reciprocal(name: str) -> Callable[[acb], acb]:
    return lambda z: getattr(1 / z, name)()


_METHODS = "exp sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan asinh acosh"
_METHODS += " atanh erf erfc gamma conjugate elliptic_k elliptic_e floor"
_FUNCTIONS: dict[type, Callable[..., acb]] = {
    **{getattr(sympy, name): operator.methodcaller(name) for name in _METHODS.split()},
    sympy.floor: lambda z: acb(_real(z).floor()),
    sympy.ceiling: lambda z: acb(_real(z).ceil()),
    sympy.factorial: lambda z: (z + 1).gamma(),
    sympy.acot: _of_reciprocal("atan"),
    sympy.acoth: _of_reciprocal("atanh"),
    sympy.asec: _of_reciprocal("acos"),
    sympy.acsc: _of_reciprocal("asin"),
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


def ball(value: Expr, point: Point, bits: int = _FIRST_BITS) -> acb | None:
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


def holds_by_balls(relation: Relation, point: Point, bits: int = _FIRST_BITS) -> bool | None:
    """The truth of a relation, or None if balls cannot tell, as when it compares complex values."""
    left, right = (ball(side, point, bits) for side in (relation.left, relation.right))
    if left is None or right is None:
        return None
    if relation.operator in ("=", "!="):
        if left.is_exact() and right.is_exact():
            return (left == right) == (relation.operator == "=")
        return None if left.overlaps(right) else relation.operator == "!="
    if not (left.imag.is_zero() and right.imag.is_zero()):
        return None
    if _COMPARISONS[relation.operator](left.real, right.real):
        return True
    return False if _COMPARISONS[negated(relation).operator](left.real, right.real) else None


def holds(relation: Relation, point: Point) -> bool | None:
    """The truth of a relation at a point where it is defined, or None if that cannot be settled."""
    if (truth := holds_by_balls(relation, point)) is not None:
        return truth
    exact = evaluated_sides(relation, point)
    for bits in (_FIRST_BITS, *_MORE_BITS):
        if (truth := holds_by_balls(exact, {}, bits)) is not None:
            return truth
        if bits == _FIRST_BITS:
            if proves(exact, quickly=True) and _is_defined(exact):
                return True
            if proves(negated(exact), quickly=True) and _is_defined(exact):
                return False
    return None


def _is_defined(relation: Relation) -> bool:
    """Whether both sides have a value. Of sides that have none, anything can be proved."""
    return all(ball(side, {}) is not None for side in (relation.left, relation.right))
