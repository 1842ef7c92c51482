"""The defining property of each elementary operation, for plain shapes and in a sketch.

Results are checked as complex numbers, after the figure's rotation, scaling and translation are
undone.
"""

import cmath
import math

import numpy as np
import pytest
import sympy

from wadati.errors import (
    CoincidentError,
    CollinearError,
    ConcentricError,
    GeometryError,
    InputError,
    NoCommonPointError,
    ParallelError,
)
from wadati.geometry import (
    Circle,
    Line,
    Plane,
    Point,
    Segment,
    Sketch,
    Sphere,
    angle_bisector,
    angle_deg,
    apollonius,
    common_chord,
    divide,
    foot,
    homothety,
    intersect,
    invert,
    midpoint,
    parallel,
    perpendicular,
    perpendicular_bisector,
    point_on,
    radical_axis,
    radical_centre,
    reflect,
    rotate,
    translate,
)
from wadati.geometry.shapes.performing import perform
from wadati.geometry.sketch.items import Item

SCALES_AND_DISTANCES = [(1, 1), (1e-9, 3), (1e9, 3), (50, 1e4)]
"""The size of a figure, and how many sizes it lies from the origin."""


def near(value):
    return pytest.approx(value, abs=1e-8)


class Figure:
    """Four random points a, b, c, d. ``points`` has them moved, as plain points or as items."""

    def __init__(self, seed, *, in_sketch):
        random = np.random.default_rng(seed)
        self.scale, distance = SCALES_AND_DISTANCES[seed % len(SCALES_AND_DISTANCES)]
        self.factor = cmath.rect(self.scale, random.uniform(0, 7))
        self.shift = complex(*random.normal(size=2)) * self.scale * distance
        self.sketch = Sketch() if in_sketch else None
        self.a, self.b, self.c, self.d = places = [
            complex(*xy) for xy in random.normal(size=(4, 2))
        ]
        self.points = [self.point(place) for place in places]

    def point(self, place):
        z = place * self.factor + self.shift
        if self.sketch is None:
            return Point(z.real, z.imag)
        return self.sketch.point(f"point {place}", z.real, z.imag)

    def place(self, point):
        return (complex(*value_of(point)) - self.shift) / self.factor

    def length(self, length):
        return value_of(length) / self.scale

    def line(self, line):
        """Its point and its direction."""
        line = value_of(line)
        return self.place(line.point), complex(*line.direction) * self.scale / self.factor

    def circle(self, circle):
        return self.place(value_of(circle).centre), self.length(value_of(circle).radius)


def value_of(result):
    return result.value if isinstance(result, Item) else result


def unit(z):
    return z / abs(z)


def offset(z, start, direction):
    """The distance from a line, positive on its left."""
    return ((z - start) / unit(direction)).imag


@pytest.fixture(params=range(8), ids=lambda seed: f"{'sketch' if seed > 3 else 'plain'}{seed}")
def figure(request):
    return Figure(request.param, in_sketch=request.param > 3)


def test_points_add_and_scale_as_vectors(figure):
    (a, b, c, _), f = figure.points, figure
    assert f.place(a + (b - c) * 2 - (c - a) / 4) == near(f.a + (f.b - f.c) * 2 - (f.c - f.a) / 4)
    assert f.place(a + 3 * -(b - c)) == near(f.a - 3 * (f.b - f.c))
    assert f.length(abs(b - a)) == f.length(a.distance(b)) == near(abs(f.b - f.a))
    products = complex(value_of((b - a).dot(c - a)), value_of((b - a).cross(c - a)))
    assert products / f.scale**2 == near((f.b - f.a).conjugate() * (f.c - f.a))


def test_division_gives_the_ratio_inside_or_outside_the_segment(figure):
    (a, b, _, _), f = figure.points, figure
    for middle in (midpoint(a, b), midpoint(Segment(a, b))):
        assert f.place(middle) - f.a == near(f.b - f.place(middle))
    for ratio in (0.3, 2.5, -2, 0):
        inner, outer = (f.place(divide(a, b, ratio, external=side)) for side in (False, True))
        assert (inner - f.a) / (f.b - inner) == near(ratio)
        assert (outer - f.a) / (outer - f.b) == near(ratio)


