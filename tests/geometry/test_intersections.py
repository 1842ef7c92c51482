import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
import shapely
import sympy

from wadati import errors
from wadati.geometry import (
    Arc,
    Circle,
    Curve,
    Ellipse,
    HalfLine,
    Hyperbola,
    Line,
    Parabola,
    Point,
    Polygon,
    Segment,
    Sketch,
    Spiral,
    Triangle,
    apollonius,
    common_chord,
    homothety,
    intersect,
    rotate,
    translate,
)

RIM = Circle((0, 0), 5)
SQUARE = Polygon((0, 0), (4, 0), (4, 4), (0, 4))
CORNER = Triangle((0, 0), (4, 0), (0, 3))
BASE = Segment((0, 0), (4, 0))
EAST = HalfLine((0, 0), direction=(1, 0))
TOP = Arc(RIM, 0, 180)
OVAL = Ellipse((-4, 0), (4, 0), 10)
CUP = Parabola((0, 1), Line((0, -1), direction=(1, 0)))

CASES = [
    (Point(3, 4), RIM, "crossing", [(3, 4)], 0),
    (Point(0, 0), RIM, "disjoint", [], 5),
    (Point(0, 0), TOP, "disjoint", [], 5),
    (Point(5, -2), TOP, "disjoint", [], 2),
    (Point(4, 1), SQUARE, "crossing", [(4, 1)], 0),
    (Point(3, 2), SQUARE, "disjoint", [], 1),
    (Point(-3, 4), EAST, "disjoint", [], 5),
    (Point(0, 0), Point(0, 0), "coincident", [(0, 0)], 0),
    (Point(0, 0), Point(3, 4), "disjoint", [], 5),
    (BASE, Segment((1, -1), (1, 0)), "crossing", [(1, 0)], 0),
    (BASE, Segment((1, 0), (1, 0)), "crossing", [(1, 0)], 0),
    (BASE, Segment((7, 4), (7, 9)), "disjoint", [], 5),
    (BASE, Segment((7, 4), (9, 4)), "parallel", [], 5),
    (BASE, Segment((3, 0), (9, 0)), "coincident", [], 0),
    (BASE, Segment((4, 0), (0, 0)), "coincident", [], 0),
    (BASE, Segment((1, 0), (2, 0)), "coincident", [], 0),
    (BASE, Segment((9, 0), (4, 0)), "tangent", [(4, 0)], 0),
    (BASE, Segment((6, 0), (9, 0)), "disjoint", [], 2),
    (BASE, Line((9, 0), direction=(1, 0)), "coincident", [], 0),
    (BASE, RIM, "disjoint", [], 1),
    (BASE, Circle((2, 3), 3), "tangent", [(2, 0)], 0),
    (BASE, Circle((2, 3), 1), "disjoint", [], 2),
    (EAST, HalfLine((0, 0), direction=(-1, 0)), "tangent", [(0, 0)], 0),
    (EAST, HalfLine((1, 0), direction=(-1, 0)), "coincident", [], 0),
    (EAST, HalfLine((-1, 0), direction=(-1, 0)), "disjoint", [], 1),
    (EAST, Circle((-3, 4), 5), "crossing", [(0, 0)], 0),
    (TOP, Line((0, 3), direction=(1, 0)), "crossing", [(-4, 3), (4, 3)], 0),
    (TOP, Line((0, -3), direction=(1, 0)), "disjoint", [], 3),
    (TOP, RIM, "coincident", [], 0),
    (TOP, Arc(RIM, 200, -30), "coincident", [], 0),
    (TOP, Arc(RIM, 0, -180), "tangent", [(5, 0), (-5, 0)], 0),
    (TOP, Arc(RIM, 180, 90), "tangent", [(-5, 0)], 0),
    (TOP, Arc(RIM, 240, 60), "disjoint", [], 5),
    (TOP, Arc(RIM, 90, 0), "crossing", [(0, 5)], 0),
    (TOP, Arc(Circle((0, 0), 2), 30, 60), "disjoint", [], 3),
    (TOP, Arc(Circle((0, 9), 2), 180, 180), "disjoint", [], 2),
    (Arc(RIM, 0, 360), Arc(RIM, 0, -360), "coincident", [], 0),
    (Arc(RIM, 0, 400), EAST, "crossing", [(5, 0)], 0),
    (SQUARE, Line((0, 0), direction=(1, 1)), "crossing", [(0, 0), (4, 4)], 0),
    (SQUARE, Line((0, 0), direction=(1, 0)), "coincident", [(0, 0), (4, 0)], 0),
    (SQUARE, Line((0, 6), direction=(1, 0)), "disjoint", [], 2),
    (SQUARE, Circle((2, 2), 2), "tangent", [(2, 0), (4, 2), (2, 4), (0, 2)], 0),
    (SQUARE, Circle((2, 2), 1), "nested", [], 1),
    (SQUARE, Polygon((1, 1), (2, 1), (1, 2)), "nested", [], 1),
    (SQUARE, Polygon((7, 8), (9, 8), (9, 9)), "disjoint", [], 5),
    (CORNER, RIM, "nested", [], 1),
    (CORNER, Circle((2, 1.5), 2.5), "crossing", [(0, 0), (4, 0), (0, 3)], 0),
    (Polygon((0, 0), (0, 0), (4, 4), (-4, 4)), Circle((0, 5), 1), "tangent", [(0, 4)], 0),
    (Polygon((3, 4), (3, 4), (3, 4)), RIM, "crossing", [(3, 4)], 0),
    (Polygon((-1, -1), (2, 2), (2, -2), (-1, 1)), EAST, "crossing", [(0, 0), (2, 0)], 0),
]
CONIC_CASES = [
    (OVAL, Point(0, 3), "crossing", [(0, 3)], 0),
    (OVAL, Point(0, 0), "disjoint", [], 3),
    (OVAL, Line((0, 3), direction=(1, 0)), "tangent", [(0, 3)], 0),
    (OVAL, Line((0, 9), direction=(1, 1)), "disjoint", [], (9 - math.sqrt(34)) / math.sqrt(2)),
    (OVAL, RIM, "tangent", [(5, 0), (-5, 0)], 0),
    (OVAL, Circle((0, 0), 2), "nested", [], 1),
    (OVAL, OVAL, "coincident", [], 0),
    (OVAL, Triangle((5, 0), (9, 1), (9, -1)), "crossing", [(5, 0)], 0),
    (CUP, Line((0, -101), direction=(1, 10)), "disjoint", [], 1 / math.sqrt(101)),
    (CUP, Point(0, 10), "disjoint", [], 6),
    (Hyperbola((-5, 0), (5, 0), 6), Circle((0.5, 0), 1), "disjoint", [], 1.5),
]


