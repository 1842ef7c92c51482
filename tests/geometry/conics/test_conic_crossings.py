"""Where conics meet lines, circles and one another."""

import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy

from wadati.errors import (
    InputError,
)
from wadati.geometry import (
    Arc,
    Circle,
    Ellipse,
    HalfLine,
    Hyperbola,
    Line,
    Point,
    Polygon,
    Segment,
    Sketch,
    apollonius,
    from_sympy,
    homothety,
    intersect,
    rotate,
    translate,
)

sys.path.insert(0, str(Path(__file__).parent))
from conic_references import (
    EACH_KIND,
    ELLIPSE,
    HYPERBOLA,
    LEFT_BRANCH,
    PARABOLA,
    RIGHT_BRANCH,
    assert_same_points,
    miss,
    random_shape,
    random_similarity,
    scanned_crossings,
    solutions,
)

THIN = Ellipse.from_axes((0, 0), 5, 1e-4)
# The ellipse's point with the eccentric angle 0.7, its centre of curvature, and where that circle
# of curvature cuts the ellipse again, which is at minus three times the angle.
CONTACT, AGAIN = (complex(5 * np.cos(t), 3 * np.sin(t)) for t in (0.7, -2.1))
EVOLUTE = complex(16 / 5 * np.cos(0.7) ** 3, -16 / 3 * np.sin(0.7) ** 3)

SPECIAL_CASES = {
    "tangent line": (PARABOLA, Line.through((2, 1), (3, 2)), [2 + 1j] * 2),
    "line along the axis": (PARABOLA, Line.through((3, 0), (3, 1)), [3 + 2.25j]),
    "line through the focus": (PARABOLA, Line.through((0, 1), (1, 1)), [2 + 1j, -2 + 1j]),
    "asymptote": (HYPERBOLA, Line.through((0, 0), (3, 4)), []),
    "beside an asymptote": (HYPERBOLA, Line.through((1, 0), (4, 4)), [5 + 16j / 3]),
    "beside the other branch": (LEFT_BRANCH, Line.through((1, 0), (4, 4)), []),
    "segment": (ELLIPSE, Segment((0, 0), (9, 0)), [5]),
    "half-line": (HYPERBOLA, HalfLine((0, 0), direction=(-1, 0)), [-3]),
    "length of a thin ellipse": (THIN, Line.through((0, 0), (1, 0)), [5, -5]),
    "arc": (ELLIPSE, Arc(Circle((0, 0), 4), 0, 90), [1.25 * 7**0.5 + 2.25j]),
    "circle about a focus": (ELLIPSE, Circle((4, 0), 5), [3j, -3j]),
    "two contacts": (ELLIPSE, Circle((0, 0), 3), [3j, -3j] * 2),
    "contact and crossings": (PARABOLA, Circle((0, 4), 4), [0, 0, 4 + 4j, -4 + 4j]),
    "threefold contact": (ELLIPSE, Circle.about(EVOLUTE, CONTACT), [CONTACT, CONTACT, AGAIN]),
    "fourfold contact": (ELLIPSE, Circle((3.2, 0), 1.8), [5, 5]),
    "just apart": (ELLIPSE, Circle((0, 0), 3 - 1e-7), []),
    "same asymptotes": (HYPERBOLA, homothety(HYPERBOLA, 2), []),
    "conjugate": (HYPERBOLA, Hyperbola((0, -5), (0, 5), 8), []),
    "slid along an asymptote": (HYPERBOLA, translate(HYPERBOLA, (3, 4)), []),
    "slid along the axis": (PARABOLA, translate(PARABOLA, (0, 1)), []),
    "parallel axes": (PARABOLA, translate(PARABOLA, (1, 0)), [0.5 + 0.0625j]),
    "nested about a focus": (PARABOLA, homothety(PARABOLA, 2, about=(0, 1)), []),
    "the two branches": (LEFT_BRANCH, RIGHT_BRANCH, []),
    "nearly straight": (Hyperbola.branch((-5, 0), (5, 0), 1e-12), Circle((3, 0), 5), [4j, -4j]),
    "touching it": (Hyperbola.branch((-5, 0), (5, 0), 1e-12), Circle((2, 1), 2), [1j, 1j]),
    "collinear foci": (*(Hyperbola.branch((0, 0), (x, 0), -1) for x in (3, -3)), [4j, -4j]),
    "vertex to vertex": (LEFT_BRANCH, Hyperbola.branch((-5, 0), (-2, 0), 1), [-3, -3]),
    "swapped foci": (ELLIPSE, Ellipse((4, 0), (-4, 0), 10), None),
    "branch of the whole": (RIGHT_BRANCH, HYPERBOLA, None),
    "same branch": (RIGHT_BRANCH, Hyperbola.branch((5, 0), (-5, 0), -6), None),
    "round ellipse": (Ellipse((1, 1), (1, 1), 4), Circle((1, 1), 2), None),
}