def test_a_point_on_a_shape_is_at_its_position(figure):
    (a, b, _, _), f = figure.points, figure
    assert f.place(point_on(Segment(a, b), 0.3)) == near(f.a + 0.3 * (f.b - f.a))
    assert f.place(point_on(Line.through(a, b), -2 * f.scale)) == near(f.a - 2 * unit(f.b - f.a))
    for angle in (-400, 0, 90, 217):
        on_circle = point_on(circle := Circle.about(a, b), angle)
        outward = cmath.rect(abs(f.b - f.a), math.radians(angle)) / unit(f.factor)
        assert f.place(on_circle) == near(f.a + outward)
    assert value_of(perform("position", circle, on_circle)) == near(217)


def test_the_foot_is_the_nearest_point(figure):
    (a, b, c, _), f = figure.points, figure
    for shape in (Line.through(a, b), Segment(a, b)):
        found = f.place(foot(c, shape))
        assert offset(found, f.a, f.b - f.a) == near(0)
        assert ((found - f.c) / (f.b - f.a)).real == near(0)
    assert f.length(Line.through(a, b).distance(c)) == near(abs(found - f.c))
    assert f.place(foot(c, Circle.about(a, b))) == near(f.a + unit(f.c - f.a) * abs(f.b - f.a))


def test_perpendiculars_and_parallels_have_their_point_and_direction(figure):
    (a, b, c, _), f = figure.points, figure
    along = unit(f.b - f.a)
    assert f.line(parallel(c, Segment(a, b))) == near((f.c, along))
    assert f.line(perpendicular(c, Line.through(a, b))) == near((f.c, 1j * along))
    assert f.line(perpendicular(c, Circle.about(a, b))) == near((f.c, unit(f.a - f.c)))
    for bisector in (perpendicular_bisector(a, b), perpendicular_bisector(Segment(a, b))):
        assert f.line(bisector) == near(((f.a + f.b) / 2, 1j * along))


def test_a_perpendicular_to_a_circle_drawn_either_way_round_meets_its_centre(figure):
    (a, b, c, d), f = figure.points, figure
    for circle in (Circle.through(a, b, c), Circle.through(c, b, a)):
        assert offset(f.circle(circle)[0], *f.line(perpendicular(d, circle))) == near(0)


@pytest.mark.parametrize("angle", [1e-3, 40, 90, -130, 180 - 1e-7])
def test_the_bisectors_halve_the_angle(figure, angle):
    (a, b, _, _), f = figure.points, figure
    half_turn = cmath.rect(1, math.radians(angle / 2))
    end = f.point(f.b + 3 * (f.a - f.b) * half_turn**2)
    inward = unit(f.a - f.b) * half_turn
    assert value_of(angle_deg(a, b, end)) == near(abs(angle))
    assert f.line(angle_bisector(a, b, end)) == near((f.b, inward))
    assert (f.line(angle_bisector(a, b, end, external=True))[1] / inward).real == near(0)


def test_circles_pass_through_their_points(figure):
    (a, b, c, d), f = figure.points, figure
    centre, radius = f.circle(circle := Circle.through(a, b, c))
    assert [abs(z - centre) for z in (f.a, f.b, f.c)] == near([radius] * 3)
    assert (f.place(circle.centre), f.length(circle.radius)) == near((centre, radius))
    assert value_of(circle.power(d)) / f.scale**2 == near(abs(f.d - centre) ** 2 - radius**2)
    assert f.circle(Circle.about(a, b)) == near((f.a, abs(f.b - f.a)))


def test_an_apollonius_locus_keeps_its_ratio(figure):
    (a, b, _, _), f = figure.points, figure
    for ratio in (0.2, 0.99, 3):
        centre, radius = f.circle(apollonius(a, b, ratio))
        for z in (centre + cmath.rect(radius, turn) for turn in range(6)):
            assert abs(z - f.a) / abs(z - f.b) == near(ratio)
    start, direction = f.line(apollonius(a, b, 1))
    assert offset(f.a, start, direction) == near(-offset(f.b, start, direction))
    assert (direction / (f.b - f.a)).real == near(0)


