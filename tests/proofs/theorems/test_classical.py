"""Each classical theorem is proved, and its perturbed form refuted at a position that exists."""

import sys
from itertools import chain
from pathlib import Path

import pytest
import sympy
from sympy.geometry import Point, Triangle

from wadati.proofs import Statement, verify
from wadati.proofs.theorems.cases import CaseSplit
from wadati.proofs.theorems.checks import settles
from wadati.proofs.theorems.statements import stated_by
from wadati.proofs.theorems.theorem import Theorem

sys.path.insert(0, str(Path(__file__).parent))
from classical_theorems import THEOREMS

QUICK = ["euler_line", "simson_line", "ptolemy", "ceva", "angles_on_one_chord", "pythagoras"]


def as_list(given):
    return list(given) if isinstance(given, list | tuple) else [given]


@pytest.mark.parametrize("name", THEOREMS)
def test_the_theorem_is_proved_and_its_perturbed_form_refuted(name):
    sketch, true, false, assume = THEOREMS[name]()
    proof = verify(true, assume=assume, time_limit_s=300)
    assert proof.status == "proved", proof.message
    refutation = verify(false, assume=assume, time_limit_s=300)
    assert refutation.status == "refuted", refutation.message
    assert all(
        sympy.Tuple(v).atoms(sympy.Float) == set() for v in refutation.counterexample.values()
    )
    moved = sketch.moved(refutation.counterexample)
    assert all(moved[item].exists for item in stated_by(false).items)


@pytest.mark.parametrize("name", QUICK)
def test_the_algebra_alone_does_not_prove_a_perturbed_form(name):
    """In verify, a counterexample is found first, and would hide a fault in the algebra."""
    _, _, false, assume = THEOREMS[name]()
    theorem = Theorem([stated_by(false)], list(map(stated_by, as_list(assume))))
    gaps = (
        (case.reading, gap) for case in CaseSplit(theorem) for gap in chain(*case.gaps.values())
    )
    assert not all(settles(*gap) for gap in gaps)


def test_a_counterexample_is_one_for_sympy_too():
    _, _, false, _ = THEOREMS["euler_line"]()
    found = verify(false).counterexample
    triangle = Triangle(*(Point(*found[name]) for name in "ABC"))
    u, v = triangle.centroid - triangle.circumcenter, triangle.incenter - triangle.circumcenter
    assert abs((u.x * v.y - u.y * v.x).evalf(30)) > 1e-9


def test_ptolemy_is_refuted_without_the_order_of_the_points():
    sketch, true, _, _ = THEOREMS["ptolemy"]()
    refutation = verify(true)
    assert refutation.status == "refuted"
    assert "as the sketch is drawn" in refutation.message
    moved = sketch.moved(refutation.counterexample)
    a, b, c, d = (complex(*map(float, moved[name].value)) for name in "ABCD")
    assert abs(a - c) * abs(b - d) < abs(a - b) * abs(c - d) + abs(a - d) * abs(b - c) - 1e-6


@pytest.mark.parametrize("name", ["miquel_by_a_crossing", "inscribed_angle", "pythagoras"])
def test_a_hypothesis_is_needed(name):
    assert verify(THEOREMS[name]().true).status == "refuted"


def test_the_depth_needs_its_sign():
    assert verify(THEOREMS["half_chord_is_the_depth"]().true).counterexample["h"] < 0


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("euler_line", ["A, B and C are not collinear"]),
        ("pythagoras", ["A, B and C are not collinear"]),
        ("napoleon", []),
    ],
)
def test_the_conditions_are_the_usual_ones(name, words):
    _, true, _, assume = THEOREMS[name]()
    assert list(map(str, verify(true, assume=assume).conditions)) == words


def test_the_conditions_hold_in_general_and_fail_where_they_say():
    sketch, true, _, _ = THEOREMS["pappus"]()
    conditions = {str(one): one for one in verify(true).conditions}

    def holds(condition, moved):
        values = {}
        for symbol in condition.left.free_symbols:
            axis, name = symbol.name.split("_")
            values[symbol] = getattr(moved[name].value, axis)
        return abs(condition.left.subs(values)) > 1e-9

    assert all(holds(one, sketch) for one in conditions.values())
    assert not holds(conditions["AE and BD are not parallel"], sketch.moved(D=(4, 4)))


def test_two_statements_are_refuted_if_one_is_false():
    _, true, false, _ = THEOREMS["varignon"]()
    assert isinstance(false, Statement)
    assert str(false) in verify([*true, false]).message
