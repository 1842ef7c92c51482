"""The words for a non-degeneracy condition, from the step or the statement that needs it."""

from collections.abc import Iterator
from functools import cached_property

from wadati.errors import CoincidentError, CollinearError, ConcyclicError, ParallelError
from wadati.geometry.formulas.cycles import Cycle, Piece
from wadati.geometry.formulas.forms import Vector
from wadati.geometry.formulas.terms import ZERO, Term
from wadati.geometry.sketch.records import Reference
from wadati.proofs.theorems.names import argument_name, listed, name_of
from wadati.proofs.theorems.theorem import Requirement, Theorem, operands_of

TESTS = ("is_zero", "is_negative")


def _tests_in(condition: Term) -> Iterator[Term]:
    """The tests for zero and for a sign of which a condition is made."""
    if condition.operator in TESTS:
        yield condition
    elif condition.operator in ("where", "if_exact"):
        for operand in operands_of(condition):
            yield from _tests_in(operand)


def _straightens(test: Term, cycle: Cycle) -> bool:
    """Whether a cycle's bend is set to 0 where a test holds."""
    pending = [cycle.bend]
    while pending:
        if (part := pending.pop()).operator == "where" and part.operands[1] is ZERO:
            return test in _tests_in(part.operands[0])
        if part is cycle.bend or part.operator in ("if_exact", "subtract"):
            pending += operands_of(part)
    return False


class ConditionWording:
    def __init__(self, theorem: Theorem) -> None:
        self._theorem = theorem

    @cached_property
    def _requirements(self) -> dict[Term, Requirement]:
        """The failure that each test belongs to. One that is the test alone says it best."""
        found: dict[Term, Requirement] = {}
        for requirement in self._theorem.requirements:
            tests = list(_tests_in(requirement.failure.condition))
            for test in tests:
                if test not in found or test is tests[-1]:
                    found[test] = requirement
        return found

    @cached_property
    def _points(self) -> dict[tuple[Term, ...], int]:
        forms = {index: self._theorem.records[index].form for index in self._theorem.needed[::-1]}
        return {form.coordinates: i for i, form in forms.items() if isinstance(form, Vector)}

    def points_kept_apart(self, term: Term) -> frozenset[int]:
        """The places of two points, if a term is the square of the distance between them."""
        squares = term.operands if term.operator == "add" else ()
        gaps = [
            one.operands[0].operands
            for one in squares
            if one.operator == "multiply"
            and one.operands[0] is one.operands[1]
            and one.operands[0].operator == "subtract"
        ]
        ends = list(zip(*gaps, strict=True))
        is_pair = len(gaps) == 2 and all(end in self._points for end in ends)
        return frozenset(self._points[end] for end in ends if is_pair)

    def words_for_range(self, point: int) -> str:
        recording = self._theorem.recording
        track = name_of(recording, recording.records[point].parents[0])
        return f"{name_of(recording, point)} is within {track}"

    def words(self, term: Term, user: Term) -> str:
        """For the condition that a term is not 0, where the formula of ``user`` needs that."""
        theorem = self._theorem
        if pair := sorted(self.points_kept_apart(term)):
            return f"{listed([name_of(theorem.recording, index) for index in pair])} are different"
        for index, cycle in theorem.cycles():
            if term is cycle.bend or _straightens(user, cycle):
                return f"{name_of(theorem.recording, index)} is not a straight line"
        for statement, meaning in theorem.statements.items():
            if meaning.nonzero_words and term in (meaning.nonzero, *meaning.nonzero.operands[2:]):
                return statement.filled(meaning.nonzero_words)
        if (requirement := self._requirements.get(user)) is not None:
            return self._words_for_existence(requirement)
        if user not in theorem.owners:
            return "the statement is not in a limiting case"
        return f"{name_of(theorem.recording, theorem.owners[user])} is not in a limiting case"

    def _words_for_existence(self, requirement: Requirement) -> str:
        recording, records = self._theorem.recording, self._theorem.records
        error = requirement.failure.error
        if requirement.place is None:
            is_apart = (
                issubclass(error, CoincidentError) and "points" in requirement.failure.message
            )
            return (
                "the points that fix the statement's lines, circles and angles are different"
                if is_apart
                else "the statement's lines and circles are in general position"
            )
        record = records[requirement.place]
        arguments = record.arguments
        if (
            len(arguments) == 1
            and record.parents
            and records[record.parents[0]].operation == "triangle"
        ):
            arguments = records[record.parents[0]].arguments
        forms = {a: records[a.index].form for a in arguments if isinstance(a, Reference)}
        points = [argument_name(recording, a) for a in forms if isinstance(forms[a], Vector)]
        shapes = [argument_name(recording, a) for a in forms if isinstance(forms[a], Piece)]
        if issubclass(error, ConcyclicError):
            return f"{listed(points)} are not concyclic"
        if issubclass(error, CollinearError) and (len(points) >= 3 or len(shapes) == 3):
            subject = listed(points) if points else f"the centres of {listed(shapes)}"
            return f"{subject} are not collinear"
        if issubclass(error, CoincidentError) and len(points) == 2 and not shapes:
            return f"{listed(points)} are different"
        if record.operation == "quotient":
            return f"{argument_name(recording, arguments[1])} is not 0"
        if record.operation in ("intersect", "common_chord") and len(shapes) == 2:
            if issubclass(error, ParallelError):
                return f"{listed(shapes)} are not parallel"
            return f"{listed(shapes)} cross"
        return f"{name_of(recording, requirement.place)} exists"
