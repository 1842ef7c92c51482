"""Verdicts on claims with calculus in them, against textbooks and against plain numbers."""

import random
from pathlib import Path

import mpmath
import pytest
import sympy

from wadati.proofs.checker.calculus.effort import attempt
from wadati.proofs.checker.calculus.facts import Facts
from wadati.proofs.checker.calculus.limits import limit
from wadati.proofs.checker.calculus.monotony import holds_by_monotony
from wadati.proofs.checker.calculus.obstacles import Undecided
from wadati.proofs.checker.expressions import evaluated_sides
from wadati.proofs.checker.kernel import decide
from wadati.proofs.checker.problem import numerical_conflict, prepare

LINES = Path(__file__).with_name("claims.txt").read_text("utf-8").splitlines()
CLAIMS = [[part.strip() for part in line.split("|")] for line in LINES if line[:1].isalpha()]
WAVE = "diff(sqrt(1 + m - sqrt((1 + m)^2 - m*(2 - 2*cos(k)))), k)"


@pytest.mark.parametrize(("verdict", "claim", "assume"), CLAIMS)
def test_verdict(read, verdict, claim, assume):
    status = decide(*read(claim, assume)).status
    assert status != "proved" if verdict == "not proved" else status == verdict


@pytest.mark.parametrize(
    ("claim", "assume", "words"),
    [
        ("diff(T, X) = 0", "", "Write T(X)"),
        ("integrate(1/x^2, x, -1, 1) = -2", "", "the pole x = 0"),
        ("integrate(y, x, 0, 1) = y", "x^2 + y^2 = 1", "ties y to x"),
        (f"limit({WAVE}, k, 0) = 0", "m = 1", "1/2 from above and -1/2 from below"),
    ],
)
def test_an_undecided_claim_says_why(read, claim, assume, words):
    found = decide(*read(claim, assume))
    assert found.status == "undecided"
    assert words in found.message


def test_side_conditions_survive_definitions_and_derivatives(read):
    assert str(decide(*read("v/v = 1", "v = a + b")).conditions) == "(a + b != 0,)"
    assert str(decide(*read("diff(abs(x), x) = sign(x)")).conditions) == "(x != 0,)"


def test_a_side_condition_survives_the_cases_of_a_sign(read):
    assert str(decide(*read("limit(atan(x/a), x, oo) = pi/2*sign(a)")).conditions) == "(a != 0,)"


@pytest.mark.parametrize("assume", ["f(0) = 0", "f(-1) = -1, f(1/2) = 1"])
def test_a_side_condition_on_an_interval_must_be_possible(read, assume):
    with pytest.raises(Undecided, match="not shown that f"):
        prepare(*read("integrate(1/f(x), x, -1, 1) = 0", assume))


def test_a_circle_of_definitions_ends_as_an_equation(read):
    assert decide(*read("a = -2", "a = b - 1, b = 2*a + 3")).status == "proved"


def test_a_real_name_keeps_its_formula_real(read):
    assert decide(*read("x >= 0", "y = sqrt(x)")).status == "proved"
    assert decide(*read("x = 0", "y = I*x")).status == "refuted"


def test_quadrature_refutes_a_value_that_is_right_to_seven_digits(read):
    value = mpmath.nstr(mpmath.quad(lambda x: mpmath.exp(mpmath.sin(x)), [0, 1]), 8)
    assert decide(*read(f"integrate(exp(sin(x)), x, 0, 1) = {value}")).status == "refuted"


@pytest.mark.parametrize(
    ("claim", "assume", "is_true"),
    [
        ("sin(x) > x - x^3/6", "x > 0", True),
        ("log(1 + x) <= x", "x > -1", True),
        ("atan(x) + atan(1/x) = pi/2", "x > 0", True),
        ("atan(x) + atan(1/x) = pi/2", "x > -1/1000", False),
        ("exp(x) > 1 + x", "", False),
        ("sign(x) = 1", "x >= 0", False),
    ],
)
def test_monotony(read, claim, assume, is_true):
    problem = prepare(*read(claim, assume))
    given = (*problem.premises, *problem.conditions)
    assert holds_by_monotony(evaluated_sides(problem.claims[0]), given) == is_true


@pytest.mark.parametrize(
    ("claim", "is_false"),
    [
        ("integrate(1/v, z, 0, a) = log(2)", False),
        ("integrate(1/v, z, 0, a) = 1/2", True),
        ("diff(v^2, a) = 2*v", False),
        ("diff(v^2, a) = v", True),
        ("limit(sin(a*x)/x, x, 0) = a", False),
        ("limit(abs(x)/x, x, 0) = 1", True),
        ("cos(a*z) = 1 - a^2*z^2/2 + O(z^4)", False),
        ("cos(a*z) = 1 - a*z^2/2 + O(z^4)", True),
    ],
)
def test_numbers_alone_notice_a_false_claim(read, claim, is_false):
    claim, premises = read(claim, "v = a + z")
    point = {sympy.Symbol(name, real=True): sympy.Integer(3) for name in "az"}
    assert bool(numerical_conflict(claim, premises, point)) == is_false


def random_formula(draw, x, depth):
    if not depth:
        return draw.choice([x, x, -x, x**2, 1 / x, 1 + x, sympy.Integer(2)])
    one, other = (random_formula(draw, x, depth - 1) for _ in range(2))
    function = draw.choice([sympy.sin, sympy.atan, sympy.sqrt, sympy.log, sympy.Abs, sympy.asin])
    return draw.choice([one + other, one - other, one * other, function(one), function(one) / x])


def test_limits_agree_with_values_near_the_point():
    draw, x, checked = random.Random(1925), sympy.Symbol("x", real=True), 0
    for _ in range(60):
        formula, side = random_formula(draw, x, 2), draw.choice([1, -1])
        try:
            found = limit(formula, (), (x, sympy.S.Zero, side), Facts())
        except Undecided:
            continue
        with mpmath.workdps(300):
            near = sympy.lambdify(x, formula, "mpmath")(side * mpmath.mpf(10) ** -60)
        if found.is_finite:
            assert abs(complex(near) - complex(found)) < 1e-9, (formula, side)
        else:
            assert near.real * int(sympy.sign(found)) > 4, (formula, side)
        checked += 1
    assert checked > 40


def test_an_endless_search_is_cut_off():
    def endless():
        while True:
            sympy.Integer(1)

    assert attempt(endless, 1000) is None
    assert attempt(lambda: 7, 1000) == 7
