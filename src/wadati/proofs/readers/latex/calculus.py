"""Derivatives, integrals, limits and bars of evaluation in a LaTeX formula."""

import re
from dataclasses import dataclass

from wadati._symbolic.parser import Refused
from wadati.proofs.readers.latex.formulas import (
    BRACKETS,
    ONE,
    QUOTIENT,
    SUM,
    Text,
    product_of,
    quotient,
)
from wadati.proofs.readers.latex.letters import function_name, is_letter
from wadati.proofs.readers.latex.source import Pieces, TexPiece, braced
from wadati.proofs.readers.latex.variables import NameReader
from wadati.proofs.readers.latex.vocabulary import Vocabulary
from wadati.proofs.readers.notation import NAME

_LONGEST_NUMERATOR = 200
"""How many tokens are searched for the / of dT/dX."""
_DIFFERENTIALS = ("d", r"\partial")


def _variables_in(formula: Text) -> set[str]:
    names = {found[1] for found in re.finditer(rf"({NAME})(\(?)", formula.text) if not found[2]}
    return names - {"pi", "e"}


def _is_sum(pieces: list[TexPiece]) -> bool:
    """Whether a + or - stands outside all brackets."""
    depth = 0
    for piece in pieces:
        depth += (piece.text in ("{", *BRACKETS)) - (piece.text in ("}", *BRACKETS.values()))
        if not depth and piece.text in ("+", "-"):
            return True
    return False


@dataclass
class _OpenIntegral:
    """An integral that is being read, with the tokens that it began in."""

    source: Pieces
    first: TexPiece
    variable: str = ""
    is_finished: bool = False


