import copy
import pickle
import random

import pytest
import sympy
from sympy import Rational, cos, pi, sin, sqrt

from wadati._core.scalars import sign, tidy
from wadati._core.scalars import sqrt as root
from wadati.errors import CollinearError, InputError
from wadati.geometry import Circle, Line, Point, Segment, Sphere, apollonius, from_sympy, intersect

a, b, t = sympy.symbols("a b t", positive=True)
x, y = sympy.symbols("x y", real=True)


@pytest.mark.parametrize(
    ("first", "second", "kind", "gap"),
    [
        (Circle((0, 0), a), Circle((3 * a, 0), a), "disjoint", a),
        (Circle((0, 0), 3 * a), Circle((a, 0), a), "nested", a),
        (Circle((0, 0), a), Circle((0, 0), b), "nested", abs(a - b)),
        (Circle((x, y), a), Circle((x, y), a), "coincident", 0),
        (Circle((0, 0), a), Circle((a + b, 0), b), "tangent", 0),
        (Circle((0, 0), a + b), Circle((a, 0), b), "tangent", 0),
        (Circle((0, 0), sqrt(2)), Circle((sqrt(5 + 2 * sqrt(6)), 0), sqrt(3)), "tangent", 0),
        (Circle((0, 0), a), Circle((a, 0), a), "crossing", 0),
        (Circle((0, 0), a), Line((0, 2 * a), direction=(1, 0)), "disjoint", a),
    ],
)
def test_cases_with_symbols_in_either_order(first, second, kind, gap):
    for pair in ((first, second), (second, first)):
        meeting = intersect(*pair)
        assert meeting.kind == kind
        assert meeting.gap - gap == 0 or float(meeting.gap) == gap


def test_crossings_agree_with_sympy_geometry():
    circles = Circle((0, Rational(1, 3)), 5), Circle((6, 2), sqrt(7))
    theirs = circles[0].to_sympy().intersection(circles[1].to_sympy())
    ours = [point.to_sympy() for point in intersect(*circles).points]
    assert len(ours) == 2
    assert all(any(point.equals(other) for other in theirs) for point in ours)


def test_three_spheres_give_back_a_symbolic_source():
    places = (0, 0, 0), (40, 0, 0), (0, 30, 0)
    spheres = [Sphere(place, Point(x, y, a).distance(place)) for place in places]
    assert intersect(*spheres).points == (Point(x, y, -a), Point(x, y, a))


@pytest.mark.parametrize(
    "one", [sin(x) ** 2 + cos(x) ** 2, sympy.log(6) / (sympy.log(2) + sympy.log(3))]
)
def test_a_ratio_of_one_in_disguise_gives_the_bisector(one):
    assert isinstance(apollonius((0, 0), (a, 0), one), Line)


def test_tangled_numbers_come_out_plain():
    pentagon = [(30 * cos(2 * pi * n / 5), 30 * sin(2 * pi * n / 5)) for n in range(3)]
    assert Circle.through(*pentagon) == Circle((sympy.S.Zero, sympy.S.Zero), sympy.Integer(30))
    assert Circle.through((1, 0), (cos(t), sin(t)), (-1, 0)).radius == 1


def test_small_differences_are_not_lost():
    assert sign(sqrt(1 + Rational(1, 10**300)) - 1) == 1
    assert sign(sympy.exp(pi * sqrt(163)) - 262537412640768744) == -1
    assert sign(abs(x - 1000) + x - 1000, unknown=7) == 7
    assert sign(a - 10**9, unknown=7) == 7
    assert not tidy(sqrt(10**80 + 1) / 10**40).is_Rational


def test_tidying_never_changes_a_value():
    source = random.Random(4)
    leaves = [a, x, sqrt(a + 2), sqrt(x**2 + b), abs(x - b), sin(x), cos(x), sqrt(3), a / (b + 1)]

    def grow(depth):
        if not depth:
            return source.choice(leaves) * Rational(source.randint(1, 5), source.randint(1, 3))
        one, other = grow(depth - 1), grow(depth - 1)
        return source.choice([one + other, (one - other) * (one + other), one / (1 + other**2)])

    point = {a: sympy.Float(1.3, 40), b: sympy.Float(0.7, 40), x: sympy.Float(-2.1, 40)}
    for _ in range(25):
        value = grow(2)
        truth = float(value.xreplace(point))
        assert float(tidy(value).xreplace(point)) == pytest.approx(truth, rel=1e-12)
        assert float(root(value**2).xreplace(point)) == pytest.approx(abs(truth), rel=1e-12)


def test_round_trip_through_sympy_geometry():
    for shape in (Point(x, a), Circle((x, y), a), Segment((x, y), (a, b))):
        assert from_sympy(shape.to_sympy()) == shape


@pytest.mark.parametrize("value", [sympy.nan, sympy.oo, x + sympy.oo, sympy.I, x > 0])
def test_what_is_no_real_number_is_refused(value):
    with pytest.raises(InputError):
        Point(value, 0)


@pytest.mark.filterwarnings("error")
def test_parallel_lines_and_collinear_points_give_no_numpy_warning():
    lines = Line((0, 0), direction=(a, 1)), Line((0, 1), direction=(a, 1))
    assert intersect(*lines).kind == "parallel"
    with pytest.raises(CollinearError):
        Circle.through((0, 0), (a, 0), (2 * a, 0))


def test_a_copy_of_a_shape_with_symbols_equals_it():
    factored = 2 * sympy.Symbol("a", positive=True) + 2
    point = Point(factored, 1)
    for shape in (point, Circle(point, factored), Line(point, direction=point)):
        assert copy.deepcopy(shape) == shape == pickle.loads(pickle.dumps(shape))