def check(meeting, kind, points, gap, slack):
    assert (meeting.kind, len(meeting.points)) == (kind, len(points))
    assert meeting.gap == pytest.approx(gap, abs=slack)
    for point in points:
        assert min(found.distance(point) for found in meeting.points) <= slack


@pytest.mark.parametrize("index", range(len(CASES + CONIC_CASES)))
def test_each_case_in_either_order_and_under_a_similarity(index):
    first, second, kind, points, gap = (CASES + CONIC_CASES)[index]
    check(intersect(first, second), kind, points, gap, 1e-9)
    rng = np.random.default_rng(index)
    for shift in ((0, 0), (500, 4000)):
        scale, angle_deg = 10.0 ** rng.integers(-1, 4), rng.uniform(0, 360)
        one, other, *moved = (
            translate(homothety(rotate(shape, angle_deg), scale), shift)
            for shape in (first, second, *points)
        )
        check(intersect(other, one), kind, moved, gap * scale, 1e-9 * scale)


@pytest.mark.parametrize("index", range(len(CASES)))
def test_each_case_exactly(index):
    first, second, kind, points, gap = CASES[index]
    meeting = intersect(translate(first, (Fraction(0), 0)), second)
    assert (meeting.kind, float(meeting.gap)) == (kind, gap)
    assert sorted(map(tuple, meeting.points)) == sorted(points)


def test_exact_points_agree_with_sympy_geometry():
    triangle = Triangle((Fraction(-1), -1), (6, 1), (1, 7))
    for other in (RIM, HalfLine.through((Fraction(1), 1), (3, 4)), SQUARE):
        ours = [point.to_sympy() for point in intersect(triangle, other).points]
        theirs = triangle.to_sympy().intersection(other.to_sympy())
        assert len(ours) == len(theirs) > 0
        assert all(any(map(point.equals, theirs)) for point in ours)


def test_symbols_give_points_and_gaps():
    a = sympy.Symbol("a", positive=True)
    side = Segment((0, 0), (2 * a, 0))
    assert intersect(side, Circle((0, 0), a)).points == (Point(a, sympy.S.Zero),)
    assert intersect(side, Circle((a, 3 * a), a)).gap == 2 * a