@pytest.mark.parametrize(("first", "second", "expected"), SPECIAL_CASES.values(), ids=SPECIAL_CASES)
def test_a_special_case_is_the_same_however_it_is_placed(first, second, expected):
    assert_same_points(solutions(first, second), expected)
    rng = np.random.default_rng(2)
    for step in (1, -1, 1, -1):
        move, back = random_similarity(rng)
        found = solutions(*[move(first), move(second)][::step])
        assert_same_points(found and list(map(back, found)), expected, 1e-11)


@pytest.mark.parametrize(
    "second", [Circle((9, 0), 4), Line.through((5, 0), (5, 1)), Ellipse((4, 0), (0, 0), 6)]
)
def test_a_contact_is_judged_to_the_usual_tolerance(second):
    """They touch at (5, 0). A smaller move than 1e-9 of the size changes nothing."""
    counts = [
        len(set(solutions(homothety(ELLIPSE, 1 + change, about=(4, 0)), second)))
        for change in (-1e-7, -1e-11, 1e-11, 1e-7)
    ]
    assert counts in ([0, 1, 1, 2], [2, 1, 1, 0])


def test_conics_that_differ_only_by_rounding_coincide():
    for conic in EACH_KIND:
        again = rotate(rotate(conic, 37, about=(1, 2)), -37, about=(1, 2))
        assert intersect(conic, again).kind == "coincident"


@pytest.mark.parametrize("on_grid", [False, True])
@pytest.mark.parametrize("share_a_focus", [False, True])
def test_crossings_agree_with_a_scan_along_the_conic(on_grid, share_a_focus):
    rng, total = np.random.default_rng(3), 0
    for _ in range(40):
        conic = random_shape(rng, on_grid=on_grid)
        focus = tuple(conic.foci[-1]) if share_a_focus else None
        other = random_shape(rng, on_grid=on_grid, kinds=6, focus=focus)
        if (found := solutions(conic, other)) is None:
            continue
        assert all(abs(miss(s, w)) < 1e-13 * (9 + abs(w)) for s in (conic, other) for w in found)
        contacts = [w for w in found if found.count(w) > 1]
        found, expected = (
            [w for w in points if abs(w) < 3000 and all(abs(w - c) > 0.002 for c in contacts)]
            for points in (found, scanned_crossings(conic, other))
        )
        assert_same_points(found, expected, 1e-11)
        total += len(found)
    assert total > 30


def test_the_hyperbola_method_finds_the_source():
    rng = np.random.default_rng(4)
    for _ in range(50):
        a, b, c, source = (Point(*xy) for xy in rng.normal(500, 40, (4, 2)))
        first = Hyperbola.branch(a, b, source.distance(a) - source.distance(b))
        second = Hyperbola.branch(c, a, source.distance(c) - source.distance(a))
        assert min(map(source.distance, intersect(first, second).points)) < 1e-9


def test_a_circle_that_is_nearly_a_line_loses_no_digits():
    a, b, ratio = 1 + 1j, 2 + 3j, 1 + 1e-8
    found = solutions(ELLIPSE, apollonius(a, b, ratio))
    assert [abs(w - a) / abs(w - b) for w in found] == pytest.approx([ratio] * 2, abs=1e-14)


