"""A sketch's live records as one program, with a status for each."""

from wadati import errors
from wadati.geometry.formulas.forms import terms_of
from wadati.geometry.formulas.program import Program
from wadati.geometry.formulas.terms import ZERO, Term, where
from wadati.geometry.sketch.recording import Recording, status_of
from wadati.geometry.sketch.records import ancestry

STATUSES = (
    "ok",
    *dict.fromkeys(
        status_of(error)
        for error in map(vars(errors).__getitem__, errors.__all__)
        if issubclass(error, errors.GeometryError)
    ),
)
"""A program gives each status as its place here."""


class CompiledSketch:
    """Adds records to a program as they are asked for."""

    def __init__(self, recording: Recording) -> None:
        self.records, self.program = recording.records, Program()
        self._statuses: dict[int, Term] = {}

    def status(self, index: int) -> Term:
        """A live record's status: that of its first failed argument, or else its own."""
        for earlier in [] if index in self._statuses else ancestry(self.records, [index]):
            if earlier not in self._statuses:
                self._statuses[earlier] = self._status_term(earlier)
        return self._statuses[index]

    def _status_term(self, index: int) -> Term:
        record = self.records[index]
        # Only a finite number gives 0 here; the others give NaN, which is at most nothing.
        overflow = sum((Term("subtract", term, term) for term in terms_of(record.form)), ZERO)
        code = STATUSES.index(errors.GeometryError.status)
        status = where(Term("at_most", overflow, ZERO), 0, code)
        for failure in reversed(record.failures):
            status = where(failure.condition, STATUSES.index(status_of(failure.error)), status)
        for parent in reversed(record.parents):
            status = where(self._statuses[parent], self._statuses[parent], status)
        return status
