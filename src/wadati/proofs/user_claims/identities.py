"""Check a user's own identity, or a chain of them."""

import re

import sympy
from sympy import Expr

from wadati.errors import InputError
from wadati.proofs.checker.builder import ProofBuilder
from wadati.proofs.checker.time_limit import TIME_LIMIT_S, run_in_worker
from wadati.proofs.derivation import Derivation
from wadati.proofs.readers import statements
from wadati.proofs.readers.statements import RelationLike, RelationsLike, StatementReader
from wadati.proofs.relations import Relation, difference

_SAMPLES = 80
"""A user's claim may well be false, so it is tried at many more points than a catalogue's step."""
_CONSTANTS = {"E": "the base of natural logarithms", "I": "the imaginary unit"}


def verify(
    claim: RelationsLike | Expr | float,
    other: str | Expr | float | None = None,
    /,
    *,
    assume: RelationsLike = (),
    time_limit_s: float = TIME_LIMIT_S,
) -> Derivation:
    """Prove or refute an equation or inequality, or say that it is undecided.

    Parameters
    ----------
    claim : str, sympy relation, Relation, or a list of them
        What to check. Each link of a chain such as ``"a = b = c"`` is a step of its own. Names in
        text are real numbers.
    other : str, sympy.Expr or number, optional
        With it, ``claim`` and ``other`` are the two sides of an equation.
    assume : str, sympy relation, Relation, or a list of them
        Relations such as ``"vp > vs > 0, k = vp*vs/(vp - vs)"``, and kinds such as ``"n integer"``
        or ``"z complex"``.
    time_limit_s : float
        After this many seconds the proof is stopped, and the claim is undecided.

    Returns
    -------
    Derivation
        The verdict on each link, and a counterexample if one is refuted.

    Raises
    ------
    InputError
        If a claim or an assumption cannot be read, or the time limit is not a positive number.

    Examples
    --------
    >>> verify("sqrt(x^2) = x", assume="x > 0").status
    'proved'
    >>> verify("sqrt(x^2) = x").counterexample["x"] < 0
    True
    """
    given = statements.assumptions(assume)
    claims = statements.flatten(claim) if other is None else []
    sides = [] if other is None else [statements.expression(side) for side in (claim, other)]
    if not claims and not sides:
        raise InputError("There is nothing to verify. Give an equation, as in 'x + x = 2*x'.")
    heading = Derivation("identity", "; ".join(map(str, claims)) + " = ".join(map(str, sides)))
    return run_in_worker(time_limit_s, _verify, heading, claims, sides, given)


def _verify(
    proof: ProofBuilder,
    claims: list[RelationLike],
    sides: list[str | Expr],
    given: list[RelationLike],
) -> None:
    own = [item for item in (*claims, *sides) if not isinstance(item, str)]
    reader = StatementReader("real", [*statements.shadowed_constants(given), *given, *own])
    links = [link for claim in claims for link in reader.relations(claim)]
    links += [Relation(*map(reader.formula, sides))] if sides else []
    proof.samples = _SAMPLES
    proof.assume(*reader.assumed(given))
    if kinds := [str(item).strip() for item in given if statements.is_kind(item)]:
        proof.update(statement=f"{proof.derivation.statement}, with {', '.join(kinds)}")
    for link in links:
        proof.state("", link)
    notes = [proof.derivation.message]
    bases = {str(power.base) for link in links for power in difference(link).atoms(sympy.Pow)}
    if "e" in bases and not proof.all_proved:
        notes.append("Here e is a variable: for the exponential, write exp(x).")
    typed = " ".join(item for item in (*claims, *sides, *given) if isinstance(item, str))
    for name, meaning in _CONSTANTS.items():
        if name not in reader.known and re.search(rf"\b{name}\b", typed):
            notes.append(f"Here {name} is {meaning}: for a variable, assume '{name} real'.")
    proof.update(message=" ".join(notes).strip())
