"""Cosines, sines and angles of real values, as unknowns with facts.

A *turn* is exp(iu) = cos u + i sin u. The turn of a sum is the product of its terms' turns, so
the addition formulas need no rules of their own.
"""

from dataclasses import dataclass

from flint import acb, arb, fmpq

from wadati.proofs.checker.algebra import laws
from wadati.proofs.checker.algebra.case import Case, Empty
from wadati.proofs.checker.algebra.exponentials import Sine, meaning_of, power_of_size, summands
from wadati.proofs.checker.algebra.ratios import ONE, ZERO, Complex, PolyRatio
from wadati.proofs.checker.algebra.statements import (
    AT_LEAST_0,
    AT_MOST_0,
    NEGATIVE,
    NIL,
    NOT_0,
    POSITIVE,
    Sign,
)

_HIGHEST_MULTIPLE = 48
"""The turn of nx for a higher n has unknowns of its own, and is not a power of the turn of x."""
_HALF = fmpq(1, 2)


@dataclass(frozen=True)
class PrincipalAngle:
    """The meaning of an unknown that is the angle of a turn, in (-π, π]."""

    turn: Complex


def pi(case: Case) -> PolyRatio:
    if "pi" not in case.values:
        case.values["pi"] = Complex(case.unknown(PrincipalAngle(Complex(-ONE)), arb.pi()))
    return case.values["pi"].real


def reduced(case: Case, value: Complex) -> Complex:
    return Complex(case.reduced(value.real), case.reduced(value.imag))