def test_radical_axes_and_centres_have_equal_powers(figure):
    f, radii = figure, (0.5, 2, 1.1)
    circles = [Circle(p, r * f.scale) for p, r in zip(f.points, radii, strict=False)]

    def powers(z):
        return [
            abs(z - centre) ** 2 - r**2 for centre, r in zip((f.a, f.b, f.c), radii, strict=True)
        ]

    start, direction = f.line(radical_axis(*circles[:2]))
    for z in (start, start + 3 * direction):
        assert powers(z)[0] == near(powers(z)[1])
    first, *others = powers(f.place(radical_centre(*circles)))
    assert others == near([first] * 2)


def test_shapes_through_two_points_cross_there(figure):
    (a, b, c, d), f = figure.points, figure
    one, other, line = Circle.through(a, b, c), Circle.through(b, a, d), Line.through(a, b)
    chord = value_of(common_chord(one, other))
    pairs = [intersect(*two).points for two in [(one, other), (other, line), (line, one)]]
    for pair in [*pairs, (chord.start, chord.end)]:
        assert sorted(map(f.place, pair), key=lambda z: abs(z - f.a)) == near([f.a, f.b])
    assert list(map(f.place, intersect(line, Line.through(c, b)).points)) == near([f.b])


def test_a_tangent_meets_its_circle_once(figure):
    (a, b, _, _), f = figure.points, figure
    circle = Circle.about(a, b)
    touching = [Circle.about(divide(a, b, ratio), b) for ratio in (2, -2, -0.5)]
    for other in (perpendicular(b, Segment(a, b)), *touching):
        assert list(map(f.place, intersect(circle, other).points)) == near([f.b])


def test_the_shortest_chord_is_halved_by_its_point(figure):
    (a, b, _, _), f = figure.points, figure
    chord = value_of(Circle.about(a, b).shortest_chord(divide(a, b, 3 / 2)))
    ends = [(f.place(end) - f.a) / (f.b - f.a) for end in (chord.start, chord.end)]
    assert sorted(ends, key=lambda z: z.imag) == near([0.6 - 0.8j, 0.6 + 0.8j])


def test_the_gap_joins_the_nearest_points(figure):
    (a, b, _, _), f = figure.points, figure
    small = Circle(a, a.distance(b) / 4)
    for other, shares in [
        (Circle(b, a.distance(b) / 2), (0.25, 0.5)),
        (Circle(b, a.distance(b) * 2), (-0.25, -1)),
        (perpendicular(b, Segment(a, b)), (0.25, 1)),
    ]:
        gap = value_of(perform("gap", other, small))
        assert [(f.place(end) - f.a) / (f.b - f.a) for end in (gap.start, gap.end)] == near(shares)
        assert f.circle(perform("smallest", other, small)) == near(f.circle(small))


def test_each_similarity_moves_every_shape_as_it_moves_points(figure):
    (a, b, c, d), f = figure.points, figure
    along = unit(f.d - f.c)
    for move, expected in [
        (lambda s: translate(s, d - c), lambda z: z + f.d - f.c),
        (
            lambda s: rotate(s, -250, c),
            lambda z: f.c + (z - f.c) * cmath.rect(1, math.radians(110)),
        ),
        (lambda s: homothety(s, -2.5, c), lambda z: f.c - 2.5 * (z - f.c)),
        (lambda s: reflect(s, c), lambda z: 2 * f.c - z),
        (
            lambda s: reflect(s, Segment(c, d)),
            lambda z: f.c + ((z - f.c) / along).conjugate() * along,
        ),
    ]:
        start, end = expected(f.a), expected(f.b)
        segment = value_of(move(Segment(a, b)))
        assert [f.place(p) for p in (move(a), segment.start, segment.end)] == near(
            [start, start, end]
        )
        assert f.line(move(Line.through(a, b))) == near((start, unit(end - start)))
        assert f.circle(move(Circle.about(a, b))) == near((start, abs(end - start)))


