"""One LaTeX formula, put in the text form: its sums, products, powers, functions and names."""

import re
from typing import NamedTuple

from wadati._symbolic.parser import Refused
from wadati.proofs.readers.latex import letters
from wadati.proofs.readers.latex.letters import function_name, is_letter, unexpected
from wadati.proofs.readers.latex.source import Piece, Pieces
from wadati.proofs.readers.latex.vocabulary import Vocabulary
from wadati.proofs.readers.names import CLAIM_FUNCTIONS
from wadati.proofs.readers.notation import NAME

SUM, PRODUCT, POWER, ATOM = range(4)
BRACKETS = {"(": ")", "[": "]", r"\{": r"\}"}
_ENDS = ("", "+", "-", "*", "/", ",", "}", ")", "]", r"\}", r"\over", r"\to", "=", "^", "_")
_UNITS = ("km", "cm", "mm", "kg", "Hz", "Pa", "GPa", "MPa", "sec", "deg", "rad", "m", "s")
_WITHOUT_BACKSLASH = re.compile("(?:arc)?(?:sin|cos|tan)h?|exp|log|sqrt")
_LONGEST_NAME = 12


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
    texts = [f.within(POWER if "/" in f.text else PRODUCT) for f in factors[:-1]]
    return Text("*".join([*texts, factors[-1].within(PRODUCT)]), PRODUCT)


def quotient(above: Text, below: Text) -> Text:
    return Text(f"{above.within(PRODUCT)}/{below.within(POWER)}", PRODUCT)


