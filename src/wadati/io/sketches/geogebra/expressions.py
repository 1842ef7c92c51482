"""Terms as GeoGebra's expressions. A part that is long, or is used twice, becomes an object."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from wadati.geometry.formulas.arithmetic import FLOAT_OPERATORS
from wadati.geometry.formulas.forms import Vector
from wadati.geometry.formulas.program import Program
from wadati.geometry.formulas.terms import Term
from wadati.io.sketches.geogebra.document import Command, GeoGebraDocument

_LONGEST = 120
"""More characters than this make a definition hard to read, and its brackets deep."""
_MAGNIFIER = "1E100"
"""GeoGebra takes numbers within 1e-8 as equal. Magnified, a difference keeps its true sign."""

# How tightly an expression holds together, which decides where it needs brackets.
_LOGIC, _COMPARISON, _SUM, _PRODUCT, _POWER, ATOM = range(6)

_INFIX = {
    "add": (" + ", _SUM),
    "subtract": (" - ", _SUM),
    "multiply": (" * ", _PRODUCT),
    "divide": (" / ", _PRODUCT),
}
_FUNCTIONS = {"abs": "abs", "sqrt": "sqrt", "floor": "floor", "exp": "exp", "log": "ln"}
_FUNCTIONS |= {"sinh": "sinh"}


class Expression(NamedTuple):
    """Some text that GeoGebra evaluates to a number, or to true or false."""

    text: str
    binding: int = ATOM
    is_condition: bool = False
    constant: float | None = None

    def within(self, binding: int) -> str:
        """The text, in brackets if it holds together less tightly than this."""
        return self.text if self.binding >= binding else f"({self.text})"

    @property
    def can_be_condition(self) -> bool:
        return self.is_condition or self.constant in (0, 1)

    def as_number(self) -> "Expression":
        return Expression(str(Command("If", self.text, 1, 0))) if self.is_condition else self

    def as_condition(self) -> "Expression":
        if self.is_condition:
            return self
        if self.constant is not None:
            return Expression("true" if self.constant else "false", ATOM, True, self.constant)
        return _compared(literal(0), ">", Expression(f"abs({self.text})"))


def literal(value: float) -> Expression:
    if not math.isfinite(value):
        return Expression(f"{0 if math.isnan(value) else int(np.sign(value))} / 0", _PRODUCT)
    digits, _, exponent = repr(float(value) + 0.0).partition("e")
    text = digits.removesuffix(".0") + (f"E{int(exponent)}" if exponent else "")
    return Expression(text, _SUM if value < 0 else ATOM, constant=value)


def number_at(text: str) -> Term:
    """A term for a number that GeoGebra has already, such as ``x(A)``."""
    return Term("input", value=Expression(text))


def point_at(label: str) -> Vector:
    return Vector((number_at(f"x({label})"), number_at(f"y({label})")))


def is_defined(label: str) -> Term:
    return Term("input", value=Expression(str(Command("Defined", label)), is_condition=True))


def _infix(operator: str, left: Expression, right: Expression) -> Expression:
    symbol, binding = _INFIX[operator]
    if operator == "subtract" and left.constant == 0:
        return Expression(f"-{right.within(ATOM)}", _SUM)
    if operator == "subtract" and right.constant == 0:
        return left
    return Expression(left.within(binding) + symbol + right.within(binding + 1), binding)


def _compared(less: Expression, relation: str, more: Expression) -> Expression:
    excess = _infix("subtract", more, less).within(_PRODUCT)
    return Expression(f"{excess} * {_MAGNIFIER} {relation} 0", _COMPARISON, True)


def _joined(first: Expression, symbol: str, second: Expression) -> Expression:
    return Expression(f"{first.within(_POWER)} {symbol} {second.within(_POWER)}", _LOGIC, True)


def _chosen(condition: Expression, then: Expression, otherwise: Expression) -> Expression:
    if condition.constant is not None:
        return then if condition.constant else otherwise
    condition = condition.as_condition()
    if not (then.can_be_condition and otherwise.can_be_condition):
        numbers = then.as_number().text, otherwise.as_number().text
        return Expression(str(Command("If", condition.text, *numbers)))
    opposite = Expression(f"¬{condition.within(ATOM)}", _COMPARISON, True)
    then, otherwise = then.as_condition(), otherwise.as_condition()
    match then.constant, otherwise.constant:
        case None, None:
            return _joined(_joined(condition, "∧", then), "∨", _joined(opposite, "∧", otherwise))
        case None, _:
            either = otherwise.constant
            return _joined(opposite, "∨", then) if either else _joined(condition, "∧", then)
        case _, None:
            either = then.constant
            return (
                _joined(condition, "∨", otherwise) if either else _joined(opposite, "∧", otherwise)
            )
        case 1, 0:
            return condition
        case 0, 1:
            return opposite
    return literal(then.constant or 0)


def _applied(operator: str, operands: list[Expression]) -> Expression:
    """The expression for one of ``FLOAT_OPERATORS``."""
    if operator == "where":
        return _chosen(*operands)
    if None not in (constants := [operand.constant for operand in operands]):
        with np.errstate(all="ignore"):
            return literal(float(FLOAT_OPERATORS[operator](*np.array(constants, float))))
    first, last = operands[0].as_number(), operands[-1].as_number()
    match operator:
        case "less" | "at_most":
            return _compared(first, ">" if operator == "less" else "≥", last)
        case "power":
            return Expression(f"{first.within(ATOM)}^{last.within(ATOM)}", _POWER)
        case "sign":
            return _chosen(_compared(first, ">", literal(0)), literal(-1), literal(1))
        case "maximum":
            return Expression(str(Command("Max", first.text, last.text)))
        case "sin_deg":
            return Expression(f"sin({first.within(_PRODUCT)} * π / 180)")
        case "atan2_deg":  # Adding 0 turns -0 into 0.
            return Expression(f"atan2({first.text} + 0, {last.text} + 0) * 180 / π", _PRODUCT)
    if operator in _INFIX:
        return _infix(operator, first, last)
    return Expression(f"{_FUNCTIONS[operator]}({first.text})")


class Translator:
    """Writes terms for one document, and adds to it the hidden numbers that they need."""

    def __init__(self, document: GeoGebraDocument) -> None:
        self._document, self._program = document, Program()
        self._short: dict[int, Expression] = {}
        """By place in the program, what is a label or a constant, and so is never written again."""

    def expressions(self, *terms: Term) -> list[Expression]:
        wanted = [self._program.add(term) for term in terms]
        uses, written = self._uses(wanted), dict[int, Expression]()
        for place in sorted(uses):
            operator, *operands = self._program.instructions[place]
            if place in self._short:
                found = self._short[place]
            elif operator in ("constant", "input"):
                found = literal(operands[0]) if operator == "constant" else operands[0]
            else:
                found = _applied(operator, [written[operand] for operand in operands])
                if found.constant is not None:
                    self._short[place] = found
                elif uses[place] > 1 or len(found.text) > _LONGEST:
                    found = self._short[place] = self.labelled(found)
            written[place] = found
        return [written[place] for place in wanted]

    def _uses(self, wanted: list[int]) -> Counter[int]:
        """How often each result on the way to these is used."""
        uses, pending = Counter[int](), list(wanted)
        while pending:
            uses[place := pending.pop()] += 1
            operator, *operands = self._program.instructions[place]
            is_known = place in self._short or operator in ("constant", "input")
            if uses[place] == 1 and not is_known:
                pending += operands
        return uses

    def labelled(self, expression: Expression) -> Expression:
        """The same value, as a hidden object."""
        type = "boolean" if expression.is_condition else "numeric"
        label = self._document.working(type, expression.text)
        return Expression(label, is_condition=expression.is_condition)

    def numbers(self, *terms: Term) -> list[str]:
        return [expression.as_number().text for expression in self.expressions(*terms)]

    def point(self, point: Vector) -> str:
        return "({}, {})".format(*self.numbers(*point))

    def labelled_point(self, point: Vector, exists: Term) -> str:
        return self._document.working("point", self.only_if(exists, self.point(point)))

    def condition(self, term: Term) -> str:
        return self.expressions(term)[0].as_condition().text

    def constant(self, term: Term) -> float | None:
        """The value of a term that no move can change, and otherwise None."""
        return self.expressions(term)[0].constant

    def only_if(self, condition: Term, definition: Command | str) -> Command | str:
        """A definition that is undefined unless a condition holds."""
        text = self.condition(condition)
        return definition if text == "true" else Command("If", text, definition)
