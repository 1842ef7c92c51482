"""Read terms as ratios in a tower, along the stretch of a locus that holds one sample.

Each choice in a formula goes the way that it goes at the sample. An angle that varies enters by the
tangent of its half, of which its sine and cosine are rational functions.
"""

from typing import Any

import sympy
from flint import fmpq

from wadati._core.types import Expr
from wadati.geometry.elimination.precise import CONTEXT, Sample, precise, work_out
from wadati.geometry.elimination.tower import (
    RING,
    Ratio,
    Tower,
    constant,
    too_large,
    unknowns_of,
)
from wadati.geometry.formulas.terms import Term

Turn = tuple[Ratio, Ratio]
"""The cosine and sine of an angle."""

_DECIDED = ("sign", "floor", "is_zero", "is_negative", "less", "at_most")
"""These stay the same along a stretch."""
_HIGHEST_MULTIPLE = 64
"""A higher power, or multiple of an angle, gives an equation that is too large."""
_PLAIN_ANGLE_DEG = 15
"""The sines of its multiples need no roots but those of 2 and 3."""


class FinerUnit(Exception):
    """Raised when a unit has had to be divided, so that the reading must start again."""


class Reading:
    """Call it with a term to get the ratio.

    ``units`` holds, by operator, the multiple of the driver of which all others are whole
    multiples. It outlives a reading that has to start again.
    """

    def __init__(self, tower: Tower, sample: Sample, driver: Term, units: dict[str, Expr]) -> None:
        self.tower, self._sample, self._driver, self._units = tower, sample, driver, units
        self._known: dict[Term, Ratio] = {}
        self._variable = tower.unknown(sample(driver))
        (self._place,) = unknowns_of(self._variable.top)
        self._turns: dict[int, Turn] = {}
        """For each unknown that is an angle, its cosine and sine."""
        self._others: dict[object, Ratio] = {}

    def __call__(self, term: Term) -> Ratio:
        ratio: Ratio = work_out(term, self._known, self._needs, self._apply)
        return ratio

    def _needs(self, term: Term) -> list[Term]:
        if term.operator in _DECIDED or (term.operands and not self._sample(term)):
            return []
        if term.operator == "where":
            return [term.operands[1 if self._sample(term.operands[0]) else 2]]
        if term.operator == "maximum":
            return [max(term.operands, key=self._sample)]
        return list(term.operands[:1] if term.operator == "if_exact" else term.operands)

    def _apply(self, term: Term, operands: list[Ratio]) -> Ratio:
        tower, name = self.tower, term.operator
        if name == "input" and term.value == self._driver.value:
            return self._variable
        if not term.operands:
            return self._number(self._sample.leaf(term))
        if not operands:
            return constant(int(self._sample(term)))
        match name:
            case "add" | "subtract" | "multiply" | "divide" | "sqrt":
                result: Ratio = getattr(tower, name)(*operands)
                return result
            case "abs":
                side = -1 if self._sample(term.operands[0]) < 0 else 1
                return tower.multiply(constant(side), operands[0])
            case "sin_deg":
                return self._turn(operands[0])[1]
            case "atan2_deg":
                return self._direction(term, *operands)
            case "exp":
                return self._exp(operands[0])
            case "sinh":
                growth = self._exp(operands[0])
                return tower.divide(tower.subtract(growth, tower.power(growth, -1)), constant(2))
            case "power" if (exponent := operands[1].rational) is not None and _is_halves(exponent):
                base = operands[0]
                for _ in range(int(exponent.q).bit_length() - 1):
                    base = tower.sqrt(base)
                return tower.power(base, int(exponent.p))
            case "power" | "log":
                function = sympy.Pow if name == "power" else sympy.log
                return self._opaque(function, self._sample(term), *operands)
        return operands[0]

    def _number(self, number: Expr) -> Ratio:
        """An exact constant, with its square roots made roots of the tower."""
        tower = self.tower
        if number.is_Rational:
            return constant(number.p, number.q)
        if number.is_Add or number.is_Mul:
            result, *others = map(self._number, number.args)
            for other in others:
                result = (tower.add if number.is_Add else tower.multiply)(result, other)
            return result
        if number.is_Pow and number.exp.is_Rational and number.exp.q <= 2:
            base = self._number(number.base)
            return tower.power(tower.sqrt(base) if number.exp.q == 2 else base, number.exp.p)
        return tower.unknown(precise(number.doit()), number)

    def _opaque(self, function: Any, value: Any, *operands: Ratio) -> Ratio:
        """A function's value as an unknown of which nothing more is known."""
        if all(map(self.tower.is_constant, operands)):
            return self._number(function(*map(self.tower.meaning, operands)))
        if (key := (function, str(operands))) not in self._others:
            self._others[key] = self.tower.unknown(value)
        return self._others[key]

    def _in_units(self, kind: str, argument: Ratio) -> tuple[int, Ratio]:
        """An argument as a whole number of units of the driver, and what is left of it."""
        tower = self.tower
        rate = tower.ratio(argument.top.derivative(self._place), argument.bottom)
        if rate.top.is_zero() or not tower.is_constant(rate):
            return 0, argument
        unit = self._units.setdefault(kind, tower.meaning(rate))
        multiple = sympy.cancel(tower.meaning(rate) / unit)
        if not multiple.is_Rational:
            return 0, argument
        if max(abs(multiple.p), multiple.q) > _HIGHEST_MULTIPLE:
            raise too_large()
        if multiple.q != 1:
            self._units[kind] = unit / multiple.q
            raise FinerUnit
        return int(multiple), tower.subtract(argument, tower.multiply(rate, self._variable))

    def _of_unit(self, kind: str, function: Any) -> Ratio:
        """The unknown that is a function of one unit of the driver."""
        if kind not in self._others:
            value = function(precise(self._units[kind].doit()) * self._sample(self._driver))
            self._others[kind] = self.tower.unknown(value)
        return self._others[kind]

    def _exp(self, argument: Ratio) -> Ratio:
        count, rest = self._in_units("exp", argument)
        result = self._opaque(sympy.exp, CONTEXT.exp(self.tower.value(rest)), rest)
        growth = self._of_unit("exp", CONTEXT.exp) if count else constant(1)
        return self.tower.multiply(result, self.tower.power(growth, count))

    def _direction(self, term: Term, y: Ratio, x: Ratio) -> Ratio:
        """The direction of a vector, as an unknown whose cosine and sine are known."""
        tower = self.tower
        angle = self._opaque(_atan2_deg, self._sample(term), y, x)
        for place in unknowns_of(*angle):
            length = tower.sqrt(tower.add(tower.multiply(x, x), tower.multiply(y, y)))
            self._turns[place] = tower.divide(x, length), tower.divide(y, length)
        return angle

    def _turn(self, angle: Ratio) -> Turn:
        """By the addition theorem, from those of the driver, the directions and the rest."""
        tower = self.tower
        count, rest = self._in_units("turn", angle)
        turn = constant(1), constant(0)
        if count:
            turn = self._times(self._from_tangent(self._of_unit("turn", _half_tangent)), count)
        for place, known in self._turns.items():
            share = tower.ratio(rest.top.derivative(place), rest.bottom).rational
            if share and _is_halves(share):
                rest = tower.subtract(rest, Ratio(RING.gen(place) * share))
                part = known
                for _ in range(int(share.q).bit_length() - 1):
                    part = self._halved(part)
                turn = self._sum(turn, self._times(part, int(share.p)))
        return self._sum(turn, self._remaining_turn(rest))

    def _remaining_turn(self, angle: Ratio) -> Turn:
        tower, degrees = self.tower, angle.rational
        if degrees is not None and (degrees / _PLAIN_ANGLE_DEG).q == 1:
            radians = sympy.pi * int(degrees.p) / 180
            return self._number(sympy.cos(radians)), self._number(sympy.sin(radians))
        # A sine and a cosine differ by right angles, and must come to the same unknown.
        quarters = int(CONTEXT.floor(tower.value(angle) / 90))
        acute = tower.subtract(angle, constant(90 * quarters))
        tangent = self._opaque(_exact_half_tangent, _half_tangent(tower.value(acute)), acute)
        return self._sum(self._from_tangent(tangent), self._remaining_turn(constant(90 * quarters)))

    def _from_tangent(self, half_tangent: Ratio) -> Turn:
        top, bottom = half_tangent
        square = bottom * bottom + top * top
        ratio = self.tower.ratio
        return ratio(bottom * bottom - top * top, square), ratio(2 * top * bottom, square)

    def _sum(self, first: Turn, second: Turn) -> Turn:
        (a, b), (c, d), times = first, second, self.tower.multiply
        return self.tower.subtract(times(a, c), times(b, d)), self.tower.add(
            times(a, d), times(b, c)
        )

    def _times(self, turn: Turn, count: int) -> Turn:
        step = turn if count > 0 else (turn[0], Ratio(-turn[1].top, turn[1].bottom))
        total = constant(1), constant(0)
        for _ in range(abs(count)):
            total = self._sum(total, step)
        return total

    def _halved(self, turn: Turn) -> Turn:
        """Half of an angle that lies within half a turn of 0, so its cosine is not negative."""
        tower = self.tower
        cosine = tower.sqrt(tower.divide(tower.add(constant(1), turn[0]), constant(2)))
        return cosine, tower.divide(turn[1], tower.multiply(constant(2), cosine))


def _is_halves(number: fmpq) -> bool:
    """Whether a number is a modest count of wholes, halves or quarters."""
    return number.q in (1, 2, 4) and abs(number.p) <= _HIGHEST_MULTIPLE


def _half_tangent(angle_deg: Any) -> Any:
    return CONTEXT.tan(CONTEXT.radians(angle_deg) / 2)


def _exact_half_tangent(angle_deg: Expr) -> Expr:
    return sympy.tan(sympy.pi * angle_deg.doit() / 360)


def _atan2_deg(y: Expr, x: Expr) -> Expr:
    """Unless it is rational it is wrapped, so that it becomes one unknown and not several."""
    angle = sympy.atan2(y, x) * 180 / sympy.pi
    return angle if angle.is_Rational else sympy.UnevaluatedExpr(angle)
