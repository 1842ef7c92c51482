import copy
import json
import pickle
from dataclasses import replace
from pathlib import Path

import pytest
import sympy

from wadati import proofs
from wadati.errors import InputError

REFUTED = {"snell-as-transcribed", "cubic-as-transcribed"}


@pytest.fixture(scope="module")
def proved():
    seen = []
    found = proofs.prove_all(progress=seen.append)
    assert {d.name for d in seen} == {d.name for d in found}
    return {derivation.name: derivation for derivation in found}


@pytest.fixture
def replayed(proved, monkeypatch):
    """The command, without proving everything again."""
    results = dict(proved)
    monkeypatch.setattr("wadati.proofs.catalogue.index.prove", lambda name, **_: results[name])
    return results


def at(value, **numbers):
    return float(value.subs({symbol: numbers[symbol.name] for symbol in value.free_symbols}))


def test_verdicts(proved):
    assert tuple(proved) == proofs.derivation_names()
    assert {name for name, d in proved.items() if d.status != "proved"} == REFUTED
    assert len(proved) - len(REFUTED) >= 28
    for derivation in proved.values():
        assert derivation.passed
        assert derivation.premises and derivation.results and derivation.source
        assert all(step.checks for step in derivation.steps)


def test_each_step_shows_its_checks_or_is_marked_as_prose(proved):
    text = str(proved["spherical-depth"])
    assert "Fermat" in text and "pi/r = Integral(" in text
    assert "Here i < pi/2." in text
    for derivation in proved.values():
        prose = [step for step in derivation.steps if step.is_prose]
        assert len(prose) < len(derivation.steps)
        assert str(derivation).count("prose:") == len(prose)
    assert proofs.Step("", (), (proofs.Relation(1, 1),), "proved").is_prose


def test_refutations_have_a_counterexample_and_the_correct_form(proved):
    for name, right in zip(sorted(REFUTED), ("cubic-inversion", "spherical-snell"), strict=True):
        wrong = proved[name]
        assert wrong.status == "refuted" and wrong.results == proved[right].results
        (claim,) = wrong.steps[-1].formulas
        assert abs(at(claim.left / claim.right, **wrong.counterexample) - 1) > 0.05


def test_results_give_the_numbers_of_the_papers(proved):
    sphere = proved["apollonius-sphere"]
    assert at(sphere["c"], a=49.5, t_1=4.4, t_2=8) == pytest.approx(-21.5, abs=0.05)
    assert at(sphere["R"], a=49.5, t_1=4.4, t_2=8) == pytest.approx(39.0, abs=0.05)
    assert at(proved["sp-distance"]["v_S"], k=8.26, v_P=5.56) == pytest.approx(3.32, abs=0.005)
    assert proved["comrie-smoothing"]["m"] == sympy.Rational(-3, 35)
    assert at(proved["power-law"]["Delta"], e_0=0.3, K=2) == pytest.approx(0.2)
    assert at(proved["poisson-ratio"]["sigma"], v_P=3**0.5, v_S=1) == pytest.approx(0.25)
    assert at(proved["masatsuka-constants"]["B"], r_0=6367) == pytest.approx(2.1712e-5, abs=5e-10)
    gamma = 3 * 0.00217 / 14.337
    modulus = (gamma * 400 / (2 - gamma * 400)) ** 0.5
    logarithm = at(proved["cubic-inversion"]["log(R/r)"], gamma=gamma, k=modulus)
    assert 6371 - 6337.1 / sympy.exp(logarithm) == pytest.approx(387.2, abs=0.05)


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda d: pickle.loads(pickle.dumps(d))])
def test_derivations_can_be_pickled_and_copied(proved, duplicate):
    f, x = sympy.Function("f"), sympy.Symbol("x")
    own = [
        proofs.verify("sqrt(x^2) = x"),
        proofs.verify(f(x) ** 2, f(x)),
        proofs.verify("x = x", assume="x > 1, x < 0"),
        proofs.verify_conformal("exp(z)"),
        proofs.ray_integrals("v0 + g*z"),
    ]
    for original in [*proved.values(), *own]:
        twin = duplicate(original)
        assert twin == original and hash(twin) == hash(original)
        assert (twin.passed, str(twin)) == (original.passed, str(original))
    assert duplicate(proved["sp-distance"])["k"] == proved["sp-distance"]["k"]


def test_the_page_of_derivations_is_current(replayed, run):
    page = Path(__file__).parents[3] / "docs" / "derivations.md"
    status, out, _ = run("prove", "--format", "markdown")
    assert status == 0
    assert out == page.read_text("utf-8"), (
        "Run: wadati prove --format markdown > docs/derivations.md"
    )


def test_the_latex_compiles_and_fits(replayed, run, typeset):
    text, log = typeset(run("prove", "--format", "latex")[1])
    assert all(name in text for name in ("sp-distance", "poisson-ratio"))
    assert "Overfull" not in log and "U+" not in text


def test_table_json_and_progress(replayed, run):
    status, out, err = run("prove")
    assert status == 0 and len(out.splitlines()) == len(replayed) + 1
    assert f"{len(replayed)}/{len(replayed)}" in err
    assert "2 refuted (2 as expected), 0 undecided" in err
    records = json.loads(run("prove", "--format", "json")[1])
    assert [(r["name"], r["status"], r["statement"]) for r in records] == [
        (d.name, d.status, d.statement) for d in replayed.values()
    ]


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("power-law", {"status": "undecided"}),
        ("power-law", {"status": "refuted"}),
        ("snell-as-transcribed", {"status": "proved"}),
        ("power-law", {"kernel_checks": (proofs.KernelCheck("kernel", 1, 1e-6, 1e-10),)}),
    ],
)
def test_any_surprise_fails_the_command(replayed, run, name, change):
    replayed[name] = replace(replayed[name], **change)
    status, _, err = run("prove")
    assert status == 1 and f"failed: {name}" in err


def test_an_unknown_name_suggests_others():
    with pytest.raises(InputError, match="apollonius-sphere"):
        proofs.prove("apollonius")
