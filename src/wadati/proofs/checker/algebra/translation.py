"""A sympy expression as a pair of quotients of polynomials. All values are principal values."""

import operator
from collections.abc import Callable
from functools import reduce

import sympy
from flint import fmpq
from sympy import Expr, I, log, sqrt

from wadati.proofs.checker.algebra import angles, exponentials
from wadati.proofs.checker.algebra.angles import reduced
from wadati.proofs.checker.algebra.case import Case, Empty
from wadati.proofs.checker.algebra.ratios import ONE, ZERO, Complex, OutOfReach, PolyRatio
from wadati.proofs.checker.algebra.statements import (
    ANY_SIGN,
    AT_LEAST_0,
    AT_MOST_0,
    NEGATIVE,
    NIL,
    NOT_0,
    POSITIVE,
    Sign,
)
from wadati.proofs.checker.enclosures import root_enclosure
from wadati.proofs.checker.held import Power, Sealed

SIGNS_OF = {"=": NIL, "!=": NOT_0, "<": NEGATIVE, "<=": AT_MOST_0, ">": POSITIVE, ">=": AT_LEAST_0}
"""The signs of left - right for which a relation is true."""

_Z = sympy.Dummy("z")


def _exp(z: Expr) -> Expr:
    return sympy.exp(z, evaluate=False)


_DEFINITIONS: dict[type, Expr] = {
    sympy.cos: (_exp(I * _Z) + _exp(-I * _Z)) / 2,
    sympy.sin: (_exp(I * _Z) - _exp(-I * _Z)) / (2 * I),
    sympy.cosh: (_exp(_Z) + _exp(-_Z)) / 2,
    sympy.sinh: (_exp(_Z) - _exp(-_Z)) / 2,
    sympy.tan: sympy.sin(_Z) / sympy.cos(_Z),
    sympy.cot: sympy.cos(_Z) / sympy.sin(_Z),
    sympy.sec: 1 / sympy.cos(_Z),
    sympy.csc: 1 / sympy.sin(_Z),
    sympy.tanh: sympy.sinh(_Z) / sympy.cosh(_Z),
    sympy.coth: sympy.cosh(_Z) / sympy.sinh(_Z),
    sympy.sech: 1 / sympy.cosh(_Z),
    sympy.csch: 1 / sympy.sinh(_Z),
    sympy.asin: -I * log(I * _Z + sqrt(1 - _Z**2)),
    sympy.acos: sympy.pi / 2 - sympy.asin(_Z),
    sympy.atan: I * (log(1 - I * _Z) - log(1 + I * _Z)) / 2,
    sympy.asec: sympy.acos(1 / _Z),
    sympy.acsc: sympy.asin(1 / _Z),
    sympy.asinh: log(_Z + sqrt(_Z**2 + 1)),
    sympy.acosh: log(_Z + sqrt(_Z + 1) * sqrt(_Z - 1)),
    sympy.atanh: (log(1 + _Z) - log(1 - _Z)) / 2,
}
"""Each function in terms of simpler ones. Both sides are defined at just the same points."""
_OF_THE_RECIPROCAL = {
    sympy.acot: (sympy.atan, sympy.pi / 2),
    sympy.acoth: (sympy.atanh, I * sympy.pi / 2),
}
"""The function that is taken of 1/z, and the value at 0."""


def translate(case: Case, expression: Expr, z: Complex | None = None) -> Complex:
    """The value of an expression wherever it is defined. ``z`` is the argument of a definition."""
    if z is not None and expression.has(_Z):
        return z if expression == _Z else _translated(case, expression, z)
    if expression not in case.values:
        case.values[expression] = _translated(case, expression, None)
    return case.values[expression]


