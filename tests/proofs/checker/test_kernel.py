import json
from pathlib import Path

import pytest
import sympy

from wadati.proofs import Relation, verify
from wadati.proofs.checker import kernel
from wadati.proofs.checker.algebra import proves
from wadati.proofs.checker.algebra.prover import in_every_case
from wadati.proofs.checker.algebra.translation import translate
from wadati.proofs.checker.balls import ball
from wadati.proofs.readers.statements import StatementReader, assumptions

HERE = Path(__file__).parent
CASES = json.loads((HERE.parents[1] / "cases" / "claims.json").read_text(encoding="utf-8"))
TEXTBOOK = [
    [part.strip() for part in line.split("|")]
    for line in (HERE / "textbook_claims.txt").read_text(encoding="utf-8").splitlines()[1:]
]
x, y = sympy.symbols("x y", real=True)


def read(claim, assume=""):
    given = assumptions(assume)
    reader = StatementReader("real", given)
    return reader.relations(claim)[0], reader.assumed(given)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_just_the_true_cases_are_proved(case):
    assert (verify(case["claim"], assume=case["assume"]).status == "proved") == case["true"]


@pytest.mark.parametrize(("status", "claim", "assume"), TEXTBOOK)
def test_textbook_claims(status, claim, assume):
    assert verify(claim, assume=assume).status == status


@pytest.mark.parametrize(
    ("claim", "assume", "conditions"),
    [
        ("(a^2 - b^2)/(a - b) = a + b", "", ["a != b"]),
        ("(a^2 - b^2)/(a - b) = a + b", "a > b", []),
        ("x/x = 1", "", ["x != 0"]),
        ("x*y/(x*y) = 1", "y > 0", ["x != 0"]),
        ("tan(x)*cos(x) = sin(x)", "", ["cos(x) != 0"]),
        ("exp(log(x)) = x", "", ["x != 0"]),
        ("v/v = 1", "v = a - b", ["a != b"]),
        ("1/(1 + x^2) > 0", "", []),
        ("(x*y)^a*(x*y) = (x*y)^(a + 1)", "", ["x != 0", "y != 0"]),
        ("x^n*x = x^(n + 1)", "n integer", ["x != 0"]),
        ("max(sqrt(x), 1) >= 1", "", ["x >= 0"]),
    ],
)
def test_a_proof_lists_the_conditions_that_its_premises_leave_open(claim, assume, conditions):
    found = verify(claim, assume=assume)
    assert found.status == "proved" and list(map(str, found.conditions)) == conditions


@pytest.mark.parametrize(
    ("claim", "assume", "words"),
    [
        ("1/0 = 1/0", "", "division by zero"),
        ("(a^2 - b^2)/(a - b) = a + b", "a = b", "division by zero"),
        ("1/(sin(x)^2 + cos(x)^2 - 1) = 3", "", "division by zero"),
        ("1/sin(log(6) - log(2) - log(3)) = 7", "", "division by zero"),
        ("max(I, 1) = 1", "", "nowhere defined"),
        ("0*tan(pi/2) = 0", "", "nowhere defined"),
        ("x = x", "x^2 + y^2 < 1, x*y > 1", "assumptions conflict"),
        ("x = x", "n integer, 0 < n < 1", "assumptions conflict"),
        ("x = x", "y > 1/(x - x)", "assumptions conflict"),
        ("sqrt(x) >= 0", "", "not real"),
    ],
)
def test_a_claim_about_nothing_is_undecided(claim, assume, words):
    found = verify(claim, assume=assume)
    assert found.status == "undecided" and words in found.message


@pytest.mark.parametrize(
    "claim",
    [
        "acot(-x) = -acot(x)",
        "acoth(-x) = -acoth(x)",
        "cos(acot(x)) > 0",
        "sinh(acoth(x)) = 1/(sqrt(x - 1)*sqrt(x + 1))",
        "sign(sin(log(6) - log(2) - log(3)))^2 = 1",
        "abs(csc(355)) = csc(355)",
    ],
)
def test_the_prover_does_not_repeat_sympys_errors(claim):
    assert not proves(*read(claim), quickly=True)


def test_a_power_that_would_fill_the_memory_is_not_expanded():
    assert not proves(*read("(a + b + c + d + f + g + h + k)^40 > 0"))


def test_the_sides_shown_on_a_branch_cut_are_the_true_ones():
    found = verify("log(exp(I*x)) = I*x", assume="x = -pi")
    assert "the sides are 3.14159*I and -3.14159*I" in found.message


def test_a_counterexample_is_where_the_claim_is_defined():
    assert verify("x^2/x^2 > 0").status == "proved"
    found = verify("(x^2 - 1)/(x - 1) != 2")
    assert found.status == "proved" and list(map(str, found.conditions)) == ["x != 1"]


def test_a_counterexample_gives_the_defined_names_too():
    found = verify("t = X", assume="v > 1, X > 0, t = X/v").counterexample
    assert found["t"] == found["X"] / found["v"]


def test_huge_sides_are_told_apart_by_their_difference():
    assert verify("exp(20000) + 10^(-40) = exp(20000)").message.endswith("differ by 1e-40.")


def test_a_counterexample_gives_a_name_that_cancels():
    assert verify("x + y - y = 2*x").counterexample.keys() == {"x", "y"}


def test_a_float_gets_no_verdict():
    assert kernel.decide(Relation(x + sympy.Float(1e-20), x)).status == "undecided"


def test_a_prover_that_errs_is_caught_by_the_numbers(monkeypatch):
    monkeypatch.setattr(kernel, "proves", lambda *_, **__: True)
    assert kernel.decide(*read("sqrt(x^2) = x")).status == "refuted"


def test_rewriting_that_errs_is_caught_by_the_claim_as_written(monkeypatch):
    monkeypatch.setattr(kernel, "prepare", lambda *_: kernel.AlgebraProblem((Relation(x, x),)))
    decision = kernel.decide(*read("x + 1 = x"))
    assert decision.status == "undecided" and "conflict" in decision.message


def test_a_lemma_is_used_only_where_it_is_defined():
    f = sympy.Function("f", real=True)
    claim, lemma = Relation(sympy.erf(x) + f(x), f(x) + y), Relation(sympy.erf(x), y)
    problem = kernel.prepare(claim, [])
    assert list(kernel._usable([lemma], [], problem)) == [lemma]
    with_hole, _ = read("x/x*y = y")
    assert list(kernel._usable([with_hole], [], problem)) == []


FUNCTIONS = "sqrt log asin acos atan acot asec acsc asinh acosh atanh acoth arg sign tan coth"
PLACES = [
    -3,
    sympy.Rational(-1, 2),
    sympy.Rational(1, 3),
    2,
    2 * sympy.I,
    -2 * sympy.I,
    1 - sympy.I,
]


@pytest.mark.parametrize("name", FUNCTIONS.split())
def test_balls_and_the_prover_take_sympys_principal_values(name):
    z, function = sympy.Symbol("z"), getattr(sympy, name)
    for place in map(sympy.S, PLACES):
        expected = function(place).evalf(30)
        assert abs(complex(ball(function(z), {z: place})) - complex(expected)) < 1e-12

        def enclosed(case, place=place):
            case.values[z] = translate(case, place)
            value = translate(case, function(z))
            return complex(*(float(case.enclosure(part)) for part in (value.real, value.imag)))

        *_, found = in_every_case([], enclosed)
        assert abs(found - complex(expected)) < 1e-12
