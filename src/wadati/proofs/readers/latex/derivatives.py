"""Derivatives in a LaTeX formula."""

import re
from abc import abstractmethod

from wadati._symbolic.parser import Refused
from wadati.proofs.readers.latex.formulas import (
    BRACKETS,
    Text,
    product_of,
    quotient,
)
from wadati.proofs.readers.latex.letters import function_name, is_letter
from wadati.proofs.readers.latex.source import Pieces, TexPiece
from wadati.proofs.readers.latex.variables import NameReader
from wadati.proofs.readers.names import OPERATIONS
from wadati.proofs.readers.notation import NAME

_LONGEST_NUMERATOR = 200
"""How many tokens are searched for the / of dT/dX."""
_DIFFERENTIALS = ("d", r"\partial")


def _variables_in(formula: Text) -> set[str]:
    names = {found[1] for found in re.finditer(rf"({NAME})(\(?)", formula.text) if not found[2]}
    return names - {"pi", "e"}


def _is_sum(pieces: list[TexPiece]) -> bool:
    """Whether a + or - stands outside all brackets and bars."""
    depth, in_bars = 0, False
    for piece in pieces:
        depth += (piece.text in ("{", *BRACKETS)) - (piece.text in ("}", *BRACKETS.values()))
        in_bars ^= piece.text == "|"
        if not depth and not in_bars and piece.text in ("+", "-"):
            return True
    return False


