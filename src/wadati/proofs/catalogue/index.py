"""The library's own derivations, by name."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, as_completed
from difflib import get_close_matches
from importlib import import_module

from wadati.errors import InputError
from wadati.proofs.catalogue.registry import ENTRIES
from wadati.proofs.checker.time_limit import within
from wadati.proofs.derivation import Derivation

_MOST_WORKERS = 4
_SUBJECTS = "sp_times circles networks flattening mapped_speeds speed_laws herglotz_wiechert elasticity"

for _subject in _SUBJECTS.split():
    import_module(f"{__package__}.{_subject}")


def derivation_names() -> tuple[str, ...]:
    """The names that :func:`prove` takes, in the order of the papers."""
    return tuple(ENTRIES)


def _known(name: str) -> str:
    if not isinstance(name, str) or name not in ENTRIES:
        near = [known for known in ENTRIES if str(name).lower() in known]
        near = near or get_close_matches(str(name), ENTRIES) or list(ENTRIES)
        raise InputError(f"There is no derivation {name!r}. Choose from {', '.join(near)}.")
    return name


def prove(name: str, *, time_limit_s: float = 120.0) -> Derivation:
    """Derive one of the library's formulas from its premises, and measure the code against it.

    >>> distance = prove("sp-distance")
    >>> distance.status, distance["k"]
    ('proved', v_P*v_S/(v_P - v_S))
    """
    return within(time_limit_s, *ENTRIES[_known(name)])


def prove_all(
    names: Iterable[str] | None = None,
    *,
    time_limit_s: float = 120.0,
    progress: Callable[[Derivation], None] | None = None,
) -> list[Derivation]:
    """Prove the catalogue, or the named part of it, on several cores.

    The time limit is for each derivation. ``progress`` is called with each one as it is finished.
    """
    asked = ENTRIES if names is None else [names] if isinstance(names, str) else names
    chosen = [_known(name) for name in asked]
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    pool = ThreadPoolExecutor(min(cores or 1, _MOST_WORKERS))
    try:
        futures = [pool.submit(prove, name, time_limit_s=time_limit_s) for name in chosen]
        for future in as_completed(futures):
            if progress is not None:
                progress(future.result())
        return [future.result() for future in futures]
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
