"""``wadati prove``: derive the library's formulas, or check a claim of your own."""

import sys
from collections import Counter
from enum import StrEnum
from itertools import count
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from wadati._core.text import encodable, printable_lines
from wadati.cli.output import print_records, progress, warn
from wadati.cli.streams import data_output
from wadati.errors import InputError

if TYPE_CHECKING:
    from wadati.proofs import Derivation


ProofFormat = StrEnum("ProofFormat", ["table", "json", "latex", "markdown"])


def command(
    name: Annotated[
        str | None, Argument(help="One derivation, shown step by step. By default, all.")
    ] = None,
    claim: Annotated[
        list[str] | None,
        Option(metavar="TEXT", help="Check your own: 'sqrt(x^2) = x'. May be repeated."),
    ] = None,
    assume: Annotated[
        list[str] | None, Option(metavar="TEXT", help="What each claim may assume: 'x > 0'.")
    ] = None,
    time_limit: Annotated[
        float | None,
        Option(
            metavar="SECONDS",
            help="Give up on one derivation after this long: 120, or 30 for a claim.",
        ),
    ] = None,
    form: Annotated[
        ProofFormat, Option("--format", help="How to print the results.")
    ] = ProofFormat.table,
) -> None:
    """Derive the library's formulas with sympy, and check the numeric code against them.

    Two formulas are refuted as transcribed. That is expected, and the exit status is still 0.
    """
    if (claim and name is not None) or (assume and not claim):
        raise InputError("Give either a NAME or --claim. --assume goes with --claim.")
    from wadati import proofs

    limit: dict[str, Any] = {} if time_limit is None else {"time_limit_s": time_limit}
    whole_catalogue = not claim and name is None
    if claim:
        found = [proofs.verify(text, assume=assume or (), **limit) for text in dict.fromkeys(claim)]
    else:
        found = _all(limit) if name is None else [proofs.prove(name, **limit)]

    if form == "json":
        print_records(map(_record, found), form)
    elif form == "table" and whole_catalogue:
        rows = [{"name": d.name, "status": d.status, "statement": d.statement} for d in found]
        print_records(rows, form)
    elif form == "table":
        print(printable_lines(proofs.render(found, format="text")), end="")
    else:
        data_output().write(encodable(proofs.render(found, format=form)))
    if whole_catalogue:
        _sum_up(found)
    if not all(derivation.passed for derivation in found):
        raise Exit(1)


def _all(limit: dict[str, Any]) -> "list[Derivation]":
    from wadati.proofs import derivation_names, prove_all

    total, done = len(derivation_names()), count(1)
    with progress("Proving", total) as advance:

        def tell(derivation: "Derivation") -> None:
            advance(1)
            if not sys.stderr.isatty():
                warn(f"{derivation.name} {derivation.status}", prefix=f"{next(done)}/{total}")

        return prove_all(progress=tell, **limit)


def _sum_up(found: "list[Derivation]") -> None:
    states = Counter(derivation.status for derivation in found)
    expected = sum(d.status == "refuted" and d.passed for d in found)
    checks = [check for derivation in found for check in derivation.kernel_checks]
    worst = max((check.error for check in checks), default=0)
    print(
        f"{states['proved']} proved, {states['refuted']} refuted ({expected} as expected), "
        f"{states['undecided']} undecided. {sum(check.agrees for check in checks)} of "
        f"{len(checks)} checks of the numeric code agree; the worst relative error is {worst:.0e}.",
        file=sys.stderr,
    )
    for derivation in found:
        if not derivation.passed:
            wrong = [f"{c.kernel} differs." for c in derivation.kernel_checks if not c.agrees]
            reason = " ".join([derivation.message, *wrong]).strip()
            warn(f"{derivation.name} is {derivation.status}. {reason}", prefix="failed")


def _record(derivation: "Derivation") -> dict[str, Any]:
    values = derivation.counterexample
    return {
        "name": derivation.name,
        "status": derivation.status,
        "statement": derivation.statement,
        "source": derivation.source or None,
        "expected": derivation.expected,
        "passed": derivation.passed,
        "message": derivation.message,
        "results": list(map(str, derivation.results)),
        "counterexample": None if values is None else {k: str(v) for k, v in values.items()},
        "kernel_checks": [
            {"kernel": check.kernel, "error": check.error, "agrees": check.agrees}
            for check in derivation.kernel_checks
        ],
    }
