"""The library's own derivations, by name."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, as_completed
from difflib import get_close_matches
from importlib import import_module

from wadati.errors import InputError
from wadati.proofs.catalogue.registry import ENTRIES
from wadati.proofs.checker.time_limit import MOST_WORKERS, run_in_worker
from wadati.proofs.derivation import Derivation

# Importing a subject registers its derivations. This is the order in which they are shown.
_LOCATION = "sp_times", "circles", "networks", "p_times"
_MAPS = "flattening", "mapped_speeds"
_STRUCTURE = "speed_laws", "herglotz_wiechert", "elasticity"
for _subject in _LOCATION + _MAPS + _STRUCTURE:
    import_module(f"wadati.proofs.catalogue.{_subject}")


def derivation_names() -> tuple[str, ...]:
    """List the library's own derivations.

    Returns
    -------
    tuple of str
        The names that :func:`prove` takes, in the order of the papers.

    Examples
    --------
    >>> derivation_names()[:2]
    ('sp-distance', 'sp-hyperbola')
    """
    return tuple(ENTRIES)


def _check_name(name: str) -> str:
    if not isinstance(name, str) or name not in ENTRIES:
        near = [known for known in ENTRIES if str(name).lower() in known]
        near = near or get_close_matches(str(name), ENTRIES) or list(ENTRIES)
        raise InputError(f"There is no derivation {name!r}. Choose from {', '.join(near)}.")
    return name


def prove(name: str, *, time_limit_s: float = 120.0) -> Derivation:
    """Derive one of the library's formulas from its premises, and compare the code with it.

    Parameters
    ----------
    name : str
        One of :func:`derivation_names`.
    time_limit_s : float
        After this many seconds the derivation is stopped, and is undecided.

    Returns
    -------
    Derivation
        The steps, results and verdict, with a check of each numeric function that uses the formula.

    Raises
    ------
    InputError
        If there is no derivation of that name, when the message suggests others; or if the time
        limit is not a positive number.

    Examples
    --------
    >>> distance = prove("sp-distance")
    >>> distance.status, distance["k"]
    ('proved', v_P*v_S/(v_P - v_S))
    """
    return run_in_worker(time_limit_s, *ENTRIES[_check_name(name)])


def prove_all(
    names: Iterable[str] | None = None,
    *,
    time_limit_s: float = 120.0,
    progress: Callable[[Derivation], None] | None = None,
) -> list[Derivation]:
    """Prove the catalogue, or the named part of it, on several cores.

    Parameters
    ----------
    names : iterable of str, optional
        Some of :func:`derivation_names`. By default, all.
    time_limit_s : float
        The limit for each derivation, in seconds.
    progress : callable, optional
        Is called with each derivation as it is finished.

    Returns
    -------
    list of Derivation
        In the order of the names.

    Raises
    ------
    InputError
        If a name is unknown, or the time limit is not a positive number. Nothing has been proved
        by then.

    Examples
    --------
    >>> prove_all(["sp-distance", "lame-constants"])
    [<Derivation sp-distance: proved>, <Derivation lame-constants: proved>]
    """
    asked = ENTRIES if names is None else [names] if isinstance(names, str) else names
    chosen = [_check_name(name) for name in asked]
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    pool = ThreadPoolExecutor(min(cores or 1, MOST_WORKERS))
    try:
        futures = [pool.submit(prove, name, time_limit_s=time_limit_s) for name in chosen]
        for future in as_completed(futures):
            if progress is not None:
                progress(future.result())
        return [future.result() for future in futures]
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