def _translated(case: Case, part: Expr, z: Complex | None) -> Complex:
    if part.is_Rational:
        return Complex(PolyRatio.of(fmpq(part.p, part.q)))
    if part.is_Number or part is sympy.zoo:  # A float, an infinity or nan.
        raise OutOfReach
    if part is I:
        return Complex(ZERO, ONE)
    if part is sympy.pi:
        return Complex(angles.pi(case))
    if part is sympy.E:
        return _exponential(case, Complex(ONE))
    if isinstance(part, sympy.CRootOf) and part.is_real:
        return _algebraic_number(case, part)
    if isinstance(part, sympy.Piecewise):
        return _chosen_piece(case, part)
    is_call = part.is_Function and all(isinstance(one, Expr) for one in part.args)
    if not (is_call or isinstance(part, sympy.Add | sympy.Mul | sympy.Pow | sympy.Max | sympy.Min)):
        return _unknown_value(case, part, part)
    given = [translate(case, one, z) for one in part.args]
    if part.is_Add or part.is_Mul:
        combine = operator.add if part.is_Add else operator.mul
        return reduced(case, reduce(combine, given))
    if isinstance(part, sympy.Pow | Power):
        if part.args[0].is_nonnegative and not part.args[1].is_integer:
            case.note(Sign(given[0].real, AT_LEAST_0))  # A sum of squares is plainer unexpanded.
        return _power(case, given[0], given[1], is_whole=bool(part.args[1].is_integer))
    return reduced(case, _called(case, part, given))


def _called(case: Case, call: Expr, given: list[Complex]) -> Complex:
    function, first = call.func, given[0] if given else Complex(ZERO)
    if function is sympy.atan and first.imag.is_zero:
        return Complex(angles.angle_of(case, Complex(ONE, first.real)))
    if function in _DEFINITIONS:
        return translate(case, _DEFINITIONS[function], first)
    if function in _OF_THE_RECIPROCAL:
        inverse, at_zero = _OF_THE_RECIPROCAL[function]
        if _is_zero(case, first):
            return translate(case, at_zero)
        return translate(case, inverse(1 / _Z), first)
    needs_real = function in (sympy.atan2, sympy.Max, sympy.Min)
    if function in _FUNCTIONS and not (needs_real and any(not v.imag.is_zero for v in given)):
        return _FUNCTIONS[function](case, *given)
    value = _unknown_value(case, call, (function, *((v.real.key, v.imag.key) for v in given)))
    if function is sympy.erf and first.imag.is_zero:
        case.note(Sign(1 - value.real**2, POSITIVE))
    return value


def _algebraic_number(case: Case, root: sympy.CRootOf) -> Complex:
    unknown = case.unknown(root, root_enclosure(root))
    *lower, leading = (int(one) for one in reversed(root.poly.all_coeffs()))
    rest = sum((unknown**power * one for power, one in enumerate(lower)), ZERO)
    case.reduce_power(unknown, len(lower), -rest / leading)
    return Complex(unknown)


def _is_real(part: Expr) -> bool:
    if isinstance(part, sympy.Derivative | sympy.Subs):
        return _is_real(part.expr)
    return bool(part.is_real)


def _unknown_value(case: Case, part: Expr, name: object) -> Complex:
    """A symbol, or anything else of which only its kind is known."""
    if name in case.values:
        return case.values[name]
    if not _is_real(part):
        value = Complex(case.unknown((part, "real")), case.unknown((part, "imag")))
    else:
        value = Complex(unknown := case.unknown((part, "real")))
        facts = {-1: part.is_nonnegative, 0: part.is_nonzero, 1: part.is_nonpositive}
        lacks = {sign for sign, is_lacking in facts.items() if is_lacking}
        if lacks:
            case.note(Sign(unknown, ANY_SIGN - lacks), owner=unknown)
        if part.is_integer:
            case.integers.update(unknown.unknowns)
            for side in (1, -1):
                outside = Sign(side * unknown, AT_MOST_0), Sign(side * unknown - 1, AT_LEAST_0)
                case.note(*outside, owner=unknown)
    case.values[name] = value
    return value


def _is_zero(case: Case, value: Complex) -> bool:
    parts = (value.real, value.imag)
    if any(0 not in case.signs(part) for part in parts):
        return False
    return all(case.sign_among(part, NOT_0, NIL) == NIL for part in parts)


def _inverse(case: Case, value: Complex) -> Complex:
    if value.imag.is_zero:
        return Complex(case.inverse(value.real))
    return reduced(case, value.conjugate().scaled(case.inverse(value.norm)))


def _exponential(case: Case, value: Complex) -> Complex:
    size = exponentials.exp(case, value.real)
    if value.imag.is_zero:
        return Complex(size)
    return reduced(case, angles.turn_of(case, value.imag).scaled(size))


