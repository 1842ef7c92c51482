from types import SimpleNamespace

import pytest
import sympy

from wadati.proofs import verify
from wadati.proofs.checker.algebra import proves
from wadati.proofs.readers.statements import StatementReader, assumptions

from .random_claims import Claim, is_wrong, random_claim, truths


@pytest.mark.parametrize("first", [0, 20, 40])
def test_no_verdict_is_wrong_and_most_claims_get_one(first):
    claims = [random_claim(seed) for seed in range(first, first + 20)]
    found = [verify(claim.text, assume=claim.assume) for claim in claims]
    assert [c for c, d in zip(claims, found, strict=True) if is_wrong(c, d)] == []
    statuses = [derivation.status for derivation in found]
    assert min(statuses.count("proved"), statuses.count("refuted")) >= 5


def test_the_prover_needs_no_counterexample_to_keep_it_right():
    false = [c for c in map(random_claim, range(100, 140)) if truths(c) - {True}]
    assert len(false) >= 15
    for claim in false:
        given = assumptions(claim.assume)
        reader = StatementReader("real", given)
        (relation,) = reader.relations(claim.text)
        assert not proves(relation, reader.assumed(given), quickly=True), claim


def test_the_judge_is_not_misled_by_cancellation():
    assert not is_wrong(
        Claim("cosh(x^2 + 50)^2 - sinh(x^2 + 50)^2 = 1", "x > 11", False), verify("1 = 1")
    )


@pytest.mark.parametrize(
    ("text", "assume", "status", "x"),
    [
        ("sqrt(x^2) = x", "", "proved", None),
        ("x/(x - x) = 1", "", "proved", None),
        ("sqrt(x) >= 0", "", "proved", None),
        ("x + 10^(-40) = x", "", "proved", None),
        ("sqrt(x^2) = x", "", "refuted", 2),
        ("sqrt(x^2) = x", "x > 0", "refuted", -2),
        ("x/x = 2", "", "refuted", 0),
    ],
)
def test_the_judge_sees_a_wrong_verdict(text, assume, status, x):
    verdict = SimpleNamespace(status=status, counterexample={"x": sympy.S(x)})
    assert is_wrong(Claim(text, assume, False), verdict)