class FormulaReader:
    """Reads algebra. ``readings`` gathers a sentence for each choice between two readings."""

    def __init__(self, pieces: list[Piece], vocabulary: Vocabulary) -> None:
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

    def part(self, pieces: list[Piece]) -> Text:
        """Read other tokens, such as an argument, and then go on with these."""
        outer = self.source, self.open_bars
        self.source, self.open_bars = Pieces(pieces), 0
        try:
            return self.whole()
        finally:
            self.source, self.open_bars = outer

    def script(self) -> list[Piece]:
        """The tokens of a subscript or superscript."""
        is_bare, pieces = self.next != "{", self.source.argument()
        goes_on = self.next.isdigit() and not self.source.peek().spaced
        if is_bare and pieces[0].text.isdigit() and goes_on:
            raise Refused("only the first digit is raised or lowered. Put braces round them all")
        if is_bare and pieces[0].text == r"\frac":
            for _ in range(2):
                brace = pieces[0]._replace
                pieces += [brace(text="{"), *self.source.argument(), brace(text="}")]
        return pieces

    def sum(self) -> Text:
        sign = self.source.take_if("+", "-").strip("+")
        term = self.term()
        found = Text(f"-{term.within(PRODUCT)}", SUM) if sign else term
        while sign := self.source.take_if("+", "-"):
            found = Text(f"{found.text} {sign} {self.term().within(PRODUCT)}", SUM)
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
            return [Text(f"-{self.run().within(PRODUCT)}", SUM)]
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
                return self.part(self.source.until("}"))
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

    def fraction(self, above: list[Piece], below: list[Piece]) -> Text:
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
        r"""The 2x of \sin 2x. It ends at a space, a function, a fraction, a root or a bracket."""
        if self.next in ("{", "|"):
            return self.factor()
        sign = self.source.take_if("-")
        factors = [self.factor()]
        while self.starts_factor():
            is_number = all(re.fullmatch(r"[\d./]+|pi", factor.text) for factor in factors)
            following = self.source.peek()
            if following.spaced or not (is_letter(following) or (is_number and self.next == "(")):
                break
            if self.starts_differential():
                break
            factors.append(self.factor())
        found = product_of(factors)
        found = Text(f"-{found.within(PRODUCT)}", SUM) if sign else found
        letter_count = sum(not re.fullmatch(r"[\d./]+|pi", factor.text) for factor in factors)
        if letter_count > 1 or (self.next in ("/", "(") and not self.source.peek().spaced):
            self.readings.append(f"The argument of {name} is read as {found.text}.")
        return found

    def starts_differential(self) -> bool:
        return False

    def named(self) -> Text:
        """A variable, a constant, or a function of the author's own."""
        first = self.source.peek()
        if first.upright and first.text in ("e", "i") and self.source.peek(1).text != "_":
            self.source.take()
            return Text("exp(1)" if first.text == "e" else self.vocabulary.imaginary_unit)
        if first.text in letters.ACCENTS and (found := self._accented()):
            return found
        name = self.name()
        if self.next == "{" and self.source.peek(1).text == "(":
            self.source.put_back(self.source.argument())
        is_constant = name in ("pi", "e") or (name == "i" and self.vocabulary.is_imaginary_i)
        if self.next == "(" and not self.source.peek().spaced and not is_constant:
            return self._called(name)
        return self.value(name)

    def value(self, name: str) -> Text:
        self.vocabulary.alone.add(name)
        text, reading = self.vocabulary.value(name)
        self.readings += [reading] if reading else []
        return Text(text)

    def _accented(self) -> Text | None:
        """A conjugate, a derivative in time or an order. Any other accent is part of a name."""
        accent, inside = self.source.take(), self.source.argument()
        words = self.vocabulary
        is_name = all(piece.text.isupper() for piece in inside)
        spelling = words.spelling(
            "".join(p.text.lstrip("\\") for p in inside if p.text not in "{}")
        )
        if accent.text == r"\mathcal" and spelling == "O":
            self.source.put_back(inside)
            return None
        is_formula = not is_name and any(piece.text in ("+", "-", "(", "^") for piece in inside)
        if accent.text == r"\bar" and (is_formula or spelling in words.complex):
            found = Text(f"conj({self.part(inside).text})")
            self.readings.append(f"The bar is read as a conjugate: {found.text}.")
            return found
        if accent.text.endswith("dot") and spelling in {*words.formulas, *words.functions}:
            order = ", 2" if accent.text == r"\ddot" else ""
            found = Text(f"diff({self.part(inside).text}, t{order})")
            self.readings.append(f"The dot is read as a derivative in time: {found.text}.")
            return found
        self.source.put_back(
            [accent, accent._replace(text="{"), *inside, accent._replace(text="}")]
        )
        return None

    def name(self) -> str:
        """A letter or word with its accent, subscript and primes, as the comments spell it."""
        name = self._stem()
        held: list[Piece] = []
        primes = ""
        while self.next in ("_", "'", "^") and not (self.next == "^" and held):
            sign = self.source.take()
            script = [] if sign.text == "'" else self.script()
            if sign.text == "_":
                name += letters.subscript(script)
            elif all(piece.text == r"\prime" for piece in script):
                primes += "'" * max(len(script), 1)
            elif len(script) == 1 and script[0].upright and len(script[0].text) > 1:
                name += letters.subscript(script)
            else:
                held = [sign, sign._replace(text="{"), *script, sign._replace(text="}")]
        self.source.put_back(held)
        return self.vocabulary.spelling(name + primes)

    def _stem(self) -> str:
        words, piece = self.vocabulary, self.source.peek()
        if not is_letter(piece):
            raise unexpected(piece)
        if piece.text in letters.ACCENTS:
            accent, inside = (
                self.source.take().text[1:].removeprefix("math"),
                self.source.argument(),
            )
            stem, *index = letters.subscript(inside)[1:].split("_", 1)
            name = "_".join([stem + accent, *index])
            if name not in words.stated and accent in ("bar", "dot", "ddot"):
                self.readings.append(f"The accent is part of a name: {words.spelling(name)}.")
            return name
        run = ""
        while len(run) < _LONGEST_NAME and re.fullmatch(
            "[A-Za-z]", (p := self.source.peek(len(run))).text
        ):
            if run and (p.spaced or p.upright):
                break
            run += p.text
        if found := _WITHOUT_BACKSLASH.match(run):
            raise Refused(f"{found[0]} lacks its backslash. Write \\{found[0]}")
        for length in range(len(run), 1, -1):
            if words.is_word(run[:length]):
                return "".join(self.source.take().text for _ in range(length))
        name = self.source.take().text.lstrip("\\")
        following = self.source.peek()
        is_increment = name in ("Delta", "delta") and is_letter(following) and not following.spaced
        if is_increment and name not in words.alone and not self.starts_differential():
            name = f"{name}_{self._stem()}"
            self.readings.append(f"{name.replace('_', ' ', 1)} is one name, and not a product.")
        return name

    def _called(self, name: str) -> Text:
        """A name before a bracket: a function's value, or a product."""
        words, stem = self.vocabulary, name.rstrip("'")
        self.source.take()
        arguments = self.arguments(")")
        texts = tuple(argument.text for argument in arguments)
        call = Text(f"{name}({', '.join(texts)})")
        is_plain = len(texts) > 1 or bool(re.fullmatch(rf"{NAME}|[\d.]+", texts[0]))
        if name == "O" and name not in words.alone:
            return call
        if not words.settled:
            if is_plain:
                words.calls[stem].add(texts)
            return call
        if is_plain and name in words.formulas:
            if not set(texts) <= set(re.findall(NAME, words.in_text(words.formulas[name]))):
                raise Refused(
                    f"{name} is defined as a number. Define {name}(x), to use {call.text}"
                )
            self.readings.append(f"{call.text} is read as {name}.")
            return Text(name)
        is_unknown = stem not in {*words.alone, *words.formulas}
        if stem in words.functions or (is_unknown and (stem in "fF" or arguments[0].binding > SUM)):
            if not is_plain and stem not in words.stated:
                self.readings.append(f"{call.text} is read as a function's value, not a product.")
            return call
        found = product_of([self.value(name), self.with_power(arguments[0])])
        self.readings.append(
            f"{call.text} is read as the product {name}*({texts[0]}): for a function, assume "
            f"'{name} function'."
        )
        return found
