"""How large a stored sketch may be. The limits keep reading to seconds, whatever a file holds."""

import math

from wadati._core.types import Expr
from wadati.geometry.formulas.forms import terms_of
from wadati.geometry.formulas.terms import Term
from wadati.geometry.sketch.records import Record
from wadati.io.sketches.fields import Field

MOST_BYTES = 4_000_000
MOST_STEPS = 10_000
MOST_ARGUMENTS = 1_000
"""Of one step, such as the vertices of a polygon."""
DEEPEST_SETTING = 32
"""Lists within lists."""
MOST_WORK = 500_000
"""In operations of arithmetic, each of which takes a few microseconds to write down."""

_OBJECT, _NUMBER_OR_TEXT = 8, 1
"""The work of checking each part of the JSON."""
_NUMERICAL_STEP, _TRACE = 500, 5_000
"""The work of a step that has no formula. It is not done until the step's value is wanted."""
_FORMULA, _CHARACTER, _EXPANDED_TERM = 400, 40, 200
"""The work of parsing an exact number, and of putting it in lowest terms."""
_FORMULA_MAP, _FORMULA_STAGES = 8_000, (("formula",), ("inverse formula",))

SPLIT = "Split the construction into smaller sketches."


class Work:
    """Counts what a file asks for, and refuses it once that is too much."""

    def __init__(self) -> None:
        self.total = 0
        self._counted: set[Term] = set()
        self._compiled: set[object] = set()

    def add(self, amount: int, field: Field) -> None:
        self.total += amount
        if self.total > MOST_WORK:
            raise field.error(
                f"The sketch is too large: it passes the limit of {MOST_WORK:,} operations here.",
                SPLIT,
            )

    def add_formula(self, text: str, field: Field) -> None:
        self.add(_FORMULA + _CHARACTER * len(text), field)

    def add_json(self, document: Field) -> None:
        pending = [document.value]
        while pending:
            if isinstance(value := pending.pop(), dict | list):
                self.add(_OBJECT + _NUMBER_OR_TEXT * len(value), document)
                pending += value.values() if isinstance(value, dict) else value

    def add_expansion(self, number: Expr, field: Field) -> None:
        """Sums of roots are multiplied out when they are put in lowest terms."""
        from wadati._symbolic.sampling import parts

        terms: dict[Expr, int] = {}
        for part in parts(number):
            counts = [terms[inner] for inner in part.args]
            count = sum(counts) if part.is_Add else math.prod(counts) if part.is_Mul else 1
            if part.is_Pow and part.exp.is_Rational and part.base.is_number:
                count = math.comb(int(abs(part.exp)) + counts[0] - 1, counts[0] - 1)
            terms[part] = min(count, MOST_WORK)
        self.add(_EXPANDED_TERM * (max(terms.values()) - 1), field)

    def add_setting(self, value: object, field: Field) -> None:
        """A map that is given by a formula is compiled, once for all the steps that use it."""
        for stage in value if isinstance(value, tuple) else ():
            is_formula = isinstance(stage, tuple) and stage[:1] in _FORMULA_STAGES
            if is_formula and stage not in self._compiled:
                self._compiled.add(stage)
                self.add(_FORMULA_MAP + _CHARACTER * len(str(stage)), field)

    def add_step(self, record: Record, field: Field) -> None:
        if record.form is None:
            self.add(_TRACE if record.operation == "trace" else _NUMERICAL_STEP, field)
        before = len(self._counted)
        pending = [*terms_of(record.form), *(failure.condition for failure in record.failures)]
        while pending:
            if (term := pending.pop()) not in self._counted:
                self._counted.add(term)
                pending += term.operands
        self.add(len(self._counted) - before, field)