def test_inversion_keeps_points_on_their_lines_and_circles(figure):
    (a, b, c, d), f = figure.points, figure
    mirror = Circle(d, 1.5 * f.scale)
    images = [f.d + 1.5**2 / (z - f.d).conjugate() for z in (f.a, f.b, f.c)]
    assert f.place(invert(a, mirror)) == near(images[0])
    for shape, on_it in [
        (Circle.through(a, b, c), images),
        (Line.through(a, b), [*images[:2], f.d]),
    ]:
        centre, radius = f.circle(invert(shape, mirror))
        assert [abs(z - centre) for z in on_it] == near([radius] * 3)
    line = f.line(invert(Circle.through(a, b, d), mirror))
    assert [offset(z, *line) for z in images[:2]] == near([0, 0])
    line = f.line(invert(Line.through(a, d), mirror))
    assert [offset(z, *line) for z in (f.a, f.d)] == near([0, 0])


DEGENERATE_CASES = {
    "line": (CoincidentError, lambda a, b: Line.through(a, a)),
    "compass": (CoincidentError, lambda a, b: Circle.about(a, a)),
    "bisector": (CoincidentError, lambda a, b: perpendicular_bisector(b, b)),
    "arm": (CoincidentError, lambda a, b: angle_bisector(a, a, b)),
    "foot": (CoincidentError, lambda a, b: foot(a, Circle.about(a, b))),
    "perpendicular": (CoincidentError, lambda a, b: perpendicular(a, Circle.about(a, b))),
    "inverse": (CoincidentError, lambda a, b: invert(a, Circle.about(a, b))),
    "division": (ParallelError, lambda a, b: divide(a, b, 1, external=True)),
    "circle": (CollinearError, lambda a, b: Circle.through(a, b, divide(a, b, 0.3))),
    "axis": (
        ConcentricError,
        lambda a, b: radical_axis(Circle.about(a, b), Circle.about(a, midpoint(a, b))),
    ),
    "chord": (NoCommonPointError, lambda a, b: Circle.about(a, b).shortest_chord(reflect(a, b))),
    "mirror": (GeometryError, lambda a, b: reflect(a, Circle.about(a, b))),
}


@pytest.mark.parametrize(("error", "construct"), DEGENERATE_CASES.values(), ids=DEGENERATE_CASES)
def test_a_degenerate_case_is_raised_or_reported_by_name(figure, error, construct):
    if figure.sketch is None:
        with pytest.raises(error):
            construct(*figure.points[:2])
    else:
        assert construct(*figure.points[:2]).status == error.status


def is_same(ours, theirs):
    """To 50 digits, which no result that went through floats could pass."""
    if isinstance(theirs, sympy.Line):
        return all(is_same(ours.distance(tuple(point)), 0) for point in theirs.points)
    if isinstance(theirs, sympy.Circle):
        return is_same(ours.centre, theirs.center) and is_same(ours.radius, abs(theirs.radius))
    if isinstance(theirs, sympy.Point):
        return all(is_same(*pair) for pair in zip(ours, theirs, strict=True))
    return isinstance(ours, sympy.Expr) and abs((ours - theirs).evalf(60, chop=True)) < 1e-50


@pytest.mark.parametrize("in_sketch", [False, True])
def test_exact_results_are_those_of_sympy_geometry(in_sketch):
    corners = p, q, r = sympy.Point("1/2", 0), sympy.Point(6, 1), sympy.Point(2, 5)
    sketch, side, triangle = Sketch(), sympy.Line(p, q), sympy.Triangle(*corners)
    named = zip("ABC", corners, strict=True)
    a, b, c = (sketch.point(name, *xy) if in_sketch else Point(*xy) for name, xy in named)
    line, circle = Line.through(a, b), Circle.through(a, b, c)
    for ours, theirs in [
        (midpoint(a, b), p.midpoint(q)),
        (a + (b - c) / 3, p + (q - r) / 3),
        (a.distance(b), p.distance(q)),
        (line.distance(c), side.distance(r)),
        (foot(c, line), side.projection(r)),
        (parallel(c, line), side.parallel_line(r)),
        (perpendicular(c, line), side.perpendicular_line(r)),
        (perpendicular_bisector(a, b), sympy.Segment(p, q).perpendicular_bisector()),
        (angle_bisector(b, a, c), sympy.Line(p, triangle.incenter)),
        (angle_deg(b, a, c), sympy.deg(side.angle_between(sympy.Line(p, r)))),
        (circle, triangle.circumcircle),
        (point_on(Circle(a, 2), 30), p.translate(2, 0).rotate(sympy.pi / 6, p)),
        (intersect(line, perpendicular(c, line)).points[0], side.projection(r)),
        (translate(circle, (1, 2)), triangle.circumcircle.translate(1, 2)),
        (rotate(line, 60, c), side.rotate(sympy.pi / 3, r)),
        (homothety(a, -3, c), p.scale(-3, -3, r)),
        (reflect(circle, line), triangle.circumcircle.reflect(side)),
    ]:
        assert is_same(value_of(ours), theirs), theirs


