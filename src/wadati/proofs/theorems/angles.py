"""Angles in a :class:`SignedField`: their sines and cosines, and when a sum of them is zero.

The direction of a vector is an unknown whose cosine and sine are known. Any other angle enters by
the tangent of its half, of which its cosine and sine are rational functions.
"""

import math
from collections.abc import Callable
from typing import Any

import sympy
from flint import fmpq
from sympy import Expr

from wadati.proofs.theorems.field import SignedField
from wadati.proofs.theorems.quotients import BeyondReach, Quotient, unknowns_in

Turn = tuple[Quotient, Quotient]
"""A vector in the direction of an angle."""

_HIGHEST_MULTIPLE = 24
"""The sine of a higher multiple of an angle is too large a formula."""
_ANGLES_WITH_ROOTS_DEG = (15, 18)
"""The sines of their multiples need only a few square roots."""


class Angles:
    """The angles of one case, in degrees. ``constant`` reads an exact number into the field."""

    def __init__(self, field: SignedField, constant: Callable[[Expr], Quotient]) -> None:
        self.field, self.constant = field, constant
        self.directions: dict[int, Turn] = {}
        """The vector of each unknown that is a direction."""
        self.whole_numbers: set[int] = set()

    def direction(self, y: Quotient, x: Quotient) -> Quotient:
        field = self.field
        if y.is_zero or x.is_zero:
            return field.number(90 * field.sign(y) if x.is_zero else 180 * (field.sign(x) < 0))
        ratio = sympy.atan2(field.brief(y), field.brief(x), evaluate=False)
        angle = field.unknown(sympy.Mul(180 / sympy.pi, ratio, evaluate=False))
        self.directions[max(unknowns_in(angle.top))] = x, y
        return angle

    def floor(self, value: Quotient) -> Quotient:
        if value.rational is not None:
            return self.field.number(value.rational.floor())
        whole = self.field.unknown(sympy.floor(self.field.brief(value), evaluate=False))
        self.whole_numbers |= unknowns_in(whole.top)
        return whole

    def _linear_parts(self, angle: Quotient) -> tuple[dict[int, Any], Any, Quotient]:
        """The rational multiple of each unknown, the rational constant, and what is left."""
        field, shares, degrees = self.field, {}, fmpq(0)
        if not angle.bottom.is_one():
            return {}, degrees, angle
        rest = angle.top
        for powers, number in angle.top.terms():
            if sum(powers) == 0:
                degrees, rest = number, rest - number
            elif sum(powers) == 1:
                place = list(powers).index(1)
                shares[place], rest = number, rest - field.ring.gen(place) * number
        return shares, degrees, field.whole(rest)

    def cosine_and_sine(self, angle: Quotient) -> Turn:
        """By the addition theorem."""
        shares, degrees, rest = self._linear_parts(angle)
        turn = self._of_constant(degrees)
        for place, share in shares.items():
            if place not in self.whole_numbers or (share / 360).q != 1:
                turn = self._sum(turn, self._of_multiple(place, share))
        if rest.is_zero:
            return turn
        way = 1 if rest.top.leading_coefficient() > 0 else -1
        size = self.field.brief(rest if way > 0 else -rest)
        return self._sum(turn, self._times(self._of_any(size), way))

    def _of_multiple(self, place: int, share: Any) -> Turn:
        field = self.field
        if place in self.directions and share.q in (1, 2, 4):
            turn = self._unit(self.directions[place])
            for _ in range(int(share.q).bit_length() - 1):  # The diagonal of a rhombus halves it.
                turn = self._unit((field.add(turn[0], field.number(1)), turn[1]))
            return self._times(turn, int(share.p))
        count = int(share.p) if abs(share.p) <= _HIGHEST_MULTIPLE else 1 if share > 0 else -1
        unit = sympy.Rational(int(share.p), int(share.q) * count)
        return self._times(self._of_any(field.meanings[place] * unit), count)

    def _unit(self, turn: Turn) -> Turn:
        field, (x, y) = self.field, turn
        length = field.length(turn)
        return field.divide(x, length), field.divide(y, length)

    def _of_constant(self, degrees: Any) -> Turn:
        angle = sympy.Rational(int(degrees.p), int(degrees.q))
        if any(angle % step == 0 for step in _ANGLES_WITH_ROOTS_DEG):
            radians = angle * sympy.pi / 180
            return self.constant(sympy.cos(radians)), self.constant(sympy.sin(radians))
        # A sine and a cosine, and opposite angles, must come to the same unknown.
        quarters = int((degrees / 90 + fmpq(1, 2)).floor())
        small = angle - 90 * quarters
        turn = self._times(self._of_any(abs(small)), 1 if small > 0 else -1)
        return self._sum(turn, self._of_constant(fmpq(90 * quarters)))

    def _of_any(self, degrees: Expr) -> Turn:
        field = self.field
        t = field.unknown(sympy.tan(degrees * sympy.pi / 360, evaluate=False)).top
        return field.fraction(1 - t * t, 1 + t * t), field.fraction(2 * t, 1 + t * t)

    def _sum(self, first: Turn, second: Turn) -> Turn:
        (a, b), (c, d), field = first, second, self.field
        times = field.multiply
        return field.subtract(times(a, c), times(b, d)), field.add(times(a, d), times(b, c))

    def _times(self, turn: Turn, count: int) -> Turn:
        if abs(count) > _HIGHEST_MULTIPLE:
            raise BeyondReach(f"An angle is taken more than {_HIGHEST_MULTIPLE} times.")
        step = turn if count > 0 else (turn[0], -turn[1])
        total = self.field.number(1), self.field.number(0)
        for _ in range(abs(count)):
            total = self._sum(total, step)
        return total

    def _as_sum(self, angle: Quotient) -> tuple[dict[int, int], Any] | None:
        """A multiple of a sum of directions and a constant, in which each is taken whole."""
        shares, degrees, rest = self._linear_parts(angle)
        if not rest.is_zero or not shares.keys() & self.directions.keys():
            return None
        scale = fmpq(
            math.lcm(*(int(share.q) for share in shares.values())),
            math.gcd(*(int(share.p) for share in shares.values())),
        )
        return {place: int(share * scale) for place, share in shares.items()}, degrees * scale

    def turn_of_sum(self, angle: Quotient) -> Turn | None:
        """A vector that points along the x axis if a sum of directions is 0. None for no sum."""
        if (found := self._as_sum(angle)) is None:
            return None
        turn = self._of_constant(found[1])
        for place, count in found[0].items():
            if place in self.directions:
                turn = self._sum(turn, self._times(self.directions[place], count))
            else:
                turn = self._sum(turn, self._of_multiple(place, fmpq(count)))
        return turn

    def sum_is_zero(self, angle: Quotient) -> bool:
        """Whether a sum of directions is a whole number of half turns, and can only be none."""
        found, turn = self._as_sum(angle), self.turn_of_sum(angle)
        if found is None or turn is None or not turn[1].is_zero:
            return False
        if found[0].keys() - self.directions.keys():
            return False
        if self._only_zero_fits(*found, step=180, width=180):
            return True
        return self.field.sign(turn[0]) > 0 and any(
            self._only_zero_fits(*found, step=360, width=width) for width in (180, 90)
        )

    def _only_zero_fits(self, counts: dict[int, int], degrees: Any, step: int, width: int) -> bool:
        """Each direction lies strictly within a half or a quarter of a turn, by its signs."""
        low = high = degrees
        for place, count in counts.items():
            x, y = self.directions[place]
            start = 90 if width == 90 and self.field.sign(x) < 0 else 0
            ends = [count * self.field.sign(y) * end for end in (start, start + width)]
            low, high = low + min(ends), high + max(ends)
        return bool(-step <= low < 0 < high <= step)
