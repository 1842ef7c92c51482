"""Items, which stand for a sketch's shapes and numbers, and record what is done with them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, overload

from wadati._core.types import Scalar
from wadati.errors import InputError, NoCommonPointError
from wadati.geometry.formulas.polygon_crossings import listing_order
from wadati.geometry.formulas.registry import (
    has_many_solutions,
    member_names,
    rules_of,
    wrong_arguments,
)
from wadati.geometry.operations.intersections import Intersection, IntersectionKind, intersect
from wadati.geometry.shapes.base import Shape
from wadati.geometry.shapes.performing import Value, as_value, describe, distinct_solutions, form_of
from wadati.geometry.shapes.points import Point, point_in
from wadati.geometry.shapes.recording import Recordable, item_among
from wadati.geometry.sketch.recording import Recording
from wadati.geometry.sketch.records import Argument, Record, Reference

if TYPE_CHECKING:
    _StandIn = Any  # To a type checker, an item will do wherever a shape or a number is taken.
else:
    _StandIn = object

_NUMPY_OPERATIONS = {name: name for name in ["add", "subtract", "multiply", "negative"]} | {
    "divide": "quotient",
    "power": "raised",
    "absolute": "modulus",
    "sqrt": "sqrt",
    "sinh": "sinh",
    "exp": "exp",
    "log": "log",
}


def _operator(operation: str, *, swapped: bool = False) -> Callable[..., "Item"]:
    def apply(item: "Item", *others: object) -> "Item":
        result: Item = item._record(operation, (*others, item) if swapped else (item, *others))
        return result

    return apply


class Item(Recordable, _StandIn):
    """A shape or number of a :class:`Sketch`. It stands in for one in any function of geometry.

    It has its shape's properties and methods, such as ``centre``, ``x`` and ``distance``, and
    they give items too. Numbers have ``+ - * / **``, and points have vector arithmetic.
    """

    def __init__(self, recording: Recording, index: int) -> None:
        self._recording, self._index = recording, index

    @property
    def name(self) -> str:
        """Its name in the sketch, or an empty string."""
        return self._recording.presentation.name_of(self._index)

    @property
    def value(self) -> Shape | Scalar | None:
        """Its shape or number as the sketch now stands, or None if it does not exist."""
        return self._recording.value(self._index)

    @property
    def exists(self) -> bool:
        """Whether it has a value."""
        return self.value is not None

    @property
    def status(self) -> str:
        """``ok``, or the case that leaves it with no value, such as ``no-common-point``."""
        problem = None if self.exists else self._recording.problem(self._index)
        return "ok" if problem is None else problem.status

    @property
    def message(self) -> str:
        """Why it has no value, or an empty string."""
        recording = self._recording
        if self.exists or (problem := recording.problem(self._index)) is None:
            return ""
        cause = Item(recording, recording.records.index(problem.cause))
        given = ", ".join(
            Item(recording, a.index)._brief() if isinstance(a, Reference) else describe(a)
            for a in problem.cause.arguments
        )
        failure = f"{problem.cause.operation}({given}): {problem.error}"
        return failure if cause == self else f"It needs {cause._brief()}. {failure}"

    def _brief(self) -> str:
        if self.name:
            return self.name
        operation = self._recording.records[self._index].operation
        return f"an unnamed {operation}" if self.value is None else describe(self.value)

    def __repr__(self) -> str:
        shown = self.status if self.value is None else describe(self.value)
        return f"<Item {self.name}: {shown}>" if self.name else f"<Item: {shown}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Item) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(self._index)

    def _record(self, operation: str, arguments: tuple[object, ...]) -> Any:
        return record(self._recording, operation, arguments)

    def __getattr__(self, name: str) -> Any:
        if name == "foot":  # The function takes the point first.
            return lambda point: self._record("foot", (point, self))
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in member_names():
            known = ", ".join([*self._members(), "value"])
            raise AttributeError(f"This item has no attribute {name!r}. It has {known}.")
        if any(len(rule.parameters) == 1 for rule in rules_of(name)):
            return self._record(name, (self,))
        return partial(_operator(name), self)

    def _members(self) -> list[str]:
        """Those properties and methods of shapes that this item has."""
        form, value = self._recording.records[self._index].form, self.value
        if form is None and isinstance(value, Shape):
            form = value._form()

        def has(name: str) -> bool:
            kinds = tuple(rule.parameters[0].annotation for rule in rules_of(name))
            return isinstance(form, kinds) or isinstance(value, kinds)

        return sorted(filter(has, member_names()))

    def __dir__(self) -> list[str]:
        return [name for name in super().__dir__() if not name.startswith("_")]

    def __iter__(self) -> Iterator["Item"]:
        return iter((self.x, self.y))

    def __float__(self) -> float:
        raise TypeError(f"{self!r} changes as its sketch moves. For its number now, use .value.")

    def _sympy_(self) -> None:
        """Told that this is no expression, sympy leaves ``sqrt(2) * item`` to the item."""
        from sympy import SympifyError

        raise SympifyError(self)

    def __array_ufunc__(
        self, ufunc: Any, method: str, *arguments: object, **options: object
    ) -> Any:
        if method != "__call__" or options or ufunc.__name__ not in _NUMPY_OPERATIONS:
            return NotImplemented
        return self._record(_NUMPY_OPERATIONS[ufunc.__name__], arguments)

    def __pow__(self, exponent: object) -> "Item":
        is_root = isinstance(exponent, float) and exponent == 0.5
        return _operator("sqrt")(self) if is_root else _operator("raised")(self, exponent)

    __add__, __radd__ = _operator("add"), _operator("add", swapped=True)
    __sub__, __rsub__ = _operator("subtract"), _operator("subtract", swapped=True)
    __mul__, __rmul__ = _operator("multiply"), _operator("multiply", swapped=True)
    __truediv__, __rtruediv__ = _operator("quotient"), _operator("quotient", swapped=True)
    __neg__, __abs__ = _operator("negative"), _operator("modulus")
    __rpow__ = _operator("raised", swapped=True)


def place_of(item: Item) -> tuple[Recording, int]:
    """The recording that holds an item, and its place there."""
    return item._recording, item._index


def as_argument(recording: Recording, given: Any) -> Argument:
    """An item as a reference. A fixed shape is recorded too, so that it is drawn and stored."""
    if isinstance(given, Item):
        if given._recording is not recording:
            raise InputError(
                f"{given!r} belongs to another sketch, and a moved sketch is another. Take each "
                "item from one sketch, as in sketch['A']."
            )
        return Reference(given._index)
    if isinstance(given, tuple | list) and item_among(given) is not None:
        return Reference(record(recording, "point", tuple(given))._index)
    if isinstance(given, Solutions | RecordedIntersection):
        raise InputError("This is a sequence of solutions. Choose one, as in .points[0] or [0].")
    value = as_value(given)
    if isinstance(value, Point):
        return point_in(2, value, "A sketch's point")
    if isinstance(value, Shape):
        return Reference(record(recording, *value._definition())._index)
    return value


def record(recording: Recording, operation: str, given: tuple[object, ...]) -> Any:
    """Record an operation, and give its item or its solutions."""
    with recording.all_or_nothing():
        arguments = tuple(as_argument(recording, argument) for argument in given)
        if operation == "point_on" and not isinstance(arguments[1], Reference | Point):
            arguments = arguments[0], Reference(recording.add_free(arguments[1]))
        if has_many_solutions(operation):
            solutions = Solutions(recording, operation, arguments)
            return RecordedIntersection(solutions) if operation == "intersect" else solutions
        index = recording.add(operation, arguments)
        if recording.records[index].form is None:
            _require_a_rule(recording, recording.records[index])
        return Item(recording, index)


def _require_a_rule(recording: Recording, step: Record) -> None:
    """Refuse arguments that plain shapes would be refused for, without computing the step."""
    if any(recording.value(parent) is None for parent in step.parents):
        return
    values = list(map(recording.value_of, step.arguments))
    forms = list(map(form_of, values))
    rules = rules_of(step.operation)
    if not any(rule.takes(forms if rule.kind == "formula" else values) for rule in rules):
        raise wrong_arguments(step.operation, ", ".join(map(describe, values)))


class Solutions(Sequence[Item]):
    """The solutions of an operation on items. Each becomes a step when it is taken.

    Its length counts the different solutions that exist now. Those that may come to exist as the
    sketch moves can be taken too, by the indices that follow.
    """

    def __init__(
        self, recording: Recording, operation: str, arguments: tuple[Argument, ...]
    ) -> None:
        self.recording, self.operation, self.arguments = recording, operation, arguments
        self.branches = recording.solutions(operation, arguments)
        if operation == "intersect" and self.branches and self.branches[0].form is not None:
            self._order_as_for_plain_shapes()

    def _order_as_for_plain_shapes(self) -> None:
        recording, places = self.recording, self.branches[0].parents
        if len(places) == 2 and not any(map(recording.problem, places)):
            first, second = (recording.records[place].form for place in places)
            order = listing_order(first, second, len(self.branches), recording.number)
            self.branches = [self.branches[branch] for branch in order]

    @cached_property
    def _existing(self) -> list[Record]:
        if len(self.branches) == 1:  # This spares exact arithmetic the shape.
            return [] if self.recording.problem(self.branches[0]) else self.branches
        values = [self.recording.value(branch) for branch in self.branches]
        return [self.branches[index] for index in distinct_solutions(values)]

    def __len__(self) -> int:
        return len(self._existing)

    def __iter__(self) -> Iterator[Item]:
        return (self[index] for index in range(len(self)))

    @overload
    def __getitem__(self, index: int) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> list[Item]: ...
    def __getitem__(self, index: int | slice) -> Item | list[Item]:
        if isinstance(index, slice):
            return [self[one] for one in range(len(self))[index]]
        latent = [branch for branch in self.branches if branch not in self._existing]
        listed = self._existing if index < 0 else self._existing + latent
        if not -len(listed) <= index < len(listed):
            raise _NoSuchSolution(
                f"{self.operation} has {len(self)} solution(s) here, so none has the index {index}."
            )
        return Item(self.recording, self.recording.append(listed[index]))

    def __repr__(self) -> str:
        values: list[Value | None] = [self.recording.value(branch) for branch in self._existing]
        return f"<Solutions of {self.operation}: {values}>"


class _NoSuchSolution(NoCommonPointError, IndexError):
    """An index past the end. It is an ``IndexError`` too, as for any sequence."""


@dataclass(frozen=True)
class RecordedIntersection:
    """What ``intersect`` gives for items. Its ``kind`` and ``gap`` are as the sketch now stands."""

    points: Solutions

    def _now(self) -> Intersection:
        shapes: list[Any] = [self.points.recording.value_of(a) for a in self.points.arguments]
        return intersect(*shapes)

    @property
    def kind(self) -> IntersectionKind:
        return self._now().kind

    @property
    def gap(self) -> Scalar:
        return self._now().gap
