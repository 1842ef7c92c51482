"""All that the prover knows of how exp, cos and sin vary. Each law is a textbook inequality."""

from collections.abc import Iterator

from flint import fmpq

from wadati.proofs.checker.algebra.case import Law
from wadati.proofs.checker.algebra.ratios import Complex, Operand, PolyRatio
from wadati.proofs.checker.algebra.statements import AT_LEAST_0, NIL, NOT_0, POSITIVE, Sign


def less(smaller: Operand, larger: Operand, *, or_equal: bool = False) -> Sign:
    return Sign(PolyRatio.of(larger) - smaller, AT_LEAST_0 if or_equal else POSITIVE)


def _between(
    low: Operand, u: PolyRatio, high: Operand, or_equal: bool = False
) -> tuple[Sign, Sign]:
    return less(low, u, or_equal=or_equal), less(u, high, or_equal=or_equal)


def exponential_signs(u: PolyRatio, exp: PolyRatio) -> Iterator[Law]:
    """exp(u) - 1 has the sign of u."""
    for or_equal in (False, True):
        for sign in (1, -1):
            one, other = (less(0, sign * value, or_equal=or_equal) for value in (u, exp - 1))
            yield from (Law((one,), other), Law((other,), one))


def exponential_bounds(u: PolyRatio, exp: PolyRatio) -> Iterator[Law]:
    """exp(u) and exp(-u) against their Taylor polynomials."""
    for v, value in ((u, exp), (-u, exp**-1)):
        yield Law((Sign(v, NOT_0),), less(1 + v, value))
    yield Law((less(0, u),), less(1 + u + u**2 / 2, exp))
    yield Law((less(u, 0),), less(exp, 1 + u + u**2 / 2))


def angle_signs(u: PolyRatio, turn: Complex, pi: PolyRatio) -> Iterator[Law]:
    """The signs of cos u and sin u in each quadrant, from -2π to 2π."""
    cos, sin = turn.real, turn.imag
    for or_equal in (False, True):
        for low, positive in (
            (-4, sin),
            (-3, -cos),
            (-2, -sin),
            (-1, cos),
            (0, sin),
            (1, -cos),
            (2, -sin),
        ):
            given = _between(pi * fmpq(low, 2), u, pi * fmpq(low + 2, 2), or_equal)
            yield Law(given, less(0, positive, or_equal=or_equal))


def angle_bounds(u: PolyRatio, turn: Complex, pi: PolyRatio) -> Iterator[Law]:
    """cos u and sin u against their Taylor polynomials, and their values at π/6, π/4 and π/3."""
    cos = turn.real
    yield Law((Sign(u, NIL),), Sign(cos - 1, NIL))
    yield Law((Sign(u, NOT_0),), less(1 - u**2 / 2, cos))
    for v, sin in ((u, turn.imag), (-u, -turn.imag)):
        yield Law((less(0, v),), less(sin, v))
        yield Law((less(0, v),), less(v - v**3 / 6, sin))
        yield Law(_between(0, v, pi), less(v * cos, sin))
        for part, square in ((6, fmpq(3, 4)), (4, fmpq(1, 2)), (3, fmpq(1, 4))):
            yield Law(_between(0, v, pi / part), less(square, cos**2))
            yield Law(_between(pi / part, v, pi / 2), less(cos**2, square))
            yield Law((Sign(v - pi / part, NIL),), Sign(cos**2 - square, NIL))


def principal_angle_signs(u: PolyRatio, turn: Complex, pi: PolyRatio) -> Iterator[Law]:
    """The quadrant of an angle in (-π, π], from its cosine and sine."""
    cos, sin = turn.real, turn.imag
    for or_equal in (False, True):
        yield Law((less(0, sin, or_equal=or_equal),), less(0, u, or_equal=or_equal))
        for bound in _between(-pi / 2, u, pi / 2, or_equal):
            yield Law((less(0, cos, or_equal=or_equal),), bound)
    yield Law((less(sin, 0),), less(u, 0))
    yield Law((less(-1, cos),), less(u, pi))
    yield Law((less(-1, cos), less(sin, 0, or_equal=True)), less(u, 0, or_equal=True))
    yield Law((less(cos, 0), less(0, sin, or_equal=True)), less(pi / 2, u))
    yield Law((less(cos, 0), less(sin, 0)), less(u, -pi / 2))
