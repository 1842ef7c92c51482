"""Carry out an operation on shapes, or record it if it is given a sketch's items."""

from collections.abc import Sequence
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from wadati._core.checks import scalar
from wadati._core.scalars import is_exact, show
from wadati._core.types import Scalar
from wadati.errors import InputError, NoCommonPointError, ParallelError, WadatiError
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.failures import first_error
from wadati.geometry.formulas.forms import Form
from wadati.geometry.formulas.registry import (
    NotApplicable,
    Setting,
    has_many_solutions,
    rules_of,
    write_formula,
    wrong_arguments,
)
from wadati.geometry.formulas.terms import Term, as_term
from wadati.geometry.shapes.base import Shape, holds_exact, shape_of
from wadati.geometry.shapes.points import as_point
from wadati.geometry.shapes.recording import item_among

Value: TypeAlias = Shape | Scalar
"""What an operation gives."""
Outcome: TypeAlias = Value | WadatiError
"""One branch's result, or the reason why it has none."""


def as_value(given: Any) -> Value | Setting:
    """Read an argument: a shape, a number, or anything that stands for a point."""
    if isinstance(given, Shape | Setting):
        return given
    if isinstance(given, tuple):  # The usual case, which the tests for a number would slow.
        return as_point(given)
    if isinstance(given, Real) or (is_exact(given) and not hasattr(given, "__len__")):
        return scalar(given, "A number")
    return as_point(given)


def form_of(value: Value | Setting) -> Form | Term | Setting | None:
    """The value as formulas take it. None for a shape that they do not take."""
    if isinstance(value, Shape):
        return value._form()
    return value if isinstance(value, Setting) else as_term(value)


def describe(value: Value | Setting) -> str:
    return repr(value)[:200] if isinstance(value, Shape | Setting) else show(value)


def outcomes(
    name: str, values: Sequence[Value | Setting], branch: int | None = None
) -> list[Outcome]:
    """The outcome of each branch, or of only the given one if there is such a branch."""
    if (written := write_formula(name, [form_of(value) for value in values], branch)) is not None:
        number = Calculator({}, exact=holds_exact(values))
        return [first_error(failures, number) or shape_of(f, number) for f, failures in written]
    for rule in rules_of(name, "numerical"):
        if rule.takes(values):
            try:
                found = rule.function(*values)
            except NotApplicable:
                continue
            except WadatiError as error:
                return [error]
            listed = [found] if rule.branches is None else list(found)
            return listed if branch is None else listed[branch : branch + 1]
    raise wrong_arguments(name, ", ".join(map(describe, values)))


def distinct_solutions(found: Sequence[Outcome | None]) -> list[int]:
    """The branches that exist, less those that repeat an earlier one."""
    kept: dict[int, Shape] = {}
    for branch, outcome in enumerate(found):
        if isinstance(outcome, Shape) and not any(map(outcome._is_same, kept.values())):
            kept[branch] = outcome
    return list(kept)


def _values_for(name: str, arguments: Sequence[object]) -> list[Value | Setting]:
    """What is neither a number nor a point may have been meant as either, or as a shape."""
    values = []
    for given in arguments:
        try:
            values.append(as_value(given))
        except InputError:
            if isinstance(given, tuple | list | np.ndarray | Real) or is_exact(given):
                raise
            raise wrong_arguments(name, ", ".join(f"{a!r:.200}" for a in arguments)) from None
    return values


def perform(name: str, *arguments: object) -> Any:
    """An operation's result, or a tuple of all its solutions. For items, the recorded items.

    A branch that is merely absent is left out. Any other failure is raised.
    """
    if (item := item_among(arguments)) is not None:
        return item._record(name, arguments)
    values = _values_for(name, arguments)
    found, many = outcomes(name, values), has_many_solutions(name)
    for outcome in found:
        is_absent = many and isinstance(outcome, NoCommonPointError | ParallelError)
        if isinstance(outcome, WadatiError) and not is_absent:
            raise type(outcome)(f"{name}({', '.join(map(describe, values))}): {outcome}")
    return tuple(found[branch] for branch in distinct_solutions(found)) if many else found[0]
