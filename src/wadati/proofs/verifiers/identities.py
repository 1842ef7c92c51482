"""Check a user's own identity, or a chain of them."""

import re
from dataclasses import replace
from typing import Any

import sympy

from wadati.errors import InputError
from wadati.proofs.checker.builder import Work
from wadati.proofs.checker.time_limit import within
from wadati.proofs.derivation import Derivation
from wadati.proofs.readers import statements as reading
from wadati.proofs.relations import Relation, excess

SAMPLES = 80
TIME_LIMIT_S = 30.0


def verify(
    claim: Any, other: Any = None, /, *, assume: Any = (), time_limit_s: float = TIME_LIMIT_S
) -> Derivation:
    """Prove or refute an equation or inequality, or say that it is undecided.

    Args:
        claim: Text, a sympy relation, or a list of them. Each link of a chain such as
            ``"a = b = c"`` is a step of its own. Names in text are real numbers.
        other: With it, ``claim`` and ``other`` are the two sides of an equation.
        assume: Relations such as ``"vp > vs > 0, k = vp*vs/(vp - vs)"``, and kinds such as
            ``"n integer"`` or ``"z complex"``.
        time_limit_s: After this long the work is stopped, and the claim is undecided.

    >>> verify("sqrt(x^2) = x", assume="x > 0").status
    'proved'
    >>> verify("sqrt(x^2) = x").counterexample["x"] < 0
    True
    """
    given = reading.assumptions(assume)
    if other is None:
        claims, sides = reading.statements(claim), []
        statement = "; ".join(map(str, claims))
    else:
        claims, sides = [], [reading.expression(claim), reading.expression(other)]
        statement = " = ".join(map(str, sides))
    if not claims and not sides:
        raise InputError("There is nothing to verify. Give an equation, as in 'x + x = 2*x'.")
    return within(time_limit_s, _verify, Derivation("identity", statement), claims, sides, given)


def _verify(work: Work, claims: list[Any], sides: list[Any], given: list[Any]) -> None:
    own = [item for item in (*claims, *sides) if not isinstance(item, str)]
    reader = reading.Reader("real", [*reading.claimed_constants(given), *given, *own])
    links = [link for claim in claims for link in reader.relations(claim)]
    links += [Relation(*map(reader.formula, sides))] if sides else []
    work.samples = SAMPLES
    work.assume(*reader.assumed(given))
    if kinds := [item.strip() for item in given if reading.is_kind(item)]:
        statement = f"{work.sheet.statement}, with {', '.join(kinds)}"
        work.sheet = replace(work.sheet, statement=statement)
    for link in links:
        work.holds("", link)
    bases = {str(power.base) for link in links for power in excess(link).atoms(sympy.Pow)}
    hints = ["Here e is a variable: for the exponential, write exp(x)."] * (
        "e" in bases and not work.sound
    )
    typed = " ".join(item for item in (*claims, *sides, *given) if isinstance(item, str))
    for name, meaning in (("E", "the base of natural logarithms"), ("I", "the imaginary unit")):
        if name not in reader.known and re.search(rf"\b{name}\b", typed):
            hints.append(f"Here {name} is {meaning}: for a variable, assume '{name} real'.")
    work.sheet = replace(work.sheet, message=" ".join([work.sheet.message, *hints]).strip())
