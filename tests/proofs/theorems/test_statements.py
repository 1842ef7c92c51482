"""What each statement means in degenerate cases, and what is refused or left undecided."""

import pickle
from fractions import Fraction

import pytest
import sympy

from wadati.conformal import Affine, Mobius
from wadati.errors import InputError
from wadati.geometry import (
    Circle,
    Ellipse,
    HalfLine,
    Line,
    Segment,
    Sketch,
    Triangle,
    angle_deg,
    divide,
    foot,
    intersect,
    midpoint,
    parallel,
    point_on,
    rotate,
    trace,
)
from wadati.proofs import Statement, verify

SKETCH = Sketch()
A, B, C = SKETCH.point("A", 0, 0), SKETCH.point("B", 6, 0), SKETCH.point("C", 3, 5)
K = SKETCH.number("k", 2, between=(1, 3))
AB, RING = Line.through(A, B), Circle.through(A, B, C)
MAP = Mobius(1, 2j, 1, 3)


@pytest.mark.parametrize(
    ("claim", "assume"),
    [
        (Statement.equal(RING, Triangle(A, B, C).circumcircle), ()),
        (Statement.equal(Triangle(A, B, C).centroid, (A + B + C) / 3), ()),
        (Statement.concurrent(AB, (B, A), (A, midpoint(A, B))), ()),
        (Statement.lies_on(midpoint(A, B), (A, B)), ()),
        (Statement.lies_on(divide(A, B, K), (A, B)), "k > 0"),
        (Statement.equal(Affine(Fraction(1, 3))(A) * 3, A), ()),
        (Statement.lies_on(point_on(Segment(A, B), 0.3), (A, B)), ()),
        (Statement.equal_angles((C, A, point_on(HalfLine.through(A, B), 2)), (C, A, B)), ()),
        (Statement.lies_on(MAP(A), MAP(RING)), ()),
        (Statement.lies_on(point_on(oval := Ellipse(A, B, 10), 40), oval), ()),
        (Statement.perpendicular((RING.centre, A), RING), ()),
        (Statement.equal_angles((A, C, rotate(A, K, about=C)), K, directed=True), ()),
        (Statement.equal_angles((AB, (A, rotate(B, 120, about=A))), 60), ()),
        (Statement.equal(A.distance(C) + C.distance(B), A.distance(B)), Statement.between(C, A, B)),
        (Statement.equal(divide(A, B, K), midpoint(A, B)), "k^2 = 1, k > 0"),
        (Statement.equal(A.y, B.y), "y_A = y_B"),
    ],
    ids=str,
)
def test_true_statements(claim, assume):
    assert verify(claim, assume=assume).status == "proved"


@pytest.mark.parametrize(
    ("claim", "assume"),
    [
        (Statement.equal_lengths((A, C), (B, C)), ()),  # True only as it is drawn.
        (Statement.equal(A.y, B.y), ()),  # True in the coordinates that proofs like to choose.
        (Statement.parallel(AB, ((0, 0), (1, 0))), ()),
        (Statement.equal(abs(K), K), ()),  # True over the range of the slider.
        (Statement.concurrent(AB, parallel(C, AB), parallel(midpoint(A, C), AB)), ()),
        (Statement.concyclic(A, B, midpoint(A, B), divide(A, B, 3)), ()),
        (Statement.tangent(RING, Triangle(A, B, C).circumcircle), ()),
        (Statement.tangent(AB, parallel(C, AB)), ()),
        (Statement.lies_on(point_on(AB, 2), (A, B)), ()),
        (Statement.lies_on(point_on(Segment(A, B), K / 4), (A, B)), ()),
        (Statement.lies_on(foot(C, AB), (A, B)), ()),
        (Statement.equal(angle_deg(A, C, B), angle_deg(A, C, B) + 360), ()),
        (Statement.equal(intersect(AB, RING).points[0], A), ()),
        (Statement.less(A.distance(C), A.distance(B)), ()),
        (~Statement.collinear(A, B, midpoint(A, B)), ()),
        (
            Statement.equal(A.distance(C) + C.distance(B), A.distance(B)),
            Statement.collinear(C, A, B),
        ),
        (Statement.equal(K, 1), "k^2 = 1"),
    ],
    ids=str,
)
def test_false_statements(claim, assume):
    assert verify(claim, assume=assume).status == "refuted"


def test_what_fails_only_in_a_narrow_region_is_not_proved():
    assert verify(abs(K - 10**9) + K, 10**9).status != "proved"


