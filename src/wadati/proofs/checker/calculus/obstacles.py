"""What can stop calculus short of a value."""

import re

from sympy import Expr


class Undecided(Exception):
    """The claim cannot be decided. The message says why, for the user."""

    def __init__(self, message: str) -> None:
        # sympy prints a bound variable x as _x.
        super().__init__(re.sub(r"(?<!\w)_(?=\w)", "", message))


class NeedsCases(Undecided):
    """The answer depends on whether a value is 0 or, if ``signed``, on its sign."""

    def __init__(self, value: Expr, signed: bool = True) -> None:
        question = f"the sign of {value}" if signed else f"whether {value} is 0"
        super().__init__(f"The result depends on {question}. Add an assumption that settles it.")
        self.value, self.signed = value, signed