def test_the_medians_and_the_altitudes_of_any_triangle_are_concurrent():
    x, y = sympy.symbols("x y", positive=True)
    a, b, c = Point(0, 0), Point(1, 0), Point(x, y)
    turns = [(a, b, c), (b, c, a), (c, a, b)]
    for first, second, third in (
        [Line.through(p, midpoint(q, r)) for p, q, r in turns],
        [perpendicular(p, Line.through(q, r)) for p, q, r in turns],
    ):
        assert third.distance(intersect(first, second).points[0]) == 0


@pytest.mark.parametrize("seed", range(4))
def test_operations_in_space(seed):
    u, v, w = np.random.default_rng(seed).normal(size=(3, 3)) * 10.0 ** (3 * seed - 4)
    a, b, c = Point(*u), Point(*v), Point(*w)
    mirror, sphere = perpendicular_bisector(a, b), Sphere(a, a.distance(b))
    assert isinstance(mirror, Plane)
    for ours, expected in [
        (midpoint(a, b), (u + v) / 2),
        (divide(a, b, 3, external=True), (3 * v - u) / 2),
        (a - b * 2, u - 2 * v),
        (foot(a, mirror), (u + v) / 2),
        (foot(midpoint(a, b), sphere), v),
        (reflect(a, mirror), v),
        (reflect(sphere, mirror).centre, v),
        (reflect(a, c), 2 * w - u),
        (translate(sphere, c).centre, u + w),
        (homothety(sphere, -2, c).centre, 3 * w - 2 * u),
        (invert(midpoint(a, b), sphere), 2 * v - u),
        (invert(mirror, sphere).centre, v),
    ]:
        assert np.array(ours) == pytest.approx(expected, rel=1e-10, abs=0)


@pytest.mark.parametrize(
    "construct",
    [
        lambda: midpoint((0, 0), (1, 2, 3)),
        lambda: rotate((1, 2, 3), 90, (0, 0, 0)),
        lambda: translate(Circle((0, 0), 1), (1, 2, 3)),
        lambda: homothety((1, 2), 0),
        lambda: divide((0, 0), (1, 1), float("nan")),
        lambda: parallel(Circle((0, 0), 1), (1, 2)),
        lambda: Point(1, 2) / 0,
    ],
)
def test_bad_input_is_refused(construct):
    with pytest.raises(InputError):
        construct()


ARITHMETIC = {
    "field": lambda x: (2 - x) * (x + 1) / (3 * x) - 1 / x,
    "signs": lambda x: -abs(x - 2),
    "whole power": lambda x: x**3 + x**0,
    "negative power": lambda x: x**-2,
    "high power": lambda x: x**11,
    "fractional power": lambda x: x**1.5,
    "exponent": lambda x: 2**x,
    "root": np.sqrt,
    "exp": np.exp,
    "log": np.log,
    "sinh": np.sinh,
}


@pytest.mark.parametrize("function", ARITHMETIC.values(), ids=ARITHMETIC)
def test_a_sketchs_numbers_follow_numpy_and_cease_to_exist_where_it_has_no_value(function):
    sketch, values = Sketch(), np.array([-2.5, -1, 0, 0.25, 4])
    sketch["y"] = function(sketch.number("x", 4))
    with np.errstate(all="ignore"):
        expected = function(values)
    expected[~np.isfinite(expected)] = np.nan
    assert sketch.evaluate(x=values)["y"].value == pytest.approx(expected, nan_ok=True)
    for x, y in zip(values, expected, strict=True):
        for moved in (sketch.moved(x=x), sketch.moved(x=x).exact()):
            found = moved["y"].value
            assert found is None if np.isnan(y) else float(found) == pytest.approx(y)
