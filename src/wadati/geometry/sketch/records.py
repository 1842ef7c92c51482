"""One recorded operation of a sketch."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import TypeAlias

from wadati._core.types import Scalar
from wadati.geometry.formulas.failures import Failure
from wadati.geometry.formulas.forms import Form, Vector, combine
from wadati.geometry.formulas.registry import (
    Setting,
    has_many_solutions,
    rules_of,
    write_formula,
    wrong_arguments,
)
from wadati.geometry.formulas.terms import Term, settled
from wadati.geometry.shapes.performing import form_of
from wadati.geometry.shapes.points import Point

FREE_POINT, FREE_NUMBER = "free point", "free number"
_REMEMBERED_RECORDS = 512
"""Sketches with the same steps share their records, so a method writes its formulas only once."""


@dataclass(frozen=True)
class Reference:
    """An earlier record, by its place in the sketch."""

    index: int


Argument: TypeAlias = Reference | Point | Scalar | Setting


@dataclass(frozen=True, eq=False)
class Record:
    """An operation and what it was given. It holds no values, so moved sketches share it.

    A record is *live* if it has a ``form``: a formula in the free points and numbers, which runs on
    arrays and in a web page. Any other is computed from its arguments' shapes, one case at a time.
    """

    operation: str
    arguments: tuple[Argument, ...] = ()
    branch: int | None = None
    """Which solution it is, if the operation has several."""
    form: Form | Term | None = None
    failures: tuple[Failure, ...] = ()

    @property
    def is_free(self) -> bool:
        return self.operation in (FREE_POINT, FREE_NUMBER)

    @property
    def parents(self) -> list[int]:
        return [argument.index for argument in self.arguments if isinstance(argument, Reference)]


@cache
def free_record(index: int, operation: str) -> Record:
    """A free point or number. The key of each input is the record's place and the axis."""
    x, y = (Term("input", value=(index, axis)) for axis in (0, 1))
    return Record(operation, form=Vector((x, y)) if operation == FREE_POINT else x)


def live_records(
    earlier: Sequence[Record],
    operation: str,
    arguments: tuple[Argument, ...],
    branch: int | None = None,
) -> tuple[Record, ...] | None:
    """A record for each branch, or for the given one. None if the operation is not live here."""
    parents = tuple(earlier[a.index] for a in arguments if isinstance(a, Reference))
    return _live_records(operation, arguments, parents, branch)


@lru_cache(maxsize=_REMEMBERED_RECORDS)
def _live_records(
    operation: str, arguments: tuple[Argument, ...], parents: tuple[Record, ...], branch: int | None
) -> tuple[Record, ...] | None:
    unused = iter(parents)
    forms = [next(unused).form if isinstance(a, Reference) else form_of(a) for a in arguments]
    if (written := write_formula(operation, forms, branch)) is None:
        if all(rule.kind == "formula" for rule in rules_of(operation)) and None not in forms:
            raise wrong_arguments(operation, ", ".join(f.noun for f in forms if f is not None))
        return None
    numbered = branch is None and has_many_solutions(operation)
    return tuple(
        Record(
            operation, arguments, index if numbered else branch, combine(settled, form), failures
        )
        for index, (form, failures) in enumerate(written)
    )


def ancestry(records: Sequence[Record], indices: Iterable[int]) -> list[int]:
    """These records and all that they are built from, in the order of recording."""
    found, pending = set(), list(indices)
    while pending:
        if (index := pending.pop()) not in found:
            found.add(index)
            pending += records[index].parents
    return sorted(found)
