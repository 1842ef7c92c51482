"""A sketch's records, the values of its free items, and what follows from them."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from copy import deepcopy
from typing import Any, NamedTuple

from wadati._core.scalars import as_exact
from wadati._core.types import Scalar
from wadati.errors import GeometryError, InputError, NoCommonPointError, WadatiError
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.failures import first_error
from wadati.geometry.formulas.forms import terms_of
from wadati.geometry.formulas.registry import Setting, has_many_solutions, rules_of
from wadati.geometry.shapes.base import holds_exact, shape_of
from wadati.geometry.shapes.performing import Outcome, Value, outcomes
from wadati.geometry.shapes.points import Point
from wadati.geometry.sketch.presentation import Presentation
from wadati.geometry.sketch.records import (
    FREE_NUMBER,
    FREE_POINT,
    Argument,
    Record,
    Reference,
    ancestry,
    free_record,
    live_records,
)


class Absence(NamedTuple):
    """Why a record has no value: the first record on the way to it that failed, and how."""

    cause: Record
    error: WadatiError

    @property
    def status(self) -> str:
        return status_of(type(self.error))


def status_of(error: type[WadatiError]) -> str:
    return error.status if issubclass(error, GeometryError) else GeometryError.status


def exactly(value: Point | Scalar) -> Point | Scalar:
    return Point(*map(as_exact, value)) if isinstance(value, Point) else as_exact(value)


class Recording:
    """The inside of a sketch, for the code that renders and stores one.

    Values are computed when they are asked for. One exact number anywhere makes all of them exact.
    """

    def __init__(self) -> None:
        self.records: list[Record] = []
        self.inputs: dict[int, Point | Scalar] = {}
        self.presentation = Presentation()
        self._place_of: dict[object, int] = {}
        self._start_afresh(exact=False)

    def _start_afresh(self, *, exact: bool) -> None:
        self.number = Calculator({}, exact=exact)
        self._problems: dict[Record, Absence | None] = {}
        self._values: dict[Record, Value] = {}
        for index, value in self.inputs.items():
            self._supply(index, value)

    def _supply(self, index: int, value: Point | Scalar) -> None:
        for axis, number in enumerate(value if isinstance(value, Point) else [value]):
            self.number.inputs[index, axis] = number

    def notice_exact(self, value: object) -> None:
        """Turn exact, if there is an exact number in a value that is about to be used."""
        if not self.number.exact and holds_exact(value):
            self._start_afresh(exact=True)

    @contextmanager
    def all_or_nothing(self) -> Iterator[None]:
        """A block whose records are taken back if it fails. No item of them may outlive it."""
        count, exact = len(self.records), self.number.exact
        try:
            yield
        except Exception:
            if (len(self.records), self.number.exact) != (count, exact):
                del self.records[count:]
                self.inputs = {i: value for i, value in self.inputs.items() if i < count}
                self._place_of = {key: i for key, i in self._place_of.items() if i < count}
                self._start_afresh(exact=exact)
            raise

    def add_free(self, value: Point | Scalar) -> int:
        """Add a free point or number, and give its place."""
        index = len(self.records)
        self.notice_exact(value)
        self.records.append(
            free_record(index, FREE_POINT if isinstance(value, Point) else FREE_NUMBER)
        )
        self.inputs[index] = value
        self._supply(index, value)
        return index

    def add(
        self, operation: str, arguments: tuple[Argument, ...], branch: int | None = None
    ) -> int:
        """Add an operation and give its place. One that is there already is not added again."""
        if (key := (operation, arguments, branch)) in self._place_of:
            return self._place_of[key]
        if has_many_solutions(operation) != (branch is not None):
            how_many = "several solutions" if branch is None else "only one solution"
            raise InputError(f"{operation} has {how_many}, but its branch is {branch}.")
        self.notice_exact(arguments)
        found = live_records(self.records, operation, arguments, branch)
        if found == ():
            raise InputError(f"{operation} has no solution number {branch} for such arguments.")
        return self.append(found[0] if found else Record(operation, arguments, branch))

    def append(self, record: Record) -> int:
        key = record.operation, record.arguments, record.branch
        if key not in self._place_of:
            self._place_of[key] = len(self.records)
            self.records.append(record)
        return self._place_of[key]

    def solutions(self, operation: str, arguments: tuple[Argument, ...]) -> list[Record]:
        """A record for each branch of an operation. None of them is added yet."""
        self.notice_exact(arguments)
        if (found := live_records(self.records, operation, arguments)) is not None:
            return list(found)
        if any(self.problem(a.index) for a in arguments if isinstance(a, Reference)):
            return []
        results = outcomes(operation, [self.value_of(argument) for argument in arguments])
        records = [Record(operation, arguments, branch) for branch in range(len(results))]
        for record, result in zip(records, results, strict=True):
            self._problems[record] = self._keep(record, result)
        return records

    def mover_of(self, index: int) -> int:
        """The free record that moves an item: itself, or the position of a point on a shape."""
        record, names = self.records[index], self.presentation.names
        mover = record.arguments[1] if record.operation == "point_on" else Reference(index)
        if isinstance(mover, Reference) and self.records[mover.index].is_free:
            return mover.index
        free = [name for name, named in names.items() if self.records[named].is_free]
        raise InputError(
            f"{self.presentation.name_of(index) or 'This item'} is constructed from others, so it "
            f"cannot be moved by itself. The free items are {', '.join(free) or 'none'}."
        )

    def moved(self, inputs: Mapping[int, Point | Scalar]) -> "Recording":
        """A copy in which these free items have other values."""
        other = Recording()
        other.records, other._place_of = list(self.records), dict(self._place_of)
        other.inputs, other.presentation = self.inputs | dict(inputs), deepcopy(self.presentation)
        given = [*other.inputs.values(), *(record.arguments for record in self.records)]
        other._start_afresh(exact=holds_exact(given))
        return other

    def problem(self, which: int | Record) -> Absence | None:
        """Why a record has no value; None if it has one."""
        record = self.records[which] if isinstance(which, int) else which
        if record not in self._problems:
            pending = [i for i in record.parents if self.records[i] not in self._problems]
            for earlier in [*(self.records[i] for i in ancestry(self.records, pending)), record]:
                if earlier not in self._problems:
                    self._problems[earlier] = self._find_problem(earlier)
        return self._problems[record]

    def _find_problem(self, record: Record) -> Absence | None:
        try:
            if record.form is None and (rules := rules_of(record.operation, "on sketch")):
                return self._keep(record, rules[0].function(self, *record.arguments))
            for parent in record.parents:
                if inherited := self._problems[self.records[parent]]:
                    return inherited
            if record.form is None:
                return self._keep(record, self._computed(record))
            if failure := first_error(record.failures, self.number):
                return Absence(record, failure)
            if not self.number.are_finite(terms_of(record.form)):
                return Absence(record, GeometryError("Its numbers are too large for floats."))
        except WadatiError as error:
            return Absence(record, error)
        return None

    def _computed(self, record: Record) -> Outcome:
        """The outcome of a record that is not live."""
        values = [self.value_of(argument) for argument in record.arguments]
        found = outcomes(record.operation, values, record.branch)
        return found[0] if found else NoCommonPointError("There are fewer solutions now.")

    def _keep(self, record: Record, outcome: Outcome) -> Absence | None:
        if isinstance(outcome, WadatiError):
            return Absence(record, outcome)
        self._values[record] = outcome
        return None

    def value(self, which: int | Record) -> Value | None:
        """A record's shape or number; None if it has a problem."""
        record = self.records[which] if isinstance(which, int) else which
        if self.problem(record):
            return None
        if record not in self._values and record.form is not None:
            try:
                self._values[record] = shape_of(record.form, self.number)
            except WadatiError as error:
                self._problems[record] = Absence(record, error)
        return self._values.get(record)

    def value_of(self, argument: Argument) -> Value | Setting:
        """The shape or number of an argument, which must have one."""
        if not isinstance(argument, Reference):
            is_fixed_number = self.number.exact and not isinstance(argument, Setting)
            return exactly(argument) if is_fixed_number else argument
        if (value := self.value(argument.index)) is None:
            problem = self.problem(argument.index)
            assert problem is not None
            raise problem.error
        return value

    def __getstate__(self) -> dict[str, Any]:
        """Without the formulas, which are too deep to pickle and are quickly written again."""
        steps = [(record.operation, record.arguments, record.branch) for record in self.records]
        return {"steps": steps, "inputs": self.inputs, "presentation": self.presentation}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Recording.__init__(self)
        for index, step in enumerate(state["steps"]):
            if index in state["inputs"]:
                self.add_free(state["inputs"][index])
            else:
                self.add(*step)
        self.presentation = state["presentation"]