class CalculusReader(NameReader):
    """Reads calculus as well as algebra. ``last_variable`` is that of the latest integral."""

    def __init__(self, pieces: list[TexPiece], vocabulary: Vocabulary, last_variable: str) -> None:
        super().__init__(pieces, vocabulary)
        self.last_variable = last_variable
        self._integrals: list[_OpenIntegral] = []

    def starts_differential(self) -> bool:
        one, other = self.source.peek(1), self.source.peek(2)
        is_factor = one.text == "d" and is_letter(other)  # The first d of "d dz".
        return self.next == "d" and is_letter(one) and not is_factor

    def ends_product(self) -> bool:
        return bool(self._integrals) and self._integrals[-1].is_finished

    def starts_factor(self) -> bool:
        return not self._at_bar() and super().starts_factor()

    def _at_bar(self) -> bool:
        return self.next == "|" and not self.open_bars and self.source.peek(1).text in ("_", "^")

    def term(self) -> Text:
        found = super().term()
        if self._at_bar():
            self.source.take()
            return self._evaluated(found)
        return found

    def atom(self) -> Text:
        if self.source.take_if(r"\int"):
            return self._integral()
        if self.source.take_if(r"\lim"):
            return self._limit()
        if self.next == r"\partial" and self.source.peek(1).text == "_":
            return self._subscripted_derivative()
        if self.next in _DIFFERENTIALS and (found := self._slashed_derivative()):
            return found
        if self.starts_differential() and (found := self._differential()):
            return found
        is_bracket = self.next in ("[", "(")
        found = super().atom()
        if is_bracket and (self.next == "_" or (self.next == "^" and self._has_both_scripts())):
            return self._evaluated(found)
        return found

    def _has_both_scripts(self) -> bool:
        sign = self.source.take()
        raised = self.script()
        found = self.next == "_"
        self.source.put_back([sign, *braced(raised, sign)])
        return found

    def _scripts(self) -> dict[str, list[TexPiece]]:
        scripts = {}
        while sign := self.source.take_if("_", "^"):
            scripts[sign] = self.script()
        return scripts

    def _differential(self) -> Text | None:
        """The dx of an integral. Elsewhere, d is a variable or the differential is refused."""
        if self._integrals and not self._integrals[-1].variable:
            integral, letter = self._integrals[-1], self.source.take()
            integral.variable = self.name()
            self.vocabulary.hear_variable(integral.variable)
            # In "dx f(x)" and in a fraction, the integrand goes on after the differential.
            integral.is_finished = self.source is integral.source and letter is not integral.first
            return ONE
        words = self.vocabulary
        is_variable = "d" in words.alone and not self.source.peek().upright
        if not words.settled:
            self.source.take()
            return ONE
        if is_variable or words.is_word("d" + self.source.peek(1).text):
            return None
        self.source.take()
        name = self.name()
        if words.spelling(f"d{name}") in words.stated:
            return Text(words.spelling(f"d{name}"))
        raise Refused(
            f"d{name} is a differential on its own. Write a derivative or an integral, or for a "
            "product assume 'd real'"
        )

    def _integral(self) -> Text:
        scripts = self._scripts()
        if len(scripts) < 2:
            raise Refused("an integral needs both its ends. Give them, or differentiate both sides")
        start = scripts["_"]  # It may name the variable, as in z = 0.
        scripts["_"] = next((start[n + 1 :] for n, p in enumerate(start) if p.text == "="), start)
        ends = [self.part(scripts[sign]).text for sign in "_^"]
        integral = _OpenIntegral(self.source, self.source.peek())
        self._integrals.append(integral)
        value = self.term()
        while not integral.variable and (sign := self.source.take_if("+", "-")):
            value = Text(f"{value.text} {sign} {self.term().within(QUOTIENT)}", SUM)
        self._integrals.pop()
        if not integral.variable:
            raise Refused("the integral has no differential. End it with one, such as dx")
        self.last_variable = integral.variable
        names = set(re.findall(NAME, value.text))
        if names and not names & {integral.variable, *self.vocabulary.formulas}:
            self.readings.append(f"Here {value.text} does not vary with {integral.variable}.")
        return Text(f"integrate({', '.join([value.text, integral.variable, *ends])})")

    def _limit(self) -> Text:
        below = self._scripts().get("_", [])
        texts = [piece.text for piece in below]
        arrows = {
            r"\to": "",
            r"\downarrow": "+",
            r"\searrow": "+",
            r"\uparrow": "-",
            r"\nearrow": "-",
        }
        place = next((place for place, text in enumerate(texts) if text in arrows), None)
        if place is None:
            raise Refused(r"a limit needs its variable and point, as in \lim_{x \to 0}")
        side, point = arrows[texts[place]], below[place + 1 :]
        if marked := re.search(
            r"\^\{([-+])\}$|\^?([-+])$|(?<=.)([-+])0$", "".join(texts[place + 1 :])
        ):
            side, point = marked[marked.lastindex or 0], point[: -len(marked[0])]
        elif texts[place + 1 :] in (["+", "0"], ["-", "0"]):
            side, point = texts[place + 1], point[1:]
        variable, value = self.part(below[:place]).text, self.term()
        if self.next in ("+", "-"):
            self.readings.append(f"The limit is of {value.text} alone.")
        return Text(f"limit({value.text}, {variable}, {self.part(point).text}{side})")

    def _evaluated(self, value: Text) -> Text:
        """A value at a point, or the difference between its values at two."""
        variable, points = "", {}
        for sign, script in self._scripts().items():
            texts = [piece.text for piece in script]
            place = texts.index("=") if "=" in texts else -1
            variable = self.part(script[:place]).text if place > 0 else variable
            points[sign] = self.part(script[place + 1 :]).text
        if not variable and len(points) == 2 and self.last_variable:
            variable = self.last_variable
            self.readings.append(f"The ends of the bracket are read as values of {variable}.")
        if not variable or "_" not in points:
            raise Refused("it is not clear which variable takes the value. Write it, as in _{x=0}")
        at = {sign: f"subs({value.text}, {variable}, {point})" for sign, point in points.items()}
        return Text(f"{at['^']} - {at['_']}", SUM) if "^" in at else Text(at["_"])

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
        scripts = {sign: self.part(script).text for sign, script in self._scripts().items()}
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
            is_argument = bool(set(re.findall(NAME, value.text)) & set(words.calls) - names)
            by_others = {n: is_partial for n, _ in variables if n != name}
            if by_others and (name == value.text or not (is_argument or is_partial)):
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