MAKERS = {
    "point": lambda p: p[0],
    "line": lambda p: Line.through(*p[:2]),
    "circle": lambda p: Circle.about(*p[:2]),
    "circle through": lambda p: Circle.through(*p[:3]),
    "locus": lambda p: apollonius(*p[:2], 1.7),
    "segment": lambda p: Segment(*p[:2]),
    "half-line": lambda p: HalfLine.through(*p[:2]),
    "arc": lambda p: Arc.through(*p[:3]),
    "polygon": Polygon,
    "ellipse": lambda p: Ellipse.through(*p[:3]),
}


def outline(shape):
    if isinstance(shape, Polygon):
        return shape.to_shapely().exterior
    if isinstance(shape, Circle | Ellipse):
        return shape.to_shapely(tolerance=1e-4).exterior
    return shape.to_shapely(tolerance=1e-4, bounds=(-1e4, -1e4, 1e4, 1e4))


@pytest.mark.parametrize(
    ("seed", "first", "second"),
    [(seed, *pair) for seed, pair in enumerate(itertools.product(MAKERS, repeat=2))],
)
def test_every_pair_of_kinds_agrees_with_shapely_and_with_a_sketch(seed, first, second):
    rows = np.random.default_rng(seed).normal(size=(8, 2))
    sketch = Sketch()
    points = [sketch.point(str(index), *row) for index, row in enumerate(rows)]
    items = MAKERS[first](points[:4]), MAKERS[second](points[4:])
    meeting = intersect(*(item.value for item in items))
    one, other = (outline(item.value) for item in items)
    assert meeting.gap == pytest.approx(one.distance(other), abs=2e-4)
    assert len(meeting.points) == shapely.get_num_coordinates(one.intersection(other))
    recorded = [point.value for point in intersect(*items).points]
    np.testing.assert_allclose(recorded, meeting.points, atol=1e-9)


def test_a_sketch_follows_segments_into_line_and_past_each_other():
    sketch = Sketch()
    end = sketch.point("E", 4, 1)
    sketch["X"] = intersect(Segment((9, 0), end), BASE).points[0]
    found = sketch.evaluate(E=[(5, 0), (4, 0), (3, 0)])["X"]
    assert found.status.tolist() == ["no-common-point", "ok", "coincident"]
    assert found.value[1].tolist() == [4, 0]


def test_crossings_are_listed_along_the_line_or_from_the_smaller_circles_right():
    line, small = Line((0, 3), direction=(-1, 0)), Circle((4, 0), 3)
    for order in (1, -1):
        assert intersect(*(RIM, line)[::order]).points == (Point(4, 3), Point(-4, 3))
        assert intersect(*(RIM, small)[::order]).points == (Point(4, 3), Point(4, -3))


def test_a_line_just_inside_a_circle_that_is_nearly_straight_crosses_it():
    locus = apollonius((0, 0), (30, 0), 1 + 1e-10)
    assert intersect(locus, Line((16, 0), direction=(0, 1))).kind == "crossing"


def test_sampled_curves():
    zigzag = Curve([[0, 2 + 2j, 4]])
    check(intersect(zigzag, Line((0, 1), direction=(1, 0))), "crossing", [(1, 1), (3, 1)], 0, 1e-9)
    check(intersect(zigzag, Circle((2, 0), math.sqrt(2))), "tangent", [(1, 1), (3, 1)], 0, 1e-6)
    check(intersect(Circle((2, 5), 1), zigzag), "disjoint", [], 2, 1e-9)
    check(intersect((1, 1), zigzag), "crossing", [(1, 1)], 0, 0)
    check(intersect(zigzag, (2, 3)), "disjoint", [], 1, 1e-9)
    check(intersect(Curve([[0, 2 + 2j, 4, 0]]), RIM), "nested", [], 1, 1e-9)
    assert intersect(Curve([]), RIM).gap == math.inf
    assert intersect(Spiral(1, 0.1), np.exp((0.1 + 1j) * 2)).kind == "crossing"


def test_large_polygons():
    one, other = (Polygon.regular((x, 0), (x + 1, 0), 100) for x in (0, 3))
    check(intersect(one, other), "disjoint", [], 1, 1e-12)
    assert len(intersect(one, translate(other, (-2, 0))).points) == 2


@pytest.mark.parametrize(
    "shapes",
    [
        (RIM,),
        (RIM, "circle"),
        (RIM, 3),
        (RIM, (0, 0, 0)),
        (RIM, Segment((0, 0, 0), (1, 1, 1))),
        (RIM, RIM, RIM),
    ],
)
def test_what_is_no_pair_of_plane_shapes_is_refused(shapes):
    with pytest.raises(errors.InputError):
        intersect(*shapes)


def test_a_common_chord_needs_whole_circles():
    with pytest.raises(errors.InputError, match="Circle or Line"):
        common_chord(RIM, TOP)