def test_points_are_listed_along_the_first_shape():
    x, y = 1.25 * 7**0.5, 2.25
    in_order = [(x, y), (-x, y), (-x, -y), (x, -y)]
    assert np.allclose(intersect(ELLIPSE, Circle((0, 0), 4)).points, in_order)
    assert np.allclose(intersect(Circle((0, 0), 4), ELLIPSE).points, in_order)
    turned = Ellipse(*ELLIPSE.foci[::-1], ELLIPSE.distance_sum)
    assert np.allclose(intersect(turned, Circle((0, 0), 4)).points, np.roll(in_order, 2, axis=0))
    assert np.allclose(intersect(Circle((0, 0), 4), turned).points, in_order)
    assert np.allclose(intersect(Line.through((1, 0), (0, 0)), ELLIPSE).points, [(5, 0), (-5, 0)])


@pytest.mark.parametrize("direction", [(5, 1), (-5, 1), (1, 10), (1, -10)])
@pytest.mark.parametrize("x", [4, Fraction(-4)])
def test_points_on_a_hyperbola_are_listed_along_the_line(x, direction):
    hyperbola, line = Hyperbola((-5, 0), (5, 0), 6), Line((x, 1), direction=direction)
    first, second = intersect(hyperbola, line).points
    assert (second - first).dot(direction) > 0
    recorded = intersect(Line(Sketch().point("A", x, 1), direction=direction), hyperbola).points
    assert recorded[0].value.distance(first) < 1e-12


def test_intersect_names_the_case():
    assert intersect(ELLIPSE, Circle((0, 0), 5)).kind == "tangent"
    assert intersect(PARABOLA, Line.through((3, 0), (3, 1))).kind == "crossing"
    assert intersect(LEFT_BRANCH, RIGHT_BRANCH).kind == "disjoint"
    box = Polygon((-4, -2), (4, -2), (4, 2), (-4, 2))
    assert len(intersect(ELLIPSE, box).points) == 8


EXACT_ELLIPSE = Ellipse((-4, 0), (4, 0), Fraction(10))


@pytest.mark.parametrize(
    "other",
    [
        sympy.Line((0, 1), (3, 2)),
        sympy.Line((5, 0), (5, 1)),
        sympy.Segment((0, 0), (9, 9)),
        sympy.Circle((0, 0), 3),
        sympy.Circle((1, 0), 4),
        sympy.Circle((4, 0), 2),
        sympy.Ellipse((0, 0), 2, 7),
    ],
)
def test_exact_points_are_those_of_sympy(other):
    ours = intersect(EXACT_ELLIPSE, from_sympy(other)).points
    theirs = sympy.Ellipse((0, 0), 5, 3).intersection(other)
    assert len(ours) == len(theirs) > 0
    assert all(any(point.to_sympy().equals(their) for their in theirs) for point in ours)


def test_a_general_quartic_gives_exact_roots():
    circle = Circle((2, 2), 2)
    exact = intersect(EXACT_ELLIPSE, circle).points
    assert np.allclose(np.array(exact, float), intersect(ELLIPSE, circle).points, 0, 1e-14)
    for x, y in exact:
        assert x.has(sympy.CRootOf)
        x, y = x.evalf(60), y.evalf(60)
        assert abs(x**2 / 25 + y**2 / 9 - 1) + abs((x - 2) ** 2 + (y - 2) ** 2 - 4) < 1e-55


def test_exact_numbers_have_no_tolerance():
    tiny = Fraction(1, 10**30)
    kinds = [intersect(EXACT_ELLIPSE, Circle((0, 0), 3 + step)).kind for step in (0, tiny)]
    assert kinds == ["tangent", "crossing"]
    assert solutions(EXACT_ELLIPSE, Circle((0, 0), 3 - tiny)) == []


def test_symbols_are_solved_about_a_focus_and_refused_in_a_quartic():
    m = sympy.Symbol("m", positive=True)
    points = intersect(ELLIPSE, Line((0, 0), direction=(1, m))).points
    assert [sympy.factor(x**2) for x, _ in points] == [225 / (25 * m**2 + 9)] * 2
    assert len(intersect(ELLIPSE, Circle((4, 0), m)).points) == 2
    with pytest.raises(InputError, match="quartic in m"):
        intersect(ELLIPSE, Circle((0, 0), m))
    with pytest.raises(InputError, match="irrational"):
        intersect(rotate(EXACT_ELLIPSE, 20), Circle((1, 1), 4))
