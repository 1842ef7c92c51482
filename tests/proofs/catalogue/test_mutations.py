"""Spoil each claim, each premise and each comparison with the code, and see that it shows."""

import pytest
import sympy

from wadati.proofs import Relation
from wadati.proofs.catalogue.registry import ENTRIES
from wadati.proofs.checker import kernel_checks
from wadati.proofs.checker.builder import ProofBuilder
from wadati.proofs.checker.kernel import Decision
from wadati.proofs.checker.time_limit import run_job


def mutants(formula):
    left, right, operator = formula.left, formula.right, formula.operator
    if operator != "=":
        return [Relation(-left, -right, operator)]
    if right == 0:
        return [Relation(left, 1)]
    return [Relation(left, -right), Relation(left, 2 * right)]


class Trusting(ProofBuilder):
    """Makes the steps without checking them."""

    def decide(self, relation):
        return Decision("proved")

    def compare(self, *arguments):
        pass


class Mutating(Trusting):
    def step(self, text, formulas, check, result):
        true = set(check(*formulas))
        for index, formula in enumerate(formulas):
            for mutant in mutants(formula):
                spoilt = [*formulas[:index], mutant, *formulas[index + 1 :]]
                changed = [one for one in check(*spoilt) if one not in true]
                verdicts = (ProofBuilder.decide(self, one).status for one in changed)
                assert any(verdict != "proved" for verdict in verdicts), (text, mutant)
        super().step(text, formulas, check, result)

    def compare(self, name, kernel, inputs, outputs, ranges):
        for index, value in enumerate(outputs):
            spoilt = [
                *outputs[:index],
                value * (1 + sympy.Rational(1, 10**8)),
                *outputs[index + 1 :],
            ]
            assert not kernel_checks.measure(name, kernel, inputs, spoilt, ranges).agrees, name


@pytest.mark.parametrize("name", ENTRIES)
def test_no_claim_survives_a_flipped_sign_or_factor(name, monkeypatch):
    monkeypatch.setattr(kernel_checks, "SAMPLES", 1)
    job, heading = ENTRIES[name]
    proof = Mutating(heading)
    job(proof)
    assert proof.derivation.steps


class Misled(ProofBuilder):
    """Is given three times the right side of the first formula of one premise."""

    def premise(self, text, first, *rest):
        if len(self.derivation.premises) == self.target:
            first = Relation(first.left, 3 * first.right)
        return super().premise(text, first, *rest)


@pytest.mark.parametrize(
    ("name", "premise"),
    [
        ("sp-distance", 0),
        ("sp-hyperbola", 0),
        ("apollonius-sphere", 0),
        ("spherical-snell", 2),
        ("spherical-depth", 1),
        ("uniform-layer", 1),
        ("linear-gradient", 0),
        ("masatsuka-constants", 0),
        ("comrie-smoothing", 1),
        ("lame-constants", 0),
    ],
)
def test_a_false_premise_reaches_the_results_and_is_caught(name, premise, monkeypatch):
    monkeypatch.setattr(kernel_checks, "SAMPLES", 1)
    job, heading = ENTRIES[name]
    proof = Misled(heading)
    proof.target = premise
    misled = run_job(job, proof)
    assert misled.results != run_job(job, Trusting(heading)).results
    assert not misled.passed


def test_a_kernel_that_gives_nan_does_not_agree():
    x = sympy.Symbol("x")
    assert not kernel_checks.measure("nan", lambda _: float("nan"), [x], [x], {x: (1, 2)}).agrees
