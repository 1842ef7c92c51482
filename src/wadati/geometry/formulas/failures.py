"""The cases in which a formula has no result."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from wadati._core.scalars import show
from wadati.errors import WadatiError
from wadati.geometry.formulas.calculator import Calculator
from wadati.geometry.formulas.terms import Term


class Failure(NamedTuple):
    """A condition under which there is no result, and the error that says so."""

    condition: Term
    error: type[WadatiError]
    message: str
    """Its blanks, such as ``{gap}``, are filled from ``blanks``."""
    blanks: dict[str, Term]


_GATHERED: ContextVar[list[Failure]] = ContextVar("failures")


def fail_if(condition: Term, error: type[WadatiError], message: str, **blanks: Term) -> None:
    """State that the formula being written has no result where the condition holds."""
    if not condition.is_literally(0):
        _GATHERED.get().append(Failure(condition, error, message, blanks))


@contextmanager
def gathering_failures() -> Iterator[list[Failure]]:
    """Gather what ``fail_if`` states within the block, and keep it from any outer block."""
    failures: list[Failure] = []
    token = _GATHERED.set(failures)
    try:
        yield failures
    finally:
        _GATHERED.reset(token)


@contextmanager
def only_if(condition: Term) -> Iterator[None]:
    """A part of a formula whose failures count only where the condition holds."""
    with gathering_failures() as failures:
        yield
    for failure in failures:
        fail_if(condition & failure.condition, failure.error, failure.message, **failure.blanks)


def first_error(failures: Iterable[Failure], number: Calculator) -> WadatiError | None:
    """The error of the first failure that applies."""
    for condition, error, message, blanks in failures:
        if number.holds(condition):
            return error(message.format(**{key: show(number(t), 4) for key, t in blanks.items()}))
    return None
