"""The table of derivations, which the files of the subjects fill."""

from collections.abc import Callable

from wadati.proofs.checker.time_limit import ProofJob
from wadati.proofs.derivation import Derivation, Verdict

ENTRIES: dict[str, tuple[ProofJob, Derivation]] = {}
"""By name: the function that makes the steps, and the derivation before its first step."""


def entry(source: str, expected: Verdict = "proved") -> Callable[[ProofJob], ProofJob]:
    """Register a derivation. It is named after the function, whose docstring is its statement."""

    def register(job: ProofJob) -> ProofJob:
        name, statement = job.__name__.replace("_", "-"), " ".join((job.__doc__ or "").split())
        ENTRIES[name] = job, Derivation(name, statement, source, expected=expected)
        return job

    return register
