"""The register of derivations."""

from collections.abc import Callable
from typing import TypeVar

from wadati.proofs.derivation import Derivation, Status

Job = TypeVar("Job", bound=Callable[..., object])

ENTRIES: dict[str, tuple[Callable[..., object], Derivation]] = {}


def entry(source: str, expected: Status = "proved") -> Callable[[Job], Job]:
    """Register a function. It is named after the function, and its docstring is the statement."""

    def register(job: Job) -> Job:
        title = job.__name__.replace("_", "-")
        statement = " ".join((job.__doc__ or "").split())
        ENTRIES[title] = job, Derivation(title, statement, source, expected=expected)
        return job

    return register
