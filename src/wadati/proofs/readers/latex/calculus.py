"""Integrals, limits and bars of evaluation in a LaTeX formula."""

import re
from dataclasses import dataclass

from wadati._symbolic.parser import Refused
from wadati.proofs.readers.latex.derivatives import DerivativeReader
from wadati.proofs.readers.latex.formulas import (
    ONE,
    QUOTIENT,
    SUM,
    Text,
)
from wadati.proofs.readers.latex.source import Pieces, TexPiece, braced
from wadati.proofs.readers.latex.vocabulary import Vocabulary
from wadati.proofs.readers.notation import NAME


@dataclass
class _OpenIntegral:
    """An integral that is being read, with the tokens that it began in."""

    source: Pieces
    first: TexPiece
    variable: str = ""
    is_finished: bool = False


class CalculusReader(DerivativeReader):
    """Reads calculus as well as algebra. ``last_variable`` is that of the latest integral."""

    def __init__(self, pieces: list[TexPiece], vocabulary: Vocabulary, last_variable: str) -> None:
        super().__init__(pieces, vocabulary)
        self.last_variable = last_variable
        self._integrals: list[_OpenIntegral] = []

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

    def differential(self) -> Text | None:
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
        scripts = self.scripts()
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
        below = self.scripts().get("_", [])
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
        for sign, script in self.scripts().items():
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