def _logarithm(
    case: Case, value: Complex, base: Complex | None = None, *, any_branch: bool = False
) -> Complex:
    if base is not None:
        return _logarithm(case, value) * _inverse(case, _logarithm(case, base))
    angle = angles.angle_of(case, value, any_branch=any_branch)
    if not value.imag.is_zero:
        return Complex(exponentials.log_of_size(case, value.norm) / 2, angle)
    size = exponentials.log_of_size(case, value.real)
    exponentials.relate_exponential(case, size, exponentials.absolute(case, value.real))
    return Complex(size, angle)


def _power(case: Case, base: Complex, exponent: Complex, *, is_whole: bool) -> Complex:
    number = exponent.real.number if exponent.imag.is_zero else None
    if number is not None and number.q == 1:
        base = _inverse(case, base) if number < 0 else base
        return angles.whole_power(case, base, abs(int(number.p)))
    if number is not None and base.imag.is_zero:
        is_negative = case.sign_among(base.real, AT_LEAST_0, NEGATIVE) == NEGATIVE
        size = exponentials.power_of_size(case, base.real, number)
        turn = angles.turn_of(case, angles.pi(case) * number) if is_negative else Complex(ONE)
        return reduced(case, turn.scaled(size))
    if not _is_zero(case, base):
        logarithm = _logarithm(case, base, any_branch=is_whole)  # Whole turns then drop out.
        return _exponential(case, reduced(case, exponent * logarithm))
    if case.sign_among(exponent.real, POSITIVE, AT_MOST_0) == POSITIVE:
        return Complex(ZERO)
    if _is_zero(case, exponent):
        return Complex(ONE)
    raise Empty


def _sign(case: Case, value: Complex) -> Complex:
    return Complex(ZERO) if _is_zero(case, value) else value.scaled(angles.modulus(case, value, -1))


def _absolute(case: Case, value: Complex) -> Complex:
    if value.imag.is_zero:
        return Complex(exponentials.absolute(case, value.real))
    return Complex(angles.modulus(case, value))


def _extreme(side: int) -> Callable[..., Complex]:
    def choose(case: Case, *given: Complex) -> Complex:
        best = given[0].real
        for other in (one.real for one in given[1:]):
            best = (best + other + side * exponentials.absolute(case, best - other)) / 2
        return Complex(best)

    return choose


_FUNCTIONS: dict[type, Callable[..., Complex]] = {
    Sealed: lambda _, value: value,
    sympy.exp: _exponential,
    sympy.log: _logarithm,
    sympy.Abs: _absolute,
    sympy.sign: _sign,
    sympy.re: lambda _, value: Complex(value.real),
    sympy.im: lambda _, value: Complex(value.imag),
    sympy.conjugate: lambda _, value: value.conjugate(),
    sympy.arg: lambda case, value: Complex(angles.angle_of(case, value)),
    sympy.atan2: lambda case, y, x: Complex(angles.angle_of(case, Complex(x.real, y.real))),
    sympy.Max: _extreme(1),
    sympy.Min: _extreme(-1),
}


def _chosen_piece(case: Case, pieces: sympy.Piecewise) -> Complex:
    for value, condition in pieces.args:
        if _is_true(case, condition):
            return translate(case, value)
    raise OutOfReach  # No piece applies, and nothing is claimed of such a formula.


def _is_true(case: Case, condition: sympy.logic.boolalg.Boolean) -> bool:
    if isinstance(condition, sympy.And | sympy.Or):
        combine = all if isinstance(condition, sympy.And) else any
        return combine(_is_true(case, one) for one in condition.args)
    if not isinstance(condition, sympy.Rel):
        if condition not in (sympy.true, sympy.false):
            raise OutOfReach
        return bool(condition)
    gap = translate(case, condition.lhs) - translate(case, condition.rhs)
    signs = SIGNS_OF["=" if condition.rel_op == "==" else condition.rel_op]
    if signs in (NIL, NOT_0):
        return _is_zero(case, gap) == (signs == NIL)
    if not gap.imag.is_zero:
        raise OutOfReach
    return case.sign_among(gap.real, signs, ANY_SIGN - signs) == signs
