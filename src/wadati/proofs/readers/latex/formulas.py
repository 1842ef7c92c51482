"""One LaTeX formula, put in the text form: its sums, products, powers and known functions."""

import re
from abc import ABC, abstractmethod
from typing import NamedTuple

from wadati._symbolic.parser import Refused
from wadati.proofs.readers.latex import letters
from wadati.proofs.readers.latex.letters import function_name, is_letter, unexpected
from wadati.proofs.readers.latex.source import Pieces, TexPiece, braced
from wadati.proofs.readers.latex.vocabulary import Vocabulary
from wadati.proofs.readers.names import CLAIM_FUNCTIONS

SUM, QUOTIENT, PRODUCT, POWER, ATOM = range(5)
BRACKETS = {"(": ")", "[": "]", r"\{": r"\}"}
_ENDS = ("", "+", "-", "*", "/", ",", "}", ")", "]", r"\}", r"\over", r"\to", "=", "^", "_")
_UNITS = ("km", "cm", "mm", "kg", "Hz", "Pa", "GPa", "MPa", "sec", "deg", "rad", "m", "s")


class Text(NamedTuple):
    """A formula in the text form, and how tightly it is bound: one of SUM to ATOM."""

    text: str
    binding: int = ATOM

    def within(self, binding: int) -> str:
        """The text, in brackets if it is bound more loosely than this."""
        return self.text if self.binding >= binding else f"({self.text})"


ONE = Text("1")


def product_of(factors: list[Text]) -> Text:
    """A product. ``ONE`` itself stands where a differential was, and is left out."""
    factors = [factor for factor in factors if factor is not ONE] or [ONE]
    if len(factors) == 1:
        return factors[0]
    *others, last = factors
    texts = [*(factor.within(PRODUCT) for factor in others), last.within(QUOTIENT)]
    return Text("*".join(texts), QUOTIENT if last.binding == QUOTIENT else PRODUCT)


def quotient(above: Text, below: Text) -> Text:
    return Text(f"{above.within(QUOTIENT)}/{below.within(POWER)}", QUOTIENT)