@pytest.mark.parametrize(
    ("claim", "assume", "words"),
    [
        (Statement.collinear(A, B, C), "0 < k < -1", "at no positions"),
        (Statement.equal(K, K), "k^2 + 1 = 0", "at no positions"),
        (Statement.parallel(RING, AB), (), "a line is needed"),
        (Statement.lies_on(A, Circle.through(A, B, midpoint(A, B))), (), "on one line"),
        (Statement.less(A.distance(C), A.distance(B) + B.distance(C)), (), "An inequality"),
        (Statement.equal(K, K), "k^3 + k = 1", "could not be solved"),
    ],
    ids=str,
)
def test_undecided_statements_say_why(claim, assume, words):
    found = verify(claim, assume=assume)
    assert (found.status, words in found.message) == ("undecided", True), found.message


def test_an_item_with_no_formula_is_named():
    sketch = Sketch()
    centre = sketch.point("O", 0, 0)
    slider = point_on(Circle(centre, 2), 30)
    sketch["path"] = trace(midpoint(slider, (5, 0)), slider)
    sketch["Q"] = point_on(sketch["path"], 0.2)
    found = verify(Statement.collinear(centre, sketch["Q"], midpoint(centre, sketch["Q"])))
    assert found.status == "undecided"
    assert "path is found numerically, by trace, and Q depends on it" in found.message


def test_a_decimal_is_exact():
    assert verify(A + (B - A) / 3, divide(A, B, 0.5))
    assert "Fraction(1, 3)" in verify(A + (B - A) * (1 / 3), divide(A, B, 0.5)).message


def test_an_assumption_that_allows_equality_lists_what_was_left_out():
    assert list(map(str, verify(abs(K), K, assume="k >= 0").conditions)) == ["k != 0"]


def test_an_unnamed_point_is_moved_by_its_item():
    sketch = Sketch()
    centre = sketch.point("O", 0, 0)
    slider = point_on(Circle(centre, 2), 90)
    moved = sketch.moved(verify(slider.x, centre.x).counterexample)
    assert moved[slider].value.x != moved["O"].value.x


def test_an_exact_or_symbolic_sketch_is_the_same_theorem():
    moved = SKETCH.moved(A=(sympy.Symbol("x", real=True), Fraction(1, 3)))
    a, b = moved["A"], moved["B"]
    assert verify(Statement.collinear(a, b, midpoint(a, b)))
    assert not verify(Statement.collinear(a, b, moved["C"]))


def test_a_proof_adds_no_step_and_can_be_written_and_stored():
    steps = SKETCH.instructions()
    proof = verify(Statement.lies_on(A, RING), assume="k*x_A > 0.5")
    assert SKETCH.instructions() == steps
    assert pickle.loads(pickle.dumps(proof)).conditions == proof.conditions
    for text in (str(proof), proof.to_markdown(), proof.to_latex()):
        assert "A, B and C are not collinear" in " ".join(text.split())


@pytest.mark.parametrize(
    ("action", "words"),
    [
        (lambda: Statement.collinear(A, B), "takes 3 to 12"),
        (lambda: Statement.collinear([A, B, C]), "not in a list"),
        (lambda: Statement.collinear(A, B, AB), "where it takes a point"),
        (lambda: Statement.collinear(A, B, "C"), "is text"),
        (lambda: Statement.collinear(A, B, (1, 2, 3)), "in the plane"),
        (lambda: Statement.collinear(A, B, None), "None"),
        (lambda: Statement.collinear((0, 0), (1, 1), (2, 2)), "only fixed values"),
        (lambda: Statement.collinear(A, B, SKETCH.moved()["C"]), "another sketch"),
        (lambda: Statement.collinear(A, B, intersect(AB, RING)), "Choose one"),
        (lambda: Statement.equal(Segment(A, B), (B, C)), "equal_lengths"),
        (lambda: Statement.equal(A, K), "numbers with numbers"),
        (lambda: Statement.equal_angles((A, B, AB), 30), "three points"),
        (lambda: ~Statement.in_order(A, B, C, (1, 1)), "several ways"),
        (lambda: verify(A), "no statement"),
        (lambda: verify("x = 1", assume=Statement.less(0, K)), "no statement"),
        (lambda: verify(K, K, assume="h > 0"), "no number named h"),
        (lambda: verify(K, K, assume="k integer"), "are real"),
        (lambda: verify(K, K, assume="sin(k) > 0"), "cannot hold"),
        (lambda: verify(K, sympy.Symbol("s", real=True)), "holds a symbol"),
    ],
)
def test_bad_input_is_refused_with_a_remedy(action, words):
    with pytest.raises(InputError, match=words):
        action()


def test_a_statement_has_no_truth_of_its_own():
    with pytest.raises(TypeError, match="Give it to verify"):
        assert Statement.collinear(A, B, C)