def whole_power(case: Case, value: Complex, power: int) -> Complex:
    """A power that is not negative, by repeated squaring."""
    if value.imag.is_zero:
        return Complex(case.reduced(value.real**power))
    if power < 2:
        return value if power else Complex(ONE)
    half = whole_power(case, value, power // 2)
    return reduced(case, half * half * value if power % 2 else half * half)


def _turned(case: Case, turn: Complex, times: int) -> Complex:
    return whole_power(case, turn if times > 0 else turn.conjugate(), abs(times))


def turn_of(case: Case, angle: PolyRatio) -> Complex:
    """cos + i sin of a real value."""
    angle, product = case.reduced(angle), Complex(ONE)
    for known, turn in case.angles.values():
        for side in (1, -1):
            if case.is_same(angle, side * known):
                return _turned(case, turn, side)
    for amount, term in summands(angle):
        product = reduced(case, product * _turn_of_term(case, amount, term))
    relate_turn(case, angle, product)
    return product


def _turn_of_term(case: Case, amount: fmpq, term: PolyRatio) -> Complex:
    if term.key == pi(case).key and (twelfths := 12 * amount).q == 1:
        return _twelfths_of_pi(case, int(twelfths.p))
    whole = _known_turn(case, term)
    if whole is not None and abs(amount) <= _HIGHEST_MULTIPLE:
        if amount.q == 1:
            return _turned(case, whole, int(amount.p))
        if amount.q == 2 and isinstance(meaning_of(case, term), PrincipalAngle):
            return _turned(case, _halved(case, whole), int(amount.p))
    step = case.step_of(f"turn of {term.key}", amount)
    step = step if abs(amount / step) <= _HIGHEST_MULTIPLE else abs(amount)
    if (name := f"turn {(term * step).key}") not in case.values:
        case.values[name] = turn = _new_turn(case, term * step)
        if whole is not None and max(step.p, step.q) <= _HIGHEST_MULTIPLE:
            gap = _turned(case, turn, int(step.q)) - _turned(case, whole, int(step.p))
            for part in (gap.real, gap.imag):
                case.note(Sign(part, NIL))
    return _turned(case, case.values[name], int((amount / step).p))


def _twelfths_of_pi(case: Case, count: int) -> Complex:
    """From π/12 = π/3 - π/4, with no root that the answer does not need."""
    turn = _turned(case, Complex(ZERO, -ONE), count // 2 % 4)
    if count % 2:
        turn *= Complex(ONE, -ONE).scaled(power_of_size(case, PolyRatio.of(2), -_HALF))
    if count % 3:
        third = Complex(ONE, power_of_size(case, PolyRatio.of(3), _HALF)).scaled(_HALF)
        turn *= _turned(case, third, count % 3)
    return reduced(case, turn.scaled(-1 if count // 3 % 2 else 1))


def _known_turn(case: Case, term: PolyRatio) -> Complex | None:
    """The turn of an angle that was made from one, or of π times an integer."""
    if isinstance(meaning := meaning_of(case, term), PrincipalAngle):
        return meaning.turn
    times = term / pi(case)
    if not (times.bottom.is_one() and times.unknowns <= case.integers):
        return None
    if (name := f"(-1)^{times.key}") not in case.values:
        sign = case.unknown(name)
        case.reduce_power(sign, 2, ONE)
        case.values[name] = Complex(sign)
    return case.values[name]


def _halved(case: Case, turn: Complex) -> Complex:
    """The turn of half an angle in (-π, π]."""
    if case.sign_among(1 + turn.real, NOT_0, NIL) == NIL:
        return Complex(ZERO, ONE)
    cos = power_of_size(case, (1 + turn.real) / 2, _HALF)
    return reduced(case, Complex(cos, turn.imag * case.inverse(2 * cos)))


def _new_turn(case: Case, angle: PolyRatio) -> Complex:
    ball = case.enclosure(angle)
    cos = case.unknown(f"cos {angle.key}", None if ball is None else ball.cos())
    sin = case.unknown(Sine(angle), None if ball is None else ball.sin())
    case.note(Sign(1 - cos**2, AT_LEAST_0), owner=cos)
    case.reduce_power(sin, 2, 1 - cos**2)
    relate_turn(case, angle, Complex(cos, sin))
    return Complex(cos, sin)


def relate_turn(case: Case, angle: PolyRatio, turn: Complex) -> None:
    """Record that ``turn`` is exp(i angle), with the laws that tie the two."""
    if angle.top.leading_coefficient() < 0:
        angle, turn = -angle, turn.conjugate()
    if angle.is_zero or angle.key in case.angles:
        return
    case.angles[angle.key] = angle, turn
    if case.enclosure(angle) is None:
        case.laws += laws.angle_signs(angle, turn, pi(case))
        case.bounds += laws.angle_bounds(angle, turn, pi(case))


def modulus(case: Case, value: Complex, exponent: fmpq | int = 1) -> PolyRatio:
    """|value| to a rational power."""
    if value.imag.is_zero or value.real.is_zero:
        return power_of_size(case, value.real + value.imag, fmpq(exponent))
    norm = case.reduced(value.norm)
    case.note(Sign(norm, AT_LEAST_0))
    return power_of_size(case, norm, exponent * _HALF)


def angle_of(case: Case, value: Complex, *, any_branch: bool = False) -> PolyRatio:
    """The argument of a value that is not 0 wherever the claim is defined.

    It is in (-π, π], or with ``any_branch`` may differ from that by whole turns.
    """
    value = reduced(case, value)
    if value.imag.is_zero or value.real.is_zero:
        if (along := value.real + value.imag).is_zero:
            raise Empty
        case.inverse(along)
        is_positive = case.sign_among(along, AT_LEAST_0, AT_MOST_0) == AT_LEAST_0
        if value.imag.is_zero:
            return ZERO if is_positive else pi(case)
        return pi(case) * (_HALF if is_positive else -_HALF)
    turn = reduced(case, value.scaled(modulus(case, value, -1)))
    for known, its_turn in list(case.angles.values()):
        for angle, candidate in ((known, its_turn), (-known, its_turn.conjugate())):
            pairs = (candidate.real, turn.real), (candidate.imag, turn.imag)
            is_same = all(case.is_same(*pair) for pair in pairs)
            if is_same and (any_branch or _is_principal(case, angle)):
                return angle
    return _new_angle(case, turn)


def _is_principal(case: Case, angle: PolyRatio) -> bool:
    return case.signs(angle + pi(case)) == POSITIVE and case.signs(angle - pi(case)) <= AT_MOST_0


def _new_angle(case: Case, turn: Complex) -> PolyRatio:
    half_turn, cos, sin = pi(case), case.enclosure(turn.real), case.enclosure(turn.imag)
    angle = case.unknown(
        PrincipalAngle(turn), None if cos is None or sin is None else acb(cos, sin).arg()
    )
    case.note(Sign(-half_turn - angle, NEGATIVE), owner=angle)
    case.note(Sign(angle - half_turn, AT_MOST_0), owner=angle)
    case.laws += laws.principal_angle_signs(angle, turn, half_turn)
    relate_turn(case, angle, turn)
    return angle
