"""How large a stored sketch may be. The limits keep reading to seconds, whatever a file holds."""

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
MOST_WORK = 1_000_000
"""In operations of arithmetic, each of which takes a few microseconds to write down."""

_NUMERICAL_STEP = 2_000
"""The work of a step that has no formula, and is solved or sampled."""
_FORMULA, _CHARACTER = 500, 100
"""The work of parsing and factoring an exact number, and of each of its characters."""

SPLIT = "Split the construction into smaller sketches."


class Work:
    """Counts what a file asks for, and refuses it once that is too much."""

    def __init__(self) -> None:
        self.total = 0
        self._counted: set[Term] = set()

    def add(self, amount: int, field: Field) -> None:
        self.total += amount
        if self.total > MOST_WORK:
            raise field.error(
                f"By here the sketch needs more work than the limit of {MOST_WORK:,} operations.",
                SPLIT,
            )

    def add_formula(self, text: str, field: Field) -> None:
        self.add(_FORMULA + _CHARACTER * len(text), field)

    def add_step(self, record: Record, field: Field) -> None:
        before = len(self._counted)
        pending = [*terms_of(record.form), *(failure.condition for failure in record.failures)]
        while pending:
            if (term := pending.pop()) not in self._counted:
                self._counted.add(term)
                pending += term.operands
        self.add(_NUMERICAL_STEP if record.form is None else len(self._counted) - before, field)
