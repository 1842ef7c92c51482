"""The names in a LaTeX formula: accents, subscripts, primes, and the author's own functions."""

import re

from wadati._symbolic.parser import Refused
from wadati.proofs.readers.latex import letters
from wadati.proofs.readers.latex.formulas import ATOM, POWER, SUM, FormulaReader, Text, product_of
from wadati.proofs.readers.latex.letters import is_letter, unexpected
from wadati.proofs.readers.latex.source import TexPiece, braced
from wadati.proofs.readers.notation import NAME

_WITHOUT_BACKSLASH = re.compile("(?:arc)?(?:sin|cos|tan)h?|exp|log|sqrt")
_LONGEST_NAME = 12
_ARGUMENT = r"(?:0|(?:[A-Za-z]|\\[A-Za-z]+)(?:_\w|_\{\w+\})?)"
_PLAIN_ARGUMENTS = re.compile(rf"\({_ARGUMENT}(?:,{_ARGUMENT})*\)")


class NameReader(FormulaReader):
    """Reads algebra with names, and tells the vocabulary how each is used."""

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
        if self.next == "^" and not is_constant and (found := self._power_of_call(name)):
            return found
        return self.value(name)

    def _power_of_call(self, name: str) -> Text | None:
        """v^2(z), which is the square of v(z). But v^2(1 + z) is a product."""
        sign, raised = self.source.take(), self.script()
        power = "".join(piece.text for piece in raised)
        ahead = "".join(self.source.peek(place).text for place in range(_LONGEST_NAME))
        is_call = _PLAIN_ARGUMENTS.match(ahead) and not self.source.peek().spaced
        if not (is_call and re.fullmatch(r"-?\d+(/\d+)?", power)):
            self.source.put_back([sign, *braced(raised, sign)])
            return None
        call = self._called(name)
        if power == "-1" and self.vocabulary.settled:
            self.readings.append(f"The power -1 of {call.text} is its reciprocal, not an inverse.")
        return Text(f"{call.within(ATOM)}^{self.part(raised).within(ATOM)}", POWER)

    def value(self, name: str) -> Text:
        self.vocabulary.hear_variable(name)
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
        self.source.put_back([accent, *braced(inside, accent)])
        return None

    def name(self) -> str:
        """A letter or word with its accent, subscript and primes, as the comments spell it."""
        name = self._stem()
        held: list[TexPiece] = []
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
            elif (
                script[0].text == "*"
                and self.vocabulary.spelling(name) not in self.vocabulary.complex
            ):
                name += "_star"
                self.readings.append(f"The star is part of a name: {name}.")
            else:
                held = [sign, *braced(script, sign)]
        self.source.put_back(held)
        return self.vocabulary.spelling(name + primes)

    def _stem(self) -> str:
        words, piece = self.vocabulary, self.source.peek()
        if not is_letter(piece):
            raise unexpected(piece)
        if piece.text in letters.ACCENTS:
            accent = self.source.take().text[1:].removeprefix("math")
            inside = self.source.argument()
            stem, *index = letters.subscript(inside)[1:].split("_", 1)
            name = "_".join([stem + accent, *index])
            if name not in words.stated and accent in ("bar", "dot", "ddot"):
                self.readings.append(f"The accent is part of a name: {words.spelling(name)}.")
            return name
        if piece.upright and len(piece.text) > 1:
            words.whole.add(words.spelling(piece.text))
        run = self._letters_ahead()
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

    def _letters_ahead(self) -> str:
        """The Latin letters that come next, side by side."""
        run = ""
        for piece in map(self.source.peek, range(_LONGEST_NAME)):
            if not re.fullmatch("[A-Za-z]", piece.text) or (
                run and (piece.spaced or piece.upright)
            ):
                break
            run += piece.text
        return run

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