class DerivativeReader(NameReader):
    """Reads derivatives as well as algebra."""

    def starts_differential(self) -> bool:
        one, other = self.source.peek(1), self.source.peek(2)
        is_factor = one.text == "d" and is_letter(other)  # The first d of "d dz".
        return self.next == "d" and is_letter(one) and not is_factor

    def atom(self) -> Text:
        if self.next == r"\partial" and self.source.peek(1).text == "_":
            return self._subscripted_derivative()
        if self.next in _DIFFERENTIALS and (found := self._slashed_derivative()):
            return found
        if self.starts_differential() and (found := self.differential()):
            return found
        return super().atom()

    @abstractmethod
    def differential(self) -> Text | None:
        """What a dx stands for that is no part of a derivative, or None if it is a product."""

    def scripts(self) -> dict[str, list[TexPiece]]:
        scripts = {}
        while sign := self.source.take_if("_", "^"):
            scripts[sign] = self.script()
        return scripts

    def fraction(self, above: list[TexPiece], below: list[TexPiece]) -> Text:
        starts = [[piece.text for piece in pieces[:2]] for pieces in (above, below)]
        is_derivative = all(start and start[0] in _DIFFERENTIALS for start in starts)
        if not is_derivative or starts[0][1:] == ["_"] or len(below) < 2 or _is_sum(above):
            return super().fraction(above, below)
        if self._is_differential_of_formula(below[0], below[1]) and not _is_sum(below):
            return self._ratio_of_slopes(above, self.part(below[1:]))
        if not is_letter(below[1]):
            return super().fraction(above, below)
        outer, self.source = self.source, Pieces(below)
        variables = self._variables()
        is_product = bool(self.source)
        self.source = outer
        return super().fraction(above, below) if is_product else self._derivative(above, variables)

    def _is_differential_of_formula(self, letter: TexPiece, following: TexPiece) -> bool:
        """Whether this starts d(x^2) or d ln r. Where d is also a distance, they are products."""
        is_variable = letter.text in self.vocabulary.alone and not letter.upright
        return not is_variable and (following.text in BRACKETS or bool(function_name(following)))

    def _ratio_of_slopes(self, above: list[TexPiece], below: Text) -> Text:
        """d ln v / d ln r, where what follows the lower d is a formula in one variable."""
        if len(names := _variables_in(below)) != 1:
            raise Refused(f"it is not clear what varies in d({below.text}). Use one variable")
        (name,) = names
        slope = self._derivative(above, [(name, "1")])
        return quotient(slope, Text(f"diff({below.text}, {name})"))

    def _subscripted_derivative(self) -> Text:
        r"""\partial_x u, or \partial_t^2 u."""
        self.source.take()
        scripts = {sign: self.part(script).text for sign, script in self.scripts().items()}
        if not re.fullmatch(NAME, scripts["_"]):
            raise Refused(r"\partial takes one variable. Write \partial_x \partial_t for two")
        order = scripts.get("^", "1")
        return self._differentiated(order, self._operand(), [(scripts["_"], order)], True)

    def _derivative(self, above: list[TexPiece], variables: list[tuple[str, str]]) -> Text:
        """The derivative of what follows the d above the line, or else of what comes next."""
        outer, self.source = self.source, Pieces(above[1:])
        order = self.part(self.script()).text if self.source.take_if("^") else "1"
        rest, self.source = self.source.until(""), outer
        value = self.part(rest) if rest else self._operand()
        return self._differentiated(order, value, variables, above[0].text != "d")

    def _operand(self) -> Text:
        """What d/dx acts on: a bracket, or else the product that follows."""
        if not self.starts_factor():
            raise Refused("the derivative has nothing to act on. Put a formula after it")
        is_bracketed, factors = self.next in BRACKETS, [self.factor()]
        while self.starts_factor() and not self.starts_differential() and not is_bracketed:
            factors.append(self.factor())
        value = product_of(factors)
        goes_on = self.starts_factor() or self.next in ("*", "/")
        if len(factors) > 1 or (goes_on and not self.starts_differential()):
            self.readings.append(f"The derivative is of {value.text}.")
        return value

    def _variables(self) -> list[tuple[str, str]]:
        """The variables below the line, each with its order."""
        variables: list[tuple[str, str]] = []
        while self.next in _DIFFERENTIALS and is_letter(self.source.peek(1)):
            if variables and self.next == "d":
                break
            self.source.take()
            name = self.name()
            self.vocabulary.hear_variable(name)
            order = self.part(self.script()).text if self.source.take_if("^") else "1"
            variables.append((name, order))
        return variables

    def _slashed_derivative(self) -> Text | None:
        """dT/dX, written on one line."""
        length, depth = 1, 0
        while (text := self.source.peek(length).text) and (depth or text not in "/+-*,)}"):
            depth += (text in ("{", "(")) - (text in ("}", ")"))
            length += 1
            if length > _LONGEST_NUMERATOR:
                return None
        kind = self.next
        after = [self.source.peek(length + place) for place in range(3)]
        is_formula = self._is_differential_of_formula(after[1], after[2])
        if [after[0].text, after[1].text] != ["/", kind] or not (is_letter(after[2]) or is_formula):
            return None
        if self.source.peek(1).text == "_" or any(
            self.source.peek(place).text == kind for place in range(1, length)
        ):
            return None
        above = [self.source.take() for _ in range(length + 1)][:-1]
        if is_formula:
            self.source.take()
            return self._ratio_of_slopes(above, self.factor())
        return self._derivative(above, self._variables())

    def _differentiated(
        self, order: str, value: Text, variables: list[tuple[str, str]], is_partial: bool
    ) -> Text:
        orders = [count for _, count in variables]
        if not all(map(str.isdigit, [order, *orders])) or int(order) != sum(map(int, orders)):
            raise Refused("the orders above and below the line must be equal whole numbers")
        words = self.vocabulary
        if not words.settled and len(names := _variables_in(value)) == 1:
            (name,) = names  # Nobody differentiates v or ln v by r, unless v varies with r.
            outer = set(re.findall(NAME, value.text)) - names
            may_be_constant = is_partial or name == "i" or outer & {*words.calls, *OPERATIONS}
            by_others = {n: is_partial for n, _ in variables if n != name}
            if by_others and (name == value.text or not may_be_constant):
                words.derivatives[name] |= by_others
        (first, count), *others = variables
        parameters = words.parameters(first)
        if len(parameters) == 1 and count == "1" and not others:
            (inner,), below = parameters, self.value(first).text
            return quotient(Text(f"diff({value.text}, {inner})"), Text(f"diff({below}, {inner})"))
        if words.settled and first in words.functions:
            raise Refused(f"{first} is a function, so it cannot be the variable here")
        by = [name if count == "1" else f"{name}, {count}" for name, count in variables]
        return Text(f"diff({value.text}, {', '.join(by)})")
