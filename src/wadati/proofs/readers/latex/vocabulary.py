"""What the letters of a paper stand for, judged from how the whole paper uses them.

LaTeX does not say whether a(b + c) is a product, or whether i is an angle. So a document is read
twice: the first time only gathers the uses here, and the second asks what they show.
"""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from wadati._symbolic.parser import Refused
from wadati.proofs.readers.lines import DEFINED, Given
from wadati.proofs.readers.names import CLAIM_FUNCTIONS, GREEK_NAMES, OPERATIONS, appearance
from wadati.proofs.readers.notation import NAME, plain_name
from wadati.proofs.readers.statements import COMPARISON, is_kind

_WORD = re.compile(rf"[\d.]+(?:[eE][-+]?\d+)?j?|({NAME})(?=(\s*\((?:([^()]*)\))?)?)")
"""A number, or else a name with any bracket after it and what that holds."""
_GAP = re.compile(rf"(?<=[\w)]) +(?=(?:[^\W\d]|{'|'.join(sorted(GREEK_NAMES))})(?![^\W\d_]))")
"""A space before a letter, which in a comment is a product as it is in an equation."""
_RESERVED = {*CLAIM_FUNCTIONS, *OPERATIONS, "oo", "pi"}
_ANGLE_I = re.compile(
    r"\b(?:sin|cos|tan|cot|sec|csc)\(+(?:[^()]* [-+] |-)?(?:\d\*)?i(?:[/^]\d)?(?:\)| [-+] )|, i[,)]"
)
"""An i that is a whole term of an angle, as in sin(i - r), or the variable of a derivative."""


def _key(name: str) -> str:
    """vp in a comment is v_p in an equation. But x_i is not xi."""
    joined = appearance(name).replace("_", "").replace("ϕ", "phi")
    return appearance(name) if joined in {*GREEK_NAMES, *_RESERVED} else joined