class FormulaReader(ABC):
    """Reads algebra. ``readings`` gathers a sentence for each choice between two readings."""

    def __init__(self, pieces: list[TexPiece], vocabulary: Vocabulary) -> None:
        self.source, self.vocabulary = Pieces(letters.simplified(pieces)), vocabulary
        self.readings: list[str] = []
        self.open_bars = 0

    @property
    def next(self) -> str:
        return self.source.peek().text

    def expect(self, text: str) -> None:
        if self.next != text:
            raise unexpected(self.source.peek())
        self.source.take()

    def whole(self) -> Text:
        """The formula that all the tokens make."""
        found = self.sum()
        if self.source.take_if(r"\over"):
            found = quotient(found, self.sum())
        self.expect("")
        return found

    def part(self, pieces: list[TexPiece]) -> Text:
        """Read other tokens, such as an argument, and then go on with these."""
        outer = self.source, self.open_bars
        self.source, self.open_bars = Pieces(pieces), 0
        try:
            return self.whole()
        finally:
            self.source, self.open_bars = outer

    def script(self) -> list[TexPiece]:
        """The tokens of a subscript or superscript."""
        is_bare, pieces = self.next != "{", self.source.argument()
        goes_on = self.next.isdigit() and not self.source.peek().spaced
        if is_bare and pieces[0].text.isdigit() and goes_on:
            raise Refused("only the first digit is raised or lowered. Put braces round them all")
        if is_bare and pieces[0].text == r"\frac":
            for _ in range(2):
                pieces += braced(self.source.argument(), pieces[0])
        return pieces

    def sum(self) -> Text:
        sign = self.source.take_if("+", "-").strip("+")
        term = self.term()
        found = Text(f"-{term.within(QUOTIENT)}", SUM) if sign else term
        while sign := self.source.take_if("+", "-"):
            found = Text(f"{found.text} {sign} {self.term().within(QUOTIENT)}", SUM)
        return found

    def term(self) -> Text:
        found = self.run()
        while not self.ends_product() and (sign := self.source.take_if("*", "/")):
            if sign == "*":
                found = product_of([found, self.run()])
                continue
            factors = self.factors()
            found = quotient(found, product_of(factors))
            if len([factor for factor in factors if factor is not ONE]) > 1:
                self.readings.append(f"The whole product after / divides: {found.text}.")
        return found

    def run(self) -> Text:
        return product_of(self.factors())

    def factors(self) -> list[Text]:
        """Factors that stand side by side."""
        if self.source.take_if("-"):
            return [Text(f"-{self.run().within(QUOTIENT)}", SUM)]
        factors = [self.factor()]
        while self.starts_factor():
            following, last = self.source.peek(), factors[-1].text
            if following.upright and following.text in _UNITS and last[0].isdigit():
                raise Refused(f"{following.text} looks like a unit. Leave units out")
            is_mixed = last.isdigit() and following.text == r"\frac"
            factors.append(self.factor())
            if is_mixed and re.fullmatch(r"\d+/\d+", factors[-1].text):
                self.readings.append(f"{product_of(factors[-2:]).text} is not a mixed number.")
        return factors

    def ends_product(self) -> bool:
        """Whether a product must end here, though a factor may follow."""
        return False

    def starts_factor(self) -> bool:
        is_closing = self.next == "|" and self.open_bars > 0
        return self.next not in _ENDS and not is_closing and not self.ends_product()

    def factor(self) -> Text:
        return self.with_power(self.atom())

    def with_power(self, base: Text) -> Text:
        """What follows a base: a power, a star, degrees or a factorial."""
        if sign := self.source.take_if("!", r"\degree"):
            return self.with_power(Text(base.within(ATOM) + ("!" if sign == "!" else "°")))
        if not self.source.take_if("^"):
            return base
        raised = self.script()
        spelling = "".join(piece.text for piece in raised)
        if spelling == r"\circ":
            return Text(f"{base.within(ATOM)}°")
        if spelling == "*":
            self.readings.append(f"The star on {base.text} is read as its conjugate.")
            return Text(f"conj({base.text})")
        if re.fullmatch(r"\(\w\)", spelling):
            raise Refused(f"^{{{spelling}}} may be an index or a derivative. Write it another way")
        exponent = self.part(raised)
        if base.text == "exp(1)":
            return Text(f"exp({exponent.text})")
        return Text(f"{base.within(ATOM)}^{exponent.within(ATOM)}", POWER)

    def atom(self) -> Text:
        piece = self.source.peek()
        if piece.text.isdigit() or piece.text == ".":
            return self.number()
        if is_letter(piece):
            return self.named()
        self.source.take()
        if name := function_name(piece):
            return self.function(name)
        if piece.text in BRACKETS:
            return self.part_in_brackets(BRACKETS[piece.text])
        match piece.text:
            case "{":
                inside = self.part(self.source.until("}"))
                if inside.binding == SUM and " " in inside.text:
                    self.readings.append(f"Braces do not print, but group ({inside.text}) here.")
                return inside
            case "|":
                self.open_bars += 1
                inside = self.sum()
                self.open_bars -= 1
                self.expect("|")
                return Text(f"abs({inside.text})")
            case r"\frac":
                return self.fraction(self.source.argument(), self.source.argument())
            case r"\sqrt":
                degree, inside = self.source.option(), self.part(self.source.argument())
                if degree is None:
                    return Text(f"sqrt({inside.text})")
                return Text(f"{inside.within(ATOM)}^(1/{self.part(degree).within(POWER)})", POWER)
            case r"\infty":
                return Text("oo")
        raise unexpected(piece)

    def part_in_brackets(self, closing: str) -> Text:
        (inside, *others) = self.arguments(closing)
        if others:
            raise Refused("a comma is out of place. Only a function takes several arguments")
        return inside

    def arguments(self, closing: str) -> list[Text]:
        """What is in brackets, once the first is taken."""
        bars, self.open_bars = self.open_bars, 0
        found = [self.sum()]
        while self.source.take_if(","):
            found.append(self.sum())
        self.expect(closing)
        self.open_bars = bars
        return found

    def fraction(self, above: list[TexPiece], below: list[TexPiece]) -> Text:
        return quotient(self.part(above), self.part(below))

    def number(self) -> Text:
        digits = ""
        while self.next.isdigit() or self.next == ".":
            is_group = all(self.source.peek(place).text.isdigit() for place in range(3))
            if digits and self.source.peek().spaced and not is_group:
                break
            digits += self.source.take().text
        if not re.fullmatch(r"[0-9]*\.?[0-9]+", digits) or (
            self.next in (",", "{") and self._has_comma_in_number()
        ):
            raise Refused(f"the number at {digits} is not plain. Use one point and no commas")
        if self.next in ("e", "E") and self.source.peek(1).text.isdigit():
            raise Refused(rf"write the power of ten after {digits} as \times 10^{{n}}")
        return Text(digits)

    def _has_comma_in_number(self) -> bool:
        ahead = "".join(self.source.peek(place).text for place in range(4))
        return bool(re.match(r"\{,\}\d|,\d{3}", ahead))

    def function(self, name: str) -> Text:
        """A known function, with any base or power, and its argument."""
        scripts = {}
        while sign := self.source.take_if("^", "_"):
            scripts[sign] = self.part(self.script())
        power, base = scripts.get("^"), scripts.get("_")
        if base and name != "log":
            raise Refused(f"{name} cannot have a subscript")
        if power and power.text == "-1":
            if f"a{name}" not in CLAIM_FUNCTIONS:
                raise Refused(f"{name}^{{-1}} may be an inverse or a reciprocal. Write which")
            self.readings.append(f"{name}^{{-1}} is read as the inverse function, a{name}.")
            name, power = f"a{name}", None
        if name == "log" and not base:
            self.readings.append("log is the natural logarithm.")
        if self.next == "{" and self.source.peek(1).text in BRACKETS:
            self.source.put_back(self.source.argument())
        if opening := self.source.take_if(*BRACKETS):
            arguments = self.arguments(BRACKETS[opening])
        else:
            arguments = [self._bare_argument(name)]
        call = f"{name}({', '.join(one.text for one in [*arguments, *filter(None, [base])])})"
        return Text(f"{call}^{power.within(ATOM)}", POWER) if power else Text(call)

    def _bare_argument(self, name: str) -> Text:
        r"""The 2x of \sin 2x. It ends at a space, a function, a fraction, a root or a bracket.

        After a mere number, as in \sin 2(x + y), only a space or a function ends it.
        """
        is_enclosed = self.next in ("{", "|")
        sign = self.source.take_if("-")
        factors = [self.factor()]
        while self.starts_factor() and not is_enclosed:
            is_number = all(re.fullmatch(r"[\d./]+|pi", factor.text) for factor in factors)
            following = self.source.peek()
            goes_on = is_letter(following) or (is_number and self.next in ("(", r"\frac", r"\sqrt"))
            if following.spaced or not goes_on:
                break
            if self.starts_differential():
                break
            factors.append(self.factor())
        found = product_of(factors)
        found = Text(f"-{found.within(QUOTIENT)}", SUM) if sign else found
        letter_count = sum(not re.fullmatch(r"[\d./]+|pi", factor.text) for factor in factors)
        is_long = letter_count > 1 or any(factor.binding == PRODUCT for factor in factors)
        is_ended = function_name(self.source.peek()) or self.starts_differential()
        is_cut_short = (self.starts_factor() or self.next == "/") and not is_ended
        if (is_long and not is_enclosed) or is_cut_short:
            self.readings.append(f"The argument of {name} is read as {found.text}.")
        return found

    def starts_differential(self) -> bool:
        return False

    @abstractmethod
    def named(self) -> Text:
        """What starts with a letter."""