@dataclass
class Vocabulary:
    """The uses of names in a document, and once they are ``settled``, what follows from them."""

    settled: bool = False
    spellings: dict[str, str] = field(default_factory=dict)
    """The comments' spelling of each name."""
    alone: set[str] = field(default_factory=set)
    """Names that appear with no bracket after them."""
    stated: set[str] = field(default_factory=set)
    """Names that a premise is about."""
    whole: set[str] = field(default_factory=set)
    """Names of several letters that are in roman type, or are given a kind."""
    lowered: set[str] = field(default_factory=set)
    """The comments' names that the equations write with a subscript, as vp is written v_p."""
    complex: set[str] = field(default_factory=set)
    formulas: dict[str, str] = field(default_factory=dict)
    """The formula of each variable that a premise defines."""
    calls: dict[str, set[tuple[str, ...]]] = field(default_factory=lambda: defaultdict(set))
    """The arguments of each name that must be a function, as in v(r), f(0) or g(x, y)."""
    functions: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """Each function's usual arguments, or none if it has no such."""
    derivatives: dict[str, dict[str, bool]] = field(default_factory=lambda: defaultdict(dict))
    """The variables that each name is differentiated by, with whether partially."""
    has_angle_i: bool = False

    def spelling(self, name: str) -> str:
        """The spelling of a name that the comments use, if they do."""
        plain = name.removeprefix("var")
        if plain in GREEK_NAMES and _key(name) not in self.spellings and plain not in self.alone:
            return self.spellings.get(plain, name)
        spelling = self.spellings.get(_key(name), name)
        if "_" in name and "_" not in spelling:
            self.lowered.add(spelling)
        return spelling

    def is_word(self, letters: str) -> bool:
        """Whether letters side by side in an equation are one name, as the comments' CA is."""
        is_known = self.spellings.get(letters) == letters or letters in self.stated
        is_other = letters in {*GREEK_NAMES, *self.lowered} or self._is_product(letters)
        return self.settled and is_known and not is_other

    def _is_product(self, letters: str) -> bool:
        """Whether a comment's gz is g times z, as it would be in an equation."""
        is_name = letters in {
            *self.whole,
            *self.lowered,
            *self.formulas,
            *self.functions,
            *GREEK_NAMES,
        }
        return len(letters) > 1 and not is_name and set(letters) <= self.alone

    def hear_variable(self, name: str) -> None:
        """Learn that a name stands with no bracket after it."""
        if not self.settled:
            self.alone.add(name)

    def hear_comment(self, text: str) -> None:
        """Learn the names in a comment that is in the text form."""
        for name, bracket, inside in _WORD.findall(text):
            if not name or (name := plain_name(name)) in _RESERVED:
                continue
            name = self.spellings.setdefault(_key(name), name)
            if bracket:
                arguments = tuple(self.spelling(one.strip()) for one in inside.split(","))
                self.calls[name.rstrip("'")].add(arguments)
            elif name != "I":
                self.alone.add(name)

    def hear_premise(self, given: Given) -> None:
        """Learn what a premise defines or restricts."""
        members = [self.spelling(plain_name(m.strip())) for m in COMPARISON.split(given.text)[::2]]
        if is_kind(given.text):
            name, *_, kind = given.text.split()
            self.stated.add(name := self.spelling(plain_name(name)))
            self.whole.add(name)
            self.complex |= {name} if "complex" in given.text.split()[1:] else set()
            self.functions |= {name: ()} if kind == "function" else {}
            return
        self.stated |= set(members)
        head = DEFINED.fullmatch(members[0])
        if head and COMPARISON.findall(given.text) == ["="]:
            name = self.spelling(head[1])
            if not head[2]:
                self.formulas[name] = members[1]
            elif given.name:
                self.stated.add(name)
                self.functions[name] = tuple(self.spelling(a.strip()) for a in head[2].split(","))

    def hear_formula(self, text: str) -> None:
        """Learn whether i is an angle or a variable."""
        self.has_angle_i |= bool(_ANGLE_I.search(text))

    def settle(self) -> None:
        """Decide which names are functions, and of what."""
        for name, uses in self.calls.items():
            usual = {use for use in uses if all(re.fullmatch(NAME, one) for one in use)}
            is_function = usual or name not in self.alone or name in self.derivatives
            if is_function and name not in self.formulas and not self.functions.get(name):
                usual = {
                    use for use in usual if set(use) <= set(self.derivatives.get(name, use))
                } or usual
                self.functions[name] = usual.pop() if len(usual) == 1 else ()
        unknown = [
            n for n in self.derivatives if n not in self.formulas and not self.functions.get(n)
        ]
        self.functions |= {name: self._variables(name, {name}) for name in unknown}
        self.complex |= {n for n, formula in self.formulas.items() if self._is_complex(formula)}
        self.settled = True

    def _variables(self, name: str, seen: set[str]) -> tuple[str, ...]:
        """What a name depends on at last: with dT/dX and dX/dp, T depends on p."""
        found: list[str] = []
        for variable in self.derivatives[name]:
            if self.functions.get(variable):
                found += self.functions[variable]
            elif variable in self.derivatives and variable not in {*seen, *self.formulas}:
                found += self._variables(variable, seen | {variable})
            else:
                found.append(variable)
        variables = tuple(dict.fromkeys(found))
        is_clear = len(variables) == 1 or all(self.derivatives[name].values())
        return variables if is_clear and not seen & set(variables) else ()

    def parameters(self, name: str) -> tuple[str, ...]:
        """What a name is known to vary with. If X varies with p, dT/dX is a ratio of two slopes."""
        if not self.settled:
            return ()
        is_defined = name in self.formulas
        return tuple(self.derivatives.get(name, ())) if is_defined else self.functions.get(name, ())

    def _is_complex(self, formula: str) -> bool:
        names = set(re.findall(NAME, formula))
        return bool(names & self.complex) or "I" in names or ("i" in names and self.is_imaginary_i)

    @property
    def is_imaginary_i(self) -> bool:
        """Whether i is the square root of -1: in seismology it is as often an angle."""
        return self.settled and not (self.has_angle_i or "i" in {*self.stated, *self.functions})

    @property
    def imaginary_unit(self) -> str:
        return "1j" if "I" in self.alone else "I"

    def value(self, name: str) -> tuple[str, str]:
        """What a name with no bracket after it stands for, and a sentence if that is a choice."""
        if name == "i" and self.is_imaginary_i:
            note = "Here i is the imaginary unit: for a variable, assume 'i real'."
            return self.imaginary_unit, note
        stem = name.rstrip("'")
        if not self.settled or stem not in self.functions or name in self.stated - {stem}:
            return name, ""
        if not self.functions[stem]:
            raise Refused(f"it is not clear what {stem} is a function of. Write its argument")
        call = f"{name}({', '.join(self.functions[stem])})"
        return call, f"Here {name} is read as {call}."

    def in_text(self, text: str) -> str:
        """A premise in the text form, with its names as the equations have them."""
        if is_kind(text):
            name, _, kind = text.strip().partition(" ")
            return f"{self.spelling(plain_name(name))} {kind}"

        def read(found: re.Match[str]) -> str:
            if not found[1]:
                return found[0]
            name = self.spelling(plain_name(found[1]))
            if found[2] or name in _RESERVED:
                return name
            if not self._is_product(name):
                return self.value(name)[0]
            product = "*".join(self.value(letter)[0] for letter in name)
            is_bound = text[: found.start()].rstrip().endswith(("/", "^"))
            return f"({product})" if is_bound else product

        def multiplied(found: re.Match[str]) -> str:
            term = re.split("[-+*=<>(]", text[: found.start()])[-1]
            return found[0] if "/" in term else "*"  # a/b c is refused later, with a hint.

        text = _GAP.sub(multiplied, text)
        return _WORD.sub(read, text)
